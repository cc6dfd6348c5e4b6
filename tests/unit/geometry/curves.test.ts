import fc from "fast-check";
import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { conicComplement, isCircular, nearestCircularArc } from "../../../src/geometry/operations/conics.ts";
import {
  circularArc,
  classifyConic,
  conicSegment,
  convertCurve,
  deCasteljau,
  elevateCurve,
  evaluateCurve,
  reduceCurve,
  splitCurve,
  toRationalBezier,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import {
  basisAlong,
  binomial,
  blendPolygon,
  integer,
  paperCurve,
  parameter,
  range,
  sum,
} from "../../support/papers.ts";
import {
  bases,
  between,
  curves,
  degrees,
  FAMILY_SAMPLES,
  forAll,
  innerShares,
  lupas,
  lupasBases,
  phillips,
  polynomialBases,
  shares,
  vectors,
} from "../../support/shapes.ts";

const vector = (point) => new Vector3(...point);
const apart = (a, b) => vector(a).distanceTo(vector(b));
const at = (curve, share) => paperCurve(curve, parameter(curve.basis, share));
const pointAt = (curve, share) => evaluateCurve(curve, parameter(curve.basis, share)).point;
const steps = (count) => range(count + 1).map((k) => k / count);
const zigzag = (n) => range(n + 1).map((k) => [k / n, k % 2, Math.sin(k)]);

/** The distance from a point to the papers' curve: a dense sweep, narrowed round each of its nearest samples. */
function distanceToCurve(curve, point) {
  const values = basisAlong(curve.basis, curve.points.length - 1, 25);
  const away = (sweep) => apart(blendPolygon(curve, values(sweep)), point);
  const nearest = steps(600).map((sweep) => ({ sweep, gap: away(sweep) }));
  const narrowed = nearest
    .sort((a, b) => a.gap - b.gap)
    .slice(0, 8)
    .map(({ sweep }) => {
      for (let reach = 1 / 600; reach > 1e-13; reach /= 2)
        sweep = [sweep, sweep - reach, sweep + reach].reduce((a, b) => (away(b) < away(a) ? b : a));
      return away(sweep);
    });
  return Math.min(...narrowed);
}

describe("a curve", () => {
  it("is the papers' curve, with its derivatives and curvature", () => {
    forAll([curves(), innerShares], (curve, share) => {
      const [t, h] = [parameter(curve.basis, share), 2e-5];
      const [before, here, after] = [t - h, t, t + h].map((each) => paperCurve(curve, each));
      const { point, derivative, secondDerivative, curvature } = evaluateCurve(curve, t);
      expectClose(point, here);
      expectClose(
        derivative,
        range(3).map((c) => (after[c] - before[c]) / (2 * h)),
        1e-5,
      );
      expectClose(
        secondDerivative,
        range(3).map((c) => (after[c] - 2 * here[c] + before[c]) / h / h),
        1e-3,
      );
      const speed = vector(derivative).length();
      if (speed > 1e-3)
        expectClose(
          curvature,
          vector(derivative).cross(vector(secondDerivative)).length() / speed ** 3,
          1e-7,
        );
    });
  });

  it("starts and ends exactly at its end points", () => {
    forAll([curves()], (curve) => {
      const [start, end] = curve.basis.interval ?? [0, 1];
      expectClose(evaluateCurve(curve, start).point, curve.points[0], 0);
      expectClose(evaluateCurve(curve, end).point, curve.points.at(-1), 0);
    });
  });

  it("has the Lupaş end derivatives", () => {
    forAll([curves(lupasBases)], (curve) => {
      const { basis, points, weights = points.map(() => 1) } = curve;
      const [n, r] = [points.length - 1, basis.q / basis.p];
      const leg = (k, factor) =>
        vector(points[k + 1])
          .sub(vector(points[k]))
          .multiplyScalar(factor * integer(n, r))
          .toArray();
      expectClose(evaluateCurve(curve, 0).derivative, leg(0, weights[1] / weights[0]), 1e-10);
      expectClose(
        evaluateCurve(curve, 1).derivative,
        leg(n - 1, (r ** (1 - n) * weights[n - 1]) / weights[n]),
        1e-10,
      );
    });
  });

  it("commutes with affine maps", () => {
    forAll([curves(), shares, fc.tuple(vectors, vectors, vectors), vectors], (curve, share, rows, shift) => {
      const map = (point) => rows.map((row, c) => vector(row).dot(vector(point)) + shift[c]);
      expectClose(pointAt({ ...curve, points: curve.points.map(map) }, share), map(pointAt(curve, share)));
    });
  });

  it("stays in the convex hull, and crosses no plane more often than its polygon", () => {
    const crossings = (heights) =>
      heights.filter((height) => Math.abs(height) > 1e-9).filter((height, k, all) => height * all[k - 1] < 0)
        .length;
    forAll([curves(), vectors, between(-1, 1)], (curve, normal, level) => {
      const height = (point) => vector(point).dot(vector(normal)) - level;
      const [polygon, path] = [
        curve.points.map(height),
        steps(100).map((share) => height(pointAt(curve, share))),
      ];
      expect(Math.max(...path)).toBeLessThanOrEqual(Math.max(...polygon) + 1e-12);
      expect(crossings(path)).toBeLessThanOrEqual(crossings(polygon));
    });
  });

  it("runs backwards when its points are reversed and p and q swapped", () => {
    forAll([curves(lupasBases), shares], (curve, t) => {
      const { basis, points, weights } = curve;
      const inverse = {
        basis: lupas(basis.p, basis.q),
        points: points.toReversed(),
        weights: weights?.toReversed(),
      };
      expectClose(pointAt(inverse, 1 - t), pointAt(curve, t), 1e-10);
    });
  });

  it.each([0.001, 1000])("keeps its end curvature at degree 30 with q/p = %d", (q) => {
    // Both ends have the curvature ([n−1]/[n]) (r / [2]) · 2h / a², with r the smaller of q/p and p/q.
    const points = range(31).map((k) => [Math.min(k, 30 - k), k === 2 || k === 28 ? 1 : 0, 0]);
    const r = Math.min(q, 1 / q);
    const expected = (2 * r * integer(29, r)) / integer(30, r) / (1 + r);
    for (const t of [0, 1])
      expectClose(evaluateCurve({ basis: lupas(q), points }, t).curvature / expected, 1, 1e-8);
  });

  it("has no curvature where it stands still", () => {
    const points = [
      [0, 0, 0],
      [0, 0, 0],
      [1, 1, 0],
    ];
    expect(evaluateCurve({ basis: lupas(0.5), points }, 0).curvature).toBeNull();
  });

  it.each([
    [{ points: zigzag(31) }, "points has length 32, so degree 31; the limit is 1 to 30"],
    [{ points: [[0, 0, 0]] }, "degree 0; the limit is 1 to 30"],
    [
      {
        points: [
          [0, 0, 0],
          [1, NaN, 0],
        ],
      },
      "points[1] must be three numbers",
    ],
    [{ points: zigzag(2), weights: [1, 1] }, "weights has length 2, but the net needs 3"],
    [{ points: zigzag(2), weights: [0, 1, 1] }, "weights[0] must be finite and above 0 at an end"],
    [{ points: zigzag(2), weights: [1, -1, 1] }, "weights[1] must be finite and 0 or more, not -1"],
    [
      { points: zigzag(2), weights: [100, 0, 1], basis: phillips(4) },
      "denominator reaches zero for (p,q)-Bernstein with p = 1, q = 4",
    ],
  ])("is refused with its cause (%#)", (fields, message) => {
    expect(() => evaluateCurve({ basis: lupas(1), ...fields }, 0.5)).toThrow(message);
  });
});

describe("de Casteljau's algorithm", () => {
  it.each(["first", "second"])("reaches the curve's point in the %s form", (form) => {
    forAll([curves(), shares], (curve, share) => {
      const levels = deCasteljau(curve, parameter(curve.basis, share), form);
      expect(levels.map(({ points }) => points.length)).toEqual(
        range(curve.points.length)
          .map((k) => k + 1)
          .reverse(),
      );
      expectClose(levels.at(-1).points[0], at(curve, share), 1e-10);
    });
  });

  it.each([0.001, 1000])("holds with q/p = %d, or says that the second form overflows", (q) => {
    for (const [form, n] of [
      ["first", 30],
      ["second", 9],
    ]) {
      for (const weights of [undefined, range(n + 1).map((k) => 1 + (k % 3))]) {
        const curve = { basis: lupas(q), points: zigzag(n), weights };
        for (const t of [0, 1e-50, 0.3, 1 - 1e-12, 1])
          expectClose(deCasteljau(curve, t, form).at(-1).points[0], paperCurve(curve, t), 1e-10);
      }
    }
    expect(() => deCasteljau({ basis: lupas(q), points: zigzag(30) }, Number(q < 1), "second")).toThrow(
      "use the first form",
    );
  });

  it("cuts each leg of the polygon in the first form", () => {
    forAll([curves(), shares], (curve, share) => {
      const [{ points }, { points: cuts }] = deCasteljau(curve, parameter(curve.basis, share));
      cuts.forEach((cut, i) =>
        expectClose(apart(points[i], cut) + apart(cut, points[i + 1]), apart(points[i], points[i + 1])),
      );
    });
  });
});

describe("changing the degree", () => {
  it("upwards keeps every point", () => {
    const extremes = fc.constantFrom(lupas(0.001), lupas(1000));
    forAll([curves(fc.oneof(bases, extremes), degrees(1, 29)), shares], (curve, share) => {
      const raised = elevateCurve(curve);
      expect(raised.points).toHaveLength(curve.points.length + 1);
      expectClose(at(raised, share), at(curve, share), 1e-10);
    });
  });

  it("downwards undoes an elevation", () => {
    forAll([curves()], (curve) => {
      const { curve: lowered, error } = reduceCurve(elevateCurve(curve));
      expectClose(lowered.points, curve.points, 1e-8);
      expect(error).toBeLessThan(1e-9);
    });
  });

  it("downwards keeps the ends and reports the error that a dense check finds", () => {
    forAll(
      [curves(bases, degrees(2, 5))],
      (curve) => {
        const { curve: lowered, error } = reduceCurve(curve);
        expect([lowered.points[0], lowered.points.at(-1)]).toEqual([curve.points[0], curve.points.at(-1)]);
        const dense = steps(400).map((k) => 1 / (1 + Math.exp(12 - 24 * k)));
        expectClose(
          error,
          Math.max(...dense.map((share) => apart(at(curve, share), at(lowered, share)))),
          2e-3,
        );
      },
      30,
    );
  });

  it("downwards leaves no better place for a point", () => {
    const curve = { basis: phillips(0.7), points: zigzag(4) };
    const { curve: lowered } = reduceCurve(curve);
    const residual = (points) =>
      sum(steps(500).map((t) => apart(at(curve, t), at({ ...curve, points }, t)) ** 2));
    for (const k of [1, 2])
      for (const shift of [-0.01, 0.01])
        expect(
          residual(
            lowered.points.with(
              k,
              lowered.points[k].map((c) => c + shift),
            ),
          ),
        ).toBeGreaterThan(residual(lowered.points));
  });

  it("stops at the limits", () => {
    expect(() => elevateCurve({ basis: lupas(1), points: zigzag(30) })).toThrow("limit of 30");
    expect(() => reduceCurve({ basis: lupas(1), points: zigzag(1) })).toThrow("already 1");
    expect(() => reduceCurve({ basis: { family: "q-gamma", q: -1, gamma: 0 }, points: zigzag(5) })).toThrow(
      "no independent functions of degree 4",
    );
  });
});

describe("splitting", () => {
  it("gives two parts that meet at t and lie on the curve", () => {
    forAll(
      [curves(lupasBases, degrees(1, 5)), innerShares, innerShares],
      (curve, t, share) => {
        const parts = splitCurve(curve, t);
        expectClose([parts[0].points.at(-1), parts[1].points[0]], [at(curve, t), at(curve, t)], 1e-10);
        for (const part of parts) expect(distanceToCurve(curve, at(part, share))).toBeLessThan(1e-8);
      },
      20,
    );
  });

  it("maps the parameter linearly in the polynomial families", () => {
    forAll([curves(polynomialBases, degrees(1, 5)), innerShares, shares], ({ basis, points }, cut, share) => {
      const curve = { basis, points };
      const [before, after] = splitCurve(curve, parameter(basis, cut));
      expectClose(at(before, share), at(curve, cut * share), 1e-8);
      expectClose(at(after, share), at(curve, cut + (1 - cut) * share), 1e-8);
    });
  });

  it.each([0.01, 100])("holds at degree 20 with q/p = %d", (q) => {
    const curve = { basis: lupas(q), points: zigzag(20) };
    for (const part of splitCurve(curve, 0.5)) {
      const values = basisAlong(part.basis, 20);
      for (const sweep of [0.2, 0.5, 0.8])
        expect(distanceToCurve(curve, blendPolygon(part, values(sweep)))).toBeLessThan(1e-8);
    }
  });

  it("is refused at an end", () => {
    expect(() => splitCurve({ basis: lupas(1), points: zigzag(2) }, 1)).toThrow("strictly between 0 and 1");
  });
});

describe("conversion", () => {
  it("to rational Bézier form and on to any Lupaş basis keeps every point", () => {
    forAll([curves(), lupasBases, shares], (curve, basis, share) => {
      const bezier = toRationalBezier(curve);
      expectClose(at(bezier, share), at(curve, share), 1e-10);
      expectClose(at(convertCurve(bezier, basis), share), at(curve, share), 1e-10);
    });
  });

  it("between polynomial families needs no weights", () => {
    forAll(
      [curves(polynomialBases, degrees(1, 4)), polynomialBases, shares],
      ({ basis, points }, target, share) => {
        const converted = convertCurve({ basis, points }, target);
        expect(converted.weights).toBeUndefined();
        expectClose(at(converted, share), at({ basis, points }, share), 1e-9);
      },
    );
  });

  it("gives a Lupaş curve the papers' weights, or the balanced ones", () => {
    const curve = { basis: lupas(0.3), points: zigzag(5) };
    const weights = (power) =>
      range(6).map((k) => (binomial(5, k, 0.3) / binomial(5, k, 1)) * 0.3 ** power(k));
    expectClose(
      toRationalBezier(curve).weights,
      weights((k) => (k * (k - 1)) / 2),
    );
    expectClose(
      toRationalBezier(curve, { balanced: true }).weights,
      weights((k) => (-k * (5 - k)) / 2),
    );
    expect(toRationalBezier(curve).points).toEqual(curve.points);
  });

  it("refuses weights that no double holds", () => {
    expect(() => toRationalBezier({ basis: lupas(0.001), points: zigzag(30) })).toThrow(
      "do not fit a double",
    );
  });
});

describe("conics", () => {
  const corner = [
    [-1, 0, 0],
    [0, 1, 0],
    [1, 0, 0],
  ];

  it("are classified by the discriminant (p+q)² w₁² − 4pq w₀ w₂", () => {
    forAll([lupasBases, between(0.2, 3), between(0.2, 3), between(0.2, 3)], (basis, w0, w1, w2) => {
      const discriminant = (basis.p + basis.q) ** 2 * w1 ** 2 - 4 * basis.p * basis.q * w0 * w2;
      fc.pre(Math.abs(discriminant) > 1e-6);
      expect(classifyConic({ basis, points: corner, weights: [w0, w1, w2] })).toBe(
        discriminant < 0 ? "ellipse" : "hyperbola",
      );
    });
    expect(classifyConic({ basis: lupas(2, 2), points: corner })).toBe("parabola");
    expect(classifyConic({ basis: lupas(0.5), points: corner })).toBe("hyperbola");
    expect(classifyConic({ basis: lupas(0.5), points: corner, weights: [1, 0, 1] })).toBe("segment");
  });

  it.each([...FAMILY_SAMPLES, lupas(0.001), lupas(1000)])("are built exactly in %j", (basis) => {
    const arc = circularArc({ radius: 2, startAngle: 0.3, endAngle: 1.7, center: [1, 2, 3] }, basis);
    const parabola = conicSegment(corner, "parabola", basis);
    for (const share of steps(10)) {
      expectClose(apart(at(arc, share), [1, 2, 3]), 2);
      expectClose(evaluateCurve(arc, parameter(basis, share)).curvature, 0.5, 1e-9);
      const [x, y] = at(parabola, share);
      expectClose(y, (1 - x * x) / 2);
    }
    expect([isCircular(arc), isCircular(parabola)]).toEqual([true, false]);
    for (const type of ["ellipse", "parabola", "hyperbola"])
      expect(classifyConic(conicSegment(corner, type, basis))).toBe(type);
  });

  it("have the circle's weight 2√(pq) cos θ / (p + q)", () => {
    const { weights } = circularArc({ radius: 1, startAngle: 0, endAngle: 1 }, lupas(1.5, 4.5));
    expectClose(weights, [1, (2 * Math.sqrt(1.5 * 4.5) * Math.cos(0.5)) / 6, 1]);
  });

  it("can be made circular, and completed", () => {
    const arc = nearestCircularArc({ basis: lupas(0.4), points: corner.with(1, [0.4, 1, 0]) });
    const [rest, ...others] = conicComplement(arc, 16);
    expect(others).toEqual([]);
    for (const point of [at(arc, 0.3), ...rest]) expectClose(apart(point, [0, -1, 0]), Math.SQRT2);
    expect(conicComplement(conicSegment(corner, "hyperbola"), 64)).toHaveLength(3);
  });

  it("are refused where there is none", () => {
    expect(() => circularArc({ radius: 1, startAngle: 0, endAngle: 4 })).toThrow("less than π");
    expect(() => conicSegment(corner, 1)).toThrow("between 0 and 1, not 1");
    expect(() => classifyConic({ basis: lupas(1), points: zigzag(3) })).toThrow("3 control points, not 4");
  });
});
