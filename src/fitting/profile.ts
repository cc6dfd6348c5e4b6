import { clamp, evenSteps } from "../basis/numbers.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { curveSolver, fewPoints } from "./fit-curve.ts";
import { solversFor } from "./fit-surface.ts";
import type { Samples } from "./samples.ts";
import { CALM_RANGE, LEAST_Q, type Setting, type Solver } from "./search.ts";
import { spaceOf } from "./space.ts";

/** A fit's error as one ratio moves and all else stays. */
export type Profile = readonly { readonly q: number; readonly rms: number; readonly isCalm: boolean }[];

/** One profile for each direction, as finely as a second or two allows. */
export function profilesOf(
  data: Samples | readonly Vec3[],
  degree: readonly number[],
  { q, smoothing }: Setting,
): Profile[] {
  const spaces = degree.map(spaceOf);
  const solver: Solver =
    "lattice" in data ? solversFor(data, spaces).quick : curveSolver(fewPoints(data, spaces[0]), spaces[0]);
  const steps = evenSteps(clamp(Math.round(1e9 / solver.cost), 6, 32)).map((share) => LEAST_Q ** (1 - share));
  return q.map((chosen, k) =>
    [...steps, clamp(Math.min(chosen, 1 / chosen), LEAST_Q, 1)]
      .sort((a, b) => a - b)
      .map((each) => {
        const { rms, netRange } = solver.solve({ q: q.with(k, each), smoothing });
        return { q: each, rms, isCalm: netRange <= CALM_RANGE };
      }),
  );
}
