// Turns a family's expressions into closures, for one degree and one set of parameters. No text is ever run as JavaScript.
//
// Three things keep formulas as printed quick. A recursive definition remembers its results. An integral is computed once for
// each value of the names in it, so an operator's coefficients are shared by all x. And a sum or product keeps its partial
// results, so that ∏_{j<k} costs one factor for each k.

import type { Interval } from "../numbers.ts";
import { antiderivative, endlessSum, integral, jacksonIntegral } from "./calculus.ts";
import { CONSTANTS, FUNCTIONS, isBinomialJump, OPERATIONS, stepsOfCall, wholeIn } from "./functions.ts";
import { Memos } from "./memo.ts";
import { isSeries, minus, plus, signOf, times, type Value, valueOf } from "./series.ts";
import {
  type Clause,
  type Expression,
  FamilyError,
  type Fold,
  freeNames,
  partsOf,
  type Place,
  type Program,
} from "./syntax.ts";
import { ONE, ROUNDING, toNumber, Undefined, wholeOf, wide, ZERO } from "./wide.ts";

/** The values of a definition's variables, and after them those of the sums and integrals in it. */
type Frame = Value[];
type Compiled = (frame: Frame) => Value;
type Node<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

export interface Setting {
  readonly degree: number;
  /** A parameter, or one entry of a vector, counted from 0. */
  parameter(name: string, entry?: number): number;
  readonly f?: (at: Value) => Value;
  readonly interval?: Interval;
}

/** A formula has no value at a place, but may have a limit there. */
export class NoValueError extends FamilyError {}

/** A little more than the largest degree, so that a recursion over the degree fits. */
const DEEPEST_CALLS = 1100;

export class Evaluator {
  /** Each operation is a step. Whoever asks for a value adds to this what it may take. */
  stepsLeft = 0;
  private readonly program: Program;
  private readonly setting: Setting;
  private readonly memos = new Memos();
  private readonly definitions = new Map<string, Compiled>();
  private depth = 0;
  /** Whether the caller will try a place without a value again as a limit. */
  private mayTakeLimit = false;

  constructor(program: Program, setting: Setting) {
    this.program = program;
    this.setting = setting;
  }

  call(name: string, values: Frame): Value {
    this.mayTakeLimit = !values.some(isSeries);
    try {
      return this.definition(name)(values);
    } catch (error) {
      // The engine's own stack may be the first to run out.
      if (!(error instanceof RangeError)) throw error;
      throw new FamilyError(`${name} calls too deeply`, this.clausesOf(name)[0]);
    }
  }

  compile(node: Expression, scope: readonly string[]): Compiled {
    const compiled = this.compileKind(node, scope);
    if (!("operands" in node) || freeNames(node).some((name) => scope.includes(name))) return compiled;
    let constant: Value | undefined;
    return (frame) => (constant ??= compiled(frame));
  }

  private compileKind(node: Expression, scope: readonly string[]): Compiled {
    switch (node.kind) {
      case "number":
        return constantly(node.value);
      case "name":
        return this.name(node.name, scope);
      case "entry":
        return this.entry(node, scope);
      case "operation":
        return this.operation(node, scope);
      case "call":
        return this.application(node, scope);
      case "sum":
      case "prod":
        return placed(node, this.series(node, scope));
      default:
        return placed(node, this.integral(node, scope));
    }
  }

  private name(name: string, scope: readonly string[]): Compiled {
    const slot = scope.lastIndexOf(name);
    if (slot >= 0) return (frame) => frame[slot];
    if (name === "n") return constantly(this.setting.degree);
    if (!this.program.parameters.some((parameter) => parameter.name === name))
      return constantly(CONSTANTS.get(name) ?? 0);
    const value = wide(this.setting.parameter(name));
    return () => value;
  }

  private entry(node: Node<"entry">, scope: readonly string[]): Compiled {
    const index = this.compile(node.operands[0], scope);
    let range: Interval | undefined;
    return placed(node, (frame) => {
      const [[first, last], at] = [(range ??= this.indicesOf(node.name)), wholeIn(index(frame), "an index")];
      if (at < first || at > last)
        throw new Undefined(`${node.name} has the entries ${first} to ${last}, and not ${at}`);
      return wide(this.setting.parameter(node.name, at - first));
    });
  }

  indicesOf(vector: string): Interval {
    const ends = this.program.parameters.find(({ name }) => name === vector)?.indices ?? [];
    const [first, last] = ends.map((end) => {
      if (partsOf(end).some(({ kind }) => kind === "entry"))
        throw new FamilyError("the indices of a vector cannot use a vector", end);
      return toNumber(
        valueOf(placed(end, (frame) => wide(wholeIn(this.compile(end, [])(frame), "an index")))([])),
      );
    });
    return [first, last];
  }

  private operation(node: Node<"operation">, scope: readonly string[]): Compiled {
    const [a, b = (): Value => ZERO] = node.operands.map((operand) => this.compile(operand, scope));
    const operate = OPERATIONS.get(node.sign);
    if (!operate) {
      const stopsAt = node.sign === "or";
      return (frame) => ((signOf(a(frame)) !== 0) === stopsAt ? (stopsAt ? ONE : ZERO) : b(frame));
    }
    return placed(node, (frame) => operate(a(frame), b(frame)));
  }

  private application(node: Node<"call">, scope: readonly string[]): Compiled {
    const { name } = node;
    const operands = node.operands.map((operand) => this.compile(operand, scope));
    if (this.program.definitions.has(name)) {
      let definition: Compiled | undefined;
      return (frame) => (definition ??= this.definition(name))(operands.map((operand) => operand(frame)));
    }
    const { f } = this.setting;
    if (name === "f")
      return placed(node, (frame) => {
        if (!f) throw new FamilyError("only the operator L can use f", node);
        return f(operands[0](frame));
      });
    const compute = FUNCTIONS.get(name) as (...values: Value[]) => Value;
    return placed(node, (frame) => {
      const values = operands.map((operand) => operand(frame));
      this.spend(stepsOfCall(name, values), node);
      // Only the limit tells C(n x − 1, 0), which is 1 at x = 0, from a top that is always −1.
      if (name === "binom" && this.mayTakeLimit && isBinomialJump(values[0], values[1]))
        throw new Undefined("the top of this binom is negative");
      return compute(values[0], values[1], values[2]);
    });
  }

  private clausesOf(name: string): readonly Clause[] {
    return this.program.definitions.get(name) ?? [];
  }

  /** The definitions, and perhaps f, that these expressions lead to. */
  private reachedFrom(nodes: readonly Expression[]): Set<string> {
    const callsIn = (list: readonly Expression[]): string[] =>
      list.flatMap(partsOf).flatMap((part) => (part.kind === "call" ? part.name : []));
    const reached = new Set(callsIn(nodes));
    for (const name of reached)
      for (const next of callsIn(this.clausesOf(name).flatMap(expressionsOf))) reached.add(next);
    return reached;
  }

  private definition(name: string): Compiled {
    const known = this.definitions.get(name);
    if (known) return known;
    const all = this.clausesOf(name);
    const cost = all.flatMap(expressionsOf).flatMap(partsOf).length;
    const clauses = all.map(({ variables, matches, condition, body }) => ({
      tests: [...matches, ...(condition ? [condition] : [])].map((test) => this.compile(test, variables)),
      body: this.compile(body, variables),
    }));
    const compute: Compiled = (frame) => {
      this.spend(cost, all[0]);
      if (this.depth >= DEEPEST_CALLS)
        throw new FamilyError(`${name} calls itself without end`, all[all.length - 1]);
      this.depth++;
      try {
        for (const { tests, body } of clauses)
          if (tests.every((test) => signOf(test(frame)) !== 0)) return body(frame);
      } finally {
        this.depth--;
      }
      const values = frame.slice(0, all[0].variables.length).map((value) => toNumber(valueOf(value)));
      throw new FamilyError(`no line defines ${name}(${values.join(", ")})`, all[0]);
    };
    const recall = this.reachedFrom(all.flatMap(expressionsOf)).has(name) && this.memos.create<Value>();
    const quick: Compiled = recall ? (frame) => recall([...frame], () => compute(frame)) : compute;
    const definition: Compiled =
      name === "b" ? (frame) => (isOutside(frame[1], frame[0]) ? ZERO : quick(frame)) : quick;
    this.definitions.set(name, definition);
    return definition;
  }

  /** A fold's limits, its body as a function of the variable, and the values that the body depends on. */
  private partsOfFold(node: Node<Fold>, scope: readonly string[]) {
    const term = node.operands[node.operands.length - 1];
    const [body, cost] = [this.compile(term, [...scope, node.variable]), partsOf(term).length];
    const slots = [...new Set(freeNames(term))]
      .filter((name) => name !== node.variable && scope.includes(name))
      .map((name) => scope.lastIndexOf(name));
    return {
      limits: node.operands
        .slice(0, -1)
        .map((limit) =>
          limit.kind === "number" && limit.value === Infinity ? undefined : this.compile(limit, scope),
        )
        .filter((limit) => limit !== undefined),
      usesF: this.reachedFrom([term]).has("f"),
      keyIn: (frame: Frame): Value[] => slots.map((slot) => frame[slot]),
      bodyIn:
        (frame: Frame) =>
        (at: Value): Value => {
          this.spend(cost, node);
          frame[scope.length] = at;
          return body(frame);
        },
    };
  }

  private series(node: Node<Fold>, scope: readonly string[]): Compiled {
    const { limits, usesF, keyIn, bodyIn } = this.partsOfFold(node, scope);
    const [combine, empty] = node.kind === "sum" ? [plus, ZERO] : [times, ONE];
    const recall = this.memos.create<Value[]>();
    return (frame) => {
      const [first, last = Infinity] = limits.map((limit) =>
        wholeIn(limit(frame), `a limit of ${node.kind}`),
      );
      const body = bodyIn(frame);
      if (last === Infinity) return endlessSum((k) => body(wide(first + k)));
      // An operator's own sum is another for each x, so its partial sums are not worth keeping.
      if (usesF) {
        let total: Value = empty;
        for (let k = first; k <= last; k++) total = combine(total, body(wide(k)));
        return total;
      }
      const partial = recall([...keyIn(frame), wide(first)], () => [empty]);
      while (partial.length <= last - first + 1) {
        const count = partial.length;
        const next = combine(partial[count - 1], body(wide(first + count - 1)));
        partial[count] = next;
        this.memos.count(1);
      }
      return partial[Math.max(last - first + 1, 0)];
    };
  }

  private integral(node: Node<Fold>, scope: readonly string[]): Compiled {
    const { limits, usesF, keyIn, bodyIn } = this.partsOfFold(node, scope);
    const [recall, recallWhole] = [
      this.memos.create<Value>(),
      this.memos.create<((at: Value) => Value) | undefined>(),
    ];
    const { interval } = this.setting;
    const term = node.operands[node.operands.length - 1];
    const called = [...this.reachedFrom([term])].flatMap((name) =>
      this.clausesOf(name).flatMap(expressionsOf),
    );
    const isNested = [term, ...called].flatMap(partsOf).some(({ kind }) => kind === "int");
    const isInside = (limit: Value): boolean =>
      interval !== undefined &&
      toNumber(valueOf(limit)) >= interval[0] &&
      toNumber(valueOf(limit)) <= interval[1];
    return (frame) => {
      const [[from, to, ratio], key, body] = [
        limits.map((limit) => limit(frame)),
        keyIn(frame),
        bodyIn(frame),
      ];
      if (ratio) return recall([...key, from, to, ratio], () => jacksonIntegral(body, from, to, ratio));
      // One antiderivative serves all limits, but is worth finding only for an integrand that recurs: one of whole indices.
      const mayBeWhole =
        interval &&
        !usesF &&
        isInside(from) &&
        isInside(to) &&
        !key.some(isSeries) &&
        key.every((value) => wholeOf(valueOf(value)) !== undefined);
      const whole = mayBeWhole && recallWhole(key, () => orNothing(() => antiderivative(body, interval)));
      // Its error is the same everywhere, so a tiny integral is found directly, unless that would multiply with inner integrals.
      return whole && (isNested || isPrecise(minus(whole(valueOf(to)), whole(valueOf(from)))))
        ? minus(whole(to), whole(from))
        : recall([...key, from, to], () => integral(body, from, to));
    };
  }

  private spend(steps: number, place: Place): void {
    if ((this.stepsLeft -= steps) < 0)
      throw new FamilyError("this takes too many steps, and may never end", place);
  }
}

const expressionsOf = ({ matches, condition, body }: Clause): Expression[] => [
  ...matches,
  ...(condition ? [condition] : []),
  body,
];

function isPrecise(value: Value): boolean {
  const { mantissa, error } = valueOf(value);
  return error < 1e-10 * Math.abs(mantissa);
}

const isOutside = (k: Value, n: Value): boolean => signOf(k) < 0 || signOf(minus(k, n)) > 0;

/** A decimal such as 0.1 is not exactly a double. */
function constantly(number: number): Compiled {
  const value = wide(number, Number.isInteger(number * 1024) ? 0 : ROUNDING * Math.abs(number));
  return () => value;
}

/** Gives the innermost operation without a value its place in the text. */
function placed(place: Place, compiled: Compiled): Compiled {
  return (frame) => {
    try {
      return compiled(frame);
    } catch (error) {
      throw error instanceof Undefined ? new NoValueError(error.message, place) : error;
    }
  };
}

/** An integrand need not exist outside its own limits. */
function orNothing<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NoValueError) return undefined;
    throw error;
  }
}

/** The value of an expression that uses no name of a family. */
export function constantOf(node: Expression): number {
  const evaluator = new Evaluator(
    { parameters: [], degrees: [1, 1], definitions: new Map(), claims: [] },
    { degree: 1, parameter: () => 0 },
  );
  evaluator.stepsLeft = 10_000;
  const value = toNumber(valueOf(evaluator.compile(node, [])([])));
  if (!Number.isFinite(value)) throw new FamilyError("this is too large a number", node);
  return value;
}
