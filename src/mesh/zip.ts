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
interface Stop {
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
  const lines = new Map<number, Stop[]>();
  const stopsOn = (edge: Edge): Stop[] => {
    const [grid, along] = [plain[edge.patch], curveAlong(edgeCurve(model, edge))];
    const stops =
      lines.get(edgeKey(edge)) ??
      Array.from(grid[edge.along], (at, k) => ({
        edge,
        at,
        point: along(at).point,
        isInsert: false,
        vertex: vertexOn(grid, edge, k),
      }));
    lines.set(edgeKey(edge), stops);
    return stops;
  };
  const reach = MERGING * closedWithin(model);
  const pairs: [Stop, Stop][] = [];
  for (const join of joins) {
    for (const [from, to] of [SIDES, SIDES.toReversed()]) {
      const [span, edge] = [spansOf(join)[from], join[to]];
      const [targets, project] = [stopsOn(edge), curveProjector(edgeCurve(model, edge))];
      for (const stop of stopsOn(join[from])) {
        if (stop.isInsert || stop.at < Math.min(...span) || stop.at > Math.max(...span)) continue;
        const { at } = project(stop.point);
        const next = firstAbove(targets, at);
        const [nearest] = targets
          .slice(Math.max(next - 1, 0), next + 1)
          .sort((a, b) => distance(a.point, stop.point) - distance(b.point, stop.point));
        const twin =
          distance(nearest.point, stop.point) <= reach
            ? nearest
            : { edge, at, point: stop.point, isInsert: true, vertex: 0 };
        if (twin !== nearest) targets.splice(next, 0, twin);
        pairs.push([stop, twin]);
      }
    }
  }

  const grids = [...plain];
  for (const stops of lines.values()) {
    const added = stops.filter(({ isInsert }) => isInsert);
    if (added.length === 0) continue;
    const { patch, along, end } = added[0].edge;
    const [grid, positions, rim] = [
      grids[patch],
      Float64Array.from(added, ({ at }) => at),
      Float64Array.of(end),
    ];
    const first = vertexCountOf(grid);
    added.forEach((stop, k) => (stop.vertex = first + k));
    const block = along === "u" ? { u: positions, v: rim } : { u: rim, v: positions };
    grids[patch] = { ...grid, inserts: [...(grid.inserts ?? []), { ...block, along, end }] };
  }
  const starts = vertexStarts({ grids });
  const vertexOf = ({ edge, vertex }: Stop): number => starts[edge.patch] + vertex;
  return { grids, twins: pairs.map(([a, b]) => [vertexOf(a), vertexOf(b)]) };
}

function firstAbove(stops: readonly Stop[], at: number): number {
  let [low, high] = [0, stops.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stops[middle].at > at) high = middle;
    else low = middle + 1;
  }
  return low;
}
