// B-spline and ruled surfaces as carriers (see carriers.ts). They come already cut at their knots into Bézier patches.
// Finding a point's parameters has no closed form here, so it is a local search from a neighbour or from samples.

import { BEZIER } from "../../../basis/basis.ts";
import { transpose } from "../../../basis/matrix.ts";
import { between, evenSteps, type Interval } from "../../../basis/numbers.ts";
import { binomialRow } from "../../../basis/q-calculus.ts";
import { cached, once } from "../../../geometry/collections.ts";
import { descend } from "../../../geometry/evaluate/closest.ts";
import { rescaled } from "../../../geometry/evaluate/surface-jet.ts";
import { surfaceAlong, type SurfaceAlong } from "../../../geometry/evaluate/surface.ts";
import { type Direction, type Patch, rearrange } from "../../../geometry/model.ts";
import type { CutCurve, CutSurface } from "../../../geometry/operations/b-spline.ts";
import { mapLines, netOfLines, type Polygon, transform } from "../../../geometry/polygon.ts";
import { boundsOf, diagonalOf, distance, type Vec3 } from "../../../geometry/vector.ts";
import type { Carrier, Uv } from "./carriers.ts";
import { CLOSING, ENDLESS, overlap } from "./paths.ts";
import { partOfPiece, pieceAt, pointOfPatch, type Portion, portionsOf } from "./pieces.ts";

/** A search for a point's parameters starts again from this many of the nearest samples. */
const RESTARTS = 6;
/** A search that ends within this share of the surface's size of its point is never repeated. */
const NEGLIGIBLE_GAP = 1e-7;
/** The usual gap is capped at this share of the size, so that one stray point cannot switch the restarts off. */
const LARGEST_USUAL_GAP = 1e-3;
/** Distances that differ by less than this share of the size count as equal. */
const SAME_DISTANCE = 1e-9;
/** A search that ends more than this many times the usual gap from its point is repeated. */
const SUSPECT_GAP = 3;
/** The most Newton steps in a search. One from a sample has further to go than one from a neighbour. */
const ROUNDS = { fromNeighbour: 20, fromSample: 30 };
/** A direction is closed if its opposite sides meet at each of these shares along them. */
const CLOSURE_PROBES = [0, 0.37, 0.71, 1];
/** Each knot span is sampled in this many steps, or in one where there are more breaks than `MANY_BREAKS`. */
const STEPS_PER_SPAN = 4;
const MANY_BREAKS = 20;
/** Parameters that differ by less than this share of the period differ by rounding. */
const LAP_ROUNDING = 1e-9;
/** Breaks of a ruled surface's two curves that are within this share of the range are one. */
const SAME_BREAK = 1e-7;

/** A B-spline surface. `ranges` are the parts of the knot ranges that the file says are used. */
export function splineCarrier(
  { breaks, patches, asSpline }: CutSurface,
  ranges = [ENDLESS, ENDLESS],
): Carrier {
  const wholes = knotRangesOf(breaks);
  const widths = wholes.map(([from, to]) => to - from);
  const pointAt = (uv: Uv, laps: Carrier["periods"] = []): Vec3 => {
    const [u, v] = uv.map((t, k) => pieceAt(breaks[k], t, laps[k]));
    return pointOfPatch(patches[u.index][v.index], u.share, v.share);
  };
  const pointAtShares = (x: number, y: number): Vec3 =>
    pointAt([between(wholes[0], x), between(wholes[1], y)]);
  const size = roughSizeOf(patches);
  const closes = (k: number): boolean =>
    CLOSURE_PROBES.every((share) => {
      const [first, last] = [0, 1].map((end) =>
        k === 0 ? pointAtShares(end, share) : pointAtShares(share, end),
      );
      return distance(first, last) <= CLOSING * size;
    });
  const domains = wholes.map((whole, k) => overlap(whole, ranges[k]));
  const periods = widths.map((width, k) =>
    domains[k][1] - domains[k][0] === width && closes(k) ? width : undefined,
  );
  const border = once(() => borderRowsOf(patches));
  const unitUvOf = pointInverter(
    unitSquareEvaluator(breaks, patches),
    once(() => samplesOf(breaks, pointAtShares)),
    size,
  );
  return {
    domains,
    periods,
    breaks,
    pointAt: (uv) => pointAt(uv, periods),
    isBorder: ({ points }) =>
      domains.every((domain, k) => String(domain) === String(wholes[k])) &&
      border().some((row) => isSameRow(row, points, SAME_DISTANCE * size)),
    uvOf(point, near) {
      const start = near && [0, 1].map((k) => (near[k] - wholes[k][0]) / widths[k]);
      const [x, y] = unitUvOf(point, start);
      return [between(wholes[0], x), between(wholes[1], y)];
    },
    spline: (...part) => asSpline?.(part.map((range, k) => inFirstPeriod(range, wholes[k], periods[k]))),
    patches(u, v) {
      const [across, down] = [u, v].map((range, k) => portionsOf(breaks[k], range, periods[k]));
      return across.flatMap((i) =>
        down.map((j) => partOfPatch(partOfPatch(patches[i.index][j.index], "u", i), "v", j)),
      );
    },
  };
}

/** Two control points of each patch are enough to scale the tolerances by. */
const roughSizeOf = (patches: CutSurface["patches"]): number =>
  diagonalOf(boundsOf(patches.flatMap((row) => row.flatMap(({ points }) => [points[0][0], points[1][1]])))) ||
  1;

const knotRangesOf = (breaks: CutSurface["breaks"]): Interval[] =>
  breaks.map((own): Interval => [own[0], own[own.length - 1]]);

/** Evaluates the whole surface and its derivatives over [0, 1]², which is where `descend` searches. */
function unitSquareEvaluator(breaks: CutSurface["breaks"], patches: CutSurface["patches"]): SurfaceAlong {
  const wholes = knotRangesOf(breaks);
  const widths = wholes.map(([from, to]) => to - from);
  const columns = patches[0].length;
  const alongPatch = cached((index) =>
    surfaceAlong({ ...patches[Math.floor(index / columns)][index % columns], u: BEZIER, v: BEZIER }),
  );
  return (x, y) => {
    const [u, v] = [x, y].map((share, k) => pieceAt(breaks[k], wholes[k][0] + share * widths[k]));
    const [a, b] = [u, v].map(({ index }, k) => widths[k] / (breaks[k][index + 1] - breaks[k][index]));
    return rescaled(alongPatch(u.index * columns + v.index)(u.share, v.share), a, b);
  };
}

/** A point of the surface, and its place in [0, 1]². */
interface Sample {
  readonly x: number;
  readonly y: number;
  readonly point: Vec3;
}

/** The grid of points that searches start from when they have no good neighbour. */
function samplesOf(breaks: CutSurface["breaks"], pointAtShares: (x: number, y: number) => Vec3): Sample[] {
  const widths = knotRangesOf(breaks).map(([from, to]) => to - from);
  const [xs, ys] = breaks.map((own, k) => {
    const steps = evenSteps(own.length > MANY_BREAKS ? 1 : STEPS_PER_SPAN).slice(1);
    return [
      0,
      ...own
        .slice(1)
        .flatMap((end, j) => steps.map((share) => (between([own[j], end], share) - own[0]) / widths[k])),
    ];
  });
  return xs.flatMap((x) => ys.map((y) => ({ x, y, point: pointAtShares(x, y) })));
}

/**
 * Returns a function that finds where in [0, 1]² a point lies. It searches from `start`, and tries the nearest samples
 * too if that ends much further from the point than earlier searches did, since it may be in the wrong local minimum.
 */
function pointInverter(
  along: SurfaceAlong,
  samples: () => readonly Sample[],
  size: number,
): (point: Vec3, start?: readonly number[]) => Uv {
  // Edges lie a little off their surface, so some gap is usual.
  let usualGap = 0;
  return (point, start) => {
    let foot = start && descend(along, point, start[0], start[1], ROUNDS.fromNeighbour);
    if (!foot || foot.gap > SUSPECT_GAP * usualGap + NEGLIGIBLE_GAP * size) {
      const restarts = smallest(samples(), (sample) => distance(sample.point, point), RESTARTS).map(
        ({ x, y }) => descend(along, point, x, y, ROUNDS.fromSample),
      );
      foot = [...(foot ? [foot] : []), ...restarts].reduce((best, each) =>
        each.gap < best.gap - SAME_DISTANCE * size ? each : best,
      );
      usualGap = Math.max(usualGap, Math.min(foot.gap, LARGEST_USUAL_GAP * size));
    }
    return [foot.x, foot.y];
  };
}

/** The control polygons along the four sides, patch by patch. */
const borderRowsOf = (patches: CutSurface["patches"]): (readonly Vec3[])[] =>
  [0, -1].flatMap((end) => [
    ...(patches.at(end) ?? []).map(({ points }) => points.at(end) ?? []),
    ...patches.map((row) => row.at(end)?.points.map((line) => line.at(end) as Vec3) ?? []),
  ]);

/** Moves a range by whole periods, so that it starts within the knots. */
function inFirstPeriod([from, to]: Interval, whole: Interval, period?: number): Interval {
  if (!period) return [from, to];
  // Where a whole turn starts makes no difference to its shape.
  const laps = period * Math.floor((from - whole[0]) / period + LAP_ROUNDING);
  return to - from > period * (1 - LAP_ROUNDING) ? whole : [from - laps, to - laps];
}

const partOfPatch = (patch: Patch, direction: Direction, portion: Portion): Patch =>
  portion.to - portion.from === 1 ? patch : mapLines(patch, direction, (line) => partOfPiece(line, portion));

/** Whether two rows have the same points, forwards or backwards. */
const isSameRow = (a: readonly Vec3[], b: readonly Vec3[], reach: number): boolean =>
  a.length === b.length &&
  [0, a.length - 1].some((start) => a.every((point, k) => distance(point, b[Math.abs(start - k)]) <= reach));

/** The `count` smallest items, in order, without sorting them all. */
function smallest<T>(items: readonly T[], sizeOf: (item: T) => number, count: number): T[] {
  const best: { item: T; size: number }[] = [];
  for (const item of items) {
    const size = sizeOf(item);
    if (best.length === count && size >= best[count - 1].size) continue;
    best[Math.min(best.length, count - 1)] = { item, size };
    best.sort((a, b) => a.size - b.size);
  }
  return best.map(({ item }) => item);
}

/** Straight lines between two curves, at equal shares of their parameters. */
export function ruledCarrier(rails: readonly CutCurve[]): Carrier {
  const shares = rails.map(({ breaks }) =>
    breaks.map((t) => (t - breaks[0]) / (breaks[breaks.length - 1] - breaks[0])),
  );
  // The surface is cut wherever either curve has a break, so that each patch lies between two single pieces.
  const breaks = shares
    .flat()
    .sort((a, b) => a - b)
    .filter((share, k, all) => k === 0 || share - all[k - 1] > SAME_BREAK);
  const patches = breaks.slice(1).map((to, k) => {
    const [first, second] = rails.map(({ pieces }, side) => {
      const own = portionsOf(shares[side], [breaks[k], to]).reduce((a, b) =>
        b.to - b.from > a.to - a.from ? b : a,
      );
      return partOfPiece(pieces[own.index], own);
    });
    // Over one denominator, the points between run evenly along each line.
    const isAlike =
      first.points.length === second.points.length && String(first.weights) === String(second.weights);
    const sides = isAlike
      ? [first, second]
      : [timesDenominator(first, second), timesDenominator(second, first)];
    return [rearrange(netOfLines(sides), transpose)];
  });
  return splineCarrier({ breaks: [breaks, [0, 1]], patches });
}

/** The same curve, with its numerator and denominator times another's denominator. A polynomial's only raises the degree. */
function timesDenominator(own: Polygon, other: Polygon): Polygon {
  const m = own.points.length - 1;
  const otherDegree = other.points.length - 1;
  const n = own.weights || other.weights ? otherDegree : Math.max(otherDegree - m, 0);
  // In a product of Bernstein forms, terms j and k − j give term k, times C(m, j) C(n, k − j) / C(m + n, k).
  const [low, extra, high] = [m, n, m + n].map((degree) => binomialRow(degree, 1, 1));
  return transform(
    own,
    Array.from(high, (total, k) =>
      Array.from(
        low,
        (binomial, j) => (binomial * (extra[k - j] ?? 0) * (other.weights?.[k - j] ?? 1)) / total,
      ),
    ),
  );
}
