// The scales of axes, and the round values that are marked on them.

import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from "d3-scale";
import type { Interval } from "../basis/numbers.ts";
import { typeset } from "../basis/phrases.ts";

export interface Axis {
  readonly domain: Interval;
  readonly log?: boolean;
}

/** From data to pixels. */
export type Scale = ScaleContinuousNumeric<number, number>;

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** Maps an axis's domain onto a range of pixels. */
export function scaleOf({ domain, log }: Axis, pixels: Interval): Scale {
  return (log ? scaleLog() : scaleLinear()).domain(domain).range(pixels);
}

/** About `count` round values. */
export function ticksOf({ domain, log }: Axis, count: number): Tick[] {
  const values = log ? logTicks(domain, count) : scaleLinear().domain(domain).ticks(count);
  return values.map((value) => ({ value, label: labelOf(value) }));
}

/** Powers of ten: every so many of them on a long axis, and with their doubles and fives on a short one. */
function logTicks([low, high]: Interval, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  const stride = Math.ceil(decades / Math.max(count + 1, 5));
  const leads = 2 * decades <= count + 1 || decades < 1.5 ? [1, 2, 5] : [1];
  return Array.from({ length: last - first + 1 }, (_, k) => first + k)
    .filter((power) => power % stride === 0)
    .flatMap((power) => leads.map((lead) => Number(`${lead}e${power}`)))
    .filter((value) => value >= low && value <= high);
}

function labelOf(value: number): string {
  return typeset(value, 13).replace("e+", "e");
}
