// One-line formulas in plain doubles, such as the f that an operator approximates. Typed families have a language of
// their own, in ../language/.
//
//     text ──► tokens.ts ──► spell-out.ts ──► jsep's syntax tree ──► closures
//
// jsep reads only programmers' notation, so the first two steps translate to it, and report the mistakes with their places.

import jsep from "jsep";
import { spellOut } from "./spell-out.ts";
import { tokenize, TypingError } from "./tokens.ts";
import { CONSTANTS, FUNCTIONS, LONGEST_FORMULA, NEGATE, OPERATORS } from "./vocabulary.ts";

/** A formula that is ready to compute. */
export interface Formula {
  /** Takes the variables in the order they were named. The result may be infinite or NaN. */
  readonly at: (...values: number[]) => number;
  /** Whether its text uses none of the variables. */
  readonly isConstant: boolean;
}

type Evaluator = (values: readonly number[]) => number;

/** jsep gives * and / the precedence 10. Both new operators group from the right. */
const ABOVE_PRODUCTS = 11;
jsep.addBinaryOp("^", ABOVE_PRODUCTS, true);
jsep.addBinaryOp(NEGATE, ABOVE_PRODUCTS, true);

/** Formulas arrive in links, so they are never run as code. The limit on their length also bounds their depth. */
export function parseFormula(text: string, variables: readonly string[]): Formula {
  if (text.length > LONGEST_FORMULA)
    throw new TypingError(`a formula has at most ${LONGEST_FORMULA} characters`);
  const tokens = tokenize(text, variables);
  const evaluate = compile(jsep(spellOut(tokens)), variables);
  return {
    at: (...values) => evaluate(values),
    isConstant: !tokens.some((token) => variables.includes(token.text)),
  };
}

function compile(expression: jsep.Expression, variables: readonly string[]): Evaluator {
  const node = expression as jsep.CoreExpression;
  const apply = (
    operation: ((a: number, b: number) => number) | undefined,
    operands: jsep.Expression[],
  ): Evaluator => {
    if (!operation) throw new TypingError("this is not a formula");
    const [a, b = (): number => 0] = operands.map((operand) => compile(operand, variables));
    return (values) => operation(a(values), b(values));
  };
  switch (node.type) {
    case "Literal":
      return () => Number(node.value);
    case "Identifier": {
      const constant = CONSTANTS.get(node.name);
      const place = variables.indexOf(node.name);
      return (values) => constant ?? values[place];
    }
    case "BinaryExpression":
      return apply(OPERATORS.get(node.operator), [node.left, node.right]);
    case "CallExpression":
      return apply(FUNCTIONS.get(String(node.callee.name)), node.arguments);
    default:
      return apply(undefined, []);
  }
}
