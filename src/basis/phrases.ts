// Numbers and users' text, as they stand in messages.

/** Writes a whole number with commas between its thousands. */
export function formatCount(count: number): string {
  // Not toLocaleString, whose first use takes longer than a whole tessellation.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 patch", "32 patches". */
export function counted(count: number, noun: string): string {
  const plural = /[cs]h$/.test(noun) ? `${noun}es` : `${noun}s`;
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** A number for people to read: no more digits than it needs, and no more than `digits`. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** A piece of the input, made safe and short enough for a one-line message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Turns a hyphen before a digit into a minus sign. That in a name such as h-Bernstein stays. */
export const withMinusSigns = (text: string): string => text.replace(/-(?=\d)/g, "−");

/** Writes a number as `formatNumber` does, but with true minus signs. */
export const typeset = (value: number, digits = 4): string => withMinusSigns(formatNumber(value, digits));

/** Makes the first letter a capital. The text must not be empty. */
export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Signs as people paste them from papers and programs, each with its plain spelling. Formulas for f and typed families take them alike. */
export const PASTED_SIGNS = {
  "−": "-",
  "–": "-",
  "×": "*",
  "·": "*",
  "⋅": "*",
  "÷": "/",
  "**": "^",
  "≤": "<=",
  "≥": ">=",
  "{": "(",
  "}": ")",
  "√": "sqrt",
};
