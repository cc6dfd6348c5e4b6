// Finds which of a table's columns hold measurements, and which are empty, dates or an index.
//
// This is the first step in reading a table as data to fit. margins.ts then looks for labels along its top and side,
// and ../classify.ts decides from both whether matrix.ts reads it as heights or points.ts as points. labels.ts turns
// dates and other labels into numbers, and point-shapes.ts has the tests of what points lie on.

import { outcomeOf } from "../../../../basis/errors.ts";
import { measuredAxesOf, namesIndex } from "../header.ts";
import { meansNoData } from "../splitting.ts";
import { isFilled, type Row, type Table, textAt } from "../table.ts";
import { scaleOf } from "./labels.ts";

export interface Columns {
  /** Without the lines that only give a count. */
  readonly rows: readonly Row[];
  /** The first column with anything in it. */
  readonly first: number;
  /** The number of columns from the first up to the last with anything in it. */
  readonly count: number;
  /** Those with numbers, but for one that only counts the rows. */
  readonly numeric: readonly number[];
  /** The first one with dates or times. */
  readonly dates?: number;
  /** The columns that the header calls x, y and z, or by names such as easting, latitude and depth. */
  readonly named: { readonly x?: number; readonly y?: number; readonly z?: number };
}

/** So many labels tell whether a column holds dates. */
const JUDGED_LABELS = 20;

/** Sorts a table's columns by what they hold. */
export function columnsOf(table: Table): Columns {
  const { header, width, textColumns } = table;
  const rows = table.rows.filter(({ values }) => values.length > 1);
  const all = Array.from(
    { length: rows.reduce((most, { values }) => Math.max(most, values.length), width) },
    (_, k) => k,
  );
  const hasValues = all.map((k) => rows.some((row) => isFilled(row, k)));
  const isUsed = (k: number): boolean => hasValues[k] || (k < width && Boolean(header?.names[k]));
  const first = Math.max(all.findIndex(isUsed), 0);
  const count = all.findLastIndex(isUsed) + 1 - first;

  // A first column that counts the rows may still be x, unless its name or a long and wide table says otherwise.
  const countsRows =
    rows.every(({ values }, k) => values[first] === rows[0].values[first] + k) && rows[0]?.values[first] <= 1;
  const isIndex =
    countsRows &&
    ((header && count > 2 && namesIndex(header.names[first] ?? "")) ||
      (count > 3 && rows.length > 2 * count));
  const numeric = all.filter((k) => !textColumns.has(k) && !(k === first && isIndex) && hasValues[k]);
  const dates = [...textColumns].find((k) => {
    const labels = rows
      .slice(-JUDGED_LABELS)
      .map((row) => textAt(row, k))
      .filter((label) => !meansNoData(label));
    // Only dates are ever refused.
    const { value, error } = outcomeOf(() => scaleOf(labels));
    return error ?? value?.isTime;
  });
  const [x, y, z] = header ? measuredAxesOf(header) : [];
  return { rows, first, count, numeric, dates, named: x === y ? { z } : { x, y, z } };
}
