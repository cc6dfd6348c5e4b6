// Bernstein-type operators, which approximate a function f by Σ f(node_k) b_k(x), with their moments and their limit.

import {
  acceptOptions,
  checkFunction,
  checkList,
  checkWhole,
  describeValue,
  finiteNumber,
  LIMITS,
  parameterWithin,
} from "./arguments.ts";
import { describeBasis, kernelOf, type Basis } from "./basis.ts";
import { LupasError } from "./errors.ts";
import type { TypedBasis } from "./family.ts";
import { allowTypedBases, programOf, instanceOf } from "./language/family.ts";
import { dotRows } from "./matrix.ts";
import { checkSwing, swingOf } from "./values.ts";

/** The degree + 1 places at which the operator samples its function, chosen so that it reproduces linear functions. */
export function operatorNodes(basis: Basis, degree: number): number[] {
  checkWhole("the degree", degree, 1, LIMITS.operatorDegree);
  allowTypedBases();
  const kernel = kernelOf(basis, degree);
  if (basis.family === "formula" && programOf(basis.text).definitions.has("L"))
    throw new LupasError(
      `${describeBasis(basis)} has an operator of its own, which need not sample f at nodes`,
    );
  // A typed basis samples f at k/n itself, whatever its interval.
  const interval = basis.family === "formula" ? [0, 1] : kernel.interval;
  return Array.from(
    kernel.nodes(degree),
    (fraction) => interval[0] * (1 - fraction) + interval[1] * fraction,
  );
}

/**
 * The family's Bernstein-type operator of this degree applied to f: x ↦ Σ f(node_k) b_k(x), up to degree 1,000.
 * f is called once for each node, and must give a finite number. The result takes any x in the basis's interval.
 *
 * @example
 * const approximation = operator(presets.lupasQ(0.9), 50, Math.sin);
 * approximation(0.5); // near Math.sin(0.5)
 */
export function operator(basis: Basis, degree: number, f: (x: number) => number): (x: number) => number {
  checkFunction("f", f);
  if (basis?.family === "formula") return typedOperator(basis, degree, f);
  const samples = operatorNodes(basis, degree).map((x) => finiteSample(f(x), x));
  const values = blender(basis, degree, "x");
  return (x) => dotRows(values(x), samples);
}

function typedOperator(basis: TypedBasis, degree: number, f: (x: number) => number): (x: number) => number {
  checkWhole("the degree", degree, 1, LIMITS.operatorDegree);
  allowTypedBases();
  const { interval } = kernelOf(basis, degree);
  const image = instanceOf(basis, degree).operator((x) => finiteSample(f(x), x));
  return (x) => image(parameterWithin("x", x, interval));
}

/** The tensor-product operator of degrees [m, n] applied to f(x, y). */
export function operator2(
  bases: readonly [Basis, Basis],
  degrees: readonly [number, number],
  f: (x: number, y: number) => number,
): (x: number, y: number) => number {
  const samples = operatorGrid(bases, degrees, f).map((row) => row.map((point) => point[2]));
  const across = blender(bases[0], degrees[0], "x");
  const along = blender(bases[1], degrees[1], "y");
  return (x, y) => {
    const values = along(y);
    return dotRows(
      across(x),
      samples.map((row) => dotRows(row, values)),
    );
  };
}

/** The points (x_i, y_j, f(x_i, y_j)): the control net of the graph of {@link operator2}. */
export function operatorGrid(
  bases: readonly [Basis, Basis],
  degrees: readonly [number, number],
  f: (x: number, y: number) => number,
): [number, number, number][][] {
  checkList("bases", bases, 2);
  checkList("degrees", degrees, 2);
  checkFunction("f", f);
  const ys = operatorNodes(bases[1], degrees[1]);
  return operatorNodes(bases[0], degrees[0]).map((x) => ys.map((y) => [x, y, finiteSample(f(x, y), x, y)]));
}

/** The operator applied to t^order at x; the central moment applies it to (t − x)^order. */
export function moment(
  basis: Basis,
  degree: number,
  order: number,
  x: number,
  options: { readonly central?: boolean } = {},
): number {
  options = acceptOptions(options);
  checkWhole("the order", order, 0, LIMITS.operatorDegree);
  const centre = finiteNumber("x", x);
  return operator(basis, degree, (t) => (options.central ? t - centre : t) ** order)(x);
}

/** A ratio whose logarithm is nearer to 0 than this is taken for 1, where the limit is f itself. */
const CLASSICAL_LOG_RATIO = 1e-12;
/** This stands in for odds that have overflowed. The place is then within 1e-300 of an end. */
const LARGEST_ODDS = 1e300;
/** A term below this share of the largest is far below the rounding of the sum. */
const NEGLIGIBLE_TERM = 1e-20;

/** What the Lupaş operator tends to as its degree grows with p and q fixed. It is f only when p = q. */
export function limitOperator(p: number, q: number, f: (x: number) => number): (x: number) => number {
  // The kernel is asked for only to check p and q.
  kernelOf({ family: "lupas", p, q });
  checkFunction("f", f);
  const logRatio = -Math.abs(Math.log(q / p));
  const sample = (x: number): number => finiteSample(f(x), x);
  return (given) => {
    const x = parameterWithin("x", given, [0, 1]);
    if (x === 0 || x === 1 || logRatio > -CLASSICAL_LOG_RATIO) return sample(x);
    return q < p
      ? limitSum(logRatio, x / (1 - x), (k) => sample(-Math.expm1(k * logRatio)))
      : limitSum(logRatio, (1 - x) / x, (k) => sample(Math.exp(k * logRatio)));
  };
}

/** Sums outwards from the largest term and divides by the terms' total, which stands in for the infinite product. */
function limitSum(logRatio: number, givenOdds: number, sample: (k: number) => number): number {
  const odds = Math.min(givenOdds, LARGEST_ODDS);
  const growth = (k: number): number => (Math.exp(k * logRatio) * odds) / -Math.expm1((k + 1) * logRatio);
  const peak = Math.floor(Math.log1p(odds) / -logRatio);
  let sum = sample(peak);
  let total = 1;
  for (const step of [1, -1]) {
    for (let k = peak + step, term = 1; k >= 0 && term > NEGLIGIBLE_TERM; k += step) {
      term = step > 0 ? term * growth(k - 1) : term / growth(k);
      sum += term * sample(k);
      total += term;
    }
  }
  return sum / total;
}

/**
 * Returns a function for the basis values at a place, which refusals call `name`. It refuses values that swing too
 * far to sum.
 */
export function blender(basis: Basis, degree: number, name: string): (x: number) => Float64Array {
  const kernel = kernelOf(basis, degree);
  return (x) => {
    const values = kernel.values(degree, parameterWithin(name, x, kernel.interval));
    checkSwing(swingOf(values), () => `${describeBasis(basis)} at degree ${degree}`);
    return values;
  };
}

function finiteSample(value: number, ...at: number[]): number {
  if (!Number.isFinite(value))
    throw new LupasError(`f(${at.join(", ")}) is ${describeValue(value)}, not a finite number`);
  return value;
}
