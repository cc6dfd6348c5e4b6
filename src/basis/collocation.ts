// What a table of a basis's values, with a row for each place and a column for each function, says about the basis.

import { dotRows } from "./matrix.ts";
import { seededRandom } from "./numbers.ts";

type Table = readonly ArrayLike<number>[];

/** Bernstein's basis of degree 30 leaves 1e-8 of its last function, and a dependent one leaves only rounding. */
const DEPENDENT = 1e-12;
/** True dependence drops to rounding at once. A basis that is merely ill-conditioned sinks there by smaller steps than this. */
const SUDDEN_DROP = 1e-6;

/**
 * Finds a function k that is a combination of the others, if there is one. Gram–Schmidt takes the most independent
 * first, and removes it from the rest. `isClear` is false where ill-conditioning could explain the finding.
 */
export function dependenceIn(table: Table): { k: number; isClear: boolean } | undefined {
  const unit = (column: number[]): number[] => {
    const size = Math.hypot(...column) || 1;
    return column.map((value) => value / size);
  };
  let rest = Array.from(table[0], (_, k) => ({ k, column: unit(table.map((row) => row[k])) }));
  let previous = 1;
  while (rest.length > 0) {
    const sizes = rest.map(({ column }) => Math.hypot(...column));
    const best = rest[sizes.indexOf(Math.max(...sizes))];
    const size = Math.max(...sizes);
    if (size < DEPENDENT) return { k: best.k, isClear: size < SUDDEN_DROP * previous };
    previous = size;
    const axis = unit(best.column);
    rest = rest
      .filter((each) => each !== best)
      .map(({ k, column }) => {
        const along = dotRows(column, axis);
        return { k, column: column.map((value, j) => value - along * axis[j]) };
      });
  }
  return undefined;
}

/** The determinant of some rows and columns of the table. A totally positive basis has no negative one. */
export interface Minor {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly value: number;
}

/** There are far too many minors to try all, so this many are drawn. */
const TRIALS = 20_000;
/** Larger minors of a basis are smaller than their rounding. */
const LARGEST_ORDER = 7;
/** The rows sum to about 1, so rounding in a determinant stays well below this. */
const NEGATIVE = -1e-13;

/** The most negative of many minors, chosen at random but always the same. Half have neighbouring columns, where faults mostly are. */
export function negativeMinorIn(table: Table): { count: number; found?: Minor } {
  const random = seededRandom(1);
  const width = table[0].length;
  const sortedSample = (count: number, of: number): number[] => {
    const chosen = new Set<number>();
    while (chosen.size < count) chosen.add(Math.floor(random() * of));
    return [...chosen].sort((a, b) => a - b);
  };
  const size = Math.max(1, ...table.map((row) => Math.max(...Array.from(row, Math.abs))));
  let found: Minor | undefined;
  for (let trial = 0; trial < TRIALS; trial++) {
    const order = 2 + Math.floor(random() * (Math.min(width, LARGEST_ORDER) - 1));
    const [first] = sortedSample(1, width - order + 1);
    const columns =
      trial % 2 === 0 ? sortedSample(order, width) : Array.from({ length: order }, (_, k) => first + k);
    const rows = sortedSample(order, table.length);
    const value = determinant(rows.map((j) => columns.map((k) => table[j][k])));
    if (value < Math.min(found?.value ?? 0, NEGATIVE * size ** order)) found = { rows, columns, value };
  }
  return { count: TRIALS, found };
}

/** Computes a determinant by elimination with the largest pivot, which overwrites the matrix. */
function determinant(matrix: number[][]): number {
  let product = 1;
  for (let k = 0; k < matrix.length; k++) {
    let pivot = k;
    for (let j = k + 1; j < matrix.length; j++)
      if (Math.abs(matrix[j][k]) > Math.abs(matrix[pivot][k])) pivot = j;
    [matrix[k], matrix[pivot]] = [matrix[pivot], matrix[k]];
    product *= pivot === k ? matrix[k][k] : -matrix[k][k];
    if (product === 0) return 0;
    for (let j = k + 1; j < matrix.length; j++) {
      const factor = matrix[j][k] / matrix[k][k];
      for (let i = k; i < matrix.length; i++) matrix[j][i] -= factor * matrix[k][i];
    }
  }
  return product;
}
