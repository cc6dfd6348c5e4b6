import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { CORPUS, hasCorpus } from "./corpus.ts";

/** Set in CI, where a missing outside program must not pass for a green run. */
export const judgesAreRequired = process.env.LUPAS_REQUIRE_JUDGES === "1";

function describeIf(isPresent, isRequired, what, title, tests) {
  if (isPresent) describe(title, tests);
  else if (isRequired) it(title, () => expect.fail(`${what} is missing`));
  else describe.skip(`${title} (needs ${what})`, tests);
}

/** Tests that an outside program judges. */
export function describeWith(program, title, tests) {
  const isInstalled = process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
  describeIf(isInstalled, judgesAreRequired, program, title, tests);
}

/** For a program whose namesake on other systems takes other options. */
export function describeOnLinuxWith(program, title, tests) {
  if (process.platform === "linux") describeWith(program, title, tests);
  else describe.skip(`${title} (needs Linux)`, tests);
}

export function describeWithCorpus(title, tests) {
  describeIf(hasCorpus, judgesAreRequired && existsSync(dirname(CORPUS)), "the corpus", title, tests);
}

/** Returns a function that makes empty folders, which are removed after the file's tests. */
export function scratchFolders() {
  const made = [];
  afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })), 60_000);
  return () => made[made.push(mkdtempSync(join(tmpdir(), "lupas-"))) - 1];
}
