// The operator in two variables: its values over a grid, its largest error, and the three graphs that show it.

import { intervalOf, neutralBasis } from "../../basis/basis.ts";
import { dotRows } from "../../basis/matrix.ts";
import { between, evenSteps, extentOfValues, type Interval } from "../../basis/numbers.ts";
import { blender, operatorNodes } from "../../basis/operators.ts";
import { typeset } from "../../basis/phrases.ts";
import { withoutHead } from "../../basis/formula/tokens.ts";
import { DIRECTIONS, type Bases } from "../../geometry/model.ts";
import type { Bounds, Vec3 } from "../../geometry/vector.ts";
import { shareOfScale } from "../../mesh/color-scale.ts";
import { cameraAround, cornersOf, MARGINS, viewAt } from "../surface/camera.ts";
import { captionsOf } from "../surface/panels.ts";
import type { SurfaceFigure } from "../surface/surface-figure.ts";
import { graphOf, type Subject } from "../surface/subject.ts";
import {
  bases2Of,
  degreesOf,
  faultOf,
  function2Of,
  type SettingsInTwoVariables as Settings,
} from "./inputs.ts";
import type { Table } from "../table.ts";
import { verbatim } from "../text.ts";

type RealFunction = (x: number, y: number) => number;
type Degrees = readonly [number, number];

/** Returns a function that gives the operator at each x with each y. It blends one direction at a time. */
function operatorOver(
  { u, v }: Bases,
  degrees: Degrees,
  f: RealFunction,
): (xs: readonly number[], ys: readonly number[]) => number[][] {
  const [across, along] = [u, v].map((basis, k) => blender(basis, degrees[k], "xy"[k]));
  const ys = operatorNodes(v, degrees[1]);
  const samples = operatorNodes(u, degrees[0]).map((x) => Float64Array.from(ys, (y) => f(x, y)));
  return (xs, ys) => {
    const columns = ys.map(along).map((values) => Float64Array.from(samples, (row) => dotRows(row, values)));
    return xs.map(across).map((values) => columns.map((column) => dotRows(column, values)));
  };
}

/** Where the search first looks along each side. With a fixed ratio far from 1, the error peaks very near an edge. */
const SHARES = [
  ...evenSteps(60),
  ...[2, 3, 4, 5, 6, 8].flatMap((power) => [3 ** -(power + 2), 1 - 3 ** -(power + 2)]),
].sort((a, b) => a - b);

/** Each round after the first covers the two steps round the peak with eight, and so is four times as fine. */
const SEARCH_ROUNDS = 7;

/** The largest error in two variables. It is found on a grid, and then on ever finer grids round its largest entry. */
export function largestError2(bases: Bases, degrees: Degrees, f: RealFunction): number {
  const over = operatorOver(bases, degrees, f);
  let grids = DIRECTIONS.map((direction, k) =>
    SHARES.map((share) => between(intervalOf(bases[direction], degrees[k]), share)),
  );
  let largest = 0;
  for (let round = 0; round < SEARCH_ROUNDS; round++) {
    const [xs, ys] = grids;
    const errors = over(xs, ys).flatMap((row, i) => row.map((value, j) => Math.abs(value - f(xs[i], ys[j]))));
    const peak = errors.indexOf(Math.max(...errors));
    largest = Math.max(largest, errors[peak]);
    grids = [Math.floor(peak / ys.length), peak % ys.length].map((k, axis) =>
      evenSteps(8).map((share) =>
        between([grids[axis][k - 1] ?? grids[axis][k], grids[axis][k + 1] ?? grids[axis][k]], share),
      ),
    );
  }
  return largest;
}

/** The largest errors with degree n both ways. NaN where the basis is undefined, or cannot be evaluated. */
export function errorTable(settings: Settings): Table {
  const bases = bases2Of(settings);
  const f = function2Of(settings);
  const errorOf = (own: Bases, degree: number): number => {
    try {
      return largestError2(own, [degree, degree], f);
    } catch (error) {
      if (faultOf(error).field) throw error;
      return NaN;
    }
  };
  const degrees = degreesOf(settings);
  const classical = { u: neutralBasis(bases.u), v: neutralBasis(bases.v) };
  return {
    caption: verbatim(`Largest error for f(x,y) = ${withoutHead(settings.f2)}, with degree n in x and y`),
    inputs: [["n", degrees]],
    results: [
      [captionsOf([bases]).captions[0], degrees.map((degree) => errorOf(bases, degree))],
      ["Classical Bernstein", degrees.map((degree) => errorOf(classical, degree))],
    ],
  };
}

/** A graph is sampled at so many steps each way, and has a line every so many steps. */
const STEPS = 48;
const STEPS_PER_LINE = 4;

/** Each graph is drawn in this box, whatever its scales read. */
const BOX: Bounds = { min: [0, 0, 0], max: [1, 1, 0.62] };

/**
 * The graphs of f, its operator and the error. They have no camera yet, so turning the view does not compute
 * them again.
 */
export function operatorPanels(settings: Settings): Pick<SurfaceFigure, "title" | "panels" | "note"> {
  const bases = bases2Of(settings);
  const f = function2Of(settings);
  const degrees: Degrees = [settings.degreeX, settings.degreeY];
  const [xs, ys] = DIRECTIONS.map((direction, k) =>
    evenSteps(STEPS).map((share) => between(intervalOf(bases[direction], degrees[k]), share)),
  );
  const exact = xs.map((x) => ys.map((y) => f(x, y)));
  const approximate = operatorOver(bases, degrees, f)(xs, ys);
  const errors = approximate.map((row, i) => row.map((value, j) => value - exact[i][j]));
  const [low, high] = extentOfValues([...exact.flat(), ...approximate.flat()]);
  // A constant function still needs a range to be drawn in.
  const heights: Interval =
    high - low > 1e-12 * Math.abs(high)
      ? [low, high]
      : [low - Math.abs(low || 1), high + Math.abs(high || 1)];
  // An error that is all rounding is drawn as none.
  const largest = largestError2(bases, degrees, f);
  const isExact = largest <= 1e-13 * Math.max(...heights.map(Math.abs));
  const reach = isExact ? heights[1] - heights[0] : largest;

  const graph = (values: readonly (readonly number[])[], [from, to]: Interval): Subject => ({
    ...graphOf(
      values.map((row, i) =>
        row.map((value, j): Vec3 => [i / STEPS, j / STEPS, (BOX.max[2] * (value - from)) / (to - from)]),
      ),
      STEPS_PER_LINE,
    ),
    axes: { bounds: BOX, up: "z", ranges: [extentOfValues(xs), extentOfValues(ys), [from, to]] },
  });
  const name = `L_{${degrees.join()}} f`;
  const subjects = [
    graph(exact, heights),
    graph(approximate, heights),
    {
      ...graph(errors, [-reach, reach]),
      values: { shares: errors.flat().map((error) => shareOfScale(error, reach, true)), isSigned: true },
    },
  ];
  const captions = [
    [`f(x,y) = ${withoutHead(settings.f2).replaceAll("_", " ")}`],
    [name],
    [`${name} − f`, `largest error ${typeset(isExact ? 0 : largest, 3)}`],
  ];
  return {
    title: `The operator of ${withoutHead(settings.f2)}`,
    panels: subjects.map((subject, k) => ({ caption: captions[k], subjectWithin: () => subject })),
    note: captionsOf([bases]).captions[0],
  };
}

/** The three graphs as a figure, seen from these angles in degrees. */
export const operatorFigure = (
  panels: ReturnType<typeof operatorPanels>,
  view: readonly [azimuth: number, elevation: number],
  columns = 3,
): SurfaceFigure => ({
  ...panels,
  columns,
  camera: cameraAround(cornersOf(BOX), "z", viewAt(...view), 1.06 * MARGINS.axes),
  up: "z",
  isOrthographic: false,
  hasKeys: false,
});
