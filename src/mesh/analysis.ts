// The numbers that analysis shadings colour: curvature, the influence of control points, and the distance from the
// classical shape. shaders/analysis.vert.glsl computes the same ones on the GPU, so the two must change together.

import { clamp, seededRandom } from "../basis/numbers.ts";
import { cached, remembered, rememberedLast } from "../geometry/collections.ts";
import { shapeAlong } from "../geometry/evaluate/shape.ts";
import { surfaceAlong, type SurfaceAlong } from "../geometry/evaluate/surface.ts";
import {
  degreeOf,
  hasSurface,
  itemAt,
  type Model,
  modelOf,
  modelSize,
  netsOf,
  surfaceAt,
  withNets,
} from "../geometry/model.ts";
import { refKey, type PointRef } from "../geometry/operations/edit-points.ts";
import { inSpans, classicalOf, patchCountOf } from "../geometry/spans.ts";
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

/** What each field is called in menus and legends. */
export const FIELD_LABELS = {
  gaussian: "Gaussian curvature",
  mean: "Mean curvature",
  influence: "Influence of the selection",
  distance: "Distance from Bézier",
} as const;

/** The power of length in each field's unit. */
export const DIMENSION = { gaussian: -2, mean: -1, influence: 0, distance: 1 } as const;

/** Whether a field takes both signs, and so needs a diverging colour scale. */
export const isSigned = ({ kind }: Field): boolean => kind === "gaussian" || kind === "mean";

/** The field on one patch or span, as a function of position. */
export function fieldOn(model: Model, patch: number, field: Field): (x: number, y: number) => number {
  if (field.kind === "influence") return influenceOn(model, patch, field.points);
  const surface = surfaceAt(inSpans(model), patch);
  if (field.kind === "distance") {
    const along = surfaceAlong(surface);
    const classical = surfaceAlong(surfaceAt(inSpans(classicalOf(model)), patch));
    return (x, y) => distanceTo(classical, along(x, y).point, x, y);
  }
  const { kind } = field;
  const { shapeAt } = shapeAlong(surface);
  return (x, y) => shapeAt(x, y)[kind] ?? 0;
}

/** The share that these control points have in the surface is the x of a surface whose net has x = 1 at them, and 0 elsewhere. */
function influenceOn(
  model: Model,
  patch: number,
  refs: readonly PointRef[],
): (x: number, y: number) => number {
  const along = surfaceAlong(surfaceAt(inSpans(markedModel(refs)(model)), patch));
  return (x, y) => along(x, y).point[0];
}

const markedModel = remembered((refs: readonly PointRef[]) =>
  rememberedLast((model: Model): Model => {
    const marked = new Set(refs.map(refKey));
    const nets = netsOf(model).map((net, patch) => ({
      ...net,
      points: net.points.map((row, i) =>
        row.map((_, j): Vec3 => [Number(marked.has(refKey({ patch, i, j }))), 0, 0]),
      ),
    }));
    return withNets(model, nets);
  }),
);

/** The field at each vertex of a layout. A patch that is drawn turned over is read as it is drawn. */
export function fieldAtVertices(model: Model, layout: Layout, field: Field): Float32Array {
  return valuesAtVertices(layout, (patch) => {
    const valueAt = fieldOn(model, patch, field);
    return field.kind === "mean" && layout.flipped?.has(patch) ? (x, y) => -valueAt(x, y) : valueAt;
  });
}

/** Enough that the legend's two digits are steady, and few enough for every frame of a drag. */
const RANGE_SAMPLES = { distance: 160, curvature: 400 };

/**
 * The share of the area that the colour scale covers. Curvature leaves out more, since a few sharp places would wash
 * out the rest.
 */
const AREA_IN_RANGE = { distance: 0.99, curvature: 0.85 };

/**
 * The least range, for a model of size 1. A plane's curvature is all rounding, which must not be stretched into
 * colours.
 */
const LEAST_RANGE = { distance: 1e-3, curvature: 0.05 };

/**
 * The magnitude at the end of the colour scale: the field's own, or else one that suits random samples of the surface.
 */
export function fieldRange(model: Model, field: Field): number {
  if (field.range !== undefined) return field.range;
  if (!hasSurface(model)) return 1;
  if (field.kind === "influence") return peakInfluence(model, field.points);
  const random = seededRandom(7);
  const quantity = isSigned(field) ? "curvature" : "distance";
  const count = RANGE_SAMPLES[quantity];
  const onPatch = cached((patch) => ({
    valueAt: fieldOn(model, patch, field),
    along: surfaceAlong(surfaceAt(inSpans(model), patch)),
  }));
  const samples = Array.from({ length: count }, (_, k) => {
    const { valueAt, along } = onPatch(Math.floor((k * patchCountOf(model)) / count));
    const [x, y] = [random(), random()];
    const { du, dv } = along(x, y);
    return { size: Math.abs(valueAt(x, y)), area: length(cross(du, dv)) };
  }).sort((a, b) => a.size - b.size);
  // By area, or the many small patches of a knob and a spout would leave the body one colour.
  let areaLeft = AREA_IN_RANGE[quantity] * samples.reduce((sum, { area }) => sum + area, 0);
  const least = LEAST_RANGE[quantity] * modelSize(model) ** DIMENSION[field.kind];
  for (const { size, area } of samples) {
    areaLeft -= area;
    if (areaLeft <= 0) return Math.max(size, least);
  }
  return least;
}

/** Only so many of the selected points are looked at, which bounds the time for a large selection. */
const MOST_PEAKS = 32;

/** The range of influence is rounded up to a multiple of one over this, so that the legend shows a round number. */
const INFLUENCE_STEPS = 20;

/** A point pulls hardest near its own place along the shape. */
function peakInfluence(model: Model, points: readonly PointRef[]): number {
  const peaks = points.slice(0, MOST_PEAKS).map(({ patch, i, j }) => {
    const net = itemAt("patch", netsOf(model), patch);
    // This refuses a point that the net does not have.
    itemAt("point j =", itemAt("row i =", net.points, i), j);
    // A spline's point may have the whole say, at an end or under tension.
    if (patch >= model.patches.length) return 1;
    const own = points.filter((ref) => ref.patch === patch).map((ref) => ({ ...ref, patch: 0 }));
    const alone = modelOf({ u: model.u, v: model.v, patches: [net] });
    return Math.abs(influenceOn(alone, 0, own)(i / degreeOf(net, "u"), j / degreeOf(net, "v")));
  });
  return Math.min(Math.ceil(INFLUENCE_STEPS * Math.max(0, ...peaks)) / INFLUENCE_STEPS, 1) || 1;
}

/** The same as in the shader. The damping keeps a step solvable at a pole, where one tangent vanishes. */
const GAUSS_NEWTON = { steps: 5, damping: 1e-3 };

/** Gauss–Newton steps towards the nearest point of a patch, from the same position on it. */
function distanceTo(along: SurfaceAlong, target: Vec3, x: number, y: number): number {
  let nearest = Infinity;
  for (let step = 0; step < GAUSS_NEWTON.steps; step++) {
    const { point, du, dv } = along(x, y);
    const away = subtract(target, point);
    nearest = Math.min(nearest, distance(target, point));
    const damping = GAUSS_NEWTON.damping * (dot(du, du) + dot(dv, dv)) + Number.MIN_VALUE;
    const uu = dot(du, du) + damping;
    const uv = dot(du, dv);
    const vv = dot(dv, dv) + damping;
    const determinant = uu * vv - uv * uv;
    if (!(determinant > 0)) break;
    const nextX = clamp(x + (vv * dot(away, du) - uv * dot(away, dv)) / determinant, 0, 1);
    const nextY = clamp(y + (dot(away, dv) - uv * (nextX - x)) / vv, 0, 1);
    x = clamp(x + (dot(away, du) - uv * (nextY - y)) / uu, 0, 1);
    y = nextY;
  }
  return nearest;
}
