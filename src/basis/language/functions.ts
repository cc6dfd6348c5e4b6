// The built-in names and signs of the family language. Each works on wide numbers and on power series, so it brings its
// own derivatives and error bound. They stand in maps, so that no name in a formula can reach a prototype.

import { formatCount } from "../phrases.ts";
import {
  composed,
  exponential,
  integrated,
  isSeries,
  logarithm,
  minus,
  negated,
  over,
  plus,
  power,
  signOf,
  times,
  type Value,
  valueOf,
} from "./series.ts";
import * as numbers from "./wide.ts";
import { errorOf, ONE, ROUNDING, toNumber, Undefined, wholeOf, wide, type Wide, ZERO } from "./wide.ts";

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);

/** Refuses a series. What counts or indexes cannot vary with t. */
export function plainOf(x: Value): Wide {
  if (isSeries(x)) throw new Undefined("this has no derivative with respect to t");
  return x;
}

/** Gives the whole number that a value is, or refuses it under the name `what`. */
export function wholeIn(x: Value, what: string): number {
  const whole = wholeOf(plainOf(x));
  if (whole === undefined) throw new Undefined(`${what} must be a whole number, not ${toNumber(plainOf(x))}`);
  return whole;
}

/** Applies a function of doubles, and carries the argument's error through its slope. */
function withCarriedError(x: Wide, compute: (x: number) => number, slope: (x: number) => number): Wide {
  const at = toNumber(x);
  // Below the range of doubles, each of these functions that is 0 at 0 is its argument.
  if (x.exponent < 0 && compute(0) === 0) return x;
  const value = compute(at);
  if (!Number.isFinite(value)) throw new Undefined("this has no real value");
  const carried = x.error === 0 ? 0 : Math.abs(slope(at)) * errorOf(x);
  return wide(value, carried + 2 * ROUNDING * Math.abs(value));
}

/** Makes a value such as sin π exactly 0. Left as 1e-16, it would turn a limit of the form 0/0 into a pole. */
const zeroIfRounding = (value: Wide, argument: Wide): Wide =>
  Math.abs(toNumber(value)) <= 2 * ROUNDING * Math.abs(toNumber(argument)) ? ZERO : value;

/** Computes the sine or cosine, or their hyperbolic namesakes. Each is the other's derivative, up to a sign. */
function sineOrCosine(x: Value, which: "sin" | "cos", isHyperbolic: boolean): Value {
  const sine = isHyperbolic ? Math.sinh : Math.sin;
  const cosine = isHyperbolic ? Math.cosh : Math.cos;
  const own = which === "sin" ? sine : cosine;
  const partner = which === "sin" ? cosine : sine;
  const at = valueOf(x);
  const start = withCarriedError(at, own, partner);
  if (!isSeries(x)) return start;
  const other = withCarriedError(at, partner, own);
  const value = zeroIfRounding(start, at);
  const slope = zeroIfRounding(which === "cos" && !isHyperbolic ? numbers.negated(other) : other, at);
  const twiceDerived = (each: Wide): Wide => (isHyperbolic ? each : numbers.negated(each));
  return composed(x, [value, slope, twiceDerived(value), twiceDerived(slope)]);
}

function hyperbolicTangent(x: Value): Value {
  const size = toNumber(valueOf(x));
  if (Math.abs(size) < 1) return over(sineOrCosine(x, "sin", true), sineOrCosine(x, "cos", true));
  // Further out, sinh and cosh would overflow.
  const sign = wide(Math.sign(size));
  const decay = exponential(times(wide(-2 * Math.sign(size)), x));
  return times(sign, over(minus(ONE, decay), plus(ONE, decay)));
}

const HALF = /* @__PURE__ */ wide(0.5);
const sqrt = (x: Value): Value => power(x, HALF);
const abs = (x: Value): Value => (signOf(x) < 0 ? negated(x) : x);

function arcsine(x: Value): Value {
  const start = withCarriedError(
    valueOf(x),
    Math.asin,
    (at) => 1 / Math.sqrt(Math.max(1 - at * at, ROUNDING)),
  );
  return isSeries(x) ? integrated(x, start, over(ONE, sqrt(minus(ONE, times(x, x))))) : start;
}

function arctangent(x: Value): Value {
  const start = withCarriedError(valueOf(x), Math.atan, (at) => 1 / (1 + at * at));
  return isSeries(x) ? integrated(x, start, over(ONE, plus(ONE, times(x, x)))) : start;
}

const arccosine = (x: Value): Value => minus(wide(Math.PI / 2, ROUNDING), arcsine(x));

/**
 * A number within rounding of a whole one counts as that. A series that leaves a whole number downwards gets the one
 * below.
 */
function floor(x: Value): Value {
  const whole = wide(wholeOf(valueOf(x)) ?? Math.floor(toNumber(valueOf(x))));
  return signOf(minus(x, whole)) < 0 ? minus(whole, ONE) : whole;
}

/** Enough for a sum to infinity at degree 1,000 on an interval of several hundred. */
const LARGEST_FACTORIAL = 500_000;
const factorials = [ONE];
/** The roundings of so many products largely cancel, so their bound, which would be far too gloomy, is capped. */
const MOST_FACTORIAL_ROUNDINGS = 1000;

function factorialOf(n: number): Wide {
  if (n < 0 || n > LARGEST_FACTORIAL)
    throw new Undefined(
      `a factorial needs a whole number from 0 to ${formatCount(LARGEST_FACTORIAL)}, not ${n}`,
    );
  while (factorials.length <= n) {
    const next = numbers.times(factorials[factorials.length - 1], wide(factorials.length));
    factorials.push({
      ...next,
      error: Math.min(next.error, MOST_FACTORIAL_ROUNDINGS * ROUNDING * next.mantissa),
    });
  }
  return factorials[n];
}

/** Computes n! from a table that grows on demand. */
export const factorial = (n: Value): Value => factorialOf(wholeIn(n, "the number of a factorial"));

/** The top may be any number, as in C(n x + k − 1, k). */
function binomial(top: Value, bottom: Value): Value {
  const n = isSeries(top) ? undefined : wholeOf(top);
  const k = wholeIn(bottom, "the k of binom");
  if (k < 0 || (n !== undefined && k > n)) return ZERO;
  if (n === undefined) {
    if (k > LARGEST_REAL_BINOMIAL)
      throw new Undefined(`with a top that is not whole, k is at most ${formatCount(LARGEST_REAL_BINOMIAL)}`);
    let product: Value = ONE;
    for (let j = 0; j < k; j++) product = times(product, minus(top, wide(j)));
    return over(product, factorialOf(k));
  }
  const quotient = numbers.over(factorialOf(n), numbers.times(factorialOf(k), factorialOf(n - k)));
  const isExact = quotient.exponent === 0 && quotient.error < SAFE_TO_ROUND;
  return isExact ? wide(Math.round(quotient.mantissa)) : quotient;
}

/** A binomial is a whole number, so with an error well below 1/2, rounding gives it exactly. */
const SAFE_TO_ROUND = 0.1;

/** With a top that is not whole, there is no table, and each call multiplies k factors. */
const LARGEST_REAL_BINOMIAL = 2000;

/** At a negative whole top, binom is 0 by convention, although it does not tend to 0 there. */
export const isBinomialJump = (top: Value, bottom: Value): boolean =>
  !isSeries(top) && (wholeOf(top) ?? 0) < 0 && signOf(bottom) >= 0;

function bernstein(n: Value, k: Value, t: Value): Value {
  const degree = wholeIn(n, "the n of bern");
  const index = wholeIn(k, "the k of bern");
  if (index < 0 || index > degree) return ZERO;
  return times(binomial(n, k), times(power(t, k), power(minus(ONE, t), wide(degree - index))));
}

/** (1 − q^k)/(1 − q), in a form that does not cancel near q = 1. */
function qInteger(k: Value, q: Value): Value {
  const [count, ratio] = [plainOf(k), plainOf(q)].map(toNumber);
  if (ratio === 1) return k;
  // This is ln q^k. Only where it is small does 1 − q^k cancel.
  const growth = count * Math.log1p(ratio - 1);
  if (!(Math.abs(growth) < 1 && ratio > 0.5)) return over(minus(ONE, power(q, k)), minus(ONE, q));
  const value = Math.expm1(growth) / (ratio - 1);
  return count === 1
    ? ONE
    : wide(value, Math.abs(value) * (4 * ROUNDING + Math.abs(count) * errorOf(plainOf(q))));
}

/** The q-factorials of the last few values of q. A formula in p and q may use several in turn. */
const qFactorials = new Map<number, Value[]>();
const MOST_KEPT_RATIOS = 8;
/** This bounds the length of each list. */
const LARGEST_Q_FACTORIAL = 20_000;
/** Each new entry of a list takes a q-integer and a product, which count as so many of the evaluator's steps. */
const STEPS_PER_Q_FACTORIAL = 5;

function qBinomial(top: Value, bottom: Value, q: Value): Value {
  const n = wholeIn(top, "the n of qbinom");
  const k = wholeIn(bottom, "the k of qbinom");
  const ratio = toNumber(plainOf(q));
  if (k < 0 || k > n) return ZERO;
  if (n > LARGEST_Q_FACTORIAL)
    throw new Undefined(`the n of qbinom is at most ${formatCount(LARGEST_Q_FACTORIAL)}`);
  if (!qFactorials.has(ratio) && qFactorials.size >= MOST_KEPT_RATIOS) qFactorials.clear();
  const list = qFactorials.get(ratio) ?? [ONE];
  qFactorials.set(ratio, list);
  while (list.length <= n) list.push(times(list[list.length - 1], qInteger(wide(list.length), wide(ratio))));
  return k === 0 || k === n ? ONE : over(list[n], times(list[k], list[n - k]));
}

type Builtin = (a: Value, b: Value, c: Value) => Value;

/** Each takes as many values as its `length` says. */
export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    sin: (x) => sineOrCosine(x, "sin", false),
    cos: (x) => sineOrCosine(x, "cos", false),
    tan: (x) => over(sineOrCosine(x, "sin", false), sineOrCosine(x, "cos", false)),
    sinh: (x) => sineOrCosine(x, "sin", true),
    cosh: (x) => sineOrCosine(x, "cos", true),
    tanh: hyperbolicTangent,
    asin: arcsine,
    acos: arccosine,
    atan: arctangent,
    arcsin: arcsine,
    arccos: arccosine,
    arctan: arctangent,
    exp: exponential,
    ln: logarithm,
    log: logarithm,
    log2: (x) => over(logarithm(x), logarithm(wide(2))),
    log10: (x) => over(logarithm(x), logarithm(wide(10))),
    sqrt,
    cbrt: (x) => times(wide(signOf(x)), power(abs(x), over(ONE, wide(3)))),
    abs,
    sign: (x) => wide(signOf(x)),
    floor,
    ceil: (x) => negated(floor(negated(x))),
    round: (x) => floor(plus(x, HALF)),
    min: (a, b) => (signOf(minus(a, b)) > 0 ? b : a),
    max: (a, b) => (signOf(minus(a, b)) < 0 ? b : a),
    mod: (a, b) => minus(a, times(b, floor(over(a, b)))),
    pow: power,
    fact: factorial,
    binom: binomial,
    bern: bernstein,
    qnum: qInteger,
    qbinom: qBinomial,
  }),
);

/** What the functions with a loop inside count as, in the evaluator's steps. */
export function stepsOfCall(name: string, [a, b, c]: readonly Value[]): number {
  if (name === "qbinom") {
    const hasTable = !isSeries(c) && qFactorials.has(toNumber(c));
    return hasTable ? 0 : STEPS_PER_Q_FACTORIAL * Math.abs(toNumber(valueOf(a)));
  }
  const isRealBinomial = name === "binom" && (isSeries(a) || wholeOf(a) === undefined);
  return isRealBinomial ? Math.abs(toNumber(valueOf(b))) : 0;
}

const truth = (holds: boolean): Value => (holds ? ONE : ZERO);
/** Values that differ by no more than their rounding compare as equal. */
const comparing = (holds: (sign: number) => boolean) => (a: Value, b: Value) =>
  truth(holds(signOf(minus(a, b))));

/** The signs, but for "and" and "or", which do not always compute their right side. */
export const OPERATIONS: ReadonlyMap<string, (a: Value, b: Value) => Value> = new Map(
  Object.entries<(a: Value, b: Value) => Value>({
    "+": plus,
    "-": minus,
    "*": times,
    "/": over,
    "^": power,
    "!": factorial,
    negate: negated,
    abs,
    not: (x) => truth(signOf(x) === 0),
    "=": comparing((sign) => sign === 0),
    "!=": comparing((sign) => sign !== 0),
    "<": comparing((sign) => sign < 0),
    ">": comparing((sign) => sign > 0),
    "<=": comparing((sign) => sign <= 0),
    ">=": comparing((sign) => sign >= 0),
  }),
);
