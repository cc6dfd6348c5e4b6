// Notes, errors and progress. They all go to standard error, which leaves standard output to a command's result.

import { getSystemErrorMap } from "node:util";
import { LupasError, messageOf } from "../basis/errors.ts";

const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 30;

/** Replaces control characters by spaces, so that text from a file cannot break the line or steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ").trim();
}

/** One line on standard error. */
export function tell(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ""}lupas: ${printable(message)}\n`);
}

/** Draws a progress bar on a terminal, and nothing elsewhere. */
export function showProgress(fraction: number): void {
  if (!process.stderr.isTTY) return;
  const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
  process.stderr.write(fraction < 1 ? `${CLEAR_LINE}${bar} ${Math.round(100 * fraction)}%` : CLEAR_LINE);
}

/** Runs `work`, and names the file in whatever goes wrong. */
export async function concerning<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new LupasError(`${file}: ${causeOf(error)}`, { cause: error });
  }
}

/** An error's message; for the system's, without its code and call. */
export function causeOf(error: unknown): string {
  const [, description] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  return description ?? messageOf(error);
}
