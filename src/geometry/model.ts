// The model: control nets, and the bases that shape them, as plain data that is never changed in place.
//
// A model holds patches, which share its bases u and v, and curves, which each have their own. Version 2 adds splines
// and caps. A "net" is the grid of control points of a patch or of a spline surface, and a "polygon" is the list of
// those of a curve or of one line of a net.
//
//   accept.ts, check.ts   copy and check what callers pass in
//   polygon.ts            applies matrices to control points, on which most operations rest
//   spans.ts              cuts splines into patches and curves
//   evaluate/             points, derivatives and lengths
//   seams/                how the patches meet
//   operations/           make new shapes, and edit existing ones

import { describeValue } from "../basis/arguments.ts";
import { type Basis, BEZIER, kernelOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { CLASSICAL_SHAPE } from "../basis/kernel.ts";
import { counted } from "../basis/phrases.ts";
import type { SplineDirection } from "../basis/spline.ts";
import { remembered } from "./collections.ts";
import { type Bounds, boundsOf, boundsOfRows, diagonalOf, type Vec3 } from "./vector.ts";

export type Direction = "u" | "v";
export const DIRECTIONS: readonly Direction[] = ["u", "v"];
export const otherDirection = (direction: Direction): Direction => (direction === "u" ? "v" : "u");

/** A control net. `points[i][j]` is P_ij, with i along u; points are never premultiplied by weights. */
export interface Patch {
  readonly points: readonly (readonly Vec3[])[];
  readonly weights?: readonly (readonly number[])[];
}

/** A patch together with the two bases that shape it. */
export interface Surface extends Patch {
  readonly u: Basis;
  readonly v: Basis;
}

/** One curve in its own basis. Its degree is one less than the number of its points. */
export interface Curve {
  readonly basis: Basis;
  readonly points: readonly Vec3[];
  readonly weights?: readonly number[];
}

/** A Lupaş spline surface: one net of any size, whose spans are Lupaş patches that join smoothly. */
export interface SplineSurface extends Patch {
  readonly u: SplineDirection;
  readonly v: SplineDirection;
}

/** A Lupaş spline curve: one polygon of any length, whose spans are Lupaş curves. */
export interface SplineCurve {
  readonly points: readonly Vec3[];
  readonly weights?: readonly number[];
  readonly u: SplineDirection;
  /** A Lupaş basis, whose ratio tensions it. Without one, it follows the model's `u`. */
  readonly basis?: Basis;
}

/** A surface has a `v`, and a curve has none. */
export type Spline = SplineSurface | SplineCurve;

/** One of the four sides of a patch, or of a spline surface, by its place in the model's list of those. */
export type CapEdge = ({ readonly patch: number } | { readonly spline: number }) & {
  readonly along: Direction;
  readonly end: 0 | 1;
};

/** A flat face. It fills a loop of free edges, and holds no points of its own, so it follows them. */
export interface Cap {
  /** One edge of the outer loop, and then one of each hole. */
  readonly loops: readonly CapEdge[];
}

export interface SplineOption {
  /** Gives Lupaş splines in place of patches and curves. */
  readonly splines?: boolean;
}

/** Plain immutable data: the model file with its defaults filled in. */
export interface Model {
  readonly format: "lupas";
  /** 2 if it has splines or caps. In version 1, fields of those names are the user's own. */
  readonly version: 1 | 2;
  readonly name?: string;
  readonly up: "y" | "z";
  readonly u: Basis;
  readonly v: Basis;
  readonly patches: readonly Patch[];
  readonly curves: readonly Curve[];
  readonly splines?: readonly Spline[];
  readonly caps?: readonly Cap[];
  /** The length of one model unit, such as "mm" or "ft", where a CAD file gave it. */
  readonly unit?: string;
  /** What the viewer's Curves, Basis and Approximation tabs show. The library only keeps it. */
  readonly figures?: unknown;
}

/** Fills in the defaults. It checks nothing: `checkModel` does. */
export function modelOf(fields: Partial<Model>): Model {
  return {
    format: "lupas",
    version: 1,
    up: "z",
    u: { ...BEZIER },
    v: { ...BEZIER },
    patches: [],
    curves: [],
    ...fields,
  };
}

export type Bases = Pick<Model, "u" | "v">;

/** The key of the bases on a patch that is a span with a ratio of its own. No file or caller can make it. */
export const OWN_BASES = Symbol("own bases");

/** The bases that shape a patch. They are the model's, except on a tensioned span of a spline. */
export const basesOf = (model: Bases, patch: Patch & { readonly [OWN_BASES]?: Bases }): Bases =>
  patch[OWN_BASES] ?? model;

/** One patch of a model, with its bases. */
export function surfaceAt(model: Model, patch = 0): Surface {
  const net = itemAt("patch", model.patches, patch);
  const { u, v } = basesOf(model, net);
  const { points, weights } = net;
  return { u, v, points, ...(weights && { weights }) };
}

const NO_SPLINES: readonly Spline[] = [];

/** The model's splines. In version 1 a field of that name is the user's own, so read it only through this. */
export const splinesOf = ({ version, splines }: Partial<Model>): readonly Spline[] =>
  (version === 2 && splines) || NO_SPLINES;

export const isSplineSurface = (spline: Spline): spline is SplineSurface =>
  "v" in spline && spline.v !== undefined;

export function mapSplinePoints(spline: Spline, move: (point: Vec3) => Vec3): Spline {
  return isSplineSurface(spline)
    ? { ...spline, points: spline.points.map((row) => row.map((point) => move(point))) }
    : { ...spline, points: spline.points.map((point) => move(point)) };
}

const splinesByKind = remembered((splines: readonly Spline[]) => {
  const surfaces = splines.filter(isSplineSurface);
  return {
    surfaces,
    curves: splines.filter((spline): spline is SplineCurve => !isSplineSurface(spline)),
    // The same list is returned each time, since other results are remembered by it.
    netsAfter: remembered((patches: readonly Patch[]) =>
      surfaces.length > 0 ? [...patches, ...surfaces] : patches,
    ),
  };
});

export const splineSurfacesOf = (model: Model): readonly SplineSurface[] =>
  splinesByKind(splinesOf(model)).surfaces;
export const splineCurvesOf = (model: Model): readonly SplineCurve[] =>
  splinesByKind(splinesOf(model)).curves;

/** The control nets that a user sees and edits: those of the patches, and then those of the spline surfaces. */
export const netsOf = (model: Model): readonly Patch[] =>
  splinesByKind(splinesOf(model)).netsAfter(model.patches);

/** The spline that a net belongs to, if it is no patch. */
export const splineAt = (model: Model, net: number): SplineSurface | undefined =>
  splineSurfacesOf(model)[net - model.patches.length];

/** The model with changed {@link netsOf}, as many as before. Lists in which nothing has changed are kept. */
export function withNets(model: Model, nets: readonly Patch[]): Model {
  const changed = <Item>(before: readonly Item[], after: readonly Item[]): readonly Item[] =>
    after.every((item, k) => item === before[k]) ? before : after;
  const splines = splinesOf(model);
  if (splines.length === 0) return { ...model, patches: nets };
  let next = model.patches.length;
  return {
    ...model,
    patches: changed(model.patches, nets.slice(0, next)),
    splines: changed(
      splines,
      splines.map((spline) => (isSplineSurface(spline) ? (nets[next++] as SplineSurface) : spline)),
    ),
  };
}

/** The fields that version 2 gives a meaning. Each is a list. */
export const VERSION_2_FIELDS = ["splines", "caps"] as const;
type Version2Fields = Pick<Model, (typeof VERSION_2_FIELDS)[number]>;

/** Whether any of the model's bases is a formula that the user typed. */
export const hasTypedBasis = ({ u, v, curves }: Model): boolean =>
  [u, v].some(({ family }) => family === "formula") || curves.some(({ basis }) => basis.family === "formula");

/** Sets fields of version 2. The result has the lowest version that holds it, so that older releases open what they can. */
export function withVersion2(model: Model, fields: Version2Fields): Model {
  const isTyped = hasTypedBasis(model);
  if (model.version === 1 && !isTyped && Object.values(fields).every((list) => !list?.length)) return model;
  const entries = Object.entries(model).map(([key, value]: [string, unknown]) =>
    // The user's own field of that name makes way.
    model.version === 1 && VERSION_2_FIELDS.some((name) => name === key)
      ? [`${key} (own)`, value]
      : [key, value],
  );
  const next = { ...(Object.fromEntries(entries) as Model), ...fields };
  const unused: readonly string[] = VERSION_2_FIELDS.filter((key) => !next[key]?.length);
  const used = Object.fromEntries(
    Object.entries(next).filter(([key]) => !unused.includes(key)),
  ) as unknown as Model;
  return { ...used, version: isTyped || unused.length < VERSION_2_FIELDS.length ? 2 : 1 };
}

const NO_CAPS: readonly Cap[] = [];

/** The model's caps. In version 1 a field of that name is the user's own, so read it only through this. */
export const capsOf = ({ version, caps }: Partial<Model>): readonly Cap[] =>
  (version === 2 && caps) || NO_CAPS;

export const withCaps = (model: Model, caps: readonly Cap[]): Model => withVersion2(model, { caps });

export const withSplines = (model: Model, splines: readonly Spline[]): Model =>
  withVersion2(model, { splines });

/** What the model holds, such as "2 patches" and "1 spline". */
export function contentsOf(model: Model): string[] {
  const counts = {
    patch: model.patches.length,
    spline: splineSurfacesOf(model).length,
    cap: capsOf(model).length,
    curve: model.curves.length + splineCurvesOf(model).length,
  };
  return Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []));
}

export const hasSurface = (model: Model): boolean => netsOf(model).length > 0;
export const isEmpty = (model: Model): boolean =>
  model.patches.length + model.curves.length + splinesOf(model).length === 0;

/** The item at an index. A missing one is refused, and called by `noun`. */
export function itemAt<T>(noun: string, items: readonly T[], index: number): T {
  if (items[index] !== undefined) return items[index];
  const range = items.length === 0 ? "the model has none" : `the indices run from 0 to ${items.length - 1}`;
  throw new LupasError(`there is no ${noun} ${index}: ${range}`);
}

export function degreeOf({ points }: Patch, direction: Direction): number {
  if (direction === "u") return points.length - 1;
  if (direction === "v") return points[0].length - 1;
  throw new LupasError(`the direction is "u" or "v", not ${describeValue(direction)}`);
}

type Grid<T> = readonly (readonly T[])[];

/** Rearranges a patch's points and weights alike, keeping its other fields. */
export function rearrange<P extends Patch>(patch: P, order: <T>(grid: Grid<T>) => Grid<T>): P {
  return { ...patch, points: order(patch.points), ...(patch.weights && { weights: order(patch.weights) }) };
}

/** The patch with its points in the opposite order along one direction. */
export function reverseNet<P extends Patch>(patch: P, direction: Direction): P {
  return rearrange(patch, (grid) =>
    direction === "u" ? grid.toReversed() : grid.map((row) => row.toReversed()),
  );
}

/** The box around the patches' control points. */
export const netBounds = remembered((patches: readonly Patch[]): Bounds =>
  boundsOfRows(patches.flatMap(({ points }) => points)),
);

/**
 * All the control points in one list. It is several times quicker than `flat`, which shows at thousands of patches.
 */
export function pointsOf(patches: readonly Patch[]): Vec3[] {
  const points: Vec3[] = [];
  for (const patch of patches) for (const row of patch.points) for (const point of row) points.push(point);
  return points;
}

/** The distinct degrees in each direction, ascending. */
export const netDegrees = remembered((patches: readonly Patch[]): Record<Direction, number[]> => {
  const distinct = (direction: Direction): number[] =>
    [...new Set(patches.map((patch) => degreeOf(patch, direction)))].sort((a, b) => a - b);
  return { u: distinct("u"), v: distinct("v") };
});

/** The box around all control points, of surfaces and curves. */
export function modelBounds(model: Model): Bounds {
  const { min, max } = netBounds(netsOf(model));
  const curves = [...model.curves, ...splineCurvesOf(model)];
  return boundsOf([...(hasSurface(model) ? [min, max] : []), ...curves.flatMap((curve) => curve.points)]);
}

/** The diagonal of {@link modelBounds}, which relative tolerances refer to; 1 for a model of no extent. */
export function modelSize(model: Model): number {
  return diagonalOf(modelBounds(model)) || 1;
}

/** Whether two equally long lists of patches have the same degrees, patch by patch. */
export function haveSameDegrees(a: readonly Patch[], b: readonly Patch[]): boolean {
  return (
    a === b ||
    a.every((patch, index) =>
      DIRECTIONS.every((direction) => degreeOf(patch, direction) === degreeOf(b[index], direction)),
    )
  );
}

/** A text that is the same for caps on the same edges. */
export const capsKeyOf = remembered((caps: readonly Cap[]): string =>
  JSON.stringify(caps.map(({ loops }) => loops)),
);

const shapeKeyOf = ({ u, v }: Model): string => `${kernelOf(u).shapeKey}; ${kernelOf(v).shapeKey}`;

/** Whether both bases give the shape of ordinary Bézier patches, as a Lupaş basis does at p = q. */
export const isClassical = ({ u, v }: Model): boolean =>
  [u, v].every((basis) => kernelOf(basis).shapeKey === CLASSICAL_SHAPE);

/** Remembers a result that depends only on the shape of the patches, for the last bases and caps that each list of them had. */
export function rememberedByShape<Value>(compute: (model: Model) => Value): (model: Model) => Value {
  const known = new WeakMap<readonly Patch[], { key: string; value: Value }>();
  return (model) => {
    const key = shapeKeyOf(model) + capsKeyOf(capsOf(model));
    let entry = known.get(model.patches);
    if (entry?.key !== key) {
      entry = { key, value: compute(model) };
      known.set(model.patches, entry);
    }
    return entry.value;
  };
}
