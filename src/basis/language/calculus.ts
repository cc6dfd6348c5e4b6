// Sums to infinity, integrals and Jackson integrals, of values that may be series.

import type { Interval } from "../numbers.ts";
import { formatCount } from "../phrases.ts";
import { plainOf } from "./functions.ts";
import { asExact, isSeries, minus, over, plus, signOf, times, type Value, valueOf } from "./series.ts";
import * as numbers from "./wide.ts";
import { ONE, ROUNDING, toNumber, Undefined, wide, type Wide, ZERO } from "./wide.ts";

type Integrand = (at: Value) => Value;

const bitsOf = ({ mantissa, exponent }: Wide): number => Math.log2(Math.abs(mantissa)) + exponent;

/** The logarithm of a term's size. Its error counts too, since a term in which f happens to be 0 still carries the weight's size there. */
function bulkOf(x: Value): number {
  return (
    Math.log2(isSeries(x) ? Math.abs(x.terms[0] ?? 0) : Math.abs(x.mantissa) + x.error / ROUNDING) +
    x.exponent
  );
}

/** So many terms in a row must be negligible, as a sum may have only every second or fourth term. */
const SETTLED_TERMS = 8;
/** A term that is exactly 0 says little of those to come, so a longer run of them is needed. */
const SETTLED_ZEROS = 128;
/** A sum whose terms are all exactly 0 this far is taken for 0. */
const MOST_LEADING_ZEROS = 5000;
const MOST_TERMS = 400_000;
const NEGLIGIBLE_BITS = 64;

/** Stops once the terms fall, and a geometric series that falls as fast would add nothing. */
export function endlessSum(term: (k: number) => Value): Value {
  let [sum, largest, last]: [Value, number, number] = [ZERO, -Infinity, -Infinity];
  for (let k = 0, settled = 0; settled < SETTLED_TERMS; k++) {
    if (k === MOST_TERMS)
      throw new Undefined(`this sum has not settled after ${formatCount(MOST_TERMS)} terms`);
    const next = term(k);
    const bulk = bulkOf(next);
    sum = plus(sum, next);
    if (bulk === -Infinity)
      settled += largest > -Infinity || k > MOST_LEADING_ZEROS ? SETTLED_TERMS / SETTLED_ZEROS : 0;
    else {
      const tail = bulk < last ? bulk - Math.log2(1 - 2 ** (bulk - last)) : Infinity;
      settled =
        tail < largest - NEGLIGIBLE_BITS ? settled + 1 : bulk < largest - 2 * NEGLIGIBLE_BITS ? settled : 0;
      [largest, last] = [Math.max(largest, bulk), bulk];
    }
  }
  return sum;
}

/** From 0 to b it is (1 − q) b Σ q^j g(b q^j), and between two limits the difference of two such. */
export function jacksonIntegral(integrand: Integrand, from: Value, to: Value, ratio: Value): Value {
  const q = toNumber(plainOf(ratio));
  if (q === 1) return integral(integrand, from, to);
  if (!(q > 0 && q < 1)) throw new Undefined(`a Jackson integral needs a q above 0 and at most 1, not ${q}`);
  const upTo = (end: Value): Value =>
    signOf(end) === 0
      ? ZERO
      : endlessSum((j) => {
          const at = times(end, numbers.power(wide(q), wide(j)));
          return times(at, integrand(at));
        });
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

const STEPS = 16;
const [FINE, COARSE] = [/* @__PURE__ */ ruleWeights(STEPS), /* @__PURE__ */ ruleWeights(STEPS / 2)];
/** The rule has points at the ends, so no jump can hide beside one. They stay this far inside, where an integrand may be infinite. */
const MARGIN = 2 ** -50;
/** A jump takes about 45 halvings to pin down. */
const MOST_HALVINGS = 600;
/** The coarse rule must agree to 2^−40, and the fine one is then good to the last digits. */
const AGREEING_BITS = 40;

interface Stretch {
  readonly shares: Interval;
  readonly value: Value;
  /** How far the coarse rule is from it, beyond rounding. */
  readonly doubt: Wide;
}

/** What a moving limit adds is integrated apart. If all the samples moved with it, a jump between them would be lost to the derivative. */
export function integral(integrand: Integrand, from: Value, to: Value): Value {
  const [start, end] = [valueOf(from), valueOf(to)];
  if (toNumber(start) === toNumber(end)) return quadrature(integrand, from, to);
  const beyond = (fixed: Wide, limit: Value): Value =>
    isSeries(limit) ? quadrature(integrand, fixed, limit) : ZERO;
  return plus(quadrature(integrand, start, end), minus(beyond(end, to), beyond(start, from)));
}

/** Halves the most doubtful stretch until none is doubtful. What doubt is left goes into the result's error. */
function quadrature(integrand: Integrand, from: Value, to: Value): Value {
  const width = minus(to, from);
  if (!isSeries(width) && width.mantissa === 0) return ZERO;
  const stretchOf = (low: number, high: number): Stretch => {
    let [fine, coarse]: Value[] = [ZERO, ZERO];
    for (let j = 0; j <= STEPS; j++) {
      const share = low + (high - low) * Math.sin((Math.PI * j) / STEPS / 2) ** 2;
      const inside = Math.min(Math.max(share, high * MARGIN), 1 - MARGIN);
      const sample = integrand(plus(from, times(width, wide(inside))));
      fine = plus(fine, times(sample, FINE[j]));
      if (j % 2 === 0) coarse = plus(coarse, times(sample, COARSE[j / 2]));
    }
    const gap = valueOf(minus(fine, coarse));
    const doubt = wide(Math.max(Math.abs(gap.mantissa) - gap.error, 0) * (high - low), 0, gap.exponent);
    return { shares: [low, high], value: times(fine, wide(high - low)), doubt };
  };
  const stretches = [stretchOf(0, 1)];
  for (let round = 0; ; round++) {
    const worst = stretches.reduce((a, b) => (bitsOf(b.doubt) > bitsOf(a.doubt) ? b : a));
    const size = Math.max(...stretches.map(({ value }) => bitsOf(valueOf(value))));
    const isSettled = bitsOf(worst.doubt) <= size - AGREEING_BITS;
    if (isSettled)
      return times(
        width,
        stretches.reduce((sum: Value, { value }) => plus(sum, value), ZERO),
      );
    const [low, high] = worst.shares;
    if (round === MOST_HALVINGS || high - low < 4 * MARGIN * high)
      return times(width, withDoubt(stretches, size));
    stretches.splice(
      stretches.indexOf(worst),
      1,
      stretchOf(low, (low + high) / 2),
      stretchOf((low + high) / 2, high),
    );
  }
}

function withDoubt(stretches: readonly Stretch[], size: number): Value {
  const doubt = stretches.reduce((sum, stretch) => numbers.plus(sum, stretch.doubt), ZERO);
  if (bitsOf(doubt) > size - AGREEING_BITS / 2) throw new Undefined("this integral does not settle");
  return stretches.reduce(
    (sum: Value, { value }) => plus(sum, value),
    wide(0, doubt.mantissa, doubt.exponent),
  );
}

/** Enough for the smooth functions that bases are integrated from, such as sines of a few turns. */
const CHEBYSHEV_TERMS = 40;

/**
 * The integral from the interval's start, as a Chebyshev series, if the integrand is smooth enough for one. Bases that are
 * defined by integrating those of the degree below would otherwise cost a whole quadrature for each point of the next.
 */
export function antiderivative(integrand: Integrand, [start, end]: Interval): Integrand | undefined {
  const angles = Array.from({ length: CHEBYSHEV_TERMS }, (_, j) => (Math.PI * (j + 0.5)) / CHEBYSHEV_TERMS);
  const samples = angles.map((angle) =>
    valueOf(integrand(wide(start + (end - start) * Math.cos(angle / 2) ** 2))),
  );
  const values = samples.map(toNumber);
  const own = angles.map(
    (_, k) =>
      (2 / CHEBYSHEV_TERMS) * values.reduce((sum, value, j) => sum + value * Math.cos(k * angles[j]), 0),
  );
  const size = Math.max(...values.map(Math.abs));
  // The last terms show the noise in the samples, which is a truer measure than their error bounds after several integrations.
  const noise = Math.max(16 * ROUNDING * size, ...own.slice(-6).map((factor) => 2 * Math.abs(factor)));
  const count = own.findLastIndex((factor) => Math.abs(factor) > noise) + 1;
  if (!numbers.isOrdinary(size) || noise > 2 ** -AGREEING_BITS * size) return undefined;
  // The samples stop short of the ends, so a jump or corner beside one shows only as a misfit there.
  const fitsAt = (share: number): boolean => {
    const angle = Math.acos(2 * share - 1);
    const fitted = own.reduce((sum, factor, k) => sum + factor * Math.cos(k * angle), -own[0] / 2);
    const found = toNumber(valueOf(integrand(wide(start + (end - start) * share))));
    return Math.abs(found - fitted) <= CHEBYSHEV_TERMS * 2 ** -AGREEING_BITS * size;
  };
  if (!fitsAt(MARGIN) || !fitsAt(1 - MARGIN)) return undefined;
  const factors = Array.from({ length: count }, (_, k) =>
    wide(((end - start) * (own[k] - (k + 2 < count ? own[k + 2] : 0))) / (4 * (k + 1))),
  );
  const error = wide(0, (end - start) * noise);
  return (at) => {
    // Clenshaw's recurrence. The argument is taken as exact, or its error bound would double with each term.
    const x = minus(over(minus(at, wide(start)), wide((end - start) / 2)), ONE);
    let [next, after]: Value[] = [ZERO, ZERO];
    for (let k = count - 1; k >= 0; k--)
      [next, after] = [asExact(plus(factors[k], minus(times(plus(x, x), next), after))), next];
    return plus(minus(times(x, next), after), error);
  };
}
