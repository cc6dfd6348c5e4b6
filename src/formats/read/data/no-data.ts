// The numbers that stand for "no data".

import { counted, typeset } from "../../../basis/phrases.ts";

/** These are seldom real measurements. */
const USUAL_MARKS = [-9999, -9999.9, -9999.99, -99999, -999999, -32768, -32767, -999.25, -2147483648];
/** These are marks less often, and could be real measurements. */
const RARE_MARKS = [-999, -999.9, -999.99, -99.9, -99.99, 999.9, 9999, 9999.9, 99999, 999999, 32767, 65535];
/** The largest 32-bit float, and the fill values of Surfer, NetCDF and climate models, are all beyond this. */
const HUGE = 1e20;
/** How far outside the other values each kind of mark must lie, as a share of their range. */
const LEAST_OUTSIDE = { usual: 0.2, rare: 1 };
/** More different marks than this are a quantity with huge values, such as a density of particles. */
const MOST_MARKS = 4;
/** Every mark is larger than this, which spares most values the look-up. */
const BELOW_ALL_MARKS = 99;

/** Marks such as −999.9 come rounded out of a 32-bit file. */
const toHundredths = (value: number): number => Math.round(100 * value) / 100;

/** The well-known marks that occur in the rows, and lie far enough outside the other values. */
function guessedMarks(rows: readonly ArrayLike<number>[]): number[] {
  const known = new Set([...USUAL_MARKS, ...RARE_MARKS]);
  const found = new Set<number>();
  let [low, high] = [Infinity, -Infinity];
  for (const row of rows) {
    for (let k = 0; k < row.length; k++) {
      const value = row[k];
      if (Math.abs(value) > BELOW_ALL_MARKS && (Math.abs(value) >= HUGE || known.has(toHundredths(value))))
        found.add(value);
      else if (!Number.isNaN(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  if (found.size > MOST_MARKS) return [];
  return [...found].filter((mark) => {
    const outside = Math.max(low - mark, mark - high);
    return (
      low <= high &&
      outside >
        (USUAL_MARKS.includes(toHundredths(mark)) ? LEAST_OUTSIDE.usual : LEAST_OUTSIDE.rare) * (high - low)
    );
  });
}

/**
 * The rows with NaN for each mark of no data, and a warning that says so. Unless a mark is `given`, those count that
 * programs commonly use, where they lie far outside the other values.
 */
export function withoutNoData<Values extends number[] | Float64Array>(
  rows: readonly Values[],
  given?: number,
): { rows: readonly Values[]; warnings: string[] } {
  const marks = given === undefined ? guessedMarks(rows) : [given, Math.fround(given)];
  if (marks.length === 0) return { rows, warnings: [] };
  let count = 0;
  const cleared = rows.map(
    (row) =>
      row.map((value) => {
        if (!marks.includes(value)) return value;
        count++;
        return NaN;
      }) as Values,
  );
  if (given !== undefined)
    return {
      rows: cleared,
      warnings: [`Left out ${counted(count, "value")} of ${typeset(given, 7)}, as no data.`],
    };
  const listed = marks.map((mark) => String(Number(mark.toPrecision(7)))).join(" or ");
  const warning = `Left out ${counted(count, "value")} of ${listed}, which usually means no data. To keep such values, name another mark for no data (--nodata).`;
  return { rows: cleared, warnings: [warning] };
}
