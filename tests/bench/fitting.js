// Fits against a least-squares cubic B-spline with as many control points.
import { readdirSync } from "node:fs";
import { fitCurve, fitSurface, heightAt, readData } from "../../dist/lib/index.js";
import { cubicError, cubicFit } from "./cubic-fit.js";
import { frankeGrid } from "./models.js";
import { median, printTable, times } from "./report.js";
import { corpusBytes, corpusPath, hasCorpus, load, range } from "./support.js";

const { samplesOf } = await load("../../src/fitting/samples");
const { positionsOf } = await load("../../src/fitting/lattice");
const { seededRandom } = await load("../../src/basis/numbers");

export function run() {
  const files = hasCorpus ? readdirSync(corpusPath("data")) : [];
  const sets = [
    ["Franke's function", { surface: frankeGrid(61) }],
    ...files.map((name) => [name, readData(corpusBytes(`data/${name}`))]),
  ];
  printTable(
    "The cubic B-spline's RMS error over Lupas's, on held-out heights, with as many control points",
    sets
      .filter(([, { surface }]) => surface && !surface.positions)
      .map(([name, { surface }]) => heldOutRow(name, surface)),
  );
  printTable(
    "The same on all the points of curves and meshes",
    sets
      .filter(([, { surface }]) => !surface || surface.positions)
      .map(([name, data]) => allPointsRow(name, data)),
  );
}

const DEGREES = range(19).map((k) => k + 6);

function summary(name, degrees, ratios) {
  const sorted = ratios.toSorted((a, b) => a - b);
  return {
    Data: name,
    Degrees: `${degrees[0]} to ${degrees.at(-1)}`,
    Median: times(median(ratios)),
    Least: times(sorted[0]),
    Most: times(sorted.at(-1)),
  };
}

/** Both are fitted to four fifths of the points, and measured on the rest. */
function heldOutRow(name, surface) {
  const { lattice, extents, centre } = samplesOf(surface);
  const [xs, ys] = positionsOf(lattice);
  const random = seededRandom(2);
  const all = Array.from(xs, (x, k) => ({
    place: [x, ys[k]],
    point: [
      ...[x, ys[k]].map((share, c) => extents[c][0] + share * (extents[c][1] - extents[c][0])),
      lattice.values[0][k] + centre[0],
    ],
    // The outermost stay, so that both fits cover the same box.
    isHeldOut: random() < 0.2 && ![x, ys[k]].some(Number.isInteger),
  }));
  const [kept, heldOut] = [false, true].map((flag) => all.filter(({ isHeldOut }) => isHeldOut === flag));
  // Without smoothing, the B-spline needs several points for each of its own.
  const degrees = [3, 4, 5, ...DEGREES].filter(
    (degree) => 2 * (degree + 1) ** 2 <= kept.length && (degree > 5 || kept.length < 500),
  );
  const errorOf = (height) => Math.hypot(...heldOut.map((each) => height(each) - each.point[2]));
  const ratios = degrees.map((degree) => {
    const { model } = fitSurface({ points: kept.map(({ point }) => point) }, { degree });
    const spline = cubicFit(
      degree + 1,
      kept.map(({ place }) => place),
      kept.map(({ point }) => [point[2] - centre[0]]),
    );
    return (
      errorOf(({ place }) => spline(place)[0] + centre[0]) /
      errorOf(({ point: [x, y] }) => heightAt(model, x, y).point[2])
    );
  });
  return summary(name, degrees, ratios);
}

function allPointsRow(name, { surface, curve }) {
  const degrees = curve ? DEGREES : [6, 10, 14];
  const ratios = degrees.map((degree) =>
    curve
      ? cubicError(degree + 1, alongChords(curve), curve, 30) / fitCurve(curve, { degree }).rms
      : cubicSurfaceError(surface, degree) / fitSurface(surface, { degree }).rms,
  );
  return summary(name, degrees, ratios);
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
