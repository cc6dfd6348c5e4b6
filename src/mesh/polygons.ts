// Triangles for a flat polygon with holes, which use every one of its corners, so that no crack opens beside its neighbours.

import earcut from "earcut";
import { extentOfValues } from "../basis/numbers.ts";
import { chunk, addTo } from "../geometry/collections.ts";
import type { Point2 } from "../geometry/plane.ts";

/** A corner nearer than this share of the polygon's size to the line past it would give a triangle with no area in 32 bits. */
const COLLINEAR = 1e-6;

/** Takes the outer loop, anticlockwise, and its holes, clockwise. Corners are numbered on from loop to loop. */
export function triangulate(loops: readonly (readonly Point2[])[]): number[] {
  const corners = loops.flat();
  const size = Math.max(
    ...[0, 1]
      .map((axis) => extentOfValues(corners.map((corner) => corner[axis])))
      .map(([low, high]) => high - low),
  );
  let next = 0;
  const rings = loops.map((loop) => loop.map(() => next++));
  const bends = rings.map((ring) => bendsOf(ring, corners, COLLINEAR * size));
  const kept = bends.flat();
  const holeStarts: number[] = [];
  for (const ring of bends.slice(0, -1)) holeStarts.push((holeStarts.at(-1) ?? 0) + ring.length);
  const triangles = chunk(
    earcut(
      kept.flatMap((corner) => corners[corner]),
      holeStarts,
    ).map((k) => kept[k]),
    3,
  );
  return withEveryCorner(triangles, rings, corners, COLLINEAR * size).flat();
}

/** The corners of a ring at which it turns. If fewer than three do, all are kept. */
function bendsOf(ring: readonly number[], corners: readonly Point2[], tolerance: number): number[] {
  const isInLine = (before: number, corner: number, after: number): boolean => {
    const [ax, ay] = corners[before];
    const [bx, by] = corners[corner];
    const [cx, cy] = corners[after];
    const isOnward = (bx - ax) * (cx - bx) + (by - ay) * (cy - by) >= 0;
    return (
      isOnward &&
      Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) <= tolerance * Math.hypot(cx - ax, cy - ay)
    );
  };
  const bends: number[] = [];
  ring.forEach((corner, k) => {
    const [before, after] = [bends.at(-1) ?? ring[ring.length - 1], ring[k + 1] ?? bends[0] ?? ring[0]];
    if (!isInLine(before, corner, after)) bends.push(corner);
  });
  return bends.length >= 3 ? bends : [...ring];
}

/**
 * The triangulator leaves out corners that lie on a line, and each leaves a slit between a long side and the short ones beside
 * it. The triangle on the long side becomes a fan to those.
 */
function withEveryCorner(
  given: number[][],
  rings: readonly (readonly number[])[],
  corners: readonly Point2[],
  tolerance: number,
): number[][] {
  const triangles = new Set(given);
  const keyOf = (from: number, to: number): number => from * corners.length + to;
  /** The sides that nothing runs back along, with their triangles. The outside counts as running round each ring backwards. */
  const unpaired = new Map<number, { from: number; to: number; triangle?: number[] }>();
  const pair = (from: number, to: number, triangle?: number[]): void => {
    const wasPaired = unpaired.delete(keyOf(to, from));
    if (!wasPaired) unpaired.set(keyOf(from, to), { from, to, triangle });
  };
  const pairSides = (triangle: number[]): void =>
    triangle.forEach((from, k) => pair(from, triangle[(k + 1) % 3], triangle));
  for (const ring of rings) ring.forEach((corner, k) => pair(corner, ring.at(k - 1) as number));
  given.forEach(pairSides);

  const leaving = new Map<number, number[]>();
  for (const { from, to } of unpaired.values()) addTo(leaving, from, to);
  const lengthOf = ({ from, to }: { from: number; to: number }): number =>
    Math.hypot(corners[to][0] - corners[from][0], corners[to][1] - corners[from][1]);
  for (const side of [...unpaired.values()].sort((a, b) => lengthOf(b) - lengthOf(a))) {
    const { from, to } = side;
    // An earlier fan may have mended this side, or given it another triangle.
    const triangle = unpaired.get(keyOf(from, to))?.triangle;
    const isOnSide = (corner: number): boolean =>
      lengthOf({ from, to: corner }) + lengthOf({ from: corner, to }) <= lengthOf(side) + tolerance;
    const slit =
      triangle &&
      shortestPath(to, from, (corner) =>
        leaving.get(corner)?.filter((next) => unpaired.has(keyOf(corner, next)) && isOnSide(next)),
      );
    if (!triangle || !slit) continue;
    const apex = triangle[(triangle.indexOf(to) + 1) % 3];
    triangles.delete(triangle);
    pairSides(triangle.toReversed());
    for (let k = 1; k < slit.length; k++) {
      const blade = [slit[k], slit[k - 1], apex];
      triangles.add(blade);
      pairSides(blade);
    }
  }
  return [...triangles].filter((triangle) => new Set(triangle).size === 3);
}

function shortestPath(
  from: number,
  to: number,
  nextOf: (corner: number) => readonly number[] | undefined,
): number[] | undefined {
  const cameFrom = new Map([[from, from]]);
  for (const corner of cameFrom.keys()) {
    if (corner === to) break;
    for (const next of nextOf(corner) ?? []) if (!cameFrom.has(next)) cameFrom.set(next, corner);
  }
  if (!cameFrom.has(to)) return undefined;
  const path = [to];
  while (path[path.length - 1] !== from) path.push(cameFrom.get(path[path.length - 1]) as number);
  return path.reverse();
}
