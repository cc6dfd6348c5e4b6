// Finds which edges of a model are meant to meet, whether or not they do now. topology.ts draws the kinds of seam.
//
// The first step needs only the control nets, so its result is kept when the bases change. The others deal with the
// edges that it leaves free.
//
//   1. Shared rows, near misses, and overlaps at p = q or at a ratio that is searched for (`connectionsFromNets`).
//   2. Overlaps in the model's present bases (`uncappedConnectionsOf`).
//   3. Seams between splines that tension has pulled apart (`withPartedSplines`).
//   4. Caps, whose faces fill loops of free edges (`cappedConnectionsOf`).

import { LIMITS } from "../../basis/arguments.ts";
import { type Basis, presets } from "../../basis/basis.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { pointNumberer } from "../coincidence.ts";
import { addTo, firstOf, remembered } from "../collections.ts";
import { edgeKey, type Edge } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { curveProjector, leastBetween } from "../evaluate/search.ts";
import {
  capsOf,
  isClassical,
  type Model,
  modelOf,
  netsOf,
  type Patch,
  rememberedByShape,
  withCaps,
} from "../model.ts";
import { isStraight } from "../polygon.ts";
import { sourceOf, hasLocalTension, inSpans, classicalOf } from "../spans.ts";
import { distance, normalize, subtract, type Vec3 } from "../vector.ts";
import { type FlatFace, type CapFault, loopsOfCaps, faceWithin, type Loop, loopsOf } from "./flat-faces.ts";
import {
  findNearMisses,
  type UnmatchedEdge,
  type NearMisses,
  roundingGuesser,
  slackBetween,
} from "./near-misses.ts";
import { findOverlaps, type Overlap, uncovered } from "./overlaps.ts";
import type { Seam } from "./topology.ts";

/** All that is meant to meet in a model, and what is left. */
export interface Connections {
  readonly patchCount: number;
  readonly seams: readonly Seam[];
  /** Edges that are a point but for rounding. */
  readonly poles: readonly Edge[];
  /** Edges with a part that meets nothing. */
  readonly free: readonly Edge[];
  /** The faces of the model's caps. Their edges are not free. */
  readonly faces?: readonly FlatFace[];
  /** Why each of the other caps has none. */
  readonly capFaults?: readonly CapFault[];
}

/** A search takes a few milliseconds. One model is seldom split at many ratios, so the first pairs stand for all. */
const MOST_SEARCHES = 12;

/** Legs whose directions differ by less than this, in radians, leave a point along one tangent. */
const SAME_TANGENT = 1e-3;

/** The seams, poles, free edges and cap faces of a model's patches. The result is remembered. */
export const connectionsOf = (model: Model): Connections =>
  capsOf(model).length > 0 ? cappedConnectionsOf(model) : uncappedConnectionsOf(model);

const cappedConnectionsOf = rememberedByShape((model: Model): Connections => {
  const open = uncappedConnectionsOf(withCaps(model, []));
  const outcomes = loopsOfCaps(model, freeLoopsOf(withCaps(model, []))).map((loops) =>
    loops.every((loop) => loop !== undefined) ? faceWithin(model, loops) : "open",
  );
  const faces = outcomes.filter((outcome) => typeof outcome !== "string");
  const filled = new Set(
    faces.flatMap(({ loops }) => loops.flatMap(({ edges }) => edges.map(({ edge }) => edgeKey(edge)))),
  );
  return {
    ...open,
    free: open.free.filter((edge) => !filled.has(edgeKey(edge))),
    faces,
    capFaults: outcomes.filter((outcome) => typeof outcome === "string"),
  };
});

/** The closed loops of free edges of a model without caps. */
export const freeLoopsOf = rememberedByShape((model: Model): Loop[] =>
  loopsOf(model, uncappedConnectionsOf(model).free),
);

const uncappedConnectionsOf = rememberedByShape((model: Model): Connections => {
  const { seams, poles, unmatched, overlaps, connections } = connectionsFromNets(model.patches);
  if (connections.free.length === 0) return connections;
  const more = isClassical(model) ? [] : findOverlaps(model, unmatched, overlaps);
  const found =
    more.length === 0
      ? connections
      : connect(model.patches.length, { seams, poles, unmatched }, [...overlaps, ...more]);
  return withPartedSplines(model, found);
});

/**
 * Tension moves the control points of a spline's spans, so nothing in them shows that two edges which have parted were
 * meant to meet. The B-splines of the same nets do show it, and their spans have the same numbers.
 */
function withPartedSplines(model: Model, found: Connections): Connections {
  const source = sourceOf(model);
  if (!source || netsOf(source).length === 1 || (isClassical(source) && !hasLocalTension(source)))
    return found;
  const classical = uncappedConnectionsOf(inSpans(withCaps(classicalOf(source), [])));
  const free = new Set(found.free.map(edgeKey));
  const pairKey = ({ a, b }: Seam): string => String([edgeKey(a), edgeKey(b)].sort());
  const known = new Set(found.seams.map(pairKey));
  const parted = classical.seams
    .filter((seam) => (free.has(edgeKey(seam.a)) || free.has(edgeKey(seam.b))) && !known.has(pairKey(seam)))
    .map((seam) => ({ ...seam, sharedRow: false }));
  if (parted.length === 0) return found;
  const alwaysFree = new Set(classical.free.map(edgeKey));
  return {
    ...found,
    seams: [...found.seams, ...parted],
    free: found.free.filter((edge) => alwaysFree.has(edgeKey(edge))),
  };
}

/** What the control nets alone show, whatever bases the model has. */
const connectionsFromNets = remembered((patches: readonly Patch[]) => {
  const near = findNearMisses(patches, roundingGuesser(patches));
  const overlaps = findOverlaps(modelOf({ patches }), near.unmatched, []);
  let left = new Set(uncovered(near.unmatched, overlaps));
  for (const [a, b] of firstOf(tangentPairs(patches, [...left]), MOST_SEARCHES)) {
    if (!left.has(a) || !left.has(b)) continue;
    const basis = meetingBasis(a, b);
    if (!basis) continue;
    for (const overlap of findOverlaps(modelOf({ patches, u: basis, v: basis }), near.unmatched, overlaps))
      overlaps.push(overlap);
    left = new Set(uncovered(near.unmatched, overlaps));
  }
  return { ...near, overlaps, connections: connect(patches.length, near, overlaps) };
});

function connect(
  patchCount: number,
  { seams, poles, unmatched }: NearMisses,
  overlaps: readonly Overlap[],
): Connections {
  return {
    patchCount,
    seams: [...seams, ...overlaps],
    poles,
    free: uncovered(unmatched, overlaps).map(({ edge }) => edge),
  };
}

/** An edge that is straight to this share of its length is the same line at every ratio, so it reveals none. */
const STRAIGHT_WITHIN = 1e-9;

/** Edges that leave one point along one tangent. Splitting and elevating keep both, at every Lupaş ratio. */
function* tangentPairs(
  patches: readonly Patch[],
  edges: readonly UnmatchedEdge[],
): Generator<[UnmatchedEdge, UnmatchedEdge]> {
  const numberOf = pointNumberer(patches);
  const leaving = new Map<number, { edge: UnmatchedEdge; tangent: Vec3 }[]>();
  for (const edge of edges) {
    if (isStraight(edge, STRAIGHT_WITHIN * edge.length)) continue;
    for (const [start, ...rest] of [edge.points, edge.points.toReversed()]) {
      const tangent = normalize(subtract(rest.find((point) => distance(point, start) > 0) ?? start, start));
      for (const other of leaving.get(numberOf(start)) ?? [])
        if (other.edge.edge.patch !== edge.edge.patch && distance(other.tangent, tangent) < SAME_TANGENT)
          yield [other.edge, edge];
      addTo(leaving, numberOf(start), { edge, tangent });
    }
  }
}

/** The ratio is first scanned in so many logarithmic steps, since golden section needs a bracket with one minimum. */
const RATIO_STEPS = 24;

/** Forty rounds of golden section narrow the ratio down to 1e-9. */
const RATIO_ROUNDS = 40;

/** The Lupaş basis in which the shorter of two edges lies on the longer, if there is one. */
function meetingBasis(a: UnmatchedEdge, b: UnmatchedEdge): Basis | undefined {
  const basisAt = (share: number): Basis => presets.lupasQ(LIMITS.minRatio ** share);
  const gapAt = (share: number): number => {
    const curves = [a, b].map(({ points, weights }) => ({ basis: basisAt(share), points, weights }));
    const [short, long] = a.length < b.length ? curves : curves.toReversed();
    const along = curveAlong(short);
    const project = curveProjector(long);
    return [0, 0.3, 0.6, 1].reduce((sum, x) => sum + project(along(x).point).gap, 0);
  };
  const gaps = evenSteps(RATIO_STEPS).map(gapAt);
  const best = gaps.indexOf(Math.min(...gaps));
  const { at, value } = leastBetween(
    gapAt,
    Math.max(best - 1, 0) / RATIO_STEPS,
    Math.min(best + 1, RATIO_STEPS) / RATIO_STEPS,
    RATIO_ROUNDS,
  );
  // Towards the limit every curve is its control polygon, and two of those may meet by chance.
  return value <= slackBetween(a, b) && best < RATIO_STEPS ? basisAt(at) : undefined;
}
