// Measured points from two or three of a table's columns.

import { LupasError } from "../../../../basis/errors.ts";
import { counted, quote } from "../../../../basis/phrases.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { refuse, skippedText } from "../../../text/refusal.ts";
import { ColumnsError, type DataFindings, type DataOptions } from "../../data/data.ts";
import { withoutNoData } from "../../data/no-data.ts";
import { classifyPlanePoints, classifySpacePoints, type TableFacts } from "../classify.ts";
import { plainName, titleOf } from "../header.ts";
import { meansNoData } from "../splitting.ts";
import { checkWidth, type Row, textAt } from "../table.ts";
import { scaleOf } from "./labels.ts";
import { gridIn, inSeligOrder, isNoisy, runsAlongX } from "./point-shapes.ts";

/** Each column's name, or else its number from 1. */
export function columnNames({ table, columns }: TableFacts): string[] {
  return Array.from(
    { length: columns.first + columns.count },
    (_, k) => table.header?.names[k] || `${k + 1}`,
  );
}

/** Refuses the table with a list of its columns, so that the user can choose among them. */
export function askForColumns(facts: TableFacts, cause: string): never {
  const names = columnNames(facts);
  const listed = names.slice(0, 16).map((name) => (name.length > 80 ? `${name.slice(0, 80)}…` : name));
  throw new ColumnsError(
    `${cause}; its columns are ${listed.join(", ")}${names.length > 16 ? ", …" : ""}`,
    names,
    facts.columns.numeric,
  );
}

/** The columns for x, y and perhaps z. */
export function chosenColumns(facts: TableFacts, { as, columns: wanted }: DataOptions): number[] {
  const names = columnNames(facts);
  if (wanted)
    return wanted.map(
      (each) =>
        columnCalled(String(each).trim(), names) ??
        askForColumns(facts, `there is no column ${quote(String(each))}`),
    );
  const { numeric, dates, named, rows } = facts.columns;
  const { x, y, z } = named;
  if (x !== undefined && y !== undefined) {
    const others = numeric.filter((k) => k !== x && k !== y && !/^(i|k|n|id|index|t|\d+)$/i.test(names[k]));
    if (as === "function" || (z === undefined && others.length === 0)) return [x, y];
    if (z !== undefined || others.length === 1) return [x, y, z ?? others[0]];
    if (as === "curve") return [x, y];
  } else if (dates !== undefined && numeric.length < 3) {
    // Dates that repeat are one axis of a grid. Otherwise two series stand side by side.
    const repeats = new Set(rows.map((row) => textAt(row, dates))).size <= rows.length / 2;
    if (numeric.length === 1 || repeats)
      return [dates, ...numeric.slice(0, -1)].sort((a, b) => a - b).concat(numeric.slice(-1));
  } else if (numeric.length <= (as === "function" ? 2 : 3)) return [...numeric];
  return askForColumns(
    facts,
    as === "function"
      ? "say which columns are x and y"
      : "say which columns are x, y and z, or that it is a matrix of heights",
  );
}

function columnCalled(wanted: string, names: readonly string[]): number | undefined {
  const places = [
    names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase()),
    names.findIndex((name) => plainName(name) === wanted.toLowerCase()),
    Number(wanted) - 1,
  ];
  return places.find((k) => names[k] !== undefined);
}

/**
 * Reads the `taken` columns as x, y and perhaps z, and says whether they are a curve, a function, a grid or
 * scattered.
 */
export function pointFindings(
  facts: TableFacts,
  taken: readonly number[],
  options: DataOptions,
): DataFindings {
  const { table } = facts;
  const { rows, assumptions, textLines } = pointRows(facts);
  if (taken.length < 2) refuse(rows[0].line, "a point needs at least x and y");
  for (const row of rows) checkWidth(row, table);
  const nameOf = (k: number): string => table.header?.names[k] || `column ${k + 1}`;
  const axes = taken.map((k) => valuesIn(rows, k, nameOf(k)));

  // A value may be missing at a known place, but a point without a place is a slip.
  const needed = options.as === "curve" ? axes : axes.slice(0, -1);
  needed.forEach(({ values }, c) => {
    const gap = values.findIndex(Number.isNaN);
    if (gap >= 0) refuse(rows[gap].line, `${nameOf(taken[c])} is empty`);
  });
  const measured = axes[axes.length - 1].values;
  const cleared = withoutNoData([measured], options.nodata);
  const kept = [...rows.keys()].filter((k) => !Number.isNaN(cleared.rows[0][k]));
  const points = kept.map((k): Vec3 => [axes[0].values[k], axes[1].values[k], axes[2]?.values[k] ?? 0]);
  const emptyRows = rows.filter((_, k) => Number.isNaN(measured[k]));
  const lastName = nameOf(taken[taken.length - 1]);
  if (points.length === 0) refuse(rows[0].line, `${lastName} is empty in every row`);

  const titles = taken.map((k, c) => {
    const title = table.header ? titleOf(table.header, k) : "";
    const { unit } = axes[c];
    return title && unit ? `${title} (${unit})` : title || unit || "xyz"[c];
  });
  const hasOwnNames = titles.some((title, c) => !new RegExp(`^${"xyz"[c]}(?![a-z])`, "i").test(title));
  const breaks = [...rows.keys()].filter((k) => k > 0 && rows[k].startsBlock);
  const found =
    taken.length === 2
      ? planeFindings(points, hasOwnNames, options)
      : spaceFindings(points, points.length === rows.length ? breaks : undefined, options);
  const isChoice = facts.columns.count > taken.length && !options.columns;
  return {
    ...found,
    names: titles.some((title, c) => title !== "xyz"[c]) ? titles : undefined,
    assumptions: [
      ...(isChoice ? [`Took the columns ${taken.map((k) => columnNames(facts)[k]).join(", ")}.`] : []),
      ...axes.flatMap(({ unit, isTime }, c) => (isTime ? `${"xyz"[c]} is in ${unit}.` : [])),
      ...assumptions,
      ...(found.assumptions ?? []),
    ],
    warnings: [...leftOutAsEmpty(emptyRows, lastName), ...cleared.warnings, ...skippedText(textLines)],
  };
}

function leftOutAsEmpty(rows: readonly Row[], name: string): string[] {
  if (rows.length === 0) return [];
  return [
    `Left out ${counted(rows.length, "point")} whose ${name} is empty, the first on line ${rows[0].line}.`,
  ];
}

/** AeroDyn's airfoil files count their coordinates in a line with this word, and the first is not on the outline. */
const AERODYN_COUNT = /^NumCoords$/i;

/** The rows that are points, and the lines to report as skipped. */
function pointRows({ table, columns }: TableFacts): {
  rows: readonly Row[];
  assumptions: string[];
  textLines: number[];
} {
  const { header, textLines } = table;
  const counts = table.rows.filter(({ values }) => values.length < 2);
  const lines = [...textLines, ...counts]
    .map(({ line }) => line)
    .filter((line) => line !== header?.units?.line)
    .sort((a, b) => a - b);
  const isAeroDyn = [
    header?.names ?? [],
    ...[...textLines, ...table.rows.slice(0, 1)].map(({ cells }) => cells ?? []),
  ].some((cells) => AERODYN_COUNT.test(cells[1] ?? ""));
  // A row of nothing but marks for no data has no place either.
  const rows = columns.rows.filter(
    (row) => !row.values.every(Number.isNaN) || row.cells?.some((cell) => !meansNoData(cell)),
  );
  const gaps =
    columns.rows.length - rows.length > 0
      ? columns.rows.filter((row) => row.values.every(Number.isNaN)).map(({ line }) => line)
      : [];
  if (!isAeroDyn) return { rows, assumptions: [], textLines: [...lines, ...gaps] };
  return {
    rows: rows.slice(1),
    assumptions: ["It is an AeroDyn airfoil, so its first point is the reference point, and was left out."],
    textLines: [],
  };
}

/** A column's numbers, with NaN where it has no data. Dates, and numbers with a unit, count as numbers. */
function valuesIn(
  rows: readonly Row[],
  column: number,
  name: string,
): { values: number[]; unit?: string; isTime?: boolean } {
  const values = rows.map((row) => row.values[column] ?? NaN);
  const written = [...rows.keys()].filter(
    (k) => Number.isNaN(values[k]) && !meansNoData(textAt(rows[k], column)),
  );
  if (written.length === 0) return { values };
  const labels = written.map((k) => textAt(rows[k], column));
  // A name such as "A0" is no quantity: a unit follows its number.
  const scale = values.every(Number.isNaN) ? scaleOf(labels) : undefined;
  if (!scale || (!scale.isTime && !/^[-+−.\d]/.test(labels[0])))
    refuse(rows[written[0]].line, `${name} is ${quote(labels[0])}, not a finite number`);
  written.forEach((k, place) => (values[k] = scale.values[place]));
  return { ...scale, values };
}

function planeFindings(given: readonly Vec3[], hasOwnNames: boolean, { as }: DataOptions): DataFindings {
  if (as === "surface") throw new LupasError("two columns make a curve; a surface needs x, y and z");
  const reordered = as === "function" ? undefined : inSeligOrder(given);
  const points = reordered ?? given;
  const count = counted(points.length, "point");
  if ((as ?? classifyPlanePoints({ points, hasOwnNames })) === "function")
    return { curve: points, isFunction: true, summary: `${count} of y as a function of x` };
  const assumptions = reordered ? ["It is an airfoil in Lednicer's layout."] : [];
  const swapped = points.map(([x, y]): Vec3 => [y, x, 0]);
  const isSideways = !as && runsAlongX(swapped) && isNoisy(swapped);
  const warnings = isSideways
    ? ["The first column looks like a function of the second; to fit it so, swap them (--columns)."]
    : [];
  return { curve: points, summary: `${count} along a curve`, assumptions, warnings };
}

/**
 * `breaks` are the points that follow blank lines. It is undefined if points were left out, since the rest then fill
 * no grid.
 */
function spaceFindings(
  points: readonly Vec3[],
  breaks: readonly number[] | undefined,
  { as }: DataOptions,
): DataFindings {
  if (as === "function") throw new LupasError("a function takes two columns, x and y");
  const grid = as !== "curve" && breaks && gridIn(points, breaks);
  if (grid) return { surface: { grid }, summary: `a grid of ${grid.length} × ${grid[0].length} points` };
  if ((as ?? classifySpacePoints(points)) === "curve")
    return { curve: points, summary: `${counted(points.length, "point")} along a curve` };
  return { surface: { points }, summary: counted(points.length, "scattered point") };
}
