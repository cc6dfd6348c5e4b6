// Edits of a model's spline surfaces, by whole lines of their nets. knots.ts works out each change for one direction.
//
// A line is "tight" if the spans at it have a ratio of their own, which pulls the surface towards that line.

import { type Basis, fullKernelOf } from "../../basis/basis.ts";
import type { SplineDirection } from "../../basis/spline.ts";
import { acceptModel, copyModel } from "../accept.ts";
import {
  type Direction,
  type Model,
  splineAt,
  netsOf,
  otherDirection,
  type SplineSurface,
  splineSurfacesOf,
  DIRECTIONS,
  withNets,
  withSplines,
  type Patch,
  basesOf,
  degreeOf,
  type Spline,
  splinesOf,
} from "../model.ts";
import { mapLines } from "../polygon.ts";
import { keepingCaps } from "../seams/caps.ts";
import { pointCountOf, curvesWithSpans, patchesOfSpline } from "../spans.ts";
import type { PointRef } from "./edit-points.ts";
import {
  spansAtPoint,
  ownRatioAt,
  withOwnRatio,
  type KnotEdit,
  halvingSpan,
  spanAfter,
  deletingPoint,
  extendingEnd,
  reversing,
} from "./knots.ts";

/** The line of a spline's net that has one index in a direction. It runs in the other. */
export interface NetLine {
  /** As in a {@link PointRef}. */
  readonly net: number;
  readonly direction: Direction;
  readonly index: number;
}

/** The lines of splines of which every point is among these. */
export function wholeLines(model: Model, refs: readonly PointRef[]): NetLine[] {
  const counts = new Map<string, { line: NetLine; seen: Set<number> }>();
  for (const { patch: net, i, j } of refs) {
    if (!splineAt(model, net)) continue;
    for (const [direction, index, along] of [["u", i, j] as const, ["v", j, i] as const]) {
      const key = `${net} ${direction} ${index}`;
      const entry = counts.get(key) ?? { line: { net, direction, index }, seen: new Set() };
      counts.set(key, entry);
      entry.seen.add(along);
    }
  }
  return [...counts.values()]
    .filter(
      ({ line, seen }) => seen.size === pointCountOf(netsOf(model)[line.net], otherDirection(line.direction)),
    )
    .map(({ line }) => line);
}

export function refsOfLine(model: Model, { net: patch, direction, index }: NetLine): PointRef[] {
  return Array.from({ length: pointCountOf(netsOf(model)[patch], otherDirection(direction)) }, (_, k) =>
    direction === "u" ? { patch, i: index, j: k } : { patch, i: k, j: index },
  );
}

/** The blending across a line, the number of such lines, and its index: what the functions of knots.ts take. */
function knotsAcross(model: Model, { net, direction, index }: NetLine): [SplineDirection, number, number] {
  const spline = netsOf(model)[net] as SplineSurface;
  return [spline[direction], pointCountOf(spline, direction), index];
}

/** Whether any span can pull the surface to this line. The edges of an open spline have none. */
export const canTighten = (model: Model, line: NetLine): boolean =>
  spansAtPoint(...knotsAcross(model, line)).length > 0;

/** The ratio that a line has of its own, or null if it follows the model's. */
export const ownRatioOf = (model: Model, line: NetLine): number | null =>
  ownRatioAt(...knotsAcross(model, line));

/**
 * Whether a line is tight only through its neighbour. The line beside an edge has one span, which is tight too
 * whenever the next line was given a ratio.
 */
function isTightByChance(model: Model, line: NetLine): boolean {
  const spans = spansAtPoint(...knotsAcross(model, line));
  return [-1, 1].some((step) => {
    const next = { ...line, index: line.index + step };
    const theirs = spansAtPoint(...knotsAcross(model, next));
    return theirs.length > spans.length && theirs.includes(spans[0]) && ownRatioOf(model, next) !== null;
  });
}

/** All the lines that have a ratio of their own. */
export function tightLines(model: Model): NetLine[] {
  return splineSurfacesOf(model).flatMap((spline, k) =>
    DIRECTIONS.filter((direction) => spline[direction].ratios).flatMap((direction) =>
      Array.from({ length: pointCountOf(spline, direction) }, (_, index) => ({
        net: model.patches.length + k,
        direction,
        index,
      })).filter((line) => ownRatioOf(model, line) !== null && !isTightByChance(model, line)),
    ),
  );
}

/** Gives these lines a ratio of their own, or with null the model's again. */
export function tightenLines(model: Model, lines: readonly NetLine[], ratio: number | null): Model {
  const nets = [...netsOf(model)];
  for (const { net, direction, index } of lines) {
    const spline = nets[net] as SplineSurface;
    const own = withOwnRatio(spline[direction], pointCountOf(spline, direction), [index], ratio);
    nets[net] = { ...spline, [direction]: own };
  }
  return withNets(model, nets);
}

/** Applies a change of knots to every line of a spline that runs in `direction`. */
export function withKnotEdit(spline: SplineSurface, direction: Direction, edit: KnotEdit): SplineSurface {
  return { ...mapLines(spline, direction, edit.line), [direction]: edit.direction };
}

/** A changed model, and the lines that are new or have taken the place of others. */
export interface LineEdit {
  readonly model: Model;
  readonly lines: readonly NetLine[];
}

type LineOperation = (direction: SplineDirection, count: number, index: number) => KnotEdit;

function editLines(model: Model, lines: readonly NetLine[], operate: LineOperation): LineEdit {
  const made: NetLine[] = [];
  // From the last, so that the indices of those still to come hold.
  for (const line of lines.toSorted((a, b) => b.index - a.index)) {
    const edit = operate(...knotsAcross(model, line));
    const before = netsOf(model)[line.net] as SplineSurface;
    const after = withKnotEdit(before, line.direction, edit);
    model = withNets(model, netsOf(model).with(line.net, after));
    // The lines that were made before move with the points that this edit added or deleted.
    const growth = pointCountOf(after, line.direction) - pointCountOf(before, line.direction);
    made.forEach((other, k) => {
      if (other.net === line.net && other.direction === line.direction && other.index >= edit.place)
        made[k] = { ...other, index: Math.max(other.index + growth, 0) };
    });
    made.push({ ...line, index: edit.place });
  }
  return { model, lines: made };
}

/** Adds a line after each of these. The shape is kept where the ratio is 1. */
export const insertLines = (model: Model, lines: readonly NetLine[]): LineEdit =>
  editLines(model, lines, (direction, count, index) =>
    halvingSpan(direction, count, spanAfter(direction, count, index)),
  );

export const deleteLines = (model: Model, lines: readonly NetLine[]): LineEdit =>
  editLines(model, lines, deletingPoint);

/** Whether a line is the first or the last of an open direction. */
export function isEdgeLine(model: Model, line: NetLine): boolean {
  const [{ closed }, count, index] = knotsAcross(model, line);
  return !closed && (index === 0 || index === count - 1);
}

/** Adds a line beyond each of these that is an edge. */
export const extendEdges = (model: Model, lines: readonly NetLine[]): LineEdit =>
  editLines(
    model,
    lines.filter((line) => isEdgeLine(model, line)),
    (direction, count, index) => extendingEnd(direction, count, index === 0 ? 0 : 1),
  );

/** The same surface with its normals the other way. */
export const flippedSpline = (spline: SplineSurface): SplineSurface =>
  withKnotEdit(spline, "u", reversing(spline.u, spline.points.length));

/**
 * Replaces every spline by its spans, as ordinary patches and curves of the same shape. A span with a ratio of its own gets
 * weights in place of it. The patches answer a later change of q as any patches do, which is far less than the spline did.
 *
 * @example
 * const { patches } = splitSplines(vase);
 */
export function splitSplines(model: Model): Model {
  const accepted = acceptModel(model);
  const spans = withSplinesSplit(accepted, splineSurfacesOf(accepted));
  return copyModel(withSplines({ ...spans, curves: curvesWithSpans(accepted) }, []));
}

/** Replaces only the chosen spline surfaces by patches, which come after the model's own. */
export const withSplinesSplit = (model: Model, chosen: readonly SplineSurface[]): Model =>
  keepingCaps(model, (open) => ({ model: split(open, chosen) })).model;

function split(model: Model, chosen: readonly SplineSurface[]): Model {
  const patches = chosen.flatMap((spline) =>
    patchesOfSpline(spline, model).map((span): Patch => {
      const { points, weights } = span;
      const bases = basesOf(model, span);
      if (bases === model) return span;
      const [across, along] = DIRECTIONS.map((direction) =>
        weightsForRatio(degreeOf(span, direction), bases[direction], model[direction]),
      );
      return { points, weights: across.map((a, i) => along.map((b, j) => a * b * (weights?.[i][j] ?? 1))) };
    }),
  );
  const replaced = new Set<Spline>(chosen);
  return withSplines(
    { ...model, patches: [...model.patches, ...patches] },
    splinesOf(model).filter((spline) => !replaced.has(spline)),
  );
}

/** A Lupaş curve is a rational Bézier curve of the same points, so another ratio only takes other weights. */
function weightsForRatio(degree: number, from: Basis, to: Basis): number[] {
  const [own, other] = [from, to].map((basis) =>
    fullKernelOf(basis, "splitting a spline").bezierMatrix(degree, 0, 1),
  );
  return own.map((row, k) => row[k] / other[k][k]);
}
