import { BEZIER, type Basis } from "../../basis/basis.ts";
import { conversionMatrix } from "../../basis/change-of-basis.ts";
import { checkNet, checkPolygon, checkResult } from "../check.ts";
import { degreeOf, type Curve, type Surface } from "../model.ts";
import { transform, transformNet, withNet } from "../polygon.ts";

export interface ConversionOptions {
  /**
   * By default the parameter is kept, mapped linearly between intervals. Balanced weights give the same
   * shape with other parameter lines and a far smaller span of weights, which CAD systems need.
   */
  readonly balanced?: boolean;
}

/** The same curve in another basis, exactly: weights appear, and between polynomial families points move. */
export function convertCurve(curve: Curve, basis: Basis, options: ConversionOptions = {}): Curve {
  checkPolygon(curve);
  const matrix = conversionMatrix(curve.basis, basis, curve.points.length - 1, options.balanced);
  return checkResult({ ...withNet(curve, transform(curve, matrix)), basis });
}

/** {@link convertCurve} in both directions of a surface. */
export function convertSurface(
  surface: Surface,
  u: Basis,
  v: Basis,
  options: ConversionOptions = {},
): Surface {
  checkNet(surface);
  const across = conversionMatrix(surface.u, u, degreeOf(surface, "u"), options.balanced);
  const along = conversionMatrix(surface.v, v, degreeOf(surface, "v"), options.balanced);
  return checkResult({ ...transformNet(surface, across, along), u, v });
}

/** The rational Bézier form, with its weights always written out. */
export function toRationalBezier(curve: Curve, options?: ConversionOptions): Required<Curve>;
export function toRationalBezier(surface: Surface, options?: ConversionOptions): Required<Surface>;
export function toRationalBezier(shape: Curve | Surface, options?: ConversionOptions): Curve | Surface {
  if ("basis" in shape) {
    return { weights: shape.points.map(() => 1), ...convertCurve(shape, BEZIER, options) };
  }
  return {
    weights: shape.points.map((row) => row.map(() => 1)),
    ...convertSurface(shape, BEZIER, BEZIER, options),
  };
}
