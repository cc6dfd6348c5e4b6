// Evaluates a curve, at a parameter t or at a position x along its shape. surface.ts explains the two.

import { parameterWithin } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { constantJet, type BasisJet } from "../../basis/kernel.ts";
import { weighJet } from "../../basis/values.ts";
import { acceptCurve } from "../accept.ts";
import type { Curve } from "../model.ts";
import { add, cross, length, normalize, type Vec3 } from "../vector.ts";

/** A point of a curve with its first two derivatives. */
export interface CurveJet {
  readonly point: Vec3;
  readonly derivative: Vec3;
  readonly secondDerivative: Vec3;
}

/** A point of a curve with its derivatives and curvature. */
export interface CurvePoint extends CurveJet {
  /** 1 / radius, never negative; null where the curve stands still. */
  readonly curvature: number | null;
}

/**
 * The point, its derivatives with respect to t, and the curvature, at a parameter in the basis's interval.
 *
 * @example
 * const curve = { basis: presets.lupasQ(0.5), points: [[0, 0, 0], [1, 2, 0], [2, 0, 0]] } as const;
 * evaluateCurve(curve, 0.5).point; // [5/6, 1, 0]
 */
export function evaluateCurve(curve: Curve, t: number): CurvePoint {
  acceptCurve(curve);
  const degree = curve.points.length - 1;
  const kernel = kernelOf(curve.basis, degree);
  t = parameterWithin("t", t, kernel.interval);
  // Derivatives in t can reach 1e174 and lie almost along the tangent, which would cancel the curvature away.
  const curvature = curvatureOf(curveJet(curve, kernel.atPosition(degree, kernel.positionOf(degree, t))));
  return { ...curveJet(curve, kernel.atParameter(degree, t)), curvature };
}

/** The curve as a function of its position x in [0, 1]; derivatives are with respect to x. */
export function curveAlong(curve: Curve): (x: number) => CurveJet {
  const degree = curve.points.length - 1;
  const kernel = kernelOf(curve.basis, degree);
  const jet = constantJet(degree);
  return (x) => curveJet(curve, kernel.atPosition(degree, x, jet), jet);
}

/** The curvature, which is the same in any parametrisation; null where the curve stands still. */
export function curvatureOf({ derivative, secondDerivative }: CurveJet): number | null {
  const speed = length(derivative);
  return speed > 0 ? length(cross(normalize(derivative), secondDerivative)) / speed / speed : null;
}

/** `spare` may be overwritten, and may be `jet` itself. */
function curveJet({ basis, points, weights }: Curve, jet: BasisJet, spare?: BasisJet): CurveJet {
  const { values, first, second } = weights ? weighJet(basis, jet, weights, spare) : jet;
  // Measured from the most influential point, repeated points cancel exactly and far models keep their digits.
  const anchor = points[strongest(values)];
  return {
    point: add(anchor, blend(points, anchor, values)),
    derivative: blend(points, anchor, first),
    secondDerivative: blend(points, anchor, second),
  };
}

function blend(points: readonly Vec3[], anchor: Vec3, factors: Float64Array): Vec3 {
  // prettier-ignore
  let x = 0, y = 0, z = 0;
  for (let k = 0; k < points.length; k++) {
    x += factors[k] * (points[k][0] - anchor[0]);
    y += factors[k] * (points[k][1] - anchor[1]);
    z += factors[k] * (points[k][2] - anchor[2]);
  }
  return [x, y, z];
}

/** The index of the largest value. */
export function strongest(values: Float64Array): number {
  let best = 0;
  for (let k = 1; k < values.length; k++) if (values[k] > values[best]) best = k;
  return best;
}
