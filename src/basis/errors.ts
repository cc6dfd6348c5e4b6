/** The refusals that a program can act on: by fitting the file instead, by splitting splines, or by asking the user. */
export type ErrorCode =
  "looks-like-data" | "needs-patches" | "ambiguous-size" | "ambiguous-meaning" | "ambiguous-columns";

/** A refusal meant for the user: its message names the cause and, where there is one, the place. */
export class LupasError extends Error {
  override readonly name = "LupasError";
  readonly code?: ErrorCode;

  constructor(message?: string, options?: ErrorOptions & { readonly code?: ErrorCode }) {
    super(message, options);
    this.code = options?.code;
  }
}

/** Runs `work`, and puts `place` in front of any refusal it raises. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LupasError)) throw error;
    throw new LupasError(`${place}: ${error.message}`, { cause: error, code: error.code });
  }
}

/** Gives the text of whatever was thrown, which need not be an Error. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Has either a `value`, or a refusal as `error` with its message as `problem`. */
export interface Outcome<Value> {
  readonly value?: Value;
  readonly problem?: string;
  readonly error?: LupasError;
}

/** The result, or the library's refusal. Other errors are faults of ours, and are thrown on. */
export function outcomeOf<Value>(compute: () => Value): Outcome<Value> {
  try {
    return { value: compute() };
  } catch (error) {
    if (error instanceof LupasError) return { problem: error.message, error };
    throw error;
  }
}
