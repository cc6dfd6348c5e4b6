// Makes a surface from the curves that are being edited, by revolving, extruding or lofting them.

import { BEZIER } from "../../../basis/basis.ts";
import { hasSurface, type Model } from "../../../geometry/model.ts";
import { extrude, revolve } from "../../../geometry/operations/from-curve.ts";
import { loft } from "../../../geometry/operations/loft.ts";
import { endOf } from "../../../geometry/polygon.ts";
import { unitOf } from "../../../geometry/units.ts";
import { add, boundsOf, diagonalOf, distance, subtract, type Vec3 } from "../../../geometry/vector.ts";
import { addModel } from "../../commands/adding.ts";
import { showModel } from "../../commands/files.ts";
import { notify } from "../../state/notices.ts";
import { getState } from "../../state/store.ts";
import { type DrawnCurve, drawnCurvesOf, withDrawnCurves, asSpline, piecesOfDrawn } from "./drawn-curve.ts";
import { currentCurveSet } from "./editing.ts";
import { chainOf, chosenCurve, type CurveSet, sketchOf } from "./curve-set.ts";
import { fromView, inView } from "./view-axes.ts";

/**
 * Makes a surface from the curves at the indices `places`, and opens it or adds it to the model. The curves
 * become the sketch, so that the user can go back, refine them and make the surface again. In the model they
 * would float off the surface at the next change of q.
 */
function showSurface(
  name: string,
  places: readonly number[],
  make: (curves: DrawnCurve[]) => Model,
): boolean {
  const curveSet = currentCurveSet();
  const { model, figures } = getState().work;
  const { basis } = chosenCurve(curveSet);
  // If a variant is chosen, the surface is made from it, and the other curves take its basis.
  const used = places.map((k) => {
    if (k === curveSet.index) return chosenCurve(curveSet);
    return curveSet.chosen > 0 ? { ...curveSet.all[k], basis } : curveSet.all[k];
  });
  const remaining = drawnCurvesOf(model).filter((_, k) => curveSet.isSketch || !places.includes(k));
  const sketch = sketchOf(curveSet.isSketch ? curveSet.all : places.map((k) => curveSet.all[k]));
  const settings = {
    ...figures.curves,
    index: curveSet.isSketch ? curveSet.index : places.indexOf(curveSet.index),
    sketch,
    variants: [...curveSet.variants],
  };
  const surface = make(used);
  const nextFigures = { ...figures, curves: settings };
  if (figures.curves.addsSurface && hasSurface(model))
    return addModel(surface, name.toLowerCase(), nextFigures);
  // Curves of the model are in its unit, and a sketch is in none.
  const unit = curveSet.isSketch ? undefined : unitOf(model);
  return showModel(withDrawnCurves({ ...surface, name, ...(unit && { unit }) }, remaining), nextFigures);
}

/**
 * Revolves the edited curve's chain. The circles are in the classical basis, whatever the last model had, so
 * that Reset to Bézier keeps them round.
 */
export function revolveChosen(): void {
  const { angle, axis, offset, ringPoints } = getState().work.figures.curves;
  const shift: Vec3 = axis === "x" ? [0, offset, 0] : [offset, 0, 0];
  showSurface("Revolved curve", chainOf(currentCurveSet()), (curves) => {
    const moved = curves.map((curve) => ({
      ...curve,
      points: curve.points.map((point) => subtract(point, shift)),
    }));
    const spline = asSpline(moved[0]);
    return revolve(spline ?? moved, BEZIER, {
      angle: (angle / 180) * Math.PI,
      axis,
      splines: !!spline,
      ringPoints,
    });
  });
}

/** Extrudes the edited curve's chain towards the eye. */
export function extrudeChosen(): void {
  const { depth, along } = getState().work.figures.curves;
  showSurface("Extruded curve", chainOf(currentCurveSet()), (curves) => {
    const spline = asSpline(curves[0]);
    return extrude(spline ?? curves, fromView([0, 0, depth], along), { splines: !!spline });
  });
}

/** Each chain of the curve set once, in order. */
function chainsOf(curveSet: CurveSet): number[][] {
  const chains: number[][] = [];
  const taken = new Set<number>();
  for (const index of curveSet.all.keys()) {
    if (taken.has(index)) continue;
    chains.push([...chainOf({ ...curveSet, index })]);
    for (const k of chains[chains.length - 1]) taken.add(k);
  }
  return chains;
}

/**
 * Ends nearer than this share of a section's size leave a slit, as an airfoil's blunt trailing edge does, and
 * not an opening.
 */
const SLIT = 0.05;
/** Ends nearer than this share differ only by rounding, so their section is closed already. */
const NO_GAP = 1e-9;

/**
 * Lofts a surface through all the curves, with each chain as one section. Sections that were all drawn in one
 * plane are set apart towards the eye, each by the depth.
 */
export function loftAll(splines: boolean): void {
  const chains = chainsOf(currentCurveSet());
  const { model, figures } = getState().work;
  const { depth, along } = figures.curves;
  let closed = false;
  const isDone = showSurface("Lofted curves", chains.flat(), (curves) => {
    const levelOf = (point: Vec3): number => inView(point, along)[2];
    const isFlat = curves.every(({ points }) =>
      points.every((point) => levelOf(point) === levelOf(curves[0].points[0])),
    );
    const unassigned = [...curves];
    const sections = chains.map(({ length }, k) =>
      unassigned.splice(0, length).map((curve) => ({
        ...curve,
        points: curve.points.map((point) => add(point, fromView([0, 0, isFlat ? k * depth : 0], along))),
      })),
    );
    const pieces = sections.map((section) => section.flatMap(piecesOfDrawn));
    const gaps = pieces.map(
      (own) =>
        distance(endOf(own[0], 0), endOf(own[own.length - 1], 1)) /
        diagonalOf(boundsOf(own.flatMap(({ points }) => points))),
    );
    closed = gaps.every((gap) => gap < SLIT) && gaps.some((gap) => gap > NO_GAP);
    const profiles = splines ? sections.map((section) => asSpline(section[0]) ?? section) : pieces;
    return { ...loft(profiles, { splines, closed }), up: isFlat ? "z" : model.up };
  });
  if (isDone && closed) notify("The sections' ends nearly met, so a straight strip closes the gap.");
}
