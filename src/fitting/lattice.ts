// How a surface's data is held, and the two products that least squares needs of it: B x (`valuesAt`) and Bᵀ z
// (`sumsOf`), where B holds the basis functions' values at the points. An entry is one point of the data.

import { between, evenSteps, seededRandom } from "../basis/numbers.ts";
import { GAUSS_RULE } from "../geometry/evaluate/integrals.ts";
import { addAt, dotAt } from "./factor.ts";
import type { Band, Space } from "./space.ts";

/**
 * Data by its positions in [0, 1]², in rows of one y each. A grid has few xs and ys, and scattered points have one
 * of each, so the same loops serve both and evaluate no basis twice.
 */
export interface Lattice {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Each row's first entry, then the number of entries. */
  readonly starts: Uint32Array;
  /** For each entry, which of the xs it is at. */
  readonly places: Uint32Array;
  /** For each coordinate that is fitted, its value at each entry. */
  readonly values: readonly Float64Array[];
  /** How much each entry counts, if not 1. Its values are already multiplied by that. */
  readonly weights?: Float64Array;
}

/** Whether there is an entry at every x and y. */
export const isFull = ({ xs, ys, places }: Lattice): boolean => places.length === xs.length * ys.length;

const counting = (count: number): Uint32Array => new Uint32Array(count).map((_, k) => k);

/** A lattice in which each point has a row and a column of its own. */
export function scattered(xs: Float64Array, ys: Float64Array, values: readonly Float64Array[]): Lattice {
  return { xs, ys, values, starts: counting(xs.length + 1), places: counting(xs.length) };
}

/** A lattice over a grid. Values run along x first. Entries whose first value is NaN are left out. */
export function gridded(xs: Float64Array, ys: Float64Array, values: readonly Float64Array[]): Lattice {
  const kept = counting(values[0].length).filter((k) => !Number.isNaN(values[0][k]));
  const starts = new Uint32Array(ys.length + 1);
  for (const k of kept) starts[Math.floor(k / xs.length) + 1]++;
  for (let row = 0; row < ys.length; row++) starts[row + 1] += starts[row];
  return {
    xs,
    ys,
    starts,
    places: kept.map((k) => k % xs.length),
    values: values.map((each) => picked(each, kept)),
  };
}

/** The values at these entries. */
export function picked(values: Float64Array, entries: ArrayLike<number>): Float64Array {
  return new Float64Array(entries.length).map((_, k) => values[entries[k]]);
}

/** Each entry's own x and y. */
export function positionsOf({ xs, ys, starts, places }: Lattice): [Float64Array, Float64Array] {
  const rows = new Float64Array(places.length);
  ys.forEach((y, row) => rows.fill(y, starts[row], starts[row + 1]));
  return [picked(xs, places), rows];
}

/** At most `most` numbers from 0 to count − 1, one from each of so many equal runs. They follow no period that a grid could have. */
export function someOf(count: number, most: number): Uint32Array {
  const random = seededRandom(5);
  return count <= most
    ? counting(count)
    : counting(most).map((k) => Math.floor(((k + random()) * count) / most));
}

/** Fewer entries, spread over all of it. A full grid stays one, of at most `side` each way. */
export function thinned(lattice: Lattice, side: number): Lattice {
  const { xs, ys, places, values } = lattice;
  if (!isFull(lattice)) {
    if (places.length <= side * side) return lattice;
    const entries = someOf(places.length, side * side);
    const [x, y, ...rest] = [...positionsOf(lattice), ...values].map((each) => picked(each, entries));
    return scattered(x, y, rest);
  }
  const [columns, rows] = [xs, ys].map(({ length }) =>
    evenSteps(Math.min(side, length) - 1).map((step) => Math.round(step * (length - 1))),
  );
  const entries = rows.flatMap((row) => columns.map((column) => row * xs.length + column));
  return entries.length === places.length
    ? lattice
    : gridded(
        picked(xs, columns),
        picked(ys, rows),
        values.map((each) => picked(each, entries)),
      );
}

/** The functions of both directions, at a lattice's xs and ys. Unknowns run along u first, `across` in a row. */
export interface Bands {
  readonly u: Band;
  readonly v: Band;
  readonly across: number;
}

/** Calls `visit` for each row that has entries, with the stretch of functions in u that they touch. */
export function forEachRow(
  { starts, places }: Lattice,
  { u }: Bands,
  visit: (row: number, first: number, count: number) => void,
): void {
  for (let row = 0; row + 1 < starts.length; row++) {
    let [low, high] = [Infinity, -1];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      low = Math.min(low, u.starts[places[k]]);
      high = Math.max(high, u.starts[places[k]]);
    }
    if (high >= 0) visit(row, low, high + u.width - low);
  }
}

/** The value at each entry. */
export function valuesAt(lattice: Lattice, bands: Bands, unknowns: Float64Array): Float64Array {
  const { starts, places } = lattice;
  const { u, v, across } = bands;
  const [values, line] = [new Float64Array(places.length), new Float64Array(across)];
  forEachRow(lattice, bands, (row, first, count) => {
    line.fill(0);
    for (let j = 0; j < v.width; j++)
      addAt(line, first, v.values[row * v.width + j], unknowns, (v.starts[row] + j) * across + first, count);
    for (let k = starts[row]; k < starts[row + 1]; k++)
      values[k] = dotAt(u.values, places[k] * u.width, line, u.starts[places[k]], u.width);
  });
  return values;
}

/** For each of `size` unknowns, the sum of the values times its function: the transpose of {@link valuesAt}. */
export function sumsOf(lattice: Lattice, bands: Bands, values: Float64Array, size: number): Float64Array {
  const { starts, places } = lattice;
  const { u, v, across } = bands;
  const [sums, line] = [new Float64Array(size), new Float64Array(across)];
  forEachRow(lattice, bands, (row, first, count) => {
    line.fill(0);
    for (let k = starts[row]; k < starts[row + 1]; k++)
      addAt(line, u.starts[places[k]], values[k], u.values, places[k] * u.width, u.width);
    for (let j = 0; j < v.width; j++)
      addAt(sums, (v.starts[row] + j) * across + first, v.values[row * v.width + j], line, first, count);
  });
  return sums;
}

const NODES = GAUSS_RULE.map(({ at }) => at).sort();
/** One over the denominator of each node's Lagrange polynomial. */
const NODE_SCALES = NODES.map(
  (node) => 1 / NODES.reduce((product, other) => product * (node - other || 1), 1),
);

/**
 * A small weighted grid that stands in for many points. Over one leg of the net, any sum that least squares takes is
 * of a function very close to its polynomial through eight nodes. So each point hands its weight and values on to the
 * nodes round it, once, and every later trial costs the same however many points there were.
 */
export function condensed(lattice: Lattice, spaces: readonly Space[]): Lattice {
  const cells = spaces.map(cellsOf);
  const [xs, ys] = cells.map((ends) =>
    Float64Array.from(ends.slice(1).flatMap((end, k) => NODES.map((node) => between([ends[k], end], node)))),
  );
  const bands = {
    u: lagrangeBand(cells[0], lattice.xs),
    v: lagrangeBand(cells[1], lattice.ys),
    across: xs.length,
  };
  const [weights, ...values] = [lattice.values[0].map(() => 1), ...lattice.values].map((each) =>
    sumsOf(lattice, bands, each, xs.length * ys.length),
  );
  return { ...gridded(xs, ys, values), weights };
}

/** Where the legs end. Towards q = 1 a basis of high degree waves fastest at its ends, so the outer legs are divided. */
function cellsOf({ legs }: Space): number[] {
  const outer = legs > 8 ? [0.1, 0.4].flatMap((share) => [share / legs, 1 - share / legs]) : [];
  return [...evenSteps(legs), ...outer].sort((a, b) => a - b);
}

/** For each position, the Lagrange polynomials of the nodes in its cell. */
function lagrangeBand(ends: readonly number[], positions: Float64Array): Band {
  const width = NODES.length;
  const starts = new Uint32Array(positions.length);
  const values = new Float64Array(positions.length * width);
  positions.forEach((x, k) => {
    let cell = 0;
    while (x > ends[cell + 1]) cell++;
    const at = (x - ends[cell]) / (ends[cell + 1] - ends[cell]);
    starts[k] = cell * width;
    for (let j = 0; j < width; j++) {
      let value = NODE_SCALES[j];
      for (let other = 0; other < width; other++) if (other !== j) value *= at - NODES[other];
      values[k * width + j] = value;
    }
  });
  return { width, starts, values };
}
