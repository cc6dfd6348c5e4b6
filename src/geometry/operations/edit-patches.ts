import { checkWhole, LIMITS } from "../../basis/arguments.ts";
import { kernelOf, ratioOf } from "../../basis/basis.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { reverseNet, surfaceAt, type Direction, type Model, type Patch, type Surface } from "../model.ts";
import { withNet } from "../polygon.ts";
import { findStrips, slotOf, type StripMember } from "../seams/strips.ts";
import { topologyOf, type Seam } from "../seams/topology.ts";
import type { Vec3 } from "../vector.ts";
import { elevateSurface } from "./elevate.ts";
import { reduceSurface } from "./reduce.ts";
import { splitAtPosition } from "./split.ts";

/** A changed model, and how many of its patches the change reached. */
export interface PatchEdit {
  readonly model: Model;
  readonly changed: number;
}

/** A level 2 × 2 square about the origin. */
export function flatPatch(m: number, n: number): Patch {
  checkWhole("the degree in u", m, 1, LIMITS.degree);
  checkWhole("the degree in v", n, 1, LIMITS.degree);
  return { points: evenSteps(m).map((x) => evenSteps(n).map((y): Vec3 => [2 * x - 1, 2 * y - 1, 0])) };
}

export function elevatePatches(model: Model, patches: readonly number[], direction: Direction): PatchEdit {
  return alongStrips(model, patches, direction, (surface, own) => [elevateSurface(surface, own)]);
}

export function reducePatches(
  model: Model,
  patches: readonly number[],
  direction: Direction,
): PatchEdit & { error: number } {
  let error = 0;
  const edit = alongStrips(model, patches, direction, (surface, own) => {
    const reduced = reduceSurface(surface, own);
    error = Math.max(error, reduced.error);
    return [reduced.surface];
  });
  return { ...edit, error };
}

/** Splits halfway along the shape, which is the same place from either side of a seam. */
export function splitPatches(model: Model, patches: readonly number[], direction: Direction): PatchEdit {
  return alongStrips(model, patches, direction, (surface, own) => splitAtPosition(surface, own, 0.5));
}

export function deletePatches(model: Model, patches: readonly number[]): Model {
  const doomed = new Set(patches);
  return { ...model, patches: model.patches.filter((_, index) => !doomed.has(index)) };
}

/** Carries an operation on to every patch that shares a row of points with these, so that they go on sharing it. */
function alongStrips(
  model: Model,
  patches: readonly number[],
  direction: Direction,
  operate: (surface: Surface, direction: Direction) => Surface[],
): PatchEdit {
  const chosen = new Set(patches.map((patch) => slotOf(patch, direction)));
  const seams = topologyOf(model.patches).seams.filter((seam) => seam.sharedRow);
  const results = new Map<number, Surface[]>();
  const leansBack = (member: StripMember<Seam>): boolean =>
    member.reversed !== ratioOf(model[member.direction]) > 1;
  for (const { members } of findStrips(model.patches.length, seams)) {
    const lead = members.find((member) => chosen.has(slotOf(member.patch, member.direction)));
    if (!lead) continue;
    for (const member of members) {
      // A Lupaş curve has the same shape from either end, but gains and loses points differently from each.
      const isMirrored = kernelOf(model[member.direction]).symmetric && leansBack(member) !== leansBack(lead);
      const face = (surface: Surface): Surface =>
        isMirrored ? reverseNet(surface, member.direction) : surface;
      const parts = results.get(member.patch) ?? [surfaceAt(model, member.patch)];
      results.set(
        member.patch,
        parts.flatMap((part) => operate(face(part), member.direction).map(face)),
      );
    }
  }
  const edited = model.patches.flatMap(
    (patch, index) => results.get(index)?.map((part) => withNet(patch, part)) ?? patch,
  );
  return { model: { ...model, patches: edited }, changed: results.size };
}
