import { BEZIER, describeBasis } from "../../../basis/basis.ts";
import { outcomeOf } from "../../../basis/errors.ts";
import { checkModel } from "../../../geometry/check.ts";
import type { Curve, Model } from "../../../geometry/model.ts";
import { extrude, revolve } from "../../../geometry/operations/from-curve.ts";
import { showModel } from "../../commands/files.ts";
import { notify } from "../../state/notices.ts";
import { getState } from "../../state/store.ts";
import { currentSheet } from "./editing.ts";
import { chosenCurve } from "./sheet.ts";

/** The curves come along, so that the user can go back, refine one and make the surface again. */
function showSurface(name: string, make: (curve: Curve) => Model): void {
  const curve = chosenCurve(currentSheet());
  const { curves } = getState().work.model;
  showModel({ ...make(curve), name, curves: curves.length > 0 ? curves : [curve] });
}

export function revolveChosen(): void {
  const { v } = getState().work.model;
  const { value: round } = outcomeOf(() => checkModel(revolve(chosenCurve(currentSheet()), v)));
  showSurface("Revolved curve", (curve) => round ?? revolve(curve, BEZIER));
  if (!round) notify(`${describeBasis(v)} cannot draw a circle, so v is now classical Bézier.`);
}

export function extrudeChosen(): void {
  const { depth } = getState().work.figures.curves;
  showSurface("Extruded curve", (curve) => extrude(curve, [0, 0, depth]));
}
