// Points, vectors and axis-aligned boxes. No function changes its arguments, and an axis is 0, 1 or 2 for x, y or z.

export type Vec3 = readonly [number, number, number];

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const ORIGIN: Vec3 = [0, 0, 0];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const distance = (a: Vec3, b: Vec3): number => length(subtract(a, b));

export function length(a: Vec3): number {
  const squared = dot(a, a);
  // Math.hypot is several times slower, so it is kept for squares that leave a double's range.
  return squared > 1e-290 && squared < Infinity ? Math.sqrt(squared) : Math.hypot(a[0], a[1], a[2]);
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The unit vector in the same direction. The zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  const size = length(a);
  return size > 0 ? [a[0] / size, a[1] / size, a[2] / size] : ORIGIN;
}

/** The box around the points; a box of no size at the origin if there are none. */
export const boundsOf = (points: readonly Vec3[]): Bounds => boundsOfRows([points]);

/** {@link boundsOf} all the points in several rows, as of a net. */
export function boundsOfRows(rows: readonly (readonly Vec3[])[]): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < rows[i].length; j++) {
      const point = rows[i][j];
      for (let axis = 0; axis < 3; axis++) {
        if (point[axis] < min[axis]) min[axis] = point[axis];
        if (point[axis] > max[axis]) max[axis] = point[axis];
      }
    }
  }
  return min[0] <= max[0] ? { min, max } : { min: ORIGIN, max: ORIGIN };
}

export const centreOf = ({ min, max }: Bounds): Vec3 => scale(add(min, max), 0.5);
export const diagonalOf = ({ min, max }: Bounds): number => distance(min, max);

/** The box with a margin added on every side. */
export const widened = ({ min, max }: Bounds, margin: number): Bounds => ({
  min: subtract(min, [margin, margin, margin]),
  max: add(max, [margin, margin, margin]),
});

/** Whether a point lies inside a box or on its boundary. */
export const holds = ({ min, max }: Bounds, [x, y, z]: Vec3): boolean =>
  x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1] && z >= min[2] && z <= max[2];

export const meanOf = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add), 1 / points.length);

/** The point of the line through `from` and `to` that is nearest to `point`. */
export function footOn(from: Vec3, to: Vec3, point: Vec3): Vec3 {
  const direction = normalize(subtract(to, from));
  return add(from, scale(direction, dot(subtract(point, from), direction)));
}

export const withCoordinate = ([x, y, z]: Vec3, axis: number, value: number): Vec3 => [
  axis === 0 ? value : x,
  axis === 1 ? value : y,
  axis === 2 ? value : z,
];

/** The point with one coordinate negated. Subtracting from 0 avoids −0. */
export const mirrored = (point: Vec3, axis: number): Vec3 => withCoordinate(point, axis, 0 - point[axis]);
