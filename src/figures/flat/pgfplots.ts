// A flat figure as a LaTeX document. Its plots stand where they do in the PDF, in the data's own coordinates, so they can be edited.

import { formatNumber } from "../../basis/phrases.ts";
import { chunk } from "../../geometry/collections.ts";
import { latexText } from "../latex.ts";
import { KEY_WIDTH, LEGEND_ROW } from "../legend.ts";
import { rounded, simplified } from "../markup.ts";
import { pointsPerPixel, type PrintSize, USUAL_TYPE_SIZE } from "../print.ts";
import type { Tick } from "../ticks.ts";
import { pointsOn, printedPage } from "./drawing.ts";
import type { Figure, Mark } from "./figure.ts";
import { LINE_HEIGHT, MARGIN, type Page, type Pane } from "./page.ts";
import { isNear, linesNear } from "./path.ts";
import { AREA_OPACITY, dashOf, PAPER, type Pen } from "./pens.ts";

/** Writes a length in pixels as a TeX dimension. */
type ToTexLength = (pixels: number) => string;

/** In pixels. TeX is slow, and its memory small, so lines keep only the points that show. */
const SIMPLIFYING_TOLERANCE = 0.05;

/** A whole document for pdflatex, whose one page is the figure. */
export function pgfplotsText(figure: Figure, size: PrintSize): string {
  const page = printedPage(figure, size);
  const length: ToTexLength = (pixels) => `${rounded(pixels * pointsPerPixel(size), 3)}bp`;
  const { typeSize = USUAL_TYPE_SIZE } = size;
  const colors = [...PAPER.series.entries(), ["ink", PAPER.ink], ["muted", PAPER.muted]] as const;
  return [
    "% To use it in a paper, load pgfplots and copy the tikzpicture.",
    "\\documentclass{article}",
    "\\usepackage{pgfplots}",
    "\\pgfplotsset{compat=1.14}",
    "\\newbox\\figurebox",
    "\\begin{document}",
    "\\setbox\\figurebox=\\hbox{%",
    `\\begin{tikzpicture}[font=\\fontsize{${typeSize}}{${rounded(1.2 * typeSize)}}\\selectfont]`,
    ...colors.map(([name, color]) => `\\definecolor{lupas${name}}{HTML}{${color.slice(1).toUpperCase()}}`),
    `\\useasboundingbox (0,0) rectangle (${length(page.width)},${length(-page.height)});`,
    ...headOf(page, length),
    ...page.panes.flatMap((pane) => axisOf(pane, length)),
    "\\end{tikzpicture}}",
    "% The page is cut to the figure.",
    "\\pdfpagewidth=\\wd\\figurebox \\pdfpageheight=\\ht\\figurebox \\hoffset=-1in \\voffset=-1in",
    "\\shipout\\box\\figurebox",
    "\\end{document}\n",
  ].join("\n");
}

/** The title and the legend, as TikZ commands. TikZ's y runs upwards, so the page's heights are negated. */
function headOf({ title, legend }: Page, length: ToTexLength): string[] {
  const at = (x: number, y: number): string => `(${length(x)},${length(-y)})`;
  const text = (x: number, y: number, words: string): string =>
    `\\node[anchor=mid west, inner sep=0] at ${at(x, y)} {${latexText(words)}};`;
  return [
    ...title.map((line, k) => text(MARGIN, MARGIN + 4 + k * LINE_HEIGHT, line)),
    ...legend.rows.flatMap((row, k) =>
      row.flatMap(({ index, left }) => {
        const mark = legend.marks[index];
        const x = MARGIN + left;
        const y = legend.top + k * LEGEND_ROW;
        let sample = `plot coordinates {${at(x + KEY_WIDTH - 8, y)}}`;
        if (mark.kind === "line") sample = `${at(x, y)} -- ${at(x + KEY_WIDTH, y)}`;
        if (mark.kind === "area") sample = `${at(x, y - 5)} rectangle ${at(x + KEY_WIDTH, y + 5)}`;
        return [`\\draw[${styleOf(mark, length)}] ${sample};`, text(x + KEY_WIDTH + 6, y, mark.label ?? "")];
      }),
    ),
  ];
}

const axisNumber = (value: number): string => formatNumber(value, 13);

/** One plot as an `axis` environment, with the same ticks as in the SVG. */
function axisOf(pane: Pane, length: ToTexLength): string[] {
  const { plot, left, top, width, height } = pane;
  const scaleOf = (name: "x" | "y", ticks: readonly Tick[]): string => {
    const [low, high] = pane[name].domain();
    return [
      ...(plot[name].log ? [`${name}mode=log`] : []),
      `${name}min=${axisNumber(low)}, ${name}max=${axisNumber(high)}, ${name}label={${latexText(plot[name].label)}}`,
      `${name}tick={${ticks.map(({ value }) => axisNumber(value)).join()}}`,
      `${name}ticklabels={${ticks.map(({ label }) => `{${latexText(label)}}`).join()}}`,
    ].join(", ");
  };
  return [
    `\\begin{axis}[at={(${length(left)},${length(-top)})}, anchor=north west, scale only axis, width=${length(width)}, height=${length(height)},`,
    "  axis lines*=left, tick align=outside, scaled ticks=false, grid=major, grid style={black!9}, clip mode=individual,",
    `  ylabel style={inner sep=0}, ${scaleOf("x", pane.xTicks)},`,
    `  ${scaleOf("y", pane.yTicks)}]`,
    ...plot.marks.flatMap((mark) => commandsFor(mark, pane, length)),
    "\\end{axis}",
  ];
}

/** Draws one mark. It is clipped and simplified in pixels, and then turned back into the data's coordinates. */
function commandsFor(mark: Mark, pane: Pane, length: ToTexLength): string[] {
  const points = pointsOn(pane, mark);
  const inData = ([x, y]: readonly number[]): string =>
    `${formatNumber(pane.x.invert(x), 9)},${formatNumber(pane.y.invert(y), 9)}`;
  const { kind, texts } = mark;
  if (texts)
    return points.flatMap(([x, y], k) =>
      isNear([x, y], pane)
        ? `\\node[${colorName(mark.pen)}] at (axis cs:${inData([x + texts[k].dx, y + texts[k].dy])}) {${latexText(texts[k].text)}};`
        : [],
    );
  let lines: (readonly (readonly number[])[])[];
  if (kind === "line")
    lines = linesNear(points, pane).map((line) => chunk(simplified(line, SIMPLIFYING_TOLERANCE), 2));
  else if (kind === "area") lines = [points];
  else lines = [points.filter((point) => isNear(point, pane))];
  return lines
    .filter(({ length: count }) => count > 0)
    .map((line) => {
      const rows = chunk(
        line.map((point) => `(${inData(point)})`),
        4,
      ).map((row) => `  ${row.join(" ")}`);
      return `\\addplot[${styleOf(mark, length)}] coordinates {\n${rows.join("\n")}}${kind === "area" ? " -- cycle" : ""};`;
    });
}

const colorName = ({ color }: Pen): string =>
  `lupas${typeof color === "number" ? color % PAPER.series.length : color}`;

function styleOf({ kind, pen }: Mark, length: ToTexLength): string {
  const dashes = dashOf(pen, PAPER)?.split(" ").filter(Boolean) ?? [];
  const stroke = [
    `line width=${length(pen.width)}`,
    "line join=round",
    ...(dashes.length > 0
      ? [
          `dash pattern=${dashes.map((dash, k) => `${k % 2 ? "off" : "on"} ${length(Number(dash))}`).join(" ")}`,
        ]
      : []),
  ];
  const dots = [
    "only marks",
    "mark=*",
    `mark size=${length(pen.width)}`,
    ...(kind === "rings" ? ["mark options={fill=white}"] : []),
  ];
  return [
    colorName(pen),
    ...(kind === "line" || kind === "area" ? stroke : dots),
    ...(pen.opacity === undefined ? [] : [`opacity=${pen.opacity}`]),
    ...(kind === "area" ? ["fill", `fill opacity=${AREA_OPACITY}`] : []),
  ].join(", ");
}
