import { refuse } from "../../text/refusal.ts";
import { isWords, numbersIn, valuesOf, type Line } from "../../text/tokens.ts";
import { Source } from "../source.ts";
import type { ListedPoint } from "./grid-size.ts";

/** A line of numbers. Until the layout is known, `point` is all of them. */
export type Row = ListedPoint;

/** A header that names the coordinates in their usual order, once or for each point of a row. */
const PLAIN_HEADER = /^(?:x[\d_]* y[\d_]* z[\d_]* (w[\d_]* )?)+$/i;
const COORDINATE = /^(?:w?[xyz]|w)[\d_]*$/i;

/** The lines of numbers in a table without named columns, and the lines of text that were passed over. */
export function rowsIn(source: Source): { rows: Row[]; labels: number[]; isLabelled: boolean } {
  // Names such as P00, or OBJ's v, may stand before every point.
  const sample = source.headData().filter(({ tokens }) => tokens.length > 2);
  const isLabelled =
    sample.length > 3 && sample.every(({ tokens }) => tokens.length > 3 && /^\p{L}/u.test(tokens[0]));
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
    rows.push({ line: line.number, point, startsBlock: line.afterBlank || afterLabel });
    afterLabel = false;
    // No table goes on like this, so there is no need to keep millions of such lines.
    if (rows.length > 4 && rows.slice(-3).every((row) => row.point.length < 3)) break;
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

/** 4 if the header has a w, or brackets, tabs or commas hold the numbers together in fours; otherwise 3. */
export function pointWidth(source: Source): number {
  if (source.head().some((line) => plainHeader(line)?.[1])) return 4;
  const { text = "" } = source.headData().find(({ tokens }) => tokens.length > 4) ?? {};
  const groupsFours = (between: RegExp): boolean => {
    const groups = text
      .slice(0, 10_000)
      .split(between)
      .filter((group) => /\d/.test(group));
    return groups.length > 1 && groups[0].split(/[\s,]+/).filter(Boolean).length === 4;
  };
  return [/[[\](){}]/, /[\t;|]/, /\s/].some(groupsFours) ? 4 : 3;
}
