// How the triangles of a welded mesh connect.

import { cross, dot, length, subtract, type Vec3 } from "../../geometry/vector.ts";
import { tripleOf } from "../mesh.ts";
import type { Welded } from "../weld.ts";

/** For each vertex, the first one that stands where it does. That one is called its place. */
export function placesIn({ mesh, twins }: Welded): Uint32Array {
  const places = new Uint32Array(mesh.positions.length / 3).map((_, vertex) => vertex);
  for (const [vertex, first] of twins) places[vertex] = first;
  return places;
}

/** The corner that follows corner k of the indices in its triangle. */
export const nextCorner = (k: number): number => (k % 3 === 2 ? k - 2 : k + 1);

/** What keeps a mesh from being closed and manifold. */
export interface Pairing {
  /** The sides of triangles that no other triangle runs back along, as pairs of vertices. */
  readonly open: readonly (readonly [number, number])[];
  /** Whether more than two triangles meet along some side. */
  readonly isCrowded: boolean;
}

/** Pairs each side of a triangle with one that runs back along it. Side k starts at corner k of the indices. */
export function pairSides(welded: Welded): Pairing {
  const { indices } = welded.mesh;
  const places = placesIn(welded);
  const endOf = (k: number): number => indices[nextCorner(k)];
  // The sides that leave each place, as linked lists: a Map could not hold those of 20 million triangles.
  const firsts = new Int32Array(places.length).fill(-1);
  const nexts = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) {
    nexts[k] = firsts[places[indices[k]]];
    firsts[places[indices[k]]] = k;
  }
  const isPaired = new Uint8Array(indices.length);
  const open: [number, number][] = [];
  let isCrowded = false;
  for (let k = 0; k < indices.length; k++) {
    for (let other = nexts[k]; other >= 0 && !isCrowded; other = nexts[other])
      isCrowded = places[endOf(other)] === places[endOf(k)];
    if (isPaired[k]) continue;
    let back = firsts[places[endOf(k)]];
    while (back >= 0 && (isPaired[back] || places[endOf(back)] !== places[indices[k]])) back = nexts[back];
    if (back < 0) open.push([indices[k], endOf(k)]);
    else isPaired[back] = isPaired[k] = 1;
  }
  return { open, isCrowded };
}

/** For each vertex, a number that it shares with all those that triangles connect it to. */
export function piecesIn({ mesh: { indices } }: Welded, places: Uint32Array): Uint32Array {
  const parents = places.slice();
  const rootOf = (vertex: number): number => {
    // Union–find with path halving.
    while (parents[vertex] !== vertex) {
      parents[vertex] = parents[parents[vertex]];
      vertex = parents[vertex];
    }
    return vertex;
  };
  for (let k = 0; k < indices.length; k++) parents[rootOf(indices[k])] = rootOf(indices[nextCorner(k)]);
  return places.map(rootOf);
}

/** Twice the area of a triangle, times its normal. */
export function areaVector(positions: Float32Array, indices: Uint32Array, triangle: number): Vec3 {
  const first = tripleOf(positions, indices[3 * triangle]);
  return cross(
    subtract(tripleOf(positions, indices[3 * triangle + 1]), first),
    subtract(tripleOf(positions, indices[3 * triangle + 2]), first),
  );
}

/** As a share of area^1.5. Rounding to 32 bits leaves a doubled sheet a thickness of about 1e-7 of its size. */
const NO_VOLUME = 5e-8;

/** Why a mesh is no closed solid, if it is none. */
export function solidFault(welded: Welded): string | undefined {
  const { open, isCrowded } = pairSides(welded);
  if (isCrowded) return "more than two of its triangles meet along an edge";
  if (open.length > 0) return "it has open edges";
  const { positions, indices } = welded.mesh;
  const pieces = piecesIn(welded, placesIn(welded));
  const sums = new Map<number, { area: number; volume: number }>();
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const corner = indices[3 * triangle];
    const across = areaVector(positions, indices, triangle);
    const sum = sums.get(pieces[corner]) ?? { area: 0, volume: 0 };
    sums.set(pieces[corner], sum);
    sum.area += length(across) / 2;
    sum.volume += dot(subtract(tripleOf(positions, corner), tripleOf(positions, pieces[corner])), across) / 6;
  }
  const isFlat = [...sums.values()].some(({ area, volume }) => Math.abs(volume) <= NO_VOLUME * area ** 1.5);
  return isFlat ? "it encloses no volume" : undefined;
}
