// A carrier is the underlying, untrimmed surface of a CAD face. All kinds have one interface, so that faces.ts can
// find the part that a face covers and ask for it as Bézier patches. Analytic and swept surfaces are here, and
// B-spline surfaces are in spline-carriers.ts.

import { transpose } from "../../../basis/matrix.ts";
import { clamp, type Interval } from "../../../basis/numbers.ts";
import { type Patch, rearrange, type SplineSurface } from "../../../geometry/model.ts";
import { inverted, placedBy, type Placement, turnedBy } from "../../../geometry/placement.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import {
  add,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../geometry/vector.ts";
import { nearestOn } from "./path-search.ts";
import { arcsBetween, ellipsePath, ENDLESS, linePath, type Path, TURN } from "./paths.ts";
import { wrapped } from "./pieces.ts";

/** A place on a surface, in its two parameters. */
export type Uv = readonly [number, number];

/** A CAD file's surface, which faces are cut from, in that file's own parameters. */
export interface Carrier {
  /** The range of u, and that of v. They may be unbounded. */
  readonly domains: readonly Interval[];
  /** The period of each direction in which the surface is closed. */
  readonly periods: readonly (number | undefined)[];
  /** The knots in each direction. A face that ends at one, but for rounding, is made to end there. */
  readonly breaks: readonly (readonly number[])[];
  pointAt(uv: Uv): Vec3;
  /** The parameters of a point on it. `near` is those of a neighbour. */
  uvOf(point: Vec3, near?: Uv): Uv;
  /** The part over a bounded rectangle of parameters, as exact Bézier patches. */
  patches(u: Interval, v: Interval): Patch[];
  /** The same part with the file's own net, if it can be a Lupaş spline. */
  spline?(u: Interval, v: Interval): SplineSurface | undefined;
  /** Whether a piece is a part of its border, as far as their control points show. */
  isBorder?(piece: Polygon): boolean;
  /** A cone's other half, beyond its apex, or the other sheet of a torus that passes through its axis. */
  readonly otherHalf?: Carrier;
}

/** A point nearer to the axis than this share of its coordinates' magnitude is on it but for rounding: a pole. */
const ON_AXIS = 1e-13;
/** A revolution within this many radians of a turn is closed. */
const WHOLE_REVOLUTION = 1e-6;
/** An extruded line may lie at a flat angle to the step, so it is searched this many times as far out as the point is. */
const EXTRUSION_REACH = 100;

/** The frame's xy plane, with u along x and v along y. */
export function planeCarrier(frame: Placement, domains = [ENDLESS, ENDLESS]): Carrier {
  const back = inverted(frame);
  const pointAt = ([u, v]: Uv): Vec3 => placedBy(frame, [u, v, 0]);
  return {
    domains,
    periods: [],
    breaks: [[], []],
    pointAt,
    uvOf(point) {
      const [u, v] = placedBy(back, point);
      return [u, v];
    },
    patches: (us, vs) => [{ points: us.map((u) => vs.map((v) => pointAt([u, v]))) }],
  };
}

/**
 * A profile turned about the frame's z axis. u is the angle, and v the profile's parameter. `profileAt` gives v from
 * a point's distance from the axis and its height, where a formula can spare the search.
 */
export function revolvedCarrier(
  frame: Placement,
  profile: Path,
  angles: Interval = [0, TURN],
  profileAt?: (radius: number, height: number) => number,
): Carrier {
  const back = inverted(frame);
  const turned = (point: Vec3, [cos, sin]: Vec3): Vec3 => {
    const [x, y, z] = placedBy(back, point);
    const isOnAxis = Math.hypot(x, y) < ON_AXIS * (length(point) + length(frame.origin));
    return placedBy(frame, isOnAxis ? [0, 0, z] : [x * cos - y * sin, x * sin + y * cos, z]);
  };
  const start = profile.pointAt(clamp(0, ...profile.domain));
  return {
    domains: [angles, profile.domain],
    periods: [angles[1] - angles[0] > TURN - WHOLE_REVOLUTION ? TURN : undefined, profile.period],
    breaks: [[], profile.breaks ?? []],
    pointAt: ([u, v]) => turned(profile.pointAt(v), [Math.cos(u), Math.sin(u), 0]),
    uvOf(point) {
      const [x, y, z] = placedBy(back, point);
      const radius = Math.hypot(x, y);
      const v =
        profileAt?.(radius, z) ??
        nearestOn(
          profile,
          (each) => {
            const [a, b, c] = placedBy(back, each);
            return Math.hypot(Math.hypot(a, b) - radius, c - z);
          },
          2 * (distance(point, frame.origin) + distance(start, frame.origin)),
        );
      const [a, b] = placedBy(back, profile.pointAt(v));
      // Into the turn that is centred on the surface's own angles.
      const low = (angles[0] + angles[1]) / 2 - Math.PI;
      return [low + wrapped(Math.atan2(y, x) - Math.atan2(b, a) - low, TURN), v];
    },
    patches: (u, v) =>
      arcsBetween(...u).flatMap((arc) =>
        profile.pieces(...v).map(({ points, weights }) => ({
          points: arc.points.map((corner) => points.map((point) => turned(point, corner))),
          weights: arc.weights.map((weight) => points.map((_, j) => weight * (weights?.[j] ?? 1))),
        })),
      ),
  };
}

/**
 * A cone with this radius at height 0, or a cylinder if the half angle is 0. v is the height, and ends at the apex.
 */
export function coneCarrier(frame: Placement, radius: number, halfAngle = 0): Carrier {
  const slope = Math.tan(halfAngle);
  // `side` is −1 beyond the apex, where the line has crossed the axis.
  const over = (domain: Interval, side: number): Carrier =>
    revolvedCarrier(
      frame,
      linePath(placedBy(frame, [radius, 0, 0]), turnedBy(frame, [slope, 0, 1]), domain),
      [0, TURN],
      (away, height) => clamp(((side * away - radius) * slope + height) / (1 + slope * slope), ...domain),
    );
  if (halfAngle === 0) return over(ENDLESS, 1);
  const apex = -radius / slope;
  const halves = [over([apex, Infinity], Math.sign(slope)), over([-Infinity, apex], -Math.sign(slope))];
  const [own, otherHalf] = halfAngle > 0 ? halves : halves.toReversed();
  return { ...own, otherHalf };
}

/**
 * A sphere has a major radius of 0. v is the angle from the equator.
 *
 * A tube that is wider than its ring passes through the axis, which parts it into an apple outside and a lemon inside. A face
 * lies on one of them. With a negative major radius, as some programs write a lemon, that is the one that faces outwards.
 */
export function torusCarrier(frame: Placement, major: number, minor: number): Carrier {
  const [x, y, z] = frame.axes;
  const sheetAbout = (centre: number, facesOut: boolean): Carrier => {
    const way = facesOut ? 1 : -1;
    const circle = {
      origin: placedBy(frame, [centre, 0, 0]),
      axes: [scale(x, minor), scale(z, way * minor), y],
    };
    // A circle that crosses the axis is used only up to the angle at which it does.
    const reach = Math.abs(centre) < minor ? Math.acos(-centre / minor) : undefined;
    const back = inverted(frame);
    return {
      ...revolvedCarrier(frame, ellipsePath(circle, reach ? [-reach, reach] : undefined)),
      uvOf(point) {
        const [a, b, height] = placedBy(back, point);
        const v = Math.atan2(way * height, Math.hypot(a, b) - centre);
        return [wrapped(Math.atan2(b, a), TURN), reach ? clamp(v, -reach, reach) : wrapped(v, TURN)];
      },
    };
  };
  if (major === 0 || major >= minor) return sheetAbout(major, true);
  return -major >= minor
    ? sheetAbout(-major, false)
    : { ...sheetAbout(major, true), otherHalf: sheetAbout(-major, false) };
}

/** A path moved along a straight line. u is the path's parameter, and v counts `step`s. */
export function extrudedCarrier(path: Path, step: Vec3, steps = ENDLESS): Carrier {
  const start = path.pointAt(clamp(0, ...path.domain));
  return {
    domains: [path.domain, steps],
    periods: [path.period],
    breaks: [path.breaks ?? [], []],
    pointAt: ([u, v]) => add(path.pointAt(u), scale(step, v)),
    uvOf(point) {
      const u = nearestOn(
        path,
        (each) => length(cross(subtract(point, each), normalize(step))),
        EXTRUSION_REACH * distance(point, start),
      );
      return [u, dot(subtract(point, path.pointAt(u)), step) / dot(step, step)];
    },
    patches: (u, v) =>
      path.pieces(...u).map(({ points, weights }) => ({
        points: points.map((point) => v.map((count) => add(point, scale(step, count)))),
        ...(weights && { weights: weights.map((weight) => [weight, weight]) }),
      })),
  };
}

/** The same surface with u and v changed over, and so facing the other way. */
export function transposed(carrier: Carrier): Carrier {
  const swap = ([u, v]: Uv): Uv => [v, u];
  return {
    domains: carrier.domains.toReversed(),
    periods: [carrier.periods[1], carrier.periods[0]],
    breaks: carrier.breaks.toReversed(),
    pointAt: (uv) => carrier.pointAt(swap(uv)),
    uvOf: (point, near) => swap(carrier.uvOf(point, near && swap(near))),
    patches: (u, v) => carrier.patches(v, u).map((patch) => rearrange(patch, transpose)),
  };
}
