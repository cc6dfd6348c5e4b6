import { TypingError, type Token } from "./tokens.ts";
import { FUNCTIONS, NEGATE } from "./vocabulary.ts";

/** A bracket that is still open. A bare one is the unwritten bracket of "sin x". */
interface Opening {
  readonly token: Token;
  readonly kind: "(" | "|" | "bare";
  readonly call?: Token;
  commas: number;
}

/**
 * Writes out what mathematical notation leaves unsaid, for a parser of programmers' notation:
 * 2x becomes 2*x, |x| becomes abs(x), and sin 2x becomes sin(2*x).
 */
export function spellOut(tokens: readonly Token[]): string {
  const out: string[] = [];
  const open: Opening[] = [];
  let hasOperand = false;

  const close = (): void => {
    const { call, commas } = open.pop() as Opening;
    const wanted = (call && FUNCTIONS.get(call.text)?.length) ?? 1;
    if (call && commas + 1 !== wanted) {
      throw new TypingError(`${call.text} takes ${wanted === 1 ? "one value" : "two values"}`, call.span);
    }
    out.push(")");
  };
  const closeBare = (): void => {
    while (open.at(-1)?.kind === "bare") close();
  };
  const startOperand = (text: string): void => {
    out.push(hasOperand ? `* ${text}` : text);
    hasOperand = false;
  };

  tokens.forEach((token, k) => {
    const { kind, text, span } = token;
    const before = tokens[k - 1];
    const closesBar =
      kind === "|" && hasOperand && open.findLast((each) => each.kind !== "bare")?.kind === "|";
    if (kind === "number" || kind === "value") {
      if (kind === "number" && hasOperand)
        throw new TypingError(`an operator is missing before ${text}`, span);
      startOperand(text);
      hasOperand = true;
    } else if (kind === "function") {
      if (hasOperand) closeBare();
      const isBare = tokens[k + 1]?.kind !== "(";
      startOperand(isBare ? `${text} (` : text);
      if (isBare) open.push({ token, kind: "bare", call: token, commas: 0 });
    } else if (kind === "(" || (kind === "|" && !closesBar)) {
      startOperand(kind === "|" ? "abs (" : "(");
      open.push({
        token,
        kind,
        call: kind === "(" && before?.kind === "function" ? before : undefined,
        commas: 0,
      });
    } else if (!hasOperand) {
      if (text === "-") out.push(`0 ${NEGATE}`);
      else if (text !== "+") throw new TypingError(missingValue(text, before), span);
    } else if (kind === "operator") {
      if (text !== "^") closeBare();
      out.push(text);
      hasOperand = false;
    } else if (kind === ",") {
      closeBare();
      const inner = open.at(-1);
      if (!inner?.call) throw new TypingError("a comma only separates the values of min, max or pow", span);
      inner.commas++;
      out.push(",");
      hasOperand = false;
    } else {
      closeBare();
      if (!closesBar && open.at(-1)?.kind !== "(") throw unmatched(open.at(-1)?.token ?? token);
      close();
    }
  });

  const last = tokens.at(-1);
  if (!last) throw new TypingError("the formula is empty");
  if (!hasOperand) throw new TypingError(`a value is missing after ${last.text}`, last.span);
  closeBare();
  if (open.length > 0) throw unmatched(open[open.length - 1].token);
  return out.join(" ");
}

function missingValue(sign: string, before: Token | undefined): string {
  return sign === "^" && before?.kind === "function"
    ? `write the power last, as in ${before.text}(x)^2`
    : `a value is missing before ${sign}`;
}

function unmatched({ text, span }: Token): TypingError {
  return new TypingError(`this ${text} is never ${text === ")" ? "opened" : "closed"}`, span);
}
