// Vertices in 32-bit WebAssembly SIMD, for the patches where that is accurate enough.

import { kernelOf } from "../basis/basis.ts";
import { once, remembered } from "../geometry/collections.ts";
import { surfaceAlong } from "../geometry/evaluate/surface.ts";
import { type Model, surfaceAt } from "../geometry/model.ts";
import { boundsOf, diagonalOf, distance } from "../geometry/vector.ts";
import { Workspace } from "../simd/workspace.ts";
import { type Net, netOf } from "./net.ts";
import type { Table } from "./tables.ts";

/** The arrays that are filled, with three numbers for each vertex. */
export interface Vertices {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
}

/** One block of a patch, to be written from `offset` on. */
export interface BlockJob {
  readonly net: Net;
  readonly u: Table;
  readonly v: Table;
  /** Takes a point of the net to the frame: three offsets, then a factor. */
  readonly placement: readonly number[];
  readonly out: Vertices;
  readonly offset: number;
}

/** How far 32-bit sums may move a vertex, as a share of its net's size. The tests see at most a third of this. */
export const QUICK_ROUNDING = 1e-6;

/** Rounding leaves about 1e-7 times the degree in a tangent, so a cross product of this times the degree has its direction to 0.02°. */
const TRUSTED_CROSS = 1e-3;

/** Rows are made in batches of about this many vertices, which stay in the processor's cache until they are copied out. */
const BATCH = 1024;

/**
 * Whether 32 bits are enough for a patch. Terms cancel where a basis goes negative or the net is far larger than its
 * surface.
 */
export function suitsQuickRows(model: Model, patch: number): boolean {
  return (
    netOf(model.patches[patch]).isBanded &&
    kernelOf(model.u).nonNegative &&
    kernelOf(model.v).nonNegative &&
    !isIllConditioned(model, patch, 8)
  );
}

/** Whether a net is over so many times the size of its surface, as a classical fit's is. */
export function isIllConditioned(model: Model, patch: number, times: number): boolean {
  const { points } = model.patches[patch];
  const { size, m, n } = netOf(model.patches[patch]);
  if (distance(points[0][0], points[m][n]) > size / times) return false;
  const along = surfaceAlong(surfaceAt(model, patch));
  return (
    diagonalOf(boundsOf([0, 0.3, 0.7].flatMap((x) => [0, 0.3, 0.7].map((y) => along(x, y).point)))) <
    size / times
  );
}

const workspace = once(() => Workspace.create());

/** Fills a block, or returns false without WebAssembly. Columns whose normal is in doubt are handed to `redo`. */
export function fillQuickly(
  { net, u, v, placement, out, offset }: BlockJob,
  redo: (row: number, from: number, to: number) => void,
): boolean {
  const space = workspace();
  if (!space) return false;
  const rows = u.positions.length;
  const count = v.positions.length;
  const order = net.m + 1;
  const batch = Math.ceil(BATCH / count);
  const fours = inFours(v);
  space.clear();
  const [points, values, slopes, bands, table, tableBands] = [
    net.points,
    u.values,
    u.slopes,
    u.bands,
    fours.table,
    fours.bands,
  ].map((numbers) => space.put(numbers));
  // The last four of a row spill over its end, and so does the last point of the curve.
  const [settings, curve, positions, normals, doubts] = [
    20,
    32 * (net.n + 2),
    12 * (batch * count + 4),
    12 * (batch * count + 4),
    2 * batch * (count + 4),
  ].map((bytes) => space.reserve(bytes));
  const { floats, integers, loops } = space;
  floats.set([...placement, (TRUSTED_CROSS * Math.max(net.m, net.n)) ** 2], settings / 4);
  for (let row = 0; row < rows; row += batch) {
    const made = Math.min(batch, rows - row);
    // prettier-ignore
    const doubtCount = loops.vertices(
      points, order, net.n + 1,
      values + 8 * row * order, slopes + 8 * row * order, bands + 8 * row, made,
      table, tableBands, count,
      settings, curve, positions, normals, doubts,
    );
    out.positions.set(
      floats.subarray(positions / 4, positions / 4 + 3 * made * count),
      offset + 3 * row * count,
    );
    out.normals.set(floats.subarray(normals / 4, normals / 4 + 3 * made * count), offset + 3 * row * count);
    for (let k = doubts / 4; k < doubts / 4 + 2 * doubtCount; k += 2)
      redo(row + integers[k], integers[k + 1], Math.min(integers[k + 1] + 4, count));
  }
  return true;
}

/** The table as the loop reads it. The last column is repeated to fill the last four. */
const inFours = remembered(({ positions, values, slopes, bands: own }: Table) => {
  const order = values.length / positions.length;
  const groups = Math.ceil(positions.length / 4);
  const table = new Float32Array(8 * groups * order);
  const bands = new Int32Array(2 * groups).map((_, k) => (k % 2 ? 0 : order));
  for (let lane = 0; lane < 4 * groups; lane++) {
    const group = lane >> 2;
    const column = Math.min(lane, positions.length - 1);
    for (let k = own[2 * column]; k < own[2 * column + 1]; k++) {
      if (Math.abs(values[column * order + k]) + Math.abs(slopes[column * order + k]) < NEGLIGIBLE) continue;
      table[8 * (group * order + k) + (lane & 3)] = values[column * order + k];
      table[8 * (group * order + k) + (lane & 3) + 4] = slopes[column * order + k];
      bands[2 * group] = Math.min(bands[2 * group], k);
      bands[2 * group + 1] = Math.max(bands[2 * group + 1], k + 1);
    }
  }
  return { table, bands };
});

/** Even times the largest span of weights, this is lost in 32 bits. */
const NEGLIGIBLE = 1e-10;
