// Meshing to a tolerance, against OpenCascade's mesher on the same surfaces.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readModel, tessellate, writeModel } from "../../dist/lib/index.js";
import { modelWith, teapotPatches } from "./models.js";
import { figure, printTable, times, whole } from "./report.js";
import { bumpyNet, corpusBytes, hasCorpus, load, lupas, range } from "./support.js";
import { milliseconds, race } from "./timing.js";

const { modelSize } = await load("../../src/geometry/model");

export async function run() {
  const extreme = modelWith({ u: lupas(0.001), v: lupas(1000), patches: [{ points: bumpyNet(30, 30) }] });
  printTable(
    "One patch of degree 30, at q/p = 0.001 and 1,000",
    [0.08, 0.03].map((tolerance) => {
      let mesh;
      const ms = milliseconds(() => (mesh = tessellate(extreme, { tolerance })));
      return { Tolerance: tolerance, Triangles: whole(mesh.indices.length / 3), Seconds: figure(ms / 1000) };
    }),
  );

  if (spawnSync("occt-draw", ["-b", "-c", "exit"]).error) return console.log("\nThe rest needs occt-draw.");
  const models = {
    teapot: modelWith({ patches: teapotPatches() }),
    ...(hasCorpus && { Gumbo: readModel(corpusBytes("bpt/geonum2016_gumbo.bpt")).model }),
  };
  const rows = [];
  for (const [name, model] of Object.entries(models)) {
    const step = await writeModel(model, "step");
    const turns = range(4).map(() => ({
      ...meshInOpenCascade(step, modelSize(model) / 5000),
      ours: race([() => tessellate(model, { weld: true })], { rounds: 10 })[0],
    }));
    const [ours, theirs] = ["ours", "ms"].map((key) => Math.min(...turns.map((turn) => turn[key])));
    const triangles = tessellate(model, { weld: true }).indices.length / 3;
    rows.push({
      Model: name,
      ms: figure(ours),
      "OpenCascade, ms": figure(theirs),
      Faster: times(theirs / ours),
      Triangles: whole(triangles),
      Fewer: times(turns[0].triangles / triangles),
    });
  }
  printTable("Warm and welded, to 1/5,000 of the size", rows);
}

function meshInOpenCascade(step, tolerance) {
  const cwd = mkdtempSync(join(tmpdir(), "lupas-bench-"));
  writeFileSync(join(cwd, "model.step"), step);
  writeFileSync(
    join(cwd, "mesh.tcl"),
    `pload MODELING DATAEXCHANGE\nstepread model.step s *\nputs [time {incmesh s_1 ${tolerance} -a 60}]\nputs [trinfo s_1]`,
  );
  const { stdout } = spawnSync("occt-draw", ["-b", "-f", "mesh.tcl"], { cwd, encoding: "utf8" });
  rmSync(cwd, { recursive: true });
  return {
    ms: /(\d+) microseconds/.exec(stdout)[1] / 1000,
    triangles: Number(/(\d+) triangles/.exec(stdout)[1]),
  };
}
