// Evaluates the surface at the checkpoints of some cells, in WebAssembly if it can and otherwise in a plain loop.

import { LIMITS } from "../../basis/arguments.ts";
import { once } from "../../geometry/collections.ts";
import { Workspace } from "../../simd/workspace.ts";
import { contract, type Net } from "../net.ts";
import { suitedTo, type Table } from "../tables.ts";
import type { Cell } from "./cell-error.ts";

/** Makes a cell the block of points at rows `from` to `to` of a u table, and at every position of a v table. */
export type BlockEvaluator = (from: number, to: number) => void;

/**
 * Returns a function that prepares to evaluate blocks of a net into `block`, in 64 bits. No block has more than `rows` rows.
 * With WebAssembly, the block's points lie in its memory, and are read there.
 */
export function blockEvaluator(block: Cell): (net: Net, u: Table, v: Table, rows: number) => BlockEvaluator {
  const workspace = once(() => Workspace.create());
  return (net, givenU, givenV, rows) => {
    const space = workspace();
    const u = suitedTo(net, givenU);
    const v = suitedTo(net, givenV);
    const count = v.positions.length;
    const size = 3 * (rows * count + 1);
    const fill = space ? compiledRows(space, net, u, v, size) : plainRows(net, u, v, block);
    if (space) block.points = space.doubles;
    else if (block.points.length < size) block.points = new Float64Array(2 * size);
    block.stride = 3 * count;
    block.spare = size - 3;
    let last = -1;
    let lastAt = 0;
    return (from, to) => {
      // Bands of cells follow one another, so the last row of one is the first of the next.
      const kept = from === last ? 1 : 0;
      if (kept) block.points.copyWithin(0, lastAt, lastAt + block.stride);
      block.a = 0;
      block.b = (to - from) * block.stride;
      block.d = block.stride - 3;
      block.c = block.b + block.d;
      fill(from + kept, to, kept * block.stride);
      last = to;
      lastAt = block.b;
    };
  };
}

/** Writes those rows from this offset on. */
type RowFiller = (from: number, to: number, offset: number) => void;

function compiledRows(space: Workspace, net: Net, u: Table, v: Table, size: number): RowFiller {
  space.clear();
  const out = space.reserve(8 * size);
  const curve = space.reserve(64 * (net.n + 1));
  const points = space.put(net.points);
  const [uValues, uBands] = [space.put(u.values), space.put(u.bands)];
  const [vValues, vBands] = [space.put(v.values), space.put(v.bands)];
  let [low, high] = [net.n, 0];
  for (let k = 0; k < v.bands.length; k += 2) {
    low = Math.min(low, v.bands[k]);
    high = Math.max(high, v.bands[k + 1]);
  }
  // prettier-ignore
  return (from, to, offset) => space.loops.points(
    points, net.m + 1, net.n + 1, low, high,
    uValues + 8 * from * (net.m + 1), uBands + 8 * from, to - from + 1,
    vValues, vBands, v.positions.length,
    curve, out + 8 * offset,
  );
}

const curve = new Float64Array(4 * (LIMITS.degree + 1));

function plainRows(net: Net, u: Table, { positions, values, bands }: Table, block: Cell): RowFiller {
  return (from, to, offset) => {
    const { points } = block;
    for (let row = from, at = offset; row <= to; row++) {
      contract(net, u.values, u.bands, row, curve);
      for (let column = 0; column < positions.length; column++, at += 3) {
        // prettier-ignore
        let x = 0, y = 0, z = 0, w = 0;
        for (let j = bands[2 * column]; j < bands[2 * column + 1]; j++) {
          const value = values[column * (net.n + 1) + j];
          x += value * curve[4 * j];
          y += value * curve[4 * j + 1];
          z += value * curve[4 * j + 2];
          w += value * curve[4 * j + 3];
        }
        const inverse = 1 / w;
        points[at] = x * inverse;
        points[at + 1] = y * inverse;
        points[at + 2] = z * inverse;
      }
    }
  };
}
