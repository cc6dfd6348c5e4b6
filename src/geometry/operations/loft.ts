import { checkList } from "../../basis/arguments.ts";
import { BEZIER, isSameBasis, kernelOf } from "../../basis/basis.ts";
import { LupasError, within } from "../../basis/errors.ts";
import type { Matrix } from "../../basis/matrix.ts";
import { copyModel } from "../accept.ts";
import { checkModel, checkPatchCount } from "../check.ts";
import { chainFrom } from "../evaluate/lengths.ts";
import { type Curve, type Model, modelOf, reverseNet } from "../model.ts";
import { endOf, netOfLines, pathLength, type Polygon, reversePolygon, transform } from "../polygon.ts";
import { orientationOf } from "../seams/orient.ts";
import { distance } from "../vector.ts";
import { toRationalBezier } from "./convert.ts";
import { elevateCurve } from "./elevate.ts";
import { splitCurve } from "./split.ts";

/**
 * A smooth surface through two or more sections, in their order. Each is a curve or a chain of them. u runs along the
 * sections, and v across them as a natural cubic spline, so the surface goes on passing through them at any q2.
 *
 * Sections are turned to run the same way, and split and elevated to match. If they differ in basis or degree, the result
 * is in the classical basis.
 *
 * @example
 * const rings = [1, 2, 1].map((radius, z) => circularArcs({ radius, startAngle: 0, endAngle: 2 * Math.PI, center: [0, 0, z] }));
 * const barrel = loft(rings);
 */
export function loft(sections: readonly (Curve | readonly Curve[])[]): Model {
  checkList("sections", sections);
  if (sections.length < 2) throw new LupasError(`a loft needs at least 2 sections, not ${sections.length}`);
  const given = sections.map((section, k) => within(`sections[${k}]`, () => chainFrom(section)));
  const count = Math.max(...given.map(({ length }) => length));
  checkPatchCount(count * (sections.length - 1));
  const [[{ basis, points }]] = given;
  const areAlike =
    kernelOf(basis).symmetric &&
    given.every(
      (chain) =>
        chain.length === count &&
        chain.every(
          (curve) =>
            isSameBasis(curve.basis, basis) &&
            curve.points.length === points.length &&
            (curve.weights?.[0] ?? 1) === 1 &&
            (curve.weights?.at(-1) ?? 1) === 1,
        ),
    );
  const chains: (readonly Polygon[])[] = [];
  for (const chain of areAlike ? given : matched(given, count))
    chains.push(chains.length > 0 ? facing(chain, chains[chains.length - 1]) : chain);

  const gaps = chains.slice(1).map((chain, k) => apart(chain, chains[k]));
  const repeated = gaps.findIndex((gap) => gap === 0);
  if (repeated >= 0)
    throw new LupasError(`sections[${repeated}] and sections[${repeated + 1}] are the same curve`);
  const patches = spansThrough(gaps).flatMap((span, k) =>
    chains[0].map((_, piece) => {
      const ribs = chains[0][piece].points.map((_, i) =>
        transform(
          {
            points: chains.map((chain) => chain[piece].points[i]),
            weights: chains.some((chain) => chain[piece].weights)
              ? chains.map((chain) => chain[piece].weights?.[i] ?? 1)
              : undefined,
          },
          span,
        ),
      );
      if (ribs.some(({ weights }) => weights?.some((weight) => weight < 0)))
        throw new LupasError(
          `the weights change too fast near sections[${k}] for a smooth loft; add a section there`,
        );
      return netOfLines(ribs);
    }),
  );
  const model = checkModel(modelOf({ u: areAlike ? basis : BEZIER, patches }));
  // Along the sections, the way that makes a tube face outwards.
  return copyModel(
    orientationOf(model).insideOut
      ? { ...model, patches: patches.map((patch) => reverseNet(patch, "u")) }
      : model,
  );
}

/** Classical curves with end weights of 1, as many in each chain and all of one degree. */
function matched(chains: readonly (readonly Curve[])[], count: number): Curve[][] {
  const degree = Math.max(...chains.flat().map(({ points }) => points.length - 1));
  return chains.map((chain) => {
    const pieces: Curve[] = chain.map((curve) => toRationalBezier(curve, { balanced: true }));
    while (pieces.length < count) {
      const sizes = pieces.map(({ points }) => pathLength(points));
      const longest = sizes.indexOf(Math.max(...sizes));
      pieces.splice(longest, 1, ...splitCurve(pieces[longest], 0.5));
    }
    return pieces.map((piece) => {
      while (piece.points.length <= degree) piece = elevateCurve(piece);
      // Weights in a geometric progression change only the speed along the curve.
      const { weights = [1] } = piece;
      const [first, last] = [weights[0], weights[weights.length - 1]];
      const even = weights.map((weight, k) => (weight / first) * (first / last) ** (k / degree));
      return {
        basis: BEZIER,
        points: piece.points,
        ...(even.some((weight) => Math.abs(weight - 1) > 1e-14) && { weights: even }),
      };
    });
  });
}

/** The mean distance between matching control points. */
function apart(a: readonly Polygon[], b: readonly Polygon[]): number {
  const gaps = a.flatMap(({ points }, piece) =>
    points.map((point, i) => distance(point, b[piece].points[i])),
  );
  return gaps.reduce((sum, gap) => sum + gap) / gaps.length;
}

/** The chain run the way, and if it is a loop from the start, that twists least against the one before. */
function facing(chain: readonly Polygon[], before: readonly Polygon[]): readonly Polygon[] {
  const isLoop =
    distance(endOf(chain[0], 0), endOf(chain[chain.length - 1], 1)) <=
    1e-9 * pathLength(chain.flatMap(({ points }) => points));
  const ways = [chain, chain.map(reversePolygon).reverse()].flatMap((way) =>
    isLoop ? way.map((_, k) => [...way.slice(k), ...way.slice(0, k)]) : [way],
  );
  const twistOf = (way: readonly Polygon[]): number =>
    way.reduce(
      (sum, { points }, piece) =>
        points.reduce((own, point, i) => own + distance(point, before[piece].points[i]) ** 2, sum),
      0,
    );
  return ways.reduce((best, way) => (twistOf(way) < twistOf(best) * (1 - 1e-9) ? way : best));
}

/** For each gap between sections, the matrix that takes all the sections to the Bézier points of the spline there. */
function spansThrough(gaps: readonly number[]): Matrix[] {
  const unit = (k: number): number[] => Array.from({ length: gaps.length + 1 }, (_, j) => Number(j === k));
  if (gaps.length === 1) return [[unit(0), unit(1)]];
  const sum = (a: readonly number[], factor: number, b: readonly number[]): number[] =>
    a.map((value, j) => value + factor * b[j]);
  // The slopes solve a tridiagonal system, which makes the second derivative continuous, and zero at the ends.
  const rates = [0, ...gaps.map((gap) => gaps[0] / gap), 0];
  const [uppers, slopes]: [number[], number[][]] = [[], []];
  for (let k = 0; k <= gaps.length; k++) {
    const [left, right] = [rates[k], rates[k + 1]];
    const pull = unit(k).map(
      (own, j) => 3 * (left ** 2 * (own - Number(j === k - 1)) + right ** 2 * (Number(j === k + 1) - own)),
    );
    const pivot = 2 * (left + right) - left * (uppers[k - 1] ?? 0);
    uppers.push(right / pivot);
    slopes.push(sum(pull, -left, slopes[k - 1] ?? pull).map((value) => value / pivot));
  }
  for (let k = gaps.length - 1; k >= 0; k--) slopes[k] = sum(slopes[k], -uppers[k], slopes[k + 1]);
  return gaps.map((_, k) => [
    unit(k),
    sum(unit(k), 1 / rates[k + 1] / 3, slopes[k]),
    sum(unit(k + 1), -1 / rates[k + 1] / 3, slopes[k + 1]),
    unit(k + 1),
  ]);
}
