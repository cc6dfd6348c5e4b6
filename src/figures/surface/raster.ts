// Hidden-line removal by a depth buffer. The mesh is rasterized once, and each line is then tested against it
// in small steps. No pixel of the raster ends up in the figure.

import { add, scale, subtract, type Vec3 } from "../../geometry/vector.ts";
import { type Mesh, tripleOf } from "../../mesh/mesh.ts";
import { simplified } from "../markup.ts";
import type { Pixel, Projection, Size } from "./projection.ts";

/** As a share of a triangle. Each is drawn this much too large, so that no cell falls between two patches. */
const OVERLAP = 1e-3;
/** In pixels: how far a line may move when the points that it can do without are dropped. */
const LINE_ERROR = 0.04;

/** What the eye sees of a mesh, on a grid that is finer than the figure's pixels. */
export class Raster {
  readonly width: number;
  readonly height: number;
  /** For each cell: the depth, or Infinity; the tone of the side that is seen; and whether that is the back. */
  readonly depths: Float32Array;
  readonly tones: Float32Array;
  readonly backs: Uint8Array;
  /** Cells to a pixel. */
  readonly fineness: number;
  readonly projection: Projection;
  /** Depths are measured from here, so that 32 bits hold them. */
  private readonly referenceDepth: number;

  /** `toneOf` gives a vertex's tone from 0 to 1, on its front or its back. */
  constructor(
    { positions, indices, origin }: Mesh,
    toneOf: (vertex: number, isBack: boolean) => number,
    projection: Projection,
    size: Size,
    fineness: number,
  ) {
    // The outermost cells stay empty, so that every outline closes.
    [this.width, this.height] = [size.width, size.height].map((side) => Math.ceil(side * fineness) + 2);
    this.fineness = fineness;
    this.projection = projection;
    this.depths = new Float32Array(this.width * this.height).fill(Infinity);
    this.tones = new Float32Array(this.depths.length);
    this.backs = new Uint8Array(this.depths.length);
    const corners = Array.from({ length: positions.length / 3 }, (_, k): Corner => {
      const { x, y, depth } = projection.project(add(origin, tripleOf(positions, k)));
      return {
        x: x * fineness + 0.5,
        y: y * fineness + 0.5,
        depth,
        front: toneOf(k, false),
        back: toneOf(k, true),
      };
    });
    this.referenceDepth = corners[0]?.depth ?? 0;
    for (let k = 0; k < indices.length; k += 3)
      this.fill(corners[indices[k]], corners[indices[k + 1]], corners[indices[k + 2]]);
  }

  /**
   * Whether a projected point is seen. It is if any cell round it lies no nearer, give or take `slack`, so that
   * lines on the surface and on its outline are not hidden by the surface itself.
   */
  shows({ x, y, depth }: Pixel & { depth: number }, slack: number): boolean {
    const [column, row] = [x, y].map((at) => Math.round(at * this.fineness + 0.5));
    if (!(depth > 0 && column > 0 && row > 0 && column < this.width - 1 && row < this.height - 1))
      return false;
    for (let j = row - 1; j <= row + 1; j++)
      for (let i = column - 1; i <= column + 1; i++)
        if (this.depths[j * this.width + i] + slack >= depth - this.referenceDepth) return true;
    return false;
  }

  /**
   * Draws a triangle into the cells where it is the nearest so far. One that reaches behind the camera is left
   * out.
   */
  private fill(a: Corner, b: Corner, c: Corner): void {
    const area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (area === 0 || Math.min(a.depth, b.depth, c.depth) <= 0) return;
    // With y running down, a triangle that faces the eye has a negative area.
    const isBack = area > 0;
    const [toneA, toneB, toneC] = isBack ? [a.back, b.back, c.back] : [a.front, b.front, c.front];
    // In perspective it is the inverse of the depth that runs evenly across the picture.
    const { isOrthographic } = this.projection;
    const [evenA, evenB, evenC] = isOrthographic
      ? [a.depth, b.depth, c.depth]
      : [1 / a.depth, 1 / b.depth, 1 / c.depth];
    const left = Math.max(Math.ceil(Math.min(a.x, b.x, c.x)), 1);
    const right = Math.min(Math.max(a.x, b.x, c.x), this.width - 2);
    const bottom = Math.min(Math.max(a.y, b.y, c.y), this.height - 2);
    for (let y = Math.max(Math.ceil(Math.min(a.y, b.y, c.y)), 1); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        // These are the cell's barycentric weights for b and c.
        const s = ((x - a.x) * (c.y - a.y) - (y - a.y) * (c.x - a.x)) / area;
        const t = ((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x)) / area;
        if (s < -OVERLAP || t < -OVERLAP || s + t > 1 + OVERLAP) continue;
        const even = evenA + s * (evenB - evenA) + t * (evenC - evenA);
        const depth = (isOrthographic ? even : 1 / even) - this.referenceDepth;
        const cell = y * this.width + x;
        if (depth >= this.depths[cell]) continue;
        this.depths[cell] = depth;
        this.tones[cell] = toneA + s * (toneB - toneA) + t * (toneC - toneA);
        this.backs[cell] = isBack ? 1 : 0;
      }
    }
  }
}

/** A vertex, placed in cells, with its tone on each side of the surface. */
interface Corner extends Pixel {
  readonly depth: number;
  readonly front: number;
  readonly back: number;
}

/** The stretches of polylines in space that are seen, in pixels. */
export function seenParts(lines: readonly (readonly Vec3[])[], raster: Raster, slack: number): number[][] {
  const parts: number[][] = [];
  for (const line of lines) {
    let part: number[] | undefined;
    const visit = (point: Vec3): void => {
      const place = raster.projection.project(point);
      if (!raster.shows(place, slack)) {
        part = undefined;
        return;
      }
      if (!part) {
        part = [];
        parts.push(part);
      }
      part.push(place.x, place.y);
    };
    line.forEach((point, k) => {
      const [from, to] = [line[k - 1] ?? point, point].map(raster.projection.project);
      // About a step to each cell, unless it runs far out of the picture.
      const steps = Math.min(
        Math.ceil(0.7 * raster.fineness * Math.hypot(to.x - from.x, to.y - from.y)),
        4 * raster.width,
      );
      for (let step = 1; step < steps; step++)
        visit(add(line[k - 1], scale(subtract(point, line[k - 1]), step / steps)));
      visit(point);
    });
  }
  // A stretch of only one or two steps would show as a speck.
  return parts.filter((part) => part.length > 4).map((part) => simplified(part, LINE_ERROR));
}
