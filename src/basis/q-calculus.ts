// The q-analogues of integers, factorials and binomials. The q-integer [k] is 1 + q + … + q^(k−1), which is k at q = 1.
// The functions named pq… are public, and check their arguments.

import { checkWhole, finiteNumber, LIMITS } from "./arguments.ts";
import { LupasError } from "./errors.ts";
import type { Matrix } from "./matrix.ts";

/** [0], [1], …, [n] in the ratio r. Summed, because (1 − r^k)/(1 − r) fails at and near r = 1. */
export function qIntegers(n: number, r: number): Float64Array {
  const integers = new Float64Array(n + 1);
  for (let k = 1; k <= n; k++) integers[k] = 1 + r * integers[k - 1];
  return integers;
}

/** [k]/[n] for k = 0 … n, without the overflow of [n] itself when |r| > 1. */
export function qFractions(n: number, r: number): Float64Array {
  if (Math.abs(r) > 1) return qFractions(n, 1 / r).map((fraction, k) => fraction * r ** (k - n));
  const integers = qIntegers(n, r);
  if (integers[n] === 0) throw new LupasError(`the q-integer [${n}] is zero at q = ${r}`);
  return integers.map((integer) => integer / integers[n]);
}

/** Row n of the (p,q)-Pascal triangle. It never divides, so it holds where some [k] is 0. */
export function binomialRow(n: number, p: number, q: number): Float64Array {
  const row = new Float64Array(n + 1);
  row[0] = 1;
  for (let m = 1; m <= n; m++) {
    row[m] = 1;
    for (let k = m - 1; k > 0; k--) row[k] = p ** (m - k) * row[k - 1] + q ** k * row[k];
  }
  return row;
}

/** The (p,q)-integer [n] = p^(n−1) + p^(n−2) q + … + q^(n−1), for a whole n from 0 to 1,000 and any p and q. */
export function pqInteger(n: number, p: number, q: number): number {
  checkWhole("n", n, 0, LIMITS.operatorDegree);
  p = finiteNumber("p", p);
  q = finiteNumber("q", q);
  let sum = 0;
  for (let k = 0; k < n; k++) sum = p * sum + q ** k;
  return sum;
}

/** The (p,q)-factorial [n]! = [1][2]…[n]. Past the range of a double it is Infinity. */
export function pqFactorial(n: number, p: number, q: number): number {
  checkWhole("n", n, 0, LIMITS.operatorDegree);
  p = finiteNumber("p", p);
  q = finiteNumber("q", q);
  let product = 1;
  for (let k = 1; k <= n; k++) product *= pqInteger(k, p, q);
  return product;
}

/** The (p,q)-binomial [n]! / ([k]! [n−k]!); 0 unless k is one of 0 … n. */
export function pqBinomial(n: number, k: number, p: number, q: number): number {
  checkWhole("n", n, 0, LIMITS.operatorDegree);
  p = finiteNumber("p", p);
  q = finiteNumber("q", q);
  return binomialRow(n, p, q)[finiteNumber("k", k)] ?? 0;
}

/** Degree elevation for a basis built on q-integers: P*_k = (1 − λ_k) P_(k−1) + λ_k P_k, with λ_k = [n+1−k]/[n+1]. */
export function qElevationMatrix(degree: number, r: number): Matrix {
  const fractions = qFractions(degree + 1, r);
  return Array.from(fractions, (fraction, k) => {
    const row = new Array<number>(degree + 1).fill(0);
    // 1 − λ_k, without the cancellation: a heavy weight may multiply it.
    if (k > 0) row[k - 1] = r ** (degree + 1 - k) * fraction;
    if (k <= degree) row[k] = fractions[degree + 1 - k];
    return row;
  });
}
