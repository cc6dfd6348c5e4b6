// Tables of a basis at a list of positions. A grid needs one for each direction, so no basis is evaluated per vertex.

import { type Basis, kernelOf } from "../basis/basis.ts";
import type { BasisJet, Kernel } from "../basis/kernel.ts";
import { cached, remembered } from "../geometry/collections.ts";
import type { Net } from "./net.ts";

/** Basis values and derivatives along the shape: one row of degree + 1 numbers per position. */
export interface Table {
  readonly positions: Float64Array;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  /** For each position, the first function that counts there and the one after the last. */
  readonly bands: Int32Array;
}

/** Away from q/p = 1 most functions are below this at any one place. Left out, they move no point by more than rounding does. */
const NEGLIGIBLE = 1e-14;

/** Evaluates the basis of this degree at each position. */
export function tableOf(kernel: Kernel, degree: number, positions: Float64Array): Table {
  const order = degree + 1;
  const size = positions.length * order;
  const bytes = 16 * size + 8 * positions.length;
  if (pool.used + bytes > pool.buffer.byteLength)
    Object.assign(pool, { buffer: new ArrayBuffer(Math.max(bytes, POOL_BYTES)), used: 0 });
  const values = new Float64Array(pool.buffer, pool.used, size);
  const slopes = new Float64Array(pool.buffer, pool.used + 8 * size, size);
  const bands = new Int32Array(pool.buffer, pool.used + 16 * size, 2 * positions.length);
  pool.used += bytes;
  let jet = jets[degree];
  for (let row = 0; row < positions.length; row++) {
    jet = jets[degree] = kernel.atPosition(degree, positions[row], jet);
    let first = order;
    let end = 0;
    for (let k = 0; k < order; k++) {
      values[row * order + k] = jet.values[k];
      slopes[row * order + k] = jet.first[k];
      if (Math.abs(jet.values[k]) + Math.abs(jet.first[k]) < NEGLIGIBLE) continue;
      first = Math.min(first, k);
      end = k + 1;
    }
    bands[2 * row] = first;
    bands[2 * row + 1] = end;
  }
  return { positions, values, slopes, bands };
}

/** Scratch space for each degree. */
const jets: BasisJet[] = [];

/** A fine mesh has thousands of small tables, and a buffer for each would cost more than filling it. */
const POOL_BYTES = 32_768;
const pool = { buffer: new ArrayBuffer(0), used: 0 };

/** The tables last made for a list of positions. Patches share lists, and a slider leaves one direction's basis alone. */
const recent = remembered((): { key: string; table: Table }[] => []) as (
  positions: Float64Array,
) => { key: string; table: Table }[];

/** Enough for both directions of a model with a few degrees. */
const MOST_RECENT = 6;

export type Tabulator = (degree: number, positions: Float64Array) => Table;

/** Returns {@link tableOf} for one basis, with a cache of the tables that were used last. */
export function tabulator(basis: Basis): Tabulator {
  const kernel = kernelOf(basis);
  const name = JSON.stringify(basis);
  const keyOf = cached((degree) => `${degree} ${name}`);
  return (degree, positions) => {
    const entries = recent(positions);
    const key = keyOf(degree);
    const at = entries.findIndex((entry) => entry.key === key);
    const [entry] = at < 0 ? [{ key, table: tableOf(kernel, degree, positions) }] : entries.splice(at, 1);
    entries.push(entry);
    if (entries.length > MOST_RECENT) entries.shift();
    return entry.table;
  };
}

/** The table as this net needs it. Beside a heavy weight, or where others are 0, even a tiny function counts. */
export const suitedTo = (net: Net, table: Table): Table => (net.isBanded ? table : withWholeBands(table));

const withWholeBands = remembered((table: Table): Table => ({
  ...table,
  bands: table.bands.map((_, k) => (k % 2) * (table.values.length / table.positions.length)),
}));
