import { kernelOf } from "../../basis/basis.ts";
import { counted } from "../../basis/phrases.ts";
import { acceptModel } from "../accept.ts";
import { coincidenceTolerance } from "../coincidence.ts";
import { edgeCurve, onEdge, type Edge } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { largestAlong, projector } from "../evaluate/search.ts";
import { shapeAlong } from "../evaluate/shape.ts";
import { degreeOf, surfaceAt, type Model } from "../model.ts";
import { cross, dot, length } from "../vector.ts";
import { isFlipped, topologyOf, type Seam } from "./topology.ts";

/** Why a seam is open: it joins u to v, its sides run opposite ways, or their control points differ. */
export type SeamFault = "crossed" | "reversed" | "different";

export interface SeamGap extends Seam {
  /** The furthest that one edge gets from the other; 0 for a closed seam. */
  readonly gap: number;
  readonly fault: SeamFault | null;
}

export interface SeamReport {
  readonly seams: readonly SeamGap[];
  /** How many are open. */
  readonly open: number;
  readonly largestGap: number;
  /** One sentence for each kind of open seam, saying what closes it. */
  readonly advice: readonly string[];
}

/** A seam that is closed at the present parameters. It is rigid if equal positions give equal points. */
export interface Join extends Seam {
  readonly rigid: boolean;
}

const ADVICE: Record<SeamFault, (seams: string) => string> = {
  crossed: (seams) =>
    `${seams} between a u-edge and a v-edge: give u and v the same basis, or align the patches.`,
  reversed: (seams) =>
    `${seams} between edges that run opposite ways: align the patches, or use the Lupaş family.`,
  different: (seams) =>
    `${seams} between different control points: give both sides the same points and weights.`,
};

/**
 * Finds the edges of patches that are meant to meet, and measures how far apart they are at the present parameters.
 *
 * @example
 * const { open, largestGap, advice } = seamReport({ ...model, u: presets.lupasQ(0.3) });
 */
export function seamReport(model: Model): SeamReport {
  const report = measureSeams(acceptModel(model));
  return { ...report, seams: report.seams.map((seam) => ({ ...seam, a: { ...seam.a }, b: { ...seam.b } })) };
}

export function measureSeams(model: Model): SeamReport {
  const faultOf = faultFinder(model);
  const tolerance = closedWithin(model);
  const seams = topologyOf(model.patches).seams.map((seam): SeamGap => {
    const { a, b, reversed, sharedRow } = seam;
    const fault = faultOf(seam);
    const gap = fault ? largestAlong(gapAlong(model, seam), checkpointCount(model, seam.a)).value : 0;
    return gap > tolerance
      ? { a, b, reversed, sharedRow, gap, fault }
      : { a, b, reversed, sharedRow, gap: 0, fault: null };
  });
  const open = seams.filter(({ fault }) => fault);
  const advice = Object.entries(ADVICE).flatMap(([kind, sentence]) => {
    const count = open.filter(({ fault }) => fault === kind).length;
    return count > 0 ? [sentence(counted(count, "open seam"))] : [];
  });
  return {
    seams,
    open: open.length,
    largestGap: open.reduce((largest, { gap }) => Math.max(largest, gap), 0),
    advice,
  };
}

/** The closed seams. Quicker than the report, since it leaves a seam at the first sign of a gap. */
export function joinsOf(model: Model): Join[] {
  const faultOf = faultFinder(model);
  const tolerance = closedWithin(model);
  return topologyOf(model.patches).seams.flatMap((seam): Join[] => {
    const { a, b, reversed, sharedRow } = seam;
    if (!faultOf(seam)) return [{ a, b, reversed, sharedRow, rigid: true }];
    const gap = gapAlong(model, seam);
    const count = checkpointCount(model, seam.a);
    for (let i = 0; i < count; i++) if (gap((0.381 + i / count) % 1) > tolerance) return [];
    return [{ a, b, reversed, sharedRow, rigid: false }];
  });
}

/** The largest angle between the normals across a seam, in degrees, as if both patches faced one way. */
export function seamAngle(model: Model, seam: Seam): number {
  const [a, b] = [seam.a, seam.b].map((edge) => shapeAlong(surfaceAt(model, edge.patch)));
  const opposite = positionAcross(model, seam.a, seam.b);
  const sign = isFlipped(seam) ? -1 : 1;
  const count = checkpointCount(model, seam.a);
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const x = (i + 0.5) / count;
    const [here, there] = [a.normalAt(...onEdge(seam.a, x)), b.normalAt(...onEdge(seam.b, opposite(x).at))];
    if (here && there)
      largest = Math.max(largest, Math.atan2(length(cross(here, there)), sign * dot(here, there)));
  }
  return (largest * 180) / Math.PI;
}

/** For a position on one edge, the nearest position on another and the distance to it. */
export function positionAcross(
  model: Model,
  from: Edge,
  to: Edge,
): (x: number) => { at: number; gap: number } {
  const source = curveAlong(edgeCurve(model, from));
  const project = projector(curveAlong(edgeCurve(model, to)), 2 * checkpointCount(model, to));
  return (x) => project(source(x).point);
}

export const closedWithin = (model: Model): number => 4 * coincidenceTolerance(model.patches);

function gapAlong(model: Model, { a, b, reversed }: Seam): (x: number) => number {
  const [there, back] = [positionAcross(model, a, b), positionAcross(model, b, a)];
  return (x) => Math.max(there(x).gap, back(reversed ? 1 - x : x).gap);
}

const checkpointCount = (model: Model, edge: Edge): number =>
  4 + 3 * degreeOf(model.patches[edge.patch], edge.along);

/** What could open a seam; null if its sides are the same curve at equal positions. */
function faultFinder(model: Model): (seam: Seam) => SeamFault | null {
  const kernels = { u: kernelOf(model.u), v: kernelOf(model.v) };
  return ({ a, b, reversed, sharedRow }) => {
    if (!sharedRow) return "different";
    if (degreeOf(model.patches[a.patch], a.along) === 1) return null;
    if (kernels[a.along].shapeKey !== kernels[b.along].shapeKey) return "crossed";
    return reversed && !kernels[a.along].symmetric ? "reversed" : null;
  };
}
