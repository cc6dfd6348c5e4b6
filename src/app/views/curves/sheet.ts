import type { Curve } from "../../../geometry/model.ts";
import { lupas } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";
import type { Work } from "../../state/store.ts";

export type Settings = Figures["curves"];
export type Variant = NonNullable<Settings["variants"]>[number];

/** One control polygon, and the curves over it. */
export interface Sheet {
  /** Its place in `model.curves`. */
  readonly index: number;
  readonly curve: Curve;
  readonly variants: readonly Variant[];
  /** 0 for the curve itself, k for variant k − 1. */
  readonly chosen: number;
}

/** Shown while the model has no curve. It enters the model when it is first edited. */
export const SAMPLE: Pick<Sheet, "curve" | "variants"> = {
  curve: {
    basis: lupas(1, 0.5),
    points: [
      [0, 0, 0],
      [0.5, 3.5, 0],
      [3, 4, 0],
      [3.5, 0, 0],
      [6, 0.5, 0],
      [6.5, 3.5, 0],
    ],
  },
  variants: [{ basis: lupas(1, 1) }, { basis: lupas(1, 0.15) }],
};

const NO_VARIANTS: readonly Variant[] = [];

export function sheetOf({ model, figures }: Pick<Work, "model" | "figures">): Sheet {
  const index = figures.curves.index < model.curves.length ? figures.curves.index : 0;
  const variants = figures.curves.variants ?? (model.curves.length > 0 ? NO_VARIANTS : SAMPLE.variants);
  const curve = model.curves[index] ?? SAMPLE.curve;
  return { index, curve, variants, chosen: Math.min(figures.curves.chosen, variants.length) };
}

/** The curve, then its variants. A variant's weights count only while there is one for each point. */
export function curvesOf({ curve, variants }: Pick<Sheet, "curve" | "variants">): Curve[] {
  return [
    curve,
    ...variants.map(({ basis, weights }) => ({
      basis,
      points: curve.points,
      weights: weights?.length === curve.points.length ? weights : curve.weights,
    })),
  ];
}

export const chosenCurve = (sheet: Sheet): Curve => curvesOf(sheet)[sheet.chosen];
