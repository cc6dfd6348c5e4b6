// Splits the lines of a text into tokens, and reads those as numbers.
//
// The readers of text formats share these steps:
//
//   1. decode.ts turns bytes into text.
//   2. lines.ts finds the lines, and takes off their comments.
//   3. number.ts decides from the whole file what a comma between digits means.
//   4. This file makes the tokens, or cells.ts the cells of a delimited table.
//   5. stream.ts hands out the numbers in order, for formats that give their own counts.
//
// A fault at any step is refused with its line (refusal.ts). json.ts does the same for JSON.

import { quote } from "../../basis/phrases.ts";
import { splitCells } from "./cells.ts";
import { rawLines, type RawLine } from "./lines.ts";
import { parseNumber, plainNumber, styleOf, type Fields, type NumberStyle } from "./number.ts";
import { refuse } from "./refusal.ts";

/** A line with something on it besides a comment. */
export interface Line extends RawLine {
  readonly tokens: readonly string[];
  /** The tokens' values, if they are all numbers. */
  readonly values?: readonly number[];
}

/** Spaces, tabs, commas, semicolons, bars, quotes and brackets separate. "(5)" stays whole, as it may mean −5. */
const TOKEN = /\([\d.]+\)|[^\s,;|"'[\](){}]+/g;
/** What a script puts round its numbers: `net = [`, `np.array(`, `new Vector3(`. */
const CODE =
  /^[a-z_][^=]{0,80}=\s*(?=[[({]|[\w.]{1,20}\()|\b(?:new )?(?:\w{1,9}(?:\.|::))?(?:array|(?:vec|point)\w{0,6})(?=\()/gi;
/** A number, or a slip of the finger or a failed formula where one was meant. */
export const NEARLY_NUMBER = /^[-+−]?(?:nan|inf|infinity)$|^[-+−.(]{0,2}\d[\w.)]*$|^#/i;

/** Splits text into lines of tokens, with the numbers rewritten from the file's style. */
export function* tokenLines(text: string, style: NumberStyle): Generator<Line> {
  for (const line of rawLines(text)) {
    const tokens = line.text === "" ? [] : tokensOf(line.text, style);
    const { number, whole, afterBlank } = line;
    if (tokens.length > 0)
      yield { number, whole, text: line.text, afterBlank, tokens, values: numbersIn(tokens) };
  }
}

/** The tokens of one line, with each number rewritten to have a decimal point and no grouping. */
export function tokensOf(text: string, style: NumberStyle): string[] {
  if (style.comma === "separates") return withoutCodeAndGrouping(text).match(TOKEN) ?? [];
  const fields = fieldsOf(text).map((field) => plainNumber(field, style));
  return fields.join(" ").match(TOKEN) ?? [];
}

/** The tokens' values, or undefined unless they are all numbers. */
export function numbersIn(tokens: readonly string[]): number[] | undefined {
  const values = tokens.map(parseNumber);
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** Finds what a comma between digits means in a text whose delimiter is not known. */
export function styleOfText(text: string): NumberStyle {
  function* rows(): Generator<Fields> {
    for (const line of rawLines(text))
      yield { line: line.number, fields: fieldsOf(line.text.replaceAll("%", "")) };
  }
  return /,\d/.test(text) ? styleOf(rows(), /\d"? *; *"?[-+−\d]/.test(text)) : { comma: "separates" };
}

/** Whether a line is a title, a header or a label, rather than data with a mistyped number in it. */
export function isWords({ tokens, values }: Line): boolean {
  if (values) return false;
  return (
    tokens.length === 1 || 2 * tokens.filter((token) => NEARLY_NUMBER.test(token)).length <= tokens.length
  );
}

/** A line's numbers. If any token is no number, the line is refused. */
export function valuesOf({ number, tokens, values }: Line): readonly number[] {
  if (values) return values;
  const culprit = tokens.find((token) => parseNumber(token) === undefined) ?? "";
  return refuse(number, `${quote(culprit)} is not a finite number`);
}

/** What stands between spaces, tabs and semicolons, or inside quotes. */
function fieldsOf(text: string): string[] {
  // Comma-separated text quotes just the cells that hold a comma.
  if (/", ?["\d-]|\d, ?"/.test(text) && !/[;\t]/.test(text))
    return splitCells(withoutCodeAndGrouping(text), ",").filter(Boolean);
  return (withoutCodeAndGrouping(text).match(/"[^"]*"|[^\s;|"[\]{}]+/g) ?? [])
    .map((field) => field.replaceAll('"', "").trim())
    .filter((field) => field !== ",");
}

/** Drops a script's words, and the marks that group thousands without a comma: 1'234 and, between cells, 1 234. */
function withoutCodeAndGrouping(text: string): string {
  if (!/[(='’\u00A0\u202F]/.test(text)) return text;
  const grouping = /[\t;,]/.test(text) ? /(?<=\d)['’\u00A0\u202F](?=\d{3}(?!\d))/g : /(?<=\d)['’](?=\d{3})/g;
  return text.replace(CODE, "").replace(grouping, "");
}
