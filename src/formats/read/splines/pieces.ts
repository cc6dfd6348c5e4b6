// Classical Bézier pieces, which every curve and surface of a CAD file is converted to. A spline is a row of pieces,
// and its "breaks" are the parameters at which they meet, with both ends: its knots without their repeats.

import { BEZIER, kernelOf } from "../../../basis/basis.ts";
import { clamp, type Interval } from "../../../basis/numbers.ts";
import type { Patch } from "../../../geometry/model.ts";
import { type Polygon, reversePolygon, transform } from "../../../geometry/polygon.ts";
import type { Vec3 } from "../../../geometry/vector.ts";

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

/** The point of a piece at x, which runs from 0 to 1. */
export const pointOfPiece = ({ points, weights }: Polygon, x: number): Vec3 =>
  pointOfPatch({ points: [points], weights: weights && [weights] }, 0, x);

/** The point of a patch, taken as a classical rational Bézier patch. */
export function pointOfPatch({ points, weights }: Patch, u: number, v: number): Vec3 {
  const across = bernstein(points.length - 1, u);
  const along = bernstein(points[0].length - 1, v);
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

/** A straight piece from each point to the next. */
export const polyline = (points: readonly Vec3[]): Polygon[] =>
  points.slice(1).map((point, k) => ({ points: [points[k], point] }));

const reversals = new WeakMap<Polygon, Polygon>();

/**
 * A piece run the other way. It is the same object each time, and the piece itself when reversed twice, so that an
 * edge which two faces share is known by identity.
 */
export function reversalOf(piece: Polygon): Polygon {
  const reversed = reversals.get(piece) ?? reversePolygon(piece);
  reversals.set(piece, reversed).set(reversed, piece);
  return reversed;
}

/** The same curve, from its end to its start. */
export const backwards = (pieces: readonly Polygon[]): Polygon[] => pieces.map(reversalOf).reverse();

/** Part of one piece of a spline: the piece's index, and two shares of the way through it. */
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
/** On a very short piece, a sliver is capped at this share, so that the piece itself is kept. */
const WIDEST_SLIVER = 0.1;

/** What lies between two parameters. On something that closes up, they may lie on different laps. */
export function portionsOf(breaks: readonly number[], [from, to]: Interval, period?: number): Portion[] {
  const lap = period ? Math.floor((from - breaks[0]) / period) * period : 0;
  return (period ? [lap, lap + period] : [0]).flatMap((shift) =>
    breaks.slice(1).flatMap((end, index) => {
      const width = end - breaks[index];
      const least = clamp((SLIVER.ofRange * (to - from)) / width, SLIVER.ofPiece, WIDEST_SLIVER);
      const [low, high] = [from, to].map((t) => {
        const share = (t - shift - breaks[index]) / width;
        if (share < least) return 0;
        return share > 1 - least ? 1 : share;
      });
      return high - low > least ? [{ index, from: low, to: high }] : [];
    }),
  );
}

/** The part of a piece between two shares, as a piece of its own. */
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
  let low = 0;
  let high = breaks.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (breaks[middle] <= own) low = middle;
    else high = middle;
  }
  return { index: low, share: clamp((own - breaks[low]) / (breaks[low + 1] - breaks[low]), 0, 1) };
}

/** A value moved by whole periods into [0, period). */
export const wrapped = (value: number, period: number): number => value - period * Math.floor(value / period);
