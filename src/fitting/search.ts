// Chooses a fit's ratios q and its smoothing. A solver does the least squares for one such setting: that is a trial.
//
// 1. The error has several local minima in q, so a coarse grid of ratios, even in log q, comes first.
// 2. A compass search, whose steps keep halving, refines the best of the grid.
// 3. Smoothing is chosen by generalised cross-validation, and left at 0 unless it clearly helps.
// 4. The ratios are rounded to as few digits as leave the error nearly unchanged.
//
// A net oscillates if its range is over `MOST_NET_RANGE` times the data's. Such a trial loses to any whose net
// oscillates less, however well it fits. The cheaper a trial is, the more of them the search makes.

import { clamp, evenSteps, extentOfValues } from "../basis/numbers.ts";

/** One ratio for each direction, and the smoothing. */
export interface Setting {
  readonly q: readonly number[];
  readonly smoothing: number;
}

/** The result of least squares at one setting. */
export interface Trial extends Setting {
  /** The free control values, for each coordinate that is fitted. See space.ts. */
  readonly unknowns: readonly Float64Array[];
  readonly rms: number;
  /** The error to expect at points that were left out. */
  readonly predicted: number;
  /** The net's range over the data's. */
  readonly netRange: number;
}

/** Does the least squares for one set of data at one degree. */
export interface Solver<T extends Trial = Trial> {
  /** About how many multiplications a trial takes. */
  readonly cost: number;
  /** Whether the data alone leaves some of the net undecided. */
  readonly isUnderdetermined: boolean;
  /** An error under this is rounding. */
  readonly noise: number;
  solve(setting: Setting): T;
}

/** What the caller has fixed, and how hard to search for the rest. */
export interface SearchRequest {
  /** The ratio of each direction. Those that are undefined are chosen. */
  readonly q: readonly (number | undefined)[];
  readonly smoothing?: number;
  /** To come as close to the points as the net can without oscillating, and not to predict others. */
  readonly skipsCrossValidation?: boolean;
  /** A share of the usual work. */
  readonly effort?: number;
  readonly onProgress?: (fraction: number) => void;
}

/** A net whose range is more than so many times the data's oscillates, and is of little use for editing. */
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

/** Cross-validation is only an estimate, so errors within this factor count as equal. */
const AS_GOOD = 1.03;

/** However cheap they are, no more trials than this are planned for one free ratio, or for two. */
const MOST_TRIALS = { oneRatio: 100, twoRatios: 1000 };

/** Each of these refinements is made only if more than so many trials are planned. */
const TRIALS_FOR = { halfPowers: 50, squareGrid: 100, threeStarts: 300 };

/**
 * The compass search's steps in log q shrink to `usual`. Data from a true Lupaş patch goes on gaining to the last digit,
 * so they shrink further, down to `least`, while the error falls by the factor `gain`.
 */
const LAST_STEP = { usual: 0.01, least: 1e-12, gain: 1.2 };

/** A ratio with fewer digits may raise the error by this factor. */
const ROUNDING_LOSS = 1.002;

/** Returns the best trial, with whatever the request leaves open chosen. */
export function search<T extends Trial>(solver: Solver<T>, request: SearchRequest): T {
  const trials = new Trials(solver, request);
  let best = trials.at(
    request.q.map((q) => q ?? USUAL_Q),
    request.smoothing ?? (solver.isUnderdetermined ? 10 ** SMOOTHING_POWERS.usual : 0),
  );
  if (solver.isUnderdetermined || trials.free.length === 0) best = withBestSmoothing(trials, best);
  if (trials.free.length === 0) return best;

  const { coarse, spacing } = coarseGrid(trials, best);
  const starts = [best, ...coarse]
    .sort((a, b) => trials.compare(a, b))
    .slice(0, trials.planned > TRIALS_FOR.threeStarts ? 3 : 1);
  best = trials.bestOf(starts.map((start) => compassSearch(trials, start, spacing / 2)));
  const smoothed = withBestSmoothing(trials, best);
  if (smoothed.smoothing !== best.smoothing) best = compassSearch(trials, smoothed, spacing / 2);
  return withFewestDigits(trials, best);
}

/** Makes the trials of one search, each only once, and ranks them. */
class Trials<T extends Trial> {
  readonly solver: Solver<T>;
  readonly request: SearchRequest;
  /** The directions whose ratio is to be chosen. */
  readonly free: readonly number[];
  /** How many trials the work would pay for. */
  readonly affordable: number;
  /** The same within limits. It sets how fine the search is, and is not a hard cap. */
  readonly planned: number;
  private readonly tried = new Map<string, T>();

  constructor(solver: Solver<T>, request: SearchRequest) {
    this.solver = solver;
    this.request = request;
    this.free = [...request.q.keys()].filter((k) => request.q[k] === undefined);
    this.affordable = ((request.effort ?? 1) * WORK) / solver.cost;
    this.planned = clamp(
      this.affordable,
      request.skipsCrossValidation ? FEWEST_TRIALS / 2 : FEWEST_TRIALS,
      this.free.length > 1 ? MOST_TRIALS.twoRatios : MOST_TRIALS.oneRatio,
    );
  }

  get count(): number {
    return this.tried.size;
  }

  at(q: readonly number[], smoothing: number): T {
    const key = `${q.join()} ${smoothing}`;
    const trial = this.tried.get(key) ?? this.solver.solve({ q, smoothing });
    this.tried.set(key, trial);
    this.request.onProgress?.(Math.min(this.count / this.planned, 1));
    return trial;
  }

  /** The trial whose free ratios differ from those of `from` by these steps in log q. */
  moved(from: Setting, steps: readonly number[]): T {
    const { free, planned } = this;
    // A search that cannot afford to round its result keeps to round numbers all along.
    const tidy = (q: number): number =>
      clamp(planned > FEWEST_TRIALS ? q : Number(q.toPrecision(2)), LEAST_Q, 1);
    return this.at(
      from.q.map((q, k) => (free.includes(k) ? tidy(q * Math.exp(steps[free.indexOf(k)])) : q)),
      from.smoothing,
    );
  }

  /** All nets that do not oscillate tie. So do all nets where q is given and the data decides the whole net. */
  oscillation({ netRange }: Trial): number {
    return this.free.length > 0 || this.solver.isUnderdetermined ? Math.max(netRange, MOST_NET_RANGE) : 0;
  }

  error({ rms, predicted }: Trial): number {
    return Math.max(this.request.skipsCrossValidation ? rms : predicted, this.solver.noise);
  }

  /** Negative if `a` is better. Two infinite values differ by NaN, which counts as a tie. */
  compare(a: Trial, b: Trial): number {
    return this.oscillation(a) - this.oscillation(b) || this.error(a) - this.error(b) || 0;
  }

  /** Among equals, the first wins. */
  bestOf(trials: readonly T[]): T {
    return trials.reduce((best, each) => (this.compare(each, best) < 0 ? each : best));
  }

  isAsGood(a: Trial, b: Trial, tolerance = AS_GOOD): boolean {
    return this.oscillation(a) <= this.oscillation(b) && this.error(a) <= tolerance * this.error(b);
  }
}

/** Keeps the ratios, and walks the smoothing up and then down by powers of ten for as long as that gains. */
function withBestSmoothing<T extends Trial>(trials: Trials<T>, start: T): T {
  const { smoothing, skipsCrossValidation } = trials.request;
  const { isUnderdetermined } = trials.solver;
  if (smoothing !== undefined) return start;
  const needsNone = skipsCrossValidation || start.predicted < AS_GOOD * start.rms;
  if (start.smoothing === 0 && needsNone && trials.oscillation(start) <= MOST_NET_RANGE) return start;

  const at = (power: number): T => trials.at(start.q, Number((10 ** power).toPrecision(1)));
  const unsmoothed = (): T => trials.at(start.q, 0);
  let power = start.smoothing > 0 ? Math.round(Math.log10(start.smoothing)) : SMOOTHING_POWERS.usual;
  const walk = (step: number, goesOn: (next: T, here: T) => boolean): void => {
    while (
      power + step >= SMOOTHING_POWERS.least &&
      power + step <= SMOOTHING_POWERS.most &&
      goesOn(at(power + step), at(power))
    )
      power += step;
  };
  const gains = (next: T, here: T): boolean => trials.compare(next, here) < 0;
  // Once no smoothing at all would do as well, only a clear gain is worth another step down.
  const isWorthLowering = (next: T, here: T): boolean =>
    isUnderdetermined ||
    !trials.isAsGood(unsmoothed(), next) ||
    trials.error(next) < trials.error(here) / AS_GOOD;

  walk(1, gains);
  walk(-1, (next, here) => gains(next, here) && isWorthLowering(next, here));
  if (!isUnderdetermined && trials.isAsGood(unsmoothed(), at(power))) return unsmoothed();
  if (trials.planned > TRIALS_FOR.halfPowers) for (const step of [0.5, -0.5]) walk(step, gains);
  const best = at(power);
  // Beside a gap, more smoothing costs next to nothing and keeps the surface from chasing its last points.
  if (isUnderdetermined && !skipsCrossValidation) walk(1, (next) => trials.isAsGood(next, best));
  return at(power);
}

/**
 * Trials from q = 1 down to `LEAST_Q`, and their spacing in log q. Two free ratios get a square of them if that is
 * affordable, and otherwise only its diagonal. The free ratios of `usual` must be `USUAL_Q`.
 */
function coarseGrid<T extends Trial>(trials: Trials<T>, usual: Setting): { coarse: T[]; spacing: number } {
  const { free, planned } = trials;
  const isSquare = free.length > 1 && planned > TRIALS_FOR.squareGrid;
  // The grid takes only a share of the trials, which leaves the rest for refining.
  const count = clamp(Math.floor(isSquare ? Math.sqrt(0.6 * planned) : planned / 4), 5, 24);
  const logs = evenSteps(count - 1).map((share) => share * Math.log(LEAST_Q) - Math.log(USUAL_Q));
  const steps = isSquare
    ? logs.flatMap((first) => logs.map((second) => [first, second]))
    : logs.map((log) => [log, log]);
  return {
    coarse: steps.map((each) => trials.moved(usual, each)),
    spacing: -Math.log(LEAST_Q) / (count - 1),
  };
}

/** Steps up and down in each free ratio until no such step gains, and then halves the step. */
function compassSearch<T extends Trial>(trials: Trials<T>, start: T, firstStep: number): T {
  const directions =
    trials.free.length > 1
      ? [
          [1, 0],
          [-1, 0],
          [0, 1],
          [0, -1],
        ]
      : [[1], [-1]];
  const limit = trials.count + Math.max(trials.affordable, trials.planned) / 2;
  let best = start;
  const descend = (step: number): void => {
    for (let last: T | undefined; last !== best && trials.count < limit;) {
      last = best;
      for (const direction of directions) {
        const steps = direction.map((sign) => sign * step);
        best = trials.bestOf([best, trials.moved(best, steps)]);
      }
    }
  };
  let gain = 1;
  for (let step = firstStep; step > LAST_STEP.least && trials.error(best) > trials.solver.noise; step /= 4) {
    const isWorthRefining = gain > LAST_STEP.gain || step > LAST_STEP.usual;
    if (!isWorthRefining) break;
    const before = best;
    descend(step);
    descend(step / 2);
    // An earlier gain fades slowly, so that one round without any need not end the search.
    gain = Math.max(Math.sqrt(gain), trials.error(before) / trials.error(best));
  }
  return best;
}

function withFewestDigits<T extends Trial>(trials: Trials<T>, best: T): T {
  for (const digits of trials.planned > FEWEST_TRIALS ? [2, 3, 4, 6] : []) {
    const rounded = trials.at(
      best.q.map((q, k) => (trials.free.includes(k) ? Number(q.toPrecision(digits)) : q)),
      best.smoothing,
    );
    if (trials.isAsGood(rounded, best, ROUNDING_LOSS)) return rounded;
  }
  return best;
}

/**
 * `size` is the diagonal of the data's box. `rangeOf` gives a net's range over the data's, in the coordinate where
 * that is largest.
 */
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

/**
 * Generalised cross-validation: the error grows as the degrees of freedom `used` approach the `count` of points.
 * A `caution` above 1 guards few points against overfitting.
 */
export function predictedError(rms: number, used: number, count: number, caution = 1): number {
  return count - used > 0.5 ? rms / (1 - used / count) ** caution : Infinity;
}

/** A surface's trial, with what is worked out only for the one that is kept. */
export interface SurfaceTrial extends Trial {
  /** The fitted values at the lattice's entries, from an orthogonal basis, so that they stay exact where the net oscillates. */
  ideal(): Float64Array[];
  /** Each entry's share in its own fitted value; or that of some `entries`, where all would take long. */
  leverages(): { leverages: Float64Array; entries?: ArrayLike<number> };
}

/** Where there are more unknowns than points, this much smoothing decides the rest and moves nothing. */
export const LEAST_SMOOTHING = 1e-12;
