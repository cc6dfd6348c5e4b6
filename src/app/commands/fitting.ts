// Fits a model to data, and keeps it fitted while its settings change.
//
// The work holds the data, the request that the user wants, and the result of the request that was last fitted.
// Changing a setting changes only the request. follow-fit.ts sees that the two differ, and calls
// `refitIfOutdated`.

import { LIMITS } from "../../basis/arguments.ts";
import { messageOf } from "../../basis/errors.ts";
import type { Interval } from "../../basis/numbers.ts";
import { formatNumber } from "../../basis/phrases.ts";
import { nameFromFile } from "../../formats/model-file.ts";
import type { DataOptions } from "../../formats/read/data/data.ts";
import type { Model } from "../../geometry/model.ts";
import { type Fitting, type FitRequest, type FitRecipe, fitInputOf } from "../state/fitting.ts";
import { amendWork, changeWork, KEPT_NOTICE } from "../state/history.ts";
import { notify, reportProblem, withoutFlags } from "../state/notices.ts";
import { getState, setDisplay, setState, type Work } from "../state/store.ts";
import { modelTaskClient } from "../tasks/client.ts";
import { runTask } from "../tasks/foreground.ts";
import { addModel } from "./adding.ts";
import { download } from "./exporting.ts";
import { filesToAdd, showModel, useImport } from "./files.ts";
import { lookFrom } from "./looking.ts";

/** Fits a file's data, and keeps it attached so that the fit follows the sliders. */
export async function fitFile(
  file: File,
  options: DataOptions = {},
  request: FitRequest = {},
): Promise<void> {
  // A copy, since the file on disk may change while the fit is still in use.
  const bytes = new Uint8Array(await file.slice(0, LIMITS.fileBytes + 1).arrayBuffer());
  const done = await readAndFit({ file: { name: file.name, bytes }, options, request });
  if (done && filesToAdd.has(file)) {
    const { rms } = done.fitting.result;
    addModel(done.model, `a fit to ${file.name}, with an RMS error of ${formatNumber(rms, 2)}`);
    return;
  }
  if (!done || !showModel({ ...done.model, name: nameFromFile(file.name) }, undefined, done.fitting)) return;
  setDisplay({ shading: "solid" });
  const { fitting, assumptions, warnings } = done;
  useImport.setState({ file, options: {}, data: options, question: "Choose another way to read it" }, true);
  const change = { label: "Change", run: () => setState({ dialog: "import" }) };
  notify(withoutFlags([`Fitted ${fitting.data.summary}.`, ...assumptions].join(" ")), change);
  if (warnings.length > 0) setState({ caution: withoutFlags(warnings.join(" ")) });
}

/** Reads the attached data again with another spacing, as one step of the same work. */
export async function changeSpacing(
  { file, options, request, data }: Fitting,
  spacing: Interval,
): Promise<void> {
  const done = await readAndFit({ file, options: { ...options, spacing }, request });
  if (!done || getState().work.fitting?.data !== data) return;
  changeWork((work) => ({ ...work, model: { ...done.model, name: work.model.name }, fitting: done.fitting }));
  lookFrom();
}

/** Downloads each data point with its fitted value and residual, as CSV. */
export async function exportResiduals({ file, options, request, data }: Fitting): Promise<void> {
  const spacing = data.spacing?.steps ?? options.spacing;
  const table = await runTask("Listing the residuals", "residuals", {
    file,
    options: { ...options, spacing },
    request,
  });
  if (table)
    notify(`Exported ${download(table, `${getState().work.model.name ?? "Fit"} residuals`, "csv")}.`);
}

/** Reads the data and fits it. Undefined if that is cancelled, or fails and has said why. */
async function readAndFit(
  recipe: FitRecipe,
): Promise<{ model: Model; fitting: Fitting; assumptions: string[]; warnings: string[] } | undefined> {
  const done = await runTask(`Fitting ${recipe.file.name}`, "attach", recipe).catch((error: unknown) =>
    reportProblem(`${recipe.file.name}: ${withoutFlags(messageOf(error))}`),
  );
  if (!done) return undefined;
  const { data, fit, ...rest } = done;
  return { ...rest, fitting: { ...recipe, data, result: { ...fit, request: recipe.request } } };
}

/** Attaches the data of autosaved work again. If that fails, the work stays as an ordinary model. */
export async function resumeFit(recipe: FitRecipe): Promise<void> {
  const done = await readAndFit(recipe);
  const { work } = getState();
  if (work.awaitedFit !== recipe) return;
  if (done) {
    const model = { ...work.model, ...done.model, name: work.model.name };
    amendWork({ ...work, model, fitting: done.fitting, awaitedFit: undefined });
  } else if (changeWork(() => ({ ...work, awaitedFit: undefined }))) notify(KEPT_NOTICE);
}

/**
 * Changes the fit's settings, as one undo step. With `keepsOthers`, the settings that were chosen automatically
 * are first fixed at their present values, so that only the changed one moves.
 */
export function changeFitRequest(change: FitRequest, keepsOthers = true): boolean {
  return changeWork((work) => {
    if (!work.fitting) return work;
    const { request, result } = work.fitting;
    const [q1, q2] = result.q;
    const isDegreeImplied = request.interpolate || request.maxError !== undefined;
    const degree =
      result.degree.length > 1 ? ([result.degree[0], result.degree[1]] as const) : result.degree[0];
    const shown = keepsOthers
      ? {
          q1,
          q2,
          ...(!request.interpolate && { smooth: result.smooth }),
          ...(!isDegreeImplied && { degree }),
        }
      : {};
    const given = Object.entries(request).filter(([, value]) => value !== undefined);
    return {
      ...work,
      fitting: { ...work.fitting, request: { ...shown, ...Object.fromEntries(given), ...change } },
    };
  });
}

/** Detaches the data, which leaves the fit as an ordinary model. */
export function keepFit(): void {
  if (changeWork((work) => ({ ...work, fitting: undefined }))) notify(KEPT_NOTICE);
}

/** A fit with every setting given takes less than this, and is worth finishing during a drag. */
const PATIENCE_MS = 1500;
const client = modelTaskClient(PATIENCE_MS);

/** A fit that ends sooner shows no progress bar, which would flicker during a drag. */
const QUIET_MS = 500;

/** The request that the worker is fitting now. */
let running: FitRequest | undefined;

/**
 * Fits in the background. If that fails or is cancelled, the request goes back to the one whose result is on
 * screen.
 */
async function refit({ data, request }: Fitting): Promise<void> {
  running = request;
  const began = performance.now();
  // Meanwhile the user may have opened other data, or undone the change. The outcome is then dropped.
  const amend = (change: (work: Work, fitting: Fitting) => Work): void => {
    const { work } = getState();
    if (work.fitting?.data === data && work.fitting.result.request !== work.fitting.request)
      amendWork(change(work, work.fitting));
  };
  const giveUp = (): void =>
    amend((work, fitting) =>
      fitting.request === request
        ? { ...work, fitting: { ...fitting, request: fitting.result.request } }
        : work,
    );
  const cancel = (): void => {
    client.cancel();
    giveUp();
  };
  const showProgress = (fraction: number): void => {
    if (performance.now() - began > QUIET_MS) setState({ progress: { label: "Fitting", fraction, cancel } });
  };
  try {
    const done = await client.run("fit", { input: fitInputOf(data), request }, showProgress);
    if (done)
      amend((work, fitting) => ({
        ...work,
        model: { ...done.model, name: work.model.name },
        fitting: { ...fitting, result: { ...done.fit, request } },
      }));
  } catch (error) {
    giveUp();
    reportProblem(error);
  } finally {
    if (running === request) running = undefined;
    if (getState().progress?.cancel === cancel) setState({ progress: null });
  }
}

/** Fits again, unless the fit on screen or the one under way is the one that is asked for. */
export function refitIfOutdated(fitting: Fitting): void {
  if (fitting.request !== fitting.result.request && fitting.request !== running) void refit(fitting);
}
