// Walls thicken a surface into a solid. The surface stays as the outer skin, and an offset copy is the inner one.
//
// A vertex's step is its offset, in units of the thickness. `wallSteps` proposes the steps, room.ts shortens those that
// do not fit, and `withWalls` builds the solid. For a surface of n vertices, the solid's are laid out like this:
//
//      0 … n − 1        n … 2n − 1        2n …
//      outer skin       inner skin        rim, four for each free side
//
// The triangles come in the same three parts, with those of the inner skin in reverse. room.ts relies on both orders.

import { addTo } from "../../geometry/collections.ts";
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
} from "../../geometry/vector.ts";
import { checkTriangleCount } from "../layout.ts";
import { tripleOf, type Mesh } from "../mesh.ts";
import type { Welded } from "../weld.ts";
import { areaVector, pairSides, placesIn } from "./sides.ts";

/** At a crease sharper than about 40°, the wall is thinner there than it should be, instead of growing a spike. */
export const LONGEST_MITRE = 3;

/** For each vertex, the step that goes 1 behind the surface: along the normal, or at a crease behind every side of it. */
export function wallSteps({ mesh, twins }: Welded): Float32Array {
  const normals = trustedNormals(mesh);
  const steps = normals.map((value) => -value);
  const groups = new Map<number, number[]>();
  for (const [vertex, first] of twins) addTo(groups, first, vertex);
  for (const [first, others] of groups) {
    const inwards = [first, ...others].map((vertex) => scale(tripleOf(normals, vertex), -1));
    const step = mitredStep(inwards);
    for (const vertex of [first, ...others]) steps.set(step, 3 * vertex);
  }
  return steps;
}

/** The iteration converges only linearly, so its rounds are limited. */
const MOST_MITRE_ROUNDS = 200;

/** Steps are about 1 long and kept in 32 bits, which hardly show a smaller change. */
const MITRE_SETTLED = 1e-7;

/** The step that goes 1 along each of these unit vectors, where the offset planes of a crease's sides meet. It stops once past `LONGEST_MITRE`. */
function mitredStep(inwards: readonly Vec3[]): Vec3 {
  let step = ORIGIN;
  for (let round = 0; round < MOST_MITRE_ROUNDS; round++) {
    // Each round moves it to the mean of its projections on to those planes.
    const change = meanOf(inwards.map((way) => scale(way, 1 - dot(step, way))));
    step = add(step, change);
    if (length(change) < MITRE_SETTLED || length(step) > LONGEST_MITRE) break;
  }
  return step;
}

/** A curl too small for the mesh, as at a wing's trailing edge, can turn a normal against its own triangles. Theirs then counts. */
export function trustedNormals({ positions, normals, indices }: Mesh): Float32Array {
  const sums = new Float64Array(normals.length);
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const across = areaVector(positions, indices, triangle);
    for (let k = 0; k < 9; k++)
      sums[3 * indices[3 * triangle + Math.floor(k / 3)] + (k % 3)] += across[k % 3];
  }
  const trusted = normals.slice();
  for (let at = 0; at < sums.length; at += 3) {
    const sum: Vec3 = [sums[at], sums[at + 1], sums[at + 2]];
    if (dot(sum, tripleOf(normals, at / 3)) < 0) trusted.set(normalize(sum), at);
  }
  return trusted;
}

/** Adds a second skin behind the surface, and a rim between the two along every free edge. The outside keeps its shape. */
export function withWalls(welded: Welded, steps: Float32Array, thickness: number): Welded {
  const { mesh, sources } = welded;
  const count = sources.length;
  const sides = pairSides(welded).open;
  checkTriangleCount((2 * mesh.indices.length) / 3 + 2 * sides.length, "these walls");
  // The rim has vertices of its own, for its own normals.
  const rimOriginals = sides.flatMap(([a, b]) => [b, a, a + count, b + count]);
  const extended = (outer: Float32Array, inner: Float32Array, width: number): Float32Array => {
    const all = new Float32Array(width * (2 * count + rimOriginals.length));
    all.set(outer);
    all.set(inner, outer.length);
    rimOriginals.forEach((vertex, k) =>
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
    // A quad without area has no unit normal, and keeps those copied from the skins.
    if (length(normal) > 0.5)
      for (let corner = 0; corner < 4; corner++) normals.set(normal, 3 * (first + corner));
  });
  return {
    mesh: { ...mesh, positions, normals, uvs: extended(mesh.uvs, mesh.uvs, 2), indices },
    sources: Uint32Array.from(
      { length: positions.length / 3 },
      (_, k) => sources[(rimOriginals[k - 2 * count] ?? k) % count],
    ),
    twins: twinsWithWalls(welded, rimOriginals),
  };
}

/** The inner skin has the same twins as the outer, and each vertex of the rim is a twin of the one that it copies. */
function twinsWithWalls(welded: Welded, rimOriginals: readonly number[]): Map<number, number> {
  const count = welded.sources.length;
  const places = placesIn(welded);
  const twins = new Map(
    [...welded.twins].flatMap(([vertex, first]) => [
      [vertex, first],
      [vertex + count, first + count],
    ]),
  );
  rimOriginals.forEach((vertex, k) =>
    twins.set(2 * count + k, places[vertex % count] + (vertex < count ? 0 : count)),
  );
  return twins;
}
