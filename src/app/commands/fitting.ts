import { messageOf } from "../../basis/errors.ts";
import { nameFromFile } from "../../formats/model-file.ts";
import type { DataOptions } from "../../formats/read/data/data.ts";
import type { Fitting, FitWishes } from "../state/fitting.ts";
import { amendWork, changeWork, KEPT_NOTICE } from "../state/history.ts";
import { notify, reportProblem } from "../state/notices.ts";
import { getState, setDisplay, setState, useStore, type Work } from "../state/store.ts";
import { modelTaskClient } from "../tasks/client.ts";
import { runTask } from "../tasks/foreground.ts";
import { showModel } from "./files.ts";

/** Fits a file's data, and keeps it attached so that the fit follows the sliders. */
export async function fitFile(file: File, options: DataOptions = {}, wishes: FitWishes = {}): Promise<void> {
  const done = await runTask(`Fitting ${file.name}`, "attach", { file, options, wishes }).catch(
    (error: unknown) => reportProblem(`${file.name}: ${messageOf(error)}`),
  );
  if (!done) return;
  const { data, notes, model, fit } = done;
  if (
    !showModel({ ...model, name: nameFromFile(file.name) }, undefined, {
      file,
      options,
      data,
      wishes,
      result: { ...fit, wishes },
    })
  )
    return;
  setDisplay({ shading: "solid" });
  notify([`Fitted ${data.summary}.`, ...notes].join(" "));
}

/** With `exactly`, what is on screen is fixed first, so that only the changed setting moves. */
export function changeWishes(change: FitWishes, exactly = true): boolean {
  return changeWork((work) => {
    if (!work.fitting) return work;
    const { wishes, result } = work.fitting;
    const [q1, q2] = result.q;
    const isBound = wishes.interpolate || wishes.maxError !== undefined;
    const degree =
      result.degree.length > 1 ? ([result.degree[0], result.degree[1]] as const) : result.degree[0];
    const shown = exactly
      ? { q1, q2, ...(!wishes.interpolate && { smooth: result.smooth }), ...(!isBound && { degree }) }
      : {};
    const given = Object.entries(wishes).filter(([, value]) => value !== undefined);
    return {
      ...work,
      fitting: { ...work.fitting, wishes: { ...shown, ...Object.fromEntries(given), ...change } },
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

let running: FitWishes | undefined;

async function refit({ data, wishes }: Fitting): Promise<void> {
  running = wishes;
  const began = performance.now();
  const amend = (change: (work: Work, fitting: Fitting) => Work): void => {
    const { work } = getState();
    if (work.fitting?.data === data && work.fitting.result.wishes !== work.fitting.wishes)
      amendWork(change(work, work.fitting));
  };
  const giveUp = (): void =>
    amend((work, fitting) =>
      fitting.wishes === wishes ? { ...work, fitting: { ...fitting, wishes: fitting.result.wishes } } : work,
    );
  const cancel = (): void => (client.cancel(), giveUp());
  const label = "Fitting";
  try {
    const done = await client.run(
      "fit",
      { samples: data.samples, wishes },
      (fraction) =>
        performance.now() - began > QUIET_MS && setState({ progress: { label, fraction, cancel } }),
    );
    if (done)
      amend((work, fitting) => ({
        ...work,
        model: { ...done.model, name: work.model.name },
        fitting: { ...fitting, result: { ...done.fit, wishes } },
      }));
  } catch (error) {
    giveUp();
    reportProblem(error);
  } finally {
    if (running === wishes) running = undefined;
    if (getState().progress?.cancel === cancel) setState({ progress: null });
  }
}

useStore.subscribe(({ work: { fitting } }) => {
  if (fitting && fitting.wishes !== fitting.result.wishes && fitting.wishes !== running) void refit(fitting);
});
