// Figures are described once, as markup, for the screen and for every kind of file.
//
//     surface/          3D pictures ────────────┐             ┌──► the screen, and SVG (markup.ts)
//     basis/, approximation/ ──► flat/ plots ───┴──► Markup ──┴──► PDF (pdf.ts)
//                                  └──► pgfplots and CSV
//
// Start with flat/figure.ts for plots, and with surface/surface-figure.ts for 3D pictures. Both kinds share text.ts,
// ticks.ts and legend.ts. This file gives a figure its size on paper.
//
// A figure is laid out in pixels with letters of one size. To print it with other letters, it is laid out wider or narrower and scaled.

import { finiteNumber, refuseValue } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { type Markup, rounded, toXml } from "./markup.ts";
import { FONT_SIZE } from "./text.ts";

export interface PrintSize {
  /** SVG, PDF and pgfplots: the figure's width in centimetres. */
  readonly width?: number;
  /** SVG, PDF and pgfplots: the size of its letters in points. The default is 9. */
  readonly typeSize?: number;
}

export const USUAL_TYPE_SIZE = 9;
const POINTS_PER_CM = 72 / 2.54;

/** The scale at which a figure's letters come out at the type size that was asked for. */
export const pointsPerPixel = ({ typeSize = USUAL_TYPE_SIZE }: PrintSize): number => typeSize / FONT_SIZE;

/** Narrower, the labels leave no room for a picture. Wider, a 3D picture's depth buffer takes gigabytes. */
const [NARROWEST, WIDEST] = [200, 3000];

/** The width to lay a figure out at, in pixels. Refuses a size that cannot be drawn. */
export function layoutWidth(size: PrintSize, usual: number): number {
  const { width, typeSize = USUAL_TYPE_SIZE } = size;
  if (!(finiteNumber("the type size", typeSize) >= 4 && typeSize <= 72))
    refuseValue("the type size", "from 4 to 72 points", typeSize);
  if (width === undefined) return usual;
  const pixels = (finiteNumber("the width", width) * POINTS_PER_CM) / pointsPerPixel(size);
  if (pixels >= NARROWEST && pixels <= WIDEST) return pixels;
  const [least, most] = [NARROWEST, WIDEST].map(
    (limit) => (limit * width) / pixels || (limit * pointsPerPixel(size)) / POINTS_PER_CM,
  );
  throw new LupasError(
    `with letters of ${typeSize} points, a figure is from ${Math.ceil(10 * least) / 10} to ${Math.floor(most)} cm wide, and not ${width}`,
  );
}

/** The text of an SVG file. It has a physical size only if one was asked for. */
export function svgText(markup: Markup, size: PrintSize = {}): string {
  const inPoints = (side: string): string =>
    `${rounded(Number(markup.attributes?.[side]) * pointsPerPixel(size))}pt`;
  const physical = (size.width ?? size.typeSize) !== undefined && {
    width: inPoints("width"),
    height: inPoints("height"),
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${toXml({ ...markup, attributes: { ...markup.attributes, ...physical } })}\n`;
}
