import { kernelOf, type Basis } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { LIMITS } from "../../basis/limits.ts";
import type { Matrix } from "../../basis/matrix.ts";
import { qFractions } from "../../basis/q-calculus.ts";
import { checkNet, checkPolygon, checkResult } from "../check.ts";
import { degreeOf, type Curve, type Direction, type Surface } from "../model.ts";
import { mapLines, transform, withNet } from "../polygon.ts";

/** The same curve with one more control point. The shape is kept at the present parameters only. */
export function elevateCurve(curve: Curve): Curve {
  checkPolygon(curve);
  return checkResult(withNet(curve, transform(curve, elevationMatrix(curve.basis, curve.points.length - 1))));
}

/** The same surface with one more row of control points in `direction`. */
export function elevateSurface(surface: Surface, direction: Direction): Surface {
  checkNet(surface);
  const matrix = elevationMatrix(surface[direction], degreeOf(surface, direction));
  return checkResult(mapLines(surface, direction, (line) => transform(line, matrix)));
}

/** P*_k = (1 − λ_k) P_(k−1) + λ_k P_k, with λ_k = [n+1−k]/[n+1]. */
export function elevationMatrix(basis: Basis, degree: number): Matrix {
  if (degree >= LIMITS.degree) throw new LupasError(`the degree is already at its limit of ${LIMITS.degree}`);
  const { ratio } = kernelOf(basis, degree + 1);
  const fractions = qFractions(degree + 1, ratio);
  return Array.from(fractions, (fraction, k) => {
    const row = new Array<number>(degree + 1).fill(0);
    // 1 − λ_k, without the cancellation: a heavy weight may multiply it.
    if (k > 0) row[k - 1] = ratio ** (degree + 1 - k) * fraction;
    if (k <= degree) row[k] = fractions[degree + 1 - k];
    return row;
  });
}
