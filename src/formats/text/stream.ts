import { counted, formatCount } from "../../basis/phrases.ts";
import { refuse, skippedText } from "./refusal.ts";
import { isWords, valuesOf, type Line } from "./tokens.ts";

/** Where lines may break anywhere, lines with a partial point are a fault only if they are at most this share of all. */
const RARE_SHARE = 1 / 4;

/** The numbers of a run of lines, read in order. */
export class NumberStream {
  private readonly lines: Iterator<Line, void>;
  private readonly allowsBreaksAnywhere: boolean;
  /** The lines of words that were passed over. */
  private readonly labels: number[] = [];
  private current?: Line;
  private column = 0;
  /** The line of the next number, or the last line once all are used. */
  line = 1;

  /** `allowsBreaksAnywhere` is for formats in which a line may break anywhere, even within a point. */
  constructor(lines: Iterable<Line>, allowsBreaksAnywhere = false) {
    this.lines = lines[Symbol.iterator]();
    this.allowsBreaksAnywhere = allowsBreaksAnywhere;
    this.advance();
    this.skipLabels();
  }

  /** How many numbers the present line has left. */
  get leftOnLine(): number {
    return (this.current?.tokens.length ?? 0) - this.column;
  }

  /** Passes over words such as "Patch 2" or "end", and says whether a number follows. */
  skipLabels(): boolean {
    for (; this.current && isWords(this.current); this.advance()) this.labels.push(this.line);
    return this.current !== undefined;
  }

  /**
   * Takes `count` numbers, which a refusal calls `what`. The list grows with what the file holds, never with what a
   * header claims.
   */
  take(count: number, what: string): number[] {
    const taken: number[] = [];
    while (taken.length < count && this.current) this.takeFromLine(this.current, taken, count);
    return this.checkComplete(taken, count, what);
  }

  /** Takes `count` points of `width` numbers, and names the line that has a number too few or too many. */
  takePoints(count: number, width: number, what: string): number[] {
    const taken: number[] = [];
    let firstRagged: { line: number; length: number } | undefined;
    let [lines, ragged] = [0, 0];
    for (; taken.length < count * width && this.current; lines++) {
      const length = this.leftOnLine;
      if (length % width !== 0) {
        firstRagged ??= { line: this.line, length };
        ragged++;
      }
      this.takeFromLine(this.current, taken, count * width);
      // Where lines may break anywhere, only one that stands out from the rest is suspect.
      if (firstRagged && !this.allowsBreaksAnywhere) break;
    }
    if (firstRagged && (!this.allowsBreaksAnywhere || ragged <= RARE_SHARE * lines)) {
      refuse(
        firstRagged.line,
        `${counted(firstRagged.length, "number")}, where ${what} needs them in groups of ${width}`,
      );
    }
    if (this.column > 0 && !this.allowsBreaksAnywhere)
      refuse(this.line, `this line goes on past the end of ${what}`);
    return this.checkComplete(taken, count * width, what);
  }

  /** Takes one whole number from `min` to `max`, such as a count or a degree. */
  takeWhole(what: string, min: number, max: number): number {
    const { line } = this;
    if (!this.current) refuse(line, `the file ends before ${what}`);
    const [value] = this.take(1, what);
    if (Number.isInteger(value) && value > max) {
      refuse(
        line,
        `${what} is ${value < 1e15 ? formatCount(value) : value}, past the limit of ${formatCount(max)}`,
      );
    }
    if (!Number.isInteger(value) || value < min) {
      refuse(line, `${what} must be a whole number from ${min} to ${formatCount(max)}, not ${value}`);
    }
    return value;
  }

  /** Ends the reading, with warnings about whatever was passed over or is left. */
  finish(): string[] {
    this.skipLabels();
    const { line } = this;
    let strays = 0;
    for (; this.current; this.advance()) strays += isWords(this.current) ? 0 : this.leftOnLine;
    return [
      ...skippedText(this.labels),
      ...(strays > 0 ? [`Skipped ${counted(strays, "stray number")} from line ${line} on.`] : []),
    ];
  }

  private takeFromLine(line: Line, taken: number[], count: number): void {
    const values = valuesOf(line);
    while (taken.length < count && this.column < values.length) taken.push(values[this.column++]);
    if (this.column === values.length) this.advance();
  }

  private checkComplete(taken: number[], count: number, what: string): number[] {
    if (taken.length === count) return taken;
    return refuse(
      this.line,
      `the file ends within ${what}, after ${formatCount(taken.length)} of ${counted(count, "number")}`,
    );
  }

  private advance(): void {
    this.current = this.lines.next().value ?? undefined;
    this.column = 0;
    this.line = this.current?.number ?? this.line;
  }
}
