// The one-sided Hausdorff distance between two shapes of the same nets. A cheap upper bound ranks a grid of samples,
// the true distance is found for those that could be furthest, and a pattern search climbs from the best of them.

import { clamp, evenSteps } from "../../basis/numbers.ts";
import { cached } from "../collections.ts";
import { type Model, modelSize, netBounds, surfaceAt } from "../model.ts";
import { inSpans } from "../spans.ts";
import { holds, widened } from "../vector.ts";
import { descend, surfaceProjector } from "./closest.ts";
import { surfaceAlong } from "./surface.ts";

/** About so many places are tried on the whole model, and never fewer than 5 × 5 on a patch. */
const SAMPLES = 1500;

/** So many of the furthest are looked at more closely. */
const CANDIDATES = 8;

/** The pattern search halves its step in position down to this. */
const FINEST_STEP = 1e-4;

/** A distance under this share of the model's size is rounding, and is reported as none. */
const NEGLIGIBLE = 1e-12;

/**
 * How far the furthest point of a model's surface is from that of another with the same nets. It is searched for from
 * samples, so a very narrow peak can escape it.
 */
export function largestDistance(given: Model, givenReference: Model): number {
  const [model, reference] = [inSpans(given), inSpans(givenReference)];
  const steps = evenSteps(Math.max(4, Math.ceil(Math.sqrt(SAMPLES / model.patches.length))));
  const [own, other] = [model, reference].map((each) =>
    cached((patch) => surfaceAlong(surfaceAt(each, patch))),
  );
  const projectorOf = cached((patch) => surfaceProjector(surfaceAt(reference, patch)));
  const boxes = reference.patches.map((patch) => netBounds([patch]));
  // Descending from the same position is quick, and never gives too little.
  const upperBound = (patch: number, x: number, y: number): number =>
    descend(other(patch), own(patch)(x, y).point, x, y, 8).gap;
  const trueDistance = (patch: number, x: number, y: number): number => {
    const { point } = own(patch)(x, y);
    return boxes.reduce(
      (least, box, k) =>
        holds(widened(box, least), point) ? Math.min(least, projectorOf(k)(point).gap) : least,
      upperBound(patch, x, y),
    );
  };
  const samples = model.patches
    .flatMap((_, patch) =>
      steps.flatMap((x) => steps.map((y) => ({ patch, x, y, bound: upperBound(patch, x, y) }))),
    )
    .sort((a, b) => b.bound - a.bound);
  const found: { patch: number; x: number; y: number; gap: number }[] = [];
  for (const { patch, x, y, bound } of samples.slice(0, SAMPLES / 4)) {
    if (found.length >= CANDIDATES && bound <= found[CANDIDATES - 1].gap) break;
    found.push({ patch, x, y, gap: trueDistance(patch, x, y) });
    found.sort((a, b) => b.gap - a.gap);
  }
  const largest = found.slice(0, CANDIDATES).reduce((most, { patch, ...start }) => {
    let best = start;
    for (let step = steps[1] / 2; step > FINEST_STEP; step /= 2) {
      const round = [-step, 0, step].flatMap((dx) =>
        [-step, 0, step].map((dy) => [best.x + dx, best.y + dy].map((at) => clamp(at, 0, 1))),
      );
      for (const [x, y] of round) {
        const gap = upperBound(patch, x, y) > best.gap ? trueDistance(patch, x, y) : 0;
        if (gap > best.gap) best = { x, y, gap };
      }
    }
    return Math.max(most, best.gap);
  }, 0);
  return largest > NEGLIGIBLE * modelSize(model) ? largest : 0;
}
