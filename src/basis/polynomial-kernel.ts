import {
  bezierMatrixOf,
  CLASSICAL_SHAPE,
  constantJet,
  valuesFromRatios,
  type BasisJet,
  type CasteljauForm,
  type FullKernel,
} from "./kernel.ts";
import type { Interval } from "./numbers.ts";
import { qElevationMatrix, qFractions, qIntegers } from "./q-calculus.ts";

/** A factor 1 + η[i] that is smaller than this is taken for a 0 that rounding has missed. */
const VANISHING_FACTOR = 1e-12;

/**
 * The kernel of every polynomial family. With x = (t − a)/(b − a) and q-integers taken in z,
 * B_k = [n k] ∏_{i<k} (x + η[i]) · ∏_{i<n−k} (1 − x z^i + η[i]) / ∏_{i<n} (1 + η[i]).
 */
export function polynomialKernel(z: number, eta: number, interval: Interval = [0, 1]): FullKernel {
  const [start, end] = interval;
  const width = end - start;
  const positionOf = (t: number): number => (t - start) / width;
  const nonNegative = z >= 0 && z <= 1 && eta >= 0;
  const step = (m: number, i: number, x: number, form: CasteljauForm): [number, number] =>
    casteljauFactors(z, eta, m, i, x, form);
  const known: Terms[] = [];
  const termsFor = (degree: number): Terms => {
    if (known[degree]) return known[degree];
    const shifts = qIntegers(degree, z).map((integer) => (eta === 0 ? 0 : eta * integer));
    known[degree] = { shifts, powers: shifts.map((_, i) => z ** i) };
    return known[degree];
  };
  return {
    interval,

    symmetric: z === 1,
    nonNegative,
    shapeKey:
      z === 1 && eta === 0 ? CLASSICAL_SHAPE : `polynomial ${z.toPrecision(14)} ${eta.toPrecision(14)}`,
    atParameter: (degree, t) => evaluate(termsFor(degree), positionOf(t), 1 / width),
    atPosition: (degree, x, into) => evaluate(termsFor(degree), x, 1, into),
    parameterAt: (_degree, x) => (x === 1 ? end : start + x * width),
    positionOf: (_degree, t) => positionOf(t),
    values(degree, t) {
      const x = positionOf(t);
      if (x === 0) return constantJet(degree).values;
      if (x === 1) return constantJet(degree).values.reverse();
      // Ratios need positive values, so any other basis is evaluated in quadratic time.
      if (!nonNegative) return evaluate(termsFor(degree), x, 0).values;
      return valuesFromRatios(successiveRatios(z, eta, degree, x));
    },
    casteljauStep: (degree, level, i, t, form) => step(degree - level, i, positionOf(t), form),
    bezierMatrix: (degree, from, to) =>
      bezierMatrixOf(degree, (m, i) => [step(m, i, from, "first"), step(m, i, to, "first")]),
    bezierSkew: () => 1,
    elevationMatrix: (degree) => qElevationMatrix(degree, z),
    nodes: (degree) => qFractions(degree, z),
    lastTurn: () => 0,
    fault(degree) {
      const zero = qIntegers(Math.max(degree - 1, 0), z).findIndex(
        (k) => Math.abs(1 + eta * k) < VANISHING_FACTOR,
      );
      return zero < 0 ? undefined : `factor ${zero} of its denominator is zero`;
    },
    // Away from the classical basis, the bends crowd towards one end, so it takes three times as many.
    detail: (degree) => (degree === 1 ? 1 : degree * (z === 1 && eta === 0 ? 2 : 6)),
  };
}

/** De Casteljau's factors. In the first form, they are the shares of function i of degree m that stay and advance. */
function casteljauFactors(
  z: number,
  eta: number,
  m: number,
  i: number,
  x: number,
  form: CasteljauForm,
): [number, number] {
  const integers = qIntegers(m, z);
  const alpha = (1 - x * z ** (m - i) + eta * integers[m - i]) / (1 + eta * integers[m]);
  const beta = (x + eta * integers[i]) / (1 + eta * integers[m]);
  return form === "first" ? [alpha, z ** (m - i) * beta] : [z ** i * alpha, beta];
}

/** Gives B_(k+1) / B_k for each k, in which nearly all the factors of the closed form cancel. */
function successiveRatios(z: number, eta: number, degree: number, x: number): Float64Array {
  const integers = qIntegers(degree, z);
  return new Float64Array(degree).map((_, k) => {
    const rest = degree - k - 1;
    return (
      (integers[rest + 1] * (x + eta * integers[k])) /
      (integers[k + 1] * (1 - x * z ** rest + eta * integers[rest]))
    );
  });
}

/** The parts of the factors that do not depend on x: the shifts η[i] and the powers z^i, for i = 0 … degree. */
interface Terms {
  readonly shifts: Float64Array;
  readonly powers: Float64Array;
}

/** Raises the degree one step at a time; `rate` is dx/d(the variable of differentiation). */
function evaluate({ shifts, powers }: Terms, x: number, rate: number, into?: BasisJet): BasisJet {
  const degree = shifts.length - 1;
  const jet = constantJet(degree, into);
  const { values, first, second } = jet;
  for (let m = 0; m < degree; m++) {
    const scale = 1 / (1 + shifts[m]);
    for (let i = m; i >= 0; i--) {
      const power = powers[m - i] * scale;
      const stay = (1 - x * powers[m - i] + shifts[m - i]) * scale;
      const advance = power * (x + shifts[i]);
      // This is the derivative of `advance`, and minus that of `stay`.
      const flow = power * rate;
      second[i + 1] += advance * second[i] + 2 * flow * first[i];
      second[i] = stay * second[i] - 2 * flow * first[i];
      first[i + 1] += advance * first[i] + flow * values[i];
      first[i] = stay * first[i] - flow * values[i];
      values[i + 1] += advance * values[i];
      values[i] *= stay;
    }
  }
  // The ends interpolate exactly, so that patches with a common row of points have a common edge.
  if (x === 1) values.fill(0)[degree] = 1;
  if (x === 0) values.fill(0)[0] = 1;
  return jet;
}
