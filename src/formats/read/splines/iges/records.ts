// An IGES file's sections. Column 73 names the section of a line. An entity has two lines of 8-character fields in the
// directory (D), and its parameters in columns 1 to 64 of some lines of the P section.

import { LupasError } from "../../../../basis/errors.ts";
import { quote } from "../../../../basis/phrases.ts";
import { chunk, once } from "../../../../geometry/collections.ts";
import { type Unit, unitOf } from "../../../../geometry/units.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { parseNumber } from "../../../text/number.ts";
import { refuse } from "../../../text/refusal.ts";

/** The numbers of the entity types. A "power" curve or surface is given by its coefficients. */
export const TYPES = {
  arc: 100,
  composite: 102,
  conic: 104,
  points: 106,
  plane: 108,
  line: 110,
  powerCurve: 112,
  powerSurface: 114,
  ruled: 118,
  revolved: 120,
  extruded: 122,
  splineCurve: 126,
  splineSurface: 128,
  offsetCurve: 130,
  offsetSurface: 140,
  boundary: 141,
  curveOnSurface: 142,
  bounded: 143,
  trimmed: 144,
  assembly: 184,
  solid: 186,
  planeSurface: 190,
  cylinder: 192,
  cone: 194,
  sphere: 196,
  torus: 198,
  definition: 308,
  group: 402,
  instance: 408,
  array: 412,
  circularArray: 414,
  solidInstance: 430,
  loop: 508,
  face: 510,
  shell: 514,
} as const;

export interface IgesEntity {
  /** The number of its first line in the directory, by which others point to it. */
  readonly id: number;
  readonly type: number;
  readonly form: number;
  readonly transform: number;
  /** Whether it is part of another, or a note, and so no shape of its own. */
  readonly isPart: boolean;
  /** Whether it is not shown. Parts are often marked so, which says nothing of their owner. */
  readonly isBlanked: boolean;
  /** The parameters after the type. Those that are empty or text are 0. */
  values(): readonly number[];
}

export const isIges = (text: string): boolean => /^.{72}[SG][ 0]{6}1[ \t]*$/m.test(text.slice(0, 20_000));

const UNIT_FLAGS: Readonly<Record<string, Unit>> = {
  1: "in",
  2: "mm",
  4: "ft",
  5: "mi",
  6: "m",
  7: "km",
  8: "mil",
  9: "um",
  10: "cm",
};

export function igesRecords(text: string): { entities: Map<number, IgesEntity>; unit?: Unit; scale: number } {
  const sections: Record<string, { line: number; text: string }[]> = { G: [], D: [], P: [], T: [] };
  // A title in UTF-8 shortens its line, so the section is found from the right.
  text.split("\n").forEach((line, k) => {
    const trimmed = line.trimEnd();
    sections[/^[SGDPT][ \d]{7}$/.test(trimmed.slice(-8)) ? trimmed.slice(-8, -7) : line[72]]?.push({
      line: k + 1,
      text: line,
    });
  });
  if (sections.T.length === 0) throw new LupasError("the IGES file is cut off: it has no terminate section");
  const head = sections.G.map((each) => each.text.trimEnd().slice(0, -8)).join("");
  const [, comma = ",", semicolon = ";"] = /^\s*(?:1H(.))?.(?:1H(.))?/.exec(head) ?? [];
  const globals = fieldsIn(head, comma, semicolon);
  const named = globals[14]
    ?.replace(/^\d+H/, "")
    .toLowerCase()
    .replace(/^inch$/, "in");

  const entities = new Map<number, IgesEntity>();
  chunk(sections.D, 2).forEach(([first, second], k) => {
    if (!second) refuse(first.line, "this directory entry has no second line");
    const field = (line: string, place: number): number => Number(line.slice(8 * place, 8 * place + 8)) || 0;
    const status = first.text.slice(64, 72).replaceAll(" ", "0");
    const values = once(() => {
      const lines = sections.P.slice(
        field(first.text, 1) - 1,
        field(first.text, 1) - 1 + field(second.text, 3),
      );
      if (lines.length === 0) refuse(first.line, "this entity's parameters are missing");
      return fieldsIn(lines.map((each) => each.text.slice(0, 64)).join(""), comma, semicolon)
        .slice(1)
        .map((value) =>
          value === "" || /^\d+H/.test(value)
            ? 0
            : (parseNumber(value.replaceAll(" ", "")) ??
              refuse(
                lines[0].line,
                `in the entity that starts here, ${quote(value)} is not a finite number`,
              )),
        );
    });
    const isPart = ["01", "03"].includes(status.slice(2, 4)) || ["01", "05"].includes(status.slice(4, 6));
    entities.set(2 * k + 1, {
      id: 2 * k + 1,
      type: field(first.text, 0),
      transform: field(first.text, 6),
      form: field(second.text, 4),
      isPart,
      isBlanked: status.startsWith("01") && !isPart,
      values,
    });
  });
  return {
    entities,
    unit: UNIT_FLAGS[Number(globals[13] || 1)] ?? unitOf({ unit: named }),
    scale: parseNumber(globals[12] ?? "") || 1,
  };
}

/** A string is its length, an H and then any characters, the delimiters too. */
function fieldsIn(text: string, comma: string, semicolon: string): string[] {
  const fields: string[] = [];
  const string = / *(\d{1,5})H/y;
  for (let at = 0; at < text.length;) {
    string.lastIndex = at;
    const [opening = "", count = 0] = string.exec(text) ?? [];
    let end = at + opening.length + Number(count);
    while (end < text.length && text[end] !== comma && text[end] !== semicolon) end++;
    fields.push(text.slice(at, end).trim());
    if (text[end] === semicolon) break;
    at = end + 1;
  }
  return fields;
}

export const vectorAt = (values: readonly number[], at: number): Vec3 => [
  values[at] ?? 0,
  values[at + 1] ?? 0,
  values[at + 2] ?? 0,
];

/** `count` values from `at` on, refused if the entity has not so many. */
export function runOf(values: readonly number[], at: number, count: number): number[] {
  if (!(Number.isInteger(count) && count >= 0 && at + count <= values.length))
    throw new LupasError("it has fewer parameters than its counts need");
  return values.slice(at, at + count);
}
