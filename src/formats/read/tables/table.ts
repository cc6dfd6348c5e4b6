// Reads a table into cells, once, for control points and measured data alike.
//
// The first lines show the table's shape: what separates its cells (splitting.ts), how wide it is, and which columns
// hold text. Against that shape each line is either a row or text. The last text above the first row may be its
// header (header.ts).
//
// The cells then go one of two ways. readers.ts opens them as control points, with the help of control-points/, and
// read-measurements.ts opens them as data to fit, with the help of measurements/. Both ask classify.ts what the
// numbers mean.

import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { counted, formatCount } from "../../../basis/phrases.ts";
import { firstOf } from "../../../geometry/collections.ts";
import { type RawLine, rawLines } from "../../text/lines.ts";
import { describeStyle, type Fields, type NumberStyle, styleOf } from "../../text/number.ts";
import { refuse } from "../../text/refusal.ts";
import { NEARLY_NUMBER } from "../../text/tokens.ts";
import { type Header, headerAmong } from "./header.ts";
import {
  bareNumber,
  looksLikeNumber,
  meansNoData,
  numberIn,
  type Splitter,
  splitterFor,
} from "./splitting.ts";

/** A line of the table's body. */
export interface Row {
  readonly line: number;
  /** Whether a blank line or a line of text comes before it. */
  readonly startsBlock: boolean;
  readonly emptyRowsAbove?: number;
  /** One for each cell; NaN where that is not a number. */
  readonly values: readonly number[];
  /** The cells as they are written. Most rows hold only numbers and empty cells, and do without. */
  readonly cells?: readonly string[];
}

/** A line that is no row, such as a title, a label or a footer. */
export interface TextLine {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly header?: Header;
  /** All lines of numbers, also those that only give a count or a size. */
  readonly rows: readonly Row[];
  /** The number of cells in most rows. */
  readonly width: number;
  /** The columns that hold names, dates or remarks. */
  readonly textColumns: ReadonlySet<number>;
  /** Titles, labels and footers. */
  readonly textLines: readonly TextLine[];
  /** Undefined where the punctuation is mixed, and for the arrays of a script. */
  readonly delimiter?: string;
  /** What was assumed of the way that the numbers are written, worded for the user. */
  readonly assumptions: readonly string[];
}

/** What the first lines of a file show. */
export interface TableHead extends Pick<Table, "header" | "width" | "textColumns"> {
  readonly splitter: Splitter;
  /** The cells of the first row, which may be just a count. */
  readonly firstCells?: readonly string[];
  /** The first line that is as wide as a row. */
  readonly bodyLine: number;
  /** How the text as a whole writes its numbers. */
  readonly style: NumberStyle;
}

type Shape = Pick<Table, "width" | "textColumns">;

/** The table's shape is judged from this many lines with content. */
const HEAD_LINES = 200;
/** A line for each of the most points that can be fitted, and some for titles. */
const MOST_ROWS = LIMITS.gridCells + 1000;
/** With more columns than this a table is a matrix, and each cell counts towards the limit. */
const WIDEST_LIST = 100;
/** A list of points spends several cells on each, so it may have this many times the cells of a matrix. */
const CELLS_PER_POINT = 4;
/** The limit on cells leaves out this many lines for a header and titles, and this many columns for labels. */
const UNCOUNTED = { lines: 10, columns: 2 };

/** A cell as text. A number comes in its plain form, so that "1.0" and "1" name the same patch. */
export const textAt = ({ cells, values }: Row, column: number): string =>
  Number.isNaN(values[column] ?? NaN) ? (cells?.[column] ?? "") : String(values[column]);

/** Whether a cell holds anything, be it a number or text. */
export const isFilled = ({ cells, values }: Row, column: number): boolean =>
  !Number.isNaN(values[column] ?? NaN) || Boolean(cells?.[column]);

/** Fortran programs start a comment with "!". A "#" in the name that leads a row, as in "corner #1", starts none. */
function* linesOf(text: string): Generator<RawLine> {
  for (const line of rawLines(text)) {
    const remark = line.text.includes("!") && !line.text.includes('"') ? line.text.search(/^!|\d\s+!/) : -1;
    if (remark < 0) {
      const startsWithHashName = /^\p{L}[\p{L} ]*#\d\w*[,;\t]/u.test(line.whole);
      yield startsWithHashName ? { ...line, text: line.whole.trim() } : line;
    } else if (line.text.startsWith("!")) {
      yield { ...line, text: "" };
    } else {
      const beforeRemark = line.text.slice(0, remark + 1);
      yield { ...line, text: beforeRemark, whole: beforeRemark };
    }
  }
}

/** Finds a table's delimiter, shape and header from its first lines. It is cheap enough to try on any text. */
export function tableHeadOf(text: string, style: NumberStyle): TableHead {
  // A long preamble of comments must not use up the lines that are looked at.
  const comments: RawLine[] = [];
  function* withContent(): Generator<RawLine> {
    for (const line of linesOf(text)) {
      if (line.text !== "") yield line;
      else comments.push(line);
      if (comments.length > HEAD_LINES) comments.shift();
    }
  }
  const lines = firstOf(withContent(), HEAD_LINES);
  const splitter = splitterFor(lines, style);
  const split = lines.map(splitter.split);
  const shape = shapeOf(split);
  const rows = [...lines.keys()].filter((k) => isRow(split[k], split[k].map(looksLikeNumber), shape));
  // The first rows may only give a count or two sizes, so the body starts at the first that is wider than those.
  const body =
    rows.find((k) => split[k].filter(Boolean).length > 2 || split[k].length >= shape.width) ?? rows[0];
  const bodyLine = lines[body]?.number ?? Infinity;
  const above = [...comments, ...lines.filter((_, k) => !rows.includes(k))]
    .filter(({ number }) => number < bodyLine)
    .sort((a, b) => a.number - b.number);
  const header = headerAmong(above, split.slice(body ?? lines.length), shape.width, splitter.delimiter);
  return { ...shape, header, splitter, style, bodyLine, firstCells: split[rows[0]] };
}

/** The width is the commonest number of cells in a line. A column holds text if most lines of that width have text there. */
function shapeOf(lines: readonly (readonly string[])[]): Shape {
  const numberCounts = lines.map((cells) => cells.filter(looksLikeNumber).length);
  // Lines with one number are counts and titles, unless they outnumber the rest by far, as dates beside a value do.
  const withSeveral = lines.filter((_, k) => numberCounts[k] > 1);
  const withAny = lines.filter((_, k) => numberCounts[k] > 0);
  const sample = 4 * withSeveral.length >= withAny.length ? withSeveral : withAny;
  const tally = new Map<number, number>();
  for (const { length } of sample) tally.set(length, (tally.get(length) ?? 0) + 1);
  // Of two widths that are equally common, the larger wins.
  const [commonest] = [...tally].sort(
    ([widthA, countA], [widthB, countB]) => countB - countA || widthB - widthA,
  );
  const width = commonest?.[0] ?? 0;
  const rows = sample.filter(({ length }) => length === width);
  const isText = (cell: string): boolean => !looksLikeNumber(cell) && !meansNoData(cell);
  const textColumns = new Set<number>();
  for (let column = 0; column < width; column++) {
    if (2 * rows.filter((cells) => isText(cells[column])).length > Math.max(rows.length, 2))
      textColumns.add(column);
  }
  return { width, textColumns };
}

/** Whether a line is a row, perhaps with a mistyped number in it, and not a title, a header or a label. */
function isRow(
  cells: readonly string[],
  areNumbers: readonly boolean[],
  shape: Shape,
  isInBody = false,
): boolean {
  const { width, textColumns } = shape;
  if (areNumbers.every(Boolean)) return cells.length > 0;
  // Labels are text in the columns of text, where it is expected. Words are text anywhere else.
  let [numbers, typos, words, labels] = [0, 0, 0, 0];
  cells.forEach((cell, column) => {
    if (meansNoData(cell)) return;
    if (textColumns.has(column)) labels += Number(!areNumbers[column]);
    else if (areNumbers[column]) numbers++;
    else if (NEARLY_NUMBER.test(cell)) typos++;
    else words++;
  });
  const isFull = cells.length >= width;
  if (typos + words === 0) {
    // A full line with nothing but marks for no data is a row too, since a matrix may lack a whole row.
    if (labels === 0) return areNumbers.includes(true) || (isFull && (isInBody || width > 3));
    return numbers > 1 || (numbers === 1 && isFull && (isInBody || width - textColumns.size === 1));
  }
  // Below the first row, a line with one word may be a faulty row. Above it, the numbers must outnumber the words.
  if (!isInBody) return numbers > 0 && numbers + typos > words;
  const leadsWithNumber = areNumbers[cells.findIndex((_, column) => !textColumns.has(column))];
  return (
    (cells.length > 1 && numbers + typos > words) ||
    (cells.length === width && words === 1 && leadsWithNumber)
  );
}

/** Reads all the lines of a table whose first lines showed this `head`. */
export function readTable(text: string, head: TableHead): Table {
  const { splitter, header, width, textColumns, bodyLine } = head;
  checkSize(text, width);
  const style = styleOfCells(text, head);
  if (style.fault) throw style.fault;
  // Without a delimiter, the cells come with their numbers rewritten already.
  const cellStyle: NumberStyle = splitter.delimiter ? style : { comma: "separates" };
  const rows: Row[] = [];
  const textLines: TextLine[] = [];
  let isAfterText = false;
  for (const line of linesOf(text)) {
    if (line.text === "" || line.number === header?.line) continue;
    const cells = splitter.split(line);
    const values = cells.map((cell) => numberIn(cell, cellStyle) ?? NaN);
    const areNumbers = values.map((value) => !Number.isNaN(value));
    if (isRow(cells, areNumbers, head, line.number > bodyLine)) {
      const hasText = cells.some((cell, k) => !areNumbers[k] && cell !== "");
      const { number, afterBlank, emptyRowsAbove } = line;
      const startsBlock = afterBlank || isAfterText;
      rows.push({ line: number, startsBlock, emptyRowsAbove, values, cells: hasText ? cells : undefined });
      isAfterText = false;
    } else if (cells.length > 0) {
      // The words of a long text would only fill the memory.
      textLines.push({ line: line.number, cells: textLines.length < HEAD_LINES ? cells : [] });
      isAfterText = true;
    }
    // A single column is no table, and the rest of it would only take time.
    if (width < 2 && rows.length > HEAD_LINES) break;
  }
  const { delimiter } = splitter;
  return { header, rows, width, textColumns, textLines, delimiter, assumptions: describeStyle(style) };
}

/** A table of the arrays in a script, all of which stand at one `line`. */
export function tableOfBlocks(blocks: readonly (readonly (readonly number[])[])[], line: number): Table {
  const rows = blocks.flatMap((block) => block.map((values, k) => ({ line, values, startsBlock: k === 0 })));
  const width = rows[0].values.length;
  const ragged = rows.findIndex(({ values }) => values.length !== width);
  if (ragged >= 0)
    refuse(
      line,
      `row ${ragged + 1} of this array has ${counted(rows[ragged].values.length, "number")}, where the first has ${width}`,
    );
  return { rows, width, textColumns: new Set(), textLines: [], assumptions: [] };
}

/** Refuses a table that is too large. Counting the lines takes a moment, where reading them takes many seconds. */
function checkSize(text: string, width: number): void {
  if (width < 2 || text.length < MOST_ROWS) return;
  let rows = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
    if (text[end + 1] !== "\n" && text[end + 1] !== "#") rows++;
  }
  if (rows > MOST_ROWS)
    throw new LupasError(`the table is past the limit of ${formatCount(LIMITS.gridCells)} rows`);
  const cells = (rows - UNCOUNTED.lines) * (width - UNCOUNTED.columns);
  const mostCells = (width > WIDEST_LIST ? 1 : CELLS_PER_POINT) * LIMITS.gridCells;
  if (cells > mostCells) {
    const limit = formatCount(mostCells);
    throw new LupasError(
      `${formatCount(rows)} rows of ${formatCount(width)} cells are past the limit of ${limit} cells`,
    );
  }
}

/**
 * Finds how the cells write their numbers. Between delimiters a comma cannot separate, so each cell is a clue. Where
 * the header names x, y and z, only those columns and the weights are asked.
 */
function styleOfCells(text: string, head: TableHead): NumberStyle {
  const { splitter, header, textColumns, bodyLine } = head;
  const { delimiter } = splitter;
  if (delimiter === undefined) return head.style;
  const mayHaveCommas = delimiter === "," ? /"[^"\n]{0,30},\d/.test(text) : /,\d/.test(text);
  if (!mayHaveCommas) return { comma: "separates" };
  const { x, y, z, w } = header?.places ?? {};
  const isAsked = (column: number): boolean =>
    z === undefined ? !textColumns.has(column) : [x, y, z, w].includes(column);
  function* rows(): Generator<Fields> {
    for (const line of linesOf(text)) {
      if (line.number < bodyLine || line.text === "") continue;
      const cells = splitter.split(line);
      if (isRow(cells, cells.map(looksLikeNumber), head, true))
        yield {
          line: line.number,
          fields: cells.map((cell, column) => (isAsked(column) ? bareNumber(cell) : "")),
        };
    }
  }
  return styleOf(rows(), delimiter === ";", true);
}

/**
 * Refuses a row with too many or too few cells. Between delimiters, a row may leave out its last cells if they are
 * empty. Between spaces it may not, since nobody knows which are missing.
 */
export function checkWidth(row: Row, table: Table): void {
  const { delimiter = " ", header } = table;
  const width = delimiter === " " ? table.width : Math.max(table.width, header?.names.length ?? 0);
  const { length } = row.values;
  const isTooLong =
    length > width && row.values.some((_, column) => column >= width && isFilled(row, column));
  if (isTooLong || (length < width && delimiter === " "))
    refuse(row.line, `${counted(length, "cell")}, where the lines above have ${width}`);
}
