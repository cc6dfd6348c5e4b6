// Reads an expression by recursive descent. From the loosest binding to the tightest, the levels are
// or, and, not, comparisons, sums, products (written or not), signs, powers and factorials.
//
// A product may be left unwritten, so the parser must know which names are functions: n(n − 1) is a product, and g(n − 1) a call.

import { counted, quote } from "../phrases.ts";
import { type Expression, FamilyError, type Fold, type Place } from "./syntax.ts";
import type { Cursor } from "./tokens.ts";

/** The names that a line may use, apart from its own variables. */
export interface Vocabulary {
  readonly values: readonly string[];
  readonly vectors: readonly string[];
  /** Each name maps to the number of values that it takes. */
  readonly functions: ReadonlyMap<string, number>;
}

export const FOLDS: readonly string[] = ["sum", "prod", "int", "jackson"];
export const KEYWORDS: readonly string[] = ["if", "and", "or", "not", "in", "inf"];
const COMPARISONS = ["=", "!=", "<", ">", "<=", ">="];

/** What to say of names that papers use, if the family has not defined them. */
const ADVICE = new Map([
  ["f", "f can be used only in an operator"],
  ["C", '"C" is unknown; write a binomial coefficient as binom(n,k)'],
  ...["Γ", "gamma", "Gamma"].map(
    (name) => [name, `"${name}" is unknown; for a whole number m, write Γ(m) as (m-1)!`] as const,
  ),
]);

/** No formula of a paper comes near it, and everything that walks an expression can then recurse safely. */
const DEEPEST = 200;
/** Each bracket takes the reader down through all its levels again, so brackets have a lower limit. */
const DEEPEST_BRACKETS = 50;

/** Reads expressions from a cursor, and leaves it at the first token that cannot continue them. */
export class ExpressionReader {
  private readonly cursor: Cursor;
  private readonly vocabulary: Vocabulary;
  private readonly variables: string[];
  private readonly depths = new Map<Expression, number>();
  private nesting = 0;
  /** Inside |…|, a bar after a value closes. Elsewhere it opens another factor. */
  private isInBars = false;

  constructor(cursor: Cursor, vocabulary: Vocabulary, variables: readonly string[] = []) {
    this.cursor = cursor;
    this.vocabulary = vocabulary;
    this.variables = [...variables];
  }

  /** Reads an expression that may have comparisons, "and", "or" and "not". */
  condition(): Expression {
    return this.chain(["or"], () => this.chain(["and"], () => this.negation()));
  }

  /** Reads an arithmetic expression. */
  sum(): Expression {
    return this.chain(["+", "-"], () => this.product());
  }

  private negation(): Expression {
    const not = this.cursor.accept("not");
    return not ? this.operation("not", [this.nested(() => this.negation())], not) : this.comparison();
  }

  /** 0 < k < n is two comparisons. */
  private comparison(): Expression {
    let left = this.sum();
    let all: Expression | undefined;
    for (;;) {
      const sign = this.cursor.accept(...COMPARISONS);
      if (!sign) return all ?? left;
      const right = this.sum();
      const one = this.operation(sign.text, [left, right], left);
      all = all ? this.operation("and", [all, one], all) : one;
      left = right;
    }
  }

  /** Reads operands joined by these signs, grouping from the left. */
  private chain(signs: readonly string[], operand: () => Expression): Expression {
    let left = operand();
    for (;;) {
      const sign = this.cursor.accept(...signs);
      if (!sign) return left;
      left = this.operation(sign.text, [left, operand()], left);
    }
  }

  private product(): Expression {
    let left = this.signed();
    for (;;) {
      const sign = this.cursor.accept("*", "/")?.text;
      if (!sign && !this.startsFactor()) return left;
      left = this.operation(sign ?? "*", [left, this.signed()], left);
    }
  }

  /** Tells whether the next token continues an unwritten product. */
  private startsFactor(): boolean {
    const { kind, text } = this.cursor.next;
    // (n+1)2 is a product, but "n 2" and "1 000" are more likely mistakes.
    if (kind === "number") return this.cursor.last.kind === "sign";
    if (kind === "word") return !KEYWORDS.includes(text);
    return text === "(" || text === "[" || (text === "|" && !this.isInBars);
  }

  private signed(): Expression {
    const sign = this.cursor.accept("-", "+");
    if (!sign) return this.power();
    const operand = this.nested(() => this.signed());
    return sign.text === "-" ? this.operation("negate", [operand], sign) : operand;
  }

  private power(): Expression {
    let base = this.atom();
    if (this.cursor.accept("!")) base = this.operation("!", [base], base);
    if (this.cursor.next.text === "!")
      throw new FamilyError(
        "write a double factorial with prod, and a factorial of a factorial as (n!)!",
        this.cursor.next,
      );
    return this.cursor.accept("^")
      ? this.operation("^", [base, this.nested(() => this.signed())], base)
      : base;
  }

  private atom(): Expression {
    const { cursor } = this;
    const first = cursor.next;
    if (first.kind === "number") {
      if (!Number.isFinite(Number(first.text)))
        throw new FamilyError(`${first.text} is too large a number`, first);
      return { ...cursor.take(), kind: "number", value: Number(first.text) };
    }
    if (cursor.accept("(")) return this.enclosed(")", () => this.condition());
    if (cursor.accept("[")) {
      const inner = this.enclosed("]", () => this.sum());
      // Papers write [k] for a q-integer, which must not be read as plain k.
      if (inner.kind === "operation" && inner.operands.some((operand) => "operands" in operand)) return inner;
      throw new FamilyError(
        "write a q-integer as qnum(k, q), or else use round brackets",
        this.placeFrom(first),
      );
    }
    if (cursor.accept("|")) return this.operation("abs", [this.enclosed("|", () => this.sum())], first);
    if (first.text === "inf")
      throw new FamilyError("inf can only end a sum or an integral, and -inf begin an integral", first);
    return first.kind === "word" && !KEYWORDS.includes(first.text) ? this.named() : cursor.missing("a value");
  }

  /** Reads what starts with a word: a value, an entry of a vector, a call or a fold. */
  private named(): Expression {
    const { cursor, vocabulary } = this;
    if (!this.knownNames().includes(cursor.next.text)) cursor.splitNext(this.factorsOf(cursor.next.text));
    const token = cursor.take();
    const name = token.text;
    if (this.variables.includes(name) || vocabulary.values.includes(name))
      return { ...this.placeFrom(token), kind: "name", name };
    if (vocabulary.vectors.includes(name)) {
      cursor.expect("[");
      const index = this.enclosed("]", () => this.sum());
      return this.withinDepth({ ...this.placeFrom(token), kind: "entry", name, operands: [index] });
    }
    const arity = vocabulary.functions.get(name);
    if (arity === 0) return { ...this.placeFrom(token), kind: "call", name, operands: [] };
    if (!cursor.accept("("))
      throw new FamilyError(`${name} needs its values in round brackets, as in ${name}(…)`, token);
    // The only known names left are the folds.
    if (arity === undefined) return this.fold(name as Fold, token);
    const operands = this.enclosed(")", () => {
      const list = [this.sum()];
      while (cursor.accept(",")) list.push(this.sum());
      return list;
    });
    if (operands.length !== arity)
      throw new FamilyError(
        `${name} takes ${counted(arity, "value")}, not ${operands.length}`,
        this.placeFrom(token),
      );
    return this.withinDepth({ ...this.placeFrom(token), kind: "call", name, operands });
  }

  /** Reads the rest of sum(k = a..b, …) or its like, after the opening bracket. */
  private fold(kind: Fold, first: Place): Expression {
    const { cursor } = this;
    const variable = cursor.expectWord(`a variable, as in ${kind}(k = 0..n, …),`).text;
    const operands = this.enclosed(")", () => {
      cursor.expect("=");
      const from = (kind === "int" && this.minusInfinity()) || this.sum();
      cursor.expect("..");
      const endless = (kind === "sum" || kind === "int") && cursor.accept("inf");
      const to: Expression = endless
        ? { ...endless, kind: "number", value: Infinity, text: "∞" }
        : this.sum();
      cursor.expect(",");
      const ratio = kind === "jackson" ? [this.sum()] : [];
      if (kind === "jackson") cursor.expect(",");
      this.variables.push(variable);
      const body = this.sum();
      this.variables.pop();
      return [from, to, ...ratio, body];
    });
    return this.withinDepth({ ...this.placeFrom(first), kind, variable, operands });
  }

  private minusInfinity(): Expression | undefined {
    const { cursor } = this;
    if (cursor.next.text !== "-" || cursor.peek(1).text !== "inf") return undefined;
    const sign = cursor.take();
    cursor.take();
    return { ...this.placeFrom(sign), kind: "number", value: -Infinity, text: "−∞" };
  }

  private knownNames(): string[] {
    const { values, vectors, functions } = this.vocabulary;
    return [...this.variables, ...values, ...vectors, ...functions.keys(), ...FOLDS];
  }

  /** Reads "nx" as n and x. Only the last name may be a function, so that a misspelt one is refused. */
  private factorsOf(word: string): string[] {
    const known = this.knownNames().sort((a, b) => b.length - a.length);
    const isValue = (name: string): boolean =>
      this.variables.includes(name) ||
      this.vocabulary.values.includes(name) ||
      this.vocabulary.functions.get(name) === 0;
    const factors: string[] = [];
    for (let rest = word; rest !== "";) {
      const name = known.find((each) => rest.startsWith(each) && (isValue(each) || each === rest));
      if (!name)
        throw new FamilyError(
          ADVICE.get(word) ?? `${quote(word)} is unknown; define it, or make it a param`,
          this.cursor.next,
        );
      factors.push(name);
      rest = rest.slice(name.length);
    }
    return factors;
  }

  /** Reads up to and including the closing bracket. The opening one has been taken. */
  private enclosed<Inner>(closing: string, read: () => Inner): Inner {
    const wasInBars = this.isInBars;
    this.isInBars = closing === "|";
    const inner = this.nested(read);
    this.isInBars = wasInBars;
    this.cursor.expect(closing);
    return inner;
  }

  /** Guards the reader's own recursion. */
  private nested<Inner>(read: () => Inner): Inner {
    this.nesting++;
    if (this.nesting > DEEPEST_BRACKETS)
      throw new FamilyError("the brackets are nested too deeply", this.cursor.next);
    const inner = read();
    this.nesting--;
    return inner;
  }

  private operation(sign: string, operands: Expression[], first: Place): Expression {
    return this.withinDepth({ ...this.placeFrom(first), kind: "operation", sign, operands });
  }

  /** Guards the depth of the tree, which a long sum increases without any bracket. */
  private withinDepth(node: Expression & { operands: readonly Expression[] }): Expression {
    const depth = 1 + Math.max(...node.operands.map((operand) => this.depths.get(operand) ?? 0));
    if (depth > DEEPEST)
      throw new FamilyError(`the formula is past the limit of ${DEEPEST} operations in a row`, node);
    this.depths.set(node, depth);
    return node;
  }

  /** Gives the stretch of text from there to the last token read. */
  private placeFrom({ line, span }: Place): Place {
    return { line, span: [span[0], this.cursor.last.span[1]] };
  }
}
