// Least squares for a curve does not know where along it each point belongs. So it alternates: fit the control
// points, then move each position towards its closest point, called its foot. That crawls, and momentum speeds it
// up tenfold.
//
// An open curve starts and ends at the first and last point. A closed one has both ends midway between their two
// neighbours, so that it has no corner there; its last point is the first again.

import { presets } from "../basis/basis.ts";
import { clamp, evenSteps } from "../basis/numbers.ts";
import { copyCurve } from "../geometry/accept.ts";
import { curveAlong } from "../geometry/evaluate/curve.ts";
import type { Curve } from "../geometry/model.ts";
import { add, dot, length, subtract, type Vec3 } from "../geometry/vector.ts";
import { evenPositions } from "../mesh/layout.ts";
import { dotAt, dotOf, qrOf, solveUpper } from "./factor.ts";
import { stepsAlong } from "./flatten.ts";
import { coordinatesOf } from "./samples.ts";
import {
  LEAST_SMOOTHING,
  predictedError,
  rangeGauge,
  type Setting,
  type Solver,
  type Trial,
} from "./search.ts";
import { bandOf, columnsOf, differenceColumns, locate, segmentsOf, type Space, withJoints } from "./space.ts";

/** Points in order, none of which repeats the one before. */
export interface Path {
  readonly points: readonly Vec3[];
  readonly isClosed: boolean;
}

/** A curve's trial, with the segments that it came to. */
export interface CurveTrial extends Trial {
  readonly curves: readonly Curve[];
  /** Each point's nearest place on the curves, and its distance from that. */
  feet(): { feet: Vec3[]; gaps: Float64Array };
}

/** The search sees at most this many points, or four for each unknown. */
const SEARCHED_POINTS = 300;
/** More rounds gain under a per cent on airfoils and outlines. */
const ROUNDS = 60;
/** Each round adds this share of the positions' last move to the next. */
const MOMENTUM = 0.85;

/** Evenly picked points, few enough for the many trials of a search. Both ends are kept. */
export function thinnedPath({ points, isClosed }: Path, space: Space): Path {
  const steps = evenSteps(Math.min(points.length - 1, Math.max(SEARCHED_POINTS, 4 * space.size)));
  return { isClosed, points: steps.map((step) => points[Math.round(step * (points.length - 1))]) };
}

/** The solver for a path. Each trial moves the points' positions as well as the control points. */
export function curveSolver(path: Path, space: Space): Solver<CurveTrial> {
  const { points } = path;
  const count = points.length;
  const values = coordinatesOf(points.map((point) => subtract(point, points[0])));
  const { size, rangeOf } = rangeGauge(values);
  const fitAt = netFitter(path, values, space);
  const isSaturated = space.size >= count;
  // With a control point for each point, only even positions are sure to give each function a point of its own.
  // Otherwise they follow the distances between the points: the power 0.5 is the centripetal parametrisation.
  const power = isSaturated ? 0.1 : 0.5;
  const start = space.size === count ? evenPositions(count - 1) : stepsAlong(points, power);
  const roundCost = count * (4 * space.size ** 2 + 3000);
  const rounds = isSaturated ? 0 : clamp(Math.floor(1e9 / roundCost), 2, ROUNDS);

  return {
    cost: (rounds + 1) * roundCost * 4,
    isUnderdetermined: space.size > count,
    noise: 1e-13 * size,
    solve(setting) {
      const stateAt = (positions: Float64Array) => {
        const net = fitAt(positions, setting);
        const step = stepTowardsFeet(points, space, net.curves, positions);
        return { ...net, ...step, rms: Math.sqrt(dotOf(step.gaps, step.gaps) / count) };
      };
      let best = stateAt(start);
      for (let round = 0, before = best.next; round < rounds; round++) {
        const { next } = best;
        // Sorting keeps the points in their order along the curve.
        const tried = stateAt(next.map((x, k) => clamp(x + MOMENTUM * (x - before[k]), 0, 1)).sort());
        if (tried.rms < best.rms) best = tried;
        // A step that fails is tried again without momentum. If it had none, the search is over.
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
        feet: () => settledFeet(points, space, curves, best),
      };
    },
  };
}

interface FittedNet {
  readonly unknowns: Float64Array[];
  readonly curves: Curve[];
  /** How many degrees of freedom the points have decided. */
  readonly used: number;
}

/** Returns a function that fits the control points to points at known positions. `values` are measured from the first point. */
function netFitter(
  { points, isClosed }: Path,
  values: readonly Float64Array[],
  space: Space,
): (positions: Float64Array, setting: Setting) => FittedNet {
  const origin = points[0];
  const count = points.length;
  const bends = differenceColumns(space, 2);
  return (positions, { q, smoothing }) => {
    const least = space.size > count ? LEAST_SMOOTHING : 1e-26;
    const weight = Math.sqrt((Math.max(smoothing, least) * count) / space.size);
    // A row for each point, and below them one for each bend of the polygon.
    const columns = columnsOf(bandOf(space, q[0], positions), space.size).map((column, j) => {
      const whole = new Float64Array(count + bends[j].length);
      whole.set(column);
      whole.set(
        bends[j].map((value) => weight * value),
        count,
      );
      return whole;
    });
    const [first, last] = [columns[0], columns[space.size - 1]];
    const free = columns.slice(1, -1);
    if (isClosed) {
      for (const j of [0, free.length - 1])
        free[j] = free[j].map((value, k) => value + (first[k] + last[k]) / 2);
    }
    const inner = free.length > 0 ? qrOf(free) : { q: [], r: [] };
    const unknowns = values.map((own) => {
      const end = isClosed ? 0 : own[count - 1];
      const target = last.map((value, k) => (own[k] ?? 0) - value * end);
      const solved = solveUpper(
        inner.r,
        Float64Array.from(inner.q, (column) => dotOf(column, target)),
      );
      const joint = (solved[0] + solved[solved.length - 1]) / 2;
      return Float64Array.from(isClosed ? [joint, ...solved, joint] : [0, ...solved, end]);
    });
    const [x, y, z] = unknowns.map((each) => withJoints(space, each));
    const net = x.map((_, k) =>
      k === space.legs && !isClosed ? points[count - 1] : add(origin, [x[k], y[k], z[k]]),
    );
    return {
      unknowns,
      curves: segmentsOf(space, net).map((own) => copyCurve({ basis: presets.lupasQ(q[0]), points: own })),
      used: inner.q.reduce((sum, column) => sum + dotAt(column, 0, column, 0, count), isClosed ? 0 : 2),
    };
  };
}

interface Step {
  readonly next: Float64Array;
  /** Where the points were on the curves before the step, and how far from there they are. */
  readonly feet: Vec3[];
  readonly gaps: Float64Array;
}

/** One step of each position towards its closest point. */
function stepTowardsFeet(
  points: readonly Vec3[],
  space: Space,
  curves: readonly Curve[],
  positions: Float64Array,
): Step {
  const segments = curves.map(curveAlong);
  const feet: Vec3[] = [];
  const gaps = new Float64Array(points.length);
  const next = positions.map((x, k) => {
    const { segment, at } = locate(space, x);
    const { point, derivative } = segments[segment](at);
    const away = subtract(points[k], point);
    feet.push(point);
    gaps[k] = length(away);
    const step =
      (dot(away, derivative) / (dot(derivative, derivative) || 1)) * (space.degrees[segment] / space.legs);
    // No further than half a leg, or a point could jump to another part of the curve.
    return k % (points.length - 1) === 0
      ? x
      : clamp(x + clamp(step, -0.5 / space.legs, 0.5 / space.legs), 0, 1);
  });
  return { next, feet, gaps };
}

/** A few more steps on the finished curves, keeping each point's nearest. */
function settledFeet(
  points: readonly Vec3[],
  space: Space,
  curves: readonly Curve[],
  start: Step,
): Pick<Step, "feet" | "gaps"> {
  const feet = [...start.feet];
  const gaps = start.gaps.slice();
  for (let round = 0, step = start; round < 4; round++) {
    step = stepTowardsFeet(points, space, curves, step.next);
    for (let k = 0; k < points.length; k++) {
      if (step.gaps[k] < gaps[k]) [feet[k], gaps[k]] = [step.feet[k], step.gaps[k]];
    }
  }
  return { feet, gaps };
}
