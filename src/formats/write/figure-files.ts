// Writes a flat figure as SVG, PDF, pgfplots or CSV.

import { pageMarkup, printedPage } from "../../figures/flat/drawing.ts";
import type { Figure } from "../../figures/flat/figure.ts";
import { PAPER } from "../../figures/flat/pens.ts";
import { pgfplotsText } from "../../figures/flat/pgfplots.ts";
import type { Markup } from "../../figures/markup.ts";
import { type PrintSize, svgText } from "../../figures/print.ts";
import { columnsCsv } from "./columns.ts";
import { encodeText, type Written } from "./writer.ts";

export const FIGURE_FORMATS = ["svg", "pdf", "tex", "csv"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

const asFile = (text: string): Written => ({ chunks: encodeText([text]), notes: [] });

/** The file of a flat figure. CSV holds its plotted numbers, and has no use for the size. */
export async function writeFigure(
  figure: Figure,
  format: FigureFormat,
  size: PrintSize = {},
): Promise<Written> {
  if (format === "csv") return asFile(columnsCsv(figure.columns));
  if (format === "tex") return asFile(pgfplotsText(figure, size));
  return writeMarkup(pageMarkup(printedPage(figure, size), PAPER), format, size);
}

/** The file of any figure that is already drawn. The PDF library and its font load only when they are needed. */
export async function writeMarkup(markup: Markup, format: "svg" | "pdf", size: PrintSize): Promise<Written> {
  return format === "svg"
    ? asFile(svgText(markup, size))
    : (await import("../../figures/pdf.ts")).pdfOf(markup, size);
}
