/** A refusal meant for the user: its message names the cause and, where there is one, the place. */
export class LupasError extends Error {
  override readonly name = "LupasError";
}

/** Runs `work`, and puts `place` in front of any refusal it raises. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof LupasError) throw new LupasError(`${place}: ${error.message}`, { cause: error });
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export interface Outcome<Value> {
  readonly value?: Value;
  readonly problem?: string;
}

/** The result, or the library's refusal. Other errors are faults of ours, and are thrown on. */
export function outcomeOf<Value>(compute: () => Value): Outcome<Value> {
  try {
    return { value: compute() };
  } catch (error) {
    if (error instanceof LupasError) return { problem: error.message };
    throw error;
  }
}
