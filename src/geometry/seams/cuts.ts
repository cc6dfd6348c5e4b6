// Plans where to split patches so that no T-junction is left.
//
// The corner that ends inside an edge cuts that edge's patch in two. The cut comes out at the opposite edge, where
// it makes a new T-junction, so it runs on from patch to patch. It ends at a free edge, at a pole, or where it
// meets a corner or another cut. Round a ring whose patches are sheared it would spiral for ever; such a run is
// taken back, and its T-junction stays.

import { LIMITS } from "../../basis/arguments.ts";
import { type Edge, edgeKey, onEdge } from "../edges.ts";
import { surfaceAlong } from "../evaluate/surface.ts";
import { type Model, otherDirection, type Patch, rememberedByShape, surfaceAt } from "../model.ts";
import { distance } from "../vector.ts";
import { faultFinder, positionAcross, type SeamGap, seamGaps } from "./gaps.ts";
import { roundingGuesser } from "./near-misses.ts";
import { type Cover, coversOf } from "./overlaps.ts";
import { slotOf } from "./strips.ts";
import { SIDES, spansOf } from "./topology.ts";

/** One direction of one patch is cut here. Its two ends count as cuts too. */
export interface Cut {
  readonly at: number;
}

/** Where to split each patch, and which of the new corners then meet. */
export interface CutPlan {
  /** By `slotOf`, in order and with both ends. */
  readonly cuts: readonly (readonly Cut[])[];
  /** For each seam, the cuts that face one another across it. */
  readonly links: ReadonlyMap<SeamGap, readonly Link[]>;
  /** How many runs were completed. A run is all the cuts that one T-junction leads to. */
  readonly runs: number;
}

/** Two cuts that meet on a seam, one from each side. */
export type Link = Readonly<Record<"a" | "b", Cut>>;

/** A run that crosses one patch more often than this is taken for a spiral. */
const MOST_LAPS = 6;

/** A cut never joins another that is further off than this share of the edge. */
const FURTHEST_MERGE = 0.05;

/** A plan while it is being made. */
interface Draft {
  readonly model: Model;
  readonly covers: ReadonlyMap<number, readonly Cover<SeamGap>[]>;
  readonly roundingOf: (patch: Patch) => number;
  readonly cuts: readonly Cut[][];
  readonly links: ReadonlyMap<SeamGap, Link[]>;
  /** How many patches the cuts so far would make. */
  patchCount: number;
}

/** Starts a run of cuts at each T-junction. The model itself is not changed. */
export const planCuts = rememberedByShape((model: Model): CutPlan => {
  const seams = seamGaps(model);
  const draft: Draft = {
    model,
    covers: coversOf(seams),
    roundingOf: roundingGuesser(model.patches),
    cuts: Array.from({ length: 2 * model.patches.length }, (): Cut[] => [{ at: 0 }, { at: 1 }]),
    links: new Map(seams.map((seam): [SeamGap, Link[]] => [seam, []])),
    patchCount: model.patches.length,
  };
  const { cuts, links } = draft;
  const endAt = (edge: Edge, x: number): Cut => cutsOn(draft, edge)[x * (cutsOn(draft, edge).length - 1)];
  let runs = 0;
  for (const seam of seams) {
    const spans = spansOf(seam);
    for (const k of [0, 1]) {
      // A seam that ends at neither 0 nor 1 of an edge ends inside it, at a T-junction.
      const side = SIDES.find((each) => !Number.isInteger(spans[each][k]));
      if (side) {
        const other = side === "a" ? "b" : "a";
        const from = endAt(seam[other], spans[other][k]);
        if (propagateCut(draft, { seam, side, at: spans[side][k], from, slack: 0 })) runs++;
      } else links.get(seam)?.push({ a: endAt(seam.a, spans.a[k]), b: endAt(seam.b, spans.b[k]) });
    }
  }
  return { cuts, links, runs };
});

const cutsOn = ({ cuts }: Draft, { patch, along }: Edge): Cut[] => cuts[slotOf(patch, along)];

/** The cut that is already within `slack` of a position, measured on both edges that it would cross. */
function cutNear(draft: Draft, edge: Edge, x: number, slack: number): Cut | undefined {
  const { model, roundingOf } = draft;
  const { patch, along } = edge;
  const nearest = cutsOn(draft, edge).reduce((a, b) => (Math.abs(b.at - x) < Math.abs(a.at - x) ? b : a));
  const surface = surfaceAlong(surfaceAt(model, patch));
  const apart = ([0, 1] as const).map((end) => {
    const [here, there] = [x, nearest.at].map((at) => surface(...onEdge({ patch, along, end }, at)).point);
    return distance(here, there);
  });
  const reach = Math.max(slack, roundingOf(model.patches[patch]));
  return Math.abs(nearest.at - x) <= FURTHEST_MERGE && Math.max(...apart) <= reach ? nearest : undefined;
}

/** Carries a cut from patch to patch. If it spirals or makes too many patches, it is undone and the result is false. */
function propagateCut(draft: Draft, start: Crossing): boolean {
  const { model, covers, cuts, links, patchCount: countBefore } = draft;
  const undoSteps: (() => unknown)[] = [];
  const laps = new Map<Cut[], number>();
  // The list is a queue: the loop also visits the crossings that it appends.
  const crossings = [start];
  for (const { seam, side, from, at, slack } of crossings) {
    const edge = seam[side];
    const reach = Math.max(slack, 2 * seam.gap);
    const known = cutNear(draft, edge, at, reach);
    const cut = known ?? { at };
    const linked = links.get(seam) ?? [];
    linked.push(side === "a" ? { a: cut, b: from } : { a: from, b: cut });
    undoSteps.push(() => linked.pop());
    if (known) continue;

    const own = cutsOn(draft, edge);
    own.splice(
      own.findIndex((other) => other.at > at),
      0,
      cut,
    );
    undoSteps.push(() => own.splice(own.indexOf(cut), 1));
    laps.set(own, (laps.get(own) ?? 0) + 1);
    draft.patchCount += cuts[slotOf(edge.patch, otherDirection(edge.along))].length - 1;
    if ((laps.get(own) ?? 0) > MOST_LAPS || draft.patchCount > LIMITS.patches) {
      for (const undo of undoSteps.reverse()) undo();
      draft.patchCount = countBefore;
      return false;
    }
    for (const end of [0, 1] as const) {
      for (const cover of covers.get(edgeKey({ ...edge, end })) ?? []) {
        const isWayBack = cover.seam === seam && cover.side === side;
        if (!isWayBack && at >= cover.from && at <= cover.to)
          crossings.push(crossingOf(model, cover, cut, reach));
      }
    }
  }
  return true;
}

/** A cut on its way over a seam, arriving on `side`. */
interface Crossing {
  readonly seam: SeamGap;
  readonly side: "a" | "b";
  readonly at: number;
  readonly from: Cut;
  /** How far the open seams on its way may have moved it. */
  readonly slack: number;
}

function crossingOf(model: Model, { seam, side: own }: Cover<SeamGap>, from: Cut, slack: number): Crossing {
  const side = own === "a" ? "b" : "a";
  const mirrored = seam.reversed ? 1 - from.at : from.at;
  const isAlike = faultFinder(model)(seam) === null;
  return {
    seam,
    side,
    from,
    slack,
    at: isAlike ? mirrored : positionAcross(model, seam[own], seam[side])(from.at).at,
  };
}
