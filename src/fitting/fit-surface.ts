// Fits a Lupaş surface to data by least squares. Curves and functions go the same way, with solvers of their own.
//
// 1. samples.ts gives each point a position in the unit square.
// 2. For given ratios q and smoothing, the control points are then a linear problem. grid-solver.ts solves it on a full
//    grid, and scatter-solver.ts for any other points.
// 3. search.ts tries ratios and smoothings with that solver, and keeps the best.
// 4. A mesh's positions are only a guess, so they are moved to the closest points of the fit, which is then repeated.
// 5. surface-model.ts makes the patches, and classical Bézier is fitted alike for comparison.

import { acceptOptions, isList } from "../basis/arguments.ts";
import { type Basis, copyBasis } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { clamp } from "../basis/numbers.ts";
import { counted, formatNumber } from "../basis/phrases.ts";
import { checkModel } from "../geometry/check.ts";
import { once } from "../geometry/collections.ts";
import { isClassical, type Model } from "../geometry/model.ts";
import type { SurfaceData } from "./data.ts";
import { gridSolver } from "./grid-solver.ts";
import { isFull, scattered, thinned, valuesAt } from "./lattice.ts";
import {
  checkDegrees,
  checkFitOptions,
  errorsOf,
  type Fit,
  type FitErrors,
  type FitOptions,
  INTERPOLATION_TOLERANCE,
  leaveOneOutError,
  lowestDegree,
  type Residual,
} from "./options.ts";
import { type Samples, samplesOf } from "./samples.ts";
import { bandMaker, scatterSolver } from "./scatter-solver.ts";
import {
  MOST_NET_RANGE,
  rangeGauge,
  search,
  type Setting,
  type Solver,
  type SurfaceTrial,
  USUAL_Q,
  type SearchRequest,
} from "./search.ts";
import { feetOf, modelFrom, pointsAt } from "./surface-model.ts";
import { degreeThrough, type Space, spaceOf } from "./space.ts";
import { withReadableAxes } from "./axes.ts";

/** A fitted surface, with the bases that were given or chosen. */
export interface SurfaceFit extends Fit {
  readonly u: Basis;
  readonly v: Basis;
}

/** A fit with what it takes to show it. */
export interface DetailedFit extends Omit<SurfaceFit, "residuals"> {
  /** For each entry of the samples, how far it lies above or in front of the surface. */
  readonly residuals: Float64Array;
  /** With the positions that the fit ended with. */
  readonly samples: Samples;
}

/** Past these, a trial takes more than a few seconds or a few hundred megabytes. */
const MOST_DEGREE = { full: 400, scattered: 93 };

/** Closest points are looked for while the points times a patch's control points stay under this: a few seconds. */
const MOST_PROJECTED = 4e7;

/** Moving a mesh's positions to their closest points gains little after this many rounds. */
const CORRECTIONS = 8;

/** Steps towards each closest point when errors are measured. A correction takes only one, since it is repeated. */
const MEASURING_STEPS = 6;

/** A net of more than so many times the data's range loses too many digits to rounding for its patches to be measured. */
const MOST_MEASURABLE_RANGE = 1e9;

/**
 * Fits a Lupaş surface to data by least squares. Unless they are given, it chooses the ratios that fit best with a net
 * no more than twice the data's range, and the smoothing by cross-validation. Where there is no data,
 * smoothing keeps the surface from oscillating.
 *
 * @example
 * const { model, rms, max, bezier } = fitSurface({ heights }, { degree: 10 });
 */
export function fitSurface(data: SurfaceData, options: FitOptions = {}): SurfaceFit {
  options = acceptOptions(options);
  const detailed = fitSamples(samplesOf(data), options);
  const { model, rms, max, heldOut, netRange, u, v, degree, smooth, bezier } = detailed;
  return {
    model,
    rms,
    max,
    heldOut,
    netRange,
    u,
    v,
    degree,
    smooth,
    bezier,
    ...(options.residuals && { residuals: listedResiduals(detailed) }),
  };
}

function listedResiduals({ samples, residuals, model, degree }: DetailedFit): Residual[] {
  const points = pointsAt(samples, [...residuals.keys()]);
  if (samples.kind === "heights")
    return points.map(([x, y, z], k) => ({
      point: [x, y, z],
      fitted: [x, y, z - residuals[k]],
      residual: residuals[k],
    }));
  const feet = feetOf(samples, degree.map(spaceOf), model, MEASURING_STEPS);
  return points.map((point, k) => ({ point, fitted: feet.points[k], residual: feet.residuals[k] }));
}

/** The highest degree at which these samples can be fitted. */
export function mostDegreeFor({ lattice, mostDegree }: Samples): number {
  return mostDegree ?? MOST_DEGREE[isFull(lattice) ? "full" : "scattered"];
}

/** {@link fitSurface} for data that is already checked, so that it can be fitted again and again. */
export function fitSamples(samples: Samples, options: FitOptions): DetailedFit {
  checkFitOptions(options, 2);
  if (options.closed)
    throw new LupasError(
      "only a curve can be closed; a grid of points closes by itself where its first and last rows are the same",
    );
  const { degree, maxError, interpolate, q1, q2, smooth, onProgress } = options;
  const { lattice } = samples;
  const count = lattice.places.length;
  const most = mostDegreeFor(samples);
  // A grid has nothing to give beyond one control point for each of its own.
  const upTo = (wanted: number): number[] =>
    [lattice.xs, lattice.ys].map(({ length }) =>
      Math.min(wanted, isFull(lattice) ? degreeThrough(length) : Math.ceil(2.5 * Math.sqrt(count))),
    );
  const request = { q: [q1, q2], smoothing: smooth };

  let fit: Attempt;
  if (interpolate) {
    fit = interpolated(samples, [q1 ?? USUAL_Q, q2 ?? USUAL_Q], upTo(Infinity));
  } else if (maxError !== undefined) {
    fit = lowestDegree(
      (each) => attemptAt(samples, upTo(each), { ...request, skipsCrossValidation: true, effort: 0.1 }),
      Math.max(...upTo(most)),
      options,
    );
  } else {
    const given = degree === undefined ? upTo(usualDegree(samples, smooth)) : degree;
    const degrees = isList(given) ? [...given] : [given, given];
    checkDegrees(degrees, most, count, smooth);
    fit = attemptAt(samples, degrees, { ...request, onProgress: (share) => onProgress?.(0.9 * share) });
  }
  const { classical, heldOut, ...rest } = fit;
  const model = checkModel(
    samples.kind === "heights" ? withReadableAxes(fit.model, options.names) : fit.model,
  );
  return {
    ...rest,
    model,
    heldOut: interpolate ? null : heldOut(),
    u: copyBasis(model.u),
    v: copyBasis(model.v),
    bezier: isClassical(model) ? errorsOf(fit.residuals, fit.netRange) : classical(),
  };
}

/** The degree grows with the number of points a side. Without smoothing it is lower, as the points must decide it all. */
function usualDegree({ lattice, kind }: Samples, smooth?: number): number {
  const side = Math.sqrt(lattice.places.length);
  const most = kind === "mesh" ? 14 : 20;
  return smooth === 0 ? clamp(Math.round(side / 2), 1, most) : clamp(Math.round(side / 1.5), 2, most);
}

/** The comparison with Bézier and the held-out error are functions, so that only the attempt that is kept pays for them. */
type Attempt = Omit<DetailedFit, "bezier" | "heldOut" | "u" | "v"> & {
  classical(): FitErrors;
  heldOut(): number | null;
};

interface Solvers {
  /** For the search, which need not see every point. */
  readonly quick: Solver<SurfaceTrial>;
  /** Solves for the chosen setting with every point. */
  finish(setting: Setting, exactly?: boolean): SurfaceTrial;
}

/** The grid solver for a full lattice, and otherwise the scatter solver. `isDirect` is as for {@link scatterSolver}. */
export function solversFor(
  { lattice, extents }: Samples,
  spaces: readonly Space[],
  isDirect?: boolean,
): Solvers {
  if (isFull(lattice)) {
    const few = thinned(lattice, Math.max(250, ...spaces.map(({ size }) => 3 * size)));
    const quick = gridSolver(few, spaces);
    const whole = once(() => gridSolver(lattice, spaces));
    return { quick, finish: (setting) => (few === lattice ? quick : whole()).solve(setting) };
  }
  const [across, along] = spaces.map(({ legs }, k) => (extents ? extents[k][1] - extents[k][0] : 1) / legs);
  // Beyond this, x and y are more likely in different units than so unequal.
  const quick = scatterSolver(lattice, spaces, clamp(along / across, 1 / 3, 3), isDirect);
  return { quick, finish: quick.finish };
}

interface SearchResult {
  readonly samples: Samples;
  readonly solvers: Solvers;
  readonly setting: Setting;
}

/** Chooses the setting with every point kept at its position. */
function searchInPlace(
  samples: Samples,
  spaces: readonly Space[],
  request: SearchRequest,
  exactly = false,
): SearchResult {
  const solvers = solversFor(samples, spaces, exactly);
  return { samples, solvers, setting: settingFor(solvers, request) };
}

/** Parameter correction: fits, moves each point's position towards its closest point on that fit, and repeats. */
function searchWithCorrection(
  given: Samples,
  spaces: readonly Space[],
  request: SearchRequest,
): SearchResult {
  // There are two searches and many refits to pay for, so each search gets less effort.
  const brief = { ...request, effort: (request.effort ?? 1) * 0.25, onProgress: undefined };
  let { samples, solvers, setting } = searchInPlace(given, spaces, {
    ...brief,
    onProgress: (share) => request.onProgress?.(0.3 * share),
  });
  for (let round = 0; round < CORRECTIONS; round++) {
    const { xs, ys } = feetOf(samples, spaces, modelFrom(samples, spaces, solvers.quick.solve(setting)), 1);
    samples = { ...samples, lattice: scattered(xs, ys, samples.lattice.values) };
    solvers = solversFor(samples, spaces);
    request.onProgress?.(0.3 + (0.7 * (round + 1)) / CORRECTIONS);
    // The first setting was chosen for positions that have since moved.
    if (round === 1) setting = settingFor(solvers, brief);
  }
  return { samples, solvers, setting };
}

function settingFor({ quick }: Solvers, request: SearchRequest): Setting {
  const { q, smoothing } = request;
  return smoothing !== undefined && q.every((each) => each !== undefined)
    ? { q, smoothing }
    : search(quick, request);
}

/** The fit at one pair of degrees. With `exactly`, it is to pass through the points. */
function attemptAt(
  given: Samples,
  degree: readonly number[],
  request: SearchRequest,
  exactly = false,
): Attempt {
  const spaces = degree.map(spaceOf);
  const isCorrected = given.kind === "mesh" && canProject(given, spaces) && !exactly;
  const { samples, solvers, setting } = isCorrected
    ? searchWithCorrection(given, spaces, request)
    : searchInPlace(given, spaces, request, exactly);
  const trial = solvers.finish(setting, exactly);
  const model = modelFrom(samples, spaces, trial);
  const residuals = residualsOf(samples, spaces, model, () =>
    trial.unknowns.map((each) =>
      valuesAt(samples.lattice, bandMaker(samples.lattice, spaces)(trial.q, false), each),
    ),
  );
  const errors = errorsOf(residuals, trial.netRange);
  return {
    model,
    degree,
    samples,
    residuals,
    smooth: setting.smoothing,
    ...errors,
    heldOut() {
      const { leverages, entries } = trial.leverages();
      return leaveOneOutError(errors.rms, residuals, leverages, entries);
    },
    classical() {
      const classical = { q: [1, 1], smoothing: setting.smoothing };
      // A mesh's positions suit the ratios that they were corrected for, so Bézier gets its own.
      if (isCorrected) {
        const { rms, max, netRange } = attemptAt(given, degree, classical);
        return { rms, max, netRange };
      }
      const other = solvers.finish(classical, exactly);
      const patches = other.netRange > MOST_MEASURABLE_RANGE ? undefined : modelFrom(samples, spaces, other);
      return errorsOf(residualsOf(samples, spaces, patches, other.ideal), other.netRange);
    },
  };
}

const canProject = ({ lattice }: Samples, [u, v]: readonly Space[]): boolean =>
  lattice.places.length * (u.degrees[0] + 1) * (v.degrees[0] + 1) <= MOST_PROJECTED;

/** Without closest points, the distance is to each point's own position, which is never less. */
function residualsOf(
  samples: Samples,
  spaces: readonly Space[],
  model: Model | undefined,
  fitted: () => Float64Array[],
): Float64Array {
  if (model && samples.kind !== "heights" && canProject(samples, spaces))
    return feetOf(samples, spaces, model, MEASURING_STEPS).residuals;
  const misses = fitted().map((each, c) => each.map((value, k) => samples.lattice.values[c][k] - value));
  return samples.kind === "heights"
    ? misses[0]
    : misses[0].map((x, k) => Math.hypot(x, misses[1][k], misses[2][k]));
}

/** Scattered points need spare unknowns, since they crowd here and there. */
const SPARE = [1.8, 2.8, 4];

/** A fit through every point. A full grid takes the degrees `sides`; other points get more and more spare unknowns. */
function interpolated(samples: Samples, q: readonly number[], sides: readonly number[]): Attempt {
  const { lattice } = samples;
  const count = lattice.places.length;
  const most = mostDegreeFor(samples);
  const choices = isFull(lattice)
    ? [sides]
    : SPARE.map((spare) => [0, 1].map(() => Math.ceil(spare * Math.sqrt(count))));
  if (Math.max(...choices[0]) > most)
    throw new LupasError(
      `${counted(count, "point")} are too many to pass through; give a largest error instead`,
    );
  const fits: Attempt[] = [];
  const passes = ({ max }: Attempt): boolean =>
    max <= INTERPOLATION_TOLERANCE * rangeGauge(lattice.values).size + 1e-12 * Math.hypot(...samples.centre);
  for (const degree of choices.filter((each) => Math.max(...each) <= most)) {
    const fit = attemptAt(samples, degree, { q, smoothing: isFull(lattice) ? 0 : 1e-9 }, true);
    fits.push(fit);
    if (passes(fit) && fit.netRange <= MOST_NET_RANGE) break;
  }
  const [leastOscillating] = fits.filter(passes).sort((a, b) => a.netRange - b.netRange);
  if (leastOscillating) return { ...leastOscillating, smooth: 0 };
  const nearest = Math.min(...fits.map(({ max }) => max));
  const cause = isFull(lattice)
    ? "at these ratios the net swings too widely for double precision"
    : "some lie too close together for their heights";
  throw new LupasError(
    `no surface passes through every point, and the nearest misses by ${formatNumber(nearest, 2)}: ${cause}`,
  );
}
