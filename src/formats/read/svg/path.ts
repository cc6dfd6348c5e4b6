// Cuts an SVG path into lines, quadratics and cubics. An elliptical arc becomes weighted quadratics, which are exact.

import svgpath from "svgpath";
import { LupasError } from "../../../basis/errors.ts";
import { chunk } from "../../../geometry/collections.ts";
import { unitArcs } from "../../../geometry/operations/conics.ts";
import { pathLength, type Polygon } from "../../../geometry/polygon.ts";
import {
  add,
  boundsOf,
  diagonalOf,
  distance,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from "../../../geometry/vector.ts";
import { LIMITS } from "../../../basis/arguments.ts";
import { formatCount } from "../../../basis/phrases.ts";

export const TOO_MANY_CURVES = `the drawing is past the limit of ${formatCount(LIMITS.curves)} curves; simplify its paths`;

export function checkSegmentCount(count: number): void {
  if (count > LIMITS.curves) throw new LupasError(TOO_MANY_CURVES);
}

/**
 * A segment shorter than this share of the path's size is rounding. Relative steps add up to a little beside the start,
 * where the path was meant to close.
 */
const NO_LENGTH = 1e-12;

/** The segments of a path's `d` in the plane z = 0, with arcs exact. Those of no length are left out. */
export function segmentsOfPath(d: string): Polygon[] {
  const path = svgpath(d);
  const { err } = path as { err?: string };
  if (err) throw new LupasError(`the path cannot be read: ${err.replace("SvgPath: ", "")}`);
  const segments: Polygon[] = [];
  let start = ORIGIN;
  path
    .abs()
    .unshort()
    .iterate(([command, ...rest], _, x, y) => {
      const values = rest as number[];
      const here: Vec3 = [x, y, 0];
      const points = chunk(values, 2).map(([a, b]): Vec3 => [a, b, 0]);
      if (command === "M") start = points[0];
      else if (command === "A") segments.push(...arcFrom(here, values));
      else if (command === "H") segments.push({ points: [here, [values[0], y, 0]] });
      else if (command === "V") segments.push({ points: [here, [x, values[0], 0]] });
      else if (command === "Z") segments.push({ points: [here, start] });
      else segments.push({ points: [here, ...points] });
    });
  const size = diagonalOf(boundsOf(segments.flatMap(({ points }) => points)));
  const kept = segments.filter(({ points }) => pathLength(points) > NO_LENGTH * size);
  checkSegmentCount(kept.length);
  return kept;
}

/** SVG gives an arc by its ends. In the frame where its ellipse is the unit circle, the centre follows from the chord. */
function arcFrom(from: Vec3, [rx, ry, degrees, isLarge, isPositive, x, y]: readonly number[]): Polygon[] {
  const to: Vec3 = [x, y, 0];
  if (rx === 0 || ry === 0 || distance(from, to) === 0) return [{ points: [from, to] }];
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [dx, dy] = scale(subtract(to, from), 0.5);
  const halfChord = [(cos * dx + sin * dy) / Math.abs(rx), (cos * dy - sin * dx) / Math.abs(ry)];
  // Radii that are too small to span the chord grow until they do.
  const growth = Math.max(Math.hypot(...halfChord), 1);
  const halfSweepSine = Math.hypot(...halfChord) / growth;
  const sweep =
    (isLarge ? 2 * Math.PI - 2 * Math.asin(halfSweepSine) : 2 * Math.asin(halfSweepSine)) *
    (isPositive ? 1 : -1);
  const startAngle = Math.atan2(halfChord[1], halfChord[0]) - sweep / 2 - (Math.sign(sweep) * Math.PI) / 2;
  const place = ([a, b]: Vec3): Vec3 => {
    const [along, across] = [
      (a - Math.cos(startAngle)) * Math.abs(rx) * growth,
      (b - Math.sin(startAngle)) * Math.abs(ry) * growth,
    ];
    return add(from, [cos * along - sin * across, sin * along + cos * across, 0]);
  };
  const arcs = unitArcs(startAngle, startAngle + sweep);
  return arcs.map(({ points, weights }, k) => ({
    weights,
    points: [
      k === 0 ? from : place(points[0]),
      place(points[1]),
      k === arcs.length - 1 ? to : place(points[2]),
    ],
  }));
}
