// The ways in which one table's numbers can be control points.
//
// A `Layout` holds a reading for each meaning that the numbers could have (curves, a net, or heights), and the facts
// by which ../classify.ts chooses among them. It is made by named-columns.ts if a header names x and y, by arrays.ts
// for a script, and otherwise by unnamed-columns.ts.
//
// The readings themselves are in grid.ts for nets, whose size grid-size.ts finds, and in findings.ts for curves and
// heights. A table with the columns i and j needs no choice, and is read by indexed.ts.

import { type Outcome, outcomeOf } from "../../../../basis/errors.ts";
import { once } from "../../../../geometry/collections.ts";
import { type Findings, type GridSize, type Meaning, type ReadOptions, withNotes } from "../../reader.ts";
import { curveFindings } from "./findings.ts";
import { blockLengths, cutInto, type ListedPoint } from "./grid-size.ts";
import { arrange, gridFindings, namingSkippedLine } from "./grid.ts";

/** For each meaning that the numbers could have, a function that reads them so. */
export type Readings = Partial<Record<Meaning, () => Findings>>;

export interface Layout {
  /** Each is tried only when it is asked for, and may refuse. */
  readonly readings: Readings;
  /** What the file itself says that it is: by a size, the name of a column, or its brackets. */
  readonly stated?: Meaning;
  /** The outcome of reading it as a surface. */
  readonly net: () => Outcome<Findings>;
  /** Where each point has a line: the runs of points between blank lines, and the lines that were skipped as text. */
  readonly list?: {
    readonly blocks: readonly (readonly ListedPoint[])[];
    readonly textLines: readonly number[];
  };
  /** The numbers as they stand, where they might be heights or rows of x and y. */
  readonly matrix?: readonly (readonly number[])[];
  /** Where a line holds several points: how many numbers each has, if the line divides evenly. */
  readonly wide?: { readonly pointWidth?: number };
  /** Whether the curve reading takes the rows for x, y and z. */
  readonly hasRowsAsAxes?: boolean;
  /** Whether the first column starts counting again in each block, so that it could be x or an index. */
  readonly mayBeNumbered?: boolean;
  /** Whether it does, and can only be an index. */
  readonly isNumberedByBlock?: boolean;
}

/** Makes a layout whose surface is read only once, since many rules look at it. */
export function layoutOf(readings: Readings, facts: Omit<Layout, "readings" | "net">): Layout {
  const surface = readings.surface && once(readings.surface);
  return {
    ...facts,
    readings: surface ? { ...readings, surface } : readings,
    net: once(() => (surface ? outcomeOf(surface) : {})),
  };
}

/** The layout of a list of points, one after another. `size` is what the file declares. */
export function listLayout(
  points: readonly ListedPoint[],
  textLines: readonly number[],
  options: ReadOptions,
  { size, notes = [] }: { size?: GridSize; notes?: readonly string[] } = {},
): Layout {
  const blocks = blocksIn(points);
  const nets = () => namingSkippedLine(textLines, () => arrange(points, options.size ?? size));
  return layoutOf(
    {
      curve: () => withNotes(curveFindings(blocks, options.as === "curve"), notes, []),
      surface: () => withNotes(gridFindings(nets()), notes, []),
    },
    { list: { blocks, textLines }, stated: size && "surface" },
  );
}

/**
 * The runs of points between blank lines. One point is no curve, so if any stands alone the blank lines are ignored.
 */
function blocksIn(points: readonly ListedPoint[]): (readonly ListedPoint[])[] {
  const lengths = blockLengths(points);
  return lengths.includes(1) ? [points] : cutInto(points, lengths);
}
