import { describeParameters, familyOf } from "../../../basis/basis.ts";
import { typeset, withMinusSigns } from "../../../basis/phrases.ts";
import type { DrawnCurve } from "./drawn-curve.ts";

/** More weights than this are listed in full, not by index. */
const MOST_NAMED_WEIGHTS = 2;

const allSame = (texts: readonly string[]): boolean => texts.every((text) => text === texts[0]);
const listed = (...parts: (string | false)[]): string => parts.filter(Boolean).join(", ");

/** What the curves have in common, for a title, and what tells each from the others, for a legend. */
export function describeCurves(curves: readonly DrawnCurve[]): { title: string; labels: string[] } {
  const families = curves.map(({ basis }) => familyOf(basis).label);
  const parameters = curves.map(({ basis }) => withMinusSigns(describeParameters(basis)));
  const weights = curves.map(({ points, weights = points.map(() => 1) }) =>
    weights.map((weight) => typeset(weight)),
  );
  const varyingWeights = [...weights[0].keys()].filter((i) => !allSame(weights.map((list) => list[i])));
  const namesWeights = varyingWeights.length <= MOST_NAMED_WEIGHTS;
  const sharesBasis = varyingWeights.length > 0 && allSame(families) && allSame(parameters);

  const basisLabel = (k: number): string => {
    if (allSame(families)) return parameters[k] || families[k];
    return [families[k], parameters[k]].filter(Boolean).join(": ");
  };
  const labels = curves.map((_, k) =>
    listed(
      !sharesBasis && basisLabel(k),
      ...(namesWeights
        ? varyingWeights.map((i) => `w_${i} = ${weights[k][i]}`)
        : [`weights ${listed(...weights[k])}`]),
    ),
  );
  const shared = weights[0].map((weight, i) => (varyingWeights.includes(i) ? `w_${i}` : weight));
  const [{ splineDirection }] = curves;
  const noun = (splineDirection ? "spline" : "curve") + (curves.length === 1 ? "" : "s");
  const subject = allSame(families) ? `${families[0]} ${noun}` : "Curves";
  return {
    title: listed(
      `${subject} of degree ${splineDirection?.degree ?? curves[0].points.length - 1}`,
      sharesBasis && parameters[0],
      namesWeights && shared.some((weight) => weight !== "1") && `weights ${listed(...shared)}`,
    ),
    // A label that repeats an earlier one is told from it by its number.
    labels: labels.map((label, k) => (labels.indexOf(label) < k ? `${label} (${k + 1})` : label)),
  };
}
