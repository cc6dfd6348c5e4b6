// Healing turns seams into shared rows of control points, which do not depend on the parameters. One round does this:
//
//   1. Split the patches at T-junctions, so that edges face one another whole (cuts.ts).
//   2. Give facing edges the same degree and proportional weights (match-rows.ts).
//   3. Move their control points together (snap.ts), and measure how far the surface moved.
//   4. Turn the patches so that facing edges run the same way, where that keeps the shape (align.ts).

import { LIMITS } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { partChange } from "../../basis/change-of-basis.ts";
import { between, evenSteps, extentOfValues, type Interval } from "../../basis/numbers.ts";
import { counted, formatCount, formatNumber } from "../../basis/phrases.ts";
import { acceptModel, copyModel } from "../accept.ts";
import { checkModel, refuseSplines } from "../check.ts";
import { type Edge, edgePolygon } from "../edges.ts";
import { descend } from "../evaluate/closest.ts";
import { surfaceAlong } from "../evaluate/surface.ts";
import {
  degreeOf,
  type Direction,
  DIRECTIONS,
  type Model,
  modelSize,
  type Patch,
  type Surface,
  surfaceAt,
} from "../model.ts";
import { changeBasis, isStraight, mapLines } from "../polygon.ts";
import { distance } from "../vector.ts";
import { align, flipPatches } from "./align.ts";
import { keepingCaps } from "./caps.ts";
import { type CutPlan, type Link, planCuts } from "./cuts.ts";
import { connectionsOf } from "./find.ts";
import { seamGaps, type SeamFault } from "./gaps.ts";
import { matchDegrees, matchWeights } from "./match-rows.ts";
import { roundingGuesser, rowDistance } from "./near-misses.ts";
import { orientationOf } from "./orient.ts";
import { type Pair, rowOfB, snap } from "./snap.ts";
import { slotOf } from "./strips.ts";
import { collapsedEdges } from "./topology.ts";

/** The result of {@link healPatches}. */
export interface Healing {
  readonly model: Model;
  /** The furthest that the surface moved, as measured, in model units. */
  readonly distance: number;
  /** The seams that are still not edge to edge, as where cuts would go round for ever or pass the limit of patches. */
  readonly left: number;
}

/**
 * Makes seams edge to edge: it splits patches at T-junctions, raises degrees, snaps near misses together, and aligns
 * the patches as far as that keeps their shape. Unless some are `left`, the seams then stay closed at every Lupaş
 * ratio that is the same in u and v. The present shape is kept to within `distance`.
 *
 * Heal at the parameters where the seams are closed, which is p = q for a model from CAD, and reshape afterwards.
 *
 * @example
 * const { model: healed, distance } = healPatches(model);
 * tessellate({ ...healed, u: presets.lupasQ(0.3), v: presets.lupasQ(0.3) });
 */
export function healPatches(model: Model): Healing {
  const healing = heal(acceptModel(model));
  return { ...healing, model: copyModel(healing.model) };
}

/**
 * {@link healPatches} for a model that is already checked. With `shown`, the result takes those bases, and its distance
 * is from the model in them.
 */
export function heal(model: Model, shown: Pick<Model, "u" | "v"> = model): Healing {
  refuseSplines(model, "healing");
  return keepingCaps(model, (open) => healFully(open, shown === model ? open : shown));
}

function healFully(model: Model, shown: Pick<Model, "u" | "v">): Healing {
  let healing = healOnce(model, shown);
  // Snapping and splitting can bring more edges within reach of each other.
  for (let round = 1; healing.left === 0; round++) {
    const next = { ...healing.model, u: model.u, v: model.v };
    const left = seamGaps(next).filter(({ fault }) => fault === "partial" || fault === "different").length;
    if (left === 0 || round === MOST_ROUNDS) return { ...healing, left };
    const again = healOnce(next, shown === model ? next : shown);
    healing = { ...again, distance: healing.distance + again.distance };
  }
  return healing;
}

/** Healing gives up after so many rounds. Real files have needed two. */
const MOST_ROUNDS = 4;

/** A move under this share of the model's size is rounding, and is reported as none. */
const NEGLIGIBLE_MOVE = 1e-12;

function healOnce(model: Model, shown: Pick<Model, "u" | "v">): Healing {
  const plan = planCuts(model);
  const { parts, edgesAlong } = split(model, plan);
  const { pairs, left } = pairsOf(plan, edgesAlong);
  const poles = [...connectionsOf(model).poles, ...collapsedEdges(model.patches)].flatMap((pole) =>
    edgesAlong(pole),
  );

  const slack = roundingGuesser(model.patches);
  const cut = { ...model, patches: parts.map(({ patch }) => patch) };
  const raised = matchDegrees(cut, pairs, slack);
  // A straight seam is closed at every ratio, however each side spaces its points along it.
  const straight = new Set(
    pairs.filter((pair) => {
      const a = edgePolygon(raised, pair.a);
      const b = rowOfB(raised, pair);
      const reach = slack(model.patches[parts[pair.a.patch].source]);
      return rowDistance(a, b) > reach && isStraight(a, reach) && isStraight(b, reach);
    }),
  );
  const weighed = matchWeights(
    { ...model, patches: raised },
    pairs.filter((pair) => !straight.has(pair)),
  );
  const snapped = { ...model, u: shown.u, v: shown.v, patches: snap(weighed, pairs, poles, straight) };

  const before = { ...model, u: shown.u, v: shown.v };
  const distance = parts.reduce((largest, part, k) => {
    const isKept = snapped.patches[k] === (shown === model ? weighed[k] : model.patches[part.source]);
    return isKept
      ? largest
      : Math.max(largest, distanceMoved(surfaceAt(before, part.source), part, surfaceAt(snapped, k)));
  }, 0);
  return {
    model: checkModel(alignInShape(snapped)),
    distance: distance > NEGLIGIBLE_MOVE * modelSize(model) ? distance : 0,
    left,
  };
}

/** What Heal did, for people. */
export function describeHealing(before: Model, { model, distance, left }: Healing): string {
  const [from, to] = [before, model].map(({ patches }) => patches.length);
  const split = to > from ? `${counted(from, "patch")} became ${formatCount(to)}, and ` : "";
  const moved =
    distance > 0 ? `the surface moved by up to ${formatNumber(distance, 2)}` : "the shape is unchanged";
  return `Healed: ${split}${moved}.${left > 0 ? ` ${describeUnhealed(model, left)}` : ""}`;
}

const REASONS_LEFT: Readonly<Partial<Record<SeamFault, string>>> = {
  partial: `at T-junctions, whose cuts would go round for ever or pass ${formatCount(LIMITS.patches)} patches`,
  different: "between edges that are different curves, or whose weights cannot be matched all the way round",
};

/** The seams that are open now are the ones that the user can see. The others open only when the parameters change. */
function describeUnhealed(model: Model, left: number): string {
  const open = seamGaps(model).filter(({ fault }) => fault && REASONS_LEFT[fault]);
  const kinds = Object.entries(REASONS_LEFT).flatMap(([kind, reason]) => {
    const gaps = open.filter(({ fault }) => fault === kind).map(({ gap }) => gap);
    return gaps.length > 0
      ? `${counted(gaps.length, "seam")} with gaps of up to ${formatNumber(extentOfValues(gaps)[1], 2)}, ${reason}`
      : [];
  });
  return `Left ${kinds.join("; and ") || `${counted(left, "seam")} that may open at other parameters, ${REASONS_LEFT.partial}`}.`;
}

/** A part of a patch, between two positions each way. */
interface Part extends Readonly<Record<Direction, Interval>> {
  readonly patch: Patch;
  /** The patch of the model that it was cut from. */
  readonly source: number;
}

/** `edgesAlong` gives the edges that one has become, in order. */
function split(model: Model, { cuts }: CutPlan): { parts: Part[]; edgesAlong: (edge: Edge) => Edge[] } {
  const spansAlong = (patch: number, direction: Direction): Interval[] => {
    const own = cuts[slotOf(patch, direction)];
    return own.slice(1).map(({ at }, k) => [own[k].at, at]);
  };
  const partOf = (patch: Patch, direction: Direction, [from, to]: Interval): Patch => {
    if (from === 0 && to === 1) return patch;
    const change = partChange(model[direction], degreeOf(patch, direction), from, to);
    return mapLines(patch, direction, (line) => changeBasis(line, change));
  };
  const parts: Part[] = [];
  const firsts = model.patches.map((patch, source) => {
    const first = parts.length;
    for (const u of spansAlong(source, "u")) {
      const band = partOf(patch, "u", u);
      for (const v of spansAlong(source, "v")) parts.push({ patch: partOf(band, "v", v), source, u, v });
    }
    return first;
  });
  const edgesAlong = ({ patch, along, end }: Edge): Edge[] => {
    const [rows, columns] = DIRECTIONS.map((direction) => cuts[slotOf(patch, direction)].length - 1);
    return Array.from({ length: along === "u" ? rows : columns }, (_, k) => ({
      patch:
        firsts[patch] + (along === "u" ? k * columns + end * (columns - 1) : end * (rows - 1) * columns + k),
      along,
      end,
    }));
  };
  return { parts, edgesAlong };
}

/** The edges of parts that face one another whole: over old seams, and over the cuts themselves. */
function pairsOf(
  { cuts, links }: CutPlan,
  edgesAlong: (edge: Edge) => Edge[],
): { pairs: Pair[]; left: number } {
  const pairs: Pair[] = [];
  let left = 0;
  for (const [seam, own] of links) {
    const placeOf = (link: Link, side: "a" | "b"): number =>
      cuts[slotOf(seam[side].patch, seam[side].along)].indexOf(link[side]);
    const places = own.map((link) => [placeOf(link, "a"), placeOf(link, "b")]);
    const step = seam.reversed ? -1 : 1;
    const [onA, onB] = [edgesAlong(seam.a), edgesAlong(seam.b)];
    // Two edges face one another whole where a link is followed by another, one cut further on both sides.
    const starts = new Map(
      places
        .filter(([i, j]) => places.some(([k, l]) => k === i + 1 && l === j + step))
        .map(([i, j]) => [i, j]),
    );
    for (const [i, j] of starts)
      pairs.push({ a: onA[i], b: onB[Math.min(j, j + step)], reversed: seam.reversed });
    if (own.length < 2) left++;
  }
  for (let patch = 0; 2 * patch < cuts.length; patch++) {
    const [{ patch: first }] = edgesAlong({ patch, along: "u", end: 0 });
    const [rows, columns] = DIRECTIONS.map((direction) => cuts[slotOf(patch, direction)].length - 1);
    for (let k = 0; k < rows * columns; k++) {
      const across = (along: Direction, step: number): number =>
        pairs.push({
          a: { patch: first + k, along, end: 1 },
          b: { patch: first + k + step, along, end: 0 },
          reversed: false,
        });
      if ((k + 1) % columns > 0) across("u", 1);
      if (k + columns < rows * columns) across("v", columns);
    }
  }
  return { pairs, left };
}

/** Sampled densely enough that the largest distance is at most this much more than the largest seen. */
const SAMPLING_MARGIN = 1.1;

/** Each descent starts at the matching position, and stopping it early can only overstate the distance. */
const DESCENT_ROUNDS = 12;

/** How far a healed part lies from the region of the patch that it came from, either way. */
function distanceMoved(source: Surface, { u, v }: Part, healed: Surface): number {
  const [before, after] = [surfaceAlong(source), surfaceAlong(healed)];
  const [xs, ys] = DIRECTIONS.map((direction) => evenSteps(2 * degreeOf(healed, direction) + 2));
  let largest = 0;
  for (const x of xs) {
    for (const y of ys) {
      const place = [between(u, x), between(v, y)] as const;
      const here = after(x, y).point;
      const there = before(...place).point;
      if (distance(here, there) <= largest) continue;
      largest = Math.max(largest, descend(before, here, ...place, DESCENT_ROUNDS).gap);
      // Only on the patch's own rim is the nearest healed point sure to be on this part.
      if (place.some(Number.isInteger))
        largest = Math.max(largest, descend(after, there, x, y, DESCENT_ROUNDS).gap);
    }
  }
  return SAMPLING_MARGIN * largest;
}

/** Turning a patch keeps its shape only where both bases draw the same curves, from either end. */
function alignInShape(model: Model): Model {
  const [u, v] = [kernelOf(model.u), kernelOf(model.v)];
  if (u.symmetric && u.shapeKey === v.shapeKey) return align(model);
  if (!u.symmetric && !v.symmetric) return model;
  const { flips } = orientationOf(model);
  return flipPatches(model, new Set([...flips.keys()].filter((patch) => flips[patch])));
}
