// The figure of the Approximation view: a function f, and the operators L_n f that approximate it.
//
// inputs.ts turns the typed settings into f and the operators. This file samples them for the main plot, and
// adds the plots that are switched on: the error, its convergence with n (from errors.ts), and the moments.
// two-variables.ts does the same for a function of x and y.

import { intervalOf, neutralBasis, type Basis } from "../../basis/basis.ts";
import { withoutHead } from "../../basis/formula/tokens.ts";
import { between, evenSteps, extentOfValues, type Interval } from "../../basis/numbers.ts";
import { limitOperator, operator } from "../../basis/operators.ts";
import { extentOf, type Figure, type Mark, type Plot } from "../flat/figure.ts";
import { seriesPen, type Pen } from "../flat/pens.ts";
import type { Column } from "../table.ts";
import { logSpacedDegrees, errorTableOf, largestErrors } from "./errors.ts";
import { degreesOf, functionOf, type NamedOperator, operatorsOf, type Settings } from "./inputs.ts";

type RealFunction = (x: number) => number;

/** Each line is sampled at so many even steps. */
const STEPS = 400;
/** Errors below this share of the function's size are rounding. */
const NOISE = 1e-14;
/** The axis of an error or a moment reaches at least so many times its rounding, so that rounding looks like zero. */
const LEAST_RANGE = 100;

const TARGET: Pen = { color: "muted", width: 5, opacity: 0.35 };
const LIMIT: Pen = { color: "ink", width: 1.3, dash: "4 3" };
const LARGEST: Pen = { color: "ink", width: 1.6 };
const CLASSICAL: Pen = { color: "muted", width: 1.4, dash: "1.5 3" };

/** One operator at one degree. `name` heads its column, and `label` is in the legend. */
interface Line {
  readonly name: string;
  readonly label: string;
  readonly pen: Pen;
  readonly interval: Interval;
  apply(f: RealFunction): RealFunction;
}

/** The plots of one part of the figure, and their numbers. */
type Part = Pick<Figure, "plots" | "columns">;

/** What the plots against x share: their lines, and the places at which those are sampled. */
interface Sampling {
  readonly lines: readonly Line[];
  readonly domain: Interval;
  readonly x: readonly number[];
}

/** Builds the figure. A setting that cannot be used is refused with an error that `faultOf` can place. */
export function approximationFigure(settings: Settings): Figure {
  const f = functionOf(settings);
  const operators = operatorsOf(settings);
  const degrees = degreesOf(settings);
  const lines = linesOf(operators, degrees, settings.limit);
  const domain = extentOfValues(lines.flatMap(({ interval }) => interval));
  const x = evenSteps(STEPS).map((share) => between(domain, share));
  const sampling = { lines, domain, x };
  const target = x.map((value) => f(value));
  const noise = NOISE * (Math.max(...target.map(Math.abs)) || 1);
  const values = lines.map((line) => sampled(line, f, x));

  const parts = [mainPart(sampling, target, values)];
  if (settings.error) {
    const errors = values.map((ys) => ys.map((y, k) => y - target[k]));
    const least = LEAST_RANGE * noise;
    const names = { plot: "the error curves", axis: "Error L_n f − f", columnSuffix: " - f" };
    parts.push(linesPart(sampling, names, errors, least ? [-least, least] : target));
  }
  if (settings.convergence) parts.push(convergencePart(settings, operators, degrees, noise));
  if (settings.moments) parts.push(...momentParts(sampling, target));
  return {
    title: titleOf(settings, operators, degrees),
    plots: parts.flatMap((part) => part.plots),
    columns: parts.flatMap((part) => part.columns),
    table: settings.table ? errorTableOf(settings, degrees) : undefined,
  };
}

/** The operator's image of f at each x. It is NaN outside the operator's interval, which breaks the line there. */
function sampled({ apply, interval }: Line, f: RealFunction, x: readonly number[]): number[] {
  const image = apply(f);
  return x.map((value) => (value >= interval[0] && value <= interval[1] ? image(value) : NaN));
}

/** A plot against x with one list of `ys` for each line. Its y axis also takes in the values of `alsoInRange`. */
function linesPart(
  { lines, domain, x }: Sampling,
  names: { plot: string; axis: string; columnSuffix: string },
  ys: readonly number[][],
  alsoInRange: readonly number[],
): Part {
  const plot: Plot = {
    name: names.plot,
    x: { label: "x", domain },
    y: { label: names.axis, domain: extentOf([alsoInRange, ...ys], 0.07) },
    marks: lines.map(({ label, pen }, k): Mark => ({ kind: "line", x, y: ys[k], label, pen })),
  };
  return { plots: [plot], columns: lines.map(({ name }, k) => [name + names.columnSuffix, ys[k]]) };
}

/** The operators, drawn over the function itself, whose values are `target`. */
function mainPart(sampling: Sampling, target: readonly number[], values: readonly number[][]): Part {
  const { x } = sampling;
  const names = { plot: "the function and its operators", axis: "f and L_n f", columnSuffix: "" };
  const { plots, columns } = linesPart(sampling, names, values, target);
  const [plot] = plots;
  return {
    plots: [{ ...plot, marks: [{ kind: "line", x, y: target, label: "f", pen: TARGET }, ...plot.marks] }],
    columns: [["x", x], ["f", target], ...columns],
  };
}

/** The first and second central moments. An operator is linear, so they follow from its images of 1, t and t². */
function momentParts(sampling: Sampling, target: readonly number[]): Part[] {
  const { lines, domain, x } = sampling;
  const powers = lines.map((line) => [0, 1, 2].map((order) => sampled(line, (t) => t ** order, x)));
  const first = powers.map(([one, t]) => x.map((at, k) => t[k] - at * one[k]));
  const second = powers.map(([one, t, square]) =>
    x.map((at, k) => square[k] - 2 * at * t[k] + at * at * one[k]),
  );
  const least = LEAST_RANGE * NOISE * Math.max(...domain.map((end) => end ** 2));
  const range = least ? [-least, least] : target;
  const firstNames = { plot: "the first central moments", axis: "L_n (t − x)", columnSuffix: " (t - x)" };
  const secondNames = {
    plot: "the second central moments",
    axis: "L_n (t − x)²",
    columnSuffix: " (t - x)^2",
  };
  return [linesPart(sampling, firstNames, first, range), linesPart(sampling, secondNames, second, range)];
}

/** One operator has a line for each degree. Several have one each, at the highest degree. */
function linesOf(
  operators: readonly NamedOperator[],
  degrees: readonly number[],
  showsLimit: boolean,
): Line[] {
  const lineOf = (basis: Basis, n: number, k: number, name: string, label: string): Line => ({
    name,
    label,
    pen: seriesPen(k),
    interval: intervalOf(basis, n),
    apply: (f) => operator(basis, n, f),
  });
  const [first] = operators;
  const highest = degrees[degrees.length - 1];
  if (operators.length > 1)
    return operators.map(({ name, at }, k) => lineOf(at(highest), highest, k, name, name));
  const lines = degrees.map((n, k) => lineOf(first.at(n), n, k, `L_${n}`, `n = ${n}`));
  const basis = first.at(highest);
  // Within a millionth of p = q the limit cannot be told from f, and its series is very long.
  if (!showsLimit || !first.isFixed || basis.family !== "lupas" || Math.abs(basis.q / basis.p - 1) <= 1e-6)
    return lines;
  return [
    ...lines,
    {
      name: "L_limit",
      label: "Limit operator",
      pen: LIMIT,
      interval: [0, 1],
      apply: (f) => limitOperator(basis.p, basis.q, f),
    },
  ];
}

/** The largest error against n, on logarithmic axes. A lone operator is compared with the classical one. */
function convergencePart(
  settings: Settings,
  operators: readonly NamedOperator[],
  degrees: readonly number[],
  noise: number,
): Part {
  const f = functionOf(settings);
  const x = logSpacedDegrees(degrees, settings.largestDegree);
  const errorsOf = (basisAt: (n: number) => Basis): number[] => largestErrors(f, basisAt, x, settings.grid);
  const [first] = operators;
  const lines =
    operators.length > 1
      ? operators.map(({ name, at }, k) => ({
          name: `largest error, ${name}`,
          label: name,
          pen: seriesPen(k),
          errors: errorsOf(at),
        }))
      : [
          { name: "largest error", label: "Largest error", pen: LARGEST, errors: errorsOf(first.at) },
          {
            name: "largest error, classical",
            label: "Largest error, classical",
            pen: CLASSICAL,
            errors: errorsOf(() => neutralBasis(first.at(degrees[0]), degrees[0])),
          },
        ];
  // A logarithmic axis has no place for an error of 0.
  const ys = lines.map(({ errors }) => errors.map((error) => Math.max(error, noise)));
  const [low, high] = extentOf(
    ys.map((y) => y.map(Math.log)),
    0.08,
  );
  const dots =
    operators.length > 1
      ? []
      : degrees.map((n, k): Mark => ({
          kind: "dots",
          x: [n],
          y: [ys[0][x.indexOf(n)]],
          pen: seriesPen(k, 4),
        }));
  const plot: Plot = {
    name: "the largest error against n",
    x: { label: "n", domain: [x[0] / 1.1, x[x.length - 1] * 1.1], log: true },
    y: { label: "Largest error", domain: [Math.exp(low - 0.3), Math.exp(high + 0.3)], log: true },
    marks: [...lines.map(({ label, pen }, k): Mark => ({ kind: "line", x, y: ys[k], label, pen })), ...dots],
  };
  return { plots: [plot], columns: [["n", x], ...lines.map(({ name, errors }): Column => [name, errors])] };
}

function titleOf({ f }: Settings, operators: readonly NamedOperator[], degrees: readonly number[]): string {
  const [{ label, settings }] = operators;
  const subject =
    operators.length > 1
      ? `operators of degree ${degrees[degrees.length - 1]}`
      : `${label} operator${settings && ` with ${settings}`}`;
  return `f(x) = ${withoutHead(f)} and its ${subject}`;
}
