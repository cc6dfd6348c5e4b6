// Estimates from their digits how coarsely a file's numbers were rounded, to tell gaps that rounding made from real
// ones.

import { netBounds, type Patch } from "./model.ts";
import { diagonalOf } from "./vector.ts";

/** A number with more digits than this was not rounded enough to matter. */
const MANY_DIGITS = 9;

/** If fewer values than this use the last digit, it was more likely typed than rounded. */
const FEW_USES = 4;
/** The largest step that counts as rounding, as a share of the size: always, and where enough values use the last digit. */
const COARSEST = { always: 1e-3, whereUsed: 5e-3 };

/**
 * The step to which these numbers seem to have been rounded, or 0. Whole numbers count as exact, and so do those
 * whose step is a visible share of the `size` of what they describe: people type such numbers, and mean them.
 */
export function roundingStep(numbers: Iterable<number>, size: number): number {
  const magnitudes = new Set<number>();
  let [digits, largest] = [0, 0];
  for (const number of numbers) {
    const magnitude = Math.abs(number);
    if (magnitudes.has(magnitude)) continue;
    magnitudes.add(magnitude);
    digits = Math.max(digits, magnitude.toExponential().replace(".", "").indexOf("e"));
    largest = Math.max(largest, magnitude);
    if (digits > MANY_DIGITS) return 0;
  }
  // Measured at the largest number, this suits fixed decimals and fixed significant digits alike.
  const step = Number(`1e${Math.floor(Math.log10(largest)) + 1 - digits}`);
  if (!(step < 1 && step <= COARSEST.whereUsed * size)) return 0;
  if (step <= COARSEST.always * size) return step;
  const usingLastDigit = [...magnitudes].filter((magnitude) => Math.round(magnitude / step) % 10 !== 0);
  return usingLastDigit.length >= FEW_USES ? step : 0;
}

/** How far apart rounding may have put two points that are one, and their weights. */
export interface Rounding {
  readonly point: number;
  readonly weight: number;
}

/**
 * How many steps apart rounding may put two copies. A point may be a step off in each of three coordinates, which makes
 * just under 1.75. A weight also answers for the two at its row's ends.
 */
export const ROUNDING_STEPS = { point: 1.75, weight: 3 } as const;

/** The rounding of nets whose numbers stood in their file as they are, and were not computed from others. */
export function roundingIn(patches: readonly Patch[]): Rounding {
  function* coordinates(): Generator<number> {
    for (const { points } of patches) for (const row of points) for (const point of row) yield* point;
  }
  const weight = roundingStep(
    patches.flatMap(({ weights = [] }) => weights.flat()),
    1,
  );
  const point = roundingStep(coordinates(), diagonalOf(netBounds(patches)));
  return { point: ROUNDING_STEPS.point * point, weight: ROUNDING_STEPS.weight * weight };
}
