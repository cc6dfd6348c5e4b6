// Finds the rows of control points that are equal, and the edges that are a point, but for a file's rounding.
// The tolerance is guessed from the digits of each patch, and capped by its size so that small features stay apart.

import { boxFinder } from "../box-tree.ts";
import { coincidenceTolerance, narrowestSideOf } from "../coincidence.ts";
import { once, remembered } from "../collections.ts";
import { type Edge, edgeKey, edgePolygon } from "../edges.ts";
import { degreeOf, type Direction, netBounds, otherDirection, type Patch, pointsOf } from "../model.ts";
import { endOf, linesOf, pathLength, type Polygon, reversePolygon } from "../polygon.ts";
import { roundingStep } from "../rounding.ts";
import { boundsOf, diagonalOf, distance, meanOf, widened } from "../vector.ts";
import { type Seam, topologyOf } from "./topology.ts";

/** An edge that shares no row, and how near another must come to be meant to meet it. */
export interface UnmatchedEdge extends Polygon {
  readonly edge: Edge;
  /** Of its control polygon. */
  readonly length: number;
  /** How far rounding may have moved it. */
  readonly rounding: number;
  /** However coarse the rounding, an edge further off than this is another edge. */
  readonly reach: number;
}

/** The tolerance within which two edges count as meeting: the coarser rounding, but no more than either's reach. */
export const slackBetween = (a: UnmatchedEdge, b: UnmatchedEdge): number =>
  Math.min(Math.max(a.rounding, b.rounding), a.reach, b.reach);

/** A gap under this share of the model's size is no feature: the default mesh is off by as much. CAD files have such gaps at full precision. */
const NEGLIGIBLE_GAP = 2e-4;

/** An edge's reach, as a share of its length and of its patch's width. */
const REACH = { length: 0.1, width: 0.25 };

/** A pole's edge is at most this share of the longest line of the net beside it. */
const LONGEST_POLE = 0.02;

/** Returns a function that tells from a patch's digits how far rounding may have parted it from a neighbour. */
export function roundingGuesser(patches: readonly Patch[]): (patch: Patch) => number {
  const size = diagonalOf(netBounds(patches));
  const isWhole = once(() => pointsOf(patches).every((point) => point.every(Number.isInteger)));
  // Among whole numbers, a gap of 1 is meant.
  const least = NEGLIGIBLE_GAP * size > 0.5 && isWhole() ? 0.5 : NEGLIGIBLE_GAP * size;
  return remembered((patch: Patch): number => {
    const points = pointsOf([patch]);
    const byWeights = patch.weights
      ? roundingStep(patch.weights.flat(), 1) * diagonalOf(boundsOf(points))
      : 0;
    // Each of two points may be half a step off in three coordinates.
    return Math.max(least, 2 * roundingStep(points.flat(), size), byWeights / 2);
  });
}

/** How the nets connect once rounding is allowed for. */
export interface NearMisses {
  /** The shared rows, then those whose points agree but for rounding. Their weights may differ by any amount. */
  readonly seams: readonly Seam[];
  /** Edges that are a point but for rounding. */
  readonly poles: readonly Edge[];
  readonly unmatched: readonly UnmatchedEdge[];
}

/**
 * Adds to the shared rows those that agree to within `roundingOf` their patches, and finds the poles that it has
 * opened.
 */
export function findNearMisses(patches: readonly Patch[], roundingOf: (patch: Patch) => number): NearMisses {
  const { seams, unshared } = topologyOf(patches);
  const tolerance = coincidenceTolerance(patches);
  // No line of a net is longer than its degree times its size, so most patches can have no pole.
  const mayHavePole = patches.map(
    (patch) =>
      !(narrowestSideOf(patch) > LONGEST_POLE * Math.max(degreeOf(patch, "u"), degreeOf(patch, "v"))),
  );
  const isTiny = (edge: Edge): boolean => mayHavePole[edge.patch] && isNearlyPoint(patches, edge, roundingOf);
  // Two rounded poles may happen to share a row. A tiny edge that is real has two ends, amid exact neighbours.
  const inexact = new Set(unshared.map(({ patch }) => patch));
  const isRoundedPole = ({ a, b }: Seam): boolean => {
    if (!isTiny(a)) return false;
    const polygon = edgePolygon(patches, a);
    return (
      inexact.has(a.patch) ||
      inexact.has(b.patch) ||
      2 * distance(endOf(polygon, 0), endOf(polygon, 1)) < pathLength(polygon.points)
    );
  };
  const spurious = new Set(seams.filter(isRoundedPole));
  const poles = new Map(
    [...[...spurious].flatMap(({ a, b }) => [a, b]), ...unshared.filter(isTiny)].map((edge) => [
      edgeKey(edge),
      edge,
    ]),
  );

  const edges = unshared
    .filter((edge) => !poles.has(edgeKey(edge)))
    .map((edge): UnmatchedEdge => {
      const { points, weights } = edgePolygon(patches, edge);
      const length = pathLength(points);
      const reach = Math.min(
        REACH.length * length,
        REACH.width * longestLine(patches[edge.patch], otherDirection(edge.along)),
      );
      return {
        edge,
        points,
        weights,
        length,
        rounding: roundingOf(patches[edge.patch]),
        reach: Math.max(reach, 2 * tolerance),
      };
    });
  const rows = nearRows(edges);
  const paired = new Set(rows.flatMap(({ a, b }) => [a, b]));
  return {
    seams: [...seams.filter((seam) => !spurious.has(seam)), ...rows],
    poles: [...poles.values()],
    unmatched: edges.filter(({ edge }) => !paired.has(edge)),
  };
}

function isNearlyPoint(patches: readonly Patch[], edge: Edge, roundingOf: (patch: Patch) => number): boolean {
  const { points } = edgePolygon(patches, edge);
  const patch = patches[edge.patch];
  const extent = diagonalOf(boundsOf(points));
  // Most edges are told by the one opposite and the middle of the net, with no need to look at the rest.
  const opposite = edgePolygon(patches, { ...edge, end: edge.end ? 0 : 1 }).points;
  const middle = patch.points[patch.points.length >> 1][patch.points[0].length >> 1];
  if (extent > 10 * LONGEST_POLE * (pathLength(opposite) + distance(points[0], middle))) return false;
  return extent <= LONGEST_POLE * longestLine(patch, edge.along) && extent <= roundingOf(patch);
}

const longestLine = (patch: Patch, direction: Direction): number =>
  Math.max(...linesOf(patch, direction).map(({ points }) => pathLength(points)));

/** The nearest pairs are joined first, and no edge twice. */
function nearRows(edges: readonly UnmatchedEdge[]): Seam[] {
  const centroids = edges.map(({ points }) => meanOf(points));
  const near = boxFinder(
    edges.map(({ rounding, reach }, k) =>
      widened({ min: centroids[k], max: centroids[k] }, Math.min(rounding, reach)),
    ),
  );
  const pairs = centroids.flatMap((centroid, k) =>
    near(centroid).flatMap((other) => {
      const [a, b] = [edges[Math.min(k, other)], edges[Math.max(k, other)]];
      if (a === b || a.points.length !== b.points.length) return [];
      const [forwards, backwards] = [rowDistance(a, b), rowDistance(a, reversePolygon(b))];
      const apart = Math.min(forwards, backwards);
      return apart <= slackBetween(a, b)
        ? [{ a: a.edge, b: b.edge, reversed: backwards < forwards, apart }]
        : [];
    }),
  );
  const taken = new Set<Edge>();
  const seams: Seam[] = [];
  for (const { a, b, reversed } of pairs.sort((first, second) => first.apart - second.apart)) {
    if (taken.has(a) || taken.has(b)) continue;
    taken.add(a).add(b);
    seams.push({ a, b, reversed, sharedRow: false });
  }
  return seams;
}

/** The furthest apart that the points of two rows are, pair by pair. */
export function rowDistance(a: Polygon, b: Polygon): number {
  return a.points.reduce((largest, point, k) => Math.max(largest, distance(point, b.points[k])), 0);
}
