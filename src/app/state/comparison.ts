// A comparison shows the model side by side in several bases: those of a varied parameter, or those that were pinned.

import { isSameBasis } from "../../basis/basis.ts";
import { outcomeOf } from "../../basis/errors.ts";
import { checkModel } from "../../geometry/check.ts";
import { remembered } from "../../geometry/collections.ts";
import { hasSurface, type Bases, type Model } from "../../geometry/model.ts";
import { columnsFor, MOST_PANELS, variedBases } from "../../figures/surface/panels.ts";
import { type State, useStore, type Work } from "./store.ts";

/** The panels of a comparison, row by row. */
export interface Comparison {
  readonly models: readonly Model[];
  readonly columns: number;
}

/** Whether panels are shown, which takes a comparison that is switched on and valid. */
export const isComparing = ({ work }: Pick<State, "work">): boolean => comparisonOf(work).value !== undefined;

/** Whether the bases agree in both directions. */
export const hasSameBases = (a: Bases, b: Bases): boolean => isSameBasis(a.u, b.u) && isSameBasis(a.v, b.v);

/** The work's panels, or why they cannot be made. There is neither while comparing is off. */
export const comparisonOf = remembered(
  ({ model, figures, fitting }: Work): { value?: Comparison; problem?: string } => {
    const { mode, variations, pins } = figures.comparison;
    if (mode === "off" || fitting || !hasSurface(model)) return {};
    return outcomeOf(() => {
      // After the pins comes the present setting, which the sliders move.
      const pinned =
        pins.length === MOST_PANELS.all || pins.some((pin) => hasSameBases(pin, model))
          ? pins
          : [...pins, model];
      const { settings, columns } =
        mode === "varied"
          ? variedBases(model, variations)
          : { settings: pinned, columns: columnsFor(pinned.length) };
      return { models: settings.map(({ u, v }) => checkModel({ ...model, u, v })), columns };
    });
  },
);

/** The present panels, for a component. */
export const useComparison = (): Comparison | undefined => useStore(({ work }) => comparisonOf(work).value);
