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

/** Up to this many cells for each point, the distinct x and y make a grid, perhaps with gaps. */
const MOST_CELLS_PER_POINT = 4;
/** Each row length that is tried costs a pass over the points, so longer ones are not. */
const LONGEST_ROW = 4000;
/** So many rows tell whether the list jumps back between them. */
const JUDGED_ROWS = 8;
/** The step into a new row is a jump if it changes by this many times as much as the steps within the row do. */
const JUMP_RATIO = 1.5;

/**
 * The points as the rows of a grid, if they are listed row after row. Plain heights over a grid in x and y give undefined,
 * as they need no order. `breaks` are the points that follow blank lines.
 *
 * Unless blank lines mark the rows, their length is the divisor of the count at which points are nearest to one another,
 * since each then lies beside its neighbour in the row before.
 */
export function gridIn(points: Points, breaks: readonly number[]): Vec3[][] | undefined {
  const count = points.length;
  const [xs, ys] = [0, 1].map((c) => new Set(points.map((point) => point[c])).size);
  if (xs * ys <= MOST_CELLS_PER_POINT * count && new Set(points.map(([x, y]) => `${x} ${y}`)).size === count)
    return undefined;
  const listed = points.slice(0, JUDGED_POINTS);
  const meanOver = (from: number, term: (k: number) => number): number =>
    listed.reduce((sum, _, k) => sum + (k < from ? 0 : term(k)), 0) / (listed.length - from);
  const stepAt = (stride: number): number => meanOver(stride, (k) => distance(listed[k], listed[k - stride]));
  const stepOf = cached(stepAt);
  const bendAt = (stride: number): number =>
    meanOver(2 * stride, (k) =>
      distance(add(listed[k], listed[k - 2 * stride]), scale(listed[k - stride], 2)),
    );
  const divisors = Array.from({ length: Math.min(count / 3, LONGEST_ROW) }, (_, k) => k + 1).filter(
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
    .slice(0, JUDGED_ROWS);
  // A helix also comes round row after row, but with no jump between them.
  const jumps = rows.slice(1).every((row, k) => {
    const [before, across, after, next] = legsOf([...rows[k].slice(-2), ...row.slice(0, 3)]);
    return distance(across, before) > JUMP_RATIO * distance(next, after);
  });
  return jumps || breaks.length > 1 ? chunk(points, width) : undefined;
}

/** Points may be off a line by this share of its length, as a file may have only three or four digits. */
const ON_LINE = 1e-3;

/** Whether all the points lie on the line from the first to the last. */
export function areOnLine(given: Points): boolean {
  const points = normalised(given);
  const [from, to] = [points[0], points[points.length - 1]];
  return points.every((point) => distance(point, footOn(from, to, point)) <= ON_LINE * distance(from, to));
}

/** A corner is a turn of more than about 45°. A path may have one in so many legs. */
const PATH = { cornerCosine: 0.7, legsPerCorner: 200, fewestPoints: 8 };

/** Whether each point goes on from the last, with hardly any corners. Points on a line from above are left to be refused. */
export function isPath(points: Points): boolean {
  const legs = legsOf(points.slice(0, JUDGED_POINTS)).map(normalize);
  const corners = legs.filter((leg, k) => k > 0 && !(dot(leg, legs[k - 1]) > PATH.cornerCosine)).length;
  return (
    points.length >= PATH.fewestPoints &&
    corners <= legs.length / PATH.legsPerCorner &&
    !areOnLine(points.map(([x, y]) => [x, y, 0]))
  );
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

/** Sorting must leave less than this share of the path's length, so that a slight gain does not count. */
const SHUFFLED = { sortedShare: 0.85, fewestPoints: 6 };

/**
 * Whether the points are those of a graph, out of order. Sorting by x shortens the path through a graph's points, and
 * lengthens that round an outline, between whose sides it would zigzag.
 */
export function isShuffledGraph(points: Points): boolean {
  const given = normalised(points);
  const sorted = given.toSorted((a, b) => a[0] - b[0]);
  const lengthOf = (path: Points): number => sumOf(legsOf(path).map(([dx, dy]) => Math.hypot(dx, dy)));
  return points.length >= SHUFFLED.fewestPoints && lengthOf(sorted) < SHUFFLED.sortedShare * lengthOf(given);
}

/** A wobble is two opposite turns in a row, each above `leastTurn` radians. Pure noise wobbles at two points in three. */
const NOISE = { leastTurn: 0.05, wobbleShare: 1 / 4, fewestPoints: 10 };

/** Whether the path keeps turning now left and now right, and by more than the rounding of its numbers would make it. */
export function isNoisy(points: Points): boolean {
  const legs = legsOf(normalised(points.slice(0, JUDGED_POINTS)));
  const turns = legs
    .slice(1)
    .map(([dx, dy], k) => Math.atan2(legs[k][0] * dy - legs[k][1] * dx, dot(legs[k], [dx, dy, 0])));
  const wobbles = turns.filter(
    (turn, k) =>
      k > 0 && turn * turns[k - 1] < 0 && Math.min(Math.abs(turn), Math.abs(turns[k - 1])) > NOISE.leastTurn,
  );
  return points.length >= NOISE.fewestPoints && wobbles.length > NOISE.wobbleShare * turns.length;
}

/** As shares of the chord, how far the nose and tail may be from its ends, and how high the outline may be. */
const AIRFOIL = { endTolerance: 0.03, mostHeight: 0.6, fewestPoints: 9, fewestLegsASide: 3 };

/** Whether the points are an airfoil in Selig's order: from the tail at x = 1 (or 100) to the nose at 0, and back along the other side. */
export function isAirfoil(points: Points): boolean {
  const { min, max } = boundsOf(points);
  const chord = max[0] > 50 ? 100 : 1;
  const isNear = (x: number, share: number): boolean => Math.abs(x / chord - share) < AIRFOIL.endTolerance;
  const nose = points.findIndex(([x]) => x === min[0]);
  const hasTwoSides = Math.min(nose, points.length - 1 - nose) >= AIRFOIL.fewestLegsASide;
  const isTooHigh = max[1] - min[1] > AIRFOIL.mostHeight * chord;
  if (points.length < AIRFOIL.fewestPoints || !hasTwoSides || isTooHigh) return false;
  const areEndsRight =
    isNear(min[0], 0) && [points[0], points[points.length - 1]].every(([x]) => isNear(x, 1));
  return areEndsRight && runsAlongX(points.slice(0, nose + 1)) && runsAlongX(points.slice(nose));
}

/**
 * Reorders an airfoil in Lednicer's layout, which starts with two counts and lists each side from the nose. Any other
 * points give undefined.
 */
export function inSeligOrder([[upper, lower], ...rest]: Points): Vec3[] | undefined {
  const isLednicer = upper > 1 && lower > 1 && Number.isInteger(upper) && upper + lower === rest.length;
  return isLednicer ? [...rest.slice(0, upper).reverse(), ...rest.slice(upper)] : undefined;
}
