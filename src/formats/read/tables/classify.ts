// Decides what a table's numbers mean. Each question has a list of rules in order of strength, and the first rule
// that applies gives the answer.
//
//   1. As control points, is it a net, curves or heights?    rankControlPoints
//   2. As measurements, is it a matrix or a list of points?  classifyTable
//   3. What does such a list of points lie on?               classifyPlanePoints, classifySpacePoints
//   4. Was it opened as control points, but is it measured?  signOfMeasurements
//
// The geometric tests that the rules use are in control-points/net-or-curve.ts and measurements/point-shapes.ts.

import { LIMITS } from "../../../basis/arguments.ts";
import { transpose } from "../../../basis/matrix.ts";
import { isMonotone } from "../../../basis/numbers.ts";
import { chunk } from "../../../geometry/collections.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { LineError } from "../../text/refusal.ts";
import { AmbiguousSizeError, type Meaning } from "../reader.ts";
import { isSquare, type ListedPoint } from "./control-points/grid-size.ts";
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

/** The meanings that a table's numbers may have as control points. */
export interface Ranking {
  /** The meaning to open it with. Without one, the user must choose among those of the `others` that can be read. */
  readonly likeliest?: Meaning;
  /** Beside a `likeliest`, these are only mentioned in a warning. */
  readonly others: readonly Meaning[];
  /** Whether the points fill a grid, but look more like data to fit than like a net. */
  readonly looksMeasured?: boolean;
}

const certainly = (likeliest: Meaning): Ranking => ({ likeliest, others: [] });
/** The most control points that one curve, or one side of a net, can have. */
const MOST_POINTS_A_SIDE = LIMITS.degree + 1;

const CONTROL_POINT_RULES: readonly Rule<Layout, Ranking>[] = [
  // The file says what it is, by a size, the name of a column or its brackets.
  ({ stated }) => stated && certainly(stated),
  // A net needs a z.
  ({ list }) => list?.blocks[0][0].point.length === 2 && certainly("curve"),
  // The rows are x, y and perhaps z of a curve. Long rows are taken so only if x rises or falls throughout.
  ({ hasRowsAsAxes, matrix = [], list }) =>
    hasRowsAsAxes && (list || isMonotone(matrix[0])) && certainly("curve"),
  // Each block starts where the one before ends.
  (layout) => isChain(blocksOf(layout)) && certainly("curve"),
  // An index that starts again in each block is how curves are listed.
  (layout) =>
    layout.isNumberedByBlock && netsOf(layout)?.every((net) => lookOf(net) === "curve") && certainly("curve"),
  rankCurveThatFillsGrid,
  rankNet,
  // From here on it does not open as a net. Four columns whose last cannot be weights are heights.
  (layout) => mayBeSmallMatrix(layout) && layout.matrix?.some((row) => row[3] <= 0) && certainly("heights"),
  // What is meant for a net is refused for its own fault, or asked for its size, rather than opened as a curve.
  (layout) => layout.list && isFaultyNet(layout) && certainly("surface"),
  // Any other list of points is a curve.
  (layout) => layout.list && !mayBeSmallMatrix(layout) && certainly("curve"),
  // Lines of x, y, z, x, y, z, … are meant for the rows of a net, so its fault is reported.
  (layout) => layout.wide?.pointWidth === 3 && !isSmoothMatrix(layout) && certainly("surface"),
  // Two long rows are x and y.
  ({ hasRowsAsAxes, matrix, wide }) =>
    hasRowsAsAxes && matrix?.length === 2 && wide?.pointWidth !== 3 && certainly("curve"),
  rankSmoothMatrix,
];

/** Points that happen to fill a grid are a curve if they run on as one, and no blank lines mark the rows of a net. */
function rankCurveThatFillsGrid(layout: Layout): Ranking | undefined {
  const nets = netsOf(layout);
  if (!nets || !areCurveSized(layout) || marksRows(layout) || mayBeSmallMatrix(layout)) return undefined;
  if (!nets.every(isPlainlyCurve)) return undefined;
  const mayBeBilinear = nets.every(rowsRunAlike) && nets[0].flat().length === 4;
  return { likeliest: "curve", others: mayBeBilinear ? ["surface"] : [] };
}

/** Whatever else can be a net is one. The other meanings are offered if it does not look like one. */
function rankNet(layout: Layout): Ranking | undefined {
  const nets = netsOf(layout);
  if (!nets) return undefined;
  const looksLikeNet = nets.some((net) => lookOf(net) === "surface");
  const mayBeHeights = layout.wide
    ? isSmoothMatrix(layout) || !looksLikeNet
    : mayBeSmallMatrix(layout) && !looksLikeNet;
  const others: Meaning[] = [];
  if (mayBeHeights) others.push("heights");
  if (layout.mayBeNumbered || !looksLikeNet) others.push("curve");
  const looksMeasured = layout.list && !looksLikeNet && !areCurveSized(layout);
  return { likeliest: "surface", looksMeasured, others };
}

/** Neighbouring columns are alike in a matrix of heights, and unlike in a run of x, y and z. */
function rankSmoothMatrix(layout: Layout): Ranking | undefined {
  const { wide, matrix = [], hasRowsAsAxes } = layout;
  if (!wide || hasRowsAsAxes || !isSmoothMatrix(layout)) return undefined;
  const isLarge = Math.max(matrix.length, matrix[0].length) > MOST_POINTS_A_SIDE;
  return wide.pointWidth !== 3 || isLarge ? certainly("heights") : undefined;
}

/** Ranks the meanings of a table that is opened as control points. If no rule applies, none is preferred. */
export function rankControlPoints(layout: Layout): Ranking {
  return firstVerdict(CONTROL_POINT_RULES, layout) ?? { others: ["heights", "curve", "surface"] };
}

type Rows = readonly (readonly (readonly number[])[])[];

/** Only this many nets are examined, and the rest are taken to be like them. */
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
  list?.blocks.every(({ length }) => length <= MOST_POINTS_A_SIDE) ?? false;

/** Whether blank lines separate the rows of its net. */
function marksRows({ list, net }: Layout): boolean {
  const [, rowLength] = net().value?.size ?? [];
  return list?.blocks.every(({ length }) => length === rowLength) ?? false;
}

/** Only a table of four columns with this many rows is suspected of being heights, and not weighted points. */
const SMALL_MATRIX_ROWS = { fewest: 3, most: 8 };

/** Whether rows of four numbers could be heights: there are few, and the last column does not start and end with 1, as weights mostly do. */
function mayBeSmallMatrix({ list, matrix, mayBeNumbered }: Layout): boolean {
  if (!list || !matrix || mayBeNumbered || list.blocks[0][0].point.length !== 4) return false;
  const isSmall = matrix.length >= SMALL_MATRIX_ROWS.fewest && matrix.length <= SMALL_MATRIX_ROWS.most;
  return matrix[0].length === 4 && isSmall && !hasUnitEndWeights(matrix);
}

function isSmoothMatrix({ matrix, wide }: Layout): boolean {
  return matrix !== undefined && runsSmoothly(matrix, wide?.pointWidth ?? 2);
}

/** The row lengths of nets of degree 2 to 5, which are tried on a list whose count fits no grid. */
const USUAL_ROW_LENGTHS = [3, 4, 5, 6];
/** Where several grids fit, only this many of the likeliest are tried. */
const JUDGED_SIZES = 3;
/** A net is judged by as many rows as make a square, but by at least those of a bicubic patch. */
const FEWEST_JUDGED_ROWS = 4;

/** Whether a list that does not open as a net seems meant for one, so that the fault should be reported. */
function isFaultyNet(layout: Layout): boolean {
  const { error } = layout.net();
  const listed = layout.list?.blocks.flat() ?? [];
  if (error instanceof LineError || hasTextForOnePoint(listed, layout.list?.textLines ?? [])) return true;
  // Any way of cutting it into rows that looks like a net is a sign of one, perhaps with a point lost.
  const rowLengths =
    error instanceof AmbiguousSizeError
      ? error.sizes.slice(0, JUDGED_SIZES).map(([, length]) => length)
      : USUAL_ROW_LENGTHS.filter((length) => listed.length >= 3 * length - 1);
  const points = listed.slice(0, MOST_POINTS_A_SIDE ** 2).map(({ point }) => point);
  return rowLengths.some((length) => {
    const rows = chunk(points, length).filter((row) => row.length === length);
    return lookOf(rows.slice(0, Math.max(length, FEWEST_JUDGED_ROWS))) === "surface";
  });
}

/** Whether one line of text stands in for a point of a square net larger than 3 × 3, which would else open as two curves. */
function hasTextForOnePoint(listed: readonly ListedPoint[], textLines: readonly number[]): boolean {
  if (textLines.length !== 1) return false;
  const isAmongPoints = textLines[0] > listed[0].line && textLines[0] < listed[listed.length - 1].line;
  const count = listed.length + 1;
  return isAmongPoints && count > 3 * 3 && isSquare(count);
}

// ---- As measurements: a matrix, or a list of points

/** A table with what is known of its columns, and of the labels along its top and side. */
export interface TableFacts {
  readonly table: Table;
  readonly columns: Columns;
  readonly margins: Margins;
}

/** With "ask", the user must name the columns, or say that it is a matrix. */
export type TableKind = "matrix" | "points" | "ask";

/** Wider than this, a table without known names is a matrix however long it is. */
const MOST_ATTRIBUTES = 12;
/** With more rows than this for each column, a table has the proportions of a list and not of a matrix. */
const LIST_ROWS_PER_COLUMN = 4;

const TABLE_RULES: readonly Rule<TableFacts, TableKind>[] = [
  // The header names x and y.
  ({ columns }) => columns.named.x !== undefined && columns.named.y !== undefined && "points",
  // Names such as "WL0, WL1", dates, or numbers beside an empty corner stand along an axis.
  ({ margins }) => margins.top?.isCertain && "matrix",
  // Dates beside a few columns may be an axis, or just a remark.
  ({ columns, margins }) =>
    columns.dates !== undefined && columns.numeric.length > 2 && margins.areColumnsAlike && "matrix",
  // No column is left over after x, y and z.
  ({ columns }) => columns.numeric.length <= 3 && "points",
  // A program numbered the columns, as in V1, V2, V3, so they are no separate quantities.
  ({ margins }) => margins.top?.isNumbering && "matrix",
  // Many more rows than columns are points with extra columns, and not a strip of heights.
  ({ table, columns }) =>
    columns.count <= MOST_ATTRIBUTES && table.rows.length > LIST_ROWS_PER_COLUMN * columns.count && "ask",
  // Named columns of very different sizes are different quantities.
  ({ table, margins }) => table.header && !table.header.isComment && !margins.areColumnsAlike && "ask",
];

/** Gathers what the rules and the readers of measurements need to know of a table. */
export function factsOf(table: Table): TableFacts {
  const columns = columnsOf(table);
  return { table, columns, margins: marginsOf(table, columns) };
}

/** Says whether measurements are a matrix of heights or a list of points. */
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

/** Says whether points of two columns trace a curve, or give y as a function of x. */
export const classifyPlanePoints = (facts: PointFacts): "curve" | "function" =>
  firstVerdict(PLANE_RULES, facts) ?? "curve";

const SPACE_RULES: readonly Rule<readonly Vec3[], "curve">[] = [
  // Too few points, or points on one line, do not determine a surface.
  (points) => (points.length < 4 || shapes.areOnLine(points)) && "curve",
  (points) => shapes.isPath(points) && "curve",
];

/** Says whether points of three columns trace a curve, or are scattered over a surface. */
export const classifySpacePoints = (points: readonly Vec3[]): "curve" | "surface" =>
  firstVerdict(SPACE_RULES, points) ?? "surface";

// ---- Control points, or measurements

/** Evidence that a table holds measurements, with a `reason` that is worded for the user. */
export interface MeasuredSign {
  readonly reason: string;
  /** Whether reading it as control points would take labels for coordinates. */
  readonly rulesOutNet?: boolean;
}

/** Beyond this a table makes too many patches to be taken for measurements by mistake. */
const MOST_DOUBTED_ROWS = 2000;

export const LABELLED_MATRIX = "it is a matrix with labelled rows and columns";

export const isLabelledMatrix = (facts: TableFacts): boolean =>
  Boolean(facts.margins.top?.isCertain && facts.margins.left) && classifyTable(facts) === "matrix";

/** Why a table that may open as control points is more likely measurements. */
export function signOfMeasurements(table: Table): MeasuredSign | undefined {
  if (table.rows.length > MOST_DOUBTED_ROWS || table.rows.length < 3) return undefined;
  const facts = factsOf(table);
  if (table.header && isLabelledMatrix(facts)) return { reason: LABELLED_MATRIX, rulesOutNet: true };
  const [x, y, ...more] = facts.columns.numeric;
  const points = table.rows.map(({ values }): Vec3 => [values[x], values[y], 0]);
  const isAirfoil = more.length === 0 && shapes.isAirfoil(shapes.inSeligOrder(points) ?? points);
  return isAirfoil ? { reason: "it looks like the outline of an airfoil" } : undefined;
}
