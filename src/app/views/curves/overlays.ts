// The marks that explain a curve: de Casteljau's construction, the curvature comb, the rest of a conic, the
// convex hull and the names of the control points.

import { kernelOf } from "../../../basis/basis.ts";
import type { CasteljauForm } from "../../../basis/kernel.ts";
import { evenSteps } from "../../../basis/numbers.ts";
import { typeset } from "../../../basis/phrases.ts";
import { deCasteljau } from "../../../geometry/evaluate/casteljau.ts";
import { curvatureOf, curveAlong } from "../../../geometry/evaluate/curve.ts";
import type { Curve } from "../../../geometry/model.ts";
import {
  add,
  boundsOf,
  cross,
  diagonalOf,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../geometry/vector.ts";
import type { Mark } from "../../../figures/flat/figure.ts";
import type { Pen } from "../../../figures/flat/pens.ts";
import { type DrawnCurve, piecesOfDrawn } from "./drawn-curve.ts";

/** A point that lifts the pen, so that one mark can hold several polylines. */
const BREAK: Vec3 = [NaN, NaN, NaN];
/** The comb has at least this many teeth along the whole curve. */
const TEETH = 90;
/** The comb is scaled to this quantile of the curvature, since a near cusp would flatten the rest of it. */
const TALL_QUANTILE = 0.92;
/** The length of a tooth at that curvature, as a share of the polygon's size. */
const TALL_TOOTH = 0.1;
/** No tooth is longer than this many tall ones. */
const LONGEST_TOOTH = 4;
/**
 * The least curvature to scale to, times the polygon's size. A straight line's rounding errors stay below it.
 */
const LEAST_TALL_CURVATURE = 0.1;
/** The room that a point's name needs, as a share of the polygon's size. */
const NAME_ROOM = 0.03;
/** How far a name stands from its point, in pixels. */
const NAME_OFFSET = { x: 23, y: 20 };

/** A mark through these points, with their z left out. */
export function markOf(kind: Mark["kind"], points: readonly Vec3[], pen: Pen, label?: string): Mark {
  return { kind, x: points.map(([x]) => x), y: points.map(([, y]) => y), pen, label };
}

/** Joins polylines into one list of points, with a break after each. */
export const joined = (polylines: readonly (readonly Vec3[])[]): Vec3[] =>
  polylines.flatMap((line) => [...line, BREAK]);
const thin = (color: Pen["color"], opacity: number): Pen => ({ color, width: 1, dash: "", opacity });

/** The polygons and points of de Casteljau's construction at `t`. A typed basis has none. */
export function constructionMarks(curve: Curve, t: number, form: CasteljauForm, color: number): Mark[] {
  if (curve.basis.family === "formula") return [];
  const levels = deCasteljau(curve, t, form)
    .slice(1)
    .map(({ points }) => points);
  const label = `de Casteljau at t = ${typeset(t)}${form === "second" ? ", second form" : ""}`;
  return [
    markOf("line", joined(levels), thin(color, 0.5), label),
    markOf("dots", levels.slice(0, -1).flat(), { color, width: 2.4, opacity: 0.7 }),
  ];
}

/** Teeth point away from the centre of curvature, and are as long as the curvature is large. */
export function combMarks(curve: DrawnCurve, color: number): Mark[] {
  const size = diagonalOf(boundsOf(curve.points));
  if (size === 0) return [];
  const jets = piecesOfDrawn(curve).flatMap((piece, _, { length: count }) => {
    const steps = Math.max(TEETH / count, kernelOf(piece.basis).detail(piece.points.length - 1));
    return evenSteps(Math.ceil(steps)).map(curveAlong(piece));
  });
  const teeth = jets.map((jet) => {
    const tangent = normalize(jet.derivative);
    const outward = normalize(cross(tangent, cross(tangent, jet.secondDerivative)));
    return { point: jet.point, outward, curvature: curvatureOf(jet) ?? 0 };
  });
  const curvatures = teeth.map(({ curvature }) => curvature).sort((a, b) => a - b);
  const tall = Math.max(curvatures[Math.floor(TALL_QUANTILE * teeth.length)], LEAST_TALL_CURVATURE / size);
  const tips = teeth.map(({ point, outward, curvature }) =>
    add(point, scale(outward, TALL_TOOTH * size * Math.min(curvature / tall, LONGEST_TOOTH))),
  );
  return [
    markOf("line", joined(teeth.map(({ point }, k) => [point, tips[k]])), thin(color, 0.3), "Curvature comb"),
    markOf("line", tips, thin(color, 0.6)),
  ];
}

/** The dashed part of a conic that lies outside the curve. */
export function conicMark(branches: readonly Vec3[][], color: number): Mark {
  const pen: Pen = { color, width: 1.5, dash: "3 4", opacity: 0.5 };
  return markOf("line", joined(branches), pen, "Rest of the conic");
}

/** The convex hull seen from above, by Andrew's monotone chain. */
export function hullOf(points: readonly Vec3[]): Vec3[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const side = (ordered: readonly Vec3[]): Vec3[] => {
    const chain: Vec3[] = [];
    for (const point of ordered) {
      const turnsLeft = (a: Vec3, b: Vec3): boolean => cross(subtract(b, a), subtract(point, a))[2] > 0;
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1])) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return [...side(sorted), ...side(sorted.toReversed())];
}

/** P_0 … P_n, each on the outside of its corner. Of points that crowd together, only the first is named. */
export function pointNames(points: readonly Vec3[]): Mark {
  const room = NAME_ROOM * diagonalOf(boundsOf(points));
  const texts = points.map((point, k) => {
    const isCrowded = points.slice(0, k).some(([x, y]) => Math.hypot(x - point[0], y - point[1]) < room);
    const away = (other: Vec3 = point): Vec3 => normalize([point[0] - other[0], point[1] - other[1], 0]);
    // The slight upward pull decides the side where the polygon runs straight through the point.
    const [dx, dy] = normalize(add(add(away(points[k - 1]), away(points[k + 1])), [0, 1e-3, 0]));
    return { text: isCrowded ? "" : `P_${k}`, dx: NAME_OFFSET.x * dx, dy: -NAME_OFFSET.y * dy };
  });
  return { ...markOf("text", points, { color: "muted", width: 0 }), texts };
}
