// The options and results that all readers of data to fit share. Such data are measurements, and not control points.
//
// esri.ts, geotiff.ts and png.ts read grids of heights, meshes.ts reads meshes and scattered points, and formulas.ts
// reads equations. Tables are read in ../tables/. A missing height is NaN, and no-data.ts finds the numbers that
// files put in its place.

import { LupasError } from "../../../basis/errors.ts";
import { formatCount } from "../../../basis/phrases.ts";
import type { FitData } from "../../../fitting/fit-data.ts";
import { MEANINGS } from "../reader.ts";

export const DATA_MEANINGS = [...MEANINGS, "function"] as const;
export const LABELLED_SIDES = ["none", "rows", "columns", "both"] as const;

export interface DataOptions {
  /** What a table is: ordered points, points of a surface, a matrix of heights, or y as a function of x. */
  readonly as?: (typeof DATA_MEANINGS)[number];
  /** The columns for x, y and z, or for the x and y of a curve: by name, or by number from 1. */
  readonly columns?: readonly (string | number)[];
  /** The distance between a grid's columns, and between its rows, instead of the file's own or 1. */
  readonly spacing?: readonly [number, number];
  /** Whether a matrix has labels of its rows, in the first column, or of its columns, in the first row. */
  readonly axes?: (typeof LABELLED_SIDES)[number];
  /** The value that means no data. Without it, marks such as −9999 do, where they lie far outside the rest. */
  readonly nodata?: number;
}

/** The data of a file, with what was assumed and skipped in reading it. */
export type DataReading = FitData & {
  /** What it is, in a few words. */
  readonly summary: string;
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
};

/**
 * What one reader returns: a {@link DataReading} whose notes are optional, with the choices that a user may want to
 * change.
 */
export type DataFindings = FitData & {
  readonly summary: string;
  readonly assumptions?: readonly string[];
  readonly warnings?: readonly string[];
  /** The names of a table's columns, and which were taken. */
  readonly table?: { readonly names: readonly string[]; readonly taken?: readonly number[] };
  /** The sides of a matrix that were taken for labels. */
  readonly axes?: DataOptions["axes"];
  /** The directions in which a grid gives no distances of its own. */
  readonly unspaced?: readonly ("x" | "y")[];
};

/** A table with more columns than a fit needs. */
export class ColumnsError extends LupasError {
  readonly names: readonly string[];
  /** The places of those that hold numbers. */
  readonly numeric: readonly number[];

  constructor(message: string, names: readonly string[], numeric: readonly number[]) {
    super(message, { code: "ambiguous-columns" });
    this.names = names;
    this.numeric = numeric;
  }
}

/** `count` evenly spaced values. */
export const stepsFrom = (start: number, step: number, count: number): Float64Array =>
  new Float64Array(count).map((_, k) => start + k * step);

/** A grid's size and its number of gaps, worded for the user. */
export function describeHeights(heights: readonly ArrayLike<number>[]): string {
  let gaps = 0;
  for (const row of heights) for (let k = 0; k < row.length; k++) gaps += Number(Number.isNaN(row[k]));
  return `${formatCount(heights.length)} × ${formatCount(heights[0].length)} heights${gaps > 0 ? `, ${formatCount(gaps)} of them missing` : ""}`;
}
