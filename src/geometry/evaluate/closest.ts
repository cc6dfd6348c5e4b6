// Finds the nearest point of a curve or surface. The distance can have several local minima, so a surface is sampled
// on a grid, and damped Newton steps descend from the samples that are no further off than their neighbours.

import { checkObject } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { clamp, evenSteps } from "../../basis/numbers.ts";
import { acceptCurve, acceptSurface } from "../accept.ts";
import { checkPoint } from "../check.ts";
import { type Curve, degreeOf, DIRECTIONS, type Surface } from "../model.ts";
import { distance, dot, subtract, type Vec3 } from "../vector.ts";
import { curveAlong } from "./curve.ts";
import { curveProjector } from "./search.ts";
import type { SurfaceJet } from "./surface-jet.ts";
import { surfaceAlong, type SurfaceAlong } from "./surface.ts";

/** The nearest point of a curve, with its parameter. */
export interface ClosestOnCurve {
  readonly point: Vec3;
  readonly distance: number;
  readonly t: number;
}

/** The nearest point of a surface, with its parameters. */
export interface ClosestOnSurface {
  readonly point: Vec3;
  readonly distance: number;
  readonly u: number;
  readonly v: number;
}

/**
 * The point of a curve or surface that is nearest to `target`, ends and edges included. It is searched for from
 * samples on every bend, so only a spike that extreme weights make narrower than those can be missed.
 *
 * @example
 * const { point, distance, u, v } = closestPoint(surfaceOf(model), [0.2, 0.4, 3]);
 */
export function closestPoint(curve: Curve, target: Vec3): ClosestOnCurve;
export function closestPoint(surface: Surface, target: Vec3): ClosestOnSurface;
export function closestPoint(shape: Curve | Surface, target: Vec3): ClosestOnCurve | ClosestOnSurface {
  checkObject("the curve or surface", shape);
  checkPoint(target, "target");
  if ("basis" in shape) {
    acceptCurve(shape);
    const { at, gap } = curveProjector(shape)(target);
    return {
      point: curveAlong(shape)(at).point,
      distance: gap,
      t: kernelOf(shape.basis).parameterAt(shape.points.length - 1, at),
    };
  }
  acceptSurface(shape);
  const { x, y, gap } = surfaceProjector(shape)(target);
  return {
    point: surfaceAlong(shape)(x, y).point,
    distance: gap,
    u: kernelOf(shape.u).parameterAt(degreeOf(shape, "u"), x),
    v: kernelOf(shape.v).parameterAt(degreeOf(shape, "v"), y),
  };
}

/** Positions on a surface, and how far their point is from a target. */
export interface SurfaceFoot {
  readonly x: number;
  readonly y: number;
  readonly gap: number;
}

/** Two samples to each leg of a net of the highest degree. */
const MOST_STEPS = 64;

/** On a pole or round a sphere's centre all samples are equally near, and a few stand for the rest. */
const MOST_STARTS = 12;

/** Samples a surface once, and returns a function that finds the nearest place on it to any point. */
export function surfaceProjector(surface: Surface): (target: Vec3) => SurfaceFoot {
  const along = surfaceAlong(surface);
  const [xs, ys] = DIRECTIONS.map((direction) =>
    evenSteps(
      Math.min(6 + Math.ceil(kernelOf(surface[direction]).detail(degreeOf(surface, direction))), MOST_STEPS),
    ),
  );
  const samples = xs.map((x) => ys.map((y) => along(x, y).point));
  return (target) => {
    const gaps = samples.map((row) => row.map((point) => distance(point, target)));
    const isLocalMinimum = (gap: number, i: number, j: number): boolean =>
      ![gaps[i - 1]?.[j], gaps[i + 1]?.[j], gaps[i][j - 1], gaps[i][j + 1]].some((other) => other < gap);
    return gaps
      .flatMap((row, i) =>
        row.flatMap((gap, j) => (isLocalMinimum(gap, i, j) ? [{ x: xs[i], y: ys[j], gap }] : [])),
      )
      .sort((a, b) => a.gap - b.gap)
      .slice(0, MOST_STARTS)
      .map(({ x, y }) => descend(along, target, x, y))
      .reduce((best, foot) => (foot.gap < best.gap ? foot : best));
  };
}

/**
 * As in Levenberg–Marquardt, damping falls after a step that gains and rises after one that does not. `first` lifts it
 * from 0, and `least` keeps the system solvable at a pole, where one tangent vanishes.
 */
const DAMPING = { least: 1e-14, first: 0.05, rise: 8, fall: 4 };

/** A step in position shorter than this is not worth another evaluation. */
const SETTLED = 1e-12;

/** Near a minimum the distance changes with the square of the step, so rounding hides the gain of a shorter one. */
const STALLED = 1e-8;

/** The nearest point downhill from (x, y), by Newton's method, damped until each step gains. */
export function descend(
  along: SurfaceAlong,
  target: Vec3,
  x: number,
  y: number,
  rounds = 60,
): SurfaceFoot & { readonly jet: SurfaceJet } {
  let jet = along(x, y);
  let gap = distance(jet.point, target);
  for (let round = 0, damping = 0; round < rounds && gap > 0; round++) {
    const { point, du, dv, duu, duv, dvv } = jet;
    const away = subtract(target, point);
    const [pullX, pullY] = [dot(away, du), dot(away, dv)];
    const diagonalShift = (damping + DAMPING.least) * (dot(du, du) + dot(dv, dv)) + Number.MIN_VALUE;
    const xx = dot(du, du) - dot(away, duu) + diagonalShift;
    const yy = dot(dv, dv) - dot(away, dvv) + diagonalShift;
    // A position that is pressed against its edge stays there, and the other moves alone.
    const [freeX, freeY] = [clamp(x + Math.sign(pullX), 0, 1) !== x, clamp(y + Math.sign(pullY), 0, 1) !== y];
    const xy = freeX && freeY ? dot(du, dv) - dot(away, duv) : 0;
    const determinant = xx * yy - xy * xy;
    const nextX = freeX ? clamp(x + (yy * pullX - xy * pullY) / determinant, 0, 1) : x;
    const nextY = freeY ? clamp(y + (xx * pullY - xy * pullX) / determinant, 0, 1) : y;
    if (Math.abs(nextX - x) + Math.abs(nextY - y) < SETTLED) break;
    const next = Number.isNaN(nextX + nextY) ? jet : along(nextX, nextY);
    const nextGap = distance(next.point, target);
    if (nextGap < gap) {
      x = nextX;
      y = nextY;
      jet = next;
      gap = nextGap;
      damping /= DAMPING.fall;
    } else if (Math.abs(nextX - x) + Math.abs(nextY - y) < STALLED) break;
    else damping = DAMPING.rise * damping + DAMPING.first;
  }
  return { x, y, gap, jet };
}
