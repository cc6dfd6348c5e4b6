// The triangles of a model's caps. Each corner stands on a vertex of a patch's edge, and has the cap's own normal.

import { extentOfValues } from "../basis/numbers.ts";
import { edgeCurve, type Edge } from "../geometry/edges.ts";
import { curveAlong } from "../geometry/evaluate/curve.ts";
import type { Model } from "../geometry/model.ts";
import { flattener } from "../geometry/plane.ts";
import { connectionsOf } from "../geometry/seams/find.ts";
import { isFlippedAt } from "../geometry/seams/flat-faces.ts";
import { scale } from "../geometry/vector.ts";
import { type Grid, type CapLayout, vertexStarts, vertexOn } from "./layout.ts";
import { triangulate } from "./polygons.ts";

/** The caps that suit these grids. A cap faces the way that the patch along its outer loop does, unless that is `flipped`. */
export function capLayoutsOf(
  model: Model,
  grids: readonly Grid[],
  flipped?: ReadonlySet<number>,
): CapLayout[] {
  const { faces = [] } = connectionsOf(model);
  const starts = faces.length > 0 ? vertexStarts({ grids }) : [];
  return faces.map((face) => {
    const flatten = flattener(face);
    const loops = face.loops.map(({ edges }) =>
      edges.flatMap(({ edge, forwards }) => {
        const along = curveAlong(edgeCurve(model, edge));
        const stops = stopsOn(grids[edge.patch], edge);
        return (forwards ? stops : stops.reverse()).slice(0, -1).map(({ at, vertex }) => ({
          source: starts[edge.patch] + vertex,
          place: flatten(along(at).point),
        }));
      }),
    );
    const places = loops.map((loop) => loop.map(({ place }) => place));
    const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
      extentOfValues(places[0].map((place) => place[axis])),
    );
    const side = Math.max(right - left, top - bottom) || 1;
    const [beside] = face.loops[0].edges;
    const isTurned = isFlippedAt(beside) !== Boolean(flipped?.has(beside.edge.patch));
    const triangles = Uint32Array.from(triangulate(places));
    return {
      sources: Uint32Array.from(loops.flat(), ({ source }) => source),
      triangles: isTurned ? triangles.reverse() : triangles,
      normal: scale(face.normal, isTurned ? -1 : 1),
      uvs: Float32Array.from(places.flat().flatMap(([x, y]) => [(x - left) / side, (y - bottom) / side])),
    };
  });
}

/** The vertices along an edge, among those of its patch, in the order of their positions. */
function stopsOn(grid: Grid, edge: Edge): { at: number; vertex: number }[] {
  const stops = Array.from(grid[edge.along], (at, k) => ({ at, vertex: vertexOn(grid, edge, k) }));
  let vertex = grid.u.length * grid.v.length;
  for (const insert of grid.inserts ?? []) {
    for (const at of insert[insert.along]) {
      if (insert.along === edge.along && insert.end === edge.end) stops.push({ at, vertex });
      vertex++;
    }
  }
  return stops.sort((a, b) => a.at - b.at);
}
