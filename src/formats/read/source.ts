import { refuseValue } from "../../basis/arguments.ts";
import { firstOf, once } from "../../geometry/collections.ts";
import { decode } from "../text/decode.ts";
import { parseJson } from "../text/json.ts";
import { isWords, type Line, styleOfText, tokenLines } from "../text/tokens.ts";
import { arraysIn } from "./scripts/arrays.ts";
import { tableHeadOf } from "./tables/table.ts";

/** Formats are told apart by this many lines. */
export const HEAD_LINES = 200;
/** An object's opening brace, after any comments. */
const JSON_START = /^(?:\s|\/\/[^\n]*\n|\/\*(?:(?!\*\/)[^])*\*\/)*\{\s*(?:["'“}/]|\w+\s*:|$)/;

/** A file's content, in whichever form a reader wants it. Each form is made once, on first use. */
export class Source {
  readonly bytes: Uint8Array;
  readonly decoded = once(() => decode(this.bytes));
  readonly json = once(() => parseJson(this.text));
  /** How its lines are split into numbers and words. */
  readonly style = once(() => styleOfText(this.text));
  /** The arrays that it holds, if it is a script or JSON. */
  readonly arrays = once(() => arraysIn(this.text));
  /** Its first lines, read as a table: enough to tell whether it is one. */
  readonly tableHead = once(() => tableHeadOf(this.text, this.style()));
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

/** The bytes of text or of any kind of buffer. Anything else is refused. */
export function bytesOf(content: unknown): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  // By its tag, since a buffer may come from another realm, such as a frame.
  if (/ArrayBuffer]$/.test(Object.prototype.toString.call(content)))
    return new Uint8Array(content as ArrayBuffer);
  return refuseValue("the content", "text, bytes or an ArrayBuffer", content);
}
