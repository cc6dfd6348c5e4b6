import { BEZIER, describeBasis, kernelOf, type Basis } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { multiply, solve, type Matrix } from "../../basis/matrix.ts";
import { checkNet, checkPolygon, checkResult } from "../check.ts";
import { degreeOf, type Curve, type Surface } from "../model.ts";
import { mapLines, transform, withNet } from "../polygon.ts";

export interface ConversionOptions {
  /**
   * By default the parameter is kept, mapped linearly between intervals. Balanced weights give the same
   * shape with other parameter lines and a far smaller span of weights, which CAD systems need.
   */
  readonly balanced?: boolean;
}

/** The same curve in another basis, exactly: weights appear, and between polynomial families points move. */
export function convertCurve(curve: Curve, basis: Basis, options: ConversionOptions = {}): Curve {
  checkPolygon(curve);
  const matrix = conversionMatrix(curve.basis, basis, curve.points.length - 1, options);
  return checkResult({ ...withNet(curve, transform(curve, matrix)), basis });
}

/** {@link convertCurve} in both directions of a surface. */
export function convertSurface(
  surface: Surface,
  u: Basis,
  v: Basis,
  options: ConversionOptions = {},
): Surface {
  checkNet(surface);
  const across = conversionMatrix(surface.u, u, degreeOf(surface, "u"), options);
  const along = conversionMatrix(surface.v, v, degreeOf(surface, "v"), options);
  return checkResult({ ...transformNet(surface, across, along), u, v });
}

/** The rational Bézier form, with its weights always written out. */
export function toRationalBezier(curve: Curve, options?: ConversionOptions): Required<Curve>;
export function toRationalBezier(surface: Surface, options?: ConversionOptions): Required<Surface>;
export function toRationalBezier(shape: Curve | Surface, options?: ConversionOptions): Curve | Surface {
  if ("basis" in shape) {
    return { weights: shape.points.map(() => 1), ...convertCurve(shape, BEZIER, options) };
  }
  return {
    weights: shape.points.map((row) => row.map(() => 1)),
    ...convertSurface(shape, BEZIER, BEZIER, options),
  };
}

export function transformNet(surface: Surface, across: Matrix, along: Matrix): Surface {
  const half = mapLines(surface, "u", (line) => transform(line, across));
  return mapLines(half, "v", (line) => transform(line, along));
}

/** Continues `toBezier`, which ends in balanced rational Bézier form, into `basis`. */
export function fromBezierMatrix(basis: Basis, toBezier: Matrix): Matrix {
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

function conversionMatrix(from: Basis, to: Basis, degree: number, { balanced }: ConversionOptions): Matrix {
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
