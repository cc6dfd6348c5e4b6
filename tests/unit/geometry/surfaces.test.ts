import { Vector3, Vector4 } from "three";
import { NURBSSurface } from "three/addons/curves/NURBSSurface.js";
import { describe, expect, it } from "vitest";
import { checkModel } from "../../../src/geometry/check.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import {
  circularArc,
  closestPoint,
  convertSurface,
  deCasteljauSurface,
  elevateSurface,
  evaluateSurface,
  extrude,
  isoCurve,
  mayLeaveHull,
  reduceSurface,
  revolve,
  seamReport,
  splitSurface,
  surfaceOf,
  toRationalBezier,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { paperCurve, paperSurface, parameter, range } from "../../support/papers.ts";
import {
  bases,
  bumpyModel,
  bumpyNet,
  curves,
  degrees,
  example,
  FAMILY_SAMPLES,
  forAll,
  gridOf,
  innerShares,
  lupas,
  lupasBases,
  phillips,
  polynomialBases,
  shares,
  surfaces,
  vectors,
} from "../../support/shapes.ts";

const vector = (point) => new Vector3(...point);
const parameters = (surface, x, y) => [parameter(surface.u, x), parameter(surface.v, y)];
const at = (surface, x, y) => paperSurface(surface, ...parameters(surface, x, y));
const evaluateAt = (surface, x, y) => evaluateSurface(surface, ...parameters(surface, x, y));

describe("a surface", () => {
  it("is the papers' surface, with the derivatives that its differences show", () => {
    forAll([surfaces(), innerShares, innerShares], (surface, x, y) => {
      const [[u, v], h] = [parameters(surface, x, y), 5e-5];
      const stencil = (terms, divisor) =>
        terms
          .reduce(
            (total, [i, j, factor]) =>
              total.addScaledVector(vector(paperSurface(surface, u + i * h, v + j * h)), factor),
            new Vector3(),
          )
          .divideScalar(divisor)
          .toArray();
      const found = evaluateSurface(surface, u, v);
      expectClose(found.point, paperSurface(surface, u, v));
      expectClose(
        found.du,
        stencil(
          [
            [1, 0, 1],
            [-1, 0, -1],
          ],
          2 * h,
        ),
        1e-5,
      );
      expectClose(
        found.dv,
        stencil(
          [
            [0, 1, 1],
            [0, -1, -1],
          ],
          2 * h,
        ),
        1e-5,
      );
      expectClose(
        found.duu,
        stencil(
          [
            [1, 0, 1],
            [0, 0, -2],
            [-1, 0, 1],
          ],
          h * h,
        ),
        1e-4,
      );
      expectClose(
        found.dvv,
        stencil(
          [
            [0, 1, 1],
            [0, 0, -2],
            [0, -1, 1],
          ],
          h * h,
        ),
        1e-4,
      );
      expectClose(
        found.duv,
        stencil(
          [
            [1, 1, 1],
            [1, -1, -1],
            [-1, 1, -1],
            [-1, -1, 1],
          ],
          4 * h * h,
        ),
        1e-4,
      );
    });
  });

  it("has the curvatures of its fundamental forms", () => {
    forAll([surfaces(), shares, shares], (surface, x, y) => {
      const found = evaluateAt(surface, x, y);
      const [du, dv] = [vector(found.du), vector(found.dv)];
      const normal = du.clone().cross(dv).normalize();
      const [E, F, G] = [du.dot(du), du.dot(dv), dv.dot(dv)];
      const [L, M, N] = [found.duu, found.duv, found.dvv].map((second) => normal.dot(vector(second)));
      const [larger, smaller] = found.principal;
      expectClose(found.normal, normal.toArray(), 1e-9);
      expectClose([found.gaussian, larger * smaller], Array(2).fill((L * N - M * M) / (E * G - F * F)), 1e-7);
      expectClose(
        [2 * found.mean, larger + smaller],
        Array(2).fill((E * N - 2 * F * M + G * L) / (E * G - F * F)),
        1e-7,
      );
      expect(larger).toBeGreaterThanOrEqual(smaller);
    });
  });

  it.each([0.001, 1000])("is exact at degree 30 with q/p = %d", (q) => {
    const surface = surfaceOf(bumpyModel(30, 30, lupas(q), lupas(1 / q)));
    for (const [u, v] of [
      [0, 0],
      [1e-40, 0.5],
      [0.5, 1e-40],
      [1, 1],
      [0, 1],
      [1, 0],
    ]) {
      const { point, normal, gaussian, mean } = evaluateSurface(surface, u, v);
      expectClose(point, paperSurface(surface, u, v), 1e-11);
      expect(normal[2]).toBeGreaterThan(0);
      expect([gaussian, mean].filter((value) => !Number.isFinite(value))).toEqual([]);
    }
  });

  it("has no normal where it has no area", () => {
    for (const entry of [() => [1, 2, 3], (i, j) => [i + j, 2 * (i + j), 0]]) {
      const found = evaluateSurface({ u: lupas(0.5), v: lupas(2), points: gridOf(2, 3, entry) }, 0.3, 0.6);
      expect(found).toMatchObject({ normal: null, gaussian: null, mean: null, principal: null });
    }
  });

  it.each(["first", "second"])("is reached by de Casteljau's algorithm in the %s form", (form) => {
    forAll([surfaces(), shares, shares], (surface, x, y) => {
      const levels = deCasteljauSurface(surface, ...parameters(surface, x, y), form);
      expect(levels).toHaveLength(Math.max(surface.points.length, surface.points[0].length));
      expectClose(levels.at(-1).points, at(surface, x, y), 1e-10);
    });
  });

  it("holds its isoparametric curves", () => {
    forAll([surfaces(), shares, shares], (surface, x, y) => {
      const [u, v] = parameters(surface, x, y);
      expectClose(paperCurve(isoCurve(surface, "u", u), v), at(surface, x, y));
      expectClose(paperCurve(isoCurve(surface, "v", v), u), at(surface, x, y));
    });
  });
});

describe("the closest point", () => {
  it("of a sphere's patch is on the ray from its centre, or on its rim", () => {
    const surface = surfaceOf(example("sphere"));
    const { point } = evaluateSurface(surface, 0.3, 0.8);
    const found = closestPoint(
      surface,
      point.map((value) => 3 * value),
    );
    expectClose([found.point, found.distance, found.u, found.v], [point, 2, 0.3, 0.8], 1e-7);
  });

  it("is no further than any of a dense sample", () => {
    const steps = range(31).map((k) => k / 30);
    forAll([surfaces(), curves(), vectors], (surface, curve, target) => {
      const away = (point) => Math.hypot(...point.map((value, c) => value - target[c]));
      const [onSurface, onCurve] = [closestPoint(surface, target), closestPoint(curve, target)];
      expectClose(
        [onSurface.distance, onCurve.distance],
        [paperSurface(surface, onSurface.u, onSurface.v), paperCurve(curve, onCurve.t)].map(away),
        1e-7,
      );
      const sampled = steps.flatMap((x) =>
        steps.map((y) => paperSurface(surface, parameter(surface.u, x), parameter(surface.v, y))),
      );
      expect(onSurface.distance).toBeLessThan(Math.min(...sampled.map(away)) + 1e-9);
      expect(onCurve.distance).toBeLessThan(
        Math.min(...steps.map((x) => away(paperCurve(curve, parameter(curve.basis, x))))) + 1e-9,
      );
    });
  });
});

describe("operations on a surface", () => {
  it("elevate without moving a point, and reduce back", () => {
    forAll(
      [surfaces(bases, degrees(1, 3)), shares, shares],
      (surface, x, y) => {
        for (const direction of ["u", "v"]) {
          const raised = elevateSurface(surface, direction);
          expectClose(at(raised, x, y), at(surface, x, y));
          expectClose(reduceSurface(raised, direction).surface.points, surface.points, 1e-8);
        }
      },
      12,
    );
  });

  it("report the error of a reduction", () => {
    const surface = surfaceOf(bumpyModel(4, 3, lupas(0.6), phillips(0.8)));
    const { surface: lowered, error } = reduceSurface(surface, "u");
    const gaps = gridOf(100, 60, (i, j) =>
      vector(at(surface, i / 100, j / 60)).distanceTo(vector(at(lowered, i / 100, j / 60))),
    );
    expectClose(error / Math.max(...gaps.flat()), 1, 0.01);
  });

  it("split along an isoparametric curve", () => {
    forAll([surfaces(lupasBases), innerShares, shares], (surface, cut, y) => {
      const [before, after] = splitSurface(surface, "u", cut);
      expectClose([at(before, 1, y), at(after, 0, y)], [at(surface, cut, y), at(surface, cut, y)], 1e-10);
    });
    forAll([surfaces(polynomialBases), innerShares, shares, shares], ({ u, v, points }, cut, x, y) => {
      const [before] = splitSurface({ u, v, points }, "v", parameter(v, cut));
      expectClose(at(before, x, y), at({ u, v, points }, x, cut * y), 1e-8);
    });
  });

  it("give a rational Bézier form that three's NURBSSurface agrees with, and that converts back", () => {
    forAll([surfaces(), lupasBases, lupasBases, shares, shares], (surface, u, v, x, y) => {
      const bezier = toRationalBezier(surface);
      const [m, n] = [bezier.points.length - 1, bezier.points[0].length - 1];
      const knots = (degree) => range(2 * degree + 2).map((k) => Number(k > degree));
      const net = gridOf(m, n, (i, j) => new Vector4(...bezier.points[i][j], bezier.weights[i][j]));
      const point = new Vector3();
      new NURBSSurface(m, n, knots(m), knots(n), net).getPoint(x, y, point);
      expectClose(point.toArray(), at(surface, x, y), 1e-10);
      expectClose(at(convertSurface(bezier, u, v), x, y), at(surface, x, y), 1e-10);
    });
  });

  it("name a direction that does not exist", () => {
    const surface = surfaceOf(bumpyModel(2, 2, lupas(1)));
    for (const operate of [elevateSurface, reduceSurface, splitSurface, isoCurve])
      expect(() => operate(surface, "w", 0.5)).toThrow('the direction is "u" or "v", not "w"');
  });
});

describe("sweeps", () => {
  const quarter = (basis, from, to) => circularArc({ radius: 2, startAngle: from, endAngle: to }, basis);

  it.each(FAMILY_SAMPLES)(
    "revolve a $family arc into a sphere that faces outwards, poles included",
    (basis) => {
      const profiles = [
        quarter(basis, 0, Math.PI / 2),
        quarter(basis, Math.PI / 2, 0),
        quarter(basis, Math.PI, Math.PI / 2),
      ];
      for (const profile of profiles) {
        const model = revolve(profile, basis);
        expect(seamReport(model)).toMatchObject({ open: 0, seams: { length: 4 } });
        for (const patch of range(4)) {
          for (const [x, y] of [
            [0, 0],
            [0, 0.4],
            [0.3, 0.8],
            [1, 0.5],
            [1, 1],
          ]) {
            const { point, normal, gaussian, mean } = evaluateAt(surfaceOf(model, patch), x, y);
            expectClose(
              normal,
              point.map((c) => c / 2),
              1e-6,
            );
            expectClose([gaussian, mean], [0.25, -0.5], 1e-4);
          }
        }
      }
    },
  );

  it("extrude an arc into a cylinder", () => {
    const found = evaluateSurface(surfaceOf(extrude(quarter(lupas(0.2), 0, 1), [0, 0, 3])), 0.7, 0.5);
    expectClose([Math.hypot(found.point[0], found.point[1]), found.point[2]], [2, 1.5]);
    expectClose(found.principal, [0, -0.5]);
  });
});

describe("checking a model", () => {
  const flat = { points: bumpyNet(1, 1) };

  it("accepts the limits and refuses one more", () => {
    expect(checkModel(modelOf({ patches: Array(20_000).fill(flat) })).patches).toHaveLength(20_000);
    expect(() => checkModel(modelOf({ patches: Array(20_001).fill(flat) }))).toThrow(
      "20,001 patches are past the limit of 20,000",
    );
    expect(() => checkModel(bumpyModel(30, 31, lupas(1)))).toThrow(
      "patches[0]: points[0] has length 32, so degree 31",
    );
  });

  it("names the place of a fault", () => {
    const ragged = { points: [flat.points[0], [[0, 0, 0]]] };
    expect(() => checkModel(modelOf({ patches: [flat, ragged] }))).toThrow(
      "patches[1]: points[1] has length 1",
    );
    expect(() => checkModel(bumpyModel(3, 3, lupas(1), lupas(2000)))).toThrow("v: q/p is 2000");
    expect(() => surfaceOf(modelOf({ patches: [flat] }), 1)).toThrow(
      "there is no patch 1: the indices run from 0 to 0",
    );
  });

  it("finds a denominator that reaches zero only close to an edge", () => {
    const weighted = (heavy) => ({
      ...bumpyModel(3, 3, { family: "h-bernstein", h: -0.004 }, lupas(1)),
      patches: [{ points: bumpyNet(3, 3), weights: gridOf(3, 3, (i) => (i === 2 ? heavy : 1)) }],
    });
    expect(mayLeaveHull(checkModel(weighted(100)))).toBe(true);
    expect(() => checkModel(weighted(1e6))).toThrow(
      "patches[0]: the weighted denominator reaches zero for h-Bernstein with h = -0.004",
    );
  });

  it("does not warn about a basis that stays non-negative", () => {
    for (const basis of FAMILY_SAMPLES) expect(mayLeaveHull(bumpyModel(5, 4, basis))).toBe(false);
  });
});
