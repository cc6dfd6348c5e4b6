import { isSeries, type Value } from "./series.ts";

/** So many values take about 100 MB. */
const MOST_KEPT = 1_000_000;
/** A result is counted as so many values, since its key is kept with it. */
const VALUES_PER_RESULT = 4;

/** Series are compared term by term, since a recursion at q t or 1 − t makes the same one afresh on each path. */
function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a.exponent !== b.exponent) return false;
  if (!isSeries(a)) return !isSeries(b) && a.mantissa === b.mantissa;
  return (
    isSeries(b) &&
    a.lowest === b.lowest &&
    !a.errors === !b.errors &&
    a.terms.length === b.terms.length &&
    a.terms.every((term, k) => term === b.terms[k])
  );
}

/** Results by the values that they were computed from. The memos of one evaluator share a limit, and are emptied together. */
export class Memos {
  private readonly tables: Map<number, unknown>[] = [];
  private kept = 0;

  /** Returns a function that recalls the result for some values, or else computes it. */
  create<Result>(): (key: readonly Value[], compute: () => Result) => Result {
    const table = new Map<number, { key: readonly Value[]; result: Result }>();
    this.tables.push(table);
    return (key, compute) => {
      let hash = 0;
      // Any irrational factor spreads whole numbers well. Two keys with one hash only cost a computation.
      for (const value of key)
        hash = hash * Math.PI * 1000 + (isSeries(value) ? (value.terms[0] ?? 0) : value.mantissa);
      const known = table.get(hash);
      if (known?.key.every((value, k) => isSame(value, key[k]))) return known.result;
      const result = compute();
      this.count(VALUES_PER_RESULT);
      table.set(hash, { key, result });
      return result;
    };
  }

  /** Notes that so many more values are kept, and empties every table once the limit is reached. */
  count(values: number): void {
    this.kept += values;
    if (this.kept < MOST_KEPT) return;
    for (const table of this.tables) table.clear();
    this.kept = 0;
  }
}
