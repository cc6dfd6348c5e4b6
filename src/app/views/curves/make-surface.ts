import { BEZIER } from "../../../basis/basis.ts";
import type { Model } from "../../../geometry/model.ts";
import { extrude, revolve } from "../../../geometry/operations/from-curve.ts";
import { loft } from "../../../geometry/operations/loft.ts";
import { unitOf } from "../../../geometry/units.ts";
import { add, subtract, type Vec3 } from "../../../geometry/vector.ts";
import { showModel } from "../../commands/files.ts";
import { getState } from "../../state/store.ts";
import { type DrawnCurve, drawnCurvesOf, withDrawnCurves, asSpline, piecesOfDrawn } from "./drawn-curve.ts";
import { currentSheet } from "./editing.ts";
import { chainOf, chosenCurve, type Sheet, sketchOf } from "./sheet.ts";

/**
 * The curves become the sketch, so that the user can go back, refine them and make the surface again. In the
 * model they would float off the surface at the next change of q.
 */
function showSurface(name: string, places: readonly number[], make: (curves: DrawnCurve[]) => Model): void {
  const sheet = currentSheet();
  const { model, figures } = getState().work;
  const { basis } = chosenCurve(sheet);
  const used = places.map((k) =>
    k === sheet.index ? chosenCurve(sheet) : sheet.chosen > 0 ? { ...sheet.all[k], basis } : sheet.all[k],
  );
  const curves = drawnCurvesOf(model).filter((_, k) => sheet.isSketch || !places.includes(k));
  const sketch = sketchOf(sheet.isSketch ? sheet.all : places.map((k) => sheet.all[k]));
  const settings = {
    ...figures.curves,
    index: sheet.isSketch ? sheet.index : places.indexOf(sheet.index),
    sketch,
    variants: [...sheet.variants],
  };
  showModel(withDrawnCurves({ ...make(used), name }, curves), { ...figures, curves: settings });
}

/** Round in the classical basis, whatever the last model had, so that Reset to Bézier keeps it round. */
export function revolveChosen(): void {
  const { angle, axis, offset, ringPoints } = getState().work.figures.curves;
  const shift: Vec3 = axis === "x" ? [0, offset, 0] : [offset, 0, 0];
  showSurface("Revolved curve", chainOf(currentSheet()), (curves) => {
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

export function extrudeChosen(): void {
  const { depth } = getState().work.figures.curves;
  showSurface("Extruded curve", chainOf(currentSheet()), (curves) => {
    const spline = asSpline(curves[0]);
    return extrude(spline ?? curves, [0, 0, depth], { splines: !!spline });
  });
}

/** Each chain of the sheet once, in order. */
function chainsOf(sheet: Sheet): number[][] {
  const [chains, taken] = [[] as number[][], new Set<number>()];
  for (const index of sheet.all.keys()) {
    if (taken.has(index)) continue;
    chains.push([...chainOf({ ...sheet, index })]);
    for (const k of chains[chains.length - 1]) taken.add(k);
  }
  return chains;
}

/** Sections that were all drawn at one z are set apart along it, each by the depth. */
export function loftAll(): void {
  const chains = chainsOf(currentSheet());
  const { model, figures } = getState().work;
  showSurface("Lofted curves", chains.flat(), (curves) => {
    const isFlat = curves.every(({ points }) => points.every(([, , z]) => z === curves[0].points[0][2]));
    const left = [...curves];
    const sections = chains.map(({ length }, k) =>
      left
        .splice(0, length)
        .flatMap(piecesOfDrawn)
        .map((curve) => ({
          ...curve,
          points: curve.points.map((point) => add(point, [0, 0, isFlat ? k * figures.curves.depth : 0])),
        })),
    );
    return { ...loft(sections), up: isFlat ? "z" : model.up, ...(unitOf(model) && { unit: unitOf(model) }) };
  });
}
