// What callers are told about a model's seams: the gaps, whether it is a closed solid, and its area and volume.

import { sumOf } from "../../basis/numbers.ts";
import { counted } from "../../basis/phrases.ts";
import { acceptModel } from "../accept.ts";
import { type Edge, edgePolygon } from "../edges.ts";
import { integrator } from "../evaluate/integrals.ts";
import type { Model } from "../model.ts";
import { inSpans } from "../spans.ts";
import { boundsOf, diagonalOf } from "../vector.ts";
import { adviceOn, type Remedy } from "./advice.ts";
import { describeCapFaults } from "./caps.ts";
import { connectionsOf } from "./find.ts";
import { areaOfFace } from "./flat-faces.ts";
import { joinsOf, type SeamGap, seamGaps } from "./gaps.ts";
import { enclosedVolume } from "./enclosure.ts";
import { orientationOf } from "./orient.ts";
import { isFlipped } from "./topology.ts";

/** The state of a model's seams at the present parameters. */
export interface SeamReport {
  readonly seams: readonly SeamGap[];
  /** How many are open. */
  readonly open: number;
  readonly largestGap: number;
  /** One sentence for each kind of open seam, saying what closes it, and for caps that are left open. */
  readonly advice: readonly string[];
  /** The edges that meet nothing, wholly or in part. */
  readonly freeEdges: readonly Edge[];
  /** Whether the model is a closed solid at the present parameters, or several. */
  readonly closed: boolean;
}

/** The report, with what the viewer and the command line add to it. */
export interface SeamFindings extends SeamReport {
  /** What to try first. */
  readonly remedy?: Remedy;
  /** Edges that are a point but for rounding. */
  readonly poles: readonly Edge[];
  /** How many seams of open pieces have normals that face opposite ways. Closed pieces are put right by themselves. */
  readonly flipped: number;
  readonly insideOut: boolean;
}

/**
 * Finds the edges of patches that are meant to meet, and measures how far apart they are at the present parameters.
 * Edges are meant to meet if they do at some Lupaş ratio or at the present parameters, give or take a file's rounding.
 *
 * @example
 * const { open, largestGap, advice } = seamReport({ ...model, u: presets.lupasQ(0.3) });
 */
export function seamReport(model: Model): SeamReport {
  const { seams, open, largestGap, advice, freeEdges, closed } = measureSeams(acceptModel(model));
  return {
    seams: seams.map(({ a, b, spans, ...rest }) => ({
      a: { ...a },
      b: { ...b },
      ...rest,
      ...(spans && { spans: { a: [...spans.a], b: [...spans.b] } }),
    })),
    open,
    largestGap,
    advice,
    freeEdges: freeEdges.map((edge) => ({ ...edge })),
    closed,
  };
}

/** The findings for a model that is already checked. With `wasHealed`, the advice does not suggest healing again. */
export function measureSeams(given: Model, wasHealed = false): SeamFindings {
  const model = inSpans(given);
  const seams = seamGaps(model);
  const open = seams.filter(({ fault }) => fault);
  const { free, poles, capFaults } = connectionsOf(model);
  const { pieces, insideOut } = orientationOf(model);
  const advice = adviceOn(model, open, wasHealed);
  const inShells = new Set(pieces.flatMap(({ closed, patches }) => (closed ? patches : [])));
  const gaps = [
    ...open.map(({ gap }) => gap),
    ...poles.map((pole) => diagonalOf(boundsOf(edgePolygon(model.patches, pole).points))),
  ];
  return {
    seams,
    open: open.length,
    largestGap: gaps.reduce((largest, gap) => Math.max(largest, gap), 0),
    advice: [...advice.map(({ text }) => text), ...describeCapFaults(capFaults)],
    remedy: advice.find(({ remedy }) => remedy)?.remedy,
    freeEdges: free,
    poles,
    closed: isSolid(model),
    flipped: seams.filter((seam) => isFlipped(seam) && !inShells.has(seam.a.patch)).length,
    insideOut,
  };
}

function isSolid(model: Model): boolean {
  const { seams, poles, free } = connectionsOf(model);
  if (model.patches.length === 0 || poles.length + free.length > 0) return false;
  return joinsOf(model).length === seams.length && orientationOf(model).pieces.every(({ closed }) => closed);
}

/** The size of a model's exact surface, in model units. */
export interface Measures {
  readonly area: number;
  /** Null unless the model is a closed solid. Cavities are taken off, and solids that overlap count twice there. */
  readonly volume: number | null;
}

/**
 * The area and volume of the exact surface, to about eight digits, in model units.
 *
 * @example
 * measureModel(sphere).volume; // 4.18879…
 */
export function measureModel(model: Model): Measures {
  return measuresOf(acceptModel(model));
}

/** {@link measureModel} for a model that is already checked. `accuracy` is a share of each patch's area. */
export function measuresOf(given: Model, accuracy = 1e-9): Measures {
  const model = inSpans(given);
  const integrals = [...model.patches.keys()].map(integrator(model, accuracy));
  const { faces = [] } = connectionsOf(model);
  const area = sumOf([
    ...integrals.map((each) => each.area),
    ...faces.map((face) => areaOfFace(model, face)),
  ]);
  if (!isSolid(model)) return { area, volume: null };
  const { pieces, flips } = orientationOf(model);
  const volumes = pieces.map((piece) =>
    enclosedVolume({ model, faces, flips }, piece, (patch) => integrals[patch]),
  );
  return { area, volume: sumOf(volumes) };
}

/** "a closed solid", or why not. */
export function describeClosure({
  closed,
  open,
  poles,
  freeEdges,
}: Pick<SeamFindings, "closed" | "open" | "poles" | "freeEdges">): string {
  const faults = [
    open > 0 && counted(open, "open seam"),
    poles.length > 0 && counted(poles.length, "open pole"),
    freeEdges.length > 0 && counted(freeEdges.length, "free edge"),
  ].filter(Boolean);
  return closed
    ? "a closed solid"
    : `not a closed solid: ${faults.join(", ") || "it has inner walls, only one side or no volume"}`;
}
