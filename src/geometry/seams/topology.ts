import { BEZIER } from "../../basis/basis.ts";
import { coincide, coincidenceTolerance, pointNumberer } from "../coincidence.ts";
import { addTo, remembered } from "../collections.ts";
import { edgeKey, edgePolygon, edgesOf, runsAnticlockwise, type Edge } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { projector } from "../evaluate/search.ts";
import type { Patch } from "../model.ts";
import type { Polygon } from "../polygon.ts";
import { add, boundsOf, diagonalOf, distance, scale } from "../vector.ts";

/** Two edges that are meant to meet. Whether they do depends on the bases. */
export interface Seam {
  readonly a: Edge;
  readonly b: Edge;
  /** Whether b runs against a. */
  readonly reversed: boolean;
  /** Whether both have the same control points and proportional weights; if not, only their ends are shared. */
  readonly sharedRow: boolean;
}

/** How the nets connect. It does not depend on the bases. */
export interface Topology {
  readonly seams: readonly Seam[];
  /** Keys of the edges that are a single point. */
  readonly collapsed: ReadonlySet<number>;
}

interface Side extends Polygon {
  readonly edge: Edge;
  readonly ends: readonly [number, number];
}

/** Whether the normals on the two sides of a seam point to opposite sides of the surface. */
export function isFlipped({ a, b, reversed }: Seam): boolean {
  return (runsAnticlockwise(a) === runsAnticlockwise(b)) !== reversed;
}

export const topologyOf = remembered((patches: readonly Patch[]): Topology => {
  const tolerance = coincidenceTolerance(patches);
  const numberOf = pointNumberer(patches);
  const collapsed = new Set<number>();
  const rows = new Map<string, Side[]>();
  for (const edge of patches.flatMap((_, index) => edgesOf(index))) {
    const { points, weights } = edgePolygon(patches, edge);
    if (points.every((point) => coincide(point, points[0], tolerance))) {
      collapsed.add(edgeKey(edge));
      continue;
    }
    const side: Side = {
      points,
      weights,
      edge,
      ends: [numberOf(points[0]), numberOf(points[points.length - 1])],
    };
    // The centroid tells apart the many edges that may run between the same two poles.
    addTo(rows, `${endsKey(side)} ${numberOf(scale(points.reduce(add), 1 / points.length))}`, side);
  }

  const seams: Seam[] = [];
  const loose = new Map<string, Side[]>();
  for (const group of rows.values()) {
    for (const side of pairUp(group, seams, (a, b) => sharedRow(a, b, tolerance)))
      addTo(loose, endsKey(side), side);
  }
  for (const group of loose.values()) {
    if (group.length <= 8) pairNearest(group, seams);
  }
  return { seams, collapsed };
});

const endsKey = ({ ends }: Side): string => `${Math.min(...ends)} ${Math.max(...ends)}`;

/** Joins each side to the first earlier one that matches it, and returns those left alone. */
function pairUp(sides: Side[], seams: Seam[], match: (a: Side, b: Side) => Seam | undefined): Side[] {
  const leaders: Side[] = [];
  const joined = new Set<Side>();
  for (const side of sides) {
    const leader = leaders.find((candidate) => {
      const seam = match(candidate, side);
      return seam && seams.push(seam);
    });
    if (leader) joined.add(leader);
    else leaders.push(side);
  }
  return leaders.filter((side) => !joined.has(side));
}

function sharedRow(a: Side, b: Side, tolerance: number): Seam | undefined {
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
      const proportional = Math.abs(weightA / firstA - weightB / firstB) <= (1e-9 * weightA) / firstA;
      return proportional && coincide(point, b.points[backwards ? last - k : k], tolerance);
    });
  });
  return reversed === undefined ? undefined : { a: a.edge, b: b.edge, reversed, sharedRow: true };
}

/**
 * Pairs edges of different patches that share their ends and keep close in between, as after one was
 * elevated. The two rims of a hole share their ends too, but part by more than a fifth of their size.
 */
function pairNearest(sides: Side[], seams: Seam[]): void {
  const candidates = sides
    .flatMap((a, i) => sides.slice(i + 1).map((b) => ({ a, b })))
    .filter(({ a, b }) => a.edge.patch !== b.edge.patch)
    .map(({ a, b }) => {
      const [alongA, alongB] = [a, b].map(({ points }) => curveAlong({ basis: BEZIER, points }));
      const [early, middle, late] = [0.25, 0.5, 0.75].map((x) => alongA(x).point);
      const project = projector(alongB, 16);
      const isLoop = a.ends[0] === a.ends[1];
      const reversed = isLoop
        ? distance(early, alongB(0.75).point) < distance(early, alongB(0.25).point)
        : a.ends[0] !== b.ends[0];
      const parting =
        Math.max(...[early, middle, late].map((point) => project(point).gap)) /
        diagonalOf(boundsOf(a.points));
      return { a, b, reversed, parting };
    })
    .filter(({ parting }) => parting < 0.2)
    .sort((first, second) => first.parting - second.parting);
  const taken = new Set<Side>();
  for (const { a, b, reversed } of candidates) {
    if (taken.has(a) || taken.has(b)) continue;
    taken.add(a).add(b);
    seams.push({ a: a.edge, b: b.edge, reversed, sharedRow: false });
  }
}
