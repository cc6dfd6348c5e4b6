// The height of a model over a place: z over (x, y) for its patches, and y over x for its curves.
//
// That inverts the map from positions to coordinates. Each patch is sampled on a coarse grid, and Newton's method starts
// from every cell that could lie over the place. On a fit, x and y are linear in the positions, and one step is exact.

import { finiteNumber } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { clamp, evenSteps, extentOfValues } from "../../basis/numbers.ts";
import { acceptModel } from "../accept.ts";
import { hasNegativeBasis } from "../check.ts";
import { cached } from "../collections.ts";
import {
  type Curve,
  degreeOf,
  DIRECTIONS,
  type Model,
  netBounds,
  rememberedByShape,
  type Surface,
  surfaceAt,
} from "../model.ts";
import { inSpans } from "../spans.ts";
import { type Bounds, boundsOf, boundsOfRows, cross, type Vec3 } from "../vector.ts";
import { curveAlong } from "./curve.ts";
import { type SurfaceAlong, surfaceAlong } from "./surface.ts";

/** Where a surface lies over a place (x, y). */
export interface SurfaceHeight {
  /** The highest point of the surface over the place. */
  readonly point: Vec3;
  readonly patch: number;
  readonly u: number;
  readonly v: number;
  /** ∂z/∂x and ∂z/∂y; null where the surface is upright. */
  readonly slope: readonly [number, number] | null;
  /** The other heights at which the surface lies over the place, from the top down. A fit has none. */
  readonly below: readonly number[];
}

/** Where curves lie over an x. */
export interface CurveHeight {
  /** The highest point of the curves at that x. */
  readonly point: Vec3;
  readonly curve: number;
  readonly t: number;
  /** dy/dx; null where the curve is upright. */
  readonly slope: number | null;
  readonly below: readonly number[];
}

/**
 * The point of a model's surface that lies over (x, y), or with x alone the point of its curves at that x. Null where
 * there is none.
 *
 * @example
 * const z = heightAt(fitSurface(data).model, 120, 45)?.point[2];
 */
export function heightAt(model: Model, x: number, y: number): SurfaceHeight | null;
export function heightAt(model: Model, x: number): CurveHeight | null;
export function heightAt(given: Model, x: number, y?: number): SurfaceHeight | CurveHeight | null {
  const model = inSpans(acceptModel(given));
  if (y === undefined) {
    if (model.curves.length === 0)
      throw new LupasError("the model has no curve; for its surface, give y too");
    return curveHeight(model.curves, finiteNumber("x", x));
  }
  if (model.patches.length === 0)
    throw new LupasError("the model has no surface; for its curves, give x alone");
  return surfaceHeight(model, finiteNumber("x", x), finiteNumber("y", y));
}

/** A place counts as reached within this share of the shape's extent, so that rounding keeps no place on an edge outside. */
const REACH = 1e-11;

const reachOf = ({ min, max }: Bounds, c: number): number =>
  REACH * (max[c] - min[c]) + 4 * Number.EPSILON * Math.max(-min[c], max[c]);

/**
 * Hits closer in height than this are one, met from two sides of a seam. It is a share of the shape's extent, plus a
 * share of the height itself for the rounding far from the origin.
 */
const SAME_HEIGHT = { ofExtent: 1e-5, ofHeight: 1e-12 };

/** The highest hit along coordinate c, with the distinct heights below it. */
function highestOf<Hit extends { readonly point: Vec3 }>(
  hits: Hit[],
  c: number,
  extent: number,
): (Hit & { below: number[] }) | null {
  hits.sort((a, b) => b.point[c] - a.point[c]);
  const heights = hits.map(({ point }) => point[c]);
  const below = heights.filter(
    (height, k) =>
      k > 0 &&
      heights[k - 1] - height > SAME_HEIGHT.ofExtent * extent + SAME_HEIGHT.ofHeight * Math.abs(height),
  );
  return hits.length > 0 ? { ...hits[0], below } : null;
}

/** {@link heightAt} for curves that are already checked. Samples bracket each crossing, and bisection finds it. */
export function curveHeight(curves: readonly Curve[], x: number): CurveHeight | null {
  const bounds = boundsOf(curves.flatMap(({ points }) => points));
  const hits = curves.flatMap((curve, index) => {
    const along = curveAlong(curve);
    const degree = curve.points.length - 1;
    const miss = (position: number): number => along(position).point[0] - x;
    const steps = evenSteps(16 * degree);
    const misses = steps.map(miss);
    return steps.flatMap((position, k) => {
      const isHit = Math.abs(misses[k]) <= reachOf(bounds, 0);
      if (!isHit && !(misses[k] * misses[k + 1] < 0)) return [];
      const found = isHit ? position : rootBetween(miss, position, steps[k + 1]);
      const { point, derivative } = along(found);
      const slope = derivative[1] / derivative[0];
      const t = kernelOf(curve.basis).parameterAt(degree, found);
      return {
        point: [x, point[1], point[2]] as const,
        curve: index,
        t,
        slope: Number.isFinite(slope) ? slope : null,
      };
    });
  });
  return highestOf(hits, 1, bounds.max[1] - bounds.min[1]);
}

/** By bisection, to the last bit. */
function rootBetween(f: (x: number) => number, from: number, to: number): number {
  const sign = Math.sign(f(from));
  for (let round = 0; round < 52; round++) {
    const middle = (from + to) / 2;
    if (Math.sign(f(middle)) === sign) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

/** Each patch's coarse cells, with the box round each: widened by half, since a cell may bulge beyond its corners. */
const cellsOf = rememberedByShape((model: Model) =>
  cached((patch: number) => {
    const surface = surfaceAt(model, patch);
    const along = surfaceAlong(surface);
    const [xs, ys] = DIRECTIONS.map((direction) => evenSteps(4 + 2 * degreeOf(surface, direction)));
    const samples = xs.map((x) => ys.map((y) => along(x, y).point));
    return xs.slice(1).flatMap((x, i) =>
      ys.slice(1).map((y, j) => {
        const corners = [samples[i][j], samples[i + 1][j], samples[i][j + 1], samples[i + 1][j + 1]];
        const spans = [0, 1].map((c) => extentOfValues(corners.map((corner) => corner[c])));
        return { start: [(x + xs[i]) / 2, (y + ys[j]) / 2], spans };
      }),
    );
  }),
);

/** {@link heightAt} for a model that is already checked, and has its splines cut into spans. */
export function surfaceHeight(model: Model, x: number, y: number): SurfaceHeight | null {
  const target = [x, y];
  const bounds = netBounds(model.patches);
  const reaches = [0, 1].map((c) => reachOf(bounds, c));
  // A basis that goes negative may leave the box of its net.
  const staysInHull = !hasNegativeBasis(model);
  const hits = model.patches.flatMap((net, patch) => {
    const { min, max } = boundsOfRows(net.points);
    if (staysInHull && target.some((at, c) => at < min[c] - reaches[c] || at > max[c] + reaches[c]))
      return [];
    const surface = surfaceAt(model, patch);
    const along = surfaceAlong(surface);
    return cellsOf(model)(patch)
      .filter(({ spans }) =>
        spans.every(([low, high], c) => Math.abs(target[c] - (low + high) / 2) <= high - low + reaches[c]),
      )
      .flatMap(({ start }) => {
        const positions = positionsOver(along, target, reaches, start);
        return positions ? { patch, ...hitAt(surface, along, positions, target) } : [];
      });
  });
  return highestOf(hits, 2, bounds.max[2] - bounds.min[2]);
}

/** Newton's method for the positions whose point lies over the target. Undefined if it finds none from this start. */
function positionsOver(
  along: SurfaceAlong,
  target: readonly number[],
  reaches: readonly number[],
  [x, y]: readonly number[],
): number[] | undefined {
  // At a pole Newton's method only halves the distance in each round.
  for (let round = 0; round < 60; round++) {
    const { point, du, dv } = along(x, y);
    const [dx, dy] = [target[0] - point[0], target[1] - point[1]];
    if (Math.abs(dx) <= reaches[0] && Math.abs(dy) <= reaches[1]) return [x, y];
    const determinant = du[0] * dv[1] - du[1] * dv[0];
    const next = [
      x + (dx * dv[1] - dy * dv[0]) / determinant,
      y + (dy * du[0] - dx * du[1]) / determinant,
    ].map((position) => clamp(position, 0, 1));
    if (next.some(Number.isNaN) || (next[0] === x && next[1] === y)) return undefined;
    [x, y] = next;
  }
  return undefined;
}

function hitAt(
  surface: Surface,
  along: SurfaceAlong,
  [x, y]: readonly number[],
  target: readonly number[],
): Omit<SurfaceHeight, "patch" | "below"> {
  const { point, du, dv } = along(x, y);
  const normal = cross(du, dv);
  const slope = [0 - normal[0] / normal[2], 0 - normal[1] / normal[2]] as const;
  return {
    point: [target[0], target[1], point[2]],
    u: kernelOf(surface.u).parameterAt(degreeOf(surface, "u"), x),
    v: kernelOf(surface.v).parameterAt(degreeOf(surface, "v"), y),
    slope: slope.every(Number.isFinite) ? slope : null,
  };
}
