import { intervalOf, type Basis } from "../../../basis/basis.ts";
import { between, evenSteps, type Interval } from "../../../basis/numbers.ts";
import { operator } from "../../../basis/operators.ts";
import { largestAlong } from "../../../geometry/evaluate/search.ts";
import { faultOf } from "./inputs.ts";

type RealFunction = (x: number) => number;

const STEPS = 120;
const DEGREES_PER_DECADE = 7;

function largestError(f: RealFunction, approximant: RealFunction, interval: Interval): number {
  const error = (share: number): number => {
    const x = between(interval, share);
    return Math.abs(approximant(x) - f(x));
  };
  // With a fixed ratio far from 1, the error peaks within one step of an end.
  const crowded = (share: number): number => 1 / (1 + Math.exp(20 - 40 * share));
  return Math.max(
    largestAlong(error, STEPS).value,
    largestAlong((share) => error(crowded(share)), STEPS / 3).value,
  );
}

/** The plotted degrees, and others from 2 up that are evenly spread on a logarithmic axis. */
export function degreeLadder(plotted: readonly number[], largest: number): number[] {
  const top = Math.max(largest, ...plotted);
  const rungs = evenSteps(Math.ceil(DEGREES_PER_DECADE * Math.log10(top / 2)));
  return [...new Set([...plotted, ...rungs.map((step) => Math.round(2 * (top / 2) ** step))])].sort(
    (a, b) => a - b,
  );
}

/** The largest error at each degree; NaN where the basis is undefined or too wild to evaluate. */
export function largestErrors(
  f: RealFunction,
  basisAt: (n: number) => Basis,
  degrees: readonly number[],
): number[] {
  return degrees.map((n) => {
    try {
      const basis = basisAt(n);
      return largestError(f, operator(basis, n, f), intervalOf(basis));
    } catch (error) {
      if (faultOf(error).field === "f") throw error;
      return NaN;
    }
  });
}
