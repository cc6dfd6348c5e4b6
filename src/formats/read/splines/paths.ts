// The curves of CAD files: lines, conics and B-splines behind one interface, which evaluates them in the file's own
// parameter and converts any range of it to Bézier pieces.

import { BEZIER, kernelOf } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { between, clamp, evenSteps, type Interval } from "../../../basis/numbers.ts";
import { once } from "../../../geometry/collections.ts";
import { leastBetween } from "../../../geometry/evaluate/search.ts";
import type { Patch, SplineCurve } from "../../../geometry/model.ts";
import type { CutCurve } from "../../../geometry/operations/b-spline.ts";
import { unitArcs } from "../../../geometry/operations/conics.ts";
import { placedBy, type Placement, placePolygon } from "../../../geometry/placement.ts";
import { endOf, pathLength, type Polygon, reversePolygon, transform } from "../../../geometry/polygon.ts";
import { add, distance, dot, length, scale, subtract, type Vec3 } from "../../../geometry/vector.ts";

/** A CAD file's curve, in that file's own parameter. */
export interface Path {
  /** It may be endless. */
  readonly domain: Interval;
  /** If it closes up. */
  readonly period?: number;
  /** Its knots. */
  readonly breaks?: readonly number[];
  pointAt(t: number): Vec3;
  /** The parameter of the nearest point, where a formula gives it. */
  parameterOf?(point: Vec3): number;
  /** Classical Bézier pieces, from `from` up to `to`. */
  pieces(from: number, to: number): Polygon[];
  /** All of it with the file's own points, if it can be a Lupaş spline. */
  readonly spline?: () => SplineCurve | undefined;
  /** Parameters between which it has no more than one bend. Those of a line lie within `reach` of its origin. */
  stations(reach: number): number[];
}

export const ENDLESS: Interval = [-Infinity, Infinity];
export const TURN = 2 * Math.PI;

export const piecesOf = (path: Path): Polygon[] => path.pieces(...path.domain);
export const backwards = (pieces: readonly Polygon[]): Polygon[] => pieces.map(reversalOf).reverse();

/** The Bernstein polynomials at x. Tracing edges takes many points and no derivatives, so it bypasses the kernels. */
function bernstein(degree: number, x: number): number[] {
  const values = [1];
  for (let n = 1; n <= degree; n++) {
    values.push(0);
    for (let k = n; k > 0; k--) values[k] += x * (values[k - 1] - values[k]);
    values[0] *= 1 - x;
  }
  return values;
}

export const pointOfPiece = ({ points, weights }: Polygon, x: number): Vec3 =>
  pointOfPatch({ points: [points], weights: weights && [weights] }, 0, x);

export function pointOfPatch({ points, weights }: Patch, u: number, v: number): Vec3 {
  const [across, along] = [bernstein(points.length - 1, u), bernstein(points[0].length - 1, v)];
  let [x, y, z, total] = [0, 0, 0, 0];
  for (let i = 0; i < across.length; i++) {
    for (let j = 0; j < along.length; j++) {
      const share = across[i] * along[j] * (weights ? weights[i][j] : 1);
      const point = points[i][j];
      x += share * point[0];
      y += share * point[1];
      z += share * point[2];
      total += share;
    }
  }
  return [x / total, y / total, z / total];
}

export function linePath(origin: Vec3, step: Vec3, domain = ENDLESS): Path {
  const pointAt = (t: number): Vec3 => add(origin, scale(step, t));
  return {
    domain,
    pointAt,
    parameterOf: (point) => clamp(dot(subtract(point, origin), step) / dot(step, step) || 0, ...domain),
    pieces: (from, to) => [{ points: [pointAt(from), pointAt(to)] }],
    stations: (reach) =>
      evenSteps(4).map((share) =>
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
    period: domain[1] - domain[0] > TURN - 1e-9 ? TURN : undefined,
    pointAt: (t) => placedBy(placement, [Math.cos(t), Math.sin(t), 0]),
    pieces: (from, to) => arcsBetween(from, to).map((arc) => placePolygon(placement, arc)),
    stations: () => evenSteps(16).map((share) => between(domain, share)),
  };
}

/** The branch that a placement makes of x² − y² = 1; t is the inverse hyperbolic sine of y. */
export function hyperbolaPath(placement: Placement): Path {
  const at = (t: number, shrink = 1): Vec3 =>
    placedBy(placement, [Math.cosh(t) / shrink, Math.sinh(t) / shrink, 0]);
  return {
    domain: ENDLESS,
    pointAt: (t) => at(t),
    // Stretches of up to 2 keep the middle weight under 1.6.
    pieces: (from, to) =>
      evenSteps(Math.ceil(Math.min(to - from, 100) / 2) || 1)
        .map((share) => between([from, to], share))
        .flatMap((end, k, ends) => {
          const weight = Math.cosh((end - ends[k - 1]) / 2);
          return k === 0
            ? []
            : {
                points: [at(ends[k - 1]), at((ends[k - 1] + end) / 2, weight), at(end)],
                weights: [1, weight, 1],
              };
        }),
    stations: (reach) =>
      evenSteps(32).map((share) => (2 * share - 1) * Math.asinh(reach / length(placement.axes[1]))),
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
      evenSteps(32).map((share) => (2 * share - 1) * Math.sqrt(reach / length(placement.axes[0]))),
  };
}

/** The part of a path from one parameter to another, with its own parameter running on from `start` at the same speed. */
export function partOfPath(path: Path, from: number, to: number, start: number): Path {
  const way = Math.sign(to - from);
  const [domain, own] = [
    [start, start + Math.abs(to - from)] as const,
    (t: number): number => from + way * (t - start),
  ];
  return {
    domain,
    pointAt: (t) => path.pointAt(own(t)),
    pieces: (low, high) =>
      way > 0 ? path.pieces(own(low), own(high)) : backwards(path.pieces(own(high), own(low))),
    stations: () => evenSteps(16 + 4 * (path.breaks?.length ?? 0)).map((share) => between(domain, share)),
  };
}

export function arcsBetween(from: number, to: number): Required<Polygon>[] {
  if (!(Math.abs(to - from) < 2 * TURN))
    throw new LupasError(`an arc runs from ${from} to ${to} radians, which is more than a turn`);
  // Files give a quarter turn to six or seven digits.
  const quarters = (to - from) / (Math.PI / 2);
  return unitArcs(
    from,
    Math.abs(quarters - Math.round(quarters)) < 1e-6 && Math.round(quarters) !== 0
      ? from + (Math.round(quarters) * Math.PI) / 2
      : to,
  );
}

export function stretched({ origin, axes: [x, y, z] }: Placement, across: number, along = across): Placement {
  return { origin, axes: [scale(x, across), scale(y, along), z] };
}

/** Part of one of the pieces between some breaks. */
export interface Portion {
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/**
 * A part is rounding if it is shorter than this share of its piece, or than that of the whole range. As a patch it would be
 * too narrow for a CAD kernel to tell its sides apart.
 */
const SLIVER = { ofPiece: 1e-8, ofRange: 1e-7 };

/** What lies between two parameters. On something that closes up, they may lie on different laps. */
export function portionsOf(breaks: readonly number[], [from, to]: Interval, period?: number): Portion[] {
  const lap = period ? Math.floor((from - breaks[0]) / period) * period : 0;
  return (period ? [lap, lap + period] : [0]).flatMap((shift) =>
    breaks.slice(1).flatMap((end, index) => {
      const width = end - breaks[index];
      // On a very short piece, the share of the range is capped so that the piece itself is kept.
      const least = clamp((SLIVER.ofRange * (to - from)) / width, SLIVER.ofPiece, 0.1);
      const [low, high] = [from, to]
        .map((t) => (t - shift - breaks[index]) / width)
        .map((share) => (share < least ? 0 : share > 1 - least ? 1 : share));
      return high - low > least ? [{ index, from: low, to: high }] : [];
    }),
  );
}

export function partOfPiece(piece: Polygon, { from, to }: Omit<Portion, "index">): Polygon {
  return to - from === 1
    ? piece
    : transform(piece, kernelOf(BEZIER).bezierMatrix(piece.points.length - 1, from, to));
}

/** The piece that holds a parameter, and the share of the way through it. */
export function pieceAt(
  breaks: readonly number[],
  t: number,
  period?: number,
): { index: number; share: number } {
  const own =
    period && (t < breaks[0] || t > breaks[0] + period) ? breaks[0] + wrapped(t - breaks[0], period) : t;
  let [low, high] = [0, breaks.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (breaks[middle] <= own) low = middle;
    else high = middle;
  }
  return { index: low, share: clamp((own - breaks[low]) / (breaks[low + 1] - breaks[low]), 0, 1) };
}

export const wrapped = (value: number, period: number): number => value - period * Math.floor(value / period);

/** Ends this near, as a share of the size, close a curve or surface up. */
export const CLOSING = 1e-6;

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

/** A range that a file gives may be larger than the knots allow, or all zeros. */
export function overlap(whole: Interval, [from, to]: Interval): Interval {
  const part: Interval = [Math.max(whole[0], from), Math.min(whole[1], to)];
  return part[0] < part[1] ? part : whole;
}

/** Pieces one after another, each over a parameter interval of 1. */
export function chainPath(pieces: readonly Polygon[]): Path {
  if (pieces.length === 0) throw new LupasError("a curve has no length");
  return splinePath({ breaks: [...Array(pieces.length + 1).keys()], pieces });
}

export const polyline = (points: readonly Vec3[]): Polygon[] =>
  points.slice(1).map((point, k) => ({ points: [points[k], point] }));

/** The parameter whose point is least far off by some measure, which is near zero there. */
export function nearestOn(path: Path, gapOf: (point: Vec3) => number, reach: number): number {
  const stations = path.stations(reach);
  const points = pointsAtStations(stations, path);
  const gaps = points.map(gapOf);
  const least = gaps.reduce((a, b) => Math.min(a, b));
  // The nearest point may lie beside any local minimum among the samples, so the best few are each refined.
  const stepAt = (k: number): number =>
    Math.max(...[k - 1, k + 1].map((other) => distance(points[k], points[other] ?? points[k])));
  let best = { at: stations[gaps.indexOf(least)], value: least };
  for (const k of [...gaps.keys()]
    .filter((each) => !(gaps[each] > gaps[each - 1] || gaps[each] > gaps[each + 1]))
    .sort((a, b) => gaps[a] - gaps[b])
    .slice(0, 4)) {
    if (best.value <= 1e-13 * stepAt(k) || gaps[k] - stepAt(k) > best.value) continue;
    // Sixty rounds narrow it down to 1e-12.
    const found = leastBetween(
      (t) => gapOf(path.pointAt(t)),
      stations[k - 1] ?? stations[k],
      stations[k + 1] ?? stations[k],
      60,
    );
    if (found.value < best.value) best = found;
  }
  return best.at;
}

const knownPoints = new WeakMap<number[], Vec3[]>();

function pointsAtStations(stations: number[], path: Path): Vec3[] {
  const points = knownPoints.get(stations) ?? stations.map(path.pointAt);
  knownPoints.set(stations, points);
  return points;
}

export const parameterOn = (path: Path, point: Vec3): number =>
  path.parameterOf?.(point) ??
  path.domain.find((end) => path.breaks && distance(path.pointAt(end), point) <= 1e-14 * length(point)) ??
  nearestOn(
    path,
    (each) => distance(each, point),
    2 * distance(point, path.pointAt(clamp(0, ...path.domain))),
  );

/** From one parameter to another: round the way that `forwards` says if the path closes up, and once round if they are the same. */
export function stretchOf(path: Path, from: number, to: number, forwards: boolean): Polygon[] {
  const { period } = path;
  if (!period) return from <= to ? path.pieces(from, to) : backwards(path.pieces(to, from));
  if (!forwards) return backwards(stretchOf(path, to, from, true));
  const sweep = wrapped(to - from, period);
  return path.pieces(from, from + (sweep < 1e-7 * period ? period : sweep));
}

const reversals = new WeakMap<Polygon, Polygon>();

/** The same object each time, and the piece itself again when it is reversed twice. */
export function reversalOf(piece: Polygon): Polygon {
  const reversed = reversals.get(piece) ?? reversePolygon(piece);
  reversals.set(piece, reversed).set(reversed, piece);
  return reversed;
}
