// Matrices that take the homogeneous control points of a curve to those of the same curve, or a part, in another basis.

import { LIMITS } from "./arguments.ts";
import { describeBasis, fullKernelOf, kernelOf, type Basis } from "./basis.ts";
import { LupasError } from "./errors.ts";
import { solve, type Matrix } from "./matrix.ts";

/** A row with no entry above this is at the end of the range of doubles, where digits are lost. */
const UNDERFLOW = 1e-300;

/** Gives the matrix that raises the degree by one, and refuses to pass the limit. */
export function elevationMatrix(basis: Basis, degree: number): Matrix {
  if (degree >= LIMITS.degree) throw new LupasError(`the degree is already at its limit of ${LIMITS.degree}`);
  return fullKernelOf(basis, "changing the degree", degree + 1).elevationMatrix(degree);
}

/** A matrix that is exact but for rounding, with what it takes to check its results. */
export interface BasisChange {
  readonly matrix: Matrix;
  /** The given control points and the resulting ones, each to the same rational Bézier form. */
  readonly givenToBezier: Matrix;
  readonly resultToBezier: Matrix;
  readonly target: Basis;
}

/** The part between two positions, in the same basis and over its whole interval. */
export function partChange(basis: Basis, degree: number, from: number, to: number): BasisChange {
  return fromBezier(basis, fullKernelOf(basis, "splitting", degree).bezierMatrix(degree, from, to));
}

/** From one basis to another. The parameter is kept, unless the weights are to be `balanced`. */
export function conversionChange(from: Basis, to: Basis, degree: number, balanced = false): BasisChange {
  const source = fullKernelOf(from, "converting", degree);
  const skew = balanced
    ? 1
    : source.bezierSkew(degree) / fullKernelOf(to, "converting", degree).bezierSkew(degree);
  const toBezier = source.bezierMatrix(degree, 0, 1).map((row, k) => row.map((value) => value * skew ** k));
  if (
    !toBezier.every((row) => row.every(Number.isFinite) && row.some((value) => Math.abs(value) > UNDERFLOW))
  ) {
    const advice = balanced ? "" : "; balanced weights span far less";
    throw new LupasError(
      `the Bézier weights of ${describeBasis(from)} at degree ${degree} do not fit a double${advice}`,
    );
  }
  return fromBezier(to, toBezier);
}

/** Continues `toBezier`, which ends in balanced rational Bézier form, into `target`. */
function fromBezier(target: Basis, toBezier: Matrix): BasisChange {
  const degree = toBezier.length - 1;
  const own = fullKernelOf(target, "converting", degree).bezierMatrix(degree, 0, 1);
  // The equations can differ in size by 1e300. Solved as they stand, the large ones would swamp the small.
  const sizes = toBezier.map((row) => row.reduce((sum, value) => sum + Math.abs(value), 0));
  const matrix = solve(
    own.map((row, k) => row.map((value, j) => value && (value * sizes[j]) / sizes[k])),
    toBezier.map((row, k) => row.map((value) => value / sizes[k])),
  ).map((row, j) => row.map((value) => value * sizes[j]));
  if (!matrix.every((row) => row.every(Number.isFinite))) throw cannotHold(target, degree);
  // Both forms interpolate their ends; saying so exactly keeps shared edges shared.
  for (const end of [0, degree]) matrix[end] = [...toBezier[end]];
  return { matrix, givenToBezier: toBezier, resultToBezier: own, target };
}

/** Makes the refusal for a change of basis that is singular, or that rounding spoils. */
export function cannotHold(basis: Basis, degree: number): LupasError {
  return new LupasError(
    `${describeBasis(basis)} cannot hold this shape exactly at degree ${degree} in double precision`,
  );
}

/** Takes the control points of a typed basis to those of the same Bézier curve, perhaps of a higher degree. */
export function polynomialMatrix(basis: Basis, degree: number): Matrix {
  const matrix = kernelOf(basis, degree).polynomialForm?.(degree);
  if (matrix) return matrix;
  throw new LupasError(
    `${describeBasis(basis)} is no polynomial of degree up to ${LIMITS.degree}, so it has no exact Bézier form that Lupas can find; export a mesh instead`,
  );
}
