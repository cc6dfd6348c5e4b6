// What a fit is for: its values, its errors on points that it has not seen, and its figures.

import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/basis/numbers.ts";
import {
  closestPoint,
  evaluateCurve,
  fitCurve,
  fitFunction,
  fitSurface,
  heightAt,
  readData,
  seamReport,
  surfaceOf,
  writeModel,
} from "../../../src/index.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { orientationOf } from "../../../src/geometry/seams/orient.ts";
import { expectClose } from "../../support/close.ts";
import { textOf } from "../../support/exports.ts";
import { paperCurve, paperSurface, range, sum } from "../../support/papers.ts";
import { bumpyModel, caseBytes, example, franke, gridOf, lupas } from "../../support/shapes.ts";

const read = (name) => readData(caseBytes(`data/${name}`));
const rmsOf = (values) => Math.sqrt(sum(values.map((value) => value ** 2)) / values.length);
const random = seededRandom(7);
const scattered = range(60)
  .map(() => [random(), random()])
  .concat([
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ])
  .map(([x, y]) => [x, y, franke(x, y)]);

describe("the height at a place", () => {
  it("is that of the papers' formula, on a weighted surface whose x and y are not linear", () => {
    const model = { ...example("sphere"), u: lupas(0.4), v: lupas(2) };
    for (const patch of model.patches.keys()) {
      const [x, y, z] = paperSurface(surfaceOf(model, patch), 0.3, 0.6);
      const { point, below } = heightAt(model, x, y);
      expectClose([point[2], ...below], [Math.abs(z), -Math.abs(z)], 1e-9);
    }
    expect(heightAt(model, 5, 0)).toBeNull();
  });

  it("comes with the parameters at which the papers' formula gives it", () => {
    const model = bumpyModel(3, 4, lupas(0.4), lupas(2));
    const [x, y] = paperSurface(surfaceOf(model), 0.3, 0.6);
    const { u, v } = heightAt(model, x, y);
    expectClose([u, v], [0.3, 0.6], 1e-9);
  });

  it("of the parabola y = x² has the slope 2x", () => {
    const curves = [
      {
        basis: lupas(1),
        points: [
          [0, 0, 0],
          [0.5, 0, 0],
          [1, 1, 0],
        ],
      },
    ];
    const { point, slope } = heightAt(modelOf({ curves }), 0.3);
    expectClose([point[1], slope], [0.09, 0.6]);
  });

  it("reaches the corners of a fit in survey coordinates, and has its slopes", () => {
    const [x, y] = [range(40).map((i) => 512_000 + 2.5 * i), range(36).map((j) => 5_400_000 - 3 * j)];
    const plane = (east, north) => 0.5 * (east - x[0]) - 2 * (north - y[0]);
    const { model } = fitSurface(
      { x, y, heights: gridOf(35, 39, (j, i) => plane(x[i], y[j])) },
      { degree: 32, q1: 0.2, q2: 0.3, smooth: 0 },
    );
    for (const place of [
      [x[0], y[0]],
      [x[39], y[35]],
      [512_048.75, 5_399_950],
    ]) {
      const { point, slope, below } = heightAt(model, ...place);
      expectClose([point[2], slope], [plane(...place), 0.5, -2], 1e-7);
      expect(below).toEqual([]);
    }
    expect(heightAt(model, x[0] - 0.001, y[0])).toBeNull();
  });

  it("of a curve is its upper side, with the other below", () => {
    const { model } = fitCurve(read("aerodyn-foil.txt").curve, { degree: 10 });
    const { point, curve, t, below } = heightAt(model, 0.5);
    expectClose([point[1], below[0]], [0.053, -0.053], 1e-3);
    expectClose(paperCurve(model.curves[curve], t), point, 1e-9);
    expect(heightAt(model, 1.1)).toBeNull();
  });
});

describe("a function", () => {
  const missOf = ({ model }, f, xs) => rmsOf(xs.map((x) => heightAt(model, x).point[1] - f(x)));

  it("is fitted in any order", () => {
    const fit = fitFunction(read("unsorted-xy.csv").curve);
    expect(
      missOf(
        fit,
        Math.sin,
        range(61).map((k) => k / 10),
      ),
    ).toBeLessThan(2e-4);
  });

  it("comes as near a noisy truth as a smoothing spline does", () => {
    const truth = (x) => -100 * Math.exp(-(((x - 22) / 5) ** 2)) + 40 * Math.exp(-(((x - 33) / 4) ** 2));
    const { curve } = read("noisy-y-of-x.csv");
    expect(
      missOf(
        fitFunction(curve),
        truth,
        curve.map(([x]) => x),
      ),
    ).toBeLessThan(12);
  });

  it("has free ends, and goes through the mean of repeats", () => {
    const points = [0, 1, 2, 3, 4].flatMap((x) => [
      [x, 2 * x + 1],
      [x, 2 * x - 1],
    ]);
    expect(missOf(fitFunction(points), (x) => 2 * x, [0, 1.5, 4])).toBeLessThan(1e-6);
  });

  it("lists its residuals in the order of the points", () => {
    // The best line through y = x² at these places is y = 2.
    const points = [2, -1, 0, -2, 1].map((x) => [x, x * x, 0]);
    const { residuals } = fitFunction(points, { degree: 1, smooth: 0, residuals: true });
    expectClose(
      residuals.map(({ point, fitted, residual }) => [point, fitted, residual]),
      points.map(([x, y]) => [[x, y, 0], [x, 2, 0], y - 2]),
      1e-9,
    );
  });

  it("passes through uneven points if asked, and refuses two heights at one x", () => {
    const points = [0, 0.1, 0.5, 2, 2.2, 5, 9].map((x) => [x, Math.cos(x)]);
    expect(
      missOf(
        fitFunction(points, { interpolate: true }),
        Math.cos,
        points.map(([x]) => x),
      ),
    ).toBeLessThan(1e-7);
    expect(() => fitFunction([...points, [2, 5]], { interpolate: true })).toThrow("some have the same x");
  });

  it("gets more control points for a long record that needs them", () => {
    const fit = fitFunction(range(3000).map((k) => [k, Math.sin(k / 20)]));
    expect(fit.max).toBeLessThan(0.01);
  });
});

describe("a closed curve", () => {
  const cornerOf = ({ model: { curves } }) => {
    const [start, end] = [evaluateCurve(curves[0], 0), evaluateCurve(curves.at(-1), 1)];
    expectClose(start.point, end.point);
    const [a, b] = [start, end].map(({ derivative: [x, y] }) => Math.atan2(y, x));
    return Math.abs(Math.sin(a - b)) + Number(Math.cos(a - b) < 0);
  };
  const { curve: outline } = read("closed-outline.txt");

  it.each([{}, { degree: 40 }, { interpolate: true }, { maxError: 0.01 }])(
    "has no corner, with %j",
    (options) => {
      const fit = fitCurve(outline, options);
      expect(cornerOf(fit)).toBeLessThan(1e-9);
      expect(fit.max).toBeLessThan(options.interpolate ? 1e-6 : 0.03);
    },
  );

  it("is closed on request where the points stop short, and an airfoil keeps its tail", () => {
    expect(cornerOf(fitCurve(outline.slice(0, -1), { closed: true }))).toBeLessThan(1e-9);
    expect(fitCurve(outline, { closed: false }).closed).toBe(false);
    expect(fitCurve(read("aerodyn-foil.txt").curve).closed).toBe(false);
  });
});

describe("the error on held-out points", () => {
  it("of scattered heights is that of leaving each out and fitting again", () => {
    const options = { degree: 3, q1: 0.5, q2: 0.7, smooth: 0 };
    // With each corner twice, leaving one out keeps the fit's box.
    const points = [...scattered, ...scattered.slice(-4)];
    const misses = points.map(
      ([x, y, z], k) =>
        z - heightAt(fitSurface({ points: points.toSpliced(k, 1) }, options).model, x, y).point[2],
    );
    expectClose(fitSurface({ points }, options).heldOut, rmsOf(misses), 1e-7);
  });

  it("of a grid is too", () => {
    const options = { degree: 3, q1: 0.5, q2: 0.7, smooth: 0 };
    const heights = gridOf(6, 7, (j, i) => franke(i / 7, j / 6));
    const without = (i, j) =>
      fitSurface({ heights: heights.with(j, heights[j].with(i, null)) }, options).model;
    const misses = gridOf(6, 7, (j, i) => heights[j][i] - heightAt(without(i, j), i, j).point[2]).flat();
    expectClose(fitSurface({ heights }, options).heldOut, rmsOf(misses), 1e-7);
  });

  it("of a function is too", () => {
    const options = { degree: 5, q1: 0.5, smooth: 0 };
    const points = [0, 0, ...range(20).map(random), 1, 1].map((x) => [x, Math.sin(9 * x) + 0.1 * random()]);
    const misses = points.map(
      ([x, y], k) => y - heightAt(fitFunction(points.toSpliced(k, 1), options).model, x).point[1],
    );
    expectClose(fitFunction(points, options).heldOut, rmsOf(misses), 1e-7);
  });

  it("of a curve is that of leaving out every fifth inner point in turn", () => {
    const options = { degree: 4, q1: 1, smooth: 0 };
    const points = range(17).map((k) => [k / 8, Math.sin(k / 8) + 0.02 * Math.sin(7 * k * k), 0]);
    const misses = range(5).flatMap((fold) => {
      const left = points.filter((_, k) => k % 5 === fold && k > 0 && k < 16);
      const [curve] = fitCurve(
        points.filter((point) => !left.includes(point)),
        options,
      ).model.curves;
      return left.map((point) => closestPoint(curve, point).distance);
    });
    expectClose(fitCurve(points, options).heldOut / rmsOf(misses), 1, 1e-3);
  });

  it("is larger than the error on all points of a noisy curve, and absent from an interpolation", () => {
    const points = range(60).map((k) => [
      Math.cos(k / 15) + 0.02 * random(),
      Math.sin(k / 15) + 0.02 * random(),
    ]);
    const { rms, heldOut } = fitCurve(points, { degree: 12, smooth: 0 });
    expect(heldOut).toBeGreaterThan(rms);
    expect(heldOut).toBeLessThan(4 * rms);
    expect(fitSurface({ points: scattered }, { interpolate: true }).heldOut).toBeNull();
  });
});

it("the residuals are each point's height over the fit", () => {
  const { model, residuals, rms } = fitSurface({ points: scattered }, { degree: 4, residuals: true });
  expectClose(
    residuals.map(({ point }) => point),
    scattered,
  );
  expectClose(
    residuals.map(({ point: [x, y, z] }) => z - heightAt(model, x, y).point[2]),
    residuals.map(({ residual }) => residual),
    1e-9,
  );
  expectClose(rmsOf(residuals.map(({ residual }) => residual)), rms);
});

describe("different quantities", () => {
  const { surface, names } = read("lonlat-soundings.csv");
  const { model } = fitSurface(surface, { degree: 4, names });

  it("are drawn in a readable box, with true ticks and their names as they are written", async () => {
    const figure = textOf(await writeModel(model, "svg"));
    for (const text of [">longitude<", ">depth_m<", ">10.1<", ">−800<"]) expect(figure).toContain(text);
    const xs = [...figure.matchAll(/<text x="([\d.]+)"/g)].map(([, x]) => Number(x));
    expect(Math.max(...xs) - Math.min(...xs)).toBeGreaterThan(350);
  });

  it("are never inside out, however deep the valley", () => {
    const pit = fitSurface({ f: (x, y) => 100 * ((x - 0.5) ** 2 + (y - 0.5) ** 2) }, { degree: 2 }).model;
    expect([orientationOf(pit).insideOut, seamReport(pit).closed]).toEqual([false, false]);
  });
});
