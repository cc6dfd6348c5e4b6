// A spline is drawn, measured and exported as its spans, which are ordinary patches and curves. This file makes them.
//
// Their control points depend on the ratios, so they are made anew for each setting of the sliders. Whatever counts or
// names "the patches" of a model with splines means those of {@link inSpans}: the model's own patches, and then each
// spline's spans, with v fastest.

import { type Basis, BEZIER, presets, ratioOf } from "../basis/basis.ts";
import { transpose } from "../basis/matrix.ts";
import {
  type Span,
  spanMatrices,
  splineSpans,
  type SplineDirection,
  withBreaks,
  breaksOf,
} from "../basis/spline.ts";
import { remembered } from "./collections.ts";
import {
  type Bases,
  type Curve,
  type Direction,
  DIRECTIONS,
  haveSameDegrees,
  isSplineSurface,
  type Model,
  netDegrees,
  netsOf,
  OWN_BASES,
  type Patch,
  type Spline,
  splineAt,
  type SplineCurve,
  splineCurvesOf,
  splinesOf,
  type SplineSurface,
  splineSurfacesOf,
  withSplines,
} from "./model.ts";
import { linesOf, netOfLines, type Polygon } from "./polygon.ts";
import type { Vec3 } from "./vector.ts";

export const pointCountOf = ({ points }: Patch, direction: Direction): number =>
  direction === "u" ? points.length : points[0].length;

export const spansOfSurface = remembered((spline: SplineSurface): Record<Direction, Span[]> => ({
  u: splineSpans(spline.u, pointCountOf(spline, "u")),
  v: splineSpans(spline.v, pointCountOf(spline, "v")),
}));

export const spanCountOf = (spline: SplineSurface): number =>
  spansOfSurface(spline).u.length * spansOfSurface(spline).v.length;

/** How many patches {@link inSpans} would give. */
export const patchCountOf = (model: Model): number =>
  splineSurfacesOf(model).reduce((sum, spline) => sum + spanCountOf(spline), model.patches.length);

/** The distinct degrees of those patches in each direction. */
export function patchDegreesOf(model: Model): Record<Direction, number[]> {
  const [u, v] = DIRECTIONS.map((direction) => [
    ...new Set([
      ...netDegrees(model.patches)[direction],
      ...splineSurfacesOf(model).map((spline) => spline[direction].degree),
    ]),
  ]);
  return { u, v };
}

/** The first of those patches that each net gives, and then their number. */
export function firstPatches(model: Model): number[] {
  const firsts = Array.from({ length: model.patches.length + 1 }, (_, patch) => patch);
  for (const spline of splineSurfacesOf(model)) firsts.push(firsts[firsts.length - 1] + spanCountOf(spline));
  return firsts;
}

/** The net that one of those patches comes from. */
export const netOfPatch = (model: Model, patch: number): number =>
  patch < model.patches.length ? patch : firstPatches(model).findLastIndex((first) => first <= patch);

/** Whether two models give as many patches, of the same degrees and from the same points of their nets. */
export function haveSameSpans(a: Model, b: Model): boolean {
  if (a.patches.length !== b.patches.length || !haveSameDegrees(a.patches, b.patches)) return false;
  const [first, second] = [a, b].map(splineSurfacesOf);
  return first === second || String(first.map(structureOf)) === String(second.map(structureOf));
}

/** A text that is the same for splines whose spans use the same points, whatever those points and the ratios are. */
const structureOf = remembered((spline: SplineSurface): string =>
  DIRECTIONS.map((direction) => {
    const { degree, closed } = spline[direction];
    const firsts = spansOfSurface(spline)[direction].map(({ first }) => first);
    return `${degree} ${closed ? "closed" : "open"} ${pointCountOf(spline, direction)}: ${firsts.join(" ")};`;
  }).join(""),
);

/** The basis of a span: that of its own ratio, or else the `usual` one of its spline. */
export const basisOfSpan = ({ ownRatio }: Span, usual: Basis): Basis =>
  ownRatio === null ? usual : presets.lupasQ(ownRatio);

/** Returns a function that gives the control points of all the spans of a line in a row, with each joint once. */
function lineRefiner(direction: SplineDirection, count: number, ratio: number): (line: Polygon) => Polygon {
  const spans = splineSpans(direction, count);
  const rows = spanMatrices(direction, count, ratio).flatMap((matrix, k) =>
    matrix.slice(k === 0 ? 0 : 1).map((shares) => ({
      shares,
      places: shares.map((_, j) => (spans[k].first + j) % count),
      main: shares.indexOf(Math.max(...shares)),
    })),
  );
  // A closed spline must end on the very point that it starts from.
  if (direction.closed) rows[rows.length - 1] = rows[0];
  return ({ points, weights }) => {
    const totals = rows.map(({ shares, places }) =>
      weights ? shares.reduce((sum, share, j) => sum + share * weights[places[j]], 0) : 1,
    );
    const blended = rows.map(({ shares, places, main }, k): Vec3 => {
      // Measured from the main point, so that points in one place or one plane stay there exactly.
      const anchor = points[places[main]];
      let [x, y, z] = [0, 0, 0];
      for (let j = 0; j < shares.length; j++) {
        const point = points[places[j]];
        const share = weights && totals[k] > 0 ? (shares[j] * weights[places[j]]) / totals[k] : shares[j];
        x += share * (point[0] - anchor[0]);
        y += share * (point[1] - anchor[1]);
        z += share * (point[2] - anchor[2]);
      }
      return [anchor[0] + x, anchor[1] + y, anchor[2] + z];
    });
    return weights ? { points: blended, weights: totals } : { points: blended };
  };
}

const partOf = <T>(items: readonly T[], span: number, degree: number): T[] =>
  items.slice(degree * span, degree * (span + 1) + 1);

/** The spans of a spline surface as patches, with v fastest. */
export function patchesOfSpline(spline: SplineSurface, bases: Bases): Patch[] {
  const [refineU, refineV] = DIRECTIONS.map((direction) =>
    lineRefiner(spline[direction], pointCountOf(spline, direction), ratioOf(bases[direction])),
  );
  const columns = netOfLines(linesOf(spline, "u").map(refineU));
  // `columns` is transposed, so its lines in u are those of the spline in v, and the result is the right way round
  // again.
  const { points, weights } = netOfLines(linesOf(columns, "u").map(refineV));
  const [spans, m, n] = [spansOfSurface(spline), spline.u.degree, spline.v.degree];
  const [uBases, vBases] = DIRECTIONS.map((direction) =>
    spans[direction].map((span) => basisOfSpan(span, bases[direction])),
  );
  return uBases.flatMap((u, i) => {
    const [rows, weightRows] = [partOf(points, i, m), weights && partOf(weights, i, m)];
    return vBases.map((v, j) => ({
      points: rows.map((row) => partOf(row, j, n)),
      ...(weightRows && { weights: weightRows.map((row) => partOf(row, j, n)) }),
      ...((u !== bases.u || v !== bases.v) && { [OWN_BASES]: { u, v } }),
    }));
  });
}

/** The spans of a spline curve as curves. `usual` is the model's basis in u. */
export function curvesOfSpline(spline: SplineCurve, usual: Basis): Curve[] {
  const { u, basis = usual } = spline;
  const { points, weights } = lineRefiner(u, spline.points.length, ratioOf(basis))(spline);
  return splineSpans(u, spline.points.length).map((span, k) => ({
    basis: basisOfSpan(span, basis),
    points: partOf(points, k, u.degree),
    ...(weights && { weights: partOf(weights, k, u.degree) }),
  }));
}

interface CachedSpans {
  readonly source: Model;
  readonly ratios: string;
  readonly patches: readonly Patch[];
}

/** The latest first. What is known of a list of patches, such as its seams, lasts as long as it is found here. */
const recentSpans: CachedSpans[] = [];
/** Enough for every panel of a comparison, and about 60 MB. */
const MOST_KEPT = { settings: 20, patches: 40_000 };
const sources = new WeakMap<readonly Patch[], Model>();

function patchesWithSpans(model: Model): readonly Patch[] {
  const surfaces = splineSurfacesOf(model);
  if (surfaces.length === 0) return model.patches;
  const ratios = `${ratioOf(model.u)} ${ratioOf(model.v)}`;
  const found = recentSpans.findIndex(
    (made) =>
      made.ratios === ratios &&
      made.source.splines === model.splines &&
      made.source.patches === model.patches,
  );
  const patches =
    found >= 0
      ? recentSpans.splice(found, 1)[0].patches
      : [...model.patches, ...surfaces.flatMap((spline) => patchesOfSpline(spline, model))];
  sources.set(patches, model);
  recentSpans.unshift({ source: model, ratios, patches });
  forgetOldSpans();
  return patches;
}

/** Trims the cache to its limits. The latest two entries stay, however large they are. */
function forgetOldSpans(): void {
  let total = 0;
  const kept = recentSpans.filter(({ patches }, k) => {
    total += patches.length;
    return total <= MOST_KEPT.patches || k < 2;
  });
  recentSpans.length = Math.min(kept.length, MOST_KEPT.settings);
}

/** The model's curves, and then the spans of its spline curves. */
export function curvesWithSpans(model: Model): readonly Curve[] {
  const splines = splineCurvesOf(model);
  return splines.length === 0
    ? model.curves
    : [...model.curves, ...splines.flatMap((spline) => curvesOfSpline(spline, model.u))];
}

/** The same shape with no spline. It holds for the present bases only, so change those first. */
export function inSpans(model: Model): Model {
  if (splinesOf(model).length === 0) return model;
  return { ...model, patches: patchesWithSpans(model), curves: curvesWithSpans(model), splines: undefined };
}

/** The model with spline surfaces that {@link inSpans} made this one from, if it did. */
export const sourceOf = ({ patches }: Model): Model | undefined => sources.get(patches);

const hasOwnRatio = ({ ratios }: SplineDirection): boolean =>
  ratios?.some((ratio) => ratio !== null) ?? false;

/** Whether any span of a spline has a ratio of its own. */
export const hasLocalTension = (model: Model): boolean =>
  splinesOf(model).some(
    (spline) => hasOwnRatio(spline.u) || (isSplineSurface(spline) && hasOwnRatio(spline.v)),
  );

const withoutOwnRatios = remembered((splines: readonly Spline[]): readonly Spline[] => {
  const plain = (direction: SplineDirection, count: number): SplineDirection =>
    withBreaks(direction, breaksOf(direction, count), undefined);
  return splines.map((spline) => ({
    ...spline,
    u: plain(spline.u, spline.points.length),
    ...(isSplineSurface(spline) && { v: plain(spline.v, pointCountOf(spline, "v")) }),
  }));
});

/** The model with every span at the ratio of its spline's basis. */
export const withoutLocalTension = (model: Model): Model =>
  hasLocalTension(model) ? withSplines(model, withoutOwnRatios(splinesOf(model))) : model;

/** The same nets as classical Bézier patches and B-splines. */
export const classicalOf = (model: Model): Model => ({ ...withoutLocalTension(model), u: BEZIER, v: BEZIER });

/** The lines of a net, to draw. Those of a closed direction return to their start. */
export function linesOfNet(net: Patch, spline?: SplineSurface): Record<Direction, (readonly Vec3[])[]> {
  const closing = (direction: Direction) => (line: readonly Vec3[]) =>
    spline?.[direction].closed ? [...line, line[0]] : line;
  return { u: transpose(net.points).map(closing("u")), v: net.points.map(closing("v")) };
}

/** The lines of all the model's nets, to draw. */
export const netLinesOf = (model: Model): (readonly Vec3[])[] =>
  netsOf(model).flatMap((net, index) => {
    const { u, v } = linesOfNet(net, splineAt(model, index));
    return [...v, ...u];
  });
