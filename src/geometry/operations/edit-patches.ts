// Edits of whole patches in a model: changing their degree, splitting, deleting, extending and flipping them.
//
// A change in the number of points along a seam would part it, so it is carried on through the strip of patches that
// share that row of points (../seams/strips.ts).

import { checkWhole, LIMITS } from "../../basis/arguments.ts";
import { kernelOf, ratioOf } from "../../basis/basis.ts";
import { dotRows } from "../../basis/matrix.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { refuseSplines } from "../check.ts";
import type { Edge } from "../edges.ts";
import {
  degreeOf,
  type Direction,
  type Model,
  netsOf,
  otherDirection,
  type Patch,
  reverseNet,
  type Spline,
  splineAt,
  splinesOf,
  type SplineSurface,
  type Surface,
  surfaceAt,
  withNets,
  withSplines,
} from "../model.ts";
import { linesOf, mapLines, transform, withNet } from "../polygon.ts";
import { flipPatches } from "../seams/align.ts";
import { keepingCaps } from "../seams/caps.ts";
import { findStrips, slotOf, type StripMember } from "../seams/strips.ts";
import { type Seam, topologyOf } from "../seams/topology.ts";
import { type Vec3 } from "../vector.ts";
import { type PointRef, rimsAt } from "./edit-points.ts";
import { flippedSpline } from "./edit-splines.ts";
import { elevateSurface } from "./elevate.ts";
import { reduceSurface } from "./reduce.ts";
import { splitAtPosition } from "./split.ts";

/** A changed model, and how many of its patches the change reached. */
export interface PatchEdit {
  readonly model: Model;
  readonly changed: number;
}

/** A level square of side 2 about the origin, of degree m in u and n in v. */
export function flatPatch(m: number, n: number): Patch {
  checkWhole("the degree in u", m, 1, LIMITS.degree);
  checkWhole("the degree in v", n, 1, LIMITS.degree);
  return { points: evenSteps(m).map((x) => evenSteps(n).map((y): Vec3 => [2 * x - 1, 2 * y - 1, 0])) };
}

/** Raises the degree of these patches, and of the rest of their strips, by one. */
export function elevatePatches(model: Model, patches: readonly number[], direction: Direction): PatchEdit {
  return alongStrips(model, patches, direction, (surface, own) => [elevateSurface(surface, own)]);
}

/**
 * Lowers the degree of these patches, and of the rest of their strips, by one. `error` is the furthest that any
 * moved.
 */
export function reducePatches(
  model: Model,
  patches: readonly number[],
  direction: Direction,
): PatchEdit & { error: number } {
  let error = 0;
  const edit = alongStrips(model, patches, direction, (surface, own) => {
    const reduced = reduceSurface(surface, own);
    error = Math.max(error, reduced.error);
    return [reduced.surface];
  });
  return { ...edit, error };
}

/** Splits halfway along the shape, which is the same place from either side of a seam. */
export function splitPatches(model: Model, patches: readonly number[], direction: Direction): PatchEdit {
  return alongStrips(model, patches, direction, (surface, own) => splitAtPosition(surface, own, 0.5));
}

/** Deletes patches and spline surfaces, by their indices in {@link netsOf}. */
export const deletePatches = (model: Model, nets: readonly number[]): Model =>
  keepingCaps(model, (open) => ({ model: withoutNets(open, nets) })).model;

function withoutNets(model: Model, nets: readonly number[]): Model {
  const deleted = new Set<Patch | Spline>(nets.map((net) => netsOf(model)[net]));
  const indices = new Set(nets);
  return withSplines(
    { ...model, patches: model.patches.filter((_, index) => !indices.has(index)) },
    splinesOf(model).filter((spline) => !deleted.has(spline)),
  );
}

/** Carries an operation on to every patch that shares a row of points with these, so that they go on sharing it. */
function alongStrips(
  model: Model,
  patches: readonly number[],
  direction: Direction,
  operate: (surface: Surface, direction: Direction) => Surface[],
): PatchEdit {
  if (patches.some((patch) => splineAt(model, patch)))
    refuseSplines(model, "changing the patches' degree or size");
  const chosen = new Set(patches.map((patch) => slotOf(patch, direction)));
  const seams = topologyOf(model.patches).seams.filter((seam) => seam.sharedRow);
  const results = new Map<number, Surface[]>();
  // A ratio above 1 acts as its reciprocal does on the reversed net, so it counts as one more reversal.
  const runsBackwards = (member: StripMember<Seam>): boolean =>
    member.reversed !== ratioOf(model[member.direction]) > 1;
  for (const { members } of findStrips(model.patches.length, seams)) {
    const lead = members.find((member) => chosen.has(slotOf(member.patch, member.direction)));
    if (!lead) continue;
    for (const member of members) {
      // A Lupaş curve has the same shape from either end, but gains and loses points differently from each.
      const isMirrored =
        kernelOf(model[member.direction]).symmetric && runsBackwards(member) !== runsBackwards(lead);
      const oriented = (surface: Surface): Surface =>
        isMirrored ? reverseNet(surface, member.direction) : surface;
      const parts = results.get(member.patch) ?? [surfaceAt(model, member.patch)];
      results.set(
        member.patch,
        parts.flatMap((part) => operate(oriented(part), member.direction).map(oriented)),
      );
    }
  }
  const edited = model.patches.flatMap(
    (patch, index) => results.get(index)?.map((part) => withNet(patch, part)) ?? patch,
  );
  return keepingCaps(model, (open) => ({ model: { ...open, patches: edited }, changed: results.size }));
}

/** Those of the {@link rimsAt} these points that belong to patches. */
export const freeEdgesAt = (model: Model, refs: readonly PointRef[]): Edge[] =>
  rimsAt(model, refs).filter(({ patch }) => !splineAt(model, patch));

/** Adds a patch beyond each edge, which runs straight on from it without a crease. Returns the far edges too. */
export function growPatches(model: Model, edges: readonly Edge[]): { model: Model; edges: Edge[] } {
  const grown = edges.map(({ patch, along, end }) => {
    const across = otherDirection(along);
    const { points, weights } = model.patches[patch];
    const degree = degreeOf({ points }, across);
    const rim = end * degree;
    // One leg outwards. In the Lupaş family that is the last leg of the net, and in others a blend of all of them.
    const leg = kernelOf(model[across])
      .atPosition(degree, end)
      .first.map((slope) => ((end ? 1 : -1) * slope) / degree);
    // Adding some of the rim to a leg leaves its direction on the surface alone, and keeps every weight from falling.
    const weightLosses = linesOf({ points, weights }, across).map((line) =>
      line.weights?.[rim] ? -dotRows(leg, line.weights) / line.weights[rim] : 0,
    );
    const extra = Math.max(...weightLosses);
    const matrix = evenSteps(Math.max(degree, 3)).map((share) =>
      Array.from(
        leg,
        (factor, k) =>
          Number(k === rim) + (share * degree * (factor + (k === rim ? extra : 0))) / Math.max(1, 1 + extra),
      ),
    );
    return mapLines({ points, ...(weights && { weights }) }, across, (line) =>
      transform(line, end ? matrix : matrix.toReversed()),
    );
  });
  return keepingCaps(model, (open) => ({
    model: { ...open, patches: [...model.patches, ...grown] },
    edges: edges.map((edge, k) => ({ ...edge, patch: model.patches.length + k })),
  }));
}

/** Turns these patches and splines over, and keeps their shape. */
export function flipNets(model: Model, chosen: ReadonlySet<number>): Model {
  return keepingCaps(model, (open) => {
    const flipped = flipPatches(open, chosen);
    const nets = netsOf(flipped).map((net, k) =>
      chosen.has(k) && splineAt(model, k) ? flippedSpline(net as SplineSurface) : net,
    );
    return { model: withNets(flipped, nets) };
  }).model;
}
