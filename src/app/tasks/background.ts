// The tasks that nobody asks for: after each change, the mesh's samples and the seam report are made again.

import { stretchedModel, PLAIN_AXES } from "../../geometry/axes.ts";
import { type Model, modelSize } from "../../geometry/model.ts";
import { segmentsFor } from "../../mesh/layout.ts";
import type { Quality } from "../../mesh/tessellate.ts";
import { reportProblem } from "../state/notices.ts";
import type { Display } from "../state/settings.ts";
import { getState, setState, useStore, type Work } from "../state/store.ts";
import { modelTaskClient } from "./client.ts";

/** Lets a burst of typed or undone changes pass before any work starts. */
const DELAY_MS = 60;

/** Analysis colours are blended between vertices, so they get five times as many cells as a solid colour. */
const LEAST_DETAIL = {
  solid: { cells: 4000, mostSegments: 16 },
  analysis: { cells: 20_000, mostSegments: 96 },
};

/** The mesh quality on screen. The display's tolerance is a share of the model's size, and this one a length. */
export function qualityOf(model: Model, { sampling, segments, tolerance }: Display): Quality {
  return sampling === "segments" ? { segments } : { tolerance: tolerance * modelSize(model) };
}

/** Keeps the mesh's samples and the seam report up to date in the background, except during a drag. */
export function startBackgroundTasks(): void {
  // Each has its own worker, since a client drops a task when it is given another.
  const meshClient = modelTaskClient();
  const seamClient = modelTaskClient();
  const updateMesh = whenChanged(async () => {
    const { work, display, camera } = getState();
    // The samples must suit the shape on screen.
    const model = stretchedModel(work.model, camera.stretch ?? PLAIN_AXES.stretch);
    const request = {
      model,
      quality: qualityOf(model, display),
      minSegments: minSegments(work, display),
    };
    const result = await meshClient.run("mesh", request);
    // New samples in mid-drag would cost a frame; the drag's end asks again.
    if (result && !getState().gesture) setState({ mesh: { ...result, work } });
  });
  const updateSeams = whenChanged(async () => {
    const { work, display, healed } = getState();
    const wasHealed = healed === work.model.patches;
    const result = await seamClient.run("seams", { model: work.model, withAngles: display.seams, wasHealed });
    if (result) setState({ seams: { ...result, model: work.model } });
  });
  const check = (): void => {
    const { work, display, gesture, tab } = getState();
    const isIdle = !gesture && tab === "Surface";
    updateMesh(isIdle, [
      work.model,
      display.trueScale,
      display.sampling,
      display.segments,
      display.tolerance,
      minSegments(work, display),
    ]);
    updateSeams(isIdle, [work.model, display.seams]);
  };
  useStore.subscribe(check);
  check();
}

/** Colours need vertices where the shape is flat too. The wireframe shows the mesh just as it is exported. */
function minSegments({ model, fitting }: Work, { wireframe, shading }: Display): number {
  if (wireframe) return 1;
  const { cells, mostSegments } = LEAST_DETAIL[shading === "solid" && !fitting ? "solid" : "analysis"];
  return segmentsFor(model, cells, mostSegments);
}

/** Returns a function that runs `task` soon, if its inputs differ from those of the last run. */
function whenChanged(task: () => Promise<void>): (isIdle: boolean, inputs: readonly unknown[]) => void {
  let last: readonly unknown[] = [];
  let timer: number | undefined;
  let isPending = false;
  return (isIdle, inputs) => {
    if (!isIdle) {
      clearTimeout(timer);
      // The run was cancelled or its result may be dropped, so the same inputs must count as new afterwards.
      if (isPending) last = [];
      return;
    }
    if (inputs.every((input, k) => input === last[k])) return;
    last = inputs;
    isPending = true;
    clearTimeout(timer);
    timer = window.setTimeout(
      () =>
        void task()
          .catch(reportProblem)
          .finally(() => (isPending = last !== inputs)),
      DELAY_MS,
    );
  };
}
