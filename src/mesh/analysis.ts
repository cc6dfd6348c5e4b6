import { BEZIER, kernelOf } from "../basis/basis.ts";
import { dotRows } from "../basis/matrix.ts";
import { clamp, seededRandom } from "../basis/numbers.ts";
import { cached } from "../geometry/collections.ts";
import { shapeAlong } from "../geometry/evaluate/shape.ts";
import { surfaceAlong, type SurfaceAlong } from "../geometry/evaluate/surface.ts";
import { degreeOf, itemAt, type Model, modelSize, surfaceAt } from "../geometry/model.ts";
import type { PointRef } from "../geometry/operations/edit-points.ts";
import { cross, distance, dot, length, subtract, type Vec3 } from "../geometry/vector.ts";
import { type Layout, valuesAtVertices } from "./layout.ts";

/** A number at every point of a surface. The viewer's shader computes the same ones. */
export type Field = (
  | { readonly kind: "gaussian" | "mean" | "distance" }
  | { readonly kind: "influence"; readonly points: readonly PointRef[] }
) & {
  /** The magnitude at the end of the colour scale. The default suits the surface. */
  readonly range?: number;
};

export const FIELD_LABELS = {
  gaussian: "Gaussian curvature",
  mean: "Mean curvature",
  influence: "Influence of the selection",
  distance: "Distance from Bézier",
} as const;

/** The power of length in each field's unit. */
export const DIMENSION = { gaussian: -2, mean: -1, influence: 0, distance: 1 } as const;

export const isSigned = ({ kind }: Field): boolean => kind === "gaussian" || kind === "mean";

/** The field on one patch, as a function of position. */
export function fieldOn(model: Model, patch: number, field: Field): (x: number, y: number) => number {
  const surface = surfaceAt(model, patch);
  if (field.kind === "distance") {
    const along = surfaceAlong(surface);
    const classical = surfaceAlong({ ...surface, u: BEZIER, v: BEZIER });
    return (x, y) => distanceTo(classical, along(x, y).point, x, y);
  }
  if (field.kind === "influence") {
    const [uKernel, vKernel] = [kernelOf(model.u), kernelOf(model.v)];
    const weights = surface.weights ?? surface.points.map((row) => row.map(() => 1));
    const own = field.points.filter((point) => point.patch === patch);
    return (x, y) => {
      const u = uKernel.atPosition(degreeOf(surface, "u"), x).values;
      const v = vKernel.atPosition(degreeOf(surface, "v"), y).values;
      const total = dotRows(
        u,
        weights.map((row) => dotRows(row, v)),
      );
      return own.reduce((sum, { i, j }) => sum + u[i] * v[j] * weights[i][j], 0) / total;
    };
  }
  const { kind } = field;
  const { shapeAt } = shapeAlong(surface);
  return (x, y) => shapeAt(x, y)[kind] ?? 0;
}

/** A patch that is drawn turned over is read as it is drawn. */
export function fieldAtVertices(model: Model, layout: Layout, field: Field): Float32Array {
  return valuesAtVertices(layout, (patch) => {
    const valueAt = fieldOn(model, patch, field);
    return field.kind === "mean" && layout.flipped?.has(patch) ? (x, y) => -valueAt(x, y) : valueAt;
  });
}

/** The magnitude at the end of the colour scale. For curvature a few sharp places must not wash out the rest. */
export function fieldRange(model: Model, field: Field): number {
  if (field.range !== undefined) return field.range;
  if (model.patches.length === 0) return 1;
  if (field.kind === "influence") return peakInfluence(model, field.points);
  const random = seededRandom(7);
  // Enough that the legend's two digits are steady, and few enough for every frame of a drag.
  const count = field.kind === "distance" ? 160 : 400;
  const onPatch = cached((patch) => ({
    valueAt: fieldOn(model, patch, field),
    along: surfaceAlong(surfaceAt(model, patch)),
  }));
  const samples = Array.from({ length: count }, (_, k) => {
    const { valueAt, along } = onPatch(Math.floor((k * model.patches.length) / count));
    const [x, y] = [random(), random()];
    const { du, dv } = along(x, y);
    return { size: Math.abs(valueAt(x, y)), area: length(cross(du, dv)) };
  }).sort((a, b) => a.size - b.size);
  // By area, or the many small patches of a knob and a spout would leave the body one colour.
  let left = (isSigned(field) ? 0.85 : 0.99) * samples.reduce((sum, { area }) => sum + area, 0);
  const typical = samples.find(({ area }) => (left -= area) <= 0)?.size ?? 0;
  // A plane's curvature is all rounding, which must not be stretched into colours.
  const unit = modelSize(model) ** DIMENSION[field.kind];
  return Math.max(typical, (isSigned(field) ? 0.05 : 1e-3) * unit);
}

/** A point pulls hardest near its own place along the shape. */
function peakInfluence(model: Model, points: readonly PointRef[]): number {
  const peaks = points.slice(0, 32).map(({ patch, i, j }) => {
    const net = itemAt("patch", model.patches, patch);
    itemAt("point j =", itemAt("row i =", net.points, i), j);
    const [m, n] = [degreeOf(net, "u"), degreeOf(net, "v")];
    return Math.abs(fieldOn(model, patch, { kind: "influence", points })(i / m, j / n));
  });
  return Math.min(Math.ceil(20 * Math.max(0, ...peaks)) / 20, 1) || 1;
}

/** Gauss–Newton steps towards the nearest point of a patch, from the same position on it. */
function distanceTo(along: SurfaceAlong, target: Vec3, x: number, y: number): number {
  let nearest = Infinity;
  for (let step = 0; step < 5; step++) {
    const { point, du, dv } = along(x, y);
    const away = subtract(target, point);
    nearest = Math.min(nearest, distance(target, point));
    const damping = 1e-3 * (dot(du, du) + dot(dv, dv)) + Number.MIN_VALUE;
    const [uu, uv, vv] = [dot(du, du) + damping, dot(du, dv), dot(dv, dv) + damping];
    const determinant = uu * vv - uv * uv;
    if (!(determinant > 0)) break;
    const nextX = clamp(x + (vv * dot(away, du) - uv * dot(away, dv)) / determinant, 0, 1);
    const nextY = clamp(y + (dot(away, dv) - uv * (nextX - x)) / vv, 0, 1);
    x = clamp(x + (dot(away, du) - uv * (nextY - y)) / uu, 0, 1);
    y = nextY;
  }
  return nearest;
}
