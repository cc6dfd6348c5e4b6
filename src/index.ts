// Everything exported here is kept for good.
export type { Basis } from "./basis/basis.ts";
export { LupasError, type ErrorCode } from "./basis/errors.ts";
export type { CasteljauForm } from "./basis/kernel.ts";
export { marsdenCoefficients, polynomialCoefficients } from "./basis/marsden.ts";
export { limitOperator, moment, operator, operator2, operatorNodes } from "./basis/operators.ts";
export { presets } from "./basis/basis.ts";
export { pqBinomial, pqFactorial, pqInteger } from "./basis/q-calculus.ts";
export { basisDerivatives, basisValues } from "./basis/values.ts";

export { alignPatches } from "./geometry/seams/align.ts";
export { deCasteljau, deCasteljauSurface } from "./geometry/evaluate/casteljau.ts";
export { mayLeaveHull, surfaceOf } from "./geometry/accept.ts";
export {
  circularArc,
  circularArcs,
  classifyConic,
  conicSegment,
  type Arc,
  type ConicType,
} from "./geometry/operations/conics.ts";
export {
  convertCurve,
  convertSurface,
  toRationalBezier,
  type ConversionOptions,
} from "./geometry/operations/convert.ts";
export { evaluateCurve, type CurvePoint } from "./geometry/evaluate/curve.ts";
export { elevateCurve, elevateSurface } from "./geometry/operations/elevate.ts";
export type { SplineDirection } from "./basis/spline.ts";
export { splitSplines } from "./geometry/operations/edit-splines.ts";
export type {
  Cap,
  Curve,
  Direction,
  Model,
  Patch,
  Spline,
  SplineCurve,
  SplineSurface,
  Surface,
} from "./geometry/model.ts";
export { reduceCurve, reduceSurface } from "./geometry/operations/reduce.ts";
export { healPatches, type Healing } from "./geometry/seams/heal.ts";
export { closestPoint, type ClosestOnCurve, type ClosestOnSurface } from "./geometry/evaluate/closest.ts";
export { measureModel, seamReport, type Measures, type SeamReport } from "./geometry/seams/report.ts";
export { isoCurve, splitCurve, splitSurface } from "./geometry/operations/split.ts";
export { evaluateSurface, type SurfacePoint } from "./geometry/evaluate/surface.ts";
export { fromBSpline, type BSplineCurve, type BSplineSurface } from "./geometry/operations/b-spline.ts";
export { extrude, revolve, type RevolveOptions } from "./geometry/operations/from-curve.ts";
export { loft, type LoftOptions } from "./geometry/operations/loft.ts";
export { arcLength, evenPoints, type PointAlong } from "./geometry/evaluate/lengths.ts";
export { heightAt, type CurveHeight, type SurfaceHeight } from "./geometry/evaluate/height.ts";
export { tightBounds } from "./geometry/evaluate/bounds.ts";
export type { Bounds, Vec3 } from "./geometry/vector.ts";

export type { Mesh } from "./mesh/mesh.ts";
export { tessellate, type Quality, type TessellateOptions } from "./mesh/tessellate.ts";

export { parseModel, stringifyModel } from "./formats/model-file.ts";
export { readModel, type Reading } from "./formats/read-model.ts";
export { readData, readDataAsync } from "./formats/read-data.ts";
export type { DataOptions, DataReading } from "./formats/read/data/data.ts";
export { AmbiguousMeaningError, AmbiguousSizeError, type ReadOptions } from "./formats/read/reader.ts";
export { writeModel } from "./formats/write-model.ts";
export type { WriteOptions } from "./formats/write/options.ts";

export type { CurveData, SurfaceData } from "./fitting/data.ts";
export { fitCurve, type CurveFit } from "./fitting/fit-curve.ts";
export { fitSurface, type SurfaceFit } from "./fitting/fit-surface.ts";
export { fitFunction } from "./fitting/fit-function.ts";
export type { FitOptions, Residual } from "./fitting/options.ts";
export { rebuild, type Rebuilding } from "./fitting/rebuild.ts";
export { capOpenings } from "./geometry/seams/caps.ts";
export { type Check, checkFamily, type Checks, type Witness } from "./basis/checks.ts";
export type { TypedBasis } from "./basis/family.ts";
export { typedBasis } from "./basis/language/family.ts";
