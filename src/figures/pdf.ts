// Draws a figure's markup into a PDF, with the letters that it uses embedded. It knows only the elements that figures are made of.

import { inflateSync } from "fflate";
import PDFDocument from "pdfkit";
import { FONT } from "./font.ts";
import { type Markup, partsOfMarkup } from "./markup.ts";
import { pointsPerPixel, type PrintSize } from "./print.ts";

/** The attributes in force at an element: its own, and those that it inherits. */
type Style = NonNullable<Markup["attributes"]>;

/** The attributes that SVG passes down from a group to its children. */
const INHERITED = /^(fill|stroke|font|text-anchor)/;

/** A PDF of one page, cut to the figure. The notes name any letters that its font lacks. */
export async function pdfOf(
  root: Markup,
  size: PrintSize,
): Promise<{ chunks: Uint8Array[]; notes: string[] }> {
  const scale = pointsPerPixel(size);
  const { width, height } = root.attributes ?? {};
  const parts = partsOfMarkup(root);
  const font = inflateSync(Uint8Array.from(atob(FONT), (char) => char.charCodeAt(0)));
  const pdf = new PDFDocument({
    size: [Number(width) * scale, Number(height) * scale],
    margin: 0,
    pdfVersion: "1.4",
    // PDFKit takes a font's bytes here too, though its types say only a name.
    font: font as unknown as string,
    info: { Title: textIn(parts.find(({ tag }) => tag === "title")), Creator: "Lupas" },
  });
  const chunks: Uint8Array[] = [];
  pdf.on("data", (chunk: Uint8Array) => chunks.push(chunk));
  const ended = new Promise((resolve) => pdf.on("end", resolve));
  const painter = new Painter(pdf.scale(scale), parts);
  for (const child of elementsIn(root)) painter.draw(child, inheritedFrom(root.attributes));
  // The library says nothing of a letter that its font lacks.
  const glyphs = (pdf as unknown as { _font: { font: { hasGlyphForCodePoint(code: number): boolean } } })
    ._font.font;
  const letters = new Set(parts.flatMap((part) => (part.tag === "text" ? [...textIn(part)] : [])));
  const missing = [...letters].filter((letter) => !glyphs.hasGlyphForCodePoint(letter.codePointAt(0) ?? 0));
  pdf.end();
  await ended;
  return {
    chunks,
    notes:
      missing.length > 0
        ? [`The PDF's font lacks ${missing.slice(0, 10).join(" ")}, which show as boxes; SVG has them.`]
        : [],
  };
}

const elementsIn = ({ children = [] }: Markup): Markup[] =>
  children.filter((child) => typeof child !== "string");

const textIn = (node: Markup | string = ""): string =>
  typeof node === "string" ? node.replace(/\p{Cc}/gu, " ") : (node.children ?? []).map(textIn).join("");

const inheritedFrom = (style: Style = {}): Style =>
  Object.fromEntries(
    Object.entries(style).filter(([name, value]) => value !== undefined && INHERITED.test(name)),
  );

const numbersIn = (text: Style[string] = ""): number[] =>
  (String(text).match(/-?[\d.]+(e[-+]?\d+)?/g) ?? []).map(Number);

/** Walks the markup, and draws each element with PDFKit. */
class Painter {
  private readonly pdf: PDFKit.PDFDocument;
  /** The clips and gradients, by the `url(#id)` that other elements refer to them with. */
  private readonly byAddress: Map<string, Markup>;

  constructor(pdf: PDFKit.PDFDocument, parts: readonly Markup[]) {
    this.pdf = pdf;
    this.byAddress = new Map(parts.map((part) => [`url(#${part.attributes?.id})`, part]));
  }

  draw(node: Markup, outer: Style): void {
    const { pdf } = this;
    const { tag, attributes: own = {} } = node;
    if (["title", "clipPath", "linearGradient"].includes(tag)) return;
    const style = {
      ...outer,
      ...inheritedFrom(own),
      opacity: Number(outer.opacity ?? 1) * Number(own.opacity ?? 1),
    };
    pdf.save();
    for (const [, kind, list] of String(own.transform).matchAll(/(\w+)\(([^)]*)\)/g)) {
      const [a, b = 0, c = 0] = numbersIn(list);
      if (kind === "rotate") pdf.rotate(a, { origin: [b, c] });
      else pdf.translate(a, b);
    }
    const clip = this.byAddress.get(String(own["clip-path"]));
    if (clip) this.trace(elementsIn(clip)[0]).clip();
    if (tag === "svg") {
      const [left, top] = numbersIn(own.viewBox);
      this.trace(node)
        .clip()
        .translate(Number(own.x) - left, Number(own.y) - top);
    }
    if (tag === "text") this.write(node, { ...style, "aria-hidden": outer["aria-hidden"] });
    else if (tag === "g" || tag === "svg")
      this.drawGroup(node, { ...style, "aria-hidden": own["aria-hidden"] });
    else if (own.d !== "") this.paint(node, style);
    pdf.restore();
  }

  /** The bands that shade a surface lie on one another, so each must not be see-through on its own. They are paled instead. */
  private drawGroup(node: Markup, style: Style): void {
    const isShading = node.attributes?.["fill-rule"] !== undefined && Number(style.opacity) < 1;
    if (!isShading) return elementsIn(node).forEach((child) => this.draw(child, style));
    const bands = elementsIn(node);
    const paled = (color: string): string =>
      color.replace(/\w\w/g, (hex) =>
        Math.round(255 - Number(style.opacity) * (255 - parseInt(hex, 16)))
          .toString(16)
          .padStart(2, "0"),
      );
    for (const band of bands)
      this.draw(
        { ...band, attributes: { ...band.attributes, fill: paled(String(band.attributes?.fill)) } },
        { ...style, opacity: 1 },
      );
  }

  /** Makes an element's shape the current path, ready to be filled, stroked or clipped to. */
  private trace({ tag, attributes = {} }: Markup): PDFKit.PDFDocument {
    const at = (name: string): number => Number(attributes[name] ?? 0);
    if (tag === "path") return this.pdf.path(String(attributes.d));
    if (tag === "circle") return this.pdf.circle(at("cx"), at("cy"), at("r"));
    return this.pdf.rect(at("x"), at("y"), at("width"), at("height"));
  }

  private paint(node: Markup, style: Style): void {
    const { pdf } = this;
    const opacityOf = (part: string): number => Number(style.opacity) * Number(style[`${part}-opacity`] ?? 1);
    const fill = String(style.fill);
    const stroke = String(style.stroke ?? "none");
    const width = Number(style["stroke-width"] ?? 1);
    const isFilled = fill !== "none";
    const isStroked = stroke !== "none" && width > 0;
    if (isFilled) pdf.fillColor(this.gradient(fill, node) ?? fill, opacityOf("fill"));
    if (isStroked) {
      pdf.strokeColor(stroke, opacityOf("stroke")).lineWidth(width);
      pdf
        .lineJoin(String(style["stroke-linejoin"] ?? "miter") as "miter")
        .lineCap(String(style["stroke-linecap"] ?? "butt") as "butt");
      if (style["stroke-dasharray"]) pdf.dash(numbersIn(style["stroke-dasharray"]) as unknown as number, {});
    }
    const rule = style["fill-rule"] === "evenodd" ? "even-odd" : "non-zero";
    if (isFilled && isStroked) this.trace(node).fillAndStroke(rule);
    else if (isFilled) this.trace(node).fill(rule);
    else if (isStroked) this.trace(node).stroke();
  }

  /** The gradient that a fill refers to, from left to right across a rectangle. Undefined for a plain colour. */
  private gradient(address: string, { attributes: box = {} }: Markup): PDFKit.PDFGradient | undefined {
    const found = this.byAddress.get(address);
    if (!found) return undefined;
    const gradient = this.pdf.linearGradient(Number(box.x), 0, Number(box.x) + Number(box.width), 0);
    for (const { attributes: stop = {} } of elementsIn(found))
      gradient.stop(Number(stop.offset), String(stop["stop-color"]));
    return gradient;
  }

  /** Draws a label as runs of text, each with its own size and offset, which is how subscripts are set. */
  private write({ attributes: own = {}, children = [] }: Markup, style: Style): void {
    const { pdf } = this;
    const size = Number(style["font-size"]);
    const runs = children.map((child) => {
      const attributes = typeof child === "string" ? undefined : child.attributes;
      const { dx = 0, dy = 0, "font-size": percent = "100%" } = attributes ?? {};
      const text = textIn(child);
      const ownSize = (size * parseFloat(String(percent))) / 100;
      return {
        text,
        size: ownSize,
        dx: Number(dx),
        dy: Number(dy),
        width: pdf.fontSize(ownSize).widthOfString(text),
      };
    });
    const width = runs.reduce((sum, run) => sum + run.dx + run.width, 0);
    const shareLeftOfAnchor = ["start", "middle", "end"].indexOf(String(style["text-anchor"] ?? "start")) / 2;
    let x = Number(own.x) - width * shareLeftOfAnchor;
    let y = Number(own.y);
    pdf.fillColor(String(style.fill), Number(style.opacity));
    // A label's halo is a box, or its letters would be selected twice.
    if (style["aria-hidden"]) {
      pdf.roundedRect(x - 1, y - 0.8 * size, width + 2, 1.15 * size, 3).fill();
      return;
    }
    // There is one font, so bold letters are outlined and italic ones slanted.
    const isBold = Number(style["font-weight"]) > 500;
    if (isBold) pdf.strokeColor(String(style.fill)).lineWidth(size / 40);
    for (const run of runs) {
      x += run.dx;
      y += run.dy;
      const look = { fill: true, stroke: isBold, oblique: style["font-style"] === "italic" };
      pdf.fontSize(run.size).text(run.text, x, y, {
        lineBreak: false,
        baseline: "alphabetic",
        features: { liga: false } as unknown as [],
        ...look,
      });
      x += run.width;
    }
  }
}
