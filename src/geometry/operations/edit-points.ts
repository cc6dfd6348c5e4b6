// Names, finds and changes single control points of a model's nets.
//
// Patches that meet each hold their own copy of the points along the seam. A "place" is all the points that coincide,
// which must move together if the seam is to stay closed.

import { pointNumberer } from "../coincidence.ts";
import { addTo, rememberedLast } from "../collections.ts";
import { type Edge, edgeKey } from "../edges.ts";
import {
  degreeOf,
  type Direction,
  type Model,
  netsOf,
  otherDirection,
  type Patch,
  splineAt,
  withNets,
} from "../model.ts";
import { topologyOf } from "../seams/topology.ts";
import type { Vec3 } from "../vector.ts";

/** Names the control point P_ij of a net. After the patches, `patch` goes on to count the spline surfaces. */
export interface PointRef {
  readonly patch: number;
  readonly i: number;
  readonly j: number;
}

export const pointAt = (model: Model, { patch, i, j }: PointRef): Vec3 => netsOf(model)[patch].points[i][j];
export const weightAt = (model: Model, { patch, i, j }: PointRef): number =>
  netsOf(model)[patch].weights?.[i][j] ?? 1;
/** A text that is unique to the point within its model. */
export const refKey = ({ patch, i, j }: PointRef): string => `${patch} ${i} ${j}`;

/** All the points of one net. */
export function refsOf(patches: readonly Patch[], patch: number): PointRef[] {
  return patches[patch].points.flatMap((row, i) => row.map((_, j) => ({ patch, i, j })));
}

/** Returns a function that lists the points which coincide with one. It gives the very same list for all of them. */
export const placesOf = rememberedLast((patches: readonly Patch[]): ((ref: PointRef) => PointRef[]) => {
  const numberOf = pointNumberer(patches);
  const places = new Map<number, PointRef[]>();
  const place = ({ patch, i, j }: PointRef): number => numberOf(patches[patch].points[i][j]);
  patches.forEach((_, patch) => refsOf(patches, patch).forEach((ref) => addTo(places, place(ref), ref)));
  return (ref) => places.get(place(ref)) ?? [ref];
});

/** These points and all others in the same places, so that editing them keeps seams and poles closed. */
export function withShared(model: Model, refs: readonly PointRef[]): PointRef[] {
  return [...new Set(refs.map(placesOf(netsOf(model))))].flat();
}

/** Moves these points to where `place` says. Others that coincide with them stay: see {@link withShared}. */
export function placePoints(
  model: Model,
  refs: readonly PointRef[],
  place: (point: Vec3, ref: PointRef) => Vec3,
): Model {
  return editPatches(model, refs, (patch, own) => ({ ...patch, points: replace(patch.points, own, place) }));
}

/**
 * Changes the weights of these points. Scaling them, and not setting them, keeps those of neighbouring patches
 * proportional along their seams.
 */
export function weighPoints(
  model: Model,
  refs: readonly PointRef[],
  weigh: (weight: number) => number,
): Model {
  return editPatches(model, refs, (patch, own) => ({
    ...patch,
    weights: replace(patch.weights ?? patch.points.map((row) => row.map(() => 1)), own, weigh),
  }));
}

function editPatches(
  model: Model,
  refs: readonly PointRef[],
  edit: (patch: Patch, own: PointRef[]) => Patch,
): Model {
  const byPatch = new Map<number, PointRef[]>();
  for (const ref of refs) addTo(byPatch, ref.patch, ref);
  const nets = [...netsOf(model)];
  for (const [index, own] of byPatch) nets[index] = edit(nets[index], own);
  return withNets(model, nets);
}

function replace<T>(
  grid: readonly (readonly T[])[],
  refs: readonly PointRef[],
  change: (value: T, ref: PointRef) => T,
): T[][] {
  const copy = grid.map((row) => [...row]);
  for (const ref of refs) copy[ref.i][ref.j] = change(grid[ref.i][ref.j], ref);
  return copy;
}

/** Point k along an edge, or the one so many rows in from it. */
export function refOn(
  patches: readonly Patch[],
  { patch, along, end }: Edge,
  k: number,
  inwards = 0,
): PointRef {
  const across = end ? degreeOf(patches[patch], otherDirection(along)) - inwards : inwards;
  return along === "u" ? { patch, i: k, j: across } : { patch, i: across, j: k };
}

/** All the points along an edge. */
export const refsOn = (patches: readonly Patch[], edge: Edge): PointRef[] =>
  Array.from({ length: degreeOf(patches[edge.patch], edge.along) + 1 }, (_, k) => refOn(patches, edge, k));

/** The points of the net's lines through these, which run on into every patch that shares a row with the last. */
export function linesThrough(
  patches: readonly Patch[],
  refs: readonly PointRef[],
  direction: Direction,
): PointRef[] {
  const across = new Map<number, { edge: Edge; reversed: boolean }[]>();
  for (const { a, b, reversed } of topologyOf(patches).seams) {
    addTo(across, edgeKey(a), { edge: b, reversed });
    addTo(across, edgeKey(b), { edge: a, reversed });
  }
  // A line is known by the edge that it starts from, and its place along that.
  const lines = refs.map(({ patch, i, j }) => ({
    patch,
    along: otherDirection(direction),
    k: direction === "u" ? j : i,
  }));
  const seen = new Set<string>();
  const found: PointRef[] = [];
  // The list grows during the loop, as lines run on across seams.
  for (const { patch, along, k } of lines) {
    const key = `${patch} ${along} ${k}`;
    if (seen.has(key)) continue;
    seen.add(key);
    for (let step = 0; step <= degreeOf(patches[patch], otherDirection(along)); step++)
      found.push(refOn(patches, { patch, along, end: 0 }, k, step));
    for (const end of [0, 1] as const)
      for (const { edge, reversed } of across.get(edgeKey({ patch, along, end })) ?? [])
        lines.push({ ...edge, k: reversed ? degreeOf(patches[patch], along) - k : k });
  }
  return found;
}

export const allRefs = (model: Model): PointRef[] =>
  netsOf(model).flatMap((_, patch, nets) => refsOf(nets, patch));

/** The sides of nets that meet no other, and that these points lie on: at least two of them, or one that is no corner. */
export function rimsAt(model: Model, refs: readonly PointRef[]): Edge[] {
  if (refs.length === 0) return [];
  const nets = netsOf(model);
  const chosen = new Set(refs.map(refKey));
  const touched = new Set(refs.map(({ patch }) => patch));
  return topologyOf(nets).unshared.filter((edge) => {
    if (!touched.has(edge.patch) || splineAt(model, edge.patch)?.[otherDirection(edge.along)].closed)
      return false;
    const hits = refsOn(nets, edge).map((ref) => chosen.has(refKey(ref)));
    return hits.filter(Boolean).length > 1 || hits.slice(1, -1).includes(true);
  });
}
