// How far operators are from their function: the largest error by degree, or the error at chosen points.

import { intervalOf, type Basis } from "../../basis/basis.ts";
import { withoutHead } from "../../basis/formula/tokens.ts";
import { between, evenSteps, type Interval } from "../../basis/numbers.ts";
import { operator } from "../../basis/operators.ts";
import { formatCount } from "../../basis/phrases.ts";
import { largestAlong } from "../../geometry/evaluate/search.ts";
import type { Column, Table } from "../table.ts";
import { verbatim } from "../text.ts";
import { faultOf, functionOf, operatorsOf, placesOf, type Settings } from "./inputs.ts";

type RealFunction = (x: number) => number;

/** The search for the largest error starts from so many even steps. */
const STEPS = 120;
const DEGREES_PER_DECADE = 7;

/**
 * The largest error on `grid` even points, ends included. Without a grid, the largest anywhere is searched for.
 */
function largestError(f: RealFunction, approximant: RealFunction, interval: Interval, grid?: number): number {
  const error = (share: number): number => {
    const x = between(interval, share);
    return Math.abs(approximant(x) - f(x));
  };
  if (grid) return evenSteps(grid - 1).reduce((largest, share) => Math.max(largest, error(share)), 0);
  // With a fixed ratio far from 1, the error peaks within one step of an end. So a second search takes steps
  // that a logistic curve crowds towards both ends.
  const crowded = (share: number): number => 1 / (1 + Math.exp(20 - 40 * share));
  return Math.max(
    largestAlong(error, STEPS).value,
    largestAlong((share) => error(crowded(share)), STEPS / 3).value,
  );
}

/** The plotted degrees, and others from 2 up that are evenly spread on a logarithmic axis. */
export function logSpacedDegrees(plotted: readonly number[], largest: number): number[] {
  const top = Math.max(largest, ...plotted);
  const steps = evenSteps(Math.ceil(DEGREES_PER_DECADE * Math.log10(top / 2)));
  return [...new Set([...plotted, ...steps.map((step) => Math.round(2 * (top / 2) ** step))])].sort(
    (a, b) => a - b,
  );
}

/** The largest error at each degree; NaN where the basis is undefined or cannot be evaluated. */
export function largestErrors(
  f: RealFunction,
  basisAt: (n: number) => Basis,
  degrees: readonly number[],
  grid?: number,
): number[] {
  return degrees.map((n) => {
    try {
      return largestErrorOf(f, basisAt(n), n, grid);
    } catch (error) {
      // A mistake in f spoils every degree, so it is reported and not left as a gap.
      if (faultOf(error).field === "f") throw error;
      return NaN;
    }
  });
}

const largestErrorOf = (f: RealFunction, basis: Basis, n: number, grid?: number): number =>
  largestError(f, operator(basis, n, f), intervalOf(basis, n), grid);

/** A column for each operator. A row is a degree, or with chosen points a degree and a point. */
export function errorTableOf(settings: Settings, degrees: readonly number[]): Table {
  const f = functionOf(settings);
  const operators = operatorsOf(settings);
  const places = placesOf(settings);
  const { grid } = settings;
  const subject = `for f(x) = ${verbatim(withoutHead(settings.f))}`;
  const columns = (errorsAt: (basis: Basis, n: number) => number[]): Column[] =>
    operators.map(({ name, at }) => [name, degrees.flatMap((n) => errorsAt(at(n), n))]);
  if (places.length === 0)
    return {
      caption: `Largest error ${subject}${grid ? ` on ${formatCount(grid)} even points` : ""}`,
      inputs: [["n", degrees]],
      results: columns((basis, n) => [largestErrorOf(f, basis, n, grid)]),
    };
  return {
    caption: `Error |L_n f − f| ${subject}`,
    inputs: [
      ["n", degrees.flatMap((n) => places.map(() => n))],
      ["x", degrees.flatMap(() => places)],
    ],
    results: columns((basis, n) => {
      const image = operator(basis, n, f);
      return places.map((x) => Math.abs(image(x) - f(x)));
    }),
  };
}
