import type { Preset, Presets } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";

type Settings = Figures["approximation"];

const preset = (label: string, caption: string, content: Partial<Settings>): Preset<Partial<Settings>> => ({
  label,
  caption,
  content: {
    f: "sin(2pi x)",
    family: "lupas",
    interval: [0, 1],
    degrees: "3, 6, 12, 48",
    largestDegree: 200,
    limit: true,
    rivals: undefined,
    ...content,
  },
});

/** The ready-made figures for one variable. Settings that a preset does not name stay as they are. */
export const APPROXIMATION_PRESETS: Presets<Partial<Settings>> = {
  Convergence: [
    preset("A fixed ratio", "With q/p = 0.8 the operators tend to their limit, not to f.", {
      parameters: { q: "0.8" },
    }),
    preset("A ratio tending to 1", "With q = 1 − 1/n the error falls to zero.", {
      parameters: { q: "1 − 1/n" },
      degrees: "4, 16, 64, 256",
      largestDegree: 1000,
    }),
    preset("Both parameters in n", "p = 1 − 1/(2n) and q = 1 − 1/n converge as well.", {
      f: "(x − 1/3)(x − 1/2)(x − 3/4)",
      parameters: { p: "1 − 1/(2n)", q: "1 − 1/n" },
    }),
    preset("A corner", "At the corner of |x − 0.5| the error falls only like 1/√n.", {
      f: "|x − 0.5|",
      parameters: { q: "1 − 1/n^2" },
      degrees: "4, 16, 64, 256",
      largestDegree: 1000,
    }),
    preset("The second moment", "Linear functions are reproduced; x² is not, by this much.", {
      f: "x^2",
      parameters: { q: "0.5" },
      degrees: "2, 3, 5",
    }),
  ],
  "The papers' parameters": [
    preset("Lupaş, p = 13, q = 25", "Above a ratio of 1 the nodes crowd towards 0.", {
      parameters: { p: "13", q: "25" },
      degrees: "3, 5, 8",
    }),
    preset("(p,q)-Bernstein, p = 0.8, q = 0.5", "The polynomial operator stalls at a fixed ratio too.", {
      family: "pq-bernstein",
      parameters: { p: "0.8", q: "0.5" },
      degrees: "3, 5, 8, 24",
    }),
    preset("(q,γ)-Bernstein, q = 0.8, γ = 1", "The operator on the interval [2, 5].", {
      f: "sin(2x)",
      family: "q-gamma",
      parameters: { q: "0.8", gamma: "1" },
      interval: [2, 5],
    }),
  ],
};
