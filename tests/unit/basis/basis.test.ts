import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeBasis, kernelOf, neutralBasis, withFamily } from "../../../src/basis/basis.ts";
import { largestSwing } from "../../../src/basis/values.ts";
import {
  basisDerivatives,
  basisValues,
  marsdenCoefficients,
  polynomialCoefficients,
  pqBinomial,
  pqFactorial,
  pqInteger,
  presets,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { binomial, paperBasis, parameter, range, sum } from "../../support/papers.ts";
import {
  bases,
  between,
  degrees,
  FAMILY_SAMPLES,
  forAll,
  innerShares,
  lupas,
  lupasBases,
  phillips,
  polynomialBases,
  shares,
} from "../../support/shapes.ts";

const blend = (coefficients, values) => sum(values.map((value, k) => value * coefficients[k]));

describe("(p,q)-calculus", () => {
  it("agrees with the quotients that define it", () => {
    const [p, q] = [3, 2];
    const factorial = (n) => (n === 0 ? 1 : (factorial(n - 1) * (p ** n - q ** n)) / (p - q));
    for (const n of range(8)) {
      expect(pqInteger(n, p, q)).toBe((p ** n - q ** n) / (p - q));
      expectClose(pqFactorial(n, p, q), factorial(n));
      for (const k of range(n + 1))
        expectClose(pqBinomial(n, k, p, q), factorial(n) / factorial(k) / factorial(n - k));
    }
  });

  it("holds where those quotients are 0/0", () => {
    expect(pqInteger(5, 2, 2)).toBe(5 * 2 ** 4);
    expect(pqBinomial(6, 3, 1, 1)).toBe(20);
    expect(pqBinomial(4, 2, 1, -1)).toBe(2);
    expect([pqBinomial(4, 5, 1, 2), pqBinomial(4, -1, 1, 2)]).toEqual([0, 0]);
  });
});

describe("every basis", () => {
  it("equals its paper's closed form, is non-negative and sums to 1", () => {
    forAll(
      [bases, degrees(1, 30), shares],
      (basis, n, share) => {
        const t = parameter(basis, share);
        const values = basisValues(basis, n, t);
        expectClose(values, paperBasis(basis, n, t));
        expectClose([...kernelOf(basis).values(n, t)], values);
        expectClose(sum(values), 1);
        expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
      },
      300,
    );
  });

  it("has the derivatives that differences of the closed form show", () => {
    forAll([bases, degrees(), innerShares], (basis, n, share) => {
      const [t, h] = [parameter(basis, share), 2e-5];
      const [before, here, after] = [t - h, t, t + h].map((at) => paperBasis(basis, n, at));
      const { first, second } = basisDerivatives(basis, n, t);
      expectClose(
        first,
        here.map((_, k) => (after[k] - before[k]) / (2 * h)),
        1e-5,
      );
      expectClose(
        second,
        here.map((_, k) => (after[k] - 2 * here[k] + before[k]) / h / h),
        1e-3,
      );
    });
  });

  it("has matching derivatives by position", () => {
    forAll([fc.oneof(bases, fc.constant(lupas(0.001))), degrees(1, 12), innerShares], (basis, n, x) => {
      const h = 1e-6;
      const [before, here, after] = [x - h, x, x + h].map((at) => kernelOf(basis).atPosition(n, at));
      const slope = (row) => range(n + 1).map((k) => (after[row][k] - before[row][k]) / (2 * h));
      expectClose([...here.first], slope("values"), 1e-5);
      expectClose([...here.second], slope("first"), 1e-4);
    });
  });

  it.each(FAMILY_SAMPLES)("is classical Bézier at the neutral parameters of $family", (basis) => {
    const classical = range(5).map((k) => binomial(4, k, 1) * 0.3 ** k * 0.7 ** (4 - k));
    expectClose(basisValues(neutralBasis(basis), 4, parameter(basis, 0.3)), classical);
  });

  it("takes weights as w b / Σ w b", () => {
    const [basis, weights] = [lupas(1.5, 4.5), [1, 2, 4.5, 6]];
    const plain = paperBasis(basis, 3, 0.4);
    expectClose(
      basisValues(basis, 3, 0.4, weights),
      plain.map((value, k) => (weights[k] * value) / blend(weights, plain)),
    );
  });
});

describe("the Lupaş basis", () => {
  it("depends on q/p alone", () => {
    expectClose(basisValues(lupas(1e-200, 2e-200), 7, 0.3), paperBasis(lupas(0.5), 7, 0.3));
  });

  it("is mirrored by swapping p and q", () => {
    forAll([lupasBases, degrees(1, 12), shares], (basis, n, t) => {
      expectClose(basisValues(basis, n, t), basisValues(lupas(basis.p, basis.q), n, 1 - t).reverse(), 1e-10);
    });
  });

  it.each([0.001, 1000])("is exact at degree 30 with q/p = %d", (q) => {
    for (const t of [0, 1e-80, 1e-40, 1e-9, 0.5, 1 - 1e-9, 1])
      expectClose(basisValues(lupas(q), 30, t), paperBasis(lupas(q), 30, t), 1e-11);
    // The position is the mean index, even where the parameter has rounded to an end.
    for (const x of range(201).map((k) => k / 200))
      expectClose(blend(range(31), [...kernelOf(lupas(q)).atPosition(30, x).values]), 30 * x, 1e-11);
  });
});

describe("the polynomial bases", () => {
  it("still sum to 1 where they go negative, and say that they do", () => {
    const dipping = [
      phillips(1.05),
      phillips(1.00001),
      { family: "h-bernstein", h: -0.1 },
      { family: "h-bernstein", h: -1e-4 },
      { family: "q-gamma", q: 1.05, gamma: 2, interval: [2, 5] },
    ];
    for (const basis of dipping) {
      expectClose(
        basisValues(basis, 4, parameter(basis, 0.97)),
        paperBasis(basis, 4, parameter(basis, 0.97)),
      );
      expect(largestSwing(basis, 4), describeBasis(basis)).toBeGreaterThan(1);
    }
    expect(largestSwing({ family: "q-gamma", q: -0.95, gamma: 1, interval: [2, 5] }, 4)).toBe(1);
  });

  it("satisfy Marsden's identity", () => {
    forAll(
      [between(-0.9, 1.05), between(0, 3), degrees(), between(-3, 6), between(2, 5)],
      (q, gamma, n, x, t) => {
        const basis = { family: "q-gamma", q, gamma, interval: [2, 5] };
        const left = range(n).reduce((total, i) => total * (x - t + (gamma + t - 2) * (1 - q ** i)), 1);
        expectClose(blend(marsdenCoefficients(basis, n, x), paperBasis(basis, n, t)), left, 1e-8);
      },
    );
  });

  it("hold any polynomial", () => {
    const polynomials = fc.array(between(-2, 2), { minLength: 1, maxLength: 5 });
    forAll([polynomialBases, polynomials, degrees(4, 6), shares], (basis, powers, n, share) => {
      const t = parameter(basis, share);
      const value = sum(powers.map((power, j) => power * t ** j));
      expectClose(blend(polynomialCoefficients(basis, powers, n), paperBasis(basis, n, t)), value, 1e-7);
    });
  });

  it("refuse a polynomial that they do not span", () => {
    expect(() => polynomialCoefficients(lupas(0.5), [0, 0, 1])).toThrow("does not span");
    expect(() => polynomialCoefficients({ family: "q-gamma", q: -1, gamma: 0 }, [0, 0, 1])).toThrow(
      "does not span",
    );
  });
});

describe("choosing a basis", () => {
  it("has presets for the named special cases", () => {
    expectClose(basisValues(presets.bezier(), 2, 0.5), [0.25, 0.5, 0.25]);
    expectClose(basisValues(presets.lupasQ(0.5), 2, 0.5), [1 / 3, 1 / 2, 1 / 6]);
    expectClose(basisValues(presets.phillipsQ(0.5), 2, 0.5), [0.375, 0.375, 0.25]);
  });

  it("carries the ratio from one family to the next", () => {
    expect(withFamily(lupas(1, 2), "q-gamma")).toEqual({ family: "q-gamma", q: 0.5, gamma: 0 });
    expect(withFamily(lupas(1, 2), "pq-bernstein")).toEqual({ family: "pq-bernstein", p: 2, q: 1 });
  });

  it("accepts ratios at the limits", () => {
    for (const basis of [lupas(0.0003, 0.3), lupas(300, 0.3)])
      expectClose(sum(basisValues(basis, 30, 0.5)), 1);
  });

  it.each([
    [lupas(0.00099), 3, 0.5, "q/p is 0.00099 (p = 1, q = 0.00099), past the limit of 0.001 to 1,000"],
    [lupas(1001), 3, 0.5, "past the limit of 0.001 to 1,000"],
    [lupas(0), 3, 0.5, "q must be a positive finite number, not 0"],
    [lupas(1, NaN), 3, 0.5, "p must be a positive finite number, not NaN"],
    [lupas(1), 3, 1.5, "t must lie in [0, 1], not 1.5"],
    [lupas(1), 2.5, 0.5, "the degree must be a whole number"],
    [lupas(1), 1001, 0.5, "to 1,000, not 1001"],
    [{ family: "spline" }, 3, 0.5, 'unknown family "spline"; the families are lupas, h-bernstein'],
    [{ family: "h-bernstein", h: -0.5 }, 3, 0.5, "h-Bernstein with h = -0.5 is undefined at degree 3"],
    [{ family: "h-bernstein", h: 0, interval: [1, 1] }, 3, 1, "not [1, 1]"],
    [phillips(1e30), 30, 0.5, "too large for a double"],
  ])("refuses %j at degree %d and t = %d", (basis, n, t, message) => {
    expect(() => basisValues(basis, n, t)).toThrow(message);
  });
});
