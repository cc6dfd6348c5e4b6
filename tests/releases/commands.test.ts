// Runs the same command lines with each release and with today's build.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { examplePath } from "../support/command.ts";
import { textOf } from "../support/exports.ts";
import { scratchFolders } from "../support/judges.ts";
import { expectKept, libraryOf, TODAY } from "./compare.ts";
import { RELEASES } from "./releases.js";
import { contentOf } from "./written.ts";

const newFolder = scratchFolders();
const today = await libraryOf(TODAY);

async function run({ folder }, args, cwd) {
  const command = [join(folder, "dist/lib/cli.js"), ...args];
  return (await promisify(execFile)(process.execPath, command, { cwd, maxBuffer: 2 ** 26 })).stdout;
}

const modelIn = (bytes) => today.readModel(bytes).model;
const CONTENTS = {
  stl: contentOf.stl,
  obj: (bytes) => contentOf.obj(textOf(bytes)),
  step: (bytes) => today.measureModel(modelIn(bytes)),
  svg: (bytes) => textOf(bytes).includes("<svg"),
  glb: modelIn,
  gltf: modelIn,
  csv: modelIn,
  json: modelIn,
};

const FILES = {
  TORUS: examplePath("torus"),
  WAVE: examplePath("wave"),
  CRATER: join(TODAY.folder, "public/examples/crater.csv"),
  EVERYTHING: join(TODAY.folder, "tests/fixtures/v1/everything.lupas.json"),
  ROWS: join(TODAY.folder, "tests/fixtures/cases/released/weighted-rows.txt"),
};

const COMMAND_LINES = [
  "info TORUS --json --q1 0.5",
  "info EVERYTHING --json",
  "eval WAVE --at 0.3,0.6 --at 1,0 --family q-gamma --q 0.8 --gamma1 1",
  "eval EVERYTHING --curve 0 --at 1 --family lupas",
  "eval ROWS --at 0.5,0.5 --size 3x3",
  "convert TORUS out.stl --q 0.3 --tolerance 0.001",
  "convert TORUS out.step --q2 0.3 --unit cm",
  "convert WAVE out.obj --segments 8 --isolines 3",
  "convert WAVE out.glb --sweep q1=1,0.1 --colors gaussian",
  "convert EVERYTHING out.gltf",
  "convert EVERYTHING out.csv --up y",
  "convert TORUS out.lupas.json --align --p1 2",
  "convert WAVE out.stl --height 30 --thickness 0.2 --to-up y",
  "convert WAVE out.svg --vary q1=1,0.5 --show net --view 30,20",
  "fit CRATER out.lupas.json --degree 8 --spacing 10,10 --json",
  "fit z=sin(3x)y out.csv --max-error 1e-3 --json",
].map((line) => line.split(" "));

async function resultOf(build, args) {
  const cwd = newFolder();
  const printed = await run(
    build,
    args.map((arg) => FILES[arg] ?? arg),
    cwd,
  );
  const output = args.find((arg) => arg.startsWith("out."));
  return {
    printed: /^[[{]/.test(printed) ? JSON.parse(printed) : undefined,
    written: output && CONTENTS[output.split(".").at(-1)](new Uint8Array(readFileSync(join(cwd, output)))),
  };
}

describe.each(RELEASES)("a script for release $number", (release) => {
  it("finds every command and flag", async () => {
    const commands = (await run(release, ["--help"])).split("Commands:")[1].match(/(?<=^ {2})(?!help)\w+/gm);
    expect(commands).toContain("convert");
    for (const command of commands) {
      const flagsOf = async (build) =>
        (await run(build, [command, "--help"])).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
      expect(await flagsOf(TODAY), command).toEqual(expect.arrayContaining(await flagsOf(release)));
    }
  });

  it("gets the same output and files", () =>
    expectKept(
      release,
      { then: release, now: TODAY },
      COMMAND_LINES.map((args) => ({
        name: args.join(" "),
        run: (build) => resultOf(build, args),
        // Meshes to a tolerance differ by as much as it allows.
        tolerance: args.some((arg) => /\.stl$/.test(arg)) ? 5e-3 : 1e-6,
      })),
    ));
});
