// Meshing to a tolerance where that is hardest.
import { tessellate } from "../../dist/lib/index.js";
import { modelWith } from "./models.js";
import { figure, printTable, whole } from "./report.js";
import { bumpyNet, lupas } from "./support.js";
import { milliseconds } from "./timing.js";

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
}
