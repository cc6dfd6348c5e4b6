// Fits y as a function of x. This file chooses the degree, search.ts chooses the ratio and the smoothing, and function-
// solver.ts does the least squares.

import { acceptOptions, LIMITS } from "../basis/arguments.ts";
import { presets } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { between, clamp, extentOfValues, type Interval } from "../basis/numbers.ts";
import { counted, formatNumber } from "../basis/phrases.ts";
import { copyCurve } from "../geometry/accept.ts";
import { checkModel } from "../geometry/check.ts";
import { modelOf } from "../geometry/model.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { withReadableAxes } from "./axes.ts";
import { type CurveData, pointsIn } from "./data.ts";
import { checkCurveOptions, type CurveFit, MOST_CURVE_DEGREE } from "./fit-curve.ts";
import { functionSolver, type FunctionTrial, type Graph } from "./function-solver.ts";
import { picked, someOf } from "./lattice.ts";
import {
  checkDegrees,
  errorsOf,
  type FitErrors,
  type FitOptions,
  INTERPOLATION_TOLERANCE,
  leaveOneOutError,
  lowestDegree,
  type Residual,
} from "./options.ts";
import { MOST_NET_RANGE, rangeGauge, search, type SearchRequest, USUAL_Q } from "./search.ts";
import { segmentsOf, type Space, spaceOf, withJoints } from "./space.ts";

/** A graph with the way back to the points that it was made of. */
export interface PlacedGraph extends Graph {
  readonly extent: Interval;
  /** The heights are measured from here. */
  readonly centre: number;
  /** For each entry, which of the given points it is. */
  readonly order: Uint32Array;
}

/** The search sees at most this many points. */
const SEARCHED_POINTS = 3000;

/**
 * Fits y as a function of x. The points may come in any order and repeat an x, their errors are measured in y, and
 * the ends are as free as the rest. It chooses the ratio and the smoothing as {@link fitSurface} does.
 *
 * @example
 * const { model, heldOut } = fitFunction(readings);
 * heightAt(model, 2.5)?.point[1];
 */
export function fitFunction(points: CurveData, options: FitOptions = {}): CurveFit {
  options = acceptOptions(options);
  checkCurveOptions(options);
  if (options.closed) throw new LupasError("a function cannot be closed; fit the points as a curve");
  const given = pointsIn(points);
  const graph = graphOf(given);
  const { space, trial, residuals, ...errors } = chosenFit(graph, options);
  const net = withJoints(space, trial.unknowns[0]).map((height, k): Vec3 => [
    between(graph.extent, k / space.legs),
    height + graph.centre,
    0,
  ]);
  const curves = segmentsOf(space, net).map((own) =>
    copyCurve({ basis: presets.lupasQ(trial.q[0]), points: own }),
  );
  const classical = functionSolver(graph, space).solve({ q: [1], smoothing: trial.smoothing });
  const entries = someOf(given.length, SEARCHED_POINTS);
  return {
    model: checkModel(withReadableAxes(modelOf({ up: "y", curves }), options.names)),
    basis: presets.lupasQ(trial.q[0]),
    closed: false,
    degree: [space.size - 1],
    smooth: trial.smoothing,
    ...errors,
    heldOut: options.interpolate
      ? null
      : leaveOneOutError(errors.rms, residuals, trial.leverages(entries), entries),
    bezier: errorsOf(classical.residuals(), classical.netRange),
    ...(options.residuals && { residuals: inGivenOrder(given, graph, residuals) }),
  };
}

function inGivenOrder(points: readonly Vec3[], { order }: PlacedGraph, residuals: Float64Array): Residual[] {
  const listed = new Array<Residual>(points.length);
  order.forEach((place, k) => {
    const [x, y] = points[place];
    listed[place] = { point: [x, y, 0], fitted: [x, y - residuals[k], 0], residual: residuals[k] };
  });
  return listed;
}

/** Sorts the points by x, scales x to positions from 0 to 1, and centres the heights. */
export function graphOf(points: readonly Vec3[]): PlacedGraph {
  const inSpace = points.findIndex(([, , z]) => z !== 0);
  if (inSpace >= 0)
    throw new LupasError(`a function's points have only x and y, but points[${inSpace}] has a z`);
  const order = Uint32Array.from(points.keys()).sort((a, b) => points[a][0] - points[b][0]);
  const [xs, ys] = [0, 1].map((c) => Float64Array.from(order, (k) => points[k][c]));
  const [extent, [low, high]] = [xs, ys].map(extentOfValues);
  if (!(extent[0] < extent[1])) throw new LupasError("a function needs at least 2 different values of x");
  const centre = (low + high) / 2;
  return {
    order,
    extent,
    centre,
    positions: xs.map((x) => (x - extent[0]) / (extent[1] - extent[0])),
    heights: ys.map((y) => y - centre),
  };
}

/** A sample of the points, small enough for the many trials of a search. */
export function thinnedGraph({ positions, heights }: Graph): Graph {
  const entries = someOf(positions.length, SEARCHED_POINTS);
  return { positions: picked(positions, entries), heights: picked(heights, entries) };
}

/** The fit at one degree. */
type Attempt = FitErrors & {
  readonly space: Space;
  readonly trial: FunctionTrial;
  readonly residuals: Float64Array;
};

function chosenFit(graph: Graph, options: FitOptions): Attempt {
  const { degree, maxError, interpolate, q1, smooth, onProgress } = options;
  const distinct = new Set(graph.positions).size;
  const request = { q: [q1], smoothing: smooth };
  if (interpolate) return interpolated(graph, distinct, q1 ?? USUAL_Q);
  if (maxError !== undefined) {
    const fitAt = (each: number): Attempt =>
      attemptAt(graph, each, { ...request, skipsCrossValidation: true, effort: 0.05 });
    return lowestDegree(fitAt, Math.min(3 * distinct, MOST_CURVE_DEGREE), options);
  }
  const [wanted] = [degree ?? usualDegree(graph, distinct)].flat();
  checkDegrees([wanted], MOST_CURVE_DEGREE, graph.positions.length, smooth);
  return attemptAt(graph, wanted, { ...request, onProgress });
}

/**
 * A lower degree is preferred while its error is within a factor of the least, or under a share of the data's range.
 */
const AS_GOOD_DEGREE = { factor: 1.2, shareOfRange: 1e-4 };

/** A control point for every other x, up to one curve's 31. A long record gets more for as long as they clearly predict better. */
function usualDegree(graph: Graph, distinct: number): number {
  const few = thinnedGraph(graph);
  const errorAt = (degree: number): number =>
    functionSolver(few, spaceOf(degree)).solve({ q: [USUAL_Q], smoothing: 0 }).predicted;
  const first = Math.min(distinct - 1, clamp(Math.round(distinct / 2), 3, LIMITS.degree));
  const degrees = [first, 2 * first, 4 * first, 8 * first].filter(
    (degree) => degree === first || 4 * degree <= distinct,
  );
  const errors = degrees.map(errorAt);
  const floor = AS_GOOD_DEGREE.shareOfRange * rangeGauge([few.heights]).size;
  const acceptable = Math.max(AS_GOOD_DEGREE.factor * Math.min(...errors), floor);
  return degrees[errors.findIndex((error) => error <= acceptable)] ?? first;
}

function attemptAt(graph: Graph, degree: number, request: SearchRequest): Attempt {
  const space = spaceOf(degree);
  const few = thinnedGraph(graph);
  const { q, smoothing } = search(functionSolver(few, space), request);
  const trial = functionSolver(graph, space).solve({ q, smoothing });
  const residuals = trial.residuals();
  return { space, trial, residuals, ...errorsOf(residuals, trial.netRange) };
}

/** Unevenly spaced points need spare control points, since they crowd here and there. */
const SPARE = [1, 1.5, 2.5, 5];

/**
 * Of the fits through every point, the smallest whose net does not oscillate, or else the one that oscillates least.
 */
function interpolated(graph: Graph, distinct: number, q: number): Attempt {
  const degrees = SPARE.map((spare) => Math.ceil(spare * distinct) - 1).filter(
    (degree) => degree <= MOST_CURVE_DEGREE,
  );
  if (degrees.length === 0)
    throw new LupasError(
      `${counted(distinct, "point")} are too many to pass through; give a largest error instead`,
    );
  const fits = degrees.map((degree) => attemptAt(graph, degree, { q: [q], smoothing: 0 }));
  const passing = fits.filter(({ max }) => max <= INTERPOLATION_TOLERANCE * rangeGauge([graph.heights]).size);
  const best =
    passing.find(({ netRange }) => netRange <= MOST_NET_RANGE) ??
    passing.sort((a, b) => a.netRange - b.netRange)[0];
  if (best) return best;
  const nearest = formatNumber(Math.min(...fits.map(({ max }) => max)), 2);
  throw new LupasError(
    `no function passes through every point, and the nearest misses by ${nearest}: some have the same x, or nearly`,
  );
}
