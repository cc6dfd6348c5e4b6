import { describeBasis, kernelOf, type Basis } from "../basis/basis.ts";
import { LupasError, within } from "../basis/errors.ts";
import { LIMITS } from "../basis/limits.ts";
import { formatCount } from "../basis/phrases.ts";
import { checkSwing, largestSwing, vanishingDenominator } from "../basis/values.ts";
import { remembered } from "./collections.ts";
import { denominatorTest } from "./denominator.ts";
import { DIRECTIONS, netDegrees, type Curve, type Model, type Patch, type Surface } from "./model.ts";
import type { Vec3 } from "./vector.ts";

/** Keeps every mesh inside the range of the 32-bit floats that GPUs and mesh formats use. */
const LARGEST_COORDINATE = 1e24;

/** Refuses a model that cannot be evaluated everywhere. Once its nets are known, this is quick. */
export function checkModel(model: Model): Model {
  checkNets(model.patches);
  const degrees = netDegrees(model.patches);
  const negatives = DIRECTIONS.map((direction) =>
    within(direction, () => checkBasis(model[direction], degrees[direction])),
  );
  if (negatives.includes(true)) {
    const staysPositive = denominatorTest(model.u, model.v);
    model.patches.forEach(({ weights }, index) => {
      if (weights && !staysPositive(weights)) {
        throw new LupasError(`patches[${index}]: ${vanishingDenominator(model.u, model.v).message}`);
      }
    });
  }
  checkCurves(model.curves);
  return model;
}

export function checkCurve(curve: Curve): Curve {
  const { basis, points, weights } = curve;
  checkPolygon(curve);
  const goesNegative = within("basis", () => checkBasis(basis, [points.length - 1]));
  if (goesNegative && weights && !denominatorTest(basis, basis)([weights])) {
    throw vanishingDenominator(basis);
  }
  return curve;
}

/** Refuses the outcome of an operation that no model could hold, as when a negative basis gives a negative weight. */
export function checkResult<Shape extends Curve | Surface>(shape: Shape): Shape {
  within("the result cannot be written in this basis", () =>
    "basis" in shape ? checkPolygon(shape) : checkNet(shape),
  );
  return shape;
}

export const HULL_NOTICE =
  "A basis goes negative at these parameters, so the shape may leave the convex hull of its control points.";

/** Whether a basis of the model goes negative, so that the shape may leave the convex hull. */
export function mayLeaveHull(model: Model): boolean {
  const degrees = netDegrees(model.patches);
  return (
    DIRECTIONS.some((direction) =>
      degrees[direction].some((degree) => largestSwing(model[direction], degree) > 1),
    ) || curvesGoNegative(model.curves)
  );
}

const curvesGoNegative = remembered((curves: readonly Curve[]): boolean =>
  curves.some(({ basis, points }) => largestSwing(basis, points.length - 1) > 1),
);

/** The checks on a curve that do not depend on its basis. */
export function checkPolygon({ points, weights }: Curve): void {
  checkDegree("points", points.length);
  points.forEach((point, i) => checkPoint(point, i));
  if (!weights) return;
  checkLength("weights", weights.length, points.length);
  weights.forEach((weight, i) => checkWeight(weight, i === 0 || i === points.length - 1, i));
}

/** The checks on a patch that do not depend on its bases. */
export const checkNet = remembered(({ points, weights }: Patch): void => {
  checkDegree("points", points.length);
  checkDegree("points[0]", points[0].length);
  if (weights) checkLength("weights", weights.length, points.length);
  points.forEach((row, i) => {
    checkLength(`points[${i}]`, row.length, points[0].length);
    row.forEach((point, j) => checkPoint(point, i, j));
    if (!weights) return;
    checkLength(`weights[${i}]`, weights[i].length, row.length);
    const isEndRow = i === 0 || i === points.length - 1;
    weights[i].forEach((weight, j) =>
      checkWeight(weight, isEndRow && (j === 0 || j === row.length - 1), i, j),
    );
  });
});

function checkCount(kind: "patches" | "curves", count: number): void {
  if (count > LIMITS[kind]) {
    throw new LupasError(`${formatCount(count)} ${kind} are past the limit of ${formatCount(LIMITS[kind])}`);
  }
}

export const checkPatchCount = (count: number): void => checkCount("patches", count);

const checkCurves = remembered((curves: readonly Curve[]): void => {
  checkCount("curves", curves.length);
  curves.forEach((curve, index) => within(`curves[${index}]`, () => checkCurve(curve)));
});

const checkNets = remembered((patches: readonly Patch[]): void => {
  checkPatchCount(patches.length);
  patches.forEach((patch, index) => within(`patches[${index}]`, () => checkNet(patch)));
});

/** Returns whether the basis goes negative at any of the degrees. */
function checkBasis(basis: Basis, degrees: readonly number[]): boolean {
  kernelOf(basis);
  const swings = degrees.map((degree) => largestSwing(basis, degree));
  swings.forEach((swing, k) => checkSwing(swing, () => `${describeBasis(basis)} at degree ${degrees[k]}`));
  return swings.some((value) => value > 1);
}

function checkDegree(field: string, count: number): void {
  if (count < 2 || count > LIMITS.degree + 1) {
    throw new LupasError(
      `${field} has length ${count}, so degree ${count - 1}; the limit is 1 to ${LIMITS.degree}`,
    );
  }
}

function checkLength(field: string, found: number, expected: number): void {
  if (found !== expected) throw new LupasError(`${field} has length ${found}, but the net needs ${expected}`);
}

const subscript = (indices: number[]): string => indices.map((index) => `[${index}]`).join("");

function checkPoint(point: Vec3, ...indices: number[]): void {
  if (point.length === 3 && point.every((coordinate) => Math.abs(coordinate) <= LARGEST_COORDINATE)) return;
  throw new LupasError(
    `points${subscript(indices)} must be three numbers within ±${LARGEST_COORDINATE}, not [${point.join(", ")}]`,
  );
}

function checkWeight(weight: number, isEnd: boolean, ...indices: number[]): void {
  if (Number.isFinite(weight) && (isEnd ? weight > 0 : weight >= 0)) return;
  const rule = isEnd ? "above 0 at an end or corner" : "0 or more";
  throw new LupasError(`weights${subscript(indices)} must be finite and ${rule}, not ${weight}`);
}
