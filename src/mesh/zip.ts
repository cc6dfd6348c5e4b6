// Closes the seams whose two sides have different samples, such as T-junctions.
//
//      a-------------b            a------x------b      Each side gets a vertex wherever the other has one, and the
//       \           /      ->      \     |     /       triangle on that stretch becomes a fan. Making the samples agree
//        `--- c ---'                `--- c ---'        instead would carry them through the model, and can spiral.

import { closedWithin } from "../geometry/coincidence.ts";
import { type Edge, edgeCurve, edgeKey } from "../geometry/edges.ts";
import { curveAlong } from "../geometry/evaluate/curve.ts";
import { curveProjector } from "../geometry/evaluate/search.ts";
import type { Model } from "../geometry/model.ts";
import type { Join } from "../geometry/seams/gaps.ts";
import { SIDES, spansOf } from "../geometry/seams/topology.ts";
import { distance, type Vec3 } from "../geometry/vector.ts";
import { type Grid, type Layout, vertexCountOf, vertexOn, vertexStarts } from "./layout.ts";

/** Vertices this many times further apart than a closed seam's gap are still taken for one. Any nearer would make slivers. */
export const MERGING = 8;

/** A vertex on an edge: one of the grid's own, or an insert. */
interface EdgeVertex {
  readonly edge: Edge;
  readonly at: number;
  readonly point: Vec3;
  readonly isInsert: boolean;
  /** Among its patch's vertices. */
  vertex: number;
}

/** The grids with their inserts, and the vertices that are then twins. */
export function zip(
  model: Model,
  plain: readonly Grid[],
  joins: readonly Join[],
): Pick<Layout, "grids" | "twins"> {
  const lines = new Map<number, EdgeVertex[]>();
  const verticesOn = (edge: Edge): EdgeVertex[] => {
    const grid = plain[edge.patch];
    const along = curveAlong(edgeCurve(model, edge));
    const onEdge =
      lines.get(edgeKey(edge)) ??
      Array.from(grid[edge.along], (at, k) => ({
        edge,
        at,
        point: along(at).point,
        isInsert: false,
        vertex: vertexOn(grid, edge, k),
      }));
    lines.set(edgeKey(edge), onEdge);
    return onEdge;
  };
  const reach = MERGING * closedWithin(model);
  const pairs: [EdgeVertex, EdgeVertex][] = [];
  for (const join of joins) {
    for (const [from, to] of [SIDES, SIDES.toReversed()]) {
      const span = spansOf(join)[from];
      const edge = join[to];
      const targets = verticesOn(edge);
      const project = curveProjector(edgeCurve(model, edge));
      for (const own of verticesOn(join[from])) {
        if (own.isInsert || own.at < Math.min(...span) || own.at > Math.max(...span)) continue;
        const { at } = project(own.point);
        const next = firstAbove(targets, at);
        const [nearest] = targets
          .slice(Math.max(next - 1, 0), next + 1)
          .sort((a, b) => distance(a.point, own.point) - distance(b.point, own.point));
        const twin =
          distance(nearest.point, own.point) <= reach
            ? nearest
            : { edge, at, point: own.point, isInsert: true, vertex: 0 };
        if (twin !== nearest) targets.splice(next, 0, twin);
        pairs.push([own, twin]);
      }
    }
  }

  const grids = withInserts(plain, lines.values());
  const starts = vertexStarts({ grids });
  const vertexOf = ({ edge, vertex }: EdgeVertex): number => starts[edge.patch] + vertex;
  return { grids, twins: pairs.map(([a, b]) => [vertexOf(a), vertexOf(b)]) };
}

/** Adds the inserts on each edge to its patch's grid, and numbers them among its vertices. */
function withInserts(plain: readonly Grid[], lines: Iterable<readonly EdgeVertex[]>): Grid[] {
  const grids = [...plain];
  for (const onEdge of lines) {
    const added = onEdge.filter(({ isInsert }) => isInsert);
    if (added.length === 0) continue;
    const { patch, along, end } = added[0].edge;
    const grid = grids[patch];
    const positions = Float64Array.from(added, ({ at }) => at);
    const rim = Float64Array.of(end);
    const first = vertexCountOf(grid);
    added.forEach((own, k) => (own.vertex = first + k));
    const block = along === "u" ? { u: positions, v: rim } : { u: rim, v: positions };
    grids[patch] = { ...grid, inserts: [...(grid.inserts ?? []), { ...block, along, end }] };
  }
  return grids;
}

function firstAbove(onEdge: readonly EdgeVertex[], at: number): number {
  let [low, high] = [0, onEdge.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (onEdge[middle].at > at) high = middle;
    else low = middle + 1;
  }
  return low;
}
