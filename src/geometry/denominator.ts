import { kernelOf, type Basis } from "../basis/basis.ts";
import { dotRows, type Matrix } from "../basis/matrix.ts";
import { largestSwing, swingPositions } from "../basis/values.ts";

/** The swing of a basis, its largest Σ|b_k|, is found by sampling, so a bound from it keeps a tenth to spare. */
const SWING_MARGIN = 1.1;

/**
 * Returns a test of whether Σ w_ij b_i(u) b_j(v) stays above zero, which a basis that goes negative does not
 * promise. A curve is a net of one row.
 */
export function denominatorTest(u: Basis, v: Basis): (weights: Matrix) => boolean {
  const [sampleU, sampleV] = [sampler(u), sampler(v)];
  return (weights) => {
    const [across, along] = [sampleU(weights.length - 1), sampleV(weights[0].length - 1)];
    const flat = weights.flat();
    // The negative terms total (swing − 1) / 2 at most, so weights this alike cannot cancel.
    const swing = across.swing * along.swing;
    if (Math.min(...flat) * (swing + 1) > SWING_MARGIN * Math.max(...flat) * (swing - 1)) return true;
    const row = new Float64Array(weights[0].length);
    return across.rows.every((factors) => {
      row.fill(0);
      weights.forEach((line, i) => line.forEach((weight, j) => (row[j] += factors[i] * weight)));
      return along.rows.every((values) => dotRows(values, row) > 0);
    });
  };
}

/**
 * Returns a function that gives the basis's swing at a degree, and its values at sample positions. Degree 0 is the
 * constant 1.
 */
function sampler(basis: Basis): (degree: number) => { swing: number; rows: Float64Array[] } {
  const kernel = kernelOf(basis);
  const known = [{ swing: 1, rows: [Float64Array.of(1)] as Float64Array[] }];
  return (degree) =>
    (known[degree] ??= {
      swing: largestSwing(basis, degree),
      rows: swingPositions(degree).map((x) => kernel.atPosition(degree, x).values),
    });
}
