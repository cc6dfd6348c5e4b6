// What the viewer holds while data is attached to the model.

import { between, type Interval } from "../../basis/numbers.ts";
import type { Fit, FitErrors, FitOptions } from "../../fitting/options.ts";
import type { Samples } from "../../fitting/samples.ts";
import type { DataOptions } from "../../formats/read/data/data.ts";
import type { Direction } from "../../geometry/model.ts";
import type { Vec3 } from "../../geometry/vector.ts";

/** The data that was read from a file, ready to fit and to draw. */
export interface AttachedData {
  /** The points of a surface, or those of a curve or a function. */
  readonly samples: Samples | readonly Vec3[];
  readonly isFunction?: boolean;
  readonly names?: readonly string[];
  /** As many of the points as are worth drawing. */
  readonly shown: readonly Vec3[];
  readonly summary: string;
  readonly mostDegree: number;
  /** For a grid that gives no distances of its own in some directions. */
  readonly spacing?: {
    readonly steps: Interval;
    readonly directions: readonly ("x" | "y")[];
    readonly isAssumed: boolean;
  };
}

/** What a worker needs of the data to fit it. */
export type FitInput = Pick<AttachedData, "samples" | "isFunction" | "names">;
/** Leaves out what is only drawn, so that it is not copied to the worker. */
export const fitInputOf = ({ samples, isFunction, names }: AttachedData): FitInput => ({
  samples,
  isFunction,
  names,
});

/** The options of a fit that the user sets. */
export type FitRequest = Omit<FitOptions, "onProgress" | "names" | "residuals">;

/** The mean residual in each cell of a square grid over all the patches, row by row. */
export interface ResidualMap {
  readonly side: number;
  readonly values: Float32Array;
  /** For each patch, its part of the square. */
  readonly parts: readonly Readonly<Record<Direction, Interval>>[];
}

/** A fit's result as the viewer shows it. Its model is the work's own. */
export interface ScreenFit extends Omit<Fit, "model" | "residuals"> {
  readonly closed?: boolean;
  readonly q: readonly number[];
  readonly residuals?: ResidualMap;
}

/** All that it takes to make a fit again. */
export interface FitRecipe {
  readonly file: { readonly name: string; readonly bytes: Uint8Array };
  readonly options: DataOptions;
  readonly request: FitRequest;
}

/** A recipe with its data read and its latest result. */
export interface Fitting extends FitRecipe {
  readonly data: AttachedData;
  /** The model is this fit. While its request is not the present one, a new fit is on its way. */
  readonly result: ScreenFit & { readonly request: FitRequest };
}

/** The size at the ends of the colour scale. */
export const residualRange = ({ rms, max }: FitErrors): number => Math.min(2.5 * rms, max) || 1;

/** The residual at a position on a patch, interpolated bilinearly. */
export function residualAt(
  { side, values, parts }: ResidualMap,
  patch: number,
  x: number,
  y: number,
): number {
  const [across, down] = [between(parts[patch].u, x), between(parts[patch].v, y)].map(
    (share) => share * (side - 1),
  );
  const [i, j] = [across, down].map((place) => Math.min(Math.floor(place), side - 2));
  const along = (row: number): number =>
    values[row * side + i] * (i + 1 - across) + values[row * side + i + 1] * (across - i);
  return along(j) * (j + 1 - down) + along(j + 1) * (down - j);
}
