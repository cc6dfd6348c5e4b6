// Automatic differentiation, by computing with power series in a small step ε from a point.
//
// Three terms give a value with its two derivatives. A series may also start at a negative power, so t^(−1) × t is exactly 1 at
// t = 0, and a formula that is 0 × ∞ at an end gets its limit. Each series keeps only the terms that are known.
// Whatever does not depend on the point stays a plain wide number.

import * as numbers from "./wide.ts";
import {
  EXPONENT_LIMIT,
  exponentFor,
  isExactlyZero,
  isOrdinary,
  ROUNDING,
  shifted,
  Undefined,
  wholeOf,
  wide,
  type Wide,
  ZERO,
} from "./wide.ts";

/** 2^exponent × ε^lowest × (terms[0] + terms[1] ε + …), where terms[0] is not 0. With no terms, it is only known to be that small. */
export interface Series {
  readonly terms: readonly number[];
  readonly lowest: number;
  readonly exponent: number;
  /** A bound on each term's rounding. Only limits carry them, as they would slow every derivative. */
  readonly errors?: readonly number[];
}

/**
 * What a formula computes with. The operations in this file take either kind, and give a series only if they are
 * given one.
 */
export type Value = Wide | Series;

export const isSeries = (x: Value): x is Series => "terms" in x;

/** Makes a series in its normal form: leading zeros move into `lowest`, and the first term sets the exponent. */
function series(
  terms: readonly number[],
  lowest: number,
  exponent: number,
  errors?: readonly number[],
): Series {
  let zeros = 0;
  while (terms[zeros] === 0) zeros++;
  const rest = zeros === 0 ? terms : terms.slice(zeros);
  const size = Math.abs(rest[0] ?? 0);
  const stored = exponent === 0 && isOrdinary(size) ? 0 : exponentFor(size, exponent);
  return {
    terms: stored === exponent ? rest : rest.map((term) => shifted(term, exponent - stored)),
    lowest: lowest + zeros,
    exponent: stored,
    errors: errors?.slice(zeros).map((error) => shifted(error, exponent - stored)),
  };
}

/** Makes the series point + direction × ε, with `count` terms. The direction is 1 or −1. */
export function variableAt(point: number, direction: number, count: number, tracksErrors = false): Series {
  // At 0, the leading term is dropped, so one more is needed.
  const terms = new Array<number>(point === 0 ? count + 1 : count).fill(0);
  terms[0] = point;
  terms[1] = direction;
  return series(terms, 0, 0, tracksErrors ? terms.map(() => 0) : undefined);
}

/** The same value, taken as free of rounding. */
export const asExact = (x: Value): Value =>
  isSeries(x) ? { ...x, errors: x.errors?.map(() => 0) } : wide(x.mantissa, 0, x.exponent);

const errorAt = (x: Series, k: number): number => x.errors?.[k] ?? 0;

/** The error that term j of a and term k of b give their product, with its own rounding. */
const productError = (a: Series, j: number, b: Series, k: number): number =>
  Math.abs(a.terms[j]) * (errorAt(b, k) + 2 * ROUNDING * Math.abs(b.terms[k])) +
  errorAt(a, j) * (Math.abs(b.terms[k]) + errorAt(b, k));

/** Gives the factor of ε^order. It is undefined at a pole, and beyond the terms that are known. */
export function termOf(x: Value, order: number): Wide {
  if (!isSeries(x)) return order === 0 ? x : ZERO;
  if (x.lowest < 0 && x.terms.length > 0) throw new Undefined("this divides by zero");
  if (order < x.lowest) return ZERO;
  const term = x.terms[order - x.lowest];
  if (term === undefined)
    throw new Undefined(order === 0 ? "this has no limit" : "this has no finite derivative");
  return wide(term, errorAt(x, order - x.lowest), x.exponent);
}

/** Gives the value at the point itself, which for a series is its limit as ε goes to 0. */
export const valueOf = (x: Value): Wide => termOf(x, 0);

/** Its sign just beside the point, where a series tells what a 0 cannot. A number within its error of 0 has none. */
export function signOf(x: Value): number {
  if (isSeries(x)) return Math.sign(x.terms[0] ?? 0);
  return Math.abs(x.mantissa) <= x.error ? 0 : Math.sign(x.mantissa);
}

/** What is left of a cancellation at this share of its terms is rounding. Left in, it would turn 0/0 into a pole. */
const RESIDUE = 8 * ROUNDING;

/** Adds two values. A sum of series is known only as far as both of them are. */
export function plus(a: Value, b: Value): Value {
  if (!isSeries(a)) return isSeries(b) ? plus(b, a) : numbers.plus(a, b);
  if (!isSeries(b) && b.mantissa === 0) return a;
  const other: Series = isSeries(b)
    ? b
    : { terms: [b.mantissa], lowest: 0, exponent: b.exponent, errors: a.errors && [b.error] };
  const known = Math.min(a.lowest + a.terms.length, isSeries(b) ? b.lowest + b.terms.length : Infinity);
  const lowest = Math.min(a.lowest, other.lowest);
  // A series without terms has no size, and must not set the scale.
  const exponent = Math.max(
    ...[a, other].map((each) => (each.terms.length > 0 ? each.exponent : -EXPONENT_LIMIT)),
  );
  if (known <= lowest) return { terms: [], lowest: known, exponent: 0 };
  const terms: number[] = [];
  for (let order = lowest; order < known; order++) {
    const x = shifted(order < a.lowest ? 0 : (a.terms[order - a.lowest] ?? 0), a.exponent - exponent);
    const y = shifted(
      order < other.lowest ? 0 : (other.terms[order - other.lowest] ?? 0),
      other.exponent - exponent,
    );
    terms.push(Math.abs(x + y) <= RESIDUE * Math.abs(x) ? 0 : x + y);
  }
  const errorIn = (x: Series, k: number): number =>
    shifted(errorAt(x, lowest + k - x.lowest), x.exponent - exponent);
  const errors =
    (a.errors ?? other.errors) &&
    terms.map((term, k) => errorIn(a, k) + errorIn(other, k) + ROUNDING * Math.abs(term));
  return series(terms, lowest, exponent, errors);
}

export const negated = (x: Value): Value =>
  isSeries(x)
    ? { terms: x.terms.map((term) => -term), lowest: x.lowest, exponent: x.exponent, errors: x.errors }
    : numbers.negated(x);

export const minus = (a: Value, b: Value): Value => plus(a, negated(b));

/** Multiplies two values. */
export function times(a: Value, b: Value): Value {
  if (isSeries(a)) return isSeries(b) ? cauchyProduct(a, b) : scaled(a, b);
  return isSeries(b) ? scaled(b, a) : numbers.times(a, b);
}

function scaled(x: Series, factor: Wide): Value {
  if (factor.mantissa === 0) {
    // A factor that is 0 only because its terms cancelled would wipe out the series, and its error with it.
    if (numbers.errorOf(factor) > Math.sqrt(ROUNDING))
      throw new Undefined("a factor's terms cancel so far that rounding swamps it");
    return ZERO;
  }
  const size = Math.abs(factor.mantissa);
  return series(
    x.terms.map((term) => term * factor.mantissa),
    x.lowest,
    x.exponent + factor.exponent,
    x.errors?.map((error, k) => error * size + Math.abs(x.terms[k]) * (factor.error + ROUNDING * size)),
  );
}

/** The product has as many known terms as the shorter factor. */
function cauchyProduct(a: Series, b: Series): Series {
  const terms: number[] = [];
  for (let k = 0; k < a.terms.length && k < b.terms.length; k++) {
    let sum = 0;
    let largest = 0;
    for (let j = 0; j <= k; j++) {
      const product = a.terms[j] * b.terms[k - j];
      sum += product;
      largest = Math.max(largest, Math.abs(product));
    }
    terms.push(Math.abs(sum) <= RESIDUE * largest ? 0 : sum);
  }
  const errors =
    (a.errors ?? b.errors) &&
    terms.map((_, k) => {
      let error = 0;
      for (let j = 0; j <= k; j++) error += productError(a, j, b, k - j);
      return error;
    });
  return series(terms, a.lowest + b.lowest, a.exponent + b.exponent, errors);
}

/**
 * Divides a by b. A series that starts at ε^m has a reciprocal that starts at ε^(−m), which is how 0/0 gets its
 * limit.
 */
export function over(a: Value, b: Value): Value {
  if (isSeries(b)) return times(a, power(b, wide(-1)));
  return isSeries(a) ? times(a, numbers.over(numbers.ONE, b)) : numbers.over(a, b);
}

/** Raises a value to a power, where 0^0 is 1. */
export function power(base: Value, index: Value): Value {
  if (isSeries(index)) {
    if (!isSeries(base) && isExactlyZero(base)) return numbers.power(base, valueOf(index));
    return exponential(times(index, logarithm(base)));
  }
  return isSeries(base) ? powerOfSeries(base, index) : numbers.power(base, index);
}

function powerOfSeries(base: Series, index: Wide): Value {
  const by = wholeOf(index) ?? numbers.toNumber(index);
  if (by === 0) return numbers.ONE;
  if (by === 1) return base;
  const { terms } = base;
  const lowest = base.lowest * by;
  if (terms.length === 0 && by < 0) throw new Undefined("this divides by zero");
  if (terms.length === 0) return { terms, lowest, exponent: 0 };
  const lead = numbers.power(wide(terms[0], errorAt(base, 0), base.exponent), index);
  if (lead.mantissa === 0) throw new Undefined("rounding swamps this limit");
  // A root such as √ε is no power series, so only its order is kept.
  if (!Number.isInteger(lowest)) return { terms: [], lowest, exponent: 0 };
  // J. C. P. Miller's recurrence, from y′ x = by × x′ y for y = x^by.
  const result = [lead.mantissa];
  const errors = base.errors && [lead.error];
  for (let k = 1; k < terms.length; k++) {
    let sum = 0;
    let largest = 0;
    let error = 0;
    for (let j = 1; j <= k; j++) {
      const weight = by * j - (k - j);
      const ratio = terms[j] / terms[0];
      const product = weight * ratio * result[k - j];
      if (errors) {
        const ratioError = (errorAt(base, j) + Math.abs(ratio) * errorAt(base, 0)) / Math.abs(terms[0]);
        error +=
          Math.abs(weight) * (ratioError * Math.abs(result[k - j]) + Math.abs(ratio) * errors[k - j]) +
          4 * ROUNDING * Math.abs(product);
      }
      sum += product;
      largest = Math.max(largest, Math.abs(product));
    }
    result.push(Math.abs(sum) <= RESIDUE * largest ? 0 : sum / k);
    errors?.push(error / k);
  }
  return series(result, lowest, lead.exponent, errors);
}

/** g(x) by Taylor's formula, for a g whose derivatives at the point repeat in this cycle, as those of exp and sin do. */
export function composed(x: Series, cycle: readonly Wide[]): Value {
  const step = minus(x, valueOf(x));
  const known = x.lowest + x.terms.length;
  // Starting from a series without terms cuts the sum off where x stops being known.
  let sum = plus({ terms: [], lowest: known, exponent: 0, errors: x.errors && [] }, cycle[0]);
  // This is step^k / k!.
  let term = step;
  for (let k = 1; isSeries(term) && term.lowest < known && k <= Math.ceil(known); k++) {
    sum = plus(sum, times(term, cycle[k % cycle.length]));
    term = over(times(term, step), wide(k + 1));
  }
  return sum;
}

/** g(x) from g at the point and the series of g′(x), as the integral of g′(x) x′. */
export function integrated(x: Series, start: Wide, slope: Value): Value {
  const derivative = series(
    x.terms.map((term, k) => term * (x.lowest + k)),
    x.lowest - 1,
    x.exponent,
    x.errors?.map((error, k) => error * Math.abs(x.lowest + k)),
  );
  const change = times(slope, derivative);
  if (!isSeries(change)) return start;
  const { terms, lowest, exponent } = change;
  if (lowest <= -1) throw new Undefined("this has no limit");
  return plus(
    series(
      terms.map((term, k) => term / (lowest + k + 1)),
      lowest + 1,
      exponent,
      change.errors?.map((error, k) => error / (lowest + k + 1)),
    ),
    start,
  );
}

export const exponential = (x: Value): Value =>
  isSeries(x) ? composed(x, [numbers.exponential(valueOf(x))]) : numbers.exponential(x);

export const logarithm = (x: Value): Value =>
  isSeries(x) ? integrated(x, numbers.logarithm(valueOf(x)), over(numbers.ONE, x)) : numbers.logarithm(x);
