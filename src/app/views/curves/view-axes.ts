// The view draws x across and y up. To look along another axis, it hands the drawing points with their
// coordinates exchanged.

import { cached, remembered } from "../../../geometry/collections.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { getState } from "../../state/store.ts";
import type { DrawnCurve } from "./drawn-curve.ts";

/** The axis of the model that the view looks along. */
export type ViewAxis = "x" | "y" | "z";

/** The coordinates that run across, up and towards the eye. */
const ORDERS: Readonly<Record<ViewAxis, readonly number[]>> = { x: [1, 2, 0], y: [0, 2, 1], z: [0, 1, 2] };

/** Reorders anything that is listed by x, y and z into across, up and towards the eye. */
export function inView<Item>(items: readonly Item[], along: ViewAxis = "z"): readonly [Item, Item, Item] {
  const [across, up, towards] = ORDERS[along];
  return [items[across], items[up], items[towards]];
}

/** The inverse of {@link inView}, for a point. */
export function fromView(seen: Vec3, along: ViewAxis = "z"): Vec3 {
  const [x, y, z] = [0, 1, 2].map((c) => seen[ORDERS[along].indexOf(c)]);
  return [x, y, z];
}

const seenAlong = cached((along: ViewAxis) =>
  remembered((curve: DrawnCurve): DrawnCurve => ({
    ...curve,
    points: curve.points.map((point) => inView(point, along)),
  })),
);

/**
 * The curve in the picture's coordinates. The same curve gives the same object, so that its trace stays
 * cached.
 */
export const curveInView = (curve: DrawnCurve, along: ViewAxis = "z"): DrawnCurve =>
  along === "z" ? curve : seenAlong(along)(curve);

/** A point of the picture, in the model. */
export const pointFromView = (seen: Vec3): Vec3 => fromView(seen, getState().work.figures.curves.along);
