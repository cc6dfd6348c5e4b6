import { formatCount } from "../../../basis/phrases.ts";
import { splitCells } from "../../text/cells.ts";
import { refuse } from "../../text/refusal.ts";
import { isWords, type Line, numbersIn, valuesOf } from "../../text/tokens.ts";
import { Source } from "../source.ts";
import type { ListedPoint } from "./grid-size.ts";

/** A line of numbers. Until the layout is known, `point` is all of them. */
export interface Row extends ListedPoint {
  readonly text?: string;
}

/** A header that names the coordinates in their usual order, once or for each point of a row. */
const PLAIN_HEADER = /^(?:x[\d_]* y[\d_]* (z[\d_]* (w[\d_]* )?)?)+$/i;
const COORDINATE = /^(?:w?[xyz]|w)[\d_]*$/i;

/** More than any file within the limit of size can hold of real points. */
const MOST_ROWS = 3_000_000;

/** The lines of numbers in a table without named columns, and the lines of text that were passed over. */
export function rowsIn(source: Source): { rows: Row[]; labels: number[]; isLabelled: boolean } {
  // Names such as P00, or OBJ's v, may stand before every point.
  const sample = source.headData().filter(({ tokens }) => tokens.length > 2);
  const isLabelled = sample.length > 2 && sample.every(({ tokens }) => /^\p{L}/u.test(tokens[0]));
  const rows: Row[] = [];
  const labels: number[] = [];
  let afterLabel = false;
  for (const line of source.lines()) {
    if (isWords(line)) {
      if (!plainHeader(line)) labels.push(checkLabel(line, rows.at(-1)));
      afterLabel = true;
      continue;
    }
    const point = valuesOf(isLabelled && !line.values ? withoutLabel(line) : line);
    rows.push({ line: line.number, text: line.whole, point, startsBlock: line.afterBlank || afterLabel });
    afterLabel = false;
    // No table goes on like this, so there is no need to keep millions of such lines.
    if (rows.length > 4 && rows.slice(-3).every((row) => row.point.length < 2)) break;
    if (rows.length > MOST_ROWS)
      refuse(line.number, `the table is past the limit of ${formatCount(MOST_ROWS)} lines`);
  }
  return { rows, labels, isLabelled };
}

/** Refuses words that cannot be passed over, and returns the line's number. */
function checkLabel(line: Line, above?: Row): number {
  const { number, tokens } = line;
  if (tokens.length >= 3 && tokens.every((token) => COORDINATE.test(token))) {
    refuse(
      number,
      "each point must come as x, y, z and perhaps w, or else have a line of its own right below the header",
    );
  }
  // Short words in the shape of the data, such as a row of NA, are data gone wrong.
  if (tokens.length === above?.point.length && tokens.every((token) => token.length < 5)) valuesOf(line);
  return number;
}

function withoutLabel(line: Line): Line {
  const tokens = line.tokens.slice(1);
  return { ...line, tokens, values: numbersIn(tokens) };
}

function plainHeader({ tokens }: Line): RegExpExecArray | null {
  return tokens.length < 200 ? PLAIN_HEADER.exec(`${tokens.join(" ")} `) : null;
}

/** 2 if the header has no z. 4 if it has a w, or brackets, tabs or commas hold the numbers together in fours; likewise 3 and 2. */
export function pointWidth(source: Source): number | undefined {
  const header = source.head().map(plainHeader).find(Boolean);
  if (header) return header[2] ? 4 : header[1] ? 3 : 2;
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

/** Splitting into numbers passes over an empty cell, which would shift or drop a point. */
export function refuseEmptyCell(rows: readonly Row[]): void {
  const fullest = rows
    .slice(0, 100)
    .reduce((most, row) => (row.point.length > most.point.length ? row : most));
  const delimiter = ["\t", ";", ","].find((each) => fullest.text?.includes(each));
  if (!delimiter) return;
  const pattern = splitCells(fullest.text ?? "", delimiter);
  for (const { line, point, text } of rows) {
    const cells = point.length < fullest.point.length && text ? splitCells(text, delimiter) : [];
    const empty =
      cells.length === pattern.length ? cells.findIndex((cell, k) => cell === "" && pattern[k] !== "") : -1;
    if (empty >= 0)
      refuse(line, `column ${empty + 1}${pattern.length <= 3 ? ` (${"xyz"[empty]})` : ""} is empty`);
  }
}
