// On a full grid, least squares separates into one small problem for each direction.
//
// Each direction's basis is factored as Q R. The data is projected on Q along u and then along v, and a small matrix for
// each direction, which depends on R and the smoothing, turns the result into control points.

import { cached, chunk } from "../geometry/collections.ts";
import { combine, dotOf, flipRows, type Qr, qrOf, sandwich, solveUpper, squaredGap } from "./factor.ts";
import { type Lattice, valuesAt } from "./lattice.ts";
import { LEAST_SMOOTHING, predictedError, rangeGauge, type Solver, type SurfaceTrial } from "./search.ts";
import { bandOf, columnsOf, denseBand, differenceColumns, type Space } from "./space.ts";

/** The linear map from data to fit in one direction, at one ratio and smoothing. Its matrices are lists of rows. */
interface Smoother {
  /** From the data's coordinates in Q to the unknowns. */
  readonly toUnknowns: readonly Float64Array[];
  /** From those coordinates to the fit's. */
  readonly toFit: readonly Float64Array[];
  /** The degrees of freedom that the fit uses: the trace of `toFit`. */
  readonly used: number;
}

/** The solver for a lattice that has a value at every x and y. */
export function gridSolver(lattice: Lattice, spaces: readonly Space[]): Solver<SurfaceTrial> {
  const { xs, ys, values, places } = lattice;
  const { size, rangeOf } = rangeGauge(values);
  const [qrU, qrV] = [xs, ys].map((positions, k) =>
    cached((q: number) => qrOf(columnsOf(bandOf(spaces[k], q, positions), spaces[k].size))),
  );
  const [smootherU, smootherV] = [qrU, qrV].map((qrAt, k) =>
    cached((q: number) => cached((smoothing: number) => smootherOf(qrAt(q), spaces[k], smoothing))),
  );
  const rows = values.flatMap((each) =>
    Array.from(ys, (_, row) => each.subarray(row * xs.length, (row + 1) * xs.length)),
  );
  const alongU = cached((q: number) => {
    const { coordinates, missed } = project(rows, qrU(q).q);
    return { missed, columns: chunk(coordinates, ys.length).flatMap(flipRows) };
  });
  const [m, n] = spaces.map((space) => space.size);
  return {
    // What is done once for each ratio is shared by about ten trials.
    cost:
      values.length * (2 * ys.length * m * n + 2 * m * n * (m + n) + (places.length * m) / 5) +
      m ** 3 +
      n ** 3,
    isUnderdetermined: m > xs.length || n > ys.length,
    noise: 1e-14 * size,
    solve({ q, smoothing }) {
      const u = smootherU(q[0])(smoothing);
      const v = smootherV(q[1])(smoothing);
      const first = alongU(q[0]);
      const second = project(first.columns, qrV(q[1]).q);
      const data = chunk(second.coordinates, u.toFit.length);
      const unknowns = data.map((each) => sandwich(v.toUnknowns, each, u.toUnknowns));
      const fitted = data.map((each) =>
        smoothing > 0 ? sandwich(v.toFit, each, u.toFit) : concatenated(flipRows(each)),
      );
      const lostToSmoothing =
        smoothing > 0
          ? data.reduce((sum, each, c) => sum + squaredGap(concatenated(flipRows(each)), fitted[c]), 0)
          : 0;
      const rms = Math.sqrt((first.missed + second.missed + lostToSmoothing) / places.length);
      return {
        q,
        smoothing,
        unknowns,
        rms,
        predicted: predictedError(rms, u.used * v.used, places.length),
        netRange: rangeOf(unknowns),
        ideal() {
          const bands = { u: denseBand(qrU(q[0]).q), v: denseBand(qrV(q[1]).q), across: u.toFit.length };
          return fitted.map((each) => valuesAt(lattice, bands, each));
        },
        leverages: () => ({
          leverages: gridLeverages(leveragesOf(qrU(q[0]), u), leveragesOf(qrV(q[1]), v)),
        }),
      };
    },
  };
}

/** Smoothing appends the net's weighted second differences to R as further rows, which are then factored again. */
function smootherOf({ q, r }: Qr, space: Space, smoothing: number): Smoother {
  const rank = q.length;
  const units = q.map((_, k) => new Float64Array(rank).fill(1, k, k + 1));
  if (smoothing === 0 && rank === space.size)
    return { toUnknowns: flipRows(units.map((unit) => solveUpper(r, unit))), toFit: units, used: rank };
  const weight = Math.sqrt((Math.max(smoothing, LEAST_SMOOTHING) * q[0].length) / space.size);
  const bends = differenceColumns(space, 2);
  const whole = qrOf(
    r.map((column, j) => Float64Array.from([...column, ...bends[j].map((value) => weight * value)])),
  );
  const columns = units.map((_, k) =>
    solveUpper(
      whole.r,
      Float64Array.from(whole.q, (column) => column[k]),
    ),
  );
  const toFit = columns.map((column) => combine(r, column));
  return { toUnknowns: flipRows(columns), toFit, used: toFit.reduce((sum, row, k) => sum + row[k], 0) };
}

/** A point's leverage on the grid is the product of those that its column and its row have. */
function gridLeverages(across: readonly number[], down: readonly number[]): Float64Array {
  return new Float64Array(across.length * down.length).map(
    (_, k) => across[k % across.length] * down[Math.floor(k / across.length)],
  );
}

function leveragesOf({ q }: Qr, { toFit }: Smoother): number[] {
  return flipRows(q).map((row) => dotOf(row, combine(toFit, row)));
}

/** Each line's coordinates in an orthonormal basis, and the squared length of all that this misses. */
function project(
  lines: readonly Float64Array[],
  basis: readonly Float64Array[],
): { coordinates: Float64Array[]; missed: number } {
  let missed = 0;
  const coordinates = lines.map((line) => {
    const own = new Float64Array(basis.length).map((_, k) => dotOf(basis[k], line));
    // The difference of the two squared lengths would lose half the digits of a close fit.
    missed += squaredGap(line, combine(basis, own));
    return own;
  });
  return { coordinates, missed };
}

function concatenated(rows: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, k) => all.set(row, k * row.length));
  return all;
}
