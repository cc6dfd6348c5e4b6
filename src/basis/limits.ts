import { LupasError } from "./errors.ts";
import type { Interval } from "./numbers.ts";
import { formatCount } from "./phrases.ts";

/** Past any of these, Lupas refuses at once and names the limit. */
export const LIMITS = {
  degree: 30,
  operatorDegree: 1000,
  minRatio: 0.001,
  maxRatio: 1000,
  patches: 20_000,
  curves: 20_000,
  fileBytes: 64 * 1024 * 1024,
  triangles: 20_000_000,
} as const;

export function checkWhole(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new LupasError(`${name} must be a whole number from ${min} to ${formatCount(max)}, not ${value}`);
  }
}

export function checkParameter(name: string, t: number, [start, end]: Interval): void {
  if (!(t >= start && t <= end)) throw new LupasError(`${name} must lie in [${start}, ${end}], not ${t}`);
}
