// Brings in B-splines and NURBS, from callers and from CAD files.
//
// Each span between two knots is a Bézier piece, whose control points a matrix gives from those of the B-spline
// (`bezierMatrixOfSpan`). A surface is cut so along u and then along v. One of a low degree can instead keep its net,
// as a Lupaş spline (clamping.ts).

import {
  acceptOptions,
  checkList,
  checkNumbers,
  checkObject,
  checkWhole,
  isList,
  isRecord,
  LIMITS,
  refuseValue,
} from "../../basis/arguments.ts";
import { BEZIER } from "../../basis/basis.ts";
import { LupasError, within } from "../../basis/errors.ts";
import type { Matrix } from "../../basis/matrix.ts";
import type { Interval } from "../../basis/numbers.ts";
import { counted } from "../../basis/phrases.ts";
import { acceptModel, copyModel } from "../accept.ts";
import { checkCount, checkModel, checkPatchCount, checkPoint } from "../check.ts";
import { once } from "../collections.ts";
import {
  DIRECTIONS,
  type Model,
  modelOf,
  type Patch,
  type Spline,
  type SplineCurve,
  type SplineOption,
  type SplineSurface,
  withSplines,
} from "../model.ts";
import { linesOf, netOfLines, pathLength, type Polygon, transform } from "../polygon.ts";
import { boundsOf, diagonalOf, type Vec3 } from "../vector.ts";
import { clamped, SAME_KNOT } from "./clamping.ts";

/** A control point: three numbers, or an object such as three's Vector4, whose w is the weight. */
export type SplinePoint =
  Vec3 | { readonly x: number; readonly y: number; readonly z: number; readonly w?: number };

export interface BSplineSurface {
  /** In u and in v. */
  readonly degrees: readonly [number, number];
  /** Each has as many as there are points plus the degree plus 1, or two fewer, as in Rhino. They need not be clamped. */
  readonly knots: readonly [readonly number[], readonly number[]];
  /** `points[i][j]` with i along u, never premultiplied by the weights. */
  readonly points: readonly (readonly SplinePoint[])[];
  readonly weights?: readonly (readonly number[])[];
}

export interface BSplineCurve {
  readonly degree: number;
  readonly knots: readonly number[];
  readonly points: readonly SplinePoint[];
  readonly weights?: readonly number[];
}

/**
 * A B-spline or NURBS surface or curve, cut at its knots into a model. That is exactly the same shape at p = q, and at
 * any other Lupaş ratio it is as smooth across the former knots, up to curvature. With `splines`, one of degree 1 to 3 keeps
 * its own net instead, as a Lupaş spline, on which q acts far more.
 *
 * @example
 * const model = fromBSpline({ degrees: [3, 3], knots: [uKnots, vKnots], points }, { splines: true });
 * tessellate({ ...model, u: presets.lupasQ(0.3), v: presets.lupasQ(0.3) });
 */
export function fromBSpline(spline: BSplineSurface | BSplineCurve, options: SplineOption = {}): Model {
  checkObject("the spline", spline);
  checkList("points", spline.points);
  const { splines } = acceptOptions(options);
  const asSpline = (own?: Spline): Model => {
    if (own) return copyModel(checkModel(withSplines(modelOf({}), [own])));
    throw new LupasError("only a B-spline of degree 1 to 3 that is in one piece makes a Lupaş spline");
  };
  if (!("degrees" in spline)) {
    const { pieces, asSpline: own } = cutCurve(
      spline.degree,
      spline.knots,
      polygonOf(spline.points, spline.weights, "points"),
    );
    return splines
      ? asSpline(own?.())
      : acceptModel(modelOf({ curves: pieces.map((piece) => ({ basis: BEZIER, ...piece })) }));
  }
  const { degrees, knots, points, weights } = spline;
  checkList("degrees", degrees, 2);
  checkList("knots", knots, 2);
  if (weights) checkList("weights", weights, points.length);
  const net = netOfLines(points.map((row, i) => polygonOf(row, weights?.[i], `points[${i}]`)));
  const cut = cutSurface(degrees, knots, net);
  return splines
    ? asSpline(cut.asSpline?.())
    : copyModel(checkModel(modelOf({ patches: cut.patches.flat() })));
}

/** Reads points that are lists or objects. Given `weights` override the `w` of objects. */
function polygonOf(
  given: readonly SplinePoint[],
  weights: readonly number[] | undefined,
  name: string,
): Polygon {
  checkList(name, given);
  if (weights !== undefined) checkNumbers("weights", weights, given.length);
  const fields = given.map((point) => (isRecord(point) && !isList(point) ? point : undefined));
  const points = given.map(
    (point, k) => (fields[k] ? [fields[k].x, fields[k].y, fields[k].z] : point) as Vec3,
  );
  if (weights) return { points, weights };
  const ownWeights = fields.map((each) => (each?.w ?? 1) as number);
  return { points, weights: ownWeights.some((weight) => weight !== 1) ? ownWeights : undefined };
}

/** Classical Bézier pieces, and the parameters at which they begin and end. */
export interface CutCurve {
  readonly breaks: readonly number[];
  readonly pieces: readonly Polygon[];
  /** The whole or a part with its own points, if it can be a Lupaş spline. */
  readonly asSpline?: (range?: Interval) => SplineCurve | undefined;
}

/** `patches[i][j]` lies between the breaks i and i + 1 in u, and j and j + 1 in v. */
export interface CutSurface {
  readonly breaks: readonly (readonly number[])[];
  readonly patches: readonly (readonly Patch[])[];
  readonly asSpline?: (ranges?: readonly Interval[]) => SplineSurface | undefined;
}

/** Checks a B-spline curve, and cuts it at its knots. */
export function cutCurve(degree: number, knots: readonly number[], polygon: Polygon): CutCurve {
  checkLine(polygon, "points");
  const plain = withoutEvenWeights(polygon);
  const { spans, hasSlivers } = withoutSlivers(spansBetween(degree, knots, polygon.points.length), [plain]);
  checkCount("curves", spans.length);
  return {
    breaks: endsOf(spans),
    pieces: spans.map((span) => pieceOf(plain, span)),
    asSpline(range) {
      const part = hasSlivers
        ? undefined
        : clamped(degree, wholeKnots(degree, knots, plain.points.length), [plain], range);
      return part && { ...part.lines[0], u: part.direction };
    },
  };
}

/** Checks a B-spline surface, and cuts it at its knots. `degrees` and `knots` have u first. */
export function cutSurface(
  degrees: readonly number[],
  knots: readonly (readonly number[])[],
  { points, weights }: Patch,
): CutSurface {
  points.forEach((row, i) => {
    checkList(`points[${i}]`, row, points[0].length);
    if (weights) checkList(`weights[${i}]`, weights[i], row.length);
    checkLine({ points: row, weights: weights?.[i] }, `points[${i}]`);
  });
  const cuts = DIRECTIONS.map((direction, k) => {
    const all = within(direction, () =>
      spansBetween(degrees[k], knots[k], k === 0 ? points.length : points[0].length),
    );
    return withoutSlivers(all, linesOf({ points, weights }, direction));
  });
  const [across, along] = cuts.map(({ spans }) => spans);
  checkPatchCount(across.length * along.length);
  const columns = linesOf(
    {
      points,
      weights: weights?.every((row) => row.every((weight) => weight === weights[0][0])) ? undefined : weights,
    },
    "u",
  );
  const patches = across.map((span) => {
    const rows = linesOf(netOfLines(columns.map((column) => pieceOf(column, span))), "u");
    return along.map((each) => netOfLines(rows.map((row) => pieceOf(row, each))));
  });
  const asSpline = (ranges: readonly Interval[] = []): SplineSurface | undefined => {
    if (cuts.some(({ hasSlivers }) => hasSlivers)) return undefined;
    const u = clamped(degrees[0], wholeKnots(degrees[0], knots[0], points.length), columns, ranges[0]);
    const rows = u && linesOf(netOfLines(u.lines), "u");
    const v =
      rows && clamped(degrees[1], wholeKnots(degrees[1], knots[1], points[0].length), rows, ranges[1]);
    return v && { ...netOfLines(v.lines), u: u.direction, v: v.direction };
  };
  return { breaks: [across, along].map(endsOf), patches, asSpline };
}

/** Rhino leaves out the first and the last knot, which have no effect. */
const wholeKnots = (degree: number, knots: readonly number[], count: number): readonly number[] =>
  knots.length === count + degree - 1 ? [knots[0], ...knots, knots[knots.length - 1]] : knots;

/** Weights that are all equal have no effect, and are dropped. */
const withoutEvenWeights = ({ points, weights }: Polygon): Polygon => ({
  points,
  weights: weights?.every((weight) => weight === weights[0]) ? undefined : weights,
});

function checkLine({ points, weights }: Polygon, name: string): void {
  for (let k = 0; k < points.length; k++) checkPoint(points[k], name, k);
  if (weights) checkNumbers("weights", weights, points.length);
  if (weights?.some((weight) => !(weight > 0)))
    refuseValue(
      "each weight",
      "above 0",
      weights.find((weight) => !(weight > 0)),
    );
}

/** The stretch between two knots: the first control point that it uses, and the matrix that gives its Bézier points. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly first: number;
  readonly matrix: Matrix;
}

function spansBetween(degree: number, given: readonly number[], count: number): Span[] {
  checkWhole("the degree", degree, 1, LIMITS.degree);
  checkNumbers("knots", given);
  if (count <= degree)
    throw new LupasError(`degree ${degree} needs at least ${degree + 1} points, not ${count}`);
  const knots = wholeKnots(degree, given, count);
  if (knots.length !== count + degree + 1)
    throw new LupasError(
      `${counted(count, "point")} of degree ${degree} need ${count + degree + 1} knots, not ${given.length}`,
    );
  const fall = knots.findIndex((knot, k) => knot < knots[k - 1]);
  if (fall >= 0)
    throw new LupasError(`knots must not decrease, but ${knots[fall]} follows ${knots[fall - 1]}`);
  const least = SAME_KNOT * (knots[count] - knots[degree]);
  const starts = Array.from({ length: count - degree }, (_, k) => k + degree).filter(
    (k) => knots[k + 1] - knots[k] > least,
  );
  if (starts.length === 0) throw new LupasError("the knots leave no interval to draw");
  checkCount("patches", starts.length);
  return starts.map((k) => ({
    from: knots[k],
    to: knots[k + 1],
    first: k - degree,
    matrix: bezierMatrixOfSpan(knots.slice(k - degree + 1, k + degree + 1)),
  }));
}

/** A span is a sliver if its knots are this near, as a share of all, and it is this narrow, as a share of the shape. */
const SLIVER = { knots: 1e-5, width: 5e-5 };

/**
 * Knots that nearly coincide leave spans too narrow to tell their two sides apart. Each is left out, and the span before it
 * ends where the sliver did. That moves a control point along the shape, which hardly changes it.
 */
function withoutSlivers(
  all: readonly Span[],
  lines: readonly Polygon[],
): { spans: readonly Span[]; hasSlivers: boolean } {
  const least = SLIVER.knots * (all[all.length - 1].to - all[0].from);
  const size = once(() => diagonalOf(boundsOf(lines.flatMap(({ points }) => points))));
  const isSliver = (span: Span): boolean =>
    span.to - span.from < least &&
    lines.every((line) => pathLength(pieceOf(line, span).points) < SLIVER.width * size());
  const wide = all.filter((span) => !isSliver(span));
  if (wide.length === all.length || wide.length === 0) return { spans: all, hasSlivers: false };
  const spans = wide.map((span, k) => {
    // A span takes in the slivers after it, and the first one also those before it.
    const opening = k === 0 ? all[0] : span;
    const nextWide = k + 1 < wide.length ? all.indexOf(wide[k + 1]) : all.length;
    const closing = all[nextWide - 1];
    const degree = span.matrix.length - 1;
    const rowOf = (own: Span, row: number): number[] =>
      Array.from(
        { length: closing.first + degree + 1 - opening.first },
        (_, j) => own.matrix[row][opening.first + j - own.first] ?? 0,
      );
    const matrix = span.matrix.map((_, row) => {
      if (row === 0) return rowOf(opening, row);
      return rowOf(row === degree ? closing : span, row);
    });
    return { from: opening.from, to: closing.to, first: opening.first, matrix };
  });
  return { spans, hasSlivers: true };
}

/**
 * The matrix from the control points that act on one span to its Bézier points. The span lies between the middle two
 * of these 2 × degree knots. Those two are raised to full multiplicity, one insertion after another, on rows of the
 * identity.
 */
export function bezierMatrixOfSpan(knots: readonly number[]): Matrix {
  const degree = knots.length / 2;
  const [from, to] = [knots[degree - 1], knots[degree]];
  const rows = Array.from({ length: degree + 1 }, (_, i) =>
    Array.from({ length: degree + 1 }, (_, j) => Number(i === j)),
  );
  const mixed = (i: number, share: number): number[] =>
    rows[i].map((value, j) => (1 - share) * value + share * rows[i + 1][j]);
  for (let level = 1; level < degree; level++) {
    for (let i = 0; i < degree - level; i++) {
      const [low, high] = [knots[i + level - 1], knots[i + degree]];
      rows[i] = mixed(i, (from - low) / (high - low));
    }
  }
  for (let level = 1; level < degree; level++) {
    for (let i = degree; i > level; i--)
      rows[i] = mixed(i - 1, (to - from) / (knots[i + degree - level] - from));
  }
  return rows;
}

const endsOf = (spans: readonly Span[]): number[] => [spans[0].from, ...spans.map(({ to }) => to)];

function pieceOf({ points, weights }: Polygon, { first, matrix }: Span): Polygon {
  return transform(
    {
      points: points.slice(first, first + matrix[0].length),
      weights: weights?.slice(first, first + matrix[0].length),
    },
    matrix,
  );
}
