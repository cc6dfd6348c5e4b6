// Reads a family's text, one statement to a line. A first pass collects the names, so that a line may use a later one.

import { LIMITS } from "../arguments.ts";
import { LupasError } from "../errors.ts";
import type { Interval } from "../numbers.ts";
import { counted, formatCount } from "../phrases.ts";
import { constantOf } from "./compile.ts";
import { ExpressionReader, FOLDS, KEYWORDS, type Vocabulary } from "./expressions.ts";
import { CONSTANTS, FUNCTIONS } from "./functions.ts";
import {
  type Claim,
  type Clause,
  type Expression,
  FamilyError,
  type Place,
  type Program,
  type TypedParameter,
} from "./syntax.ts";
import { Cursor, type Token, tokensOf } from "./tokens.ts";

/** A family's text has at most so many characters. */
export const LONGEST_FAMILY = 5000;

const END_OF_LINE = "";
/** A line that starts with any other word defines a function. */
const STATEMENTS = ["name", "param", "from", "only", "on", "claim"];
/** How many values b and L take, and how they are written. */
const FIXED_HEADS = new Map([
  ["b", ["n", "k", "t"]],
  ["L", ["n", "x"]],
]);

/** Reads a family's text. The first mistake is refused, with its place where it has one. */
export function parseFamily(text: string): Program {
  if (text.length > LONGEST_FAMILY)
    throw new LupasError(`a family has at most ${formatCount(LONGEST_FAMILY)} characters`);
  const { name, lines } = linesOf(text);
  const vocabulary = vocabularyOf(lines);
  const parameters: TypedParameter[] = [];
  const claims: Claim[] = [];
  const definitions = new Map<string, Clause[]>();
  let degrees: Interval = [1, LIMITS.operatorDegree];
  let interval: Program["interval"];
  for (const tokens of lines) {
    const cursor = new Cursor(tokens);
    const first = cursor.take();
    if (first.text === "param") parameters.push(readParameter(cursor, vocabulary));
    else if (first.text === "from" || first.text === "only")
      degrees = readDegrees(cursor, first.text === "only");
    else if (first.text === "on") interval = readRange(cursor, new ExpressionReader(cursor, vocabulary));
    else if (first.text === "claim") claims.push(readClaim(cursor, vocabulary, text));
    else
      definitions.set(first.text, [...(definitions.get(first.text) ?? []), readClause(cursor, vocabulary)]);
    cursor.expect(END_OF_LINE);
  }
  if (!definitions.has("b") && !definitions.has("L"))
    throw new LupasError("a family needs a basis b(n,k,t) = … or an operator L(n,x) = …");
  return { name, parameters, degrees, interval, definitions, claims };
}

/** Tokenises every line but comments and the name, which is free text. */
function linesOf(text: string): { name?: string; lines: Token[][] } {
  const lines: Token[][] = [];
  let name: string | undefined;
  let offset = 0;
  // The lines keep their endings, so that their lengths add up to offsets in the text.
  text.split(/(?<=\n|\r(?!\n))/).forEach((whole, k) => {
    const content = whole.replace(/#.*/s, "");
    const title = /^\s*name\s+(.*)/.exec(content)?.[1].trim();
    if (title !== undefined) name = title || undefined;
    else if (content.trim() !== "") lines.push(tokensOf(content, k + 1, offset));
    offset += whole.length;
  });
  return { name, lines };
}

/**
 * Collects the names that the lines declare, and refuses clashes. A family may redefine a built-in function or
 * constant.
 */
function vocabularyOf(lines: readonly Token[][]): Vocabulary {
  const values: string[] = [];
  const vectors: string[] = [];
  const arities = new Map<string, number>();
  const checkNew = (token: Token): void => {
    const { text } = token;
    if (token.kind !== "word") throw new FamilyError("a line starts with a name, as in b(n,k,t) = …", token);
    if (["n", "f", ...KEYWORDS, ...STATEMENTS, ...FOLDS].includes(text))
      throw new FamilyError(`${text} has a meaning of its own, so choose another name`, token);
    if (values.includes(text) || vectors.includes(text) || arities.has(text))
      throw new FamilyError(`${text} is defined twice`, token);
  };
  for (const tokens of lines) {
    const [first, second, third] = tokens;
    if (first.text === "param") {
      checkNew(second);
      (third.text === "[" ? vectors : values).push(second.text);
    } else if (!STATEMENTS.includes(first.text)) {
      const count = arityOf(tokens);
      if (!arities.has(first.text)) checkNew(first);
      const usual = FIXED_HEADS.get(first.text);
      // Papers also write b_(k,n). Read by position, that would be another basis.
      const isSwapped = first.text === "b" && tokens[2]?.text === "k" && tokens[4]?.text === "n";
      if (usual && (usual.length !== count || isSwapped))
        throw new FamilyError(`write ${first.text}(${usual.join()}) = …`, first);
      if ((arities.get(first.text) ?? count) !== count)
        throw new FamilyError(
          `${first.text} takes ${counted(arities.get(first.text) ?? 0, "value")} on an earlier line`,
          first,
        );
      arities.set(first.text, count);
    }
  }
  const builtIn = [...FUNCTIONS].map(([name, compute]) => [name, compute.length] as const);
  return {
    values: [
      "n",
      ...values,
      ...[...CONSTANTS.keys()].filter((name) => !arities.has(name) && !vectors.includes(name)),
    ],
    vectors,
    functions: new Map([...builtIn, ["f", 1], ...arities]),
  };
}

/** Counts the values in a definition's head, which is 0 for one without brackets, such as r = 2. */
function arityOf(tokens: readonly Token[]): number {
  if (tokens[1].text !== "(") return 0;
  const closing = tokens.findIndex(({ text }) => text === ")");
  const head = tokens.slice(0, Math.max(closing, 0));
  return 1 + head.filter(({ text }) => text === ",").length;
}

function readRange(cursor: Cursor, reader: ExpressionReader): [Expression, Expression] {
  if (cursor.next.text === "[")
    throw new FamilyError("write a range without brackets, as in -1..1", cursor.next);
  const from = reader.sum();
  cursor.expect("..");
  return [from, reader.sum()];
}

/** Starts and sliders are numbers, such as π/2, and know no names of the family. */
const numberReader = (cursor: Cursor): ExpressionReader =>
  new ExpressionReader(cursor, {
    values: [...CONSTANTS.keys()],
    vectors: [],
    functions: new Map([...FUNCTIONS].map(([name, compute]) => [name, compute.length])),
  });

/** Reads what follows "param". Without "in", the slider reaches equally far to both sides of the start. */
function readParameter(cursor: Cursor, vocabulary: Vocabulary): TypedParameter {
  const { text: name } = cursor.take();
  const indices = cursor.accept("[") && readRange(cursor, new ExpressionReader(cursor, vocabulary));
  if (indices) cursor.expect("]");
  cursor.expect("=");
  const start = constantOf(numberReader(cursor).sum());
  const reach = Math.max(Math.abs(start), 1);
  const [low, high] = cursor.accept("in")
    ? readRange(cursor, numberReader(cursor)).map(constantOf)
    : [start - reach, start + reach];
  if (!(low < high)) throw new FamilyError("a slider runs from a smaller to a larger number", cursor.last);
  return { name, start, slider: [low, high], indices };
}

/** Reads what follows "from" or "only". "from n = 0" is allowed, and means the same as 1. */
function readDegrees(cursor: Cursor, isOnly: boolean): Interval {
  cursor.expect("n");
  cursor.expect("=");
  const token = cursor.take();
  const degree = Number(token.text);
  const least = isOnly ? 1 : 0;
  const isAllowed = Number.isInteger(degree) && degree >= least && degree <= LIMITS.operatorDegree;
  if (!isAllowed || token.kind === "end")
    throw new FamilyError(
      `the degree is a whole number from 1 to ${formatCount(LIMITS.operatorDegree)}`,
      token,
    );
  return [Math.max(degree, 1), isOnly ? degree : LIMITS.operatorDegree];
}

function readClaim(cursor: Cursor, vocabulary: Vocabulary, text: string): Claim {
  const first = cursor.expect("L");
  cursor.expect("(");
  const argument = new ExpressionReader(cursor, vocabulary, ["t", "x"]).sum();
  cursor.expect(")");
  cursor.expect("=");
  const value = new ExpressionReader(cursor, vocabulary, ["x"]).sum();
  const span: Interval = [first.span[0], cursor.last.span[1]];
  return { line: first.line, span, text: text.slice(...span), argument, value };
}

/** A number in the head, as in b(2,0,t), is a condition on that value. */
function readClause(cursor: Cursor, vocabulary: Vocabulary): Clause {
  const { line, span }: Place = cursor.last;
  const variables: string[] = [];
  const matches: Expression[] = [];
  if (cursor.accept("(")) {
    do {
      const token = cursor.next.kind === "number" ? cursor.take() : cursor.expectWord("a variable");
      if (variables.includes(token.text))
        throw new FamilyError(`${token.text} stands twice in the brackets`, token);
      // A number gets a variable whose name no text can spell, and which starts with the number for typesetting.
      const name = token.kind === "number" ? `${token.text} #${variables.length}` : token.text;
      variables.push(name);
      if (token.kind === "number") {
        const operands: Expression[] = [
          { line, span, kind: "name", name },
          { line, span, kind: "number", value: Number(token.text), text: token.text },
        ];
        matches.push({ line, span, kind: "operation", sign: "=", operands });
      }
    } while (cursor.accept(","));
    cursor.expect(")");
  }
  cursor.expect("=");
  const reader = new ExpressionReader(cursor, vocabulary, variables);
  const body = reader.sum();
  const condition = cursor.accept("if") && reader.condition();
  return { line, span, variables, body, condition, matches };
}
