import type { Family } from "../family.ts";
import type { FullKernel } from "../kernel.ts";
import type { Interval } from "../numbers.ts";
import { polynomialKernel } from "../polynomial-kernel.ts";

/** The (q,γ)-Bernstein basis on an interval: non-negative for −1 < q ≤ 1 and γ ≥ 0. */
export interface QGammaBasis {
  readonly family: "q-gamma";
  readonly q: number;
  readonly gamma: number;
  /** Defaults to [0, 1]. */
  readonly interval?: Interval;
}

export const qGamma: Family<QGammaBasis, FullKernel> = {
  name: "q-gamma",
  label: "(q,γ)-Bernstein",
  parameters: [
    {
      key: "q",
      symbol: "q",
      neutral: 1,
      positive: false,
      slider: [-1, 1.5],
      sweepTo: 0.05,
      inRatio: "numerator",
    },
    { key: "gamma", symbol: "γ", neutral: 0, positive: false, slider: [0, 5], sweepTo: 1 },
  ],
  hasInterval: true,
  kernel: ({ q, gamma, interval = [0, 1] }) =>
    polynomialKernel(q, (gamma * (1 - q)) / (interval[1] - interval[0]), interval),
};
