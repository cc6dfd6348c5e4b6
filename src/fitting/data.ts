// The kinds of data that can be fitted.

import { checkList, LIMITS, isList } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import type { Interval } from "../basis/numbers.ts";
import { formatCount } from "../basis/phrases.ts";
import { checkPoint } from "../geometry/check.ts";
import type { Vec3 } from "../geometry/vector.ts";

/** Heights over a grid: `heights[j][i]` is at x[i], y[j]. Null or NaN means no data. */
export interface HeightGrid {
  readonly heights: readonly ArrayLike<number | null>[];
  /** Ascending or descending. The defaults are 0, 1, 2, … */
  readonly x?: ArrayLike<number>;
  readonly y?: ArrayLike<number>;
}

/** A formula for z, or for the whole point. */
export interface FormulaData {
  readonly f: (u: number, v: number) => number | Vec3;
  /** The default is the unit square. */
  readonly domain?: readonly [Interval, Interval];
}

/** Heights over a grid or at scattered points, rows of 3D points, a mesh that is a disc, or a formula. */
export type SurfaceData =
  | HeightGrid
  | { readonly points: readonly Vec3[] }
  | { readonly grid: readonly (readonly Vec3[])[] }
  | { readonly positions: ArrayLike<number>; readonly indices: ArrayLike<number> }
  | FormulaData;

/** Ordered points, in the plane or in space. */
export type CurveData = readonly (Vec3 | readonly [number, number])[];

/** Refuses more points than the limit. */
export function checkPointCount(count: number, limit: number): void {
  if (count > limit)
    throw new LupasError(
      `${formatCount(count)} points are past the limit of ${formatCount(limit)} for a fit`,
    );
}

/** Checks a curve's points, and gives those in the plane a z of 0. */
export function pointsIn(points: CurveData): Vec3[] {
  checkList("points", points);
  checkPointCount(points.length, LIMITS.scatteredPoints);
  return Array.from(points, (given, k) => {
    const point = (isList(given) && given.length === 2 ? [...given, 0] : given) as Vec3;
    checkPoint(point, "points", k);
    return point;
  });
}
