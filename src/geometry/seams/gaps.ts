// Measures the seams at the present parameters. A shared row whose sides have the same basis functions is closed by
// construction. Any other seam is sampled, and each sample is projected on to the opposite edge.

import { kernelOf, type Basis } from "../../basis/basis.ts";
import type { Kernel } from "../../basis/kernel.ts";
import { between, type Interval } from "../../basis/numbers.ts";
import { closedWithin } from "../coincidence.ts";
import { cached, once } from "../collections.ts";
import { type Edge, edgeCurve, onEdge } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { curveProjector, type Foot, largestAlong } from "../evaluate/search.ts";
import { shapeAlong } from "../evaluate/shape.ts";
import { basesOf, degreeOf, type Model, rememberedByShape, surfaceAt } from "../model.ts";
import { cross, distance, dot, length } from "../vector.ts";
import { connectionsOf } from "./find.ts";
import { isFlipped, type Seam, SIDES, spansOf } from "./topology.ts";

/**
 * Why a seam is open: it joins u to v, its sides run opposite ways, their control points differ, or it is a
 * T-junction, where an edge meets part of another.
 */
export type SeamFault = "crossed" | "reversed" | "different" | "partial";

/** A seam as measured at the present parameters. */
export interface SeamGap extends Seam {
  /** The furthest that one edge gets from the other; 0 for a closed seam. */
  readonly gap: number;
  readonly fault: SeamFault | null;
}

/** A seam that is closed at the present parameters. It is rigid if equal positions give equal points. */
export interface Join extends Seam {
  readonly rigid: boolean;
}

/** The golden section starts the checkpoints off any place where symmetry could close an open seam by chance. */
const OFF_CENTRE = 0.381;

/** Every seam of the model, with its gap and the reason for it. */
export const seamGaps = rememberedByShape((model: Model): SeamGap[] => {
  const faultOf = faultFinder(model);
  return connectionsOf(model).seams.map((found) => {
    const seam = placed(model, found);
    const fault = faultOf(seam);
    const gap = fault ? largestAlong(gapAlong(model, seam), checkpointCount(model, seam)).value : 0;
    // Copying with a spread is several times slower, and `placed` has made a new object.
    return Object.assign(seam, gap > closedWithin(model) ? { gap, fault } : { gap: 0, fault: null });
  });
});

/** The closed seams. Quicker than {@link seamGaps}, since it leaves a seam at the first sign of a gap. */
export const joinsOf = rememberedByShape((model: Model): Join[] => {
  const faultOf = faultFinder(model);
  const tolerance = closedWithin(model);
  return connectionsOf(model).seams.flatMap((found): Join[] => {
    const seam = placed(model, found);
    if (!faultOf(seam)) return [Object.assign(seam, { rigid: true })];
    const gap = gapAlong(model, seam);
    const count = checkpointCount(model, seam);
    for (let i = 0; i < count; i++) if (gap((OFF_CENTRE + i / count) % 1) > tolerance) return [];
    return largestAlong(gap, count).value > tolerance ? [] : [{ ...seam, rigid: false }];
  });
});

/** The seam with the ends of its spans where they are at the present parameters. */
function placed(model: Model, { a, b, reversed, sharedRow, spans }: Seam): Seam {
  if (!spans) return { a, b, reversed, sharedRow };
  const on = (own: Edge, span: Interval, other: Edge, opposite: Interval): Interval => {
    const across = once(() => positionAcross(model, other, own));
    const [from, to] = span.map((x, k) => (Number.isInteger(x) ? x : across()(opposite[k]).at));
    return [from, to];
  };
  return {
    a,
    b,
    reversed,
    sharedRow,
    spans: { a: on(a, spans.a, b, spans.b), b: on(b, spans.b, a, spans.a) },
  };
}

/** The largest angle between the normals across a seam, in degrees, as if both patches faced one way. */
export function seamAngle(model: Model, seam: Seam): number {
  const [a, b] = [seam.a, seam.b].map((edge) => shapeAlong(surfaceAt(model, edge.patch)));
  const opposite = positionAcross(model, seam.a, seam.b);
  const sign = isFlipped(seam) ? -1 : 1;
  const count = checkpointCount(model, seam);
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const x = between(spansOf(seam).a, (i + 0.5) / count);
    const [here, there] = [a.normalAt(...onEdge(seam.a, x)), b.normalAt(...onEdge(seam.b, opposite(x).at))];
    if (here && there)
      largest = Math.max(largest, Math.atan2(length(cross(here, there)), sign * dot(here, there)));
  }
  return (largest * 180) / Math.PI;
}

/** Points nearer than this share of their distance from the origin differ only by rounding. */
const POINT_ROUNDING = 1e-13;

/** For a position on one edge, the nearest position on another and the distance to it. */
export function positionAcross(model: Model, from: Edge, to: Edge): (x: number) => Foot {
  const [source, target] = [from, to].map((edge) => curveAlong(edgeCurve(model, edge)));
  const project = curveProjector(edgeCurve(model, to));
  return (x) => {
    const { point } = source(x);
    // On a closed seam the answer is mostly the same position, which a search along a wavy edge can miss.
    const twins = [x, 1 - x].map((at) => ({ at, gap: distance(point, target(at).point) }));
    return twins.find(({ gap }) => gap <= POINT_ROUNDING * length(point)) ?? project(point);
  };
}

function gapAlong(model: Model, seam: Seam): (share: number) => number {
  const [there, back] = [positionAcross(model, seam.a, seam.b), positionAcross(model, seam.b, seam.a)];
  const { a, b } = spansOf(seam);
  return (share) => Math.max(there(a[0] + share * (a[1] - a[0])).gap, back(b[0] + share * (b[1] - b[0])).gap);
}

/** Two curves of degree n can part and meet again about n times. This puts three checkpoints in each such lobe. */
const checkpointCount = (model: Model, seam: Seam): number =>
  4 + 3 * Math.max(...SIDES.map((side) => degreeOf(model.patches[seam[side].patch], seam[side].along)));

/** What could open a seam; null if its sides are the same curve at equal positions. */
export function faultFinder(model: Model): (seam: Seam) => SeamFault | null {
  const kernelFor = cached((basis: Basis) => kernelOf(basis));
  const kernelAlong = ({ patch, along }: Edge): Kernel =>
    kernelFor(basesOf(model, model.patches[patch])[along]);
  return ({ a, b, reversed, sharedRow, spans }) => {
    if (!sharedRow) return spans ? "partial" : "different";
    if (degreeOf(model.patches[a.patch], a.along) === 1) return null;
    if (kernelAlong(a).shapeKey !== kernelAlong(b).shapeKey) return "crossed";
    return reversed && !kernelAlong(a).symmetric ? "reversed" : null;
  };
}
