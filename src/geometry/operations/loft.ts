// Lofting, also called skinning, passes a surface through a row of section curves.
//
//   1. The sections are made compatible: the same direction, degree and number of curves. Those whose curves do not
//      correspond are matched by arc length (sections.ts).
//   2. A natural cubic spline interpolates each set of matching control points. Between two sections it is a rib.
//   3. The ribs of each curve and gap make one patch, or all are joined into one spline surface (joining.ts).

import { acceptOptions, checkList } from "../../basis/arguments.ts";
import { BEZIER, isSameBasis, kernelOf, ratioOf } from "../../basis/basis.ts";
import { LupasError, within } from "../../basis/errors.ts";
import type { Matrix } from "../../basis/matrix.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { withBreaks, breaksOf } from "../../basis/spline.ts";
import { copyModel } from "../accept.ts";
import { checkModel, checkPatchCount } from "../check.ts";
import { chainFrom } from "../evaluate/lengths.ts";
import {
  type Curve,
  type Model,
  modelOf,
  netsOf,
  type Patch,
  reverseNet,
  splineAt,
  type SplineCurve,
  type SplineOption,
  type SplineSurface,
  withNets,
  withSplines,
} from "../model.ts";
import {
  endOf,
  linesOf,
  netOfLines,
  pathLength,
  type Polygon,
  reversePolygon,
  transform,
} from "../polygon.ts";
import { orientationOf } from "../seams/orient.ts";
import { inSpans, curvesOfSpline } from "../spans.ts";
import { distance, type Vec3 } from "../vector.ts";
import type { Clamped } from "./clamping.ts";
import { toRationalBezier } from "./convert.ts";
import { flippedSpline } from "./edit-splines.ts";
import { elevateCurve } from "./elevate.ts";
import { type Profile, isSplineCurve, splineFrom } from "./from-curve.ts";
import { wholeKnotsOf, type KnotVector, mergedNet, joinLines } from "./joining.ts";
import { curvesCorrespond, cutAlike, matchedSections, splinesAlong } from "./sections.ts";

export interface LoftOptions extends SplineOption {
  /** Joins the end of each section to its start by a straight line, as an airfoil with a blunt trailing edge needs. */
  readonly closed?: boolean;
}

/**
 * A smooth surface through two or more sections, in their order. Each is a curve or a chain of them. u runs along the
 * sections, and v across them as a natural cubic spline, so the patches go on passing through them at any q2.
 *
 * Sections are turned to run the same way. Their curves are matched one to one where they correspond, and otherwise by
 * length between their corners. If they differ in basis or degree, the result is in the classical basis.
 *
 * With `splines` the result is one spline, and a section may be a spline curve. It lies within 1/5,000 of each section's
 * size at p = q, and tension then pulls it away from them to its net.
 *
 * @example
 * const rings = [1, 2, 1].map((radius, z) => circularArcs({ radius, startAngle: 0, endAngle: 2 * Math.PI, center: [0, 0, z] }));
 * const barrel = loft(rings);
 */
export function loft(sections: readonly Profile[], options: LoftOptions = {}): Model {
  checkList("sections", sections);
  const { splines, closed } = acceptOptions(options);
  if (sections.length < 2) throw new LupasError(`a loft needs at least 2 sections, not ${sections.length}`);
  const model = checkModel(splines ? splineLoft(sections, closed) : patchLoft(chainsOf(sections), closed));
  // Along the sections, the way that makes a tube face outwards.
  if (!orientationOf(inSpans(model)).insideOut) return copyModel(model);
  const flipped = netsOf(model).map((net, k) =>
    splineAt(model, k) ? flippedSpline(net as SplineSurface) : reverseNet(net, "u"),
  );
  return copyModel(withNets(model, flipped));
}

const chainsOf = (sections: readonly Profile[], allowsSplines = false): (readonly Curve[])[] =>
  sections.map((section, k) =>
    within(`sections[${k}]`, () =>
      allowsSplines && isSplineCurve(section)
        ? curvesOfSpline(splineFrom(section), BEZIER)
        : chainFrom(section as Curve),
    ),
  );

/** The loft as one patch for each curve of a section and each gap between sections. */
function patchLoft(given: readonly (readonly Curve[])[], closed = false): Model {
  checkPatchCount(Math.max(...given.map(({ length }) => length)) * (given.length - 1));
  const [[{ basis, points }]] = given;
  const isOneToOne = curvesCorrespond(given);
  const isLikeFirst = (curve: Curve): boolean =>
    isSameBasis(curve.basis, basis) &&
    curve.points.length === points.length &&
    (curve.weights?.[0] ?? 1) === 1 &&
    (curve.weights?.at(-1) ?? 1) === 1;
  // The sections keep their own basis only if reversing a curve keeps its shape, and no curve needs converting.
  const areAlike = isOneToOne && kernelOf(basis).symmetric && given.flat().every(isLikeFirst);
  const turned = isOneToOne
    ? alignedChains(areAlike ? given : inOneDegree(given))
    : inOneDegree(cutAlike(matchedSections(given)));
  const chains = closed
    ? turned.map((chain) => [...chain, closingLine(endOf(chain[chain.length - 1], 1), endOf(chain[0], 0), 1)])
    : turned;
  checkPatchCount(chains[0].length * (chains.length - 1));
  const patches = naturalSplineMatrices(gapsBetween(chains)).flatMap((span, k) =>
    chains[0].map((_, piece) =>
      netOfLines(
        ribsOf(
          chains.map((chain) => chain[piece]),
          span,
          k,
        ),
      ),
    ),
  );
  return modelOf({ u: areAlike ? basis : BEZIER, patches });
}

/**
 * The loft as one spline. Sections that are splines with the same knots keep their points, and any others are fitted.
 */
function splineLoft(sections: readonly Profile[], closed = false): Model {
  const own = sections.filter(isSplineCurve).map(splineFrom);
  const blendingOf = ({ u, basis = BEZIER, points }: SplineCurve): string =>
    JSON.stringify([u, ratioOf(basis), points.length]);
  const keepsNets =
    own.length === sections.length && own.every((spline) => blendingOf(spline) === blendingOf(own[0]));
  const open = keepsNets
    ? { direction: own[0].u, lines: alignedSplines(own) }
    : splinesAlong(matchedSections(chainsOf(sections, true)));
  const { direction, lines } = closed && !open.direction.closed ? withClosingSpan(open) : open;
  const spans = naturalSplineMatrices(gapsBetween(lines.map((line) => [line]))).map((span, k) =>
    ribsOf(lines, span, k),
  );
  const { points, weights, v } = joinedAcross(spans);
  const across = withBreaks({ degree: v.degree }, wholeKnotsOf(v).slice(v.degree, -v.degree), undefined);
  const model = modelOf({ u: (keepsNets ? own[0].basis : undefined) ?? BEZIER });
  return withSplines(model, [{ points, ...(weights && { weights }), u: direction, v: across }]);
}

/** The ribs of all the gaps, joined into one spline each. */
function joinedAcross(spans: readonly (readonly Polygon[])[]): Patch & { readonly v: KnotVector } {
  const whole = linesOf(mergedNet([spans.map(netOfLines)]), "v");
  const { lines, ...v } = joinLines(whole, spans[0][0].points.length - 1);
  return { ...netOfLines(lines), v };
}

/** A straight stretch of a degree. Where a section is closed already, it has no length. */
const closingLine = (from: Vec3, to: Vec3, degree: number): Polygon =>
  transform(
    { points: [from, to] },
    evenSteps(degree).map((share) => [1 - share, share]),
  );

/** Adds a straight span from the end of each line to its start, with a corner where it begins. */
function withClosingSpan({ direction, lines }: Clamped): Clamped {
  const { degree, ratios } = direction;
  const breaks = breaksOf(direction, lines[0].points.length);
  const [start, end] = [breaks[0], breaks[breaks.length - 1]];
  const longer = [
    ...breaks,
    ...new Array<number>(degree - 1).fill(end),
    end + (end - start) / (breaks.length - 1),
  ];
  return {
    direction: withBreaks(direction, longer, ratios && [...ratios, null]),
    lines: lines.map((line) => ({
      points: [...line.points, ...closingLine(endOf(line, 1), endOf(line, 0), degree).points.slice(1)],
      ...(line.weights && {
        weights: [...line.weights, ...new Array<number>(degree).fill(line.weights[line.weights.length - 1])],
      }),
    })),
  };
}

/**
 * Turns each spline to twist least against the one before. Only those with even knots can be turned round, or if
 * closed started elsewhere, without changing their knots.
 */
function alignedSplines(splines: readonly SplineCurve[]): Polygon[] {
  const { closed, knots, ratios } = splines[0].u;
  const lines: Polygon[] = [];
  for (const line of splines) {
    const shifted = <T>(items: readonly T[], by: number): T[] => [...items.slice(by), ...items.slice(0, by)];
    const isEven = !knots && !ratios;
    const ways = (isEven ? [line, reversePolygon(line)] : [line]).flatMap(({ points, weights }) =>
      (closed && isEven ? points : [0]).map((_, by) => [
        { points: shifted(points, by), weights: weights && shifted(weights, by) },
      ]),
    );
    lines.push(leastTwisted(ways, lines.length > 0 ? lines.slice(-1) : ways[0])[0]);
  }
  return lines;
}

/** The distances between neighbouring sections, which are the knot intervals across them. */
function gapsBetween(chains: readonly (readonly Polygon[])[]): number[] {
  const gaps = chains.slice(1).map((chain, k) => meanDistance(chain, chains[k]));
  const repeated = gaps.findIndex((gap) => gap === 0);
  if (repeated >= 0)
    throw new LupasError(`sections[${repeated}] and sections[${repeated + 1}] are the same curve`);
  return gaps;
}

/** Over the gap after section `gap`, the curve through each set of matching control points. */
function ribsOf(sections: readonly Polygon[], span: Matrix, gap: number): Polygon[] {
  const isWeighted = sections.some(({ weights }) => weights);
  const ribs = sections[0].points.map((_, i) =>
    transform(
      {
        points: sections.map(({ points }) => points[i]),
        weights: isWeighted ? sections.map(({ weights }) => weights?.[i] ?? 1) : undefined,
      },
      span,
    ),
  );
  if (ribs.some(({ weights }) => weights?.some((weight) => weight < 0)))
    throw new LupasError(
      `the weights change too fast near sections[${gap}] for a smooth loft; add a section there`,
    );
  return ribs;
}

function alignedChains(given: readonly (readonly Polygon[])[]): (readonly Polygon[])[] {
  const chains: (readonly Polygon[])[] = [];
  for (const chain of given)
    chains.push(chains.length > 0 ? alignedChain(chain, chains[chains.length - 1]) : chain);
  return chains;
}

/** Weights this near 1 differ from it only by rounding, and are left out. */
const WEIGHT_ROUNDING = 1e-14;

/** Classical curves with end weights of 1, all of one degree. */
function inOneDegree(chains: readonly (readonly Curve[])[]): Curve[][] {
  const degree = chains.flat().reduce((most, { points }) => Math.max(most, points.length - 1), 1);
  return chains.map((chain) => {
    const pieces: Curve[] = chain.map((curve) => toRationalBezier(curve, { balanced: true }));
    return pieces.map((piece) => {
      while (piece.points.length <= degree) piece = elevateCurve(piece);
      // Weights in a geometric progression change only the speed along the curve.
      const { weights = [1] } = piece;
      const [first, last] = [weights[0], weights[weights.length - 1]];
      const even = weights.map((weight, k) => (weight / first) * (first / last) ** (k / degree));
      return {
        basis: BEZIER,
        points: piece.points,
        ...(even.some((weight) => Math.abs(weight - 1) > WEIGHT_ROUNDING) && { weights: even }),
      };
    });
  });
}

/** The mean distance between matching control points. */
function meanDistance(a: readonly Polygon[], b: readonly Polygon[]): number {
  const gaps = a.flatMap(({ points }, piece) =>
    points.map((point, i) => distance(point, b[piece].points[i])),
  );
  return gaps.reduce((sum, gap) => sum + gap) / gaps.length;
}

/** A chain whose ends are within this share of its length is a loop, and may start at any of its curves. */
const LOOP_GAP = 1e-9;

/** The chain run the way, and if it is a loop from the start, that twists least against the one before. */
function alignedChain(chain: readonly Polygon[], before: readonly Polygon[]): readonly Polygon[] {
  const isLoop =
    distance(endOf(chain[0], 0), endOf(chain[chain.length - 1], 1)) <=
    LOOP_GAP * pathLength(chain.flatMap(({ points }) => points));
  const ways = [chain, chain.map(reversePolygon).reverse()].flatMap((way) =>
    isLoop ? way.map((_, k) => [...way.slice(k), ...way.slice(0, k)]) : [way],
  );
  return leastTwisted(ways, before);
}

/**
 * A later way must twist less by this share, so that rounding does not choose among the ways of a symmetric section.
 */
const TIED_TWIST = 1e-9;

function leastTwisted(ways: readonly (readonly Polygon[])[], before: readonly Polygon[]): readonly Polygon[] {
  const twistOf = (way: readonly Polygon[]): number =>
    way.reduce(
      (sum, { points }, piece) =>
        points.reduce((own, point, i) => own + distance(point, before[piece].points[i]) ** 2, sum),
      0,
    );
  return ways.reduce((best, way) => (twistOf(way) < twistOf(best) * (1 - TIED_TWIST) ? way : best));
}

/** For each gap between sections, the matrix that takes all the sections to the Bézier points of the spline there. */
function naturalSplineMatrices(gaps: readonly number[]): Matrix[] {
  const unit = (k: number): number[] => Array.from({ length: gaps.length + 1 }, (_, j) => Number(j === k));
  if (gaps.length === 1) return [[unit(0), unit(1)]];
  const sum = (a: readonly number[], factor: number, b: readonly number[]): number[] =>
    a.map((value, j) => value + factor * b[j]);
  // The slopes solve a tridiagonal system, which makes the second derivative continuous, and zero at the ends.
  const inverseGaps = [0, ...gaps.map((gap) => gaps[0] / gap), 0];
  // It is solved by the Thomas algorithm for all sections at once, so each slope is a row of factors, one a section.
  const uppers: number[] = [];
  const slopes: number[][] = [];
  for (let k = 0; k <= gaps.length; k++) {
    const [left, right] = [inverseGaps[k], inverseGaps[k + 1]];
    const rightSide = unit(k).map(
      (own, j) => 3 * (left ** 2 * (own - Number(j === k - 1)) + right ** 2 * (Number(j === k + 1) - own)),
    );
    const pivot = 2 * (left + right) - left * (uppers[k - 1] ?? 0);
    uppers.push(right / pivot);
    slopes.push(sum(rightSide, -left, slopes[k - 1] ?? rightSide).map((value) => value / pivot));
  }
  for (let k = gaps.length - 1; k >= 0; k--) slopes[k] = sum(slopes[k], -uppers[k], slopes[k + 1]);
  return gaps.map((_, k) => [
    unit(k),
    sum(unit(k), 1 / inverseGaps[k + 1] / 3, slopes[k]),
    sum(unit(k + 1), -1 / inverseGaps[k + 1] / 3, slopes[k + 1]),
    unit(k + 1),
  ]);
}
