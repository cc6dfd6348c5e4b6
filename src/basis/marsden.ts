// The coefficients with which a basis reproduces a given polynomial.

import { checkChoice, checkNumbers, checkWhole, finiteNumber, LIMITS } from "./arguments.ts";
import { describeBasis, fullKernelOf, kernelOf, type Basis } from "./basis.ts";
import { LupasError } from "./errors.ts";
import type { QGammaBasis } from "./families/q-gamma.ts";
import { solve } from "./matrix.ts";
import { binomialRow } from "./q-calculus.ts";

/** The c_k in the (q,γ)-Marsden identity ∏_{i<n} (x − t + (γ + t − a)(1 − q^i)) = Σ c_k B_k(t). */
export function marsdenCoefficients(basis: QGammaBasis, degree: number, x: number): number[] {
  checkWhole("the degree", degree, 1, LIMITS.degree);
  const [a, b] = kernelOf(basis, degree).interval;
  checkChoice("the basis's family", basis.family, ["q-gamma"]);
  x = finiteNumber("x", x);
  const { q, gamma } = basis;
  return Array.from({ length: degree + 1 }, (_, k) => {
    let product = 1;
    for (let j = 0; j < degree; j++) {
      product *= j < k ? x - b * q ** j + (gamma - a) * (1 - q ** j) : x - a + gamma * (1 - q ** j);
    }
    return product;
  });
}

/** The c_k with Σ c_k B_k(t) = Σ powers[j] t^j, in any polynomial family. */
export function polynomialCoefficients(basis: Basis, powers: readonly number[], degree?: number): number[] {
  checkNumbers("powers", powers);
  degree ??= Math.max(powers.length - 1, 1);
  checkWhole("the degree", degree, Math.max(powers.length - 1, 1), LIMITS.degree);
  const kernel = fullKernelOf(basis, "finding coefficients", degree);
  const [a, b] = kernel.interval;
  // Horner's rule on coefficients of τ^k (1 − τ)^(m − k), in which t = a(1 − τ) + bτ and 1 is a binomial row.
  let scaled: number[] = [];
  for (let m = 0; m <= degree; m++) {
    const lower = scaled;
    const power = powers[degree - m] ?? 0;
    scaled = Array.from(
      binomialRow(m, 1, 1),
      (one, k) => power * one + a * (lower[k] ?? 0) + b * (lower[k - 1] ?? 0),
    );
  }
  // Those give the polynomial's Bézier coefficients, from which the basis's own Bézier matrix leads back.
  const bernstein = Array.from(binomialRow(degree, 1, 1), (binomial, k) => [scaled[k] / binomial]);
  const coefficients = solve(kernel.bezierMatrix(degree, 0, 1), bernstein).flat();
  if (kernel.bezierSkew(degree) !== 1 || !coefficients.every(Number.isFinite)) {
    throw new LupasError(`${describeBasis(basis)} does not span the polynomials of degree ${degree}`);
  }
  return coefficients;
}
