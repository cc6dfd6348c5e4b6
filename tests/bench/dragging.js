// What the main thread does while a slider moves, and what waits until it stops.
import { parseModel, seamReport, splitSplines } from "../../dist/lib/index.js";
import { LupasSurface } from "../../dist/lib/three.js";
import { modelWith, teapotPatches } from "./models.js";
import { figure, printTable, times, whole } from "./report.js";
import { lupas, sheet } from "./support.js";
import { milliseconds, race } from "./timing.js";

export function run() {
  const large = sheet(100);
  const small = large.filter((_, k) => k < 400 && k % 100 < 8);
  printTable("A parameter change on the shader path", [
    ...compare("default", {}, { teapot: teapotPatches(), sheet: large }),
    ...compare("8 segments", { segments: 8 }, { teapot: teapotPatches(), sheet: large }),
    ...compare("tolerance 0.003", { tolerance: 0.003 }, { "part of the sheet": small, sheet: large }),
  ]);
  printTable("A net of 100 × 100 points", editNet());
}

/** The same shape as one spline and as its patches, on both paths. */
function editNet() {
  const points = Array.from({ length: 100 }, (_, i) =>
    Array.from({ length: 100 }, (_, j) => [i, j, Math.sin(i * j)]),
  );
  const spline = parseModel({
    format: "lupas",
    version: 2,
    splines: [{ points, u: { degree: 3 }, v: { degree: 3 } }],
  });
  const lifted = (net, z) => ({ ...net, points: net.points.with(1, net.points[1].with(1, [1, 1, z])) });
  return [
    ["a spline", spline, "splines"],
    ["its patches", splitSplines(spline), "patches"],
  ].map(([name, model, nets]) => {
    const [shader, cpu, edited] = ["shader", "cpu", "shader"].map(
      (path) => new LupasSurface(model, { path, segments: 4, autoRefine: false }),
    );
    let step = 0;
    const slide = (surface) => () => surface.update({ ...surface.model, u: lupas(0.5 + ++step / 1e8) });
    const move = () =>
      edited.update({ ...model, [nets]: model[nets].with(0, lifted(model[nets][0], ++step / 1e3)) });
    const [onShader, onCpu, moving] = race([slide(shader), slide(cpu), move]);
    return {
      Model: name,
      "Slider on the shader path, ms": figure(onShader),
      "On the CPU path, ms": figure(onCpu),
      "Moving a point, ms": figure(moving),
    };
  });
}

function compare(label, quality, models) {
  const surfaces = Object.values(models).map(
    (patches) => new LupasSurface(modelWith({ u: lupas(0.5), patches }), { ...quality, autoRefine: false }),
  );
  let step = 0;
  const drag = (surface) => () => surface.update({ ...surface.model, u: lupas(0.5 + (++step % 100) / 1000) });
  const timings = race(surfaces.map(drag));
  const rows = surfaces.map((surface, k) => ({
    Quality: label,
    Model: Object.keys(models)[k],
    Patches: whole(surface.model.patches.length),
    Triangles: whole(surface.mesh.geometry.index.count / 3),
    "`update`, µs": figure(1000 * timings[k]),
    "Against 32": times(timings[k] / timings[0]),
    "`refine`, ms": figure(milliseconds(() => surface.refine())),
    "`seamReport`, ms": figure(milliseconds(() => seamReport(surface.model))),
  }));
  for (const surface of surfaces) surface.dispose();
  return rows;
}
