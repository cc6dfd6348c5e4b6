// A seam is two edges that are meant to meet. It is closed if they do meet at the present parameters.
//
//      a shared row        a near miss          a T-junction         an opening: no seam
//      +-----+-----+       +-----+ +-----+      +-----+-----+        +----+   +----+
//      |     o     |       |     o o     |      |     |     |        |   (     )   |
//      |     o     |       |     o o     |      |     +-----+        |   (     )   |
//      +-----+-----+       +-----+ +-----+      +-----+-----+        +----+   +----+
//
// Seams are found in three steps, each on the edges that the step before left over.
//
//   1. Shared rows: the same control points, found by hashing (this file). Most models have no others.
//   2. Near misses: rows and poles that agree only to a file's rounding (near-misses.ts).
//   3. Overlaps: curves that run together, wholly or in part, whatever their control points (overlaps.ts).
//      These meet at some parameters only, so they are looked for at p = q, at the ratio that a patch seems to
//      have been split at, and at the present ones (find.ts).
//
// What is then left is a free edge. gaps.ts measures the seams, orient.ts turns the shells that they close
// outwards, and heal.ts makes shared rows of them all.

import type { Interval } from "../../basis/numbers.ts";
import { coincide, coincidenceTolerance, pointNumberer } from "../coincidence.ts";
import { addTo, remembered } from "../collections.ts";
import { type Edge, edgeKey, edgePolygon, edgesOf, runsAnticlockwise } from "../edges.ts";
import type { Patch } from "../model.ts";
import { type Polygon, reversePolygon } from "../polygon.ts";
import { meanOf, type Vec3 } from "../vector.ts";

/** Two edges that are meant to meet. Whether they do depends on the bases. */
export interface Seam {
  readonly a: Edge;
  readonly b: Edge;
  /** Whether b runs against a. */
  readonly reversed: boolean;
  /** Whether both have the same control points and proportional weights. */
  readonly sharedRow: boolean;
  /** At a T-junction, the parts of the two edges that meet. Otherwise the whole edges do. */
  readonly spans?: Spans;
}

/** Positions along each edge, from one end of a seam to the other. Those on a ascend. */
export type Spans = Readonly<Record<"a" | "b", Interval>>;

/** The two sides of a seam. */
export const SIDES = ["a", "b"] as const;

/** The parts of the two edges that meet, which are the whole edges unless the seam says otherwise. */
export const spansOf = ({ spans, reversed }: Seam): Spans =>
  spans ?? { a: [0, 1], b: reversed ? [1, 0] : [0, 1] };

/** How the nets connect by shared rows. It does not depend on the bases. */
export interface Topology {
  readonly seams: readonly Seam[];
  /** Keys of the edges that are a single point. */
  readonly collapsed: ReadonlySet<number>;
  /** The edges that neither share a row nor are a point. The later steps may still find them a seam. */
  readonly unshared: readonly Edge[];
}

interface Row extends Polygon {
  readonly edge: Edge;
}

/** Whether the normals on the two sides of a seam point to opposite sides of the surface. */
export function isFlipped({ a, b, reversed }: Seam): boolean {
  return (runsAnticlockwise(a) === runsAnticlockwise(b)) !== reversed;
}

/** Finds the shared rows. Edges are grouped by their two corners, so that only those in one group are compared. */
export const topologyOf = remembered((patches: readonly Patch[]): Topology => {
  const tolerance = coincidenceTolerance(patches);
  const numberOf = pointNumberer(patches);
  const collapsed = new Set<number>();
  const alike = new Map<number, Row[]>();
  // No number of a corner reaches this, so two of them make one key.
  const cornerCount = 4 * patches.length;
  patches.forEach(({ points: net }, patch) => {
    // In the order of `cornerKey`.
    const corners = [net[0], net[net.length - 1]].flatMap((row) => [
      numberOf(row[0]),
      numberOf(row[row.length - 1]),
    ]);
    for (const edge of edgesOf(patch)) {
      const { points, weights } = edgePolygon(patches, edge);
      const start = corners[edge.along === "u" ? edge.end : 2 * edge.end];
      const end = corners[edge.along === "u" ? 2 + edge.end : 2 * edge.end + 1];
      if (points.every((point) => coincide(point, points[0], tolerance))) collapsed.add(edgeKey(edge));
      else addTo(alike, Math.min(start, end) * cornerCount + Math.max(start, end), { points, weights, edge });
    }
  });
  const seams: Seam[] = [];
  const unshared: Edge[] = [];
  const centroidNumberOf = pointNumberer(patches);
  for (const rows of alike.values())
    for (const group of rows.length > 2 ? byCentroid(rows, centroidNumberOf) : [rows])
      unshared.push(...pairUp(group, seams, tolerance));
  return { seams, collapsed, unshared };
});

/** Tells apart the many edges that may run between the same two poles, so that not all pairs of them are compared. */
function byCentroid(rows: readonly Row[], numberOf: (point: Vec3) => number): Iterable<Row[]> {
  const groups = new Map<number, Row[]>();
  for (const row of rows) addTo(groups, numberOf(meanOf(row.points)), row);
  return groups.values();
}

/** Joins each row to the first earlier one that matches it, and returns the edges left alone. */
function pairUp(rows: readonly Row[], seams: Seam[], tolerance: number): Edge[] {
  const leaders: { row: Row; isJoined: boolean }[] = [];
  for (const row of rows) {
    let seam: Seam | undefined;
    for (const leader of leaders) {
      seam = sharedRow(leader.row, row, tolerance);
      if (!seam) continue;
      leader.isJoined = true;
      break;
    }
    if (seam) seams.push(seam);
    else leaders.push({ row, isJoined: false });
  }
  return leaders.filter(({ isJoined }) => !isJoined).map(({ row }) => row.edge);
}

/** Weights are compared as quotients, which round, so they need agree only to this share. */
const SAME_WEIGHT = 1e-9;

function sharedRow(a: Row, b: Row, tolerance: number): Seam | undefined {
  if (a.points.length !== b.points.length) return undefined;
  const reversed = !isSameRow(a, b, tolerance);
  if (reversed && !isSameRow(a, reversePolygon(b), tolerance)) return undefined;
  return { a: a.edge, b: b.edge, reversed, sharedRow: true };
}

function isSameRow(a: Polygon, b: Polygon, tolerance: number): boolean {
  for (let k = 0; k < a.points.length; k++) {
    const shareA = a.weights ? a.weights[k] / a.weights[0] : 1;
    const shareB = b.weights ? b.weights[k] / b.weights[0] : 1;
    const isProportional = Math.abs(shareA - shareB) <= SAME_WEIGHT * shareA;
    if (!isProportional || !coincide(a.points[k], b.points[k], tolerance)) return false;
  }
  return true;
}

/** The edges whose control points all coincide. */
export function collapsedEdges(patches: readonly Patch[]): Edge[] {
  return [...topologyOf(patches).collapsed].map((key) => edgesOf(key >> 2)[key & 3]);
}
