// From a face, which is a surface and the edges that bound it, to patches.
//
// The edges are traced in the surface's parameters, and the smallest rectangle that holds the face is found. If they
// all run along its sides, the face is that rectangle. If not, it is trimmed: it opens as the whole rectangle, and its
// edges are kept as curves.
//
// On a surface that closes up, the edges alone do not say which side of them the face is on: a circle on a sphere
// bounds two caps. So each stretch of a parameter that no edge covers is tested. The face lies to the left of its edges.

import { BEZIER } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { evenSteps, extentOfValues, sumOf, type Interval } from "../../../basis/numbers.ts";
import { once } from "../../../geometry/collections.ts";
import { curveAlong } from "../../../geometry/evaluate/curve.ts";
import { curveProjector, leastBetween } from "../../../geometry/evaluate/search.ts";
import { type Patch, reverseNet, type SplineSurface } from "../../../geometry/model.ts";
import { flippedSpline } from "../../../geometry/operations/edit-splines.ts";
import { endOf, pathLength, type Polygon, transform } from "../../../geometry/polygon.ts";
import {
  boundsOf,
  cross,
  diagonalOf,
  distance,
  holds,
  length,
  normalize,
  subtract,
  widened,
  type Vec3,
} from "../../../geometry/vector.ts";
import type { Carrier, Uv } from "./carriers.ts";
import { overlap, partOfPiece, pointOfPiece, wrapped } from "./paths.ts";

export interface Face {
  readonly carrier: Carrier;
  /** Its edges in space, without any that it has on both sides. */
  readonly edges?: readonly Polygon[];
  /** Its edges in the surface's parameters, as x and y. These are used where a file has them. */
  readonly flatEdges?: readonly Polygon[];
  /** Whether the edges in space run anticlockwise about the face's normal. */
  readonly isOriented?: boolean;
  /** Whether its edges are only holes, inside the surface's own border. */
  readonly hasOnlyHoles?: boolean;
  /** Whether its normal is against the surface's. */
  readonly isReversed?: boolean;
}

export interface OpenedFace {
  readonly patches: readonly Patch[];
  /** The same shape with the file's own net, if it can be a Lupaş spline. */
  readonly spline?: () => SplineSurface | undefined;
  /** Only if it is trimmed. */
  readonly outline?: readonly Polygon[];
}

/** An edge as points of the surface. Where a parameter means nothing, as the angle at a pole, it is NaN. */
interface Trace {
  readonly uvs: readonly Uv[];
  uvAt(x: number): Uv;
}

/** An edge within this share of the face's size of a side runs along it. So does one as far off as it is from the surface. */
const ALONG = 2e-5;

/** Edges that are further from their surface than this share of their own extent are refused. */
const FURTHEST_EDGE = 0.05;

/** The distance within which a point counts as on a side, for a face of this size whose edges are `gap` off its surface. */
const toleranceOf = (size: number, gap: number): number => ALONG * size + 3 * gap;

/** Of a rectangle: the two ends in u, then those in v. */
const SIDES = [0, 1, 2, 3];

export function openFace(face: Face): OpenedFace {
  const { carrier, edges = [], flatEdges = [], hasOnlyHoles, isReversed } = face;
  const isInUv = flatEdges.length > 0;
  const { otherHalf } = carrier;
  // The halves meet on the axis, so an edge's middle tells them apart where its ends may not.
  if (otherHalf && distanceOfEdges(otherHalf, edges) < distanceOfEdges(carrier, edges))
    return openFace({ ...face, carrier: otherHalf });
  // Most faces of a free-form model are whole, and repeat their surface's border point for point.
  const bounds =
    !isInUv && edges.every((edge) => carrier.isBorder?.(edge))
      ? []
      : isInUv
        ? flatEdges
        : cutAtPoles(carrier, edges);
  const { traces, size, gap } = traced(carrier, bounds, isInUv);
  const tolerance = toleranceOf(size, gap);
  const ranges = [0, 1].map((k) =>
    hasOnlyHoles || traces.length === 0 ? carrier.domains[k] : rangeOf(face, traces, k, isInUv, tolerance),
  );
  if (!ranges.flat().every(Number.isFinite))
    throw new LupasError("its surface is endless, and no edges bound it");

  const isOn = (uv: Uv, side: number): boolean =>
    displacement(carrier, uv, side >> 1, ranges[side >> 1][side & 1]) <= tolerance;
  const runsAlongSide = ({ uvs }: Trace): boolean =>
    SIDES.some((side) => uvs.every((uv) => Number.isNaN(uv[0] + uv[1]) || isOn(uv, side)));
  // One edge may follow several sides, if it was drawn through the corners.
  const runsRoundCorner = ({ uvAt }: Trace): boolean =>
    evenSteps(12).every((x) => {
      const uv = uvAt(x);
      return SIDES.some((side) => isOn(uv, side));
    });
  const isTrimmed = traces.some((trace) => !runsAlongSide(trace) && !runsRoundCorner(trace));
  const [u, v] = ranges.map((range, k) =>
    snappedToKnots(
      carrier,
      traces,
      k,
      isTrimmed && !hasOnlyHoles ? withBulges(range, traces, k, carrier.periods[k]) : range,
      tolerance,
    ),
  );
  const patches = carrier.patches(u, v).map((patch) => (isReversed ? reverseNet(patch, "u") : patch));
  const spline = once(() => {
    const own = carrier.spline?.(u, v);
    return own && isReversed ? flippedSpline(own) : own;
  });
  if (!isTrimmed) return { patches, spline };
  return {
    patches,
    spline,
    outline:
      edges.length > 0
        ? edges
        : flatEdges.flatMap((edge) => cubicsAlong((x) => carrier.pointAt(flatAt(edge, x)), 1e-6 * size)),
  };
}

/** How far the middles of the first few edges lie from a surface, in sum. */
const distanceOfEdges = (carrier: Carrier, edges: readonly Polygon[]): number =>
  sumOf(
    edges
      .slice(0, 4)
      .map((edge) => pointOfPiece(edge, 0.5))
      .map((point) => distance(point, carrier.pointAt(carrier.uvOf(point)))),
  );

/** An edge that runs over a pole leaps half a turn there. Cut in two at the pole, each part keeps to one side. */
function cutAtPoles({ domains, periods, pointAt }: Carrier, edges: readonly Polygon[]): readonly Polygon[] {
  const poles = [0, 1].flatMap((k) => {
    const period = periods[1 - k];
    if (!period || periods[k]) return [];
    return domains[k].filter(Number.isFinite).flatMap((end) => {
      const [here, opposite] = [0, period / 2].map((turn) => pointAt(withValue([turn, turn], k, end)));
      return distance(here, opposite) <= 1e-9 * (length(here) + pathLength(edges[0]?.points ?? []))
        ? [here]
        : [];
    });
  });
  const cutAt = (edge: Polygon, pole: Vec3): Polygon[] => {
    const reach = 1e-6 * pathLength(edge.points);
    if (
      !holds(widened(boundsOf(edge.points), reach), pole) ||
      [0, 1].some((end) => distance(endOf(edge, end), pole) < 1e3 * reach)
    )
      return [edge];
    const { at, gap } = curveProjector({ basis: BEZIER, ...edge })(pole);
    return gap > reach
      ? [edge]
      : [partOfPiece(edge, { from: 0, to: at }), partOfPiece(edge, { from: at, to: 1 })];
  };
  return poles.reduce((pieces, pole) => pieces.flatMap((edge) => cutAt(edge, pole)), edges);
}

const withValue = ([u, v]: Uv, k: number, value: number): Uv => (k === 0 ? [value, v] : [u, value]);

function flatAt(edge: Polygon, x: number): Uv {
  const [u, v] = pointOfPiece(edge, x);
  return [u, v];
}

/** Samples the edges in the surface's parameters. `size` is their diagonal, and `gap` their greatest distance from the surface. */
function traced(
  carrier: Carrier,
  edges: readonly Polygon[],
  isInUv: boolean,
): { traces: Trace[]; size: number; gap: number } {
  const points: Vec3[] = [];
  let [gap, near]: [number, Uv | undefined] = [0, undefined];
  const found = edges.map((edge) => {
    const uvAt = (x: number, hint?: Uv): Uv =>
      isInUv ? flatAt(edge, x) : carrier.uvOf(pointOfPiece(edge, x), hint);
    // Enough to follow a curved edge round a corner, and fewer where there are many to follow.
    const uvs = evenSteps(edge.points.length === 2 || edges.length > 40 ? 3 : 7).map((x) => {
      near = uvAt(x, near);
      points.push(carrier.pointAt(near));
      if (!isInUv) gap = Math.max(gap, distance(points[points.length - 1], pointOfPiece(edge, x)));
      return near;
    });
    return { uvs, uvAt: (x: number) => uvAt(x, uvs[Math.round(x * (uvs.length - 1))]) };
  });
  const size = diagonalOf(boundsOf(points));
  if (gap > FURTHEST_EDGE * size) throw new LupasError("its edges do not lie on its surface");
  const isDegenerate = (uv: Uv, k: number): boolean => {
    const [from, to] = carrier.domains[k];
    return (
      !isInUv &&
      Number.isFinite(to - from) &&
      [0.3, 0.8].every(
        (share) => displacement(carrier, uv, k, from + share * (to - from)) <= toleranceOf(size, gap),
      )
    );
  };
  const traces = found.map(({ uvs, uvAt }) => ({
    uvAt,
    uvs: uvs.map((uv): Uv => [isDegenerate(uv, 0) ? NaN : uv[0], isDegenerate(uv, 1) ? NaN : uv[1]]),
  }));
  return { traces, size, gap };
}

/** How far the point moves when parameter k takes another value. */
function displacement(carrier: Carrier, uv: Uv, k: number, value: number): number {
  const [u, v] = uv.map((t, c) => (Number.isNaN(t) ? carrier.domains[c][0] : t));
  return distance(carrier.pointAt([u, v]), carrier.pointAt(withValue([u, v], k, value)));
}

/** From one point of a trace to the next, the short way round. */
function stepsOf(traces: readonly Trace[], periods: Carrier["periods"]): [Uv, Uv][] {
  const nearest = (to: number, from: number, period?: number): number =>
    period ? from + wrapped(to - from + period / 2, period) - period / 2 : to;
  return traces
    .flatMap(({ uvs }) =>
      uvs.slice(1).map((next, j): [Uv, Uv] => {
        const [from, to] = [
          [uvs[j], next],
          [next, uvs[j]],
        ].map(([own, other]) => own.map((t, k) => (Number.isNaN(t) ? other[k] : t)));
        return [
          [from[0], from[1]],
          [nearest(to[0], from[0], periods[0]), nearest(to[1], from[1], periods[1])],
        ];
      }),
    )
    .filter((step) => step.flat().every(Number.isFinite));
}

/** The range of parameter k that the face covers. If that is periodic, the widest gap between the edges that lies outside the face is left out. */
function rangeOf(
  { carrier, isOriented, isReversed }: Face,
  traces: readonly Trace[],
  k: number,
  isInUv: boolean,
  tolerance: number,
): Interval {
  const periods = isInUv ? [] : carrier.periods;
  const [period, domain, steps] = [periods[k], carrier.domains[k], stepsOf(traces, periods)];
  if (steps.length === 0) return domain;
  const holds = (at: number): boolean => isInFace(steps, k, at, periods, isReversed);
  if (!period) {
    const [low, high] = extentOfValues(steps.flatMap(([from, to]) => [from[k], to[k]]));
    // Beyond its last edge, a face can only go on to a pole.
    const reaches = (end: number): boolean =>
      Boolean(isOriented && periods[1 - k]) && Number.isFinite(end) && holds(end);
    const range: Interval = [reaches(domain[0]) ? domain[0] : low, reaches(domain[1]) ? domain[1] : high];
    return isInUv && carrier.periods[k] ? range : overlap(domain, range);
  }
  const spans = steps
    .map(([from, to]) => [wrapped(Math.min(from[k], to[k]), period), Math.abs(to[k] - from[k])])
    .sort(([a], [b]) => a - b);
  let reached = spans.reduce((most, [start, width]) => Math.max(most, start + width), 0) - period;
  const gaps = spans.flatMap(([start, width]): Interval[] => {
    const before = reached;
    reached = Math.max(reached, start + width);
    return start - before > 1e-3 * period ||
      (start > before && displacement(carrier, withValue(steps[0][0], k, before), k, start) > tolerance)
      ? [[before, start]]
      : [];
  });
  // One gap on a tube must be outside, since a face there would be endless.
  const isSure =
    !isOriented || (gaps.length === 1 && !periods[1 - k] && !carrier.domains[1 - k].every(Number.isFinite));
  const [outside] = gaps
    .filter(([from, to]) => isSure || !holds((from + to) / 2))
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  if (outside) return [outside[1], outside[0] + period];
  // A whole turn starts at an edge across it, or at a vertex, where the neighbours' turns start too.
  const across = steps.find(
    ([from, to]) => Math.abs(to[k] - from[k]) < 1e-6 * period && Math.abs(to[1 - k] - from[1 - k]) > 1e-9,
  );
  const start = carrier.breaks[k].length > 0 && !across ? domain[0] : (across ?? steps[0])[0][k];
  return [start, start + period];
}

/** Whether the face covers the line where parameter k is `at`, which no edge meets. The nearest edge that a line across it meets tells. */
function isInFace(
  steps: readonly [Uv, Uv][],
  k: number,
  at: number,
  periods: Carrier["periods"],
  isReversed?: boolean,
): boolean {
  const other = 1 - k;
  const [from, to] = steps.reduce((a, b) =>
    Math.abs(b[1][other] - b[0][other]) > Math.abs(a[1][other] - a[0][other]) ? b : a,
  );
  const level = from[other] + 0.43 * (to[other] - from[other]);
  const crossings = steps.flatMap(([start, end]) => {
    const [rise, period] = [end[other] - start[other], periods[other]];
    const share =
      (period ? wrapped(level - start[other] + period / 2, period) - period / 2 : level - start[other]) /
      rise;
    const offset = at - (start[k] + share * (end[k] - start[k]));
    return share >= 0 && share < 1
      ? [{ rise, offset: periods[k] ? wrapped(offset, periods[k]) : offset }]
      : [];
  });
  const [nearest] = crossings.sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset));
  return (
    nearest !== undefined &&
    nearest.offset * nearest.rise * (k === 0 ? -1 : 1) * (isReversed ? -1 : 1) > 1e-18
  );
}

/** A curved edge bulges a little past the points that it was traced at. */
function withBulges([low, high]: Interval, traces: readonly Trace[], k: number, period?: number): Interval {
  if (period && high - low >= period * (1 - 1e-9)) return [low, high];
  const unwound = (t: number): number =>
    period ? low + wrapped(t - low + (period - high + low) / 2, period) - (period - high + low) / 2 : t;
  const [from, to] = [1, -1].map((sign, end) => {
    const nearest = traces.filter(
      ({ uvs }) =>
        uvs.some((uv) => Math.abs(unwound(uv[k]) - [low, high][end]) < 0.01 * (high - low)) &&
        new Set(uvs.map((uv) => Math.round((1e6 * uv[k]) / (high - low)))).size > 2 &&
        !uvs.flat().some(Number.isNaN),
    );
    return (
      sign *
      Math.min(
        sign * [low, high][end],
        ...nearest
          .slice(0, 12)
          .map(({ uvAt }) => leastBetween((x) => sign * unwound(uvAt(x)[k]), 0, 1, 14).value),
      )
    );
  });
  return [from, to];
}

/** Moves each end of a range to a knot or the surface's own end, if it is there but for rounding. */
function snappedToKnots(
  carrier: Carrier,
  traces: readonly Trace[],
  k: number,
  range: Interval,
  tolerance: number,
): Interval {
  const uvs = traces.flatMap((trace) => trace.uvs).filter((_, j, all) => j % Math.ceil(all.length / 8) === 0);
  const period = carrier.periods[k];
  const marks = [...carrier.domains[k], ...carrier.breaks[k]].filter(Number.isFinite);
  const [from, to] = range.map((end) => {
    const laps = period ? marks.map((mark) => mark + period * Math.round((end - mark) / period)) : marks;
    const mark = laps.reduce((a, b) => (Math.abs(b - end) < Math.abs(a - end) ? b : a), Infinity);
    const isNear = Math.abs(mark - end) < 0.01 * (range[1] - range[0]);
    return isNear && uvs.every((uv) => displacement(carrier, withValue(uv, k, end), k, mark) <= tolerance)
      ? mark
      : end;
  });
  return [from, to];
}

/** Cubics through four points each, halved until they are within `tolerance` of a curve. */
function cubicsAlong(pointAt: (x: number) => Vec3, tolerance: number, from = 0, to = 1): Polygon[] {
  const at = (share: number): Vec3 => pointAt(from + share * (to - from));
  const cubic = transform({ points: evenSteps(3).map(at) }, [
    [1, 0, 0, 0],
    [-5 / 6, 3, -1.5, 1 / 3],
    [1 / 3, -1.5, 3, -5 / 6],
    [0, 0, 0, 1],
  ]);
  const along = curveAlong({ basis: BEZIER, ...cubic });
  const offAt = (share: number): number => {
    const { point, derivative } = along(share);
    return length(cross(subtract(at(share), point), normalize(derivative)));
  };
  if (to - from < 1 / 64 || [0.13, 0.5, 0.87].every((share) => offAt(share) <= tolerance))
    return pathLength(cubic.points) > tolerance ? [cubic] : [];
  return [
    ...cubicsAlong(pointAt, tolerance, from, (from + to) / 2),
    ...cubicsAlong(pointAt, tolerance, (from + to) / 2, to),
  ];
}
