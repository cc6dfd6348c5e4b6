// The curves and surfaces that IGES gives by the coefficients of an equation.

import { LupasError } from "../../../../basis/errors.ts";
import { type Matrix, transpose, multiply } from "../../../../basis/matrix.ts";
import { chunk } from "../../../../geometry/collections.ts";
import type { CutCurve, CutSurface } from "../../../../geometry/operations/b-spline.ts";
import {
  type Placement,
  placePolygon,
  frameAt,
  placedBy,
  inverted,
  composed,
} from "../../../../geometry/placement.ts";
import type { Polygon } from "../../../../geometry/polygon.ts";
import { type Path, TURN, ellipsePath, chainPath, stretched } from "../paths.ts";
import { wrapped } from "../pieces.ts";
import { runOf, vectorAt } from "./records.ts";

/** Angles that differ by fewer radians than this differ by rounding. */
const SAME_ANGLE = 1e-9;
/** A parabola that has been turned has a determinant of rounding: below this share of (A + C)². */
const LEAST_DETERMINANT = 1e-9;

/** An arc of the placed unit circle, anticlockwise from one direction to another; once round if they are the same. */
export function arcOf(placement: Placement, start: readonly number[], end: readonly number[]): Path {
  const [from, to] = [start, end].map(([x, y]) => Math.atan2(y, x));
  // A start just below the x axis is rounding, and not nearly a turn.
  const first = wrapped(from + SAME_ANGLE, TURN) - SAME_ANGLE;
  const sweep = wrapped(to - from, TURN);
  return ellipsePath(placement, [first, first + (sweep < SAME_ANGLE ? TURN : sweep)]);
}

/**
 * An arc of A x² + B x y + C y² + D x + E y + F = 0. The values are A to F, z, and x and y of the start and the end.
 */
export function conicOf(values: readonly number[], placement: Placement): Path {
  const [a, b, c, d, e, f, z, ...ends] = values;
  const determinant = 4 * a * c - b * b;
  if (!(determinant > LEAST_DETERMINANT * (a + c) ** 2))
    return chainPath([placePolygon(placement, openConic(values))]);
  // It is an ellipse. Its centre is where the gradient vanishes, and its axes are tilted to remove the term in x y.
  const [x, y] = [(b * e - 2 * c * d) / determinant, (b * d - 2 * a * e) / determinant];
  const tilt = b === 0 ? 0 : Math.atan2(b, a - c) / 2;
  const frame = frameAt([x, y, z], [0, 0, 1], [Math.cos(tilt), Math.sin(tilt), 0]);
  const radii = frame.axes
    .slice(0, 2)
    .map(([p, q]) => Math.sqrt(-(f + (d * x + e * y) / 2) / (a * p * p + b * p * q + c * q * q)));
  const [start, end] = chunk(ends, 2).map(([p, q]) =>
    placedBy(inverted(frame), [p, q, z]).map((value, k) => value / (radii[k] ?? 1)),
  );
  return arcOf(composed(placement, stretched(frame, radii[0], radii[1])), start, end);
}

/** A parabola or hyperbola is one rational quadratic, whose middle point is where the tangents at its ends meet. */
function openConic([a, b, c, d, e, f, z, x0, y0, x1, y1]: readonly number[]): Polygon {
  const valueAt = (x: number, y: number): number => a * x * x + b * x * y + c * y * y + d * x + e * y + f;
  // The gradients at the ends are normal to the tangents.
  const [[p0, q0], [p1, q1]] = [
    [x0, y0],
    [x1, y1],
  ].map(([x, y]) => [2 * a * x + b * y + d, b * x + 2 * c * y + e]);
  const reach = (p1 * (x1 - x0) + q1 * (y1 - y0)) / (p0 * q1 - q0 * p1);
  const [x, y] = [x0 - reach * q0, y0 + reach * p0];
  // In barycentric terms the conic is λ1² = 4 w² λ0 λ2, which the chord's middle and the middle point give.
  const weight = Math.sqrt(-valueAt((x0 + x1) / 2, (y0 + y1) / 2) / valueAt(x, y));
  if (!(weight > 0 && weight < Infinity))
    throw new LupasError("its ends do not lie on one branch of its conic");
  return {
    points: [
      [x0, y0, z],
      [x, y, z],
      [x1, y1, z],
    ],
    weights: [1, weight, 1],
  };
}

/** Takes the coefficients of 1, s, s² and s³ to the Bézier points of the cubic over an interval of this width. */
const fromPowers = (width: number): Matrix =>
  [
    [1, 0, 0, 0],
    [1, 1 / 3, 0, 0],
    [1, 2 / 3, 1 / 3, 0],
    [1, 1, 1, 1],
  ].map((row) => row.map((share, k) => share * width ** k));

function breaksAt(values: readonly number[], at: number, count: number): number[] {
  const breaks = runOf(values, at, count + 1);
  if (!(count > 0) || breaks.some((end, k) => end <= breaks[k - 1]))
    throw new LupasError("its breakpoints must increase");
  return breaks;
}

/**
 * A cubic spline by its coefficients. Value 3 counts the segments. Their breaks follow, and then 12 values for each:
 * the coefficients of 1, s, s² and s³ in x, in y and in z, where s starts from 0 in every segment.
 */
export function powerCurve(values: readonly number[], placement: Placement): CutCurve {
  const breaks = breaksAt(values, 4, values[3]);
  const pieces = breaks.slice(1).map((end, k) => {
    const coefficients = transpose(chunk(runOf(values, 4 + breaks.length + 12 * k, 12), 4));
    return {
      points: multiply(fromPowers(end - breaks[k]), coefficients).map((point) =>
        placedBy(placement, vectorAt(point, 0)),
      ),
    };
  });
  return { breaks, pieces };
}

/**
 * A bicubic spline by its coefficients. Values 2 and 3 count the segments in u and in v. Their breaks follow, and
 * then 48 values for each patch: 16 coefficients each for x, y and z, with the power of u running fastest.
 */
export function powerSurface(values: readonly number[], placement: Placement): CutSurface {
  const u = breaksAt(values, 4, values[2]);
  const v = breaksAt(values, 4 + u.length, values[3]);
  const patches = u.slice(1).map((uEnd, i) =>
    v.slice(1).map((vEnd, j) => {
      // Each row of patches is followed by one more that only fills the place.
      const [x, y, z] = chunk(runOf(values, 4 + u.length + v.length + 48 * (i * v.length + j), 48), 16).map(
        (powers) =>
          multiply(
            multiply(fromPowers(uEnd - u[i]), transpose(chunk(powers, 4))),
            transpose(fromPowers(vEnd - v[j])),
          ),
      );
      return {
        points: x.map((row, a) => row.map((value, b) => placedBy(placement, [value, y[a][b], z[a][b]]))),
      };
    }),
  );
  return { breaks: [u, v], patches };
}
