// Traces how a fit's error depends on each ratio, to show why the search chose as it did.

import { clamp, evenSteps } from "../basis/numbers.ts";
import { type Path, curveSolver, thinnedPath } from "./curve-solver.ts";
import { thinnedGraph } from "./fit-function.ts";
import { solversFor } from "./fit-surface.ts";
import { type Graph, functionSolver } from "./function-solver.ts";
import type { Samples } from "./samples.ts";
import { MOST_NET_RANGE, LEAST_Q, type Setting, type Solver } from "./search.ts";
import { spaceOf, type Space } from "./space.ts";

/** A fit's error as one ratio moves and all else stays. */
export type Profile = readonly {
  readonly q: number;
  readonly rms: number;
  readonly isNetNearData: boolean;
}[];

/** One profile for each direction, as finely as a second or two allows. */
export function profilesOf(
  data: Samples | Path | Graph,
  degree: readonly number[],
  { q, smoothing }: Setting,
): Profile[] {
  const spaces = degree.map(spaceOf);
  const solver = quickSolver(data, spaces);
  const steps = evenSteps(clamp(Math.round(1e9 / solver.cost), 6, 32)).map((share) => LEAST_Q ** (1 - share));
  return q.map((chosen, k) =>
    [...steps, clamp(Math.min(chosen, 1 / chosen), LEAST_Q, 1)]
      .sort((a, b) => a - b)
      .map((each) => {
        const { rms, netRange } = solver.solve({ q: q.with(k, each), smoothing });
        return { q: each, rms, isNetNearData: netRange <= MOST_NET_RANGE };
      }),
  );
}

function quickSolver(data: Samples | Path | Graph, spaces: readonly Space[]): Solver {
  if ("lattice" in data) return solversFor(data, spaces).quick;
  return "isClosed" in data
    ? curveSolver(thinnedPath(data, spaces[0]), spaces[0])
    : functionSolver(thinnedGraph(data), spaces[0]);
}
