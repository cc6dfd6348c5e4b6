// Fits whatever a file of data turned out to hold.

import type { CurveData, SurfaceData } from "./data.ts";
import { type CurveFit, fitCurve } from "./fit-curve.ts";
import { fitFunction } from "./fit-function.ts";
import { fitSurface, type SurfaceFit } from "./fit-surface.ts";
import type { FitOptions } from "./options.ts";

/** Data for `fitSurface`, or for `fitCurve`; or for `fitFunction`, where `isFunction` is true. */
export type FitData = (
  | { readonly surface: SurfaceData; readonly curve?: never }
  | { readonly curve: CurveData; readonly surface?: never }
) & {
  readonly isFunction?: boolean;
  /** What the file calls x, y and z. Pass them on to the fit, for its figures. */
  readonly names?: readonly string[];
};

/**
 * Calls the fit that suits the data. A function cannot be closed, so with `closed` its points are fitted as a curve.
 */
export function fitData(
  { surface, curve, isFunction, names }: FitData,
  options: FitOptions,
): SurfaceFit | CurveFit {
  if (surface) return fitSurface(surface, { names, ...options });
  return (isFunction && !options.closed ? fitFunction : fitCurve)(curve, { names, ...options });
}
