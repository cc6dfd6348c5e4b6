import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { modelOf, modelSize } from "../../../src/geometry/model.ts";
import { tessellate } from "../../../src/index.ts";
import { traceCurve } from "../../../src/mesh/lines.ts";
import { evenLayout } from "../../../src/mesh/ties.ts";
import { layoutError } from "../../../src/mesh/tolerance/measure.ts";
import { toleranceLayout } from "../../../src/mesh/tolerance/sampler.ts";
import { expectSound, triangleCount } from "../../support/mesh-checks.ts";
import { denseError, distanceToMesh } from "../../support/mesh-distance.ts";
import { basisAlong, blendPolygon, range } from "../../support/papers.ts";
import {
  bases,
  between,
  bumpyModel,
  bumpyNet,
  curves,
  degrees,
  example,
  FAMILY_SAMPLES,
  forAll,
  gridOf,
  lupas,
  mapPoints,
  phillips,
  sheet,
  vectors,
} from "../../support/shapes.ts";

function expectWithin(model, tolerance, { steps, ...options } = {}) {
  const mesh = tessellate(model, { tolerance, ...options });
  expectSound(mesh);
  const error = denseError(model, mesh, steps);
  expect(Math.max(error, mesh.error)).toBeLessThanOrEqual(tolerance);
  return { mesh, error };
}

const extremes = fc.constantFrom(lupas(0.001), lupas(1000), phillips(0.01), {
  family: "q-gamma",
  q: -0.9,
  gamma: 1,
});
const anyBases = fc.oneof(bases, extremes);

describe("a dense check of the papers' surface finds the tolerance met", () => {
  it.each(
    FAMILY_SAMPLES.flatMap((basis) => [0.1, 3e-3, 1e-4].map((tolerance) => ({ ...basis, basis, tolerance }))),
  )("in $family at $tolerance, and not by a wasteful margin", ({ basis, tolerance }) => {
    const { mesh, error } = expectWithin(bumpyModel(3, 4, basis), tolerance);
    if (tolerance < 0.1) expect(Math.min(error, mesh.error)).toBeGreaterThan(0.7 * tolerance);
  });

  it("where the basis goes negative", () => {
    expectWithin(bumpyModel(4, 3, phillips(1.3), { family: "h-bernstein", h: -0.2 }), 2e-3);
  });

  it.each([
    [10, 10, 0.1],
    [30, 30, 1],
    [30, 4, 0.001],
    [3, 30, 1000],
  ])("at degree %d × %d with q/p = %d", (m, n, q) => {
    expectWithin(bumpyModel(m, n, lupas(q)), 0.01, { steps: 120 });
  });

  it.each([1e-30, 1e-8, 0, 100, 1e8])("with inner weights of %d", (weight) => {
    const weights = gridOf(3, 3, (i, j) => ((i + 2 * j) % 3 === 1 ? weight : 1));
    expectWithin(
      modelOf({ u: lupas(0.01), v: lupas(2), patches: [{ points: bumpyNet(3, 3), weights }] }),
      2e-3,
    );
  });

  it.each([
    ["tangled", 1],
    ["flat and folded", 0],
  ])("on %s nets", (_, depth) => {
    const entries = fc.array(fc.tuple(vectors, between(0, 1)), { minLength: 25, maxLength: 25 });
    const inputs = [
      anyBases,
      anyBases,
      degrees(1, 4),
      degrees(1, 4),
      entries,
      fc.constantFrom(1, 8, 1e4),
      between(1.5, 2.5),
    ];
    forAll(
      inputs,
      (u, v, m, n, list, span, digits) => {
        const points = gridOf(m, n, (i, j) =>
          list[5 * i + j][0].map((c, axis) => (axis === 2 ? depth * c : c)),
        );
        const weights = gridOf(m, n, (i, j) => span ** list[5 * i + j][1]);
        expectWithin(modelOf({ u, v, patches: [{ points, weights }] }), 2 * 10 ** -digits, { steps: 40 });
      },
      60,
    );
  });

  // prettier-ignore
  it.each([
    [0.0104, [[[2, -0.832, 0], [-1.996, -1.984, 0]], [[1.26, -1.916, 0], [-0.624, 0.3, 0]]], [[1, 1], [1, 1]]],
    [0.0235, [[[-1.988, -0.64, 0], [0.624, -0.948, 0]], [[-0.368, -1.976, 0], [-0.788, 1.556, 0]]], [[7.87, 80.9], [16.3, 100]]],
    [0.0302, [[[1.764, -1.968, 0], [1.084, 1.184, 0]], [[-1.992, -1.924, 0], [-1.296, -1.632, 0]]], [[3.43, 5.83], [1.03, 2.88]]],
  ])("to %d where a fold leaves a narrow notch between two triangles", (tolerance, points, weights) => {
    expectWithin(modelOf({ patches: [{ points, weights }] }), tolerance, { steps: 200 });
  });

  it("where a fold only touches a cell's rim", () => {
    // prettier-ignore
    const patch = {
      points: [[[0.508, 0.448, 0], [-1.832, 0.604, 0]], [[-0.444, 1.676, 0], [-1.616, -1.988, 0]], [[0.684, -1.588, 0], [-1.276, -1.636, 0]]],
      weights: [[1.0105, 2.145], [6.0293, 1.9534], [8, 3.4605]],
    };
    expectWithin(modelOf({ u: lupas(0.54775), patches: [patch] }), 0.013123, { steps: 200 });
  });

  it("across patches that share their samples, welded", () => {
    expectWithin({ ...example("vase"), u: lupas(0.3) }, 0.01, { weld: true, steps: 24 });
  });

  it.each([1e-9, 1e9])("at a size of %d, with the same triangles", (size) => {
    const model = bumpyModel(3, 3, lupas(0.4));
    const { mesh } = expectWithin(
      mapPoints(model, (point) => point.map((c) => c * size)),
      1e-3 * size,
    );
    expect(triangleCount(mesh)).toBe(triangleCount(tessellate(model, { tolerance: 1e-3 })));
  });

  it("a million units away, given an origin there", () => {
    const far = mapPoints(bumpyModel(3, 3, lupas(0.4)), (point) => point.map((c) => c + 1e6));
    expectWithin(far, 1e-3, { origin: [1e6, 1e6, 1e6] });
    expect(() => tessellate(far, { tolerance: 1e-3 })).toThrow("finer than 32-bit vertices can hold");
  });

  it("along a traced curve", () => {
    forAll([curves(anyBases), between(1, 3)], (curve, digits) => {
      const samples = traceCurve(curve, 10 ** -digits);
      const distance = distanceToMesh({
        positions: samples.flatMap(({ point }) => point),
        indices: range(samples.length - 1).flatMap((k) => [k, k + 1, k + 1]),
      });
      const values = basisAlong(curve.basis, curve.points.length - 1);
      const errors = range(501).map((k) => distance(blendPolygon(curve, values(k / 500))));
      expect(Math.max(...errors)).toBeLessThanOrEqual(10 ** -digits);
    });
  });
});

describe("fitting", () => {
  it("spends two triangles on a plane, and none along a straight direction", () => {
    const fit = (entry) =>
      toleranceLayout(modelOf({ u: lupas(0.2), patches: [{ points: gridOf(3, 3, entry) }] }), 1e-4).grids[0];
    expect(fit((i, j) => [i, j, i + j])).toMatchObject({ u: { length: 2 }, v: { length: 2 } });
    expect(fit((i, j) => [i, j, i % 2]).v).toHaveLength(2);
  });

  it("takes fewer triangles than even segments of the same error, whose error it measures truly", () => {
    const model = bumpyModel(10, 10, lupas(0.1));
    const even = tessellate(model, { segments: 80 });
    const error = layoutError(model, evenLayout(model, 80));
    expect(denseError(model, even, 150) / error).toBeCloseTo(1, 1);
    expect(triangleCount(tessellate(model, { tolerance: error }))).toBeLessThan(triangleCount(even));
  });

  it("keeps to a least number of segments on 10,000 patches", () => {
    const model = modelOf({ u: lupas(0.5), patches: sheet(100) });
    const layout = toleranceLayout(model, 2e-4 * modelSize(model), { minSegments: 3 });
    expect(layout.joins).toHaveLength(2 * 99 * 100);
    expect(Math.min(...layout.grids.flatMap(({ u, v }) => [u.length, v.length]))).toBeGreaterThan(3);
  });

  it("refuses a tolerance past the triangle limit before any fine round", () => {
    const rounds = [];
    const fit = () =>
      toleranceLayout(bumpyModel(3, 3, lupas(0.5)), 1e-10, { onProgress: (share) => rounds.push(share) });
    expect(fit).toThrow(
      /^a tolerance of 1e-10 would take about [\d,]+ triangles, past the limit of 20,000,000$/,
    );
    expect(rounds.length).toBeLessThanOrEqual(4);
  });

  it("refuses weights that squeeze a bend beyond the reach of doubles", () => {
    const weights = gridOf(3, 3, (i, j) => (i === 1 && j === 2 ? 1e40 : 1));
    expect(() =>
      tessellate(modelOf({ patches: [{ points: bumpyNet(3, 3), weights }] }), { tolerance: 0.01 }),
    ).toThrow("patches[0]: its weights span too much for a tolerance of 0.01");
  });

  it.each([
    [{ tolerance: 0 }, "the tolerance must be a positive finite number, not 0"],
    [{ tolerance: NaN }, "not NaN"],
    [{ tolerance: 1e-300 }, "past the limit of 20,000,000"],
    [{ segments: 3163 }, "3,163 segments would take"],
    [{ segments: 1.5 }, "segments must be a whole number"],
    [{ segments: 4, tolerance: 1 }, "not both"],
  ])("refuses %j", (options, message) => {
    expect(() => tessellate(bumpyModel(3, 3, lupas(0.5)), options)).toThrow(message);
  });
});
