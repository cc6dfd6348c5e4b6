import { LupasError } from "../../basis/errors.ts";

export interface Outcome<Value> {
  readonly value?: Value;
  readonly problem?: string;
}

/** The result, or the library's refusal. A link can hold settings that it refuses, and the view must outlive them. */
export function outcomeOf<Value>(compute: () => Value): Outcome<Value> {
  try {
    return { value: compute() };
  } catch (error) {
    if (error instanceof LupasError) return { problem: error.message };
    throw error;
  }
}
