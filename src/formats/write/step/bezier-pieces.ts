// A Lupaş patch is exactly a rational Bézier patch, but with q/p far from 1 its weights span more than CAD kernels
// can bear. The weights of a smaller part span less, so segments that are too steep are halved, round by round.
//
// Cuts are kept for each strip, a run of patches joined side by side, so that neighbours are cut at the same places.

import { BEZIER, fullKernelOf, type Basis } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { dotRows, type Matrix, multiply, transpose } from "../../../basis/matrix.ts";
import { formatCount } from "../../../basis/phrases.ts";
import { cached } from "../../../geometry/collections.ts";
import {
  type Curve,
  degreeOf,
  type Direction,
  DIRECTIONS,
  type Model,
  type Patch,
  type Surface,
  surfaceAt,
} from "../../../geometry/model.ts";
import { transform, transformNet } from "../../../geometry/polygon.ts";
import type { Join } from "../../../geometry/seams/gaps.ts";
import type { Strip } from "../../../geometry/seams/strips.ts";
import { cellCountOf, evenPositions, type Grid } from "../../../mesh/layout.ts";
import { spread, tiesOf } from "../../../mesh/ties.ts";
import { fewestSegments } from "../../../mesh/tolerance/sampler.ts";
import { subdivide, symmetrize } from "../../../mesh/tolerance/spacing.ts";

/**
 * How far the weights of one piece may span. OpenCascade loses points on some patches from a span of 30,
 * and on all by 1e9; the wider span is for models that the narrow one would cut into too many pieces.
 */
const SPANS = { safe: 10, tolerable: 300 };
/** Cutting stops at this many control points in all. */
const MOST_POINTS = 1_000_000;
/** Beyond this, a segment is nearly as short as doubles can tell apart. */
const MOST_HALVINGS = 50;

/** For each segment of a patch's grid, the matrix that gives its piece in Bézier form. */
type Splitter = Record<Direction, Matrix[]>;
/** The segments of a patch's grid over which the weights still span too much. */
type Steep = Record<Direction, Set<number>>;
type MatrixSource = (basis: Basis, degree: number, from: number, to: number) => Matrix;

/**
 * Joined again, more pieces than this along one patch make a face whose parameter crowds so much that
 * OpenCascade loses points on it.
 */
const MOST_REJOINED = 4;

export interface BezierPieces {
  readonly pieces: readonly Patch[];
  /** Whether two pieces that follow one another in a direction must stay in different faces. */
  staysApart(before: Patch, after: Patch, direction: Direction): boolean;
}

/**
 * The patches as rational Bézier patches with balanced weights, halved until each is fit for a CAD kernel.
 * A cut runs on through closed seams, so the pieces still meet edge to edge.
 */
export function bezierPieces(model: Model): BezierPieces {
  const splitters = splittersWithin(model, SPANS.safe) ?? splittersWithin(model, SPANS.tolerable);
  if (!splitters) throw tooManyPieces();
  const splitterOfPiece = new Map(
    splitters.flatMap((splitter, patch) =>
      split(surfaceAt(model, patch), splitter).map((piece) => [piece, splitter]),
    ),
  );
  return {
    pieces: [...splitterOfPiece.keys()],
    staysApart(before, after, direction) {
      const splitter = splitterOfPiece.get(before);
      return splitter === splitterOfPiece.get(after) && (splitter?.[direction].length ?? 0) > MOST_REJOINED;
    },
  };
}

const tooManyPieces = (): LupasError =>
  new LupasError(
    `splitting this model until its weights suit CAD passes the limit of ${formatCount(MOST_POINTS)} control points; bring q/p nearer to 1, or export a mesh`,
  );

/**
 * For each patch, the cuts that bring its pieces' weights within `span`. It is undefined if they would be too many.
 */
function splittersWithin(model: Model, span: number): Splitter[] | undefined {
  const { strips } = tiesOf(model);
  let cuts = strips.map((strip) => evenPositions(Math.min(fewestSegments(model, strip), 2)));
  const grids: Grid[] = [];
  const matrixOf = matrices();
  for (let round = 0; round < MOST_HALVINGS; round++) {
    strips.forEach((strip, s) => spread(model, strip, cuts[s], grids));
    // A model that needs no cut is never too large.
    if (round > 0 && pointCount(model, grids) > MOST_POINTS) return undefined;
    const splitters = grids.map((grid, patch) => splitterOf(surfaceAt(model, patch), grid, matrixOf));
    const steep = splitters.map((splitter, patch) => steepSegments(model.patches[patch], splitter, span));
    if (steep.every(({ u, v }) => u.size + v.size === 0)) return splitters;
    cuts = strips.map((strip, s) => halveSteep(strip, cuts[s], steep));
  }
  throw tooSteep();
}

function splitterOf(surface: Surface, grid: Grid, matrixOf: MatrixSource): Splitter {
  const [u, v] = DIRECTIONS.map((direction) =>
    Array.from(grid[direction].subarray(1), (to, k) =>
      matrixOf(surface[direction], degreeOf(surface, direction), grid[direction][k], to),
    ),
  );
  return { u, v };
}

function split(surface: Surface, { u, v }: Splitter): Patch[] {
  return u.flatMap((across) =>
    v.map((along) => {
      const { points, weights } = transformNet(surface, across, along);
      return { points, ...(weights && { weights }) };
    }),
  );
}

/** Works on the weights alone, which is far quicker than making the pieces. */
function steepSegments({ points, weights }: Patch, { u, v }: Splitter, span: number): Steep {
  const given = weights ?? points.map((row) => row.map(() => 1));
  const steep = { u: new Set<number>(), v: new Set<number>() };
  u.forEach((across, i) => {
    const band = multiply(across, given);
    v.forEach((along, j) => {
      const piece = band.map((row) => along.map((factors) => dotRows(factors, row)));
      if (spanOf(piece.flat()) <= span) return;
      const [spanU, spanV] = [transpose(piece), piece].map((lines) => Math.max(...lines.map(spanOf)));
      if (spanU >= spanV) steep.u.add(i);
      if (spanV >= spanU) steep.v.add(j);
    });
  });
  return steep;
}

/** Halves each segment that is too steep in any patch of the strip. */
function halveSteep(
  { members, twisted }: Strip<Join>,
  cuts: Float64Array,
  steep: readonly Steep[],
): Float64Array {
  const parts = new Float64Array(cuts.length - 1).fill(1);
  for (const { patch, direction, reversed } of members) {
    for (const k of steep[patch][direction]) {
      // A twisted strip comes back to itself reversed, so its cuts must be symmetric.
      if (!reversed || twisted) parts[k] = 2;
      if (reversed || twisted) parts[parts.length - 1 - k] = 2;
    }
  }
  return twisted ? symmetrize(subdivide(cuts, parts)) : subdivide(cuts, parts);
}

/** {@link bezierPieces} for a curve. */
export function curvePieces(curve: Curve, from = 0, to = 1): Curve[] {
  const degree = curve.points.length - 1;
  const piece = transform(curve, fullKernelOf(curve.basis, "an exact export").bezierMatrix(degree, from, to));
  if (spanOf(piece.weights) <= SPANS.safe) return [{ basis: BEZIER, ...piece }];
  if (to - from < 2 ** -MOST_HALVINGS) throw tooSteep();
  return [...curvePieces(curve, from, (from + to) / 2), ...curvePieces(curve, (from + to) / 2, to)];
}

/** The ratio of the greatest weight to the least. It is infinite unless all are positive and finite. */
function spanOf(weights: readonly number[] = [1]): number {
  return weights.every((weight) => weight > 0 && weight < Infinity)
    ? Math.max(...weights) / Math.min(...weights)
    : Infinity;
}

/** Returns a source that makes each matrix once, since many patches are cut at the same places. */
function matrices(): MatrixSource {
  const known = new Map<string, Matrix>();
  const nameOf = cached((basis: Basis) => JSON.stringify(basis));
  return (basis, degree, from, to) => {
    const key = `${nameOf(basis)} ${degree} ${from} ${to}`;
    const matrix = known.get(key) ?? fullKernelOf(basis, "an exact export").bezierMatrix(degree, from, to);
    known.set(key, matrix);
    return matrix;
  };
}

function pointCount({ patches }: Model, grids: readonly Grid[]): number {
  return patches.reduce(
    (sum, { points }, k) => sum + cellCountOf(grids[k]) * points.length * points[0].length,
    0,
  );
}

const tooSteep = (): LupasError =>
  new LupasError("the weights span too much to be split into pieces that suit CAD");
