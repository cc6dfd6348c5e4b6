// A table of data as cells. Unlike a control net's, it may have gaps, and columns of text that nobody asks for.

import { LIMITS } from "../../../basis/arguments.ts";
import { counted, quote } from "../../../basis/phrases.ts";
import { checkPointCount } from "../../../fitting/data.ts";
import { splitCells } from "../../text/cells.ts";
import { rawLines } from "../../text/lines.ts";
import { describeStyle, parseNumber, plainNumber, ungrouped } from "../../text/number.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { Source } from "../source.ts";

export interface DataSheet {
  /** The header's, or else none. */
  readonly names?: readonly string[];
  readonly width: number;
  /** Row after row; NaN where there is no number. */
  readonly values: readonly number[];
  readonly lines: readonly number[];
  /** The rows that follow a blank line. */
  readonly breaks: readonly number[];
  /** For each column, the first cell that is neither a number nor a mark for no data. */
  readonly faults: ReadonlyMap<number, { readonly line: number; readonly text: string }>;
  readonly assumptions: string[];
  readonly warnings: string[];
}

const NO_DATA = /^(|nan?|n\/a|#n\/a|null|none|[-–—.?*])$/i;

export function sheetIn(source: Source): DataSheet {
  const style = source.style();
  if (style.fault) throw style.fault;
  // A spreadsheet saves a row without data as bare separators, and in a matrix that row has its place.
  const text = source.text.replace(/(?<=\d[,;\t"]*\n)(?:[,;\t]{4,}\n)+(?=[,;\t"]*[-\d])/g, (rows) =>
    rows.replace(/^(?=.)/gm, "NaN"),
  );
  const sample =
    source
      .headData()
      .map((line) => line.text)
      .findLast(Boolean) ?? "";
  const bare = sample.replace(/"[^"]*"/g, "");
  const delimiter =
    ["\t", ";", "|", ","].find(
      (each) =>
        (each !== "," || style.comma === "separates" || bare !== sample) &&
        bare.replace(/[;,]$/, "").includes(each),
    ) ?? " ";
  const isAligned = delimiter === "\t" && source.headData().some((line) => /\d +[-\d]/.test(line.text));
  const cellsOf = (line: string): string[] =>
    splitCells(line.replace(/^[ [({]+(?=[-+.\d])|(?<=\d)[\])}]+,?$/g, ""), isAligned ? " " : delimiter);
  const numberOf = (cell: string): number | undefined =>
    parseNumber(style.comma === "separates" ? cell : plainNumber(ungrouped(cell), style));

  const [values, lines, breaks, skipped]: number[][] = [[], [], [], []];
  const faults = new Map<number, { line: number; text: string }>();
  let [above, width]: [string[] | undefined, number] = [undefined, 0];
  let pending: { line: number; cell: string } | undefined;
  for (const { number, whole, text: content, afterBlank } of rawLines(text)) {
    const cells = cellsOf(
      content === ""
        ? whole.replace(/^\s*(#|%|\/\/)+ */, "")
        : whole.includes('"') || content.length === whole.trim().length
          ? whole
          : content,
    );
    const numbers = content === "" ? [] : cells.map(numberOf);
    const count = numbers.filter((value) => value !== undefined).length;
    const isGap =
      content !== "" && cells.length >= Math.max(width, 4) && cells.every((cell) => NO_DATA.test(cell));
    const isRow =
      isGap ||
      (count >= 2 && (width > 0 || 2 * count >= cells.filter((cell) => !NO_DATA.test(cell)).length - 1)) ||
      (count === 1 && width > 0 && cells.length >= width) ||
      (count === 1 && cells.length > 3 && cells.filter((cell) => !NO_DATA.test(cell)).length === 1);
    if (!isRow) {
      if (content !== "") skipped.push(number);
      if (
        width === 0 &&
        cells.length > 1 &&
        !(above && cells.every((cell) => /^[[(]?(.{0,2}|deg)[\])]?$/.test(cell) && !/^[xyz]$/i.test(cell)))
      )
        above = cells;
      else if (width > 1 && content !== "" && cells.length === width)
        pending ??= { line: number, cell: cells[0] };
      continue;
    }
    // Words in the shape of the data, with more data after them, are data gone wrong.
    if (pending && !above?.includes(pending.cell))
      refuse(pending.line, `${quote(pending.cell)} is not a finite number`);
    // A last column is real if any of the first lines fills it; otherwise the lines just end in a separator.
    width ||= Math.max(
      ...[
        cells,
        ...source
          .headData()
          .map((line) => cellsOf(line.whole))
          .filter((each) => each.length === cells.length),
      ].map((each) => each.findLastIndex(Boolean) + 1),
      above?.length === cells.length && above.at(-1) ? cells.length : 0,
    );
    if (cells.findLastIndex(Boolean) >= width || (cells.length < width && delimiter === " "))
      refuse(number, `${counted(cells.length, "cell")}, where the lines above have ${width}`);
    if (afterBlank && lines.length > 0) breaks.push(lines.length);
    for (let k = 0; k < width; k++) {
      values.push(numbers[k] ?? NaN);
      if (numbers[k] === undefined && !NO_DATA.test(cells[k] ?? "") && !faults.has(k))
        faults.set(k, { line: number, text: cells[k] });
    }
    lines.push(number);
    checkPointCount(Math.ceil(values.length / 4), LIMITS.gridCells);
  }
  if (lines.length === 0)
    refuse(source.head()[0]?.number ?? 1, "no data found: a table needs at least two numbers a line");
  // R gives the column of row names no header.
  const header = above?.slice(0, above.findLastIndex(Boolean) + 1);
  const names =
    header?.length === width
      ? header
      : header?.length === width - 1 && width > 2
        ? ["", ...header]
        : undefined;
  const titles = names
    ? skipped.filter((line) => line !== skipped.findLast((each) => each < lines[0]))
    : skipped;
  return {
    names,
    width,
    values,
    lines,
    breaks,
    faults,
    assumptions: describeStyle(style),
    warnings: skippedText(titles),
  };
}

export function sheetOfRows(blocks: readonly (readonly (readonly number[])[])[], line: number): DataSheet {
  const rows = blocks.flat();
  const ragged = rows.findIndex((row) => row.length !== rows[0].length);
  if (ragged >= 0)
    refuse(
      line,
      `row ${ragged + 1} of this array has ${counted(rows[ragged].length, "number")}, where the first has ${rows[0].length}`,
    );
  return {
    width: rows[0].length,
    values: rows.flat(),
    lines: rows.map(() => line),
    breaks: [],
    faults: new Map(),
    assumptions: [],
    warnings: [],
  };
}
