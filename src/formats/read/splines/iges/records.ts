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

/** The forms in which a list of points is a line through them. */
export const POLYLINE_FORMS = [11, 12, 13, 63];

/** An entry of the directory. Its parameters are parsed when they are first asked for. */
export interface IgesEntity {
  /** The number of its first line in the directory, by which others point to it. */
  readonly id: number;
  readonly type: number;
  /** The variant of its type. */
  readonly form: number;
  /** The pointer to the matrix that places it, or 0. */
  readonly transform: number;
  /** Whether it is part of another, or a note, and so no shape of its own. */
  readonly isPart: boolean;
  /** Whether it is not shown. Parts are often marked so, which says nothing of their owner. */
  readonly isBlanked: boolean;
  /** The parameters after the type. Those that are empty or text are 0. */
  values(): readonly number[];
}

/** Whether the text has the first line of a start or global section near its top. */
export const isIges = (text: string): boolean => /^.{72}[SG][ 0]{6}1[ \t]*$/m.test(text.slice(0, 20_000));

/** The units by their numbers. For any other number, the unit's name decides. */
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

/** The places of the global section's fields that are read, from 0. */
const GLOBALS = { scale: 12, unitFlag: 13, unitName: 14 };

interface Line {
  readonly line: number;
  readonly text: string;
}

/** A file's entities by their pointers, with its unit and the scale that it declares. */
export function igesRecords(text: string): { entities: Map<number, IgesEntity>; unit?: Unit; scale: number } {
  const sections = sectionsOf(text);
  if (sections.T.length === 0) throw new LupasError("the IGES file is cut off: it has no terminate section");
  const head = sections.G.map((each) => each.text.trimEnd().slice(0, -8)).join("");
  // The first two fields may name other delimiters.
  const [, comma = ",", semicolon = ";"] = /^\s*(?:1H(.))?.(?:1H(.))?/.exec(head) ?? [];
  const split = (record: string): string[] => fieldsIn(record, comma, semicolon);
  const globals = split(head);
  const unitName = globals[GLOBALS.unitName]
    ?.replace(/^\d+H/, "")
    .toLowerCase()
    .replace(/^inch$/, "in");

  const entities = new Map<number, IgesEntity>();
  chunk(sections.D, 2).forEach((entry, k) =>
    entities.set(2 * k + 1, entityOf(2 * k + 1, entry, sections.P, split)),
  );
  return {
    entities,
    unit: UNIT_FLAGS[Number(globals[GLOBALS.unitFlag] || 1)] ?? unitOf({ unit: unitName }),
    scale: parseNumber(globals[GLOBALS.scale] ?? "") || 1,
  };
}

/** The lines of the global, directory, parameter and terminate sections. */
function sectionsOf(text: string): Record<string, Line[]> {
  const sections: Record<string, Line[]> = { G: [], D: [], P: [], T: [] };
  text.split("\n").forEach((line, k) => {
    // A title in UTF-8 shortens its line, so the section is found from the right.
    const tail = line.trimEnd().slice(-8);
    const letter = /^[SGDPT][ \d]{7}$/.test(tail) ? tail[0] : line[72];
    sections[letter]?.push({ line: k + 1, text: line });
  });
  return sections;
}

function entityOf(
  id: number,
  [first, second]: readonly Line[],
  parameters: readonly Line[],
  split: (record: string) => string[],
): IgesEntity {
  if (!second) refuse(first.line, "this directory entry has no second line");
  const field = ({ text }: Line, place: number): number => Number(text.slice(8 * place, 8 * place + 8)) || 0;
  const values = once(() => {
    const start = field(first, 1) - 1;
    const lineCount = field(second, 3);
    const lines = parameters.slice(start, start + lineCount);
    if (lines.length === 0) refuse(first.line, "this entity's parameters are missing");
    return split(lines.map(({ text }) => text.slice(0, 64)).join(""))
      .slice(1)
      .map((value) => numberOf(value, lines[0].line));
  });
  // The status has two digits each for whether it is blanked, how it depends on others, and what it is used for.
  const status = first.text.slice(64, 72).replaceAll(" ", "0");
  const isDependent = ["01", "03"].includes(status.slice(2, 4));
  const isNoteOrInUv = ["01", "05"].includes(status.slice(4, 6));
  const isPart = isDependent || isNoteOrInUv;
  return {
    id,
    type: field(first, 0),
    transform: field(first, 6),
    form: field(second, 4),
    isPart,
    isBlanked: status.startsWith("01") && !isPart,
    values,
  };
}

function numberOf(value: string, line: number): number {
  if (value === "" || /^\d+H/.test(value)) return 0;
  return (
    parseNumber(value.replaceAll(" ", "")) ??
    refuse(line, `in the entity that starts here, ${quote(value)} is not a finite number`)
  );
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

/** Three values from `at` on. Any that the entity leaves off are 0. */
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
