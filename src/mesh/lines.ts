// Polylines for drawing and export: the isoparametric lines of surfaces, and curves traced to a tolerance.

import { checkWhole, LIMITS } from "../basis/arguments.ts";
import { kernelOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import type { Kernel } from "../basis/kernel.ts";
import { evenSteps } from "../basis/numbers.ts";
import { formatCount } from "../basis/phrases.ts";
import { curveAlong } from "../geometry/evaluate/curve.ts";
import {
  type Curve,
  degreeOf,
  type Direction,
  DIRECTIONS,
  type Model,
  otherDirection,
} from "../geometry/model.ts";
import { inSpans } from "../geometry/spans.ts";
import { distance, type Vec3 } from "../geometry/vector.ts";
import { type Layout, segmentsFor } from "./layout.ts";
import { toSegment } from "./tolerance/cell.ts";
import { fillVertices } from "./vertices.ts";

/** How many lines of constant u and of constant v each patch gets, its edges included. */
export interface Isolines extends Readonly<Record<Direction, number>> {
  readonly spacing: "parameter" | "shape";
}

/** Line segments, as pairs of indices. */
export interface Lines {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

/** The most lines that a patch can have in one direction. */
export const MAX_ISOLINES = 200;

/** The positions of `count` lines: both edges and even steps between them, or the middle for a single line. */
export function isolinePositions(
  kernel: Kernel,
  degree: number,
  count: number,
  spacing: Isolines["spacing"],
): number[] {
  checkWhole("the number of isoparametric lines", count, 0, MAX_ISOLINES);
  const steps = count > 1 ? evenSteps(count - 1) : new Array<number>(count).fill(0.5);
  if (spacing === "shape") return steps;
  const [start, end] = [0, 1].map((x) => kernel.parameterAt(degree, x));
  return steps.map((step) => kernel.positionOf(degree, start * (1 - step) + end * step));
}

/**
 * The isoparametric lines, on the true surface and as finely divided as the layout. A spline's spans differ in their
 * parameters, so there the lines are always even along the shape.
 */
export function traceIsolines(given: Model, layout: Layout, isolines: Isolines, origin: Vec3): Lines {
  const model = inSpans(given);
  const sets = DIRECTIONS.map((fixed) => {
    const kernel = kernelOf(model[fixed]);
    const known: Float64Array[] = [];
    const even = Float64Array.from(isolinePositions(kernel, 1, isolines[fixed], "shape"));
    const grids = layout.grids.map((grid, patch) => {
      if (patch >= given.patches.length) return { u: grid.u, v: grid.v, [fixed]: even };
      const degree = degreeOf(model.patches[patch], fixed);
      known[degree] ??= Float64Array.from(
        isolinePositions(kernel, degree, isolines[fixed], isolines.spacing),
      );
      return { u: grid.u, v: grid.v, [fixed]: known[degree] };
    });
    const vertexCount = grids.reduce((sum, { u, v }) => sum + u.length * v.length, 0);
    return { fixed, grids, vertexCount };
  });
  const total = sets[0].vertexCount + sets[1].vertexCount;
  checkLineCount(total, "these isoparametric lines");
  const positions = new Float32Array(3 * total);
  const indices = new Uint32Array(2 * total);
  let first = 0;
  let count = 0;
  for (const { fixed, grids, vertexCount } of sets) {
    const out = { positions: positions.subarray(3 * first), normals: new Float32Array(3 * vertexCount) };
    fillVertices(model, { ...layout, grids }, { origin, unit: 1 }, out);
    for (const grid of grids) {
      const [across, along] = fixed === "u" ? [grid.v.length, 1] : [1, grid.v.length];
      for (let line = 0; line < grid[fixed].length; line++) {
        for (let k = 1; k < grid[otherDirection(fixed)].length; k++) {
          indices[count++] = first + line * across + (k - 1) * along;
          indices[count++] = first + line * across + k * along;
        }
      }
      first += grid.u.length * grid.v.length;
    }
  }
  return { positions, indices: indices.subarray(0, count) };
}

/** A point of a traced curve, with its position along the shape. */
export interface CurveSample {
  readonly at: number;
  readonly point: Vec3;
}

/** Checkpoints must be within this share of the tolerance, since the curve may stray further between them. */
const CHECKPOINT_MARGIN = 0.75;

/** A step between checkpoints that takes more than this share of their whole path may hide a bend. */
const LEAP_SHARE = 0.8;

/** Halving stops here, where positions near 1 are only a few bits apart. */
const SHORTEST_STRETCH = 1e-15;

/** Points of the curve such that it stays within `tolerance` of the polyline through them. */
export function traceCurve(curve: Curve, tolerance: number): CurveSample[] {
  const along = curveAlong(curve);
  const degree = curve.points.length - 1;
  const sample = (at: number): CurveSample => ({ at, point: along(at).point });
  const samples = [sample(0)];
  const extendTo = (end: CurveSample): void => {
    const start = samples[samples.length - 1];
    const inner = [0.25, 0.5, 0.75].map((share) => sample(start.at + share * (end.at - start.at)));
    const chain = [start, ...inner, end].map(({ point }) => point);
    const points = Float64Array.from(chain.flat());
    // These are offsets into `points`: the three checkpoints, against the chord from the first point to the last.
    const strays = [3, 6, 9].some((p) => toSegment(points, p, 0, 12) > (CHECKPOINT_MARGIN * tolerance) ** 2);
    // Heavy weights can pack a whole bend into one step between checkpoints.
    const steps = chain.slice(1).map((point, k) => distance(point, chain[k]));
    const leaps = Math.max(...steps) > tolerance + LEAP_SHARE * steps.reduce((sum, step) => sum + step);
    if ((strays || leaps) && end.at - start.at > SHORTEST_STRETCH) [inner[1], end].forEach(extendTo);
    else samples.push(end);
  };
  evenSteps(Math.ceil(kernelOf(curve.basis).detail(degree)))
    .slice(1)
    .map(sample)
    .forEach(extendTo);
  return samples;
}

/** Refuses more line segments than a mesh may have triangles. `cause` begins the message. */
export function checkLineCount(count: number, cause: string): void {
  if (count > LIMITS.triangles) {
    throw new LupasError(
      `${cause} would take ${formatCount(count)} segments, past the limit of ${formatCount(LIMITS.triangles)}`,
    );
  }
}

/** Packs polylines into one set of segments, measured from `origin`. */
export function joinPolylines(polylines: readonly (readonly Vec3[])[], origin: Vec3): Lines {
  const positions = Float32Array.from(
    polylines.flat().flatMap((point) => point.map((value, c) => value - origin[c])),
  );
  let first = 0;
  const indices = polylines.flatMap((line) => {
    const start = first;
    first += line.length;
    return line.slice(1).flatMap((_, k) => [start + k, start + k + 1]);
  });
  return { positions, indices: Uint32Array.from(indices) };
}

/** A plain count is of lines each way, evenly in the parameter. */
export const isolinesFrom = (given: number | Isolines): Isolines =>
  typeof given === "number" ? { u: given, v: given, spacing: "parameter" } : given;

/** As many lines as the model's patches have room for. */
export const usualIsolines = (model: Model): number => 1 + segmentsFor(model, 400, 12);
