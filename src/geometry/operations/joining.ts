// Joins Bézier pieces into one B-spline, with no more knots than it needs. It undoes b-spline.ts.
//
// Where two pieces meet, the first differences of their control points are in one proportion if the parameter runs on
// smoothly, and that proportion is the one of their knot intervals. Each further order of differences that agrees saves
// one repeat of the knot. A control point is then the blossom of a piece at the knots round it. That extrapolates, so the
// result is cut up again and compared, and less smoothness is assumed if it differs.

import { dotRows } from "../../basis/matrix.ts";
import { binomialRow } from "../../basis/q-calculus.ts";
import { type Patch, DIRECTIONS, degreeOf } from "../model.ts";
import { type Polygon, endOf, linesOf, netOfLines } from "../polygon.ts";
import { diagonalOf, boundsOf, scale, subtract, add, type Vec3 } from "../vector.ts";
import { bezierMatrixOfSpan } from "./b-spline.ts";

/** Control points as (wx, wy, wz, w), measured from a point of the shape and in units of its size. */
type Homogeneous = readonly (readonly number[])[];

export interface KnotVector {
  readonly degree: number;
  /** The distinct knots, and how often each stands. */
  readonly knots: readonly number[];
  readonly repeats: readonly number[];
}

export interface JoinedLines extends KnotVector {
  readonly lines: readonly Polygon[];
}

/** How far a joined shape may be from its pieces, as a share of its size. CAD files give about nine digits. */
const JOIN_TOLERANCE = 2e-8;

/**
 * Joins lines of Bézier pieces into B-splines with common knots. Each line has the control points of all its pieces
 * in a row, with each joint once.
 */
export function joinLines(given: readonly Polygon[], degree: number): JoinedLines {
  const origin = given[0].points[0];
  const size = diagonalOf(boundsOf(given.flatMap(({ points }) => points))) || 1;
  const lines = given.map(({ points, weights }) =>
    points.map((point, k) =>
      [...scale(subtract(point, origin), 1 / size), 1].map((value) => value * (weights?.[k] ?? 1)),
    ),
  );
  const pieceCount = (given[0].points.length - 1) / degree;
  const joints = Array.from({ length: pieceCount - 1 }, (_, k) => jointAt(lines, degree * (k + 1), degree));
  const smoothest = joints.reduce((most, { order }) => Math.max(most, order), 0);
  // If the smoothest joining fails, continuous curvature is tried, and then continuous tangents.
  const orders = [smoothest, ...[2, 1].filter((order) => order < smoothest)].filter((order) => order > 0);
  for (const order of orders) {
    const knotVector = knotsFor(joints, degree, order);
    const joined = blossomed(lines, knotVector);
    if (!joined) continue;
    const polygonOf = (line: Homogeneous, k: number): Polygon => ({
      // The ends stay exactly where they were, so that neighbours still meet.
      points: line.map(([x, y, z, w], j) =>
        j % (line.length - 1) === 0 ? endOf(given[k], Math.sign(j)) : add(origin, scale([x, y, z], size / w)),
      ),
      ...(given[k].weights && { weights: line.map((point) => point[3]) }),
    });
    return { ...knotVector, lines: joined.map(polygonOf) };
  }
  return { ...knotsFor(joints, degree, 0), lines: given };
}

interface Joint {
  /** The knot interval after it over the one before. */
  readonly proportion: number;
  /** How many derivatives are continuous there. */
  readonly order: number;
}

/** A proportion beyond this is a pole's rounding, or would leave a knot interval without digits. */
const MOST_PROPORTION = 1e4;

/** How smoothly all the lines run through the joint at their control point `at`. */
function jointAt(lines: readonly Homogeneous[], at: number, degree: number): Joint {
  const differences = (first: number, order: number): number[] => {
    const binomials = binomialRow(order, 1, 1);
    return lines.flatMap((line) =>
      [0, 1, 2, 3].map((c) =>
        binomials.reduce((sum, binomial, k) => sum + (-1) ** (order - k) * binomial * line[first + k][c], 0),
      ),
    );
  };
  const [into, outOf] = [differences(at - 1, 1), differences(at, 1)];
  const proportion = Math.sqrt(dotRows(outOf, outOf) / dotRows(into, into));
  if (!(proportion < MOST_PROPORTION && proportion > 1 / MOST_PROPORTION)) return { proportion: 1, order: 0 };
  // A difference of this order adds up 2^order errors on each side, and the tolerance grows with them.
  const agrees = (order: number): boolean => {
    const [before, factor] = [differences(at - order, order), proportion ** order];
    return differences(at, order).every(
      (after, k) => Math.abs(after - factor * before[k]) <= 2 ** order * (1 + factor) * JOIN_TOLERANCE,
    );
  };
  let order = 0;
  while (order < degree - 1 && agrees(order + 1)) order++;
  return { proportion, order };
}

/** The knots for these joints, with at most `mostOrder` derivatives taken to be continuous at each. */
function knotsFor(joints: readonly Joint[], degree: number, mostOrder: number): KnotVector {
  const knots = [0, 1];
  let interval = 1;
  for (const { proportion, order } of joints) {
    // Across a joint that is not smooth, any interval will do.
    interval = Math.min(order, mostOrder) > 0 ? interval * proportion : 1;
    knots.push(knots[knots.length - 1] + interval);
  }
  return {
    degree,
    knots,
    repeats: [degree + 1, ...joints.map(({ order }) => degree - Math.min(order, mostOrder)), degree + 1],
  };
}

/** The knots with each written as often as it stands. */
export const wholeKnotsOf = ({ knots, repeats }: KnotVector): number[] =>
  knots.flatMap((knot, k) => new Array<number>(repeats[k]).fill(knot));

/** The B-spline's control points, or nothing if they do not give the pieces back. */
function blossomed(lines: readonly Homogeneous[], knotVector: KnotVector): Homogeneous[] | undefined {
  const { degree, knots, repeats } = knotVector;
  const whole = wholeKnotsOf(knotVector);
  const pieceAt = repeats.flatMap((count, k) => new Array<number>(count).fill(k));
  const widthOf = (piece: number): number => knots[piece + 1] - knots[piece];
  const blend = (line: Homogeneous, first: number, shares: readonly number[]): number[] =>
    [0, 1, 2, 3].map((c) => shares.reduce((sum, share, k) => sum + share * line[first + k][c], 0));
  const blossoms = whole.slice(degree + 1).map((_, point) => {
    const around = whole.slice(point + 1, point + degree + 1);
    // Of the pieces that this point shapes, the one that has to reach least far for it.
    const reachOf = (piece: number): number =>
      around.reduce(
        (product, knot) =>
          (product * (Math.abs(knot - knots[piece]) + Math.abs(knot - knots[piece + 1]))) / widthOf(piece),
        1,
      );
    const candidates = Array.from(
      { length: pieceAt[point + degree + 1] - pieceAt[point] },
      (_, k) => pieceAt[point] + k,
    );
    const piece = candidates.reduce((best, each) => (reachOf(each) < reachOf(best) ? each : best));
    // The blossom is de Casteljau's algorithm with another knot at each level.
    let shares = [1];
    for (const knot of around) {
      const along = (knot - knots[piece]) / widthOf(piece);
      shares = [...shares, 0].map((share, k, all) => (1 - along) * share + along * (all[k - 1] ?? 0));
    }
    return { first: degree * piece, shares };
  });
  const joined = lines.map((line) => blossoms.map(({ first, shares }) => blend(line, first, shares)));
  if (joined.some((line) => line.some((point) => !(point[3] > 0)))) return undefined;

  const givesPiecesBack = knots.slice(1).every((_, piece) => {
    const last = pieceAt.lastIndexOf(piece);
    const matrix = bezierMatrixOfSpan(whole.slice(last - degree + 1, last + degree + 1));
    return joined.every((line, k) =>
      matrix.every((shares, j) => {
        const wanted = lines[k][degree * piece + j];
        return blend(line, last - degree, shares).every(
          (value, c) => Math.abs(value - wanted[c]) <= 4 * JOIN_TOLERANCE * wanted[3],
        );
      }),
    );
  });
  return givesPiecesBack ? joined : undefined;
}

export interface JoinedSurface extends Patch {
  readonly u: KnotVector;
  readonly v: KnotVector;
}

/** The patches of a grid as one net, with each shared row once and the weights scaled to agree there. */
export function mergedNet(grid: readonly (readonly Patch[])[]): Patch {
  const isWeighted = grid.some((row) => row.some(({ weights }) => weights));
  const points: Vec3[][] = [];
  const weights: number[][] = [];
  const [m, n] = DIRECTIONS.map((direction) => degreeOf(grid[0][0], direction));
  grid.forEach((row, across) =>
    row.forEach((patch, along) => {
      const [top, left] = [m * across, n * along];
      const factor = (weights[top]?.[left] ?? patch.weights?.[0][0] ?? 1) / (patch.weights?.[0][0] ?? 1);
      patch.points.forEach((line, i) =>
        line.forEach((point, j) => {
          (points[top + i] ??= [])[left + j] ??= point;
          (weights[top + i] ??= [])[left + j] ??= factor * (patch.weights?.[i][j] ?? 1);
        }),
      );
    }),
  );
  return { points, ...(isWeighted && { weights }) };
}

/** Joins a grid of classical Bézier patches of one degree, which share their rows, into one B-spline surface. */
export function joinPatches(grid: readonly (readonly Patch[])[]): JoinedSurface {
  const { lines: columns, ...u } = joinLines(linesOf(mergedNet(grid), "u"), degreeOf(grid[0][0], "u"));
  const { lines: rows, ...v } = joinLines(linesOf(netOfLines(columns), "u"), degreeOf(grid[0][0], "v"));
  return { ...netOfLines(rows), u, v };
}

export interface JoinedCurve extends Polygon, KnotVector {}

/** Joins classical Bézier curves of one degree, which meet end to end, into one B-spline curve. */
export function joinCurves(pieces: readonly Polygon[]): JoinedCurve {
  const points = [pieces[0].points[0]];
  const weights = [pieces[0].weights?.[0] ?? 1];
  for (const piece of pieces) {
    const factor = weights[weights.length - 1] / (piece.weights?.[0] ?? 1);
    points.push(...piece.points.slice(1));
    for (let k = 1; k < piece.points.length; k++) weights.push(factor * (piece.weights?.[k] ?? 1));
  }
  const line = { points, ...(pieces.some((piece) => piece.weights) && { weights }) };
  const { lines, ...knotVector } = joinLines([line], pieces[0].points.length - 1);
  return { ...lines[0], ...knotVector };
}
