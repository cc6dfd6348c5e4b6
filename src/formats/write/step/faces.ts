// Chooses which patches leave as one B-spline face: those that lie in rows and columns and meet without a crease.

import { transpose } from "../../../basis/matrix.ts";
import { extentOfValues } from "../../../basis/numbers.ts";
import { addTo, chunk } from "../../../geometry/collections.ts";
import { edgeKey, edgePolygon, runsAnticlockwise, type Edge } from "../../../geometry/edges.ts";
import { type Patch, otherDirection, degreeOf, type Direction } from "../../../geometry/model.ts";
import { mergedNet } from "../../../geometry/operations/joining.ts";
import { endOf } from "../../../geometry/polygon.ts";
import type { Join } from "../../../geometry/seams/gaps.ts";
import { findGrids, runsStraightOn } from "../../../geometry/seams/grids.ts";
import { topologyOf } from "../../../geometry/seams/topology.ts";
import { distance } from "../../../geometry/vector.ts";
import type { BezierPieces } from "./bezier-pieces.ts";

/** `grid[i][j]` is the patch in place i along u and j along v. */
export type FaceGrid = readonly (readonly number[])[];

/** Beyond this span of weights over one face, CAD kernels lose points on it, as they do on one patch. */
const WIDEST_WEIGHTS = 10;

/**
 * Sorts all the patches into grids, one for each face. `joins` are the seams that the shells are sewn along, and
 * points within `tolerance` are one.
 */
export function faceGridsOf(
  patches: readonly Patch[],
  joins: readonly Join[],
  tolerance: number,
  staysApart: BezierPieces["staysApart"],
): FaceGrid[] {
  const { collapsed } = topologyOf(patches);
  const sewn = new Set(
    joins.filter(({ sharedRow }) => sharedRow).flatMap(({ a, b }) => [edgeKey(a), edgeKey(b)]),
  );
  const grids = findGrids(patches, (before, after, direction) => {
    // A side of a face is either a pole all along, or nowhere.
    const hasSamePoles = ([0, 1] as const).every(
      (end) =>
        collapsed.has(edgeKey({ patch: before, along: direction, end })) ===
        collapsed.has(edgeKey({ patch: after, along: direction, end })),
    );
    return (
      before !== after &&
      hasSamePoles &&
      !staysApart(patches[before], patches[after], direction) &&
      sewn.has(edgeKey({ patch: before, along: otherDirection(direction), end: 1 })) &&
      degreeOf(patches[before], direction) === degreeOf(patches[after], direction) &&
      runsStraightOn(patches[before], patches[after], direction)
    );
  });
  return withFaultyGridsHalved(
    grids.map((grid) => grid.patches),
    patches,
    joins,
    collapsed,
    tolerance,
  );
}

/** Halves each grid until every part can be one face. `collapsed` holds the keys of the edges that are poles. */
function withFaultyGridsHalved(
  grids: readonly FaceGrid[],
  patches: readonly Patch[],
  joins: readonly Join[],
  collapsed: ReturnType<typeof topologyOf>["collapsed"],
  tolerance: number,
): FaceGrid[] {
  const seamsAt = new Map<number, Join[]>();
  for (const join of joins) addTo(seamsAt, join.a.patch, join);

  /** OpenCascade takes a face with a side that ends where it begins for a closed one, and mends it wrongly. */
  const isLoop = (side: readonly Edge[]): boolean => {
    const [start, end] = [0, 1].map((k) =>
      endOf(edgePolygon(patches, side[k * (side.length - 1)]), runsAnticlockwise(side[0]) ? k : 1 - k),
    );
    return !collapsed.has(edgeKey(side[0])) && distance(start, end) <= tolerance;
  };

  /** The direction in which a grid must be halved, if it meets itself or its weights span too much. */
  const faultOf = (grid: FaceGrid): Direction | undefined => {
    const rows = grid.length;
    const columns = grid[0].length;
    if (rows * columns === 1) return undefined;
    const places = new Map(grid.flatMap((row, i) => row.map((patch, j) => [patch, { i, j }])));
    for (const { a, b, reversed } of grid.flat().flatMap((patch) => seamsAt.get(patch) ?? [])) {
      const here = places.get(a.patch);
      const there = places.get(b.patch);
      if (!here || !there || here === there) continue;
      const across = there.i - here.i;
      const along = there.j - here.j;
      const outwards = a.end === 1 ? 1 : -1;
      const isNext =
        a.along === "v" ? along === 0 && across === outwards : across === 0 && along === outwards;
      // A seam inside the grid joins neighbours by their facing sides. Any other means that the grid meets itself.
      const isInner = !reversed && a.along === b.along && a.end !== b.end && isNext;
      if (!isInner) return Math.abs(across) >= Math.abs(along) ? "u" : "v";
    }
    const loop = sidesOfGrid(grid).find((side) => side.length > 1 && isLoop(side));
    if (loop) return loop[0].along;
    if (!hasWideWeights(grid, patches)) return undefined;
    return rows >= columns ? "u" : "v";
  };
  const soundParts = (grid: FaceGrid): FaceGrid[] => {
    const direction = faultOf(grid);
    if (!direction) return [grid];
    const halves = <T>(items: readonly T[]): T[][] => chunk(items, Math.ceil(items.length / 2));
    return (direction === "u" ? halves(grid) : transpose(grid.map(halves))).flatMap(soundParts);
  };
  return grids.flatMap(soundParts);
}

function hasWideWeights(grid: FaceGrid, patches: readonly Patch[]): boolean {
  if (!grid.flat().some((patch) => patches[patch].weights)) return false;
  const { weights = [[1]] } = mergedNet(grid.map((row) => row.map((patch) => patches[patch])));
  const [lightest, heaviest] = extentOfValues(weights.flat());
  return heaviest > WIDEST_WEIGHTS * lightest;
}

/** The edges round a grid, anticlockwise about ∂u × ∂v, side by side. */
export function sidesOfGrid(grid: FaceGrid): Edge[][] {
  const edges = (patches: readonly number[], along: Direction, end: 0 | 1): Edge[] =>
    patches.map((patch) => ({ patch, along, end }));
  const columns = transpose(grid);
  return [
    edges(columns[0], "u", 0),
    edges(grid[grid.length - 1], "v", 1),
    edges(columns[columns.length - 1], "u", 1).reverse(),
    edges(grid[0], "v", 0).reverse(),
  ];
}
