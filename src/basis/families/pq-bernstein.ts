import { P_AND_Q, type Family } from "../family.ts";
import type { FullKernel } from "../kernel.ts";
import { polynomialKernel } from "../polynomial-kernel.ts";

/** The polynomial (p,q)-Bernstein basis: non-negative for q ≤ p. Only q/p matters. */
export interface PqBernsteinBasis {
  readonly family: "pq-bernstein";
  readonly p: number;
  readonly q: number;
}

export const pqBernstein: Family<PqBernsteinBasis, FullKernel> = {
  name: "pq-bernstein",
  label: "(p,q)-Bernstein",
  parameters: P_AND_Q,
  hasInterval: false,
  kernel: ({ p, q }) => polynomialKernel(q / p, 0),
};
