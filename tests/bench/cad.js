// Meshing beside OpenCascade: as a user waits for it, from a file to an STL in a new process, and warm.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { readModel, stringifyModel, tessellate, writeModel } from "../../dist/lib/index.js";
import { modelWith, teapotPatches } from "./models.js";
import { figure, median, printTable, times, whole } from "./report.js";
import { corpusBytes, corpusPath, hasCorpus, load, range } from "./support.js";
import { milliseconds } from "./timing.js";

const { modelSize } = await load("../../src/geometry/model");
const { MILLIMETRES } = await load("../../src/geometry/units");
const { CLI } = await load("command");
const { hullIges } = await load("hull");

/** Each figure is the median of so many runs, ours and theirs in turn. */
const RUNS = { cold: 5, warm: 7 };

export async function run() {
  if (spawnSync("occt-draw", ["-b", "-c", "exit"]).error) return console.log("\nThis part needs occt-draw.");
  const cwd = mkdtempSync(join(tmpdir(), "lupas-bench-"));
  writeFileSync(join(cwd, "hull-of-50-faces.igs"), hullIges());
  const corpus = (hasCorpus ? ["iges", "step"] : []).flatMap((folder) =>
    readdirSync(corpusPath(folder)).map((name) => corpusPath(`${folder}/${name}`)),
  );
  const cold = [...corpus, join(cwd, "hull-of-50-faces.igs")].flatMap((path) => fileToStl(path, cwd));
  const ratios = cold.map(({ ratio }) => ratio);
  printTable(
    "From a file to an STL, in a new process, to 1/5,000 of the size",
    cold.map(({ row }) => row),
  );
  console.log(
    `\nOur speed over OpenCascade's: median ${times(median(ratios))}, worst ${times(Math.min(...ratios))}.`,
  );

  const models = {
    teapot: modelWith({ patches: teapotPatches() }),
    ...(hasCorpus && { Gumbo: readModel(corpusBytes("bpt/geonum2016_gumbo.bpt")).model }),
  };
  const rows = [];
  for (const [name, model] of Object.entries(models))
    rows.push({ Model: name, ...(await warmMesh(model, cwd)) });
  printTable("The mesher alone, warm, each time on a freshly read model", rows);
  rmSync(cwd, { recursive: true });
}

function inOpenCascade(script, cwd) {
  writeFileSync(join(cwd, "script.tcl"), `pload MODELING DATAEXCHANGE\n${script}`);
  return spawnSync("occt-draw", ["-b", "-f", "script.tcl"], { cwd, encoding: "utf8" }).stdout;
}

function fileToStl(path, cwd) {
  const { model } = readModel(readFileSync(path));
  if (model.patches.length === 0) return [];
  // OpenCascade works in millimetres.
  const tolerance = (modelSize(model) * (MILLIMETRES[model.unit] ?? 1)) / 5000;
  const read = /\.ig/.test(path) ? `igesbrep {${path}} s_1 *` : `stepread {${path}} s *`;
  const turns = range(RUNS.cold).map(() => [
    milliseconds(() => spawnSync(process.execPath, [CLI, "convert", path, "ours.stl"], { cwd })),
    milliseconds(() =>
      inOpenCascade(`${read}\nincmesh s_1 ${tolerance} -a 60\nwritestl s_1 theirs.stl 1`, cwd),
    ),
  ]);
  const [ours, theirs] = [0, 1].map((k) => median(turns.map((turn) => turn[k])));
  const row = {
    File: basename(path),
    Patches: whole(model.patches.length),
    ms: figure(ours),
    "OpenCascade, ms": figure(theirs),
    Speed: times(theirs / ours),
  };
  return { row, ratio: theirs / ours };
}

async function warmMesh(model, cwd) {
  writeFileSync(join(cwd, "model.step"), await writeModel(model, "step"));
  const text = stringifyModel(model);
  let triangles;
  const meshFresh = () => {
    const fresh = readModel(text).model;
    return milliseconds(() => (triangles = tessellate(fresh, { weld: true }).indices.length / 3));
  };
  range(5).forEach(meshFresh);
  const script = `stepread model.step s *\nputs [time {incmesh s_1 ${modelSize(model) / 5000} -a 60}]\nputs [trinfo s_1]`;
  const turns = range(RUNS.warm).map(() => {
    const log = inOpenCascade(script, cwd);
    // Starting a child makes the system copy each page that this process next writes to, which doubles the time of one run.
    meshFresh();
    return { log, ours: meshFresh() };
  });
  const ours = median(turns.map((turn) => turn.ours));
  const theirs = median(turns.map(({ log }) => /(\d+) microseconds/.exec(log)[1] / 1000));
  return {
    ms: figure(ours),
    "OpenCascade, ms": figure(theirs),
    Speed: times(theirs / ours),
    Triangles: whole(triangles),
    Fewer: times(/(\d+) triangles/.exec(turns[0].log)[1] / triangles),
  };
}
