// The matrix of least squares for scattered data: what the points ask of the unknowns, plus what smoothness does.

import { LupasError } from "../basis/errors.ts";
import { dotRows } from "../basis/matrix.ts";
import { extentOfValues } from "../basis/numbers.ts";
import { addAt, BandMatrix, dotOf } from "./factor.ts";
import { type Bands, forEachRow, type Lattice } from "./lattice.ts";
import { differenceColumns, type Space } from "./space.ts";

/** Products of two negligible values are most of them. They are skipped if their squares add up to less than this. */
const NEGLIGIBLE_SQUARED = 1e-34;

/**
 * Σ weight · u_i u_(i+d) · v_j v_(j+e), as entry ((j · v.width + e) · across + i) · u.width + d. The sum is the same
 * with i and i + d swapped, which halves the work.
 */
export function productSums(lattice: Lattice, bands: Bands, down: number): Float64Array {
  const { starts, places, weights } = lattice;
  const { u, v, across } = bands;
  const block = across * u.width;
  const sums = new Float64Array(down * v.width * block);
  // The sums are too large for the cache, so rows that touch the same ones are added four at a time.
  const lines = [0, 1, 2, 3].map(() => new Float64Array(block));
  const factors = new Float64Array(4);
  let waiting: { rows: number[]; first: number; count: number } | undefined;
  const flush = (): void => {
    if (!waiting) return;
    const { rows, first, count } = waiting;
    factors.fill(0);
    for (let j = 0; j < v.width; j++) {
      for (let e = 0; j + e < v.width; e++) {
        for (let k = 0; k < rows.length; k++)
          factors[k] = v.values[rows[k] * v.width + j] * v.values[rows[k] * v.width + j + e];
        if (dotOf(factors, factors) > NEGLIGIBLE_SQUARED)
          addFour(
            sums,
            ((v.starts[rows[0]] + j) * v.width + e) * block,
            factors,
            lines,
            first * u.width,
            (first + count) * u.width,
          );
      }
    }
  };
  forEachRow(lattice, bands, (row, first, count) => {
    const isAlike =
      waiting?.first === first && waiting.count === count && v.starts[waiting.rows[0]] === v.starts[row];
    if (!waiting || !isAlike || waiting.rows.length === lines.length) {
      flush();
      waiting = { rows: [], first, count };
    }
    const line = lines[waiting.rows.length].fill(0);
    waiting.rows.push(row);
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const at = places[k] * u.width;
      const weight = weights ? weights[k] : 1;
      for (let i = 0; i < u.width && weight !== 0; i++)
        addAt(
          line,
          (u.starts[places[k]] + i) * u.width,
          weight * u.values[at + i],
          u.values,
          at + i,
          u.width - i,
        );
    }
  });
  flush();
  return sums;
}

function addFour(
  target: Float64Array,
  offset: number,
  factors: Float64Array,
  lines: readonly Float64Array[],
  from: number,
  to: number,
): void {
  // prettier-ignore
  const a = lines[0], b = lines[1], c = lines[2], d = lines[3], fa = factors[0], fb = factors[1], fc = factors[2], fd = factors[3];
  for (let k = from; k < to; k++) target[offset + k] += fa * a[k] + fb * b[k] + fc * c[k] + fd * d[k];
}

/** Second differences reach two points, and a joint one more. */
const ROUGHNESS_REACH = 3;

/** A little stretch beside the bending levels the surface out across a wide gap, where it would run on as a ramp. */
const TENSION = 0.05;

/** How much two unknowns, given by their places along u and v, add together to the roughness of the net. */
export type Roughness = (i: number, k: number, j: number, l: number) => number;

/** The energy of a thin plate through the control points. `aspect` is the length of a leg in v over that in u. */
export function roughnessFor(spaces: readonly Space[], aspect: number): Roughness {
  const [u, v] = spaces.map((space) =>
    [0, 1, 2].map((order) => {
      const columns = differenceColumns(space, order);
      return columns.map((a, i) =>
        columns.map((b, k) => (Math.abs(i - k) > ROUGHNESS_REACH ? 0 : dotRows(a, b))),
      );
    }),
  );
  return (i, k, j, l) =>
    (aspect ** 2 * u[2][i][k] + TENSION * aspect * u[1][i][k]) * v[0][j][l] +
    2 * u[1][i][k] * v[1][j][l] +
    (v[2][j][l] / aspect ** 2 + (TENSION * v[1][j][l]) / aspect) * u[0][i][k];
}

/** The factored matrix. Where rounding leaves it none, its diagonal is raised until it has. */
export function normalMatrix(
  sums: Float64Array,
  { u, v, across }: Bands,
  down: number,
  roughness: Roughness,
  weight: number,
): BandMatrix {
  const [reachU, reachV] = [u, v].map(({ width }) => Math.max(width - 1, ROUGHNESS_REACH));
  const largest = extentOfValues(sums)[1];
  for (let ridge = 1e-15 * largest; ridge <= largest; ridge *= 100) {
    const matrix = new BandMatrix(across * down, reachV * across + reachU);
    // The entry couples unknown (k, l), which is its row, with unknown (i, j), which is its column.
    for (let l = 0; l < down; l++) {
      for (let k = 0; k < across; k++) {
        const row = matrix.rowAt(l * across + k);
        for (let j = Math.max(l - reachV, 0); j <= l; j++) {
          for (let i = Math.max(k - reachU, 0); i <= (j === l ? k : Math.min(k + reachU, across - 1)); i++) {
            const [d, e] = [Math.abs(i - k), l - j];
            const fromData =
              d < u.width && e < v.width
                ? sums[((j * v.width + e) * across + Math.min(i, k)) * u.width + d]
                : 0;
            const isNear = weight > 0 && d <= ROUGHNESS_REACH && e <= ROUGHNESS_REACH;
            matrix.entries[row + j * across + i] =
              fromData + (isNear ? weight * roughness(i, k, j, l) : 0) + (d + e === 0 ? ridge : 0);
          }
        }
      }
    }
    if (matrix.factor()) return matrix;
  }
  throw new LupasError("the data does not decide a surface");
}
