// Compiles the folds: sums, products and integrals. calculus.ts has the numerical methods, and this file decides
// which results to keep, so that a formula typed as printed is still quick.
//
// A sum or product keeps its partial results, so that ∏_{j<k} costs one factor for each k. An integral is computed
// once for each value of the names in it, so an operator's coefficients are shared by all x.

import type { Interval } from "../numbers.ts";
import {
  antiderivative,
  endlessIntegral,
  endlessSum,
  type Integrand,
  integral,
  jacksonIntegral,
} from "./calculus.ts";
import { wholeIn } from "./functions.ts";
import type { Memos } from "./memo.ts";
import { isSeries, minus, plus, times, type Value, valueOf } from "./series.ts";
import { NoValueError } from "./syntax.ts";
import { ONE, toNumber, wholeOf, wide, ZERO } from "./wide.ts";

/** The values of a definition's variables, and after them those of the folds in it. */
export type Frame = Value[];
/** An expression that is ready to compute. */
export type Compiled = (frame: Frame) => Value;

/** A fold whose operands have been compiled. */
export interface FoldParts {
  /** An endless limit gives 0 here, and a Jackson integral has its q as a third. */
  readonly limits: readonly Compiled[];
  /** Whether each of the two limits is infinite. */
  readonly endless: { readonly from: boolean; readonly to: boolean };
  /** Whether the body calls f, directly or through a definition. */
  readonly usesF: boolean;
  /** Picks the values that the body depends on, apart from the fold's own variable. */
  readonly keyIn: (frame: Frame) => Value[];
  /** Gives the body as a function of the fold's variable. */
  readonly bodyIn: (frame: Frame) => (at: Value) => Value;
}

/** This is twenty times the largest degree. A longer list would fill the memory before its steps ran out. */
const MOST_PARTIAL_RESULTS = 20_000;

/** A range whose end is below its start is empty, and gives 0 for a sum and 1 for a product. */
export function compileSumOrProduct(kind: "sum" | "prod", parts: FoldParts, memos: Memos): Compiled {
  const { limits, endless, usesF, keyIn, bodyIn } = parts;
  const combine = kind === "sum" ? plus : times;
  const empty = kind === "sum" ? ZERO : ONE;
  const recall = memos.create<Value[]>();
  return (frame) => {
    const [first, last] = limits.map((limit) => wholeIn(limit(frame), `a limit of ${kind}`));
    const body = bodyIn(frame);
    if (endless.to) return endlessSum((k) => body(wide(first + k)));
    // An operator's own sum is another for each x, so its partial sums are not worth keeping.
    if (usesF || last - first > MOST_PARTIAL_RESULTS) {
      let total: Value = empty;
      for (let k = first; k <= last; k++) total = combine(total, body(wide(k)));
      return total;
    }
    // Entry j combines the first j terms.
    const partial = recall([...keyIn(frame), wide(first)], () => [empty]);
    while (partial.length <= last - first + 1) {
      const count = partial.length;
      const next = combine(partial[count - 1], body(wide(first + count - 1)));
      partial[count] = next;
      memos.count(1);
    }
    return partial[Math.max(last - first + 1, 0)];
  };
}

/**
 * Compiles an ordinary or a Jackson integral. `interval` is the family's, and `isNested` says whether the integrand
 * leads to further integrals.
 */
export function compileIntegral(
  parts: FoldParts,
  memos: Memos,
  interval: Interval | undefined,
  isNested: boolean,
): Compiled {
  const { limits, endless, usesF, keyIn, bodyIn } = parts;
  const recall = memos.create<Value>();
  const recallPrimitive = memos.create<Integrand | undefined>();
  return (frame) => {
    const [from, to, ratio] = limits.map((limit) => limit(frame));
    const key = keyIn(frame);
    const body = bodyIn(frame);
    if (ratio) return recall([...key, from, to, ratio], () => jacksonIntegral(body, from, to, ratio));
    if (endless.from || endless.to)
      return recall([...key, from, to], () =>
        minus(
          endless.to ? endlessIntegral(body, from, 1) : ZERO,
          endless.from ? endlessIntegral(body, to, -1) : ZERO,
        ),
      );
    // One antiderivative serves all limits, but is worth finding only for an integrand that recurs: one of whole indices.
    if (interval && !usesF && isInside(from, interval) && isInside(to, interval) && key.every(isIndex)) {
      const primitive = recallPrimitive(key, () => antiderivativeIfDefined(body, interval));
      // Its error is the same everywhere, so a tiny integral is found directly, unless that would multiply with inner integrals.
      if (primitive && (isNested || isPrecise(minus(primitive(valueOf(to)), primitive(valueOf(from))))))
        return minus(primitive(to), primitive(from));
    }
    return recall([...key, from, to], () => integral(body, from, to));
  };
}

const isIndex = (value: Value): boolean => !isSeries(value) && wholeOf(value) !== undefined;

function isInside(limit: Value, [start, end]: Interval): boolean {
  const at = toNumber(valueOf(limit));
  return at >= start && at <= end;
}

/** The relative error up to which a difference of antiderivatives is used. It is below that at which results are refused. */
const LARGEST_DIFFERENCE_ERROR = 1e-10;

function isPrecise(value: Value): boolean {
  const { mantissa, error } = valueOf(value);
  return error < LARGEST_DIFFERENCE_ERROR * Math.abs(mantissa);
}

/** The antiderivative samples the whole interval, but an integrand need not exist outside its own limits. */
function antiderivativeIfDefined(integrand: Integrand, interval: Interval): Integrand | undefined {
  try {
    return antiderivative(integrand, interval);
  } catch (error) {
    if (error instanceof NoValueError) return undefined;
    throw error;
  }
}
