// Finds the evenly spaced vectors of a script, which often give the x and y under a matrix of heights.

import { firstOf } from "../../../geometry/collections.ts";
import { constantIn, lineCounter, type Literal } from "./literals.ts";

/** `linspace(from, to, count)`, `from:to` or `from:step:to`. */
const RANGE = String.raw`(?:[\w.]{0,9}linspace\([^()\n]{1,60}\)|[-\d.]{1,20}(?: ?: ?[-\d.]{1,20}){1,2})`;
/** One or two names that are given one or two ranges, perhaps through `meshgrid` or `ndgrid`. */
const ASSIGNMENT = String.raw`(?<![\w.])(\w{1,30})(?:, ?(\w{1,30})\]?)? ?= ?(?:[\w.]{0,9}(?:mesh|nd)grid\()?(${RANGE})(?:, ?(${RANGE}))?(?=\)?[;\n])`;

/** A few characters can ask for any number of values, so the ranges and their lengths are limited. */
const MOST = { ranges: 100, values: 5000 };
/** The last value counts even if rounding leaves it this share of a step beyond the end. */
const STEP_ROUNDING = 1e-9;

/** The vectors that `0:3` and `linspace` make, by the names that they or their `meshgrid` are given. */
export function rangesIn(code: string): Literal[] {
  const lineOf = lineCounter(code);
  return firstOf(code.matchAll(new RegExp(ASSIGNMENT, "g")), MOST.ranges).flatMap((match) => {
    const [, x, y, xRange, yRange = xRange] = match;
    const line = lineOf(match.index);
    const first = { name: x, line, value: valuesOf(xRange) };
    return y ? [first, { name: y, line, value: valuesOf(yRange) }] : [first];
  });
}

function valuesOf(range: string): number[] | undefined {
  const [from = NaN, second = NaN, third] = range
    .replace(/.*linspace\(|\)$/g, "")
    .split(/[:,]/)
    .map((part) => constantIn(part.trim()) ?? NaN);
  let to = second;
  let step = 1;
  if (range.includes("linspace")) {
    step = (to - from) / ((third ?? NaN) - 1);
  } else if (third !== undefined) {
    step = second;
    to = third;
  }
  const count = Math.floor((to - from) / step + STEP_ROUNDING) + 1;
  return count > 1 && count <= MOST.values
    ? Array.from({ length: count }, (_, k) => from + k * step)
    : undefined;
}
