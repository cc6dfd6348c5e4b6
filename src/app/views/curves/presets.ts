// Ready-made figures for the Curves view. Each is one control polygon, drawn in several bases or with several weights.

import type { Basis } from "../../../basis/basis.ts";
import { typeset } from "../../../basis/phrases.ts";
import type { Curve } from "../../../geometry/model.ts";
import { conicSegment } from "../../../geometry/operations/conics.ts";
import { ORIGIN, type Vec3 } from "../../../geometry/vector.ts";
import { HEADINGS, lupas, pqBernstein, type Preset, type Presets, qGamma } from "../../plot/presets.ts";
import { SAMPLE, type Settings, type CurveSet, type Variant } from "./curve-set.ts";

/** A ready-made sketch, with the overlays that show its point. */
export interface CurvePreset extends Pick<CurveSet, "curve" | "variants"> {
  readonly settings: Partial<Settings>;
  /** A segment that leads up to the curve. */
  readonly lead?: Curve;
}

// The papers do not print their control points, so these are our own.
const inPlane = (...points: [number, number][]): Vec3[] => points.map(([x, y]) => [x, y, 0]);
const WAVE = SAMPLE.curve.points;
const ARCH = inPlane([0, 0], [1, 3], [4.5, 3], [6, 0]);
const CROWN = inPlane([0, 0], [0.5, 2.5], [3, 4], [5.5, 2.5], [6, 0]);
const VASE = inPlane([1.1, 0], [2, 0], [3, 1.4], [2.2, 3.2], [0.1, 3.9], [0.7, 5.4], [1.3, 5.8]);
const CORNER: [Vec3, Vec3, Vec3] = [
  [0, 0, 0],
  [2, 3, 0],
  [5, 0, 0],
];

const Q_VALUES = [-0.95, 0, 0.8, 1.05];
const GAMMAS = [0, 1, 2, 3];

/** The first of `lines` is the curve, and the others are its variants. */
function preset(
  label: string,
  caption: string,
  points: readonly Vec3[],
  lines: readonly (Basis | Variant)[],
  settings?: Partial<Settings>,
): Preset<CurvePreset> {
  const [first, ...variants] = lines.map((line): Variant => ("basis" in line ? line : { basis: line }));
  const overlays = { construction: "none", comb: false, hull: false, share: 0.5, ...settings } as const;
  return { label, caption, content: { curve: { ...first, points }, variants, settings: overlays } };
}

/** A level line from the axis, on which the vase can stand. */
function withFoot({ content, ...words }: Preset<CurvePreset>): Preset<CurvePreset> {
  const { basis, points } = content.curve;
  return { ...words, content: { ...content, lead: { basis, points: [ORIGIN, points[0]] } } };
}

function conic(shape: "ellipse" | "parabola" | "hyperbola"): Variant {
  const basis = lupas(1, 0.5);
  const { weights = [1, 1, 1] } = conicSegment(CORNER, shape, basis);
  return { basis, weights: [...weights] };
}

/** The ready-made figures of the Curves view, by their heading in the menu. */
export const CURVE_PRESETS: Presets<CurvePreset> = {
  [HEADINGS.lupas]: [
    preset(
      "The ratio q/p",
      "The further it is from 1, the closer the curve hugs its polygon.",
      WAVE,
      [1, 0.5, 0.2, 0.05].map((q) => lupas(1, q)),
    ),
    preset(
      "Swapping p and q",
      "The shape stays; only the point at t moves.",
      WAVE,
      [lupas(1, 0.6), lupas(0.6, 1)],
      { construction: "first" },
    ),
    preset("Four families", "One polygon, read by each family in turn.", WAVE, [
      lupas(1, 0.5),
      pqBernstein(1, 0.5),
      { family: "q-gamma", q: 0.8, gamma: 1 },
      { family: "h-bernstein", h: 0.1 },
    ]),
    withFoot(preset("A vase's profile", "Revolve turns it about the y axis.", VASE, [lupas(1, 0.7)])),
  ],
  [HEADINGS.weighted]: [
    preset(
      "One weight grows",
      "Raising the middle weight draws the curve to its point.",
      CROWN,
      [0.9, 7, 19, 45].map((weight) => ({ basis: lupas(1, 0.8), weights: [1, 10, weight, 40, 50] })),
    ),
    preset(
      "Weights 1, 2, 4, 4, 4, 1",
      "With the weights fixed, p and q still shape the curve.",
      WAVE,
      [lupas(2, 0.5), lupas(1, 0.5), lupas(1, 1)].map((basis) => ({ basis, weights: [1, 2, 4, 4, 4, 1] })),
    ),
    preset("The four conic cases", "The middle weight picks ellipse, parabola, hyperbola or line.", CORNER, [
      conic("ellipse"),
      conic("parabola"),
      conic("hyperbola"),
      { basis: lupas(1, 0.5), weights: [1, 0, 1] },
    ]),
  ],
  [HEADINGS.pqBernstein]: [
    preset("Three pairs (p,q)", "The nearer q/p is to 1, the nearer the classical curve.", ARCH, [
      pqBernstein(0.5, 0.1),
      pqBernstein(0.9, 0.4),
      pqBernstein(1, 0.9),
    ]),
    preset(
      "p = 15; q = 2, 5, 10",
      "Parameters above 1 work too: only their ratio counts.",
      ARCH,
      [2, 5, 10].map((q) => pqBernstein(15, q)),
    ),
    preset(
      "p = 0.99; q = 0.2, 0.5, 0.7",
      "Raising q lifts the curve towards its polygon.",
      ARCH,
      [0.2, 0.5, 0.7].map((q) => pqBernstein(0.99, q)),
    ),
    preset(
      "q = 0.3; p = 0.5, 0.7, 0.9",
      "Raising p lowers the curve towards its chord.",
      ARCH,
      [0.5, 0.7, 0.9].map((p) => pqBernstein(p, 0.3)),
    ),
  ],
  [HEADINGS.qGamma]: [
    ...Q_VALUES.map((q) =>
      preset(
        `q = ${typeset(q)}; γ = 0, 1, 2, 3`,
        q > 1 ? "Past q = 1, raising γ lifts the curve." : "Raising γ flattens the curve.",
        ARCH,
        GAMMAS.map((gamma) => qGamma(q, gamma)),
      ),
    ),
    ...GAMMAS.map((gamma) =>
      preset(
        `γ = ${gamma}; q = −0.95, 0, 0.8, 1.05`,
        "The curve is flattest at q = 0 and fullest at q = 1.05.",
        ARCH,
        Q_VALUES.map((q) => qGamma(q, gamma)),
      ),
    ),
  ],
};
