// Writes a curve or surface in another basis.
//
// Most operations on one shape follow the pattern of this file: check the caller's shape (../accept.ts), get a matrix
// from the basis, apply it to each line of control points (../polygon.ts), and return a checked copy. The folder has:
//
//   one shape      convert.ts, elevate.ts, reduce.ts, split.ts
//   new shapes     conics.ts, from-curve.ts, loft.ts with sections.ts, new-splines.ts
//   B-splines      b-spline.ts and clamping.ts bring them in, and joining.ts makes them from Bézier pieces
//   model edits    edit-points.ts with edit-rules.ts, edit-patches.ts, edit-splines.ts with knots.ts, mirror.ts, combine.ts

import { acceptOptions, checkObject } from "../../basis/arguments.ts";
import { BEZIER, type Basis } from "../../basis/basis.ts";
import { conversionChange, polynomialMatrix } from "../../basis/change-of-basis.ts";
import { acceptCurve, acceptSurface, resultCurve, resultSurface } from "../accept.ts";
import { degreeOf, DIRECTIONS, hasTypedBasis, type Curve, type Model, type Surface } from "../model.ts";
import { changeBasis, mapLines, transform, withNet } from "../polygon.ts";

export interface ConversionOptions {
  /**
   * By default the parameter is kept, mapped linearly between intervals. Balanced weights give the same
   * shape with other parameter lines and a far smaller span of weights, which CAD systems need.
   */
  readonly balanced?: boolean;
}

/**
 * The same curve in another basis: weights appear, and between polynomial families points move. It is the same
 * to about 1e-9 of its size, or it is refused, as it is when it would need a negative weight.
 *
 * @example
 * const phillips = convertCurve(curve, presets.phillipsQ(0.9));
 */
export function convertCurve(curve: Curve, basis: Basis, options: ConversionOptions = {}): Curve {
  acceptCurve(curve);
  options = acceptOptions(options);
  if (curve.basis.family === "formula") return convertCurve(polynomialCurve(curve), basis, options);
  const change = conversionChange(curve.basis, basis, curve.points.length - 1, options.balanced);
  return resultCurve({ ...withNet(curve, changeBasis(curve, change)), basis });
}

/** {@link convertCurve} in both directions of a surface. */
export function convertSurface(
  surface: Surface,
  u: Basis,
  v: Basis,
  options: ConversionOptions = {},
): Surface {
  acceptSurface(surface);
  options = acceptOptions(options);
  surface = polynomialSurface(surface);
  const across = conversionChange(surface.u, u, degreeOf(surface, "u"), options.balanced);
  const along = conversionChange(surface.v, v, degreeOf(surface, "v"), options.balanced);
  const half = mapLines(surface, "u", (line) => changeBasis(line, across));
  return resultSurface({ ...mapLines(half, "v", (line) => changeBasis(line, along)), u, v });
}

/** The same curve or surface in the classical basis, with its weights always written out. See {@link convertCurve}. */
export function toRationalBezier(curve: Curve, options?: ConversionOptions): Required<Curve>;
export function toRationalBezier(surface: Surface, options?: ConversionOptions): Required<Surface>;
export function toRationalBezier(shape: Curve | Surface, options?: ConversionOptions): Curve | Surface {
  checkObject("the curve or surface", shape);
  if ("basis" in shape) {
    const curve = convertCurve(shape, BEZIER, options);
    return { weights: curve.points.map(() => 1), ...curve };
  }
  const surface = convertSurface(shape, BEZIER, BEZIER, options);
  return { weights: surface.points.map((row) => row.map(() => 1)), ...surface };
}

/** A curve in a typed basis as the same Bézier curve, perhaps of a higher degree. Any other stays as it is. */
export function polynomialCurve(curve: Curve): Curve {
  if (curve.basis.family !== "formula") return curve;
  return {
    ...withNet(curve, transform(curve, polynomialMatrix(curve.basis, curve.points.length - 1))),
    basis: BEZIER,
  };
}

/** {@link polynomialCurve} in each direction of a surface. */
export function polynomialSurface(given: Surface): Surface {
  return DIRECTIONS.reduce((surface, direction) => {
    if (surface[direction].family !== "formula") return surface;
    const matrix = polynomialMatrix(surface[direction], degreeOf(surface, direction));
    return {
      ...surface,
      ...mapLines(surface, direction, (line) => transform(line, matrix)),
      [direction]: BEZIER,
    };
  }, given);
}

/** The same for a whole model, which then has no typed basis. */
export function polynomialModel(model: Model): Model {
  if (!hasTypedBasis(model)) return model;
  const [u, v] = DIRECTIONS.map((direction) =>
    model[direction].family === "formula" ? BEZIER : model[direction],
  );
  const patches = model.patches.map((patch) => {
    const { points, weights } = polynomialSurface({ ...patch, u: model.u, v: model.v });
    return { points, ...(weights && { weights }) };
  });
  return { ...model, u, v, patches, curves: model.curves.map(polynomialCurve) };
}
