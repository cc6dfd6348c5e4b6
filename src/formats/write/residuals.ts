import type { CurveFit } from "../../fitting/fit-curve.ts";
import type { FitData } from "../../fitting/fit-data.ts";
import type { SurfaceFit } from "../../fitting/fit-surface.ts";
import { PLAIN_AXES } from "../../geometry/axes.ts";
import { csvLine } from "../text/cells.ts";
import { encodeText } from "./writer.ts";

/** Enough for any measurement, and few enough to hide the rounding of 0.1 + 0.2. */
const DIGITS = 13;

/** Each point of a fit with its fitted value and its residual, as CSV. Of heights, only the last coordinate is fitted. */
export function residualsCsv(
  data: FitData,
  { residuals = [], model, ...fit }: SurfaceFit | CurveFit,
): Iterable<Uint8Array> {
  // A fit of heights leaves the other coordinates as they were, so they need no fitted columns.
  const isFunction = data.surface
    ? residuals.every(({ point, fitted }) => point[0] === fitted[0] && point[1] === fitted[1])
    : data.isFunction && !("closed" in fit && fit.closed);
  const isPlane = model.patches.length === 0 && residuals.every(({ point }) => point[2] === 0);
  const names = PLAIN_AXES.names.slice(0, isPlane ? 2 : 3).map((usual, c) => data.names?.[c] ?? usual);
  const fittedFrom = isFunction ? names.length - 1 : 0;
  const fittedNames = isFunction ? ["fitted"] : names.map((name) => `fitted ${name}`);
  function* lines(): Generator<string> {
    yield csvLine([...names, ...fittedNames, "residual"]);
    for (const { point, fitted, residual } of residuals) {
      const values = [...point.slice(0, names.length), ...fitted.slice(fittedFrom, names.length), residual];
      yield csvLine(values.map((value) => Number(value.toPrecision(DIGITS))));
    }
  }
  return encodeText(lines());
}
