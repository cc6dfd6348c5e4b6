// A typed family behind the same interface as the built-in ones.
//
//     text ──► tokens.ts, expressions.ts, parse.ts ──► a Program (syntax.ts)
//                                                          │  for one degree and one set of values
//                wide.ts, series.ts, functions.ts ──► compile.ts ──► instance.ts: b, its derivatives and L
//                       calculus.ts, folds.ts ───────────┘               ├──► kernel.ts, for geometry
//                                                                        └──► ../checks.ts and ../operators.ts
//
// A basis is plain data, so everything made from it is cached here, under its text and values. Throughout this
// folder, a `Value` is either a wide number or a power series, and a `Place` is a stretch of the text.

import { checkNumbers, isList, isRecord, refuseValue } from "../arguments.ts";
import { copyBasis, provideTypedFamilies } from "../basis.ts";
import { LupasError } from "../errors.ts";
import type { Family, TypedBasis } from "../family.ts";
import type { Kernel } from "../kernel.ts";
import { clamp } from "../numbers.ts";
import { counted, quote } from "../phrases.ts";
import { Instance } from "./instance.ts";
import { typedKernel } from "./kernel.ts";
import { parseFamily } from "./parse.ts";
import type { Program } from "./syntax.ts";

/** A model has a few bases, and a comparison a few more. A drag makes a new one at each step. */
const MOST_KEPT = 40;

/** Looks a key up in a cache that drops the least recently used. A Map keeps its keys in order of insertion. */
function recalled<Kept>(kept: Map<string, Kept>, key: string, make: () => Kept): Kept {
  const found = kept.get(key) ?? make();
  kept.delete(key);
  kept.set(key, found);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value as string);
  return found;
}

const programs = new Map<string, Program>();
const families = new Map<string, Family<TypedBasis>>();
const instanceLists = new Map<string, Instance[]>();
const kernels = new Map<string, Kernel>();

/** Parses a family's text, or recalls it. A mistake in the text is refused. */
export function programOf(text: string): Program {
  if (typeof text !== "string") refuseValue("a typed family's text", "text", text);
  return recalled(programs, text, () => parseFamily(text));
}

/** Tells whether the family declares this parameter with indices, as in λ[1..n]. */
export const isVectorIn = (text: string, parameter: string): boolean =>
  programOf(text).parameters.some(({ name, indices }) => name === parameter && indices);

/** Bases with the same text and the same values have the same key, whether or not they spell out the starts. */
const keyOf = (basis: TypedBasis): string =>
  JSON.stringify(programOf(basis.text).parameters.map(({ name, start }) => ownValue(basis, name) ?? start)) +
  basis.text;

const ownValue = ({ values = {} }: TypedBasis, name: string): number | readonly number[] | undefined =>
  Object.hasOwn(values, name) ? values[name] : undefined;

/** Gives the basis at one degree, ready to compute. The basis must already have been checked, as `kernelOf` does. */
export function instanceOf(basis: TypedBasis, degree: number): Instance {
  const program = programOf(basis.text);
  // The instance outlives this call and reads its parameters late, so the caller's later changes must not reach it.
  const fixed = structuredClone(basis);
  const parameter = (name: string, entry = 0): number => {
    const value = ownValue(fixed, name);
    const given = isList(value) ? value[entry] : value;
    return given ?? program.parameters.find((each) => each.name === name)?.start ?? 0;
  };
  const byDegree = recalled(instanceLists, keyOf(basis), () => []);
  byDegree[degree] ??= new Instance(program, degree, parameter);
  return byDegree[degree];
}

function familyFrom(program: Program): Family<TypedBasis> {
  const [least, most] = program.degrees;
  const degreeFault: Kernel["fault"] = (degree) => {
    if (degree >= least && degree <= most) return undefined;
    return `it exists ${least === most ? "only at" : "from"} degree ${least}`;
  };
  return {
    name: "formula",
    label: program.name ?? "Typed family",
    hasInterval: false,
    parameters: program.parameters.map(({ name, start, slider }) => ({
      key: name,
      symbol: name,
      neutral: start,
      positive: false,
      slider,
      // A sweep runs to the slider's farther end.
      sweepTo: start - slider[0] > slider[1] - start ? slider[0] : slider[1],
    })),
    fault: (basis) => valuesFault(program, basis),
    kernel(given, degree = least) {
      const key = keyOf(given);
      const usual = clamp(degree, least, most);
      // Only the interval may differ from degree to degree.
      return recalled(kernels, program.interval ? `${usual} ${key}` : key, () => {
        const basis = copyBasis(given) as TypedBasis;
        const instances: Instance[] = [];
        return typedKernel((own) => (instances[own] ??= instanceOf(basis, own)), usual, key, degreeFault);
      });
    },
  };
}

/** Names a value that belongs to no parameter. A value that is no finite number is refused by throwing. */
function valuesFault({ parameters }: Program, { values = {} }: TypedBasis): string | undefined {
  if (!isRecord(values) || isList(values)) refuseValue("values", "an object such as { λ: 0.5 }", values);
  for (const [name, value] of Object.entries(values)) {
    const parameter = parameters.find((each) => each.name === name);
    if (!parameter)
      return `${quote(name)} is no parameter of this family, which has ${parameters.map((each) => each.name).join(", ") || counted(0, "parameter")}`;
    if (parameter.indices && isList(value)) checkNumbers(name, value);
    else if (!Number.isFinite(value)) refuseValue(name, "a finite number", value);
  }
  return undefined;
}

/** Makes typed bases known to the rest of the library. It is a call, so that a bundle without any leaves the language out. */
export function allowTypedBases(): void {
  provideTypedFamilies((text) => recalled(families, text, () => familyFrom(programOf(text))));
}

/**
 * A basis or operator from its formulas, with values for its parameters. Those left out take the start that the text gives them.
 *
 * @example
 * const basis = typedBasis("param r = 1 in 0..2\nb(n,k,t) = bern(n, k, t^r)", { r: 0.5 });
 */
export function typedBasis(text: string, values: TypedBasis["values"] = {}): TypedBasis {
  allowTypedBases();
  const basis: TypedBasis = { family: "formula", text, values };
  const fault = valuesFault(programOf(text), basis);
  if (fault) throw new LupasError(fault);
  return structuredClone(basis);
}
