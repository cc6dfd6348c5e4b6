// Planes, and the polygons that lie in them.

import { extentOfValues, between } from "../basis/numbers.ts";
import { frameAt } from "./placement.ts";
import {
  add,
  cross,
  distance,
  dot,
  length,
  normalize,
  ORIGIN,
  scale,
  subtract,
  withCoordinate,
  type Vec3,
} from "./vector.ts";

export interface Plane {
  readonly point: Vec3;
  /** Of length 1. */
  readonly normal: Vec3;
}

/** The plane in which one coordinate, from 0 to 2, is zero. */
export const coordinatePlane = (axis: number): Plane => ({
  point: ORIGIN,
  normal: withCoordinate(ORIGIN, axis, 1),
});

/** The signed distance of a point from a plane, positive on the side of its normal. */
export const heightOver = ({ point, normal }: Plane, other: Vec3): number =>
  dot(subtract(other, point), normal);

/** Half the sum of the cross products round a closed polygon: its normal times its area, if it is flat. */
export function vectorAreaOf(corners: readonly Vec3[]): Vec3 {
  const spokes = corners.map((corner) => subtract(corner, corners[0]));
  return scale(
    spokes.reduce((sum, spoke, k) => add(sum, cross(spokes[k - 1] ?? ORIGIN, spoke)), ORIGIN),
    0.5,
  );
}

/** The plane through the three of these points that span the most, or none if they are within `tolerance` of a line. */
export function planeThrough(points: readonly Vec3[], tolerance: number): Plane | undefined {
  const furthest = (away: (point: Vec3) => number): Vec3 => {
    const distances = points.map(away);
    return points[distances.indexOf(extentOfValues(distances)[1])] ?? points[0];
  };
  const first = furthest((point) => distance(point, points[0]));
  const direction = normalize(
    subtract(
      furthest((point) => distance(point, first)),
      first,
    ),
  );
  const spread = (point: Vec3): Vec3 => cross(direction, subtract(point, first));
  const across = spread(furthest((point) => length(spread(point))));
  return length(across) > tolerance ? { point: first, normal: normalize(across) } : undefined;
}

export const liesIn = (plane: Plane, points: readonly Vec3[], tolerance: number): boolean =>
  points.every((point) => Math.abs(heightOver(plane, point)) <= tolerance);

export type Point2 = readonly [number, number];

/** Returns a function that gives a point's coordinates in the plane. Anticlockwise there is anticlockwise about the normal. */
export function flattener(plane: Plane): (point: Vec3) => Point2 {
  const [across, upward] = frameAt(plane.point, plane.normal).axes;
  return (point) => [dot(subtract(point, plane.point), across), dot(subtract(point, plane.point), upward)];
}

/** Where closed polygons cross the level line at `y`, from left to right, each with 1 if it runs down and −1 if up. */
function crossingsAt(polygons: readonly (readonly Point2[])[], y: number): { x: number; turn: number }[] {
  const crossings: { x: number; turn: number }[] = [];
  for (const corners of polygons) {
    for (let k = 0; k < corners.length; k++) {
      const from = corners[k === 0 ? corners.length - 1 : k - 1];
      const to = corners[k];
      if (from[1] > y === to[1] > y) continue;
      const x = from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]);
      crossings.push({ x, turn: from[1] > y ? 1 : -1 });
    }
  }
  return crossings.sort((a, b) => a.x - b.x);
}

/** Whether a point lies inside a closed polygon, by the even-odd rule. */
export const surrounds = (polygon: readonly Point2[], [x, y]: Point2): boolean =>
  crossingsAt([polygon], y).filter((crossing) => crossing.x < x).length % 2 === 1;

/** Enough to see an overlap of a fiftieth of the height. */
const SCAN_LINES = 101;
/** The two sides of a cusp, as of a wing, may cross by this share of the area between their samples. */
const HARMLESS_OVERLAP = 0.002;

/** Whether anticlockwise outlines and clockwise holes fail to bound one face: somewhere they go round twice, or backwards. */
export function overlapsItself(polygons: readonly (readonly Point2[])[]): boolean {
  const heights = extentOfValues(polygons.flat().map(([, y]) => y));
  // Along level lines, this adds up the widths at which the winding number is 1, and those at which it is neither 1
  // nor 0.
  let [covered, wrong] = [0, 0];
  for (let line = 0; line < SCAN_LINES; line++) {
    let winding = 0;
    crossingsAt(polygons, between(heights, (line + 0.5) / SCAN_LINES)).forEach(({ x, turn }, k, all) => {
      winding += turn;
      const width = (all[k + 1]?.x ?? x) - x;
      if (winding === 1) covered += width;
      else if (winding !== 0) wrong += width;
    });
  }
  return wrong > HARMLESS_OVERLAP * covered;
}
