// Reads numbers as different locales write them. A comma may separate numbers, mark decimals or group thousands, and
// one field such as 1,234 cannot tell which. So clues are gathered from the whole file, and one style is chosen for it.

import { quote } from "../../basis/phrases.ts";
import { lineAt, LineError, refuse } from "./refusal.ts";

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A finite decimal number, or undefined. It takes a typeset minus, Fortran's D exponent and C's f suffix. */
export function parseNumber(token: string): number | undefined {
  if (!NUMBER.test(token)) {
    const plain = token
      .replace(/[−–]/g, "-")
      .replace(/(?<=[\d.])d(?=[-+]?\d)/i, "e")
      .replace(/(\.\d*(?:e[-+]?\d+)?)f$/i, "$1");
    return NUMBER.test(plain) ? parseNumber(plain) : undefined;
  }
  const value = Number(token);
  return Number.isFinite(value) ? value : undefined;
}

/** One number as a person types it into a field: `0,5` is 0.5, `1/3` is a third, and `3abc` is nothing. */
export function parseTyped(text: string): number | undefined {
  const parts = text.split("/").map((part) => parseNumber(part.trim().replace(",", ".")));
  if (parts.length > 2) return undefined;
  const value = parts.length === 2 ? (parts[0] ?? NaN) / (parts[1] ?? NaN) : parts[0];
  return Number.isFinite(value) ? value : undefined;
}

/** How a file writes its numbers. */
export interface NumberStyle {
  /** What a comma between digits does. */
  readonly comma: "separates" | "marks decimals" | "groups thousands";
  /** Set when the file leaves that in doubt, or contradicts itself. */
  readonly fault?: LineError;
}

/** The fields of one line: what stands between delimiters other than a bare comma. */
export interface Fields {
  readonly line: number;
  readonly fields: readonly string[];
}

const NUMERIC = /^(?=.*\d)[-+−\d.,e]+$/i;
const DECIMAL_COMMA = /^[-+−]?\d*,\d+(?:e[-+]?\d+)?$/i;
const GROUPED_BY_COMMAS = /^[-+−]?[1-9]\d{0,2}(?:,\d{3}){1,9}(?:\.\d*)?$/;
const GROUPED_BY_POINTS = /^[-+−]?[1-9]\d{0,2}(?:\.\d{3}){1,9}(?:,\d+)?$/;
const DOTTED_DATE = /^\d+\.\d\d?\.\d+$/;

/** What one field says about the style. "either" is a number such as 1,234, and "point or grouping" is 1.234. */
type Clue = "point" | "point or grouping" | "decimal comma" | "grouping" | "either" | "list";

/** Rewrites a field with a decimal point and no grouping. */
export function plainNumber(field: string, { comma }: NumberStyle): string {
  if (comma === "marks decimals") {
    return (GROUPED_BY_POINTS.test(field) ? field.replaceAll(".", "") : field).replace(",", ".");
  }
  return comma === "groups thousands" && GROUPED_BY_COMMAS.test(field) ? field.replaceAll(",", "") : field;
}

/** Tells the user what a comma was taken for, unless it only separates. */
export function describeStyle({ comma }: NumberStyle): string[] {
  return comma === "separates" ? [] : [`A comma ${comma}.`];
}

/**
 * Chooses one style for all these rows. A comma separates numbers, unless throughout the file it only ever stands
 * inside one. With `areCells`, each field is known to be one number.
 */
export function styleOf(rows: Iterable<Fields>, hasSemicolons: boolean, areCells = false): NumberStyle {
  // The first field that gave each clue, which a refusal can quote.
  const seen: Partial<Record<Clue, { line: number; field: string }>> = {};
  for (const { line, fields } of rows) {
    const numeric = fields.filter((field) => NUMERIC.test(field));
    // A title may hold numbers too, in any style.
    if (!areCells && 2 * numeric.length <= fields.length) continue;
    for (const field of numeric) {
      const clue = clueIn(field, areCells);
      if (clue === "list" && !areCells) return { comma: "separates" };
      // On its own, "3,3" is a pair of sizes, and "0,0 1,2" is two pairs.
      const isTelling =
        fields.length > 2 || (fields.length === 2 && (areCells || hasSemicolons || !/^\d+,\d$/.test(field)));
      if (clue && isTelling) seen[clue] ??= { line, field };
    }
  }
  const { "decimal comma": comma, either } = seen;
  const point = seen.grouping ?? seen.point;
  if (comma && point) {
    const cause = `${quote(comma.field)} has a decimal comma, but ${quote(point.field)} on line ${point.line} has a point`;
    return { comma: "marks decimals", fault: new LineError(comma.line, cause) };
  }
  if (comma) return { comma: "marks decimals" };
  if (seen.grouping || (either && (point ?? seen["point or grouping"]))) return { comma: "groups thousands" };
  if (!either) return { comma: "separates" };
  // Spreadsheets turn to semicolons where the comma is taken for decimals.
  if (hasSemicolons) return { comma: "marks decimals" };
  const cause = `${quote(either.field)} could have a decimal or a thousands comma; save the numbers with a decimal point and no grouping`;
  return { comma: "marks decimals", fault: new LineError(either.line, cause) };
}

function clueIn(field: string, isCell: boolean): Clue | undefined {
  if (!field.includes(",")) {
    if (GROUPED_BY_POINTS.test(field)) return "point or grouping";
    return field.includes(".") && !DOTTED_DATE.test(field) ? "point" : undefined;
  }
  const hasOneComma = field.indexOf(",") === field.lastIndexOf(",");
  if (GROUPED_BY_COMMAS.test(field) && (hasOneComma || isCell)) {
    return hasOneComma && !field.includes(".") ? "either" : "grouping";
  }
  return DECIMAL_COMMA.test(field) || GROUPED_BY_POINTS.test(field) ? "decimal comma" : "list";
}

/** A cell without its spaces and apostrophes, which there can only group thousands or mark the number as text. */
export function ungrouped(cell: string): string {
  return /[\s'’]/.test(cell) ? cell.replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))|^'/g, "") : cell;
}

/** The number that a search found in a text. Its line is counted only if it is refused. */
export function numberFound({ 0: word, index, input }: RegExpExecArray): number {
  return parseNumber(word) ?? refuse(lineAt(input, index), `${quote(word)} is not a finite number`);
}
