import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { kernelOf } from "../../../src/basis/basis.ts";
import { CATALOGUE, CATALOGUE_BASES, CATALOGUE_OPERATORS } from "../../../src/basis/language/catalogue.ts";
import { programOf } from "../../../src/basis/language/family.ts";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { largestDistance } from "../../../src/geometry/evaluate/distance.ts";
import {
  arcLength,
  evaluateCurve,
  measureModel,
  basisDerivatives,
  basisValues,
  checkFamily,
  elevateSurface,
  evaluateSurface,
  LupasError,
  operator,
  parseModel,
  readModel,
  stringifyModel,
  surfaceOf,
  tessellate,
  toRationalBezier,
  typedBasis,
  writeModel,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { truePoints } from "../../support/exports.ts";
import { describeWith, scratchFolders } from "../../support/judges.ts";
import { distanceToMesh } from "../../support/mesh-distance.ts";
import { inspectStep } from "../../support/opencascade.ts";
import { range, sum } from "../../support/papers.ts";
import { bumpyModel, bumpyNet, forAll, lupas, phillips } from "../../support/shapes.ts";

const scratch = scratchFolders();
const named = (name, values) => typedBasis(CATALOGUE.get(name), values);
const degreeFor = (name, wanted) => Math.min(wanted, programOf(CATALOGUE.get(name)).degrees[1]);
/** The value of an expression in t, as function 0 of degree 1. */
const valueOf = (expression, t = 0.5, more = "") =>
  basisValues(typedBasis(`${more}\nb(n,k,t) = ${expression}`), 1, t)[0];
const largestError = (basis, n, f, [from, to], points) => {
  const image = operator(basis, n, f);
  return Math.max(
    ...range(points)
      .map((k) => from + ((to - from) * k) / (points - 1))
      .map((x) => Math.abs(image(x) - f(x))),
  );
};

const Q_GAMMA = `param q = 0.8\nparam γ = 1\non 2..5\nη = γ (1-q)/3\nx(t) = (t-2)/3
b(n,k,t) = qbinom(n,k,q) prod(i = 0..k-1, x(t) + η qnum(i,q)) prod(i = 0..n-k-1, 1 - x(t) q^i + η qnum(i,q)) / prod(i = 0..n-1, 1 + η qnum(i,q))`;
const TWINS = [
  ["Lupaş", named("lupas-q", { q: 0.3 }), lupas(0.3), 0],
  ["Phillips", named("phillips-q", { q: 0.6 }), phillips(0.6), 0],
  ["h-Bernstein", named("polya", { h: 0.25 }), { family: "h-bernstein", h: 0.25 }, 0],
  ["(q,γ)-Bernstein", typedBasis(Q_GAMMA), { family: "q-gamma", q: 0.8, gamma: 1, interval: [2, 5] }, 2],
];

describe.each(TWINS)("%s, typed in", (_, typed, builtIn, start) => {
  const places = [0, 1e-3, 0.37, 0.999, 1].map((share) => (start ? start + 3 * share : share));

  it.each([1, 7, 30, 1000])("has the built-in values at degree %d", (degree) => {
    for (const t of places)
      expectClose(basisValues(typed, degree, t), basisValues(builtIn, degree, t), 1e-12);
  });

  it("has the built-in normals and curvatures", () => {
    const [mine, theirs] = [typed, builtIn].map((basis) => surfaceOf(bumpyModel(3, 5, basis)));
    for (const u of places)
      for (const v of places) {
        const [a, b] = [mine, theirs].map((surface) => evaluateSurface(surface, u, v));
        expectClose([a.point, a.normal, a.gaussian, a.mean], [b.point, b.normal, b.gaussian, b.mean], 1e-9);
      }
  });

  it("draws the built-in curve, with its length and curvature", () => {
    const points = bumpyNet(1, 5)[0];
    const [mine, theirs] = [typed, builtIn].map((basis) => ({ basis, points, weights: [1, 2, 1, 3, 1, 1] }));
    expectClose(arcLength(mine), arcLength(theirs), 1e-8);
    for (const t of places) {
      const [a, b] = [mine, theirs].map((curve) => evaluateCurve(curve, t));
      expectClose([a.point, a.derivative, a.curvature], [b.point, b.derivative, b.curvature], 1e-9);
    }
  });

  it("has the built-in area, and lies no distance from the built-in surface", () => {
    const [mine, theirs] = [typed, builtIn].map((basis) => bumpyModel(3, 3, basis));
    expectClose(measureModel(mine).area, measureModel(theirs).area, 1e-7);
    expect(largestDistance(mine, theirs)).toBeLessThan(1e-7);
  });

  it("is meshed to a tolerance", () => {
    const distance = distanceToMesh(tessellate(bumpyModel(3, 5, typed), { tolerance: 1e-3 }));
    expect(Math.max(...truePoints(bumpyModel(3, 5, builtIn), 300).map(distance))).toBeLessThan(1e-3);
  });
});

describe("the language", () => {
  it.each([
    ["2t(1-t)", 0.5],
    ["-t^2 + 2^-1", 0.25],
    ["2^3^2", 512],
    ["1/2t", 0.25],
    ["nt + πt", 0.5 + Math.PI / 2],
    ["|t - 2| |t|", 0.75],
    ["3! t² × 4 − 1", 5],
    ["0^0 + binom(3,4) + bern(3,-1,t) + qbinom(2,3,t)", 1],
    ["binom(t + 2, 2)", 1.875],
    ["qnum(3, t) + qnum(3, 1) + qnum(2, 1 + 1e-13)", 6.75 + 1e-13],
    ["sum(j = 1..4, j) prod(j = 3..2, 7)", 10],
    ["sum(j = 0..inf, t^j/j!)", Math.exp(0.5)],
    ["int(s = 0..t, sign(s - 0.001))", 0.498],
    ["int(s = 0..1, ln(s) + 1/sqrt(s))", 1],
    ["int(s = 0..t, sign(s - 0.0002))", 0.4996],
    ["int(s = 0..t/50, s^10)/(t/50)^11", 1 / 11],
    ["sum(j = 0..inf, (mod(j, 10) = 0) t^j)", 1024 / 1023],
    ["binom(-1, 0) + binom(2t - 2, 1)", -1],
    ["jackson(s = 0..1, t, s^2)", 1 / 1.75],
    ["fact(300)/fact(299) + 10^400/10^399", 310],
    ["floor(0.1 * 30) + ceil(t) + mod(7, 4) + min(t, 1)", 7.5],
  ])("reads %s", (expression, value) => expectClose(valueOf(expression), value, 1e-10));

  it("uses the first line whose condition holds, and minds letter case", () =>
    expect(
      valueOf(
        "g(0) + g(2) + g(9) + G",
        0,
        "g(0) = 1\ng(j) = 20 if 1 < j <= 3 and not j = 3\ng(j) = 300\nG = 4000",
      ),
    ).toBe(4321));

  it.each([
    "sin(3t)",
    "cos(t^2)",
    "tan(t)",
    "sinh(2t)",
    "tanh(t)",
    "exp(-t^2)",
    "ln(1+t)",
    "sqrt(1+t)",
    "asin(t)",
    "acos(t)",
    "atan(2t)",
    "t^t",
    "cbrt(t-1)",
    "int(s = 0..t^2, e^(s t))",
    "int(s = t/4..t, sign(s - 0.2))",
  ])("differentiates %s as differences do", (expression) => {
    const { first, second } = basisDerivatives(typedBasis(`b(n,k,t) = ${expression}`), 1, 0.4);
    const [before, here, after] = [-1e-4, 0, 1e-4].map((step) => valueOf(expression, 0.4 + step));
    expectClose([first[0], second[0]], [(after - before) / 2e-4, (after - 2 * here + before) / 1e-8], 1e-5);
  });

  it.each([
    ["(1 - cos(t))/(e^t - 1 - t)", 1],
    ["int(s = 0..t, s^2)/t^3", 1 / 3],
    ["ln(1 + t)/atan(2t)", 0.5],
  ])("takes the limit of %s at 0", (expression, value) => expectClose(valueOf(expression, 0), value, 1e-12));

  it.each([1e-12, 1e-9, 1e-8])("does not mistake rounding at t = %d for 0/0", (t) =>
    expect(() => valueOf("(1 - cos(t))/(e^t - 1 - t)", t)).toThrow(LupasError),
  );

  it("keeps constants at 0 with Lupaş's binom(n x + k − 1, k)", () => {
    const printed = typedBasis("L(n,x) = 2^(-n x) sum(k = 0..inf, binom(n x + k - 1, k) 2^(-k) f(k/n))");
    expectClose(operator(printed, 5, (t) => 1 + t)(0), 1, 1e-12);
  });

  it("differentiates a recursion that moves t", () => {
    const recursive = typedBasis("b(0,0,t) = 1\nb(n,k,t) = t b(n-1,k-1,t) + (1-t) b(n-1,k,t/2)");
    expectClose(sum([...basisDerivatives(recursive, 30, 0.3).first]), 0, 1e-10);
  });

  it("tells t from 1 − t at 1/2 in a recursion", () => {
    const basis = typedBasis("g(0,s) = s\ng(j,s) = g(j-1,s) + 3 g(j-1,1-s)\nb(n,k,t) = g(1,t)");
    expectClose(basisDerivatives(basis, 1, 0.5).first[0], -2, 1e-12);
  });

  it("sees a jump beside the upper end of an integral", () =>
    expectClose(valueOf("int(s = 0..t, sign(0.9998 - s))", 1), 0.9996, 1e-10));

  it.each(["sin(t)/(t (1 + 1e-12 - 1))", "(1 + 1e-12 + t - 1) 1e12 sin(t)/t"])(
    "carries rounding through the limit of %s",
    (expression) => expect(() => valueOf(expression, 0)).toThrow(/rounding swamps/),
  );

  it.each(["k!=0", "k != 0", "k≠0", "k! = 1 and k > 0 or k = 2"])("reads the condition %s", (condition) =>
    expect(basisValues(typedBasis(`b(n,k,t) = 1 if ${condition}\nb(n,k,t) = 0`), 2, 0.5)).toEqual([0, 1, 1]),
  );

  it("takes a factor that is exactly 0 for 0, beside huge ones", () =>
    expectClose(
      basisValues(named("phillips-q", { q: 2 }), 12, 0.5),
      basisValues(phillips(2), 12, 0.5),
      1e-12,
    ));

  it("refuses a parameter given as text", () =>
    expect(() => typedBasis("param a = 0\nb(n,k,t) = (a + 1) t", { a: "2" })).toThrow(
      "a must be a finite number",
    ));

  it.each([-2000, -3, 0.4, 3, 2000])("has tanh and its slope at %d", (x) => {
    const basis = typedBasis(`b(n,k,t) = tanh(${x} + t)`);
    expectClose(
      [basisValues(basis, 1, 0)[0], basisDerivatives(basis, 1, 0).first[0]],
      [Math.tanh(x), 1 / Math.cosh(x) ** 2],
      1e-14,
    );
  });

  it("refuses a derivative that rounding swamps, though the value is sound", () => {
    // The wave is tiny, but its slopes of 1e16 and more cancel.
    const basis = typedBasis("b(n,k,t) = t + sin(1e17 (t - 0.5)) 0.3 - sin(1e17 (t - 0.5)) * 0.1 * 3");
    expectClose(basisValues(basis, 1, 0.5)[0], 0.5);
    expect(() => basisDerivatives(basis, 1, 0.5)).toThrow(/in a derivative, its terms cancel/);
  });

  it("takes the limit of α-Bernstein as printed, which is 0 × ∞ at both ends", () => {
    const printed = typedBasis(`param α = 0.3\nfrom n = 2
b(n,k,t) = (binom(n-2,k)(1-α) t + binom(n-2,k-2)(1-α)(1-t) + binom(n,k) α t(1-t)) t^(k-1) (1-t)^(n-k-1)`);
    for (const compute of [basisValues, (...given) => Object.values(basisDerivatives(...given))])
      for (const t of [0, 1e-12, 1e-7, 1e-5, 0.2, 1 - 1e-6, 1])
        expectClose(compute(printed, 6, t), compute(named("alpha-bernstein", { α: 0.3 }), 6, t), 1e-11);
  });

  it.each([
    ["b(n,k,t) = 1 +", /^line 1: a value is missing at the end/],
    ["\n# a note\r\nb(n,k,t) = sine(t)", /^line 3: "sine" is unknown/],
    ["b(n,k,t) = bern(n,k)", /bern takes 3 values, not 2/],
    ["b(n,k,t) = [k]/[n]", /qnum/],
    ["b(k,n,t) = bern(n,k,t)", /write b\(n,k,t\)/],
    ["b(n,k,t) = n!!", /double factorial/],
    ["b(n,k,t) = C(n,k)", /binom\(n,k\)/],
    ["param λ = 0 in [-1,1]\nb(n,k,t) = t", /as in -1..1/],
    ["b(n,k,t) = int(s = 1..inf, 1/s)", /does not settle/],
    ["b(n,t) = t", /write b\(n,k,t\)/],
    ["b(n,k,t) = constructor(t)", /is unknown/],
    ["b(n,k,t) = f(t)", /only the operator L can use f/],
    ["b(n,k,t) = 1/t", /^line 1: this divides by zero at n = 3, t = 0/],
    ["b(n,k,t) = t if k < 2", /no line defines b\(3, 2, 0\)/],
    ["param λ[1..2] = 0\nb(n,k,t) = λ[k]", /^line 2: λ has the entries 1 to 2, and not 0/],
    ["b(n,k,t) = sum(j = 0..80, (-1)^j binom(80,j) (1 + t/3))", /rounding swamps/],
    ["b(n,k,t) = sum(j = 0..80, (-1)^j binom(80,j) (1 + j/3)) sin(t)/t", /rounding swamps/],
    ["b(n,k,t) = ((1e17+1)-1e17) sin(t)/t", /^line 1: /],
    ["b(n,k,t) = 10^400", /too large for a double/],
    ["g(j) = g(j+1)\nb(n,k,t) = g(0)", /^line 1: g calls/],
    ["\nb(n,k,t) = sum(j = 1..inf, 1/j)", /^line 2: this sum has not settled/],
    ["b(n,k,t) = sum(i = 0..1e9, sum(j = 0..1e9, i j))", /^line 1: this takes too many steps/],
    [
      "g(j,s) = g(j-1,2s) + g(j-1,2s+1) if j > 0\ng(j,s) = s\nb(n,k,t) = g(90,1)",
      /^line 1: this takes too many steps/,
    ],
    [`b(n,k,t) = ${"(".repeat(999)}t${")".repeat(999)}`, /nested too deeply/],
    [`b(n,k,t) = t${"+t".repeat(3000)}`, /at most 5,000 characters/],
    ["from n = 4\nb(n,k,t) = t", /exists from degree 4/],
  ])("refuses %j", (text, message) => expect(() => basisValues(typedBasis(text), 3, 0)).toThrow(message));

  it("ends any damaged text in finite numbers or a refusal", () => {
    const pieces = [
      ..."()[]|,=^!-/#\n0n",
      "..",
      "inf",
      " if ",
      "sum",
      "int(",
      "b(",
      "1e999",
      "__proto__",
      "param ",
    ];
    forAll(
      [
        fc.constantFrom(...CATALOGUE.values()),
        fc.integer(),
        fc.array(fc.constantFrom(...pieces, ""), { minLength: 1, maxLength: 3 }),
      ],
      (text, seed, edits) => {
        const random = seededRandom(seed);
        const damaged = edits.reduce(
          (whole, piece) => [...whole].toSpliced(random() * whole.length, 3 * random(), piece).join(""),
          text,
        );
        try {
          expect(basisValues(typedBasis(damaged), 3, 0.5).every(Number.isFinite)).toBe(true);
        } catch (error) {
          expect(error, damaged).toBeInstanceOf(LupasError);
        }
      },
      1500,
    );
  });
});

describe("an integral to infinity", () => {
  it.each([
    ["int(s = 0..inf, s^200 e^(-s)/200!)", 1],
    ["int(s = 1..inf, 1/s^2)", 1],
    ["int(s = -inf..inf, e^(-(s - 30)^2))", Math.sqrt(Math.PI)],
    ["int(s = -inf..t, e^s)", Math.exp(0.5)],
    ["int(s = 0..inf, e^(-s) sin(5s))", 5 / 26],
    ["int(s = 0..inf, max(0, 1 - |s - 6|/2))", 2],
  ])("%s has its known value", (expression, value) => expectClose(valueOf(expression), value, 1e-10));

  it("gives 0 where a wave cancels, though the wave is 0 at every whole and half number", () => {
    const picard = typedBasis("on -2..2\nL(n,x) = n/2 int(u = -inf..inf, e^(-n |u - x|) f(u))");
    const image = operator(picard, 3, (t) => Math.sin(2 * Math.PI * t));
    expectClose([image(-2), image(0.25)], [0, 9 / (9 + 4 * Math.PI ** 2)], 1e-10);
  });

  it("has a derivative with respect to its limit", () =>
    expectClose(
      basisDerivatives(typedBasis("b(n,k,t) = int(s = t..inf, e^(-2s))"), 1, 0.5).first[0],
      -1 / Math.E,
      1e-10,
    ));

  it.each([
    [
      "Szász–Durrmeyer",
      "s(k,x) = e^(-n x) (n x)^k/k!\nL(n,x) = n sum(k = 0..inf, s(k,x) int(u = 0..inf, s(k,u) f(u)))",
      (n, x) => x * x + (4 * x) / n + 2 / n ** 2,
    ],
    [
      "Baskakov–Durrmeyer",
      "v(k,x) = binom(n+k-1,k) x^k/(1+x)^(n+k)\nL(n,x) = (n-1) sum(k = 0..inf, v(k,x) int(u = 0..inf, v(k,u) f(u)))",
      (n, x) => (n * (n + 1) * x * x + 4 * n * x + 2) / (n - 2) / (n - 3),
    ],
    ["Picard", "L(n,x) = n/2 int(u = -inf..inf, e^(-n |u - x|) f(u))", (n, x) => x * x + 2 / n ** 2],
  ])("gives the second moment of the %s operator", (_, text, moment) =>
    expectClose(operator(typedBasis(text), 10, (t) => t * t)(0.7), moment(10, 0.7), 1e-10),
  );
});

describe("the catalogue", () => {
  it.each([...CATALOGUE.keys()])("%s keeps constants, and every moment that it claims", (name) => {
    for (const degree of [5, 6]) {
      const { partitionOfUnity, claims } = checkFamily(named(name), degreeFor(name, degree));
      expect([partitionOfUnity, ...claims].map(({ witness }) => witness?.text).filter(Boolean)).toEqual([]);
    }
  });

  const ASYMMETRIC = ["phillips-q", "lupas-q", "lambda-q-bernstein", "q-bezier", "gt-bezier"];
  it.each(Object.keys(CATALOGUE_BASES))("%s has the properties known of it", (name) => {
    const checks = checkFamily(named(name), degreeFor(name, 5));
    expect(checks).toMatchObject({
      nonNegative: { holds: true },
      endPoints: { holds: true },
      symmetric: { holds: !ASYMMETRIC.includes(name) },
      independent: { holds: name !== "brass-stancu" },
      totallyPositive: { holds: name !== "wang-ball" },
    });
  });

  it.each([
    ["lambda-bernstein", { λ: 0 }],
    ["lambda-q-bernstein", { λ: 0, q: 1 }],
    ["alpha-bernstein", { α: 1 }],
    ["shifted-knots", { α: 0, β: 0 }],
    ["q-bezier", { λ: [0, 0, 0, 0, 0] }],
    ["yan-liang", { λ: 0 }],
    ["gb-bezier", { α: 2, β: 2 }],
    ["c-bezier", { α: 1e-5 }],
  ])("%s is Bernstein's at %j", (name, values) =>
    expectClose(basisValues(named(name, values), 5, 0.3), basisValues(lupas(1), 5, 0.3), 1e-9),
  );

  it.each(Object.keys(CATALOGUE_OPERATORS).filter((name) => !/q-|lupas-k/.test(name)))(
    "%s is near f at degree 400",
    (name) => expectClose(operator(named(name), 400, Math.cos)(0.6), Math.cos(0.6), 0.03),
  );

  it("gives Burkardt's errors for sin on [1, 3]", () => {
    const basis = typedBasis("on 1..3\nL(n,x) = sum(k = 0..n, bern(n,k,(x-1)/2) f(1 + 2k/n))");
    expectClose(
      [1, 5, 10, 20].map((n) => largestError(basis, n, Math.sin, [1, 3], 501)),
      [0.42037, 0.0895699, 0.0457974, 0.0231841],
      1e-6,
    );
  });

  it.each(["q-kantorovich", "lupas-kantorovich"])("finds the negative value of %s for a positive f", (name) =>
    expectClose(operator(named(name, { q: 0.5 }), 3, (t) => t ** 4 * (1 - t) ** 2)(1), -0.0111, 5e-5),
  );

  it("sums on through a stretch where f is 0", () => {
    const poisson = range(200).map((k) =>
      Math.exp(-20 + k * Math.log(20) - sum(range(k).map((j) => Math.log(j + 1)))),
    );
    expectClose(
      operator(named("szasz"), 20, (t) => Number(t < 0.1 || t > 1.2))(1),
      sum(poisson.filter((_, k) => k < 2 || k > 24)),
      1e-12,
    );
  });
});

describe("the checks", () => {
  it("catch (p,q)-Bernstein going negative for q > p", () => {
    const { holds, witness } = checkFamily(phillips(1.1), 5).nonNegative;
    expect([holds, basisValues(phillips(1.1), 5, witness.places[0])[witness.functions[0]] < 0]).toEqual([
      false,
      true,
    ]);
  });

  it.each([lupas(0.01), phillips(0.5), { family: "h-bernstein", h: 1 }])(
    "pass $family but for what it lacks",
    (basis) => {
      const failed = Object.entries(checkFamily(basis, 10)).filter(([, { holds }]) => holds === false);
      expect(failed.map(([name]) => name)).toEqual(basis.family === "h-bernstein" ? [] : ["symmetric"]);
    },
  );

  // The first function is (1 − t)^n (1 − λt), which is negative from t = 1/λ on, and tiny there.
  it.each([
    [1.1, 10],
    [1.01, 5],
    [2, 40],
  ])("catch λ-Bernstein going negative for λ = %d at degree %d", (λ, degree) => {
    const { holds, witness } = checkFamily(named("lambda-bernstein", { λ }), degree).nonNegative;
    expect(holds).toBe(false);
    expect(witness.value).toBeLessThan(0);
    expect(checkFamily(named("lambda-bernstein", { λ: 1 }), degree).nonNegative.holds).toBe(true);
  });

  it("catch a built-in basis that is only just negative", () =>
    expect(checkFamily({ family: "h-bernstein", h: -1e-9 }, 6).nonNegative.holds).toBe(false));

  it("keep their verdicts on a basis whose operator is beyond doubles", () =>
    expect(checkFamily(named("phillips-q", { q: 2 }), 12)).toMatchObject({
      nonNegative: { holds: false },
      linearPrecision: { holds: null },
    }));

  it("do not call an ill-conditioned basis dependent", () =>
    expect(checkFamily({ family: "h-bernstein", h: 1 }, 30).independent.holds).toBeNull());

  it("catch a misprinted factor, a false claim and dependent functions", () => {
    const misprinted = typedBasis(CATALOGUE.get("lupas-q").replace("k(k-1)/2", "k(k+1)/2"));
    expect(checkFamily(misprinted, 4).partitionOfUnity.holds).toBe(false);
    expect(
      checkFamily(typedBasis(`${CATALOGUE.get("kantorovich")}\nclaim L((t-x)^2) = x(1-x)/n`), 4).claims.map(
        ({ holds }) => holds,
      ),
    ).toEqual([true, true, false]);
    expect(checkFamily(named("alpha-bernstein", { α: 0 }), 5).independent.holds).toBe(false);
    expect(checkFamily(named("szasz"), 5)).toMatchObject({
      nonNegative: { holds: true },
      symmetric: { holds: false },
      independent: { holds: null },
    });
  });
});

describe("a typed surface", () => {
  const model = bumpyModel(3, 4, named("lambda-bernstein"), named("shifted-knots"));

  it("is saved as version 2, and as version 1 again without its typed bases", async () => {
    for (const format of ["lupas", "glb", "csv", "html"])
      expect(readModel(await writeModel(model, format)).model).toEqual({ ...model, version: 2 });
    expect(JSON.parse(stringifyModel({ ...model, version: 2, u: lupas(1), v: lupas(1) })).version).toBe(1);
  });

  it.each([
    ["b(n,k,t) = 1.01 bern(n,k,t)", /sum to 1.01 at t = /],
    ["b(n,k,t) = bern(n, k, 0.1 + 0.8t)", /misses an end point: b\(3,0,0\) is 0.729/],
    ["b(n,k,t) = bern(n, k, sqrt(t))", /no finite derivative/],
    [CATALOGUE.get("szasz"), /no basis/],
  ])("refuses %j", (text, message) =>
    expect(() => parseModel(bumpyModel(3, 3, typedBasis(text)))).toThrow(message),
  );

  it.each(Object.keys(CATALOGUE_BASES))(
    "in %s has slopes that sum to 0, up to the ends and degree 30",
    (name) => {
      const degree = degreeFor(name, /^[ch]-bezier/.test(name) ? 6 : 30);
      const [start, end] = kernelOf(named(name), degree).interval;
      for (const share of [0, 1e-6, 0.01, 0.5, 0.999, 1]) {
        const { first, second } = basisDerivatives(named(name), degree, start + share * (end - start));
        expectClose(sum([...first]) / Math.max(...first.map(Math.abs), 1), 0, 1e-9);
        expectClose(sum([...second]) / Math.max(...second.map(Math.abs), 1), 0, 1e-8);
      }
    },
  );

  it("is a Bézier surface of a higher degree where its basis is polynomial", () => {
    const bezier = toRationalBezier(surfaceOf(model));
    expect([bezier.points.length, bezier.points[0].length]).toEqual([5, 5]);
    expectClose(
      evaluateSurface(bezier, 0.3, 0.5).point,
      evaluateSurface(surfaceOf(model), 0.3, 3 / 7).point,
      1e-12,
    );
  });

  it("says why it has no STEP file or higher degree", async () => {
    await expect(writeModel(bumpyModel(3, 3, named("gt-bezier")), "step")).rejects.toThrow(
      /is no polynomial/,
    );
    expect(() => elevateSurface(surfaceOf(model), "u")).toThrow(
      /changing the degree needs a built-in family/,
    );
  });

  describeWith("occt-draw", "in OpenCascade", () => {
    it("is exact", async () => {
      const typed = bumpyModel(3, 4, named("lambda-bernstein"), named("yan-liang"));
      const points = range(9).map((k) => evaluateSurface(surfaceOf(typed), k / 9, (k % 4) / 4).point);
      const { isValid, distance } = inspectStep(scratch(), await writeModel(typed, "step"), points);
      expect(isValid).toBe(true);
      expect(distance).toBeLessThan(1e-7);
    });
  });
});
