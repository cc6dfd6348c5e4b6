import { LIMITS } from "../arguments.ts";
import { P_AND_Q, type Family } from "../family.ts";
import type { FullKernel } from "../kernel.ts";
import { lupasKernel } from "../lupas-kernel.ts";
import { formatCount, formatNumber } from "../phrases.ts";

/** The rational Lupaş (p,q) basis. Only q/p matters. */
export interface LupasBasis {
  readonly family: "lupas";
  readonly p: number;
  readonly q: number;
}

/** A ratio such as 0.0003/0.3 is at the limit, though its quotient rounds to just past it. */
const ROUNDING = 1 + 1e-12;

export const lupas: Family<LupasBasis, FullKernel> = {
  name: "lupas",
  label: "Lupaş (p,q)",
  parameters: P_AND_Q,
  hasInterval: false,
  fault: ({ p, q }) =>
    (q / p) * ROUNDING < LIMITS.minRatio || q / p > LIMITS.maxRatio * ROUNDING
      ? `q/p is ${formatNumber(q / p, 8)} (p = ${p}, q = ${q}), past the limit of ${LIMITS.minRatio} to ${formatCount(LIMITS.maxRatio)}`
      : undefined,
  kernel: ({ p, q }) => lupasKernel(q / p),
  mirror: (basis) => ({ ...basis, p: basis.q, q: basis.p }),
};
