// Compares what a release gave with what today's build gives.
//
// A program that worked must go on working. So only what a release accepted is compared, a result may gain fields,
// and sentences for people may be reworded.

import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";

export const TODAY = { folder: resolve(import.meta.dirname, "../..") };

export const libraryOf = ({ folder }, entry = "index") =>
  import(pathToFileURL(join(folder, `dist/lib/${entry}.js`)).href);

const PROSE = new Set(["assumptions", "warnings", "advice", "summary"]);

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const shown = (value) => (JSON.stringify(value) ?? String(value)).slice(0, 80);

/** The first place where `now` does not hold what `then` held, in words; or undefined. */
export function differenceOf(then, now, tolerance = 1e-9, path = "result") {
  const mismatch = () => `${path} was ${shown(then)}, and is ${shown(now)}`;
  if (typeof then === "number" && typeof now === "number") {
    const isClose = Math.abs(then - now) <= tolerance * Math.max(1, Math.abs(then));
    return isClose || Object.is(then, now) ? undefined : mismatch();
  }
  if (typeof then !== "object" || then === null)
    return then === now || then === undefined ? undefined : mismatch();
  if (typeof now !== "object" || now === null) return mismatch();
  if (isList(then) && then.length !== now.length)
    return `${path} had ${then.length} entries, and has ${now.length}`;
  const ownTolerance = then instanceof Float32Array ? Math.max(tolerance, 1e-5) : tolerance;
  for (const key of Object.keys(then).filter((each) => !PROSE.has(each))) {
    const difference = differenceOf(then[key], now[key], ownTolerance, `${path}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

async function outcomeOf(run, build) {
  try {
    return { value: await run(build) };
  } catch (error) {
    return { error };
  }
}

/** A question must still offer each answer, unless the file now opens without it. */
function changedQuestion({ error: then }, { error: now }) {
  const lost = ["sizes", "choices"].find(
    (field) => now && then[field]?.some((answer) => !now[field]?.map(String).includes(String(answer))),
  );
  return lost && `the ${lost} were ${shown(then[lost])}, and now: ${now.message}`;
}

/**
 * Runs each trial on a release and on today's build, and fails on any difference that is not a listed correction.
 * A trial has a `name`, and `run(build)`; `isSound(value)` may say that the release's result was nonsense.
 */
export async function expectKept(release, builds, trials) {
  const { CORRECTIONS } = await import("./corrections.ts");
  const faults = [];
  let compared = 0;
  for (const trial of trials) {
    const then = await outcomeOf(trial.run, builds.then);
    if (!then.error && trial.isSound?.(then.value) === false) continue;
    const now = await outcomeOf(trial.run, builds.now);
    compared += Number(!then.error);
    const difference = then.error
      ? changedQuestion(then, now)
      : now.error
        ? `now refused: ${now.error.message}`
        : differenceOf(then.value, now.value, trial.tolerance);
    const isCorrection = ({ releases, covers }) =>
      releases.includes(release.number) &&
      covers({ ...trial, difference, then: then.value, now: now.value, error: now.error });
    if (difference && !CORRECTIONS.some(isCorrection)) faults.push(`${trial.name}: ${difference}`);
  }
  expect(faults.slice(0, Number(process.env.LUPAS_SHOWN ?? 10)), `${faults.length} differences`).toEqual([]);
  expect(compared, "trials that the release accepted").toBeGreaterThan(0);
}
