// Makes caps, and keeps them on their openings while the patches round them are cut, turned or renumbered.

import { counted } from "../../basis/phrases.ts";
import { acceptModel, copyModel } from "../accept.ts";
import { boxFinder } from "../box-tree.ts";
import { type Model, withCaps, type Cap, pointsOf, capsOf } from "../model.ts";
import { liesIn, flattener, surrounds } from "../plane.ts";
import { inSpans } from "../spans.ts";
import { widened, boundsOf, diagonalOf, type Vec3, distance } from "../vector.ts";
import { freeLoopsOf } from "./find.ts";
import {
  type Loop,
  capEdgeFor,
  type FlatFace,
  flatWithin,
  loopsOfCaps,
  faceWithin,
  type CapFault,
} from "./flat-faces.ts";

const loopsIn = (model: Model): readonly Loop[] => freeLoopsOf(withCaps(inSpans(model), []));

function capOf(model: Model, loops: readonly Loop[]): Cap {
  const spans = inSpans(model);
  return { loops: loops.map(({ edges }) => capEdgeFor(spans, edges[0].edge)) };
}

/** The flat openings that have no cap yet, each with the loops inside it as holes. */
export function flatOpenings(model: Model): FlatFace[] {
  const spans = inSpans(model);
  const all = loopsIn(model);
  const tolerance = flatWithin(spans);
  const capped = new Set(loopsOfCaps(spans, all).flat());
  // The rim of a flat sheet is flat too, but opens into nothing.
  const leavesItsPlane = ({ edges, plane }: Loop): boolean =>
    plane !== undefined &&
    edges.some(({ edge }) => !liesIn(plane, pointsOf([spans.patches[edge.patch]]), tolerance));
  const loops = all
    .filter((loop) => !capped.has(loop) && leavesItsPlane(loop))
    .map((loop) => ({ loop, box: widened(boundsOf(loop.outline), tolerance) }))
    .sort((a, b) => diagonalOf(b.box) - diagonalOf(a.box));
  // From the largest down, each loop is a hole in the smallest one round it, unless that is a hole itself.
  const near = boxFinder(loops.map(({ box }) => box));
  const groups = new Map<number, Loop[]>();
  loops.forEach(({ loop }, k) => {
    const isRound = (other: number): boolean => {
      const { plane, outline } = loops[other].loop;
      if (other >= k || !plane || !liesIn(plane, loop.outline, tolerance)) return false;
      const flatten = flattener(plane);
      return surrounds(outline.map(flatten), flatten(loop.outline[0]));
    };
    const group = groups.get(Math.max(...near(loop.outline[0]).filter(isRound)));
    if (group) group.push(loop);
    else groups.set(k, [loop]);
  });
  return [...groups.values()]
    .map((group) => faceWithin(spans, group))
    .filter((face) => typeof face !== "string");
}

/** The model with a further cap for each of these faces. */
export const withFacesCapped = (model: Model, faces: readonly Pick<FlatFace, "loops">[]): Model =>
  withCaps(model, [...capsOf(model), ...faces.map(({ loops }) => capOf(model, loops))]);

/**
 * Fills every flat loop of free edges with a flat face, with the loops inside it as holes. A cap follows its edges as the
 * parameters and the points change. `seamReport` says if an edit has bent its loop, and it is then left open.
 *
 * @example
 * measureModel(capOpenings(tube)).volume;
 */
export function capOpenings(model: Model): Model {
  const accepted = acceptModel(model);
  return copyModel(withFacesCapped(accepted, flatOpenings(accepted)));
}

/** The outlines of each cap's loops: what is left to know it by when its edges have other numbers. */
export type CapOutlines = readonly (readonly (readonly Vec3[])[])[];

/** The outlines of the caps whose loops are all closed. */
export function capOutlinesOf(model: Model): CapOutlines {
  if (capsOf(model).length === 0) return [];
  return loopsOfCaps(inSpans(model), loopsIn(model))
    .filter((loops) => loops.every((loop) => loop !== undefined))
    .map((loops) => loops.map(({ outline }) => outline));
}

/** Caps the loops that lie where these outlines do, to within a share of their size. An outline without such a loop gets no cap. */
export function withCapsAt(model: Model, outlines: CapOutlines, slack = 0.1): Model {
  if (outlines.length === 0) return model;
  const match = loopMatcher(model, slack);
  const faces = outlines.flatMap((own) => {
    const loops = match(own);
    return loops ? [{ loops }] : [];
  });
  return withFacesCapped(model, faces);
}

/** Returns a function that finds the free loops along some outlines, if they all have one. It gives each loop once. */
export function loopMatcher(
  model: Model,
  slack: number,
): (outlines: readonly (readonly Vec3[])[]) => Loop[] | undefined {
  const loops = loopsIn(model);
  const boxes = loops.map(({ outline }) => boundsOf(outline));
  const near = boxFinder(boxes.map((box) => widened(box, slack * diagonalOf(box))));
  const taken = new Set(loopsOfCaps(inSpans(model), loops).flat());
  const loopAlong = (outline: readonly Vec3[]): Loop | undefined => {
    const box = boundsOf(outline);
    const missOf = (k: number): number =>
      Math.max(distance(boxes[k].min, box.min), distance(boxes[k].max, box.max));
    const [best] = near(outline[0])
      .filter((k) => !taken.has(loops[k]) && missOf(k) <= slack * diagonalOf(box))
      .sort((a, b) => missOf(a) - missOf(b));
    return loops[best];
  };
  return (outlines) => {
    const found = outlines.map(loopAlong);
    if (!found.every((loop) => loop !== undefined) || new Set(found).size < found.length) return undefined;
    for (const loop of found) taken.add(loop);
    return found;
  };
}

/** Does an edit that renumbers or turns patches on the model without its caps, and then puts them back. */
export function keepingCaps<Edit extends { readonly model: Model }>(
  model: Model,
  edit: (open: Model) => Edit,
): Edit {
  if (capsOf(model).length === 0) return edit(model);
  const open = withCaps(model, []);
  const edited = edit(open);
  return { ...edited, model: edited.model === open ? model : withCapsAt(edited.model, capOutlinesOf(model)) };
}

const CAP_FAULTS: Record<CapFault, string> = {
  bent: "no longer flat. Move its points back into one plane",
  crossed: "crossing itself or a hole. Move its points apart",
  open: "no longer a closed loop of free edges",
};

/** One sentence for each reason why caps are left open. */
export function describeCapFaults(faults: readonly CapFault[] = []): string[] {
  return [...new Set(faults)].map((fault) => {
    const count = faults.filter((each) => each === fault).length;
    return `${counted(count, "cap")} left open, as ${count === 1 ? "the" : "each"} rim is ${CAP_FAULTS[fault]}.`;
  });
}
