// Lupaş splines, in one direction.
//
// A Lupaş spline has a B-spline's points and knots. Between two knots lies a span, which is a Lupaş curve with a ratio of
// its own. The control points of that curve are blends of a window of degree + 1 of the spline's points, chosen so that
// neighbouring spans join as smoothly as a B-spline's do. For a cubic:
//
//            W1 ---o-------o--- W2           W0 … W3   the window
//           /    *           *    \          o         the inner points, on the middle leg
//          o                       o         *         the joints, between an inner point and the neighbour's
//         /                         \
//       W0                           W3
//
// At the ratio 1 this is Böhm's construction of a B-spline's Bézier points. Away from 1, the inner points slide to the
// ends of their leg, and the spline goes to its own polygon. Every share is a sum of positive terms, so nothing cancels.

import { checkChoice, checkList, checkNumbers, checkObject, refuseValue } from "./arguments.ts";
import { kernelOf } from "./basis.ts";
import { LupasError, within } from "./errors.ts";
import type { Matrix } from "./matrix.ts";
import { counted } from "./phrases.ts";

/** How a spline's points are blended in one direction. */
export interface SplineDirection {
  /** 1, 2 or 3. */
  readonly degree: number;
  /** Whether the net goes round, with no repeated point. N points then make N spans. */
  readonly closed?: boolean;
  /** Open: the whole clamped knot vector. Closed: the N + 1 ends of the spans. Even, if left out. */
  readonly knots?: readonly number[];
  /** For each span of some length, its own q/p, or null to follow the model's. */
  readonly ratios?: readonly (number | null)[];
}

/** The construction above goes no further than cubics. */
export const MOST_SPLINE_DEGREE = 3;

/** The stretch between two knots that differ. */
export interface Span {
  /** The first point of its window. In a closed spline, the window runs on round the end. */
  readonly first: number;
  readonly length: number;
  /** It is null where the span follows the model's ratio. */
  readonly ownRatio: number | null;
}

/** An open spline needs one whole window of points, and a closed one a triangle. */
export const fewestPoints = ({ degree, closed }: SplineDirection): number => (closed ? 3 : degree + 1);

/** The knots from the start of the spline to its end. Entry i is where the span with the first point i begins. */
export function breaksOf({ degree, closed, knots }: SplineDirection, count: number): readonly number[] {
  if (knots) return closed ? knots : knots.slice(degree, count + 1);
  return Array.from({ length: closed ? count + 1 : count - degree + 1 }, (_, k) => k);
}

/** The opposite of {@link breaksOf}. Even knots and ratios that are all null are left out, as in a file. */
export function withBreaks(
  direction: SplineDirection,
  breaks: readonly number[],
  ratios: SplineDirection["ratios"],
): SplineDirection {
  const { degree, closed } = direction;
  const ends = (knot: number): number[] => new Array<number>(closed ? 0 : degree).fill(knot);
  const isEven = breaks.every((knot, k) => knot === breaks[0] + k * (breaks[1] - breaks[0]));
  const knots = isEven ? undefined : [...ends(breaks[0]), ...breaks, ...ends(breaks[breaks.length - 1])];
  const fields = {
    ...direction,
    knots,
    ratios: ratios?.some((ratio) => ratio !== null) ? ratios : undefined,
  };
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as unknown as SplineDirection;
}

/** Lists the spans of a spline with `count` points. A repeated knot makes none. */
export function splineSpans(direction: SplineDirection, count: number): Span[] {
  const breaks = breaksOf(direction, count);
  const spans: Span[] = [];
  for (let first = 0; first + 1 < breaks.length; first++) {
    const length = breaks[first + 1] - breaks[first];
    if (length > 0) spans.push({ first, length, ownRatio: direction.ratios?.[spans.length] ?? null });
  }
  return spans;
}

/** What the formulas need of a span, with its length as a share of the longest, so that no product overflows. */
interface Measures {
  /** The length over the tension: how far the span's end legs reach for one unit of slope. */
  readonly reach: number;
  readonly length: number;
  /** 1 + r + 1/r for a cubic, and √r + 1/√r for a quadratic. */
  readonly tension: number;
}

/** The span beside another, and how often the knot between them is repeated. */
interface Neighbour {
  readonly index: number;
  readonly repeats: number;
}

/** For each span, the matrix that takes its window to its own control points. `ratio` is the model's. */
export function spanMatrices(direction: SplineDirection, count: number, ratio: number): Matrix[] {
  const { degree, closed } = direction;
  const spans = splineSpans(direction, count);
  // prettier-ignore
  if (degree === 1) return spans.map(() => [[1, 0], [0, 1]]);
  const longest = spans.reduce((most, { length }) => Math.max(most, length), 0);
  const measures = spans.map(({ length, ownRatio }): Measures => {
    const r = ownRatio ?? ratio;
    const tension = degree === 3 ? 1 + r + 1 / r : Math.sqrt(r) + 1 / Math.sqrt(r);
    return { length: length / longest, tension, reach: length / longest / tension };
  });
  /** Undefined where the span ends on one of the spline's own points. */
  const neighbourOf = (index: number, step: number): Neighbour | undefined => {
    const other = closed ? (index + step + spans.length) % spans.length : index + step;
    if (!spans[other]) return undefined;
    // Each repeat of the knot moves the window on by one point. A closed spline's only span is its own neighbour.
    const repeats = (step * (spans[other].first - spans[index].first) + count) % count || count;
    return repeats < degree ? { index: other, repeats } : undefined;
  };
  /** The shares of the leg's two ends in the inner point that lies towards the side `step`. */
  const innerShares = (index: number, step: number): [far: number, near: number] => {
    if (degree === 2) return [0, 1];
    const own = measures[index];
    const [beyond, behind] = [step, -step].map((side) => {
      const neighbour = neighbourOf(index, side);
      return neighbour?.repeats === 1 ? endPart(own, measures[neighbour.index]) : 0;
    });
    const middle = own.length * own.reach;
    return [beyond / (behind + middle + beyond), (behind + middle) / (behind + middle + beyond)];
  };
  /** The inner point and the joint on one side, as shares of the window counted from the other side. */
  const halfOf = (index: number, step: number): number[][] => {
    const inner = degree === 3 ? [0, ...innerShares(index, step), 0] : [0, 1, 0];
    const outermost = inner.map((_, k) => Number(k === degree));
    const neighbour = neighbourOf(index, step);
    if (!neighbour) return [inner, outermost];
    const [far, near] = innerShares(neighbour.index, -step);
    const facing = degree === 3 && neighbour.repeats === 1 ? [0, 0, near, far] : outermost;
    // The joint divides the line between the two inner points in the ratio of the spans' reaches.
    const own = measures[index].reach;
    const other = measures[neighbour.index].reach;
    return [inner, inner.map((share, k) => (other * share + own * facing[k]) / (own + other))];
  };
  return spans.map((_, index) => {
    const start = halfOf(index, -1).map((row) => row.toReversed());
    return [start[1], ...(degree === 3 ? [start[0]] : []), ...halfOf(index, 1)];
  });
}

/** The part of a cubic's leg between its end and the inner point. The middle part is `length × reach`. */
const endPart = (a: Measures, b: Measures): number =>
  (a.reach + b.reach) / ((a.tension - 2) / a.length + (b.tension - 2) / b.length);

/** A span that is a smaller share of the whole has no digits left for its shape. */
const SHORTEST_SPAN = 1e-12;

/** Refuses a degree, knots or ratios that do not fit `count` points. The rest of this file relies on it. */
export function checkSplineDirection(direction: SplineDirection, count: number): void {
  checkObject("it", direction);
  const { degree, closed, knots, ratios } = direction;
  checkChoice("degree", degree, [1, 2, 3]);
  if (closed !== undefined) checkChoice("closed", closed, [true, false]);
  if (count < fewestPoints(direction))
    throw new LupasError(
      `${closed ? "a closed spline" : `degree ${degree}`} needs at least ${fewestPoints(direction)} points, not ${count}`,
    );
  if (knots !== undefined) checkKnots(direction, knots, count);
  if (ratios === undefined) return;
  checkList("ratios", ratios);
  const spanCount = splineSpans(direction, count).length;
  if (ratios.length !== spanCount)
    throw new LupasError(`ratios has length ${ratios.length}, but there are ${counted(spanCount, "span")}`);
  for (const [k, q] of ratios.entries())
    if (q !== null) within(`ratios[${k}]`, () => kernelOf({ family: "lupas", p: 1, q }));
}

function checkKnots(direction: SplineDirection, knots: readonly number[], count: number): void {
  const { degree, closed } = direction;
  checkNumbers("knots", knots);
  const wanted = closed ? count + 1 : count + degree + 1;
  if (knots.length !== wanted)
    throw new LupasError(
      `${counted(count, "point")} of ${closed ? "a closed spline" : `degree ${degree}`} need ${wanted} knots, not ${knots.length}`,
    );
  const fall = knots.findIndex((knot, k) => knot < knots[k - 1]);
  if (fall >= 0)
    throw new LupasError(`knots must not decrease, but ${knots[fall]} follows ${knots[fall - 1]}`);
  const width = knots[wanted - 1] - knots[0];
  if (!(width > 0 && width < Infinity)) refuseValue("knots", "spread over a finite interval", knots);
  const spans = splineSpans({ ...direction, ratios: undefined }, count);
  const isClamped =
    knots[0] === knots[degree] &&
    knots[count] === knots[wanted - 1] &&
    spans[0]?.first === 0 &&
    spans[spans.length - 1].first === count - degree - 1;
  if (!closed && !isClamped)
    throw new LupasError(`the first and the last knot must each stand exactly ${degree + 1} times`);
  const breaks = breaksOf(direction, count);
  const beforeFirstSpan = closed ? spans[spans.length - 1].first - count : -1;
  spans.forEach(({ first, length }, k) => {
    const knot = breaks[first];
    const before = k > 0 ? spans[k - 1].first : beforeFirstSpan;
    if (first - before > degree)
      throw new LupasError(
        `the knot ${knot} stands more than ${counted(degree, "time")}, which tears the spline`,
      );
    if (length < SHORTEST_SPAN * width)
      throw new LupasError(
        `the span after the knot ${knot} is too short to compute; make its two knots equal`,
      );
  });
}
