// Evaluates a surface. This folder uses two kinds of coordinate.
//
// Parameters (u, v) lie in the intervals of the bases, and are what callers give and get. Positions (x, y) run from 0
// to 1 along the shape. Searches and integrals use positions, whose derivatives stay comparable at extreme ratios.
// A jet is a value with its first and second derivatives.

import { parameterWithin } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { constantJet } from "../../basis/kernel.ts";
import { acceptSurface } from "../accept.ts";
import { degreeOf, type Surface } from "../model.ts";
import { shapeAlong, type SurfaceShape } from "./shape.ts";
import { surfaceJet, type SurfaceJet } from "./surface-jet.ts";

/** A point of a surface with its derivatives, normal and curvatures. */
export type SurfacePoint = SurfaceJet & SurfaceShape;

/** A surface as a function of its positions (x, y) in [0, 1]²; derivatives are with respect to those. */
export type SurfaceAlong = (x: number, y: number) => SurfaceJet;

/**
 * The point, its derivatives with respect to u and v, the normal and the curvatures. Each parameter lies in the
 * interval of its basis.
 *
 * @example
 * const { point, normal, gaussian } = evaluateSurface(surfaceOf(model), 0.5, 0.25);
 */
export function evaluateSurface(surface: Surface, u: number, v: number): SurfacePoint {
  acceptSurface(surface);
  const [m, n] = [degreeOf(surface, "u"), degreeOf(surface, "v")];
  const [uKernel, vKernel] = [kernelOf(surface.u, m), kernelOf(surface.v, n)];
  [u, v] = [parameterWithin("u", u, uKernel.interval), parameterWithin("v", v, vKernel.interval)];
  return {
    ...surfaceJet(surface, uKernel.atParameter(m, u), vKernel.atParameter(n, v)),
    // Derivatives in u and v can differ in size by 1e87; those along the shape stay comparable.
    ...shapeAlong(surface).shapeAt(uKernel.positionOf(m, u), vKernel.positionOf(n, v)),
  };
}

/** The surface as a function of its positions. It checks nothing, and is what searches and integrals call. */
export function surfaceAlong(surface: Surface): SurfaceAlong {
  const [m, n] = [degreeOf(surface, "u"), degreeOf(surface, "v")];
  const [uKernel, vKernel] = [kernelOf(surface.u, m), kernelOf(surface.v, n)];
  const [uJet, vJet] = [constantJet(m), constantJet(n)];
  return (x, y) => surfaceJet(surface, uKernel.atPosition(m, x, uJet), vKernel.atPosition(n, y, vJet));
}

/** Moves a position towards the middle of its range. */
export function nudge(x: number, step: number): number {
  return x <= 0.5 ? x + step : x - step;
}
