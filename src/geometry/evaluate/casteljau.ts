// De Casteljau's construction, level by level, for showing it. Points are evaluated from the basis functions instead.

import { describeValue, parameterWithin } from "../../basis/arguments.ts";
import { describeBasis, fullKernelOf, type Basis } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import type { CasteljauForm, FullKernel } from "../../basis/kernel.ts";
import { vanishingDenominator } from "../../basis/values.ts";
import { acceptCurve, acceptSurface, copyPatch, copyPolygon } from "../accept.ts";
import { degreeOf, type Curve, type Patch, type Surface } from "../model.ts";
import { mapLines, type Polygon } from "../polygon.ts";
import { add, scale } from "../vector.ts";

/** Every level of de Casteljau's algorithm at t: the control points first, the curve's point last. */
export function deCasteljau(curve: Curve, t: number, form: CasteljauForm = "first"): Polygon[] {
  acceptCurve(curve);
  const { basis, points, weights } = curve;
  const step = stepper(basis, points.length - 1, "t", t, form);
  const levels: Polygon[] = [copyPolygon({ points, ...(weights && { weights }) })];
  for (let level = 1; level < points.length; level++) levels.push(step(levels[level - 1]));
  if (Number(levels.at(-1)?.weights?.[0]) <= 0) throw vanishingDenominator(basis);
  return levels;
}

/**
 * Every level of de Casteljau's algorithm at (u, v), from the net to the one point. Each level steps in both
 * directions until the lower degree is used up, then in the other alone.
 */
export function deCasteljauSurface(
  surface: Surface,
  u: number,
  v: number,
  form: CasteljauForm = "first",
): Patch[] {
  acceptSurface(surface);
  const { points, weights } = surface;
  const [m, n] = [degreeOf(surface, "u"), degreeOf(surface, "v")];
  const [stepU, stepV] = [stepper(surface.u, m, "u", u, form), stepper(surface.v, n, "v", v, form)];
  const levels: Patch[] = [{ points, ...(weights && { weights }) }];
  for (let level = 1; level <= Math.max(m, n); level++) {
    levels.push(mapLines(mapLines(levels[level - 1], "u", stepU), "v", stepV));
  }
  if (Number(levels.at(-1)?.weights?.[0][0]) <= 0) throw vanishingDenominator(surface.u, surface.v);
  return levels.map(copyPatch);
}

/** Returns a function that takes a line of points to the next level, which has one point fewer. */
function stepper(
  basis: Basis,
  degree: number,
  name: string,
  t: number,
  form: CasteljauForm,
): (line: Polygon) => Polygon {
  if (form !== "first" && form !== "second")
    throw new LupasError(`the form is "first" or "second", not ${describeValue(form)}`);
  const kernel = fullKernelOf(basis, "de Casteljau's construction", degree);
  t = parameterWithin(name, t, kernel.interval);
  if (form === "second" && !secondFormFits(kernel, degree, t)) {
    throw new LupasError(
      `the second form's levels do not fit a double for ${describeBasis(basis)} at degree ${degree}; use the first form`,
    );
  }
  return (line) => {
    const { points, weights } = line;
    if (points.length === 1) return line;
    const level = degree + 2 - points.length;
    const factors = points.slice(1).map((_, i) => kernel.casteljauStep(degree, level, i, t, form));
    const mix = (i: number, a: number, b: number): Polygon["points"][0] =>
      add(scale(points[i], a), scale(points[i + 1], b));
    if (!weights) return { points: factors.map(([a, b], i) => mix(i, a, b)) };
    const totals = factors.map(([a, b], i) => a * weights[i] + b * weights[i + 1]);
    return {
      points: factors.map(([a, b], i) =>
        totals[i] === 0
          ? mix(i, 0.5, 0.5)
          : mix(i, (a * weights[i]) / totals[i], (b * weights[i + 1]) / totals[i]),
      ),
      weights: totals,
    };
  };
}

/** Leaves room for a surface, which multiplies the scales of its two directions. */
const LARGEST_SCALE = 1e120;

/** The second form scales its points by powers of the ratio. Run on all ones, it must come back to 1. */
function secondFormFits(kernel: FullKernel, degree: number, t: number): boolean {
  const scales = new Float64Array(degree + 1).fill(1);
  for (let level = 1; level <= degree; level++) {
    for (let i = 0; i <= degree - level; i++) {
      const [a, b] = kernel.casteljauStep(degree, level, i, t, "second");
      const size = a * scales[i] + b * scales[i + 1];
      if (!(Math.abs(size) < LARGEST_SCALE)) return false;
      scales[i] = Math.abs(size) * LARGEST_SCALE < 1 ? 0 : size;
    }
  }
  return Math.abs(scales[0] - 1) < 1e-6;
}
