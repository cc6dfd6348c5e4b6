import { familyNamed, intervalOf, neutralBasis, type Basis } from "../../../basis/basis.ts";
import { between, evenSteps, type Interval } from "../../../basis/numbers.ts";
import { limitOperator, operator } from "../../../basis/operators.ts";
import { withoutHead } from "../../../formats/formula/tokens.ts";
import { extentOf, type Column, type Figure, type Mark, type Plot } from "../../plot/drawing/figure.ts";
import { seriesPen, type Pen } from "../../plot/drawing/pens.ts";
import { degreeLadder, largestErrors } from "./convergence.ts";
import { basesOf, degreesOf, functionOf, parameterText, type Settings } from "./inputs.ts";

const STEPS = 400;
/** Errors below this share of the function's size are rounding. */
const NOISE = 1e-14;

const TARGET: Pen = { color: "muted", width: 5, opacity: 0.35 };
const LIMIT: Pen = { color: "ink", width: 1.3, dash: "4 3" };
const LARGEST: Pen = { color: "ink", width: 1.6 };
const CLASSICAL: Pen = { color: "muted", width: 1.4, dash: "1.5 3" };

export function approximationFigure(settings: Settings): Figure {
  const [f, bases, degrees] = [functionOf(settings), basesOf(settings), degreesOf(settings)];
  const basis = bases.at(degrees[0]);
  const domain = intervalOf(basis);
  const x = evenSteps(STEPS).map((share) => between(domain, share));
  const target = x.map((value) => f(value));
  const limit = settings.limit && bases.isFixed && limitOf(basis, f);
  const series = [
    ...degrees.map((n, k) => ({
      name: `L_${n}`,
      label: `n = ${n}`,
      pen: seriesPen(k),
      at: operator(bases.at(n), n, f),
    })),
    ...(limit ? [{ name: "L_limit", label: "Limit operator", pen: LIMIT, at: limit }] : []),
  ].map(({ at, ...rest }) => {
    const y = x.map((value) => at(value));
    return { ...rest, y, error: y.map((value, k) => value - target[k]) };
  });
  const noise = NOISE * (Math.max(...target.map(Math.abs)) || 1);

  const values: Plot = {
    name: "the function and its operators",
    x: { label: "x", domain },
    y: { label: "f and L_n f", domain: extentOf([target, ...series.map(({ y }) => y)], 0.06) },
    marks: [
      { kind: "line", x, y: target, label: "f", pen: TARGET },
      ...series.map(({ y, label, pen }): Mark => ({ kind: "line", x, y, label, pen })),
    ],
  };
  const errors: Plot = {
    name: "the error curves",
    x: values.x,
    y: {
      label: "Error L_n f − f",
      domain: extentOf([[-100 * noise, 100 * noise], ...series.map(({ error }) => error)], 0.08),
    },
    marks: series.map(({ error, label, pen }) => ({ kind: "line", x, y: error, label, pen })),
  };

  const ladder = settings.convergence ? degreeLadder(degrees, settings.largestDegree) : [];
  const largest = largestErrors(f, bases.at, ladder);
  const classical = largestErrors(f, () => neutralBasis(basis), ladder);
  const convergence: Column[] = [
    ["n", ladder],
    ["largest error", largest],
    ["largest error, classical", classical],
  ];
  return {
    title: titleOf(settings, domain),
    plots: [
      values,
      ...(settings.error ? [errors] : []),
      ...(settings.convergence ? [convergencePlot(ladder, degrees, [largest, classical], noise)] : []),
    ],
    columns: [
      ["x", x],
      ["f", target],
      ...series.map(({ name, y }): Column => [name, y]),
      ...(settings.error ? series.map(({ name, error }): Column => [`${name} - f`, error]) : []),
      ...(settings.convergence ? convergence : []),
    ],
  };
}

/** Within a millionth of p = q the limit cannot be told from f, and its series is very long. */
function limitOf(basis: Basis, f: (x: number) => number): ((x: number) => number) | undefined {
  const differs = basis.family === "lupas" && Math.abs(basis.q / basis.p - 1) > 1e-6;
  return differs ? limitOperator(basis.p, basis.q, f) : undefined;
}

function convergencePlot(x: number[], plotted: readonly number[], errors: number[][], noise: number): Plot {
  // A logarithmic axis has no place for an error of 0.
  const [largest, classical] = errors.map((list) => list.map((error) => Math.max(error, noise)));
  const [low, high] = extentOf([largest.map(Math.log), classical.map(Math.log)], 0.08);
  return {
    name: "the largest error against n",
    x: { label: "n", domain: [x[0] / 1.1, x[x.length - 1] * 1.1], log: true },
    y: { label: "Largest error", domain: [Math.exp(low - 0.3), Math.exp(high + 0.3)], log: true },
    marks: [
      { kind: "line", x, y: largest, label: "Largest error", pen: LARGEST },
      { kind: "line", x, y: classical, label: "Largest error, classical", pen: CLASSICAL },
      ...plotted.map((n, k): Mark => ({
        kind: "dots",
        x: [n],
        y: [largest[x.indexOf(n)]],
        pen: seriesPen(k, 4),
      })),
    ],
  };
}

function titleOf(settings: Settings, [start, end]: Interval): string {
  const { label, parameters, hasInterval } = familyNamed(settings.family);
  const formulas = parameters.map((each) => `${each.symbol} = ${withoutHead(parameterText(settings, each))}`);
  const interval = hasInterval ? ` on [${start}, ${end}]` : "";
  return `f(x) = ${withoutHead(settings.f)} and its ${label} operator with ${formulas.join(", ")}${interval}`;
}
