// Sums to infinity, integrals and Jackson integrals, of values that may be series.
//
// Integrals use adaptive Clenshaw–Curtis quadrature: each panel is integrated by a fine rule and by a coarse one on every
// second point, and the panel where they differ most is halved. Sizes are compared as base-2 logarithms, since a wide
// number may be beyond the range of doubles.

import type { Interval } from "../numbers.ts";
import { formatCount } from "../phrases.ts";
import { plainOf } from "./functions.ts";
import { asExact, isSeries, minus, over, plus, signOf, times, type Value, valueOf } from "./series.ts";
import * as numbers from "./wide.ts";
import { ONE, ROUNDING, toNumber, Undefined, wide, type Wide, ZERO } from "./wide.ts";

export type Integrand = (at: Value) => Value;

const log2Of = ({ mantissa, exponent }: Wide): number => Math.log2(Math.abs(mantissa)) + exponent;

/** The logarithm of a term's size. Its error counts too, since a term in which f happens to be 0 still carries the weight's size there. */
function log2OfTerm(x: Value): number {
  const size = isSeries(x) ? Math.abs(x.terms[0] ?? 0) : Math.abs(x.mantissa) + x.error / ROUNDING;
  return Math.log2(size) + x.exponent;
}

/** So many terms in a row must be negligible, as a sum may have only every second or fourth term. */
const SETTLED_TERMS = 8;
/** A term that is exactly 0 says little of those to come, so a longer run of them is needed. */
const SETTLED_ZEROS = 128;
/** A sum whose terms are all exactly 0 this far is taken for 0. */
const MOST_LEADING_ZEROS = 5000;
/** A sum that has not settled by then is refused. */
const MOST_TERMS = 400_000;
/** A tail that is so many bits below the largest term cannot change a double, which has 53. */
const NEGLIGIBLE_BITS = 64;

/** Stops once the terms fall, and a geometric series that falls as fast would add nothing. */
export function endlessSum(term: (k: number) => Value): Value {
  let sum: Value = ZERO;
  // These are logarithms: of the largest term so far, and of the last that was not 0.
  let largest = -Infinity;
  let last = -Infinity;
  for (let k = 0, settled = 0; settled < SETTLED_TERMS; k++) {
    if (k === MOST_TERMS)
      throw new Undefined(`this sum has not settled after ${formatCount(MOST_TERMS)} terms`);
    const next = term(k);
    const size = log2OfTerm(next);
    sum = plus(sum, next);
    if (size === -Infinity) {
      const hasBegun = largest > -Infinity || k > MOST_LEADING_ZEROS;
      if (hasBegun) settled += SETTLED_TERMS / SETTLED_ZEROS;
      continue;
    }
    const tail = size < last ? size - Math.log2(1 - 2 ** (size - last)) : Infinity;
    // A term that does not fall starts the count again, unless it is too small to matter by far.
    const isFarBelow = size < largest - 2 * NEGLIGIBLE_BITS;
    if (tail < largest - NEGLIGIBLE_BITS) settled++;
    else if (!isFarBelow) settled = 0;
    largest = Math.max(largest, size);
    last = size;
  }
  return sum;
}

/** From 0 to b it is (1 − q) b Σ q^j g(b q^j), and between two limits the difference of two such. */
export function jacksonIntegral(integrand: Integrand, from: Value, to: Value, ratio: Value): Value {
  const q = toNumber(plainOf(ratio));
  if (q === 1) return integral(integrand, from, to);
  if (!(q > 0 && q < 1)) throw new Undefined(`a Jackson integral needs a q above 0 and at most 1, not ${q}`);
  const upTo = (end: Value): Value => {
    if (signOf(end) === 0) return ZERO;
    return endlessSum((j) => {
      const at = times(end, numbers.power(wide(q), wide(j)));
      return times(at, integrand(at));
    });
  };
  return times(minus(ONE, ratio), minus(upTo(to), upTo(from)));
}

/** The weights of Clenshaw and Curtis's rule on [0, 1], for the places (1 − cos(π j / steps))/2. */
function ruleWeights(steps: number): Wide[] {
  return Array.from({ length: steps + 1 }, (_, j) => {
    let sum = 1;
    for (let k = 1; 2 * k <= steps; k++)
      sum -= ((2 * k === steps ? 1 : 2) * Math.cos((2 * Math.PI * j * k) / steps)) / (4 * k * k - 1);
    return wide(sum / steps / (j % steps === 0 ? 2 : 1));
  });
}

/** The fine rule has so many steps. The coarse one has half as many, and so needs no samples of its own. */
const STEPS = 16;
const FINE = /* @__PURE__ */ ruleWeights(STEPS);
const COARSE = /* @__PURE__ */ ruleWeights(STEPS / 2);
/** The rule has points at the ends, so no jump can hide beside one. They stay this far inside, where an integrand may be infinite. */
const MARGIN = 2 ** -50;
/** A jump takes about 45 halvings to pin down. */
const MOST_HALVINGS = 600;
/** The coarse rule must agree to 2^−40, and the fine one is then good to the last digits. */
const AGREEING_BITS = 40;

/** A part of the range of integration. Its ends and its value are scaled as if the range were [0, 1]. */
interface Panel {
  readonly shares: Interval;
  readonly value: Value;
  /** How far the coarse rule is from it, beyond rounding. */
  readonly errorEstimate: Wide;
}

/** What a moving limit adds is integrated apart. If all the samples moved with it, a jump between them would be lost to the derivative. */
export function integral(integrand: Integrand, from: Value, to: Value): Value {
  const [start, end] = [valueOf(from), valueOf(to)];
  if (toNumber(start) === toNumber(end)) return quadrature(integrand, from, to);
  const beyond = (fixed: Wide, limit: Value): Value =>
    isSeries(limit) ? quadrature(integrand, fixed, limit) : ZERO;
  return plus(quadrature(integrand, start, end), minus(beyond(end, to), beyond(start, from)));
}

/** A tail that falls like 1/s² halves with each doubling of s, and has settled long before so many. */
const MOST_DOUBLINGS = 100;
/** An integrand that is exactly 0 for so many doublings in a row is taken to stay 0. */
const MOST_EMPTY_DOUBLINGS = 30;

/**
 * The integral from a point to infinity (direction 1) or to minus infinity (−1), as a sum over stretches that double in length.
 * It ends at the second stretch in a row that is negligible and smaller than the one before.
 */
export function endlessIntegral(integrand: Integrand, from: Value, direction: number): Value {
  const endOf = (doubling: number): Wide => numbers.plus(valueOf(from), wide(direction * 2 ** doubling));
  let sum = integral(integrand, from, endOf(0));
  // These are logarithms, as in `endlessSum`.
  let largest = log2OfTerm(sum);
  let last = largest;
  let settled = 0;
  for (let doubling = 0; settled < 2; doubling++) {
    if (doubling === MOST_DOUBLINGS) throw new Undefined("this integral does not settle");
    const stretch = quadrature(integrand, endOf(doubling), endOf(doubling + 1), largest - doubling);
    const size = log2OfTerm(stretch);
    sum = plus(sum, stretch);
    if (size === -Infinity) settled += 2 / MOST_EMPTY_DOUBLINGS;
    else settled = size < last && size < largest - NEGLIGIBLE_BITS ? settled + 1 : 0;
    largest = Math.max(largest, size);
    last = size;
  }
  return sum;
}

/**
 * Halves the panel with the largest error estimate until every estimate is negligible, or halving can do no more.
 * Where the result is only part of an integral, `leastSize` is the logarithm of a mean value that would matter to the whole.
 */
function quadrature(integrand: Integrand, from: Value, to: Value, leastSize = -Infinity): Value {
  const width = minus(to, from);
  if (!isSeries(width) && width.mantissa === 0) return ZERO;
  const panelOf = (low: number, high: number): Panel => {
    let fine: Value = ZERO;
    let coarse: Value = ZERO;
    for (let j = 0; j <= STEPS; j++) {
      const share = low + (high - low) * Math.sin((Math.PI * j) / STEPS / 2) ** 2;
      const inside = Math.min(Math.max(share, high * MARGIN), 1 - MARGIN);
      const sample = integrand(plus(from, times(width, wide(inside))));
      fine = plus(fine, times(sample, FINE[j]));
      if (j % 2 === 0) coarse = plus(coarse, times(sample, COARSE[j / 2]));
    }
    const gap = valueOf(minus(fine, coarse));
    const errorEstimate = wide(
      Math.max(Math.abs(gap.mantissa) - gap.error, 0) * (high - low),
      0,
      gap.exponent,
    );
    return { shares: [low, high], value: times(fine, wide(high - low)), errorEstimate };
  };
  const panels = [panelOf(0, 1)];
  for (let round = 0; ; round++) {
    const worst = panels.reduce((a, b) => (log2Of(b.errorEstimate) > log2Of(a.errorEstimate) ? b : a));
    const size = Math.max(leastSize, ...panels.map(({ value }) => log2Of(valueOf(value))));
    const isSettled = log2Of(worst.errorEstimate) <= size - AGREEING_BITS;
    if (isSettled)
      return times(
        width,
        panels.reduce((sum: Value, { value }) => plus(sum, value), ZERO),
      );
    const [low, high] = worst.shares;
    if (round === MOST_HALVINGS || high - low < 4 * MARGIN * high)
      return times(width, unsettledSum(panels, size));
    panels.splice(panels.indexOf(worst), 1, panelOf(low, (low + high) / 2), panelOf((low + high) / 2, high));
  }
}

/** Accepts panels that agree to half the bits that were wanted, and puts their estimates into the result's error. */
function unsettledSum(panels: readonly Panel[], size: number): Value {
  const errorEstimate = panels.reduce((sum, panel) => numbers.plus(sum, panel.errorEstimate), ZERO);
  if (log2Of(errorEstimate) > size - AGREEING_BITS / 2) throw new Undefined("this integral does not settle");
  return panels.reduce(
    (sum: Value, { value }) => plus(sum, value),
    wide(0, errorEstimate.mantissa, errorEstimate.exponent),
  );
}

/** Enough for the smooth functions that bases are integrated from, such as sines of a few turns. */
const CHEBYSHEV_TERMS = 40;
/** So many last coefficients are taken for noise. In a smooth integrand, they have fallen to it. */
const NOISE_TERMS = 6;
/** The noise is never taken for less than so many roundings of the largest sample. */
const LEAST_NOISE_ROUNDINGS = 16;

/**
 * Finds an antiderivative on the interval as a Chebyshev expansion, if the integrand is smooth enough for one. Its
 * constant is arbitrary, so only differences mean anything. Bases that are defined by integrating those of the
 * degree below would otherwise cost a whole quadrature for each point of the next.
 */
export function antiderivative(integrand: Integrand, [start, end]: Interval): Integrand | undefined {
  const angles = Array.from({ length: CHEBYSHEV_TERMS }, (_, j) => (Math.PI * (j + 0.5)) / CHEBYSHEV_TERMS);
  const samples = angles.map((angle) =>
    valueOf(integrand(wide(start + (end - start) * Math.cos(angle / 2) ** 2))),
  );
  const values = samples.map(toNumber);
  const coefficients = angles.map(
    (_, k) =>
      (2 / CHEBYSHEV_TERMS) * values.reduce((sum, value, j) => sum + value * Math.cos(k * angles[j]), 0),
  );
  const size = Math.max(...values.map(Math.abs));
  // The last terms show the noise in the samples, which is a truer measure than their error bounds after several integrations.
  const noise = Math.max(
    LEAST_NOISE_ROUNDINGS * ROUNDING * size,
    ...coefficients.slice(-NOISE_TERMS).map((factor) => 2 * Math.abs(factor)),
  );
  const count = coefficients.findLastIndex((factor) => Math.abs(factor) > noise) + 1;
  if (!numbers.isOrdinary(size) || noise > 2 ** -AGREEING_BITS * size) return undefined;
  // The samples stop short of the ends, so a jump or corner beside one shows only as a misfit there.
  const fitsAt = (share: number): boolean => {
    const angle = Math.acos(2 * share - 1);
    const fitted = coefficients.reduce(
      (sum, factor, k) => sum + factor * Math.cos(k * angle),
      -coefficients[0] / 2,
    );
    const found = toNumber(valueOf(integrand(wide(start + (end - start) * share))));
    return Math.abs(found - fitted) <= CHEBYSHEV_TERMS * 2 ** -AGREEING_BITS * size;
  };
  if (!fitsAt(MARGIN) || !fitsAt(1 - MARGIN)) return undefined;
  // Integrating term by term, factors[k] is the coefficient of T_(k+1).
  const factors = Array.from({ length: count }, (_, k) =>
    wide(((end - start) * (coefficients[k] - (k + 2 < count ? coefficients[k + 2] : 0))) / (4 * (k + 1))),
  );
  const error = wide(0, (end - start) * noise);
  return (at) => {
    // Clenshaw's recurrence. The argument is taken as exact, or its error bound would double with each term.
    const x = minus(over(minus(at, wide(start)), wide((end - start) / 2)), ONE);
    let next: Value = ZERO;
    let after: Value = ZERO;
    for (let k = count - 1; k >= 0; k--) {
      const current = asExact(plus(factors[k], minus(times(plus(x, x), next), after)));
      after = next;
      next = current;
    }
    return plus(minus(times(x, next), after), error);
  };
}
