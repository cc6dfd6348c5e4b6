// Puts errors and news in the store, for the viewer to show.

import { LupasError, messageOf, type ErrorCode } from "../../basis/errors.ts";
import { setState, type Notice } from "./store.ts";

/**
 * For each error code that has one, the action that is offered beside the message. Start-up fills it, since those are
 * commands.
 */
export const waysOn: Partial<Record<ErrorCode, Notice["action"]>> = {};

/** Shows a problem until it is dismissed or the next change succeeds. */
export function reportProblem(error: unknown, action?: Notice["action"]): void {
  const usual = error instanceof LupasError && error.code ? waysOn[error.code] : undefined;
  setState({ problem: { text: sentence(messageOf(error)), action: action ?? usual } });
}

/** Shows news that goes away by itself. */
export function notify(text: string, action?: Notice["action"]): void {
  setState({ notice: { text, action } });
}

/** Runs a user's request, and reports its failure instead of throwing. Returns whether it succeeded. */
export function attempt(request: () => void): boolean {
  try {
    request();
    return true;
  } catch (error) {
    reportProblem(error);
    return false;
  }
}

/** Library messages are clauses. One that starts with a symbol, field or file name keeps its case. */
export function sentence(clause: string): string {
  const text = /^(a|[a-z]{2,}) [a-z\d]/.test(clause) ? clause[0].toUpperCase() + clause.slice(1) : clause;
  return /[.?]$/.test(text) ? text : `${text}.`;
}

/** {@link attempt} for a request that may fail later, as one that waits for a file does. */
export async function perform(request: () => unknown): Promise<void> {
  try {
    await request();
  } catch (error) {
    reportProblem(error);
  }
}

/** The library's notes name the command line's flags in brackets. The viewer has controls instead. */
export const withoutFlags = (text: string): string => text.replace(/ \(--[^()]*\)/g, "");
