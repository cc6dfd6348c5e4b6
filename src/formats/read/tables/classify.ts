// Says what a table is. All the reasons are here, as lists of rules in order of strength: the first that applies wins.
//
// There are three questions. As control points, is it a net, curves or heights? As measurements, is it a matrix or a
// list of points? And what do such points lie on? The rules only ask; the tests that they use live with the layouts.

import { LIMITS } from "../../../basis/arguments.ts";
import { transpose } from "../../../basis/matrix.ts";
import { isMonotone } from "../../../basis/numbers.ts";
import { chunk } from "../../../geometry/collections.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { LineError } from "../../text/refusal.ts";
import { AmbiguousSizeError, type Meaning } from "../reader.ts";
import { isSquare } from "./control-points/grid-size.ts";
import type { Layout } from "./control-points/layout.ts";
import {
  isChain,
  isPlainlyCurve,
  lookOf,
  rowsRunAlike,
  runsSmoothly,
} from "./control-points/net-or-curve.ts";
import { hasUnitEndWeights } from "./control-points/unnamed-columns.ts";
import { type Columns, columnsOf } from "./measurements/columns.ts";
import { type Margins, marginsOf } from "./measurements/margins.ts";
import * as shapes from "./measurements/point-shapes.ts";
import type { Table } from "./table.ts";

/** Gives a verdict if it applies. */
type Rule<Facts, Verdict> = (facts: Facts) => Verdict | false | undefined;

function firstVerdict<Facts, Verdict>(
  rules: readonly Rule<Facts, Verdict>[],
  facts: Facts,
): Verdict | undefined {
  for (const rule of rules) {
    const verdict = rule(facts);
    if (verdict) return verdict;
  }
  return undefined;
}

// ---- As control points

/** Without a `likeliest`, the user must choose among the `others` that open. With one, they are worth a warning. */
export interface Ranking {
  readonly likeliest?: Meaning;
  readonly others: readonly Meaning[];
  readonly looksMeasured?: boolean;
}

const plainly = (likeliest: Meaning): Ranking => ({ likeliest, others: [] });
/** The most control points that one curve, or one side of a net, can have. */
const MOST_SIDE = LIMITS.degree + 1;

const CONTROL_POINT_RULES: readonly Rule<Layout, Ranking>[] = [
  // The file says so.
  ({ stated }) => stated && plainly(stated),
  // A net needs a z.
  ({ list }) => list?.blocks[0][0].point.length === 2 && plainly("curve"),
  // A row of rising x over a row of y.
  ({ hasRowsAsAxes, matrix = [], list }) =>
    hasRowsAsAxes && (list || isMonotone(matrix[0])) && plainly("curve"),
  // Each block starts where the one before ends.
  (layout) => isChain(blocksOf(layout)) && plainly("curve"),
  // An index that starts again in each block is how curves are listed.
  (layout) =>
    layout.isNumberedByBlock && netsOf(layout)?.every((net) => lookOf(net) === "curve") && plainly("curve"),
  // The points run on as a curve, and nothing in the file marks the rows that a net would have.
  (layout) => {
    const nets = netsOf(layout);
    if (
      !areCurveSized(layout) ||
      !nets ||
      marksRows(layout) ||
      mayBeSmallMatrix(layout) ||
      !nets.every(isPlainlyCurve)
    )
      return false;
    return {
      likeliest: "curve",
      others: nets.every(rowsRunAlike) && nets[0].flat().length === 4 ? ["surface"] : [],
    };
  },
  // Whatever else can be a net is one. The other meanings are offered if it does not look like one.
  (layout) => {
    const nets = netsOf(layout);
    if (!nets) return false;
    const looksLikeNet = nets.some((net) => lookOf(net) === "surface");
    const mayBeHeights = layout.wide
      ? isSmoothMatrix(layout) || !looksLikeNet
      : mayBeSmallMatrix(layout) && !looksLikeNet;
    const mayBeCurves = layout.mayBeNumbered || !looksLikeNet;
    return {
      likeliest: "surface",
      looksMeasured: layout.list && !looksLikeNet && !areCurveSized(layout),
      others: [...(mayBeHeights ? ["heights" as const] : []), ...(mayBeCurves ? ["curve" as const] : [])],
    };
  },
  // From here on it does not open as a net. Four columns whose last cannot be weights are heights.
  (layout) => mayBeSmallMatrix(layout) && layout.matrix?.some((row) => row[3] <= 0) && plainly("heights"),
  // What is meant for a net is refused for its own fault, or asked for its size, rather than opened as a curve.
  (layout) => layout.list && isFaultyNet(layout) && plainly("surface"),
  (layout) => layout.list && !mayBeSmallMatrix(layout) && plainly("curve"),
  (layout) => layout.wide?.pointWidth === 3 && !isSmoothMatrix(layout) && plainly("surface"),
  // Two long rows are x and y.
  ({ hasRowsAsAxes, matrix, wide }) =>
    hasRowsAsAxes && matrix?.length === 2 && wide?.pointWidth !== 3 && plainly("curve"),
  // Neighbouring columns are alike, as in heights and not in x, y and z.
  (layout) => {
    const { wide, matrix = [], hasRowsAsAxes } = layout;
    if (!wide || hasRowsAsAxes || !isSmoothMatrix(layout)) return false;
    return (
      (wide.pointWidth !== 3 || Math.max(matrix.length, matrix[0].length) > MOST_SIDE) && plainly("heights")
    );
  },
];

export function rankControlPoints(layout: Layout): Ranking {
  return firstVerdict(CONTROL_POINT_RULES, layout) ?? { others: ["heights", "curve", "surface"] };
}

type Rows = readonly (readonly (readonly number[])[])[];

/** So many nets tell what all of them are like. */
const JUDGED_NETS = 50;

/** The nets as rows in the file's order, if it opens as nets. */
function netsOf({ net }: Layout): Rows[] | undefined {
  return net()
    .value?.model.patches.slice(0, JUDGED_NETS)
    .map(({ points }) => transpose(points));
}

const blocksOf = ({ list }: Layout): Rows =>
  list?.blocks.map((block) => block.map(({ point }) => point)) ?? [];

/** Whether it is a list whose blocks are each short enough for one curve. */
const areCurveSized = ({ list }: Layout): boolean =>
  list?.blocks.every(({ length }) => length <= MOST_SIDE) ?? false;

/** Whether blank lines part the rows of its net. */
function marksRows({ list, net }: Layout): boolean {
  const [, rowLength] = net().value?.size ?? [];
  return list?.blocks.every(({ length }) => length === rowLength) ?? false;
}

/** A few rows of four numbers, the last of which do not start and end with 1 as weights mostly do. */
function mayBeSmallMatrix({ list, matrix, mayBeNumbered }: Layout): boolean {
  if (!list || !matrix || mayBeNumbered || list.blocks[0][0].point.length !== 4) return false;
  return matrix[0].length === 4 && matrix.length > 2 && matrix.length <= 8 && !hasUnitEndWeights(matrix);
}

function isSmoothMatrix({ matrix, wide }: Layout): boolean {
  return matrix !== undefined && runsSmoothly(matrix, wide?.pointWidth ?? 2);
}

/** Whether a list that does not open as a net seems meant for one, so that the fault should be reported. */
function isFaultyNet(layout: Layout): boolean {
  const { error } = layout.net();
  const listed = layout.list?.blocks.flat() ?? [];
  const [first, last] = [listed[0].line, listed[listed.length - 1].line];
  // A word in place of one of a net's points would part it into two curves.
  const [textLine, ...moreText] = layout.list?.textLines ?? [];
  const lacksOnePoint =
    moreText.length === 0 &&
    textLine > first &&
    textLine < last &&
    listed.length > 8 &&
    isSquare(listed.length + 1);
  if (error instanceof LineError || lacksOnePoint) return true;
  // Any way of cutting it into rows that looks like a net is a sign of one, perhaps with a point lost.
  const rowLengths =
    error instanceof AmbiguousSizeError
      ? error.sizes.slice(0, 3).map(([, length]) => length)
      : [3, 4, 5, 6].filter((length) => listed.length >= 3 * length - 1);
  const points = listed.slice(0, MOST_SIDE ** 2).map(({ point }) => point);
  return rowLengths.some((length) => {
    const rows = chunk(points, length).filter((row) => row.length === length);
    return lookOf(rows.slice(0, Math.max(length, 4))) === "surface";
  });
}

// ---- As measurements: a matrix, or a list of points

export interface TableFacts {
  readonly table: Table;
  readonly columns: Columns;
  readonly margins: Margins;
}

/** With "ask", the user must name the columns, or say that it is a matrix. */
export type TableKind = "matrix" | "points" | "ask";

/** Wider than this, a table without known names is a matrix however long it is. */
const MOST_ATTRIBUTES = 12;

const TABLE_RULES: readonly Rule<TableFacts, TableKind>[] = [
  ({ columns }) => columns.named.x !== undefined && columns.named.y !== undefined && "points",
  // Names such as "WL0, WL1", dates, or numbers beside an empty corner stand along an axis.
  ({ margins }) => margins.top?.isCertain && "matrix",
  // Dates beside a few columns may be an axis, or just a remark.
  ({ columns, margins }) =>
    columns.dates !== undefined && columns.numeric.length > 2 && margins.areColumnsAlike && "matrix",
  ({ columns }) => columns.numeric.length <= 3 && "points",
  ({ margins }) => margins.top?.isNumbering && "matrix",
  // Many more rows than columns are points with extra columns, and not a strip of heights.
  ({ table, columns }) => columns.count <= MOST_ATTRIBUTES && table.rows.length > 4 * columns.count && "ask",
  // Named columns of very different sizes are different quantities.
  ({ table, margins }) => table.header && !table.header.isComment && !margins.areColumnsAlike && "ask",
];

export function factsOf(table: Table): TableFacts {
  const columns = columnsOf(table);
  return { table, columns, margins: marginsOf(table, columns) };
}

export const classifyTable = (facts: TableFacts): TableKind => firstVerdict(TABLE_RULES, facts) ?? "matrix";

// ---- What a list of points lies on

export interface PointFacts {
  readonly points: readonly Vec3[];
  /** Whether the header gives the columns names of their own, such as time and speed, and not x and y. */
  readonly hasOwnNames: boolean;
}

const PLANE_RULES: readonly Rule<PointFacts, "curve" | "function">[] = [
  ({ points }) => shapes.isAirfoil(points) && "curve",
  // In the file's order x goes back and forth. They are a function only if they form a graph once sorted by x.
  ({ points }) => !shapes.runsAlongX(points) && (shapes.isShuffledGraph(points) ? "function" : "curve"),
  // From here on x only goes one way. The distance from a curve means nothing between different quantities.
  ({ points, hasOwnNames }) => hasOwnNames && !shapes.hasUprightStretch(points) && "function",
  // A curve would follow the noise sideways too, and cut the peaks.
  ({ points }) => shapes.isNoisy(points) && "function",
];

export const classifyPlanePoints = (facts: PointFacts): "curve" | "function" =>
  firstVerdict(PLANE_RULES, facts) ?? "curve";

const SPACE_RULES: readonly Rule<readonly Vec3[], "curve">[] = [
  // Too few points, or points on one line, do not determine a surface.
  (points) => (points.length < 4 || shapes.areOnLine(points)) && "curve",
  (points) => shapes.isPath(points) && "curve",
];

export const classifySpacePoints = (points: readonly Vec3[]): "curve" | "surface" =>
  firstVerdict(SPACE_RULES, points) ?? "surface";

// ---- Control points, or measurements

export interface MeasuredSign {
  readonly reason: string;
  /** Whether reading it as control points would take labels for coordinates. */
  readonly rulesOutNet?: boolean;
}

/** Beyond this a table makes too many patches to be taken for measurements by mistake. */
const MOST_DOUBTED_ROWS = 2000;

/** Why a table that may open as control points is more likely measurements. */
export function signOfMeasurements(table: Table): MeasuredSign | undefined {
  if (table.rows.length > MOST_DOUBTED_ROWS || table.rows.length < 3) return undefined;
  const facts = factsOf(table);
  const { top, left } = facts.margins;
  if (table.header && classifyTable(facts) === "matrix" && top?.isCertain && left)
    return { reason: "it is a matrix with labelled rows and columns", rulesOutNet: true };
  const [x, y, ...more] = facts.columns.numeric;
  const points = table.rows.map(({ values }): Vec3 => [values[x], values[y], 0]);
  const isAirfoil = more.length === 0 && shapes.isAirfoil(shapes.inSeligOrder(points) ?? points);
  return isAirfoil ? { reason: "it looks like the outline of an airfoil" } : undefined;
}
