// Makes one connected mesh of the patches' separate grids. Vertices that stand in one place become one if their normals
// and texture coordinates agree. The rest stay apart, and are recorded as twins.

import { unfold } from "./atlas.ts";
import type { Layout } from "./layout.ts";
import { forgetSource, type Mesh } from "./mesh.ts";
import { ownersOf } from "./stitch.ts";
import { fillUvs } from "./triangles.ts";

/** A welded mesh, with what is needed to tell how its triangles connect. */
export interface Welded {
  readonly mesh: Mesh;
  /** For each vertex, the layout's vertex that it came from. */
  readonly sources: Uint32Array;
  /** For each vertex that a crease or a cut in the texture keeps apart, the first one in the same place. */
  readonly twins: ReadonlyMap<number, number>;
}

/** Normals that differ by more than two degrees mark a crease. */
const SMOOTH = Math.cos((2 * Math.PI) / 180);
const UNUSED = 0xffffffff;

/**
 * Shares vertices across smooth seams, unfolds the texture, and drops triangles without area.
 * It works in place, since the mesh may be most of the memory there is.
 */
export function weld(mesh: Mesh, layout: Layout): Welded {
  forgetSource(mesh);
  const { positions, normals, uvs } = mesh;
  fillUvs(layout, uvs, unfold(layout));
  const places = new Map<number, number[]>();
  ownersOf(layout).forEach((owner, vertex) => {
    const group = places.get(owner);
    if (group) group.push(vertex);
    else places.set(owner, [owner, vertex]);
  });
  const renamed = new Uint32Array(positions.length / 3);
  for (let vertex = 0; vertex < renamed.length; vertex++) renamed[vertex] = vertex;
  for (let group of places.values()) {
    // A pair is in order already.
    if (group.length > 2) group.sort((a, b) => a - b);
    while (group.length > 0) group = merge(group, mesh, renamed);
  }

  const indices = dropFlat(mesh.indices, positions, renamed);
  // The vertices that are still used move to the front, and `renamed` now takes their new numbers.
  renamed.fill(UNUSED);
  for (let k = 0; k < indices.length; k++) renamed[indices[k]] = 0;
  const sources = new Uint32Array(renamed.length);
  let count = 0;
  for (let vertex = 0; vertex < renamed.length; vertex++) {
    if (renamed[vertex] === UNUSED) continue;
    for (let c = 0; count < vertex && c < 3; c++) {
      positions[3 * count + c] = positions[3 * vertex + c];
      normals[3 * count + c] = normals[3 * vertex + c];
      if (c < 2) uvs[2 * count + c] = uvs[2 * vertex + c];
    }
    sources[count] = vertex;
    renamed[vertex] = count++;
  }
  for (let k = 0; k < indices.length; k++) indices[k] = renamed[indices[k]];

  const twins = new Map<number, number>();
  for (const group of places.values()) {
    let first = UNUSED;
    for (const vertex of group) {
      if (first === UNUSED) first = renamed[vertex];
      else if (renamed[vertex] !== UNUSED) twins.set(renamed[vertex], first);
    }
  }
  return {
    mesh: {
      ...mesh,
      positions: positions.subarray(0, 3 * count),
      normals: normals.subarray(0, 3 * count),
      uvs: uvs.subarray(0, 2 * count),
      indices,
    },
    sources: sources.subarray(0, count),
    twins,
  };
}

/** Of vertices in one place, gives those on the first one's side of any crease one normal, and one name where their uvs agree too. Returns the rest. */
function merge(group: readonly number[], { normals, uvs }: Mesh, renamed: Uint32Array): number[] {
  const first = group[0];
  const side: number[] = [];
  const others: number[] = [];
  for (const vertex of group)
    (vertex === first || isSmooth(normals, first, vertex) ? side : others).push(vertex);
  // prettier-ignore
  let x = 0, y = 0, z = 0;
  for (const vertex of side) {
    x += normals[3 * vertex];
    y += normals[3 * vertex + 1];
    z += normals[3 * vertex + 2];
  }
  const size = Math.sqrt(x * x + y * y + z * z) || 1;
  for (const vertex of side) {
    normals[3 * vertex] = x / size;
    normals[3 * vertex + 1] = y / size;
    normals[3 * vertex + 2] = z / size;
    for (const other of side) {
      if (uvs[2 * other] !== uvs[2 * vertex] || uvs[2 * other + 1] !== uvs[2 * vertex + 1]) continue;
      renamed[vertex] = other;
      break;
    }
  }
  return others;
}

function isSmooth(normals: Float32Array, a: number, b: number): boolean {
  return (
    normals[3 * a] * normals[3 * b] +
      normals[3 * a + 1] * normals[3 * b + 1] +
      normals[3 * a + 2] * normals[3 * b + 2] >
    SMOOTH
  );
}

/** Renames the corners, and keeps the triangles that have area. */
function dropFlat(indices: Uint32Array, positions: Float32Array, renamed: Uint32Array): Uint32Array {
  let count = 0;
  for (let k = 0; k < indices.length; k += 3) {
    const a = renamed[indices[k]];
    const b = renamed[indices[k + 1]];
    const c = renamed[indices[k + 2]];
    if (!hasArea(positions, 3 * a, 3 * b, 3 * c)) continue;
    indices[count++] = a;
    indices[count++] = b;
    indices[count++] = c;
  }
  return indices.subarray(0, count);
}

// prettier-ignore
function hasArea(points: Float32Array, a: number, b: number, c: number): boolean {
  const ex = points[b] - points[a], ey = points[b + 1] - points[a + 1], ez = points[b + 2] - points[a + 2];
  const fx = points[c] - points[a], fy = points[c + 1] - points[a + 1], fz = points[c + 2] - points[a + 2];
  return ex * fy !== ey * fx || ey * fz !== ez * fy || ez * fx !== ex * fz;
}
