// Arc length by adaptive Gauss quadrature: a stretch is halved until its two halves add up to the whole.

import { checkWhole, refuseValue } from "../../basis/arguments.ts";
import { kernelOf } from "../../basis/basis.ts";
import { between, clamp, evenSteps } from "../../basis/numbers.ts";
import { acceptCurve } from "../accept.ts";
import type { Curve } from "../model.ts";
import { pathLength } from "../polygon.ts";
import { distance, length, type Vec3 } from "../vector.ts";
import { curveAlong, type CurveJet } from "./curve.ts";
import { GAUSS_RULE } from "./integrals.ts";

/** A point of a curve, or of a chain of them. */
export interface PointAlong {
  readonly point: Vec3;
  /** Which curve of the chain it is on; 0 for a single curve. */
  readonly curve: number;
  readonly t: number;
}

/** One curve or a list of them, checked. */
export function chainFrom(given: Curve | readonly Curve[]): readonly Curve[] {
  const curves: readonly Curve[] = Array.isArray(given) ? given : [given];
  if (curves.length === 0) refuseValue("curve", "a curve or a list of them", given);
  for (const curve of curves) acceptCurve(curve);
  return curves;
}

/**
 * The length of a curve, or of a chain of them, to about ten digits.
 *
 * @example
 * arcLength(circularArcs({ radius: 1, startAngle: 0, endAngle: 2 * Math.PI })); // 2π
 */
export function arcLength(curves: Curve | readonly Curve[]): number {
  return chainFrom(curves)
    .flatMap(stretchesOf)
    .reduce((sum, { size }) => sum + size, 0);
}

/** As a share of the whole length. It is finer than the ten digits promised, since the stretches' errors add up. */
const ACCURACY = 1e-13;

/** So many points, from one end to the other, with the same length of curve between each two. */
export function evenPoints(curves: Curve | readonly Curve[], count: number): PointAlong[] {
  const chain = chainFrom(curves);
  checkWhole("the number of points", count, 2, 1_000_000);
  const stretches = chain.flatMap(stretchesOf);
  const total = stretches.reduce((sum, { size }) => sum + size, 0);
  let k = 0;
  let before = 0;
  return evenSteps(count - 1).map((share) => {
    while (k < stretches.length - 1 && (before + stretches[k].size < share * total || share === 1))
      before += stretches[k++].size;
    const { curve, along, from, to, size } = stretches[k];
    const wanted = share * total - before;
    // Newton's method, inside a bracket that takes over where the curve stands still.
    let low = from;
    let high = to;
    let x = share === 1 ? to : between([from, to], clamp(wanted / size || 0, 0, 1));
    for (let round = 0; round < 60 && share < 1; round++) {
      const excess = lengthOver(along, from, x) - wanted;
      if (Math.abs(excess) <= ACCURACY * total) break;
      if (excess > 0) high = x;
      else low = x;
      const next = x - excess / length(along(x).derivative);
      x = next > low && next < high ? next : (low + high) / 2;
    }
    return {
      point: along(x).point,
      curve,
      t: kernelOf(chain[curve].basis).parameterAt(chain[curve].points.length - 1, x),
    };
  });
}

type Along = (x: number) => CurveJet;

const lengthOver = (along: Along, from: number, to: number): number =>
  (to - from) *
  GAUSS_RULE.reduce(
    (sum, { at, weight }) => sum + weight * length(along(between([from, to], at)).derivative),
    0,
  );

/** Halving stops at this width, so that it ends even where the rule never agrees with itself. */
const SHORTEST_STRETCH = 1e-12;

/** Stretches of position, each short enough for one Gauss rule. */
function stretchesOf(
  given: Curve,
  curve: number,
): { curve: number; along: Along; from: number; to: number; size: number }[] {
  const along = curveAlong(given);
  const allowed = ACCURACY * pathLength(given.points);
  const cut = (from: number, to: number, size: number): ReturnType<typeof stretchesOf> => {
    const middle = (from + to) / 2;
    const [first, second] = [lengthOver(along, from, middle), lengthOver(along, middle, to)];
    // Heavy weights can pack a stretch between the rule's points, and then it comes out shorter than its chord.
    const isSound =
      Math.abs(first + second - size) <= allowed &&
      size + allowed >= distance(along(from).point, along(to).point);
    return isSound || to - from < SHORTEST_STRETCH
      ? [{ curve, along, from, to, size }]
      : [...cut(from, middle, first), ...cut(middle, to, second)];
  };
  const steps = evenSteps(Math.ceil(kernelOf(given.basis).detail(given.points.length - 1)));
  return steps.slice(1).flatMap((to, k) => cut(steps[k], to, lengthOver(along, steps[k], to)));
}
