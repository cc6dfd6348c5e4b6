import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { LIMITS } from "../../../basis/arguments.ts";
import { BEZIER } from "../../../basis/basis.ts";
import { LupasError, outcomeOf } from "../../../basis/errors.ts";
import { formatCount } from "../../../basis/phrases.ts";
import { checkCount } from "../../../geometry/check.ts";
import { type Curve, modelOf } from "../../../geometry/model.ts";
import { type Polygon, withNet } from "../../../geometry/polygon.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { lineAt, refuse } from "../../text/refusal.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { moverOf, segmentsOfPath } from "./path.ts";

/** A pasted `d` attribute, with or without its name. */
const BARE_PATH = /^(?:d ?= ?)?["']?\s*([Mm]\s*[-+.\d][-+.,\d\seEMmLlHhVvCcSsQqTtAaZz]*)["']?$/;
const GROUPS = ["svg", "g", "a", "switch"];
const NOT_CURVES = ["text", "image", "foreignObject"];

/** `use` can repeat a group that repeats a group, so the elements are counted as they are met. */
const MOST_ELEMENTS = 200_000;
const DEEPEST = 100;

type Mover = (point: Vec3) => Vec3;

/** The outlines of a drawing as curves, with y turned upwards so that they look as they do in a browser. */
export const svg: Reader = {
  name: "svg",
  label: "SVG paths (.svg)",
  claim: ({ text }) => (isSvg(text) || BARE_PATH.test(text.trim()) ? CLAIM.signature : CLAIM.none),

  read({ text }) {
    const bare = BARE_PATH.exec(text.trim())?.[1];
    const warnings = new Set<string>();
    const root = bare ? undefined : rootOf(text);
    const [, top = 0, , height = 0] = (root?.attributes.viewBox ?? "")
      .trim()
      .split(/[\s,]+/)
      .map((part) => Number(part) || 0);
    const upright: Mover = ([x, y]) => [x, top + height - y, 0];
    const segments = root ? segmentsOfDrawing(root, text, warnings) : segmentsOfPath(bare ?? "");
    if (segments.length === 0)
      throw new LupasError(
        `this SVG has no path or shape${warnings.size > 0 ? "; turn its text into paths, or trace its picture" : ""}`,
      );
    checkCount("curves", segments.length);
    const curves = segments.map((segment): Curve => ({
      basis: { ...BEZIER },
      ...withNet(segment, { ...segment, points: segment.points.map(upright) }),
    }));
    return {
      model: modelOf({ up: "y", curves }),
      assumptions: ["Turned y upwards."],
      warnings: [...warnings],
    };
  },
};

export const isSvg = (text: string): boolean =>
  /^\s*</.test(text) &&
  /^<(\w+:)?(svg|path|g)\b/.test(
    /<[a-z][\w:]{0,20}/i.exec(text.slice(0, 100_000).replace(/<!--[^]*?(-->|$)/g, ""))?.[0] ?? "",
  );

function rootOf(text: string): XmlElement {
  try {
    return parseXml(text.trimStart(), { includeOffsets: true, ignoreUndefinedEntities: true })
      .root as XmlElement;
  } catch (error) {
    if (error instanceof XmlError)
      refuse(error.line, `not valid SVG: ${error.message.split(" (line")[0].slice(0, 100)}`);
    throw new LupasError("the SVG is nested too deeply to read", { cause: error });
  }
}

function segmentsOfDrawing(root: XmlElement, text: string, warnings: Set<string>): Polygon[] {
  const childrenOf = (element: XmlElement): XmlElement[] =>
    element.children.filter((child) => child instanceof XmlElement);
  const all = [root];
  for (const element of all) for (const child of childrenOf(element)) all.push(child);
  const byId = new Map(all.map((element) => [`#${element.attributes.id}`, element]));
  const segments: Polygon[] = [];
  let met = 0;

  const visit = (element: XmlElement, outer: Mover, depth: number, isUsed = false): void => {
    const { attributes } = element;
    const [name, style] = [element.name.replace(/^svg:/, ""), attributes.style ?? ""];
    const here = (): number => lineAt(text, element.start);
    if (++met > MOST_ELEMENTS || depth > DEEPEST || segments.length > LIMITS.curves)
      refuse(
        here(),
        `the drawing refers to itself, or is past the limit of ${formatCount(LIMITS.curves)} curves`,
      );
    if (attributes.display === "none" || /display\s*:\s*none/.test(style))
      return void warnings.add("Skipped what is hidden.");
    if (/(^|[;\s])transform\s*:/.test(style) || (depth > 0 && attributes.viewBox))
      warnings.add("Ignored a transform in a style, or an inner viewBox.");
    if (attributes["clip-path"]) warnings.add("Ignored clipping.");
    if (NOT_CURVES.includes(name)) warnings.add("Skipped text and pictures.");

    const shift =
      name === "use" || (name === "svg" && depth > 0)
        ? ` translate(${lengthOf(element, "x")} ${lengthOf(element, "y")})`
        : "";
    const own = moverOf((attributes.transform ?? "") + shift);
    const move: Mover = (point) => outer(own(point));
    const target = name === "use" && byId.get(attributes.href ?? attributes["xlink:href"]);
    if (target) visit(target, move, depth + 1, true);
    if (GROUPS.includes(name) || (isUsed && name === "symbol"))
      for (const child of childrenOf(element)) visit(child, move, depth + 1);
    const { value = [], problem } = outcomeOf(() => segmentsOfPath(outlineOf(element, name)));
    if (problem) refuse(here(), problem);
    for (const segment of value) segments.push({ ...segment, points: segment.points.map(move) });
  };
  visit(root, (point) => point, 0);
  return segments;
}

/** Pixels in each of CSS's absolute units. */
const PIXELS: Readonly<Record<string, number>> = {
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
  pt: 96 / 72,
  pc: 16,
};

function lengthOf({ attributes }: XmlElement, name: string): number {
  const text = attributes[name]?.trim() ?? "";
  return (parseFloat(text) || 0) * (PIXELS[text.slice(-2)] ?? 1);
}

/** Any shape as a path; nothing for an element that is none. */
function outlineOf(element: XmlElement, name: string): string {
  const { d = "", points = "" } = element.attributes;
  const [x, y, width, height, cx, cy, r, rx, ry, x1, y1, x2, y2] =
    "x y width height cx cy r rx ry x1 y1 x2 y2".split(" ").map((key) => lengthOf(element, key));
  const [a, b] = [r || rx || ry, r || ry || rx];
  if (name === "path") return d;
  if (name === "line") return `M${x1} ${y1}L${x2} ${y2}`;
  if (name === "polyline" || name === "polygon")
    return points.trim() && `M${points}${name === "polygon" ? "Z" : ""}`;
  if (name === "circle" || name === "ellipse")
    return `M${cx + a} ${cy}A${a} ${b} 0 0 1 ${cx - a} ${cy}A${a} ${b} 0 0 1 ${cx + a} ${cy}`;
  // A rectangle in percent is a background.
  if (name !== "rect" || element.attributes.width?.endsWith("%")) return "";
  const [w, h] = [Math.min(a, width / 2), Math.min(b, height / 2)];
  const corner = (toX: number, toY: number): string => `A${w} ${h} 0 0 1 ${toX} ${toY}`;
  const [right, bottom] = [x + width, y + height];
  return `M${x + w} ${y}H${right - w}${corner(right, y + h)}V${bottom - h}${corner(right - w, bottom)}H${x + w}${corner(x, bottom - h)}V${y + h}${corner(x + w, y)}`;
}
