import { LupasError, type ErrorCode } from "../../basis/errors.ts";

/** A refusal that points at a line, counted from 1 as editors do. */
export class LineError extends LupasError {
  readonly line: number;

  constructor(line: number, cause: string, code?: ErrorCode) {
    super(`line ${line}: ${cause}`, { code });
    this.line = line;
  }
}

/** Throws a {@link LineError}. It can stand in an expression, as in `value ?? refuse(…)`. */
export function refuse(line: number, cause: string, code?: ErrorCode): never {
  throw new LineError(line, cause, code);
}

/** The line on which the character at `offset` stands. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let k = 0; k < offset; k++) if (text[k] === "\n") line++;
  return line;
}

/** A warning lists this many lines, and only counts the rest. */
const LISTED_LINES = 5;

/** One warning for all the titles, labels and footers that were passed over. */
export function skippedText(lines: readonly number[]): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > LISTED_LINES ? ` and ${lines.length - LISTED_LINES} more` : "";
  return [
    `Skipped the text on line${lines.length > 1 ? "s" : ""} ${lines.slice(0, LISTED_LINES).join(", ")}${more}.`,
  ];
}

/** Runs `work`, and says in which line any refusal is that does not say so itself. */
export function onLine<T>(line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LupasError) || error instanceof LineError) throw error;
    throw Object.assign(new LineError(line, error.message, error.code), { cause: error });
  }
}
