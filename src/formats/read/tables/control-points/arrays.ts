// Control points from the arrays of a script, whose brackets say more than a table's lines do.

import { counted } from "../../../../basis/phrases.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { refuse } from "../../../text/refusal.ts";
import type { Rows } from "../../nets/patches.ts";
import type { Findings, ReadOptions } from "../../reader.ts";
import type { Arrays } from "../../scripts/arrays.ts";
import { curveFindings, heightsFindings } from "./findings.ts";
import { isSquare, type ListedPoint, squareOf } from "./grid-size.ts";
import { arrange, gridFindings } from "./grid.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { isChain, lookOf } from "./net-or-curve.ts";
import { rowsLayout } from "./unnamed-columns.ts";

/** The ways to read the arrays that were found in a script. */
export function arraysLayout(arrays: Arrays, options: ReadOptions): Layout {
  const { line } = arrays;
  const listed = (points: readonly (readonly number[])[]): ListedPoint[] =>
    points.map((point, k) => ({ line, point, startsBlock: k === 0 }));
  if (arrays.kind === "fault") throw arrays.fault;
  if (arrays.kind === "heights")
    return layoutOf(
      { heights: () => heightsFindings(arrays.heights, line, arrays.x, arrays.y) },
      { stated: "heights" },
    );

  const lists = pointListsOf(arrays).map(listed);
  const points = lists.flat();
  const longest = arrays.kind === "table" ? Infinity : 4;
  const odd = points.findIndex(
    ({ point }) => point.length !== points[0].point.length || point.length < 2 || point.length > longest,
  );
  if (odd >= 0)
    refuse(line, `point ${odd + 1} of this array has ${counted(points[odd].point.length, "number")}`);
  if (arrays.kind === "table") return rowsLayout(points, { textLines: [] }, options);

  const curve = (): Findings => curveFindings(lists, options.as === "curve");
  if (arrays.kind === "curves")
    return layoutOf(
      { curve, surface: () => gridFindings(arrange(points, options.size)) },
      { stated: "curve" },
    );
  const nets = arrays.kind === "nets" ? arrays.nets : [arrays.lists];
  const isRagged = nets.some((net) => net.some((row) => row.length !== net[0].length));
  const surface = (): Findings => {
    if (options.size) return gridFindings(arrange(points, options.size));
    if (isRagged) refuse(line, "the rows of this net differ in length");
    const width = lists[0].length;
    // A list of 9, 16 or 25 points may also be a whole net.
    const areNets =
      arrays.kind === "lists" &&
      width > 4 &&
      isSquare(width) &&
      lookOf(chunk(arrays.lists[0], Math.sqrt(width))) === "surface";
    if (areNets) return gridFindings(arrange(points, squareOf(width)));
    return gridFindings(nets.flatMap((net) => arrange(listed(net.flat()), [net.length, net[0].length])));
  };
  const areCurves =
    arrays.kind === "lists" &&
    (isRagged ||
      points[0].point.length === 2 ||
      isChain(arrays.lists) ||
      (lists.length === 1 && !isSquare(points.length)));
  return layoutOf({ curve, surface }, { stated: areCurves ? "curve" : "surface" });
}

/** The innermost lists of points: the blocks of a table, the rows of nets, or the lists themselves. */
function pointListsOf(arrays: Exclude<Arrays, { kind: "fault" | "heights" }>): Rows {
  if (arrays.kind === "table") return arrays.blocks;
  return arrays.kind === "nets" ? arrays.nets.flat() : arrays.lists;
}
