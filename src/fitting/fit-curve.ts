// Least squares for a curve does not know where along it each point belongs. So it alternates: fit the control
// points, then move each position towards its closest point. That crawls, and momentum speeds it up tenfold.

import { acceptOptions, checkList, isList, LIMITS } from "../basis/arguments.ts";
import { type Basis, presets } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { clamp, evenSteps } from "../basis/numbers.ts";
import { counted } from "../basis/phrases.ts";
import { copyCurve } from "../geometry/accept.ts";
import { checkModel, checkPoint } from "../geometry/check.ts";
import { curveAlong } from "../geometry/evaluate/curve.ts";
import { type Curve, modelOf } from "../geometry/model.ts";
import { add, distance, dot, length, subtract, type Vec3 } from "../geometry/vector.ts";
import { evenPositions } from "../mesh/layout.ts";
import { checkPointCount, type CurveData } from "./data.ts";
import { dotAt, dotOf, qrOf, solveUpper } from "./factor.ts";
import { stepsAlong } from "./flatten.ts";
import {
  checkDegrees,
  checkFitOptions,
  errorsOf,
  type Fit,
  type FitErrors,
  type FitOptions,
  lowestDegree,
} from "./options.ts";
import { coordinatesOf } from "./samples.ts";
import {
  LEAST_SMOOTHING,
  predictedError,
  rangeGauge,
  search,
  type Setting,
  type Solver,
  type Trial,
  USUAL_Q,
  type Wishes,
} from "./search.ts";
import {
  bandOf,
  columnsOf,
  degreeThrough,
  differenceColumns,
  locate,
  segmentsOf,
  type Space,
  spaceOf,
  withJoints,
} from "./space.ts";

export interface CurveFit extends Fit {
  readonly basis: Basis;
}

export const MOST_CURVE_DEGREE = 400;

/** The search sees at most this many points, or four for each unknown. */
const SEARCHED_POINTS = 300;

const ROUNDS = 60;
const MOMENTUM = 0.85;

/**
 * Fits a Lupaş curve to ordered points, from the first to the last. It chooses the ratio and the smoothing as
 * {@link fitSurface} does. The model holds one curve, or beyond degree 30 several that join smoothly.
 *
 * @example
 * const { model, rms } = fitCurve(airfoil, { degree: 10 });
 */
export function fitCurve(points: CurveData, options: FitOptions = {}): CurveFit {
  const distinct = distinctPoints(points);
  options = acceptOptions(options);
  checkFitOptions(options, 1);
  const { degree, maxError, interpolate, q1, q2, smooth, onProgress } = options;
  if (q2 !== undefined) throw new LupasError("a curve has one ratio, q1");
  const [last, through] = [distinct.length - 1, degreeThrough(distinct.length)];
  const wishes = { q: [q1], smoothing: smooth };
  let fit: ReturnType<typeof attemptAt>;
  if (interpolate) {
    if (through > MOST_CURVE_DEGREE)
      throw new LupasError(
        `${counted(last + 1, "point")} are too many to pass through; give a largest error instead`,
      );
    fit = attemptAt(distinct, through, { q: [q1 ?? USUAL_Q], smoothing: 0 });
  } else if (maxError !== undefined) {
    fit = lowestDegree(
      (each) => attemptAt(distinct, each, { ...wishes, isLiteral: true, effort: 0.05 }),
      Math.min(through, MOST_CURVE_DEGREE),
      options,
    );
  } else {
    const wanted = [degree ?? Math.min(last, clamp(Math.round(last / 4), 3, 15))].flat();
    checkDegrees(wanted, MOST_CURVE_DEGREE, distinct.length, smooth);
    fit = attemptAt(distinct, wanted[0], { ...wishes, onProgress });
  }
  const { classical, ...rest } = fit;
  return { ...rest, model: checkModel(fit.model), bezier: classical() };
}

/** In space, and without a point that repeats the one before. */
export function distinctPoints(points: CurveData): Vec3[] {
  checkList("points", points);
  checkPointCount(points.length, LIMITS.loosePoints);
  const all = Array.from(points, (given, k) => {
    const point = (isList(given) && given.length === 2 ? [...given, 0] : given) as Vec3;
    checkPoint(point, "points", k);
    return point;
  });
  const distinct = all.filter((point, k) => k === 0 || distance(point, all[k - 1]) > 0);
  if (distinct.length < 2)
    throw new LupasError(
      `a curve needs at least 2 different points, and there ${distinct.length === 1 ? "is" : "are"} ${distinct.length}`,
    );
  return distinct;
}

function attemptAt(
  points: readonly Vec3[],
  degree: number,
  wishes: Wishes,
): Omit<CurveFit, "bezier"> & { classical(): FitErrors } {
  const space = spaceOf(degree);
  const [quick, whole] = [curveSolver(fewPoints(points, space), space), curveSolver(points, space)];
  const trial = whole.solve(search(quick, wishes));
  return {
    model: modelOf({ up: "y", curves: trial.curves }),
    basis: presets.lupasQ(trial.q[0]),
    degree: [degree],
    smooth: trial.smoothing,
    ...errorsOf(trial.residuals(), trial.netRange),
    classical() {
      const other = whole.solve({ q: [1], smoothing: trial.smoothing });
      return errorsOf(other.residuals(), other.netRange);
    },
  };
}

export function fewPoints(points: readonly Vec3[], space: Space): Vec3[] {
  return evenSteps(Math.min(points.length - 1, Math.max(SEARCHED_POINTS, 4 * space.size))).map(
    (step) => points[Math.round(step * (points.length - 1))],
  );
}

interface CurveTrial extends Trial {
  readonly curves: readonly Curve[];
  residuals(): Float64Array;
}

export function curveSolver(points: readonly Vec3[], space: Space): Solver<CurveTrial> {
  const [origin, count] = [points[0], points.length];
  const values = coordinatesOf(points.map((point) => subtract(point, origin)));
  const { size, rangeOf } = rangeGauge(values);
  const bends = differenceColumns(space, 2);
  const isSaturated = space.size >= count;
  // With a control point for each point, only even positions are sure to give each function a point of its own.
  const start = space.size === count ? evenPositions(count - 1) : stepsAlong(points, isSaturated ? 0.1 : 0.5);
  const roundCost = count * (4 * space.size ** 2 + 3000);
  const rounds = isSaturated ? 0 : clamp(Math.floor(1e9 / roundCost), 2, ROUNDS);

  const netAt = (positions: Float64Array, { q, smoothing }: Setting) => {
    const weight = Math.sqrt(
      (Math.max(smoothing, space.size > count ? LEAST_SMOOTHING : 1e-26) * count) / space.size,
    );
    const columns = columnsOf(bandOf(space, q[0], positions), space.size).map((column, j) => {
      const whole = new Float64Array(count + bends[j].length);
      whole.set(column);
      whole.set(
        bends[j].map((value) => weight * value),
        count,
      );
      return whole;
    });
    // The ends are given, and the first is the origin.
    const inner = space.size > 2 ? qrOf(columns.slice(1, -1)) : { q: [], r: [] };
    const unknowns = values.map((own) => {
      const target = columns[space.size - 1].map((value, k) => (own[k] ?? 0) - value * own[count - 1]);
      return Float64Array.from([
        0,
        ...solveUpper(
          inner.r,
          Float64Array.from(inner.q, (column) => dotOf(column, target)),
        ),
        own[count - 1],
      ]);
    });
    const [x, y, z] = unknowns.map((each) => withJoints(space, each));
    const net = x.map((_, k) => (k === space.legs ? points[count - 1] : add(origin, [x[k], y[k], z[k]])));
    const curves = segmentsOf(space, net).map((own) =>
      copyCurve({ basis: presets.lupasQ(q[0]), points: own }),
    );
    return {
      unknowns,
      curves,
      used: inner.q.reduce((sum, column) => sum + dotAt(column, 0, column, 0, count), 2),
    };
  };

  /** One step of each position towards its closest point, and the distances from where they were. */
  const stepped = (
    curves: readonly Curve[],
    positions: Float64Array,
  ): { next: Float64Array; gaps: Float64Array } => {
    const segments = curves.map(curveAlong);
    const gaps = new Float64Array(count);
    const next = positions.map((x, k) => {
      const { segment, at } = locate(space, x);
      const { point, derivative } = segments[segment](at);
      const away = subtract(points[k], point);
      gaps[k] = length(away);
      const step =
        (dot(away, derivative) / (dot(derivative, derivative) || 1)) * (space.degrees[segment] / space.legs);
      // No further than half a leg, or a point could jump to another part of the curve.
      return k % (count - 1) === 0 ? x : clamp(x + clamp(step, -0.5 / space.legs, 0.5 / space.legs), 0, 1);
    });
    return { next, gaps };
  };

  return {
    cost: (rounds + 1) * roundCost * 4,
    isLoose: space.size > count,
    noise: 1e-13 * size,
    solve(setting) {
      const state = (positions: Float64Array) => {
        const net = netAt(positions, setting);
        const { next, gaps } = stepped(net.curves, positions);
        return { ...net, next, gaps, rms: Math.sqrt(dotOf(gaps, gaps) / count) };
      };
      let best = state(start);
      for (let round = 0, before = best.next; round < rounds; round++) {
        const { next } = best;
        // Sorting keeps the points in their order along the curve.
        const tried = state(next.map((x, k) => clamp(x + MOMENTUM * (x - before[k]), 0, 1)).sort());
        if (tried.rms < best.rms) best = tried;
        else if (before === next) break;
        before = next;
      }
      const { unknowns, curves, used, rms } = best;
      return {
        q: setting.q,
        smoothing: setting.smoothing,
        unknowns,
        curves,
        rms,
        // A point only has a say across the curve, while a control point also moves along it.
        predicted: predictedError(rms, Math.min(1.5 * used, (used + count) / 2), count),
        netRange: rangeOf(unknowns),
        residuals() {
          let { next, gaps } = best;
          for (let round = 0; round < 4; round++) {
            const step = stepped(curves, next);
            [next, gaps] = [step.next, gaps.map((gap, k) => Math.min(gap, step.gaps[k]))];
          }
          return gaps;
        },
      };
    },
  };
}
