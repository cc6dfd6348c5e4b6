// Finds the size of the grid that a list of points fills, where the file does not give it.
//
// The candidates come from the file's lines and blank lines, or else from the divisors of the count. The one that the
// layout suggests, or else the square, is the natural size. It is taken unless another makes a far smoother net,
// since a wrong size makes the rows or columns zigzag. In doubt the user is asked.

import { LIMITS } from "../../../../basis/arguments.ts";
import { LupasError } from "../../../../basis/errors.ts";
import { counted } from "../../../../basis/phrases.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { AmbiguousSizeError, type GridSize } from "../../reader.ts";
import { lookOf } from "./net-or-curve.ts";

/** One point of a table: x, y, z and perhaps a weight. */
export interface ListedPoint {
  readonly line: number;
  readonly point: readonly number[];
  /** Whether a blank line or a label comes before it. */
  readonly startsBlock: boolean;
}

/** Refuses numbers that are too many for control points. */
export function refuseAsData(cause: string): never {
  throw new LupasError(`${cause}; if they are measured data, fit them`, { code: "looks-like-data" });
}

const MOST_POINTS_A_SIDE = LIMITS.degree + 1;
/** The natural size is doubted once another makes the net this many times smoother. */
const CLEARLY_SMOOTHER = 4;
/** Enough to judge a size by: two of the largest nets. */
const JUDGED_POINTS = 2 * MOST_POINTS_A_SIDE ** 2;
/** This small share of the squared steps is added to the roughness, so that rounding does not decide between flat nets. */
const STEP_SHARE = 1e-3;

/** Whether this many points fill a square net of at least 2 × 2. */
export const isSquare = (count: number): boolean => count >= 4 && Number.isInteger(Math.sqrt(count));
export const squareOf = (count: number): GridSize => [Math.sqrt(count), Math.sqrt(count)];
/** Whether a net of this size has a degree that a patch can have, in both directions. */
export const isWithinLimit = (size: GridSize): boolean =>
  size.every((count) => Number.isInteger(count) && count >= 2 && count <= MOST_POINTS_A_SIDE);

export const describePoints = (points: readonly ListedPoint[]): string =>
  `the ${counted(points.length, "point")} on lines ${points[0].line} to ${points[points.length - 1].line}`;

/** The lengths of the runs between blank lines and labels. */
export function blockLengths(points: readonly Pick<ListedPoint, "startsBlock">[]): number[] {
  const lengths: number[] = [];
  points.forEach(({ startsBlock }, k) => {
    if (startsBlock || k === 0) lengths.push(1);
    else lengths[lengths.length - 1]++;
  });
  return lengths;
}

/** Cuts a list into consecutive runs of these lengths. */
export function cutInto(points: readonly ListedPoint[], lengths: readonly number[]): ListedPoint[][] {
  let end = 0;
  return lengths.map((length) => {
    end += length;
    return points.slice(end - length, end);
  });
}

/** The size that the layout leaves little doubt about. `rowLength` is given where each line of the file is a row. */
export function impliedSize(points: readonly ListedPoint[], rowLength?: number): GridSize {
  const count = points.length;
  const suggested = (rowLength ? sizesOfRows(points, rowLength) : sizesOfBlocks(points)).filter(
    isWithinLimit,
  );
  const sizes = suggested.length > 0 || rowLength ? suggested : sizesHolding(count);
  if (sizes.length === 0) {
    refuseAsData(
      `${describePoints(points)} make no grid of 2 to ${MOST_POINTS_A_SIDE} points a side (the limit is degree ${LIMITS.degree})`,
    );
  }
  const natural =
    suggested[0] ?? sizes.find(([rows, columns]) => rows === columns && rows * columns === count);
  const ranked = sizes
    .map((size) => ({ size, roughness: roughnessOf(points, size) }))
    .sort((a, b) => a.roughness - b.roughness);
  if (natural && roughnessOf(points, natural) <= CLEARLY_SMOOTHER * ranked[0].roughness) return natural;
  // Many bicubic patches, where nothing else holds so many points.
  if (sizes.length === 1 && count > MOST_POINTS_A_SIDE ** 2 && startsWithBicubicNet(points)) return sizes[0];
  const likeliest = ranked.map(({ size }) => size);
  const listed = likeliest.slice(0, 6).map((size) => size.join("x"));
  throw new AmbiguousSizeError(
    `the grid size is ambiguous: ${describePoints(points)} could be ${listed.join(", ")} (rows x points a row)`,
    likeliest,
  );
}

function startsWithBicubicNet(points: readonly ListedPoint[]): boolean {
  const first = points.slice(0, 16).map(({ point }) => point);
  return lookOf(chunk(first, 4)) === "surface";
}

/** Equal blocks are square nets, or else rows, after each of which plotting scripts leave a blank line. */
function sizesOfBlocks(points: readonly ListedPoint[]): GridSize[] {
  const lengths = blockLengths(points);
  const [length] = lengths;
  if (lengths.length === 1 || lengths.some((each) => each !== length)) return [];
  const asRows: GridSize = [lengths.length, length];
  if (length > 4 && isSquare(length)) {
    // A net would jump back at the end of each of its rows.
    const runsOn =
      CLEARLY_SMOOTHER * roughnessOf(points, [1, length]) < roughnessOf(points, squareOf(length));
    if (runsOn && isWithinLimit(asRows)) return [asRows];
    return lengths.length === length ? [asRows, squareOf(length)] : [squareOf(length), asRows];
  }
  // A blank line halfway may be chance.
  if (lengths.length === 2 || (isSquare(points.length) && lengths.length !== length)) return [];
  return [asRows, ...stackedSquares(asRows)];
}

/** The sizes that suit a file with `rowLength` points on each line, the most natural first. */
function sizesOfRows(points: readonly ListedPoint[], rowLength: number): GridSize[] {
  const whole: GridSize = [points.length / rowLength, rowLength];
  const lengths = blockLengths(points);
  const areNets =
    lengths.length > 1 && lengths[0] > rowLength && lengths.every((each) => each === lengths[0]);
  if (areNets && whole[0] !== rowLength) return [[lengths[0] / rowLength, rowLength]];
  // A line may also hold a whole net.
  return [
    whole,
    ...stackedSquares(whole),
    ...(rowLength > 4 && isSquare(rowLength) ? [squareOf(rowLength)] : []),
  ];
}

/** A tall grid may also be several square nets, one below another. */
function stackedSquares([rows, columns]: GridSize): GridSize[] {
  return rows > columns && rows % columns === 0 && columns > 2 ? [[columns, columns]] : [];
}

/** The grids that hold exactly this many points, and bicubic nets if several of those do. */
function sizesHolding(count: number): GridSize[] {
  const whole = Array.from({ length: MOST_POINTS_A_SIDE }, (_, k): GridSize => [
    k + 1,
    count / (k + 1),
  ]).filter(isWithinLimit);
  return count > 16 && count % 16 === 0 ? [[4, 4], ...whole] : whole;
}

/** The mean squared second difference of the nets: a wrong size makes their rows or columns zigzag. */
export function roughnessOf(points: readonly ListedPoint[], [rows, columns]: GridSize): number {
  let [sum, terms] = [0, 0];
  const addBend = (k: number, step: number): void => {
    const [a, b, c] = [k - 2 * step, k - step, k].map((index) => points[index].point);
    for (let axis = 0; axis < Math.min(a.length, 3); axis++) {
      sum += (a[axis] - 2 * b[axis] + c[axis]) ** 2 + STEP_SHARE * (a[axis] - c[axis]) ** 2;
    }
    terms++;
  };
  for (let k = 0; k < Math.min(points.length, JUDGED_POINTS); k++) {
    if (k % columns >= 2) addBend(k, 1);
    if (k % (rows * columns) >= 2 * columns) addBend(k, columns);
  }
  return terms > 0 ? sum / terms : 0;
}
