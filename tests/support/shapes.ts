import fc from "fast-check";
import { readFileSync } from "node:fs";
import { parseModel } from "../../src/formats/model-file.ts";
import { modelOf } from "../../src/geometry/model.ts";
import { range } from "./papers.ts";

export const lupas = (q, p = 1) => ({ family: "lupas", p, q });
export const phillips = (q) => ({ family: "pq-bernstein", p: 1, q });

/** One basis of each family, none of them classical. */
export const FAMILY_SAMPLES = [
  lupas(0.9, 3),
  { family: "pq-bernstein", p: 2, q: 1.4 },
  { family: "q-gamma", q: 0.8, gamma: 1, interval: [2, 5] },
  { family: "h-bernstein", h: 0.3, interval: [-1, 1] },
];

export const example = (name) =>
  parseModel(
    JSON.parse(readFileSync(new URL(`../../public/examples/${name}.lupas.json`, import.meta.url), "utf8")),
  );

export const gridOf = (m, n, entry) => range(m + 1).map((i) => range(n + 1).map((j) => entry(i, j)));

/** A unit square with irregular heights, the same on every run. */
export const bumpyNet = (m, n, height = 0.4) =>
  gridOf(m, n, (i, j) => [i / m, j / n, height * Math.sin(1 + 2.3 * i + 1.7 * j + 0.9 * i * j)]);

export const bumpyModel = (m, n, u, v = u) => modelOf({ u, v, patches: [{ points: bumpyNet(m, n) }] });

/** A wavy sheet of `count` × `count` bicubic patches that share their rows. */
export function sheet(count) {
  const point = (x, y) => [x, y, 0.3 * Math.sin(1.1 * x) * Math.cos(0.7 * y)];
  return gridOf(count - 1, count - 1, (a, b) => ({
    points: gridOf(3, 3, (i, j) => point((3 * a + i) / 3, (3 * b + j) / 3)),
  })).flat();
}

export const mapPoints = (model, move) => ({
  ...model,
  patches: model.patches.map((patch) => ({ ...patch, points: patch.points.map((row) => row.map(move)) })),
});

/** Checks a property on seeded inputs. LUPAS_FUZZ multiplies their number. */
export function forAll(arbitraries, property, numRuns = 60) {
  fc.assert(
    fc.property(fc.tuple(...arbitraries), (inputs) => void property(...inputs)),
    { seed: 1, numRuns: numRuns * Number(process.env.LUPAS_FUZZ ?? 1) },
  );
}

/** Evenly spread, where `fc.double` would mostly give numbers next to zero. */
export const between = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);

const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp);
const intervals = fc.tuple(between(-3, 3), between(1, 4)).map(([a, width]) => [a, a + width]);
const withRatio = (family, ratios) =>
  fc.tuple(logBetween(0.1, 10), ratios).map(([p, ratio]) => ({ family, p, q: p * ratio }));

export const shares = between(0, 1);
export const innerShares = between(0.05, 0.95);
export const lupasBases = withRatio("lupas", logBetween(0.2, 5));
export const polynomialBases = fc.oneof(
  withRatio("pq-bernstein", between(0.4, 1)),
  fc.record({
    family: fc.constant("q-gamma"),
    q: between(0.4, 1),
    gamma: between(0, 1),
    interval: intervals,
  }),
  fc.record({ family: fc.constant("h-bernstein"), h: between(0, 0.5), interval: intervals }),
);
/** Non-negative bases of every family. */
export const bases = fc.oneof(
  { arbitrary: lupasBases, weight: 2 },
  { arbitrary: polynomialBases, weight: 3 },
);
export const degrees = (min = 1, max = 6) => fc.integer({ min, max });
export const vectors = fc.tuple(between(-2, 2), between(-2, 2), between(-2, 2));

const exactly = (item, count) => fc.array(item, { minLength: count, maxLength: count });
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const weights = logBetween(0.3, 3);

export const curves = (basis = bases, degree = degrees()) =>
  degree.chain((n) =>
    fc.record({ basis, points: exactly(vectors, n + 1), weights: sometimes(exactly(weights, n + 1)) }),
  );

/** Height fields over the unit square, so that every point has a normal. */
export const surfaces = (basis = bases, degree = degrees(1, 5)) =>
  fc.tuple(degree, degree).chain(([m, n]) =>
    fc.record({
      u: basis,
      v: basis,
      points: exactly(exactly(between(-1, 1), n + 1), m + 1).map((heights) =>
        gridOf(m, n, (i, j) => [i / m, j / n, heights[i][j]]),
      ),
      weights: sometimes(exactly(exactly(logBetween(0.7, 1.5), n + 1), m + 1)),
    }),
  );

/** A quarter turn of the net, which keeps the side that the normal is on. */
export function turn({ points, weights }) {
  const turned = (grid) => grid[0].map((_, j) => grid.map((row) => row[j])).reverse();
  return { points: turned(points), weights: weights && turned(weights) };
}

/** Six bicubic faces with outward normals. `swell` bends their edges. */
export function cube(swell) {
  return range(6).map((face) => {
    const [axis, side] = [face % 3, face < 3 ? 1 : -1];
    const points = gridOf(3, 3, (i, j) => {
      const flat = [side, (side * (2 * i - 3)) / 3, (2 * j - 3) / 3];
      const point = range(3).map((c) => flat[(c + 3 - axis) % 3]);
      return point.map((c) => c * (1 + swell * Math.sin(2 * point[0] + 3 * point[1] + point[2]) ** 2));
    });
    return { points };
  });
}

/** The bytes of one of the small inputs in tests/fixtures/cases. */
export const caseBytes = (name) =>
  new Uint8Array(readFileSync(new URL(`../fixtures/cases/${name}`, import.meta.url)));

/** Franke's test function on the unit square. */
export const franke = (x, y) =>
  0.75 * Math.exp(-((9 * x - 2) ** 2 + (9 * y - 2) ** 2) / 4) +
  0.75 * Math.exp(-((9 * x + 1) ** 2) / 49 - (9 * y + 1) / 10) +
  0.5 * Math.exp(-((9 * x - 7) ** 2 + (9 * y - 3) ** 2) / 4) -
  0.2 * Math.exp(-((9 * x - 4) ** 2) - (9 * y - 7) ** 2);
