// Finds the patches that lie in rows and columns, as those of one B-spline surface do.

import { type Direction, type Patch, otherDirection } from "../model.ts";
import { linesOf } from "../polygon.ts";
import { cross, distance, dot, length, normalize, subtract, type Vec3 } from "../vector.ts";
import { crowdedSeams } from "./pieces.ts";
import { topologyOf } from "./topology.ts";

/** `patches[i][j]` is the patch in place i along u and j along v. Each shares a row with the next, and all run the same way. */
export interface PatchGrid {
  readonly patches: readonly (readonly number[])[];
  /** Whether the last patches join the first again. */
  readonly closed: Readonly<Record<Direction, boolean>>;
}

/** Whether the patch `after` may follow the patch `before` in a direction. */
export type JoinTest = (before: number, after: number, direction: Direction) => boolean;

type Links = Record<Direction, Map<number, number>>;

/** Every patch is in one grid. Each grid is made as large as it can be in turn, first along v and then along u. */
export function findGrids(patches: readonly Patch[], mayJoin: JoinTest): PatchGrid[] {
  const [next, previous] = [0, 1].map((): Links => ({ u: new Map(), v: new Map() }));
  const { seams } = topologyOf(patches);
  const crowded = crowdedSeams(seams);
  for (const seam of seams) {
    const { a, b } = seam;
    if (a.along !== b.along || a.end === b.end || seam.reversed || crowded.has(seam)) continue;
    const direction = otherDirection(a.along);
    const [before, after] = a.end === 1 ? [a.patch, b.patch] : [b.patch, a.patch];
    if (!mayJoin(before, after, direction)) continue;
    next[direction].set(before, after);
    previous[direction].set(after, before);
  }

  const taken = new Set<number>();
  /** The first free patch of the run that this one is in; on a ring, this one. */
  const startOf = (patch: number, direction: Direction): number => {
    for (let first = patch; ;) {
      const before = previous[direction].get(first);
      if (before === patch) return patch;
      if (before === undefined || taken.has(before)) return first;
      first = before;
    }
  };
  const isFree = (patch: number | undefined): patch is number => patch !== undefined && !taken.has(patch);
  const gridFrom = (corner: number): PatchGrid => {
    const rows = [[] as number[]];
    for (let patch: number | undefined = corner; isFree(patch); patch = next.v.get(patch)) {
      rows[0].push(patch);
      taken.add(patch);
    }
    for (;;) {
      const row = rows[rows.length - 1].map((patch) => next.u.get(patch));
      if (!row.every(isFree) || row.some((patch, j) => j > 0 && next.v.get(row[j - 1]) !== patch)) break;
      rows.push(row);
      for (const patch of row) taken.add(patch);
    }
    const closed = {
      u: rows[rows.length - 1].every((patch, j) => next.u.get(patch) === rows[0][j]),
      v: rows.every((row) => next.v.get(row[row.length - 1]) === row[0]),
    };
    return { patches: rows, closed };
  };
  const grids: PatchGrid[] = [];
  for (const patch of patches.keys())
    while (!taken.has(patch)) grids.push(gridFrom(startOf(startOf(patch, "u"), "v")));
  return grids;
}

/** Lines that meet at less than one degree run straight on. This is its sine. */
const STRAIGHT = 0.0175;

/** A point this near a joint, as a share of the line's chord, repeats it and so gives no tangent. */
const REPEATED_POINT = 1e-9;

/** Whether every line of the nets runs straight on from one patch into the next, which leaves no crease. */
export function runsStraightOn(before: Patch, after: Patch, direction: Direction): boolean {
  const following = linesOf(after, direction);
  return linesOf(before, direction).every(({ points }, k) => {
    const joint = points[points.length - 1];
    const isApart = (point: Vec3): boolean =>
      distance(point, joint) > REPEATED_POINT * distance(points[0], joint);
    const from = points.findLast(isApart);
    const to = following[k].points.slice(1).find(isApart);
    // At a pole there is no line.
    if (!from || !to) return true;
    const [into, outOf] = [subtract(joint, from), subtract(to, joint)].map(normalize);
    return dot(into, outOf) > 0 && length(cross(into, outOf)) < STRAIGHT;
  });
}
