// From a trial's unknowns to patches, and from patches back to how far each point is from them.

import { presets } from "../basis/basis.ts";
import { transpose } from "../basis/matrix.ts";
import { between } from "../basis/numbers.ts";
import { copyPatch } from "../geometry/accept.ts";
import { descend } from "../geometry/evaluate/closest.ts";
import { rescaled } from "../geometry/evaluate/surface-jet.ts";
import { type SurfaceAlong, surfaceAlong } from "../geometry/evaluate/surface.ts";
import { type Model, modelOf, surfaceAt } from "../geometry/model.ts";
import { cross, distance, dot, meanOf, subtract, type Vec3 } from "../geometry/vector.ts";
import { positionsOf } from "./lattice.ts";
import type { Samples } from "./samples.ts";
import { rangeGauge, type Trial } from "./search.ts";
import { locate, segmentsOf, type Space, withJoints } from "./space.ts";

/** The patches, along u first. */
export function modelFrom(samples: Samples, spaces: readonly Space[], { q, unknowns }: Trial): Model {
  const [u, v] = spaces;
  const nets = unknowns.map((each, c) => {
    const rows = Array.from({ length: v.size }, (_, j) =>
      withJoints(u, each.subarray(j * u.size, (j + 1) * u.size)),
    );
    return transpose(rows).map((column) => withJoints(v, column).map((value) => value + samples.centre[c]));
  });
  const { extents } = samples;
  const net = nets[0].map((line, i) =>
    line.map((value, j): Vec3 =>
      extents
        ? [between(extents[0], i / u.legs), between(extents[1], j / v.legs), value]
        : [value, nets[1][i][j], nets[2][i][j]],
    ),
  );
  const patches = segmentsOf(
    v,
    transpose(samples.kind === "grid" ? closedLikeData(net, samples) : net),
  ).flatMap((band) => segmentsOf(u, transpose(band)).map((points) => copyPatch({ points })));
  return modelOf({ u: presets.lupasQ(q[0]), v: presets.lupasQ(q[1]), patches });
}

/** Where a grid closes up into a tube or ends in a pole, so does the net. Least squares alone would leave a crack. */
function closedLikeData(net: Vec3[][], samples: Samples): Vec3[][] {
  const { xs, ys, values } = samples.lattice;
  const tolerance = 1e-9 * rangeGauge(values).size;
  const pointAt = (i: number, j: number): Vec3 => entryPoint(samples, j * xs.length + i);
  const close = (lines: Vec3[][], [first, last]: Vec3[][]): Vec3[][] => {
    const end = lines.length - 1;
    const isPole = (line: Vec3[]): boolean => line.every((point) => distance(point, line[0]) <= tolerance);
    const isTube = first.every((point, k) => distance(point, last[k]) <= tolerance);
    const seam = lines[0].map((point, k) => meanOf([point, lines[end][k]]));
    return lines.map((line, k) => {
      if (k % end !== 0) return line;
      const own = k === 0 ? first : last;
      if (isPole(own)) return line.map(() => own[0]);
      return isTube ? seam : line;
    });
  };
  const alongV = [0, xs.length - 1].map((i) => Array.from(ys, (_, j) => pointAt(i, j)));
  const alongU = [0, ys.length - 1].map((j) => Array.from(xs, (_, i) => pointAt(i, j)));
  return transpose(close(transpose(close(net, alongV)), alongU));
}

const entryPoint = ({ lattice: { values }, centre }: Samples, k: number): Vec3 => [
  values[0][k] + centre[0],
  values[1][k] + centre[1],
  values[2][k] + centre[2],
];

/** Where these entries are in space. */
export function pointsAt(samples: Samples, entries: ArrayLike<number>): Vec3[] {
  const { extents, lattice, centre } = samples;
  if (!extents) return Array.from(entries, (k) => entryPoint(samples, k));
  const [xs, ys] = positionsOf(lattice);
  return Array.from(entries, (k) => [
    between(extents[0], xs[k]),
    between(extents[1], ys[k]),
    lattice.values[0][k] + centre[0],
  ]);
}

/** All the patches as one surface over [0, 1]². */
function sheetAlong(model: Model, [u, v]: readonly Space[]): SurfaceAlong {
  const patches = model.patches.map((_, patch) => surfaceAlong(surfaceAt(model, patch)));
  return (x, y) => {
    const [across, along] = [locate(u, x), locate(v, y)];
    const jet = patches[along.segment * u.degrees.length + across.segment](across.at, along.at);
    return rescaled(jet, u.legs / u.degrees[across.segment], v.legs / v.degrees[along.segment]);
  };
}

/** Each point's foot, its nearest place on the patches, from its own position, and how far in front of that it lies. */
export function feetOf(
  samples: Samples,
  spaces: readonly Space[],
  model: Model,
  rounds: number,
): { xs: Float64Array; ys: Float64Array; points: Vec3[]; residuals: Float64Array } {
  const along = sheetAlong(model, spaces);
  const [xs, ys] = positionsOf(samples.lattice);
  const points: Vec3[] = [];
  const residuals = xs.map((_, k) => {
    const target = entryPoint(samples, k);
    const { x, y, gap, jet } = descend(along, target, xs[k], ys[k], rounds);
    points.push(jet.point);
    // A point of the rim stays on its side, or the surface would grow past the data.
    if (!Number.isInteger(xs[k])) xs[k] = x;
    if (!Number.isInteger(ys[k])) ys[k] = y;
    return dot(subtract(target, jet.point), cross(jet.du, jet.dv)) < 0 ? -gap : gap;
  });
  return { xs, ys, points, residuals };
}
