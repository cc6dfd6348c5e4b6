import { transpose } from "../../basis/matrix.ts";
import { seededRandom } from "../../basis/numbers.ts";
import { acceptModel, copyModel } from "../accept.ts";
import { edgePolygon, type Edge } from "../edges.ts";
import { modelOf, rearrange, reverseNet, type Model, type Patch } from "../model.ts";
import { distance, type Vec3 } from "../vector.ts";
import { orientation } from "./orient.ts";
import { isFlipped, topologyOf } from "./topology.ts";

/** The seam to `patch` agrees when that patch takes `turns` more quarter turns than this one. */
interface Wish {
  readonly patch: number;
  readonly turns: number;
  readonly weight: number;
}

/** By the quarter turns a seam is off: u against v opens it in every family, running backwards only in some. */
const PENALTY = [0, 4, 1, 4];
/** More than all four seams of a patch weigh when they are straight. */
const CURVED_WEIGHT = 16;
/** Attempts times patches, which bounds the time. A small model has few ways to turn, and stops at 400 attempts. */
const SEARCH_BUDGET = 50_000;

/**
 * Turns patches so that their normals face one way (outwards on a closed model) and as many seams as
 * the search can manage join u to u or v to v, running the same way. Some models, such as a cube, cannot
 * have them all. The classical Bézier surface is unchanged.
 */
export function alignPatches(model: Model): Model {
  const accepted = acceptModel(model);
  const aligned = align(accepted);
  return aligned === accepted ? model : copyModel(aligned);
}

export function align(model: Model): Model {
  const { seams } = topologyOf(model.patches);
  const { pieces, flips } = orientation(modelOf({ patches: model.patches }), seams);
  // Sides are numbered anticlockwise from v = 0; reversing u swaps sides 1 and 3.
  const side = ({ patch, along, end }: Edge): number =>
    along === "u" ? 2 * end : (end === 1) !== flips[patch] ? 1 : 3;
  const wishes: Wish[][] = model.patches.map(() => []);
  for (const seam of seams) {
    const { a, b } = seam;
    if (a.patch === b.patch || isFlipped(seam) !== (flips[a.patch] !== flips[b.patch])) continue;
    const turns = (side(a) + 2 - side(b)) & 3;
    // A straight seam stays closed in any basis, so it gives way to those that would open.
    const weight = isStraight(edgePolygon(model.patches, a).points) ? 1 : CURVED_WEIGHT;
    wishes[a.patch].push({ patch: b.patch, turns, weight });
    wishes[b.patch].push({ patch: a.patch, turns: -turns & 3, weight });
  }
  const turns = model.patches.map(() => 0);
  const attempts = Math.ceil(Math.min(400, SEARCH_BUDGET / model.patches.length));
  for (const { patches } of pieces) chooseTurns(patches, wishes, turns, attempts);
  const patches = model.patches.map((patch, index) => turned(patch, flips[index], turns[index]));
  return patches.every((patch, index) => patch === model.patches[index]) ? model : { ...model, patches };
}

/** Finding the best turns is a hard problem, so this regrows regions from random patches and keeps what helps. */
function chooseTurns(patches: readonly number[], wishes: Wish[][], turns: number[], attempts: number): void {
  const random = seededRandom(1);
  const cost = (patch: number, turn: number, counts: (other: number) => boolean = () => true): number =>
    wishes[patch].reduce(
      (sum, wish) =>
        sum + (counts(wish.patch) ? wish.weight * PENALTY[(turns[wish.patch] - turn - wish.turns) & 3] : 0),
      0,
    );
  const cheapest = (patch: number, counts?: (other: number) => boolean): number =>
    [0, 1, 2, 3]
      .map((turn) => ({ turn, price: cost(patch, turn, counts) + random() / 2 }))
      .reduce((a, b) => (b.price < a.price ? b : a)).turn;
  const total = (): number => patches.reduce((sum, patch) => sum + cost(patch, turns[patch]), 0);

  let best = { price: total(), turns: patches.map((patch) => turns[patch]) };
  for (let attempt = 0; attempt < attempts && best.price > 0; attempt++) {
    const region = new Set([patches[Math.floor(random() * patches.length)]]);
    const settled = new Set<number>();
    const reach = attempt < attempts / 4 ? patches.length : random() * patches.length;
    for (const patch of region) {
      if (settled.size >= reach) break;
      if (settled.size > 0) turns[patch] = cheapest(patch, (other) => settled.has(other));
      settled.add(patch);
      for (const wish of wishes[patch]) region.add(wish.patch);
    }
    // Each pass lets every patch take its cheapest turn; a dozen let a change spread across the region's rim.
    for (let pass = 0; pass < 12; pass++) for (const patch of patches) turns[patch] = cheapest(patch);
    if (total() < best.price) best = { price: total(), turns: patches.map((patch) => turns[patch]) };
    patches.forEach((patch, k) => (turns[patch] = best.turns[k]));
  }
  // Turning the whole piece changes no seam, so leave as many patches as possible as they were.
  const tally = [0, 1, 2, 3].map((turn) => best.turns.filter((each) => each === turn).length);
  const commonest = tally.indexOf(Math.max(...tally));
  for (const patch of patches) turns[patch] = (turns[patch] - commonest) & 3;
}

function isStraight(points: readonly Vec3[]): boolean {
  const path = points.slice(1).reduce((sum, point, k) => sum + distance(point, points[k]), 0);
  return path <= (1 + 1e-12) * distance(points[0], points[points.length - 1]);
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
