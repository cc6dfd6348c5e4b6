// Cuts curves and surfaces in two, and takes the curves of constant parameter from a surface.

import { finiteNumber, parameterWithin } from "../../basis/arguments.ts";
import { kernelOf, type Basis } from "../../basis/basis.ts";
import { partChange, type BasisChange } from "../../basis/change-of-basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { acceptCurve, acceptSurface, copyCurve, resultCurve, resultSurface } from "../accept.ts";
import { degreeOf, otherDirection, type Curve, type Direction, type Surface } from "../model.ts";
import { changeBasis, linesOf, mapLines, transform, withNet } from "../polygon.ts";

/**
 * The parts before and after t, which lies strictly inside the interval. Each is in the curve's own basis and
 * runs over its whole interval. They make the same shape at the present parameters only.
 */
export function splitCurve(curve: Curve, t: number): [Curve, Curve] {
  acceptCurve(curve);
  const degree = curve.points.length - 1;
  const [before, after] = splitChanges(curve.basis, degree, innerPosition(curve.basis, degree, t));
  return [
    resultCurve(withNet(curve, changeBasis(curve, before))),
    resultCurve(withNet(curve, changeBasis(curve, after))),
  ];
}

/** {@link splitCurve} for a surface: the parts before and after the parameter t of `direction`. */
export function splitSurface(surface: Surface, direction: Direction, t: number): [Surface, Surface] {
  acceptSurface(surface);
  return splitAtPosition(
    surface,
    direction,
    innerPosition(surface[direction], degreeOf(surface, direction), t),
  );
}

/** {@link splitSurface} at a position x from 0 to 1 along the shape, in place of a parameter. */
export function splitAtPosition(surface: Surface, direction: Direction, x: number): [Surface, Surface] {
  const [before, after] = splitChanges(surface[direction], degreeOf(surface, direction), x).map((change) =>
    resultSurface(mapLines(surface, direction, (line) => changeBasis(line, change))),
  );
  return [before, after];
}

/** The curve on the surface along which the parameter `fixed` equals t, in the basis of the other direction. */
export function isoCurve(surface: Surface, fixed: Direction, t: number): Curve {
  acceptSurface(surface);
  const degree = degreeOf(surface, fixed);
  const kernel = kernelOf(surface[fixed], degree);
  const { values } = kernel.atParameter(degree, parameterWithin(fixed, t, kernel.interval));
  const running = otherDirection(fixed);
  const [line] = linesOf(
    mapLines(surface, fixed, (each) => transform(each, [Array.from(values)])),
    running,
  );
  return copyCurve({ basis: surface[running], ...line });
}

function innerPosition(basis: Basis, degree: number, t: number): number {
  const kernel = kernelOf(basis, degree);
  const [start, end] = kernel.interval;
  t = finiteNumber("t", t);
  if (!(t > start && t < end))
    throw new LupasError(`a split must lie strictly between ${start} and ${end}, not at ${t}`);
  return kernel.positionOf(degree, t);
}

function splitChanges(basis: Basis, degree: number, x: number): BasisChange[] {
  return [partChange(basis, degree, 0, x), partChange(basis, degree, x, 1)];
}
