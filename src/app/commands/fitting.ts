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
import { download, filesToAdd, showModel, useImport } from "./files.ts";
import { lookFrom } from "./looking.ts";

/** Fits a file's data, and keeps it attached so that the fit follows the sliders. */
export async function fitFile(
  file: File,
  options: DataOptions = {},
  request: FitRequest = {},
): Promise<void> {
  // A copy, since the file on disk may change while the fit is still in use.
  const bytes = new Uint8Array(await file.slice(0, LIMITS.fileBytes + 1).arrayBuffer());
  const done = await follow({ file: { name: file.name, bytes }, options, request });
  if (done && filesToAdd.has(file)) {
    const { rms } = done.fitting.result;
    return void addModel(done.model, `a fit to ${file.name}, with an RMS error of ${formatNumber(rms, 2)}`);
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
  const done = await follow({ file, options: { ...options, spacing }, request });
  if (!done || getState().work.fitting?.data !== data) return;
  changeWork((work) => ({ ...work, model: { ...done.model, name: work.model.name }, fitting: done.fitting }));
  lookFrom();
}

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
async function follow(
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
  const done = await follow(recipe);
  const { work } = getState();
  if (work.awaitedFit !== recipe) return;
  if (done) {
    const model = { ...work.model, ...done.model, name: work.model.name };
    amendWork({ ...work, model, fitting: done.fitting, awaitedFit: undefined });
  } else if (changeWork(() => ({ ...work, awaitedFit: undefined }))) notify(KEPT_NOTICE);
}

/** With `exactly`, what is on screen is fixed first, so that only the changed setting moves. */
export function changeFitRequest(change: FitRequest, exactly = true): boolean {
  return changeWork((work) => {
    if (!work.fitting) return work;
    const { request, result } = work.fitting;
    const [q1, q2] = result.q;
    const isBound = request.interpolate || request.maxError !== undefined;
    const degree =
      result.degree.length > 1 ? ([result.degree[0], result.degree[1]] as const) : result.degree[0];
    const shown = exactly
      ? { q1, q2, ...(!request.interpolate && { smooth: result.smooth }), ...(!isBound && { degree }) }
      : {};
    const given = Object.entries(request).filter(([, value]) => value !== undefined);
    return {
      ...work,
      fitting: { ...work.fitting, request: { ...shown, ...Object.fromEntries(given), ...change } },
    };
  });
}

export function keepFit(): void {
  if (changeWork((work) => ({ ...work, fitting: undefined }))) notify(KEPT_NOTICE);
}

/** A fit with every setting given takes less than this, and is worth finishing during a drag. */
const client = modelTaskClient(1500);

/** A fit that ends sooner shows no progress bar, which would flicker during a drag. */
const QUIET_MS = 500;

let running: FitRequest | undefined;

async function refit({ data, request }: Fitting): Promise<void> {
  running = request;
  const began = performance.now();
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
  const cancel = (): void => (client.cancel(), giveUp());
  const label = "Fitting";
  try {
    const done = await client.run(
      "fit",
      { input: fitInputOf(data), request },
      (fraction) =>
        performance.now() - began > QUIET_MS && setState({ progress: { label, fraction, cancel } }),
    );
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
