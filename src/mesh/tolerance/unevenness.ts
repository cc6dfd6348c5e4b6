// Signs that a cell's surface does something between its checkpoints.
import type { Cell } from "./cell-error.ts";

/**
 * By how much of their mean the areas of an even cell's quarters may differ. A smaller share would send
 * more smooth cells to the closer look, which costs 16 times as much; a larger one would let folds through.
 */
export const EVENNESS = 0.15;

const whole = new Float64Array(3);

/**
 * How far the cell's quarters are from having the same area and normal, as a share of their mean. If it is much, the
 * surface may fold or bunch up between the checkpoints. `down` and `over` are the offsets to the middle along u and v.
 */
// prettier-ignore
export function unevennessOf({ points, a, b, c, d }: Cell, down: number, over: number): number {
  setWhole(points, a, b, c, d);
  const x = whole[0] / 4, y = whole[1] / 4, z = whole[2] / 4;
  let largest = 0;
  for (let quarter = 0; quarter < 4; quarter++) {
    const first = a + (quarter & 1 ? down : 0) + (quarter & 2 ? over : 0);
    const high = quarter & 1 ? b - a - down : down, wide = quarter & 2 ? d - a - over : over;
    const ex = points[first + high + wide] - points[first], ey = points[first + high + wide + 1] - points[first + 1], ez = points[first + high + wide + 2] - points[first + 2];
    const fx = points[first + wide] - points[first + high], fy = points[first + wide + 1] - points[first + high + 1], fz = points[first + wide + 2] - points[first + high + 2];
    const off = (ey * fz - ez * fy - x) ** 2 + (ez * fx - ex * fz - y) ** 2 + (ex * fy - ey * fx - z) ** 2;
    if (off > largest) largest = off;
  }
  return Math.sqrt(largest / (x * x + y * y + z * z));
}

/**
 * Where the surface folds back over itself, its outline can pass between checkpoints that all lie on the mesh.
 * This is by how much: an eighth of the second differences round any checkpoint that faces backwards.
 */
export function foldSlack({ points, stride, a, b, c, d }: Cell): number {
  setWhole(points, a, b, c, d);
  const [x, y, z] = [whole[0], whole[1], whole[2]];
  const noise = 1e-6 * (x * x + y * y + z * z);
  let largest = 0;
  for (let row = a; row <= b; row += stride) {
    const down = row === a ? 1 : row === b ? -1 : 0;
    for (let p = row; p <= row + d - a; p += 3) {
      const over = p === row ? 1 : p === row + d - a ? -1 : 0;
      const ux = tangentAt(points, p, stride, down);
      const uy = tangentAt(points, p + 1, stride, down);
      const uz = tangentAt(points, p + 2, stride, down);
      const vx = tangentAt(points, p, 3, over);
      const vy = tangentAt(points, p + 1, 3, over);
      const vz = tangentAt(points, p + 2, 3, over);
      if ((uy * vz - uz * vy) * x + (uz * vx - ux * vz) * y + (ux * vy - uy * vx) * z >= -noise) continue;
      const inner = p + down * stride + over * 3;
      largest = Math.max(largest, bendAt(points, inner, stride + 3), bendAt(points, inner, stride - 3));
    }
  }
  return largest / 8;
}

function bendAt(points: Float64Array, p: number, step: number): number {
  let squared = 0;
  for (let k = p; k < p + 3; k++) squared += (points[k - step] - 2 * points[k] + points[k + step]) ** 2;
  return Math.sqrt(squared);
}

/** One coordinate of the tangent of the parabola through three checkpoints: those round p, or at a rim those from p `inwards` (±1). */
function tangentAt(points: Float64Array, p: number, step: number, inwards: number): number {
  if (inwards === 0) return points[p + step] - points[p - step];
  return inwards * (4 * points[p + inwards * step] - 3 * points[p] - points[p + 2 * inwards * step]);
}

/** The cross product of a quad's diagonals. */
// prettier-ignore
function setWhole(points: Float64Array, a: number, b: number, c: number, d: number): void {
  const ex = points[c] - points[a], ey = points[c + 1] - points[a + 1], ez = points[c + 2] - points[a + 2];
  const fx = points[d] - points[b], fy = points[d + 1] - points[b + 1], fz = points[d + 2] - points[b + 2];
  whole[0] = ey * fz - ez * fy;
  whole[1] = ez * fx - ex * fz;
  whole[2] = ex * fy - ey * fx;
}

/** How far four times a quad's area is from the whole's, squared. */

/** Adds the cross product of a quad's diagonals, times a factor. */
