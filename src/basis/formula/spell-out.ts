import { TypingError, type Token } from "./tokens.ts";
import { FUNCTIONS, NEGATE } from "./vocabulary.ts";

/** A bracket that is still open. A bare one is the unwritten bracket of "sin x". */
interface Opening {
  readonly token: Token;
  readonly kind: "(" | "|" | "bare";
  /** The function whose values it holds, if any. */
  readonly call?: Token;
  commas: number;
}

/**
 * Writes out what mathematical notation leaves unsaid, for a parser of programmers' notation:
 * 2x becomes 2*x, |x| becomes abs(x), and sin 2x becomes sin(2*x).
 */
export function spellOut(tokens: readonly Token[]): string {
  const speller = new Speller();
  tokens.forEach((token, k) => speller.read(token, tokens[k - 1], tokens[k + 1]));
  return speller.finish(tokens.at(-1));
}

/** Takes the tokens from left to right, with a stack of the brackets that are open. */
class Speller {
  private readonly out: string[] = [];
  private readonly open: Opening[] = [];
  /** Whether an operand has just ended. Another is then a factor, a minus subtracts, and a bar may close. */
  private hasOperand = false;

  read(token: Token, before: Token | undefined, after: Token | undefined): void {
    const { kind } = token;
    if (kind === "number" || kind === "value") this.readValue(token);
    else if (kind === "function") this.readFunction(token, after);
    else if (kind === "(" || (kind === "|" && !this.canCloseBar())) this.readOpening(token, kind, before);
    else if (!this.hasOperand) this.readLeadingSign(token, before);
    else if (kind === "operator") this.readOperator(token);
    else if (kind === ",") this.readComma(token);
    else this.readClosing(token);
  }

  finish(last: Token | undefined): string {
    if (!last) throw new TypingError("the formula is empty");
    if (!this.hasOperand) throw new TypingError(`a value is missing after ${last.text}`, last.span);
    this.closeBare();
    const unclosed = this.open.at(-1);
    if (unclosed) throw unmatched(unclosed.token);
    return this.out.join(" ");
  }

  private readValue({ kind, text, span }: Token): void {
    if (kind === "number" && this.hasOperand)
      throw new TypingError(`an operator is missing before ${text}`, span);
    this.startOperand(text);
    this.hasOperand = true;
  }

  private readFunction(token: Token, after: Token | undefined): void {
    // "sin x cos x" is a product of two calls, but "sin cos x" is one inside the other.
    if (this.hasOperand) this.closeBare();
    const isBare = after?.kind !== "(";
    this.startOperand(isBare ? `${token.text} (` : token.text);
    if (isBare) this.open.push({ token, kind: "bare", call: token, commas: 0 });
  }

  private readOpening(token: Token, kind: "(" | "|", before: Token | undefined): void {
    this.startOperand(kind === "|" ? "abs (" : "(");
    const call = kind === "(" && before?.kind === "function" ? before : undefined;
    this.open.push({ token, kind, call, commas: 0 });
  }

  /** Where an operand is due, only a minus or a plus may come first. */
  private readLeadingSign({ text, span }: Token, before: Token | undefined): void {
    if (text === "-") this.out.push(`0 ${NEGATE}`);
    else if (text !== "+") throw new TypingError(missingValue(text, before), span);
  }

  private readOperator({ text }: Token): void {
    // "sin x^2" is sin(x^2), but "sin x + 1" is sin(x) + 1.
    if (text !== "^") this.closeBare();
    this.out.push(text);
    this.hasOperand = false;
  }

  private readComma({ span }: Token): void {
    this.closeBare();
    const inner = this.open.at(-1);
    if (!inner?.call) throw new TypingError("a comma only separates the values of min, max or pow", span);
    inner.commas++;
    this.out.push(",");
    this.hasOperand = false;
  }

  private readClosing(token: Token): void {
    this.closeBare();
    const inner = this.open.at(-1);
    if (token.kind === ")" && inner?.kind !== "(") throw unmatched(inner?.token ?? token);
    this.close();
  }

  private canCloseBar(): boolean {
    return this.hasOperand && this.open.findLast((each) => each.kind !== "bare")?.kind === "|";
  }

  private startOperand(text: string): void {
    this.out.push(this.hasOperand ? `* ${text}` : text);
    this.hasOperand = false;
  }

  private closeBare(): void {
    while (this.open.at(-1)?.kind === "bare") this.close();
  }

  private close(): void {
    const { call, commas } = this.open.pop() as Opening;
    const wanted = (call && FUNCTIONS.get(call.text)?.length) ?? 1;
    if (call && commas + 1 !== wanted) {
      throw new TypingError(`${call.text} takes ${wanted === 1 ? "one value" : "two values"}`, call.span);
    }
    this.out.push(")");
  }
}

function missingValue(sign: string, before: Token | undefined): string {
  return sign === "^" && before?.kind === "function"
    ? `write the power last, as in ${before.text}(x)^2`
    : `a value is missing before ${sign}`;
}

function unmatched({ text, span }: Token): TypingError {
  return new TypingError(`this ${text} is never ${text === ")" ? "opened" : "closed"}`, span);
}
