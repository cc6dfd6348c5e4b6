// Each patch evaluates its own vertices, so the two sides of a closed seam differ by rounding. Stitching copies the
// position of one vertex, the owner, to all the others that stand there.

import { closedWithin } from "../geometry/coincidence.ts";
import { Groups, remembered } from "../geometry/collections.ts";
import { type Edge, edgeKey, edgesOf } from "../geometry/edges.ts";
import { type Model, netBounds, netsOf } from "../geometry/model.ts";
import { type Layout, vertexOn, vertexStarts } from "./layout.ts";
import type { Frame } from "./vertices.ts";
import { MERGING } from "./zip.ts";

/** For each vertex that stands where an earlier one does, on a seam or a collapsed edge, the earliest such. */
export const ownersOf = remembered((layout: Layout): ReadonlyMap<number, number> => {
  if (layout.owners) return layout.owners;
  const starts = vertexStarts(layout);
  const verticesOf = (edge: Edge): number[] => {
    const grid = layout.grids[edge.patch];
    const vertices: number[] = [];
    for (let k = 0; k < grid[edge.along].length; k++)
      vertices.push(starts[edge.patch] + vertexOn(grid, edge, k));
    return vertices;
  };
  const places = new Groups();
  for (const [a, b] of layout.twins ?? []) places.unite(a, b);
  for (const { a, b, reversed } of layout.joins) {
    const opposite = reversed ? verticesOf(b).reverse() : verticesOf(b);
    verticesOf(a).forEach((vertex, k) => places.unite(vertex, opposite[k]));
  }
  for (const edge of layout.grids.flatMap((_, patch) => edgesOf(patch))) {
    if (layout.collapsed.has(edgeKey(edge)))
      verticesOf(edge).forEach((vertex, _, [first]) => places.unite(first, vertex));
  }
  layout.caps?.forEach(({ sources }, cap) =>
    sources.forEach((source, k) => places.unite(source, starts[layout.grids.length + cap] + k)),
  );
  return places.leaders();
});

/** How far storing a vertex of this model in 32 bits can move it, in model units. */
export function roundingOf(model: Model, { origin }: Frame): number {
  const { min, max } = netBounds(netsOf(model));
  return (
    2 ** -24 * Math.hypot(...origin.map((at, c) => Math.max(Math.abs(min[c] - at), Math.abs(max[c] - at))))
  );
}

/** Vertices further apart than this, in the frame's units, lie on a seam that has opened since the layout was made. */
export function stitchReach(model: Model, frame: Frame): number {
  return (2.5 * MERGING * closedWithin(model) + 8 * roundingOf(model, frame)) / frame.unit;
}

/** Gives the vertices of a seam the same bits on both sides, so that no crack can show between them. */
export function stitch(layout: Layout, positions: Float32Array, reach: number): void {
  ownersOf(layout).forEach((owner, vertex) => {
    const to = 3 * vertex;
    const from = 3 * owner;
    const apart =
      Math.abs(positions[to] - positions[from]) +
      Math.abs(positions[to + 1] - positions[from + 1]) +
      Math.abs(positions[to + 2] - positions[from + 2]);
    if (apart <= reach) for (let c = 0; c < 3; c++) positions[to + c] = positions[from + c];
  });
}
