// The heart of the CAD and spline readers: from a face, which is a surface and the edges that bound it, to patches.
//
// Each reader (step/, iges/, gotools.ts, wavefront.ts, geomdl-json.ts) turns its file's curves into paths (paths.ts) and
// its surfaces into carriers (carriers.ts). It opens each face here, and collects the results in `Shapes` (shapes.ts).
//
// A patch cannot be trimmed, so a face is opened in three steps:
// 1. Its edges are traced in the surface's parameters (traces.ts).
// 2. The smallest rectangle of parameters that holds the face is found (face-ranges.ts).
// 3. If the edges all run along its sides, the face is that rectangle. If not, it is trimmed: it opens as the whole
//    rectangle, and its edges are kept as curves.

import { BEZIER } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { evenSteps, sumOf, type Interval } from "../../../basis/numbers.ts";
import { once } from "../../../geometry/collections.ts";
import { curveAlong } from "../../../geometry/evaluate/curve.ts";
import { type Patch, reverseNet, type SplineSurface } from "../../../geometry/model.ts";
import { flippedSpline } from "../../../geometry/operations/edit-splines.ts";
import { pathLength, type Polygon, transform } from "../../../geometry/polygon.ts";
import { cross, distance, length, normalize, subtract, type Vec3 } from "../../../geometry/vector.ts";
import type { Carrier, Uv } from "./carriers.ts";
import { rangeOf, type SidedCarrier, snappedToKnots, withBulges } from "./face-ranges.ts";
import { pointOfPiece } from "./pieces.ts";
import { cutAtPoles, displacement, type Trace, traceEdges, type Tracing, uvOfEdge } from "./traces.ts";

/** A face as a file gives it. Without edges, it is the whole surface. */
export interface Face extends SidedCarrier {
  /** Its edges in space, without any that it has on both sides. */
  readonly edges?: readonly Polygon[];
  /** Its edges in the surface's parameters, as x and y. These are used where a file has them. */
  readonly uvEdges?: readonly Polygon[];
  /** Whether its edges are only holes, inside the surface's own border. */
  readonly hasOnlyHoles?: boolean;
}

/** The rectangle of its surface that holds a face. */
export interface OpenedFace {
  readonly patches: readonly Patch[];
  /** The same shape with the file's own net, if it can be a Lupaş spline. */
  readonly spline?: () => SplineSurface | undefined;
  /** The face's true edges in space. Only a trimmed face has them. */
  readonly outline?: readonly Polygon[];
}

/** This many edges are measured to choose between the halves of a surface. */
const EDGES_COMPARED = 4;
/** An edge that follows no single side is sampled again in this many steps, to see whether it follows several. */
const CORNER_STEPS = 12;
/** An outline made from edges in the parameters keeps within this share of the face's size of them. */
const OUTLINE_ACCURACY = 1e-6;
/** A stretch of such an edge is not halved again once it is below this share of it. */
const SHORTEST_STRETCH = 1 / 64;
/** A cubic is checked at these shares, one between each two of the points that it passes through. */
const CUBIC_CHECKS = [0.13, 0.5, 0.87];
/** Takes a cubic's points at 0, 1/3, 2/3 and 1 to its Bézier points. */
const CUBIC_THROUGH_POINTS = [
  [1, 0, 0, 0],
  [-5 / 6, 3, -1.5, 1 / 3],
  [1 / 3, -1.5, 3, -5 / 6],
  [0, 0, 0, 1],
];

/** Converts a face to patches. It is refused if it is endless, or if its edges are far off its surface. */
export function openFace(face: Face): OpenedFace {
  const { carrier, edges = [], hasOnlyHoles, isReversed } = face;
  const { otherHalf } = carrier;
  // The halves meet on the axis, so an edge's middle tells them apart where its ends may not.
  if (otherHalf && distanceOfEdges(otherHalf, edges) < distanceOfEdges(carrier, edges))
    return openFace({ ...face, carrier: otherHalf });

  const tracing = traceFace(face);
  const { traces } = tracing;
  const ranges =
    hasOnlyHoles || traces.length === 0 ? carrier.domains : [0, 1].map((k) => rangeOf(face, tracing, k));
  if (!ranges.flat().every(Number.isFinite))
    throw new LupasError("its surface is endless, and no edges bound it");

  const isTrimmed = !followsSides(carrier, tracing, ranges);
  const [u, v] = ranges.map((range, k) => {
    const whole = isTrimmed && !hasOnlyHoles ? withBulges(range, traces, k, carrier.periods[k]) : range;
    return snappedToKnots(carrier, tracing, k, whole);
  });
  const patches = carrier.patches(u, v).map((patch) => (isReversed ? reverseNet(patch, "u") : patch));
  const spline = once(() => {
    const own = carrier.spline?.(u, v);
    return own && isReversed ? flippedSpline(own) : own;
  });
  return isTrimmed ? { patches, spline, outline: outlineOf(face, tracing.size) } : { patches, spline };
}

/** How far the middles of the first few edges lie from a surface, in sum. */
const distanceOfEdges = (carrier: Carrier, edges: readonly Polygon[]): number =>
  sumOf(
    edges
      .slice(0, EDGES_COMPARED)
      .map((edge) => pointOfPiece(edge, 0.5))
      .map((point) => distance(point, carrier.pointAt(carrier.uvOf(point)))),
  );

function traceFace({ carrier, edges = [], uvEdges = [] }: Face): Tracing {
  if (uvEdges.length > 0) return traceEdges(carrier, uvEdges, true);
  // Most faces of a free-form model are whole, and repeat their surface's border point for point.
  const isWhole = edges.every((edge) => carrier.isBorder?.(edge));
  return traceEdges(carrier, isWhole ? [] : cutAtPoles(carrier, edges), false);
}

/** Whether every edge runs along the sides of the rectangle that the ranges of u and v make. */
function followsSides(
  carrier: Carrier,
  { traces, tolerance }: Tracing,
  ranges: readonly Interval[],
): boolean {
  const sideTests = ranges.flatMap((range, k) =>
    range.map((end) => (uv: Uv) => displacement(carrier, uv, k, end) <= tolerance),
  );
  const isAtPole = ([u, v]: Uv): boolean => Number.isNaN(u + v);
  const runsAlongSide = ({ uvs }: Trace): boolean =>
    sideTests.some((isOnSide) => uvs.every((uv) => isAtPole(uv) || isOnSide(uv)));
  // One edge may follow several sides, if it was drawn through the corners.
  const runsRoundCorner = ({ uvAt }: Trace): boolean =>
    evenSteps(CORNER_STEPS).every((x) => {
      const uv = uvAt(x);
      return sideTests.some((isOnSide) => isOnSide(uv));
    });
  return traces.every((trace) => runsAlongSide(trace) || runsRoundCorner(trace));
}

/** The edges in space: the file's own, or else cubics that follow its edges in the parameters. */
function outlineOf({ carrier, edges = [], uvEdges = [] }: Face, size: number): readonly Polygon[] {
  if (edges.length > 0) return edges;
  return uvEdges.flatMap((edge) =>
    cubicsAlong((x) => carrier.pointAt(uvOfEdge(edge, x)), OUTLINE_ACCURACY * size),
  );
}

/** Cubics through four points each, halved until they are within `tolerance` of a curve. Any without length is left out. */
function cubicsAlong(pointAt: (x: number) => Vec3, tolerance: number, from = 0, to = 1): Polygon[] {
  const at = (share: number): Vec3 => pointAt(from + share * (to - from));
  const cubic = transform({ points: evenSteps(3).map(at) }, CUBIC_THROUGH_POINTS);
  const along = curveAlong({ basis: BEZIER, ...cubic });
  // Only the distance across the cubic counts, since a difference in speed along it changes no shape.
  const errorAt = (share: number): number => {
    const { point, derivative } = along(share);
    return length(cross(subtract(at(share), point), normalize(derivative)));
  };
  if (to - from < SHORTEST_STRETCH || CUBIC_CHECKS.every((share) => errorAt(share) <= tolerance))
    return pathLength(cubic.points) > tolerance ? [cubic] : [];
  return [
    ...cubicsAlong(pointAt, tolerance, from, (from + to) / 2),
    ...cubicsAlong(pointAt, tolerance, (from + to) / 2, to),
  ];
}
