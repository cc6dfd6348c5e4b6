import type { Family } from "../family.ts";
import type { FullKernel } from "../kernel.ts";
import type { Interval } from "../numbers.ts";
import { polynomialKernel } from "../polynomial-kernel.ts";

/** The h-Bernstein basis on an interval: non-negative for h ≥ 0. */
export interface HBernsteinBasis {
  readonly family: "h-bernstein";
  readonly h: number;
  /** Defaults to [0, 1]. */
  readonly interval?: Interval;
}

export const hBernstein: Family<HBernsteinBasis, FullKernel> = {
  name: "h-bernstein",
  label: "h-Bernstein",
  parameters: [{ key: "h", symbol: "h", neutral: 0, positive: false, slider: [-0.25, 2], sweepTo: 1 }],
  hasInterval: true,
  kernel: ({ h, interval = [0, 1] }) => polynomialKernel(1, h / (interval[1] - interval[0]), interval),
};
