// Moves control points so that edges which nearly meet share their row exactly. Corners move first, since several seams
// end at each; the inner points of poles and rows then follow.

import { addTo, Groups, remembered } from "../collections.ts";
import { cornerKey, type Edge, edgePolygon, edgesOf, withEdge } from "../edges.ts";
import { type Patch, pointsOf } from "../model.ts";
import { endOf, type Polygon, reversePolygon } from "../polygon.ts";
import type { Rounding } from "../rounding.ts";
import { distance, footOn, type Vec3 } from "../vector.ts";
import { findNearMisses, rowDistance } from "./near-misses.ts";
import { collapsedEdges, type Seam } from "./topology.ts";

/** Whole edges that are to meet. */
export type Pair = Pick<Seam, "a" | "b" | "reversed">;

/** The row of side b, in the order of side a's. */
export function rowOfB(patches: readonly Patch[], { b, reversed }: Pair): Polygon {
  return reversed ? reversePolygon(edgePolygon(patches, b)) : edgePolygon(patches, b);
}

/** Weights that differ by less than this share are equal but for the rounding of `weightsLike`. */
const WEIGHT_ROUNDING = 1e-12;

/**
 * Makes each pair of edges share its row, and each pole a point. A corner goes where most of the patches that meet
 * there have it; inside a row, side b takes side a's points. Pairs that are `straight` keep their own inner points.
 */
export function snap(
  patches: readonly Patch[],
  pairs: readonly Pair[],
  poles: readonly Edge[],
  straight: ReadonlySet<Pair> = new Set(),
): Patch[] {
  const placeOf = cornerPlacer(patches, pairs, poles);
  const snapped = [...patches];
  const put = (edge: Edge, polygon: Polygon): void => {
    const present = edgePolygon(snapped, edge);
    const changesWeights = polygon.weights?.some(
      (weight, k) => Math.abs(weight - (present.weights?.[k] ?? 1)) > WEIGHT_ROUNDING * weight,
    );
    if (changesWeights || rowDistance(present, polygon) > 0)
      snapped[edge.patch] = withEdge(snapped[edge.patch], edge, {
        points: polygon.points,
        weights: changesWeights ? polygon.weights : present.weights,
      });
  };
  for (const edge of edgesWithAllCorners(patches)) {
    const { points } = edgePolygon(snapped, edge);
    put(edge, { points: [placeOf(edge, 0), ...points.slice(1, -1), placeOf(edge, 1)] });
  }
  for (const pole of poles)
    put(pole, { points: edgePolygon(patches, pole).points.map(() => placeOf(pole, 0)) });
  for (const pair of pairs) {
    if (straight.has(pair)) {
      for (const edge of [pair.a, pair.b]) {
        const { points } = edgePolygon(snapped, edge);
        put(edge, {
          points: points.map((point, k) =>
            k % (points.length - 1) === 0 ? point : footOn(placeOf(edge, 0), placeOf(edge, 1), point),
          ),
        });
      }
      continue;
    }
    const leader = edgePolygon(snapped, pair.a);
    const row = { points: leader.points, weights: weightsLike(leader, rowOfB(snapped, pair)) };
    put(pair.b, pair.reversed ? reversePolygon(row) : row);
  }
  return snapped;
}

/** The two edges along u of each patch, whose ends are its four corners. */
const edgesWithAllCorners = (patches: readonly Patch[]): Edge[] =>
  patches.flatMap((_, patch) => edgesOf(patch).slice(0, 2));

/** Returns a function that tells where an edge's end is to go: the commonest place among the corners that meet there. */
function cornerPlacer(
  patches: readonly Patch[],
  pairs: readonly Pair[],
  poles: readonly Edge[],
): (edge: Edge, end: number) => Vec3 {
  const corners = new Groups();
  for (const { a, b, reversed } of pairs)
    for (const end of [0, 1]) corners.unite(cornerKey(a, end), cornerKey(b, reversed ? 1 - end : end));
  for (const pole of poles) corners.unite(cornerKey(pole, 0), cornerKey(pole, 1));
  const places = new Map<number, Vec3[]>();
  for (const edge of edgesWithAllCorners(patches))
    for (const end of [0, 1])
      addTo(places, corners.leaderOf(cornerKey(edge, end)), endOf(edgePolygon(patches, edge), end));
  const commonest = remembered((points: Vec3[]): Vec3 => {
    if (points.every((point) => distance(point, points[0]) === 0)) return points[0];
    const tally = new Map<string, Vec3[]>();
    for (const point of points) addTo(tally, point.join(), point);
    return [...tally.values()].reduce((most, each) => (each.length > most.length ? each : most))[0];
  });
  return (edge, end) => commonest(places.get(corners.leaderOf(cornerKey(edge, end))) as Vec3[]);
}

/**
 * Weights for `own` that draw the leader's curve, and leave its corners' as they are. In the Lupaş family, multiplying
 * weight k by c^k changes only the parameter.
 */
function weightsLike(leader: Polygon, own: Polygon): number[] {
  const degree = leader.points.length - 1;
  const [first, last] = [0, degree].map((k) => (own.weights?.[k] ?? 1) / (leader.weights?.[k] ?? 1));
  return leader.points.map((_, k) => (leader.weights?.[k] ?? 1) * first * (last / first) ** (k / degree));
}

/**
 * Joins the rows and poles that differ by no more than `rounding`. Returns how many control points moved, and the
 * furthest that one did.
 */
export function joinRounded(
  patches: readonly Patch[],
  rounding: Rounding,
): { patches: readonly Patch[]; count: number; distance: number } {
  const near = findNearMisses(patches, () => rounding.point);
  const hasMatchingWeights = (pair: Pair): boolean => {
    const own = rowOfB(patches, pair);
    return weightsLike(edgePolygon(patches, pair.a), own).every(
      (weight, k) => Math.abs(weight - (own.weights?.[k] ?? 1)) <= rounding.weight + WEIGHT_ROUNDING * weight,
    );
  };
  const pairs = near.seams.filter((seam) => seam.sharedRow || hasMatchingWeights(seam));
  if (near.poles.length === 0 && pairs.every(({ sharedRow }) => sharedRow))
    return { patches, count: 0, distance: 0 };
  const joined = snap(patches, pairs, [...near.poles, ...collapsedEdges(patches)]);
  const [before, after] = [patches, joined].map(pointsOf);
  const [weightsBefore, weightsAfter] = [patches, joined].map((list) =>
    list.flatMap(({ points, weights }) => weights?.flat() ?? points.flat().map(() => 1)),
  );
  const moves = before.map((point, k) => distance(point, after[k]));
  return {
    patches: joined,
    count: moves.filter((move, k) => move > 0 || weightsBefore[k] !== weightsAfter[k]).length,
    distance: moves.reduce((largest, move) => Math.max(largest, move)),
  };
}
