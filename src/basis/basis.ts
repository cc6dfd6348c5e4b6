import { describeValue, finiteNumber, isList, isRecord, refuseValue } from "./arguments.ts";
import { LupasError } from "./errors.ts";
import * as all from "./families/all.ts";
import type { Family, Parameter } from "./family.ts";
import type { Kernel } from "./kernel.ts";
import type { Interval } from "./numbers.ts";
import { formatNumber } from "./phrases.ts";

/** A family with values for its parameters, as in the model file. */
export type Basis = Parameters<(typeof all)[keyof typeof all]["kernel"]>[0];
export type FamilyName = Basis["family"];

/** The classical Bézier basis, which is also the default. */
export const BEZIER = { family: "lupas", p: 1, q: 1 } as const satisfies Basis;

/** The default family first, then by name. */
export const FAMILIES: readonly Family<Basis>[] = (Object.values(all) as Family<Basis>[]).sort(
  (a, b) =>
    Number(b.name === BEZIER.family) - Number(a.name === BEZIER.family) || a.name.localeCompare(b.name),
);

export function familyNamed(name: string): Family<Basis> {
  const family = FAMILIES.find((candidate) => candidate.name === name);
  if (family) return family;
  const names = FAMILIES.map((candidate) => candidate.name).join(", ");
  throw new LupasError(`unknown family ${describeValue(name)}; the families are ${names}`);
}

/** The value of one of the family's `parameters`. */
export function parameterOf(basis: Basis, key: string): number {
  return Reflect.get(basis, key) as number;
}

/** The parameters that make up the family's ratio. Where there is a denominator, only the ratio matters. */
export function ratioParts(basis: Basis): { numerator?: Parameter; denominator?: Parameter } {
  const { parameters } = familyNamed(basis.family);
  return {
    numerator: parameters.find(({ inRatio }) => inRatio === "numerator"),
    denominator: parameters.find(({ inRatio }) => inRatio === "denominator"),
  };
}

/** q/p, with 1 for a part that the family lacks. */
export function ratioOf(basis: Basis): number {
  const { numerator, denominator } = ratioParts(basis);
  const valueOf = (part?: Parameter): number => (part ? parameterOf(basis, part.key) : 1);
  return valueOf(numerator) / valueOf(denominator);
}

export function intervalOf(basis: Basis): Interval {
  return familyNamed(basis.family).hasInterval && "interval" in basis && basis.interval !== undefined
    ? basis.interval
    : [0, 1];
}

export function copyBasis(basis: Basis): Basis {
  const interval = "interval" in basis && basis.interval;
  return interval ? { ...basis, interval: [interval[0], interval[1]] } : { ...basis };
}

/** Whether two bases have the same family and values. */
export function isSameBasis(a: Basis, b: Basis): boolean {
  const [first, second] = [intervalOf(a), intervalOf(b)];
  return (
    a.family === b.family &&
    first[0] === second[0] &&
    first[1] === second[1] &&
    familyNamed(a.family).parameters.every(({ key }) => parameterOf(a, key) === parameterOf(b, key))
  );
}

/** The same family with some fields replaced. The result is checked when it is used. */
export function withParameters(basis: Basis, fields: Readonly<Record<string, number | Interval>>): Basis {
  return { ...basis, ...fields };
}

/** The same family and interval, with the parameters that make it the classical Bézier basis. */
export function neutralBasis(basis: Basis): Basis {
  const { parameters } = familyNamed(basis.family);
  return withParameters(basis, Object.fromEntries(parameters.map(({ key, neutral }) => [key, neutral])));
}

/** Moves to another family, keeping the parameters that mean the same there and making the rest neutral. */
export function withFamily(basis: Basis, name: string): Basis {
  if (name === basis.family) return basis;
  const from = familyNamed(basis.family);
  const to = familyNamed(name);
  const ratio = ratioOf(basis);
  const fields = to.parameters.map((parameter) => {
    if (from.parameters.includes(parameter)) return [parameter.key, parameterOf(basis, parameter.key)];
    // The denominator becomes 1, which leaves the whole ratio to the numerator.
    return [parameter.key, parameter.inRatio === "numerator" && ratio > 0 ? ratio : parameter.neutral];
  });
  const interval = from.hasInterval && to.hasInterval ? { interval: intervalOf(basis) } : {};
  return { family: to.name, ...Object.fromEntries(fields), ...interval } as Basis;
}

/** "p = 1, q = 0.5", with the interval where it is not [0, 1]. */
export function describeParameters(basis: Basis): string {
  const [start, end] = intervalOf(basis);
  const values = familyNamed(basis.family).parameters.map(
    ({ key, symbol }) => `${symbol} = ${formatNumber(parameterOf(basis, key), 10)}`,
  );
  return values.join(", ") + (start === 0 && end === 1 ? "" : ` on [${start}, ${end}]`);
}

/** "Lupaş (p,q) with p = 1, q = 0.5". */
export function describeBasis(basis: Basis): string {
  return `${familyNamed(basis.family).label} with ${describeParameters(basis)}`;
}

/** Checks the parameters, and with a degree also that the basis is defined at it. */
export function kernelOf(basis: Basis, degree?: number): Kernel {
  if (!isRecord(basis) || !("family" in basis))
    refuseValue("the basis", 'an object such as { family: "lupas", p: 1, q: 0.5 }', basis);
  const family = familyNamed(basis.family);
  for (const { key, positive } of family.parameters) {
    const value = parameterOf(basis, key);
    if (!Number.isFinite(value) || (positive && value <= 0)) {
      refuseValue(key, `a ${positive ? "positive " : ""}finite number`, value);
    }
  }
  const interval = intervalOf(basis);
  if (!isList(interval) || interval.length !== 2 || interval.some((end) => typeof end !== "number"))
    refuseValue("an interval", "two numbers", interval);
  const [start, end] = interval;
  if (!(start < end && Number.isFinite(end - start))) {
    throw new LupasError(`an interval runs from a smaller to a larger finite number, not [${start}, ${end}]`);
  }
  const refusal = family.fault?.(basis);
  if (refusal) throw new LupasError(refusal);
  const kernel = family.kernel(basis);
  const fault = degree === undefined ? undefined : kernel.fault(degree);
  if (fault) throw new LupasError(`${describeBasis(basis)} is undefined at degree ${degree}: ${fault}`);
  return kernel;
}

/** Named special cases of the families. Each call gives a new object. */
export const presets = {
  /** Classical Bézier: Lupaş with p = q. */
  bezier: (): Basis => ({ ...BEZIER }),
  /** Lupaş q-Bézier: Lupaş with p = 1. */
  lupasQ: (q: number): Basis => ({ family: "lupas", p: 1, q: finiteNumber("q", q) }),
  /** Phillips q-Bézier: (p,q)-Bernstein with p = 1. */
  phillipsQ: (q: number): Basis => ({ family: "pq-bernstein", p: 1, q: finiteNumber("q", q) }),
} as const;
