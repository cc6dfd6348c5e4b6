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

export const LONGEST_FAMILY = 5000;

const STATEMENTS = ["name", "param", "from", "only", "on", "claim"];
/** How many values b and L take, and how they are written. */
const MAIN = new Map([
  ["b", ["n", "k", "t"]],
  ["L", ["n", "x"]],
]);

export function parseFamily(text: string): Program {
  if (text.length > LONGEST_FAMILY)
    throw new LupasError(`a family has at most ${formatCount(LONGEST_FAMILY)} characters`);
  const { name, lines } = linesOf(text);
  const vocabulary = vocabularyOf(lines);
  const [parameters, claims, definitions] = [
    [] as TypedParameter[],
    [] as Claim[],
    new Map<string, Clause[]>(),
  ];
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
    cursor.expect("");
  }
  if (!definitions.has("b") && !definitions.has("L"))
    throw new LupasError("a family needs a basis b(n,k,t) = … or an operator L(n,x) = …");
  return { name, parameters, degrees, interval, definitions, claims };
}

function linesOf(text: string): { name?: string; lines: Token[][] } {
  const lines: Token[][] = [];
  let [name, offset]: [string | undefined, number] = [undefined, 0];
  text.split(/(?<=\n|\r(?!\n))/).forEach((whole, k) => {
    const content = whole.replace(/#.*/s, "");
    const title = /^\s*name\s+(.*)/.exec(content)?.[1].trim();
    if (title !== undefined) name = title || undefined;
    else if (content.trim() !== "") lines.push(tokensOf(content, k + 1, offset));
    offset += whole.length;
  });
  return { name, lines };
}

function vocabularyOf(lines: readonly Token[][]): Vocabulary {
  const [values, vectors, own] = [[] as string[], [] as string[], new Map<string, number>()];
  const checkNew = (token: Token): void => {
    const { text } = token;
    if (token.kind !== "word") throw new FamilyError("a line starts with a name, as in b(n,k,t) = …", token);
    if (["n", "f", ...KEYWORDS, ...STATEMENTS, ...FOLDS].includes(text))
      throw new FamilyError(`${text} has a meaning of its own, so choose another name`, token);
    if (values.includes(text) || vectors.includes(text) || own.has(text))
      throw new FamilyError(`${text} is defined twice`, token);
  };
  for (const tokens of lines) {
    const [first, second, third] = tokens;
    if (first.text === "param") {
      checkNew(second);
      (third.text === "[" ? vectors : values).push(second.text);
    } else if (!STATEMENTS.includes(first.text)) {
      const head = tokens.slice(
        0,
        Math.max(
          tokens.findIndex(({ text }) => text === ")"),
          0,
        ),
      );
      const count = second.text === "(" ? 1 + head.filter(({ text }) => text === ",").length : 0;
      if (!own.has(first.text)) checkNew(first);
      const usual = MAIN.get(first.text);
      if (usual && usual.length !== count)
        throw new FamilyError(`write ${first.text}(${usual.join()}) = …`, first);
      if ((own.get(first.text) ?? count) !== count)
        throw new FamilyError(
          `${first.text} takes ${counted(own.get(first.text) ?? 0, "value")} on an earlier line`,
          first,
        );
      own.set(first.text, count);
    }
  }
  const builtIn = [...FUNCTIONS].map(([name, compute]) => [name, compute.length] as const);
  return {
    values: [
      "n",
      ...values,
      ...[...CONSTANTS.keys()].filter((name) => !own.has(name) && !vectors.includes(name)),
    ],
    vectors,
    functions: new Map([...builtIn, ["f", 1], ...own]),
  };
}

function readRange(cursor: Cursor, reader: ExpressionReader): [Expression, Expression] {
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

function readDegrees(cursor: Cursor, isOnly: boolean): Interval {
  cursor.expect("n");
  cursor.expect("=");
  const token = cursor.take();
  const degree = Number(token.text);
  if (
    !(Number.isInteger(degree) && degree >= Number(isOnly) && degree <= LIMITS.operatorDegree) ||
    token.kind === "end"
  )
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
  const [variables, conditions] = [[] as string[], [] as Expression[]];
  if (cursor.accept("(")) {
    do {
      const token = cursor.next.kind === "number" ? cursor.take() : cursor.expectWord("a variable");
      if (variables.includes(token.text))
        throw new FamilyError(`${token.text} stands twice in the brackets`, token);
      const name = token.kind === "number" ? `${token.text} #${variables.length}` : token.text;
      variables.push(name);
      if (token.kind === "number") {
        const operands: Expression[] = [
          { line, span, kind: "name", name },
          { line, span, kind: "number", value: Number(token.text), text: token.text },
        ];
        conditions.push({ line, span, kind: "operation", sign: "=", operands });
      }
    } while (cursor.accept(","));
    cursor.expect(")");
  }
  cursor.expect("=");
  const reader = new ExpressionReader(cursor, vocabulary, variables);
  const body = reader.sum();
  const written = cursor.accept("if") && reader.condition();
  return { line, span, variables, body, condition: written, matches: conditions };
}
