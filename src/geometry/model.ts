import { describeValue } from "../basis/arguments.ts";
import { type Basis, BEZIER, kernelOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { CLASSICAL_SHAPE } from "../basis/kernel.ts";
import { remembered } from "./collections.ts";
import { type Bounds, boundsOf, diagonalOf, type Vec3 } from "./vector.ts";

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

export interface Curve {
  readonly basis: Basis;
  readonly points: readonly Vec3[];
  readonly weights?: readonly number[];
}

/** Plain immutable data: the model file with its defaults filled in. */
export interface Model {
  readonly format: "lupas";
  readonly version: 1;
  readonly name?: string;
  readonly up: "y" | "z";
  readonly u: Basis;
  readonly v: Basis;
  readonly patches: readonly Patch[];
  readonly curves: readonly Curve[];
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

/** One patch of a model, with the model's bases. */
export function surfaceAt(model: Model, patch = 0): Surface {
  const { points, weights } = itemAt("patch", model.patches, patch);
  return { u: model.u, v: model.v, points, ...(weights && { weights }) };
}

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

export function reverseNet<P extends Patch>(patch: P, direction: Direction): P {
  return rearrange(patch, (grid) =>
    direction === "u" ? grid.toReversed() : grid.map((row) => row.toReversed()),
  );
}

/** The box around the patches' control points. */
export const netBounds = remembered((patches: readonly Patch[]): Bounds => boundsOf(pointsOf(patches)));

/** Several times quicker than `flat`, which shows at thousands of patches. */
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

/** The box around all control points, of patches and curves. */
export function modelBounds({ patches, curves }: Model): Bounds {
  const { min, max } = netBounds(patches);
  return boundsOf([...(patches.length > 0 ? [min, max] : []), ...curves.flatMap((curve) => curve.points)]);
}

/** The diagonal of {@link modelBounds}, which relative tolerances refer to; 1 for a model of no extent. */
export function modelSize(model: Model): number {
  return diagonalOf(modelBounds(model)) || 1;
}

export function haveSameDegrees(a: readonly Patch[], b: readonly Patch[]): boolean {
  return (
    a === b ||
    a.every((patch, index) =>
      DIRECTIONS.every((direction) => degreeOf(patch, direction) === degreeOf(b[index], direction)),
    )
  );
}

const shapeKeyOf = ({ u, v }: Model): string => `${kernelOf(u).shapeKey}; ${kernelOf(v).shapeKey}`;

export const isClassical = ({ u, v }: Model): boolean =>
  [u, v].every((basis) => kernelOf(basis).shapeKey === CLASSICAL_SHAPE);

/** Remembers a result that depends only on the shape of the patches, for the last bases that each list of them had. */
export function rememberedByShape<Value>(compute: (model: Model) => Value): (model: Model) => Value {
  const known = new WeakMap<readonly Patch[], { key: string; value: Value }>();
  return (model) => {
    const key = shapeKeyOf(model);
    let entry = known.get(model.patches);
    if (entry?.key !== key) known.set(model.patches, (entry = { key, value: compute(model) }));
    return entry.value;
  };
}
