/** A line that is not blank. */
export interface RawLine {
  /** Counted from 1, as editors do. */
  readonly number: number;
  /** The line as it is written, with its comment. */
  readonly whole: string;
  /** Trimmed and without its comment; empty if that was all. */
  readonly text: string;
  /** Whether a blank line comes before it, with at most comments between. */
  readonly afterBlank: boolean;
  /** How many of the blank lines above are bare separators: the empty rows of a spreadsheet. */
  readonly emptyRowsAbove?: number;
}

/** A # starts a comment, unless it is how a spreadsheet or a C library spells a failed number. */
const COMMENT = /#(?!N\/A|(?:REF|VALUE|NUM|NULL|DIV\/0)!|NAME\?|(?<=\.#)(?:QNAN|IND|INF))|\/\/|^\s*%/;
/** Spaces of no width and marks of direction. */
const INVISIBLE = /[\u200B\u200E\u200F\uFEFF]/g;

/** Yields lines one at a time: the largest files have too many to keep. A line of bare punctuation is blank. */
export function* rawLines(text: string): Generator<RawLine> {
  let afterBlank = false;
  let emptyRowsAbove = 0;
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const whole = end === start ? "" : text.slice(start, end).replace(INVISIBLE, "");
    start = end + 1;
    if (whole === "" || !/[^\s,;"[\](){}]/.test(whole)) {
      afterBlank = true;
      emptyRowsAbove += Number(/[,;\t]{4}/.test(whole));
      continue;
    }
    const comment = whole.search(COMMENT);
    const content = comment < 0 ? whole : whole.slice(0, comment);
    const isComment = comment >= 0 && !/[^\s,;"[\](){}]/.test(content);
    yield { number, whole, text: isComment ? "" : content.trim(), afterBlank, emptyRowsAbove };
    emptyRowsAbove = 0;
    afterBlank &&= isComment;
  }
}
