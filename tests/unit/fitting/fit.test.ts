import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { seamAngle } from "../../../src/geometry/seams/gaps.ts";
import {
  closestPoint,
  fitCurve,
  fitSurface,
  measureModel,
  readData,
  seamReport,
  tessellate,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes } from "../../support/corpus.ts";
import { describeWithCorpus } from "../../support/judges.ts";
import { tripleAt } from "../../support/mesh-checks.ts";
import { distanceToMesh } from "../../support/mesh-distance.ts";
import { basisAlong, blendNet, range, sum } from "../../support/papers.ts";
import { bumpyModel, example, franke, gridOf, lupas } from "../../support/shapes.ts";

const rmsOf = (values) => Math.sqrt(sum(values.map((value) => value * value)) / values.length);
const frankeGrid = (count) => ({ heights: gridOf(count, count, (j, i) => franke(i / count, j / count)) });
const scatter = (count, f, seed = 1) => {
  const random = seededRandom(seed);
  return range(count)
    .map(() => [random(), random()])
    .map(([x, y]) => [x, y, f(x, y, random)]);
};

/** The height of a fit at (x, y), by bisection on the papers' own formula. */
function heightOf(model, x, y) {
  const patch = model.patches.findIndex(
    ({ points }) => x <= points.at(-1)[0][0] + 1e-9 && y <= points[0].at(-1)[1] + 1e-9,
  );
  const { points } = model.patches[patch];
  const valuesAt = (basis, axis, target) => {
    const along = basisAlong(basis, axis.length - 1, 30);
    let [low, high] = [0, 1];
    for (let round = 0; round < 45; round++) {
      if (sum(along((low + high) / 2).map((value, k) => value * axis[k])) < target) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    return along(low);
  };
  return blendNet(
    { points },
    valuesAt(
      model.u,
      points.map(([[at]]) => at),
      x,
    ),
    valuesAt(
      model.v,
      points[0].map(([, at]) => at),
      y,
    ),
  )[2];
}
const missesOf = (model, points) => points.map(([x, y, z]) => heightOf(model, x, y) - z);

/** The RMS error of the best polynomial of a degree in x and in y on an even grid, by orthonormal polynomials. */
function polynomialError(heights, degree) {
  const dot = (a, b) => sum(a.map((value, k) => value * b[k]));
  const orthonormal = (count) => {
    const rows = [range(count).map(() => count ** -0.5)];
    while (rows.length <= degree) {
      const next = rows.reduce(
        (rest, row) => {
          const part = dot(rest, row);
          return rest.map((value, k) => value - part * row[k]);
        },
        rows.at(-1).map((value, k) => value * (k - (count - 1) / 2)),
      );
      rows.push(next.map((value) => value / Math.hypot(...next)));
    }
    return rows;
  };
  const columns = orthonormal(heights[0].length).map((across) => heights.map((row) => dot(across, row)));
  const parts = orthonormal(heights.length).flatMap((along) => columns.map((column) => dot(along, column)));
  const all = heights.flatMap((row) => [...row]);
  return Math.sqrt((dot(all, all) - dot(parts, parts)) / all.length);
}

describe("heights", () => {
  it.each([
    [15, 6.2e-5],
    [20, 1.2e-6],
  ])("of Franke's function at degree %d are met to %d", (degree, rms) => {
    const fit = fitSurface(frankeGrid(100), { degree });
    expect(fit.rms).toBeLessThan(1.03 * rms);
    expect(fit.netRange).toBeLessThanOrEqual(2);
    expect(fit.bezier.rms).toBeGreaterThan(5 * fit.rms);
  });

  it.each(["grid", "scattered"])("of a known patch give back its q and net: %s", (kind) => {
    const known = bumpyModel(5, 4, lupas(0.137), lupas(0.42));
    const corners = [
      [0, 0],
      [1, 1],
    ].map(([x, y]) => [x, y, heightOf(known, x, y)]);
    const points =
      kind === "grid"
        ? gridOf(20, 20, (i, j) => [i / 20, j / 20, heightOf(known, i / 20, j / 20)]).flat()
        : [...corners, ...scatter(500, (x, y) => heightOf(known, x, y))];
    const { model, u, v } = fitSurface({ points }, { degree: [5, 4] });
    expectClose([u.q, v.q, model.patches[0].points], [0.137, 0.42, known.patches[0].points], 1e-5);
  });

  it("report their true errors, also at survey coordinates and when condensed", () => {
    const points = scatter(2500, franke).map(([x, y, z]) => [5e5 + 100 * x, 4e6 + 100 * y, 1700 + z]);
    const { model, rms, max } = fitSurface({ points }, { degree: 6, q1: 0.2, q2: 0.6 });
    const misses = missesOf(model, points);
    expectClose([rms, max], [rmsOf(misses), Math.max(...misses.map(Math.abs))], 1e-6);
    // At a least-squares fit, the misses have no part along any function of the basis, such as x.
    expectClose(sum(misses.map((miss, k) => miss * (points[k][0] - 5e5))) / 2500, 0, 1e-5);
  });

  it("that are few and noisy are smoothed, to nearer the truth than they are", () => {
    const points = scatter(150, (x, y, random) => franke(x, y) + 0.3 * (random() - 0.5));
    const { model, smooth } = fitSurface({ points }, { degree: 10 });
    expect(smooth).toBeGreaterThan(0);
    expect(
      rmsOf(
        missesOf(
          model,
          points.map(([x, y]) => [x, y, franke(x, y)]),
        ),
      ),
    ).toBeLessThan((0.6 * 0.3) / Math.sqrt(12));
  });

  it("are calm across a gap", () => {
    const heights = frankeGrid(30).heights.map((row, j) =>
      row.map((z, i) => (Math.hypot(i - 20, j - 18) < 7 || i + j < 9 ? null : z)),
    );
    const { model, netRange } = fitSurface({ heights }, { degree: 14 });
    expect(netRange).toBeLessThanOrEqual(2);
    expect(Math.abs(heightOf(model, 20, 18) - franke(20 / 30, 18 / 30))).toBeLessThan(0.1);
  });

  it("meet a largest error at the lowest degree, with smooth joints beyond 30", () => {
    const { degree, max } = fitSurface(frankeGrid(60), { maxError: 0.01 });
    expect(max).toBeLessThanOrEqual(0.01);
    expect(fitSurface(frankeGrid(60), { degree: degree[0] - 1, smooth: 0 }).max).toBeGreaterThan(0.01);
    const ripples = fitSurface(
      { f: (x, y) => Math.sin(70 * x) * Math.cos(60 * y) },
      { maxError: 0.01, q1: 0.5, q2: 0.5 },
    );
    expect(ripples.model.patches.length).toBeGreaterThan(1);
    expect(
      Math.max(
        ...missesOf(
          ripples.model,
          scatter(50, (x, y) => Math.sin(70 * x) * Math.cos(60 * y)),
        ).map(Math.abs),
      ),
    ).toBeLessThan(0.011);
    for (const seam of seamReport(ripples.model).seams) {
      expect(seam).toMatchObject({ sharedRow: true });
      expect(seamAngle(ripples.model, seam)).toBeLessThan(1e-6);
    }
  });

  it.each([31, 50])("are interpolated at %d even places with no Runge effect", (count) => {
    const runge = (x) => 1 / (1 + 25 * (2 * x - 1) ** 2);
    const { model, max } = fitSurface(
      { heights: gridOf(1, count - 1, (_, i) => runge(i / (count - 1))) },
      { interpolate: true },
    );
    expect(max).toBeLessThan(1e-8);
    expect(
      Math.max(
        ...range(count - 1).map((i) =>
          Math.abs(heightOf(model, i + 0.5, 0) - runge((i + 0.5) / (count - 1))),
        ),
      ),
    ).toBeLessThan(0.005);
  });

  it("at scattered points are interpolated", () => {
    const points = scatter(30, franke);
    expect(rmsOf(missesOf(fitSurface({ points }, { interpolate: true }).model, points))).toBeLessThan(1e-8);
  });

  it.each([
    [{ points: range(3).map((k) => [k, k * k, 0]) }, {}, "at least 4 points"],
    [{ points: range(40).map((k) => [k, 2 * k, k % 3]) }, {}, "all on a line"],
    [{ points: scatter(9, franke) }, { degree: 12 }, "too few for degree 12 × 12"],
    [
      {
        heights: [
          [1, 2],
          [3, "4"],
        ],
      },
      {},
      "heights[1][1] must be a finite number",
    ],
    [{ f: (x) => Math.log(x) }, {}, "f(0, 0) must be finite"],
    [
      { points: [...scatter(9, franke), [0.5, 0.5, 0], [0.5, 0.5, 1]] },
      { interpolate: true },
      "too close together",
    ],
    [tessellate(example("sphere"), { segments: 3 }), {}, "the mesh is closed"],
    [
      tessellate({ ...example("torus"), patches: example("torus").patches.slice(1) }, { segments: 2 }),
      {},
      "has a handle",
    ],
  ])("that decide no surface are refused (%#)", (data, options, cause) =>
    expect(() => fitSurface(data, options)).toThrow(cause),
  );

  it("of the crater give the example", () => {
    const { surface } = readData(
      readFileSync(new URL("../../../public/examples/crater.csv", import.meta.url)),
      { spacing: [10, 10] },
    );
    expectClose(
      fitSurface(surface, { degree: 14 }).model.patches[0].points,
      example("crater").patches[0].points,
      1e-6,
    );
  });
});

describe("points in space", () => {
  it("of a grid that closes up give a closed solid", () => {
    const f = (u, v) => [(2 + Math.cos(v)) * Math.cos(u), (2 + Math.cos(v)) * Math.sin(u), Math.sin(v)];
    const { model, max } = fitSurface(
      {
        f,
        domain: [
          [0, 2 * Math.PI],
          [0, 2 * Math.PI],
        ],
      },
      { degree: 10 },
    );
    expect(max).toBeLessThan(0.01);
    expectClose(measureModel(model).volume, 4 * Math.PI ** 2, 1e-3);
  });

  it("of a mesh that overhangs lie as near as reported", () => {
    const bowl = modelOf({ patches: example("sphere").patches.slice(0, 5) });
    const mesh = tessellate(bowl, { segments: 8 });
    const { model, max } = fitSurface(mesh, { degree: 10 });
    const away = distanceToMesh(tessellate(model, { tolerance: 2e-4 }));
    expect(max).toBeLessThan(0.15);
    expect(
      Math.max(...range(mesh.positions.length / 3).map((k) => away(tripleAt(mesh.positions, k)))),
    ).toBeLessThan(max + 3e-4);
  });
});

describe("a curve", () => {
  const helix = range(120).map((k) => [Math.cos(k / 10), Math.sin(k / 10), k / 50]);
  const gapsOf = ({ curves }, points) =>
    points.map((point) => Math.min(...curves.map((curve) => closestPoint(curve, point).distance)));

  it("keeps its ends, and reports the distances to its points", () => {
    const { model, rms, bezier } = fitCurve(helix, { degree: 9 });
    expect([model.curves[0].points[0], model.curves[0].points[9]]).toEqual([helix[0], helix[119]]);
    expectClose(rms / rmsOf(gapsOf(model, helix)), 1, 1e-3);
    expect(bezier.netRange).toBeGreaterThan(2);
  });

  it.each([{ interpolate: true }, { maxError: 1e-4 }])("meets %j", (options) =>
    expect(Math.max(...gapsOf(fitCurve(helix, options).model, helix))).toBeLessThan(options.maxError ?? 1e-9),
  );
});

describeWithCorpus("real data", () => {
  const read = (name) => readData(corpusBytes(`data/${name}`));

  it.each([
    [10, 1.78],
    [20, 0.774],
    [30, 0.546],
  ])("the volcano at degree %d is met to %d m", (degree, rms) => {
    const { surface } = read("plotly_volcano.csv");
    const fit = fitSurface(surface, { degree });
    expect(fit.rms).toBeLessThan(1.03 * rms);
    expect(fit.netRange).toBeLessThanOrEqual(2);
    expectClose(fit.bezier.rms, polynomialError(surface.heights, degree), 0.005);
  });

  it.each([
    ["landlab_west_bijou_gully.asc", 0.5],
    ["skgstat_meuse.txt", 0.9],
    ["morpho_thege58bin.ply", 0.08],
  ])("%s gets a calm net", (name, rms) => {
    const fit = fitSurface(read(name).surface, { degree: 10 });
    expect(fit.rms).toBeLessThan(rms);
    expect(fit.netRange).toBeLessThanOrEqual(2);
  });

  it.each(["ptera_e387.dat", "suave_clarky.txt"])("the airfoil %s is met to 4e-4", (name) =>
    expect(fitCurve(read(name).curve, { degree: 10 }).rms).toBeLessThan(4e-4),
  );
});
