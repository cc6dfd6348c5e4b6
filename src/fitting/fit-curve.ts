// Fits a curve to ordered points. This file decides whether it is closed and chooses the degree, search.ts chooses the
// ratio and the smoothing, and curve-solver.ts does the least squares.

import { acceptOptions } from "../basis/arguments.ts";
import { type Basis, presets } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { clamp } from "../basis/numbers.ts";
import { counted } from "../basis/phrases.ts";
import { checkModel } from "../geometry/check.ts";
import { curveProjector } from "../geometry/evaluate/search.ts";
import { modelOf } from "../geometry/model.ts";
import { distance, type Vec3, dot, normalize, subtract } from "../geometry/vector.ts";
import { curveSolver, type CurveTrial, type Path, thinnedPath } from "./curve-solver.ts";
import { type CurveData, pointsIn } from "./data.ts";
import { someOf } from "./lattice.ts";
import {
  checkDegrees,
  checkFitOptions,
  errorsOf,
  type Fit,
  type FitErrors,
  type FitOptions,
  lowestDegree,
} from "./options.ts";
import { search, type SearchRequest, type Setting, USUAL_Q } from "./search.ts";
import { degreeThrough, type Space, spaceOf, SPARE_FOR_JOINTS } from "./space.ts";

/** A fitted curve or function, with the basis that was given or chosen. */
export interface CurveFit extends Fit {
  readonly basis: Basis;
  /** Whether it closes without a corner. */
  readonly closed: boolean;
}

/** The highest degree of a fitted curve or function. Beyond 30 it counts the unknowns of several segments. */
export const MOST_CURVE_DEGREE = 400;
/** Three free control points, with the joint at both ends: the least that goes round. */
const LEAST_CLOSED_DEGREE = 4;

/**
 * Fits a Lupaş curve to ordered points, from the first to the last. It chooses the ratio and the smoothing as
 * {@link fitSurface} does. The model holds one curve, or beyond degree 30 several that join smoothly.
 *
 * @example
 * const { model, rms } = fitCurve(airfoil, { degree: 10 });
 */
export function fitCurve(points: CurveData, options: FitOptions = {}): CurveFit {
  options = acceptOptions(options);
  checkCurveOptions(options);
  const path = pathOf(points, options.closed);
  const { space, trial, feet, gaps, ...errors } = chosenFit(path, options);
  const classical = curveSolver(path, space).solve({ q: [1], smoothing: trial.smoothing });
  const listed = path.isClosed ? path.points.slice(0, -1) : path.points;
  return {
    model: checkModel(modelOf({ up: "y", curves: trial.curves })),
    basis: presets.lupasQ(trial.q[0]),
    closed: path.isClosed,
    degree: [space.size - 1],
    smooth: trial.smoothing,
    ...errors,
    heldOut: options.interpolate ? null : heldOutError(path, space, trial),
    bezier: errorsOf(classical.feet().gaps, classical.netRange),
    ...(options.residuals && {
      residuals: listed.map((point, k) => ({ point: [...point], fitted: [...feet[k]], residual: gaps[k] })),
    }),
  };
}

/** Refuses options that are invalid, conflict, or belong to surfaces. */
export function checkCurveOptions(options: FitOptions): void {
  checkFitOptions(options, 1);
  if (options.q2 !== undefined) throw new LupasError("a curve has one ratio, q1");
}

/** A file's rounding may leave the last point beside the first, by up to this share of the first step. */
const CLOSING_GAP = 1e-3;

/** The points without any that repeats the one before. Those of a closed curve end with the first. */
export function pathOf(given: CurveData, closed?: boolean): Path {
  const points = pointsIn(given).filter((point, k, all) => k === 0 || distance(point, all[k - 1]) > 0);
  const [first, last] = [points[0], points[points.length - 1]];
  const comesRound = points.length > 2 && distance(first, last) <= CLOSING_GAP * distance(first, points[1]);
  const isClosed = closed ?? (comesRound && turnsSmoothly(points));
  const count = points.length - Number(isClosed && comesRound);
  const least = isClosed ? 3 : 2;
  if (count < least)
    throw new LupasError(
      `a ${isClosed ? "closed " : ""}curve needs at least ${least} different points, and there ${count === 1 ? "is" : "are"} ${count}`,
    );
  return { isClosed, points: isClosed ? [...points.slice(0, count), first] : points };
}

/** Whether an outline turns at its first point by no more than it does nearby. An airfoil's tail does not. */
function turnsSmoothly(points: readonly Vec3[]): boolean {
  const ring = points.slice(0, -1);
  const turnAt = (k: number): number => {
    const [before, here, after] = [k - 1, k, k + 1].map(
      (each) => ring[(each + 4 * ring.length) % ring.length],
    );
    return Math.acos(clamp(dot(normalize(subtract(here, before)), normalize(subtract(after, here))), -1, 1));
  };
  const nearby = Math.max(...[-3, -2, -1, 1, 2, 3].map(turnAt));
  return ring.length >= 6 && turnAt(0) < Math.PI / 2.5 && turnAt(0) <= 1.5 * nearby + 0.05;
}

/** The fit at one degree. */
type Attempt = FitErrors &
  ReturnType<CurveTrial["feet"]> & { readonly space: Space; readonly trial: CurveTrial };

function chosenFit(path: Path, options: FitOptions): Attempt {
  const { degree, maxError, interpolate, q1, smooth, onProgress } = options;
  const { points, isClosed } = path;
  const least = isClosed ? LEAST_CLOSED_DEGREE : 1;
  // The joint of a closed curve puts its control points out of step with the data, so it needs spare ones.
  const through = isClosed ? Math.ceil(SPARE_FOR_JOINTS * points.length) + 1 : degreeThrough(points.length);
  const request = { q: [q1], smoothing: smooth };
  if (interpolate) {
    if (through > MOST_CURVE_DEGREE)
      throw new LupasError(
        `${counted(points.length, "point")} are too many to pass through; give a largest error instead`,
      );
    return attemptAt(path, through, { q: [q1 ?? USUAL_Q], smoothing: 0 });
  }
  if (maxError !== undefined) {
    const fitAt = (each: number): Attempt =>
      attemptAt(path, Math.max(each, least), { ...request, skipsCrossValidation: true, effort: 0.05 });
    return lowestDegree(fitAt, Math.min(through, MOST_CURVE_DEGREE), options);
  }
  const last = points.length - 1;
  // A closed curve gives one control point to its joint, and has to turn all the way round.
  const usual = isClosed
    ? Math.min(last + 1, clamp(Math.round(last / 3), 10, 20))
    : Math.min(last, clamp(Math.round(last / 4), 3, 15));
  const [wanted] = [degree ?? usual].flat();
  checkDegrees([wanted], MOST_CURVE_DEGREE, points.length, smooth);
  if (wanted < least) throw new LupasError(`a closed curve needs degree ${least} or more, not ${wanted}`);
  return attemptAt(path, wanted, { ...request, onProgress });
}

function attemptAt(path: Path, degree: number, request: SearchRequest): Attempt {
  const space = spaceOf(degree);
  const trial = curveSolver(path, space).solve(search(curveSolver(thinnedPath(path, space), space), request));
  const { feet, gaps } = trial.feet();
  return { space, trial, feet, gaps, ...errorsOf(gaps, trial.netRange) };
}

/** Each refit leaves out every fifth point. */
const FOLDS = 5;
/** So many points of each refit are measured. */
const MOST_MEASURED = 60;

/** The points' positions move too, so no formula gives the error of leaving them out: the curve is fitted again without them. */
function heldOutError(whole: Path, space: Space, setting: Setting): number | null {
  const { points, isClosed } = whole;
  if (points.length < 3 || (points.length * (FOLDS - 1)) / FOLDS < space.size / 2) return null;
  const gaps: number[] = [];
  // Among thousands of points one refit tells as much as five.
  for (let fold = 1; fold <= (points.length > 2000 ? 1 : FOLDS); fold++) {
    const isLeftOut = (k: number): boolean => k % FOLDS === fold % FOLDS && k > 0 && k < points.length - 1;
    const { curves } = curveSolver({ isClosed, points: points.filter((_, k) => !isLeftOut(k)) }, space).solve(
      setting,
    );
    const projectors = curves.map(curveProjector);
    const left = points.filter((_, k) => isLeftOut(k));
    for (const k of someOf(left.length, MOST_MEASURED))
      gaps.push(Math.min(...projectors.map((project) => project(left[k]).gap)));
  }
  return errorsOf(Float64Array.from(gaps), 0).rms;
}
