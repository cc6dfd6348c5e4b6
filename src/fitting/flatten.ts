// Lays a mesh that is a disc out over the unit square: its rim on the square's sides, and every other vertex at a
// weighted mean of its neighbours. With positive weights no triangle can turn over (Tutte).

import { LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { clamp } from "../basis/numbers.ts";
import { counted, formatNumber } from "../basis/phrases.ts";
import { addTo, chunk, Groups } from "../geometry/collections.ts";
import { add, cross, distance, length, normalize, subtract, type Vec3 } from "../geometry/vector.ts";
import { checkPointCount } from "./data.ts";
import { addAt, dotOf } from "./factor.ts";

/** A mesh's vertices, with their positions in the unit square. */
export interface Flattening {
  /** One for each distinct vertex that a triangle uses. */
  readonly points: readonly Vec3[];
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

/** A plain layout squeezes whatever stands high. Each further round gives such places more room. */
const ROUNDS = 3;

/** Gives each vertex a position. A mesh that is no disc is refused, with the reason. */
export function flatten(positions: ArrayLike<number>, indices: ArrayLike<number>): Flattening {
  const { points, triangles } = welded(positions, indices);
  const rim = rimOf(points, triangles);
  const [xs, ys] = [0, 1].map(() => new Float64Array(points.length).fill(0.5));
  const corners = cornersOf(rim.map((vertex) => points[vertex]));
  corners.forEach((corner, side) => {
    const count = (corners[(side + 1) % 4] - corner + rim.length) % rim.length;
    const own = Array.from({ length: count + 1 }, (_, k) => rim[(corner + k) % rim.length]);
    stepsAlong(own.map((vertex) => points[vertex])).forEach((share, k) => {
      [xs[own[k]], ys[own[k]]] = [
        [share, 0],
        [1, share],
        [1 - share, 1],
        [0, 1 - share],
      ][side];
    });
  });

  const isFree = new Uint8Array(points.length).fill(1);
  for (const vertex of rim) isFree[vertex] = 0;
  // Edge k runs from `ends[2k]` to `ends[2k + 1]`, and pulls on both like a spring of stiffness `weights[k]`.
  const ends = Uint32Array.from(triangles.flatMap(([a, b, c]) => [a, b, b, c, c, a]));
  const weights = Float64Array.from(
    triangles.flatMap((triangle) => meanValueWeights(triangle.map((vertex) => points[vertex]))),
  );
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) weakenSqueezedEdges(weights, ends, points, xs, ys);
    for (const values of [xs, ys]) relax(values, isFree, ends, weights);
  }
  return { points, xs, ys };
}

/** The share of a polyline's length at each of its points. A `power` under 1 evens the steps out. */
export function stepsAlong(points: readonly Vec3[], power = 1): Float64Array {
  const steps = new Float64Array(points.length);
  for (let k = 1; k < points.length; k++)
    steps[k] = steps[k - 1] + distance(points[k], points[k - 1]) ** power;
  const total = steps[points.length - 1];
  return steps.map((step, k) => (total > 0 ? step / total : k / (points.length - 1)));
}

/** STL repeats a vertex for each triangle, and other formats do along creases. */
function welded(
  positions: ArrayLike<number>,
  indices: ArrayLike<number>,
): { points: Vec3[]; triangles: number[][] } {
  const points: Vec3[] = [];
  const numbers = new Map<string, number>();
  const known = new Int32Array(positions.length / 3).fill(-1);
  const numberOf = (index: number): number => {
    if (known[index] >= 0) return known[index];
    const point: Vec3 = [positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]];
    const key = point.join();
    if (!numbers.has(key)) {
      numbers.set(key, points.length);
      points.push(point);
    }
    known[index] = numbers.get(key) ?? 0;
    return known[index];
  };
  const triangles = chunk(Array.from(indices, numberOf), 3).filter(
    ([a, b, c]) => a !== b && b !== c && c !== a,
  );
  checkPointCount(points.length, LIMITS.scatteredPoints);
  return { points, triangles };
}

/** The vertices round the one rim, in order. Anything but a disc is refused. */
function rimOf(points: readonly Vec3[], triangles: readonly number[][]): number[] {
  const placeOf = (vertex: number): string =>
    `(${points[vertex].map((value) => formatNumber(value, 6)).join(", ")})`;
  const sides = new Map<number, { from: number; to: number; uses: number }>();
  const parts = new Groups();
  for (const triangle of triangles) {
    triangle.forEach((from, k) => {
      const to = triangle[(k + 1) % 3];
      const key = Math.min(from, to) * points.length + Math.max(from, to);
      const side = sides.get(key) ?? { from, to, uses: 0 };
      side.uses++;
      if (side.uses > 2)
        throw new LupasError(`three triangles share an edge at ${placeOf(from)}, so the mesh is no disc`);
      sides.set(key, side);
      parts.unite(from, to);
    });
  }
  if (triangles.length === 0) throw new LupasError("the mesh has no triangle with three different corners");
  const used = new Set(triangles.flat());
  const partCount = used.size - parts.leaders().size;
  if (partCount !== 1)
    throw new LupasError(`the mesh is in ${counted(partCount, "piece")}; fit one at a time`);
  const open = [...sides.values()].filter(({ uses }) => uses === 1);
  if (open.length === 0)
    throw new LupasError(
      "the mesh is closed, and one surface can only be fitted to a disc; cut out a part with one rim",
    );
  const neighbours = new Map<number, number[]>();
  for (const { from, to } of open) {
    addTo(neighbours, from, to);
    addTo(neighbours, to, from);
  }
  const [pinch] = [...neighbours].find(([, around]) => around.length > 2) ?? [];
  if (pinch !== undefined)
    throw new LupasError(`the mesh's rim touches itself at ${placeOf(pinch)}, so it is no disc`);
  const rim = [open[0].from];
  for (let next = open[0].to; next !== rim[0];) {
    const before = rim[rim.length - 1];
    rim.push(next);
    next = neighbours.get(next)?.find((vertex) => vertex !== before) ?? rim[0];
  }
  const onRim = new Set(rim);
  const other = open.find(({ from }) => !onRim.has(from));
  if (other)
    throw new LupasError(
      `the mesh has more than one rim, at ${placeOf(rim[0])} and ${placeOf(other.from)}; fill its holes, since only a disc can be fitted`,
    );
  // A disc has the Euler characteristic V − E + F = 1.
  if (used.size - sides.size + triangles.length !== 1)
    throw new LupasError("the mesh has a handle, so it is no disc");
  if (rim.length < 4)
    throw new LupasError("the mesh's rim has 3 vertices, and a patch needs 4 for its corners");
  return rim;
}

/** Four places on the rim, in order, that span a large quadrilateral. Those of a rectangle are its corners. */
function cornersOf(rim: readonly Vec3[]): number[] {
  const count = rim.length;
  const at = (k: number): Vec3 => rim[((k % count) + count) % count];
  const areaOf = ([a, b, c, d]: number[]): number =>
    length(cross(subtract(at(c), at(a)), subtract(at(d), at(b))));
  // From four evenly spread starts, each corner in turn moves to its best place between its neighbours.
  const starts = [0, 1, 2, 3].map((start) => {
    const corners = [0, 1, 2, 3].map((k) => Math.floor(((start / 4 + k) * count) / 4));
    for (let move = 0; move < 16; move++) {
      const k = move % 4;
      const [low, high] = [
        k === 0 ? corners[3] - count : corners[k - 1],
        k === 3 ? corners[0] + count : corners[k + 1],
      ];
      for (let place = low + 1; place < high; place++)
        if (areaOf(corners.with(k, place)) > (1 + 1e-9) * areaOf(corners)) corners[k] = place;
    }
    return corners;
  });
  return starts
    .reduce((best, each) => (areaOf(each) > areaOf(best) ? each : best))
    .map((k) => (k + count) % count);
}

/** For the sides ab, bc and ca: the tangents of the half angles at both ends, after Floater, but the same both ways. */
function meanValueWeights(corners: readonly Vec3[]): number[] {
  const halves = corners.map((corner, k) => {
    const [one, other] = [1, 2].map((step) => normalize(subtract(corners[(k + step) % 3], corner)));
    // A sliver's angle must not outweigh all the rest.
    return clamp(distance(one, other) / length(add(one, other)), 0.01, 10);
  });
  return halves.map((half, k) => half + halves[(k + 1) % 3]);
}

/**
 * Lowers the weights where the layout is short for its length in space, so that the next round spreads those places
 * out.
 */
function weakenSqueezedEdges(
  weights: Float64Array,
  ends: Uint32Array,
  points: readonly Vec3[],
  xs: Float64Array,
  ys: Float64Array,
): void {
  const [real, flat] = [0, 1].map(() => new Float64Array(points.length));
  ends.forEach((own, k) => {
    const other = ends[k ^ 1];
    real[own] += distance(points[own], points[other]);
    flat[own] += Math.hypot(xs[own] - xs[other], ys[own] - ys[other]);
  });
  const scales = weights.map(
    (_, k) => (flat[ends[2 * k]] + flat[ends[2 * k + 1]]) / (real[ends[2 * k]] + real[ends[2 * k + 1]]),
  );
  const usual = scales.reduce((sum, scale) => sum + scale) / scales.length;
  scales.forEach((scale, k) => (weights[k] *= clamp(scale / usual, 0.1, 10)));
}

/** When relaxing stops. Closest points move the vertices afterwards, so a rough answer will do. */
const RELAXATION = { squaredResidual: 1e-12, mostRounds: 1500 };

/** Puts each free value at the weighted mean of its neighbours, by conjugate gradients. */
function relax(values: Float64Array, isFree: Uint8Array, ends: Uint32Array, weights: Float64Array): void {
  const pullOn = (given: Float64Array): Float64Array => {
    const pull = new Float64Array(given.length);
    for (let k = 0; k < weights.length; k++) {
      const [a, b] = [ends[2 * k], ends[2 * k + 1]];
      const force = weights[k] * (given[b] - given[a]);
      pull[a] += isFree[a] * force;
      pull[b] -= isFree[b] * force;
    }
    return pull;
  };
  const residual = pullOn(values);
  const direction = residual.slice();
  let size = dotOf(residual, residual);
  for (let round = 0; size > RELAXATION.squaredResidual && round < RELAXATION.mostRounds; round++) {
    const pull = pullOn(direction);
    const step = -size / dotOf(direction, pull);
    addAt(values, 0, step, direction, 0, direction.length);
    addAt(residual, 0, step, pull, 0, direction.length);
    const carried = dotOf(residual, residual) / size;
    size *= carried;
    for (let k = 0; k < direction.length; k++) direction[k] = residual[k] + carried * direction[k];
  }
  values.forEach((value, k) => (values[k] = clamp(value, 0, 1)));
}
