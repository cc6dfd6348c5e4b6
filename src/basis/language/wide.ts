// Numbers with an exponent of any size, and a running bound on their rounding error.
//
// A formula as printed, such as C(n,k) q^(k(k−1)/2) t^k …, leaves the range of a double long before its value does. The wide
// exponent lets it be computed as written. The error bound shows where terms have cancelled, so that noise is refused.

import { LupasError } from "../errors.ts";

/** The number mantissa × 2^exponent, within error × 2^exponent. The exponent is 0 for all numbers of ordinary size. */
export interface Wide {
  readonly mantissa: number;
  readonly exponent: number;
  readonly error: number;
}

/** An operation has no value, such as 1/0. The evaluator adds the place, and may still find a limit there. */
export class Undefined extends LupasError {}

/** The unit roundoff: one operation on doubles errs by at most this share of its result. */
export const ROUNDING = Number.EPSILON / 2;

/** The product of any two ordinary numbers is still a normal double. */
const ORDINARY_BITS = 400;
const SMALLEST = 2 ** -ORDINARY_BITS;
const LARGEST = 2 ** ORDINARY_BITS;
/** Exponents stay below this, where doubles still add whole numbers exactly. */
export const EXPONENT_LIMIT = 1e15;
/** However large its error bound, a number that is farther than this from a whole one is not taken for it. */
const FARTHEST_FROM_WHOLE = 1e-6;
/** Below this size of x, e^x is an ordinary number and needs no exponent. */
const ORDINARY_LOGARITHM = 200;
/** Below this, e^x − 1 is near enough to x for an error bound. */
const LINEAR_GROWTH = 1e-3;

/** Tells whether a number of this size is stored with the exponent 0. */
export const isOrdinary = (size: number): boolean => size > SMALLEST && size < LARGEST;

/** x × 2^bits, in two steps so that the power itself does not overflow. */
export const shifted = (x: number, bits: number): number =>
  bits === 0 || x === 0 ? x : x * 2 ** Math.floor(bits / 2) * 2 ** Math.ceil(bits / 2);

/** The exponent that a number of this size, with that exponent, should be stored with. */
export function exponentFor(size: number, exponent: number): number {
  if (!(size < Infinity && Math.abs(exponent) < EXPONENT_LIMIT))
    throw new Undefined("this has no finite value");
  const total = size === 0 ? 0 : Math.round(Math.log2(size)) + exponent;
  return Math.abs(total) < ORDINARY_BITS - 1 ? 0 : total;
}

/** Makes a wide number, and rescales it if its mantissa has left the ordinary range. A 0 is scaled by its error. */
export function wide(mantissa: number, error = 0, exponent = 0): Wide {
  const size = Math.abs(mantissa) || error;
  if (exponent === 0 && (isOrdinary(size) || size === 0)) return { mantissa, exponent, error };
  const stored = exponentFor(size, exponent);
  return {
    mantissa: shifted(mantissa, exponent - stored),
    exponent: stored,
    error: shifted(error, exponent - stored),
  };
}

export const ZERO = /* @__PURE__ */ wide(0);
export const ONE = /* @__PURE__ */ wide(1);

/** Gives the nearest double, which is infinite or 0 beyond their range. */
export const toNumber = ({ mantissa, exponent }: Wide): number => shifted(mantissa, exponent);
/** Gives the absolute error bound as a double. */
export const errorOf = ({ error, exponent }: Wide): number => shifted(error, exponent);
/** A 0 that is left by cancellation has an error, and so is not exact. */
export const isExactlyZero = ({ mantissa, error }: Wide): boolean => mantissa === 0 && error === 0;

/** The whole number that this is, to within its error. */
export function wholeOf(x: Wide): number | undefined {
  const value = toNumber(x);
  const whole = Math.round(value);
  return x.exponent === 0 && Math.abs(value - whole) <= Math.min(x.error, FARTHEST_FROM_WHOLE)
    ? whole
    : undefined;
}

/** Whole numbers add and multiply exactly. */
const roundingOf = (result: number, a: number, b: number): number =>
  Number.isSafeInteger(result) && Number.isInteger(a) && Number.isInteger(b)
    ? 0
    : ROUNDING * Math.abs(result);

/**
 * Adds two numbers. As in every operation here, the result's error is what the operands carry in, plus its own
 * rounding.
 */
/** A sum from which each part comes back exactly was not rounded. So 1 − t is exact next to 1, where it matters. */
const roundingOfSum = (sum: number, a: number, b: number): number =>
  sum - a === b && sum - b === a ? 0 : ROUNDING * Math.abs(sum);

/** Two factors of 24 bits each, such as 2^j and 0.5, have an exact product. */
function roundingOfProduct(product: number, a: number, b: number): number {
  const isExact = a === 1 || b === 1 || (Math.fround(a) === a && Math.fround(b) === b);
  return isExact ? 0 : roundingOf(product, a, b);
}

export function plus(a: Wide, b: Wide): Wide {
  if (a.exponent === b.exponent) {
    const sum = a.mantissa + b.mantissa;
    return wide(sum, a.error + b.error + roundingOfSum(sum, a.mantissa, b.mantissa), a.exponent);
  }
  // A 0 has the exponent 0, to which a tiny number must not be shifted.
  if (isExactlyZero(a)) return b;
  if (isExactlyZero(b)) return a;
  const [large, small] = a.exponent > b.exponent ? [a, b] : [b, a];
  const bits = small.exponent - large.exponent;
  const sum = large.mantissa + shifted(small.mantissa, bits);
  return wide(sum, large.error + shifted(small.error, bits) + ROUNDING * Math.abs(sum), large.exponent);
}

/** Subtracts from 0, which unlike a minus sign never gives −0. */
export const negated = ({ mantissa, exponent, error }: Wide): Wide => ({
  mantissa: 0 - mantissa,
  exponent,
  error,
});

export function times(a: Wide, b: Wide): Wide {
  const product = a.mantissa * b.mantissa;
  const carried = Math.abs(a.mantissa) * b.error + (Math.abs(b.mantissa) + b.error) * a.error;
  return wide(product, carried + roundingOfProduct(product, a.mantissa, b.mantissa), a.exponent + b.exponent);
}

/** Divides a by b. A divisor within its error of 0 counts as 0. */
export function over(a: Wide, b: Wide): Wide {
  if (Math.abs(b.mantissa) <= b.error) throw new Undefined("this divides by zero");
  const quotient = a.mantissa / b.mantissa;
  const carried = (a.error + Math.abs(quotient) * b.error) / (Math.abs(b.mantissa) - b.error);
  return wide(quotient, carried + roundingOf(quotient, a.mantissa, b.mantissa), a.exponent - b.exponent);
}

/** Computes e^x as e^(x − bits × ln 2) × 2^bits, so that it cannot overflow. */
export function exponential(x: Wide): Wide {
  const value = toNumber(x);
  const bits = Math.abs(value) < ORDINARY_LOGARITHM ? 0 : Math.round(value / Math.LN2);
  const mantissa = Math.exp(value - bits * Math.LN2);
  return wide(mantissa, mantissa * (Math.expm1(errorOf(x)) + ROUNDING * (1 + Math.abs(bits))), bits);
}

/** Takes the natural logarithm of a number that is above 0 by more than its error. */
export function logarithm({ mantissa, exponent, error }: Wide): Wide {
  if (!(mantissa > error)) throw new Undefined("this takes the logarithm of a number that is not above 0");
  const value = Math.log(mantissa) + exponent * Math.LN2;
  return wide(value, error / (mantissa - error) + 2 * ROUNDING * Math.abs(value));
}

/** Raises a number to a power, where 0^0 is 1. A negative base needs a whole index. */
export function power(base: Wide, index: Wide): Wide {
  const whole = wholeOf(index);
  const by = whole ?? toNumber(index);
  const size = Math.abs(base.mantissa);
  if (by === 0) return ONE;
  if (size <= base.error) {
    if (by < 0) throw new Undefined("this divides by zero");
    // The base may be 0, so the result is 0, within the power of the most that the base can be.
    const bound = size + base.error === 0 ? ZERO : power(wide(size + base.error, 0, base.exponent), wide(by));
    return wide(0, bound.mantissa, bound.exponent);
  }
  if (base.mantissa < 0 && whole === undefined) throw new Undefined("this takes a root of a negative number");
  const plain = base.exponent === 0 ? base.mantissa ** by : 0;
  if (isOrdinary(Math.abs(plain))) {
    // This is the error of the result's logarithm.
    const spread =
      Math.abs(by) * (base.error / size) +
      (whole === undefined ? Math.abs(Math.log(size)) * errorOf(index) : 0);
    return wide(
      plain,
      Math.abs(plain) * (spread < LINEAR_GROWTH ? spread : Math.expm1(spread)) + roundingOf(plain, size, by),
    );
  }
  if (whole === undefined) return exponential(times(index, logarithm(base)));
  // Repeated squaring keeps the sign of a negative base, which a logarithm cannot.
  let result = ONE;
  let square = base;
  for (let rest = Math.abs(whole); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = times(result, square);
    if (rest > 1) square = times(square, square);
  }
  return whole < 0 ? over(ONE, result) : result;
}
