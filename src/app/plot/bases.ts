import type { Basis } from "../../basis/basis.ts";

// Short names for the bases of the presets.

export const lupas = (p: number, q: number): Basis => ({ family: "lupas", p, q });
export const pqBernstein = (p: number, q: number): Basis => ({ family: "pq-bernstein", p, q });
/** On [2, 5], as in the figures of Soro, Haudié and Koua. */
export const qGamma = (q: number, gamma: number): Basis => ({
  family: "q-gamma",
  q,
  gamma,
  interval: [2, 5],
});

export const HEADINGS = {
  lupas: "Lupaş (p,q)",
  weighted: "From the paper on weighted Lupaş curves",
  pqBernstein: "From the (p,q)-Bernstein paper",
  qGamma: "From the (q,γ)-Bernstein paper, on [2, 5]",
} as const;
