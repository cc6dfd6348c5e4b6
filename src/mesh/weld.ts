import { addTo } from "../geometry/collections.ts";
import { add, dot, normalize, type Vec3 } from "../geometry/vector.ts";
import { unfold } from "./atlas.ts";
import type { Layout } from "./layout.ts";
import { forgetSource, type Mesh } from "./mesh.ts";
import { ownersOf } from "./stitch.ts";
import { fillUvs } from "./triangles.ts";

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
  for (const [vertex, owner] of ownersOf(layout)) {
    if (!places.has(owner)) addTo(places, owner, owner);
    addTo(places, owner, vertex);
  }
  const renamed = new Uint32Array(positions.length / 3).map((_, vertex) => vertex);
  for (const group of places.values())
    merge(
      group.sort((a, b) => a - b),
      mesh,
      renamed,
    );

  const indices = dropFlat(mesh.indices, positions, renamed);
  renamed.fill(UNUSED);
  for (let k = 0; k < indices.length; k++) renamed[indices[k]] = 0;
  const sources = new Uint32Array(renamed.length);
  let count = 0;
  for (let vertex = 0; vertex < renamed.length; vertex++) {
    if (renamed[vertex] === UNUSED) continue;
    for (let c = 0; c < 3; c++) {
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
    const [first, ...rest] = group.map((vertex) => renamed[vertex]).filter((vertex) => vertex !== UNUSED);
    for (const vertex of rest) twins.set(vertex, first);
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

/** Of vertices in one place, gives those on one side of a crease one normal, and one name where their uvs agree too. */
function merge(group: readonly number[], { normals, uvs }: Mesh, renamed: Uint32Array): void {
  const normalOf = (vertex: number): Vec3 => [
    normals[3 * vertex],
    normals[3 * vertex + 1],
    normals[3 * vertex + 2],
  ];
  const sides: number[][] = [];
  for (const vertex of group) {
    const side = sides.find(([first]) => dot(normalOf(first), normalOf(vertex)) > SMOOTH);
    if (side) side.push(vertex);
    else sides.push([vertex]);
  }
  for (const side of sides) {
    const normal = normalize(side.map(normalOf).reduce(add));
    const names = new Map<string, number>();
    for (const vertex of side) {
      normals.set(normal, 3 * vertex);
      const uv = `${uvs[2 * vertex]} ${uvs[2 * vertex + 1]}`;
      renamed[vertex] = names.get(uv) ?? vertex;
      names.set(uv, renamed[vertex]);
    }
  }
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

function hasArea(points: Float32Array, a: number, b: number, c: number): boolean {
  for (let first = 0, second = 2; first < 3; second = first++) {
    const one = (points[b + first] - points[a + first]) * (points[c + second] - points[a + second]);
    if (one !== (points[b + second] - points[a + second]) * (points[c + first] - points[a + first]))
      return true;
  }
  return false;
}
