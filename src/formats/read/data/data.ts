import { LupasError } from "../../../basis/errors.ts";
import { formatCount } from "../../../basis/phrases.ts";
import type { CurveData, SurfaceData } from "../../../fitting/data.ts";
import type { Meaning } from "../reader.ts";

export interface DataOptions {
  /** What a table is: ordered points, points of a surface, or a matrix of heights. */
  readonly as?: Meaning;
  /** The columns for x, y and z, or for the x and y of a curve: by name, or by number from 1. */
  readonly columns?: readonly (string | number)[];
  /** The distance between a grid's columns, and between its rows, instead of the file's own or 1. */
  readonly spacing?: readonly [number, number];
}

/** Data for `fitSurface` or for `fitCurve`. */
export type FitData =
  | { readonly surface: SurfaceData; readonly curve?: never }
  | { readonly curve: CurveData; readonly surface?: never };

export type DataReading = FitData & {
  /** What it is, in a few words. */
  readonly summary: string;
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
};

export type DataFindings = FitData & {
  readonly summary: string;
  readonly assumptions?: readonly string[];
  readonly warnings?: readonly string[];
  /** The names of a table's columns, and which were taken. */
  readonly table?: { readonly names: readonly string[]; readonly taken?: readonly number[] };
  /** Whether it is a grid, and gives no distances of its own. */
  readonly lacksSpacing?: boolean;
};

/** A table with more columns than a fit needs. */
export class ColumnsError extends LupasError {
  readonly names: readonly string[];

  constructor(message: string, names: readonly string[]) {
    super(message);
    this.names = names;
  }
}

export const stepsFrom = (start: number, step: number, count: number): Float64Array =>
  new Float64Array(count).map((_, k) => start + k * step);

export function describeHeights(heights: readonly ArrayLike<number>[]): string {
  let gaps = 0;
  for (const row of heights) for (let k = 0; k < row.length; k++) gaps += Number(Number.isNaN(row[k]));
  return `${formatCount(heights.length)} × ${formatCount(heights[0].length)} heights${gaps > 0 ? `, ${formatCount(gaps)} of them missing` : ""}`;
}
