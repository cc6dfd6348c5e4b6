// Least squares for y as a function of x.
//
// The control points stand evenly along x, so x is linear in the position and only their heights are unknown. For each
// ratio, the points are rotated one by one into a triangle R with as many rows as there are unknowns. Each smoothing
// then costs a problem of that size only, however many points there are.

import { cached } from "../geometry/collections.ts";
import { combine, dotAt, dotOf, flipRows, qrOf, solveUpper, squaredGap } from "./factor.ts";
import { picked } from "./lattice.ts";
import { LEAST_SMOOTHING, predictedError, rangeGauge, type Solver, type Trial } from "./search.ts";
import { type Band, bandOf, differenceColumns, type Space } from "./space.ts";

/** The points of a function, in rising order of x. */
export interface Graph {
  /** From 0 to 1. */
  readonly positions: Float64Array;
  readonly heights: Float64Array;
}

/** A function's trial, with what is worked out only for the one that is kept. */
export interface FunctionTrial extends Trial {
  /** Each point's height above the fit. */
  residuals(): Float64Array;
  /** The share that each of these points has in its own fitted value. */
  leverages(entries: ArrayLike<number>): Float64Array;
}

/** A gap in x that is wider than so many legs of the net may leave a control point without data. */
const WIDEST_GAP_IN_LEGS = 1.5;

/** The solver for the heights of a graph. */
export function functionSolver({ positions, heights }: Graph, space: Space): Solver<FunctionTrial> {
  const count = positions.length;
  const { size, rangeOf } = rangeGauge([heights]);
  const bends = differenceColumns(space, 2);
  const triangleAt = cached((q: number) => triangleOf(bandOf(space, q, positions), heights, space.size));
  const widestGap = positions.reduce(
    (most, position, k) => Math.max(most, position - (positions[k - 1] ?? 0)),
    0,
  );
  const isUnderdetermined =
    new Set(positions).size < space.size || widestGap * space.legs > WIDEST_GAP_IN_LEGS;
  return {
    cost: 1500 * count + 4 * space.size ** 3,
    isUnderdetermined,
    noise: 1e-14 * size,
    solve({ q, smoothing }) {
      const { columns, right, missed } = triangleAt(q[0]);
      const weight = Math.sqrt(
        (Math.max(smoothing, isUnderdetermined ? LEAST_SMOOTHING : 0) * count) / space.size,
      );
      const whole = qrOf(
        columns.map((column, j) =>
          Float64Array.from([...column, ...bends[j].map((value) => weight * value)]),
        ),
      );
      const own = solveUpper(
        whole.r,
        Float64Array.from(whole.q, (column) => dotOf(right, column)),
      );
      // The degrees of freedom are the trace of the hat matrix: the squares of Q in the rows that stand for the data.
      const used = whole.q.reduce((sum, column) => sum + dotAt(column, 0, column, 0, space.size), 0);
      const rms = Math.sqrt((missed + squaredGap(combine(columns, own), right)) / count);
      return {
        q,
        smoothing,
        unknowns: [own],
        rms,
        predicted: predictedError(rms, used, count, CAUTION),
        netRange: rangeOf([own]),
        residuals() {
          const { width, starts, values } = bandOf(space, q[0], positions);
          return heights.map((height, k) => height - dotAt(values, k * width, own, starts[k], width));
        },
        leverages(entries) {
          const { width, starts, values } = bandOf(space, q[0], picked(positions, entries));
          return Float64Array.from(entries, (_, k) => {
            // |x|² for Rᵀ x = the functions' values at the point.
            const x = new Float64Array(space.size);
            x.set(values.subarray(k * width, (k + 1) * width), starts[k]);
            for (let j = starts[k]; j < x.length; j++)
              x[j] = (x[j] - dotAt(whole.r[j], 0, x, 0, j)) / whole.r[j][j];
            return dotOf(x, x);
          });
        },
      };
    },
  };
}

/** Plain cross-validation now and then follows the noise. Weighing the degrees of freedom by this power guards against that. */
const CAUTION = 1.4;

/**
 * QR by Givens rotations. Returns R by columns, the heights rotated alike, and the squared length of what no fit can
 * reach.
 */
function triangleOf(
  { width, starts, values }: Band,
  heights: Float64Array,
  size: number,
): { columns: Float64Array[]; right: Float64Array; missed: number } {
  const rows = Array.from({ length: size }, () => new Float64Array(size));
  const [right, row] = [new Float64Array(size), new Float64Array(size)];
  let missed = 0;
  let end = 0;
  heights.forEach((height, k) => {
    row.set(values.subarray(k * width, (k + 1) * width), starts[k]);
    // The points come in order, so nothing stands to the right of the furthest band so far.
    end = Math.max(end, starts[k] + width);
    for (let j = starts[k]; j < end; j++) {
      if (row[j] === 0) continue;
      const pivot = rows[j];
      const radius = Math.hypot(pivot[j], row[j]);
      const [cos, sin] = [pivot[j] / radius, row[j] / radius];
      for (let i = j; i < end; i++) {
        const above = pivot[i];
        pivot[i] = cos * above + sin * row[i];
        row[i] = cos * row[i] - sin * above;
      }
      row[j] = 0;
      [right[j], height] = [cos * right[j] + sin * height, cos * height - sin * right[j]];
    }
    missed += height ** 2;
  });
  return { columns: flipRows(rows), right, missed };
}
