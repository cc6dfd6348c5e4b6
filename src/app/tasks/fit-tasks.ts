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

/** More would hide the surface. */
const MOST_SHOWN = 6000;

export async function attach(
  bytes: Uint8Array,
  options: DataOptions,
): Promise<{ data: AttachedData; assumptions: string[]; warnings: string[] }> {
  let findings = await findData(bytes, options);
  const steps = options.spacing ?? pleasantSpacing(findings);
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
function pleasantSpacing({ surface, unspaced }: DataFindings): Interval | undefined {
  if (unspaced?.length !== 2 || !surface || !("heights" in surface)) return undefined;
  const { lattice } = samplesOf(surface);
  const relief = rangeGauge(lattice.values).size / Math.max(lattice.xs.length, lattice.ys.length);
  const power = Math.round(3 * Math.log10(4 * relief));
  const step =
    relief === 0 || (relief > 0.05 && relief < 0.5)
      ? 1
      : Number(`${[1, 2, 5][((power % 3) + 3) % 3]}e${Math.floor(power / 3)}`);
  return [step, step];
}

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

export function profilesFor(
  { samples, isFunction }: FitInput,
  { degree, q, smooth, closed }: ScreenFit,
): Profile[] {
  const data = "lattice" in samples ? samples : isFunction ? graphOf(samples) : pathOf(samples, closed);
  return profilesOf(data, degree, { q, smoothing: smooth });
}

/** The fit is made again, as the command line would make it. */
export async function residualsFile({ file, options, request }: FitRecipe): Promise<Blob> {
  const data = await findData(file.bytes, options);
  const chunks = residualsCsv(data, fitData(data, { ...request, residuals: true }));
  return new Blob([...chunks] as Uint8Array<ArrayBuffer>[], { type: "text/csv" });
}

function residualMapOf({ samples, residuals, degree }: DetailedFit): ResidualMap {
  const side = clamp(Math.round(1.3 * Math.sqrt(residuals.length)), 8, 200);
  const [sums, weights] = [0, 1].map(() => new Float32Array(side * side));
  const [xs, ys] = positionsOf(samples.lattice).map((axis) => axis.map((share) => share * (side - 1)));
  // Each point colours the cells within one and a half of it, so that none is left out between points.
  residuals.forEach((residual, k) => {
    for (let j = Math.max(Math.ceil(ys[k] - 1.5), 0); j <= Math.min(ys[k] + 1.5, side - 1); j++) {
      for (let i = Math.max(Math.ceil(xs[k] - 1.5), 0); i <= Math.min(xs[k] + 1.5, side - 1); i++) {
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
    values: sums.map((sum, k) => sum / (weights[k] + 0.02)),
    parts: along.flatMap((v) => across.map((u) => ({ u, v }))),
  };
}
