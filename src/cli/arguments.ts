// Parsers for the values of flags. Commander puts the flag and its value before the message of one that refuses.

import { InvalidArgumentError } from "commander";
import type { Interval } from "../basis/numbers.ts";
import type { GridSize } from "../formats/read/reader.ts";
import { parseNumber, parseTyped } from "../formats/text/number.ts";

/** Refuses a value, saying what was expected. */
export function invalid(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

/** A finite number. One like 1,000 is refused, since its comma could mark thousands or decimals. */
export function numberArgument(text: string): number {
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text.trim()))
    invalid("a decimal point or no comma, as this could be either");
  return parseTyped(text) ?? invalid("a finite number");
}

/** A whole number, 0 or more. */
export function wholeArgument(text: string): number {
  const value = parseNumber(text.trim()) ?? -1;
  return Number.isSafeInteger(value) && value >= 0 ? value : invalid("a whole number, 0 or more");
}

/** Numbers with commas between them. */
export function numbersArgument(text: string): number[] {
  return text.split(",").map((part) => parseTyped(part) ?? invalid("numbers with a comma between them"));
}

/** Two numbers with a comma between them, in either order. */
export function intervalArgument(text: string): Interval {
  const ends = numbersArgument(text);
  return ends.length === 2 ? [ends[0], ends[1]] : invalid("two numbers, such as 2,5");
}

/** Two counts, such as 3x4. */
export function sizeArgument(text: string): GridSize {
  const [, rows, columns] =
    /^(\d+)\s*[x×*]\s*(\d+)$/i.exec(text.trim()) ?? invalid("two whole numbers, such as 3x4");
  return [Number(rows), Number(columns)];
}
