import { type Basis, isSameBasis, kernelOf } from "../basis/basis.ts";
import { strongest } from "../geometry/evaluate/curve.ts";
import { nudge } from "../geometry/evaluate/surface.ts";
import { degreeOf, DIRECTIONS, haveSameDegrees, type Model, type Patch } from "../geometry/model.ts";
import type { PointRef } from "../geometry/operations/edit-points.ts";
import { scale, subtract } from "../geometry/vector.ts";
import { blocksOf, type Layout, vertexStarts } from "../mesh/layout.ts";
import { netOf } from "../mesh/net.ts";
import { ownersOf } from "../mesh/stitch.ts";
import type { Frame } from "../mesh/vertices.ts";

/** `lupasTexel` in the vertex shader relies on this width. */
const WIDTH = 2048;

/** A list of RGBA float texels that a shader reads by index. */
export class Texels {
  data = new Float32Array(4);
  /** Goes up with each change of the data. */
  version = 0;

  get width(): number {
    return Math.min(this.data.length / 4, WIDTH);
  }

  get height(): number {
    return Math.ceil(this.data.length / 4 / WIDTH);
  }

  /** Makes room for this many texels, which are about to be written. */
  reserve(texels: number): void {
    const room = 4 * (texels > WIDTH ? WIDTH * Math.ceil(texels / WIDTH) : Math.max(texels, 1));
    if (room !== this.data.length) this.data = new Float32Array(room);
    this.version++;
  }
}

const HEADER = 2;

/** All control nets, laid out as the vertex shader describes. Each is centred, so small patches keep their digits. */
class NetTexels extends Texels {
  /** The first texel of each patch. */
  starts: number[] = [];
  private patches: readonly Patch[] = [];

  fill(patches: readonly Patch[], { origin, unit }: Frame, flipped?: ReadonlySet<number>): void {
    let texels = 0;
    this.patches = patches;
    this.starts = patches.map(({ points }) => {
      const start = texels;
      texels += HEADER + points.length * points[0].length;
      return start;
    });
    this.reserve(texels);
    const { data } = this;
    patches.forEach((patch, index) => {
      const { m, n, centre, size, points } = netOf(patch);
      let at = 4 * this.starts[index];
      data.set(
        [m, n, flipped?.has(index) ? -1 : 1, 0, ...scale(subtract(centre, origin), 1 / unit), size / unit],
        at,
      );
      at += 4 * HEADER;
      for (let i = 0, k = 0; i <= m; i++) {
        for (let j = 0; j <= n; j++, k += 4) {
          for (let c = 0; c < 3; c++) data[at + k + c] = (patch.points[i][j][c] - centre[c]) / size;
          data[at + k + 3] = points[k + 3];
        }
      }
    });
  }

  texelOf({ patch, i, j }: PointRef): number {
    return this.starts[patch] + HEADER + i * this.patches[patch].points[0].length + j;
  }
}

/** How far inside a collapsed edge its normal is taken, times the degree: near enough, yet clear of 32-bit noise. */
const INSET = 3e-4;

/** One direction's basis at every distinct sample. Its size depends on the samples, not on the patches. */
class TableTexels extends Texels {
  private rows: { degree: number; x: number; texel: number }[] = [];
  private texelOf: Map<number, number>[] = [];
  private texels = 0;

  clear(): void {
    this.rows = [];
    this.texelOf = [];
    this.texels = 0;
  }

  /** The first texel of the row for a position, adding the row if it is new. */
  rowFor(degree: number, x: number): number {
    const known = (this.texelOf[degree] ??= new Map());
    if (!known.has(x)) {
      known.set(x, this.texels);
      for (const at of x === 0 || x === 1 ? [x, nudge(x, INSET / degree)] : [x]) {
        this.rows.push({ degree, x: at, texel: this.texels });
        this.texels += degree + 1;
      }
    }
    return known.get(x) ?? 0;
  }

  fill(basis: Basis): void {
    this.reserve(this.texels);
    const kernel = kernelOf(basis);

    for (const { degree, x, texel } of this.rows) {
      const { values, first, second } = kernel.atPosition(degree, x);
      for (let k = 0, at = 4 * texel; k <= degree; k++, at += 4) {
        this.data[at] = values[k];
        this.data[at + 1] = first[k];
        this.data[at + 2] = second[k];
      }
      this.data[4 * texel + 3] = strongest(values);
    }
  }
}

/** All that the shader reads. It is made only once a GPU asks for it, and then only what has changed. */
export class ShaderInputs {
  readonly nets = new NetTexels();
  readonly tables = { u: new TableTexels(), v: new TableTexels() };
  /** For each vertex, the first texels of its net, u row and v row, then the same for its owner. As integers, they stay exact past 2²⁴. */
  samples = new Int32Array(0);
  private last?: Shown;

  update(shown: Shown): void {
    const [{ model, layout, frame }, before] = [shown, this.last];
    const isNew = before?.layout !== layout || !haveSameDegrees(before.model.patches, model.patches);
    if (isNew || before.model.patches !== model.patches) this.nets.fill(model.patches, frame, layout.flipped);
    if (isNew) this.list(shown);
    for (const direction of DIRECTIONS)
      if (isNew || !isSameBasis(before.model[direction], model[direction]))
        this.tables[direction].fill(model[direction]);
    this.last = shown;
  }

  private list({ model, layout }: Shown): void {
    const { nets, tables } = this;
    tables.u.clear();
    tables.v.clear();
    const samples = (this.samples = new Int32Array(6 * vertexStarts(layout)[layout.grids.length]));
    let at = 0;
    layout.grids.forEach((grid, patch) => {
      const [m, n] = DIRECTIONS.map((direction) => degreeOf(model.patches[patch], direction));
      for (const { u, v } of blocksOf(grid)) {
        const columns = Array.from(v, (y) => tables.v.rowFor(n, y));
        for (const x of u) {
          const row = tables.u.rowFor(m, x);
          for (const column of columns) {
            samples[at] = samples[at + 3] = nets.starts[patch];
            samples[at + 1] = samples[at + 4] = row;
            samples[at + 2] = samples[at + 5] = column;
            at += 6;
          }
        }
      }
    });
    for (const [vertex, owner] of ownersOf(layout))
      samples.copyWithin(6 * vertex + 3, 6 * owner, 6 * owner + 3);
  }
}

/** What a geometry holds. */
export interface Shown {
  readonly model: Model;
  readonly layout: Layout;
  readonly frame: Frame;
}
