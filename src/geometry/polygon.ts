// Linear operations on control points.
//
// Splitting, degree elevation, knot insertion and a change of basis each multiply a curve's homogeneous points (wx,
// wy, wz, w) by a matrix, which `transform` does. A surface is a tensor product, so `mapLines` gives it the same
// operation by applying that to each line of its net.

import { type BasisChange, cannotHold } from "../basis/change-of-basis.ts";
import { type Matrix, multiply, transpose } from "../basis/matrix.ts";
import { sumOf, evenSteps } from "../basis/numbers.ts";
import { type Direction, type Patch, rearrange } from "./model.ts";
import { boundsOf, diagonalOf, distance, footOn, length, scale, subtract, type Vec3 } from "./vector.ts";

/** The control points of a curve, or one line of a net. */
export interface Polygon {
  readonly points: readonly Vec3[];
  readonly weights?: readonly number[];
}

/** Weights this near 1 differ from it only by the rounding of the matrix. */
const UNIT_WEIGHT_ROUNDING = 1e-11;

/** Applies a matrix to the homogeneous points. Weights appear only where they are needed. */
export function transform({ points, weights }: Polygon, matrix: Matrix): Polygon {
  const blended: Vec3[] = [];
  const totals: number[] = [];
  for (const row of matrix) {
    const weighted = weights ? row.map((factor, i) => factor * weights[i]) : row;
    const total = sumOf(weighted);
    // A point of weight 0 has no say in the shape, but it still needs a place in the net.
    const isWeightless = total === 0 && weighted.every((share) => share === 0);
    blended.push(isWeightless ? affineBlend(points, row, sumOf(row)) : affineBlend(points, weighted, total));
    totals.push(total);
  }
  const isPlain = !weights && totals.every((total) => Math.abs(total - 1) < UNIT_WEIGHT_ROUNDING);
  return isPlain ? { points: blended } : { points: blended, weights: totals };
}

/** Σ share_i P_i / total, measured from the main point so that a lone or repeated one is copied exactly. */
function affineBlend(points: readonly Vec3[], shares: readonly number[], total: number): Vec3 {
  let main = 0;
  for (let i = 1; i < points.length; i++) if (shares[i] > shares[main]) main = i;
  const anchor = points[main];
  // prettier-ignore
  let x = 0, y = 0, z = 0;
  for (let i = 0; i < points.length; i++) {
    const share = shares[i] / total;
    x += (points[i][0] - anchor[0]) * share;
    y += (points[i][1] - anchor[1]) * share;
    z += (points[i][2] - anchor[2]) * share;
  }
  return [anchor[0] + x, anchor[1] + y, anchor[2] + z];
}

/** Replaces the control points and weights, keeping every other field. */
export function withNet<Shape extends Polygon | Patch>(
  shape: Shape,
  net: Pick<Shape, "points" | "weights">,
): Shape {
  const { weights, ...rest } = { ...shape, points: net.points, weights: net.weights };
  return (weights ? { ...rest, weights } : rest) as Shape;
}

/** The net's lines that run in `direction`. */
export function linesOf(patch: Patch, direction: Direction): Polygon[] {
  const { points, weights } = direction === "u" ? rearrange(patch, transpose) : patch;
  return points.map((line, i) => (weights ? { points: line, weights: weights[i] } : { points: line }));
}

/** Applies a curve operation to every line of the net that runs in `direction`. */
export function mapLines<P extends Patch>(
  patch: P,
  direction: Direction,
  change: (line: Polygon, index: number) => Polygon,
): P {
  const net = netOfLines(linesOf(patch, direction).map(change));
  return withNet<Patch>(patch, direction === "u" ? rearrange(net, transpose) : net) as P;
}

/** {@link transform} along u, then along v. */
export function transformNet<P extends Patch>(patch: P, across: Matrix, along: Matrix): P {
  const half = mapLines(patch, "u", (line) => transform(line, across));
  return mapLines(half, "v", (line) => transform(line, along));
}

/** A result that is further off than this share of its size is no longer the same shape. */
const SAME_SHAPE = 1e-9;
/** A small shape far from the origin may be off by this share of that distance too, as its coordinates have no more digits. */
const COORDINATE_ROUNDING = 64 * Number.EPSILON;

/**
 * {@link transform} for a change of basis. Its entries may cancel so heavily that the new control points are
 * mostly rounding. So both nets are taken to their Bézier form and compared, and the result is refused if they differ.
 */
export function changeBasis(line: Polygon, change: BasisChange): Polygon {
  const result = transform(line, change.matrix);
  const size = diagonalOf(boundsOf(line.points));
  const slack = SAME_SHAPE + (COORDINATE_ROUNDING * length(line.points[0])) / (size || 1);
  const homogeneous = ({ points, weights }: Polygon): number[][] =>
    points.map((point, k) =>
      [...scale(subtract(point, line.points[0]), 1 / (size || 1)), 1].map(
        (value) => value * (weights?.[k] ?? 1),
      ),
    );
  const wanted = multiply(change.givenToBezier, homogeneous(line));
  const found = multiply(change.resultToBezier, homogeneous(result));
  const sizes = wanted.map((point) => Math.max(...point.map(Math.abs)));
  // A point of next to no weight is judged by its neighbours, which outweigh it wherever it acts.
  const scaleAt = (k: number): number =>
    Math.max(sizes[k], Math.sqrt(sizes[k - 1] ?? 0) * Math.sqrt(sizes[k + 1] ?? 0)) || Math.max(...sizes);
  if (
    found.every((point, k) => point.every((value, c) => Math.abs(value - wanted[k][c]) <= slack * scaleAt(k)))
  )
    return result;
  throw cannotHold(change.target, line.points.length - 1);
}

/** The first control point for an `end` of 0, and the last for 1. */
export const endOf = ({ points }: Polygon, end: number): Vec3 => points[end * (points.length - 1)];

export function reversePolygon({ points, weights }: Polygon): Polygon {
  return { points: points.toReversed(), weights: weights?.toReversed() };
}

/** The length of the polyline through these points. */
export const pathLength = (points: readonly Vec3[]): number =>
  points.reduce((sum, point, k) => sum + (k > 0 ? distance(point, points[k - 1]) : 0), 0);

/** Whether the points run along their chord without turning back. Then every Lupaş basis draws that chord. */
export function isStraight({ points }: Polygon, tolerance: number): boolean {
  const [first, last] = [points[0], points[points.length - 1]];
  const feet = points.map((point) => footOn(first, last, point));
  return (
    feet.every((foot, k) => distance(foot, points[k]) <= tolerance) &&
    pathLength(feet) <= distance(first, last) + tolerance
  );
}

/** The net whose rows, along v, are these. */
export function netOfLines(lines: readonly Polygon[]): Patch {
  const points = lines.map((line) => line.points);
  return lines.some((line) => line.weights)
    ? { points, weights: lines.map((line) => line.weights ?? line.points.map(() => 1)) }
    : { points };
}

/** From 0 to 1, in steps that go with these lengths; evenly, if they are all 0. */
export function sharesOf(lengths: readonly number[]): number[] {
  const total = sumOf(lengths);
  if (!(total > 0)) return evenSteps(lengths.length);
  const shares = [0];
  let sum = 0;
  for (const each of lengths) {
    sum += each;
    shares.push(Math.min(sum / total, 1));
  }
  return shares;
}

/** The share of a polyline's length at each of its points. */
export const sharesAlong = (points: readonly Vec3[]): number[] =>
  sharesOf(points.slice(1).map((point, k) => distance(point, points[k])));
