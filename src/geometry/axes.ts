// A model whose x, y and z are different quantities says what they are, and how to stretch them to be read.
// That changes pictures only, so it is kept among the model's figures.

import { isList, isRecord } from "../basis/arguments.ts";
import { remembered } from "./collections.ts";
import {
  mapSplinePoints,
  splinesOf,
  withSplines,
  type Curve,
  type Model,
  type Patch,
  type Spline,
} from "./model.ts";
import type { Vec3 } from "./vector.ts";

export interface Axes {
  readonly names: readonly string[];
  /** The factor by which pictures stretch each coordinate. */
  readonly stretch: Vec3;
}

/** The axes of a model that says nothing of them. */
export const PLAIN_AXES: Axes = { names: ["x", "y", "z"], stretch: [1, 1, 1] };
/** A longer name would cover the picture. */
const LONGEST_NAME = 60;
/** A stretch outside this range is ignored, so that stretched coordinates stay well inside the range of a double. */
const STRETCH_RANGE = { min: 1e-100, max: 1e100 };

const axesIn = remembered(({ names, stretch }: Record<string, unknown>): Axes => {
  const isStretch =
    isList(stretch) &&
    stretch.length === 3 &&
    stretch.every(
      (factor) => typeof factor === "number" && factor > STRETCH_RANGE.min && factor < STRETCH_RANGE.max,
    );
  const given = isList(names) ? names : [];
  return {
    names: PLAIN_AXES.names.map((usual, c) =>
      typeof given[c] === "string" ? given[c].slice(0, LONGEST_NAME) : usual,
    ),
    stretch: isStretch && stretch.some((factor) => factor !== 1) ? (stretch as Vec3) : PLAIN_AXES.stretch,
  };
});

/** The model's axes. Its figures are never checked, so whatever is missing or invalid there gets its default. */
export function axesOf({ figures }: Pick<Model, "figures">): Axes {
  return isRecord(figures) && isRecord(figures.axes) ? axesIn(figures.axes) : PLAIN_AXES;
}

export function withAxes(model: Model, axes: Axes): Model {
  return { ...model, figures: { ...(isRecord(model.figures) && model.figures), axes } };
}

export const isStretched = (stretch: Vec3 = PLAIN_AXES.stretch): boolean =>
  stretch.some((factor) => factor !== 1);

export const stretched = ([x, y, z]: Vec3, [a, b, c]: Vec3 = PLAIN_AXES.stretch): Vec3 => [
  a * x,
  b * y,
  c * z,
];
export const unstretched = ([x, y, z]: Vec3, [a, b, c]: Vec3 = PLAIN_AXES.stretch): Vec3 => [
  x / a,
  y / b,
  z / c,
];

/** Remembers the stretched lists, so that what is derived from them is remembered too. */
const stretcherFor = remembered((stretch: Vec3) => ({
  patches: remembered((patches: readonly Patch[]) =>
    patches.map((patch) => ({
      ...patch,
      points: patch.points.map((row) => row.map((point) => stretched(point, stretch))),
    })),
  ),
  splines: remembered((splines: readonly Spline[]) =>
    splines.map((spline) => mapSplinePoints(spline, (point) => stretched(point, stretch))),
  ),
  curves: remembered((curves: readonly Curve[]) =>
    curves.map((curve) => ({ ...curve, points: curve.points.map((point) => stretched(point, stretch)) })),
  ),
}));

/** The model as pictures show it. Its positions are those of the model itself, so the two can share their samples. */
export function stretchedModel(model: Model, stretch: Vec3 = axesOf(model).stretch): Model {
  if (!isStretched(stretch)) return model;
  const stretcher = stretcherFor(stretch);
  return withSplines(
    { ...model, patches: stretcher.patches(model.patches), curves: stretcher.curves(model.curves) },
    stretcher.splines(splinesOf(model)),
  );
}
