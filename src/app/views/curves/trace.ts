import { kernelOf } from "../../../basis/basis.ts";
import { evenSteps } from "../../../basis/numbers.ts";
import { curveAlong } from "../../../geometry/evaluate/curve.ts";
import type { Curve } from "../../../geometry/model.ts";
import { boundsOf, diagonalOf, type Vec3 } from "../../../geometry/vector.ts";
import { traceCurve } from "../../../mesh/lines.ts";
import { type DrawnCurve, piecesOfDrawn, checkDrawn } from "./drawn-curve.ts";

/** A curve sampled for drawing. The three lists have an entry for each sample. */
export interface Trace {
  readonly parameters: readonly number[];
  /** Along the shape, from 0 to 1. These stay apart where the parameters round to 1. */
  readonly positions: readonly number[];
  readonly points: readonly Vec3[];
}

/** A fifth of a pixel when the curve is 1,000 pixels across. */
const TOLERANCE = 2e-4;
/** The curve's size is estimated from this many even steps. */
const SIZING_STEPS = 32;
/**
 * Added to the tolerance, as a share of the largest coordinate, so that the tracer does not chase rounding
 * errors.
 */
const ROUNDING = 1e-14;

/** The curve as a polyline that still looks smooth when magnified by `zoom`. */
export function traceOf(curve: DrawnCurve, zoom = 1): Trace {
  const traces = piecesOfDrawn(checkDrawn(curve)).map((piece) => traceOfPiece(piece, zoom));
  if (traces.length === 1) return traces[0];
  // Each span of a spline takes an equal share of 0 to 1.
  const shares = (key: "parameters" | "positions"): number[] =>
    traces.flatMap((trace, span) => trace[key].map((at) => (span + at) / traces.length));
  return {
    parameters: shares("parameters"),
    positions: shares("positions"),
    points: traces.flatMap(({ points }) => points),
  };
}

function traceOfPiece(curve: Curve, zoom: number): Trace {
  const { basis, points } = curve;
  const along = curveAlong(curve);
  // A basis that goes negative can carry the curve far beyond its polygon.
  const bounds = boundsOf([...points, ...evenSteps(SIZING_STEPS).map((x) => along(x).point)]);
  const rounding = ROUNDING * Math.max(...[...bounds.min, ...bounds.max].map(Math.abs));
  const samples = traceCurve(curve, (TOLERANCE * diagonalOf(bounds)) / zoom + rounding);
  const kernel = kernelOf(basis);
  return {
    parameters: samples.map(({ at }) => kernel.parameterAt(points.length - 1, at)),
    positions: samples.map(({ at }) => at),
    points: samples.map(({ point }) => point),
  };
}
