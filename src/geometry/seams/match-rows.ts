// Gives the patches of each strip one degree and proportional weights along it, without changing their shape.

import { type Basis, BEZIER, fullKernelOf } from "../../basis/basis.ts";
import { elevationMatrix } from "../../basis/change-of-basis.ts";
import { leastSquares, type Matrix, multiply } from "../../basis/matrix.ts";
import { binomialRow } from "../../basis/q-calculus.ts";
import { type Edge, edgeKey, edgePolygon } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { curveProjector } from "../evaluate/search.ts";
import { type Curve, degreeOf, type Model, type Patch } from "../model.ts";
import { isStraight, mapLines, type Polygon, transform } from "../polygon.ts";
import { rowDistance } from "./near-misses.ts";
import { coversOf } from "./overlaps.ts";
import { type Pair, rowOfB } from "./snap.ts";
import { findStrips } from "./strips.ts";

/**
 * Raises the lower side of each pair to the degree of the higher. `slack` is how far apart rows may be that are meant
 * to be the same.
 */
export function matchDegrees(model: Model, pairs: readonly Pair[], slack: (patch: Patch) => number): Patch[] {
  const patches = [...model.patches];
  const degreeAlong = ({ patch, along }: Edge): number => degreeOf(patches[patch], along);
  const covers = coversOf(pairs.map((pair) => ({ ...pair, sharedRow: false })));
  // The highest degree spreads first, so each patch is raised once, to a row that it can copy.
  const edges = pairs.flatMap(({ a, b }) => [a, b]).sort((a, b) => degreeAlong(b) - degreeAlong(a));
  for (const start of edges) {
    const spreading = [start];
    for (const edge of spreading) {
      for (const { seam, side } of covers.get(edgeKey(edge)) ?? []) {
        const lower = seam[side === "a" ? "b" : "a"];
        if (degreeAlong(lower) >= degreeAlong(edge)) continue;
        const target = rowOfB(patches, { a: lower, b: edge, reversed: seam.reversed });
        const matrix = raisingTo(
          model[lower.along],
          edgePolygon(patches, lower),
          target,
          slack(patches[lower.patch]),
        );
        patches[lower.patch] = mapLines(patches[lower.patch], lower.along, (line) => transform(line, matrix));
        spreading.push({ ...lower, end: 0 }, { ...lower, end: 1 });
      }
    }
  }
  return patches;
}

/** A matrix that raises `own` to the degree of `target`, and to its very points if that can be done. */
function raisingTo(basis: Basis, own: Polygon, target: Polygon, slack: number): Matrix {
  let usual = elevationMatrix(basis, own.points.length - 1);
  while (usual.length < target.points.length)
    usual = multiply(elevationMatrix(basis, usual.length - 1), usual);
  const missOf = (matrix: Matrix): number => rowDistance(transform(own, matrix), target);
  if (missOf(usual) <= slack || isStraight(own, slack)) return usual;
  const other = commonFactor(basis, own, target);
  return other && missOf(other) < missOf(usual) ? other : usual;
}

/**
 * A rational curve is raised by multiplying its numerator and denominator by any polynomial, and each gives other
 * control points. This finds the one that `target` was raised by, as the quotient of the two denominators. It needs a
 * basis like Lupaş's, whose functions are multiples of τ^k (1 − τ)^(n − k) over one denominator.
 */
function commonFactor(basis: Basis, own: Polygon, target: Polygon): Matrix | undefined {
  const [low, high] = [own, target].map(({ points }) => powerScales(basis, points.length - 1));
  if (!low || !high) return undefined;
  const asBezier = (polygon: Polygon): Curve => ({
    basis: BEZIER,
    ...transform(polygon, fullKernelOf(basis, "healing").bezierMatrix(polygon.points.length - 1, 0, 1)),
  });
  // The two parameters may also differ, by a factor in their odds.
  const { at } = curveProjector(asBezier(own))(curveAlong(asBezier(target))(0.5).point);
  const scales = low.map((scale, k) => scale * (at / (1 - at)) ** k);
  const shifts = Array.from({ length: high.length - low.length + 1 }, (_, shift) => shift);
  const factor = leastSquares(
    high.map((scale, k) =>
      shifts.map((shift) => ((scales[k - shift] ?? 0) * (own.weights?.[k - shift] ?? 1)) / scale),
    ),
    high.map((_, k) => [target.weights?.[k] ?? 1]),
  ).flat();
  if (!factor.every((value) => value > 0 && value < Infinity)) return undefined;
  return high.map((scale, k) => scales.map((own, j) => ((factor[k - j] ?? 0) * own) / scale));
}

/** The multiple of τ^k (1 − τ)^(n − k) in each function of the basis. Undefined if the basis is not of that form. */
function powerScales(basis: Basis, degree: number): number[] | undefined {
  if (basis.family === "formula") return undefined;
  const matrix = fullKernelOf(basis, "healing").bezierMatrix(degree, 0, 1);
  const isDiagonal = matrix.every((row, k) =>
    row.every((value, j) => (j === k ? value < Infinity : value === 0)),
  );
  return isDiagonal
    ? Array.from(binomialRow(degree, 1, 1), (binomial, k) => binomial * matrix[k][k])
    : undefined;
}

/** A factor this near to 1 is rounding, and leaves the patch as it is. */
const SAME_RISE = 1e-12;

/**
 * Multiplies the weights of whole patches by powers along each strip, which changes only their parameter lines,
 * until those of each row are proportional to their neighbour's.
 */
export function matchWeights(model: Model, pairs: readonly Pair[]): Patch[] {
  const patches = [...model.patches];
  const keepsShape = { u: powerScales(model.u, 3), v: powerScales(model.v, 3) };
  for (const { members } of findStrips(
    patches.length,
    pairs.map((pair) => ({ ...pair, sharedRow: true })),
  )) {
    for (const { patch, direction, via } of members) {
      if (!via || !keepsShape[direction]) continue;
      const own = edgePolygon(patches, via.to);
      const leader = rowOfB(patches, { a: via.to, b: via.from, reversed: via.seam.reversed });
      const riseOf = ({ weights = [1] }: Polygon): number => weights[weights.length - 1] / weights[0];
      const factor = (riseOf(leader) / riseOf(own)) ** (1 / (own.points.length - 1));
      if (Math.abs(factor - 1) < SAME_RISE) continue;
      patches[patch] = mapLines(patches[patch], direction, ({ points, weights }) => ({
        points,
        weights: points.map((_, k) => (weights?.[k] ?? 1) * factor ** k),
      }));
    }
  }
  return patches;
}
