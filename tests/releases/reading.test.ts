// Opens the same files with each release and with today's build.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "vitest";
import { CORPUS } from "../support/corpus.ts";
import { describeWithCorpus } from "../support/judges.ts";
import { expectKept, libraryOf, TODAY } from "./compare.ts";
import { RELEASES } from "./releases.js";
import { dataTables, netTables } from "./tables.ts";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile() && !/^LICENSES|\.(md|tsv)$/.test(name))
    .map((name) => ({ name, text: new Uint8Array(readFileSync(join(folder, name))) }));

/** Read as data, a file of patches or a drawing is only a heap of numbers. */
const filesFor = (reader, folder) =>
  filesIn(folder).filter(
    ({ name }) => reader === "readModel" || !/^(bez|bpt|newell)\/|drawings\//.test(name),
  );

const trialsOf = (inputs, reader, options) =>
  [...inputs].map((input) => ({
    ...input,
    options,
    name: `${reader}(${options ? JSON.stringify(options) : ""}) ${input.name}`,
    run: (library) => library[reader](input.text, options),
  }));

describe.each(RELEASES)("what release $number opened", async (release) => {
  const builds = { then: await libraryOf(release), now: await libraryOf(TODAY) };
  const hasData = "readData" in builds.then;
  const readers = hasData ? ["readModel", "readData"] : ["readModel"];
  const opensAlike = (inputs, reader, options) =>
    expectKept(release, builds, trialsOf(inputs, reader, options));

  describeWithCorpus("of the corpus", () => {
    it.each(readers)("opens alike with %s", (reader) => opensAlike(filesFor(reader, CORPUS), reader));
  });

  it.each(readers)("of the fixtures opens alike with %s", (reader) =>
    opensAlike(filesFor(reader, join(TODAY.folder, "tests/fixtures")), reader),
  );

  it("of seeded nets and curves opens alike", () => opensAlike(netTables(4000), "readModel"));
  it("of those opens alike with a size", () => opensAlike(netTables(1000), "readModel", { size: [2, 2] }));
  it("of seeded measurements opens alike as a model", () => opensAlike(dataTables(300), "readModel"));

  if (!hasData) return;
  it("of seeded measurements opens alike as data", () => opensAlike(dataTables(1000), "readData"));
  it.each(["curve", "surface", "heights"])("of seeded tables opens alike as %s", async (as) => {
    await opensAlike(netTables(1000), "readModel", { as });
    await opensAlike(dataTables(300), "readData", { as });
  });
});
