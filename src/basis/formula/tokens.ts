import { LupasError } from "../errors.ts";
import type { Interval } from "../numbers.ts";
import { PASTED_SIGNS, quote } from "../phrases.ts";
import { CONSTANTS, FUNCTIONS, NEGATE, OPERATORS } from "./vocabulary.ts";

/** A mistake in typed text, and the characters it is about. */
export class TypingError extends LupasError {
  readonly span?: Interval;

  constructor(message: string, span?: Interval) {
    super(message);
    this.span = span;
  }
}

/** A piece of a formula in its plain spelling. A "value" is a variable or a constant. */
export interface Token {
  readonly kind: "number" | "value" | "function" | "operator" | "(" | ")" | "|" | ",";
  readonly text: string;
  readonly span: Interval;
}

/**
 * Matches a number, a word, a sign or a raised power. log2 and log10 are the only words with digits, so x2 is two
 * pieces.
 */
const PIECE = /(?:\d+\.?\d*|\.\d+)(?:e[-+−]?\d+)?|log(?:2|10)|[a-z]+|\*\*|[<>]=|[⁰¹²³⁴-⁹]+|\S/giu;
/** As in "f(x) = …" or "y = …". */
const HEAD = /^\s*[a-z](\([a-z, ]*\))?\s*=/i;

/** Other spellings, each with the one that the parser knows. */
const SYNONYMS = new Map(
  Object.entries({
    ...PASTED_SIGNS,
    "[": "(",
    "]": ")",
    π: "pi",
  }),
);

/** Splits a formula, and refuses every name and sign that it does not know. */
export function tokenize(formula: string, variables: readonly string[]): Token[] {
  // The head is blanked and not cut off, so that spans still count from the start of the text.
  const body = formula.replace(HEAD, (head) => " ".repeat(head.length));
  // A comma between digits is a decimal point, unless it might separate arguments.
  const source = /min|max|pow/i.test(body) ? body : body.replace(/(?<=\d),(?=\d)/g, ".");
  return [...source.matchAll(PIECE)].flatMap(({ 0: piece, index }): Token[] => {
    const span: Interval = [index, index + piece.length];
    const text = SYNONYMS.get(piece) ?? piece.toLowerCase();
    if (/^\.?\d/.test(text)) return [{ kind: "number", text: text.replace("−", "-"), span }];
    if (/^[⁰¹²³⁴-⁹]/.test(text)) {
      return [
        { kind: "operator", text: "^", span },
        { kind: "number", text: text.normalize("NFKC"), span },
      ];
    }
    if (text === "(" || text === ")" || text === "|" || text === ",") return [{ kind: text, text, span }];
    if (OPERATORS.has(text) && text !== NEGATE) return [{ kind: "operator", text, span }];
    if (!/^[a-z]/.test(text)) throw new TypingError(`${quote(piece)} has no meaning in a formula`, span);
    const names = namesIn(text, variables, /^\s*\(/.test(source.slice(span[1])));
    if (!names) {
      const known = variables.length === 1 ? "the variable is" : "the variables are";
      throw new TypingError(`${quote(piece)} is unknown; ${known} ${variables.join(" and ")}`, span);
    }
    return names.map((name) => ({ kind: FUNCTIONS.has(name) ? "function" : "value", text: name, span }));
  });
}

/** Reads "pix" as pi and x, and "sinx" as sin and x; but "sine(" is a misspelt call. */
function namesIn(word: string, variables: readonly string[], isCalled: boolean): string[] | undefined {
  const known = [...FUNCTIONS.keys(), ...CONSTANTS.keys(), ...variables].sort((a, b) => b.length - a.length);
  const names = word.match(new RegExp(known.join("|"), "gy")) ?? [];
  const isMisspelt = isCalled && names.slice(0, -1).some((name) => FUNCTIONS.has(name));
  return names.join("") === word && !isMisspelt ? names : undefined;
}

/** Drops a leading "f(x) =", for a label that supplies its own. */
export const withoutHead = (formula: string): string => formula.replace(HEAD, "").trim();
