// What a list of measured points looks like: a grid, a path, a graph or an airfoil.

import { sumOf } from "../../../../basis/numbers.ts";
import { unstretched } from "../../../../geometry/axes.ts";
import { cached, chunk } from "../../../../geometry/collections.ts";
import {
  add,
  boundsOf,
  distance,
  dot,
  footOn,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../../geometry/vector.ts";

type Points = readonly Vec3[];

/** So many points tell what all of them are like. */
const JUDGED_POINTS = 1 << 16;

const legsOf = (points: Points): Vec3[] => points.slice(1).map((point, k) => subtract(point, points[k]));

/** Rows of points that follow one another, unless they are plain heights over a grid in x and y. `breaks` are the points after blank lines. */
export function gridIn(points: Points, breaks: readonly number[]): Vec3[][] | undefined {
  const count = points.length;
  const [xs, ys] = [0, 1].map((c) => new Set(points.map((point) => point[c])).size);
  if (xs * ys <= 4 * count && new Set(points.map(([x, y]) => `${x} ${y}`)).size === count) return undefined;
  const listed = points.slice(0, JUDGED_POINTS);
  const meanOver = (from: number, term: (k: number) => number): number =>
    listed.reduce((sum, _, k) => sum + (k < from ? 0 : term(k)), 0) / (listed.length - from);
  const stepAt = (stride: number): number => meanOver(stride, (k) => distance(listed[k], listed[k - stride]));
  const stepOf = cached(stepAt);
  const bendAt = (stride: number): number =>
    meanOver(2 * stride, (k) =>
      distance(add(listed[k], listed[k - 2 * stride]), scale(listed[k - stride], 2)),
    );
  const divisors = Array.from({ length: Math.min(count / 3, 4000) }, (_, k) => k + 1).filter(
    (width) => width > 2 && count % width === 0,
  );
  const areRowsMarked =
    breaks.length > 1 &&
    breaks.every((row, k) => row === (k + 1) * breaks[0]) &&
    divisors.includes(breaks[0]);
  const [width] = areRowsMarked ? breaks : divisors.sort((a, b) => stepOf(a) - stepOf(b));
  // Among scattered points a bend is longer than a step.
  if (!width || bendAt(width) >= stepAt(width)) return undefined;
  const rows = chunk(listed, width)
    .filter((row) => row.length === width)
    .slice(0, 8);
  // A helix also comes round row after row, but with no jump between them.
  const jumps = rows.slice(1).every((row, k) => {
    const [before, across, after, next] = legsOf([...rows[k].slice(-2), ...row.slice(0, 3)]);
    return distance(across, before) > 1.5 * distance(next, after);
  });
  return jumps || breaks.length > 1 ? chunk(points, width) : undefined;
}

/** Whether all lie on the line from the first to the last, to the three or four digits that a file may have. */
export function areOnLine(given: Points): boolean {
  const points = normalised(given);
  const [from, to] = [points[0], points[points.length - 1]];
  return points.every((point) => distance(point, footOn(from, to, point)) <= 1e-3 * distance(from, to));
}

/** Whether each point goes on from the last, turning by less than 45°. Points on a line from above are left to be refused. */
export function isPath(points: Points): boolean {
  const legs = legsOf(points.slice(0, JUDGED_POINTS)).map(normalize);
  const corners = legs.filter((leg, k) => k > 0 && !(dot(leg, legs[k - 1]) > 0.7)).length;
  return points.length >= 8 && corners <= legs.length / 200 && !areOnLine(points.map(([x, y]) => [x, y, 0]));
}

/** Whether x never turns back. It may stand still, as it does for repeated measurements. */
export function runsAlongX(points: Points): boolean {
  const way = points[points.length - 1][0] - points[0][0];
  return way !== 0 && legsOf(points).every(([dx]) => dx * way >= 0);
}

/** Whether x stands still at a few points only, as at the wall of a profile, and not again and again. */
export function hasUprightStretch(points: Points): boolean {
  const upright = legsOf(points).filter(([dx, dy]) => dx === 0 && dy !== 0);
  return upright.length > 0 && !isNoisy(points);
}

/** In the unit cube, so that no quantity's unit matters. */
function normalised(points: Points): Vec3[] {
  const { min, max } = boundsOf(points);
  const [width, depth, height] = subtract(max, min).map((span) => span || 1);
  return points.map((point) => unstretched(subtract(point, min), [width, depth, height]));
}

/** Sorting by x shortens the path through a graph's points, and lengthens that round an outline, between whose sides it would zigzag. */
export function isShuffledGraph(points: Points): boolean {
  const given = normalised(points);
  const sorted = given.toSorted((a, b) => a[0] - b[0]);
  const lengthOf = (path: Points): number => sumOf(legsOf(path).map(([dx, dy]) => Math.hypot(dx, dy)));
  return points.length >= 6 && lengthOf(sorted) < 0.85 * lengthOf(given);
}

/** Whether the path keeps turning now left and now right, and by more than the rounding of its numbers would make it. */
export function isNoisy(points: Points): boolean {
  const legs = legsOf(normalised(points.slice(0, JUDGED_POINTS)));
  const turns = legs
    .slice(1)
    .map(([dx, dy], k) => Math.atan2(legs[k][0] * dy - legs[k][1] * dx, dot(legs[k], [dx, dy, 0])));
  const wobbles = turns.filter(
    (turn, k) => k > 0 && turn * turns[k - 1] < 0 && Math.min(Math.abs(turn), Math.abs(turns[k - 1])) > 0.05,
  );
  // Pure noise wobbles at two points in three.
  return points.length >= 10 && wobbles.length > turns.length / 4;
}

/** Selig's order: from the tail at x = 1 (or 100) along one side to the nose at 0, and back along the other. */
export function isAirfoil(points: Points): boolean {
  const { min, max } = boundsOf(points);
  const chord = max[0] > 50 ? 100 : 1;
  const isNear = (x: number, share: number): boolean => Math.abs(x / chord - share) < 0.03;
  const nose = points.findIndex(([x]) => x === min[0]);
  if (points.length < 9 || nose < 3 || nose > points.length - 4 || max[1] - min[1] > 0.6 * chord)
    return false;
  const areEndsRight =
    isNear(min[0], 0) && [points[0], points[points.length - 1]].every(([x]) => isNear(x, 1));
  return areEndsRight && runsAlongX(points.slice(0, nose + 1)) && runsAlongX(points.slice(nose));
}

/** Lednicer's airfoils start with two counts, and list each side from the nose. Undefined for any other points. */
export function inSeligOrder([[upper, lower], ...rest]: Points): Vec3[] | undefined {
  const isLednicer = upper > 1 && lower > 1 && Number.isInteger(upper) && upper + lower === rest.length;
  return isLednicer ? [...rest.slice(0, upper).reverse(), ...rest.slice(upper)] : undefined;
}
