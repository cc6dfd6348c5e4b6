// The Approximation view's settings are text, as the user typed it. This file turns them into functions,
// degrees and bases, and blames each mistake on the field that holds it, so that the panel can show it there.

import { LIMITS } from "../../basis/arguments.ts";
import { type Basis, BEZIER, familyNamed, familyOf, kernelOf } from "../../basis/basis.ts";
import { LupasError, outcomeOf, within } from "../../basis/errors.ts";
import type { Family, Parameter, TypedBasis } from "../../basis/family.ts";
import type { Interval } from "../../basis/numbers.ts";
import { operatorGrid } from "../../basis/operators.ts";
import { formatCount, quote, typeset, withMinusSigns } from "../../basis/phrases.ts";
import { type Formula, parseFormula } from "../../basis/formula/formula.ts";
import { TypingError, withoutHead } from "../../basis/formula/tokens.ts";
import { type Bases, type Model, modelOf } from "../../geometry/model.ts";
import { typedBasis, isVectorIn } from "../../basis/language/family.ts";
import type { Place } from "../../basis/language/syntax.ts";
import { verbatim } from "../text.ts";

/** The most degrees that can be plotted together. */
export const MOST_DEGREES = 6;

/** An operator whose parameters are formulas in the degree n. One that is missing takes its neutral value. */
export interface OperatorSettings {
  readonly family: Basis["family"];
  /** For a typed family. */
  readonly text?: string;
  readonly parameters: Readonly<Record<string, string | undefined>>;
  readonly interval: Interval;
}

/** All that the figure of a function of one variable is made from. */
export interface Settings extends OperatorSettings {
  /** The function, as a formula in x. */
  readonly f: string;
  /** A list such as "5, 10, 50". */
  readonly degrees: string;
  /** Other operators to compare it with. */
  readonly rivals?: readonly OperatorSettings[];
  /** Whether to draw the limit of a Lupaş operator as n grows. */
  readonly limit: boolean;
  /** Whether to plot the error against x. */
  readonly error: boolean;
  /** Whether to plot the largest error against n, up to `largestDegree`. */
  readonly convergence: boolean;
  readonly largestDegree: number;
  readonly moments?: boolean;
  readonly table?: boolean;
  /** The number of even points on which the largest error is taken. Without it, that is searched for. */
  readonly grid?: number;
  /** The points at which the table gives the error, in place of the largest. */
  readonly places?: string;
}

export interface SettingsInTwoVariables extends Settings {
  /** The function, as a formula in x and y. */
  readonly f2: string;
  /** The bases along x and y. One that is missing is that of the operator in one variable. */
  readonly u?: Basis;
  readonly v?: Basis;
  readonly degreeX: number;
  readonly degreeY: number;
}

/** A refusal as plain data, with the field it belongs under if there is one. */
export interface Fault {
  readonly message: string;
  readonly field?: string;
  /** The characters of the field's text that are at fault. */
  readonly span?: Interval;
  /** In the text of a typed family. */
  readonly place?: Place;
}

class FieldError extends TypingError {
  readonly field: string;

  constructor(field: string, message: string, span?: Interval) {
    super(message, span);
    this.field = field;
  }
}

/** Sums of larger values could overflow. */
const LARGEST_VALUE = 1e100;

/** Turns a refusal into plain data. Any other error is a bug, and is thrown again. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof LupasError)) throw error;
  const { message } = error;
  return error instanceof FieldError ? { message, field: error.field, span: error.span } : { message };
}

/** A formula whose mistakes, and whose values that are not finite, are blamed on its field. */
function formulaIn(field: string, symbol: string, text: string, variables: readonly string[]): Formula {
  let formula: Formula;
  try {
    formula = parseFormula(text, variables);
  } catch (error) {
    throw error instanceof TypingError ? new FieldError(field, error.message, error.span) : error;
  }
  const at = (...values: number[]): number => {
    const value = formula.at(...values);
    if (Math.abs(value) <= LARGEST_VALUE) return value;
    const place = variables.map((name, k) => `${name} = ${typeset(values[k], 6)}`).join(", ");
    const fault = Number.isFinite(value) ? `past ±${LARGEST_VALUE}` : "not a finite number";
    throw new FieldError(field, `${symbol} is ${fault}${formula.isConstant ? "" : ` at ${place}`}`);
  };
  return { ...formula, at };
}

/** The function of x that is approximated. */
export const functionOf = ({ f }: Settings): Formula["at"] => formulaIn("f", "f", f, ["x"]).at;
/** The function of x and y that is approximated. */
export const function2Of = ({ f2 }: SettingsInTwoVariables): Formula["at"] =>
  formulaIn("f2", "f", f2, ["x", "y"]).at;

/** The formula that was typed for a parameter, or else its neutral value. */
export function parameterText({ parameters }: OperatorSettings, { key, neutral }: Parameter): string {
  return (Object.hasOwn(parameters, key) ? parameters[key] : undefined) ?? String(neutral);
}

/** The family that the settings name, or that their text defines. */
export const familyIn = ({ family, text = "" }: OperatorSettings): Family<Basis> =>
  family === "formula" ? familyOf(typedBasis(text)) : familyNamed(family);

/** An operator that is ready to use, with the words that a figure calls it by. */
export interface NamedOperator {
  /** Its family, its parameters, and both together. */
  readonly label: string;
  readonly settings: string;
  readonly name: string;
  /** Whether its basis is the same at every degree. */
  readonly isFixed: boolean;
  /** Its basis at degree n. Refuses parameters that give none. */
  at(n: number): Basis;
}

/** Parses the formulas of an operator's parameters. A vector parameter has one formula for each entry. */
export function namedOperatorOf(settings: OperatorSettings): NamedOperator {
  const { family, text = "", interval } = settings;
  const { label, parameters, hasInterval } = familyIn(settings);
  const isVector = (key: string): boolean => family === "formula" && isVectorIn(text, key);
  const formulas = parameters.map((each) => {
    const whole = parameterText(settings, each);
    return (isVector(each.key) ? whole.split(",") : [whole]).map((entry) =>
      formulaIn(each.key, each.symbol, entry, ["n"]),
    );
  });
  const at = (n: number): Basis => {
    const fields = parameters.map(({ key, symbol, positive }, k) => {
      const [value, ...more] = formulas[k].map((formula) => formula.at(n));
      if (value > 0 || !positive) return [key, more.length > 0 ? [value, ...more] : value];
      const place = formulas[k][0].isConstant ? "" : ` at n = ${n}`;
      throw new FieldError(key, `${symbol} must be above 0, but is ${typeset(value)}${place}`);
    });
    const values = Object.fromEntries(fields) as TypedBasis["values"];
    const basis =
      family === "formula"
        ? typedBasis(text, values)
        : ({ family, ...values, ...(hasInterval && { interval }) } as Basis);
    within(`at n = ${n}`, () => kernelOf(basis, n));
    return basis;
  };
  const listed = parameters.map(
    (each) => `${each.symbol} = ${withMinusSigns(withoutHead(parameterText(settings, each)))}`,
  );
  const described = verbatim(listed.join(", ") + (hasInterval ? ` on [${interval.join(", ")}]` : ""));
  return {
    label: verbatim(label),
    settings: described,
    name: [verbatim(label), described].filter(Boolean).join(", "),
    isFixed: formulas.flat().every(({ isConstant }) => isConstant),
    at,
  };
}

/** The operator and its rivals, each under a name of its own. */
export function operatorsOf(settings: Settings): NamedOperator[] {
  const all = [settings, ...(settings.rivals ?? [])].map(namedOperatorOf);
  return all.map((each, k) =>
    all.findIndex(({ name }) => name === each.name) < k ? { ...each, name: `${each.name} (${k + 1})` } : each,
  );
}

/** The points at which the table gives the error. Each may be a constant formula, such as 1/3. */
export function placesOf({ places = "" }: Settings): number[] {
  return places
    .split(/[;,]/)
    .flatMap((text) => (text.trim() === "" ? [] : formulaIn("places", "a point", text, ["x"]).at(NaN)));
}

/** The degrees that were typed, in rising order and each once. */
export function degreesOf({ degrees }: Settings): number[] {
  const listed = [...degrees.matchAll(/[^\s,;]+/g)].map(({ 0: word, index }) => {
    if (/^\d+$/.test(word) && Number(word) >= 1 && Number(word) <= LIMITS.operatorDegree) return Number(word);
    const message = `${quote(word)} is not a whole number from 1 to ${formatCount(LIMITS.operatorDegree)}`;
    throw new FieldError("degrees", message, [index, index + word.length]);
  });
  const distinct = [...new Set(listed)].sort((a, b) => a - b);
  if (distinct.length >= 1 && distinct.length <= MOST_DEGREES) return distinct;
  throw new FieldError("degrees", `list 1 to ${MOST_DEGREES} degrees, as in 5, 10, 50`);
}

/** The bases of the operator in two variables. */
export function bases2Of(settings: SettingsInTwoVariables): Bases {
  const like = (degree: number): Basis =>
    outcomeOf(() => namedOperatorOf(settings).at(degree)).value ?? BEZIER;
  return { u: settings.u ?? like(settings.degreeX), v: settings.v ?? like(settings.degreeY) };
}

/**
 * One patch whose net is the samples of f. It is the operator's graph only at the present parameters, since the
 * operator would sample f elsewhere at others, so it is named for its net.
 */
export function operatorSurface(settings: SettingsInTwoVariables): Model {
  const { u, v } = bases2Of(settings);
  const points = operatorGrid([u, v], [settings.degreeX, settings.degreeY], function2Of(settings));
  return modelOf({ name: `Samples of ${withoutHead(settings.f2)}`, u, v, patches: [{ points }] });
}
