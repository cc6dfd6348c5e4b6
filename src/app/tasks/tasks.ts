// Slow work runs in web workers, so that the page stays responsive. This file is the table of those tasks.
//
// On the page, a `TaskClient` (client.ts) posts a task's name and request. In the worker, serve.ts runs it and posts back
// progress, and then a result or a failure. foreground.ts queues the tasks that the user waits for, with a progress bar.
// background.ts runs the mesh and seam tasks again whenever their inputs change.

import { BEZIER } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { evenSteps, type Interval } from "../../basis/numbers.ts";
import { formatCount } from "../../basis/phrases.ts";
import type { Profile } from "../../fitting/profile.ts";
import type { Reading } from "../../formats/read-model.ts";
import type { DataOptions } from "../../formats/read/data/data.ts";
import type { ReadOptions } from "../../formats/read/reader.ts";
import type { WriteOptions } from "../../formats/write/options.ts";
import { refuseSplines } from "../../geometry/check.ts";
import { type Edge, edgeCurve, edgeKey } from "../../geometry/edges.ts";
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import { netsOf, type Bases, type Model } from "../../geometry/model.ts";
import { type PointRef, rimsAt } from "../../geometry/operations/edit-points.ts";
import type { FlatFace } from "../../geometry/seams/flat-faces.ts";
import { seamAngle } from "../../geometry/seams/gaps.ts";
import { orientationOf } from "../../geometry/seams/orient.ts";
import { SIDES, spansOf } from "../../geometry/seams/topology.ts";
import { inSpans, firstPatches, netOfPatch } from "../../geometry/spans.ts";
import type { Vec3 } from "../../geometry/vector.ts";
import { totalOfStarts, type Grid, type Layout } from "../../mesh/layout.ts";
import { ownersOf } from "../../mesh/stitch.ts";
import { chooseLayout, type Quality } from "../../mesh/tessellate.ts";
import { layoutError } from "../../mesh/tolerance/measure.ts";
import { fillIndices, triangleBudget } from "../../mesh/triangles.ts";
import type { View } from "../../figures/surface/close-up.ts";
import type { AttachedData, FitInput, FitRecipe, FitRequest, ScreenFit } from "../state/fitting.ts";
import type { ScreenMesh, ScreenSeams } from "../state/store.ts";
import type { Offer } from "./offers.ts";
import type { Progress } from "./serve.ts";
import type { Markup } from "../../figures/markup.ts";
import type { PrintSize } from "../../figures/print.ts";

/** More triangles than this would stall the page; exports go further. */
const MOST_ON_SCREEN = 4_000_000;

/** A model with more seams than this has each drawn with fewer segments. */
const MANY_SEAMS = 2000;

/** Everything that is too slow for the main thread. Each takes one cloneable request, and loads what start-up does not need. */
export const TASKS = {
  /** Chooses the samples of the mesh on screen, and measures its error. The page places the vertices itself. */
  mesh({ model, quality, minSegments }: { model: Model; quality: Quality; minSegments: number }): ScreenMesh {
    const layout = chooseLayout(model, quality, { minSegments });
    const budget = triangleBudget(layout);
    if (budget > MOST_ON_SCREEN) {
      throw new LupasError(
        `${formatCount(budget)} triangles are past the limit of ${formatCount(MOST_ON_SCREEN)} on screen, so the earlier mesh stays; exports can be this fine`,
      );
    }
    const triangles = totalOfStarts(fillIndices(layout, new Uint32Array(3 * budget))) / 3;
    return { layout: forScreen(layout), triangles, error: layoutError(model, layout) };
  },

  /** Finer samples for what is in view, or null if the present ones will do. */
  async closeUp({
    model,
    grids,
    view,
  }: {
    model: Model;
    grids: readonly Grid[];
    view: View;
  }): Promise<Layout | null> {
    // It is made anew whenever the camera stops, so it gets a quarter of the screen's triangles.
    const layout = (await import("../../figures/surface/close-up.ts")).closeUpLayout(
      model,
      grids,
      view,
      MOST_ON_SCREEN / 4,
    );
    return layout && forScreen(layout);
  },

  /** For each panel of a comparison, the largest distance from the first panel's surface. */
  async distances({ model, settings }: { model: Model; settings: readonly Bases[] }): Promise<number[]> {
    const { largestDistance } = await import("../../geometry/evaluate/distance.ts");
    return settings.map((bases, k) =>
      k === 0 ? 0 : largestDistance({ ...model, ...bases }, { ...model, ...settings[0] }),
    );
  },

  /** The seam report, with lines to draw: the open seams, and `withAngles` all seams and free edges. */
  async seams({
    model: given,
    withAngles,
    wasHealed,
  }: {
    model: Model;
    withAngles: boolean;
    wasHealed?: boolean;
  }): Promise<ScreenSeams> {
    const model = inSpans(given);
    const { describeClosure, measureSeams, measuresOf } = await import("../../geometry/seams/report.ts");
    const { flatOpenings } = await import("../../geometry/seams/caps.ts");
    const report = measureSeams(model, wasHealed);
    const steps = evenSteps(report.seams.length > MANY_SEAMS ? 6 : 32);
    const lineOf = (edge: Edge, [from, to]: Interval = [0, 1]): Vec3[] =>
      steps
        .map((share) => from + share * (to - from))
        .map(curveAlong(edgeCurve(model, edge)))
        .map(({ point }) => point);
    const seams = report.seams
      .filter(({ fault }) => fault || withAngles)
      .map((seam) => ({
        ...seam,
        angle: withAngles ? seamAngle(model, seam) : null,
        lines: SIDES.slice(0, seam.fault ? 2 : 1).map((side) => lineOf(seam[side], spansOf(seam)[side])),
      }));
    const freeLines = withAngles ? report.freeEdges.map((edge) => lineOf(edge)) : [];
    return {
      ...report,
      ...measuresOf(model, 1e-7),
      closure: describeClosure(report),
      seams,
      freeLines,
      openingCount: flatOpenings(given).length,
      withAngles,
    };
  },

  /** A model whose seams q has opened is healed at p = q, where they meet, so that its own shape stays exact. */
  async heal({ model }: { model: Model }): Promise<{ model: Model; note: string }> {
    const { describeHealing, heal } = await import("../../geometry/seams/heal.ts");
    const { isClosedClassically } = await import("../../geometry/seams/advice.ts");
    refuseSplines(model, "healing");
    if (!isClosedClassically(model)) {
      const healing = heal(model);
      return { model: healing.model, note: describeHealing(model, healing) };
    }
    const healing = heal({ ...model, u: BEZIER, v: BEZIER }, model);
    return {
      model: healing.model,
      note: `${describeHealing(model, healing)} It was healed at p = q, where its seams meet, so Reset to Bézier gives the original.`,
    };
  },

  /** Turns these nets over, or else those that face inwards. */
  async flip({ model, patches }: { model: Model; patches?: readonly number[] }): Promise<Model> {
    const { flipNets } = await import("../../geometry/operations/edit-patches.ts");
    if (patches) return flipNets(model, new Set(patches));
    const { flips } = orientationOf(inSpans(model));
    const firsts = firstPatches(model);
    return flipNets(model, new Set([...netsOf(model).keys()].filter((net) => flips[firsts[net]])));
  },

  /** Caps the flat openings on the rims that these points lie on, or with no points all of them. */
  async cap({ model, points }: { model: Model; points: readonly PointRef[] }): Promise<Model> {
    const { flatOpenings, withFacesCapped } = await import("../../geometry/seams/caps.ts");
    const rims = new Set(rimsAt(model, points).map(edgeKey));
    const isChosen = ({ loops }: FlatFace): boolean =>
      loops.some(({ edges }) =>
        edges.some(({ edge }) => rims.has(edgeKey({ ...edge, patch: netOfPatch(model, edge.patch) }))),
      );
    const openings = flatOpenings(model).filter((face) => points.length === 0 || isChosen(face));
    if (openings.length === 0)
      throw new LupasError(
        `${points.length > 0 ? "these points are on" : "there is"} no flat opening without a cap; its rim must be a closed loop in one plane`,
      );
    return withFacesCapped(model, openings);
  },

  /** Fits splines with so many control points to these nets, or to all. */
  async rebuild(
    { model, points, nets }: { model: Model; points: readonly [number, number]; nets?: readonly number[] },
    onProgress: Progress,
  ): Promise<{ model: Model; note: string }> {
    const { describeRebuilding, rebuildNets } = await import("../../fitting/rebuild.ts");
    const rebuilding = rebuildNets(model, points, nets, onProgress);
    return { model: rebuilding.model, note: describeRebuilding(rebuilding, points) };
  },

  /** Turns patches so that their normals and seams agree. Null if no patch needs turning. */
  async align({ model }: { model: Model }): Promise<Model | null> {
    const { align } = await import("../../geometry/seams/align.ts");
    const aligned = align(model);
    return aligned === model ? null : aligned;
  },

  async read({ file, options }: { file: Blob; options: ReadOptions }): Promise<Reading> {
    const { readModel } = await import("../../formats/read-model.ts");
    return readModel(await bytesIn(file), { splines: true, ...options });
  },

  async offers({
    file,
    options,
    data,
  }: {
    file: Blob;
    options: ReadOptions;
    data: DataOptions;
  }): Promise<{ offers: Offer[]; problem?: string }> {
    return (await import("./offers.ts")).offersFor(await bytesIn(file), options, data);
  },

  /** Reads data, and makes its first fit. */
  async attach(
    { file, options, request }: FitRecipe,
    onProgress: Progress,
  ): Promise<{
    data: AttachedData;
    assumptions: string[];
    warnings: string[];
    model: Model;
    fit: ScreenFit;
  }> {
    const { attach, fitAttached } = await import("./fit-tasks.ts");
    const attached = await attach(file.bytes, options);
    return { ...attached, ...fitAttached(attached.data, request, onProgress) };
  },

  /** Fits data that is already attached, with other settings. */
  async fit(
    { input, request }: { input: FitInput; request: FitRequest },
    onProgress: Progress,
  ): Promise<{ model: Model; fit: ScreenFit }> {
    return (await import("./fit-tasks.ts")).fitAttached(input, request, onProgress);
  },

  async profiles({ input, fit }: { input: FitInput; fit: ScreenFit }): Promise<Profile[]> {
    return (await import("./fit-tasks.ts")).profilesFor(input, fit);
  },

  async residuals(recipe: FitRecipe): Promise<Blob> {
    return (await import("./fit-tasks.ts")).residualsFile(recipe);
  },

  /** What a mesh export would come to, from a mesh of the usual quality. */
  async previewExport({
    model,
    format,
    options,
  }: {
    model: Model;
    format: string;
    options: WriteOptions;
  }): Promise<readonly string[]> {
    return (await import("../../formats/write/export-mesh.ts")).previewExport(model, format, options);
  },

  async pdf({
    markup,
    size,
  }: {
    markup: Markup;
    size: PrintSize;
  }): Promise<{ file: Blob; notes: readonly string[] }> {
    const { chunks, notes } = await (await import("../../figures/pdf.ts")).pdfOf(markup, size);
    return { file: new Blob(chunks as Uint8Array<ArrayBuffer>[], { type: "application/pdf" }), notes };
  },

  async write(
    { model, format, options }: { model: Model; format: string; options: WriteOptions },
    onProgress: Progress,
  ): Promise<{ file: Blob; extension: string; notes: readonly string[] }> {
    const { writerFor } = await import("../../formats/write-model.ts");
    const writer = writerFor(format);
    (await import("../../formats/write/options.ts")).checkWriteOptions(options, writer.options);
    const { chunks, notes } = await writer.write(model, { ...options, onProgress });
    const file = new Blob([...chunks] as Uint8Array<ArrayBuffer>[], { type: writer.mediaType });
    return { file, extension: writer.extensions[0], notes };
  },
};

/** The main thread needs only what the joins come to, and cloning them would cost it more than the rest. */
const forScreen = (layout: Layout): Layout => ({ ...layout, joins: [], twins: [], owners: ownersOf(layout) });

/** Loads as much of a file as will be read, and refuses one that is too large before loading it. */
async function bytesIn(file: Blob): Promise<Uint8Array> {
  const { readableLength } = await import("../../formats/read-model.ts");
  const head = new Uint8Array(await file.slice(0, 64).arrayBuffer());
  return new Uint8Array(await file.slice(0, readableLength(file.size, head)).arrayBuffer());
}

export type ModelTasks = typeof TASKS;
