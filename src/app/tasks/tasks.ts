import { LupasError } from "../../basis/errors.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { formatCount } from "../../basis/phrases.ts";
import type { Reading } from "../../formats/read-model.ts";
import type { ReadOptions } from "../../formats/read/reader.ts";
import type { WriteOptions } from "../../formats/write/options.ts";
import { edgeCurve } from "../../geometry/edges.ts";
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import type { Model } from "../../geometry/model.ts";
import { measureSeams, seamAngle } from "../../geometry/seams/report.ts";
import { isFlipped } from "../../geometry/seams/topology.ts";
import { ownersOf } from "../../mesh/stitch.ts";
import { chooseLayout, type Quality } from "../../mesh/tessellate.ts";
import { layoutError } from "../../mesh/tolerance/measure.ts";
import { fillIndices, triangleBudget } from "../../mesh/triangles.ts";
import type { ScreenMesh, ScreenSeams } from "../state/store.ts";
import type { Progress } from "./serve.ts";

/** More than this would stall the page; exports go further. */
const MOST_ON_SCREEN = 4_000_000;

/** Everything that is too slow for the main thread. Each takes one cloneable request, and loads what start-up does not need. */
export const TASKS = {
  mesh({ model, quality, minSegments }: { model: Model; quality: Quality; minSegments: number }): ScreenMesh {
    const layout = chooseLayout(model, quality, { minSegments });
    const budget = triangleBudget(layout);
    if (budget > MOST_ON_SCREEN) {
      throw new LupasError(
        `${formatCount(budget)} triangles are past the limit of ${formatCount(MOST_ON_SCREEN)} on screen, so the earlier mesh stays; exports can be this fine`,
      );
    }
    const triangles = fillIndices(layout, new Uint32Array(3 * budget))[layout.grids.length] / 3;
    // The main thread needs only what the joins come to, and cloning them would cost it more than the rest.
    return {
      layout: { ...layout, joins: [], owners: ownersOf(layout) },
      triangles,
      error: layoutError(model, layout),
    };
  },

  seams({ model, withAngles }: { model: Model; withAngles: boolean }): ScreenSeams {
    const report = measureSeams(model);
    const steps = evenSteps(report.seams.length > 2000 ? 6 : 32);
    const seams = report.seams
      .filter(({ fault }) => fault || withAngles)
      .map((seam) => ({
        ...seam,
        angle: withAngles ? seamAngle(model, seam) : null,
        lines: (seam.fault ? [seam.a, seam.b] : [seam.a]).map((edge) =>
          steps.map(curveAlong(edgeCurve(model, edge))).map(({ point }) => point),
        ),
      }));
    return { ...report, seams, withAngles, flipped: report.seams.filter(isFlipped).length };
  },

  /** Null if no patch needs turning. */
  async align({ model }: { model: Model }): Promise<Model | null> {
    const { align } = await import("../../geometry/seams/align.ts");
    const aligned = align(model);
    return aligned === model ? null : aligned;
  },

  async read({ file, options }: { file: Blob; options: ReadOptions }): Promise<Reading> {
    const { readableLength, readModel } = await import("../../formats/read-model.ts");
    const head = new Uint8Array(await file.slice(0, 64).arrayBuffer());
    return readModel(
      new Uint8Array(await file.slice(0, readableLength(file.size, head)).arrayBuffer()),
      options,
    );
  },

  async write(
    { model, format, options }: { model: Model; format: string; options: WriteOptions },
    onProgress: Progress,
  ): Promise<{ file: Blob; extension: string; notes: readonly string[] }> {
    const { writerFor } = await import("../../formats/write-model.ts");
    const writer = writerFor(format);
    const { chunks, notes } = await writer.write(model, { ...options, onProgress });
    const file = new Blob([...chunks] as Uint8Array<ArrayBuffer>[], { type: writer.mediaType });
    return { file, extension: writer.extensions[0], notes };
  },
};

export type ModelTasks = typeof TASKS;
