// Fills a mesh's arrays from a model and a layout. tessellate.ts has the overview of this folder.

import { type Model, modelSize } from "../geometry/model.ts";
import { inSpans } from "../geometry/spans.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { type Grid, type Layout, totalOfStarts, vertexStarts, vertexTotal } from "./layout.ts";
import { netOf, notFinite } from "./net.ts";
import { QUICK_ROUNDING, type Vertices } from "./quick-rows.ts";
import { stitch, stitchReach } from "./stitch.ts";
import { fillIndices, fillUvs, triangleBudget } from "./triangles.ts";
import { fillVertices, type Frame } from "./vertices.ts";

/** Indexed triangles, anticlockwise about their normals. */
export interface Mesh {
  /** x, y, z per vertex, measured from `origin`. */
  readonly positions: Float32Array;
  /** Unit normals of the true surface. */
  readonly normals: Float32Array;
  /** Two texture coordinates per vertex, running evenly along the shape. */
  readonly uvs: Float32Array;
  readonly indices: Uint32Array;
  readonly origin: Vec3;
  /** For a tolerance, the largest distance measured from the surface to the mesh; null for fixed segments. */
  readonly error: number | null;
}

/** What an index buffer was last filled from: an unchanged layout needs no new indices or uvs. */
const sources = new WeakMap<ArrayBufferLike, { layout: Layout; indices: Uint32Array; uvs: Float32Array }>();

/** One grid of vertices per patch. Memory is taken from `into` wherever it is large enough. */
export function buildMesh(model: Model, layout: Layout, origin: Vec3, into?: Mesh, mayRound = false): Mesh {
  const vertexCount = vertexTotal(layout);
  const positions = reuse(Float32Array, 3 * vertexCount, into?.positions);
  const normals = reuse(Float32Array, 3 * vertexCount, into?.normals);
  placeVertices(model, layout, { origin, unit: 1 }, { positions, normals }, mayRound);
  const error = layout.error ?? null;

  const earlier = into && sources.get(into.indices.buffer);
  if (
    earlier &&
    earlier.indices === into.indices &&
    earlier.uvs === into.uvs &&
    connectsAlike(earlier.layout, layout)
  ) {
    return { positions, normals, uvs: into.uvs, indices: into.indices, origin, error };
  }
  const uvs = reuse(Float32Array, 2 * vertexCount, into?.uvs);
  fillUvs(layout, uvs);
  const room = reuse(Uint32Array, 3 * triangleBudget(layout), into?.indices);
  const indices = reuse(Uint32Array, totalOfStarts(fillIndices(layout, room)), room);
  sources.set(indices.buffer, { layout, indices, uvs });
  return { positions, normals, uvs, indices, origin, error };
}

/** To be called by whatever rewrites a mesh's indices or uvs, so that `into` does not keep them. */
export function forgetSource({ indices }: Mesh): void {
  sources.delete(indices.buffer);
}

/** Evaluates the vertices and closes the seams. */
export function placeVertices(
  given: Model,
  layout: Layout,
  frame: Frame,
  out: Vertices,
  mayRound = false,
): void {
  const model = inSpans(given);
  fillVertices(model, layout, frame, out, mayRound);
  placeCaps(layout, out);
  if (
    model.patches.some((patch) => netOf(patch).weightSpan > 1e100) &&
    !out.positions.every(Number.isFinite)
  ) {
    throw notFinite();
  }
  stitch(
    layout,
    out.positions,
    stitchReach(model, frame) + (mayRound ? (4 * QUICK_ROUNDING * modelSize(model)) / frame.unit : 0),
  );
}

function placeCaps(layout: Layout, { positions, normals }: Vertices): void {
  let at = layout.caps?.length ? 3 * vertexStarts(layout)[layout.grids.length] : 0;
  for (const { sources, normal } of layout.caps ?? []) {
    for (const source of sources) {
      positions.copyWithin(at, 3 * source, 3 * source + 3);
      normals.set(normal, at);
      at += 3;
    }
  }
}

interface ArrayType<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** An array of this length, in the memory of `old` if that is large enough. */
function reuse<T extends Float32Array | Uint32Array>(Type: ArrayType<T>, length: number, old?: T): T {
  if (old?.length === length) return old;
  const fits = old && old.byteOffset === 0 && old.buffer.byteLength >= 4 * length;
  return fits ? new Type(old.buffer, 0, length) : new Type(length);
}

/** Whether two layouts are sure to give the same indices and uvs. */
function connectsAlike(a: Layout, b: Layout): boolean {
  const same = (first: Float64Array, second: Float64Array): boolean =>
    first.length === second.length && first.every((x, k) => x === second[k]);
  const sameGrid = ({ u, v }: Grid, patch: number): boolean =>
    same(u, b.grids[patch].u) && same(v, b.grids[patch].v);
  return (
    [a, b].every(({ diagonals, twins, caps }) => !diagonals && !twins?.length && !caps?.length) &&
    String([...(a.flipped ?? [])]) === String([...(b.flipped ?? [])]) &&
    a.grids.length === b.grids.length &&
    a.collapsed.size === b.collapsed.size &&
    [...a.collapsed].every((key) => b.collapsed.has(key)) &&
    a.grids.every(sameGrid)
  );
}

/** Entry k of an array that holds three numbers for each. */
export const tripleOf = (numbers: Float32Array, k: number): Vec3 => [
  numbers[3 * k],
  numbers[3 * k + 1],
  numbers[3 * k + 2],
];
