// How the lines of one table divide into cells, and what a cell says.

import { splitCells } from "../../text/cells.ts";
import type { RawLine } from "../../text/lines.ts";
import { type NumberStyle, parseNumber, plainNumber, ungrouped } from "../../text/number.ts";
import { numbersIn, tokensOf } from "../../text/tokens.ts";

/** A line's cells. Where the file uses one delimiter, they may be empty or hold spaces. */
export interface Splitter {
  /** Undefined where punctuation is mixed, as in "(1, 2, 3) (4, 5, 6)": then all of it separates, and no cell is empty. */
  readonly delimiter?: string;
  split(line: RawLine): string[];
}

/**
 * The delimiters in the order in which they are tried. Commas and spaces come last, as they often stand inside a
 * cell.
 */
export const DELIMITERS = ["\t", ";", "|", ",", " "];

const NO_DATA = /^(|[-+]?nan?|n\/a|#n\/a|#nv|null|none|[-–—.?*]|--+)$/i;
/** A per cent, degree or currency sign, with which a spreadsheet shows a number. */
const SYMBOL = /(?<=^[-+−]?)[$€£¥]\s?|\s?[%‰°$€£¥]$/;
/** A single number in any locale's style, such as 1.234,5 or 1 234. */
const ONE_NUMBER =
  /^[-+−]?(?:[1-9]\d{0,2}([\s'’.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?|\d*[.,]?\d+(?:e[-+]?\d+)?)$/i;
/** Longer cells are text, and not worth a search. */
const LONGEST_NUMBER = 400;

/** Whether a cell is empty, or holds a mark such as NA, null or a dash. */
export const meansNoData = (cell: string): boolean => NO_DATA.test(cell);

/** A cell's number in the table's style, or undefined if it holds none. */
export function numberIn(cell: string, style: NumberStyle): number | undefined {
  if (cell === "" || cell.length > LONGEST_NUMBER) return undefined;
  const plain = style.comma === "separates" ? parseNumber(cell) : undefined;
  return plain ?? parseNumber(plainNumber(bareNumber(cell), style));
}

/**
 * The cell with full-width digits made plain, and without a symbol or the spaces and apostrophes that group
 * thousands.
 */
export const bareNumber = (cell: string): string =>
  ungrouped(cell.replace(/[０-９．－]/g, (sign) => sign.normalize("NFKC")).replace(SYMBOL, ""));

/** Whether a cell is a number in some style. The table's own style is known only once its shape is. */
export function looksLikeNumber(cell: string): boolean {
  return (
    cell.length <= LONGEST_NUMBER &&
    (parseNumber(cell) !== undefined || ONE_NUMBER.test(cell.replace(SYMBOL, "").replace(/^'/, "")))
  );
}

/** Chooses how to split a table's lines, from the first of them in `head`. `style` is that of the text as a whole. */
export function splitterFor(head: readonly RawLine[], style: NumberStyle): Splitter {
  const byAnyPunctuation = ({ text }: RawLine): string[] => tokensOf(text, style);
  const withDigits = head.filter(({ text }) => /\d/.test(text));
  const mostlyNumbers = withDigits.filter((line) => hasSeveralNumbers(line, style));
  const sample = mostlyNumbers.length > 1 ? mostlyNumbers : withDigits;
  const delimiter = delimiterOf(sample, style);
  const byDelimiter = (line: RawLine): string[] => splitCells(withoutComment(line, delimiter), delimiter);
  if (hasMixedPunctuation(sample.map(byDelimiter), delimiter)) return { split: byAnyPunctuation };
  return {
    delimiter,
    split(line) {
      const cells = byDelimiter(line);
      // A line that was typed by hand, such as "3 3" above a CSV, may have punctuation of its own.
      const isOddOneOut = delimiter === " " ? /[,;]( |$)|;|,.*,/.test(line.text) : cells.length === 1;
      if (!isOddOneOut || !cells.some(isListOfNumbers)) return cells;
      const tokens = byAnyPunctuation(line);
      return numbersIn(tokens) ? tokens : cells;
    },
  };
}

function hasSeveralNumbers({ text }: RawLine, style: NumberStyle): boolean {
  return tokensOf(text.slice(0, 2000), style).filter((token) => /^[-+−$€£.]{0,2}\d/.test(token)).length > 1;
}

/** The first of the delimiters that stands in at least half of these lines, outside quotes. */
function delimiterOf(sample: readonly RawLine[], style: NumberStyle): string {
  const separates = (delimiter: string, { text, whole }: RawLine): boolean => {
    const unquoted = (delimiter === "\t" ? whole.replace(/#.*/, "") : text).replace(/"[^"]*"/g, "q");
    // With decimal commas, a comma separates only where quotes protect the others.
    if (delimiter === "," && style.comma !== "separates" && !text.includes('"')) return false;
    return (delimiter === "\t" ? unquoted.trim() : unquoted.replace(/[;,]$/, "")).includes(delimiter);
  };
  const countWith = (delimiter: string): number => sample.filter((line) => separates(delimiter, line)).length;
  const isQuotedCsv = style.comma !== "separates" && countWith(",") > 0;
  return (
    DELIMITERS.find((each) => 2 * countWith(each) >= sample.length || (each === "," && isQuotedCsv)) ?? " "
  );
}

/**
 * The line up to its comment, untrimmed so that its empty cells stay. A # inside text, as in "corner #1", starts
 * none.
 */
function withoutComment({ whole, text }: RawLine, delimiter: string): string {
  if (delimiter === " ") return text;
  const rest = whole.slice(whole.indexOf(text) + text.length);
  if (rest.trim() === "") return whole;
  if (/\d[.,;]?$/.test(text) && !/["\p{L}]{2}/u.test(text)) return whole.slice(0, -rest.length);
  return whole.includes('"') ? whole : whole.replace(/\s(#\s|\/\/).*/, "");
}

/** Whether a cell holds numbers with punctuation of their own, such as "(1, 2, 3)". */
function isListOfNumbers(cell: string): boolean {
  if (cell.length > LONGEST_NUMBER) return /^[-+.\d[({]/.test(cell) && !/\p{L}{3}/u.test(cell);
  if (looksLikeNumber(cell)) return false;
  const tokens = tokensOf(cell, { comma: "separates" });
  // A label such as "P1:" may lead it.
  return numbersIn(tokens.length > 2 ? tokens.slice(1) : tokens) !== undefined && tokens.length > 0;
}

/** Whether splitting by this one delimiter went wrong, so that all punctuation should separate instead. */
function hasMixedPunctuation(rows: readonly string[][], delimiter: string): boolean {
  // "100 200" could be one number, unless no number in the table is written without a space.
  // Those who group by spaces do not separate by commas, unless they quote their decimal commas.
  const numbers = rows.flat().filter(looksLikeNumber);
  const spaced = numbers.filter((cell) => /\d \d/.test(cell));
  const areSpacedLists =
    spaced.length > 0 &&
    (spaced.length === numbers.length || (delimiter === "," && !numbers.some((cell) => cell.includes(","))));
  // Tabs that line columns up leave cells empty here and there.
  const distinctCounts = (count: (cells: string[]) => number): number => new Set(rows.map(count)).size;
  const isAligned =
    delimiter === "\t" &&
    distinctCounts((cells) => cells.findLastIndex(Boolean)) > 1 &&
    distinctCounts((cells) => cells.length) > 1 &&
    distinctCounts((cells) => cells.filter(Boolean).length) === 1;
  return (
    areSpacedLists ||
    isAligned ||
    2 * rows.filter((cells) => cells.some(isListOfNumbers)).length >= rows.length
  );
}
