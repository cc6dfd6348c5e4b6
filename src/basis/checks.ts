// Tests a family for the properties that papers claim of it. Everything is sampled: a failure is certain and has a witness, and
// a pass only says that none was found.

import { checkWhole, LIMITS } from "./arguments.ts";
import { type Basis, kernelOf } from "./basis.ts";
import type { TypedBasis } from "./family.ts";
import { allowTypedBases, instanceOf, programOf } from "./language/family.ts";
import { EXACT_ENOUGH, surveyShares } from "./language/kernel.ts";
import { between, type Interval } from "./numbers.ts";
import { operator } from "./operators.ts";
import { counted, typeset } from "./phrases.ts";
import { dependenceIn, negativeMinorIn } from "./collocation.ts";
import { swingOf } from "./values.ts";
import { outcomeOf } from "./errors.ts";

/** The evidence that a property fails, which a plot can mark. */
export interface Witness {
  /** What was found, as a sentence. */
  readonly text: string;
  /** Where on the interval, and which of the functions. */
  readonly places: readonly number[];
  readonly functions: readonly number[];
  readonly value: number;
}

/** The verdict on one property. */
export interface Check {
  /** Null where the check does not apply, or cannot be decided in doubles. */
  readonly holds: boolean | null;
  readonly witness: Witness | null;
  /** What it was tried on, or why it was not. */
  readonly sampled: string;
}

/** The properties, in the order and with the words that reports use. */
export const CHECK_LABELS = {
  partitionOfUnity: "Sums to 1",
  nonNegative: "No negative value",
  endPoints: "Meets its end points",
  symmetric: "Symmetric",
  independent: "Linearly independent",
  totallyPositive: "Totally positive",
  linearPrecision: "Reproduces lines",
} as const;

/** A verdict on each property, and on each claim in a typed family's text. */
export type Checks = Readonly<Record<keyof typeof CHECK_LABELS, Check>> & {
  readonly claims: readonly (Check & { readonly claim: string })[];
};

/** Rounding in a sum of a thousand terms stays below this. */
const NOISE = 1e-12;

/**
 * Checks a built-in or typed family at one degree. `linearPrecision` is about its operator: L(1) = 1 and L(t) = x. Of an operator
 * without a basis, the first four are checked on what it makes of sample functions.
 *
 * @example
 * checkFamily({ family: "pq-bernstein", p: 1, q: 1.2 }, 5).nonNegative.witness;
 */
export function checkFamily(basis: Basis, degree: number): Checks {
  allowTypedBases();
  checkWhole("the degree", degree, 1, LIMITS.operatorDegree);
  const { interval } = kernelOf(basis, degree);
  const program = basis.family === "formula" ? programOf(basis.text) : undefined;
  const places = surveyShares(OPERATOR_STEPS).map((share) => between(interval, share));
  const reproduces = (f: (t: number) => number, name: string): Check =>
    compare(places, operator(basis, degree, f), f, `L(${name})`);
  const keepsConstants = (): Check => reproduces(() => 1, "1");
  const isOperatorOnly = program !== undefined && !program.definitions.has("b");
  const properties = isOperatorOnly
    ? operatorChecks((f) => operator(basis, degree, f), interval, places, keepsConstants())
    : basisChecks(basis, degree);
  return {
    ...properties,
    linearPrecision: unlessRefused(() => {
      const constant = isOperatorOnly ? properties.partitionOfUnity : keepsConstants();
      return constant.holds ? reproduces((t) => t, "t") : constant;
    }),
    claims: basis.family === "formula" ? claimChecks(basis, degree, places) : [],
  };
}

/** An operator may be beyond doubles where its basis is not. The other verdicts still stand then. */
function unlessRefused(check: () => Check): Check {
  const { value, problem = "" } = outcomeOf(check);
  return value ?? undecided(problem);
}

function claimChecks(basis: TypedBasis, degree: number, places: readonly number[]): Checks["claims"] {
  return programOf(basis.text).claims.map((claim) => {
    const check = unlessRefused(() => {
      const [left, right] = instanceOf(basis, degree).sidesOf(claim);
      return compare(places, left, right, claim.text.split("=")[0].trim());
    });
    return { claim: claim.text, ...check };
  });
}

/** Each check under its label, and each claim under its own text. */
export const listedChecks = (checks: Checks): [string, Check][] => [
  ...Object.entries(CHECK_LABELS).map(([name, label]): [string, Check] => [
    label,
    checks[name as keyof typeof CHECK_LABELS],
  ]),
  ...checks.claims.map((claim): [string, Check] => [claim.claim, claim]),
];

/** Puts a verdict into one sentence. */
export const describeCheck = ({ holds, witness, sampled }: Check): string =>
  witness?.text ?? (holds ? `No fault found ${sampled}.` : `Not checked: ${sampled}.`);

/** An operator may integrate at every point, so it is tried at fewer than a basis is. */
const OPERATOR_STEPS = 40;
/** A basis gets more points as its degree rises, up to this many steps. */
const MOST_BASIS_STEPS = 400;
/** Symmetry is tested no nearer to an end than this, since right next to one the mirrored place is not a double. */
const SYMMETRY_MARGIN = 1e-3;
/** An operator without a basis is tried on a positive bump at each of so many steps. */
const BUMP_STEPS = 12;
/** A bump falls to half its height at a distance from its middle of the interval's width divided by this. */
const BUMP_NARROWNESS = 20;

const verdict = (witness: Witness | undefined, sampled: string): Check => ({
  holds: !witness,
  witness: witness ?? null,
  sampled,
});
const undecided = (why: string): Check => ({ holds: null, witness: null, sampled: why });

function largestBy<Item>(items: readonly Item[], size: (item: Item) => number): Item {
  return items.reduce((best, item) => (size(item) > size(best) ? item : best));
}

/** Checks that two functions agree at these places. The witness is where they differ most. */
function compare(
  places: readonly number[],
  found: (x: number) => number,
  wanted: (x: number) => number,
  name: string,
): Check {
  const trials = places.map((x) => ({ x, value: found(x), aim: wanted(x) }));
  const size = Math.max(1, ...trials.map(({ aim }) => Math.abs(aim)));
  const { x, value, aim } = largestBy(trials, (trial) => Math.abs(trial.value - trial.aim));
  const text = `${name} is ${typeset(value, 10)} at x = ${typeset(x)}, and not ${typeset(aim, 10)}.`;
  return verdict(
    Math.abs(value - aim) > EXACT_ENOUGH * size ? { text, places: [x], functions: [], value } : undefined,
    `at ${counted(places.length, "point")}`,
  );
}

type Properties = Omit<Checks, "linearPrecision" | "claims">;

/** A basis's values at some places. `sizes` are Σ|b_k|, or 1 if that is less, which is what rounding is in proportion to. */
interface Samples {
  readonly places: readonly number[];
  readonly rows: readonly Float64Array[];
  readonly sizes: readonly number[];
  /** How far below 0 rounding may have taken each value. */
  noiseAt(j: number, k: number): number;
}

/** A bound on rounding is itself rounded, and estimated for some functions, so a value must be so many bounds below 0. */
const BOUNDS_BELOW_ZERO = 4;

function samplesOf(basis: Basis, degree: number, shares: readonly number[]): Samples {
  const kernel = kernelOf(basis, degree);
  const places = shares.map((share) => between(kernel.interval, share));
  const sizeOf = (row: Float64Array): number => Math.max(swingOf(row), 1);
  if (basis.family !== "formula") {
    const rows = places.map((t) => kernel.values(degree, t));
    const sizes = rows.map(sizeOf);
    // Its values are products, whose signs are sure unless a factor is 0 but for rounding. That cannot be so at two places in a row.
    const isSure = (j: number, k: number): boolean => rows[j - 1]?.[k] < 0 || rows[j + 1]?.[k] < 0;
    return { places, rows, sizes, noiseAt: (j, k) => (isSure(j, k) ? 0 : NOISE * sizes[j]) };
  }
  const instance = instanceOf(basis, degree);
  const bounded = places.map((t) => {
    const row = instance.boundedValues(t);
    const allowed = EXACT_ENOUGH * sizeOf(row.values);
    const isSound = row.errors.every((error) => error < allowed);
    // Asking for the plain values refuses them, with the reason, if they are not good enough.
    return isSound && row.values.every(Number.isFinite) ? row : { ...row, values: instance.values(t) };
  });
  const rows = bounded.map(({ values }) => values);
  return {
    places,
    rows,
    sizes: rows.map(sizeOf),
    noiseAt: (j, k) => BOUNDS_BELOW_ZERO * bounded[j].errors[k],
  };
}

function basisChecks(basis: Basis, degree: number): Properties {
  const kernel = kernelOf(basis, degree);
  const samplesAt = (shares: readonly number[]): Samples => samplesOf(basis, degree, shares);
  // A basis first goes negative next to an end, and a Lupaş basis does all its turning there.
  const nearEnds = [3, 4, 5, 6, 8, 10, 12].flatMap((digits) => [10 ** -digits, 1 - 10 ** -digits]);
  const shares = [...surveyShares(Math.min(16 * degree + 100, MOST_BASIS_STEPS)), ...nearEnds].sort(
    (a, b) => a - b,
  );
  const all = samplesAt(shares);
  const sampled = `at ${counted(shares.length, "point")}`;

  const ends = samplesAt([0, 1]);
  const atEnd = (end: number, k: number): number => Number(k === end * degree);
  const missedEnd = worstEntry(
    ends,
    (j, k) => Math.abs(ends.rows[j][k] - atEnd(j, k)),
    EXACT_ENOUGH,
    (j, k) => `, and not ${atEnd(j, k)}`,
  );

  const inner = shares.filter((share) => Math.min(share, 1 - share) >= SYMMETRY_MARGIN);
  const [here, there] = [inner, inner.map((share) => 1 - share)].map(samplesAt);
  const unlikeImage = worstEntry(
    here,
    (j, k) => Math.abs(here.rows[j][k] - there.rows[j][degree - k]),
    EXACT_ENOUGH,
    (j, k) => `, but ${describeEntry(there, j, degree - k)}`,
  );

  const negative = worstEntry(
    all,
    (j, k) => (all.rows[j][k] < -all.noiseAt(j, k) ? -all.rows[j][k] : 0),
    0,
    () => "",
  );
  const tooHigh =
    degree > LIMITS.degree ? undecided(`doubles cannot decide it above degree ${LIMITS.degree}`) : undefined;
  // Where t rounds to an end, a built-in basis can still be sampled by position.
  const spreadRows = (): readonly Float64Array[] =>
    basis.family === "formula" ? all.rows : shares.map((share) => kernel.atPosition(degree, share).values);
  return {
    partitionOfUnity: verdict(wrongSum(all), sampled),
    nonNegative: verdict(negative, sampled),
    endPoints: verdict(missedEnd, "at both ends"),
    symmetric: verdict(unlikeImage, `at ${counted(inner.length, "point")}`),
    independent: tooHigh ?? independence(spreadRows(), sampled),
    // A negative value is itself a negative minor, of order 1.
    totallyPositive: negative ? verdict(negative, sampled) : (tooHigh ?? totalPositivity(all)),
  };
}

const describeEntry = ({ places, rows }: Samples, j: number, k: number): string =>
  `b_${k}(${typeset(places[j])}) is ${typeset(rows[j][k], 6)}`;

/** The value with the largest fault, if that is beyond the limit. `sequel` continues the sentence about it. */
function worstEntry(
  samples: Samples,
  fault: (j: number, k: number) => number,
  limit: number,
  sequel: (j: number, k: number) => string,
): Witness | undefined {
  const { places, rows, sizes } = samples;
  const found = rows
    .map((row, j) => [j, largestBy([...row.keys()], (k) => fault(j, k))])
    .filter(([j, k]) => fault(j, k) > limit * sizes[j]);
  if (found.length === 0) return undefined;
  const [j, k] = largestBy(found, ([row, column]) => fault(row, column));
  return {
    text: `${describeEntry(samples, j, k)}${sequel(j, k)}.`,
    places: [places[j]],
    functions: [k],
    value: rows[j][k],
  };
}

function wrongSum({ places, rows, sizes }: Samples): Witness | undefined {
  const sums = rows.map((row) => row.reduce((sum, value) => sum + value));
  const j = largestBy([...rows.keys()], (row) => Math.abs(sums[row] - 1) / sizes[row]);
  if (Math.abs(sums[j] - 1) <= EXACT_ENOUGH * sizes[j]) return undefined;
  return {
    text: `The sum is ${typeset(sums[j], 10)} at t = ${typeset(places[j])}.`,
    places: [places[j]],
    functions: [],
    value: sums[j],
  };
}

function independence(rows: readonly Float64Array[], sampled: string): Check {
  const found = dependenceIn(rows);
  if (!found) return verdict(undefined, sampled);
  if (!found.isClear) return undecided("its functions are too nearly dependent for doubles to decide");
  const text = `b_${found.k} is a combination of the others, to within rounding.`;
  return verdict({ text, places: [], functions: [found.k], value: 0 }, sampled);
}

function totalPositivity(samples: Samples): Check {
  const { count, found } = negativeMinorIn(samples.rows);
  const sampled = `on ${counted(count, "minor")}`;
  if (!found) return verdict(undefined, sampled);
  const places = found.rows.map((j) => samples.places[j]);
  const text = `The determinant of ${found.columns.map((k) => `b_${k}`).join(", ")} at t = ${places.map((t) => typeset(t)).join(", ")} is ${typeset(found.value)}.`;
  return verdict({ text, places, functions: found.columns, value: found.value }, sampled);
}

/**
 * Without a basis, the properties are judged by what the operator makes of sample functions. `constant` is the
 * verdict on L(1) = 1.
 */
function operatorChecks(
  apply: (f: (t: number) => number) => (x: number) => number,
  [start, end]: Interval,
  places: readonly number[],
  constant: Check,
): Properties {
  const width = end - start;
  const bumps = surveyShares(BUMP_STEPS).map((share) => {
    const middle = between([start, end], share);
    return { middle, image: apply((t) => 1 / (1 + ((BUMP_NARROWNESS * (t - middle)) / width) ** 4)) };
  });
  const trials = bumps.flatMap(({ middle, image }) => places.map((x) => ({ middle, x, value: image(x) })));
  const { middle, x, value } = largestBy(trials, (trial) => -trial.value);
  const negative = {
    text: `L makes ${typeset(value, 6)} at x = ${typeset(x)} of a positive bump round ${typeset(middle)}.`,
    places: [x],
    functions: [],
    value,
  };
  // This sample function differs at the two ends, and from its mirror image.
  const lopsided = (t: number): number => Math.atan((3 * (t - start)) / width + 0.5);
  const image = apply(lopsided);
  const needsBasis = undecided("it needs a basis b");
  return {
    partitionOfUnity: constant,
    nonNegative: verdict(
      value < -NOISE ? negative : undefined,
      `on ${counted(bumps.length, "positive function")}`,
    ),
    endPoints: compare([start, end], image, lopsided, "L of a sample function"),
    symmetric: compare(
      places,
      apply((t) => lopsided(start + end - t)),
      (at) => image(between([end, start], (at - start) / width)),
      "L of a mirrored function",
    ),
    independent: needsBasis,
    totallyPositive: needsBasis,
  };
}
