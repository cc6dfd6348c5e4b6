// Finds the range of one parameter that a face covers, from its traced edges (traces.ts).
//
// Where the surface is open, that is the extent of the edges. Where it closes up, the edges alone do not say which side
// of them the face is on: a circle on a sphere bounds two caps. So each stretch of the parameter that no edge covers is
// tested, by the rule that a face lies to the left of its edges.

import { extentOfValues, type Interval } from "../../../basis/numbers.ts";
import { leastBetween } from "../../../geometry/evaluate/search.ts";
import type { Carrier, Uv } from "./carriers.ts";
import { overlap } from "./paths.ts";
import { wrapped } from "./pieces.ts";
import { displacement, type Trace, type Tracing, withValue } from "./traces.ts";

/** A surface, and what says which side of its edges a face is on. */
export interface SidedCarrier {
  readonly carrier: Carrier;
  /** Whether the edges in space run anticlockwise about the face's normal. If not, their direction says nothing. */
  readonly isOriented?: boolean;
  /** Whether the face's normal is against the surface's. */
  readonly isReversed?: boolean;
}

/** A straight step in the parameters, from one sample of a trace to the next. */
type Step = readonly [from: Uv, to: Uv];

/** A gap between edges that is wider than this share of the period is real. A narrower one is measured in space. */
const CLEAR_GAP = 1e-3;
/** A step runs across a closed direction if it drifts by less than this share of the period, and has some length. */
const ACROSS = { mostDrift: 1e-6, leastLength: 1e-9 };
/** The line that tests a side crosses a step at this share of it, clear of its ends and its middle. */
const CROSSING_SHARE = 0.43;
/** A smaller product of offset and rise is rounding: the place tested is on the edge, not to the left of it. */
const LEAST_LEFTNESS = 1e-18;
/** A range within this share of the period is a whole turn. */
const WHOLE_TURN = 1e-9;
/** Only a sample or a knot within this share of a range of its end can move that end. */
const NEAR_END = 0.01;
/** A range is divided into this many levels to tell whether an edge keeps to one value of the parameter. */
const LEVELS = 1e6;
/** These bound the work of the search for a bulge at one end: the edges searched, and the golden sections of each. */
const BULGE_SEARCH = { edges: 12, rounds: 14 };
/** A move to a knot is measured at no more than this many samples. */
const SNAP_SAMPLES = 8;

/** The range of parameter k that the face covers. */
export function rangeOf(face: SidedCarrier, tracing: Tracing, k: number): Interval {
  const { carrier, isOriented, isReversed } = face;
  const periods = tracing.isInUv ? [] : carrier.periods;
  const domain = carrier.domains[k];
  const steps = stepsOf(tracing.traces, periods);
  if (steps.length === 0) return domain;
  const period = periods[k];
  if (period) return closedRangeOf(face, steps, k, period, tracing.tolerance);

  const [low, high] = extentOfValues(steps.flatMap(([from, to]) => [from[k], to[k]]));
  // Beyond its last edge, a face can only go on to a pole.
  const reaches = (end: number): boolean =>
    Boolean(isOriented && periods[1 - k]) &&
    Number.isFinite(end) &&
    isInFace(steps, k, end, periods, isReversed);
  const range: Interval = [reaches(domain[0]) ? domain[0] : low, reaches(domain[1]) ? domain[1] : high];
  // Edges in the parameters of a closed surface may run on past the end of its domain.
  return tracing.isInUv && carrier.periods[k] ? range : overlap(domain, range);
}

/** The range in a direction that closes up: a whole turn, less the widest gap between edges that is outside the face. */
function closedRangeOf(
  { carrier, isOriented, isReversed }: SidedCarrier,
  steps: readonly Step[],
  k: number,
  period: number,
  tolerance: number,
): Interval {
  const { domains, periods, breaks } = carrier;
  const gaps = gapsBetween(steps, k, period).filter(
    ([from, to]) =>
      to - from > CLEAR_GAP * period ||
      displacement(carrier, withValue(steps[0][0], k, from), k, to) > tolerance,
  );
  // One gap on a tube must be outside, since a face there would be endless.
  const isOnlyGapOfTube = gaps.length === 1 && !periods[1 - k] && !domains[1 - k].every(Number.isFinite);
  const isOutside = ([from, to]: Interval): boolean =>
    !isOriented || isOnlyGapOfTube || !isInFace(steps, k, (from + to) / 2, periods, isReversed);
  const widthOf = ([from, to]: Interval): number => to - from;
  const [widest] = gaps.filter(isOutside).sort((a, b) => widthOf(b) - widthOf(a));
  if (widest) return [widest[1], widest[0] + period];

  // A whole turn starts at an edge across it, or at a vertex, where the neighbours' turns start too.
  const across = steps.find(
    ([from, to]) =>
      Math.abs(to[k] - from[k]) < ACROSS.mostDrift * period &&
      Math.abs(to[1 - k] - from[1 - k]) > ACROSS.leastLength,
  );
  const [vertex] = across ?? steps[0];
  const start = breaks[k].length > 0 && !across ? domains[k][0] : vertex[k];
  return [start, start + period];
}

/** The stretches of one turn of parameter k that no step covers. */
function gapsBetween(steps: readonly Step[], k: number, period: number): Interval[] {
  const covered = steps
    .map(([from, to]): Interval => {
      const start = wrapped(Math.min(from[k], to[k]), period);
      return [start, start + Math.abs(to[k] - from[k])];
    })
    .sort(([a], [b]) => a - b);
  // The sweep starts from as far as the lap before this one reached.
  let reached = covered.reduce((most, [, end]) => Math.max(most, end), 0) - period;
  const gaps: Interval[] = [];
  for (const [start, end] of covered) {
    if (start > reached) gaps.push([reached, start]);
    reached = Math.max(reached, end);
  }
  return gaps;
}

/** The steps along the traces, each the short way round. */
function stepsOf(traces: readonly Trace[], periods: Carrier["periods"]): Step[] {
  // At a pole, a sample borrows the missing parameter from its neighbour.
  const filled = (own: Uv, neighbour: Uv): number[] =>
    own.map((t, k) => (Number.isNaN(t) ? neighbour[k] : t));
  const nearestLap = (to: number, from: number, period?: number): number =>
    period ? from + wrapped(to - from + period / 2, period) - period / 2 : to;
  return traces
    .flatMap(({ uvs }) =>
      uvs.slice(1).map((next, j): Step => {
        const [u, v] = filled(uvs[j], next);
        const to = filled(next, uvs[j]);
        return [
          [u, v],
          [nearestLap(to[0], u, periods[0]), nearestLap(to[1], v, periods[1])],
        ];
      }),
    )
    .filter((step) => step.flat().every(Number.isFinite));
}

/**
 * Whether the face covers the line where parameter k is `at`, which no edge meets. A second line is drawn across that
 * one, at a level where it is sure to cross an edge. The face covers the first if it is left of the nearest crossing.
 */
function isInFace(
  steps: readonly Step[],
  k: number,
  at: number,
  periods: Carrier["periods"],
  isReversed?: boolean,
): boolean {
  const other = 1 - k;
  const riseOf = ([from, to]: Step): number => to[other] - from[other];
  const tallest = steps.reduce((a, b) => (Math.abs(riseOf(b)) > Math.abs(riseOf(a)) ? b : a));
  const level = tallest[0][other] + CROSSING_SHARE * riseOf(tallest);
  const period = periods[other];
  const crossings = steps.flatMap((step) => {
    const [start, end] = step;
    const rise = riseOf(step);
    const climb = level - start[other];
    const share = (period ? wrapped(climb + period / 2, period) - period / 2 : climb) / rise;
    if (!(share >= 0 && share < 1)) return [];
    const offset = at - (start[k] + share * (end[k] - start[k]));
    return [{ rise, offset: periods[k] ? wrapped(offset, periods[k]) : offset }];
  });
  const [nearest] = crossings.sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset));
  if (nearest === undefined) return false;
  // To the left of an edge that runs up v lies smaller u, and to the left of one that runs up u lies greater v.
  const leftness = nearest.offset * nearest.rise * (k === 0 ? -1 : 1);
  return (isReversed ? -leftness : leftness) > LEAST_LEFTNESS;
}

/** Widens a range to hold the edges whole, since a curved edge bulges a little past the points that it was traced at. */
export function withBulges(
  [low, high]: Interval,
  traces: readonly Trace[],
  k: number,
  period?: number,
): Interval {
  if (period && high - low >= period * (1 - WHOLE_TURN)) return [low, high];
  // This moves a value into the turn that is centred on the range.
  const unwound = (t: number): number => {
    if (!period) return t;
    const margin = (period - high + low) / 2;
    return low + wrapped(t - low + margin, period) - margin;
  };
  const mayBulgePast = (end: number, { uvs }: Trace): boolean =>
    uvs.some((uv) => Math.abs(unwound(uv[k]) - end) < NEAR_END * (high - low)) &&
    // An edge along a side has one level, or two by rounding.
    new Set(uvs.map((uv) => Math.round((LEVELS * uv[k]) / (high - low)))).size > 2 &&
    !uvs.flat().some(Number.isNaN);
  // A sign of −1 turns the search for the least value into one for the greatest.
  const extremesNear = (end: number, sign: number): number[] =>
    traces
      .filter((trace) => mayBulgePast(end, trace))
      .slice(0, BULGE_SEARCH.edges)
      .map(
        ({ uvAt }) => sign * leastBetween((x) => sign * unwound(uvAt(x)[k]), 0, 1, BULGE_SEARCH.rounds).value,
      );
  return [Math.min(low, ...extremesNear(low, 1)), Math.max(high, ...extremesNear(high, -1))];
}

/** Moves each end of a range to a knot or the surface's own end, if it is there but for rounding. */
export function snappedToKnots(
  carrier: Carrier,
  { traces, tolerance }: Tracing,
  k: number,
  [low, high]: Interval,
): Interval {
  const samples = traces.flatMap((trace) => trace.uvs);
  const stride = Math.ceil(samples.length / SNAP_SAMPLES);
  const uvs = samples.filter((_, j) => j % stride === 0);
  const period = carrier.periods[k];
  const knots = [...carrier.domains[k], ...carrier.breaks[k]].filter(Number.isFinite);
  const snapped = (end: number): number => {
    const onSameLap = period ? knots.map((knot) => knot + period * Math.round((end - knot) / period)) : knots;
    const nearest = onSameLap.reduce((a, b) => (Math.abs(b - end) < Math.abs(a - end) ? b : a), Infinity);
    const isSamePlace =
      Math.abs(nearest - end) < NEAR_END * (high - low) &&
      uvs.every((uv) => displacement(carrier, withValue(uv, k, end), k, nearest) <= tolerance);
    return isSamePlace ? nearest : end;
  };
  return [snapped(low), snapped(high)];
}
