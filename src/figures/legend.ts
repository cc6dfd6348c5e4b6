// The legend that flat figures and surface figures share.

import { group, label, type Markup, rounded } from "./markup.ts";
import { flow, textWidth } from "./text.ts";

/** In pixels: the width of an entry's sample, and the height of a row. */
export const KEY_WIDTH = 30;
export const LEGEND_ROW = 20;

export interface LegendEntry {
  readonly name: string;
  /** A sample, drawn from 0 to `KEY_WIDTH` along x. */
  readonly key: Markup;
}

/** The rows that these names fill, each name with how far it stands from the row's start. */
export function legendRows(
  names: readonly string[],
  width: number,
): { index: number; left: number; right: number }[][] {
  const widths = names.map((name) => Math.round(KEY_WIDTH + 24 + textWidth(name)));
  return flow([...names.keys()], (index) => widths[index], width).map((row) => {
    let right = 0;
    return row.map((index) => {
      const left = right;
      right += widths[index];
      return { index, left, right };
    });
  });
}

/**
 * Draws the entries in their rows. `leftOf` places a row, given its width, and `top` is the middle of the
 * first.
 */
export function legendMarkup(
  entries: readonly LegendEntry[],
  rows: ReturnType<typeof legendRows>,
  top: number,
  leftOf: (rowWidth: number) => number,
): Markup {
  return group(
    { class: "legend" },
    rows.flatMap((row, k) =>
      row.map(({ index, left }) =>
        group(
          {
            transform: `translate(${rounded(leftOf(row[row.length - 1].right) + left)} ${top + k * LEGEND_ROW})`,
          },
          [
            entries[index].key,
            label(entries[index].name, { x: KEY_WIDTH + 6, y: 0 }, { "text-anchor": "start" }),
          ],
        ),
      ),
    ),
  );
}
