import { addTo } from "../geometry/collections.ts";
import {
  add,
  cross,
  dot,
  length,
  meanOf,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from "../geometry/vector.ts";
import { checkTriangleCount } from "./layout.ts";
import { type Mesh, tripleOf } from "./mesh.ts";
import type { Welded } from "./weld.ts";

/** A welded mesh made solid, and what is wrong with it, if anything. */
export interface Walled extends Welded {
  /** Where the wall folds worst, and the thickest wall that folds nowhere. */
  readonly fold?: { readonly point: Vec3; readonly thickest: number };
}

/** At a crease sharper than about 40°, the wall is thinner there than it should be, instead of growing a spike. */
const LONGEST_MITRE = 3;

/** For each vertex, the first one in the same place. */
function placesIn({ mesh, twins }: Welded): Uint32Array {
  const places = new Uint32Array(mesh.positions.length / 3).map((_, vertex) => vertex);
  for (const [vertex, first] of twins) places[vertex] = first;
  return places;
}

/** For each vertex, the step that goes 1 behind the surface: along the normal, or at a crease behind every side of it. */
export function wallSteps({ mesh, twins }: Welded): Float32Array {
  const steps = mesh.normals.map((value) => -value);
  const groups = new Map<number, number[]>();
  for (const [vertex, first] of twins) addTo(groups, first, vertex);
  for (const [first, others] of groups) {
    const inwards = [first, ...others].map((vertex) => scale(tripleOf(mesh.normals, vertex), -1));
    // Each round moves it to the mean of its nearest points on the sides' walls.
    let step = ORIGIN;
    for (let round = 0; round < 200; round++) {
      const change = meanOf(inwards.map((way) => scale(way, 1 - dot(step, way))));
      step = add(step, change);
      if (length(change) < 1e-7 || length(step) > LONGEST_MITRE) break;
    }
    for (const vertex of [first, ...others]) steps.set(step, 3 * vertex);
  }
  return steps;
}

/** The sides of triangles that no other triangle runs back along, as pairs of vertices. */
export function openSides(welded: Welded): [number, number][] {
  const [{ indices }, places] = [welded.mesh, placesIn(welded)];
  const endOf = (k: number): number => indices[k % 3 === 2 ? k - 2 : k + 1];
  // The sides that leave each place, as linked lists: a Map could not hold those of 20 million triangles.
  const [firsts, nexts] = [new Int32Array(places.length).fill(-1), new Int32Array(indices.length)];
  for (let k = 0; k < indices.length; k++) {
    nexts[k] = firsts[places[indices[k]]];
    firsts[places[indices[k]]] = k;
  }
  const isPaired = new Uint8Array(indices.length);
  const open: [number, number][] = [];
  for (let k = 0; k < indices.length; k++) {
    if (isPaired[k]) continue;
    let back = firsts[places[endOf(k)]];
    while (back >= 0 && (isPaired[back] || places[endOf(back)] !== places[indices[k]])) back = nexts[back];
    if (back < 0) open.push([indices[k], endOf(k)]);
    else isPaired[back] = isPaired[k] = 1;
  }
  return open;
}

/** Adds a second skin behind the surface, and a rim between the two along every free edge. The outside keeps its shape. */
export function withWalls(welded: Welded, steps: Float32Array, thickness: number): Walled {
  const { mesh, sources } = welded;
  const [count, sides, places] = [sources.length, openSides(welded), placesIn(welded)];
  checkTriangleCount((2 * mesh.indices.length) / 3 + 2 * sides.length, "these walls");
  // The rim has vertices of its own, for its own normals.
  const copied = sides.flatMap(([a, b]) => [b, a, a + count, b + count]);
  const extended = (outer: Float32Array, inner: Float32Array, width: number): Float32Array => {
    const all = new Float32Array(width * (2 * count + copied.length));
    all.set(outer);
    all.set(inner, outer.length);
    copied.forEach((vertex, k) =>
      all.copyWithin(width * (2 * count + k), width * vertex, width * (vertex + 1)),
    );
    return all;
  };
  const positions = extended(
    mesh.positions,
    mesh.positions.map((value, k) => value + thickness * steps[k]),
    3,
  );
  const normals = extended(
    mesh.normals,
    mesh.normals.map((value) => 0 - value),
    3,
  );
  const indices = new Uint32Array(2 * mesh.indices.length + 6 * sides.length);
  indices.set(mesh.indices);
  indices.set(
    mesh.indices.toReversed().map((vertex) => vertex + count),
    mesh.indices.length,
  );
  sides.forEach(([a, b], k) => {
    const first = 2 * count + 4 * k;
    indices.set(
      [0, 1, 2, 0, 2, 3].map((corner) => first + corner),
      2 * mesh.indices.length + 6 * k,
    );
    const normal = normalize(
      cross(tripleOf(steps, a), subtract(tripleOf(positions, b), tripleOf(positions, a))),
    );
    if (length(normal) > 0.5)
      for (let corner = 0; corner < 4; corner++) normals.set(normal, 3 * (first + corner));
  });
  const twins = new Map(
    [...welded.twins].flatMap(([vertex, first]) => [
      [vertex, first],
      [vertex + count, first + count],
    ]),
  );
  copied.forEach((vertex, k) =>
    twins.set(2 * count + k, places[vertex % count] + (vertex < count ? 0 : count)),
  );
  return {
    mesh: { ...mesh, positions, normals, uvs: extended(mesh.uvs, mesh.uvs, 2), indices },
    sources: Uint32Array.from(
      { length: positions.length / 3 },
      (_, k) => sources[(copied[k - 2 * count] ?? k) % count],
    ),
    twins,
    fold: foldOf(mesh, steps, thickness),
  };
}

/** The inner skin folds where a side of a triangle comes out backwards. */
function foldOf(
  { positions, indices, origin }: Mesh,
  steps: Float32Array,
  thickness: number,
): Walled["fold"] {
  let [thickest, worst] = [thickness, -1];
  for (let k = 0; k < indices.length; k++) {
    const [a, b] = [3 * indices[k], 3 * indices[k % 3 === 2 ? k - 2 : k + 1]];
    let [squared, shrinking] = [0, 0];
    for (let c = 0; c < 3; c++) {
      squared += (positions[b + c] - positions[a + c]) ** 2;
      shrinking -= (positions[b + c] - positions[a + c]) * (steps[b + c] - steps[a + c]);
    }
    if (shrinking * thickest > squared) [thickest, worst] = [squared / shrinking, a / 3];
  }
  return worst < 0 ? undefined : { point: add(origin, tripleOf(positions, worst)), thickest };
}
