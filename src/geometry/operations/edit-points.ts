import { pointNumberer } from "../coincidence.ts";
import { addTo, rememberedLast } from "../collections.ts";
import type { Model, Patch } from "../model.ts";
import { add, type Vec3 } from "../vector.ts";

/** Names the control point P_ij of a patch. */
export interface PointRef {
  readonly patch: number;
  readonly i: number;
  readonly j: number;
}

export const pointAt = (model: Model, { patch, i, j }: PointRef): Vec3 => model.patches[patch].points[i][j];
export const weightAt = (model: Model, { patch, i, j }: PointRef): number =>
  model.patches[patch].weights?.[i][j] ?? 1;
export const refKey = ({ patch, i, j }: PointRef): string => `${patch} ${i} ${j}`;

export function refsOf(patches: readonly Patch[], patch: number): PointRef[] {
  return patches[patch].points.flatMap((row, i) => row.map((_, j) => ({ patch, i, j })));
}

const placesOf = rememberedLast((patches: readonly Patch[]): ((ref: PointRef) => PointRef[]) => {
  const numberOf = pointNumberer(patches);
  const places = new Map<number, PointRef[]>();
  const place = ({ patch, i, j }: PointRef): number => numberOf(patches[patch].points[i][j]);
  patches.forEach((_, patch) => refsOf(patches, patch).forEach((ref) => addTo(places, place(ref), ref)));
  return (ref) => places.get(place(ref)) ?? [ref];
});

/** These points and all others in the same places, so that editing them keeps seams and poles closed. */
export function withShared(model: Model, refs: readonly PointRef[]): PointRef[] {
  return [...new Set(refs.map(placesOf(model.patches)))].flat();
}

export function movePoints(model: Model, refs: readonly PointRef[], offset: Vec3): Model {
  return placePoints(model, refs, (point) => add(point, offset));
}

export function placePoints(model: Model, refs: readonly PointRef[], place: (point: Vec3) => Vec3): Model {
  return editPatches(model, refs, (patch, own) => ({ ...patch, points: replace(patch.points, own, place) }));
}

/** Scaling, not setting, keeps the weights of neighbouring patches proportional along their seams. */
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
  const patches = [...model.patches];
  for (const [index, own] of byPatch) patches[index] = edit(patches[index], own);
  return { ...model, patches };
}

function replace<T>(
  grid: readonly (readonly T[])[],
  refs: readonly PointRef[],
  change: (value: T) => T,
): T[][] {
  const copy = grid.map((row) => [...row]);
  for (const { i, j } of refs) copy[i][j] = change(grid[i][j]);
  return copy;
}
