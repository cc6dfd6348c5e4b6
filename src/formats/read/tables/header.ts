import { firstOf } from "../../../geometry/collections.ts";
import { splitCells } from "../../text/cells.ts";
import { rawLines, type RawLine } from "../../text/lines.ts";
import { parseNumber } from "../../text/number.ts";
import { Source } from "../source.ts";

const axis = (name: string): RegExp => new RegExp(`^(p|.*[ _.-])?${name}\\d*$|^${name}[ _-]`);

/** The names that each column goes by. Lupas writes the last three. */
const COLUMNS = {
  x: axis("x"),
  y: axis("y"),
  z: new RegExp(`${axis("z").source}|^(height|elev|elevation)$`),
  w: /^(w|wt|weights?)$/,
  i: /^(i|col|column)$/,
  index: /^(k|n|no\.?|nr|id|idx|index|point|#)$/,
  j: /^(j|row)$/,
  patch: /^(patch|net|surface)([ _]?(id|index))?$/,
  curve: /^(curve|segment|seg)([ _]?(id|index))?$/,
  fields: /^fields$/,
  model: /^model$/,
  rows: /^rows$/,
};
export type Column = keyof typeof COLUMNS;

const DELIMITERS = ["\t", ";", ",", "|", " "];
/** Scripts put the header in a comment, and people add units: "x (mm)", "x [mm]", "x / mm". */
const COMMENT_MARK = /^\s*(#|%|\/\/)+ */;
const UNITS = / ?(\([^()]*\)|\[[^[\]]*\])|(?<=\w) \/ \w+/g;
const SEARCHED_LINES = 200;
const LONGEST_HEADER = 2000;

export interface Header {
  readonly line: number;
  readonly names: readonly string[];
  /** Where each known column stands. */
  readonly at: Readonly<Partial<Record<Column, number>>>;
  /** What separates the cells of the rows below. */
  readonly delimiter: string;
  /** Over a count or a pair of sizes, "x y z" is only a remark. */
  readonly hasPointBelow: boolean;
}

/** The line that names x and y, if one stands above the first point and nothing but words stands above it. */
export function headerOf(source: Source): Header | undefined {
  const lines = firstOf(rawLines(source.text), SEARCHED_LINES);
  const start = lines.findIndex(isData);
  const above = start < 0 ? lines : lines.slice(0, start);
  const below = lines.slice(above.length).flatMap(({ text }) => text || []);
  for (const line of above.filter(({ whole }) => whole.length <= LONGEST_HEADER).reverse()) {
    for (const delimiter of DELIMITERS) {
      const header = asHeader(line, delimiter, below);
      if (header) return header;
    }
  }
  return undefined;
}

function asHeader(line: RawLine, own: string, rows: readonly string[]): Header | undefined {
  const given = splitCells(line.whole.replace(COMMENT_MARK, "").replace(UNITS, ""), own);
  if (!placesOf(given)) return undefined;
  // R and pandas number the rows, and give that column no name.
  const names = line.text !== "" && areNumbered(rows, own, given.length + 1) ? ["", ...given] : given;
  const [first = ""] = rows;
  const fits = (delimiter: string): boolean => splitCells(first, delimiter).length === names.length;
  // A header that was typed by hand may not use the rows' delimiter.
  const delimiter = own !== " " && first.includes(own) ? own : (DELIMITERS.find(fits) ?? own);
  // A comment such as "points as x y z" only describes the data, and so may a title that mentions x and y.
  const at = placesOf(names) ?? {};
  if ((line.text === "" || (at.z === undefined && delimiter === " ")) && !fits(delimiter)) return undefined;
  const hasPointBelow =
    splitCells(first, delimiter).length >= (at.z === undefined ? 2 : 3) ||
    rows.length === 0 ||
    (at.z === undefined && !isCount(first, rows.length - 1));
  return { line: line.number, names, at, delimiter, hasPointBelow };
}

const isCount = (text: string, rowsBelow: number): boolean =>
  /^\d+$/.test(text) && Number(text) > 0 && Number(text) <= rowsBelow;

function areNumbered(rows: readonly string[], delimiter: string, width: number): boolean {
  const table = rows.slice(0, 20).map((row) => splitCells(row, delimiter));
  const counts = (cells: string[], k: number): boolean =>
    cells.length === width && cells[width - 1] !== "" && Number(cells[0]) === Number(table[0][0]) + k;
  return table.length > 3 && table.every(counts);
}

/** A line of numbers alone, or one with enough of them for a point. */
function isData({ text }: RawLine): boolean {
  const words = text.slice(0, LONGEST_HEADER).match(/[^\s,;|"']+/g) ?? [];
  const numbers = words.filter((word) => parseNumber(word) !== undefined).length;
  return (
    numbers >= Math.min(3, words.length || 1) ||
    (words.length === 3 && numbers === 2 && /^\p{L}\w{0,3}\d$/u.test(words[0] ?? ""))
  );
}

function placesOf(names: readonly string[]): Header["at"] | undefined {
  const plain = names.map((name) => name.toLowerCase().replace(/^'|[':]$/g, ""));
  const placeOf = (column: Column): number[] => {
    const all = plain.flatMap((name, k) => (COLUMNS[column].test(name) ? [k] : []));
    // Beside "x", "normal x" is another matter.
    const exact = all.filter((k) => plain[k] === column);
    return exact.length > 0 ? exact : all;
  };
  const axes = (["x", "y", "z"] as const).map(placeOf);
  if (
    axes[0].length !== 1 ||
    axes[1].length !== 1 ||
    axes[2].length > 1 ||
    new Set(axes.flat()).size < axes.flat().length
  )
    return undefined;
  const isIndexed = placeOf("i").length > 0 && placeOf("j").length > 0;
  const columns = (Object.keys(COLUMNS) as Column[]).filter((column) => isIndexed || column !== "j");
  const places = columns.map((column) => [column, placeOf(column)[0]] as const);
  return Object.fromEntries(places.filter(([, place]) => place !== undefined));
}
