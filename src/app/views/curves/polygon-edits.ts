// Edits of a control polygon, as pure functions. `place` is the index of a control point.

import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { clamp } from "../../../basis/numbers.ts";
import { withRoomAt, deletingPoint } from "../../../geometry/operations/knots.ts";
import { CLOSED_CUBIC, openSpline } from "../../../geometry/operations/new-splines.ts";
import { withNet } from "../../../geometry/polygon.ts";
import { add, scale, type Vec3 } from "../../../geometry/vector.ts";
import type { DrawnCurve } from "./drawn-curve.ts";

/** A new point takes the mean weight of its neighbours, and an end point a weight that an end may have. */
export function withPointInserted(curve: DrawnCurve, place: number, point: Vec3): DrawnCurve {
  const { points, weights, splineDirection } = curve;
  if (!splineDirection && points.length > LIMITS.degree)
    throw new LupasError(`the degree is already at its limit of ${LIMITS.degree}`);
  const weight =
    weights && ((weights[place - 1] ?? weights[place]) + (weights[place] ?? weights[place - 1])) / 2;
  const longer = splineDirection && { splineDirection: withRoomAt(splineDirection, points.length, place) };
  return withNet(
    { ...curve, ...longer },
    {
      points: points.toSpliced(place, 0, point),
      weights: weights?.toSpliced(place, 0, weight || 1),
    },
  );
}

/**
 * The curve without one point. A point of weight 0 that becomes an end gets weight 1, since an end may not
 * have 0.
 */
export function withPointDeleted(curve: DrawnCurve, place: number): DrawnCurve {
  if (curve.points.length === 2) throw new LupasError("a curve needs at least two control points");
  if (curve.splineDirection) {
    const { direction, line } = deletingPoint(curve.splineDirection, curve.points.length, place);
    return withNet({ ...curve, splineDirection: direction }, line(curve));
  }
  const weights = curve.weights?.toSpliced(place, 1);
  return withNet(curve, {
    points: curve.points.toSpliced(place, 1),
    weights: weights?.map((weight, k) => (k === 0 || k === weights.length - 1 ? weight || 1 : weight)),
  });
}

/** The point halfway between two others. */
export const midpoint = (a: Vec3, b: Vec3): Vec3 => scale(add(a, b), 0.5);

/** Where a point at (x, y) joins the polygon: in the nearest leg, or beyond the end that it lies past. */
export function insertionAt(points: readonly Vec3[], x: number, y: number): { place: number; point: Vec3 } {
  const candidates = points.slice(1).map((to, k) => {
    const from = points[k];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const along = ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0;
    const share = clamp(along, 0, 1);
    let place = k + 1;
    if (along < 0 && k === 0) place = 0;
    else if (along > 1 && k === points.length - 2) place = points.length;
    const point: Vec3 = [x, y, from[2] + share * (to[2] - from[2])];
    return { place, point, gap: Math.hypot(from[0] + share * dx - x, from[1] + share * dy - y) };
  });
  return candidates.reduce((best, candidate) => (candidate.gap < best.gap ? candidate : best));
}

/** The same points, as a closed or an open cubic with even knots. */
export function withClosed(curve: DrawnCurve, closed: boolean): DrawnCurve {
  return { ...curve, splineDirection: closed ? CLOSED_CUBIC : openSpline(curve.points.length) };
}
