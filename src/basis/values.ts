// The values and derivatives of a basis for callers of the library, with their arguments checked, and the measure of how
// far a basis goes negative: its swing, Σ|b_k|.

import { checkNumbers, checkWhole, LIMITS, parameterWithin } from "./arguments.ts";
import { describeBasis, kernelOf, type Basis } from "./basis.ts";
import { LupasError } from "./errors.ts";
import { allowTypedBases } from "./language/family.ts";
import { constantJet, type BasisJet } from "./kernel.ts";
import { between, evenSteps } from "./numbers.ts";
import { dotRows } from "./matrix.ts";

/** A swing that exceeds 1 by less than this is only the rounding of a sum. */
const SWING_ROUNDING = 1e-12;
/** The search for negative values comes this near to each end. */
const NEAREST_TO_END = 1e-12;
/** Doubles have 16 digits, so terms this large leave about four in a sum of 1. */
const LARGEST_SWING = 1e12;

/**
 * The degree + 1 blending functions at t, which sum to 1. With weights they are w_k b_k / Σ w_j b_j.
 * The degree may be 0 to 1,000, and t lies in the basis's interval.
 *
 * @example
 * basisValues({ family: "lupas", p: 1, q: 0.5 }, 2, 0.5); // [1/3, 1/2, 1/6]
 */
export function basisValues(basis: Basis, degree: number, t: number, weights?: readonly number[]): number[] {
  return finite(basis, degree, jetAt(basis, degree, t, weights, false).values);
}

/** The first and second derivatives of {@link basisValues} with respect to t. */
export function basisDerivatives(
  basis: Basis,
  degree: number,
  t: number,
  weights?: readonly number[],
): { first: number[]; second: number[] } {
  const { first, second } = jetAt(basis, degree, t, weights, true);
  return { first: finite(basis, degree, first), second: finite(basis, degree, second) };
}

/**
 * The largest Σ|b_k| over the interval. It is 1 for a non-negative basis; above 1, it bounds how far
 * a curve can leave the convex hull of its control points.
 */
export function largestSwing(basis: Basis, degree: number): number {
  const kernel = kernelOf(basis, degree);
  if (kernel.nonNegative) return 1;
  // This runs at each step of a slider, where a typed basis cannot afford so many places.
  const rows =
    basis.family === "formula"
      ? [1e-6, 1e-3, ...evenSteps(4 * degree + 4), 1 - 1e-3, 1 - 1e-6].map((share) =>
          kernel.values(degree, between(kernel.interval, share)),
        )
      : swingPositions(degree).map((x) => kernel.atPosition(degree, x).values);
  const largest = Math.max(...rows.map(swingOf));
  return largest < 1 + SWING_ROUNDING ? 1 : largest;
}

/** Where to look for a basis going negative: crowded towards the ends, where it first does. */
export function swingPositions(degree: number): number[] {
  // Sixteen to each wave of a polynomial of this degree come close to each of its extremes.
  const steps = 16 * degree;
  const positions = Array.from({ length: steps + 1 }, (_, i) => (1 - Math.cos((Math.PI * i) / steps)) / 2);
  for (let x = positions[1] / 3; x > NEAREST_TO_END; x /= 3) positions.push(x, 1 - x);
  return positions;
}

/** Adds up |b_k| at one place. The sum is 1 unless some function is negative there. */
export function swingOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + Math.abs(value), 0);
}

/** Refuses a basis whose alternating functions are so large that rounding swamps their sum. */
export function checkSwing(swing: number, describe: () => string): void {
  if (!(swing <= LARGEST_SWING)) throw new LupasError(`${describe()} swings past ±1e12, too far to evaluate`);
}

function jetAt(
  basis: Basis,
  degree: number,
  t: number,
  weights: readonly number[] | undefined,
  needsDerivatives: boolean,
): BasisJet {
  checkWhole("the degree", degree, 0, LIMITS.operatorDegree);
  allowTypedBases();
  const kernel = kernelOf(basis, degree);
  const at = parameterWithin("t", t, kernel.interval);
  // A typed basis checks its values for rounding, and may have them where it has no derivatives.
  const values = basis.family === "formula" ? kernel.values(degree, at) : undefined;
  const computed = values && !needsDerivatives ? constantJet(degree) : kernel.atParameter(degree, at);
  const jet = { ...computed, values: values ?? computed.values };
  if (weights) checkNumbers("weights", weights);
  return weights ? weighJet(basis, jet, weights) : jet;
}

/** The quotient rule, applied to w_k b_k / Σ w_j b_j. */
export function weighJet(
  basis: Basis,
  jet: BasisJet,
  weights: readonly number[],
  into = constantJet(jet.values.length - 1),
): BasisJet {
  if (weights.length !== jet.values.length) {
    throw new LupasError(
      `degree ${jet.values.length - 1} takes ${jet.values.length} weights, not ${weights.length}`,
    );
  }
  const total = dotRows(jet.values, weights);
  if (!(total > 0)) throw vanishingDenominator(basis);
  const rate = dotRows(jet.first, weights);
  const bend = dotRows(jet.second, weights);
  const { values, first, second } = into;
  for (let k = 0; k < weights.length; k++) {
    values[k] = (weights[k] * jet.values[k]) / total;
    first[k] = (weights[k] * jet.first[k] - rate * values[k]) / total;
    second[k] = (weights[k] * jet.second[k] - 2 * rate * first[k] - bend * values[k]) / total;
  }
  return into;
}

/** Makes the refusal for a sum Σ w_k b_k that is not positive, as can happen where a basis goes negative. */
export function vanishingDenominator(...bases: Basis[]): LupasError {
  const names = [...new Set(bases.map(describeBasis))].join(" and ");
  return new LupasError(
    `the weighted denominator reaches zero for ${names}; change the parameters or the weights`,
  );
}

function finite(basis: Basis, degree: number, row: Float64Array): number[] {
  if (!row.every(Number.isFinite)) {
    throw new LupasError(`${describeBasis(basis)} is too large for a double at degree ${degree}`);
  }
  return Array.from(row);
}
