// Finds the arrays that a script or JSON writes out in brackets. The code round them is never run.
//
// One forgiving grammar serves all languages. A pattern finds each assignment whose value starts with a bracket, and
// `Parser` descends into it. Anything in there that is no constant makes it give up on that array. That is reported
// as a fault only if some numbers came first, since most brackets in a script are just code.

import { outcomeOf } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { quote } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { parseFormula } from "../../../basis/formula/formula.ts";
import { parseNumber } from "../../text/number.ts";
import { LineError } from "../../text/refusal.ts";

/** A number, or an array of any depth. */
export type Nested = number | readonly Nested[];

/** An array as the script writes it. */
export interface Literal {
  /** Empty if it is assigned to nothing. */
  readonly name: string;
  readonly line: number;
  /** Undefined if the script computes it. */
  readonly value?: readonly Nested[];
  /** Why it could not be read, where that looks like a slip and not like code. */
  readonly fault?: LineError;
}

/** Comments, continuation marks and text in quotes that is no key, with its line breaks kept. */
const COMMENT_OR_STRING =
  /\/\*[^]*?(?:\*\/|$)|(?:\/\/|[#%](?!define)).*|\.\.\..*\n?|"(?:[^"\n\\]|\\.){0,200}"(?:\s{0,9}:)?/g;

/** A name with any declared sizes, then `=` or `:`, then any wrappers such as `np.array(` before the bracket. */
const ASSIGNMENT =
  /(?<![\w.])["']?([A-Za-z_][\w.]{0,60})["']?((?: ?\[[\w ]{0,20}\]){0,4}|\(:, ?:, ?\d\))(?: ?: ?[\w.<>[\]]{1,40})? {0,40}(?:=(?!=)|<-|:)\s{0,200}((?:(?:new )?[\w.:<>]{1,40}(?:\[,*\]){0,3} ?\(?\s{0,200}){0,2}?)(?=[[{])/g;

/** Brackets that are nested deeper than this are not followed. A list of nets needs four levels. */
const DEEPEST = 6;
/** After this many good numbers, an entry that cannot be read is taken for a slip in data and not for code. */
const NUMBERS_BEFORE_FAULT = 3;
/** The text of an array that failed is searched again, so the search ends after this many arrays or so long a failure. */
const GIVE_UP = { arrays: 10_000, characters: 1e5 };

/** The script with its comments removed and its strings emptied, but for keys. Every line keeps its number. */
export function withoutCommentsAndStrings(text: string): string {
  return text.replace(COMMENT_OR_STRING, (found) => {
    // A continued line keeps its break as a form feed, which counts as a line and ends no row.
    if (found.startsWith("...")) return "\f";
    if (found.startsWith('"')) return found.endsWith(":") ? found : '""';
    return found.replace(/[^\n]/g, "");
  });
}

/** The arrays of a script, in the order of the text. Arrays inside objects count, and are named by their keys. */
export function literalsIn(code: string): Literal[] {
  const lineOf = lineCounter(code);
  const start = code.search(/\S/);
  if (/[[{]/.test(code[start] ?? "")) {
    const whole = new Parser(code, start, lineOf).attempt();
    if (!/[^\s;,]/.test(code.slice(whole.end)) && whole.value)
      return [{ name: "", line: lineOf(start), value: whole.value }];
    if (whole.fault && code[start] === "[") return [{ name: "", line: lineOf(start), fault: whole.fault }];
  }
  const found: Literal[] = [];
  ASSIGNMENT.lastIndex = 0;
  for (let match = ASSIGNMENT.exec(code); match; match = ASSIGNMENT.exec(code)) {
    const [, name, sizes] = match;
    const line = lineOf(match.index);
    const { value, end, fault } = new Parser(code, ASSIGNMENT.lastIndex, lineOf).attempt();
    // MATLAB fills a net one coordinate at a time, as in P(:,:,1) = […], which is then named P_x.
    const page = /^\(:.*(\d)/.exec(sizes)?.[1];
    found.push({
      name: page ? `${name}_${" xyzw"[Number(page)]}` : name,
      line,
      fault,
      value: value && withReshapeOrTranspose(value, page ? "" : sizes, code.slice(end, end + 100)),
    });
    // Where an object was no point, its fields may hold arrays of their own.
    if (value) ASSIGNMENT.lastIndex = end;
    else if (found.length > GIVE_UP.arrays || end - match.index > GIVE_UP.characters) break;
  }
  return found;
}

/** Takes declared sizes, a `reshape` and a transpose into account. Any other operation makes it computed. */
function withReshapeOrTranspose(
  value: readonly Nested[],
  declared: string,
  after: string,
): readonly Nested[] | undefined {
  const [, tail = "", rest = ""] =
    /^(?:, ?[\w.= "]{1,40}(?=\)))?\)* ?(\.?'|\.T\b|\.transpose\(\)|\.reshape\([-\d, ()]*\))? *([^]?)/.exec(
      after,
    ) ?? [];
  if (/[-+*/^@.]/.test(rest) && !after.includes(".astype")) return undefined;
  if (tail && !tail.includes("reshape"))
    return typeof value[0] === "number" ? value : transpose(value as Nested[][]);
  const sizes = ((tail || declared).match(tail ? /-?\d+/g : /(?<=\[)[\w ]*(?=\])/g) ?? []).map(Number);
  const numbers = (value as number[]).flat(DEEPEST);
  const inner = sizes.slice(1);
  if (
    inner.length === 0 ||
    !inner.every((size) => size > 0) ||
    numbers.length % inner.reduce((a, b) => a * b) !== 0
  )
    return value;
  return inner.reduceRight<readonly Nested[]>((items, size) => chunk(items, size), numbers);
}

/**
 * Returns a function that gives the line of an offset. It counts on from the last one, so it is quick if they mostly
 * ascend.
 */
export function lineCounter(code: string): (offset: number) => number {
  let [at, line] = [0, 1];
  const isBreak = (k: number): number => Number(code[k] === "\n" || code[k] === "\f");
  return (offset) => {
    while (at < offset) line += isBreak(at++);
    while (at > offset) line -= isBreak(--at);
    return line;
  };
}

/** A number, or a formula of constants such as sqrt(2)/2. */
export function constantIn(text: string): number | undefined {
  const plain = parseNumber(text.replace(/^(\d+)[fLd]$/, "$1"));
  if (plain !== undefined || !/[-+*/^(]|^(\w+\.)?pi$/i.test(text)) return plain;
  const { value } = outcomeOf(() =>
    parseFormula(
      text
        .replace(/\b(np|numpy|math)\./gi, "")
        .replaceAll("**", "^")
        .toLowerCase(),
      [],
    ).at(),
  );
  return Number.isFinite(value) ? value : undefined;
}

const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "{": "}", "(": ")" };
/** A call that only wraps numbers, such as `new Vector3` or `np.array`, and not one that computes. */
const WRAPPER = /(?:new )?(?!(?:\w+\.)?(?:sqrt|sin|cos|tan|exp)\b)[A-Za-z_][\w.:<>]{0,40} ?(?=[({])/y;
const KEY = /["']?(\w{1,40})["']? {0,9}[:=]\s*/y;
/** Up to a separator. An operator with a space on both sides stays inside, as it does in MATLAB. */
const ENTRY = /(?:[^\s,;[\]{}()]|\([^\s,;()]{0,40}\)| [-+*/] ){1,200}/y;

/** Ends the parsing of brackets that hold something other than constants. */
class NoLiteral extends Error {}

/** Reads one array, from the opening bracket at `at`. */
class Parser {
  private readonly code: string;
  private readonly lineOf: (offset: number) => number;
  private at: number;
  /** How many numbers have been read. */
  private count = 0;
  private fault?: LineError;

  constructor(code: string, at: number, lineOf: (offset: number) => number) {
    this.code = code;
    this.at = at;
    this.lineOf = lineOf;
  }

  /** The array, if it is one, and the offset at which the reading stopped. */
  attempt(): { value?: readonly Nested[]; end: number; fault?: LineError } {
    try {
      return { value: this.group(0), end: this.at };
    } catch (error) {
      if (!(error instanceof NoLiteral)) throw error;
      return { end: this.at, fault: this.fault };
    }
  }

  /** Reads up to the matching bracket. Named fields, as in `{ x: 1, y: 2 }`, make one point. */
  private group(depth: number): readonly Nested[] {
    const opener = this.code[this.at++];
    if (depth > DEEPEST) throw new NoLiteral();
    const rows: Nested[][] = [[]];
    const fields = new Map<string, Nested>();
    let [hasSemicolon, endsInComma] = [false, false];
    for (let next = this.code[this.at]; next !== CLOSERS[opener]; next = this.code[this.at]) {
      if (next === undefined) this.fail("the file ends before this array's closing bracket");
      if (/[\s,;]/.test(next)) {
        if (next === ";" || (next === "\n" && !endsInComma)) rows.push([]);
        if (next === "," && endsInComma) this.fail("an entry of this array is empty");
        hasSemicolon ||= next === ";";
        endsInComma ||= next === ",";
        this.at++;
        continue;
      }
      endsInComma = false;
      const key = opener === "[" ? undefined : this.take(KEY)?.[1].toLowerCase();
      // A field called x or y is meant as a coordinate.
      if (key === "x" || key === "y") this.count += NUMBERS_BEFORE_FAULT;
      const item = key !== undefined && !/^([xyzw]|weight)$/.test(key) ? this.skipField() : this.item(depth);
      if (key === undefined) rows[rows.length - 1].push(item);
      else fields.set(key === "weight" ? "w" : key, item);
    }
    this.at++;
    if (fields.size > 0) return this.pointOf(fields);
    const filled = rows.filter((row) => row.length > 0);
    const items = filled.flat();
    // In MATLAB, a line break or a semicolon ends a row. Inside further brackets it ends nothing.
    const isMatrix =
      opener === "[" && depth === 0 && filled.length > 1 && items.every((item) => typeof item === "number");
    return isMatrix || (hasSemicolon && opener === "[" && typeof items[0] === "number" && filled.length > 1)
      ? filled
      : items;
  }

  /** Reads one entry: a group, perhaps inside a call, or a constant. */
  private item(depth: number): Nested {
    const before = this.at;
    this.take(WRAPPER);
    // Round brackets without a comma, as in (1+2)/3, belong to a formula and are no tuple.
    const isFormula =
      this.code[this.at] === "(" &&
      /^\([^,()]{0,60}\)/.test(this.code.slice(this.at, this.at + 64)) &&
      !/^\(\s*[[({]/.test(this.code.slice(this.at, this.at + 9));
    if (this.code[this.at] in CLOSERS && !isFormula) {
      const isCall = this.code[this.at] === "(";
      const inner = this.group(depth + 1);
      return isCall && inner.length === 1 ? inner[0] : inner;
    }
    this.at = before;
    const text = this.take(ENTRY)?.[0] ?? this.code[this.at] ?? "";
    const value = constantIn(text);
    if (value === undefined)
      this.fail(
        text === '""'
          ? "a number is written as text; remove its quotes"
          : `${quote(text)} is not a finite number, and code is never run`,
      );
    this.count++;
    return value;
  }

  /** A field of a point that is no coordinate, such as its id. */
  private skipField(): number {
    if (!this.take(ENTRY)) throw new NoLiteral();
    return 0;
  }

  private pointOf(fields: ReadonlyMap<string, Nested>): number[] {
    const [x, y, z, w] = [..."xyzw"].map((axis) => fields.get(axis));
    if (typeof x !== "number" || typeof y !== "number" || typeof z === "object" || typeof w === "object")
      throw new NoLiteral();
    if (w !== undefined) return [x, y, z ?? 0, w];
    return z === undefined ? [x, y] : [x, y, z];
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.code);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Gives up on the array, and records why if it had begun like data. */
  private fail(cause: string): never {
    if (this.count >= NUMBERS_BEFORE_FAULT) this.fault = new LineError(this.lineOf(this.at), cause);
    throw new NoLiteral();
  }
}
