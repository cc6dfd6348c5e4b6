// Searches in one variable. Samples bracket the answer, and halving, Newton's method or golden section refines it.

import { kernelOf } from "../../basis/basis.ts";
import { evenSteps } from "../../basis/numbers.ts";
import type { Curve } from "../model.ts";
import { distance, dot, length, subtract, type Vec3 } from "../vector.ts";
import { curveAlong, type CurveJet } from "./curve.ts";

/** Halving stops at this share of the samples' spacing. Near a smooth maximum the value hardly changes. */
const FINEST_STEP = 0.005;

/** The maximum of f on [0, 1]: the best of `steps` even samples, sharpened by halving. */
export function largestAlong(f: (x: number) => number, steps: number): { at: number; value: number } {
  let best = { at: 0, value: -Infinity };
  const consider = (at: number): void => {
    const value = at >= 0 && at <= 1 ? f(at) : -Infinity;
    if (value > best.value) best = { at, value };
  };
  evenSteps(steps).forEach(consider);
  for (let reach = 0.5 / steps; reach > FINEST_STEP / steps; reach /= 2) {
    [best.at - reach, best.at + reach].forEach(consider);
  }
  return best;
}

/** A position on a curve, and how far it is from a target. */
export interface Foot {
  readonly at: number;
  readonly gap: number;
}

/** Finds the position on a curve nearest to a point. One that is plainly beyond `reach` gets only a rough answer. */
export type Projector = (target: Vec3, reach?: number) => Foot;

function projector(curve: (x: number) => CurveJet, steps: number): Projector {
  const coarse = evenSteps(steps).map((x) => curve(x).point);
  const stride = Math.max(...coarse.slice(1).map((point, i) => distance(point, coarse[i])));
  return (target, reach = Infinity) => {
    const gaps = coarse.map((point) => distance(point, target));
    const least = Math.min(...gaps);
    let best = { at: gaps.indexOf(least) / steps, gap: least };
    if (least > reach + stride) return best;
    // A curve that comes back, as a loop does, may pass nearer between two other samples.
    gaps.forEach((gap, i) => {
      if (gap > best.gap + stride || gap > gaps[i - 1] || gap > gaps[i + 1] || best.gap === 0) return;
      const foot = footBetween(curve, target, Math.max(i - 1, 0) / steps, Math.min(i + 1, steps) / steps);
      if (foot.gap < best.gap) best = foot;
    });
    return best;
  };
}

/** Samples a curve once, so that many points can be projected on to it. */
export function curveProjector(curve: Curve): Projector {
  // Three samples to each bend that the basis can make, and a few for a curve with none.
  return projector(
    curveAlong(curve),
    8 + 3 * Math.ceil(kernelOf(curve.basis).detail(curve.points.length - 1)),
  );
}

/** Enough for bisection alone to use up the 53 bits of a position. */
const MOST_ROUNDS = 60;

/** A step or a bracket this short is near the rounding of a position, and ends the search. */
const SETTLED = 1e-13;

/** Newton's method inside a shrinking bracket, which takes over where the curve stands still. */
function footBetween(curve: (x: number) => CurveJet, target: Vec3, low: number, high: number): Foot {
  let best = { at: low, gap: Infinity };
  for (let x = (low + high) / 2, round = 0; round < MOST_ROUNDS && best.gap > 0; round++) {
    const { point, derivative, secondDerivative } = curve(x);
    const offset = subtract(point, target);
    if (length(offset) < best.gap) best = { at: x, gap: length(offset) };
    const slope = dot(offset, derivative);
    if (slope > 0) high = x;
    else low = x;
    const next = x - slope / (dot(derivative, derivative) + dot(offset, secondDerivative));
    if (Math.abs(next - x) < SETTLED || high - low < SETTLED) break;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return best;
}

/** The minimum of an f that has only one between `low` and `high`, by golden section. */
export function leastBetween(
  f: (x: number) => number,
  low: number,
  high: number,
  rounds: number,
): { at: number; value: number } {
  const golden = (3 - Math.sqrt(5)) / 2;
  const valued = (at: number): { at: number; value: number } => ({ at, value: f(at) });
  let best = valued(low + golden * (high - low));
  for (let round = 0; round < rounds; round++) {
    const next = valued(best.at + golden * (high - best.at > best.at - low ? high - best.at : low - best.at));
    const worse = next.value < best.value ? best : next;
    if (worse === best) best = next;
    if (worse.at < best.at) low = worse.at;
    else high = worse.at;
  }
  return best;
}
