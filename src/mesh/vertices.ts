import { LIMITS } from "../basis/arguments.ts";
import { withPolesClosed } from "../geometry/coincidence.ts";
import { type ShapeAlong, shapeAlong } from "../geometry/evaluate/shape.ts";
import { type Model, surfaceAt } from "../geometry/model.ts";
import { scale, subtract, type Vec3 } from "../geometry/vector.ts";
import { type Block, blocksOf, type Layout } from "./layout.ts";
import { contract, netOf } from "./net.ts";
import { type Table, tabulator } from "./tables.ts";

/** Vertices hold (point − origin) / unit. */
export interface Frame {
  readonly origin: Vec3;
  readonly unit: number;
}

export interface Vertices {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
}

/** Nets have size 1, so rounding leaves 1e-16 in a cross product: below this squared length it shows in the normal. */
const TRUSTED_CROSS = 1e-19;
const NO_AREA_NORMAL: Vec3 = [0, 0, 1];

// The homogeneous curve in v at the present u, and its derivative in u.
const curve = new Float64Array(4 * (LIMITS.degree + 1));
const slope = new Float64Array(4 * (LIMITS.degree + 1));
/** Takes a point of the net to the frame: three offsets, then a factor. */
const placement = new Float64Array(4);
/** Columns of the present row whose normal needs the careful evaluation. */
const doubtful: number[] = [];

/** Evaluates every vertex of the layout, row by row, from one table per direction. */
export function fillVertices(model: Model, layout: Layout, frame: Frame, out: Vertices): void {
  const [tabulateU, tabulateV] = [tabulator(model.u), tabulator(model.v)];
  let offset = 0;
  const fillBlock = (grid: Block, patch: number): void => {
    const net = netOf(model.patches[patch]);
    const [u, v] = [tabulateU(net.m, grid.u), tabulateV(net.n, grid.v)];
    placement.set([...scale(subtract(net.centre, frame.origin), 1 / frame.unit), net.size / frame.unit]);
    const fillRow = net.n === 3 && net.weightSpan < 1e4 ? fillCubicRow : fillAnyRow;
    let shape: ShapeAlong | undefined;
    for (let row = 0; row < grid.u.length; row++, offset += 3 * grid.v.length) {
      contract(net, u.values, row, curve);
      contract(net, u.slopes, row, slope);
      fillRow(v, out.positions, out.normals, offset);
      for (let column = doubtful.pop(); column !== undefined; column = doubtful.pop()) {
        shape ??= shapeAlong(withPolesClosed(surfaceAt(model, patch)));
        out.normals.set(shape.normalAt(grid.u[row], grid.v[column]) ?? NO_AREA_NORMAL, offset + 3 * column);
      }
    }
  };
  layout.grids.forEach((grid, patch) => {
    const start = offset;
    for (const block of blocksOf(grid)) fillBlock(block, patch);
    if (layout.flipped?.has(patch)) for (let k = start; k < offset; k++) out.normals[k] = 0 - out.normals[k];
  });
}

function fillAnyRow(
  { positions: samples, values, slopes }: Table,
  positions: Float32Array,
  normals: Float32Array,
  offset: number,
): void {
  const width = (4 * values.length) / samples.length;
  for (let column = 0, k = 0; column < samples.length; column++, offset += 3) {
    // prettier-ignore
    let x = 0, y = 0, z = 0, w = 0, xu = 0, yu = 0, zu = 0, wu = 0, xv = 0, yv = 0, zv = 0, wv = 0;
    for (let c = 0; c < width; c += 4, k++) {
      const b = values[k];
      const db = slopes[k];
      x += b * curve[c];
      y += b * curve[c + 1];
      z += b * curve[c + 2];
      w += b * curve[c + 3];
      xu += b * slope[c];
      yu += b * slope[c + 1];
      zu += b * slope[c + 2];
      wu += b * slope[c + 3];
      xv += db * curve[c];
      yv += db * curve[c + 1];
      zv += db * curve[c + 2];
      wv += db * curve[c + 3];
    }
    const inverse = 1 / w;
    x *= inverse;
    y *= inverse;
    z *= inverse;
    positions[offset] = placement[0] + placement[3] * x;
    positions[offset + 1] = placement[1] + placement[3] * y;
    positions[offset + 2] = placement[2] + placement[3] * z;
    if (
      !putNormal(
        normals,
        offset,
        xu - x * wu,
        yu - y * wu,
        zu - z * wu,
        xv - x * wv,
        yv - y * wv,
        zv - z * wv,
      )
    )
      doubtful.push(column);
  }
}

/**
 * {@link fillAnyRow} unrolled for cubics, which most models are. The basis sums to 1, so measuring from the
 * first point saves a term in every sum; that cancels digits when weights span much, so those take the loop.
 */
// prettier-ignore
function fillCubicRow({ positions: samples, values, slopes }: Table, positions: Float32Array, normals: Float32Array, offset: number): void {
  const x0 = curve[0], x1 = curve[4] - x0, x2 = curve[8] - x0, x3 = curve[12] - x0;
  const y0 = curve[1], y1 = curve[5] - y0, y2 = curve[9] - y0, y3 = curve[13] - y0;
  const z0 = curve[2], z1 = curve[6] - z0, z2 = curve[10] - z0, z3 = curve[14] - z0;
  const w0 = curve[3], w1 = curve[7] - w0, w2 = curve[11] - w0, w3 = curve[15] - w0;
  const xu0 = slope[0], xu1 = slope[4] - xu0, xu2 = slope[8] - xu0, xu3 = slope[12] - xu0;
  const yu0 = slope[1], yu1 = slope[5] - yu0, yu2 = slope[9] - yu0, yu3 = slope[13] - yu0;
  const zu0 = slope[2], zu1 = slope[6] - zu0, zu2 = slope[10] - zu0, zu3 = slope[14] - zu0;
  const wu0 = slope[3], wu1 = slope[7] - wu0, wu2 = slope[11] - wu0, wu3 = slope[15] - wu0;
  const left = placement[0], front = placement[1], bottom = placement[2], size = placement[3];
  for (let column = 0, k = 0, columns = samples.length; column < columns; column++, k += 4, offset += 3) {
    const b1 = values[k + 1], b2 = values[k + 2], b3 = values[k + 3];
    const d1 = slopes[k + 1], d2 = slopes[k + 2], d3 = slopes[k + 3];
    const inverse = 1 / (w0 + b1 * w1 + b2 * w2 + b3 * w3);
    const x = (x0 + b1 * x1 + b2 * x2 + b3 * x3) * inverse;
    const y = (y0 + b1 * y1 + b2 * y2 + b3 * y3) * inverse;
    const z = (z0 + b1 * z1 + b2 * z2 + b3 * z3) * inverse;
    const wu = wu0 + b1 * wu1 + b2 * wu2 + b3 * wu3;
    const wv = d1 * w1 + d2 * w2 + d3 * w3;
    positions[offset] = left + size * x;
    positions[offset + 1] = front + size * y;
    positions[offset + 2] = bottom + size * z;
    const trusted = putNormal(
      normals, offset,
      xu0 + b1 * xu1 + b2 * xu2 + b3 * xu3 - x * wu,
      yu0 + b1 * yu1 + b2 * yu2 + b3 * yu3 - y * wu,
      zu0 + b1 * zu1 + b2 * zu2 + b3 * zu3 - z * wu,
      d1 * x1 + d2 * x2 + d3 * x3 - x * wv,
      d1 * y1 + d2 * y2 + d3 * y3 - y * wv,
      d1 * z1 + d2 * z2 + d3 * z3 - z * wv,
    );
    if (!trusted) doubtful.push(column);
  }
}

/** Writes the unit normal of two tangents, and returns whether their cross product was long enough to trust. */
function putNormal(
  normals: Float32Array,
  offset: number,
  ux: number,
  uy: number,
  uz: number,
  vx: number,
  vy: number,
  vz: number,
): boolean {
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const squared = x * x + y * y + z * z;
  const inverse = 1 / Math.sqrt(squared);
  normals[offset] = x * inverse;
  normals[offset + 1] = y * inverse;
  normals[offset + 2] = z * inverse;
  return squared > TRUSTED_CROSS;
}
