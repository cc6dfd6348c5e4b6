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
const MOST_DEGREE = { full: 400, loose: 93 };

/** Closest points are looked for while the points times a patch's control points stay under this: a few seconds. */
const MOST_PROJECTED = 4e7;

/** Moving a mesh's positions to their closest points gains little after this many rounds. */
const CORRECTIONS = 8;

/**
 * Fits a Lupaş surface to data by least squares. Unless they are given, it chooses the ratios that fit best with a net
 * no more than twice the data's range, and the smoothing by cross-validation. Over gaps the surface is calm.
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
  const feet = feetOf(samples, degree.map(spaceOf), model, 6);
  return points.map((point, k) => ({ point, fitted: feet.points[k], residual: feet.residuals[k] }));
}

export function mostDegreeFor({ lattice, mostDegree }: Samples): number {
  return mostDegree ?? MOST_DEGREE[isFull(lattice) ? "full" : "loose"];
}

export function fitSamples(samples: Samples, options: FitOptions): DetailedFit {
  checkFitOptions(options, 2);
  if (options.closed)
    throw new LupasError(
      "only a curve can be closed; a grid of points closes by itself where its first and last rows are the same",
    );
  const { degree, maxError, interpolate, q1, q2, smooth, onProgress } = options;
  const { lattice } = samples;
  const [count, most] = [lattice.places.length, mostDegreeFor(samples)];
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
    const usual = upTo(
      clamp(
        Math.round(Math.sqrt(count) / (smooth === 0 ? 2 : 1.5)),
        smooth === 0 ? 1 : 2,
        samples.kind === "mesh" ? 14 : 20,
      ),
    );
    const degrees = degree === undefined ? usual : isList(degree) ? [...degree] : [degree, degree];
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

type Attempt = Omit<DetailedFit, "bezier" | "heldOut" | "u" | "v"> & {
  classical(): FitErrors;
  heldOut(): number | null;
};

interface Solvers {
  /** For the search, which need not see every point. */
  readonly quick: Solver<SurfaceTrial>;
  finish(setting: Setting, exactly?: boolean): SurfaceTrial;
}

export function solversFor(
  { lattice, extents }: Samples,
  spaces: readonly Space[],
  isDirect?: boolean,
): Solvers {
  if (isFull(lattice)) {
    const few = thinned(lattice, Math.max(250, ...spaces.map(({ size }) => 3 * size)));
    const [quick, whole] = [gridSolver(few, spaces), once(() => gridSolver(lattice, spaces))];
    return { quick, finish: (setting) => (few === lattice ? quick : whole()).solve(setting) };
  }
  const [across, along] = spaces.map(({ legs }, k) => (extents ? extents[k][1] - extents[k][0] : 1) / legs);
  // Beyond this, x and y are more likely in different units than so unequal.
  const quick = scatterSolver(lattice, spaces, clamp(along / across, 1 / 3, 3), isDirect);
  return { quick, finish: quick.finish };
}

function attemptAt(
  given: Samples,
  degree: readonly number[],
  request: SearchRequest,
  exactly = false,
): Attempt {
  const spaces = degree.map(spaceOf);
  let samples = given;
  let solvers = solversFor(samples, spaces, exactly);
  const isCorrected = samples.kind === "mesh" && canProject(samples, spaces) && !exactly;
  const progress =
    (from: number, to: number): SearchRequest["onProgress"] =>
    (share) =>
      request.onProgress?.(from + share * (to - from));
  const effort = (request.effort ?? 1) * (isCorrected ? 0.25 : 1);
  const choose = (onProgress: SearchRequest["onProgress"]): Setting => {
    const { q, smoothing } = request;
    return smoothing !== undefined && q.every((each) => each !== undefined)
      ? { q, smoothing }
      : search(solvers.quick, { ...request, effort, onProgress });
  };
  let setting = choose(progress(0, isCorrected ? 0.3 : 1));
  if (isCorrected) {
    for (let round = 0; round < CORRECTIONS; round++) {
      const { xs, ys } = feetOf(samples, spaces, modelFrom(samples, spaces, solvers.quick.solve(setting)), 1);
      samples = { ...samples, lattice: scattered(xs, ys, samples.lattice.values) };
      solvers = solversFor(samples, spaces);
      request.onProgress?.(0.3 + (0.7 * (round + 1)) / CORRECTIONS);
      if (round === 1) setting = choose(undefined);
    }
  }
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
      const isWild = other.netRange > 1e9;
      return errorsOf(
        residualsOf(samples, spaces, isWild ? undefined : modelFrom(samples, spaces, other), other.ideal),
        other.netRange,
      );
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
    return feetOf(samples, spaces, model, 6).residuals;
  const misses = fitted().map((each, c) => each.map((value, k) => samples.lattice.values[c][k] - value));
  return samples.kind === "heights"
    ? misses[0]
    : misses[0].map((x, k) => Math.hypot(x, misses[1][k], misses[2][k]));
}

/** Scattered points need spare unknowns, since they crowd here and there. */
const SPARE = [1.8, 2.8, 4];

function interpolated(samples: Samples, q: readonly number[], sides: readonly number[]): Attempt {
  const { lattice } = samples;
  const [count, most] = [lattice.places.length, mostDegreeFor(samples)];
  const choices = isFull(lattice)
    ? [sides]
    : SPARE.map((spare) => [0, 1].map(() => Math.ceil(spare * Math.sqrt(count))));
  if (Math.max(...choices[0]) > most)
    throw new LupasError(
      `${counted(count, "point")} are too many to pass through; give a largest error instead`,
    );
  const fits: Attempt[] = [];
  const passes = ({ max }: Attempt): boolean =>
    max <= 1e-8 * rangeGauge(lattice.values).size + 1e-12 * Math.hypot(...samples.centre);
  for (const degree of choices.filter((each) => Math.max(...each) <= most)) {
    const fit = attemptAt(samples, degree, { q, smoothing: isFull(lattice) ? 0 : 1e-9 }, true);
    fits.push(fit);
    if (passes(fit) && fit.netRange <= MOST_NET_RANGE) break;
  }
  const [calmest] = fits.filter(passes).sort((a, b) => a.netRange - b.netRange);
  if (calmest) return { ...calmest, smooth: 0 };
  const nearest = Math.min(...fits.map(({ max }) => max));
  const cause = isFull(lattice)
    ? "at these ratios the net is too wild for double precision"
    : "some lie too close together for their heights";
  throw new LupasError(
    `no surface passes through every point, and the nearest misses by ${formatNumber(nearest, 2)}: ${cause}`,
  );
}
