// Lays a flat figure out at a size: the title, then the legend, then the plots with their scales and ticks. All
// lengths are in pixels. Nothing is drawn here, so SVG and pgfplots share one layout.

import type { Interval } from "../../basis/numbers.ts";
import { chunk } from "../../geometry/collections.ts";
import { legendRows, LEGEND_ROW } from "../legend.ts";
import type { Size } from "../surface/projection.ts";
import { textWidth, wrap } from "../text.ts";
import { type Axis, type Scale, scaleOf, type Tick, ticksOf } from "../ticks.ts";
import type { Figure, Mark, Plot } from "./figure.ts";

export interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

/** A plot in its place. The box is the area inside the axes. */
export interface Pane extends Box {
  readonly plot: Plot;
  readonly x: Scale;
  readonly y: Scale;
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
  /** How far left of the box the y axis's label stands. */
  readonly gutter: number;
}

/** The marks that the legend names, the rows that they fill, and the middle of the first row. */
export interface Legend {
  readonly marks: readonly Mark[];
  readonly rows: ReturnType<typeof legendRows>;
  readonly top: number;
}

/** A figure that has been laid out. Its title is broken into lines. */
export interface Page extends Size {
  readonly title: readonly string[];
  readonly legend: Legend;
  readonly panes: readonly Pane[];
}

export const MARGIN = 16;
export const LINE_HEIGHT = 20;
/** The room under a plot for its tick labels and its axis's name. */
const BELOW_AXIS = 44;
const LEAST_PLOT_HEIGHT = 160;
/** Narrower than this, plots are stacked. */
const LEAST_ROW_WIDTH = 600;
/** The title is bold, and so this much wider than `textWidth` says. */
const BOLD_WIDENING = 1.05;
/** The main plot's row is taller than the others by this share. */
const MAIN_ROW_EXTRA = 0.45;

/** The figure fills the size, and grows taller where its plots would be too cramped to read. */
export function pageOf(figure: Figure, { width, height }: Size, leastPlotHeight = LEAST_PLOT_HEIGHT): Page {
  const title = wrap(figure.title, (width - 2 * MARGIN) / BOLD_WIDENING);
  const legendTop = MARGIN + LINE_HEIGHT * (title.length + 0.5);
  const legend = legendOf(figure, width, legendTop);
  const top = legendTop + LEGEND_ROW * legend.rows.length;

  const [main, ...others] = figure.plots;
  const rows =
    width < LEAST_ROW_WIDTH || others.length === 0
      ? figure.plots.map((plot) => [plot])
      : [[main], ...chunk(others, 2)];
  const shares = rows.map((_, k) => (k === 0 ? 1 + MAIN_ROW_EXTRA : 1) / (rows.length + MAIN_ROW_EXTRA));
  const room = Math.max(Math.floor(height - top - 4), leastPlotHeight * rows.length);
  const panes = rows.flatMap((row, k) => {
    const rowTop = top + room * shares.slice(0, k).reduce((sum, share) => sum + share, 0);
    const cell = { top: Math.round(rowTop), width: width / row.length, height: Math.round(room * shares[k]) };
    return row.map((plot, column) => paneOf(plot, { ...cell, left: Math.round(column * cell.width) }));
  });
  return { width, height: top + room + 4, title, legend, panes };
}

function legendOf({ plots }: Figure, width: number, top: number): Legend {
  const all = plots.flatMap((plot) => plot.marks);
  const marks = all.filter((mark) => mark.label && all.find(({ label }) => label === mark.label) === mark);
  // Room is kept for a dragged number's digits, or the editor below would jump as the legend rewraps.
  const padded = ({ label = "" }: Mark): string =>
    plots[0].isometric ? label.replace(/(?<== )[\d.]+$/, (digits) => digits.padEnd(5, "0")) : label;
  return { marks, rows: legendRows(marks.map(padded), width - MARGIN), top };
}

/** A plot's scale has at least a few ticks, however short it is. */
const ticksAlong = (axis: Axis, count: number): Tick[] =>
  ticksOf(axis, axis.log ? count : Math.max(count, 3));

/**
 * Places a plot in its cell. The y labels decide how much width is left, and the x labels how many ticks fit in
 * it.
 */
function paneOf(plot: Plot, cell: Box): Pane {
  const height = cell.height - BELOW_AXIS - 6;
  const yCount = Math.round(height / 60);
  const gutter = 16 + Math.ceil(Math.max(plot.isometric ? 26 : 32, widest(ticksAlong(plot.y, yCount))));
  const width = Math.max(Math.round(cell.width - gutter - 2 * MARGIN - 8), 40);
  const left = cell.left + MARGIN + 4 + gutter;
  const { top } = cell;
  const [x, y] = plot.isometric ? isometricAxes(plot, width, height) : [plot.x, plot.y];
  const spacing = Math.max(plot.isometric ? 60 : 70, 1.6 * widest(ticksAlong(x, 10)));
  return {
    plot,
    left,
    top,
    width,
    height,
    gutter,
    x: scaleOf(x, [left, left + width]),
    y: scaleOf(y, [top + height, top]),
    xTicks: ticksAlong(x, plot.isometric ? width / spacing : Math.min(width / spacing, 10)),
    yTicks: ticksAlong(y, plot.isometric ? height / spacing : yCount),
  };
}

const widest = (ticks: readonly Tick[]): number => Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
const lengthOf = ([low, high]: Interval): number => high - low;

/** Widens one domain about its middle, until a unit is equally long on both axes. */
function isometricAxes({ x, y }: Plot, width: number, height: number): [Axis, Axis] {
  const unitsPerPixel = Math.max(lengthOf(x.domain) / width, lengthOf(y.domain) / height);
  const widened = (axis: Axis, pixels: number): Axis => {
    const extra = (unitsPerPixel * pixels - lengthOf(axis.domain)) / 2;
    return { ...axis, domain: [axis.domain[0] - extra, axis.domain[1] + extra] };
  };
  return [widened(x, width), widened(y, height)];
}
