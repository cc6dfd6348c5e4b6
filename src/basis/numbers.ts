/** A start and an end. */
export type Interval = readonly [number, number];

/** 0, 1/count, …, 1. */
export function evenSteps(count: number): number[] {
  return Array.from({ length: count + 1 }, (_, i) => i / count);
}

export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** The number that share of the way through an interval. Rounding never carries it past the end. */
export function between([start, end]: Interval, share: number): number {
  if (share === 1) return end;
  const value = start + share * (end - start);
  return start < end ? Math.min(value, end) : Math.max(value, end);
}

/** A repeatable stream of numbers in [0, 1), so that a search gives the same answer on every run. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    // The linear congruential generator of Numerical Recipes.
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Finds the least and the largest value. Unlike Math.min(...values), it takes a list of any length. */
export function extentOfValues(values: ArrayLike<number>): Interval {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < values.length; k++) {
    low = Math.min(low, values[k]);
    high = Math.max(high, values[k]);
  }
  return [low, high];
}

/** Whether the values rise throughout, or fall throughout. */
export function isMonotone(values: readonly number[]): boolean {
  return values.every((value, k) => k === 0 || (value - values[k - 1]) * (values[1] - values[0]) > 0);
}

export const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
