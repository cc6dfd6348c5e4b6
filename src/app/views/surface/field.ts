import { useMemo } from "react";
import type { Model } from "../../../geometry/model.ts";
import { withShared } from "../../../geometry/operations/edit-points.ts";
import { type Field, fieldRange } from "../../../mesh/analysis.ts";
import type { Isolines } from "../../../mesh/lines.ts";
import type { ScreenFit } from "../../state/fitting.ts";
import type { Display, Shading } from "../../state/settings.ts";
import { type Selection, type State, useModel, useStore } from "../../state/store.ts";

/** The number that a shading colours, if it colours one. */
export function fieldOf(model: Model, shading: Shading, { points }: Selection): Field | undefined {
  if (shading === "influence") return { kind: shading, points: withShared(model, points) };
  return shading === "gaussian" || shading === "mean" || shading === "distance"
    ? { kind: shading }
    : undefined;
}

let last: { model: Model; kind: string; range: number } | undefined;

/** The scene and the legend both ask for the range on every change, so the last answer is kept. */
export function rangeOf(model: Model, field: Field): number {
  if (field.kind === "influence") return fieldRange(model, field);
  if (last?.model !== model || last.kind !== field.kind)
    last = { model, kind: field.kind, range: fieldRange(model, field) };
  return last.range;
}

export function useField(): Field | undefined {
  const model = useModel();
  const shading = useStore((state) => state.display.shading);
  const selection = useStore((state) => state.selection);
  return useMemo(() => fieldOf(model, shading, selection), [model, shading, selection]);
}

export function isolinesOf({ isolines, isolinesU, isolinesV, spacing }: Display): Isolines {
  return { u: isolines ? isolinesU : 0, v: isolines ? isolinesV : 0, spacing };
}

/** The fit whose residuals colour the surface, if one does. */
export function colouredFit({ work, display }: Pick<State, "work" | "display">): ScreenFit | undefined {
  const result = work.fitting?.result;
  return display.residuals && display.shading === "solid" && result?.residuals ? result : undefined;
}
