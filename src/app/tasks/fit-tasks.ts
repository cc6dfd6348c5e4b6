// The tasks that read and fit data in a worker. They are apart from tasks.ts so that fitting loads only when it
// is used.

import { ratioOf } from "../../basis/basis.ts";
import { clamp, evenSteps, type Interval } from "../../basis/numbers.ts";
import { fitCurve, MOST_CURVE_DEGREE, pathOf } from "../../fitting/fit-curve.ts";
import { type DetailedFit, fitSamples, mostDegreeFor } from "../../fitting/fit-surface.ts";
import { positionsOf, someOf } from "../../fitting/lattice.ts";
import { samplesOf } from "../../fitting/samples.ts";
import { rangeGauge } from "../../fitting/search.ts";
import { pointsAt } from "../../fitting/surface-model.ts";
import { segmentsOf, spaceOf } from "../../fitting/space.ts";
import { fitFunction, graphOf } from "../../fitting/fit-function.ts";
import { findData } from "../../formats/read-data.ts";
import type { DataFindings, DataOptions } from "../../formats/read/data/data.ts";
import type { Model } from "../../geometry/model.ts";
import type {
  AttachedData,
  FitInput,
  FitRecipe,
  FitRequest,
  ResidualMap,
  ScreenFit,
} from "../state/fitting.ts";
import type { Progress } from "./serve.ts";
import { pointsIn } from "../../fitting/data.ts";
import { fitData } from "../../fitting/fit-data.ts";
import type { Fit } from "../../fitting/options.ts";
import { type Profile, profilesOf } from "../../fitting/profile.ts";
import { residualsCsv } from "../../formats/write/residuals.ts";

/** The most data points that are drawn. More would hide the surface. */
const MOST_SHOWN = 6000;

/** Reads a file into the data that stays attached to a fit: its samples, and a few points to draw. */
export async function attach(
  bytes: Uint8Array,
  options: DataOptions,
): Promise<{ data: AttachedData; assumptions: string[]; warnings: string[] }> {
  let findings = await findData(bytes, options);
  const steps = options.spacing ?? assumedSpacing(findings);
  if (steps && !options.spacing) findings = await findData(bytes, { ...options, spacing: steps });
  const { surface, curve, summary, isFunction, names, unspaced: directions = [] } = findings;
  const spacing =
    directions.length > 0
      ? { steps: steps ?? ([1, 1] as const), directions, isAssumed: !options.spacing }
      : undefined;
  const assumed = steps && !options.spacing ? [`Assumed a grid spacing of ${steps[0]}.`] : [];
  const notes = {
    assumptions: [...(findings.assumptions ?? []), ...assumed],
    warnings: [...(findings.warnings ?? [])],
  };
  if (!surface) {
    const points = pointsIn(curve);
    const shown = Array.from(someOf(points.length, MOST_SHOWN), (k) => points[k]);
    return {
      data: { samples: points, shown, summary, isFunction, names, mostDegree: MOST_CURVE_DEGREE },
      ...notes,
    };
  }
  const samples = samplesOf(surface);
  const shown = "f" in surface ? [] : pointsAt(samples, someOf(samples.lattice.places.length, MOST_SHOWN));
  return { data: { samples, shown, summary, names, spacing, mostDegree: mostDegreeFor(samples) }, ...notes };
}

/** At a spacing of 1, most grids look like needles or like nothing. This round one makes the relief about a quarter of the width. */
function assumedSpacing({ surface, unspaced }: DataFindings): Interval | undefined {
  if (unspaced?.length !== 2 || !surface || !("heights" in surface)) return undefined;
  const { lattice } = samplesOf(surface);
  const relief = rangeGauge(lattice.values).size / Math.max(lattice.xs.length, lattice.ys.length);
  if (relief === 0 || (relief > 0.05 && relief < 0.5)) return [1, 1];
  // The round numbers 1, 2, 5, 10, … come three to a decade.
  const thirds = Math.round(3 * Math.log10(4 * relief));
  const step = Number(`${[1, 2, 5][((thirds % 3) + 3) % 3]}e${Math.floor(thirds / 3)}`);
  return [step, step];
}

/** Fits a curve or a surface, and returns only as much of the fit as the viewer shows. */
export function fitAttached(
  { samples, isFunction, names }: FitInput,
  request: FitRequest,
  onProgress: Progress,
): { model: Model; fit: ScreenFit } {
  const options = { ...request, names, onProgress };
  const shown = ({ rms, max, heldOut, netRange, degree, smooth, bezier }: Omit<Fit, "residuals">) => ({
    rms,
    max,
    heldOut,
    netRange,
    degree,
    smooth,
    bezier,
  });
  if (!("lattice" in samples)) {
    const fit = (isFunction ? fitFunction : fitCurve)(samples, options);
    return { model: fit.model, fit: { ...shown(fit), closed: fit.closed, q: [ratioOf(fit.basis)] } };
  }
  const fit = fitSamples(samples, options);
  return {
    model: fit.model,
    fit: { ...shown(fit), q: [fit.u, fit.v].map(ratioOf), residuals: residualMapOf(fit) },
  };
}

/** How a fit's error varies with q, for the plot beside its settings. */
export function profilesFor(
  { samples, isFunction }: FitInput,
  { degree, q, smooth, closed }: ScreenFit,
): Profile[] {
  const settings = { q, smoothing: smooth };
  if ("lattice" in samples) return profilesOf(samples, degree, settings);
  return profilesOf(isFunction ? graphOf(samples) : pathOf(samples, closed), degree, settings);
}

/** The residuals as CSV. The fit is made again, as the command line would make it. */
export async function residualsFile({ file, options, request }: FitRecipe): Promise<Blob> {
  const data = await findData(file.bytes, options);
  const chunks = residualsCsv(data, fitData(data, { ...request, residuals: true }));
  return new Blob([...chunks] as Uint8Array<ArrayBuffer>[], { type: "text/csv" });
}

/** In cells. Each point colours those within this reach, so that none is left out between points. */
const REACH = 1.5;

/** The residuals as a square image that colours the surface. Each cell is a Gaussian-weighted mean of those near it. */
function residualMapOf({ samples, residuals, degree }: DetailedFit): ResidualMap {
  const side = clamp(Math.round(1.3 * Math.sqrt(residuals.length)), 8, 200);
  const [sums, weights] = [0, 1].map(() => new Float32Array(side * side));
  const [xs, ys] = positionsOf(samples.lattice).map((axis) => axis.map((share) => share * (side - 1)));
  residuals.forEach((residual, k) => {
    for (let j = Math.max(Math.ceil(ys[k] - REACH), 0); j <= Math.min(ys[k] + REACH, side - 1); j++) {
      for (let i = Math.max(Math.ceil(xs[k] - REACH), 0); i <= Math.min(xs[k] + REACH, side - 1); i++) {
        const weight = Math.exp(-2 * ((i - xs[k]) ** 2 + (j - ys[k]) ** 2));
        sums[j * side + i] += weight * residual;
        weights[j * side + i] += weight;
      }
    }
  });
  const [across, along] = degree
    .map(spaceOf)
    .map((space) =>
      segmentsOf(space, evenSteps(space.legs)).map((own): Interval => [own[0], own[own.length - 1]]),
    );
  return {
    side,
    // The small extra weight fades a cell to 0 where no point is near.
    values: sums.map((sum, k) => sum / (weights[k] + 0.02)),
    parts: along.flatMap((v) => across.map((u) => ({ u, v }))),
  };
}
