// Finds a table's header, and what its names mean.

import { LONGITUDE, LATITUDE } from "../../../fitting/axes.ts";
import { splitCells } from "../../text/cells.ts";
import type { RawLine } from "../../text/lines.ts";
import { DELIMITERS, looksLikeNumber } from "./splitting.ts";

/** Matches an axis's name alone or as part of another, as in "x", "px", "pos_x", "x1" and "x coord". */
const axis = (name: string): RegExp => new RegExp(`^(p|.*[ _.-])?${name}\\d*$|^${name}[ _-]`);

/** The names that each column goes by, in lower case. Lupas writes the last three. */
const ROLES = {
  x: axis("x"),
  y: axis("y"),
  z: new RegExp(`${axis("z").source}|^(height|elev|elevation)$`),
  w: /^(w|wt|weights?)$/,
  i: /^(i|col|column)$/,
  index: /^(k|n|no\.?|nr\.?|id|idx|index|point|#|row ?names?|unnamed: 0|obs|fid|objectid)$/,
  j: /^(j|row)$/,
  patch: /^(patch|net|surface)([ _]?(id|index))?$/,
  curve: /^(curve|segment|seg)([ _]?(id|index))?$/,
  fields: /^fields$/,
  model: /^model$/,
  rows: /^rows$/,
};
/** What a column is for. */
export type Role = keyof typeof ROLES;

/** What x, y and z are called in measurements, where they are not called that. */
const MEASURED_AXES = [
  new RegExp(`^(.*[ _.])?x\\b|^(east|easting)(?![a-z])|${LONGITUDE.source}`, "i"),
  new RegExp(`^(.*[ _.])?y\\b|^(north|northing)(?![a-z])|${LATITUDE.source}`, "i"),
  /^(.*[ _.])?z\b|^(elev|elevation|height|alt|altitude|depth)(?![a-z])|^(value|h)\b/i,
];

/** Scripts put the header in a comment, and people add units: "x (mm)", "x [mm]", "x / mm". */
const COMMENT_MARK = /^\s*(#|%|\/\/|!)+ */;
const UNITS = / ?(\([^()]*\)|\[[^[\]]*\])|(?<=\w) \/ \w+/g;
/** The cells of a row of units: nothing, something in brackets, a short sign, or a unit that is written out. */
const UNIT_CELL =
  /^([[(].*[\])]|(?![xyz]$)\D{0,2}|deg(ree)?s?\w{0,6}|rpm|k?pa|bar|psi|sec|min|[a-z°µ1]{1,3}[/·*][a-z\d^²³/]{1,6}|units?|met(er|re)s?|feet|percent)$/i;
/** Only in a matrix is a header longer, and that names no x and y. */
const LONGEST_NAMED_HEADER = 2000;
/** A header is compared with only this many rows. */
const SAMPLED_ROWS = 20;

export interface Header {
  readonly line: number;
  /** As they are written, with their units. */
  readonly names: readonly string[];
  /** From a row of units below the names. */
  readonly units?: { readonly line: number; readonly given: readonly string[] };
  /** Where each column with a known name stands, if x and y are among them. */
  readonly places?: Readonly<Partial<Record<Role, number>>>;
  readonly isComment: boolean;
}

type Cells = readonly string[];

/**
 * Of the lines of text `above` the rows, the last one that names x and y; or else the last that has a cell for each
 * column and is no row of units.
 */
export function headerAmong(
  above: readonly RawLine[],
  rows: readonly Cells[],
  width: number,
  delimiter = " ",
): Header | undefined {
  const candidates = candidatesOf(above, rows, width, delimiter);
  const unitsBelow = (line: number): Header["units"] =>
    candidates.find(
      (each) => each.line > line && each.usesRowDelimiter && each.given.length > 1 && isUnits(each.given),
    );

  for (const { line, given, lacksCorner, isComment, fits, isSpaced } of candidates) {
    const hasRowNames = lacksCorner && !isComment && startWithRowNames(rows);
    const names = hasRowNames ? ["", ...given] : given;
    const places = given.join().length <= LONGEST_NAMED_HEADER ? placesOf(names) : undefined;
    // A comment such as "points as x y z" only describes the data, and so may a title that mentions x and y.
    const mayBeRemark = isComment || (isSpaced && places?.z === undefined);
    if (places && (fits || hasRowNames || !mayBeRemark))
      return { line, names, places, isComment, units: unitsBelow(line) };
  }
  const fitting = candidates.filter(
    ({ usesRowDelimiter, fits, lacksCorner }) => usesRowDelimiter && (fits || lacksCorner),
  );
  // A first row with a mistyped number in it is no header, if a line without numbers stands above it.
  const worded = fitting.filter(({ given }) => !given.some(looksLikeNumber));
  const preferred = worded.length > 0 ? worded : fitting;
  const found = preferred.find(({ given }) => !isUnits(given)) ?? preferred.at(-1);
  if (!found) return undefined;
  const { line, given, fits, isComment, isSpaced } = found;
  // An airfoil's title, such as "NACA 2412", happens to have a word for each column.
  if (isSpaced && fits && given.length === 2 && looksLikeNumber(given[1]))
    return { line, names: ["x", "y"], isComment };
  return { line, names: fits ? given : ["", ...given], isComment, units: unitsBelow(line) };
}

/** One line of text, split by one delimiter, which may be the header. */
interface Candidate {
  readonly line: number;
  /** The names as the line gives them. */
  readonly given: Cells;
  /** Whether it is one name short, as if the first column had none. */
  readonly lacksCorner: boolean;
  readonly isComment: boolean;
  /** Whether it has a name for each column. */
  readonly fits: boolean;
  readonly isSpaced: boolean;
  /** Whether it was split by the same delimiter as the rows. */
  readonly usesRowDelimiter: boolean;
}

/** Every way to split the lines above the rows into names, the last line first. */
function candidatesOf(
  above: readonly RawLine[],
  rows: readonly Cells[],
  width: number,
  delimiter: string,
): Candidate[] {
  const filled = rows
    .slice(0, SAMPLED_ROWS)
    .reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  const columns = Math.min(filled, width);
  return above.toReversed().flatMap((line) => {
    // A header that was typed by hand may not use the rows' delimiter.
    const delimiters =
      line.whole.length > LONGEST_NAMED_HEADER ? [delimiter] : new Set([delimiter, ...DELIMITERS]);
    return [...delimiters].map((each) => {
      const given = namesIn(line, each);
      const count = given.findLastIndex(Boolean) + 1;
      // R gives the column of row names no header, and nor does a printed data frame.
      const lacksCorner =
        count === columns - 1 && given.length < width && count > 1 && !/^(#|%)?\s*$/.test(given[0]);
      const isComment = line.text === "";
      const fits = count > 1 && (count === columns || (count > columns && count <= width));
      return {
        line: line.number,
        given,
        lacksCorner,
        isComment,
        fits,
        isSpaced: each === " ",
        usesRowDelimiter: each === delimiter,
      };
    });
  });
}

const isUnits = (cells: Cells): boolean => cells.every((cell) => UNIT_CELL.test(cell));

/** Between spaces, a unit in brackets belongs to the name before it. */
function namesIn({ whole }: RawLine, delimiter: string): string[] {
  const text = whole.replace(COMMENT_MARK, "");
  if (delimiter !== " ") return splitCells(text, delimiter);
  const joined = /^\s*[[(]/.test(text) ? text : text.replace(UNITS, (unit) => unit.replaceAll(" ", "\0"));
  return splitCells(joined, " ").map((name) => name.replaceAll("\0", " "));
}

/** Whether the first column counts the rows, or names them. */
function startWithRowNames(rows: readonly Cells[]): boolean {
  const firsts = rows.slice(0, SAMPLED_ROWS).map(([first]) => first);
  const counts = firsts.every((first, k) => Number(first) === Number(firsts[0]) + k);
  return firsts.length > 3 && (counts || firsts.every((first) => /^\p{L}/u.test(first)));
}

/** A column's name in lower case, and without a unit. */
export const plainName = (name: string): string =>
  name
    .replace(UNITS, "")
    .trim()
    .toLowerCase()
    .replace(/^'|[':]$/g, "");

/** Whether a column of this name would only number the rows. */
export const namesIndex = (name: string): boolean =>
  name === "" || [ROLES.index, ROLES.i, ROLES.j].some((pattern) => pattern.test(plainName(name)));

/** The column of each role, or undefined unless there is exactly one x, one y and at most one z. */
function placesOf(names: Cells): Header["places"] {
  const plain = names.map(plainName);
  const placesFor = (role: Role): number[] => {
    const all = plain.flatMap((name, k) => (ROLES[role].test(name) ? [k] : []));
    // Beside "x", "normal x" is another matter.
    const exact = all.filter((k) => plain[k] === role);
    return exact.length > 0 ? exact : all;
  };
  const [xs, ys, zs] = (["x", "y", "z"] as const).map(placesFor);
  const areDistinct = new Set([...xs, ...ys, ...zs]).size === xs.length + ys.length + zs.length;
  if (xs.length !== 1 || ys.length !== 1 || zs.length > 1 || !areDistinct) return undefined;
  // A column called "j" or "row" places a point in a net only together with an "i".
  const isIndexed = placesFor("i").length > 0 && placesFor("j").length > 0;
  const roles = (Object.keys(ROLES) as Role[]).filter((role) => isIndexed || role !== "j");
  const places = roles.map((role) => [role, placesFor(role)[0]] as const);
  return Object.fromEntries(places.filter(([, place]) => place !== undefined));
}

/** The columns of measured x, y and z, each undefined if no name suits it. */
export function measuredAxesOf({ names, places }: Header): (number | undefined)[] {
  return (["x", "y", "z"] as const).map((name, c) => {
    const exact = names.findIndex((each) => plainName(each) === name);
    const found = exact >= 0 ? exact : names.findIndex((each) => MEASURED_AXES[c].test(each));
    return found >= 0 ? found : places?.[name];
  });
}

/** A column's name for an axis, with its unit. */
export function titleOf({ names, units }: Header, column: number): string {
  const unit = units?.given[column]?.replace(/^[[(]|[\])]$/g, "");
  return unit && unit !== "-" && names[column] ? `${names[column]} (${unit})` : (names[column] ?? "");
}
