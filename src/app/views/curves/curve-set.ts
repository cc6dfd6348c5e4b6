// Which curves the view is editing.
//
// They are the model's own curves, or a "sketch": curves that are saved with the figure and are not in the
// model. One of them is being edited. Its "variants" are further curves over the same control points, with
// another basis or other weights, drawn for comparison. A "chain" is a run of curves in which each starts
// where the one before it ends.

import { endOf, pathLength } from "../../../geometry/polygon.ts";
import { distance } from "../../../geometry/vector.ts";
import { lupas } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";
import type { Work } from "../../state/store.ts";
import { type DrawnCurve, drawnCurvesOf } from "./drawn-curve.ts";

/** Two ends are one joint if their gap is at most this share of the control polygon's length. */
const JOINT_TOLERANCE = 1e-9;

/** The view's saved settings. */
export type Settings = Figures["curves"];
/** A basis, and perhaps weights, for another curve over the same control points. */
export type Variant = NonNullable<Settings["variants"]>[number];

/** One control polygon, and the curves over it. */
export interface CurveSet {
  /** The model's curves, or those of a sketch, which belongs to the figure alone. */
  readonly all: readonly DrawnCurve[];
  readonly isSketch: boolean;
  /** The index in `all` of the curve that is being edited, which is `curve`. */
  readonly index: number;
  readonly curve: DrawnCurve;
  readonly variants: readonly Variant[];
  /** Which line of the legend the controls act on: 0 for the curve itself, k for variant k − 1. */
  readonly chosen: number;
}

/** The sketch that is shown while the model has no curve. */
export const SAMPLE: Pick<CurveSet, "curve" | "variants"> = {
  curve: {
    basis: lupas(1, 0.5),
    points: [
      [0, 0, 0],
      [0.5, 3.5, 0],
      [3, 4, 0],
      [3.5, 0, 0],
      [6, 0.5, 0],
      [6.5, 3.5, 0],
    ],
  },
  variants: [{ basis: lupas(1, 1) }, { basis: lupas(1, 0.15) }],
};

const SAMPLE_CURVES = [SAMPLE.curve];
const NO_VARIANTS: readonly Variant[] = [];

/** The sketch if there is one, or else the model's curves, or else the sample. */
export function curveSetOf({ model, figures }: Pick<Work, "model" | "figures">): CurveSet {
  const { sketch, index: wanted, chosen } = figures.curves;
  const isSketch = sketch !== undefined || drawnCurvesOf(model).length === 0;
  const all: readonly DrawnCurve[] = sketch ?? (isSketch ? SAMPLE_CURVES : drawnCurvesOf(model));
  const index = wanted < all.length ? wanted : 0;
  const curve = all[index];
  const variants = figures.curves.variants ?? (curve === SAMPLE.curve ? SAMPLE.variants : NO_VARIANTS);
  return { all, isSketch, index, curve, variants, chosen: Math.min(chosen, variants.length) };
}

/** Copies curves into the form in which the settings save a sketch. */
export function sketchOf(curves: readonly DrawnCurve[]): Settings["sketch"] {
  return curves.map(({ basis, points, weights, splineDirection }) => ({
    basis,
    ...(splineDirection && { splineDirection }),
    points: points.map((point) => [...point]),
    ...(weights && { weights: [...weights] }),
  }));
}

/** Whether `after` starts where `before` ends, so that they belong to one chain. */
export function endsMeet(before: DrawnCurve, after: DrawnCurve): boolean {
  // A spline is a chain by itself.
  if (before.splineDirection ?? after.splineDirection) return false;
  return distance(endOf(before, 1), endOf(after, 0)) <= JOINT_TOLERANCE * pathLength(after.points);
}

/** The indices of the curves that run end to end with the one being edited, its own included. */
export function chainOf({ all, index }: Pick<CurveSet, "all" | "index">): number[] {
  let first = index;
  let last = index;
  while (first > 0 && endsMeet(all[first - 1], all[first])) first--;
  while (last < all.length - 1 && endsMeet(all[last], all[last + 1])) last++;
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

/** The curve, then its variants. A variant's weights count only while there is one for each point. */
export function curvesOf({ curve, variants }: Pick<CurveSet, "curve" | "variants">): DrawnCurve[] {
  return [
    curve,
    ...variants.map(({ basis, weights }) => ({
      basis,
      ...(curve.splineDirection && { splineDirection: curve.splineDirection }),
      points: curve.points,
      weights: weights?.length === curve.points.length ? weights : curve.weights,
    })),
  ];
}

/** The curve or the variant that the controls act on. */
export const chosenCurve = (curveSet: CurveSet): DrawnCurve => curvesOf(curveSet)[curveSet.chosen];
