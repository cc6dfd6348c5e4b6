import { LupasError } from "../../../basis/errors.ts";
import { counted } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { describeStyle } from "../../text/number.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { isWords } from "../../text/tokens.ts";
import { CLAIM, type Findings, type Reader, type ReadOptions, withNotes } from "../reader.ts";
import type { Arrays } from "../scripts/arrays.ts";
import { HEAD_LINES, Source } from "../source.ts";
import { isSquare, type ListedPoint, squareOf } from "./grid-size.ts";
import { arrange, gridFindings } from "./grid.ts";
import { declares, fromRows } from "./layouts.ts";
import { choose, curveFindings, heightsFindings } from "./meanings.ts";
import { isChain, lookOf } from "./net-or-curve.ts";
import { pointWidth, refuseEmptyCell, type Row, rowsIn } from "./rows.ts";

/** Numbers without named columns: in lines, or in the arrays of a script. */
export const table: Reader = {
  name: "table",
  label: "table or script",

  claim(source) {
    if (source.arrays()) return CLAIM.layout;
    if (source.isJson) return CLAIM.none;
    const [first, second = 0] = source.shape;
    const heading = source.headData()[0]?.values;
    if (heading && heading.length <= 2 && second > heading.length && declaresLines(heading, source))
      return CLAIM.layout;
    return first === undefined || first === 1
      ? hasCountedBlocks(source)
        ? CLAIM.layout
        : CLAIM.none
      : CLAIM.possible;
  },

  read(source, options) {
    const arrays = source.arrays();
    if (arrays) return withNotes(fromArrays(arrays, options), arrays.assumptions, arrays.warnings);
    const { rows: all, labels, isLabelled } = rowsIn(source);
    if (all.length === 0) throw new LupasError("there are no points in it");
    refuseEmptyCell(all);
    const assumptions = [
      ...describeStyle(source.style()),
      ...(isLabelled ? ["The first column names the points."] : []),
    ];
    const warnings = skippedText(labels);
    const blocks = countedBlocks(all);
    if (blocks && (blocks.isCurves || options.as === "curve")) {
      const findings = fromRows(
        blocks.rows,
        { labels },
        { ...options, as: options.as ?? (options.size ? "surface" : "curve") },
      );
      return withNotes(
        findings,
        [...assumptions, "A number on a line of its own gives a count or a degree."],
        warnings,
      );
    }

    const rows = blocks?.rows ?? all;
    const heading =
      all[0].point.length <= 2 && all[1]?.point.length > all[0].point.length ? all[0] : undefined;
    if (heading && !blocks) rows.shift();
    const last = rows[rows.length - 1];
    if (
      last.point.length < 3 &&
      rows[0].point.length > 2 &&
      (heading || options.size || isSquare(rows.length - 1))
    ) {
      warnings.push(`Skipped ${counted(last.point.length, "stray number")} on line ${last.line}.`);
      rows.pop();
    }
    if (heading?.point.length === 1) assumptions.push("The first number counts the points.");
    const layout = { labels, heading: blocks ? undefined : heading, width: pointWidth(source) };
    return withNotes(fromRows(rows, layout, options), assumptions, warnings);
  },
};

/** Whether a first line gives the number of lines below that could be points, or their degree. */
function declaresLines(heading: readonly number[], source: Source): boolean {
  // Two numbers describe one net, so a longer file is something else.
  const most = heading.length === 1 ? heading[0] + 1 : 1000;
  let count = 0;
  for (const line of source.lines())
    if (!isWords(line) && line.tokens.length > heading.length && ++count > most) break;
  return declares(heading, count) || (heading.length === 1 && count === most);
}

function hasCountedBlocks(source: Source): boolean {
  const rows = source
    .headData()
    .map(({ number, values = [] }) => ({ line: number, point: values, startsBlock: false }));
  // The head may end within a block.
  const whole =
    source.head().length < HEAD_LINES
      ? rows
      : rows.slice(
          0,
          rows.findLastIndex(({ point }) => point.length === 1),
        );
  return whole.length > 2 && countedBlocks(whole, whole !== rows) !== undefined;
}

/** Blocks of points that each stand under their count or their degree, perhaps all under the number of blocks. */
function countedBlocks(all: readonly Row[], isPart = false): { rows: Row[]; isCurves: boolean } | undefined {
  const hasTotal = all[0].point.length === 1 && all[1]?.point.length === 1;
  const heads = [...all.keys()].filter((k) => all[k].point.length === 1).slice(Number(hasTotal));
  if (heads[0] !== Number(hasTotal) || (hasTotal && !isPart && all[0].point[0] !== heads.length))
    return undefined;
  const surplus = new Set(
    heads.map((head, k) => (heads[k + 1] ?? all.length) - head - 1 - all[head].point[0]),
  );
  const rows = all.flatMap((row, k) =>
    row.point.length === 1 ? [] : [{ ...row, startsBlock: row.startsBlock || all[k - 1].point.length === 1 }],
  );
  const [extra] = surplus;
  const isPoints =
    rows.length > 1 && rows.every(({ point }) => point.length === rows[0].point.length && point.length <= 5);
  return surplus.size === 1 && [0, 1].includes(extra) && isPoints
    ? { rows, isCurves: extra === 1 }
    : undefined;
}

function fromArrays(arrays: Arrays, options: ReadOptions): Findings {
  const { line } = arrays;
  const listed = (points: readonly (readonly number[])[]): ListedPoint[] =>
    points.map((point, k) => ({ line, point, startsBlock: k === 0 }));
  if (arrays.kind === "fault") throw arrays.fault;
  if (arrays.kind === "table") return fromRows(arrays.blocks.flatMap(listed), {}, options);
  if (arrays.kind === "heights")
    return choose(
      { heights: () => heightsFindings(arrays.heights, line, arrays.x, arrays.y) },
      options,
      "heights",
    );

  const lists = (arrays.kind === "nets" ? arrays.nets.flat() : arrays.lists).map(listed);
  const points = lists.flat();
  const odd = points.findIndex(
    ({ point }) => point.length !== points[0].point.length || point.length < 2 || point.length > 4,
  );
  if (odd >= 0)
    refuse(line, `point ${odd + 1} of this array has ${counted(points[odd].point.length, "number")}`);
  const curve = (): Findings => curveFindings(lists, options.as === "curve");
  if (arrays.kind === "curves")
    return choose({ curve, surface: () => gridFindings(arrange(points, options.size)) }, options, "curve");
  const nets = arrays.kind === "nets" ? arrays.nets : [arrays.lists];
  const isRagged = nets.some((net) => net.some((row) => row.length !== net[0].length));
  const surface = (): Findings => {
    if (options.size) return gridFindings(arrange(points, options.size));
    if (isRagged) refuse(line, "the rows of this net differ in length");
    const width = lists[0].length;
    // A list of 9, 16 or 25 points may also be a whole net.
    const mayBeNets =
      arrays.kind === "lists" &&
      width > 4 &&
      isSquare(width) &&
      lookOf(chunk(arrays.lists[0], Math.sqrt(width))) === "surface";
    if (mayBeNets) return gridFindings(arrange(points, squareOf(width)));
    return gridFindings(nets.flatMap((net) => arrange(listed(net.flat()), [net.length, net[0].length])));
  };
  const isCurves =
    arrays.kind === "lists" &&
    (isRagged ||
      points[0].point.length === 2 ||
      isChain(arrays.lists) ||
      (lists.length === 1 && !isSquare(points.length)));
  return choose({ curve, surface }, options, isCurves ? "curve" : "surface");
}
