// How far the checkpoints of one cell lie from its two triangles. Distances are squared.
import { toSegment } from "./cell.ts";
import { Facet } from "./facet.ts";

/**
 * A block of checkpoints in a flat array of points: `a` is its first corner, `b` the next along u, `d` the next
 * along v, and `c` the one opposite. The array keeps three spare numbers at its end.
 */
export interface Cell {
  points: Float64Array;
  /** The offset from one checkpoint to the next along u; along v it is 3. */
  stride: number;
  a: number;
  b: number;
  c: number;
  d: number;
  /** Whether it is cut along bd and not along ac. */
  cutBD: boolean;
}

export function emptyCell(): Cell {
  return { points: new Float64Array(0), stride: 0, a: 0, b: 0, c: 0, d: 0, cutBD: false };
}

/** The largest distance from the checkpoints between two samples to their chord. */
export function sag(points: Float64Array, from: number, to: number, step: number): number {
  let largest = 0;
  for (let p = from + step; p < to; p += step) largest = Math.max(largest, toSegment(points, p, from, to));
  return largest;
}

export function rimError({ points, stride, a, b, c, d }: Cell): number {
  return Math.max(
    sag(points, a, b, stride),
    sag(points, d, c, stride),
    sag(points, a, d, 3),
    sag(points, b, c, 3),
  );
}

/**
 * The largest distance from inside the cell to its triangles, or `known` if that is more. The distance has
 * a sharp ridge over the cut, so each row of checkpoints is also measured just where it crosses that.
 */
export function innerError({ points, stride, a, b, c, d, cutBD }: Cell, known: number): number {
  left.set(points, cutBD ? b : a, cutBD ? d : c, cutBD ? c : b);
  right.set(points, cutBD ? b : a, cutBD ? d : c, cutBD ? a : d);
  const crossing = points.length - 3;
  let largest = known;
  for (let row = a + stride; row < b; row += stride) {
    const last = row + d - a;
    let before = left.reach(points, row) - right.reach(points, row);
    for (let p = row + 3; p <= last; p += 3) {
      const side = left.reach(points, p) - right.reach(points, p);
      if (p < last) largest = raise(largest, points, p, side > 0);
      if (before * side < 0) {
        const share = before / (before - side);
        for (let k = 0; k < 3; k++) {
          points[crossing + k] = points[p - 3 + k] + share * (points[p + k] - points[p - 3 + k]);
        }
        largest = raise(largest, points, crossing, true);
      }
      before = side;
    }
  }
  return largest;
}

const [left, right] = [new Facet(), new Facet()];

/** The larger of `largest` and the distance from p to the nearer triangle. The likelier one usually settles it. */
function raise(largest: number, points: Float64Array, p: number, leftFirst: boolean): number {
  const first = (leftFirst ? left : right).squaredDistance(points, p);
  if (first <= largest) return largest;
  return Math.max(largest, Math.min(first, (leftFirst ? right : left).squaredDistance(points, p)));
}
