// Checks a surface's data, and gives each point a position in the unit square: the place on the surface that is to come
// near it. Heights take theirs from x and y, rows of 3D points from their order or spacing, and a mesh's vertices from
// flatten.ts.

import {
  checkFunction,
  checkList,
  checkNumbers,
  checkObject,
  checkWhole,
  LIMITS,
  refuseValue,
} from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { transpose } from "../basis/matrix.ts";
import { clamp, evenSteps, extentOfValues, type Interval } from "../basis/numbers.ts";
import { formatNumber } from "../basis/phrases.ts";
import { checkPoint } from "../geometry/check.ts";
import { pointsOf } from "../geometry/model.ts";
import { isStraight } from "../geometry/polygon.ts";
import { boundsOf, diagonalOf, type Vec3 } from "../geometry/vector.ts";
import { evenPositions } from "../mesh/layout.ts";
import { checkPointCount, type FormulaData, type HeightGrid, type SurfaceData } from "./data.ts";
import { combine, dotOf } from "./factor.ts";
import { flatten, stepsAlong } from "./flatten.ts";
import { gridded, isFull, type Lattice, positionsOf, scattered } from "./lattice.ts";

/** Data that is checked, and has its positions. It is plain, so it can go to a worker. */
export interface Samples {
  /** For heights only z is fitted. A mesh's positions are corrected as the fit goes on. */
  readonly kind: "heights" | "grid" | "mesh";
  /** Its values are measured from `centre`, since survey coordinates run to millions. */
  readonly lattice: Lattice;
  readonly centre: readonly number[];
  /** For heights, the x and y that the positions 0 and 1 stand for. */
  readonly extents?: readonly Interval[];
  /** For a formula: beyond this degree, its samples would no longer show the error between them. */
  readonly mostDegree?: number;
}

/** Samples a side, for z and for a whole point. */
const FORMULA_SAMPLES = { heights: 241, grid: 121 };

/** Checks data of any kind, and gives its points their positions. */
export function samplesOf(data: SurfaceData): Samples {
  checkObject("the data", data);
  if ("heights" in data) return fromHeights(data);
  if ("points" in data) return fromPoints(data.points);
  if ("grid" in data) return fromGrid(data.grid);
  if ("f" in data) return fromFormula(data);
  if (!("positions" in data))
    refuseValue("the data", "an object with heights, points, grid, f, or positions and indices", data);
  const { positions, indices } = data;
  checkNumbers("positions", positions);
  checkList("indices", indices);
  if (positions.length % 3 !== 0 || indices.length % 3 !== 0)
    throw new LupasError("positions and indices must come in threes");
  for (let k = 0; k < indices.length; k++)
    if (positions[3 * indices[k]] === undefined || !Number.isInteger(indices[k]))
      checkWhole(`indices[${k}]`, indices[k], 0, positions.length / 3 - 1);
  const { points, xs, ys } = flatten(positions, indices);
  return centred("mesh", scattered(xs, ys, coordinatesOf(points)));
}

/** The points as three lists: of x, of y and of z. */
export const coordinatesOf = (points: readonly Vec3[]): Float64Array[] =>
  [0, 1, 2].map((c) => Float64Array.from(points, (point) => point[c]));

function centred(kind: Samples["kind"], lattice: Lattice, extents?: Interval[]): Samples {
  const ranges = lattice.values.map(extentOfValues);
  for (const end of [...ranges, ...(extents ?? [])].flat()) checkPoint([end, 0, 0], "each point of the data");
  const centre = ranges.map(([low, high]) => (low + high) / 2);
  return {
    kind,
    centre,
    extents,
    lattice: { ...lattice, values: lattice.values.map((each, c) => each.map((value) => value - centre[c])) },
  };
}

function fromHeights({ heights, x, y }: HeightGrid): Samples {
  checkRows("heights", heights);
  const [xs, ys] = [axisOf("x", x, heights[0].length), axisOf("y", y, heights.length)];
  const values = new Float64Array(xs.length * ys.length);
  heights.forEach((row, j) => {
    for (let i = 0; i < xs.length; i++) {
      const height = row[i] ?? NaN;
      if (typeof height !== "number" || Math.abs(height) === Infinity)
        refuseValue(`heights[${j}][${i}]`, "a finite number, or null for no data", height);
      values[j * xs.length + i] = height;
    }
  });
  return overPlane(gridded(xs, ys, [values]));
}

function checkRows(name: string, rows: readonly ArrayLike<unknown>[]): void {
  checkList(name, rows);
  checkList(`${name}[0]`, rows[0]);
  for (let j = 0; j < rows.length; j++) checkList(`${name}[${j}]`, rows[j], rows[0].length);
  checkPointCount(rows.length * rows[0].length, LIMITS.gridCells);
  if (rows.length < 2 || rows[0].length < 2)
    throw new LupasError(
      `a grid of ${rows.length} × ${rows[0].length} is all on a line; a surface needs at least 2 × 2`,
    );
}

function axisOf(name: string, given: ArrayLike<number> | undefined, count: number): Float64Array {
  if (given === undefined) return new Float64Array(count).map((_, k) => k);
  checkNumbers(name, given, count);
  const axis = Float64Array.from(given);
  const turn = axis.findIndex((value, k) => k > 0 && !((value - axis[k - 1]) * (axis[1] - axis[0]) > 0));
  if (turn >= 0)
    throw new LupasError(`${name} must ascend or descend throughout, but ${name}[${turn}] is ${axis[turn]}`);
  return axis;
}

function fromPoints(points: readonly Vec3[]): Samples {
  checkList("points", points);
  checkPointCount(points.length, LIMITS.gridCells);
  for (let k = 0; k < points.length; k++) checkPoint(points[k], "points", k);
  const [x, y, z] = coordinatesOf(points);
  // Points that fill most of a grid, in any order, are fitted as one, which is far quicker.
  const [xs, ys] = [x, y].map((values) => Float64Array.from(new Set(values)).sort());
  if (xs.length * ys.length <= Math.min(4 * points.length, LIMITS.gridCells)) {
    const [column, row] = [xs, ys].map((axis) => new Map(Array.from(axis, (value, k) => [value, k])));
    const cells = new Float64Array(xs.length * ys.length).fill(NaN);
    z.forEach((height, k) => (cells[(row.get(y[k]) ?? 0) * xs.length + (column.get(x[k]) ?? 0)] = height));
    const grid = gridded(xs, ys, [cells]);
    if (grid.places.length === points.length) return overPlane(grid);
  }
  checkPointCount(points.length, LIMITS.scatteredPoints);
  return overPlane(scattered(x, y, [z]));
}

/** Points rounded to three or four digits leave their line by about this share of its length, squared. */
const COLLINEAR = 1e-6;

/** Takes x and y to positions, over the box of the entries. */
function overPlane(lattice: Lattice): Samples {
  const count = lattice.places.length;
  if (count < 4)
    throw new LupasError(
      `a surface needs at least 4 points, and there ${count === 1 ? "is" : "are"} ${count}`,
    );
  const own = positionsOf(lattice);
  const extents = own.map(extentOfValues);
  const toPosition = (axis: Float64Array, k: number): Float64Array =>
    axis.map((value) => clamp((value - extents[k][0]) / (extents[k][1] - extents[k][0]), 0, 1));
  const [x, y] = own.map(toPosition).map((axis) => {
    const mean = axis.reduce((sum, value) => sum + value) / count;
    return axis.map((value) => value - mean);
  });
  // This is 1 − r², for the correlation r of x and y.
  if (!(1 - dotOf(x, y) ** 2 / (dotOf(x, x) * dotOf(y, y)) > COLLINEAR))
    throw new LupasError(
      "seen from above, the points are all on a line, so they decide no surface; fit them as a curve",
    );
  const [xs, ys] = [lattice.xs, lattice.ys].map(toPosition);
  // Without its empty margins, a grid may be full.
  const [columns, rows] = own.map((axis) => Float64Array.from(new Set(axis)));
  const isCropped = !isFull(lattice) && columns.length * rows.length === count && lattice.ys.length < count;
  return centred(
    "heights",
    isCropped ? gridded(toPosition(columns, 0), toPosition(rows, 1), lattice.values) : { ...lattice, xs, ys },
    extents,
  );
}

/** Steps change gradually if the logarithm of each over the one before stays under this. */
const GRADUAL_CHANGE = 0.5;

function fromGrid(grid: readonly (readonly Vec3[])[], isEven = false): Samples {
  checkRows("grid", grid);
  grid.forEach((row, j) => {
    for (let i = 0; i < row.length; i++) checkPoint(row[i], "grid", j, i);
  });
  const points = pointsOf([{ points: grid }]);
  if (
    isStraight(
      { points: points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) },
      1e-9 * diagonalOf(boundsOf(points)),
    )
  )
    throw new LupasError("the points are all on a line, so they decide no surface; fit them as a curve");
  const [xs, ys] = [grid, transpose(grid)].map((lines) => {
    const even = evenPositions(lines[0].length - 1);
    if (isEven) return even;
    const chords = combine(
      lines.map((line) => stepsAlong(line)),
      lines.map(() => 1 / lines.length),
    );
    // Steps that change gradually come from an even parameter, which is the better guide. Uneven ones follow the distances.
    const isGradual = chords.every(
      (x, k) =>
        k < 2 || Math.abs(Math.log((x - chords[k - 1]) / (chords[k - 1] - chords[k - 2]))) < GRADUAL_CHANGE,
    );
    // A little of the even spacing keeps the positions of repeated points apart.
    return isGradual ? even : chords.map((x, k) => Math.min(0.999 * x + 0.001 * even[k], 1));
  });
  return centred("grid", gridded(xs, ys, coordinatesOf(points)));
}

function fromFormula({
  f,
  domain = [
    [0, 1],
    [0, 1],
  ],
}: FormulaData): Samples {
  checkFunction("f", f);
  checkList("domain", domain, 2);
  domain.forEach((interval, k) => checkNumbers(`domain[${k}]`, interval, 2));
  const kind = typeof f(domain[0][0], domain[1][0]) === "number" ? "heights" : "grid";
  const [x, y] = domain.map(([from, to]) =>
    evenSteps(FORMULA_SAMPLES[kind] - 1).map((share) => from * (1 - share) + to * share),
  );
  const values = y.map((v) =>
    x.map((u) => {
      const value = f(u, v);
      if (![value].flat().every(Number.isFinite))
        refuseValue(`f(${formatNumber(u, 6)}, ${formatNumber(v, 6)})`, "finite", value);
      return value;
    }),
  );
  const samples =
    kind === "heights"
      ? fromHeights({ heights: values as number[][], x, y })
      : fromGrid(values as Vec3[][], true);
  return { ...samples, mostDegree: Math.floor(FORMULA_SAMPLES[kind] / 2) };
}
