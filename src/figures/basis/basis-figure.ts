// The figure of a basis: its blending functions or their derivatives, their sum, and rings where a check
// fails. A witness is the evidence of such a failure, with its places and the functions at fault.

import { describeBasis, intervalOf, neutralBasis } from "../../basis/basis.ts";
import type { Witness } from "../../basis/checks.ts";
import { type Interval, sumOf } from "../../basis/numbers.ts";
import { typeset, withMinusSigns } from "../../basis/phrases.ts";
import { basisDerivatives, basisValues } from "../../basis/values.ts";
import { extentOf, type Figure, type Mark } from "../flat/figure.ts";
import { type Pen, seriesPen } from "../flat/pens.ts";
import type { Column } from "../table.ts";
import { verbatim } from "../text.ts";
import {
  type Blending,
  checkBlending,
  logitRange,
  parameterOfLogit,
  sampleOver,
  valuesAtLogit,
} from "./blending.ts";

/** At a higher degree than this, only every so many functions are named at their peaks. */
const MOST_PEAK_LABELS = 14;
const SUM: Pen = { color: "ink", width: 1, dash: "1 3" };
const CLASSICAL: Pen = { color: "muted", width: 1, opacity: 0.55 };

const FAULT: Pen = { color: 4, width: 6 };

/** All that the figure of a basis is made from. */
export interface BasisSettings extends Blending {
  /** Whether the horizontal axis is the logit of t, which spreads out what crowds against the ends. */
  readonly logit?: boolean;
  /** Whether the Bernstein polynomials are drawn too, for comparison. */
  readonly classical?: boolean;
  /** Which derivative with respect to t is drawn. */
  readonly derivative?: 1 | 2;
}

/**
 * Builds the figure. Each witness is ringed under the name of its check, unless derivatives or weights are
 * shown.
 */
export function basisFigure(
  settings: BasisSettings,
  witnesses: readonly (readonly [string, Witness])[] = [],
): Figure {
  const { basis, degree, weights, logit, classical, derivative } = settings;
  checkBlending(settings);
  const valuesOf =
    (blending: Blending) =>
    (at: number): number[] =>
      plottedValues(settings, blending, at);
  const symbol = `b${["", "′", "″"][derivative ?? 0]}`;
  const [start, end] = intervalOf(basis, degree);
  const domain: Interval = logit ? logitRange(settings) : [start, end];
  const samples = sampleOver(domain, valuesOf(settings));
  const x = samples.map(({ at }) => at);

  const functions = columnsOf(
    symbol,
    samples.map(({ values }) => values),
  );
  const references = classical
    ? columnsOf(`classical ${symbol}`, x.map(valuesOf({ basis: neutralBasis(basis, degree), degree })))
    : [];
  const sum = samples.map(({ values }) => values.reduce((total, value) => total + value));
  const marks: Mark[] = [
    ...functions.map((column, k) => functionLine(x, column, k)),
    { kind: "line", x, y: sum, label: "Sum", pen: SUM },
    ...references.map(([, y]): Mark => ({ kind: "line", x, y, pen: CLASSICAL })),
    ...functions.flatMap((column, k) =>
      k % Math.ceil(degree / MOST_PEAK_LABELS) === 0 ? peakLabel(x, column, k) : [],
    ),
    ...(derivative || weights
      ? []
      : witnesses.flatMap(([name, witness]) => witnessMarks(settings, name, witness))),
  ];
  const range = extentOf([[0], sum, ...functions.map(([, y]) => y)], 0.03);
  const odds = start === 0 && end === 1 ? "t / (1 − t)" : "(t − a) / (b − t)";
  return {
    title: titleOf(settings),
    plots: [
      {
        name: "the blending functions",
        x: { label: logit ? `s = ln(${odds})` : "t", domain },
        y: { label: `${symbol}_k(t)`, domain: range },
        marks,
      },
    ],
    columns: [
      ["t", logit ? x.map((s) => parameterOfLogit(settings, s)) : x],
      ...(logit ? [["s", x] as const] : []),
      ...functions,
      ["sum", sum],
      ...references,
    ],
  };
}

function titleOf({ basis, degree, weights, classical }: BasisSettings): string {
  const family = verbatim(withMinusSigns(describeBasis(basis)));
  const weighting = weights ? `, weights ${weights.map((weight) => typeset(weight)).join(", ")}` : "";
  return `${family}, degree ${degree}${weighting}${classical ? "; classical Bernstein in grey" : ""}`;
}

/** Turns a row of values for each sample into a column for each function, named like b_0. */
function columnsOf(symbol: string, rows: readonly (readonly number[])[]): Column[] {
  return rows[0].map((_, k) => [`${symbol}_${k}`, rows.map((row) => row[k])]);
}

function functionLine(x: readonly number[], [label, y]: Column, k: number): Mark {
  return { kind: "line", x, y, label, pen: seriesPen(k), tinted: true };
}

/** The functions of `blending`, or their derivatives, where the horizontal axis reads `at`: t or its logit. */
function plottedValues(
  { degree, logit, derivative }: BasisSettings,
  blending: Blending,
  at: number,
): number[] {
  if (!derivative)
    return logit ? valuesAtLogit(blending, at) : basisValues(blending.basis, degree, at, blending.weights);
  const { first, second } = basisDerivatives(
    blending.basis,
    degree,
    logit ? parameterOfLogit(blending, at) : at,
    blending.weights,
  );
  return derivative === 1 ? first : second;
}

/** Names a function at its peak, unless that is too near a side to have room. */
function peakLabel(x: readonly number[], [text, y]: Column, k: number): Mark[] {
  const peak = y.indexOf(Math.max(...y));
  const share = (x[peak] - x[0]) / (x[x.length - 1] - x[0]);
  if (share < 0.025 || share > 0.975) return [];
  return [{ kind: "text", x: [x[peak]], y: [y[peak]], pen: seriesPen(k), texts: [{ text, dx: 0, dy: -14 }] }];
}

/** A ring on each function that a witness names, at each of its places. One that names none is about their sum. */
function witnessMarks(
  { basis, degree, logit }: BasisSettings,
  label: string,
  { places, functions }: Witness,
): Mark[] {
  const [start, end] = intervalOf(basis, degree);
  const points = places.flatMap((t) => {
    const values = basisValues(basis, degree, t);
    const heights = functions.length > 0 ? functions.map((k) => values[k]) : [sumOf(values)];
    return heights.map((y) => [logit ? Math.log((t - start) / (end - t)) : t, y]);
  });
  return points.length > 0
    ? [{ kind: "rings", x: points.map(([x]) => x), y: points.map(([, y]) => y), pen: FAULT, label }]
    : [];
}
