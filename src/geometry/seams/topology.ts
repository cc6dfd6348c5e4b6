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
import type { Polygon } from "../polygon.ts";
import { meanOf } from "../vector.ts";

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

export const SIDES = ["a", "b"] as const;

export const spansOf = ({ spans, reversed }: Seam): Spans =>
  spans ?? { a: [0, 1], b: reversed ? [1, 0] : [0, 1] };

/** How the nets connect by shared rows. It does not depend on the bases. */
export interface Topology {
  readonly seams: readonly Seam[];
  /** Keys of the edges that are a single point. */
  readonly collapsed: ReadonlySet<number>;
  /** The edges that neither share a row nor are a point. The later steps may still find them a seam. */
  readonly loose: readonly Edge[];
}

interface Row extends Polygon {
  readonly edge: Edge;
}

/** Whether the normals on the two sides of a seam point to opposite sides of the surface. */
export function isFlipped({ a, b, reversed }: Seam): boolean {
  return (runsAnticlockwise(a) === runsAnticlockwise(b)) !== reversed;
}

export const topologyOf = remembered((patches: readonly Patch[]): Topology => {
  const tolerance = coincidenceTolerance(patches);
  const numberOf = pointNumberer(patches);
  const collapsed = new Set<number>();
  const alike = new Map<string, Row[]>();
  for (const edge of patches.flatMap((_, index) => edgesOf(index))) {
    const { points, weights } = edgePolygon(patches, edge);
    if (points.every((point) => coincide(point, points[0], tolerance))) {
      collapsed.add(edgeKey(edge));
      continue;
    }
    const ends = [numberOf(points[0]), numberOf(points[points.length - 1])];
    // The centroid tells apart the many edges that may run between the same two poles.
    addTo(alike, `${Math.min(...ends)} ${Math.max(...ends)} ${numberOf(meanOf(points))}`, {
      points,
      weights,
      edge,
    });
  }
  const seams: Seam[] = [];
  const loose = [...alike.values()].flatMap((rows) => pairUp(rows, seams, tolerance));
  return { seams, collapsed, loose };
});

/** Joins each row to the first earlier one that matches it, and returns the edges left alone. */
function pairUp(rows: Row[], seams: Seam[], tolerance: number): Edge[] {
  const leaders: Row[] = [];
  const joined = new Set<Row>();
  for (const row of rows) {
    const leader = leaders.find((candidate) => {
      const seam = sharedRow(candidate, row, tolerance);
      return seam && seams.push(seam);
    });
    if (leader) joined.add(leader);
    else leaders.push(row);
  }
  return leaders.filter((row) => !joined.has(row)).map(({ edge }) => edge);
}

/** Weights are compared as quotients, which round, so they need agree only to this share. */
const SAME_WEIGHT = 1e-9;

function sharedRow(a: Row, b: Row, tolerance: number): Seam | undefined {
  const last = a.points.length - 1;
  if (b.points.length - 1 !== last) return undefined;
  const reversed = [false, true].find((backwards) => {
    const weightRatio = (k: number): number[] => [
      a.weights?.[k] ?? 1,
      b.weights?.[backwards ? last - k : k] ?? 1,
    ];
    const [firstA, firstB] = weightRatio(0);
    return a.points.every((point, k) => {
      const [weightA, weightB] = weightRatio(k);
      const proportional = Math.abs(weightA / firstA - weightB / firstB) <= (SAME_WEIGHT * weightA) / firstA;
      return proportional && coincide(point, b.points[backwards ? last - k : k], tolerance);
    });
  });
  return reversed === undefined ? undefined : { a: a.edge, b: b.edge, reversed, sharedRow: true };
}

export function collapsedEdges(patches: readonly Patch[]): Edge[] {
  return [...topologyOf(patches).collapsed].map((key) => edgesOf(key >> 2)[key & 3]);
}
