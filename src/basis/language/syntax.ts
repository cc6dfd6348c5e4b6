// What a typed family is, once it has been read. docs/families.md describes the language.

import { LupasError } from "../errors.ts";
import type { Interval } from "../numbers.ts";

/** A stretch of a family's text, which the editor marks when it reports a mistake. */
export interface Place {
  /** Lines are counted from 1. */
  readonly line: number;
  /** The offsets count from the start of the whole text, not of the line. */
  readonly span: Interval;
}

/** A mistake in a family's text, or in what it computes there. */
export class FamilyError extends LupasError {
  readonly place: Place;

  constructor(message: string, place: Place) {
    super(`line ${place.line}: ${message}`);
    this.place = { line: place.line, span: place.span };
  }
}

/** A formula has no value at a point of the interval, but may have a limit there. */
export class NoValueError extends FamilyError {}

/** The constructs that bind a variable of their own and combine a body over its range. */
export type Fold = "sum" | "prod" | "int" | "jackson";

/** A node of the syntax tree. An "entry" indexes a vector parameter, as in λ[j]. */
export type Expression = Place &
  (
    | { readonly kind: "number"; readonly value: number; readonly text: string }
    | { readonly kind: "name"; readonly name: string }
    | { readonly kind: "entry"; readonly name: string; readonly operands: readonly [index: Expression] }
    | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
    | { readonly kind: "operation"; readonly sign: string; readonly operands: readonly Expression[] }
    | {
        readonly kind: Fold;
        readonly variable: string;
        /** The two limits, for a Jackson integral its q, and last the body. */
        readonly operands: readonly Expression[];
      }
  );

/** One line of a definition. */
export interface Clause extends Place {
  readonly variables: readonly string[];
  readonly body: Expression;
  /** The conditions that numbers in the head stand for: b(2,0,t) asks that the first two values be 2 and 0. */
  readonly matches: readonly Expression[];
  /** This is what follows "if". */
  readonly condition?: Expression;
}

/** A "param" line. `start` is the value that the parameter has until a basis gives it another. */
export interface TypedParameter {
  readonly name: string;
  readonly start: number;
  readonly slider: Interval;
  /** For a vector, its first and last index. */
  readonly indices?: readonly [Expression, Expression];
}

/** L(argument) = value, where the argument is a function of t and the value one of x. */
export interface Claim extends Place {
  readonly text: string;
  readonly argument: Expression;
  readonly value: Expression;
}

/** A family's whole text, parsed. */
export interface Program {
  readonly name?: string;
  readonly parameters: readonly TypedParameter[];
  /** The least and the largest degree. */
  readonly degrees: Interval;
  readonly interval?: readonly [Expression, Expression];
  /** Each function's lines stand in the order written, since the first whose conditions hold is used. */
  readonly definitions: ReadonlyMap<string, readonly Clause[]>;
  readonly claims: readonly Claim[];
}

export const operandsOf = (node: Expression): readonly Expression[] =>
  "operands" in node ? node.operands : [];

/** Lists an expression and all that it contains, at any depth. */
export const partsOf = (node: Expression): Expression[] => [node, ...operandsOf(node).flatMap(partsOf)];

/** The names that an expression takes from outside itself. */
export function freeNames(node: Expression): string[] {
  if (node.kind === "name") return [node.name];
  return operandsOf(node).flatMap((operand, k, all) => {
    const names = freeNames(operand);
    // A fold binds its variable in its body, but not in its limits.
    const isFoldBody = "variable" in node && k === all.length - 1;
    return isFoldBody ? names.filter((name) => name !== node.variable) : names;
  });
}
