import { kernelOf, type Basis } from "../../basis/basis.ts";
import { partMatrix } from "../../basis/change-of-basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { checkParameter } from "../../basis/limits.ts";
import type { Matrix } from "../../basis/matrix.ts";
import { checkNet, checkPolygon, checkResult } from "../check.ts";
import { degreeOf, otherDirection, type Curve, type Direction, type Surface } from "../model.ts";
import { linesOf, mapLines, transform, withNet } from "../polygon.ts";

/** The parts before and after t, each in the curve's own basis and over its whole interval. */
export function splitCurve(curve: Curve, t: number): [Curve, Curve] {
  checkPolygon(curve);
  const degree = curve.points.length - 1;
  const [before, after] = splitMatrices(curve.basis, degree, innerPosition(curve.basis, degree, t));
  return [
    checkResult(withNet(curve, transform(curve, before))),
    checkResult(withNet(curve, transform(curve, after))),
  ];
}

/** The parts before and after the parameter t of `direction`. */
export function splitSurface(surface: Surface, direction: Direction, t: number): [Surface, Surface] {
  checkNet(surface);
  return splitAtPosition(
    surface,
    direction,
    innerPosition(surface[direction], degreeOf(surface, direction), t),
  );
}

export function splitAtPosition(surface: Surface, direction: Direction, x: number): [Surface, Surface] {
  const [before, after] = splitMatrices(surface[direction], degreeOf(surface, direction), x).map((matrix) =>
    checkResult(mapLines(surface, direction, (line) => transform(line, matrix))),
  );
  return [before, after];
}

/** The curve on the surface along which the parameter `fixed` equals t. */
export function isoCurve(surface: Surface, fixed: Direction, t: number): Curve {
  checkNet(surface);
  const degree = degreeOf(surface, fixed);
  const kernel = kernelOf(surface[fixed], degree);
  checkParameter(fixed, t, kernel.interval);
  const { values } = kernel.atParameter(degree, t);
  const running = otherDirection(fixed);
  const [line] = linesOf(
    mapLines(surface, fixed, (each) => transform(each, [Array.from(values)])),
    running,
  );
  return { basis: surface[running], ...line };
}

function innerPosition(basis: Basis, degree: number, t: number): number {
  const kernel = kernelOf(basis, degree);
  const [start, end] = kernel.interval;
  if (!(t > start && t < end))
    throw new LupasError(`a split must lie strictly between ${start} and ${end}, not at ${t}`);
  return kernel.positionOf(degree, t);
}

function splitMatrices(basis: Basis, degree: number, x: number): Matrix[] {
  return [partMatrix(basis, degree, 0, x), partMatrix(basis, degree, x, 1)];
}
