// Changes to the knots of a spline in one direction, and what each does to a line of its points.

import { LupasError } from "../../basis/errors.ts";
import { clamp, extentOfValues } from "../../basis/numbers.ts";
import {
  breaksOf,
  fewestPoints,
  MOST_SPLINE_DEGREE,
  splineSpans,
  type SplineDirection,
  withBreaks,
} from "../../basis/spline.ts";
import { type Polygon, transform } from "../polygon.ts";
import { add, subtract } from "../vector.ts";

/** A change to one direction of a spline: its new knots, and how the points follow. */
export interface KnotEdit {
  readonly direction: SplineDirection;
  /** Gives the new points of any line in that direction. */
  readonly line: (line: Polygon) => Polygon;
  /** The index of the point that was added, or of the one that took a deleted point's place. */
  readonly place: number;
}

/** One point of a new line: a share of the way from an old point to the next. */
export type Blend = readonly [from: number, share: number];

/** The line of new points that these blends make from the old. After the last old point comes the first. */
export function blended({ points, weights }: Polygon, blends: readonly Blend[]): Polygon {
  const parts = blends.map(([from, share]) => {
    const pair = [from, from + 1].map((k) => k % points.length);
    const leg = { points: pair.map((k) => points[k]), weights: weights && pair.map((k) => weights[k]) };
    return transform(leg, [[1 - share, share]]);
  });
  return {
    points: parts.map((part) => part.points[0]),
    ...(weights && { weights: parts.map((part) => part.weights?.[0] ?? 1) }),
  };
}

/** Böhm's knot insertion, on any knot vector. `index` is that of the last knot at or before the new one. */
export function insertionBlends(
  knotAt: (k: number) => number,
  degree: number,
  index: number,
  knot: number,
): Blend[] {
  return Array.from({ length: degree }, (_, step): Blend => {
    const k = index - degree + 1 + step;
    return [k - 1, (knot - knotAt(k)) / (knotAt(k + degree) - knotAt(k))];
  });
}

/** The old points between two indices, as they are. */
export const keptPoints = (from: number, to: number): Blend[] =>
  Array.from({ length: to - from }, (_, k) => [from + k, 0]);

/** Halves a span. The shape is kept where the ratio is 1. */
export function halvingSpan(direction: SplineDirection, count: number, span: number): KnotEdit {
  const { degree, closed, ratios } = direction;
  const breaks = breaksOf(direction, count);
  const { first, length } = splineSpans(direction, count)[span];
  const knot = breaks[first] + length / 2;
  // The whole knot vector: an open spline repeats its end knots, and a closed one repeats with its period.
  const knotAt = (k: number): number => {
    if (!closed) return breaks[clamp(k - degree, 0, breaks.length - 1)];
    const laps = Math.floor((k - degree) / count);
    return breaks[k - degree - laps * count] + laps * (breaks[count] - breaks[0]);
  };
  const window = insertionBlends(knotAt, degree, first + degree, knot);
  const blends = [...keptPoints(0, first + 1), ...window, ...keptPoints(first + degree, count)];
  // In a closed spline, new points past the end take the place of the first ones.
  const overhang = blends.splice(count + 1);
  blends.splice(0, overhang.length, ...overhang);
  return {
    direction: withBreaks(
      direction,
      breaks.toSpliced(first + 1, 0, knot),
      ratios?.toSpliced(span, 0, ratios[span]),
    ),
    line: (line) => blended(line, blends),
    place: (first + Math.ceil((degree + 1) / 2)) % (count + 1),
  };
}

/** The span that lies between a point and the next, or the nearest one. */
export function spanAfter(direction: SplineDirection, count: number, point: number): number {
  const wanted = point - Math.floor((direction.degree - 1) / 2);
  const away = (first: number): number =>
    direction.closed
      ? Math.min((first - wanted + count) % count, (wanted - first + count) % count)
      : Math.abs(first - wanted);
  const distances = splineSpans(direction, count).map(({ first }) => away(first));
  return distances.indexOf(extentOfValues(distances)[0]);
}

/** Deletes a point, and the span nearest to it. The other points stay where they are. */
export function deletingPoint(direction: SplineDirection, count: number, point: number): KnotEdit {
  const { degree, closed } = direction;
  const line = ({ points, weights }: Polygon): Polygon => ({
    points: points.toSpliced(point, 1),
    ...(weights && { weights: weights.toSpliced(point, 1) }),
  });
  const place = Math.min(point, count - 2);
  if (count <= fewestPoints({ degree: 1, closed }))
    throw new LupasError(
      `${closed ? "a closed spline" : "a spline"} needs at least ${count} points each way`,
    );
  // A lone span has no knot to lose.
  if (count === fewestPoints(direction))
    return {
      direction: withBreaks({ ...direction, degree: degree - 1 }, [0, 1], direction.ratios),
      line,
      place,
    };
  const intervals = intervalsOf(direction, count);
  const middle = point - Math.ceil(degree / 2);
  const own = closed ? (middle + count) % count : clamp(middle, 0, intervals.length - 1);
  // A repeat of a knot goes first, if there is one here, so that no knot comes to stand too often.
  const removed = [own, own + 1, own - 1].find((k) => intervals[k]?.length === 0) ?? own;
  const rest = intervals.toSpliced(removed, 1);
  // The points after a closed spline's first few have moved down by one, and the intervals must too.
  if (closed && removed > point + 1) rest.push(...rest.splice(0, 1));
  return { direction: withIntervals(direction, rest), line, place };
}

/** Adds a point beyond one end of an open spline, as far on as the last leg is long. */
export function extendingEnd(direction: SplineDirection, count: number, end: 0 | 1): KnotEdit {
  const intervals = intervalsOf(direction, count);
  const added = { length: intervals[end * (intervals.length - 1)].length, ratio: null };
  const [last, before] = end ? [count - 1, count - 2] : [0, 1];
  return {
    direction: withIntervals(direction, intervals.toSpliced(end * intervals.length, 0, added)),
    line: ({ points, weights }) => ({
      points: points.toSpliced(end * count, 0, add(points[last], subtract(points[last], points[before]))),
      ...(weights && { weights: weights.toSpliced(end * count, 0, weights[last]) }),
    }),
    place: end * count,
  };
}

/**
 * The blending for one more point at `place`, where the others stay. A lone span becomes one of a higher degree until it is
 * cubic, and after that a span is added that is as long as its neighbour.
 */
export function withRoomAt(direction: SplineDirection, count: number, place: number): SplineDirection {
  const { degree, closed } = direction;
  if (!closed && count === degree + 1 && degree < MOST_SPLINE_DEGREE)
    return withBreaks({ ...direction, degree: degree + 1 }, [0, 1], direction.ratios);
  const intervals = intervalsOf(direction, count);
  const middle = place - Math.floor(degree / 2);
  const at = closed ? (middle + count) % count : clamp(middle, 0, intervals.length);
  const length = intervals.slice(0, at + 1).findLast((interval) => interval.length > 0)?.length ?? 1;
  return withIntervals(direction, intervals.toSpliced(at, 0, { length, ratio: null }));
}

/** The same shape, run from its other end. */
export function reversing(direction: SplineDirection, count: number): KnotEdit {
  const { degree, closed } = direction;
  const shift = closed ? degree : 0;
  const reversed = <T>(items: readonly T[]): T[] =>
    items.map((_, k) => items[(2 * count - 1 + shift - k) % count]);
  return {
    direction: withIntervals(direction, intervalsOf(direction, count).reverse()),
    line: ({ points, weights }) => ({
      points: reversed(points),
      ...(weights && { weights: reversed(weights) }),
    }),
    place: 0,
  };
}

/** From one knot to the next. Unlike a span, it may have no length. */
interface KnotInterval {
  readonly length: number;
  readonly ratio: number | null;
}

function intervalsOf(direction: SplineDirection, count: number): KnotInterval[] {
  const breaks = breaksOf(direction, count);
  const ratios = new Map(splineSpans(direction, count).map(({ first, ownRatio }) => [first, ownRatio]));
  return breaks.slice(1).map((end, k) => ({ length: end - breaks[k], ratio: ratios.get(k) ?? null }));
}

function withIntervals(direction: SplineDirection, intervals: readonly KnotInterval[]): SplineDirection {
  const breaks = [0];
  for (const { length } of intervals) breaks.push(breaks[breaks.length - 1] + length);
  const ratios = intervals.filter(({ length }) => length > 0).map(({ ratio }) => ratio);
  return withBreaks(direction, breaks, ratios);
}

/**
 * The spans that pull a spline to one of its points when they are tight: for a cubic those whose leg ends at it, and for
 * a quadratic the one whose middle it is. The ends of an open spline have none, as it meets them already.
 */
export function spansAtPoint(direction: SplineDirection, count: number, point: number): number[] {
  const steps = Array.from({ length: direction.degree - 1 }, (_, k) => k + 1);
  return splineSpans(direction, count).flatMap(({ first }, span) =>
    steps.some((step) => (first + step) % count === point) ? [span] : [],
  );
}

/** The ratio that a point has of its own: the slackest of those of its spans, if they all have one. */
export function ownRatioAt(direction: SplineDirection, count: number, point: number): number | null {
  if (!direction.ratios) return null;
  const ratios = spansAtPoint(direction, count, point).map((span) => direction.ratios?.[span] ?? null);
  if (ratios.length === 0 || !ratios.every((ratio) => ratio !== null)) return null;
  return ratios.reduce((a, b) => (Math.abs(Math.log(a)) <= Math.abs(Math.log(b)) ? a : b));
}

/** Gives the spans at these points a ratio of their own, or with null the model's again. */
export function withOwnRatio(
  direction: SplineDirection,
  count: number,
  points: readonly number[],
  ratio: number | null,
): SplineDirection {
  const chosen = new Set(points.flatMap((point) => spansAtPoint(direction, count, point)));
  const ratios = splineSpans(direction, count).map(({ ownRatio }, span) =>
    chosen.has(span) ? ratio : ownRatio,
  );
  return withBreaks(direction, breaksOf(direction, count), ratios);
}
