// What geometry asks of a basis, and the helpers that the kernels share.
//
// The built-in bases are all computed by raising the degree one step at a time. At each step, function i passes one
// share of itself on to function i + 1 and keeps another. The families differ in those shares.

import type { Matrix } from "./matrix.ts";
import type { Interval } from "./numbers.ts";
import { binomialRow } from "./q-calculus.ts";

/** The n + 1 basis functions at one place, with their first and second derivatives. */
export interface BasisJet {
  readonly values: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

/** The first form takes affine combinations at every level; the second reaches the same point without. */
export type CasteljauForm = "first" | "second";

/**
 * A basis with its parameters fixed: all that geometry needs to know of a family.
 *
 * A place on a curve has two names. The *parameter* t is the papers'. The *position* x runs from 0 to 1
 * evenly along the shape, and stays well conditioned where t rounds to an end of its interval.
 */
export interface Kernel {
  /** The parameter t runs over this. */
  readonly interval: Interval;

  /** Whether reversing the control points gives the same curve, with x running the other way. */
  readonly symmetric: boolean;
  /** True where the parameters alone prove that no basis function goes below zero. */
  readonly nonNegative: boolean;
  /** Kernels with equal keys put the same point at every position. */
  readonly shapeKey: string;
  /** Derivatives are with respect to t. */
  atParameter(degree: number, t: number): BasisJet;
  /** Derivatives are with respect to x. An earlier jet of this degree may be given to overwrite. */
  atPosition(degree: number, x: number, into?: BasisJet): BasisJet;
  /** Values alone, in linear time where the family allows: operators reach degree 1,000. */
  values(degree: number, t: number): Float64Array;
  /** Converts a position to its parameter. */
  parameterAt(degree: number, x: number): number;
  /** Converts a parameter to its position. */
  positionOf(degree: number, t: number): number;
  /** Where the operator samples its function, as shares of the interval: the places that reproduce linear functions. */
  nodes(degree: number): Float64Array;
  /** The logit ln(t / (1 − t)) about which the last function takes over, as the second does about 0. */
  lastTurn(degree: number): number;
  /** Why the basis is undefined at this degree, if it is. */
  fault(degree: number): string | undefined;
  /** How many evenly spaced positions it takes to see every bend of a curve of this degree. */
  detail(degree: number): number;
  /** Why no curve can be built on it at this degree. Only a typed basis can fail so. */
  shapeFault?(degree: number): string | undefined;
  /** Takes homogeneous control points to Bézier's, perhaps of a higher degree, if a typed basis is polynomial. */
  polynomialForm?(degree: number): Matrix | undefined;
}

/** What the built-in families can do besides. A typed basis need have none of these. */
export interface FullKernel extends Kernel {
  /** The factors of P_i and P_(i+1) in point i of level 1 … degree. */
  casteljauStep(degree: number, level: number, i: number, t: number, form: CasteljauForm): [number, number];
  /**
   * Takes homogeneous control points to the rational Bézier net of the piece between two positions,
   * parameterised so that its weights are balanced.
   */
  bezierMatrix(degree: number, from: number, to: number): Matrix;
  /** Multiplying row k of the whole curve's `bezierMatrix` by this to the power k restores the parameter. */
  bezierSkew(degree: number): number;
  /** Takes homogeneous control points to those of the same curve at degree + 1. */
  elevationMatrix(degree: number): Matrix;
}

/** The one function of degree 0, with room to be raised to `degree`. */
export function constantJet(degree: number, into?: BasisJet): BasisJet {
  const row = (): Float64Array => new Float64Array(degree + 1);
  const jet = into ?? { values: row(), first: row(), second: row() };
  for (let k = 0; k <= degree; k++) jet.values[k] = jet.first[k] = jet.second[k] = 0;
  jet.values[0] = 1;
  return jet;
}

/** The classical Bernstein basis is the same in every family, so it has one key. */
export const CLASSICAL_SHAPE = "classical";

/** Positive values that sum to 1, from the ratios of each to the one before. */
export function valuesFromRatios(ratios: Float64Array): Float64Array {
  // Working outwards from the largest value, nothing overflows and only the negligible underflows.
  let peak = 0;
  for (let k = 0, rise = 1; k < ratios.length; k++) {
    rise *= ratios[k];
    // `rise` is value k + 1 over the largest so far.
    if (rise > 1) {
      peak = k + 1;
      rise = 1;
    }
  }
  const values = new Float64Array(ratios.length + 1);
  values[peak] = 1;
  for (let k = peak; k < ratios.length; k++) values[k + 1] = values[k] * ratios[k];
  for (let k = peak; k > 0; k--) values[k - 1] = values[k] / ratios[k - 1];
  const total = values.reduce((sum, value) => sum + value);
  return values.map((value) => value / total);
}

/** The shares of function i of degree m that stay in i and advance to i + 1 of degree m + 1. */
export type Shares = readonly [stay: number, advance: number];

/** A {@link FullKernel.bezierMatrix}, for shares that are linear along the piece and given at its two ends. */
export function bezierMatrixOf(
  degree: number,
  shares: (m: number, i: number) => readonly [Shares, Shares],
): Matrix {
  // functions[i][k] is the coefficient of τ^k (1 − τ)^(m − k) in function i.
  let functions = [[1]];
  for (let m = 0; m < degree; m++) {
    const raised = Array.from({ length: m + 2 }, () => new Array<number>(m + 2).fill(0));
    functions.forEach((coefficients, i) =>
      shares(m, i).forEach(([stay, advance], end) =>
        coefficients.forEach((coefficient, k) => {
          raised[i][k + end] += stay * coefficient;
          raised[i + 1][k + end] += advance * coefficient;
        }),
      ),
    );
    functions = raised;
  }
  return Array.from(binomialRow(degree, 1, 1), (binomial, k) => functions.map((row) => row[k] / binomial));
}

/** Turns a jet at x into that of a symmetric basis at 1 − x, in place. */
export function mirrorJet(jet: BasisJet): BasisJet {
  const { values, first, second } = jet;
  for (let k = 0, other = values.length - 1; k <= other; k++, other--) {
    const value = values[k];
    const slope = first[k];
    const bend = second[k];
    values[k] = values[other];
    first[k] = -first[other];
    second[k] = second[other];
    values[other] = value;
    first[other] = -slope;
    second[other] = bend;
  }
  return jet;
}
