// Reads a table into cells, once, for control points and measured data alike. classify.ts then says what it is.
//
// The first lines show the table's shape: what separates its cells, how wide it is, and which columns hold text.
// Against that shape each line is either a row or text. The last text above the first row may be its header.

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
  readonly delimiter?: string;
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

/** A number comes in its plain form, so that "1.0" and "1" name the same patch. */
export const textAt = ({ cells, values }: Row, column: number): string =>
  Number.isNaN(values[column] ?? NaN) ? (cells?.[column] ?? "") : String(values[column]);

export const isFilled = ({ cells, values }: Row, column: number): boolean =>
  !Number.isNaN(values[column] ?? NaN) || Boolean(cells?.[column]);

/** Fortran programs start a comment with "!". A "#" in the name that leads a row, as in "corner #1", starts none. */
function* linesOf(text: string): Generator<RawLine> {
  for (const line of rawLines(text)) {
    const remark = line.text.includes("!") && !line.text.includes('"') ? line.text.search(/^!|\d\s+!/) : -1;
    if (remark < 0)
      yield /^\p{L}[\p{L} ]*#\d\w*[,;\t]/u.test(line.whole) ? { ...line, text: line.whole.trim() } : line;
    else if (line.text.startsWith("!")) yield { ...line, text: "" };
    else yield { ...line, text: line.text.slice(0, remark + 1), whole: line.text.slice(0, remark + 1) };
  }
}

export function tableHeadOf(text: string, style: NumberStyle): TableHead {
  // A long preamble of comments must not use up the lines that are looked at.
  const comments: RawLine[] = [];
  function* withContent(): Generator<RawLine> {
    for (const line of linesOf(text)) {
      if (line.text !== "") yield line;
      else if (comments.push(line) > HEAD_LINES) comments.shift();
    }
  }
  const lines = firstOf(withContent(), HEAD_LINES);
  const splitter = splitterFor(lines, style);
  const split = lines.map(splitter.split);
  const shape = shapeOf(split);
  const rows = [...lines.keys()].filter((k) => isRow(split[k], split[k].map(looksLikeNumber), shape));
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
  const [[width] = [0]] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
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

/** Counting the lines takes a moment, where reading them takes many seconds. */
function checkSize(text: string, width: number): void {
  if (width < 2 || text.length < MOST_ROWS) return;
  let rows = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
    if (text[end + 1] !== "\n" && text[end + 1] !== "#") rows++;
  }
  if (rows > MOST_ROWS)
    throw new LupasError(`the table is past the limit of ${formatCount(LIMITS.gridCells)} rows`);
  // Labels, a header and a title are not counted.
  const cells = (rows - 10) * (width - 2);
  const mostCells = (width > WIDEST_LIST ? 1 : CELLS_PER_POINT) * LIMITS.gridCells;
  if (cells > mostCells) {
    const limit = formatCount(mostCells);
    throw new LupasError(
      `${formatCount(rows)} rows of ${formatCount(width)} cells are past the limit of ${limit} cells`,
    );
  }
}

/** Between delimiters a comma cannot separate, so each cell is a clue. Other columns than x, y and z have no say. */
function styleOfCells(text: string, head: TableHead): NumberStyle {
  const { splitter, header, textColumns, bodyLine } = head;
  const { delimiter } = splitter;
  if (delimiter === undefined) return head.style;
  const mayHaveCommas = delimiter === "," ? /"[^"\n]{0,30},\d/.test(text) : /,\d/.test(text);
  if (!mayHaveCommas) return { comma: "separates" };
  const { x, y, z, w } = header?.places ?? {};
  const counts = (column: number): boolean =>
    z === undefined ? !textColumns.has(column) : [x, y, z, w].includes(column);
  function* rows(): Generator<Fields> {
    for (const line of linesOf(text)) {
      if (line.number < bodyLine || line.text === "") continue;
      const cells = splitter.split(line);
      if (isRow(cells, cells.map(looksLikeNumber), head, true))
        yield {
          line: line.number,
          fields: cells.map((cell, column) => (counts(column) ? bareNumber(cell) : "")),
        };
    }
  }
  return styleOf(rows(), delimiter === ";", true);
}

/** Between delimiters, a row may leave out its last cells if they are empty. Between spaces, nobody knows which are missing. */
export function checkWidth(row: Row, table: Table): void {
  const { delimiter = " ", header } = table;
  const width = delimiter === " " ? table.width : Math.max(table.width, header?.names.length ?? 0);
  const { length } = row.values;
  const isTooLong =
    length > width && row.values.some((_, column) => column >= width && isFilled(row, column));
  if (isTooLong || (length < width && delimiter === " "))
    refuse(row.line, `${counted(length, "cell")}, where the lines above have ${width}`);
}
