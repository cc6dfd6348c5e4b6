import { acceptOptions, checkObject } from "../../basis/arguments.ts";
import { BEZIER, type Basis } from "../../basis/basis.ts";
import { conversionChange } from "../../basis/change-of-basis.ts";
import { acceptCurve, acceptSurface, resultCurve, resultSurface } from "../accept.ts";
import { degreeOf, type Curve, type Surface } from "../model.ts";
import { changeBasis, mapLines, withNet } from "../polygon.ts";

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
