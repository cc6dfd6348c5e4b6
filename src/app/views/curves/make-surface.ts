import type { Curve, Model } from "../../../geometry/model.ts";
import { extrude, revolve } from "../../../geometry/operations/from-curve.ts";
import { showModel } from "../../commands/files.ts";
import { getState } from "../../state/store.ts";
import { currentSheet } from "./editing.ts";
import { chosenCurve, sketchOf } from "./sheet.ts";

/**
 * The curve becomes the sketch, so that the user can go back, refine it and make the surface again. In the
 * model it would float off the surface at the next change of q.
 */
function showSurface(name: string, make: (curve: Curve) => Model): void {
  const sheet = currentSheet();
  const { model, figures } = getState().work;
  const curves = model.curves.filter((_, k) => k !== sheet.index);
  const settings = {
    ...figures.curves,
    index: 0,
    sketch: sketchOf(sheet.curve),
    variants: [...sheet.variants],
  };
  showModel({ ...make(chosenCurve(sheet)), name, curves }, { ...figures, curves: settings });
}

/** Round in the classical basis, whatever the last model had, so that Reset to Bézier keeps it round. */
export function revolveChosen(): void {
  showSurface("Revolved curve", (curve) => revolve(curve));
}

export function extrudeChosen(): void {
  const { depth } = getState().work.figures.curves;
  showSurface("Extruded curve", (curve) => extrude(curve, [0, 0, depth]));
}
