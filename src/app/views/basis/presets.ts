import { typeset } from "../../../basis/phrases.ts";
import { HEADINGS, lupas, pqBernstein, type Preset, type Presets, qGamma } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";

type Settings = Figures["basis"];

const preset = (
  label: string,
  caption: string,
  content: Partial<Settings> & Pick<Settings, "basis">,
): Preset<Settings> => ({
  label,
  caption,
  content: {
    degree: 3,
    weights: undefined,
    logit: false,
    classical: false,
    derivative: undefined,
    ...content,
  },
});

const onInterval = (q: number, gamma: number, caption: string): Preset<Settings> =>
  preset(`(q,γ)-Bernstein, q = ${typeset(q)}, γ = ${gamma}`, caption, { basis: qGamma(q, gamma) });

/** The ready-made figures of the Basis view, by their heading in the menu. */
export const BASIS_PRESETS: Presets<Settings> = {
  [HEADINGS.lupas]: [
    preset("Classical cubics", "With p = q the functions are Bernstein's.", { basis: lupas(1, 1) }),
    preset("Against the classical basis", "A ratio below 1 moves every peak to the right.", {
      basis: lupas(1, 0.5),
      classical: true,
    }),
    preset("An extreme ratio", "At q/p = 0.01 only the logit axis shows all the functions.", {
      basis: lupas(1, 0.01),
      degree: 10,
      logit: true,
    }),
  ],
  [HEADINGS.weighted]: [
    preset("Weighted, p = 4.5, q = 1.5", "Weights 1, 2, 4.5, 6 pull back what the ratio pushes right.", {
      basis: lupas(4.5, 1.5),
      weights: [1, 2, 4.5, 6],
    }),
    preset("Weighted, p = 13, q = 25", "With weights 1, 2, 4, 3 and q > p, the peaks crowd left.", {
      basis: lupas(13, 25),
      weights: [1, 2, 4, 3],
    }),
  ],
  [HEADINGS.pqBernstein]: [
    preset("(p,q)-Bernstein, p = 0.8, q = 0.5", "Polynomial cubics, non-negative because q ≤ p.", {
      basis: pqBernstein(0.8, 0.5),
    }),
  ],
  [HEADINGS.qGamma]: [
    onInterval(-0.95, 1, "A negative q, and still no function goes below zero."),
    onInterval(0, 1, "At q = 0 every q-integer but [0] is 1."),
    onInterval(0.8, 0, "Without γ: the Phillips basis, moved to [2, 5]."),
    onInterval(0.8, 2, "A larger γ lowers the inner functions."),
    onInterval(1.05, 3, "Past q = 1 the functions dip below zero, yet sum to 1."),
  ],
};
