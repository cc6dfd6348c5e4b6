// A flat figure is plain data: plots that hold marks. page.ts lays it out at a size, drawing.ts turns that
// page into SVG markup, and pgfplots.ts writes the figure for LaTeX.

import type { Interval } from "../../basis/numbers.ts";
import type { Column, Table } from "../table.ts";
import type { Axis } from "../ticks.ts";
import type { Pen } from "./pens.ts";

/** One description feeds the screen and every kind of file. In any text, `b_3` is b with the subscript 3. */
export interface Figure {
  readonly title: string;
  /** The first is the main one; the others stand in pairs below it. */
  readonly plots: readonly Plot[];
  /** The plotted numbers by name. They need not be equally long. */
  readonly columns: readonly Column[];
  readonly table?: Table;
}

/** One pair of axes, and what is drawn between them. */
export interface Plot {
  /** What the plot is called by a screen reader. */
  readonly name: string;
  readonly x: LabelledAxis;
  readonly y: LabelledAxis;
  /** Widens one of the domains until a unit is equally long on both axes. */
  readonly isometric?: boolean;
  readonly marks: readonly Mark[];
}

export interface LabelledAxis extends Axis {
  readonly label: string;
}

/** One series of points, in the data's coordinates, and how it is drawn. */
export interface Mark {
  /** An area is its outline, closed and tinted. A line breaks at NaN. */
  readonly kind: "line" | "area" | "dots" | "rings" | "text";
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly pen: Pen;
  /** Its name in the legend. Marks with the same label share an entry. */
  readonly label?: string;
  /** On screen, the area between this line and y = 0 is tinted. */
  readonly tinted?: boolean;
  /** For text: one string per point, and where it sits relative to its point, in pixels. */
  readonly texts?: readonly { text: string; dx: number; dy: number }[];
}

/** The range of the finite values, with a margin of `padding` times its length at each end. */
export function extentOf(lists: readonly (readonly number[])[], padding: number): Interval {
  const values = lists.flat().filter(Number.isFinite);
  if (values.length === 0) return [0, 1];
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  // A range no wider than rounding errors is shown as the constant it is.
  const isFlat = high - low <= 1e-12 * Math.abs(high);
  const margin = isFlat ? Math.abs(high) / 10 || 1 : padding * (high - low);
  return [low - margin, high + margin];
}
