import { dotRows, transpose, type Matrix } from "../basis/matrix.ts";
import { rearrange, type Direction, type Patch } from "./model.ts";
import { add, scale, subtract, type Vec3 } from "./vector.ts";

/** The control points of a curve, or one line of a net. */
export interface Polygon {
  readonly points: readonly Vec3[];
  readonly weights?: readonly number[];
}

/** Applies a matrix to the homogeneous points. Weights appear only where they are needed. */
export function transform({ points, weights }: Polygon, matrix: Matrix): Polygon {
  const given = weights ?? points.map(() => 1);
  const totals = matrix.map((row) => dotRows(row, given));
  const blended = matrix.map((row) => {
    // A point of weight 0 has no say in the shape, but it still needs a place in the net.
    const weighted = row.map((factor, i) => factor * given[i]);
    return affineBlend(points, weighted.every((share) => share === 0) ? row : weighted);
  });
  const isPlain = !weights && totals.every((total) => Math.abs(total - 1) < 1e-11);
  return isPlain ? { points: blended } : { points: blended, weights: totals };
}

/** Σ share_i P_i / Σ share_i, measured from the main point so that a lone or repeated one is copied exactly. */
function affineBlend(points: readonly Vec3[], shares: readonly number[]): Vec3 {
  const total = shares.reduce((sum, share) => sum + share);
  const anchor = points[shares.indexOf(Math.max(...shares))] ?? points[0];
  const offset = points.reduce<Vec3>(
    (sum, point, i) => add(sum, scale(subtract(point, anchor), shares[i] / total)),
    [0, 0, 0],
  );
  return add(anchor, offset);
}

/** Replaces the control points and weights, keeping every other field. */
export function withNet<Shape extends Polygon | Patch>(
  shape: Shape,
  net: Pick<Shape, "points" | "weights">,
): Shape {
  const { weights, ...rest } = { ...shape, points: net.points, weights: net.weights };
  return (weights ? { ...rest, weights } : rest) as Shape;
}

/** The net's lines that run in `direction`. */
export function linesOf(patch: Patch, direction: Direction): Polygon[] {
  const { points, weights } = direction === "u" ? rearrange(patch, transpose) : patch;
  return points.map((line, i) => (weights ? { points: line, weights: weights[i] } : { points: line }));
}

/** Applies a curve operation to every line of the net that runs in `direction`. */
export function mapLines<P extends Patch>(
  patch: P,
  direction: Direction,
  change: (line: Polygon, index: number) => Polygon,
): P {
  const lines = linesOf(patch, direction).map(change);
  const net: Patch = {
    points: lines.map((line) => line.points),
    weights: lines.some((line) => line.weights)
      ? lines.map((line) => line.weights ?? line.points.map(() => 1))
      : undefined,
  };
  return withNet<Patch>(patch, direction === "u" ? rearrange(net, transpose) : net) as P;
}

/** {@link transform} along u, then along v. */
export function transformNet<P extends Patch>(patch: P, across: Matrix, along: Matrix): P {
  const half = mapLines(patch, "u", (line) => transform(line, across));
  return mapLines(half, "v", (line) => transform(line, along));
}
