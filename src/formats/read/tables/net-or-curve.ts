// Tells the rows of a net from the points of a curve. In a net, each row runs much like the one before, and the list
// jumps back between them. A curve just goes on.

import { transpose } from "../../../basis/matrix.ts";
import { boundsOf, dot, length, normalize, subtract, type Vec3 } from "../../../geometry/vector.ts";

type Points = readonly (readonly number[])[];

export type Look = "surface" | "curve" | "unclear";

const vectorOf = ([x, y, z = 0]: readonly number[]): Vec3 => [x, y, z];
const legsOf = (row: readonly Vec3[]): Vec3[] => row.slice(1).map((point, k) => subtract(point, row[k]));

/** Legs that point this much the same way, as a mean cosine, belong to neighbouring rows. */
const AGREEMENT = 0.5;

export function lookOf(given: readonly Points[]): Look {
  const rows = given.map((row) => row.map(vectorOf));
  const points = rows.flat();
  if (isChain(given)) return "curve";
  // Over a grid, one coordinate stays the same along each row, and another down each column.
  const isSteady = (lines: readonly (readonly Vec3[])[], c: number): boolean =>
    lines.every((line) => line.every((point) => point[c] === line[0][c])) &&
    lines[0][0][c] !== lines[1]?.[0][c];
  if ([rows, transpose(rows)].every((lines) => [0, 1, 2].some((c) => isSteady(lines, c)))) return "surface";
  const goesOn =
    rows.slice(1).filter((row, k) => {
      const before = rows[k];
      const last = before[before.length - 1];
      const step = subtract(row[0], last);
      return (
        dot(step, subtract(last, before[0])) > 0 && dot(step, subtract(last, before[before.length - 2])) >= 0
      );
    }).length >
    (rows.length - 1) / 2;
  if (goesOn) return "curve";

  const { min, max } = boundsOf(points);
  const spans = subtract(max, min);
  const isFlat = spans.includes(0);
  // Heights may be far larger than the spacing, so the rows are also seen along each axis.
  const views = points.length === 4 ? [-1, 2] : [-1, 0, 1, 2];
  const agrees = views.some((axis) => agreement(rows, axis) > (axis < 0 ? AGREEMENT : 0.9));
  const advances = [0, 1, 2].some(
    (c) => spans[c] > Math.max(...spans) / 4 && isMonotone(points.map((point) => point[c])),
  );
  if (agrees) return advances && (isFlat || points.length === 4) ? "curve" : "surface";
  return isFlat || advances || points.length === 4 ? "curve" : "unclear";
}

function agreement(rows: readonly Vec3[][], hiddenAxis: number): number {
  const legs = rows.map((row) =>
    legsOf(row).map((leg) => normalize(vectorOf(leg.map((value, c) => (c === hiddenAxis ? 0 : value))))),
  );
  // A pole's row has no legs, and no say.
  const cosines = legs
    .slice(1)
    .flatMap((row, k) =>
      row.flatMap((leg, j) => (length(leg) > 0 && length(legs[k][j]) > 0 ? dot(leg, legs[k][j]) : [])),
    );
  return cosines.length > 0
    ? cosines.reduce((sum, cosine) => sum + cosine) / cosines.length
    : Number(hiddenAxis < 0);
}

export function isMonotone(values: readonly number[]): boolean {
  return values.every((value, k) => k === 0 || (value - values[k - 1]) * (values[1] - values[0]) > 0);
}

/** Whether each list starts where the one before ends, and goes somewhere. */
export function isChain(lists: readonly Points[]): boolean {
  const isAt = (a: readonly number[], b?: readonly number[]): boolean =>
    a.slice(0, 3).every((value, c) => value === b?.[c]);
  return (
    lists.length > 1 &&
    lists.every((list, k) => !isAt(list[0], list.at(-1)) && (k === 0 || isAt(list[0], lists[k - 1].at(-1))))
  );
}

/** Whether neighbouring columns are more alike than those a point's `width` apart, as in heights and not in rows of points. */
export function runsSmoothly(rows: Points, width: number): boolean {
  let [bends, steps] = [0, 0];
  for (const row of rows) {
    for (let k = 2; k < row.length; k++)
      bends += Math.abs(row[k] - 2 * row[k - 1] + row[k - 2]) / (row.length - 2);
    for (let k = width; k < row.length; k++)
      steps += Math.abs(row[k] - row[k - width]) / (row.length - width);
  }
  return bends < steps;
}
