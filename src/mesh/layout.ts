import { checkWhole, LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { formatCount, formatNumber } from "../basis/phrases.ts";
import { edgeCurve } from "../geometry/edges.ts";
import { curveAlong } from "../geometry/evaluate/curve.ts";
import type { Direction, Model } from "../geometry/model.ts";
import { closedWithin, joinsOf, positionAcross, type Join } from "../geometry/seams/report.ts";
import { findStrips, type Strip } from "../geometry/seams/strips.ts";
import { topologyOf } from "../geometry/seams/topology.ts";
import { distance } from "../geometry/vector.ts";

/** The positions, ascending from 0 to 1, at which a patch is sampled in each direction. */
export type Grid = Readonly<Record<Direction, Float64Array>>;

/**
 * Where a model is sampled and how the samples connect. It holds no coordinates, and positions follow
 * the shape, so a layout stays good while parameters change. Vertices run patch by patch, v fastest.
 */
export interface Layout {
  readonly grids: readonly Grid[];
  /** Seams whose two sides have the same samples. */
  readonly joins: readonly Join[];
  /** What the joins come to, where that was worked out ahead on another thread. */
  readonly owners?: ReadonlyMap<number, number>;
  /** Keys of the edges that are a single point. */
  readonly collapsed: ReadonlySet<number>;
  /** Per patch and cell, 1 where the cell is cut from (1,0) to (0,1) and not from (0,0) to (1,1). */
  readonly diagonals?: readonly Uint8Array[];
  /** The largest distance found from the surface to the mesh. */
  readonly error?: number;
}

export const vertexCountOf = ({ u, v }: Grid): number => u.length * v.length;
export const cellCountOf = ({ u, v }: Grid): number => (u.length - 1) * (v.length - 1);

/** The first vertex of each patch, then the number of vertices. */
export function vertexStarts({ grids }: Layout): Uint32Array {
  const starts = new Uint32Array(grids.length + 1);
  grids.forEach((grid, patch) => (starts[patch + 1] = starts[patch] + vertexCountOf(grid)));
  return starts;
}

export function evenPositions(segments: number): Float64Array {
  const positions = new Float64Array(segments + 1);
  for (let i = 1; i <= segments; i++) positions[i] = i / segments;
  return positions;
}

/** The same number of segments on every patch side, evenly along the shape. */
export function evenLayout(model: Model, segments: number): Layout {
  checkWhole("segments", segments, 1, Number.MAX_SAFE_INTEGER);
  checkTriangleCount(2 * segments * segments * model.patches.length, `${formatCount(segments)} segments`);
  const joins = joinsOf(model);
  const strips = findStrips(model.patches.length, joins);
  const positions = evenPositions(model.patches.length > 0 ? segments : 1);
  mirrors.set(positions, positions);
  const grids = model.patches.map(() => ({ u: positions, v: positions }));
  for (const strip of strips) spread(model, strip, positions, grids);
  return layoutOf(model, grids, joins, strips);
}

/** Even segments with no regard for seams: something to draw while a large model's samples are being chosen. */
export function draftLayout(patchCount: number, segments: number): Layout {
  const positions = evenPositions(segments);
  return {
    grids: Array.from({ length: patchCount }, () => ({ u: positions, v: positions })),
    joins: [],
    collapsed: new Set(),
  };
}

export function checkTriangleCount(count: number, cause: string): void {
  if (count <= LIMITS.triangles) return;
  const about = count < 1e12 ? formatCount(Number(count.toPrecision(3))) : formatNumber(count, 2);
  throw new LupasError(
    `${cause} would take about ${about} triangles, past the limit of ${formatCount(LIMITS.triangles)}`,
  );
}

const mirrors = new WeakMap<Float64Array, Float64Array>();

function mirror(positions: Float64Array): Float64Array {
  const mirrored = mirrors.get(positions) ?? positions.map((x) => 1 - x).reverse();
  mirrors.set(positions, mirrored).set(mirrored, positions);
  return mirrored;
}

/** Gives the strip's first member these positions, and every other member those of the same points. */
export function spread(model: Model, strip: Strip<Join>, positions: Float64Array, grids: Grid[]): void {
  for (const { patch, direction, via } of strip.members) {
    let own = positions;
    if (via) {
      const source = grids[via.from.patch][via.from.along];
      if (via.seam.rigid) {
        own = via.seam.reversed ? mirror(source) : source;
      } else {
        const across = positionAcross(model, via.from, via.to);
        own = source.map((x, i) => (i === 0 ? 0 : i === source.length - 1 ? 1 : across(x).at)).sort();
      }
    }
    const { u = own, v = own } = grids[patch] ?? {};
    grids[patch] = direction === "u" ? { u: own, v } : { u, v: own };
  }
}

export function layoutOf(model: Model, grids: Grid[], joins: Join[], strips: Strip<Join>[]): Layout {
  // Positions carried round a ring over a seam that is not rigid need not come back to where they started.
  const doubtful = new Set(
    strips.flatMap(({ members }) =>
      members.every(({ via }) => !via || via.seam.rigid) ? [] : members.map(({ patch }) => patch),
    ),
  );
  const matched = joins.filter(
    (join) => (join.rigid && !doubtful.has(join.a.patch)) || samplesMeet(model, grids, join),
  );
  return { grids, joins: matched, collapsed: topologyOf(model.patches).collapsed };
}

function samplesMeet(model: Model, grids: Grid[], { a, b, reversed }: Join): boolean {
  const [here, there] = [a, b].map((edge) => {
    const along = curveAlong(edgeCurve(model, edge));
    return Array.from(grids[edge.patch][edge.along], (x) => along(x).point);
  });
  if (reversed) there.reverse();
  const tolerance = 2 * closedWithin(model);
  return here.every((point, i) => distance(point, there[i]) <= tolerance);
}
