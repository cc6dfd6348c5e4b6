// The box round a shape itself. Each of its six sides is found by sampling the shape, and climbing from the samples
// that reach furthest that way.

import { checkObject } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { clamp, evenSteps } from "../../basis/numbers.ts";
import { acceptCurve, acceptModel, acceptSurface } from "../accept.ts";
import {
  type Curve,
  degreeOf,
  DIRECTIONS,
  type Model,
  modelOf,
  pointsOf,
  type Surface,
  surfaceAt,
} from "../model.ts";
import { inSpans } from "../spans.ts";
import { type Bounds, boundsOf, holds, type Vec3 } from "../vector.ts";
import { curveAlong } from "./curve.ts";
import { surfaceAlong } from "./surface.ts";

/** Climbing starts from so many of a patch's highest peaks. */
const STARTS = 4;

/**
 * The smallest box, parallel to the axes, that holds the surfaces and curves themselves and not just their control
 * points. Its sides are searched for from samples on every bend, so only a spike from extreme weights can escape it.
 *
 * @example
 * const { min, max } = tightBounds(model);
 */
export function tightBounds(shape: Model | Surface | Curve): Bounds {
  checkObject("the model, surface or curve", shape);
  const model = modelOfShape(shape);
  // A curve is searched as a surface that does not change with y.
  const parts = [
    ...model.patches.map((_, patch) => {
      const surface = surfaceAt(model, patch);
      const along = surfaceAlong(surface);
      return {
        net: pointsOf([surface]),
        bases: [surface.u, surface.v],
        degrees: DIRECTIONS.map((direction) => degreeOf(surface, direction)),
        at: (x: number, y: number) => along(x, y).point,
      };
    }),
    ...model.curves.map((curve) => {
      const along = curveAlong(curve);
      return {
        net: curve.points,
        bases: [curve.basis],
        degrees: [curve.points.length - 1],
        at: (x: number) => along(x).point,
      };
    }),
  ];
  if (parts.length === 0) throw new LupasError("the model is empty, so it has no bounds");
  let bounds = boundsOf(parts.flatMap(({ at }) => [at(0, 0), at(1, 1)]));
  for (const { net, bases, degrees, at } of parts) {
    // Such a part stays in the hull of its net, so it cannot widen a box that holds the net.
    if (bases.every((basis) => kernelOf(basis).nonNegative) && net.every((point) => holds(bounds, point)))
      continue;
    const [xs, ys = [0]] = bases.map((basis, k) =>
      evenSteps(Math.min(4 + Math.ceil(kernelOf(basis).detail(degrees[k])), 40 + 2 * degrees[k])),
    );
    const samples = xs.map((x) => ys.map((y) => at(x, y)));
    const extremes = [0, 1, 2].flatMap((axis) =>
      [-1, 1].flatMap((sign) =>
        peaksOf(samples.map((row) => row.map((point) => sign * point[axis]))).map(([i, j]) =>
          climb(at, (point) => sign * point[axis], xs[i], ys[j], [xs[1], ys[1] ?? 0]),
        ),
      ),
    );
    bounds = boundsOf([bounds.min, bounds.max, ...extremes]);
  }
  return bounds;
}

function modelOfShape(shape: Model | Surface | Curve): Model {
  if ("patches" in shape) return inSpans(acceptModel(shape));
  if ("basis" in shape) {
    acceptCurve(shape);
    return modelOf({ curves: [shape] });
  }
  acceptSurface(shape);
  return modelOf({ u: shape.u, v: shape.v, patches: [shape] });
}

/** The highest of the samples that no neighbour tops, each as [i, j, height]. */
function peaksOf(heights: readonly (readonly number[])[]): number[][] {
  return heights
    .flatMap((row, i) =>
      row.flatMap((height, j) =>
        [row[j - 1], row[j + 1], heights[i - 1]?.[j], heights[i + 1]?.[j]].some((other) => other > height)
          ? []
          : [[i, j, height]],
      ),
    )
    .sort((a, b) => b[2] - a[2])
    .slice(0, STARTS);
}

/** Steps uphill, and halves the step where nothing is higher. At a step of 1e-8, the height is right to the last digit. */
function climb(
  at: (x: number, y: number) => Vec3,
  heightOf: (point: Vec3) => number,
  x: number,
  y: number,
  [dx, dy]: readonly number[],
): Vec3 {
  let best = { x, y, point: at(x, y) };
  for (let step = 1, round = 0; step * dx > 1e-8 && round < 400; round++) {
    const start = best;
    for (const [i, j] of dy ? COMPASS : COMPASS.slice(0, 2)) {
      const [nextX, nextY] = [clamp(start.x + i * step * dx, 0, 1), clamp(start.y + j * step * dy, 0, 1)];
      const point = at(nextX, nextY);
      if (heightOf(point) > heightOf(best.point)) best = { x: nextX, y: nextY, point };
    }
    if (best === start) step /= 2;
  }
  return best.point;
}

// prettier-ignore
const COMPASS = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
