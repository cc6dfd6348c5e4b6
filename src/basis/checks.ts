// Tests a family for the properties that papers claim of it. Everything is sampled: a failure is certain and has a witness, and
// a pass only says that none was found.

import { checkWhole, LIMITS } from "./arguments.ts";
import { type Basis, kernelOf } from "./basis.ts";
import { allowTypedBases, instanceOf, programOf } from "./language/family.ts";
import { EXACT_ENOUGH, surveyShares } from "./language/kernel.ts";
import { dotRows } from "./matrix.ts";
import { between, type Interval } from "./numbers.ts";
import { operator } from "./operators.ts";
import { counted, typeset } from "./phrases.ts";
import { dependenceIn, negativeMinorIn } from "./collocation.ts";

export interface Witness {
  /** What was found, as a sentence. */
  readonly text: string;
  /** Where on the interval, and which of the functions. */
  readonly places: readonly number[];
  readonly functions: readonly number[];
  readonly value: number;
}

export interface Check {
  /** Null where the check does not apply, or cannot be decided in doubles. */
  readonly holds: boolean | null;
  readonly witness: Witness | null;
  /** What it was tried on, or why it was not. */
  readonly sampled: string;
}

export const CHECK_LABELS = {
  partitionOfUnity: "Sums to 1",
  nonNegative: "No negative value",
  endPoints: "Meets its end points",
  symmetric: "Symmetric",
  independent: "Linearly independent",
  totallyPositive: "Totally positive",
  linearPrecision: "Reproduces lines",
} as const;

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
  const constant = reproduces(() => 1, "1");
  const claims = (program?.claims ?? []).map((claim) => {
    const [left, right] = basis.family === "formula" ? instanceOf(basis, degree).sidesOf(claim) : [];
    return {
      claim: claim.text,
      ...compare(places, left ?? Number, right ?? Number, claim.text.split("=")[0].trim()),
    };
  });
  return {
    ...(program && !program.definitions.has("b")
      ? operatorChecks((f) => operator(basis, degree, f), interval, places, constant)
      : basisChecks(basis, degree)),
    linearPrecision: constant.holds ? reproduces((t) => t, "t") : constant,
    claims,
  };
}

/** Each check under its label, and each claim under its own text. */
export const listedChecks = (checks: Checks): [string, Check][] => [
  ...Object.entries(CHECK_LABELS).map(([name, label]): [string, Check] => [
    label,
    checks[name as keyof typeof CHECK_LABELS],
  ]),
  ...checks.claims.map((claim): [string, Check] => [claim.claim, claim]),
];

export const describeCheck = ({ holds, witness, sampled }: Check): string =>
  witness?.text ?? (holds ? `No fault found ${sampled}.` : `Not checked: ${sampled}.`);

const OPERATOR_STEPS = 40;

const verdict = (witness: Witness | undefined, sampled: string): Check => ({
  holds: !witness,
  witness: witness ?? null,
  sampled,
});
const undecided = (why: string): Check => ({ holds: null, witness: null, sampled: why });

function largestBy<Item>(items: readonly Item[], size: (item: Item) => number): Item {
  return items.reduce((best, item) => (size(item) > size(best) ? item : best));
}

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

function basisChecks(basis: Basis, degree: number): Properties {
  const kernel = kernelOf(basis, degree);
  const [start, end] = kernel.interval;
  // A basis first goes negative next to an end, and a Lupaş basis does all its turning there.
  const nearEnds = [3, 4, 5, 6, 8, 10, 12].flatMap((digits) => [10 ** -digits, 1 - 10 ** -digits]);
  const shares = [...surveyShares(Math.min(16 * degree + 100, 400)), ...nearEnds].sort((a, b) => a - b);
  const places = shares.map((share) => between(kernel.interval, share));
  const rows = places.map((t) => kernel.values(degree, t));
  const sampled = `at ${counted(places.length, "point")}`;
  const sizes = rows.map((row) => dotRows(row, row.map(Math.sign)));

  /** The entry with the largest fault, if that is beyond rounding. */
  const worstEntry = (
    among: readonly number[],
    fault: (j: number, k: number) => number,
    limit: number,
    describe: (j: number, k: number) => string,
  ): Witness | undefined => {
    const indices = Array.from({ length: degree + 1 }, (_, k) => k);
    const found = among
      .map((j) => [j, largestBy(indices, (k) => fault(j, k))])
      .filter(([j, k]) => fault(j, k) > limit * Math.max(sizes[j], 1));
    if (found.length === 0) return undefined;
    const [j, k] = largestBy(found, ([row, column]) => fault(row, column));
    return {
      text: `b_${k}(${typeset(places[j])}) is ${typeset(rows[j][k], 6)}${describe(j, k)}.`,
      places: [places[j]],
      functions: [k],
      value: rows[j][k],
    };
  };
  const all = [...places.keys()];
  const atEnd = (j: number, k: number): number => Number(k === (j === 0 ? 0 : degree));
  // Right next to an end, the mirrored place is not a double.
  const inner = all.filter((j) => Math.min(shares[j], 1 - shares[j]) >= 1e-3);
  const mirrored = new Map(
    inner.map((j) => [j, kernel.values(degree, Math.min(Math.max(start + end - places[j], start), end))]),
  );
  const imageOf = (j: number, k: number): number => mirrored.get(j)?.[degree - k] ?? 0;
  const negative = worstEntry(
    all,
    (j, k) => -rows[j][k],
    NOISE,
    () => "",
  );
  const sums = rows.map((row) => row.reduce((sum, value) => sum + value));
  const worst = largestBy(all, (j) => Math.abs(sums[j] - 1) / Math.max(sizes[j], 1));
  const offSum = {
    text: `The sum is ${typeset(sums[worst], 10)} at t = ${typeset(places[worst])}.`,
    places: [places[worst]],
    functions: [],
    value: sums[worst],
  };
  const tooHigh =
    degree > LIMITS.degree && undecided(`doubles cannot decide it above degree ${LIMITS.degree}`);
  // Where t rounds to an end, a built-in basis can still be sampled by position.
  const spread =
    tooHigh || basis.family === "formula"
      ? rows
      : shares.map((share) => kernel.atPosition(degree, share).values);
  const minor = tooHigh || negative ? undefined : negativeMinorIn(rows);
  const dependent = tooHigh ? undefined : dependenceIn(spread);
  return {
    partitionOfUnity: verdict(
      Math.abs(sums[worst] - 1) > EXACT_ENOUGH * Math.max(sizes[worst], 1) ? offSum : undefined,
      sampled,
    ),
    nonNegative: verdict(negative, sampled),
    endPoints: verdict(
      worstEntry(
        [0, rows.length - 1],
        (j, k) => Math.abs(rows[j][k] - atEnd(j, k)),
        EXACT_ENOUGH,
        (j, k) => `, and not ${atEnd(j, k)}`,
      ),
      "at both ends",
    ),
    symmetric: verdict(
      worstEntry(
        inner,
        (j, k) => Math.abs(rows[j][k] - imageOf(j, k)),
        EXACT_ENOUGH,
        (j, k) =>
          `, but b_${degree - k}(${typeset(start + end - places[j])}) is ${typeset(imageOf(j, k), 6)}`,
      ),
      `at ${counted(inner.length, "point")}`,
    ),
    independent:
      tooHigh ||
      verdict(
        dependent === undefined
          ? undefined
          : {
              text: `b_${dependent} is a combination of the others, to within rounding.`,
              places: [],
              functions: [dependent],
              value: 0,
            },
        sampled,
      ),
    totallyPositive: negative
      ? verdict(negative, sampled)
      : tooHigh ||
        verdict(
          minor?.found && {
            text: `The determinant of ${minor.found.columns.map((k) => `b_${k}`).join(", ")} at t = ${minor.found.rows.map((j) => typeset(places[j])).join(", ")} is ${typeset(minor.found.value)}.`,
            places: minor.found.rows.map((j) => places[j]),
            functions: minor.found.columns,
            value: minor.found.value,
          },
          `on ${counted(minor?.count ?? 0, "minor")}`,
        ),
  };
}

function operatorChecks(
  apply: (f: (t: number) => number) => (x: number) => number,
  [start, end]: Interval,
  places: readonly number[],
  constant: Check,
): Properties {
  const width = end - start;
  const bumps = surveyShares(12).map((share) => {
    const middle = between([start, end], share);
    return { middle, image: apply((t) => 1 / (1 + ((20 * (t - middle)) / width) ** 4)) };
  });
  const trials = bumps.flatMap(({ middle, image }) => places.map((x) => ({ middle, x, value: image(x) })));
  const { middle, x, value } = largestBy(trials, (trial) => -trial.value);
  const negative = {
    text: `L makes ${typeset(value, 6)} at x = ${typeset(x)} of a positive bump round ${typeset(middle)}.`,
    places: [x],
    functions: [],
    value,
  };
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
