// SVG as plain data, which becomes a file here and elements in the viewer.

import { clamp } from "../basis/numbers.ts";
import type { Pixel } from "./surface/projection.ts";
import { splitSubscripts } from "./text.ts";

/** An element. An attribute that is undefined is left out. */
export interface Markup {
  readonly tag: string;
  readonly attributes?: Readonly<Record<string, string | number | undefined>>;
  readonly children?: readonly (Markup | string)[];
}

export const group = (attributes: Markup["attributes"], children: readonly Markup[]): Markup => ({
  tag: "g",
  attributes,
  children,
});

/** The attributes that make an `svg` element a document of this size, in pixels. */
export const documentAttributes = (width: number, height: number): Markup["attributes"] => ({
  xmlns: "http://www.w3.org/2000/svg",
  width,
  height,
  viewBox: `0 0 ${width} ${height}`,
});

/** An element and all the elements inside it, in document order. */
export const partsOfMarkup = (node: Markup): Markup[] => [
  node,
  ...(node.children ?? []).flatMap((child) => (typeof child === "string" ? [] : partsOfMarkup(child))),
];

/** Users' text stays text. XML cannot hold most control characters at all. */
const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ").replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Writes an element as text, with all its text and attributes escaped. */
export function toXml({ tag, attributes = {}, children = [] }: Markup): string {
  const listed = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escaped(String(value))}"`,
  );
  const inner = children.map((child) => (typeof child === "string" ? escaped(child) : toXml(child)));
  return `<${tag}${listed.join("")}>${inner.join("")}</${tag}>`;
}

/** Rounds a coordinate, which keeps files small. */
export const rounded = (value: number, decimals = 2): number => Number(value.toFixed(decimals));

/** Text whose middle is at the height y. `P_12` and `P_{1,12}` have subscripts. */
export function label(text: string, { x, y }: Pixel, attributes: Markup["attributes"] = {}): Markup {
  const parts = splitSubscripts(text).map((part, k): Markup | string => {
    if (k === 0) return part;
    const isSubscript = k % 2 === 1;
    if (isSubscript)
      return {
        tag: "tspan",
        attributes: { dy: 3, "font-size": "76%" },
        children: [part.replace(/[{}]/g, "")],
      };
    // Some renderers drop a space after a subscript, so it is a step instead.
    const dx = part.startsWith(" ") ? 4 : undefined;
    return { tag: "tspan", attributes: { dy: -3, dx }, children: [part.trimStart()] };
  });
  return {
    tag: "text",
    attributes: { x: rounded(x), y: rounded(y + 4), "text-anchor": "middle", ...attributes },
    children: parts,
  };
}

/** One path element for several polylines, each given as x, y, x, y, … */
export function pathOf(
  lines: readonly (readonly number[])[],
  attributes: Markup["attributes"],
  decimals = 2,
): Markup {
  const d = lines.map((line) => `M${line.map((value) => rounded(value, decimals)).join(" ")}`).join("");
  return { tag: "path", attributes: { ...attributes, d } };
}

/** Leaves out the points that a polyline can do without, by the method of Douglas and Peucker. */
export function simplified(line: readonly number[], tolerance: number): number[] {
  const kept = [line[0], line[1]];
  // A stack takes the place of recursion. It holds the ends of the stretches that are still to do, nearest last.
  const ends = [line.length - 2];
  let from = 0;
  while (ends.length > 0) {
    const to = ends[ends.length - 1];
    const [dx, dy] = [line[to] - line[from], line[to + 1] - line[from + 1]];
    let furthest = 0;
    let largest = tolerance ** 2;
    for (let k = from + 2; k < to; k += 2) {
      const x = line[k] - line[from];
      const y = line[k + 1] - line[from + 1];
      const t = clamp((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0, 1);
      const squared = (x - t * dx) ** 2 + (y - t * dy) ** 2;
      if (squared > largest) {
        furthest = k;
        largest = squared;
      }
    }
    if (furthest > 0) ends.push(furthest);
    else {
      kept.push(line[to], line[to + 1]);
      from = ends.pop() ?? to;
    }
  }
  return kept;
}
