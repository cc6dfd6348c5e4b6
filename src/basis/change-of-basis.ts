// Matrices that take the homogeneous control points of a curve to those of the same curve, or a part, in another basis.

import { describeBasis, kernelOf, type Basis } from "./basis.ts";
import { LupasError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import { multiply, solve, type Matrix } from "./matrix.ts";

/** One degree up. */
export function elevationMatrix(basis: Basis, degree: number): Matrix {
  if (degree >= LIMITS.degree) throw new LupasError(`the degree is already at its limit of ${LIMITS.degree}`);
  return kernelOf(basis, degree + 1).elevationMatrix(degree);
}

/** The part between two positions, in the same basis and over its whole interval. */
export function partMatrix(basis: Basis, degree: number, from: number, to: number): Matrix {
  return fromBezierMatrix(basis, kernelOf(basis, degree).bezierMatrix(degree, from, to));
}

/** From one basis to another. The parameter is kept, unless the weights are to be `balanced`. */
export function conversionMatrix(from: Basis, to: Basis, degree: number, balanced = false): Matrix {
  const source = kernelOf(from, degree);
  const skew = balanced ? 1 : source.bezierSkew(degree) / kernelOf(to, degree).bezierSkew(degree);
  const toBezier = source.bezierMatrix(degree, 0, 1).map((row, k) => row.map((value) => value * skew ** k));
  if (!toBezier.every((row) => row.every(Number.isFinite) && row.some((value) => Math.abs(value) > 1e-300))) {
    const advice = balanced ? "" : "; balanced weights span far less";
    throw new LupasError(
      `the Bézier weights of ${describeBasis(from)} at degree ${degree} do not fit a double${advice}`,
    );
  }
  return fromBezierMatrix(to, toBezier);
}

/** Continues `toBezier`, which ends in balanced rational Bézier form, into `basis`. */
function fromBezierMatrix(basis: Basis, toBezier: Matrix): Matrix {
  const degree = toBezier.length - 1;
  const own = kernelOf(basis, degree).bezierMatrix(degree, 0, 1);
  const matrix = solve(own, toBezier);
  const size = (row: readonly number[]): number => row.reduce((sum, value) => sum + Math.abs(value), 0);
  const drift = multiply(
    own.map((row) => row.map(Math.abs)),
    matrix.map((row) => [size(row)]),
  );
  // Entries that cancel this heavily would give control points whose shape is mostly rounding.
  if (!drift.every(([reach], k) => reach <= 1e7 * size(toBezier[k]) && reach > 0 && reach < Infinity)) {
    throw new LupasError(
      `${describeBasis(basis)} cannot hold this shape exactly at degree ${degree} in double precision`,
    );
  }
  // Both forms interpolate their ends; saying so exactly keeps shared edges shared.
  for (const end of [0, degree]) matrix[end] = [...toBezier[end]];
  return matrix;
}
