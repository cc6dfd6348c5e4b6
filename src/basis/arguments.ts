// The limits, and checks on what callers pass. JavaScript has no compiler to stop them, and a wrong type would otherwise
// come back as NaN or as joined text.

import { LupasError } from "./errors.ts";
import { clamp, type Interval } from "./numbers.ts";
import { formatCount, quote } from "./phrases.ts";

/** Past any of these, Lupas refuses at once and names the limit. */
export const LIMITS = {
  degree: 30,
  gridPoints: 100_001,
  operatorDegree: 1000,
  minRatio: 0.001,
  maxRatio: 1000,
  patches: 20_000,
  curves: 20_000,
  /** Each way. A larger net is no longer one that a person edits. */
  rebuiltPoints: 100,
  fileBytes: 64 * 1024 * 1024,
  triangles: 20_000_000,
  /** Data to fit: the cells of a grid, and points that lie anyhow. */
  gridCells: 4_000_000,
  scatteredPoints: 1_000_000,
} as const;

/** A value as it stands in a message: short, and with its type plain to see. */
export function describeValue(value: unknown, depth = 0): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (!isList(value)) return `{${abridged(Object.keys(value))}}`;
  if (depth > 1) return "[…]";
  // One more than is shown tells `abridged` that the list goes on.
  const length = Math.min(value.length, MOST_SHOWN + 1);
  return `[${abridged(Array.from({ length }, (_, k) => describeValue(value[k], depth + 1)))}]`;
}

/** A message is one line, so it shows only so many items of a list or keys of an object. */
const MOST_SHOWN = 5;

const abridged = (items: readonly string[]): string =>
  (items.length > MOST_SHOWN ? [...items.slice(0, MOST_SHOWN), "…"] : items).join(", ");

/** Throws "<name> must be <wanted>, not <value>", the form that every check here uses. */
export function refuseValue(name: string, wanted: string, value: unknown): never {
  throw new LupasError(`${name} must be ${wanted}, not ${describeValue(value)}`);
}

/** An array or a typed array. */
export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Refuses all but a list, which must have this length if one is given. */
export function checkList(name: string, value: unknown, length?: number): void {
  if (!isList(value) || (length !== undefined && value.length !== length))
    refuseValue(name, length === undefined ? "a list" : `a list of ${length}`, value);
}

/** Refuses all but a list of finite numbers, and names the first entry that is none. */
export function checkNumbers(name: string, values: unknown, length?: number): void {
  checkList(name, values, length);
  const bad = (values as unknown[]).findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) refuseValue(`${name}[${bad}]`, "a finite number", (values as unknown[])[bad]);
}

/** Refuses all but an object. Null and arrays do not count. */
export function checkObject(name: string, value: unknown): void {
  if (!isRecord(value)) refuseValue(name, "an object", value);
}

/**
 * A caller's options, without those that are null. In `models.map(tessellate)` an index stands where the options
 * would, and that means none.
 */
export function acceptOptions<Options extends object>(options: Options): Partial<Options> {
  if (typeof options === "number" && Number.isInteger(options) && options >= 0) return {};
  checkObject("the options", options);
  // Most have no null, and those may be instances of the caller's own class.
  if (!Object.values(options).includes(null)) return options;
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== null),
  ) as Partial<Options>;
}

/** Refuses all but a function. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") refuseValue(name, "a function", value);
}

/** Refuses a value that is not among the choices, and lists them. */
export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value))
    refuseValue(name, choices.map((choice) => describeValue(choice)).join(" or "), value);
}

/** Refuses all but a whole number from `min` to `max`, both included. */
export function checkWhole(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max)
    refuseValue(name, `a whole number from ${min} to ${formatCount(max)}`, value);
}

/** A lone number may also come as its text, as the value of an input element does. */
function numberIn(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && value.trim() ? Number(value) : NaN;
}

/** Returns a finite number, given as such or as its text. Use the result, since the argument may be a string. */
export function finiteNumber(name: string, value: unknown): number {
  return Number.isFinite(numberIn(value)) ? numberIn(value) : refuseValue(name, "a finite number", value);
}

/** Adding up a hundred steps of 0.01 misses 1 by three roundings. */
const ROUNDINGS = 8 * Number.EPSILON;

/** The parameter, moved into its interval if only rounding has left it outside. */
export function parameterWithin(name: string, value: unknown, [start, end]: Interval): number {
  const t = numberIn(value);
  const slack = ROUNDINGS * Math.max(Math.abs(start), Math.abs(end));
  if (t >= start - slack && t <= end + slack) return clamp(t, start, end);
  throw new LupasError(`${name} must lie in [${start}, ${end}], not ${describeValue(value)}`);
}

/** Tells whether this is an object other than null or an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
