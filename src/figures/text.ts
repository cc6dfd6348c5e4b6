// Measures and wraps a figure's text without a browser, and reads its one piece of notation: `_` starts a
// subscript.

/** The size of a figure's letters, in pixels. */
export const FONT_SIZE = 13;

/** Splits text so that the parts at even indices are plain, and those at odd ones are subscripts. */
export const splitSubscripts = (text: string): string[] =>
  text.split(/_([a-z\d∞]+|\{[^{}]*\})/).map(asWritten);

/** A character for private use, which stands for an underscore that starts no subscript. */
const UNDERSCORE = "\uE000";

/** Protects users' text, such as "depth_m", so that it is drawn as it is written. */
export const verbatim = (text: string): string => text.replaceAll("_", UNDERSCORE);

/** Undoes {@link verbatim}. */
export const asWritten = (text: string): string => text.replaceAll(UNDERSCORE, "_");

/** In ems: the width that a letter is taken to have, and how much less a narrow one has. */
const LETTER_WIDTH = 0.62;
const NARROW_SAVING = 0.29;

/** A little more than the text takes in common sans-serif fonts: an exported file cannot know its font. */
export function textWidth(text: string): number {
  const plain = text.replaceAll("_", "");
  const narrow = plain.match(/[ .,:;|()[\]/fijlrt]/g)?.length ?? 0;
  return FONT_SIZE * (LETTER_WIDTH * plain.length - NARROW_SAVING * narrow);
}

/** Fills rows from the left. An item wider than a row gets one to itself. */
export function flow<Item>(items: readonly Item[], widthOf: (item: Item) => number, width: number): Item[][] {
  const rows: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    if (used + widthOf(item) > width) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(item);
    used += widthOf(item);
  }
  return rows;
}

/** Breaks text at spaces into lines that fit this width, in pixels. */
export function wrap(text: string, width: number): string[] {
  // An equation such as "q = 0.5" stays on one line.
  const words = text.split(/(?<![=\s])\s+(?![=\s])/);
  return flow(words, (word) => textWidth(`${word} `), width).map((row) => row.join(" ").replace(/\s+/g, " "));
}
