import { kernelOf, type Basis } from "../basis/basis.ts";
import { swingOf } from "../basis/values.ts";
import { strongest } from "../geometry/evaluate/curve.ts";
import { nudge } from "../geometry/evaluate/surface.ts";
import { FloatTexture } from "./float-texture.ts";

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
