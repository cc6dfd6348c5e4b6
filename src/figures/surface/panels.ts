// One control net under several settings: which they are, what to call them, and where they stand.

import { checkChoice, checkNumbers, checkWhole } from "../../basis/arguments.ts";
import { entriesOf, familyOf, intervalOf, withParameters } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { typeset } from "../../basis/phrases.ts";
import { checkModel } from "../../geometry/check.ts";
import { DIRECTIONS, type Bases, type Model } from "../../geometry/model.ts";
import { label, type Markup } from "../markup.ts";
import { verbatim } from "../text.ts";
import type { Pixel, Size } from "./projection.ts";

/** A parameter as the sliders name it, such as q1, or q for both directions, and the values that it takes. */
export interface Variation {
  readonly name: string;
  readonly values: readonly number[];
}

/** The most panels along one side of a comparison, and in all of it. */
export const MOST_PANELS = { side: 4, all: 16 };

/** The names that a variation can have, each with how it is written. */
export function variableNames(bases: Bases): Record<string, string> {
  const [u, v] = DIRECTIONS.map((direction) => familyOf(bases[direction]).parameters);
  const named = (parameters: typeof u, suffix: string): [string, string][] =>
    parameters.map(({ key, symbol }) => [
      key + suffix,
      suffix ? symbol + suffix : `${symbol}1 and ${symbol}2`,
    ]);
  return Object.fromEntries([
    ...named(u, "1"),
    ...named(v, "2"),
    ...named(
      u.filter(({ key }) => v.some((other) => other.key === key)),
      "",
    ),
  ]);
}

/**
 * The bases of each panel, row by row. The first variation runs along each row, and the second from row to row.
 */
export function variedBases(
  model: Model,
  variations: readonly Variation[],
): { settings: Bases[]; columns: number } {
  const names = Object.keys(variableNames(model));
  const most = variations.length > 1 ? MOST_PANELS.side : MOST_PANELS.all;
  if (variations.length > 2)
    throw new LupasError("at most two parameters can vary, one along the rows and one along the columns");
  for (const { name, values } of variations) {
    checkChoice("the parameter to vary", name, names);
    checkNumbers(name, values);
    checkWhole(`the number of values of ${name}`, values.length, 1, most);
  }
  const [across, down] = variations;
  if (down && (across.name.startsWith(down.name) || down.name.startsWith(across.name)))
    throw new LupasError(`${across.name} and ${down.name} set the same parameter; vary two different ones`);
  const set = (bases: Bases, name: string, value: number): Bases => {
    const change = { [name.replace(/\d$/, "")]: value };
    // The suffix 1 stands for u and 2 for v. A name with neither sets both.
    return {
      u: name.endsWith("2") ? bases.u : withParameters(bases.u, change),
      v: name.endsWith("1") ? bases.v : withParameters(bases.v, change),
    };
  };
  const settings = variations.reduceRight<Bases[]>(
    (rows, { name, values }) => rows.flatMap((row) => values.map((value) => set(row, name, value))),
    [{ u: model.u, v: model.v }],
  );
  for (const bases of settings) checkModel({ ...model, ...bases });
  return { settings, columns: down ? across.values.length : columnsFor(settings.length) };
}

/** The number of columns for so many panels: one row while they fit in it, and otherwise a grid with few gaps. */
export function columnsFor(count: number): number {
  if (count <= MOST_PANELS.side) return count;
  return count <= 6 || count === 9 ? 3 : 4;
}

/** All that a caption could say of one setting: its families, each parameter, and any interval but [0, 1]. */
function factsOf(bases: Bases): string[] {
  const families = DIRECTIONS.map((direction) => familyOf(bases[direction]));
  const facts = [verbatim([...new Set(families)].map(({ label: name }) => name).join(" × "))];
  DIRECTIONS.forEach((direction, k) => {
    for (const { key, symbol } of families[k].parameters) {
      const entries = entriesOf(bases[direction], key).map((entry) => typeset(entry, 6));
      facts.push(`${verbatim(symbol)}_${k + 1} = ${entries.join("; ")}`);
    }
    const [start, end] = intervalOf(bases[direction]);
    if (start !== 0 || end !== 1) facts.push(`${direction} in [${typeset(start)}, ${typeset(end)}]`);
  });
  return facts;
}

/** Each panel's caption says what sets it apart. What all have in common is said once, unless nothing sets any apart. */
export function captionsOf(settings: readonly Bases[]): { captions: string[]; common: string } {
  const facts = settings.map(factsOf);
  const common = facts[0].filter((fact) => facts.every((own) => own.includes(fact)));
  const captions = facts.map((own) => own.filter((fact) => !common.includes(fact)).join(", "));
  return captions.some(Boolean)
    ? { captions, common: common.join(", ") }
    : { captions: captions.map(() => common.join(", ")), common: "" };
}

/** The line of a caption that says how far a panel's surface is from the first panel's. */
export const describeDistance = (distance: number): string => `max distance ${typeset(distance, 3)}`;

/** A region of the picture, placed by its top left corner. */
export interface Rectangle extends Size, Pixel {}

/** The height of one line of a caption, in pixels. */
export const CAPTION_LINE = 17;

/** Where each picture is, with room for so many lines of caption below it. Rows that do not fill the height are centred. */
export function gridOfPanels(count: number, columns: number, size: Size, captionLines: number): Rectangle[] {
  const rows = Math.ceil(count / columns);
  const width = Math.floor(size.width / columns);
  const caption = captionLines === 0 ? 0 : CAPTION_LINE * captionLines + 8;
  const height = Math.max(
    Math.floor(Math.min(size.height / rows - caption, count > 1 ? width / 1.1 : Infinity)),
    1,
  );
  const top = Math.max(Math.floor((size.height - rows * (height + caption)) / 2), 0);
  return Array.from({ length: count }, (_, k) => ({
    x: (k % columns) * width,
    y: top + Math.floor(k / columns) * (height + caption),
    width,
    height,
  }));
}

/** The lines of a caption, centred below a panel's picture. */
export function captionMarkup(lines: readonly string[], { x, y, width, height }: Rectangle): Markup[] {
  return lines.map((line, k) => label(line, { x: x + width / 2, y: y + height + CAPTION_LINE * (k + 0.5) }));
}
