import type { Interval } from "../../basis/kernel.ts";

/** The number that share of the way through an interval. Rounding never carries it past the end. */
export function between([start, end]: Interval, share: number): number {
  return share === 1 ? end : Math.min(start + share * (end - start), end);
}
