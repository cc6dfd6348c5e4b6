// Works out from the state what colours the surface, and which lines are drawn on it.

import { useMemo } from "react";
import { cached, remembered } from "../../geometry/collections.ts";
import type { Model } from "../../geometry/model.ts";
import { withShared } from "../../geometry/operations/edit-points.ts";
import { DIMENSION, type Field, fieldRange } from "../../mesh/analysis.ts";
import type { Isolines } from "../../mesh/lines.ts";
import { comparisonOf } from "./comparison.ts";
import type { ScreenFit } from "./fitting.ts";
import type { Display } from "./settings.ts";
import { type State, useDisplay, useStore } from "./store.ts";

/** The number that a shading colours, if it colours one, with the end of its scale. */
export function fieldOf({
  work,
  display,
  selection,
}: Pick<State, "work" | "display" | "selection">): Required<Field> | undefined {
  const { shading } = display;
  if (!(shading in DIMENSION)) return undefined;
  if (shading === "influence") {
    const field = { kind: shading, points: withShared(work.model, selection.points) };
    return { ...field, range: fieldRange(work.model, field) };
  }
  const kind = shading as Exclude<Field["kind"], "influence">;
  // Panels share one scale, or equal colours would stand for unequal numbers.
  const models = comparisonOf(work).value?.models ?? [work.model];
  return { kind, range: display.range ?? Math.max(...models.map((model) => usualRange(model)(kind))) };
}

/** The scene and the legend both ask for it on every change. */
const usualRange = remembered((model: Model) =>
  cached((kind: Exclude<Field["kind"], "influence">) => fieldRange(model, { kind })),
);

/** {@link fieldOf} the present state, for a component. */
export function useField(): Required<Field> | undefined {
  const work = useStore((state) => state.work);
  const display = useDisplay();
  const selection = useStore((state) => state.selection);
  return useMemo(() => fieldOf({ work, display, selection }), [work, display, selection]);
}

/** The lines to draw, which are none while they are switched off. */
export function isolinesOf({ isolines, isolinesU, isolinesV, spacing }: Display): Isolines {
  return { u: isolines ? isolinesU : 0, v: isolines ? isolinesV : 0, spacing };
}

/** The fit whose residuals colour the surface, if one does. */
export function colouredFit({ work, display }: Pick<State, "work" | "display">): ScreenFit | undefined {
  const result = work.fitting?.result;
  return display.residuals && display.shading === "solid" && result?.residuals ? result : undefined;
}
