// The curves of CAD files: lines, conics and B-splines behind one interface, which evaluates them in the file's own
// parameter and converts any range of it to Bézier pieces.

import { LupasError } from "../../../basis/errors.ts";
import { between, clamp, evenSteps, type Interval } from "../../../basis/numbers.ts";
import { once } from "../../../geometry/collections.ts";
import type { SplineCurve } from "../../../geometry/model.ts";
import type { CutCurve } from "../../../geometry/operations/b-spline.ts";
import { unitArcs } from "../../../geometry/operations/conics.ts";
import { placedBy, type Placement, placePolygon } from "../../../geometry/placement.ts";
import { endOf, pathLength, type Polygon } from "../../../geometry/polygon.ts";
import { add, distance, dot, length, scale, subtract, type Vec3 } from "../../../geometry/vector.ts";
import { backwards, partOfPiece, pieceAt, pointOfPiece, portionsOf, wrapped } from "./pieces.ts";

/** A CAD file's curve, in that file's own parameter. */
export interface Path {
  /** The range of its parameter, which may be endless. */
  readonly domain: Interval;
  /** The length of one lap in its parameter, if it closes up. */
  readonly period?: number;
  /** The parameters at which its pieces meet, with both ends, if it is a spline. */
  readonly breaks?: readonly number[];
  pointAt(t: number): Vec3;
  /** The parameter of the nearest point, where a formula gives it. */
  parameterOf?(point: Vec3): number;
  /** Classical Bézier pieces, from `from` up to `to`. */
  pieces(from: number, to: number): Polygon[];
  /** All of it with the file's own points, if it can be a Lupaş spline. */
  readonly spline?: () => SplineCurve | undefined;
  /**
   * Parameters to start a search from, with no more than one bend between neighbours. Those of an endless path reach
   * about this far from its origin.
   */
  stations(reach: number): number[];
}

/** The range of a parameter that nothing bounds. */
export const ENDLESS: Interval = [-Infinity, Infinity];
export const TURN = 2 * Math.PI;

/** The steps between a path's stations. A part of a spline has more for each of its breaks. */
const STATION_STEPS = { line: 4, ellipse: 16, openConic: 32, part: 16, perBreak: 4 };
/** An arc within this many radians of a turn is closed. */
const WHOLE_TURN = 1e-9;
/** Pieces of a hyperbola that span no more than this keep their middle weight, cosh(span / 2), under 1.6. */
const HYPERBOLA_SPAN = 2;
/** A longer range gets longer pieces, so that no file can ask for any number of them. */
const MOST_HYPERBOLA_PIECES = 50;
/** Files give a quarter turn to six or seven digits, so an arc this near to whole quarters is made exact. */
const WHOLE_QUARTERS = 1e-6;
/** Two parameters within this share of the period are the same place. */
const SAME_PLACE = 1e-7;

/** All of a bounded path, as Bézier pieces. */
export const piecesOf = (path: Path): Polygon[] => path.pieces(...path.domain);

/** The line origin + t · step. */
export function linePath(origin: Vec3, step: Vec3, domain = ENDLESS): Path {
  const pointAt = (t: number): Vec3 => add(origin, scale(step, t));
  return {
    domain,
    pointAt,
    parameterOf: (point) => clamp(dot(subtract(point, origin), step) / dot(step, step) || 0, ...domain),
    pieces: (from, to) => [{ points: [pointAt(from), pointAt(to)] }],
    stations: (reach) =>
      evenSteps(STATION_STEPS.line).map((share) =>
        between(
          [Math.max(domain[0], -reach / length(step)), Math.min(domain[1], reach / length(step))],
          share,
        ),
      ),
  };
}

/** The ellipse that a placement makes of the unit circle; t is the angle. */
export function ellipsePath(placement: Placement, domain: Interval = [0, TURN]): Path {
  return {
    domain,
    period: domain[1] - domain[0] > TURN - WHOLE_TURN ? TURN : undefined,
    pointAt: (t) => placedBy(placement, [Math.cos(t), Math.sin(t), 0]),
    pieces: (from, to) => arcsBetween(from, to).map((arc) => placePolygon(placement, arc)),
    stations: () => evenSteps(STATION_STEPS.ellipse).map((share) => between(domain, share)),
  };
}

/** The branch that a placement makes of x² − y² = 1; t is the inverse hyperbolic sine of y. */
export function hyperbolaPath(placement: Placement): Path {
  const at = (t: number, shrink = 1): Vec3 =>
    placedBy(placement, [Math.cosh(t) / shrink, Math.sinh(t) / shrink, 0]);
  return {
    domain: ENDLESS,
    pointAt: (t) => at(t),
    pieces(from, to) {
      const count = Math.min(Math.ceil((to - from) / HYPERBOLA_SPAN), MOST_HYPERBOLA_PIECES) || 1;
      const ends = evenSteps(count).map((share) => between([from, to], share));
      return ends.slice(1).map((end, k) => {
        const start = ends[k];
        const weight = Math.cosh((end - start) / 2);
        // The tangents at the ends meet at the point halfway, drawn in towards the centre by the weight.
        return { points: [at(start), at((start + end) / 2, weight), at(end)], weights: [1, weight, 1] };
      });
    },
    stations: (reach) =>
      evenSteps(STATION_STEPS.openConic).map(
        (share) => (2 * share - 1) * Math.asinh(reach / length(placement.axes[1])),
      ),
  };
}

/** The parabola that a placement makes of (t², 2t). */
export function parabolaPath(placement: Placement): Path {
  const blossom = (s: number, t: number): Vec3 => placedBy(placement, [s * t, s + t, 0]);
  return {
    domain: ENDLESS,
    pointAt: (t) => blossom(t, t),
    pieces: (from, to) => [{ points: [blossom(from, from), blossom(from, to), blossom(to, to)] }],
    stations: (reach) =>
      evenSteps(STATION_STEPS.openConic).map(
        (share) => (2 * share - 1) * Math.sqrt(reach / length(placement.axes[0])),
      ),
  };
}

/** The part of a path from one parameter to another, with its own parameter running on from `start` at the same speed. */
export function partOfPath(path: Path, from: number, to: number, start: number): Path {
  const way = Math.sign(to - from);
  const domain: Interval = [start, start + Math.abs(to - from)];
  const own = (t: number): number => from + way * (t - start);
  return {
    domain,
    pointAt: (t) => path.pointAt(own(t)),
    pieces: (low, high) =>
      way > 0 ? path.pieces(own(low), own(high)) : backwards(path.pieces(own(high), own(low))),
    stations: () =>
      evenSteps(STATION_STEPS.part + STATION_STEPS.perBreak * (path.breaks?.length ?? 0)).map((share) =>
        between(domain, share),
      ),
  };
}

/** The unit circle between two angles, as rational quadratic pieces. */
export function arcsBetween(from: number, to: number): Required<Polygon>[] {
  if (!(Math.abs(to - from) < 2 * TURN))
    throw new LupasError(`an arc runs from ${from} to ${to} radians, which is more than a turn`);
  const quarters = (to - from) / (Math.PI / 2);
  const whole = Math.round(quarters);
  const isWhole = whole !== 0 && Math.abs(quarters - whole) < WHOLE_QUARTERS;
  return unitArcs(from, isWhole ? from + (whole * Math.PI) / 2 : to);
}

/** A frame with its x and y axes scaled, which takes a unit conic to one with these semi-axes. */
export function stretched({ origin, axes: [x, y, z] }: Placement, across: number, along = across): Placement {
  return { origin, axes: [scale(x, across), scale(y, along), z] };
}

/** Ends this near, as a share of the size, close a curve or surface up. */
export const CLOSING = 1e-6;

/** A B-spline that is already cut at its knots. `range` is the part of it that the file says is used. */
export function splinePath({ breaks, pieces, asSpline }: CutCurve, range: Interval = ENDLESS): Path {
  const whole: Interval = [breaks[0], breaks[breaks.length - 1]];
  const domain = overlap(whole, range);
  const size = pieces.reduce((sum, { points }) => sum + pathLength(points), 0);
  const closes =
    domain[1] - domain[0] === whole[1] - whole[0] &&
    distance(endOf(pieces[0], 0), endOf(pieces[pieces.length - 1], 1)) <= CLOSING * size;
  const period = closes ? whole[1] - whole[0] : undefined;

  return {
    domain,
    period,
    breaks,
    spline: () => asSpline?.(domain),
    pointAt(t) {
      const { index, share } = pieceAt(breaks, t, period);
      return pointOfPiece(pieces[index], share);
    },
    pieces: (from, to) =>
      portionsOf(breaks, [from, to], period).map((portion) => partOfPiece(pieces[portion.index], portion)),
    stations: once(() => [
      ...pieces.flatMap(({ points }, k) =>
        evenSteps(points.length)
          .slice(0, -1)
          .map((share) => between([breaks[k], breaks[k + 1]], share)),
      ),
      whole[1],
    ]),
  };
}

/**
 * The part of `whole` within a range that a file gives, which may be larger than the knots allow. If that leaves
 * nothing, as a range of zeros does, it is all of `whole`.
 */
export function overlap(whole: Interval, [from, to]: Interval): Interval {
  const part: Interval = [Math.max(whole[0], from), Math.min(whole[1], to)];
  return part[0] < part[1] ? part : whole;
}

/** Pieces one after another, each over a parameter interval of 1. */
export function chainPath(pieces: readonly Polygon[]): Path {
  if (pieces.length === 0) throw new LupasError("a curve has no length");
  return splinePath({ breaks: [...Array(pieces.length + 1).keys()], pieces });
}

/** From one parameter to another: round the way that `forwards` says if the path closes up, and once round if they are the same. */
export function stretchOf(path: Path, from: number, to: number, forwards: boolean): Polygon[] {
  const { period } = path;
  if (!period) return from <= to ? path.pieces(from, to) : backwards(path.pieces(to, from));
  if (!forwards) return backwards(stretchOf(path, to, from, true));
  const sweep = wrapped(to - from, period);
  return path.pieces(from, from + (sweep < SAME_PLACE * period ? period : sweep));
}
