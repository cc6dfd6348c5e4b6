// Evaluates the positions and normals of a layout's vertices. For each row, the net is blended along u into one curve
// in v, and that curve is run along the v table. quick-rows.ts does the same in 32 bits.

import { LIMITS } from "../basis/arguments.ts";
import { withPolesClosed } from "../geometry/coincidence.ts";
import { cached, once } from "../geometry/collections.ts";
import { shapeAlong, type ShapeAlong } from "../geometry/evaluate/shape.ts";
import { basesOf, type Model, surfaceAt } from "../geometry/model.ts";
import { scale, subtract, type Vec3 } from "../geometry/vector.ts";
import { blocksOf, type Layout, vertexTotal } from "./layout.ts";
import { contract, netOf } from "./net.ts";
import { type BlockJob, fillQuickly, suitsQuickRows, type Vertices } from "./quick-rows.ts";
import { suitedTo, tabulator } from "./tables.ts";

/** Vertices hold (point − origin) / unit. */
export interface Frame {
  readonly origin: Vec3;
  readonly unit: number;
}

/** Nets have size 1, so rounding leaves 1e-16 in a cross product: below this squared length it shows in the normal. */
const TRUSTED_CROSS = 1e-19;
/** Fewer vertices take under a millisecond in 64 bits, at most degrees. */
const FEWEST_QUICK = 4000;
const NO_AREA_NORMAL: Vec3 = [0, 0, 1];

// The homogeneous curve in v at the present u, and its derivative in u.
const curve = new Float64Array(4 * (LIMITS.degree + 1));
const slope = new Float64Array(4 * (LIMITS.degree + 1));

/**
 * Evaluates every vertex of the layout, row by row, from one table per direction. With `mayRound`, the sums have 32 bits
 * wherever that moves a vertex by less than {@link QUICK_ROUNDING} of its net's size.
 */
export function fillVertices(
  model: Model,
  layout: Layout,
  frame: Frame,
  out: Vertices,
  mayRound = false,
): void {
  const tabulatorFor = cached(tabulator);
  const isQuick = mayRound && vertexTotal(layout) >= FEWEST_QUICK;
  let offset = 0;
  layout.grids.forEach((grid, patch) => {
    const net = netOf(model.patches[patch]);
    const start = offset;
    const bases = basesOf(model, model.patches[patch]);
    const [tabulateU, tabulateV] = [tabulatorFor(bases.u), tabulatorFor(bases.v)];
    const placement = [...scale(subtract(net.centre, frame.origin), 1 / frame.unit), net.size / frame.unit];
    const shape = once(() => shapeAlong(withPolesClosed(surfaceAt(model, patch))));
    for (const block of blocksOf(grid)) {
      const [u, v] = [suitedTo(net, tabulateU(net.m, block.u)), suitedTo(net, tabulateV(net.n, block.v))];
      const job = { net, u, v, placement, out, offset };
      let contracted = -1;
      const fillExactly = (row: number, from: number, to: number): void => {
        if (row !== contracted) {
          contract(net, u.values, u.bands, row, curve);
          contract(net, u.slopes, u.bands, row, slope);
          contracted = row;
        }
        fillRow(job, row, from, to, shape);
      };
      const isFilled = isQuick && suitsQuickRows(model, patch) && fillQuickly(job, fillExactly);
      if (!isFilled) for (let row = 0; row < block.u.length; row++) fillExactly(row, 0, block.v.length);
      offset += 3 * block.u.length * block.v.length;
    }
    if (layout.flipped?.has(patch)) for (let k = start; k < offset; k++) out.normals[k] = 0 - out.normals[k];
  });
}

function fillRow(
  { net, u, v, placement, out, offset }: BlockJob,
  row: number,
  from: number,
  to: number,
  shape: () => ShapeAlong,
): void {
  const { values, slopes, bands } = v;
  const { positions, normals } = out;
  for (
    let column = from, at = offset + 3 * (row * v.positions.length + from);
    column < to;
    column++, at += 3
  ) {
    // prettier-ignore
    let x = 0, y = 0, z = 0, w = 0, xu = 0, yu = 0, zu = 0, wu = 0, xv = 0, yv = 0, zv = 0, wv = 0;
    const end = 4 * bands[2 * column + 1];
    for (let c = 4 * bands[2 * column], k = column * (net.n + 1) + bands[2 * column]; c < end; c += 4, k++) {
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
    positions[at] = placement[0] + placement[3] * x;
    positions[at + 1] = placement[1] + placement[3] * y;
    positions[at + 2] = placement[2] + placement[3] * z;
    // By the quotient rule these are the tangents times w, which does not change the normal's direction.
    xu -= x * wu;
    yu -= y * wu;
    zu -= z * wu;
    xv -= x * wv;
    yv -= y * wv;
    zv -= z * wv;
    x = yu * zv - zu * yv;
    y = zu * xv - xu * zv;
    z = xu * yv - yu * xv;
    const squared = x * x + y * y + z * z;
    const shrink = 1 / Math.sqrt(squared);
    normals[at] = x * shrink;
    normals[at + 1] = y * shrink;
    normals[at + 2] = z * shrink;
    if (!(squared > TRUSTED_CROSS))
      normals.set(shape().normalAt(u.positions[row], v.positions[column]) ?? NO_AREA_NORMAL, at);
  }
}
