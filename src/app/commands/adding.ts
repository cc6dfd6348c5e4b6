import {
  type Model,
  splineCurvesOf,
  hasSurface,
  splineSurfacesOf,
  contentsOf,
} from "../../geometry/model.ts";
import { combineModels } from "../../geometry/operations/combine.ts";
import { allRefs } from "../../geometry/operations/edit-points.ts";
import { usualIsolines } from "../../mesh/lines.ts";
import type { Figures } from "../state/figures.ts";
import { changeWork } from "../state/history.ts";
import { notify } from "../state/notices.ts";
import { getState, setDisplay, setState } from "../state/store.ts";
import { selectPoints } from "./editing.ts";
import { lookFrom } from "./looking.ts";

/** Adds a model's shapes to the present one, as one step, and selects them so that they can be moved. */
export function addModel(other: Model, name: string, figures?: Figures): boolean {
  const before = getState().work.model;
  let notes: readonly string[] = [];
  const isDone = changeWork((work) => {
    const combination = combineModels(work.model, other);
    notes = combination.notes;
    // The Curves view is to show the first added curve. It counts plain curves first, and then splines.
    const index =
      other.curves.length > 0
        ? before.curves.length
        : combination.model.curves.length + splineCurvesOf(before).length;
    const curves = { ...work.figures.curves, sketch: undefined, variants: undefined, chosen: 0, index };
    // The data of a fit describes the model no longer.
    return {
      model: combination.model,
      opened: work.opened,
      figures: figures ?? (hasSurface(other) ? work.figures : { ...work.figures, curves }),
    };
  });
  if (!isDone) return false;
  const { model } = getState().work;
  // Nets are counted in the same way: the patches, and then the splines.
  const isAdded = (net: number): boolean =>
    net < model.patches.length
      ? net >= before.patches.length
      : net - model.patches.length >= splineSurfacesOf(before).length;
  const lines = usualIsolines(model);
  setDisplay({ isolinesU: lines, isolinesV: lines });
  setState({ tab: hasSurface(other) ? "Surface" : "Curves" });
  if (hasSurface(other)) selectPoints(allRefs(model).filter(({ patch }) => isAdded(patch)));
  lookFrom();
  notify([`Added ${name}: ${contentsOf(other).join(", ")}.`, ...notes].join(" "));
  return true;
}
