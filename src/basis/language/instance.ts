// A typed family at one degree and one set of parameters: its interval, its functions and its operator, as plain numbers.
// Here a point without a value is tried again as a limit, and a value that rounding has swamped is refused.

import { LupasError, outcomeOf } from "../errors.ts";
import { type BasisJet, constantJet } from "../kernel.ts";
import { between, evenSteps, type Interval } from "../numbers.ts";
import { formatNumber } from "../phrases.ts";
import { Evaluator, type Setting } from "./compile.ts";
import { isSeries, plus, termOf, times, type Value, valueOf, variableAt } from "./series.ts";
import {
  type Claim,
  type Expression,
  FamilyError,
  freeNames,
  NoValueError,
  type Place,
  type Program,
} from "./syntax.ts";
import * as numbers from "./wide.ts";
import { errorOf, ROUNDING, toNumber, Undefined, wide, type Wide, ZERO } from "./wide.ts";

export type RealFunction = (x: number) => number;

/** A result whose error may be above this share of its size, or of its usual size, is refused. */
const LARGEST_ERROR = 1e-8;
/** A limit of the form 0/0 uses up a term for each order of its zeros. */
const TERMS_FOR_A_LIMIT = 12;
/** A jet is a value with two derivatives. */
const TERMS_FOR_A_JET = 3;
/** Within this share of the interval from an end, derivatives are always guarded, and may come from the end's series. */
const NEAR_END = 1e-3;
/** So near an end, each term of that series is a small fraction of the one before. */
const TAYLOR_TERMS = 12;
/** A formula in pieces may differ from its series. One that does not agrees with it to this. */
const SAME_VALUE = 1e-12;
/**
 * f is sampled here for its usual size, which the operator's rounding is judged against. The places are uneven, as
 * a sine may be 0 at all of some even ones.
 */
const SHARES_FOR_SIZE_OF_F = [0, 0.0731, 0.1913, 0.3307, 0.4789, 0.6173, 0.7591, 0.8837, 1];

/**
 * The steps that the first result may take, and each further one. A step takes about 30 ns. A basis is computed on the page's own
 * thread, so it gets just enough for a recursion over the degree; an operator is computed in a worker that can be stopped.
 */
const ALLOWANCE = {
  basis: { first: 5e6, each: (degree: number) => 20_000 + 60 * (degree + 1) ** 2 },
  operator: { first: 1e8, each: (degree: number) => 1e6 + 60 * (degree + 1) ** 2 },
};

/** Get one from `instanceOf`, which keeps it, so that its compiled formulas and remembered results are reused. */
export class Instance {
  readonly interval: Interval;
  private readonly program: Program;
  private readonly setting: Setting;
  private readonly evaluator: Evaluator;

  constructor(program: Program, degree: number, parameter: Setting["parameter"]) {
    this.program = program;
    const withoutInterval = this.evaluatorFor({ degree, parameter }, "basis");
    const endOf = (limit: Expression): number => toNumber(valueOf(withoutInterval.compile(limit, [])([])));
    const [start, end] = program.interval?.map(endOf) ?? [0, 1];
    if (program.interval && !(start < end && Number.isFinite(end - start)))
      throw new FamilyError(
        `an interval runs from a smaller to a larger number, not from ${start} to ${end}`,
        program.interval[0],
      );
    this.interval = [start, end];
    this.setting = { degree, parameter, interval: this.interval };
    this.evaluator = this.evaluatorFor(this.setting, "basis");
  }

  /** Gives the first and last index of a vector parameter at this degree. */
  indicesOf(vector: string): Interval {
    return this.evaluator.indicesOf(vector);
  }

  /** Computes b(n,k,t) for every k. */
  values(t: number): Float64Array {
    const place = this.placeOf("b");
    return Float64Array.from(
      this.withLimits(t, (at) => this.row(at)),
      (value) => checkedNumber(value, 1, place, this.describePoint("t", t)),
    );
  }

  /** Computes the values with a bound on the rounding error of each, however large that is. */
  boundedValues(t: number): { values: Float64Array; errors: Float64Array } {
    const row = this.withLimits(t, (at) => this.row(at));
    return { values: Float64Array.from(row, toNumber), errors: Float64Array.from(row, errorOf) };
  }

  /**
   * Computes the values with two derivatives with respect to t. At the interval's end they are those from inside.
   * Tracking their rounding takes time, so a mesh does without, once a survey of the basis has passed with it.
   */
  jet(t: number, tracksErrors = true): BasisJet {
    const end = this.interval.find(
      (each) => Math.abs(t - each) < NEAR_END * (this.interval[1] - this.interval[0]),
    );
    if (end === undefined || end === t) return this.directJet(t, tracksErrors);
    // Beside an end, the derivatives of a formula that is 0 × ∞ there cancel. Its series at the end does not.
    try {
      return this.directJet(t, true);
    } catch (error) {
      const jet = error instanceof FamilyError && outcomeOf(() => this.jetFromEnd(t, end)).value;
      if (jet) return jet;
      throw error;
    }
  }

  /** Sums the Taylor series at an end, if that has settled and gives the values that the formula does. */
  private jetFromEnd(t: number, end: number): BasisJet | undefined {
    const direction = this.inwardDirection(end);
    const step = Math.abs(t - end);
    const row = this.row(variableAt(end, direction, TAYLOR_TERMS + TERMS_FOR_A_LIMIT, true));
    const jet = constantJet(this.setting.degree);
    const place = this.placeOf("b");
    const direct = this.values(t);
    for (const [k, series] of row.entries()) {
      const terms = Array.from({ length: TAYLOR_TERMS }, (_, order) => termOf(series, order));
      const derivative = (rank: number): number => {
        const parts = terms.slice(rank).map((term, power) => {
          const fallingFactorial = [1, power + 1, (power + 2) * (power + 1)][rank];
          return numbers.times(term, wide(fallingFactorial * direction ** rank * step ** power));
        });
        // The last term stands for all that were left out.
        const tail = wide(0, Math.abs(toNumber(parts[parts.length - 1])));
        return checkedNumber(parts.reduce(numbers.plus, tail), 1, place, this.describePoint("t", t));
      };
      jet.values[k] = derivative(0);
      jet.first[k] = derivative(1);
      jet.second[k] = derivative(2);
      if (!(Math.abs(jet.values[k] - direct[k]) <= SAME_VALUE)) return undefined;
    }
    return jet;
  }

  private directJet(t: number, tracksErrors: boolean): BasisJet {
    const direction = this.inwardDirection(t);
    const place = this.placeOf("b");
    const jetWith = (termCount: number): BasisJet => {
      const row = this.row(variableAt(t, direction, termCount, tracksErrors));
      // With t + direction × ε put in, the terms are b, direction × b′ and b″/2.
      const [values, first, second] = [1, direction, 2].map((factor, order) => {
        const terms = row.map((value) => termOf(value, order));
        if (!tracksErrors) return Float64Array.from(terms, (term) => factor * toNumber(term));
        // A Bernstein polynomial's slope reaches the degree over the interval's width.
        const usualSize = ((this.setting.degree + 1) / (this.interval[1] - this.interval[0])) ** order;
        const size = Math.max(usualSize, ...terms.map((term) => Math.abs(toNumber(term))));
        const where = `${this.describePoint("t", t)}${order > 0 ? ", in a derivative," : ""}`;
        return Float64Array.from(terms, (term) => factor * checkedNumber(term, size, place, where));
      });
      return { values, first, second };
    };
    try {
      return jetWith(TERMS_FOR_A_JET);
    } catch (error) {
      if (!hasNoValue(error)) throw error;
      return this.reportingPoint(t, "b", () => jetWith(TERMS_FOR_A_LIMIT));
    }
  }

  /** The degree of the functions as polynomials, if that is at most `most`. Their series at the start then stop. */
  polynomialDegree(most: number): number | undefined {
    // Room to see that several further terms are 0, after a limit has used some up.
    const orders = Array.from({ length: most + 5 }, (_, order) => order);
    try {
      const row = this.row(variableAt(this.interval[0], 1, orders.length + TERMS_FOR_A_LIMIT));
      const degree = orders.findLastIndex((order) =>
        row.some((value) => termOf(value, order).mantissa !== 0),
      );
      return degree <= most ? degree : undefined;
    } catch (error) {
      if (hasNoValue(error)) return undefined;
      throw error;
    }
  }

  /** L applied to f. Without a line for L, it is Σ b(n,k,x) f(k/n). */
  operator(f: RealFunction): RealFunction {
    const { degree } = this.setting;
    let size = Math.max(...SHARES_FOR_SIZE_OF_F.map((share) => sizeAt(f, between(this.interval, share))));
    const sample = (at: Value): Wide => {
      if (isSeries(at))
        throw new Undefined(
          "this has no limit that can be found, as f is taken at a place that moves with x",
        );
      const value = f(toNumber(at));
      // f may be 0 at all of those places.
      size ||= Math.abs(value);
      // Even a sample of 0 gets an error, from which a sum to infinity can tell that its weight is not yet
      // negligible.
      return wide(value, ROUNDING * (Math.max(Math.abs(value), size) || 1));
    };
    const evaluator = this.evaluatorFor({ ...this.setting, f: sample }, "operator");
    const name = this.program.definitions.has("L") ? "L" : "b";
    const samples = name === "b" ? evenSteps(degree).map((node) => sample(wide(node))) : [];
    const apply = (x: Value): Value[] => {
      if (name === "L") return [evaluator.call("L", [wide(degree), x])];
      const terms = samples.map((value, k) => times(evaluator.call("b", [wide(degree), wide(k), x]), value));
      return [terms.reduce(plus, ZERO)];
    };
    return (x) => {
      renewAllowance(evaluator, "operator", degree);
      return checkedNumber(
        this.withLimits(x, apply, name)[0],
        size || 1,
        this.placeOf(name),
        this.describePoint("x", x),
      );
    };
  }

  /** The two sides of a claim, as functions of x. */
  sidesOf(claim: Claim): [RealFunction, RealFunction] {
    const evaluator = this.evaluatorFor(this.setting, "operator");
    const argument = evaluator.compile(claim.argument, ["t", "x"]);
    const value = evaluator.compile(claim.value, ["x"]);
    const operatorAt = (x: number): RealFunction =>
      this.operator((t) => toNumber(valueOf(argument([wide(t), wide(x)]))));
    // An argument such as (t − x)^2 is another function for each x. Any other needs the operator only once.
    const fixed = freeNames(claim.argument).includes("x") ? undefined : operatorAt(0);
    return [
      (x) => (fixed ?? operatorAt(x))(x),
      (x) => toNumber(this.withLimits(x, (at) => [value([at])], "L")[0]),
    ];
  }

  private evaluatorFor(setting: Setting, use: keyof typeof ALLOWANCE): Evaluator {
    const evaluator = new Evaluator(this.program, setting);
    evaluator.stepsLeft = ALLOWANCE[use].first;
    return evaluator;
  }

  private row(t: Value): Value[] {
    if (!this.program.definitions.has("b"))
      throw new LupasError(`${this.program.name ?? "this family"} is an operator with no basis b(n,k,t)`);
    const { degree } = this.setting;
    renewAllowance(this.evaluator, "basis", degree);
    return Array.from({ length: degree + 1 }, (_, k) => this.evaluator.call("b", [wide(degree), wide(k), t]));
  }

  /**
   * Computes with plain numbers, and where that gives no value, again with a series that finds the limit from
   * inside.
   */
  private withLimits(at: number, compute: (at: Value) => Value[], name = "b"): Wide[] {
    try {
      return compute(wide(at)).map(valueOf);
    } catch (error) {
      if (!(error instanceof NoValueError)) throw error;
      return this.reportingPoint(
        at,
        name,
        () => compute(variableAt(at, this.inwardDirection(at), TERMS_FOR_A_LIMIT, true)).map(valueOf),
        error,
      );
    }
  }

  /** Adds the point of the interval to a refusal. `first` is why the plain value failed, which says more than why the limit did. */
  private reportingPoint<Result>(
    at: number,
    name: string,
    compute: () => Result,
    first?: FamilyError,
  ): Result {
    try {
      return compute();
    } catch (error) {
      if (!hasNoValue(error)) throw error;
      const cause = first ?? error;
      const where = `at ${this.describePoint(name === "b" ? "t" : "x", at)}`;
      throw new FamilyError(
        `${cause.message.replace(/^line \d+: /, "")} ${where}`,
        cause instanceof FamilyError ? cause.place : this.placeOf(name),
      );
    }
  }

  private describePoint(variable: string, at: number): string {
    return `n = ${this.setting.degree}, ${variable} = ${formatNumber(at, 6)}`;
  }

  private inwardDirection(t: number): number {
    return t >= this.interval[1] ? -1 : 1;
  }

  /** Gives the place in the text to blame for a definition as a whole: its last line. */
  private placeOf(name: string): Place {
    return this.program.definitions.get(name)?.at(-1) ?? { line: 1, span: [0, 0] };
  }
}

const hasNoValue = (error: unknown): error is LupasError =>
  error instanceof NoValueError || error instanceof Undefined;

/** Grants the steps for one more result. Unused steps carry over, but never more than the first allowance. */
function renewAllowance(evaluator: Evaluator, use: keyof typeof ALLOWANCE, degree: number): void {
  const each = ALLOWANCE[use].each(degree);
  evaluator.stepsLeft = Math.min(Math.max(evaluator.stepsLeft, 0), ALLOWANCE[use].first) + each;
}

/** An operator with integrals takes an f that has no value at some points, such as ln x at 0. */
function sizeAt(f: RealFunction, x: number): number {
  return Math.abs(outcomeOf(() => f(x)).value ?? 0);
}

/** Converts a result to a double, and refuses one that overflows or that rounding has swamped. */
function checkedNumber(value: Wide, usualSize: number, place: Place, where: string): number {
  const number = toNumber(value);
  if (!Number.isFinite(number))
    throw new FamilyError(`the result at ${where} is too large for a double`, place);
  if (!(errorOf(value) <= LARGEST_ERROR * Math.max(Math.abs(number), usualSize)))
    throw new FamilyError(
      `at ${where} its terms cancel so far that rounding swamps the result; write it without the cancellation`,
      place,
    );
  return number;
}
