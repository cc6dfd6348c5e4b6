// Distances within one cell of a grid. Points are offsets into one flat array, since this runs for every checkpoint.

/** The usual cut stays unless the other is 2 % better, so that rounding does not flip the cuts of a symmetric shape. */
const CLEARLY_BETTER = 0.98;

/** The squared distance from point p to the segment ab. */
export function toSegment(points: Float64Array, p: number, a: number, b: number): number {
  const ex = points[b] - points[a];
  const ey = points[b + 1] - points[a + 1];
  const ez = points[b + 2] - points[a + 2];
  const dx = points[p] - points[a];
  const dy = points[p + 1] - points[a + 1];
  const dz = points[p + 2] - points[a + 2];
  const reach = dx * ex + dy * ey + dz * ez;
  const span = ex * ex + ey * ey + ez * ez;
  const t = reach <= 0 ? 0 : reach >= span ? 1 : reach / span;
  return (dx - t * ex) ** 2 + (dy - t * ey) ** 2 + (dz - t * ez) ** 2;
}

/** What {@link inspectQuad} found. */
export interface QuadShape {
  /** How far the middles of the two diagonals lie apart, halved. */
  twist: number;
  /** Whether the cut bd follows the surface better than ac. */
  cutBD: boolean;
}

/**
 * Diagonals must miss each other by this share of their length to make a dart, so that rounding makes none.
 */
const DART_MARGIN = 1e-9;

/** Looks at the quad abcd and the surface point `middle` between its corners, and writes the result to `shape`. */
export function inspectQuad(
  points: Float64Array,
  middle: number,
  a: number,
  b: number,
  c: number,
  d: number,
  shape: QuadShape,
): void {
  const ex = points[c] - points[a];
  const ey = points[c + 1] - points[a + 1];
  const ez = points[c + 2] - points[a + 2];
  const fx = points[d] - points[b];
  const fy = points[d + 1] - points[b + 1];
  const fz = points[d + 2] - points[b + 2];
  const nx = ey * fz - ez * fy;
  const ny = ez * fx - ex * fz;
  const nz = ex * fy - ey * fx;
  const area = nx * nx + ny * ny + nz * nz;
  const gx = points[b] - points[a];
  const gy = points[b + 1] - points[a + 1];
  const gz = points[b + 2] - points[a + 2];
  const between = gx * nx + gy * ny + gz * nz;
  const height =
    (points[middle] - points[a]) * nx +
    (points[middle + 1] - points[a + 1]) * ny +
    (points[middle + 2] - points[a + 2]) * nz;
  // Where each diagonal is crossed by the other, times `area`. One that is missed lies inside a dart, and must be the cut.
  const alongAC = (gy * fz - gz * fy) * nx + (gz * fx - gx * fz) * ny + (gx * fy - gy * fx) * nz;
  const alongBD = (gy * ez - gz * ey) * nx + (gz * ex - gx * ez) * ny + (gx * ey - gy * ex) * nz;
  const margin = DART_MARGIN * area;
  if (alongBD < -margin || alongBD > area + margin) shape.cutBD = true;
  else if (alongAC < -margin || alongAC > area + margin) shape.cutBD = false;
  else shape.cutBD = Math.abs(height - between) < CLEARLY_BETTER * Math.abs(height);
  shape.twist = area > 0 ? Math.abs(between) / Math.sqrt(area) / 2 : 0;
}
