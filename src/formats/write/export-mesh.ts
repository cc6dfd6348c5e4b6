// The steps that glTF, OBJ and STL share. A writer chooses an origin (`exportOrigin`) and the samples
// (`exportLayout`), and then makes the mesh (`exportMesh`) and any lines (`exportLines`) from them.

import { LupasError } from "../../basis/errors.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { counted, formatNumber } from "../../basis/phrases.ts";
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import { type Model, modelBounds, modelSize } from "../../geometry/model.ts";
import { curvesWithSpans } from "../../geometry/spans.ts";
import { MILLIMETRES, unitOf } from "../../geometry/units.ts";
import { centreOf, length, ORIGIN, type Vec3 } from "../../geometry/vector.ts";
import type { Layout } from "../../mesh/layout.ts";
import {
  checkLineCount,
  isolinesFrom,
  joinPolylines,
  type Lines,
  traceCurve,
  traceIsolines,
} from "../../mesh/lines.ts";
import { buildMesh, type Mesh } from "../../mesh/mesh.ts";
import { suitsBase } from "../../mesh/solid/base.ts";
import { roundingOf } from "../../mesh/stitch.ts";
import { chooseLayout, toleranceOf } from "../../mesh/tessellate.ts";
import { weld } from "../../mesh/weld.ts";
import {
  describeSolid,
  facingOneWay,
  isResized,
  type PreparedMesh,
  prepareMesh,
  FABRICATION_OPTIONS,
} from "./fabrication.ts";
import { checkWriteOptions, type WriteOptions } from "./options.ts";

/** The share of an export's time that choosing the samples takes. */
export const SAMPLING_SHARE = 0.6;

/** In model sizes. At this distance from the origin, a vertex has lost four of its 24 bits to the offset. */
const FAR_FROM_ORIGIN = 16;

/** The model's own origin, unless the model lies so far from it that 32-bit vertices would blur the shape. */
export function exportOrigin(model: Model): Vec3 {
  const centre = centreOf(modelBounds(model));
  return length(centre) > FAR_FROM_ORIGIN * modelSize(model) ? centre : ORIGIN;
}

/** Chooses where to sample, allowing for the rounding of 32-bit vertices about this origin. */
export function exportLayout(model: Model, options: WriteOptions, origin: Vec3, minSegments = 1): Layout {
  const layout = chooseLayout(model, options, {
    minSegments,
    rounding: roundingOf(model, { origin, unit: 1 }),
    onProgress: (fraction) => options.onProgress?.(SAMPLING_SHARE * fraction),
  });
  return facingOneWay(model, layout, options);
}

/** The welded mesh, at the size and with the walls or base that the options ask for. */
export function exportMesh(
  model: Model,
  layout: Layout,
  origin: Vec3,
  options: WriteOptions,
  unit?: number,
): PreparedMesh {
  return prepareMesh(model, weld(buildMesh(model, layout, origin), layout), options, unit);
}

/** The segments on each span of a spline curve during a sweep, which cannot go by a tolerance. */
const SWEPT_SPAN_SEGMENTS = 32;

/** The isoparametric lines and the model's curves, each with a name; those that are absent are left out. */
export function exportLines(
  model: Model,
  layout: Layout,
  options: WriteOptions,
  origin: Vec3,
): (Lines & { name: string })[] {
  const { isolines = 0, segments } = options;
  const counts = isolinesFrom(isolines);
  const exact = curvesWithSpans(model);
  checkLineCount((segments ?? 0) * exact.length, "these curves");
  // A finer polyline would be lost in the vertices' rounding.
  const tolerance = Math.max(toleranceOf(model, options), 1e-8 * modelSize(model));
  const curves = exact.map((curve, index) => {
    // A sweep may reshape a spline, whose vertices must stay the same in number.
    const steps =
      segments ?? (options.sweep && index >= model.curves.length ? SWEPT_SPAN_SEGMENTS : undefined);
    const samples =
      steps === undefined ? traceCurve(curve, tolerance) : evenSteps(steps).map(curveAlong(curve));
    return samples.map(({ point }) => point);
  });
  return [
    { name: "Isoparametric lines", ...traceIsolines(model, layout, counts, origin) },
    { name: "Curves", ...joinPolylines(curves, origin) },
  ].filter(({ indices }) => indices.length > 0);
}

/** The note that gives a mesh's triangle count and error. Refuses an export with neither triangles nor lines. */
export function describeMesh({ indices, error }: Mesh, lines: readonly Lines[] = []): string[] {
  if (indices.length > 0) {
    return [
      `${counted(indices.length / 3, "triangle")}${error === null ? "" : `, measured error ${formatNumber(error, 2)}`}.`,
    ];
  }
  if (lines.length === 0)
    throw new LupasError("there is nothing to export: no patch of the model has any area");
  return [];
}

const BASE_ADVICE = "A landscape or relief prints best with Stand it on a base.";

/** Notes on the size and closure of what a mesh format would hold, for the export dialog to show beforehand. */
export function previewExport(model: Model, format: string, given: WriteOptions): readonly string[] {
  const options = { ...given, tolerance: undefined, segments: undefined };
  checkWriteOptions(options, FABRICATION_OPTIONS);
  const origin = exportOrigin(model);
  const unit = format.startsWith("gl") ? metresOf(model) : 1;
  const layout = exportLayout(model, options, origin);
  const solid = exportMesh(model, layout, origin, options, unit);
  const findings = isResized(options) ? solid.notes : describeSolid(solid);
  if (format !== "stl" || options.base !== undefined) return findings;
  // Printed with walls, a relief would stand on a few points, with all the rest overhanging.
  // Whether it is one is judged on the bare surface.
  const surface =
    options.thickness === undefined ? solid : exportMesh(model, layout, origin, { toUp: options.toUp });
  return suitsBase(surface, "xyz".indexOf(solid.up)) ? [...findings, BASE_ADVICE] : findings;
}

/** The length of one model unit in metres, which are glTF's unit. A model without a unit counts as in metres. */
export const metresOf = (model: Model): number => MILLIMETRES[unitOf(model) ?? "m"] / 1000;
