// A session is the part of the state that outlives the page: the model, the figures and how they are shown.

import * as v from "valibot";
import { isRecord } from "../../basis/arguments.ts";
import { LupasError, within } from "../../basis/errors.ts";
import { parseModel, parseWith } from "../../formats/model-file.ts";
import type { Model } from "../../geometry/model.ts";
import type { Camera } from "../../figures/surface/camera.ts";
import { figuresSchema } from "./figures.ts";
import { openModel } from "./history.ts";
import { cameraSchema, displaySchema, TABS } from "./settings.ts";
import { getState, setState, type State } from "./store.ts";
import type { FitRecipe } from "./fitting.ts";

const VERSION = 1;

const sessionSchema = v.object({
  format: v.literal("lupas-session"),
  version: v.literal(VERSION),
  figures: v.optional(figuresSchema, {}),
  tab: v.optional(v.picklist(TABS), "Surface"),
  display: v.optional(displaySchema, {}),
  camera: v.optional(cameraSchema),
  /** Only in an autosave, which keeps the file itself beside this. The options are checked when they are used. */
  fit: v.optional(
    v.object({
      fileName: v.string(),
      options: v.custom<FitRecipe["options"]>(isRecord),
      request: v.custom<FitRecipe["request"]>(isRecord),
    }),
  ),
});

/** What an autosave or a share link holds. */
export type Session = Omit<v.InferOutput<typeof sessionSchema>, "camera"> & {
  readonly model: Model;
  readonly camera?: Camera;
};

/** A sweep is only a preview, so while one plays this has the work as it was before. */
export function sessionOf({ work, gesture, playing, tab, display, camera }: State): Session {
  const { model, figures } = playing && gesture ? gesture : work;
  return { format: "lupas-session", version: VERSION, model, figures, tab, display, camera };
}

/** The session as it is on screen now. */
export const currentSession = (): Session => sessionOf(getState());

/** Checks a stored session, and fills in the settings that it lacks. */
export function parseSession(json: unknown): Session {
  if (isRecord(json) && typeof json.version === "number" && json.version > VERSION) {
    throw new LupasError(
      `it was made by a newer Lupas (version ${json.version}); this one reads version ${VERSION}`,
    );
  }
  const session = parseWith(sessionSchema, json);
  return { ...session, model: within("model", () => parseModel(isRecord(json) ? json.model : undefined)) };
}

/** Opens a session as one undoable step. `data` is the content of the file that the session's fit names. */
export function restoreSession(
  { model, figures, tab, display, camera, fit }: Session,
  data?: Uint8Array,
): void {
  const awaitedFit = fit &&
    data && { file: { name: fit.fileName, bytes: data }, options: fit.options, request: fit.request };
  if (openModel(model, figures, { awaitedFit })) setState({ tab, display, ...(camera && { camera }) });
}
