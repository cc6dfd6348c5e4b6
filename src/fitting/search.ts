// Chooses the ratios and the smoothing.
//
// The error has several dips in q, so a coarse grid of ratios comes first, and steps that keep halving close in on
// the best of it. A net that spans more than twice its data is wild, and loses to any that is not. Smoothing is
// chosen by cross-validation, and left at 0 unless it clearly helps. How fine the search is depends on what a trial costs.

import { clamp, evenSteps, extentOfValues } from "../basis/numbers.ts";

/** One ratio for each direction, and the smoothing. */
export interface Setting {
  readonly q: readonly number[];
  readonly smoothing: number;
}

export interface Trial extends Setting {
  /** For each coordinate that is fitted. */
  readonly unknowns: readonly Float64Array[];
  readonly rms: number;
  /** The error to expect at points that were left out. */
  readonly predicted: number;
  /** The net's range over the data's. */
  readonly netRange: number;
}

export interface Solver<T extends Trial = Trial> {
  /** About how many multiplications a trial takes. */
  readonly cost: number;
  /** Whether the data alone leaves some of the net undecided. */
  readonly isUnderdetermined: boolean;
  /** An error under this is rounding. */
  readonly noise: number;
  solve(setting: Setting): T;
}

export interface SearchRequest {
  /** Those that are undefined are chosen. */
  readonly q: readonly (number | undefined)[];
  readonly smoothing?: number;
  /** To come as close to the points as a calm net can, and not to predict others. */
  readonly skipsCrossValidation?: boolean;
  /** A share of the usual work. */
  readonly effort?: number;
  readonly onProgress?: (fraction: number) => void;
}

export const MOST_NET_RANGE = 2;

/** Here the basis is well conditioned, and interpolation has no Runge effect. It also wins ties. */
export const USUAL_Q = 0.3;

/** Below this the surface is its control net, with creases. q and 1/q give the same fit. */
export const LEAST_Q = 0.01;

/** A few seconds' multiplications. */
const WORK = 3e9;

/** A coarse line of ratios, and two steps each way from the best. */
const FEWEST_TRIALS = 16;

/** Smoothing moves by powers of ten between these. */
const SMOOTHING_POWERS = { least: -9, usual: -3, most: 2 };

/** Cross-validation is not more exact than this, so within it the plainer or calmer choice wins. */
const AS_GOOD = 1.03;

export function search<T extends Trial>(solver: Solver<T>, request: SearchRequest): T {
  const free = [...request.q.keys()].filter((k) => request.q[k] === undefined);
  const affordable = ((request.effort ?? 1) * WORK) / solver.cost;
  const allowance = clamp(
    affordable,
    request.skipsCrossValidation ? FEWEST_TRIALS / 2 : FEWEST_TRIALS,
    free.length > 1 ? 1000 : 100,
  );
  const tried = new Map<string, T>();
  const trial = (q: readonly number[], smoothing: number): T => {
    const key = `${q.join()} ${smoothing}`;
    const known = tried.get(key) ?? solver.solve({ q, smoothing });
    tried.set(key, known);
    request.onProgress?.(Math.min(tried.size / allowance, 1));
    return known;
  };
  // Whoever fixes q gets the net that goes with it.
  const excess = ({ netRange }: Trial): number =>
    free.length > 0 || solver.isUnderdetermined ? Math.max(netRange, MOST_NET_RANGE) : 0;
  const score = ({ rms, predicted }: Trial): number =>
    Math.max(request.skipsCrossValidation ? rms : predicted, solver.noise);
  const order = (a: Trial, b: Trial): number => excess(a) - excess(b) || score(a) - score(b) || 0;
  const bestOf = (trials: readonly T[]): T =>
    trials.reduce((best, each) => (order(each, best) < 0 ? each : best));
  const isAsGood = (a: Trial, b: Trial): boolean => excess(a) <= excess(b) && score(a) <= AS_GOOD * score(b);

  const smoothed = (start: T): T => {
    if (request.smoothing !== undefined) return start;
    const isSettled = request.skipsCrossValidation || start.predicted < AS_GOOD * start.rms;
    if (start.smoothing === 0 && isSettled && excess(start) <= MOST_NET_RANGE) return start;
    const at = (power: number): T => trial(start.q, Number((10 ** power).toPrecision(1)));
    let power = start.smoothing > 0 ? Math.round(Math.log10(start.smoothing)) : SMOOTHING_POWERS.usual;
    const walk = (step: number, goesOn: (next: T, here: T) => boolean): void => {
      while (
        power + step >= SMOOTHING_POWERS.least &&
        power + step <= SMOOTHING_POWERS.most &&
        goesOn(at(power + step), at(power))
      )
        power += step;
    };
    const gains = (next: T, here: T): boolean => order(next, here) < 0;
    walk(1, gains);
    walk(
      -1,
      (next, here) =>
        gains(next, here) &&
        (solver.isUnderdetermined ||
          !isAsGood(trial(start.q, 0), next) ||
          score(next) < score(here) / AS_GOOD),
    );
    if (!solver.isUnderdetermined && isAsGood(trial(start.q, 0), at(power))) return trial(start.q, 0);
    if (allowance > 50) for (const step of [0.5, -0.5]) walk(step, gains);
    const best = at(power);
    // Beside a gap, more smoothing costs next to nothing and keeps the surface from chasing its last points.
    if (solver.isUnderdetermined && !request.skipsCrossValidation) walk(1, (next) => isAsGood(next, best));
    return at(power);
  };

  // A search that cannot afford to round its result keeps to round numbers all along.
  const tidy = (q: number): number =>
    clamp(allowance > FEWEST_TRIALS ? q : Number(q.toPrecision(2)), LEAST_Q, 1);
  const moved = (from: Setting, logs: readonly number[]): T =>
    trial(
      from.q.map((q, k) => (free.includes(k) ? tidy(q * Math.exp(logs[free.indexOf(k)])) : q)),
      from.smoothing,
    );
  const closeIn = (start: T, step: number): T => {
    const ways =
      free.length > 1
        ? [
            [1, 0],
            [-1, 0],
            [0, 1],
            [0, -1],
          ]
        : [[1], [-1]];
    const limit = tried.size + Math.max(affordable, allowance) / 2;
    let best = start;
    // Data from a true Lupaş patch goes on gaining to the last digit, and is worth following there.
    for (let gain = 1; step > 1e-12 && score(best) > solver.noise && (gain > 1.2 || step > 0.01); step /= 4) {
      const before = best;
      for (const size of [step, step / 2]) {
        for (let last: T | undefined; last !== best && tried.size < limit;) {
          last = best;
          for (const way of ways)
            best = bestOf([
              best,
              moved(
                best,
                way.map((sign) => sign * size),
              ),
            ]);
        }
      }
      gain = Math.max(Math.sqrt(gain), score(before) / score(best));
    }
    return best;
  };

  let best = trial(
    request.q.map((q) => q ?? USUAL_Q),
    request.smoothing ?? (solver.isUnderdetermined ? 10 ** SMOOTHING_POWERS.usual : 0),
  );
  if (solver.isUnderdetermined || free.length === 0) best = smoothed(best);
  if (free.length === 0) return best;

  const isSquare = free.length > 1 && allowance > 100;
  const count = clamp(Math.floor(isSquare ? Math.sqrt(0.6 * allowance) : allowance / 4), 5, 24);
  const logs = evenSteps(count - 1).map((share) => share * Math.log(LEAST_Q) - Math.log(USUAL_Q));
  const coarse = (
    isSquare ? logs.flatMap((first) => logs.map((second) => [first, second])) : logs.map((log) => [log, log])
  ).map((each) => moved(best, each));
  const step = -Math.log(LEAST_Q) / (count - 1) / 2;
  best = bestOf(
    [best, ...coarse]
      .sort(order)
      .slice(0, allowance > 300 ? 3 : 1)
      .map((start) => closeIn(start, step)),
  );
  const again = smoothed(best);
  if (again.smoothing !== best.smoothing) best = closeIn(again, step);

  // As few digits as cost nothing.
  for (const digits of allowance > FEWEST_TRIALS ? [2, 3, 4, 6] : []) {
    const short = trial(
      best.q.map((q, k) => (free.includes(k) ? Number(q.toPrecision(digits)) : q)),
      best.smoothing,
    );
    if (excess(short) <= excess(best) && score(short) <= 1.002 * score(best)) return short;
  }
  return best;
}

/** Returns a function that gives a net's range over the data's, in the coordinate where that is largest. */
export function rangeGauge(values: readonly Float64Array[]): {
  size: number;
  rangeOf(unknowns: readonly Float64Array[]): number;
} {
  const spans = values.map(spanOf);
  const size = Math.hypot(...spans);
  // A coordinate in which the data is nearly flat may move a little too.
  const rooms = spans.map((span) => Math.max(span, size / 20));
  return {
    size,
    rangeOf: (unknowns) => (size === 0 ? 1 : Math.max(...unknowns.map((each, c) => spanOf(each) / rooms[c]))),
  };
}

function spanOf(values: Float64Array): number {
  const [low, high] = extentOfValues(values);
  return Number.isNaN(high - low) ? Infinity : high - low;
}

/** Generalised cross-validation: the error grows as the fit uses up the points. A `caution` above 1 guards few points against overfitting. */
export function predictedError(rms: number, used: number, count: number, caution = 1): number {
  return count - used > 0.5 ? rms / (1 - used / count) ** caution : Infinity;
}

export interface SurfaceTrial extends Trial {
  /** The fitted values at the lattice's entries, from an orthogonal basis, so that they stay exact where the net is wild. */
  ideal(): Float64Array[];
  /** Each entry's share in its own fitted value; or that of some `entries`, where all would take long. */
  leverages(): { leverages: Float64Array; entries?: ArrayLike<number> };
}

/** Where there are more unknowns than points, this much smoothing decides the rest and moves nothing. */
export const LEAST_SMOOTHING = 1e-12;
