// Tells the rows of a net from the points of a curve. In a net, each row runs much like the one before, and the list
// jumps back between them. A curve just goes on.

import { transpose } from "../../../../basis/matrix.ts";
import { isMonotone } from "../../../../basis/numbers.ts";
import { boundsOf, dot, length, normalize, subtract, type Vec3 } from "../../../../geometry/vector.ts";

type Points = readonly (readonly number[])[];

/** What rows of points look like. */
export type Look = "surface" | "curve" | "unclear";

const vectorOf = ([x, y, z = 0]: readonly number[]): Vec3 => [x, y, z];
const legsOf = (row: readonly Vec3[]): Vec3[] => row.slice(1).map((point, k) => subtract(point, row[k]));

/** Legs that point this much the same way, as a mean cosine, belong to neighbouring rows. */
const AGREEMENT = 0.5;
/** Seen along an axis, the legs have lost a coordinate in which to differ, so they must agree more. */
const PROJECTED_AGREEMENT = 0.9;

/** Whether rows of points look like a net, or like a curve that was cut into rows. */
export function lookOf(given: readonly Points[]): Look {
  if (isChain(given)) return "curve";
  const rows = given.map((row) => row.map(vectorOf));
  if (liesOverGrid(rows)) return "surface";
  if (continuesAhead(rows)) return "curve";
  // Points in one coordinate plane, or only four of them, are weak evidence of a net.
  const isTooPlain = isFlat(rows) || rows.flat().length === 4;
  if (rowsRunAlike(given)) return hasMonotoneCoordinate(rows) && isTooPlain ? "curve" : "surface";
  return isTooPlain || hasMonotoneCoordinate(rows) ? "curve" : "unclear";
}

/**
 * Whether nobody would take the rows for a net: they run on as one curve, or would make a flat sheet that folds over
 * itself. Four points in space that do neither look like a curve, but may as well be a twisted patch.
 */
export function isPlainlyCurve(given: readonly Points[]): boolean {
  const rows = given.map((row) => row.map(vectorOf));
  return (
    lookOf(given) === "curve" &&
    (isChain(given) || continuesAhead(rows) || hasMonotoneCoordinate(rows) || isFlat(rows))
  );
}

/** Over a grid, one coordinate stays the same along each row, and another down each column. */
export function liesOverGrid(rows: readonly Points[]): boolean {
  const isSteady = (lines: readonly Points[], c: number): boolean =>
    lines.every((line) => line.every((point) => point[c] === line[0][c])) &&
    lines[0][0][c] !== lines[1]?.[0][c];
  return [rows, transpose(rows)].every((lines) => [0, 1, 2].some((c) => isSteady(lines, c)));
}

/** Whether most rows start ahead of where the one before ended, and not back beside its start. */
function continuesAhead(rows: readonly Vec3[][]): boolean {
  const ahead = rows.slice(1).filter((row, k) => {
    const before = rows[k];
    const last = before[before.length - 1];
    const step = subtract(row[0], last);
    return (
      dot(step, subtract(last, before[0])) > 0 && dot(step, subtract(last, before[before.length - 2])) >= 0
    );
  });
  return ahead.length > (rows.length - 1) / 2;
}

function extentsOf(rows: readonly Vec3[][]): Vec3 {
  const { min, max } = boundsOf(rows.flat());
  return subtract(max, min);
}

const isFlat = (rows: readonly Vec3[][]): boolean => extentsOf(rows).includes(0);

/** A coordinate is one of the larger if it extends over more than this share of the largest extent. */
const LARGER_SHARE = 1 / 4;

/** Whether one of the larger coordinates rises or falls through the whole list. */
function hasMonotoneCoordinate(rows: readonly Vec3[][]): boolean {
  const points = rows.flat();
  const extents = extentsOf(rows);
  return [0, 1, 2].some(
    (c) => extents[c] > LARGER_SHARE * Math.max(...extents) && isMonotone(points.map((point) => point[c])),
  );
}

/**
 * Whether each row runs much like the one before. Heights may be far larger than the spacing, so the rows are also
 * seen along each axis.
 */
export function rowsRunAlike(given: readonly Points[]): boolean {
  const rows = given.map((row) => row.map(vectorOf));
  const hiddenAxes = rows.flat().length === 4 ? [2] : [0, 1, 2];
  return (
    agreement(rows, -1) > AGREEMENT || hiddenAxes.some((axis) => agreement(rows, axis) > PROJECTED_AGREEMENT)
  );
}

/** The mean cosine between matching legs of neighbouring rows, with one coordinate ignored, or none for −1. */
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
  if (cosines.length === 0) return hiddenAxis < 0 ? 1 : 0;
  return cosines.reduce((sum, cosine) => sum + cosine) / cosines.length;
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
