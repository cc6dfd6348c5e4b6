import type { Curve } from "../../../geometry/model.ts";
import { lupas } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";
import type { Work } from "../../state/store.ts";

export type Settings = Figures["curves"];
export type Variant = NonNullable<Settings["variants"]>[number];

/** One control polygon, and the curves over it. */
export interface Sheet {
  /** Its place in `model.curves`; null for a sketch, which belongs to the figure alone. */
  readonly index: number | null;
  readonly curve: Curve;
  readonly variants: readonly Variant[];
  /** 0 for the curve itself, k for variant k − 1. */
  readonly chosen: number;
}

/** The sketch that is shown while the model has no curve. */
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
  const { sketch, index: wanted, chosen } = figures.curves;
  const index = sketch || model.curves.length === 0 ? null : wanted < model.curves.length ? wanted : 0;
  const curve = index === null ? (sketch ?? SAMPLE.curve) : model.curves[index];
  const variants = figures.curves.variants ?? (curve === SAMPLE.curve ? SAMPLE.variants : NO_VARIANTS);
  return { index, curve, variants, chosen: Math.min(chosen, variants.length) };
}

/** A curve as the figures hold it. */
export function sketchOf({ basis, points, weights }: Curve): Settings["sketch"] {
  return { basis, points: points.map((point) => [...point]), ...(weights && { weights: [...weights] }) };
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
