// Chooses where between the samples the error is looked for. Checkpoints are evenly spaced, as densely as the basis can
// bend. Where weights are very unequal, more of them crowd towards the patch's edges.

import { type Basis, kernelOf } from "../../basis/basis.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { edgesOf, onEdge } from "../../geometry/edges.ts";
import { nudge, surfaceAlong } from "../../geometry/evaluate/surface.ts";
import { type Model, surfaceAt } from "../../geometry/model.ts";
import { distance } from "../../geometry/vector.ts";
import { netOf } from "../net.ts";
import { type Table, tableOf } from "../tables.ts";

/** The positions at which the error is looked for: the samples, and several between each two. */
export interface Checkpoints {
  readonly table: Table;
  /** For each sample, its row of the table. */
  readonly samples: readonly number[];
  /** For each segment, the row of its middle. */
  readonly middles: readonly number[];
  /** Denser checkpoints for one segment. */
  closer(segment: number): Table;
}

/** Gives the checkpoints for a list of samples. `weightSpan` is that of the patch's net. */
export type CheckpointPlacer = (degree: number, positions: Float64Array, weightSpan: number) => Checkpoints;

/** A closer look takes at least this many steps along a segment: four times as many, so 1/16 of the uncertainty. */
const CLOSE_STEPS = 16;

/** Weights that span no more than this hide nothing between ordinary checkpoints. */
const HARMLESS_SPAN = 8;

/** A double cannot tell a position that is nearer to 1 than so many halvings. */
const MOST_HALVINGS = 52;

/** Checkpoints to each bend that the basis can make. Unequal weights sharpen the bends, which takes twice as many. */
const PER_BEND = { usual: 2, weighted: 4 };

/**
 * How often the checkpoints must halve their distance to an end. Unequal weights squeeze bends towards the ends, down
 * to about 1 / span of the way. Counting in fours lets more patches share a table.
 */
function halvingsFor(degree: number, weightSpan: number): number {
  if (!(weightSpan > HARMLESS_SPAN)) return 0;
  return Math.min(4 * Math.ceil(Math.log2(8 * degree * weightSpan) / 4), MOST_HALVINGS);
}

/** `leastSteps` along a segment is even, so that one checkpoint is the middle. */
export function checkpointPlacer(basis: Basis, leastSteps: number): CheckpointPlacer {
  const kernel = kernelOf(basis);

  const known = new Map<number, WeakMap<Float64Array, Checkpoints>>();
  return (degree, positions, weightSpan) => {
    const halvings = halvingsFor(degree, weightSpan);
    const key = 64 * degree + halvings;
    const cache = known.get(key) ?? new WeakMap<Float64Array, Checkpoints>();
    known.set(key, cache);
    let checkpoints = cache.get(positions);
    if (!checkpoints) {
      const density = kernel.detail(degree) * (halvings > 0 ? PER_BEND.weighted : PER_BEND.usual);
      const { all, samples, middles } = place(positions, density, halvings, leastSteps);
      const closeUps: Table[] = [];
      checkpoints = {
        table: tableOf(kernel, degree, Float64Array.from(all)),
        samples,
        middles,
        closer: (i) =>
          (closeUps[i] ??= tableOf(kernel, degree, refine(all.slice(samples[i], samples[i + 1] + 1)))),
      };
      cache.set(positions, checkpoints);
    }
    return checkpoints;
  };
}

function place(
  positions: Float64Array,
  density: number,
  halvings: number,
  leastSteps: number,
): { all: number[]; samples: number[]; middles: number[] } {
  const all = [positions[0]];
  const samples = [0];
  const middles: number[] = [];
  for (let i = 1; i < positions.length; i++) {
    const [start, end] = [positions[i - 1], positions[i]];
    const count = Math.max(leastSteps, 2 * Math.ceil((density * (end - start)) / 2));
    const step = (end - start) / count;
    if (halvings > 0) all.push(...crowd(start, step, halvings).reverse());
    for (let k = 1; k < count; k++) {
      if (2 * k === count) middles.push(all.length);
      all.push(start + k * step);
    }
    if (halvings > 0) all.push(...crowd(end, -step, halvings));
    samples.push(all.length);
    all.push(end);
  }
  return { all, samples, middles };
}

/** This ratio puts two checkpoints in each halving of the distance. A weight's bend takes up about one halving. */
const CROWDING = 0.7;

/** Positions within one step of a sample, ever closer to it, if it is near the end of the patch behind it. */
function crowd(sample: number, step: number, halvings: number): number[] {
  const closest = Math.max((step > 0 ? sample : 1 - sample) / 4, 2 ** -halvings);
  const positions: number[] = [];
  for (let offset = CROWDING * step; Math.abs(offset) > closest; offset *= CROWDING)
    positions.push(sample + offset);
  return positions;
}

/** A step that passes a whole number of parts by less than this is rounding, and gets no further part. */
const STEP_ROUNDING = 1e-6;

/** Cuts up the long steps. Those crowded towards an end are short enough already. */
function refine(positions: readonly number[]): Float64Array {
  const steps = positions.slice(1).map((x, i) => x - positions[i]);
  const span = positions[steps.length] - positions[0];
  const longest = Math.min(span / CLOSE_STEPS, Math.max(...steps) / 2);
  const refined = [positions[0]];
  steps.forEach((step, i) => {
    const parts = Math.ceil(step / longest - STEP_ROUNDING);
    for (let k = 1; k < parts; k++) refined.push(positions[i] + (step * k) / parts);
    refined.push(positions[i + 1]);
  });
  return Float64Array.from(refined);
}

/** Positions next to 1 are 2⁻⁵³ apart, so a band this narrow has room for only a few hundred samples. */
const NARROWEST = 2 ** -44;
/** Weights that span less cannot squeeze anything into that band. */
const SAFE_SPAN = 1e6;

/** Quartering the distance to a corner 22 times reaches that band. */
const CORNER_STEPS = Array.from({ length: 22 }, (_, k) => 4 ** -(k + 1));
/** The positions along each edge at which squeezing is looked for. */
const STATIONS = [...evenSteps(32), ...CORNER_STEPS, ...CORNER_STEPS.map((x) => 1 - x)];

/** Whether weights squeeze more than `reach` of the surface so close to an edge that samples cannot follow it. */
export function isSqueezed(model: Model, patch: number, reach: number): boolean {
  if (netOf(model.patches[patch]).weightSpan < SAFE_SPAN) return false;
  const along = surfaceAlong(surfaceAt(model, patch));
  return edgesOf(patch).some((edge) =>
    STATIONS.some((at) => {
      const [x, y] = onEdge(edge, at);
      const inside = edge.along === "u" ? along(x, nudge(y, NARROWEST)) : along(nudge(x, NARROWEST), y);
      return !(distance(along(x, y).point, inside.point) <= reach);
    }),
  );
}
