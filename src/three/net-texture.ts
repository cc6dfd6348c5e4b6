import type { Patch } from "../geometry/model.ts";
import type { PointRef } from "../geometry/operations/edit-points.ts";
import { scale, subtract } from "../geometry/vector.ts";
import { netOf } from "../mesh/net.ts";
import type { Frame } from "../mesh/vertices.ts";
import { FloatTexture } from "./float-texture.ts";

const HEADER = 2;

/** All control nets, laid out as the vertex shader describes. Each is centred, so small patches keep their digits. */
export class NetTexture extends FloatTexture {
  /** The first texel of each patch. */
  starts: number[] = [];
  private patches: readonly Patch[] = [];

  fill(patches: readonly Patch[], { origin, unit }: Frame): void {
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
      data.set([m, n, 0, 0, ...scale(subtract(centre, origin), 1 / unit), size / unit], at);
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
