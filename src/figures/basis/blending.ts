// Samples blending functions for a plot, against t or against its logit s = ln(t / (1 − t)). At a ratio q/p far
// from 1 the functions crowd against one end of t, and only the logit shows them apart.

import { familyOf, intervalOf, kernelOf, type Basis } from "../../basis/basis.ts";
import { between, evenSteps, type Interval } from "../../basis/numbers.ts";
import { basisValues } from "../../basis/values.ts";
import { checkCurve } from "../../geometry/check.ts";
import { ORIGIN } from "../../geometry/vector.ts";

/** The blending functions of one basis at one degree. With weights, they are the rational ones. */
export interface Blending {
  readonly basis: Basis;
  readonly degree: number;
  readonly weights?: readonly number[];
}

/** All the functions' values at one place on the axis. */
export interface Sample {
  readonly at: number;
  readonly values: readonly number[];
}

const STEPS = 400;
/** A step over which some function changes by more than this share of its size is halved. */
const LARGEST_CHANGE = 0.025;
const MOST_HALVINGS = 8;

/** Refuses what no curve could be built on. */
export function checkBlending({ basis, degree, weights }: Blending): void {
  // A typed basis is drawn even if it is unfit for curves, so that its faults can be seen.
  if (basis.family === "formula") basisValues(basis, degree, intervalOf(basis, degree)[0], weights);
  else checkCurve({ basis, points: Array.from({ length: degree + 1 }, () => ORIGIN), weights });
}

/** The parameter t whose logit, within the basis's interval, is s. */
export function parameterOfLogit({ basis, degree }: Blending, s: number): number {
  return between(intervalOf(basis, degree), 1 / (1 + Math.exp(-s)));
}

/** The functions' values where the logit is s. */
export function valuesAtLogit({ basis, degree, weights }: Blending, s: number): number[] {
  // Where t rounds to 1, 1 − t is still exact. So the upper half is computed from the mirrored basis, if there
  // is one.
  const mirrored = s > 0 && familyOf(basis).mirror?.(basis);
  return mirrored
    ? valuesAtLogit({ basis: mirrored, degree, weights: weights?.toReversed() }, -s).reverse()
    : basisValues(basis, degree, parameterOfLogit({ basis, degree }, s), weights);
}

/** The logit about which the last function takes over, as the second does about 0. */
export const lastTurnOf = ({ basis, degree }: Blending): number => kernelOf(basis).lastTurn(degree);

/** The logits between which the functions change. */
export function logitRange(blending: Blending): Interval {
  const { degree, weights = [1] } = blending;
  const lastTurn = lastTurnOf(blending);
  const logs = weights.filter((weight) => weight > 0).map(Math.log);
  const margin = 4 + Math.log(degree) + Math.min(Math.max(...logs) - Math.min(...logs), 40);
  return [Math.floor(Math.min(0, lastTurn) - margin), Math.ceil(Math.max(0, lastTurn) + margin)];
}

/** Even steps over the range, and more where the functions are steep. */
export function sampleOver(range: Interval, valuesAt: (at: number) => number[]): Sample[] {
  const sample = (at: number): Sample => ({ at, values: valuesAt(at) });
  const even = evenSteps(STEPS).map((step) => sample(between(range, step)));
  const size = Math.max(1, ...even.flatMap(({ values }) => values.map(Math.abs)));
  const upTo = (from: Sample, to: Sample, halvings: number): Sample[] => {
    const isSteep = to.values.some((value, k) => Math.abs(value - from.values[k]) > LARGEST_CHANGE * size);
    if (!isSteep || halvings === MOST_HALVINGS) return [to];
    const middle = sample((from.at + to.at) / 2);
    return [...upTo(from, middle, halvings + 1), ...upTo(middle, to, halvings + 1)];
  };
  return even.flatMap((to, k) => (k === 0 ? [to] : upTo(even[k - 1], to, 0)));
}
