import { LIMITS } from "../../../basis/arguments.ts";
import { type Basis, BEZIER, familyNamed, kernelOf } from "../../../basis/basis.ts";
import { LupasError, outcomeOf, within } from "../../../basis/errors.ts";
import type { Parameter } from "../../../basis/family.ts";
import type { Interval } from "../../../basis/numbers.ts";
import { operatorGrid } from "../../../basis/operators.ts";
import { formatCount, quote, typeset } from "../../../basis/phrases.ts";
import { type Formula, parseFormula } from "../../../formats/formula/formula.ts";
import { TypingError, withoutHead } from "../../../formats/formula/tokens.ts";
import { type Bases, type Model, modelOf } from "../../../geometry/model.ts";
import { type Figures, MOST_DEGREES } from "../../state/figures.ts";

export type Settings = Figures["approximation"];

/** A refusal as plain data, with the field it belongs under if there is one. */
export interface Fault {
  readonly message: string;
  readonly field?: string;
  readonly span?: Interval;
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

export const functionOf = ({ f }: Settings): Formula["at"] => formulaIn("f", "f", f, ["x"]).at;
export const function2Of = ({ f2 }: Settings): Formula["at"] => formulaIn("f2", "f", f2, ["x", "y"]).at;

export function parameterText({ parameters }: Settings, { key, neutral }: Parameter): string {
  return parameters[key] ?? String(neutral);
}

/** The basis for each degree, and whether it is the same for all. */
export function basesOf(settings: Settings): { at: (n: number) => Basis; isFixed: boolean } {
  const { name, parameters, hasInterval } = familyNamed(settings.family);
  const formulas = parameters.map((each) =>
    formulaIn(each.key, each.symbol, parameterText(settings, each), ["n"]),
  );
  const isFixed = formulas.every(({ isConstant }) => isConstant);
  const at = (n: number): Basis => {
    const fields = parameters.map(({ key, symbol, positive }, k) => {
      const value = formulas[k].at(n);
      if (value > 0 || !positive) return [key, value];
      const place = formulas[k].isConstant ? "" : ` at n = ${n}`;
      throw new FieldError(key, `${symbol} must be above 0, but is ${typeset(value)}${place}`);
    });
    const interval = hasInterval && { interval: settings.interval };
    const basis = { family: name, ...Object.fromEntries(fields), ...interval } as Basis;
    within(`at n = ${n}`, () => kernelOf(basis, n));
    return basis;
  };
  return { at, isFixed };
}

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
export function bases2Of(settings: Settings): Bases {
  const like = (degree: number): Basis => outcomeOf(() => basesOf(settings).at(degree)).value ?? BEZIER;
  return { u: settings.u ?? like(settings.degreeX), v: settings.v ?? like(settings.degreeY) };
}

/**
 * One patch whose net is the samples of f. It is the operator's graph only at the present parameters, since the
 * operator would sample f elsewhere at others, so it is named for its net.
 */
export function operatorSurface(settings: Settings): Model {
  const { u, v } = bases2Of(settings);
  const points = operatorGrid([u, v], [settings.degreeX, settings.degreeY], function2Of(settings));
  return modelOf({ name: `Samples of ${withoutHead(settings.f2)}`, u, v, patches: [{ points }] });
}
