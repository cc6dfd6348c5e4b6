// Turns patches so that the two sides of each seam run in the same direction, u with u or v with v, and the same way.
// Such a seam stays closed when the bases change.
//
// Each patch is first turned over if orient.ts says so. It can then take 0 to 3 quarter turns, and each seam is a
// constraint on the difference between the turns of its two patches. Not all can always be met, so a seeded random
// search lowers the total penalty of those that are not. Turns are counted modulo 4, which `& 3` does for negative ones
// too.

import { kernelOf } from "../../basis/basis.ts";
import { partChange } from "../../basis/change-of-basis.ts";
import { transpose } from "../../basis/matrix.ts";
import { seededRandom } from "../../basis/numbers.ts";
import { acceptModel, copyModel } from "../accept.ts";
import { refuseSplines } from "../check.ts";
import { closedWithin } from "../coincidence.ts";
import { type Edge, edgePolygon } from "../edges.ts";
import { degreeOf, DIRECTIONS, type Model, type Patch, rearrange, reverseNet } from "../model.ts";
import { changeBasis, isStraight, mapLines } from "../polygon.ts";
import { keepingCaps } from "./caps.ts";
import { connectionsOf } from "./find.ts";
import { orientationOf } from "./orient.ts";
import type { Piece } from "./pieces.ts";
import { isFlipped } from "./topology.ts";

/** The seam to `patch` agrees when that patch takes `turns` more quarter turns than this one. */
interface Constraint {
  readonly patch: number;
  readonly turns: number;
  readonly weight: number;
}

/** By the quarter turns a seam is off: u against v opens it in every family, running backwards only in some. */
const PENALTY = [0, 4, 1, 4];
/** More than all four seams of a patch weigh when they are straight. */
const CURVED_WEIGHT = 16;
/** Attempts times patches, which bounds the time. */
const SEARCH_BUDGET = 50_000;

/** A small model has few ways to turn, so it stops before the budget is spent. */
const MOST_ATTEMPTS = 400;

/**
 * Turns patches so that their normals face one way (outwards on a closed model) and as many seams as
 * the search can manage join u to u or v to v, running the same way. Some models, such as a cube, cannot
 * have them all. The classical Bézier surface is unchanged.
 */
export function alignPatches(model: Model): Model {
  const accepted = acceptModel(model);
  const result = align(accepted);
  return result === accepted ? model : copyModel(result);
}

/** {@link alignPatches} for a model that is already checked. The result shares the patches that did not turn. */
export function align(model: Model): Model {
  refuseSplines(model, "aligning");
  const { pieces, flips } = orientationOf(model);
  return keepingCaps(model, (open) => ({ model: aligned(open, pieces, flips) })).model;
}

function aligned(model: Model, pieces: readonly Piece[], flips: readonly boolean[]): Model {
  const { seams } = connectionsOf(model);
  // Sides are numbered anticlockwise from v = 0; reversing u swaps sides 1 and 3.
  const side = ({ patch, along, end }: Edge): number => {
    if (along === "u") return 2 * end;
    return (end === 1) !== flips[patch] ? 1 : 3;
  };
  const pieceOf = new Map(pieces.flatMap((piece) => piece.patches.map((patch) => [patch, piece])));
  const constraints: Constraint[][] = model.patches.map(() => []);
  for (const seam of seams) {
    const { a, b } = seam;
    if (
      a.patch === b.patch ||
      pieceOf.get(a.patch) !== pieceOf.get(b.patch) ||
      isFlipped(seam) !== (flips[a.patch] !== flips[b.patch])
    )
      continue;
    const turns = (side(a) + 2 - side(b)) & 3;
    // A straight seam stays closed in any basis, so it gives way to those that would open.
    const weight = isStraight(edgePolygon(model.patches, a), closedWithin(model)) ? 1 : CURVED_WEIGHT;
    constraints[a.patch].push({ patch: b.patch, turns, weight });
    constraints[b.patch].push({ patch: a.patch, turns: -turns & 3, weight });
  }
  const turns = model.patches.map(() => 0);
  const attempts = Math.ceil(Math.min(MOST_ATTEMPTS, SEARCH_BUDGET / model.patches.length));
  for (const { patches } of pieces) chooseTurns(patches, constraints, turns, attempts);
  const patches = model.patches.map((patch, index) => turned(patch, flips[index], turns[index]));
  return patches.every((patch, index) => patch === model.patches[index]) ? model : { ...model, patches };
}

/** Finding the best turns is a hard problem, so this regrows regions from random patches and keeps what helps. */
function chooseTurns(
  patches: readonly number[],
  constraints: Constraint[][],
  turns: number[],
  attempts: number,
): void {
  const random = seededRandom(1);
  const cost = (patch: number, turn: number, counts: (other: number) => boolean = () => true): number =>
    constraints[patch].reduce((sum, { patch: other, turns: wanted, weight }) => {
      if (!counts(other)) return sum;
      return sum + weight * PENALTY[(turns[other] - turn - wanted) & 3];
    }, 0);
  // Penalties are whole numbers, so the random half only breaks ties.
  const cheapest = (patch: number, counts?: (other: number) => boolean): number =>
    [0, 1, 2, 3]
      .map((turn) => ({ turn, penalty: cost(patch, turn, counts) + random() / 2 }))
      .reduce((a, b) => (b.penalty < a.penalty ? b : a)).turn;
  const total = (): number => patches.reduce((sum, patch) => sum + cost(patch, turns[patch]), 0);

  let best = { penalty: total(), turns: patches.map((patch) => turns[patch]) };
  for (let attempt = 0; attempt < attempts && best.penalty > 0; attempt++) {
    const region = new Set([patches[Math.floor(random() * patches.length)]]);
    const settled = new Set<number>();
    const reach = attempt < attempts / 4 ? patches.length : random() * patches.length;
    for (const patch of region) {
      if (settled.size >= reach) break;
      if (settled.size > 0) turns[patch] = cheapest(patch, (other) => settled.has(other));
      settled.add(patch);
      for (const constraint of constraints[patch]) region.add(constraint.patch);
    }
    // Each pass lets every patch take its cheapest turn; a dozen let a change spread across the region's rim.
    for (let pass = 0; pass < 12; pass++) for (const patch of patches) turns[patch] = cheapest(patch);
    if (total() < best.penalty) best = { penalty: total(), turns: patches.map((patch) => turns[patch]) };
    patches.forEach((patch, k) => (turns[patch] = best.turns[k]));
  }
  // Turning the whole piece changes no seam, so leave as many patches as possible as they were.
  const tally = [0, 1, 2, 3].map((turn) => best.turns.filter((each) => each === turn).length);
  const commonest = tally.indexOf(Math.max(...tally));
  for (const patch of patches) turns[patch] = (turns[patch] - commonest) & 3;
}

function turned(patch: Patch, flip: boolean, turns: number): Patch {
  const faced = flip ? reverseNet(patch, "u") : patch;
  return turns === 0
    ? faced
    : turned(
        rearrange(faced, (grid) => transpose(grid).reverse()),
        false,
        turns - 1,
      );
}

/**
 * Turns these patches over and keeps their shape. Where a basis is not symmetric, that takes new control points,
 * and may be refused.
 */
export function flipPatches(model: Model, chosen: ReadonlySet<number>): Model {
  const direction = DIRECTIONS.find((each) => kernelOf(model[each]).symmetric);
  const flip = (patch: Patch): Patch => {
    if (direction) return reverseNet(patch, direction);
    const backwards = partChange(model.u, degreeOf(patch, "u"), 1, 0);
    return mapLines(patch, "u", (line) => changeBasis(line, backwards));
  };
  return {
    ...model,
    patches: model.patches.map((patch, index) => (chosen.has(index) ? flip(patch) : patch)),
  };
}
