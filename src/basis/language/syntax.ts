// What a typed family is, once it has been read. docs/families.md describes the language.

import { LupasError } from "../errors.ts";
import type { Interval } from "../numbers.ts";

export interface Place {
  /** From 1. */
  readonly line: number;
  /** The characters of the whole text. */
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

export type Fold = "sum" | "prod" | "int" | "jackson";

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
  /** What the numbers in its head ask of the values. Their variables are named by the number, a space and more. */
  readonly matches: readonly Expression[];
  readonly condition?: Expression;
}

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

export interface Program {
  readonly name?: string;
  readonly parameters: readonly TypedParameter[];
  /** The least and the largest degree. */
  readonly degrees: Interval;
  readonly interval?: readonly [Expression, Expression];
  readonly definitions: ReadonlyMap<string, readonly Clause[]>;
  readonly claims: readonly Claim[];
}

export const operandsOf = (node: Expression): readonly Expression[] =>
  "operands" in node ? node.operands : [];

export const partsOf = (node: Expression): Expression[] => [node, ...operandsOf(node).flatMap(partsOf)];

/** The names that an expression takes from outside itself. */
export function freeNames(node: Expression): string[] {
  if (node.kind === "name") return [node.name];
  return operandsOf(node).flatMap((operand, k, all) =>
    freeNames(operand).filter(
      (name) => !("variable" in node && k === all.length - 1 && name === node.variable),
    ),
  );
}
