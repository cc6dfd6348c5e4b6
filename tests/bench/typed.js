// A typed basis against a built-in one, and a table of an operator with integrals.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { typedBasis } from "../../dist/lib/index.js";
import { LupasSurface } from "../../dist/lib/three.js";
import { modelWith, teapotPatches } from "./models.js";
import { figure, printTable, times } from "./report.js";
import { lupas } from "./support.js";
import { milliseconds, race } from "./timing.js";

export function run() {
  const text = readFileSync("docs/samples/mine.family", "utf8");
  const models = { "one patch": teapotPatches().slice(4, 5), teapot: teapotPatches() };
  printTable(
    "A slider step on bicubic patches, on the CPU path",
    Object.entries(models).map(([name, patches]) => {
      const steps = [(value) => lupas(value), (value) => typedBasis(text, { a: value })].map((basisAt) => {
        const surface = new LupasSurface(modelWith({ u: basisAt(0.5), v: basisAt(0.5), patches }), {
          path: "cpu",
          autoRefine: false,
        });
        // No value comes twice, so that nothing is found in a cache.
        let value = 0.5;
        return () => surface.update({ ...surface.model, u: basisAt((value += 1e-7)) });
      });
      const [builtIn, typed] = race(steps);
      return {
        Model: name,
        "Lupaş, ms": figure(builtIn),
        "Typed α-Bernstein, ms": figure(typed),
        Slower: times(typed / builtIn),
      };
    }),
  );
  const table = [
    "table",
    "kantorovich",
    "--f",
    "sin(2pi x)",
    "--degrees",
    "10,20,50,100,200",
    "--points",
    "1001",
  ];
  printTable("A Kantorovich table up to degree 200 on 1,001 points", [
    {
      "From a cold start, ms": figure(
        milliseconds(() => execFileSync(process.execPath, ["dist/lib/cli.js", ...table])),
      ),
    },
  ]);
}
