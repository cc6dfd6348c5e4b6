// The options and results that all fits share, and the measures of their errors.

import { checkFunction, checkList, checkWhole, isList, LIMITS, refuseValue } from "../basis/arguments.ts";
import { kernelOf } from "../basis/basis.ts";
import { LupasError, within } from "../basis/errors.ts";
import { extentOfValues } from "../basis/numbers.ts";
import { counted, formatCount, formatNumber } from "../basis/phrases.ts";
import type { Model } from "../geometry/model.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { dotOf } from "./factor.ts";

/** How to fit. Whatever is left out is chosen to suit the data. */
export interface FitOptions {
  /**
   * One degree, or one for u and one for v. Beyond 30 the fit is several patches or curves that join smoothly, with as
   * many free control points as that degree would have. The default suits the number of points.
   */
  readonly degree?: number | readonly [number, number];
  /** Instead of a degree: the lowest that leaves no point further off than this. */
  readonly maxError?: number;
  /** Instead of a degree: pass through every point. */
  readonly interpolate?: boolean;
  /** The Lupaş ratios in u and v; a curve has only the first. Those that are not given are chosen. */
  readonly q1?: number;
  readonly q2?: number;
  /** How much a smooth net counts beside a close fit: 0 is plain least squares, and 1 is very smooth. Chosen unless given. */
  readonly smooth?: number;
  /** Of a curve: whether it closes without a corner. Unless given, it does if the points come round smoothly to the first. */
  readonly closed?: boolean;
  /** What x, y and z are, for figures. */
  readonly names?: readonly string[];
  /** Whether to list every point's residual in the result. */
  readonly residuals?: boolean;
  /** Called with the share of the work done. It may throw, to cancel. */
  readonly onProgress?: (fraction: number) => void;
}

/** How far the points are from a fit: in height for heights, and otherwise to the nearest point. */
export interface FitErrors {
  readonly rms: number;
  readonly max: number;
  /** The range of the control points over that of the data. Above 2 or so, the net is of little use for editing. */
  readonly netRange: number;
}

/** How far one point of the data is from the fit. */
export interface Residual {
  readonly point: Vec3;
  /** The fit's point at the same x and y, or else its nearest. */
  readonly fitted: Vec3;
  /** The point's height above the fit, or else its distance; from a surface, negative behind it. */
  readonly residual: number;
}

/** A fitted model, with its errors and the settings that gave it. */
export interface Fit extends FitErrors {
  /**
   * The RMS error at points that were left out of the fit, with the same degree, q and smoothing: what to expect
   * between the data. Null where the fit needs every point, as an interpolation does.
   */
  readonly heldOut: number | null;
  readonly residuals?: readonly Residual[];
  readonly model: Model;
  readonly degree: readonly number[];
  readonly smooth: number;
  /** The same for classical Bézier, at that degree and smoothing. */
  readonly bezier: FitErrors;
}

/** Refuses options that are invalid or conflict. `directions` is 1 for a curve and 2 for a surface. */
export function checkFitOptions(options: FitOptions, directions: number): void {
  const { degree, maxError, interpolate, q1, q2, smooth, onProgress } = options;
  if ([degree !== undefined, maxError !== undefined, interpolate].filter(Boolean).length > 1)
    throw new LupasError("give only one of a degree, a largest error and interpolation");
  if (isList(degree)) checkList("the degree", degree, directions);
  if (maxError !== undefined && !(typeof maxError === "number" && maxError > 0))
    refuseValue("the largest error", "a positive number", maxError);
  if (smooth !== undefined && !(typeof smooth === "number" && smooth >= 0 && smooth <= 1e6))
    refuseValue("the smoothing", "a number from 0 to 1,000,000", smooth);
  if (smooth && interpolate)
    throw new LupasError("interpolation passes through every point, so it takes no smoothing");
  for (const [name, q] of Object.entries({ q1, q2 })) {
    // Making the kernel checks the ratio.
    if (q !== undefined) within(name, () => kernelOf({ family: "lupas", p: 1, q }));
  }
  if (
    options.names !== undefined &&
    !(isList(options.names) && options.names.every((name) => typeof name === "string"))
  )
    refuseValue("names", "a list of texts", options.names);
  if (onProgress !== undefined) checkFunction("onProgress", onProgress);
}

/** Smoothing can decide many unknowns, but with fewer points than this share of them it would be all there is to see. */
const LEAST_POINTS_PER_UNKNOWN = 1 / 8;

/** Refuses degrees above `most`, and those that `count` points are too few for. */
export function checkDegrees(degrees: readonly number[], most: number, count: number, smooth?: number): void {
  for (const degree of degrees) checkWhole("the degree", degree, 1, most);
  const unknowns = degrees.reduce((product, degree) => product * (degree + 1), 1);
  const needed = Math.ceil(unknowns * (smooth === 0 ? 1 : LEAST_POINTS_PER_UNKNOWN));
  if (count < needed) {
    throw new LupasError(
      `${counted(count, "point")} are too few for degree ${degrees.join(" × ")}, which needs ${formatCount(needed)}${smooth === 0 ? " without smoothing" : ""}; lower the degree`,
    );
  }
}

/** A fit passes through the points if it misses none by more than this share of the data's size. */
export const INTERPOLATION_TOLERANCE = 1e-8;

/** Sums up the residuals of a fit. */
export function errorsOf(residuals: Float64Array, netRange: number): FitErrors {
  const [low, high] = extentOfValues(residuals);
  return {
    rms: Math.sqrt(dotOf(residuals, residuals) / residuals.length),
    max: Math.max(-low, high),
    netRange,
  };
}

/**
 * The RMS error of leaving each point out in turn. In a linear fit, that enlarges its residual by 1 / (1 − h), where the
 * leverage h is the share that the point has in its own fitted value. Where the `leverages` are of some `entries` only,
 * those tell by how much the `rms` of all grows.
 */
export function leaveOneOutError(
  rms: number,
  residuals: Float64Array,
  leverages: Float64Array,
  entries?: ArrayLike<number>,
): number | null {
  let [plain, enlarged] = [0, 0];
  for (let k = 0; k < leverages.length; k++) {
    // A point with a leverage of 1 decides its own value, so the others cannot predict it.
    if (!(leverages[k] < 1 - 1e-9)) return null;
    const residual = residuals[entries ? entries[k] : k];
    plain += residual ** 2;
    enlarged += (residual / (1 - leverages[k])) ** 2;
  }
  return plain > 0 ? rms * Math.sqrt(enlarged / plain) : rms;
}

/** The fit of the lowest degree that meets `maxError`, found by raising the degree by half each time and then bisecting. */
export function lowestDegree<F extends FitErrors>(
  fitAt: (degree: number) => F,
  most: number,
  { maxError = 0, onProgress }: FitOptions,
): F {
  let degree = 1;
  let failed = 0;
  let nearest = Infinity;
  let round = 0;
  // The number of fits is not known ahead, so each reports a share of what is left.
  const attempt = (each: number): F => {
    onProgress?.(1 - 0.85 ** round);
    round++;
    return fitAt(each);
  };
  let best = attempt(degree);
  while (!(best.max <= maxError)) {
    nearest = Math.min(nearest, best.max);
    if (degree === most)
      throw new LupasError(
        `a largest error of ${formatNumber(maxError)} is out of reach: up to degree ${most}, the least is ${formatNumber(nearest, 3)}`,
      );
    failed = degree;
    // A lone patch is tried at its highest degree before any grid of them.
    degree = Math.min(Math.ceil(1.5 * degree), degree < LIMITS.degree ? LIMITS.degree : most, most);
    best = attempt(degree);
  }
  // Among many patches, a few more control points are not worth another long fit.
  while (degree - failed > Math.max(1, degree > LIMITS.degree ? degree / 10 : 0)) {
    const middle = (failed + degree) >> 1;
    const fit = attempt(middle);
    if (fit.max <= maxError) [best, degree] = [fit, middle];
    else failed = middle;
  }
  return best;
}
