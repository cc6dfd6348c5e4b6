// Finds the triangles of a mesh that a segment or another triangle passes through.

import type { Vec3 } from "../../geometry/vector.ts";
import { nextCorner } from "./sides.ts";

/** With fewer, the tree takes more memory than the triangles, and is no quicker. */
const LEAF = 8;

/** Nested boxes round triangles. Node n has its box at 6n, and is a leaf unless it has a second child; its first is n + 1. */
export class TriangleTree {
  private readonly positions: Float32Array;
  private readonly indices: Uint32Array;
  /** The triangles, sorted so that each node holds a stretch of them. */
  private readonly order: Uint32Array;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** Each node's second child, or 0 for a leaf. */
  private readonly seconds: number[] = [];
  private readonly boxes: Float32Array;
  /** Scratch space for the box that is being made or searched: three minima, then three maxima. */
  private readonly box = new Float64Array(6);
  private readonly stack: number[] = [];

  constructor(positions: Float32Array, indices: Uint32Array) {
    this.positions = positions;
    this.indices = indices;
    this.order = new Uint32Array(indices.length / 3).map((_, triangle) => triangle);
    const centres = new Float32Array(indices.length);
    for (let k = 0; k < indices.length; k++)
      for (let c = 0; c < 3; c++) centres[k - (k % 3) + c] += positions[3 * indices[k] + c] / 3;
    this.divide(centres, 0, this.order.length);
    this.boxes = new Float32Array(6 * this.starts.length);
    this.refit();
  }

  /** To be called when vertices have moved. */
  refit(): void {
    const { boxes, box, seconds } = this;
    for (let node = seconds.length - 1; node >= 0; node--) {
      this.emptyBox();
      if (seconds[node] === 0)
        for (let k = this.starts[node]; k < this.ends[node]; k++) this.widenBox(this.order[k]);
      for (let c = 0; c < 3 && seconds[node] !== 0; c++) {
        box[c] = Math.min(boxes[6 * node + 6 + c], boxes[6 * seconds[node] + c]);
        box[3 + c] = Math.max(boxes[6 * node + 9 + c], boxes[6 * seconds[node] + 3 + c]);
      }
      boxes.set(box, 6 * node);
    }
  }

  /** Calls back with each triangle that the segment passes through, and the share of the way at which it does. */
  alongSegment(from: Vec3, to: Vec3, hit: (triangle: number, share: number) => void): void {
    for (let c = 0; c < 3; c++)
      [this.box[c], this.box[3 + c]] = [Math.min(from[c], to[c]), Math.max(from[c], to[c])];
    this.nearBox((triangle) => {
      const share = this.piercing(from[0], from[1], from[2], to[0], to[1], to[2], triangle);
      if (share > 0) hit(triangle, share);
    });
  }

  /** Calls back with each triangle that crosses this one. Vertices with the same `places` only touch. */
  crossing(
    triangle: number,
    places: Uint32Array,
    hit: (other: number) => void,
    isWanted?: (other: number) => boolean,
  ): void {
    this.emptyBox();
    this.widenBox(triangle);
    this.nearBox((other) => {
      if (other === triangle || isWanted?.(other) === false) return;
      if (this.hasSideThrough(triangle, other, places) || this.hasSideThrough(other, triangle, places))
        hit(other);
    });
  }

  /** Adds a node, and splits its triangles at the middle of the axis along which their centres spread most. */
  private divide(centres: Float32Array, start: number, end: number): void {
    const { order } = this;
    const node = this.starts.length;
    this.starts.push(start);
    this.ends.push(end);
    this.seconds.push(0);
    if (end - start <= LEAF) return;
    let axis = 0;
    let widest = -1;
    let middle = 0;
    for (let c = 0; c < 3; c++) {
      let [low, high] = [Infinity, -Infinity];
      for (let k = start; k < end; k++) {
        low = Math.min(low, centres[3 * order[k] + c]);
        high = Math.max(high, centres[3 * order[k] + c]);
      }
      if (high - low > widest) [axis, widest, middle] = [c, high - low, (low + high) / 2];
    }
    let split = start;
    for (let k = start; k < end; k++) {
      const triangle = order[k];
      if (!(centres[3 * triangle + axis] < middle)) continue;
      order[k] = order[split];
      order[split++] = triangle;
    }
    if (split === start || split === end) split = (start + end) >> 1;
    this.divide(centres, start, split);
    this.seconds[node] = this.starts.length;
    this.divide(centres, split, end);
  }

  private emptyBox(): void {
    this.box.fill(Infinity, 0, 3).fill(-Infinity, 3);
  }

  private widenBox(triangle: number): void {
    const { box, positions, indices } = this;
    for (let k = 3 * triangle; k < 3 * triangle + 3; k++) {
      for (let c = 0; c < 3; c++) {
        const value = positions[3 * indices[k] + c];
        if (value < box[c]) box[c] = value;
        if (value > box[3 + c]) box[3 + c] = value;
      }
    }
  }

  /** Visits each triangle whose box touches `this.box`. */
  private nearBox(visit: (triangle: number) => void): void {
    const { box, boxes, stack } = this;
    stack.push(0);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      let isApart = false;
      for (let c = 0; c < 3 && !isApart; c++)
        isApart = boxes[6 * node + c] > box[3 + c] || boxes[6 * node + 3 + c] < box[c];
      if (isApart) continue;
      if (this.seconds[node] !== 0) stack.push(node + 1, this.seconds[node]);
      else
        for (let k = this.starts[node]; k < this.ends[node]; k++)
          if (this.touchesBox(this.order[k])) visit(this.order[k]);
    }
  }

  private touchesBox(triangle: number): boolean {
    const { box, positions, indices } = this;
    for (let c = 0; c < 3; c++) {
      const first = positions[3 * indices[3 * triangle] + c];
      const second = positions[3 * indices[3 * triangle + 1] + c];
      const third = positions[3 * indices[3 * triangle + 2] + c];
      if (Math.min(first, second, third) > box[3 + c] || Math.max(first, second, third) < box[c])
        return false;
    }
    return true;
  }

  private hasSideThrough(triangle: number, other: number, places: Uint32Array): boolean {
    const { positions: p, indices } = this;
    const [a, b, c] = [
      places[indices[3 * other]],
      places[indices[3 * other + 1]],
      places[indices[3 * other + 2]],
    ];
    for (let k = 3 * triangle; k < 3 * triangle + 3; k++) {
      const [from, to] = [places[indices[k]], places[indices[nextCorner(k)]]];
      if (from === a || from === b || from === c || to === a || to === b || to === c) continue;
      if (
        this.piercing(
          p[3 * from],
          p[3 * from + 1],
          p[3 * from + 2],
          p[3 * to],
          p[3 * to + 1],
          p[3 * to + 2],
          other,
        ) > 0
      )
        return true;
    }
    return false;
  }

  /** The share of a segment at which it passes through a triangle, or 0 if it does not; by the method of Möller and Trumbore. */
  // prettier-ignore
  private piercing(x0: number, y0: number, z0: number, x1: number, y1: number, z1: number, triangle: number): number {
    const { positions: p, indices } = this;
    const a = 3 * indices[3 * triangle], b = 3 * indices[3 * triangle + 1], c = 3 * indices[3 * triangle + 2];
    const ex = p[b] - p[a], ey = p[b + 1] - p[a + 1], ez = p[b + 2] - p[a + 2];
    const fx = p[c] - p[a], fy = p[c + 1] - p[a + 1], fz = p[c + 2] - p[a + 2];
    const dx = x1 - x0, dy = y1 - y0, dz = z1 - z0;
    const hx = dy * fz - dz * fy, hy = dz * fx - dx * fz, hz = dx * fy - dy * fx;
    const determinant = ex * hx + ey * hy + ez * hz;
    // A segment in the triangle's own plane leaves only rounding here.
    const size = (Math.abs(ex) + Math.abs(ey) + Math.abs(ez)) * (Math.abs(hx) + Math.abs(hy) + Math.abs(hz));
    if (!(Math.abs(determinant) > 1e-11 * size)) return 0;
    const sx = x0 - p[a], sy = y0 - p[a + 1], sz = z0 - p[a + 2];
    const u = (sx * hx + sy * hy + sz * hz) / determinant;
    if (u < -ON_SIDE || u > 1 + ON_SIDE) return 0;
    const qx = sy * ez - sz * ey, qy = sz * ex - sx * ez, qz = sx * ey - sy * ex;
    const v = (dx * qx + dy * qy + dz * qz) / determinant;
    const share = (fx * qx + fy * qy + fz * qz) / determinant;
    return v >= -ON_SIDE && u + v <= 1 + ON_SIDE && share > ON_SIDE && share < 1 - ON_SIDE ? share : 0;
  }
}

/** On a symmetric shape a segment often runs exactly between two triangles, and must not slip through. */
const ON_SIDE = 1e-9;
