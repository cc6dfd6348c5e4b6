// Affine maps of space, with which CAD files place their parts.

import { LupasError } from "../basis/errors.ts";
import type { Patch } from "./model.ts";
import type { Polygon } from "./polygon.ts";
import { add, cross, dot, length, normalize, ORIGIN, scale, type Vec3 } from "./vector.ts";

/** An affine map, by where it takes the origin and the three unit vectors. */
export interface Placement {
  readonly origin: Vec3;
  readonly axes: readonly Vec3[];
}

/** The identity. Functions recognise this very object, and then skip their work. */
export const IN_PLACE: Placement = {
  origin: ORIGIN,
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

/** Maps a direction, on which the origin has no effect. */
export const turnedBy = ({ axes }: Placement, way: Vec3): Vec3 => [
  axes[0][0] * way[0] + axes[1][0] * way[1] + axes[2][0] * way[2],
  axes[0][1] * way[0] + axes[1][1] * way[1] + axes[2][1] * way[2],
  axes[0][2] * way[0] + axes[1][2] * way[1] + axes[2][2] * way[2],
];

/** Maps a point. */
export const placedBy = (placement: Placement, point: Vec3): Vec3 =>
  add(placement.origin, turnedBy(placement, point));

/** The placement that applies `inner` and then `outer`. */
export const composed = (outer: Placement, inner: Placement): Placement =>
  inner === IN_PLACE
    ? outer
    : { origin: placedBy(outer, inner.origin), axes: inner.axes.map((axis) => turnedBy(outer, axis)) };

export const scaling = (factor: number): Placement => ({
  origin: ORIGIN,
  axes: IN_PLACE.axes.map((axis) => scale(axis, factor)),
});

/** Whether a placement turns a right-handed frame into a left-handed one. */
export const mirrors = ({ axes: [a, b, c] }: Placement): boolean => dot(cross(a, b), c) < 0;

/** The inverse of a placement whose axes are orthonormal. */
export function inverted({ origin, axes }: Placement): Placement {
  const back = { origin: ORIGIN, axes: [0, 1, 2].map((c): Vec3 => [axes[0][c], axes[1][c], axes[2][c]]) };
  return { ...back, origin: scale(turnedBy(back, origin), -1) };
}

/** Two directions with a smaller sine than this are parallel, and span no plane. */
const PARALLEL = 1e-9;
/** A sine or cosine below this is the rounding of a quarter turn, and is made exactly 0. */
const TRIG_ROUNDING = 1e-15;

/** A right-handed frame with this z axis, and its x axis as near to `towards` as can be. */
export function frameAt(origin: Vec3, direction: Vec3, towards: Vec3 = [1, 0, 0]): Placement {
  const z = normalize(direction);
  if (length(z) === 0) throw new LupasError("an axis has no direction");
  const y = [towards, ...IN_PLACE.axes]
    .map((x) => cross(z, normalize(x)))
    .find((each) => length(each) > PARALLEL) as Vec3;
  return { origin, axes: [cross(normalize(y), z), normalize(y), z] };
}

/** The rotation by an angle in radians, anticlockwise about an axis through a point. */
export function rotationAbout(centre: Vec3, axis: Vec3, angle: number): Placement {
  const frame = frameAt(centre, axis);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) =>
    Math.abs(value) < TRIG_ROUNDING ? 0 : value,
  );
  return composed(
    composed(frame, {
      origin: ORIGIN,
      axes: [
        [cos, sin, 0],
        [-sin, cos, 0],
        [0, 0, 1],
      ],
    }),
    inverted(frame),
  );
}

export function placePolygon<P extends Polygon>(placement: Placement, polygon: P): P {
  return placement === IN_PLACE
    ? polygon
    : { ...polygon, points: polygon.points.map((point) => placedBy(placement, point)) };
}

export function placePatch<P extends Patch>(placement: Placement, patch: P): P {
  return placement === IN_PLACE
    ? patch
    : { ...patch, points: patch.points.map((row) => row.map((point) => placedBy(placement, point))) };
}
