// A strip is a run of patches joined side to side. An edge along u ties its patch's u direction to a direction of the
// neighbour, whose opposite edge ties it to the next. Sampling and healing treat a strip as one.

import { addTo } from "../collections.ts";
import type { Edge } from "../edges.ts";
import { DIRECTIONS, type Direction } from "../model.ts";
import type { Seam } from "./topology.ts";

/** One direction of one patch, as part of a strip. */
export interface StripMember<S extends Seam> {
  readonly patch: number;
  readonly direction: Direction;
  /** Whether it runs against the strip's first member. */
  readonly reversed: boolean;
  /** The seam over which it was reached from an earlier member. */
  readonly via?: { readonly seam: S; readonly from: Edge; readonly to: Edge };
}

/** Patch directions that seams tie together: what is done along one must be done along all. */
export interface Strip<S extends Seam> {
  readonly members: readonly StripMember<S>[];
  /** Whether the strip meets itself reversed, like a Möbius band. */
  readonly twisted: boolean;
}

/** Numbers the directions of all patches, two for each. */
export const slotOf = (patch: number, direction: Direction): number =>
  2 * patch + (direction === "u" ? 0 : 1);

/**
 * Groups the patches' directions into strips, breadth first, so that each member comes after the one it was reached
 * from.
 */
export function findStrips<S extends Seam>(patchCount: number, seams: readonly S[]): Strip<S>[] {
  const crossings = new Map<number, NonNullable<StripMember<S>["via"]>[]>();
  for (const seam of seams) {
    addTo(crossings, slotOf(seam.a.patch, seam.a.along), { seam, from: seam.a, to: seam.b });
    addTo(crossings, slotOf(seam.b.patch, seam.b.along), { seam, from: seam.b, to: seam.a });
  }
  const placed = new Map<number, StripMember<S>>();
  const strips: Strip<S>[] = [];
  for (let patch = 0; patch < patchCount; patch++) {
    for (const direction of DIRECTIONS) {
      if (placed.has(slotOf(patch, direction))) continue;
      const members: StripMember<S>[] = [{ patch, direction, reversed: false }];
      placed.set(slotOf(patch, direction), members[0]);
      let twisted = false;
      for (const member of members) {
        for (const via of crossings.get(slotOf(member.patch, member.direction)) ?? []) {
          const next = {
            patch: via.to.patch,
            direction: via.to.along,
            reversed: member.reversed !== via.seam.reversed,
            via,
          };
          const known = placed.get(slotOf(next.patch, next.direction));
          if (known) {
            twisted ||= known.reversed !== next.reversed;
          } else {
            placed.set(slotOf(next.patch, next.direction), next);
            members.push(next);
          }
        }
      }
      strips.push({ members, twisted });
    }
  }
  return strips;
}
