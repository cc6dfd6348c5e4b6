// The two triangles of a folded cell overlap, and leave a notch between them. The surface reaches into it, and is
// furthest from the mesh on the line midway between the triangles. The notch can be narrower than a step between
// checkpoints, so that line is looked for wherever two neighbours are nearest to different triangles.
//
//      \ · ¦ · /       ·  checkpoints, all on a triangle
//     · \  ¦  / ·      ¦  the line midway
//        \ ¦ /
import type { Cell } from "./cell-error.ts";
import { Facet } from "./facet.ts";

const [left, right] = [new Facet(), new Facet()];

/** Twelve halvings of a step place the line to 1/65,000 of the cell. */
const HALVINGS = 12;

/** The largest distance from a folded cell to its triangles, or `known` if that is more. Both are squared. */
export function foldedError(cell: Cell, known: number): number {
  const { points, stride, a, b, c, d, cutBD } = cell;
  const [start, end] = cutBD ? [b, d] : [a, c];
  left.set(points, start, end, cutBD ? c : b);
  right.set(points, start, end, cutBD ? a : d);
  // For each column, the distances of the last checkpoint seen in it.
  const [toLeft, toRight]: number[][] = [[], []];
  let largest = known;
  for (let row = a; row <= b; row += stride) {
    for (let p = row, k = 0; p <= row + d - a; p += 3, k++) {
      const ownLeft = left.squaredDistance(points, p);
      const ownRight = right.squaredDistance(points, p);
      largest = Math.max(largest, Math.min(ownLeft, ownRight));
      for (let column = Math.max(k - 1, 0); column < (row > a ? k + 1 : k); column++) {
        // A triangle is convex, so no point of a step is further from it than both ends.
        if (Math.min(Math.max(ownLeft, toLeft[column]), Math.max(ownRight, toRight[column])) <= largest)
          continue;
        const other = column < k ? p - 3 : p - stride;
        largest = Math.max(largest, ownLeft < ownRight ? midway(cell, p, other) : midway(cell, other, p));
      }
      toLeft[k] = ownLeft;
      toRight[k] = ownRight;
    }
  }
  return largest;
}

/** The squared distance to the triangles where a step passes from the left one's side to the right one's. */
function midway({ points, spare }: Cell, from: number, to: number): number {
  let largest = 0;
  for (let k = 0, at = 0.5, move = 0.25; k < HALVINGS; k++, move /= 2) {
    for (let axis = 0; axis < 3; axis++)
      points[spare + axis] = (1 - at) * points[from + axis] + at * points[to + axis];
    const toLeft = left.squaredDistance(points, spare);
    const toRight = right.squaredDistance(points, spare);
    largest = Math.max(largest, Math.min(toLeft, toRight));
    at += toLeft < toRight ? move : -move;
  }
  return largest;
}
