// How far the checkpoints of one cell lie from its two triangles. Distances are squared.
import { Facet, SLIVER } from "./facet.ts";

/**
 * A block of checkpoints in a flat array of points: `a` is its first corner, `b` the next along u, `d` the next
 * along v, and `c` the one opposite.
 */
export interface Cell {
  points: Float64Array;
  /** The offset from one checkpoint to the next along u; along v it is 3. */
  stride: number;
  /** Where the array has room for one more point. */
  spare: number;
  a: number;
  b: number;
  c: number;
  d: number;
  /** Whether it is cut along bd and not along ac. */
  cutBD: boolean;
}

/** A cell to be filled again and again, so that measuring allocates nothing. */
export function emptyCell(): Cell {
  return { points: new Float64Array(0), stride: 0, spare: 0, a: 0, b: 0, c: 0, d: 0, cutBD: false };
}

/** The largest distance from the checkpoints between two samples to their chord. */
// prettier-ignore
export function sag(points: Float64Array, from: number, to: number, step: number): number {
  const ox = points[from], oy = points[from + 1], oz = points[from + 2];
  const ex = points[to] - ox, ey = points[to + 1] - oy, ez = points[to + 2] - oz;
  const shrink = 1 / (ex * ex + ey * ey + ez * ez + 1e-300);
  let largest = 0;
  for (let p = from + step; p < to; p += step) {
    const dx = points[p] - ox, dy = points[p + 1] - oy, dz = points[p + 2] - oz;
    const along = (dx * ex + dy * ey + dz * ez) * shrink;
    const t = along < 0 ? 0 : along > 1 ? 1 : along;
    const squared = (dx - t * ex) ** 2 + (dy - t * ey) ** 2 + (dz - t * ez) ** 2;
    if (!(squared <= largest)) largest = squared;
  }
  return largest;
}

/** The largest sag of the cell's four sides. */
export function rimError({ points, stride, a, b, c, d }: Cell): number {
  return Math.max(
    sag(points, a, b, stride),
    sag(points, d, c, stride),
    sag(points, a, d, 3),
    sag(points, b, c, 3),
  );
}

/**
 * The largest distance from inside the cell to its triangles, or `known` if that is more. The distance has
 * a sharp ridge over the cut, so each row of checkpoints is also measured just where it crosses that.
 *
 * Much of the sampler's time is spent here, so both triangles' frames are kept in local numbers. They share the x axis,
 * which runs along the cut. A point on one triangle's side of the ridge that lies over that triangle is nearest to it.
 */
// prettier-ignore
export function innerError(cell: Cell, known: number): number {
  const { points, stride, a, b, c, d, cutBD, spare } = cell;
  const start = cutBD ? b : a, end = cutBD ? d : c, leftApex = cutBD ? c : b, rightApex = cutBD ? a : d;
  const ox = points[start], oy = points[start + 1], oz = points[start + 2];
  let ex = points[end] - ox, ey = points[end + 1] - oy, ez = points[end + 2] - oz;
  const base = Math.sqrt(ex * ex + ey * ey + ez * ez);
  let shrink = base > 0 ? 1 / base : 0;
  ex *= shrink; ey *= shrink; ez *= shrink;

  let lx = points[leftApex] - ox, ly = points[leftApex + 1] - oy, lz = points[leftApex + 2] - oz;
  const leftFoot = lx * ex + ly * ey + lz * ez;
  lx -= leftFoot * ex; ly -= leftFoot * ey; lz -= leftFoot * ez;
  const leftHeight = Math.sqrt(lx * lx + ly * ly + lz * lz);
  shrink = leftHeight > 0 ? 1 / leftHeight : 0;
  lx *= shrink; ly *= shrink; lz *= shrink;

  let rx = points[rightApex] - ox, ry = points[rightApex + 1] - oy, rz = points[rightApex + 2] - oz;
  const rightFoot = rx * ex + ry * ey + rz * ez;
  rx -= rightFoot * ex; ry -= rightFoot * ey; rz -= rightFoot * ez;
  const rightHeight = Math.sqrt(rx * rx + ry * ry + rz * rz);
  shrink = rightHeight > 0 ? 1 / rightHeight : 0;
  rx *= shrink; ry *= shrink; rz *= shrink;

  const isSound = base > SLIVER && leftHeight > SLIVER && rightHeight > SLIVER;
  let largest = known, areFacetsSet = false;
  for (let row = a + stride; row < b; row += stride) {
    const last = row + d - a;
    let before = (points[row] - ox) * (lx - rx) + (points[row + 1] - oy) * (ly - ry) + (points[row + 2] - oz) * (lz - rz);
    for (let p = row + 3; p <= last; p += 3) {
      let px = points[p] - ox, py = points[p + 1] - oy, pz = points[p + 2] - oz;
      const side = px * (lx - rx) + py * (ly - ry) + pz * (lz - rz);
      // First the checkpoint itself, unless it is on the rim, and then the crossing before it, if there is one.
      for (let turn = p < last ? 0 : 1, turns = before * side < 0 ? 2 : 1; turn < turns; turn++) {
        if (turn === 1) {
          const back = side / (side - before);
          px += back * (points[p - 3] - points[p]); py += back * (points[p - 2] - points[p + 1]); pz += back * (points[p - 1] - points[p + 2]);
        }
        const x = px * ex + py * ey + pz * ez;
        const qx = px - x * ex, qy = py - x * ey, qz = pz - x * ez;
        const tx = side > 0 ? lx : rx, ty = side > 0 ? ly : ry, tz = side > 0 ? lz : rz;
        const foot = side > 0 ? leftFoot : rightFoot, height = side > 0 ? leftHeight : rightHeight;
        const reach = qx * tx + qy * ty + qz * tz, y = reach > 0 ? reach : 0;
        if (isSound && x * height >= y * foot && (base - x) * height >= y * (base - foot)) {
          const zx = qx - y * tx, zy = qy - y * ty, zz = qz - y * tz;
          const squared = zx * zx + zy * zy + zz * zz;
          if (squared > largest) largest = squared;
          continue;
        }
        if (!areFacetsSet) { left.set(points, start, end, leftApex); right.set(points, start, end, rightApex); areFacetsSet = true; }
        points[spare] = ox + px; points[spare + 1] = oy + py; points[spare + 2] = oz + pz;
        largest = raise(largest, points, spare, side > 0);
      }
      before = side;
    }
  }
  return largest;
}

/** A cell whose triangles are this many times as high as its sides bulge has its checkpoints over them, or nearer to them than its sides are. */
const WIDE_ROOF = 12;

/** A roof is low if the normals of its triangles are within about 14° of each other. */
const LOW_ROOF_COSINE = 0.97;

/**
 * {@link innerError} for a cell that does not fold, mostly in a third of the time. Where its triangles make a low,
 * wide roof, a point's height over that is its height over one of their two planes.
 */
// prettier-ignore
export function roofError(cell: Cell, known: number): number {
  const { points, stride, a, b, c, d, cutBD } = cell;
  const start = cutBD ? b : a, end = cutBD ? d : c, leftApex = cutBD ? c : b, rightApex = cutBD ? a : d;
  const ox = points[start], oy = points[start + 1], oz = points[start + 2];
  const ex = points[end] - ox, ey = points[end + 1] - oy, ez = points[end + 2] - oz;
  const fx = points[leftApex] - ox, fy = points[leftApex + 1] - oy, fz = points[leftApex + 2] - oz;
  const gx = points[rightApex] - ox, gy = points[rightApex + 1] - oy, gz = points[rightApex + 2] - oz;
  let lx = ey * fz - ez * fy, ly = ez * fx - ex * fz, lz = ex * fy - ey * fx;
  let rx = gy * ez - gz * ey, ry = gz * ex - gx * ez, rz = gx * ey - gy * ex;
  const leftSize = lx * lx + ly * ly + lz * lz, rightSize = rx * rx + ry * ry + rz * rz;
  // Measured by the longer diagonal, so that a slanted cell counts as the narrow one that it is.
  const span = Math.max(ex * ex + ey * ey + ez * ez, (fx - gx) ** 2 + (fy - gy) ** 2 + (fz - gz) ** 2);
  const least = (WIDE_ROOF * WIDE_ROOF * known + SLIVER * SLIVER) * span;
  if (!(leftSize > least && rightSize > least)) return innerError(cell, known);
  let shrink = 1 / Math.sqrt(leftSize);
  lx *= shrink; ly *= shrink; lz *= shrink;
  shrink = 1 / Math.sqrt(rightSize);
  rx *= shrink; ry *= shrink; rz *= shrink;
  const cosine = lx * rx + ly * ry + lz * rz;
  if (cosine < LOW_ROOF_COSINE) return innerError(cell, known);
  // Over a valley the lower height counts and over a ridge the higher, so a valley is turned into a ridge.
  if (gx * lx + gy * ly + gz * lz > 0) { lx = -lx; ly = -ly; lz = -lz; rx = -rx; ry = -ry; rz = -rz; }

  // Half the sum and half the difference of the two heights, so that the higher needs no branch.
  const mx = (lx + rx) / 2, my = (ly + ry) / 2, mz = (lz + rz) / 2, sx = lx - mx, sy = ly - my, sz = lz - mz;
  let largest = 0;
  for (let row = a + stride; row < b; row += stride) {
    const last = row + d - a;
    let px = points[row] - ox, py = points[row + 1] - oy, pz = points[row + 2] - oz;
    let meanBefore = px * mx + py * my + pz * mz, sideBefore = px * sx + py * sy + pz * sz;
    for (let p = row + 3; p <= last; p += 3) {
      px = points[p] - ox; py = points[p + 1] - oy; pz = points[p + 2] - oz;
      const mean = px * mx + py * my + pz * mz, side = px * sx + py * sy + pz * sz;
      const own = Math.abs(mean + Math.abs(side));
      if (p < last && own > largest) largest = own;
      if (side * sideBefore < 0) {
        const crossing = Math.abs(mean + (side / (side - sideBefore)) * (meanBefore - mean));
        if (crossing > largest) largest = crossing;
      }
      meanBefore = mean; sideBefore = side;
    }
  }
  // Straight over the ridge, a point is a little further from it than from either plane.
  return Math.max(known, (2 * largest * largest) / (1 + cosine));
}

const [left, right] = [new Facet(), new Facet()];

/** The larger of `largest` and the distance from p to the nearer triangle. The likelier one usually settles it. */
function raise(largest: number, points: Float64Array, p: number, leftFirst: boolean): number {
  const first = (leftFirst ? left : right).squaredDistance(points, p);
  if (first <= largest) return largest;
  return Math.max(largest, Math.min(first, (leftFirst ? right : left).squaredDistance(points, p)));
}
