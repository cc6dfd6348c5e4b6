// The rules that a model must meet before it is evaluated.
//
// Nets must be rectangular, finite and within the limits. Bases must exist at the nets' degrees. Where a basis goes
// negative, weights could make the denominator vanish, so that is tested too. A shape passes through its ends and corners,
// so only there must a weight be above 0. Checks of nets are remembered, so a slider repeats only those of the bases.

import { checkChoice, checkList, finiteNumber, isList, LIMITS, refuseValue } from "../basis/arguments.ts";
import { BEZIER, describeBasis, familyOf, kernelOf, type Basis } from "../basis/basis.ts";
import { LupasError, outcomeOf, within } from "../basis/errors.ts";
import { formatCount } from "../basis/phrases.ts";
import { checkSplineDirection, splineSpans } from "../basis/spline.ts";
import { checkSwing, largestSwing, vanishingDenominator } from "../basis/values.ts";
import { remembered } from "./collections.ts";
import { denominatorTest } from "./denominator.ts";
import {
  capsOf,
  DIRECTIONS,
  hasTypedBasis,
  isSplineSurface,
  itemAt,
  netDegrees,
  splineCurvesOf,
  splinesOf,
  splineSurfacesOf,
  withVersion2,
  type Cap,
  type Curve,
  type Model,
  type Patch,
  type Spline,
  type SplineCurve,
  type SplineSurface,
} from "./model.ts";
import type { Polygon } from "./polygon.ts";
import { patchCountOf, patchesOfSpline, curvesOfSpline } from "./spans.ts";
import type { Vec3 } from "./vector.ts";

/** Keeps every mesh inside the range of the 32-bit floats that GPUs and mesh formats use. */
const LARGEST_COORDINATE = 1e24;

/** Refuses a model that cannot be evaluated everywhere, and returns it in the version that it needs. Once its nets are known, this is quick. */
export function checkModel(model: Model): Model {
  checkNets(model.patches);
  const degrees = netDegrees(model.patches);
  const goesNegative = DIRECTIONS.map((direction) =>
    within(direction, () => checkBasis(model[direction], degrees[direction])),
  );
  if (goesNegative.includes(true)) {
    const staysPositive = denominatorTest(model.u, model.v);
    model.patches.forEach(({ weights }, index) => {
      if (weights && !staysPositive(weights)) {
        throw new LupasError(`patches[${index}]: ${vanishingDenominator(model.u, model.v).message}`);
      }
    });
  }
  checkCurves(model.curves);
  if (splinesOf(model).length > 0) checkSplinesFitModel(model);
  capsOf(model).forEach((cap, index) => within(`caps[${index}]`, () => checkCap(model, cap)));
  const needsVersion2 = hasTypedBasis(model) || splinesOf(model).length + capsOf(model).length > 0;
  return needsVersion2 === (model.version === 2) ? model : withVersion2(model, {});
}

/** Whether its loops are closed and flat depends on the shape, and is reported with the seams. */
function checkCap(model: Model, { loops }: Cap): void {
  if (loops.length === 0) throw new LupasError("it has no loop");
  for (const edge of loops) {
    checkChoice("along", edge.along, DIRECTIONS);
    checkChoice("end", edge.end, [0, 1]);
    if ("patch" in edge) itemAt("patch", model.patches, finiteNumber("patch", edge.patch));
    else if (!isSplineSurface(itemAt("spline", splinesOf(model), finiteNumber("spline", edge.spline))))
      throw new LupasError(`splines[${edge.spline}] is a curve, which has no edge to cap`);
  }
}

function checkSplinesFitModel(model: Model): void {
  checkSplines(splinesOf(model));
  checkPatchCount(patchCountOf(model));
  const hasSurfaces = splineSurfacesOf(model).length > 0;
  if (hasSurfaces || splineCurvesOf(model).some(({ basis }) => !basis))
    within("u", () => checkSplineFamily(model.u));
  if (hasSurfaces) within("v", () => checkSplineFamily(model.v));
}

/** Refuses a model with spline surfaces for an operation, such as "healing", that works on patches alone. */
export function refuseSplines(model: Model, operation: string): void {
  if (splineSurfacesOf(model).length === 0) return;
  throw new LupasError(`${operation} cannot keep a spline, so split the splines into patches first`, {
    code: "needs-patches",
  });
}

function checkSplineFamily(basis: Basis): void {
  if (basis.family === "lupas") return;
  throw new LupasError(
    `splines are of the Lupaş family only, so split them into patches to use ${familyOf(basis).label}`,
    { code: "needs-patches" },
  );
}

const checkSplines = /* @__PURE__ */ remembered((splines: readonly Spline[]): void =>
  splines.forEach((spline, index) => within(`splines[${index}]`, () => checkSplineOnce(spline))),
);

const checkSplineOnce = /* @__PURE__ */ remembered(checkSpline);

/** The checks on a spline that do not depend on its model. */
export function checkSpline(spline: Spline): void {
  checkList("points", spline.points);
  within("u", () => checkSplineDirection(spline.u, spline.points.length));
  if (isSplineSurface(spline)) checkSplineSurface(spline);
  else checkSplineCurve(spline);
}

function checkSplineSurface(spline: SplineSurface): void {
  const { points, weights } = spline;
  checkList("points[0]", points[0]);
  if (!isList(points[0][0])) refuseValue("points[0]", "a row of points, since the spline has a v", points[0]);
  within("v", () => checkSplineDirection(spline.v, points[0].length));
  checkPatchCount(
    splineSpans(spline.u, points.length).length * splineSpans(spline.v, points[0].length).length,
  );
  checkGrid(spline, () => false);
  if (weights?.some((row) => row.includes(0)))
    checkWeightAtEachKnot(() => patchesOfSpline({ ...spline }, { u: BEZIER, v: BEZIER }).forEach(checkNet));
}

function checkSplineCurve(spline: SplineCurve): void {
  const { points, weights, basis } = spline;
  if (isList(points[0]) && isList(points[0][0]))
    throw new LupasError("v is missing, which a net of rows needs");
  checkCount("curves", splineSpans(spline.u, points.length).length);
  if (basis !== undefined) {
    within("basis", () => {
      kernelOf(basis);
      checkSplineFamily(basis);
    });
  }
  checkPointList(spline, () => false);
  if (weights?.includes(0)) checkWeightAtEachKnot(() => curvesOfSpline(spline, BEZIER).forEach(checkPolygon));
}

/** A span needs a weight at its ends, as any patch does. Whether it has one does not depend on the ratios. */
function checkWeightAtEachKnot(checkSpans: () => void): void {
  if (outcomeOf(checkSpans).problem)
    throw new LupasError("all the weights that act at one of its knots are 0, so it has no point there");
}

/** Refuses a curve that cannot be evaluated everywhere, and otherwise returns it. */
export function checkCurve(curve: Curve): Curve {
  const { basis, points, weights } = curve;
  checkPolygon(curve);
  const goesNegative = within("basis", () => checkBasis(basis, [points.length - 1]));
  if (goesNegative && weights && !denominatorTest(basis, basis)([weights])) {
    throw vanishingDenominator(basis);
  }
  return curve;
}

export const HULL_NOTICE =
  "A basis goes negative at these parameters, so the shape may leave the convex hull of its control points.";

/** Whether a basis of the model goes negative, so that the shape may leave the convex hull. */
export function hasNegativeBasis(model: Model): boolean {
  const degrees = netDegrees(model.patches);
  return (
    DIRECTIONS.some((direction) =>
      degrees[direction].some((degree) => largestSwing(model[direction], degree) > 1),
    ) || curvesGoNegative(model.curves)
  );
}

const curvesGoNegative = /* @__PURE__ */ remembered((curves: readonly Curve[]): boolean =>
  curves.some(({ basis, points }) => largestSwing(basis, points.length - 1) > 1),
);

/** The checks on a curve that do not depend on its basis. */
export function checkPolygon(polygon: Polygon): void {
  checkDegree("points", polygon.points);
  checkPointList(polygon, (i) => i === 0 || i === polygon.points.length - 1);
}

function checkPointList({ points, weights }: Polygon, isEnd: (i: number) => boolean): void {
  for (let i = 0; i < points.length; i++) checkPoint(points[i], "points", i);
  if (!weights) return;
  checkLength("weights", weights, points.length);
  for (let i = 0; i < points.length; i++) checkWeight(weights[i], isEnd(i), i);
}

/** The checks on a patch that do not depend on its bases. */
export function checkNet(patch: Patch): void {
  const { points } = patch;
  checkDegree("points", points);
  checkDegree("points[0]", points[0]);
  checkGrid(patch, (i, j) => i % (points.length - 1) === 0 && j % (points[0].length - 1) === 0);
}

function checkGrid({ points, weights }: Patch, isCorner: (i: number, j: number) => boolean): void {
  if (weights) checkLength("weights", weights, points.length);
  const [m, n] = [points.length - 1, points[0].length - 1];
  for (let i = 0; i <= m; i++) {
    checkLength("points", points[i], n + 1, i);
    for (let j = 0; j <= n; j++) checkPoint(points[i][j], "points", i, j);
    if (!weights) continue;
    checkLength("weights", weights[i], n + 1, i);
    for (let j = 0; j <= n; j++) checkWeight(weights[i][j], isCorner(i, j), i, j);
  }
}

const checkNetOnce = /* @__PURE__ */ remembered(checkNet);

/** Refuses more patches or curves than a model may have. */
export function checkCount(kind: "patches" | "curves", count: number): void {
  if (count > LIMITS[kind]) {
    throw new LupasError(`${formatCount(count)} ${kind} are past the limit of ${formatCount(LIMITS[kind])}`);
  }
}

export const checkPatchCount = (count: number): void => checkCount("patches", count);

const checkCurves = /* @__PURE__ */ remembered((curves: readonly Curve[]): void => {
  checkCount("curves", curves.length);
  curves.forEach((curve, index) => within(`curves[${index}]`, () => checkCurve(curve)));
});

const checkNets = /* @__PURE__ */ remembered((patches: readonly Patch[]): void => {
  checkPatchCount(patches.length);
  patches.forEach((patch, index) => within(`patches[${index}]`, () => checkNetOnce(patch)));
});

/** Refuses a basis that cannot be used at these degrees, and returns whether it goes negative at any of them. */
function checkBasis(basis: Basis, degrees: readonly number[]): boolean {
  kernelOf(basis);
  for (const degree of degrees) {
    const fault = kernelOf(basis, degree).shapeFault?.(degree);
    if (fault) throw new LupasError(`${describeBasis(basis)}: ${fault}`);
  }
  const swings = degrees.map((degree) => largestSwing(basis, degree));
  swings.forEach((swing, k) => checkSwing(swing, () => `${describeBasis(basis)} at degree ${degrees[k]}`));
  return swings.some((value) => value > 1);
}

function checkDegree(field: string, list: readonly unknown[]): void {
  checkList(field, list);
  const count = list.length;
  if (count < 2 || count > LIMITS.degree + 1) {
    throw new LupasError(
      `${field} has length ${count}, so degree ${count - 1}; the limit is 1 to ${LIMITS.degree}`,
    );
  }
}

function checkLength(field: string, list: readonly unknown[], expected: number, row?: number): void {
  if (isList(list) && list.length === expected) return;
  checkList(field + subscript(row), list);
  throw new LupasError(`${field}${subscript(row)} has length ${list.length}, but the net needs ${expected}`);
}

const subscript = (i?: number, j?: number): string => (i === undefined ? "" : `[${i}]${subscript(j)}`);

const isCoordinate = (value: unknown): boolean =>
  typeof value === "number" && Math.abs(value) <= LARGEST_COORDINATE;

/** Refuses anything but three coordinates in range. The message calls it `field[i][j]`. */
export function checkPoint(point: Vec3, field: string, i?: number, j?: number): void {
  if (
    isList(point) &&
    point.length === 3 &&
    isCoordinate(point[0]) &&
    isCoordinate(point[1]) &&
    isCoordinate(point[2])
  )
    return;
  refuseValue(field + subscript(i, j), `three numbers within ±${LARGEST_COORDINATE}`, point);
}

function checkWeight(weight: number, isEnd: boolean, i: number, j?: number): void {
  if (Number.isFinite(weight) && (isEnd ? weight > 0 : weight >= 0)) return;
  const rule = isEnd ? "above 0 at an end or corner" : "0 or more";
  refuseValue(`weights${subscript(i, j)}`, `finite and ${rule}`, weight);
}
