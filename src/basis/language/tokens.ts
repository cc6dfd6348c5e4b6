// Splits one line of a family's text into tokens, and gives the parser a cursor over them.

import { PASTED_SIGNS, quote } from "../phrases.ts";
import { FamilyError, type Place } from "./syntax.ts";

/** A sign's `text` is its plain spelling, so − and - are one token. That of the end is empty. */
export interface Token extends Place {
  readonly kind: "number" | "word" | "sign" | "end";
  readonly text: string;
}

/**
 * Matches a number, a raised power, a word or a sign. A number leaves the dots of 0..n alone. "!=" is one sign, so
 * a factorial that is compared needs a space before its "=".
 */
const PIECE =
  /(?<number>(?:\d+(?:\.\d+|\.(?!\.))?|\.\d+)(?:e[-+]?\d+)?)|(?<power>[⁰¹²³⁴-⁹]+)|(?<word>\p{L}[\p{L}\p{Mn}\d_₀-₉]*)|\.\.\.?|\*\*|[<>=]=|!=|<>|\S/gu;

const SIGNS = new Set("+ - * / ^ ! ( ) [ ] | , .. = < > <= >= !=".split(" "));

/** Other spellings, each with the one that the parser knows. */
const SYNONYMS = new Map(
  Object.entries({
    ...PASTED_SIGNS,
    "≠": "!=",
    "<>": "!=",
    "==": "=",
    "…": "..",
    "...": "..",
    "∞": "inf",
  }),
);

/** The tokens of one line, which starts at `offset` in the whole text. The last marks its end. */
export function tokensOf(text: string, line: number, offset: number): Token[] {
  const tokens = [...text.matchAll(PIECE)].flatMap(({ 0: piece, index, groups = {} }): Token[] => {
    const place: Place = { line, span: [offset + index, offset + index + piece.length] };
    if (groups.power)
      return [
        { ...place, kind: "sign", text: "^" },
        { ...place, kind: "number", text: piece.normalize("NFKC") },
      ];
    if (groups.number) return [{ ...place, kind: "number", text: piece }];
    const plain = SYNONYMS.get(piece) ?? piece;
    if (/^\p{L}/u.test(plain)) return [{ ...place, kind: "word", text: plain.normalize("NFKC") }];
    if (!SIGNS.has(plain)) throw new FamilyError(`${quote(piece)} has no meaning in a formula`, place);
    return [{ ...place, kind: "sign", text: plain }];
  });
  return [...tokens, { kind: "end", text: "", line, span: tokens.at(-1)?.span ?? [offset, offset] }];
}

/** Reads a line's tokens in turn. */
export class Cursor {
  private readonly tokens: Token[];
  private at = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = [...tokens];
  }

  get next(): Token {
    return this.tokens[this.at];
  }

  get last(): Token {
    return this.tokens[Math.max(this.at - 1, 0)];
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  /** Returns the next token and moves past it, but never past the end. */
  take(): Token {
    return this.next.kind === "end" ? this.next : this.tokens[this.at++];
  }

  /** Takes the next token only if it is one of these. */
  accept(...texts: string[]): Token | undefined {
    return texts.includes(this.next.text) ? this.take() : undefined;
  }

  /** Takes this token or refuses the line. The empty text asks for the end of the line. */
  expect(text: string): Token {
    return this.accept(text) ?? this.missing(text === "" ? "an operator" : `"${text}"`);
  }

  expectWord(what: string): Token {
    return this.next.kind === "word" ? this.take() : this.missing(what);
  }

  /** Refuses the line, because `what` should have come next. */
  missing(what: string): never {
    const { next } = this;
    throw new FamilyError(
      `${what} is missing ${next.kind === "end" ? "at the end" : `before ${quote(next.text)}`}`,
      next,
    );
  }

  /** Replaces the next word by the names that it is a product of. */
  splitNext(names: readonly string[]): void {
    this.tokens.splice(this.at, 1, ...names.map((text) => ({ ...this.next, text })));
  }
}
