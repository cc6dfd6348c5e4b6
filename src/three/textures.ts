import { DataTexture, FloatType, RGBAFormat } from "three";
import { kernelOf, type Basis } from "../basis/basis.ts";
import { swingOf } from "../basis/values.ts";
import { strongest } from "../geometry/evaluate/curve.ts";
import { nudge } from "../geometry/evaluate/surface.ts";
import type { Patch } from "../geometry/model.ts";
import type { PointRef } from "../geometry/operations/edit-points.ts";
import { scale, subtract } from "../geometry/vector.ts";
import { netOf } from "../mesh/net.ts";
import type { Frame } from "../mesh/vertices.ts";

/** `lupasTexel` in the vertex shader relies on this width. */
const WIDTH = 2048;

/** A list of RGBA float texels that a shader reads by index. It can stand as a uniform itself. */
export class FloatTexture {
  value = new DataTexture();
  data = new Float32Array(0);

  /** Makes room for this many texels. The texture is kept if its size still suits. */
  reserve(texels: number): void {
    const [width, height] = [Math.min(Math.max(texels, 1), WIDTH), Math.ceil(Math.max(texels, 1) / WIDTH)];
    if (4 * width * height === this.data.length) return;
    this.value.dispose();
    this.data = new Float32Array(4 * width * height);
    this.value = new DataTexture(this.data, width, height, RGBAFormat, FloatType);
    this.upload();
  }

  upload(): void {
    this.value.needsUpdate = true;
  }

  dispose(): void {
    this.value.dispose();
  }
}

const HEADER = 2;

/** All control nets, laid out as the vertex shader describes. Each is centred, so small patches keep their digits. */
export class NetTexture extends FloatTexture {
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
    this.upload();
  }

  texelOf({ patch, i, j }: PointRef): number {
    return this.starts[patch] + HEADER + i * this.patches[patch].points[0].length + j;
  }
}

/** How far inside a collapsed edge its normal is taken, times the degree: near enough, yet clear of 32-bit noise. */
const INSET = 3e-4;

/** One direction's basis at every distinct sample. Its size depends on the samples, not on the patches. */
export class TableTexture extends FloatTexture {
  /** The largest Σ|b_k| in the table: how far the surface can reach beyond its net. */
  swing = 1;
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
    this.swing = 1;
    for (const { degree, x, texel } of this.rows) {
      const { values, first, second } = kernel.atPosition(degree, x);
      for (let k = 0, at = 4 * texel; k <= degree; k++, at += 4) {
        this.data[at] = values[k];
        this.data[at + 1] = first[k];
        this.data[at + 2] = second[k];
      }
      this.data[4 * texel + 3] = strongest(values);
      this.swing = Math.max(this.swing, swingOf(values));
    }
    this.upload();
  }
}
