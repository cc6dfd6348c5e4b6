// What equally long rows of numbers can be: a point each, a row of a net, a curve, one coordinate, or heights.

import { LIMITS } from "../../../basis/arguments.ts";
import { outcomeOf } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { counted } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { refuse } from "../../text/refusal.ts";
import { type Findings, type GridSize, type ReadOptions, withNotes } from "../reader.ts";
import type { ListedPoint } from "./grid-size.ts";
import { arrange, gridFindings, mentioning } from "./grid.ts";
import { choose, curveFindings, heightsFindings, pointReadings, type Readings } from "./meanings.ts";
import { isChain, isMonotone, lookOf, runsSmoothly } from "./net-or-curve.ts";
import type { Row } from "./rows.ts";

export interface Clues {
  /** The lines that were skipped as text. */
  readonly labels?: readonly number[];
  /** A first line with a count or two sizes. */
  readonly heading?: Row;
  /** How many numbers a point has, where a header or the punctuation says so. */
  readonly width?: number;
}

export function fromRows(rows: readonly Row[], clues: Clues, options: ReadOptions): Findings {
  const columns = commonLength(rows);
  const matrix = rows.map(({ point }) => point);
  const heights = (): Findings => heightsFindings(matrix, rows[0].line);
  // A row of x over a row of y, and perhaps one of z.
  const isUpright = rows.length >= 2 && rows.length <= 3 && columns > rows.length && !clues.heading;
  const upright = (): Findings =>
    withNotes(
      curveFindings(
        [transpose(matrix).map((point) => ({ line: rows[0].line, point, startsBlock: false }))],
        options.as === "curve",
      ),
      [`The rows are ${["x", "y", "z"].slice(0, rows.length).join(", ")}.`],
      [],
    );
  const isNumbered = countsLines(rows);
  if (columns > 4 && !isNumbered)
    return wideTable(rows, clues, options, heights, isUpright ? upright : undefined);

  const points = isNumbered ? rows.map((row) => ({ ...row, point: row.point.slice(1) })) : rows;
  const weights = points[0].point.length === 4 ? points.map(({ point }) => point[3]) : undefined;
  const hasUnitEnds = weights?.[0] === 1 && weights.at(-1) === 1;
  const { readings, clear } = pointReadings(
    { points, labels: clues.labels, size: declaredSize(clues.heading, points.length, options.size) },
    options,
  );
  const notes = [
    ...(isNumbered ? ["The first column numbers the points."] : []),
    ...(weights ? [WEIGHT_NOTE] : []),
  ];
  const all: Readings = { ...noting(readings, notes), heights };
  if (isUpright && !hasUnitEnds && (rows.length === 2 ? columns > 3 : isMonotone(matrix[0])))
    return choose({ ...all, curve: upright }, options, "curve");
  // A small matrix whose last column does not look like weights.
  if (weights && !hasUnitEnds && !isNumbered && !clues.heading && rows.length > 2 && rows.length <= 8) {
    const canWeigh = weights.every((weight) => weight > 0);
    if (!canWeigh || clear !== "surface")
      return choose({ heights, ...all }, options, canWeigh ? undefined : "heights");
  }
  return choose(all, options, clear);
}

const WEIGHT_NOTE = "A point's last number is its weight; x, y and z are not multiplied by it.";

function noting(readings: Readings, notes: readonly string[]): Readings {
  return Object.fromEntries(
    Object.entries(readings).map(([meaning, read]) => [meaning, () => withNotes(read(), notes, [])]),
  );
}

function wideTable(
  rows: readonly Row[],
  clues: Clues,
  options: ReadOptions,
  heights: () => Findings,
  upright?: () => Findings,
): Findings {
  const matrix = rows.map(({ point }) => point);
  const columns = matrix[0].length;
  const cutInto = (width: number): ListedPoint[][] =>
    rows.map(({ line, point: values, startsBlock }) =>
      chunk(values, width).map((point, k) => ({ line, point, startsBlock: startsBlock && k === 0 })),
    );
  const widths = (clues.width ? [clues.width] : [3, 2]).filter((width) => columns % width === 0);
  const chained = widths.find((width) => isChain(matrix.map((row) => chunk(row, width))));
  const width = chained ?? widths[0];
  const notes = width === 4 ? [WEIGHT_NOTE] : [];

  // One line is one list of points.
  if (rows.length === 1 && width) {
    const [points] = cutInto(width);
    const { readings, clear } = pointReadings(
      { points, labels: clues.labels, size: declaredSize(clues.heading, points.length, options.size) },
      options,
    );
    return choose(noting(readings, notes), options, clear);
  }
  const surface = (): Findings => {
    if (!width)
      refuse(
        rows[0].line,
        `${columns} numbers are neither one point nor a row of points; name the columns in a header, such as x, y, z, w`,
      );
    const points = cutInto(width).flat();
    const size = options.size ?? declaredSize(clues.heading, points.length, options.size);
    return withNotes(
      gridFindings(mentioning(clues.labels ?? [], () => arrange(points, size, columns / width))),
      notes,
      [],
    );
  };
  const perLine = (): Findings => withNotes(curveFindings(cutInto(width), options.as === "curve"), notes, []);
  const curve = upright && !chained && !clues.width ? upright : width ? perLine : undefined;
  const readings: Readings = {
    heights,
    ...(curve && { curve }),
    ...((width ?? 0) > 2 || options.as === "surface" || options.size ? { surface } : {}),
  };

  if (chained || clues.width === 2) return choose(readings, options, "curve");
  if (clues.width || clues.heading) return choose({ ...readings, surface }, options, "surface");
  if (upright && isMonotone(matrix[0])) return choose(readings, options, "curve");
  const isSmooth = runsSmoothly(matrix, width ?? 2);
  if (width === 3 && !isSmooth) {
    const nets = outcomeOf(surface).value?.model.patches.slice(0, 50);
    if (
      !nets ||
      nets.some((patch) => lookOf(transpose(patch.points)) === "surface") ||
      rows.length > LIMITS.degree + 1
    )
      return choose(readings, options, "surface");
  }
  if (upright && rows.length === 2 && width !== 3) return choose(readings, options, "curve");
  const isPast = Math.max(rows.length, columns) > LIMITS.degree + 1;
  return choose(readings, options, isSmooth && !upright && (width !== 3 || isPast) ? "heights" : undefined);
}

/** Whether a first line gives this number of points: as a count, or as two degrees or two counts. */
export function declares([m, n]: readonly number[], count: number): boolean {
  return n === undefined ? m === count : (m + 1) * (n + 1) === count || (m > 1 && n > 1 && m * n === count);
}

/** The heading's sizes have u first. */
function declaredSize(heading: Row | undefined, count: number, given?: GridSize): GridSize | undefined {
  if (!heading) return undefined;
  const [m, n] = heading.point;
  if (!declares(heading.point, count) && !(given && n !== undefined)) {
    const claim =
      n === undefined ? `${m} is not the count` : `${m} and ${n} are neither the degrees nor the size`;
    refuse(heading.line, `${claim} of the ${counted(count, "point")} below, nor a point like them`);
  }
  if (n === undefined) return undefined;
  return m * n === count ? [n, m] : [n + 1, m + 1];
}

/** The number of values on every line. The first line to differ from most is refused. */
function commonLength(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const { point } of rows) tally.set(point.length, (tally.get(point.length) ?? 0) + 1);
  const [common] = [...tally].reduce((a, b) => (b[1] > a[1] ? b : a));
  const odd = rows.find(({ point }) => point.length !== common);
  if (odd) refuse(odd.line, `${counted(odd.point.length, "number")}, where the other lines have ${common}`);
  if (common < 2) refuse(rows[0].line, "1 number, where a point needs x and y");
  return common;
}

/** Whether the first column counts the lines, throughout or in each block. Of three columns it may be x, unless it alone is written as whole. */
function countsLines(rows: readonly Row[]): boolean {
  const [first, ...rest] = rows[0].point;
  const isPlainlyIndex = ({ text = "" }: Row): boolean =>
    /^\s*\d+[\s,;]+\S*\.\d+[\s,;]+\S*\.\d+\s*$/.test(text.slice(0, 200));
  const mayBe = [3, 4].includes(rest.length) || (rest.length === 2 && rows.every(isPlainlyIndex));
  return (
    mayBe &&
    [0, 1].includes(first) &&
    rows.length > 2 &&
    rows.every(
      ({ point, startsBlock }, k) =>
        k === 0 || point[0] === rows[k - 1].point[0] + 1 || (startsBlock && point[0] === first),
    )
  );
}
