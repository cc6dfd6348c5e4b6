import { describeBasis, intervalOf, neutralBasis } from "../../../basis/basis.ts";
import { typeset, withMinusSigns } from "../../../basis/phrases.ts";
import { basisValues } from "../../../basis/values.ts";
import { type Column, extentOf, type Figure, type Mark } from "../../plot/drawing/figure.ts";
import { type Pen, seriesPen } from "../../plot/drawing/pens.ts";
import type { Figures } from "../../state/figures.ts";
import {
  type Blending,
  checkBlending,
  logitRange,
  parameterOfLogit,
  sampleOver,
  valuesAtLogit,
} from "./blending.ts";

const MOST_PEAK_LABELS = 14;
const SUM: Pen = { color: "ink", width: 1, dash: "1 3" };
const CLASSICAL: Pen = { color: "muted", width: 1, opacity: 0.55 };

export function basisFigure(settings: Figures["basis"]): Figure {
  const { basis, degree, weights, logit, classical } = settings;
  checkBlending(settings);
  const valuesOf =
    (blending: Blending) =>
    (at: number): number[] =>
      logit ? valuesAtLogit(blending, at) : basisValues(blending.basis, degree, at, blending.weights);
  const [start, end] = intervalOf(basis);
  const domain = logit ? logitRange(settings) : intervalOf(basis);
  const samples = sampleOver(domain, valuesOf(settings));
  const x = samples.map(({ at }) => at);
  const named = (symbol: string, rows: (readonly number[])[]): Column[] =>
    rows[0].map((_, k) => [`${symbol}_${k}`, rows.map((row) => row[k])]);

  const functions = named(
    "b",
    samples.map(({ values }) => values),
  );
  const references = classical
    ? named("classical b", x.map(valuesOf({ basis: neutralBasis(basis), degree })))
    : [];
  const sum = samples.map(({ values }) => values.reduce((total, value) => total + value));
  const marks: Mark[] = [
    ...functions.map(([label, y], k): Mark => ({
      kind: "line",
      x,
      y,
      label,
      pen: seriesPen(k),
      tinted: true,
    })),
    { kind: "line", x, y: sum, label: "Sum", pen: SUM },
    ...references.map(([, y]): Mark => ({ kind: "line", x, y, pen: CLASSICAL })),
    ...functions.flatMap((column, k) =>
      k % Math.ceil(degree / MOST_PEAK_LABELS) === 0 ? peakLabel(x, column, k) : [],
    ),
  ];
  const range = extentOf([[0], sum, ...functions.map(([, y]) => y)], 0.03);
  const odds = start === 0 && end === 1 ? "t / (1 − t)" : "(t − a) / (b − t)";
  const weighting = weights ? `, weights ${weights.map((weight) => typeset(weight)).join(", ")}` : "";
  return {
    title: `${withMinusSigns(describeBasis(basis))}, degree ${degree}${weighting}${classical ? "; classical Bernstein in grey" : ""}`,
    plots: [
      {
        name: "the blending functions",
        x: { label: logit ? `s = ln(${odds})` : "t", domain },
        y: { label: "b_k(t)", domain: range },
        marks,
      },
    ],
    columns: [
      ["t", logit ? x.map((s) => parameterOfLogit(basis, s)) : x],
      ...(logit ? [["s", x] as const] : []),
      ...functions,
      ["sum", sum],
      ...references,
    ],
  };
}

/** Names a function at its peak, unless that is too near a side to have room. */
function peakLabel(x: readonly number[], [text, y]: Column, k: number): Mark[] {
  const peak = y.indexOf(Math.max(...y));
  const share = (x[peak] - x[0]) / (x[x.length - 1] - x[0]);
  if (share < 0.025 || share > 0.975) return [];
  return [{ kind: "text", x: [x[peak]], y: [y[peak]], pen: seriesPen(k), texts: [{ text, dx: 0, dy: -14 }] }];
}
