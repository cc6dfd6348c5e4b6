// Finds edges whose curves run together. Such a stretch begins and ends at an end of one of the two edges. So the
// places where an end touches the other edge are found first, and then the stretch between each two is checked.

import type { Interval } from "../../basis/numbers.ts";
import { largestSwing } from "../../basis/values.ts";
import { boxFinder } from "../box-tree.ts";
import { closedWithin } from "../coincidence.ts";
import { addTo, once } from "../collections.ts";
import { type Edge, edgeKey } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { curveProjector, type Projector } from "../evaluate/search.ts";
import type { Direction, Model } from "../model.ts";
import { endOf } from "../polygon.ts";
import { boundsOf, distance, type Vec3, widened } from "../vector.ts";
import { type UnmatchedEdge, slackBetween } from "./near-misses.ts";
import { type Seam, SIDES, type Spans, spansOf } from "./topology.ts";

/** A seam, and the distance within which its edges were found to run together. */
export interface Overlap extends Seam {
  readonly slack: number;
}

/** Edges with the same ends that part by less than this share of their length make a crack, and not an opening. */
const CRACK = 0.01;

/** Shares of a stretch at which it is checked. They are uneven, so that no symmetric shape passes by chance. */
const CHECKPOINTS = [0.47, 0.07, 0.23, 0.66, 0.81, 0.94];

interface EdgeCurve extends UnmatchedEdge {
  pointAt(x: number): Vec3;
  readonly project: Projector;
}

/** Positions on the two edges that are in one place. */
type Contact = readonly [number, number];

/** The overlaps at this model's parameters, among the edges that those already `known` leave uncovered. */
export function findOverlaps(
  model: Model,
  unmatched: readonly UnmatchedEdge[],
  known: readonly Overlap[],
): Overlap[] {
  const edges = uncovered(unmatched, known).map((edge): EdgeCurve => {
    const curve = { basis: model[edge.edge.along], points: edge.points, weights: edge.weights };
    const along = curveAlong(curve);
    const project = once(() => curveProjector(curve));
    return { ...edge, pointAt: (x) => along(x).point, project: (point, reach) => project()(point, reach) };
  });
  const closedGap = closedWithin(model);
  const pairKey = (a: Edge, b: Edge): number => edgeKey(a) * 4 * model.patches.length + edgeKey(b);
  const paired = new Set(known.map(({ a, b }) => pairKey(a, b)));
  const pairs = touchingPairs(model, edges, closedGap).filter(
    ([a, b]) => !paired.has(pairKey(a.edge, b.edge)),
  );

  // Exact overlaps come first: one may be shorter than the slack, which would leave a closed seam with a gap.
  const exact = pairs.map(([a, b]) => overlapsWithin(a, b, closedGap, closedGap));
  const left = new Set(uncovered(edges, [...known, ...exact.flat()]));
  const near = pairs.flatMap(([a, b], k) =>
    exact[k].length === 0 && left.has(a) && left.has(b)
      ? overlapsWithin(a, b, slackBetween(a, b), closedGap)
      : [],
  );
  return [...exact.flat(), ...near];
}

/** Pairs of edges of different patches, where the middle of one is on the other, or an end is inside it. */
function touchingPairs(
  model: Model,
  edges: readonly EdgeCurve[],
  closedGap: number,
): [EdgeCurve, EdgeCurve][] {
  const swings: Record<Direction, number[]> = { u: [], v: [] };
  const near = boxFinder(
    edges.map(({ edge: { along }, points, length, reach }) => {
      const swing = (swings[along][points.length] ??= largestSwing(model[along], points.length - 1));
      return widened(boundsOf(points), Math.max(reach, CRACK * length) + (swing - 1) * length);
    }),
  );
  const pairs = new Map<number, [EdgeCurve, EdgeCurve]>();
  edges.forEach((edge, k) =>
    [0, 0.5, 1].forEach((x) => {
      const point = x === 0.5 ? edge.pointAt(x) : endOf(edge, x);
      for (const other of near(point)) {
        const first = Math.min(k, other);
        const second = Math.max(k, other);
        const key = first * edges.length + second;
        const target = edges[other];
        if (target.edge.patch === edge.edge.patch || pairs.has(key)) continue;
        if (x !== 0.5 && [0, 1].some((end) => distance(point, endOf(target, end)) <= closedGap)) continue;
        const reach = Math.max(closedGap, slackBetween(edge, target), x === 0.5 ? CRACK * edge.length : 0);
        if (target.project(point, reach).gap <= reach) pairs.set(key, [edges[first], edges[second]]);
      }
    }),
  );
  return [...pairs.values()];
}

/** The stretches between two contacts along which the edges stay within `slack` of each other. */
function overlapsWithin(a: EdgeCurve, b: EdgeCurve, slack: number, closedGap: number): Overlap[] {
  const contacts = contactsOf(a, b, slack);
  return contacts.flatMap((from) =>
    contacts.flatMap((to): Overlap[] => {
      if (!(from[0] < to[0]) || from[1] === to[1]) return [];
      const spans: Spans = { a: [from[0], to[0]], b: [from[1], to[1]] };
      const isWhole = [...from, ...to].every(Number.isInteger);
      const hasSameEnds =
        isWhole && [from, to].every(([x, y]) => distance(endOf(a, x), endOf(b, y)) <= closedGap);
      const reach =
        hasSameEnds && slack > closedGap ? Math.max(slack, CRACK * Math.min(a.length, b.length)) : slack;
      // Edges that only cross near their ends stay together for about twice the slack.
      const isLong = distance(a.pointAt(from[0]), a.pointAt((from[0] + to[0]) / 2)) > 2 * slack;
      if (!isLong || !follows(a, spans.a, b, spans.b, reach) || !follows(b, spans.b, a, spans.a, reach))
        return [];
      return [
        {
          a: a.edge,
          b: b.edge,
          reversed: from[1] > to[1],
          sharedRow: false,
          ...(!isWhole && { spans }),
          slack,
        },
      ];
    }),
  );
}

/** The places where an end of one edge meets an end of the other, or lies on it. */
function contactsOf(a: EdgeCurve, b: EdgeCurve, slack: number): Contact[] {
  const corners = [0, 1].flatMap((x) =>
    [0, 1].flatMap((y): Contact[] => (distance(endOf(a, x), endOf(b, y)) <= slack ? [[x, y]] : [])),
  );
  const inside = ([own, other]: EdgeCurve[], side: number): Contact[] =>
    [0, 1].flatMap((end): Contact[] => {
      if (corners.some((corner) => corner[side] === end)) return [];
      const { at, gap } = other.project(endOf(own, end), slack);
      return gap > slack ? [] : [side === 0 ? [end, at] : [at, end]];
    });
  return [...corners, ...inside([a, b], 0), ...inside([b, a], 1)];
}

/** Whether one stretch stays near the other, and runs the same way along it. */
function follows(
  own: EdgeCurve,
  [start, end]: Interval,
  other: EdgeCurve,
  [from, to]: Interval,
  reach: number,
): boolean {
  const shares: number[] = [];
  for (const share of CHECKPOINTS) {
    const { at, gap } = other.project(own.pointAt(start + share * (end - start)), reach);
    if (gap > reach) return false;
    shares.push((at - from) / (to - from));
  }
  // The first checkpoint must land inside the other stretch, and two on either side of it must keep their order.
  return shares[0] > 0 && shares[0] < 1 && shares[2] < shares[4];
}

/** The edges that have a part which no overlap covers. */
export function uncovered<E extends UnmatchedEdge>(edges: readonly E[], overlaps: readonly Overlap[]): E[] {
  const covers = coversOf(overlaps);
  return edges.filter(({ edge, length }) => {
    const own = covers.get(edgeKey(edge)) ?? [];
    // The ends of two neighbours may each be off by the slack, where the edge is slower than on average.
    const hole = (4 * Math.max(0, ...own.map(({ seam }) => seam.slack))) / length;
    return (
      own.length === 0 ||
      [...own, { from: 1 }].some(
        ({ from }, k) => from - Math.max(0, ...own.slice(0, k).map(({ to }) => to)) > hole,
      )
    );
  });
}

/** The part of one edge that a seam takes up. */
export interface Cover<S extends Seam> {
  readonly seam: S;
  readonly side: "a" | "b";
  readonly from: number;
  readonly to: number;
}

/** By the key of each edge, its seams in their order along it. */
export function coversOf<S extends Seam>(seams: readonly S[]): Map<number, Cover<S>[]> {
  const covers = new Map<number, Cover<S>[]>();
  for (const seam of seams) {
    for (const side of SIDES) {
      const span = spansOf(seam)[side];
      addTo(covers, edgeKey(seam[side]), { seam, side, from: Math.min(...span), to: Math.max(...span) });
    }
  }
  for (const own of covers.values()) own.sort((first, second) => first.from - second.from);
  return covers;
}
