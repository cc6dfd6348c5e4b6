// Fits against a least-squares cubic B-spline with as many control points, and how long they take.
import { readdirSync } from "node:fs";
import { fitCurve, fitSurface, readData } from "../../dist/lib/index.js";
import { cubicError } from "./cubic-fit.js";
import { figure, printTable, times, whole } from "./report.js";
import { corpusBytes, corpusPath, franke, hasCorpus, load, range } from "./support.js";
import { milliseconds } from "./timing.js";

const { samplesOf } = await load("../../src/fitting/samples");
const { positionsOf } = await load("../../src/fitting/lattice");
const { seededRandom } = await load("../../src/basis/numbers");

const frankeGrid = (side) => ({
  heights: range(side).map((j) =>
    Float64Array.from(range(side), (i) => franke(i / (side - 1), j / (side - 1))),
  ),
});

function frankePoints(count) {
  const random = seededRandom(1);
  return {
    points: range(count)
      .map(() => [random(), random()])
      .map(([x, y]) => [x, y, franke(x, y)]),
  };
}

export function run() {
  const files = hasCorpus ? readdirSync(corpusPath("data")) : [];
  const sets = [
    ["Franke's function", { surface: frankeGrid(101) }],
    ...files.map((name) => [name, readData(corpusBytes(`data/${name}`))]),
  ];
  printTable(
    "RMS error with as many control points",
    sets.flatMap(([name, data]) => [10, 20].map((degree) => compare(name, data, degree))),
  );

  const volcano = sets
    .filter(([name]) => name.includes("volcano"))
    .map(([, { surface }]) => ["volcano", 87 * 61, surface]);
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

function compare(name, { surface, curve }, degree) {
  const fit = curve ? fitCurve(curve, { degree }) : fitSurface(surface, { degree });
  const cubic = curve
    ? cubicError(degree + 1, alongChords(curve), curve, 30)
    : cubicSurfaceError(surface, degree);
  return {
    Data: name,
    Degree: degree,
    Lupaş: fit.rms.toPrecision(3),
    Bézier: fit.bezier.rms.toPrecision(3),
    "Cubic B-spline": cubic.toPrecision(3),
    "Lupaş is closer": times(cubic / fit.rms),
  };
}

/** The B-spline starts from the same positions as the fit does. */
function cubicSurfaceError(data, degree) {
  const { kind, lattice } = samplesOf(data);
  const [xs, ys] = positionsOf(lattice);
  const points = Array.from(xs, (_, k) => lattice.values.map((values) => values[k]));
  return cubicError(
    degree + 1,
    Array.from(xs, (x, k) => [x, ys[k]]),
    points,
    kind === "heights" ? 0 : 8,
  );
}

function alongChords(points) {
  let sum = 0;
  const lengths = points.map(
    (point, k) => (sum += k && Math.hypot(...point.map((value, c) => value - points[k - 1][c]))),
  );
  return lengths.map((length) => [length / sum]);
}
