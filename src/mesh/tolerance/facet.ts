import { toSegment } from "./cell.ts";

/** Nets have size 1, so the frame of a triangle thinner than this is mostly rounding. */
export const SLIVER = 1e-11;

/**
 * A triangle in its own frame, which makes distances to it cheap: the first corner is the origin, the second
 * lies on the x axis and the third above it. It is refilled for every cell, so it allocates nothing.
 */
export class Facet {
  /** The origin, then the unit vectors along x, y and z. */
  readonly #frame = new Float64Array(12);
  /** The second corner's x, then the third corner's x and y. */
  readonly #outline = new Float64Array(3);
  readonly #corners = [0, 0, 0];

  /** The corners are offsets into `points`. */
  set(points: Float64Array, first: number, second: number, third: number): void {
    this.#corners[0] = first;
    this.#corners[1] = second;
    this.#corners[2] = third;
    const frame = this.#frame;
    for (let k = 0; k < 3; k++) {
      frame[k] = points[first + k];
      frame[3 + k] = points[second + k] - frame[k];
      frame[6 + k] = points[third + k] - frame[k];
    }
    this.#outline[0] = normalize(frame, 3);
    const foot = frame[3] * frame[6] + frame[4] * frame[7] + frame[5] * frame[8];
    this.#outline[1] = foot;
    for (let k = 0; k < 3; k++) frame[6 + k] -= foot * frame[3 + k];
    this.#outline[2] = normalize(frame, 6);
    frame[9] = frame[4] * frame[8] - frame[5] * frame[7];
    frame[10] = frame[5] * frame[6] - frame[3] * frame[8];
    frame[11] = frame[3] * frame[7] - frame[4] * frame[6];
  }

  /** The squared distance from the point at offset p to the nearest point of the triangle. */
  squaredDistance(points: Float64Array, p: number): number {
    const x = this.#along(3, points, p);
    const y = this.#along(6, points, p);
    const z = this.#along(9, points, p);
    const base = this.#outline[0];
    const foot = this.#outline[1];
    const height = this.#outline[2];
    if (!(base > SLIVER && height > SLIVER)) return this.#toSliver(points, p);
    let aside = Infinity;
    if (y < 0) aside = toSide(x, y, base, 0);
    if (x * height < y * foot) aside = Math.min(aside, toSide(x, y, foot, height));
    if ((base - x) * height < y * (base - foot))
      aside = Math.min(aside, toSide(x - base, y, foot - base, height));
    return aside === Infinity ? z * z : z * z + aside;
  }

  #toSliver(points: Float64Array, p: number): number {
    const [a, b, c] = this.#corners;
    return Math.min(toSegment(points, p, a, b), toSegment(points, p, b, c), toSegment(points, p, c, a));
  }

  #along(axis: number, points: Float64Array, p: number): number {
    const frame = this.#frame;
    return (
      (points[p] - frame[0]) * frame[axis] +
      (points[p + 1] - frame[1]) * frame[axis + 1] +
      (points[p + 2] - frame[2]) * frame[axis + 2]
    );
  }
}

/** Scales the vector at this offset to length 1, and returns the length it had. */
function normalize(frame: Float64Array, at: number): number {
  const size = Math.sqrt(frame[at] ** 2 + frame[at + 1] ** 2 + frame[at + 2] ** 2);
  const inverse = size > 0 ? 1 / size : 0;
  for (let k = at; k < at + 3; k++) frame[k] *= inverse;
  return size;
}

/** The squared distance in the plane from (x, y) to the segment between the origin and (endX, endY). */
function toSide(x: number, y: number, endX: number, endY: number): number {
  const t = Math.min(Math.max((x * endX + y * endY) / (endX * endX + endY * endY), 0), 1);
  return (x - t * endX) ** 2 + (y - t * endY) ** 2;
}
