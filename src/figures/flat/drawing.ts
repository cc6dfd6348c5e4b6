// A flat figure as markup. All its styling is in attributes, so that it can stand alone as a file.

import { KEY_WIDTH, legendMarkup } from "../legend.ts";
import { documentAttributes, group, label, type Markup, pathOf, rounded } from "../markup.ts";
import { layoutWidth, type PrintSize } from "../print.ts";
import { FONT_SIZE } from "../text.ts";
import type { Figure, Mark } from "./figure.ts";
import { type Box, LINE_HEIGHT, MARGIN, type Page, pageOf, type Pane } from "./page.ts";
import { isNear, linesNear, type PagePoint } from "./path.ts";
import { AREA_OPACITY, colorOf, dashOf, type Theme } from "./pens.ts";

/** At 9 points it is as wide as a page's text. */
const USUAL_WIDTH = 720;

/** On paper a figure grows taller before a row of plots gets less than this, in pixels. */
const PRINTED_PLOT_HEIGHT = 200;

/** The height at the usual width, in pixels. The first plot has a row to itself, and the others share rows in pairs. */
function usualHeight(plotCount: number): number {
  if (plotCount > 3) return 880;
  return plotCount > 1 ? 680 : 500;
}

/** Lays a figure out for a file, which is the same whatever the window's size. */
export function printedPage(figure: Figure, size: PrintSize = {}): Page {
  const width = layoutWidth(size, USUAL_WIDTH);
  const height = Math.round((width / USUAL_WIDTH) * usualHeight(figure.plots.length));
  return pageOf(figure, { width, height }, PRINTED_PLOT_HEIGHT);
}

/** Draws a page that has been laid out, in the colours of the screen or of paper. */
export function pageMarkup({ width, height, title, legend, panes }: Page, theme: Theme): Markup {
  const entries = legend.marks.map((mark) => ({ name: mark.label ?? "", key: keyMarkup(mark, theme) }));
  return {
    tag: "svg",
    attributes: {
      ...documentAttributes(width, height),
      role: "img",
      "aria-label": title.join(" "),
      "font-family": theme.font,
      "font-size": FONT_SIZE,
      fill: theme.ink,
    },
    children: [
      { tag: "rect", attributes: { width, height, fill: theme.background } },
      ...title.map((line, k) =>
        label(
          line,
          { x: MARGIN, y: MARGIN + 4 + k * LINE_HEIGHT },
          { "text-anchor": "start", "font-weight": 600 },
        ),
      ),
      legendMarkup(entries, legend.rows, legend.top, () => MARGIN),
      ...panes.map((pane, k) => paneMarkup(pane, `lupas-plot-${k}`, theme)),
    ],
  };
}

/** The middle of a pixel, where a hairline is sharp. */
const crisp = (pixels: number): number => Math.floor(pixels + 1e-6) + 0.5;

/** One plot: its grid, axes and labels, and then its marks, clipped to the box. `id` names that clip. */
function paneMarkup(pane: Pane, id: string, theme: Theme): Markup {
  const { plot, left, top, width, height, x, y, xTicks, yTicks, gutter } = pane;
  const [right, bottom] = [left + width, top + height];
  const [xs, ys] = [xTicks, yTicks].map((ticks) => ticks.map(({ value }) => value));
  const rules = (isDrawn: (value: number) => boolean): number[][] => [
    ...xs.filter(isDrawn).map((value) => [crisp(x(value)), top, crisp(x(value)), bottom]),
    ...ys.filter(isDrawn).map((value) => [left, crisp(y(value)), right, crisp(y(value))]),
  ];
  const axes = [
    [crisp(left), top, crisp(left), crisp(bottom), right, crisp(bottom)],
    ...xs.map((value) => [crisp(x(value)), bottom, crisp(x(value)), bottom + 5]),
    ...ys.map((value) => [left, crisp(y(value)), left - 4, crisp(y(value))]),
  ];
  const tints = theme.hasTints ? plot.marks.filter(({ tinted }) => tinted).map(areaUnder) : [];
  return group({}, [
    {
      tag: "clipPath",
      attributes: { id },
      children: [{ tag: "rect", attributes: { x: left, y: top, width, height } }],
    },
    pathOf(
      rules(() => true),
      { fill: "none", stroke: theme.grid },
    ),
    pathOf(
      rules((value) => value === 0),
      { fill: "none", stroke: theme.muted, "stroke-opacity": 0.3 },
    ),
    pathOf(axes, { fill: "none", stroke: theme.muted }),
    group({ fill: theme.muted, "font-size": FONT_SIZE - 1 }, [
      ...xTicks.map((tick) => label(tick.label, { x: crisp(x(tick.value)), y: bottom + 15 })),
      ...yTicks.map((tick) =>
        label(tick.label, { x: left - 8, y: crisp(y(tick.value)) }, { "text-anchor": "end" }),
      ),
    ]),
    label(plot.x.label, { x: left + width / 2, y: bottom + 33 }),
    label(
      plot.y.label,
      { x: 0, y: -4 },
      { transform: `translate(${left - gutter} ${top + height / 2}) rotate(-90)` },
    ),
    group(
      { "clip-path": `url(#${id})` },
      [...tints, ...plot.marks].map((mark) => markMarkup(mark, pointsOn(pane, mark), pane, theme)),
    ),
  ]);
}

/** A mark's points, in pixels of the page. */
export const pointsOn = (pane: Pane, mark: Mark): PagePoint[] =>
  mark.x.map((value, k) => [pane.x(value), pane.y(mark.y[k])]);

function areaUnder({ x, y, pen }: Mark): Mark {
  return { kind: "area", x: [x[0], ...x, x[x.length - 1]], y: [0, ...y, 0], pen: { ...pen, width: 0 } };
}

/** The sample of a mark that stands beside its name in the legend. */
function keyMarkup(mark: Mark, theme: Theme): Markup {
  const line: PagePoint[] = [
    [0, 0],
    [KEY_WIDTH, 0],
  ];
  const box: PagePoint[] = [
    [0, -5],
    [KEY_WIDTH, -5],
    [KEY_WIDTH, 5],
    [0, 5],
  ];
  let points: PagePoint[] = [[KEY_WIDTH - 8, 0]];
  if (mark.kind === "line") points = line;
  if (mark.kind === "area") points = box;
  return markMarkup(mark, points, { left: 0, top: 0, width: KEY_WIDTH, height: 0 }, theme);
}

function markMarkup(
  { kind, pen, texts }: Mark,
  points: readonly PagePoint[],
  box: Box,
  theme: Theme,
): Markup {
  const color = colorOf(pen, theme);
  if (kind === "line" || kind === "area") {
    return pathOf(kind === "area" ? [[...points, points[0]].flat()] : linesNear(points, box), {
      fill: kind === "area" ? color : "none",
      "fill-opacity": kind === "area" ? AREA_OPACITY : undefined,
      stroke: color,
      "stroke-width": pen.width,
      "stroke-opacity": pen.opacity,
      "stroke-dasharray": dashOf(pen, theme) || undefined,
      "stroke-linejoin": "round",
    });
  }
  const outline = kind === "rings" && { fill: theme.background, stroke: color, "stroke-width": 1.6 };
  return group(
    { fill: color, opacity: pen.opacity, ...outline },
    points.flatMap(([x, y], k) => {
      if (!isNear([x, y], box)) return [];
      return texts
        ? label(texts[k].text, { x: x + texts[k].dx, y: y + texts[k].dy })
        : { tag: "circle", attributes: { cx: rounded(x), cy: rounded(y), r: pen.width } };
    }),
  );
}
