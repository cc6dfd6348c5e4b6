// Control points from a table whose columns have no names: a point on each line, or several.

import { LupasError } from "../../../../basis/errors.ts";
import { transpose } from "../../../../basis/matrix.ts";
import { isMonotone } from "../../../../basis/numbers.ts";
import { counted, quote } from "../../../../basis/phrases.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { refuse, skippedText } from "../../../text/refusal.ts";
import { tokensOf } from "../../../text/tokens.ts";
import { type Findings, type Meaning, type ReadOptions, withNotes } from "../../reader.ts";
import type { Source } from "../../source.ts";
import { isFilled, textAt, type Row, type Table, type TextLine } from "../table.ts";
import { countedBlocks, declaredSize, declares } from "./counts.ts";
import { curveFindings, heightsFindings } from "./findings.ts";
import { isSquare, type ListedPoint } from "./grid-size.ts";
import { arrange, gridFindings, namingSkippedLine } from "./grid.ts";
import { type Layout, layoutOf, listLayout } from "./layout.ts";
import { isChain, liesOverGrid } from "./net-or-curve.ts";

/** A header that names the coordinates in their usual order, once or for each point of a row. */
const PLAIN_HEADER = /^(?:x[\d_]* y[\d_]* (z[\d_]* (w[\d_]* )?)?)+$/i;
const COORDINATE = /^(?:w?[xyz]|w)[\d_]*$/i;
const WEIGHT_NOTE = "A point's last number is its weight; x, y and z are not multiplied by it.";

/** What stands round the rows of numbers. */
interface Clues {
  readonly textLines: readonly number[];
  /** A first line with a count or two sizes. */
  readonly heading?: ListedPoint;
  /** How many numbers a point has, where a header or the punctuation says so. */
  readonly pointWidth?: number;
  /** Whether the first of three columns alone is written in whole numbers. */
  readonly hasWholeFirstColumn?: boolean;
}

/** A layout, with what was assumed and skipped in order to find it. */
export interface NotedLayout {
  readonly layout: Layout;
  readonly assumptions: string[];
  readonly warnings: string[];
}

/**
 * The ways to read a table without names. Counts, sizes and a stray last line are set aside first, to leave equal
 * rows.
 */
export function unnamedLayout(table: Table, source: Source, options: ReadOptions): NotedLayout {
  const textLines = skippedLines(table);
  const all = numberRows(table);
  if (all.length === 0) throw new LupasError("there are no points in it");
  const assumptions = table.textColumns.has(0) ? ["The first column names the points."] : [];
  const warnings = skippedText(textLines);
  if ([...table.textColumns].some((column) => column > 0)) warnings.push("Skipped the columns of text.");

  const blocks = countedBlocks(all);
  const rows = blocks?.rows ?? [...all];
  const hasHeading = !blocks && all[0].point.length <= 2 && all[1]?.point.length > all[0].point.length;
  const heading = hasHeading ? rows.shift() : undefined;
  const last = rows[rows.length - 1];
  const isWholeWithoutLast = heading ?? blocks ?? options.size ?? isSquare(rows.length - 1);
  if (last.point.length < 3 && rows[0].point.length > 2 && isWholeWithoutLast) {
    warnings.push(`Skipped ${counted(last.point.length, "stray number")} on line ${last.line}.`);
    rows.pop();
  }
  checkEqualLengths(heading && !declares(heading.point, rows.length) ? all : rows, table, heading);
  if (blocks) assumptions.push("A number on a line of its own gives a count or a degree.");
  if (heading?.point.length === 1) assumptions.push("The first number counts the points.");

  const hasWholeFirstColumn = source
    .headData()
    .every(({ text }) => /^\d+[\s,;]+\S*\.\d+[\s,;]+\S*\.\d+$/.test(text.slice(0, 200)));
  const clues = { textLines, heading, pointWidth: statedPointWidth(source), hasWholeFirstColumn };
  const layout = rowsLayout(rows, clues, options);
  return { layout: blocks?.areDegrees ? { ...layout, stated: "curve" } : layout, assumptions, warnings };
}

/**
 * The ways to read equally long rows of numbers: as a point each, as several points each, as heights, or as x, y and
 * z.
 */
export function rowsLayout(rows: readonly ListedPoint[], clues: Clues, options: ReadOptions): Layout {
  const matrix = rows.map(({ point }) => point);
  const columns = matrix[0].length;
  if (columns < 2) refuse(rows[0].line, "1 number, where a point needs x and y");
  const numbering = numberingOf(rows, clues);
  const layout =
    columns > 4 && !numbering
      ? wideLayout(rows, clues, options)
      : pointPerLine(rows, clues, options, numbering);
  if (rows.length === 1 && layout.list) return layout;

  const readings = { ...layout.readings, heights: () => heightsFindings(matrix, rows[0].line) };
  const mayBeAxes = rows.length >= 2 && rows.length <= 3 && columns > rows.length && !clues.heading;
  const hasRowsAsAxes = mayBeAxes && (layout.list ? areShortAxes(matrix) : !layout.stated);
  const curve = (): Findings => {
    const points = transpose(matrix).map((point) => ({ line: rows[0].line, point, startsBlock: false }));
    const note = `The rows are ${["x", "y", "z"].slice(0, rows.length).join(", ")}.`;
    return withNotes(curveFindings([points], options.as === "curve"), [note], []);
  };
  return {
    ...layout,
    readings: hasRowsAsAxes ? { ...readings, curve } : readings,
    matrix: numbering === "throughout" || clues.heading ? undefined : matrix,
    hasRowsAsAxes,
  };
}

/** Whether two or three rows of four numbers are x, y and z of four points, and not weighted points themselves. */
function areShortAxes(matrix: readonly (readonly number[])[]): boolean {
  return (
    matrix[0].length === 4 && !hasUnitEndWeights(matrix) && (matrix.length === 2 || isMonotone(matrix[0]))
  );
}

/** Whether the fourth column starts and ends with 1, as weights mostly do. */
export const hasUnitEndWeights = (matrix: readonly (readonly number[])[]): boolean =>
  matrix[0][3] === 1 && matrix[matrix.length - 1][3] === 1;

type Numbering = "throughout" | "in each block";

/** How the first column counts the lines, if it does. Of three columns it may be x, unless it alone is whole. */
function numberingOf(rows: readonly ListedPoint[], { hasWholeFirstColumn }: Clues): Numbering | undefined {
  const [first, ...rest] = rows[0].point;
  const leavesPoint = [3, 4].includes(rest.length) || (rest.length === 2 && hasWholeFirstColumn);
  if (!leavesPoint || ![0, 1].includes(first) || rows.length <= 2) return undefined;
  const restarts = rows.filter(({ point }, k) => k > 0 && point[0] !== rows[k - 1].point[0] + 1);
  if (restarts.length === 0) return "throughout";
  return restarts.every(({ point, startsBlock }) => startsBlock && point[0] === first)
    ? "in each block"
    : undefined;
}

/** Each line holds one point, perhaps after a number that counts it. */
function pointPerLine(
  rows: readonly ListedPoint[],
  clues: Clues,
  options: ReadOptions,
  numbering?: Numbering,
): Layout {
  const size = declaredSize(clues.heading, rows.length, options.size);
  const listed = (points: readonly ListedPoint[], notes: readonly string[]): Layout =>
    listLayout(points, clues.textLines, options, {
      size,
      notes: points[0].point.length === 4 ? [...notes, WEIGHT_NOTE] : notes,
    });
  const asTheyStand = listed(rows, []);
  if (!numbering) return asTheyStand;
  const points = rows.map((row) => ({ ...row, point: row.point.slice(1) }));
  const numbered = listed(points, ["The first column numbers the points."]);
  if (numbering === "throughout") return numbered;
  // In a net, x itself often runs 0, 1, 2 along each row.
  if (rows[0].point.length > 4 || !asTheyStand.net().value) return { ...numbered, isNumberedByBlock: true };
  return {
    ...asTheyStand,
    readings: { ...asTheyStand.readings, curve: numbered.readings.curve },
    mayBeNumbered: true,
  };
}

/** Each line holds several points: a row of a net, a whole net, or a curve. */
function wideLayout(rows: readonly ListedPoint[], clues: Clues, options: ReadOptions): Layout {
  const columns = rows[0].point.length;
  const widths = (clues.pointWidth ? [clues.pointWidth] : [3, 2]).filter((width) => columns % width === 0);
  const pointsOf = (width: number): number[][][] => rows.map(({ point }) => chunk(point, width));
  // The small whole numbers of a grid may make a chain of pairs by chance.
  const isGrid = widths[0] === 3 && liesOverGrid(pointsOf(3));
  const chainWidth = isGrid ? undefined : widths.find((width) => isChain(pointsOf(width)));
  const pointWidth: number | undefined = chainWidth ?? widths[0];
  const notes = pointWidth === 4 ? [WEIGHT_NOTE] : [];
  const cut = (width: number): ListedPoint[][] =>
    rows.map(({ line, point: values, startsBlock }) =>
      chunk(values, width).map((point, k) => ({ line, point, startsBlock: startsBlock && k === 0 })),
    );
  if (rows.length === 1 && pointWidth) {
    const [points] = cut(pointWidth);
    const size = declaredSize(clues.heading, points.length, options.size);
    return listLayout(points, clues.textLines, options, { size, notes });
  }

  const surface = (): Findings => {
    // Numbers that make a chain of plane curves can still be points in space, for whoever asks for a net.
    const width = options.size && !clues.pointWidth ? widths[0] : pointWidth;
    if (!width) {
      const advice = "name the columns in a header, such as x, y, z, w";
      refuse(rows[0].line, `${columns} numbers are neither one point nor a row of points; ${advice}`);
    }
    const points = cut(width).flat();
    const size = options.size ?? declaredSize(clues.heading, points.length, options.size);
    return withNotes(
      gridFindings(namingSkippedLine(clues.textLines, () => arrange(points, size, columns / width))),
      notes,
      [],
    );
  };
  const curve = (): Findings => withNotes(curveFindings(cut(pointWidth), options.as === "curve"), notes, []);
  const areCurves = chainWidth !== undefined || clues.pointWidth === 2;
  let stated: Meaning | undefined;
  if (areCurves) stated = "curve";
  else if (clues.pointWidth || clues.heading) stated = "surface";
  const mayBeNet = pointWidth > 2 || options.as === "surface" || options.size || stated === "surface";
  return layoutOf(
    { ...(pointWidth && { curve }), ...(mayBeNet && { surface }) },
    { stated, wide: { pointWidth } },
  );
}

/** The numbers of each row, without the columns of text and those that are always empty. */
function numberRows({ rows, width, textColumns }: Table): ListedPoint[] {
  const isUsed = Array.from({ length: width }, (_, k) => rows.some((row) => isFilled(row, k)));
  return rows.map((row) => {
    const { line, values, startsBlock } = row;
    if (!values.some(Number.isNaN)) return { line, startsBlock, point: values };
    const end = values.findLastIndex((_, k) => isFilled(row, k)) + 1;
    const columns = [...values.keys()].filter(
      (k) => k < end && isUsed[k] !== false && !(textColumns.has(k) && Number.isNaN(values[k])),
    );
    const bad = columns.find((k) => Number.isNaN(values[k]));
    if (bad !== undefined) refuseCell(row, bad, width);
    return { line, startsBlock, point: columns.map((k) => values[k]) };
  });
}

function refuseCell(row: Row, column: number, width: number): never {
  const text = textAt(row, column);
  const axis = width <= 3 ? ` (${"xyz"[column]})` : "";
  refuse(row.line, text ? `${quote(text)} is not a finite number` : `column ${column + 1}${axis} is empty`);
}

/** Refuses the first row that differs from most, but for a `heading` that is not just a row with an empty cell. */
function checkEqualLengths(rows: readonly ListedPoint[], table: Table, heading?: ListedPoint): void {
  const tally = new Map<number, number>();
  for (const { point } of rows) tally.set(point.length, (tally.get(point.length) ?? 0) + 1);
  const [common] = [...tally].reduce((a, b) => (b[1] > a[1] ? b : a));
  for (const odd of rows.filter(({ point }) => point.length !== common).slice(0, 2)) {
    const row = table.rows.find(({ line }) => line === odd.line);
    if (row && row.values.length >= common && odd.point.length < common && common <= 4)
      refuseCell(row, odd.point.length, common);
    if (odd !== heading)
      refuse(odd.line, `${counted(odd.point.length, "number")}, where the other lines have ${common}`);
  }
}

/** The lines of text to tell the user of. Text that says that the numbers are not plain points is refused. */
function skippedLines({ header, rows, textLines, width }: Table): number[] {
  const firstRowLine = rows[0]?.line ?? Infinity;
  const named = header && !header.isComment ? [{ line: header.line, cells: header.names }] : [];
  const wordsOf = ({ cells }: TextLine): string[] => tokensOf(cells.join(" "), { comma: "separates" });
  const skipped = [...named, ...textLines].filter((text) => !plainHeaderOf(wordsOf(text)));
  for (const text of skipped) {
    const words = wordsOf(text);
    if (words.length >= 3 && words.every((word) => COORDINATE.test(word)))
      refuse(
        text.line,
        "each point must come as x, y, z and perhaps w, or else have a line of its own right below the header",
      );
    // Short words in the shape of the data are data gone wrong.
    if (
      text.line > firstRowLine &&
      words.length === width &&
      words.every((word) => word.length < 5 && !/^\d+$/.test(word))
    )
      refuse(text.line, `${quote(words[0])} is not a finite number`);
  }
  return skipped.map(({ line }) => line).sort((a, b) => a - b);
}

const plainHeaderOf = (words: readonly string[]): RegExpExecArray | null =>
  words.length < 200 ? PLAIN_HEADER.exec(`${words.join(" ")} `) : null;

/**
 * How many numbers the file says that a point has: by a header such as "x y z w", or by the brackets, tabs or commas
 * that hold the numbers together in twos, threes or fours.
 */
function statedPointWidth(source: Source): number | undefined {
  const header = source
    .head()
    .map(({ tokens }) => plainHeaderOf(tokens))
    .find(Boolean);
  if (header) {
    const [, z, w] = header;
    if (w) return 4;
    return z ? 3 : 2;
  }
  const { text = "" } = source.headData().find(({ tokens }) => tokens.length > 4) ?? {};
  const widths = [/[[\](){}]/, /[\t;|]/, /\s/].map((between) => {
    const groups = text
      .slice(0, 10_000)
      .split(between)
      .filter((group) => /\d/.test(group));
    return groups.length > 1 ? groups[0].split(/[\s,]+/).filter(Boolean).length : 0;
  });
  // With decimal commas, one number would pass for a pair.
  return widths.find((width) => width >= (source.style().comma === "separates" ? 2 : 3) && width <= 4);
}
