import { remembered } from "../geometry/collections.ts";
import { edgeKey, edgesOf, type Edge } from "../geometry/edges.ts";
import { netBounds, type Model } from "../geometry/model.ts";
import { closedWithin } from "../geometry/seams/report.ts";
import { vertexStarts, type Layout } from "./layout.ts";
import type { Frame } from "./vertices.ts";

/** For each vertex that stands where an earlier one does, on a seam or a collapsed edge, the earliest such. */
export const ownersOf = remembered((layout: Layout): ReadonlyMap<number, number> => {
  if (layout.owners) return layout.owners;
  const starts = vertexStarts(layout);
  const verticesOf = ({ patch, along, end }: Edge): number[] => {
    const { u, v } = layout.grids[patch];
    return along === "u"
      ? Array.from(u, (_, i) => starts[patch] + i * v.length + end * (v.length - 1))
      : Array.from(v, (_, j) => starts[patch] + end * (u.length - 1) * v.length + j);
  };
  const owners = new Map<number, number>();
  const find = (vertex: number): number => {
    let root = vertex;
    for (let next = owners.get(root); next !== undefined; next = owners.get(root)) root = next;
    if (root !== vertex) owners.set(vertex, root);
    return root;
  };
  const unite = (a: number, b: number): void => {
    const [first, second] = [find(a), find(b)];
    if (first !== second) owners.set(Math.max(first, second), Math.min(first, second));
  };
  for (const { a, b, reversed } of layout.joins) {
    const opposite = reversed ? verticesOf(b).reverse() : verticesOf(b);
    verticesOf(a).forEach((vertex, k) => unite(vertex, opposite[k]));
  }
  for (const edge of layout.grids.flatMap((_, patch) => edgesOf(patch))) {
    if (layout.collapsed.has(edgeKey(edge)))
      verticesOf(edge).forEach((vertex, _, [first]) => unite(first, vertex));
  }
  for (const vertex of owners.keys()) find(vertex);
  return owners;
});

/** How far storing a vertex of this model in 32 bits can move it, in model units. */
export function roundingOf(model: Model, { origin }: Frame): number {
  const { min, max } = netBounds(model.patches);
  return (
    2 ** -24 * Math.hypot(...origin.map((at, c) => Math.max(Math.abs(min[c] - at), Math.abs(max[c] - at))))
  );
}

/** Vertices further apart than this, in the frame's units, lie on a seam that has opened since the layout was made. */
export function stitchReach(model: Model, frame: Frame): number {
  return (10 * closedWithin(model) + 8 * roundingOf(model, frame)) / frame.unit;
}

/** Gives the vertices of a seam the same bits on both sides, so that no crack can show between them. */
export function stitch(layout: Layout, positions: Float32Array, reach: number): void {
  for (const [vertex, owner] of ownersOf(layout)) {
    const [to, from] = [3 * vertex, 3 * owner];
    const apart =
      Math.abs(positions[to] - positions[from]) +
      Math.abs(positions[to + 1] - positions[from + 1]) +
      Math.abs(positions[to + 2] - positions[from + 2]);
    if (apart <= reach) positions.copyWithin(to, from, from + 3);
  }
}
