// A layout says where each patch is sampled, and how its vertices are numbered. Choosing one is slow, so it is kept
// apart from the coordinates, which can then be evaluated again for each change of shape.

import { LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { clamp } from "../basis/numbers.ts";
import { formatCount, formatNumber } from "../basis/phrases.ts";
import type { Edge } from "../geometry/edges.ts";
import type { Direction, Model } from "../geometry/model.ts";
import type { Join } from "../geometry/seams/gaps.ts";
import { patchCountOf } from "../geometry/spans.ts";
import type { Vec3 } from "../geometry/vector.ts";

/** The positions, ascending from 0 to 1, at which a patch is sampled in each direction. */
export interface Grid extends Block {
  /** More samples on its edges, where a neighbour has vertices that it lacks. See zip.ts. */
  readonly inserts?: readonly Insert[];
}

/** Each position in u with each in v. */
export type Block = Readonly<Record<Direction, Float64Array>>;

/** A block that is one sample wide, on an edge. */
export type Insert = Block & Omit<Edge, "patch">;

/** The grid itself and then its inserts, in the order of their vertices. */
export const blocksOf = (grid: Grid): readonly Block[] => (grid.inserts ? [grid, ...grid.inserts] : [grid]);

/**
 * Where a model is sampled and how the samples connect. It holds no coordinates, and positions follow
 * the shape, so a layout stays good while parameters change. Vertices run patch by patch and block by block, v fastest.
 */
export interface Layout {
  readonly grids: readonly Grid[];
  /** Seams whose two sides have the same samples. */
  readonly joins: readonly Join[];
  /** On the other closed seams, the pairs of vertices that stand in one place. */
  readonly twins?: readonly (readonly [number, number])[];
  /** The patches that are turned over, so that closed shells face outwards. */
  readonly flipped?: ReadonlySet<number>;
  /** What the joins come to, where that was worked out ahead on another thread. */
  readonly owners?: ReadonlyMap<number, number>;
  /** Keys of the edges that are a single point. */
  readonly collapsed: ReadonlySet<number>;
  /** Per patch and cell, 1 where the cell is cut from (1,0) to (0,1) and not from (0,0) to (1,1). */
  readonly diagonals?: readonly Uint8Array[];
  /** Their vertices follow those of the grids. */
  readonly caps?: readonly CapLayout[];
  /** The largest distance found from the surface to the mesh. */
  readonly error?: number;
}

/** The triangles of one cap. */
export interface CapLayout {
  /** For each of its vertices, the one of a grid that it stands on. */
  readonly sources: Uint32Array;
  /** Three of its own vertices for each triangle. */
  readonly triangles: Uint32Array;
  /** No parameter turns a cap, so this holds until a point moves. */
  readonly normal: Vec3;
  readonly uvs: Float32Array;
}

/** The number of a patch's vertices, inserts included. */
export const vertexCountOf = (grid: Grid): number =>
  blocksOf(grid).reduce((sum, { u, v }) => sum + u.length * v.length, 0);
/** The number of a patch's cells, each of which makes two triangles. */
export const cellCountOf = ({ u, v }: Grid): number => (u.length - 1) * (v.length - 1);

/** The first vertex of each patch and then of each cap, and last the number of vertices. */
export function vertexStarts({ grids, caps = [] }: Pick<Layout, "grids" | "caps">): Uint32Array {
  const starts = new Uint32Array(grids.length + caps.length + 1);
  grids.forEach((grid, patch) => (starts[patch + 1] = starts[patch] + vertexCountOf(grid)));
  caps.forEach(
    ({ sources }, k) => (starts[grids.length + k + 1] = starts[grids.length + k] + sources.length),
  );
  return starts;
}

/** The last entry of a list of starts. */
export const totalOfStarts = (starts: Uint32Array): number => starts[starts.length - 1];

/** The number of vertices of all patches and caps. */
export const vertexTotal = (layout: Layout): number => totalOfStarts(vertexStarts(layout));

/** Which of its patch's vertices is sample k of an edge. */
export function vertexOn({ u, v }: Grid, { along, end }: Omit<Edge, "patch">, k: number): number {
  return along === "u" ? k * v.length + end * (v.length - 1) : end * (u.length - 1) * v.length + k;
}

/** The ends of so many equal segments, from 0 to 1. */
export function evenPositions(segments: number): Float64Array {
  const positions = new Float64Array(segments + 1);
  for (let i = 1; i <= segments; i++) positions[i] = i / segments;
  return positions;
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

/** Refuses a mesh with too many triangles. `cause` begins the message. */
export function checkTriangleCount(count: number, cause: string): void {
  if (count <= LIMITS.triangles) return;
  const about = count < 1e12 ? formatCount(Number(count.toPrecision(3))) : formatNumber(count, 2);
  throw new LupasError(
    `${cause} would take about ${about} triangles, past the limit of ${formatCount(LIMITS.triangles)}`,
  );
}

/** Segments per side that spend about `cells` on the whole model. */
export function segmentsFor(model: Model, cells: number, most: number): number {
  return clamp(Math.round(Math.sqrt(cells / patchCountOf(model))), 2, most);
}

/** A number for each vertex, from a function of position on each patch. It is 0 on caps. */
export function valuesAtVertices(
  layout: Layout,
  on: (patch: number) => (x: number, y: number) => number,
): Float32Array {
  const values = new Float32Array(vertexTotal(layout));
  let vertex = 0;
  layout.grids.forEach((grid, patch) => {
    const valueAt = on(patch);
    for (const { u, v } of blocksOf(grid))
      for (const x of u) for (const y of v) values[vertex++] = valueAt(x, y);
  });
  return values;
}
