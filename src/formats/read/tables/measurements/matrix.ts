// Heights from a matrix. Its labels, if it has any, are its axes: x along the top, and y down the side.

import { LupasError } from "../../../../basis/errors.ts";
import { isMonotone } from "../../../../basis/numbers.ts";
import { counted, formatNumber, quote } from "../../../../basis/phrases.ts";
import type { HeightGrid } from "../../../../fitting/data.ts";
import { refuse, skippedText } from "../../../text/refusal.ts";
import { type DataFindings, type DataOptions, describeHeights, stepsFrom } from "../../data/data.ts";
import { withoutNoData } from "../../data/no-data.ts";
import type { TableFacts } from "../classify.ts";
import { meansNoData } from "../splitting.ts";
import { checkWidth, type Row, textAt, type TextLine } from "../table.ts";
import { type Scale, scaleOf } from "./labels.ts";
import { isRemark, labelledSides, lacksCorner } from "./margins.ts";

/** One direction of the matrix. Without a scale, its lines are evenly spaced. */
interface Side {
  readonly scale?: Scale;
  /** Labels that are only words. */
  readonly words?: readonly string[];
}

/** Reads a table as a grid of heights. The option `axes` says which sides are labels, or else the margins do. */
export function matrixFindings(facts: TableFacts, options: DataOptions): DataFindings {
  const { table, columns, margins } = facts;
  const { first, count } = columns;
  const header = isRemark(table, columns) ? undefined : table.header;
  const { axes } = options;
  const hasTop = axes ? axes === "both" || axes === "columns" : margins.top !== undefined;
  const hasLeft =
    (axes ? axes === "both" || axes === "rows" : margins.left !== undefined) || table.textColumns.has(first);
  const places = Array.from({ length: count - Number(hasLeft) }, (_, k) => first + Number(hasLeft) + k);
  const [topRow, ...rest] = columns.rows;
  const rows = hasTop && !header ? rest : columns.rows;
  if (rows.length === 0) refuse(topRow.line, "no heights follow this line");
  checkRows(facts, rows, places);

  // Without a corner cell, each label along the top stands one place left of its column.
  const shift = Number(!header && rest.length > 0 && lacksCorner(columns.rows, first));
  let along: Side = {};
  if (hasTop && header) along = sideOf(places.map((k) => header.names[k] ?? ""));
  else if (hasTop) along = sideOfCells(places.map((k) => [topRow, k - shift]));
  const down = hasLeft ? sideOfCells(rows.map((row) => [row, first])) : {};
  const isNumbered = margins.top?.isNumbering && !axes;
  const [across, downward] = isNumbered && !hasLeft ? [{}, down] : withoutNumbering(along, down);
  const cells = rows.flatMap((row, j) => [
    // A spreadsheet saves a row without data as bare separators, and without labels that row has its place.
    ...Array.from({ length: j > 0 && !downward.scale ? (row.emptyRowsAbove ?? 0) : 0 }, () =>
      places.map(() => NaN),
    ),
    places.map((k) => row.values[k] ?? NaN),
  ]);

  // A spacing fills in what the labels leave open. If they leave nothing, it overrides them.
  const usesLabels = !(options.spacing && across.scale && downward.scale);
  const [dx, dy] = options.spacing ?? [1, 1];
  const x = (usesLabels && across.scale?.values) || stepsFrom(0, dx, places.length);
  const y = (usesLabels && downward.scale?.values) || stepsFrom(0, dy, cells.length);
  const { rows: kept, warnings } = withoutNoData(cells, options.nodata);
  const surface = inOrder(kept, x, y);
  const corner = hasLeft && hasTop && !shift ? (header?.names[first] ?? topRow.cells?.[first] ?? "") : "";
  return {
    surface,
    summary: describeHeights(surface.heights),
    names: usesLabels ? namesOf(corner, across, downward) : undefined,
    unspaced: [...(across.scale ? [] : ["x" as const]), ...(downward.scale ? [] : ["y" as const])],
    axes: labelledSides(hasTop, hasLeft) ?? "none",
    assumptions: [describeSide("x", across, hasTop), describeSide("y", downward, hasLeft)],
    warnings: [
      ...(axes ? [] : doubtsOf(facts)),
      ...warnings,
      ...skippedText(table.textLines.map(({ line }) => line)),
    ],
  };
}

function checkRows({ table, columns }: TableFacts, rows: readonly Row[], places: readonly number[]): void {
  for (const row of rows) {
    checkWidth(row, table);
    const bad = row.cells && places.find((k) => Number.isNaN(row.values[k]) && !meansNoData(textAt(row, k)));
    if (bad !== undefined)
      refuse(row.line, `column ${bad + 1} is ${quote(textAt(row, bad))}, not a finite number`);
  }
  // Words in the shape of a row, with more rows after them, are heights gone wrong.
  const [from, to] = [rows[0].line, rows[rows.length - 1].line];
  const isRow = ({ line, cells }: TextLine): boolean =>
    line > from &&
    line < to &&
    cells.filter(Boolean).length === columns.count &&
    !table.header?.names.includes(cells[0]);
  const words = table.textLines.find(isRow);
  if (words) refuse(words.line, `${quote(words.cells[places[0]])} is not a finite number`);
}

function sideOf(labels: readonly string[]): Side {
  const scale = scaleOf(labels);
  return scale ? { scale } : { words: labels };
}

function sideOfCells(cells: readonly (readonly [Row, number])[]): Side {
  const values = cells.map(([row, column]) => row.values[column] ?? NaN);
  if (!values.some(Number.isNaN)) return { scale: { values } };
  const empty = cells.find(([row, column]) => textAt(row, column) === "");
  if (empty) refuse(empty[0].line, `the label in column ${empty[1] + 1} is empty`);
  return sideOf(cells.map(([row, column]) => textAt(row, column)));
}

/**
 * Drops labels that only count. R names the columns V1, V2, V3 and the rows 1, 2, 3, which says nothing of distances.
 */
function withoutNumbering(along: Side, down: Side): Side[] {
  const counts = down.scale?.values.every((value, k) => value === k + 1) && !down.scale.unit;
  return [
    along.scale?.isNumbering ? {} : along,
    down.scale?.isNumbering || (counts && (along.scale?.isNumbering || along.words)) ? {} : down,
  ];
}

/** Sorts the rows and columns by their labels, which may come in any order. Two equal labels are refused. */
function inOrder(
  heights: readonly number[][],
  x: ArrayLike<number>,
  y: ArrayLike<number>,
): Required<HeightGrid> & { heights: number[][] } {
  const [xs, ys] = [x, y].map((axis) => Array.from(axis));
  if (isMonotone(xs) && isMonotone(ys)) return { heights: [...heights], x, y };
  const [columns, rows] = [xs, ys].map((axis, c) => {
    const order = [...axis.keys()].sort((a, b) => axis[a] - axis[b]);
    const twice = order.find((k, place) => axis[k] === axis[order[place - 1]]);
    if (twice !== undefined)
      throw new LupasError(
        `two ${c === 0 ? "columns" : "rows"} have the label ${formatNumber(axis[twice], 10)}; if they are not labels, say which are (--axes)`,
      );
    return order;
  });
  return {
    heights: rows.map((j) => columns.map((i) => heights[j][i])),
    x: columns.map((i) => xs[i]),
    y: rows.map((j) => ys[j]),
  };
}

/**
 * The names of the axes, if the file gives any. A corner names the rows, or as "torque\rpm" the rows and then the
 * columns.
 */
function namesOf(corner: string, across: Side, downward: Side): string[] | undefined {
  const [rowsName = "", columnsName = ""] = meansNoData(corner)
    ? []
    : corner.split(/\s*\\\s*|\s+\/\s+|(?<=\p{L}{3})\/(?=\p{L}{3})/u);
  const titled = (name: string, { scale }: Side): string =>
    name && scale?.unit ? `${name} (${scale.unit})` : name || scale?.unit || "";
  const [x, y] = [titled(columnsName, across), titled(rowsName, downward)];
  return x || y ? [x || "x", y || "y", "z"] : undefined;
}

function describeSide(axis: "x" | "y", { scale, words }: Side, hasLabels: boolean): string {
  const [margin, lines] = axis === "x" ? ["row", "columns"] : ["column", "rows"];
  if (scale) return `The first ${margin} is ${axis}${scale.isTime ? `, in ${scale.unit}` : ""}.`;
  if (words)
    return `The ${counted(words.length, lines.slice(0, -1))} from ${quote(words[0])} to ${quote(words[words.length - 1])} are evenly spaced along ${axis}.`;
  const runs = axis === "x" ? "x runs along each row." : "y runs from row to row.";
  return hasLabels ? `The first ${margin} numbers the ${lines}. ${runs}` : runs;
}

/** Warns of margins that were guessed to be labels, and of those that were left as heights in doubt. */
function doubtsOf({ margins: { top, left, unsure }, table }: TableFacts): string[] {
  const MARGINS = { rows: "first column", columns: "first row", both: "first row and column" };
  const guessed = labelledSides(top?.isGuess, left?.isGuess);
  // The labels that would remain if the guess is wrong.
  let otherwise = "none";
  if (left && !left.isGuess) otherwise = "rows";
  else if (top && table.header) otherwise = "columns";
  return [
    ...(guessed
      ? [`Took the ${MARGINS[guessed]} for labels; say so if those are heights too (--axes ${otherwise}).`]
      : []),
    ...(unsure
      ? [`Say so if the ${MARGINS[unsure]} should be labels, and not heights (--axes ${unsure}).`]
      : []),
  ];
}
