// Signs that a cell's surface does something between its checkpoints.
import type { Cell } from "./cell-error.ts";

/**
 * By how much of their mean the areas of an even cell's quarters may differ. A smaller share would send
 * more smooth cells to the closer look, which costs 16 times as much; a larger one would let folds through.
 */
const EVENNESS = 0.15;

const whole = new Float64Array(3);
const part = new Float64Array(3);
const [du, dv] = [new Float64Array(3), new Float64Array(3)];

/**
 * Whether the four quarters of the cell have much the same area and normal. If not, the surface may fold
 * or bunch up between the checkpoints. `down` and `over` are the offsets to the middle along u and v.
 */
export function isEven({ points, a, b, c, d }: Cell, down: number, over: number): boolean {
  const middle = a + down + over;
  areaOf(points, a, b, c, d, whole);
  return (
    isQuarter(points, a, a + down, middle, a + over) &&
    isQuarter(points, a + down, b, b + over, middle) &&
    isQuarter(points, middle, b + over, c, d + down) &&
    isQuarter(points, a + over, middle, d + down, d)
  );
}

/**
 * Where the surface folds back over itself, its outline can pass between checkpoints that all lie on the mesh.
 * This is by how much: an eighth of the second differences round any checkpoint that faces backwards.
 */
export function foldSlack({ points, stride, a, b, c, d }: Cell): number {
  areaOf(points, a, b, c, d, whole);
  const noise = 1e-6 * (whole[0] ** 2 + whole[1] ** 2 + whole[2] ** 2);
  let largest = 0;
  for (let row = a; row <= b; row += stride) {
    const down = row === a ? 1 : row === b ? -1 : 0;
    for (let p = row; p <= row + d - a; p += 3) {
      const over = p === row ? 1 : p === row + d - a ? -1 : 0;
      tangentAt(points, p, stride, down, du);
      tangentAt(points, p, 3, over, dv);
      const facing =
        (du[1] * dv[2] - du[2] * dv[1]) * whole[0] +
        (du[2] * dv[0] - du[0] * dv[2]) * whole[1] +
        (du[0] * dv[1] - du[1] * dv[0]) * whole[2];
      if (facing >= -noise) continue;
      const inner = p + down * stride + over * 3;
      largest = Math.max(largest, bendAt(points, inner, stride + 3), bendAt(points, inner, stride - 3));
    }
  }
  return largest / 8;
}

/** The tangent of the parabola through three checkpoints: those round p, or at a rim those from p `inwards` (±1). */
function tangentAt(
  points: Float64Array,
  p: number,
  step: number,
  inwards: number,
  tangent: Float64Array,
): void {
  for (let k = 0, at = p + inwards * step; k < 3; k++, at++) {
    const bend = points[at - step] - 2 * points[at] + points[at + step];
    tangent[k] = points[at + step] - points[at - step] - 2 * inwards * bend;
  }
}

function bendAt(points: Float64Array, p: number, step: number): number {
  let squared = 0;
  for (let k = p; k < p + 3; k++) squared += (points[k - step] - 2 * points[k] + points[k + step]) ** 2;
  return Math.sqrt(squared);
}

function isQuarter(points: Float64Array, a: number, b: number, c: number, d: number): boolean {
  areaOf(points, a, b, c, d, part);
  const off = (4 * part[0] - whole[0]) ** 2 + (4 * part[1] - whole[1]) ** 2 + (4 * part[2] - whole[2]) ** 2;
  return off < EVENNESS ** 2 * (whole[0] ** 2 + whole[1] ** 2 + whole[2] ** 2);
}

/** The cross product of a quad's diagonals. */
function areaOf(points: Float64Array, a: number, b: number, c: number, d: number, area: Float64Array): void {
  for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
    area[k] =
      (points[c + i] - points[a + i]) * (points[d + j] - points[b + j]) -
      (points[c + j] - points[a + j]) * (points[d + i] - points[b + i]);
  }
}
