// The undoable edits of the Curves view. They all go through `changeCurveSet`, which writes the result back
// to the model or to the sketch. Those that return a boolean say whether the change was accepted.

import type { Basis } from "../../../basis/basis.ts";
import { isEmpty } from "../../../geometry/model.ts";
import { endOf } from "../../../geometry/polygon.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { changeWork } from "../../state/history.ts";
import { getState } from "../../state/store.ts";
import { checkDrawn, withDrawnCurves, type DrawnCurve } from "./drawn-curve.ts";
import { selectPoint } from "./navigation.ts";
import { withPointDeleted, withPointInserted } from "./polygon-edits.ts";
import {
  chainOf,
  chosenCurve,
  curvesOf,
  endsMeet,
  type Settings,
  type CurveSet,
  curveSetOf,
  sketchOf,
} from "./curve-set.ts";

/** The curve set as it is now, for event handlers. Components use `useCurveSet`. */
export const currentCurveSet = (): CurveSet => curveSetOf(getState().work);

/**
 * One undoable step. The model is touched only if one of its own curves changes. A sketch stays out of it,
 * unless the model is empty and the sketch is being shaped: then it is what the user is making.
 */
export function changeCurveSet(
  edit: (curveSet: CurveSet) => Partial<CurveSet>,
  settings?: Partial<Settings>,
): boolean {
  return changeWork((work) => {
    const { model, figures } = work;
    const before = curveSetOf(work);
    const change = edit(before);
    const { curve, variants, chosen, index, ...rest } = { ...before, ...change };
    const all = change.all ?? (curve === before.curve ? before.all : withCurve(before, checkDrawn(curve)));
    const isShaped = curve.points !== before.curve.points || curve.weights !== before.curve.weights;
    const isSketch = rest.isSketch && !(isShaped && isEmpty(model));
    const isUnchanged = all === before.all && isSketch === before.isSketch;
    let sketch: Settings["sketch"];
    if (isSketch) sketch = isUnchanged ? figures.curves.sketch : sketchOf(all);
    // A model lists its splines after its other curves.
    const order = [...all.keys()].sort(
      (a, b) => Number(!!all[a].splineDirection) - Number(!!all[b].splineDirection),
    );
    const place = isSketch ? index : Math.max(order.indexOf(index), 0);
    return {
      ...work,
      model: isUnchanged || isSketch ? model : withDrawnCurves(model, all),
      figures: {
        ...figures,
        curves: { ...figures.curves, ...settings, index: place, sketch, variants: [...variants], chosen },
      },
    };
  });
}

/**
 * All the curves, with the edited one replaced. A chain has one basis, and its joints move together, also
 * where it closes.
 */
function withCurve(curveSet: CurveSet, curve: DrawnCurve): DrawnCurve[] {
  const { all, index, curve: old } = curveSet;
  const chain = chainOf(curveSet);
  const curves = all.with(index, curve);
  if (curve.basis !== old.basis) for (const k of chain) curves[k] = { ...curves[k], basis: curve.basis };
  const [before, after] = [-1, 1].map(
    (step) => chain[(chain.indexOf(index) + step + chain.length) % chain.length],
  );
  if (before !== index && endsMeet(all[before], old))
    curves[before] = { ...curves[before], points: curves[before].points.with(-1, endOf(curve, 0)) };
  if (after !== index && endsMeet(old, all[after]))
    curves[after] = { ...curves[after], points: curves[after].points.with(0, endOf(curve, 1)) };
  return curves;
}

/** Changes the curve or the variant that the controls act on. They all share their control points. */
export function changeChosen(edit: (curve: DrawnCurve) => DrawnCurve): boolean {
  return changeCurveSet((curveSet) => {
    const before = chosenCurve(curveSet);
    const next = checkDrawn(edit(before));
    if (curveSet.chosen === 0) return { curve: next };
    const variant = curveSet.variants[curveSet.chosen - 1];
    const weights = next.weights === before.weights ? variant.weights : next.weights && [...next.weights];
    return {
      curve: next.points === before.points ? curveSet.curve : { ...curveSet.curve, points: next.points },
      variants: curveSet.variants.with(curveSet.chosen - 1, { basis: next.basis, weights }),
    };
  });
}

/** Changes the number of points. Variants with weights of their own follow the same change. */
export function changePolygon(edit: (curve: DrawnCurve) => DrawnCurve): boolean {
  return changeCurveSet((curveSet) => {
    const [curve, ...others] = curvesOf(curveSet);
    const variants = curveSet.variants.map(({ basis, weights }, k) => ({
      basis,
      weights: weights && edit(others[k]).weights?.slice(),
    }));
    return { curve: edit(curve), variants };
  });
}

/** Gives the chosen curve or variant another basis. */
export const setBasis = (basis: Basis): boolean => changeChosen((curve) => ({ ...curve, basis }));

/** Sets the weight of the control point at index `place`, for the chosen curve or variant. */
export function setWeight(place: number, weight: number): boolean {
  return changeChosen((curve) => ({
    ...curve,
    weights: (curve.weights ?? curve.points.map(() => 1)).with(place, weight),
  }));
}

/** Moves the control point at index `place` to a point in the model's coordinates. */
export function movePoint(place: number, point: Vec3): boolean {
  return changeCurveSet(({ curve }) => ({ curve: { ...curve, points: curve.points.with(place, point) } }));
}

/** Inserts a control point so that it has the index `place`, and selects it. */
export function insertPoint(place: number, point: Vec3): void {
  if (changePolygon((curve) => withPointInserted(curve, place, point))) selectPoint(place);
}

/** Deletes the control point at index `place`, and selects the one before it. */
export function deletePoint(place: number): void {
  if (changePolygon((curve) => withPointDeleted(curve, place))) selectPoint(Math.max(place - 1, 0));
}
