import { describe, expect, it } from "vitest";
import { limitOperator, moment, operator, operator2, operatorNodes } from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { integer, paperBasis, parameter, range, sum } from "../../support/papers.ts";
import {
  bases,
  degrees,
  FAMILY_SAMPLES,
  forAll,
  lupas,
  lupasBases,
  phillips,
  shares,
} from "../../support/shapes.ts";

const wave = (x) => Math.sin(5 * x) + Math.abs(x - 0.4);

describe("the operators", () => {
  it("sample at [k]/[n]", () => {
    expectClose(operatorNodes(lupas(2), 3), [0, 1 / 7, 3 / 7, 1]);
    forAll([lupasBases, degrees(1, 20), shares], (basis, n, x) => {
      const r = basis.q / basis.p;
      const terms = paperBasis(basis, n, x).map((b, k) => b * wave(integer(k, r) / integer(n, r)));
      expectClose(operator(basis, n, wave)(x), sum(terms));
    });
  });

  it("reproduce linear functions in every family", () => {
    forAll([bases, degrees(1, 60), shares], (basis, n, share) => {
      const x = parameter(basis, share);
      expectClose([moment(basis, n, 0, x), moment(basis, n, 1, x)], [1, x]);
    });
  });

  it("have the papers' second moments", () => {
    forAll([lupasBases, degrees(1, 40), shares], (basis, n, x) => {
      const r = basis.q / basis.p;
      const second =
        x / integer(n, r) + (r * r * x * x * integer(n - 1, r)) / ((1 - x + r * x) * integer(n, r));
      expectClose(moment(basis, n, 2, x), second);
      expectClose(moment(basis, n, 2, x, { central: true }), second - x * x);
      expectClose(moment(phillips(0.7), n, 2, x), x * x + (x * (1 - x)) / integer(n, 0.7));
    });
  });

  const extremes = [0.001, 0.999, 1, 1.001, 1000].map((q) => lupas(q));
  const signed = { family: "q-gamma", q: -0.95, gamma: 1, interval: [2, 5] };
  it.each([...FAMILY_SAMPLES, ...extremes, phillips(0.001), signed])(
    "stay exact at degree 1,000 for %j",
    (basis) => {
      const line = operator(basis, 1000, (x) => 2 * x + 1);
      for (const x of [0, 1e-9, 0.3, 0.999, 1].map((share) => parameter(basis, share)))
        expectClose(line(x), 2 * x + 1, 1e-10);
    },
  );

  it("converge only when the ratio tends to 1", () => {
    const miss = (q) => Math.abs(operator(lupas(q), 1000, (x) => x * x)(0.5) - 0.25);
    expect(miss(1 - 1 / 1000)).toBeLessThan(1e-3);
    expect(miss(0.5)).toBeGreaterThan(0.05);
  });

  it("take products to products in two variables", () => {
    const [u, v] = [FAMILY_SAMPLES[0], FAMILY_SAMPLES[2]];
    expectClose(
      operator2([u, v], [7, 12], (x, y) => wave(x) * Math.exp(y))(0.3, 4),
      operator(u, 7, wave)(0.3) * operator(v, 12, Math.exp)(4),
    );
  });

  it("refuse what they cannot compute", () => {
    expect(() => operator(lupas(1), 1001, wave)).toThrow("from 1 to 1,000, not 1001");
    expect(() => operator(lupas(1), 4, Math.log)).toThrow("f(0) is -Infinity");
    expect(() => operator(lupas(1), 4, wave)(2)).toThrow("x must lie in [0, 1], not 2");
    expect(() => operator(phillips(1.5), 200, wave)(0.5)).toThrow("too far to evaluate");
  });
});

describe("the limit operator", () => {
  it.each([0.001, 0.3, 0.9, 1.2, 1000])("is what the operator tends to at q/p = %d", (q) => {
    for (const x of [0, 1e-6, 0.2, 0.5, 0.9, 1 - 1e-6, 1])
      expectClose(limitOperator(2, 2 * q, wave)(x), operator(lupas(q), 1000, wave)(x), 1e-10);
  });

  it("equals its series", () => {
    const [r, x] = [0.6 / 1.4, 2 / 7];
    const u = x / (1 - x);
    const product = (count, factor) => range(count).reduce((total, j) => total * factor(j), 1);
    const terms = range(30).map(
      (k) => (wave(1 - r ** k) * r ** ((k * (k - 1)) / 2) * u ** k) / product(k, (j) => 1 - r ** (j + 1)),
    );
    expectClose(limitOperator(1.4, 0.6, wave)(x), sum(terms) / product(80, (j) => 1 + r ** j * u));
  });

  it("tends to f as p and q meet", () => {
    expect(limitOperator(2, 2, wave)(0.3)).toBe(wave(0.3));
    expectClose(limitOperator(1, 1 - 1e-7, wave)(0.3), wave(0.3), 1e-5);
  });
});
