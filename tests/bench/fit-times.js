// How long fits take.
import { fitSurface, readData } from "../../dist/lib/index.js";
import { frankeGrid } from "./models.js";
import { figure, printTable, whole } from "./report.js";
import { corpusBytes, franke, hasCorpus, load, range } from "./support.js";
import { milliseconds } from "./timing.js";

const { seededRandom } = await load("../../src/basis/numbers");

function frankePoints(count) {
  const random = seededRandom(1);
  return {
    points: range(count)
      .map(() => [random(), random()])
      .map(([x, y]) => [x, y, franke(x, y)]),
  };
}

export function run() {
  const volcano = hasCorpus
    ? [["volcano", 87 * 61, readData(corpusBytes("data/plotly_volcano.csv")).surface]]
    : [];
  const loads = [
    ...volcano,
    ...[500, 1000, 2000].map((side) => ["grid", side ** 2, frankeGrid(side)]),
    ...[25_000, 100_000, 400_000].map((count) => ["scattered", count, frankePoints(count)]),
  ];
  printTable(
    "Fitting at degree 30, with the search for q",
    loads.map(([name, count, data]) => ({
      Data: name,
      Points: whole(count),
      Seconds: figure(milliseconds(() => fitSurface(data, { degree: 30 })) / 1000),
      "Peak so far, MB": whole(process.resourceUsage().maxRSS / 1024),
    })),
  );
}
