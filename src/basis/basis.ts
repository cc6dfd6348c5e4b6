// The blending functions that curves, surfaces and operators are built from. Three words are used throughout:
//
//     a family   describes a kind of basis and its parameters               family.ts, families/, language/
//     a basis    is plain data: a family's name and its parameters' values  this file
//     a kernel   computes the functions of one basis, at any degree         kernel.ts and the *-kernel.ts files
//
// Models and callers hold a basis. `kernelOf` checks it and returns its kernel, so that other layers need no formula of
// any family. A typed basis is one whose formulas a user has typed; its family is called "formula".

import { describeValue, finiteNumber, isList, isRecord, refuseValue } from "./arguments.ts";
import { LupasError } from "./errors.ts";
import * as all from "./families/all.ts";
import type { Family, Parameter, TypedBasis } from "./family.ts";
import type { FullKernel, Kernel } from "./kernel.ts";
import type { Interval } from "./numbers.ts";
import { formatNumber } from "./phrases.ts";

/** A basis of any family in families/all.ts. */
export type BuiltInBasis = Parameters<(typeof all)[keyof typeof all]["kernel"]>[0];
/** A family with values for its parameters, as in the model file. */
export type Basis = BuiltInBasis | TypedBasis;
/** The name of a built-in family. */
export type FamilyName = BuiltInBasis["family"];

/** The classical Bézier basis, which is also the default. */
export const BEZIER = { family: "lupas", p: 1, q: 1 } as const satisfies Basis;

/** The built-in families: the default first, then by name. */
export const FAMILIES: readonly Family<BuiltInBasis>[] = (Object.values(all) as Family<BuiltInBasis>[]).sort(
  (a, b) => Number(b.name === BEZIER.family) - Number(a.name === BEZIER.family) || (a.name < b.name ? -1 : 1),
);

/** Finds a built-in family, or refuses the name and lists those that exist. */
export function familyNamed(name: string): Family<BuiltInBasis> {
  const family = FAMILIES.find((candidate) => candidate.name === name);
  if (family) return family;
  const names = FAMILIES.map((candidate) => candidate.name).join(", ");
  throw new LupasError(`unknown family ${describeValue(name)}; the families are ${names}`);
}

let typedFamilyOf: ((text: string) => Family<TypedBasis>) | undefined;

/** Lets `allowTypedBases` plug the family language in. Importing it here would put it into every bundle. */
export function provideTypedFamilies(familyFrom: (text: string) => Family<TypedBasis>): void {
  typedFamilyOf ??= familyFrom;
}

/** Gives the family of a built-in or typed basis, without checking the parameters. */
export function familyOf(basis: Basis): Family<Basis> {
  if (basis.family !== "formula") return familyNamed(basis.family);
  if (!typedFamilyOf) throw new LupasError("make a typed basis with typedBasis or parseModel");
  return typedFamilyOf(basis.text);
}

/** Gives a parameter's value as a list, which has one entry unless it is a vector. */
export function entriesOf(basis: Basis, key: string): readonly number[] {
  if (basis.family !== "formula") return [parameterOf(basis, key)];
  const { values = {} } = basis;
  return Object.hasOwn(values, key)
    ? [values[key]].flat()
    : familyOf(basis).parameters.flatMap((each) => (each.key === key ? each.neutral : []));
}

/** Gives a parameter's value, or the first entry of a vector. */
export const parameterOf = (basis: Basis, key: string): number =>
  basis.family === "formula" ? entriesOf(basis, key)[0] : (Reflect.get(basis, key) as number);

/** The parameters that make up the family's ratio. Where there is a denominator, only the ratio matters. */
export function ratioParts(basis: Basis): { numerator?: Parameter; denominator?: Parameter } {
  const { parameters } = familyOf(basis);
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

/** Gives the interval that t runs over. That of a typed basis may depend on the degree. */
export function intervalOf(basis: Basis, degree?: number): Interval {
  if (basis.family === "formula") return familyOf(basis).kernel(basis, degree).interval;
  return familyOf(basis).hasInterval && "interval" in basis && basis.interval !== undefined
    ? basis.interval
    : [0, 1];
}

/** Makes a copy that shares no list or object with the original. */
export function copyBasis(basis: Basis): Basis {
  if (basis.family === "formula")
    return { ...basis, ...(basis.values && { values: structuredClone(basis.values) }) };
  const interval = "interval" in basis && basis.interval;
  return interval ? { ...basis, interval: [interval[0], interval[1]] } : { ...basis };
}

/** Whether two bases have the same family and values. */
export function isSameBasis(a: Basis, b: Basis): boolean {
  if (a.family === "formula" || b.family === "formula") return kernelOf(a).shapeKey === kernelOf(b).shapeKey;
  const [first, second] = [intervalOf(a), intervalOf(b)];
  return (
    a.family === b.family &&
    first[0] === second[0] &&
    first[1] === second[1] &&
    familyNamed(a.family).parameters.every(({ key }) => parameterOf(a, key) === parameterOf(b, key))
  );
}

/** The same family with some fields replaced. The result is checked when it is used. */
export function withParameters(
  basis: Basis,
  fields: Readonly<Record<string, number | readonly number[]>>,
): Basis {
  return basis.family === "formula"
    ? { ...basis, values: { ...basis.values, ...fields } }
    : { ...basis, ...fields };
}

/** The classical Bézier basis on the same interval, and in the same family if that is built in. */
export function neutralBasis(basis: Basis, degree?: number): Basis {
  if (basis.family === "formula") {
    const interval = intervalOf(basis, degree);
    return String(interval) === "0,1" ? { ...BEZIER } : { family: "h-bernstein", h: 0, interval };
  }
  const { parameters } = familyOf(basis);
  return withParameters(basis, Object.fromEntries(parameters.map(({ key, neutral }) => [key, neutral])));
}

/** Moves to another family, keeping the parameters that mean the same there and making the rest neutral. */
export function withFamily(basis: Basis, name: string): Basis {
  if (name === basis.family) return basis;
  const from = familyOf(basis);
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
  const [start, end] = basis.family === "formula" ? [0, 1] : intervalOf(basis);
  const values = familyOf(basis).parameters.map(({ key, symbol }) => {
    const entries = entriesOf(basis, key).map((entry) => formatNumber(entry, 10));
    return `${symbol} = ${entries.length === 1 ? entries[0] : `(${entries.join(", ")})`}`;
  });
  return values.join(", ") + (start === 0 && end === 1 ? "" : ` on [${start}, ${end}]`);
}

/** "Lupaş (p,q) with p = 1, q = 0.5". */
export function describeBasis(basis: Basis): string {
  return [familyOf(basis).label, describeParameters(basis)].filter(Boolean).join(" with ");
}

/** Checks the parameters, and with a degree also that the basis is defined at it. */
export function kernelOf(basis: BuiltInBasis, degree?: number): FullKernel;
export function kernelOf(basis: Basis, degree?: number): Kernel;
export function kernelOf(basis: Basis, degree?: number): Kernel {
  if (!isRecord(basis) || !("family" in basis))
    refuseValue("the basis", 'an object such as { family: "lupas", p: 1, q: 0.5 }', basis);
  const family = familyOf(basis);
  if (basis.family !== "formula") checkParameters(basis);
  const refusal = family.fault?.(basis);
  if (refusal) throw new LupasError(refusal);
  const kernel = family.kernel(basis, degree);
  const fault = degree === undefined ? undefined : kernel.fault(degree);
  if (fault) throw new LupasError(`${describeBasis(basis)} is undefined at degree ${degree}: ${fault}`);
  return kernel;
}

/** Checks each parameter alone, and the interval. The family's `fault` judges them together. */
function checkParameters(basis: BuiltInBasis): void {
  for (const { key, positive } of familyOf(basis).parameters) {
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
}

/** The kernel for an operation, such as "raising the degree", that a typed basis is not known to have. */
export function fullKernelOf(basis: Basis, operation: string, degree?: number): FullKernel {
  if (basis?.family !== "formula") return kernelOf(basis, degree);
  throw new LupasError(
    `${operation} needs a built-in family, since a typed basis such as ${familyOf(basis).label} may not allow it`,
  );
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
