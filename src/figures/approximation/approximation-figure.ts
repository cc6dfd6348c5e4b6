import { intervalOf, neutralBasis, type Basis } from "../../basis/basis.ts";
import { withoutHead } from "../../basis/formula/tokens.ts";
import { between, evenSteps, extentOfValues, type Interval } from "../../basis/numbers.ts";
import { limitOperator, operator } from "../../basis/operators.ts";
import { extentOf, type Figure, type Mark, type Plot } from "../flat/figure.ts";
import { seriesPen, type Pen } from "../flat/pens.ts";
import type { Column } from "../table.ts";
import { degreeLadder, errorTableOf, largestErrors } from "./errors.ts";
import { degreesOf, functionOf, type NamedOperator, operatorsOf, type Settings } from "./inputs.ts";

type RealFunction = (x: number) => number;

const STEPS = 400;
/** Errors below this share of the function's size are rounding. */
const NOISE = 1e-14;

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

export function approximationFigure(settings: Settings): Figure {
  const [f, operators, degrees] = [functionOf(settings), operatorsOf(settings), degreesOf(settings)];
  const lines = linesOf(operators, degrees, settings.limit);
  const domain = extentOfValues(lines.flatMap(({ interval }) => interval));
  const x = evenSteps(STEPS).map((share) => between(domain, share));
  const target = x.map((value) => f(value));
  const noise = NOISE * (Math.max(...target.map(Math.abs)) || 1);
  const sampled = (line: Line, of: RealFunction): number[] => {
    const image = line.apply(of);
    return x.map((value) => (value >= line.interval[0] && value <= line.interval[1] ? image(value) : NaN));
  };
  const partOf = (
    name: string,
    label: string,
    ys: number[][],
    columnName: (line: string) => string,
    least = 0,
  ): Part => ({
    plots: [
      {
        name,
        x: { label: "x", domain },
        y: { label, domain: extentOf([least ? [-least, least] : target, ...ys], 0.07) },
        marks: lines.map(({ label: own, pen }, k): Mark => ({ kind: "line", x, y: ys[k], label: own, pen })),
      },
    ],
    columns: lines.map((line, k) => [columnName(line.name), ys[k]]),
  });

  const values = lines.map((line) => sampled(line, f));
  const {
    plots: [main],
    columns,
  } = partOf("the function and its operators", "f and L_n f", values, String);
  const parts: Part[] = [
    {
      plots: [{ ...main, marks: [{ kind: "line", x, y: target, label: "f", pen: TARGET }, ...main.marks] }],
      columns: [["x", x], ["f", target], ...columns],
    },
  ];
  if (settings.error) {
    const errors = values.map((ys) => ys.map((y, k) => y - target[k]));
    parts.push(partOf("the error curves", "Error L_n f − f", errors, (name) => `${name} - f`, 100 * noise));
  }
  if (settings.convergence) parts.push(convergencePart(settings, operators, degrees, noise));
  if (settings.moments) {
    const powers = lines.map((line) => [0, 1, 2].map((order) => sampled(line, (t) => t ** order)));
    const first = powers.map(([one, t]) => x.map((at, k) => t[k] - at * one[k]));
    const second = powers.map(([one, t, square]) =>
      x.map((at, k) => square[k] - 2 * at * t[k] + at * at * one[k]),
    );
    const least = 100 * NOISE * Math.max(...domain.map((end) => end ** 2));
    parts.push(
      partOf("the first central moments", "L_n (t − x)", first, (name) => `${name} (t - x)`, least),
      partOf("the second central moments", "L_n (t − x)²", second, (name) => `${name} (t - x)^2`, least),
    );
  }
  return {
    title: titleOf(settings, operators, degrees),
    plots: parts.flatMap((part) => part.plots),
    columns: parts.flatMap((part) => part.columns),
    table: settings.table ? errorTableOf(settings, degrees) : undefined,
  };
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
  const [[first], highest] = [operators, degrees[degrees.length - 1]];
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

function convergencePart(
  settings: Settings,
  operators: readonly NamedOperator[],
  degrees: readonly number[],
  noise: number,
): Part {
  const [f, x] = [functionOf(settings), degreeLadder(degrees, settings.largestDegree)];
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
