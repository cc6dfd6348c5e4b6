// What every reader of control nets has in common. A file's format is told by its content, not by its name: each
// reader in all.ts says how sure it is of a `Source`, and the surest try to read it. foreign.ts refuses, by name, the
// formats that hold no net. ../read-model.ts runs these steps.

import { LupasError, type ErrorCode } from "../../basis/errors.ts";
import type { Model, SplineOption } from "../../geometry/model.ts";
import type { Rounding } from "../../geometry/rounding.ts";
import { LineError } from "../text/refusal.ts";
import { Source } from "./source.ts";

/** A table's grid: so many rows, one after another in the file, of so many points each. */
export type GridSize = readonly [rows: number, columns: number];

export interface ReadOptions extends SplineOption {
  /** A format's name, to override what the content suggests. */
  readonly format?: string;
  readonly size?: GridSize;
  readonly up?: "y" | "z";
  /** What a table of numbers is: the control points of curves or of a surface, or control heights over an even grid. */
  readonly as?: Meaning;
}

export const MEANINGS = ["curve", "surface", "heights"] as const;
export type Meaning = (typeof MEANINGS)[number];

/** A table whose numbers could mean several things. Read it again `as` one of the `choices`; the likeliest is first. */
export class AmbiguousMeaningError extends LupasError {
  readonly choices: readonly Meaning[];

  constructor(message: string, choices: readonly Meaning[]) {
    super(message, { code: "ambiguous-meaning" });
    this.choices = choices;
  }
}

/** A table whose points fit several grids. Read it again with one of `sizes`; the likeliest is first. */
export class AmbiguousSizeError extends LupasError {
  readonly sizes: readonly GridSize[];

  constructor(message: string, sizes: readonly GridSize[], code: ErrorCode = "ambiguous-size") {
    super(message, { code });
    this.sizes = sizes;
  }
}

/** What a reader makes of a file. */
export interface Findings {
  readonly model: Model;
  /** Whether Lupas wrote the file. Then it says which axis is up, and its numbers are never changed. */
  readonly isOwn?: boolean;
  /** What the reader had to decide for itself, in sentences for the user. */
  readonly assumptions?: readonly string[];
  /** What was left out or may be wrong, in sentences for the user. */
  readonly warnings?: readonly string[];
  readonly size?: GridSize;
  /** How far apart the file's digits may have put points that are one. Without it, the points' own digits tell. */
  readonly rounding?: Rounding;
  /** What a table was taken for. */
  readonly as?: Meaning;
  readonly doubt?: Doubt;
}

/** Why a table that opened may have been meant as something else. */
export interface Doubt {
  readonly question: string;
  /** Whether it is more likely data to fit. */
  readonly looksMeasured: boolean;
}

/** How sure a reader is: the content is not its format, might be, is laid out like it, or bears its own mark. */
export const CLAIM = { none: 0, possible: 1, layout: 2, signature: 3 } as const;
export type Claim = (typeof CLAIM)[keyof typeof CLAIM];

/** One format that can be read. */
export interface Reader {
  /** What `format` calls it in the options. */
  readonly name: string;
  readonly label: string;
  /** How sure it is that the content is in its format. Only the surest readers get to try. */
  claim(source: Source): Claim;
  read(source: Source, options: ReadOptions): Findings;
}

/**
 * The first reading that succeeds. If none does, the one that got furthest into the file is most likely
 * the one that was meant, and its error is thrown.
 */
export function firstToSucceed<Choice, Result>(
  choices: readonly Choice[],
  attempt: (choice: Choice) => Result,
): Result {
  const failures: LupasError[] = [];
  for (const choice of choices) {
    try {
      return attempt(choice);
    } catch (error) {
      if (!(error instanceof LupasError)) throw error;
      failures.push(error);
    }
  }
  const progress = (error: LupasError): number => (error instanceof LineError ? error.line : Infinity);
  throw failures.reduce((best, error) => (progress(error) > progress(best) ? error : best));
}

/** The same findings, with more notes after their own. */
export function withNotes(
  findings: Findings,
  assumptions: readonly string[],
  warnings: readonly string[],
): Findings {
  return {
    ...findings,
    assumptions: [...(findings.assumptions ?? []), ...assumptions],
    warnings: [...(findings.warnings ?? []), ...warnings],
  };
}
