// `readModel` on STEP files of growing size. Every face has its own surface and edges, which is the most work per byte.
import { readModel, writeModel } from "../../dist/lib/index.js";
import { modelWith } from "./models.js";
import { figure, printTable, whole } from "./report.js";
import { sheet } from "./support.js";
import { milliseconds } from "./timing.js";

export async function run() {
  const rows = [];
  for (const side of [32, 64, 90]) {
    const bytes = await writeModel(modelWith({ patches: sheet(side, side) }), "step");
    const seconds = milliseconds(() => readModel(bytes)) / 1000;
    rows.push({
      Faces: whole(side ** 2),
      MB: figure(bytes.length / 1e6),
      Seconds: figure(seconds),
      "Seconds per 10 MB": figure((1e7 * seconds) / bytes.length),
      "Peak so far, MB": whole(process.resourceUsage().maxRSS / 1024),
    });
  }
  printTable("Reading STEP", rows);
}
