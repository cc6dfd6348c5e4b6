// Puts the shapes of one model into another.

import { kernelOf, isSameBasis } from "../../basis/basis.ts";
import {
  type Model,
  isEmpty,
  hasSurface,
  DIRECTIONS,
  capsOf,
  splinesOf,
  type Spline,
  isSplineSurface,
  withVersion2,
  withSplines,
  mapSplinePoints,
} from "../model.ts";
import { unitOf, MILLIMETRES } from "../units.ts";
import { type Vec3, scale } from "../vector.ts";

export interface Combination {
  readonly model: Model;
  /** What was done to the added shapes to make them fit. */
  readonly notes: readonly string[];
}

/**
 * Adds the shapes of `other` to a model. A model has one unit, one up axis and one pair of bases, so the added shapes
 * take those of the first.
 */
export function combineModels(model: Model, other: Model): Combination {
  if (isEmpty(model)) return { model: { ...other, name: model.name ?? other.name }, notes: [] };
  const [from, to] = [other, model].map(unitOf);
  const factor = from && to ? MILLIMETRES[from] / MILLIMETRES[to] : 1;
  const isTurned = hasSurface(model) && hasSurface(other) && model.up !== other.up;
  const turned = ([x, y, z]: Vec3): Vec3 => (model.up === "y" ? [x, z, 0 - y] : [x, 0 - z, y]);
  const added = withPointsMoved(other, (point) => scale(isTurned ? turned(point) : point, factor));
  // The bases and the up axis matter to surfaces, so they come from `other` if it alone has any.
  const leader = hasSurface(model) || !hasSurface(other) ? model : other;
  const isReshaped =
    hasSurface(other) &&
    DIRECTIONS.some(
      (direction) => kernelOf(leader[direction]).shapeKey !== kernelOf(other[direction]).shapeKey,
    );
  const caps = capsOf(added).map((cap) => ({
    ...cap,
    loops: cap.loops.map((edge) =>
      "patch" in edge
        ? { ...edge, patch: model.patches.length + edge.patch }
        : { ...edge, spline: splinesOf(model).length + edge.spline },
    ),
  }));
  // A spline curve that follows its model's basis keeps that one.
  const ownSplines = (source: Model): Spline[] =>
    splinesOf(source).map((spline) =>
      isSplineSurface(spline) || isSameBasis(source.u, leader.u) ? spline : { basis: source.u, ...spline },
    );
  const plain = {
    ...model,
    ...(!to && from && { unit: from }),
    up: leader.up,
    u: leader.u,
    v: leader.v,
    patches: [...model.patches, ...added.patches],
    curves: [...model.curves, ...added.curves],
  };
  const notes = [
    factor !== 1 && `It was converted from ${from} to ${to}.`,
    isTurned && `It was turned so that ${model.up} is up.`,
    isReshaped &&
      "It follows this model's shape parameters, which differ from its own, so its shape has changed.",
  ];
  return {
    model: withVersion2(plain, {
      splines: [...ownSplines(model), ...ownSplines(added)],
      caps: [...capsOf(model), ...caps],
    }),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function withPointsMoved(model: Model, move: (point: Vec3) => Vec3): Model {
  const moved = {
    ...model,
    patches: model.patches.map((patch) => ({
      ...patch,
      points: patch.points.map((row) => row.map((point) => move(point))),
    })),
    curves: model.curves.map((curve) => ({ ...curve, points: curve.points.map((point) => move(point)) })),
  };
  return withSplines(
    moved,
    splinesOf(model).map((spline) => mapSplinePoints(spline, move)),
  );
}
