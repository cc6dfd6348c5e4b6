import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseFormula } from "../../../src/basis/formula/formula.ts";
import { TypingError } from "../../../src/basis/formula/tokens.ts";
import { expectClose } from "../../support/close.ts";

const { sin, cos, abs, exp, sqrt, PI, E } = Math;
const [x, y] = [0.3, 0.7];

function refusal(text) {
  try {
    parseFormula(text, ["x", "y"]);
  } catch (error) {
    if (!(error instanceof TypingError)) throw error;
    return { message: error.message, marked: error.span && text.slice(...error.span) };
  }
  return undefined;
}

describe("formulas as people type them", () => {
  test.each([
    ["2x", 2 * x],
    ["x^2", x * x],
    ["-x^2", -x * x],
    ["2^-x", 2 ** -x],
    ["2^-x*3", 3 * 2 ** -x],
    ["2^3^2", 512],
    ["x**2 - -y", x * x + y],
    ["e^x", exp(x)],
    ["e^-x^2", exp(-x * x)],
    ["2e^x", 2 * exp(x)],
    ["2e-3x", 0.002 * x],
    ["2e - x", 2 * E - x],
    ["sin(pi x)", sin(PI * x)],
    ["Sin(2πx)", sin(2 * PI * x)],
    ["sin 2x cos y + 1", sin(2 * x) * cos(y) + 1],
    ["sinx/2", sin(x) / 2],
    ["xsin(x)^2", x * sin(x) ** 2],
    ["|x-0.5|", 0.2],
    ["||x - 1| - 2|", 1.3],
    ["2|x - y||y - 1|", 2 * abs(x - y) * abs(y - 1)],
    ["|sin x - 1|", 1 - sin(x)],
    ["1 − 1/x", 1 - 1 / x],
    ["1/2x", x / 2],
    ["(x+1)(x−1)", x * x - 1],
    ["x(1-x)", x * (1 - x)],
    ["3x²y³", 3 * x ** 2 * y ** 3],
    ["√x × 2", 2 * sqrt(x)],
    ["e^{-x}", exp(-x)],
    ["0,5x + .5", 0.65],
    ["max(0,2x - 1) + min(x, -y)", -y],
    ["log10(100) + log2 8 + ln e", 6],
    ["(x < 0.5) + (y ≥ 1)", 1],
    ["f(x,y) = xy", x * y],
  ])("%s", (text, value) => expectClose(parseFormula(text, ["x", "y"]).at(x, y), value));

  test("knows whether a variable is used", () => {
    expect(parseFormula("sin(1)/ln 2", ["n"]).isConstant).toBe(true);
    expect(parseFormula("1 − 1/n", ["n"]).isConstant).toBe(false);
  });
});

describe("mistakes", () => {
  test.each([
    ["2 + sqr(x)", /"sqr" is unknown/, "sqr"],
    ["sine(x)", /"sine" is unknown/, "sine"],
    ["x + n", /the variables are x and y/, "n"],
    ["sin(x", /never closed/, "("],
    ["x)", /never opened/, ")"],
    ["|x", /never closed/, "|"],
    ["x +", /missing after \+/, "+"],
    ["x * / 2", /missing before \//, "/"],
    ["x2", /operator is missing/, "2"],
    ["1.2.3", /operator is missing/, ".3"],
    ["sin^2(x)", /sin\(x\)\^2/, "^"],
    ["sin(x, y)", /takes one value/, "sin"],
    ["max(x)", /takes two values/, "max"],
    ["(x, y)", /comma/, ","],
    ["x ~ y", /no meaning/, "~"],
    ["  ", /empty/, undefined],
    ["x+".repeat(100) + "x", /at most 200/, undefined],
  ])("%s", (text, message, marked) => {
    expect(refusal(text)).toEqual({ message: expect.stringMatching(message), marked });
  });

  test.each(["constructor", "x.constructor", "toString(x)", "__proto__", "this", "true", "'x'", "x ? 1 : 2"])(
    "JavaScript's %s is no formula",
    (text) => expect(refusal(text)?.marked).toBeTruthy(),
  );

  test("the deepest formula that fits is evaluated", () => {
    expect(parseFormula(`${"-".repeat(198)}x`, ["x"]).at(2)).toBe(2);
    expect(parseFormula(`${"(".repeat(99)}x${")".repeat(99)}`, ["x"]).at(2)).toBe(2);
  });

  test("any text is either a function or a pointed-out mistake", () => {
    const piece = fc.constantFrom(
      ..."x y 2 .5 1. e pi sin max √ ² ( ) | , + - * / ^ < <= = .".split(" "),
      " ",
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 9 }), (pieces) => {
        const text = pieces.join("");
        if (!refusal(text)) expect(parseFormula(text, ["x", "y"]).at(x, y)).toBeTypeOf("number");
        else expect(refusal(text).message).not.toBe("this is not a formula");
      }),
      { numRuns: 20_000, seed: 6 },
    );
  });
});
