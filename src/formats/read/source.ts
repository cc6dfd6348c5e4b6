import { firstOf, once } from "../../geometry/collections.ts";
import { decode } from "../text/decode.ts";
import { parseJson } from "../text/json.ts";
import { isWords, styleOfText, tokenLines, type Line } from "../text/tokens.ts";

/** Formats are told apart by this many lines. */
const HEAD_LINES = 200;
/** An object's opening brace, after any comments. */
const JSON_START = /^(?:\s|\/\/[^\n]*\n|\/\*(?:(?!\*\/)[^])*\*\/)*\{\s*(?:["'“}/]|\w+\s*:|$)/;

/** A file's content, in whichever form a reader wants it. Each form is made once, on first use. */
export class Source {
  readonly bytes: Uint8Array;
  readonly decoded = once(() => decode(this.bytes));
  readonly json = once(() => parseJson(this.text));
  readonly style = once(() => styleOfText(this.text));
  /** The first lines that hold more than a comment. */
  readonly head = once(() => firstOf(tokenLines(this.text, this.style()), HEAD_LINES));
  /** Those of them that hold data. */
  readonly headData = once(() => this.head().filter((line) => !isWords(line)));

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get text(): string {
    return this.decoded().text;
  }

  get isJson(): boolean {
    return JSON_START.test(this.text.trimStart().slice(0, 10_000));
  }

  /** How many numbers each of the first lines of data has. */
  get shape(): readonly (number | undefined)[] {
    return this.headData().map(({ tokens }) => tokens.length);
  }

  /** Every line that holds more than a comment, from the top at each call. */
  lines(): Iterable<Line> {
    const style = this.style();
    if (style.fault) throw style.fault;
    return tokenLines(this.text, style);
  }
}
