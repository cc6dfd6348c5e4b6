// From any B-spline's knots to those of a Lupaş spline, which is either clamped at both ends or closed.

import { outcomeOf } from "../../basis/errors.ts";
import type { Interval } from "../../basis/numbers.ts";
import {
  type SplineDirection,
  MOST_SPLINE_DEGREE,
  checkSplineDirection,
  fewestPoints,
  withBreaks,
} from "../../basis/spline.ts";
import type { Polygon } from "../polygon.ts";
import { diagonalOf, boundsOf, distance } from "../vector.ts";
import { insertionBlends, keptPoints, blended } from "./knots.ts";

/** Knots this close, as a share of all, are one knot that rounding has parted. */
export const SAME_KNOT = 1e-10;

/** Lines of control points that share the knots of one Lupaş spline direction. */
export interface Clamped {
  readonly direction: SplineDirection;
  readonly lines: readonly Polygon[];
}

/**
 * The part of some B-spline curves with the same knots that lies in a range of their parameter. Undefined if no Lupaş spline
 * can be that: the degree is too high, or a knot stands so often that the curves may tear.
 */
export function clamped(
  degree: number,
  given: readonly number[],
  lines: readonly Polygon[],
  range?: Interval,
): Clamped | undefined {
  if (degree > MOST_SPLINE_DEGREE) return undefined;
  const count = lines[0].points.length;
  const least = SAME_KNOT * (given[count] - given[degree]);
  // Knots that only rounding has parted are made equal, and the range's ends are moved onto knots that are as near.
  const knots: number[] = [];
  for (const knot of given)
    knots.push(knot - knots[knots.length - 1] <= least ? knots[knots.length - 1] : knot);
  const whole: Interval = [knots[degree], knots[count]];
  const [from, to] = (range ?? whole).map(
    (end) => knots.find((knot) => Math.abs(knot - end) <= least) ?? end,
  );
  if (!(from >= whole[0] && to <= whole[1] && from < to)) return undefined;
  const isWhole = from === whole[0] && to === whole[1];
  const result = (isWhole && closedFrom(degree, knots, lines)) || cutTo(degree, knots, lines, [from, to]);
  const { problem } = outcomeOf(() => checkSplineDirection(result.direction, result.lines[0].points.length));
  return problem ? undefined : result;
}

/** Repeated knots and points may be off by this share of the period or of the size, which allows for rounding. */
const REPEATS_WITHIN = 1e-9;

/**
 * The closed spline, if the B-spline is periodic: it repeats its first points, and the steps between its first knots,
 * at its end.
 */
function closedFrom(
  degree: number,
  knots: readonly number[],
  lines: readonly Polygon[],
): Clamped | undefined {
  const count = lines[0].points.length - degree;
  const period = knots[count + degree] - knots[degree];
  const size = diagonalOf(boundsOf(lines.flatMap(({ points }) => points)));
  const repeatsKnots = knots
    .slice(1, 2 * degree)
    .every((knot, k) => Math.abs(knots[k + 1 + count] - knot - period) <= REPEATS_WITHIN * period);
  const repeatsPoints = ({ points, weights }: Polygon): boolean =>
    points
      .slice(count)
      .every(
        (point, k) =>
          distance(point, points[k]) <= REPEATS_WITHIN * size && weights?.[count + k] === weights?.[k],
      );
  if (count < fewestPoints({ degree, closed: true }) || !repeatsKnots || !lines.every(repeatsPoints))
    return undefined;
  return {
    direction: withBreaks({ degree, closed: true }, knots.slice(degree, count + degree + 1), undefined),
    lines: lines.map((line) => partOfLine(line, 0, count)),
  };
}

/** Inserts each end of the range until the curves pass through a point there, and drops what lies beyond. */
function cutTo(
  degree: number,
  given: readonly number[],
  lines: readonly Polygon[],
  [from, to]: Interval,
): Clamped {
  let knots = given;
  for (const end of [from, to]) {
    for (let repeats = knots.filter((knot) => knot === end).length; repeats < degree; repeats++) {
      const before = knots;
      const count = lines[0].points.length;
      const index =
        end === to ? before.findLastIndex((knot) => knot < end) : before.findLastIndex((knot) => knot <= end);
      const window = insertionBlends((k) => before[k], degree, index, end);
      const blends = [...keptPoints(0, index - degree + 1), ...window, ...keptPoints(index, count)];
      lines = lines.map((line) => blended(line, blends));
      knots = before.toSpliced(index + 1, 0, end);
    }
  }
  const [first, last] = [knots.lastIndexOf(from), knots.indexOf(to)];
  return {
    direction: withBreaks({ degree }, knots.slice(first, last + 1), undefined),
    lines: lines.map((line) => partOfLine(line, first - degree, last)),
  };
}

const partOfLine = ({ points, weights }: Polygon, from: number, to: number): Polygon => ({
  points: points.slice(from, to),
  ...(weights && { weights: weights.slice(from, to) }),
});
