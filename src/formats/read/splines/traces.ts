// Follows a face's edges in the parameters of its surface. This is the first step of opening a face (faces.ts).
//
// Here and in face-ranges.ts, `k` names a parameter: 0 is u and 1 is v, so 1 − k is the other one.

import { BEZIER } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { between, evenSteps } from "../../../basis/numbers.ts";
import { curveProjector } from "../../../geometry/evaluate/search.ts";
import { endOf, pathLength, type Polygon } from "../../../geometry/polygon.ts";
import {
  boundsOf,
  diagonalOf,
  distance,
  holds,
  length,
  widened,
  type Vec3,
} from "../../../geometry/vector.ts";
import type { Carrier, Uv } from "./carriers.ts";
import { partOfPiece, pointOfPiece } from "./pieces.ts";

/** An edge in the parameters of a surface. */
export interface Trace {
  /** Samples at even steps along it. Where a parameter means nothing, as the angle at a pole, it is NaN. */
  readonly uvs: readonly Uv[];
  /** The parameters at any share x of the way along it. */
  uvAt(x: number): Uv;
}

/** All the edges of one face, traced. */
export interface Tracing {
  readonly traces: readonly Trace[];
  /** Whether the file gave the edges in the surface's parameters. Then they never leap by a period. */
  readonly isInUv: boolean;
  /** The diagonal of the box round the samples. */
  readonly size: number;
  /** Points of the face within this distance count as one. */
  readonly tolerance: number;
}

/** The tolerance is this share of the face's size, plus this many times the furthest that an edge is off the surface. */
const TOLERANCE = { ofSize: 2e-5, ofGap: 3 };
/** Edges that are further from their surface than this share of their own extent are refused. */
const FURTHEST_EDGE = 0.05;
/** The steps along an edge: enough to follow a curved one round a corner, and fewer if it is straight or one of many. */
const STEPS = { usual: 7, few: 3 };
const MANY_EDGES = 40;
/** A parameter means nothing at a point that stays put when it is set to each of these shares of its domain. */
const POLE_PROBES = [0.3, 0.8];
/** An end of the surface is a pole if half a turn moves it by less than this share of the coordinates' magnitude. */
const POLE_WIDTH = 1e-9;
/** An edge runs over a pole if it passes within this share of its length. */
const OVER_POLE = 1e-6;
/** An edge that ends within this many times that distance of the pole needs no cut. */
const END_AT_POLE = 1e3;

/** The same parameters, but with another value for parameter k. */
export const withValue = ([u, v]: Uv, k: number, value: number): Uv => (k === 0 ? [value, v] : [u, value]);

/** A point of an edge that is given in the surface's parameters. */
export function uvOfEdge(edge: Polygon, x: number): Uv {
  const [u, v] = pointOfPiece(edge, x);
  return [u, v];
}

/** How far the point moves when parameter k takes another value. */
export function displacement(carrier: Carrier, uv: Uv, k: number, value: number): number {
  const [u, v] = uv.map((t, c) => (Number.isNaN(t) ? carrier.domains[c][0] : t));
  return distance(carrier.pointAt([u, v]), carrier.pointAt(withValue([u, v], k, value)));
}

/** Samples the edges in the surface's parameters. They are in space, unless `isInUv`. */
export function traceEdges(carrier: Carrier, edges: readonly Polygon[], isInUv: boolean): Tracing {
  const points: Vec3[] = [];
  let gap = 0;
  // Each search starts from the sample before it, even from one edge to the next.
  let latest: Uv | undefined;
  const sampled = edges.map((edge): Trace => {
    const uvAt = (x: number, near?: Uv): Uv =>
      isInUv ? uvOfEdge(edge, x) : carrier.uvOf(pointOfPiece(edge, x), near);
    const steps = edge.points.length === 2 || edges.length > MANY_EDGES ? STEPS.few : STEPS.usual;
    const uvs = evenSteps(steps).map((x) => {
      latest = uvAt(x, latest);
      const point = carrier.pointAt(latest);
      points.push(point);
      if (!isInUv) gap = Math.max(gap, distance(point, pointOfPiece(edge, x)));
      return latest;
    });
    return { uvs, uvAt: (x) => uvAt(x, uvs[Math.round(x * steps)]) };
  });
  const size = diagonalOf(boundsOf(points));
  if (gap > FURTHEST_EDGE * size) throw new LupasError("its edges do not lie on its surface");
  const tolerance = TOLERANCE.ofSize * size + TOLERANCE.ofGap * gap;
  const traces = isInUv ? sampled : sampled.map((trace) => withPolesMarked(carrier, trace, tolerance));
  return { traces, isInUv, size, tolerance };
}

/** At a pole the search may return any angle, which must not widen the face. So it is replaced by NaN. */
function withPolesMarked(carrier: Carrier, { uvs, uvAt }: Trace, tolerance: number): Trace {
  const marked = (uv: Uv, k: number): number => {
    const domain = carrier.domains[k];
    const staysPut =
      Number.isFinite(domain[1] - domain[0]) &&
      POLE_PROBES.every((share) => displacement(carrier, uv, k, between(domain, share)) <= tolerance);
    return staysPut ? NaN : uv[k];
  };
  return { uvAt, uvs: uvs.map((uv): Uv => [marked(uv, 0), marked(uv, 1)]) };
}

/** An edge that runs over a pole leaps half a turn there. Cut in two at the pole, each part keeps to one side. */
export function cutAtPoles(carrier: Carrier, edges: readonly Polygon[]): readonly Polygon[] {
  let pieces = edges;
  for (const pole of polesOf(carrier, edges)) pieces = pieces.flatMap((edge) => cutAt(edge, pole));
  return pieces;
}

/** The ends of an open direction at which the other, closed direction shrinks to a point. */
function polesOf({ domains, periods, pointAt }: Carrier, edges: readonly Polygon[]): Vec3[] {
  return [0, 1].flatMap((k) => {
    const period = periods[1 - k];
    if (!period || periods[k]) return [];
    return domains[k].filter(Number.isFinite).flatMap((end) => {
      const [here, opposite] = [0, period / 2].map((turn) => pointAt(withValue([turn, turn], k, end)));
      const magnitude = length(here) + pathLength(edges[0]?.points ?? []);
      return distance(here, opposite) <= POLE_WIDTH * magnitude ? [here] : [];
    });
  });
}

function cutAt(edge: Polygon, pole: Vec3): Polygon[] {
  const reach = OVER_POLE * pathLength(edge.points);
  if (!holds(widened(boundsOf(edge.points), reach), pole)) return [edge];
  if ([0, 1].some((end) => distance(endOf(edge, end), pole) < END_AT_POLE * reach)) return [edge];
  const { at, gap } = curveProjector({ basis: BEZIER, ...edge })(pole);
  if (gap > reach) return [edge];
  return [partOfPiece(edge, { from: 0, to: at }), partOfPiece(edge, { from: at, to: 1 })];
}
