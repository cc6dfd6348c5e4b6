// Signs that a cell's surface does something between its checkpoints.
import type { Cell } from "./cell-error.ts";
import { toSegment } from "./cell.ts";

/**
 * By how much of the mean the area of an even cell's corner step may differ. A smaller share would send more smooth
 * cells to the closer look, which costs 16 times as much. At 0.4, 16 times as many folds got through on random nets.
 */
const EVENNESS = 0.25;

const quadNormal = new Float64Array(3);

/**
 * Whether the steps at the cell's four corners have nearly the mean area and normal. If not, the surface may fold or
 * bunch up between the checkpoints. A fold comes in from the rim, so the corners show it first.
 */
// prettier-ignore
export function hasEvenCorners({ points, stride, a, b, c, d }: Cell): boolean {
  setQuadNormal(points, a, b, c, d);
  const share = (3 * stride) / ((b - a) * (d - a));
  const x = quadNormal[0] * share, y = quadNormal[1] * share, z = quadNormal[2] * share;
  const allowed = EVENNESS * EVENNESS * (x * x + y * y + z * z);
  for (let corner = 0; corner < 4; corner++) {
    const p = (corner & 1 ? b - stride : a) + (corner & 2 ? d - a - 3 : 0), q = p + stride;
    const ex = points[q + 3] - points[p], ey = points[q + 4] - points[p + 1], ez = points[q + 5] - points[p + 2];
    const fx = points[p + 3] - points[q], fy = points[p + 4] - points[q + 1], fz = points[p + 5] - points[q + 2];
    const offX = ey * fz - ez * fy - x, offY = ez * fx - ex * fz - y, offZ = ex * fy - ey * fx - z;
    if (!(offX * offX + offY * offY + offZ * offZ < allowed)) return false;
  }
  return true;
}

/**
 * A checkpoint faces backwards only by more than this share of the cell's squared normal, so that rounding makes no
 * fold.
 */
const BACKWARDS_NOISE = 1e-6;

/**
 * Where the surface folds back over itself, its outline can pass between checkpoints that all lie on the mesh.
 * This is by how much: an eighth of the second differences round any checkpoint that faces backwards.
 */
// prettier-ignore
export function foldSlack({ points, stride, a, b, c, d }: Cell): number {
  setQuadNormal(points, a, b, c, d);
  const x = quadNormal[0], y = quadNormal[1], z = quadNormal[2];
  const noise = BACKWARDS_NOISE * (x * x + y * y + z * z);
  let largest = 0;
  for (let row = a; row <= b; row += stride) {
    const down = row === a ? stride : row === b ? -stride : 0, last = row + d - a;
    for (let p = row; p <= last; p += 3) {
      const over = p === row ? 3 : p === last ? -3 : 0;
      let ux, uy, uz, vx, vy, vz;
      if (down === 0) {
        ux = points[p + stride] - points[p - stride]; uy = points[p + stride + 1] - points[p - stride + 1]; uz = points[p + stride + 2] - points[p - stride + 2];
      } else {
        ux = rimTangent(points, p, down); uy = rimTangent(points, p + 1, down); uz = rimTangent(points, p + 2, down);
      }
      if (over === 0) {
        vx = points[p + 3] - points[p - 3]; vy = points[p + 4] - points[p - 2]; vz = points[p + 5] - points[p - 1];
      } else {
        vx = rimTangent(points, p, over); vy = rimTangent(points, p + 1, over); vz = rimTangent(points, p + 2, over);
      }
      if ((uy * vz - uz * vy) * x + (uz * vx - ux * vz) * y + (ux * vy - uy * vx) * z >= -noise) continue;
      const inner = p + down + over;
      largest = Math.max(largest, bendAt(points, inner, stride + 3), bendAt(points, inner, stride - 3));
    }
  }
  return Math.sqrt(largest) / 8;
}

/** Second differences only estimate how much the surface bends, so they count double. */
const BEND_MARGIN = 2;

/**
 * How much further from the triangles than its checkpoints a cell's surface can get, even if it folds. The surface keeps
 * within an eighth of its second differences of the checkpoints' hull. No point of that is further from the corners' hull
 * than some checkpoint is, and the corners' hull keeps within {@link diagonalGap} of the triangles.
 */
export function mostHidden(cell: Cell): number {
  const { points, stride, a, b, d } = cell;
  let alongU = 0;
  let alongV = 0;
  for (let row = a; row <= b; row += stride) {
    for (let p = row, last = row + d - a; p <= last; p += 3) {
      if (row > a && row < b) alongU = Math.max(alongU, bendAt(points, p, stride));
      if (p > row && p < last) alongV = Math.max(alongV, bendAt(points, p, 3));
    }
  }
  return (BEND_MARGIN * (Math.sqrt(alongU) + Math.sqrt(alongV))) / 8 + diagonalGap(cell);
}

/** The distance between the two diagonals. No point between the corners is further than this from the triangles. */
// prettier-ignore
function diagonalGap({ points, spare, a, b, c, d }: Cell): number {
  const ex = points[c] - points[a], ey = points[c + 1] - points[a + 1], ez = points[c + 2] - points[a + 2];
  const fx = points[d] - points[b], fy = points[d + 1] - points[b + 1], fz = points[d + 2] - points[b + 2];
  const gx = points[b] - points[a], gy = points[b + 1] - points[a + 1], gz = points[b + 2] - points[a + 2];
  const nx = ey * fz - ez * fy, ny = ez * fx - ex * fz, nz = ex * fy - ey * fx;
  const along = ((gy * fz - gz * fy) * nx + (gz * fx - gx * fz) * ny + (gx * fy - gy * fx) * nz) / (nx * nx + ny * ny + nz * nz);
  const t = along > 0 ? Math.min(along, 1) : 0;
  points[spare] = points[a] + t * ex; points[spare + 1] = points[a + 1] + t * ey; points[spare + 2] = points[a + 2] + t * ez;
  const fromEnds = Math.min(toSegment(points, a, b, d), toSegment(points, c, b, d), toSegment(points, b, a, c), toSegment(points, d, a, c));
  return Math.sqrt(Math.min(toSegment(points, spare, b, d), fromEnds));
}

/** The second difference at p, squared. */
function bendAt(points: Float64Array, p: number, step: number): number {
  const x = points[p - step] - 2 * points[p] + points[p + step];
  const y = points[p - step + 1] - 2 * points[p + 1] + points[p + step + 1];
  const z = points[p - step + 2] - 2 * points[p + 2] + points[p + step + 2];
  return x * x + y * y + z * z;
}

/** One coordinate of the tangent at a rim, from the parabola through p and the next two checkpoints `inwards`. */
function rimTangent(points: Float64Array, p: number, inwards: number): number {
  const slope = 4 * points[p + inwards] - 3 * points[p] - points[p + 2 * inwards];
  return inwards > 0 ? slope : -slope;
}

/** The cross product of a quad's diagonals. */
// prettier-ignore
function setQuadNormal(points: Float64Array, a: number, b: number, c: number, d: number): void {
  const ex = points[c] - points[a], ey = points[c + 1] - points[a + 1], ez = points[c + 2] - points[a + 2];
  const fx = points[d] - points[b], fy = points[d + 1] - points[b + 1], fz = points[d + 2] - points[b + 2];
  quadNormal[0] = ey * fz - ez * fy;
  quadNormal[1] = ez * fx - ex * fz;
  quadNormal[2] = ex * fy - ey * fx;
}
