// Spline surfaces to start from.

import { checkWhole, LIMITS } from "../../basis/arguments.ts";
import { LupasError } from "../../basis/errors.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { type SplineDirection, MOST_SPLINE_DEGREE, withBreaks } from "../../basis/spline.ts";
import { checkPatchCount } from "../check.ts";
import type { SplineSurface, Curve, SplineCurve } from "../model.ts";
import type { Vec3 } from "../vector.ts";
import { elevateCurve } from "./elevate.ts";

/** The kinds of spline to start from, with their labels. */
export const STARTERS = { sheet: "Sheet", tube: "Tube", ring: "Ring" } as const;
export type Starter = keyof typeof STARTERS;

/** A cubic, or of the highest degree that so few points allow. */
export const openSpline = (count: number): SplineDirection => ({
  degree: Math.min(count - 1, MOST_SPLINE_DEGREE),
});

export const CLOSED_CUBIC: SplineDirection = { degree: 3, closed: true };

/**
 * The cosines and sines, enlarged, of a regular polygon whose closed cubic B-spline has a radius of 1 at its knots. Between
 * them it is smaller: by 2.8 % with 4 points, 0.4 % with 6 and 0.12 % with 8.
 */
export function roundPolygon(count: number): Vec3[] {
  const radius = 3 / (2 + Math.cos((2 * Math.PI) / count));
  // Zeros are made exact, so that mirror editing finds the points on its plane.
  const exact = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : radius * value);
  return Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    return [exact(Math.cos(angle)), exact(Math.sin(angle)), 0];
  });
}

/** About two units across, facing up or outwards, with so many points in u and in v. A tube and a ring go round in v. */
export function starterSpline(kind: Starter, rows: number, columns: number): SplineSurface {
  checkWhole("the number of points in u", rows, kind === "ring" ? 3 : 2, LIMITS.patches);
  checkWhole("the number of points in v", columns, kind === "sheet" ? 2 : 3, LIMITS.patches);
  checkPatchCount(Math.max(rows - 3, 1) * Math.max(columns - 3, 1));
  const evenly = (count: number): number[] => evenSteps(count - 1).map((share) => 2 * share - 1);
  if (kind === "sheet") {
    const points = evenly(rows).map((x) => evenly(columns).map((y): Vec3 => [x, y, 0]));
    return { points, u: openSpline(rows), v: openSpline(columns) };
  }
  const profile =
    kind === "tube"
      ? evenly(rows).map((z) => ({ radius: 0.5, z }))
      : roundPolygon(rows).map(([cos, sin]) => ({ radius: 0.75 + 0.25 * cos, z: 0.25 * sin }));
  return {
    points: profile.map(({ radius, z }) =>
      roundPolygon(columns).map(([cos, sin]): Vec3 => [radius * cos, 0 - radius * sin, z]),
    ),
    u: kind === "tube" ? openSpline(rows) : CLOSED_CUBIC,
    v: CLOSED_CUBIC,
  };
}

/** A chain of Lupaş curves up to cubic, as one spline of the same shape. Its joints are knots that stand as often as the degree. */
export function splineOfChain(chain: readonly Curve[]): SplineCurve {
  const degree = Math.max(...chain.map(({ points }) => points.length - 1));
  const { basis } = chain[0];
  if (degree > MOST_SPLINE_DEGREE || basis.family !== "lupas")
    throw new LupasError("only Lupaş curves of degree 1 to 3 make a spline");
  const points = [chain[0].points[0]];
  const weights = [1];
  for (let curve of chain) {
    while (curve.points.length <= degree) curve = elevateCurve(curve);
    // Scaling all of a curve's weights keeps its shape, and lets it share the weight at the joint.
    const factor = weights[weights.length - 1] / (curve.weights?.[0] ?? 1);
    points.push(...curve.points.slice(1));
    for (let k = 1; k <= degree; k++) weights.push(factor * (curve.weights?.[k] ?? 1));
  }
  const breaks = [
    0,
    ...chain.slice(1).flatMap((_, k) => new Array<number>(degree).fill(k + 1)),
    chain.length,
  ];
  return {
    basis,
    points,
    ...(weights.some((weight) => weight !== 1) && { weights }),
    u: withBreaks({ degree }, breaks, undefined),
  };
}
