import { evenSteps } from "../../basis/numbers.ts";
import { distance, dot, subtract, type Vec3 } from "../vector.ts";
import type { CurveJet } from "./curve.ts";

/** The maximum of f on [0, 1]: the best of `steps` even samples, sharpened by halving. */
export function largestAlong(f: (x: number) => number, steps: number): { at: number; value: number } {
  let best = { at: 0, value: -Infinity };
  const consider = (at: number): void => {
    const value = at >= 0 && at <= 1 ? f(at) : -Infinity;
    if (value > best.value) best = { at, value };
  };
  evenSteps(steps).forEach(consider);
  for (let reach = 0.5 / steps; reach > 0.005 / steps; reach /= 2) {
    [best.at - reach, best.at + reach].forEach(consider);
  }
  return best;
}

/** Returns a function that finds the position on a curve nearest to a point. */
export function projector(
  curve: (x: number) => CurveJet,
  steps: number,
): (target: Vec3) => { at: number; gap: number } {
  const coarse = evenSteps(steps).map((x) => curve(x).point);
  return (target) => {
    let nearest = 0;
    let gap = Infinity;
    for (let i = 0; i <= steps; i++) {
      const away = distance(coarse[i], target);
      if (away < gap) [nearest, gap] = [i, away];
    }
    let best = { at: nearest / steps, gap };
    let [low, high] = [Math.max(nearest - 1, 0) / steps, Math.min(nearest + 1, steps) / steps];
    // Newton's method inside a shrinking bracket, which takes over where the curve stands still.
    for (let x = (low + high) / 2, round = 0; round < 60 && best.gap > 0; round++) {
      const { point, derivative, secondDerivative } = curve(x);
      const offset = subtract(point, target);
      if (distance(point, target) < best.gap) best = { at: x, gap: distance(point, target) };
      const slope = dot(offset, derivative);
      [low, high] = slope > 0 ? [low, x] : [x, high];
      const next = x - slope / (dot(derivative, derivative) + dot(offset, secondDerivative));
      if (Math.abs(next - x) < 1e-13 || high - low < 1e-13) break;
      x = next > low && next < high ? next : (low + high) / 2;
    }
    return best;
  };
}
