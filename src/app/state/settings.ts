// The viewer's display settings, as schemas that check them when they come from a link or an autosave. The names of the
// fields are stored, so they must not change.

import * as v from "valibot";
import { FIELD_LABELS } from "../../mesh/analysis.ts";
import { SURFACE_COLOR } from "../../mesh/color-scale.ts";
import { MAX_ISOLINES } from "../../mesh/lines.ts";

export const TABS = ["Surface", "Curves", "Basis", "Approximation"] as const;
export type Tab = (typeof TABS)[number];

/** Each shading's stored name, and its label. */
export const SHADINGS = {
  solid: "Solid",
  zebra: "Zebra stripes",
  normals: "Normals",
  ...FIELD_LABELS,
} as const;
export type Shading = keyof typeof SHADINGS;

export const SAMPLINGS = { tolerance: "To a tolerance", segments: "Fixed segments" } as const;
/** The least and the largest tolerance, as shares of the model's size. */
export const TOLERANCE_RANGE = [1e-7, 0.1] as const;
export const MAX_SEGMENTS = 1024;

export const finite = v.pipe(v.number(), v.finite());

/** The schema of a whole number from `min` to `max`. */
export function whole(min: number, max: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
}

const vector = v.strictTuple([finite, finite, finite]);
const flag = (initial: boolean) => v.optional(v.boolean(), initial);

/** How the Surface view draws. Every field has a default, so links and autosaves outlive new fields. */
export const displaySchema = v.object({
  shading: v.optional(v.picklist(Object.keys(SHADINGS) as Shading[]), "solid"),
  isolines: flag(true),
  isolinesU: v.optional(whole(0, MAX_ISOLINES), 13),
  isolinesV: v.optional(whole(0, MAX_ISOLINES), 13),
  spacing: v.optional(v.picklist(["parameter", "shape"]), "shape"),
  net: flag(true),
  wireframe: flag(false),
  ghost: flag(false),
  hull: flag(false),
  floor: flag(true),
  axes: flag(false),
  labels: flag(false),
  paper: flag(false),
  color: v.optional(v.pipe(v.string(), v.regex(/^#[\da-f]{6}$/i)), SURFACE_COLOR),
  opacity: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1)), 1),
  /** The end of the colour scale, in the model's units. Without it, the scale suits the surface. */
  range: v.optional(v.pipe(finite, v.gtValue(0))),
  seams: flag(false),
  probe: flag(false),
  construction: flag(false),
  constructionLevel: v.optional(whole(1, 30), 30),
  orthographic: flag(false),
  /** While data is attached: its points, and the surface coloured by how far they are from it. */
  data: flag(false),
  residuals: flag(false),
  /** Whether a model whose axes are different quantities is shown unstretched. */
  trueScale: flag(false),
  linked: flag(false),
  /** What the gizmo does to the selected points, and which others they take along. */
  tool: v.optional(v.picklist(["move", "rotate", "scale"]), "move"),
  mirror: v.optional(v.picklist(["none", "x", "y", "z"]), "none"),
  keepsSmooth: flag(true),
  path: v.optional(v.picklist(["shader", "cpu"]), "shader"),
  sampling: v.optional(v.picklist(["tolerance", "segments"]), "tolerance"),
  /** As a share of the model's size. */
  tolerance: v.optional(
    v.pipe(v.number(), v.minValue(TOLERANCE_RANGE[0]), v.maxValue(TOLERANCE_RANGE[1])),
    2e-4,
  ),
  segments: v.optional(whole(1, MAX_SEGMENTS), 32),
  sweep: v.optional(
    v.object({ direction: v.picklist(["u", "v"]), parameter: v.string(), from: finite, to: finite }),
    { direction: "u", parameter: "q", from: 1, to: 0.05 },
  ),
});
export type Display = v.InferOutput<typeof displaySchema>;
/** The names of the settings that are on or off. */
export type Flag = { [Key in keyof Display]-?: Display[Key] extends boolean ? Key : never }[keyof Display];

/** Checks a stored camera. */
export const cameraSchema = v.object({
  stretch: v.optional(
    v.pipe(
      vector,
      v.check((factors) => factors.every((factor) => factor > 0)),
    ),
  ),
  origin: vector,
  unit: v.pipe(finite, v.gtValue(0)),
  position: vector,
  target: vector,
});
