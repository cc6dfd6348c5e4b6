// The view edits one kind of thing: a polygon with a basis, which is a single curve or a spline.

import { type Basis, intervalOf } from "../../../basis/basis.ts";
import { between } from "../../../basis/numbers.ts";
import type { SplineDirection } from "../../../basis/spline.ts";
import { checkSpline, checkCurve } from "../../../geometry/check.ts";
import { remembered, rememberedLast } from "../../../geometry/collections.ts";
import {
  type Curve,
  type SplineCurve,
  type Model,
  splineCurvesOf,
  withSplines,
  splineSurfacesOf,
} from "../../../geometry/model.ts";
import { curvesOfSpline } from "../../../geometry/spans.ts";
import type { Vec3 } from "../../../geometry/vector.ts";

/**
 * A curve as the view edits it. It is a spline if it has a `splineDirection`, which holds the degree and
 * knots.
 */
export interface DrawnCurve extends Curve {
  readonly splineDirection?: SplineDirection;
}

/** The curve as the model stores a spline, or undefined if it is a single curve. */
export const asSpline = ({ splineDirection, ...rest }: DrawnCurve): SplineCurve | undefined =>
  splineDirection && { ...rest, u: splineDirection };

/** The spline as the view edits it. It takes the `usual` basis if it has none of its own. */
export const fromSpline = ({ u, basis, ...rest }: SplineCurve, usual: Basis): DrawnCurve => ({
  ...rest,
  basis: basis ?? usual,
  splineDirection: u,
});

/** The curve itself, or the spans of the spline. */
export function piecesOfDrawn(curve: DrawnCurve): Curve[] {
  const spline = asSpline(curve);
  return spline ? curvesOfSpline(spline, curve.basis) : [curve];
}

/** Returns the curve, or throws if it is not valid. */
export function checkDrawn(curve: DrawnCurve): DrawnCurve {
  const spline = asSpline(curve);
  if (spline) checkSpline(spline);
  else checkCurve(curve);
  return curve;
}

/** The piece that a share of the whole falls in, and its parameter there. */
export function placeAlong(curve: DrawnCurve, share: number): { piece: Curve; t: number } {
  const pieces = piecesOfDrawn(curve);
  const index = Math.min(Math.floor(share * pieces.length), pieces.length - 1);
  return {
    piece: pieces[index],
    t: between(intervalOf(curve.basis, pieces[index].points.length - 1), share * pieces.length - index),
  };
}

/** The control polygon as a polyline. That of a closed spline returns to its start. */
export const polygonOfDrawn = ({ points, splineDirection }: DrawnCurve): readonly Vec3[] =>
  splineDirection?.closed ? [...points, points[0]] : points;

/**
 * The spline that each drawn curve came from, so that one that was not edited goes back to the model
 * unchanged.
 */
const originals = new WeakMap<DrawnCurve, SplineCurve>();

/** Cached on each of its three arguments in turn, so that the same inputs give the very same list. */
const cachedDrawnCurves = remembered((curves: readonly Curve[]) =>
  remembered((splines: readonly SplineCurve[]) =>
    rememberedLast((usual: Basis): readonly DrawnCurve[] => [
      ...curves,
      ...splines.map((spline) => {
        const drawn = fromSpline(spline, usual);
        originals.set(drawn, spline);
        return drawn;
      }),
    ]),
  ),
);

/** The model's curves, and then its spline curves. The list stays the same one while they do. */
export const drawnCurvesOf = (model: Model): readonly DrawnCurve[] =>
  splineCurvesOf(model).length === 0
    ? model.curves
    : cachedDrawnCurves(model.curves)(splineCurvesOf(model))(model.u);

/** The model with all its curves and spline curves replaced by these. */
export function withDrawnCurves(model: Model, all: readonly DrawnCurve[]): Model {
  const splines = all.flatMap((curve) => originals.get(curve) ?? asSpline(curve) ?? []);
  if (splines.length + splineCurvesOf(model).length === 0) return { ...model, curves: all };
  const curves = all.filter(({ splineDirection }) => !splineDirection);
  return withSplines({ ...model, curves }, [...splineSurfacesOf(model), ...splines]);
}
