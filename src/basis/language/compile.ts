// Turns a family's expressions into closures, for one degree and one set of parameters. No text is ever run as JavaScript.
//
// A scope is the list of variables that an expression can see, and a frame holds their values in the same order, so
// a name is looked up once, at compile time. An expression that uses no variable is computed only once, and a recursive
// definition remembers its results. Sums, products and integrals are in folds.ts.
//
// A family may come from a link, so the evaluator counts its steps, and stops with an error when they run out.

import type { Interval } from "../numbers.ts";
import { type Compiled, compileIntegral, compileSumOrProduct, type FoldParts, type Frame } from "./folds.ts";
import { CONSTANTS, FUNCTIONS, isBinomialJump, OPERATIONS, stepsOfCall, wholeIn } from "./functions.ts";
import { Memos } from "./memo.ts";
import { isSeries, minus, signOf, type Value, valueOf } from "./series.ts";
import {
  type Clause,
  type Expression,
  FamilyError,
  type Fold,
  freeNames,
  NoValueError,
  partsOf,
  type Place,
  type Program,
} from "./syntax.ts";
import { ONE, ROUNDING, toNumber, Undefined, wide, ZERO } from "./wide.ts";

type Node<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

/** All that a family's formulas take from outside their text. */
export interface Setting {
  readonly degree: number;
  /** A parameter, or one entry of a vector, counted from 0. */
  parameter(name: string, entry?: number): number;
  /** The function that an operator is applied to. A basis has none. */
  readonly f?: (at: Value) => Value;
  /** It is missing while the interval's own ends are computed. */
  readonly interval?: Interval;
}

/** A little more than the largest degree, so that a recursion over the degree fits. */
const DEEPEST_CALLS = 1100;

/** Computes the definitions of one program in one setting. Each is compiled when it is first called. */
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

  /** Computes a definition, such as b or L, at these values. */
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

  /** Returns a closure that takes the values of the variables in `scope`, in that order. */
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
        return this.compileName(node.name, scope);
      case "entry":
        return this.compileEntry(node, scope);
      case "operation":
        return this.compileOperation(node, scope);
      case "call":
        return this.compileCall(node, scope);
      case "sum":
      case "prod":
        return placed(node, compileSumOrProduct(node.kind, this.partsOfFold(node, scope), this.memos));
      default: {
        const parts = this.partsOfFold(node, scope);
        const isNested = this.leadsToIntegral(bodyOf(node));
        return placed(node, compileIntegral(parts, this.memos, this.setting.interval, isNested));
      }
    }
  }

  /** The innermost variable of that name hides the degree n and the parameters, which hide the constants. */
  private compileName(name: string, scope: readonly string[]): Compiled {
    const slot = scope.lastIndexOf(name);
    if (slot >= 0) return (frame) => frame[slot];
    if (name === "n") return constantly(this.setting.degree);
    if (!this.program.parameters.some((parameter) => parameter.name === name))
      return constantly(CONSTANTS.get(name) ?? 0);
    const value = wide(this.setting.parameter(name));
    return () => value;
  }

  private compileEntry(node: Node<"entry">, scope: readonly string[]): Compiled {
    const index = this.compile(node.operands[0], scope);
    let range: Interval | undefined;
    return placed(node, (frame) => {
      range ??= this.indicesOf(node.name);
      const [first, last] = range;
      const at = wholeIn(index(frame), "an index");
      if (at < first || at > last)
        throw new Undefined(`${node.name} has the entries ${first} to ${last}, and not ${at}`);
      return wide(this.setting.parameter(node.name, at - first));
    });
  }

  /** Gives the first and last index of a vector parameter, which may depend on the degree. */
  indicesOf(vector: string): Interval {
    const ends = this.program.parameters.find(({ name }) => name === vector)?.indices ?? [];
    const [first, last] = ends.map((end) => {
      if (partsOf(end).some(({ kind }) => kind === "entry"))
        throw new FamilyError("the indices of a vector cannot use a vector", end);
      const index = placed(end, (frame) => wide(wholeIn(this.compile(end, [])(frame), "an index")));
      return toNumber(valueOf(index([])));
    });
    return [first, last];
  }

  private compileOperation(node: Node<"operation">, scope: readonly string[]): Compiled {
    const [a, b = (): Value => ZERO] = node.operands.map((operand) => this.compile(operand, scope));
    const operate = OPERATIONS.get(node.sign);
    if (operate) return placed(node, (frame) => operate(a(frame), b(frame)));
    // Only "or" and "and" are left. Their right side may have no value where the left side already decides.
    if (node.sign === "or") return (frame) => (signOf(a(frame)) !== 0 ? ONE : b(frame));
    return (frame) => (signOf(a(frame)) !== 0 ? b(frame) : ZERO);
  }

  private compileCall(node: Node<"call">, scope: readonly string[]): Compiled {
    const { name } = node;
    const operands = node.operands.map((operand) => this.compile(operand, scope));
    if (this.program.definitions.has(name)) {
      // Compiling it now would never end for a definition that calls itself.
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

  /** Compiles a definition's lines into one function, which uses the first line whose conditions hold. */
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
    const isRecursive = this.reachedFrom(all.flatMap(expressionsOf)).has(name);
    const recall = isRecursive ? this.memos.create<Value>() : undefined;
    // The key is a copy, because folds write their variables into the frame.
    const memoised: Compiled = recall ? (frame) => recall([...frame], () => compute(frame)) : compute;
    // b(n,k,t) is 0 outside 0 ≤ k ≤ n, so that a recursion needs no lines for its edges.
    const definition: Compiled =
      name === "b" ? (frame) => (isOutside(frame[1], frame[0]) ? ZERO : memoised(frame)) : memoised;
    this.definitions.set(name, definition);
    return definition;
  }

  private partsOfFold(node: Node<Fold>, scope: readonly string[]): FoldParts {
    const term = bodyOf(node);
    const body = this.compile(term, [...scope, node.variable]);
    const cost = partsOf(term).length;
    const slots = [...new Set(freeNames(term))]
      .filter((name) => name !== node.variable && scope.includes(name))
      .map((name) => scope.lastIndexOf(name));
    return {
      limits: node.operands
        .slice(0, -1)
        .map((limit) => (isEndless(limit) ? () => ZERO : this.compile(limit, scope))),
      endless: { from: isEndless(node.operands[0]), to: isEndless(node.operands[1]) },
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

  /** Whether there is an ordinary integral in this expression, or in a definition that it leads to. */
  private leadsToIntegral(node: Expression): boolean {
    const called = [...this.reachedFrom([node])].flatMap((name) =>
      this.clausesOf(name).flatMap(expressionsOf),
    );
    return [node, ...called].flatMap(partsOf).some(({ kind }) => kind === "int");
  }

  private spend(steps: number, place: Place): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw new FamilyError("this takes too many steps, and may never end", place);
  }
}

const expressionsOf = ({ matches, condition, body }: Clause): Expression[] => [
  ...matches,
  ...(condition ? [condition] : []),
  body,
];

const isEndless = (limit: Expression): boolean => limit.kind === "number" && !Number.isFinite(limit.value);

const bodyOf = ({ operands }: Node<Fold>): Expression => operands[operands.length - 1];

/** A number in the text counts as exact if it is a whole multiple of one over this power of two. */
const EXACT_DENOMINATOR = 1024;

const isOutside = (k: Value, n: Value): boolean => signOf(k) < 0 || signOf(minus(k, n)) > 0;

/** A decimal such as 0.1 is not exactly a double, so it starts with a rounding error. One such as 0.25 is exact. */
function constantly(number: number): Compiled {
  const isExact = Number.isInteger(number * EXACT_DENOMINATOR);
  const value = wide(number, isExact ? 0 : ROUNDING * Math.abs(number));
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

/** A parameter's start or the end of its slider is a short formula such as π/2, computed while the text is parsed. */
const STEPS_FOR_A_CONSTANT = 10_000;

/** Computes an expression that uses no name of a family. */
export function constantOf(node: Expression): number {
  const evaluator = new Evaluator(
    { parameters: [], degrees: [1, 1], definitions: new Map(), claims: [] },
    { degree: 1, parameter: () => 0 },
  );
  evaluator.stepsLeft = STEPS_FOR_A_CONSTANT;
  const value = toNumber(valueOf(evaluator.compile(node, [])([])));
  if (!Number.isFinite(value)) throw new FamilyError("this is too large a number", node);
  return value;
}
