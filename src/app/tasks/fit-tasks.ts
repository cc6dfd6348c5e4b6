import { ratioOf } from "../../basis/basis.ts";
import { clamp, evenSteps, type Interval } from "../../basis/numbers.ts";
import { distinctPoints, fitCurve, MOST_CURVE_DEGREE } from "../../fitting/fit-curve.ts";
import { type DetailedFit, fitSamples, mostDegreeFor } from "../../fitting/fit-surface.ts";
import { positionsOf, someOf } from "../../fitting/lattice.ts";
import { samplesOf } from "../../fitting/samples.ts";
import { rangeGauge } from "../../fitting/search.ts";
import { pointsAt } from "../../fitting/sheet.ts";
import { segmentsOf, spaceOf } from "../../fitting/space.ts";
import { findData } from "../../formats/read-data.ts";
import type { DataFindings, DataOptions } from "../../formats/read/data/data.ts";
import type { Model } from "../../geometry/model.ts";
import type { AttachedData, FitRequest, ResidualMap, ScreenFit } from "../state/fitting.ts";
import type { Progress } from "./serve.ts";

/** More would hide the surface. */
const MOST_SHOWN = 6000;

export function attach(bytes: Uint8Array, options: DataOptions): { data: AttachedData; notes: string[] } {
  let findings = findData(bytes, options);
  const spacing = options.spacing ?? pleasantSpacing(findings);
  if (spacing && !options.spacing) findings = findData(bytes, { ...options, spacing });
  const { surface, curve, summary, assumptions = [], warnings = [] } = findings;
  const notes = [...assumptions, ...warnings];
  if (!surface) {
    const points = distinctPoints(curve);
    return {
      data: {
        samples: points,
        shown: Array.from(someOf(points.length, MOST_SHOWN), (k) => points[k]),
        summary,
        mostDegree: MOST_CURVE_DEGREE,
      },
      notes,
    };
  }
  const samples = samplesOf(surface);
  const shown = "f" in surface ? [] : pointsAt(samples, someOf(samples.lattice.places.length, MOST_SHOWN));
  return { data: { samples, shown, summary, spacing, mostDegree: mostDegreeFor(samples) }, notes };
}

/** At a spacing of 1, most grids look like needles or like nothing. This round one makes the relief about a quarter of the width. */
function pleasantSpacing({ surface, lacksSpacing }: DataFindings): Interval | undefined {
  if (!lacksSpacing || !surface || !("heights" in surface)) return undefined;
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
  samples: AttachedData["samples"],
  request: FitRequest,
  onProgress: Progress,
): { model: Model; fit: ScreenFit } {
  if (!("lattice" in samples)) {
    const { model, basis, ...fit } = fitCurve(samples, { ...request, onProgress });
    return { model, fit: { ...fit, q: [ratioOf(basis)] } };
  }
  const detailed = fitSamples(samples, { ...request, onProgress });
  const { model, rms, max, netRange, degree, smooth, bezier } = detailed;
  return {
    model,
    fit: {
      rms,
      max,
      netRange,
      degree,
      smooth,
      bezier,
      q: [model.u, model.v].map(ratioOf),
      residuals: residualMapOf(detailed),
    },
  };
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
