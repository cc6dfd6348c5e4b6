// Lowers a degree by one, which in general changes the shape.
//
// The curve is sampled, and the inner control points of the lower degree are fitted to the samples by least squares.
// If it has weights, those are fitted first. The error is measured against the result raised to the old degree again.

import { describeBasis, kernelOf, type Basis } from "../../basis/basis.ts";
import { elevationMatrix } from "../../basis/change-of-basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { dotRows, leastSquares, multiply, transpose, type Matrix } from "../../basis/matrix.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { acceptCurve, acceptSurface, resultCurve, resultSurface } from "../accept.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { largestAlong } from "../evaluate/search.ts";
import { surfaceAlong } from "../evaluate/surface.ts";
import { degreeOf, DIRECTIONS, type Curve, type Direction, type Surface } from "../model.ts";
import { mapLines, transform, withNet, type Polygon } from "../polygon.ts";
import { add, distance, subtract } from "../vector.ts";
import { elevateCurve, elevateSurface } from "./elevate.ts";

/** How many samples each degree gets, for the fit and for the search of a curve's largest error. */
const SAMPLES_PER_DEGREE = { fit: 24, error: 16 };

/**
 * The least-squares curve with one control point fewer and the same end points.
 * `error` is the largest distance between the two curves at equal parameters.
 */
export function reduceCurve(curve: Curve): { curve: Curve; error: number } {
  acceptCurve(curve);
  const degree = curve.points.length - 1;
  const reduced = resultCurve(withNet(curve, reducer(curve.basis, degree)(curve)));
  const [before, after] = [curveAlong(curve), curveAlong(elevateCurve(reduced))];
  return {
    curve: reduced,
    error: largestAlong((x) => distance(before(x).point, after(x).point), SAMPLES_PER_DEGREE.error * degree)
      .value,
  };
}

/** {@link reduceCurve} for one direction of a surface. The corners stay. */
export function reduceSurface(surface: Surface, direction: Direction): { surface: Surface; error: number } {
  acceptSurface(surface);
  const reduced = resultSurface(
    mapLines(surface, direction, reducer(surface[direction], degreeOf(surface, direction))),
  );
  const [before, after] = [surfaceAlong(surface), surfaceAlong(elevateSurface(reduced, direction))];
  const gap = (x: number, y: number): number => distance(before(x, y).point, after(x, y).point);
  const [across, along] = DIRECTIONS.map((each) => 8 + 2 * degreeOf(surface, each));
  // The largest gap is sought along lines of constant y, and then refined in y and once more in x.
  const peaks = evenSteps(along).map((y) => ({ y, ...largestAlong((x) => gap(x, y), across) }));
  const { at: x } = peaks.reduce((a, b) => (b.value > a.value ? b : a));
  const { at: y } = largestAlong((candidate) => gap(x, candidate), along);
  return { surface: reduced, error: largestAlong((candidate) => gap(candidate, y), across).value };
}

/** Returns a function that fits one line of control points with one point fewer. */
function reducer(basis: Basis, degree: number): (line: Polygon) => Polygon {
  if (degree === 1) throw new LupasError("the degree is already 1, the lowest there is");
  const kernel = kernelOf(basis, degree);
  const count = SAMPLES_PER_DEGREE.fit * degree;
  const higher = Array.from({ length: count }, (_, i) =>
    Array.from(kernel.atPosition(degree, (i + 0.5) / count).values),
  );
  // Through elevation, the lower basis is known at the same parameters even where t has rounded to 1.
  const lower = multiply(higher, elevationMatrix(basis, degree - 1));
  return ({ points, weights }) => {
    const shares = weights?.some((weight) => weight > 0) ? weights : undefined;
    const anchor = points[0];
    const offsets = points.map((point) => subtract(point, anchor));
    const targets = transform({ points: offsets, weights: shares }, higher).points;
    const fitted = shares && fitWeights(higher, lower, shares);
    const rational = lower.map((row) =>
      fitted ? row.map((b, k) => (b * fitted[k]) / dotRows(row, fitted)) : row,
    );
    const inner = fitInner(rational, targets, offsets[0], offsets[degree]);
    if (!inner.flat().every(Number.isFinite)) {
      throw new LupasError(
        `${describeBasis(basis)} has no independent functions of degree ${degree - 1} to fit with`,
      );
    }
    return {
      points: [anchor, ...inner.map(([x, y, z]) => add(anchor, [x, y, z])), points[degree]],
      weights: fitted ?? weights?.slice(1),
    };
  };
}

/** Fits the denominator first, which leaves a linear problem for the points. */
function fitWeights(higher: Matrix, lower: Matrix, weights: readonly number[]): number[] {
  const totals = higher.map((row) => dotRows(row, weights));
  const [first, last] = [weights[0], weights[weights.length - 1]];
  const relative = lower.map((row, i) => row.map((b) => b / totals[i]));
  const inner = fitInner(
    relative,
    totals.map(() => [1]),
    [first],
    [last],
  ).flat();
  // A fitted weight that is negative or next to zero is replaced by a small positive one.
  const fallback = Math.min(...weights.filter((weight) => weight > 0)) / 10;
  const fitted = [first, ...inner.map((weight) => (weight > 1e-9 * fallback ? weight : fallback)), last];
  return fitted.some((weight) => weight > 0) ? fitted : fitted.map(() => fallback);
}

/** The inner coefficients that best reach the targets, with the first and last given. */
function fitInner(
  design: Matrix,
  targets: Matrix,
  first: readonly number[],
  last: readonly number[],
): number[][] {
  const columns = transpose(design);
  if (columns.length === 2) return [];
  const rest = targets.map((target, i) =>
    target.map((value, c) => value - columns[0][i] * first[c] - columns[columns.length - 1][i] * last[c]),
  );
  return leastSquares(
    design.map((row) => row.slice(1, -1)),
    rest,
  );
}
