import type { Basis } from "../../basis/basis.ts";
import type { MenuItem } from "../ui/Menu.tsx";

/** A ready-made figure, for a view's Presets menu. `content` is whatever that view needs to show it. */
export interface Preset<Content> {
  readonly label: string;
  /** One line on what the figure shows. */
  readonly caption: string;
  readonly content: Content;
}

/** Presets by the heading they stand under. */
export type Presets<Content> = Readonly<Record<string, readonly Preset<Content>[]>>;

/** Turns presets into menu items, each of which calls `load` with its content. */
export function presetItems<Content>(
  presets: Presets<Content>,
  load: (content: Content) => unknown,
): MenuItem[] {
  return Object.entries(presets).flatMap(([heading, group]) =>
    group.map(({ label, caption, content }, k) => ({
      heading: k === 0 ? heading : undefined,
      label,
      note: caption,
      run: () => load(content),
    })),
  );
}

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

/** The headings that the Curves and Basis views share in their Presets menus. */
export const HEADINGS = {
  lupas: "Lupaş (p,q)",
  weighted: "From the paper on weighted Lupaş curves",
  pqBernstein: "From the (p,q)-Bernstein paper",
  qGamma: "From the (q,γ)-Bernstein paper, on [2, 5]",
} as const;
