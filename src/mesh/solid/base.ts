// A base: upright sides from the rim of a landscape or relief down to one flat bottom.

import { LupasError } from "../../basis/errors.ts";
import { addTo } from "../../geometry/collections.ts";
import {
  flattener,
  coordinatePlane,
  overlapsItself,
  type Point2,
  vectorAreaOf,
  surrounds,
} from "../../geometry/plane.ts";
import {
  cross,
  length,
  normalize,
  scale,
  subtract,
  withCoordinate,
  type Vec3,
} from "../../geometry/vector.ts";
import { type Mesh, tripleOf } from "../mesh.ts";
import { triangulate } from "../polygons.ts";
import type { Welded } from "../weld.ts";
import { areaVector, placesIn, pairSides } from "./sides.ts";
import { TriangleTree } from "./triangle-tree.ts";

/** Up to this share of the area seen from above may overhang, as a vertical edge does by its rounding. */
const MOST_OVERHANG = 0.01;

/** The areas of the mesh that face up and down, as seen along the axis `up`. */
function facingAreas({ positions, indices }: Mesh, up: number): [number, number] {
  const areas: [number, number] = [0, 0];
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const seen = areaVector(positions, indices, triangle)[up];
    areas[seen > 0 ? 0 : 1] += Math.abs(seen) / 2;
  }
  return areas;
}

/** Whether it is an open surface that lies over the ground only once, and is neither a bowl nor a wall. */
export function suitsBase(welded: Welded, up: number): boolean {
  const [upward, downward] = facingAreas(welded.mesh, up);
  const { positions, indices } = welded.mesh;
  let area = 0;
  for (let triangle = 0; triangle < indices.length / 3; triangle++)
    area += length(areaVector(positions, indices, triangle)) / 2;
  return (
    Math.min(upward, downward) < MOST_OVERHANG * Math.max(upward, downward) &&
    Math.max(upward, downward) > area / 2
  );
}

/** If no more than this share of the area seen from above faces down, the search for crossings is skipped. */
const NO_UNDERCUT = 1e-6;

/** The solid between the surface and the level `floor` along the axis `up`. */
export function withBase(given: Welded, up: number, floor: number): Welded {
  const [upward, downward] = facingAreas(given.mesh, up);
  const welded = upward < downward ? turnedOver(given) : given;
  const { mesh } = welded;
  const rims = rimsOf(welded, placesIn(welded));
  if (rims.length === 0) throw new LupasError("the surface is closed, so it has no rim to put a base under");
  const flatten = flattener(coordinatePlane(up));
  const outlines = rims.map((rim) => rim.map((vertex) => flatten(tripleOf(mesh.positions, vertex))));
  if (!(upward + downward > 0) || overlapsItself(outlines)) throw overhanging();

  const solid = withAdditions(welded, sidesAndBottom(mesh, rims, outlines, up), up, floor);
  if (Math.min(upward, downward) > NO_UNDERCUT * Math.max(upward, downward))
    checkSidesClear(solid, mesh.indices.length / 3);
  return solid;
}

/** A new vertex, which stands on one of the rim or on the floor below it. */
interface RimCopy {
  readonly vertex: number;
  readonly isOnFloor: boolean;
  readonly normal: Vec3;
}

interface Additions {
  readonly copies: readonly RimCopy[];
  /** The corners of the new triangles. The copies are numbered on from the mesh's own vertices. */
  readonly addedIndices: readonly number[];
}

/** Each upright side has four vertices of its own, for its own normal. Those of the bottom follow. */
function sidesAndBottom(
  mesh: Mesh,
  rims: readonly (readonly number[])[],
  outlines: readonly (readonly Point2[])[],
  up: number,
): Additions {
  const copies: RimCopy[] = [];
  const addedIndices: number[] = [];
  const upwards = coordinatePlane(up).normal;
  const count = mesh.positions.length / 3;
  for (const rim of rims) {
    rim.forEach((to, k) => {
      const from = rim.at(k - 1) as number;
      const normal = normalize(
        cross(subtract(tripleOf(mesh.positions, to), tripleOf(mesh.positions, from)), upwards),
      );
      addedIndices.push(...[0, 1, 2, 0, 2, 3].map((corner) => count + copies.length + corner));
      copies.push(
        ...[to, from, from, to].map((vertex, corner) => ({ vertex, isOnFloor: corner > 1, normal })),
      );
    });
  }
  for (const face of facesOf(outlines)) {
    for (const corner of triangulate(face.map((k) => outlines[k])).reverse())
      addedIndices.push(count + copies.length + corner);
    for (const vertex of face.flatMap((k) => rims[k]))
      copies.push({ vertex, isOnFloor: true, normal: scale(upwards, -1) });
  }
  return { copies, addedIndices };
}

/**
 * Appends the new vertices and triangles. A copy on the rim is a twin of its original, and those on the floor of one
 * another.
 */
function withAdditions(
  welded: Welded,
  { copies, addedIndices }: Additions,
  up: number,
  floor: number,
): Welded {
  const { mesh, sources } = welded;
  const count = mesh.positions.length / 3;
  const extended = (values: Float32Array, more: readonly number[]): Float32Array => {
    const all = new Float32Array(values.length + more.length);
    all.set(values);
    all.set(more, values.length);
    return all;
  };
  const positions = extended(
    mesh.positions,
    copies.flatMap(({ vertex, isOnFloor }) => {
      const point = tripleOf(mesh.positions, vertex);
      return isOnFloor ? withCoordinate(point, up, floor) : point;
    }),
  );
  const indices = new Uint32Array(mesh.indices.length + addedIndices.length);
  indices.set(mesh.indices);
  indices.set(addedIndices, mesh.indices.length);
  const twins = new Map(welded.twins);
  const firstOnFloor = new Map<number, number>();
  copies.forEach(({ vertex, isOnFloor }, k) => {
    const first = isOnFloor ? firstOnFloor.get(vertex) : vertex;
    if (first === undefined) firstOnFloor.set(vertex, count + k);
    else twins.set(count + k, first);
  });
  return {
    mesh: {
      ...mesh,
      positions,
      indices,
      normals: extended(
        mesh.normals,
        copies.flatMap(({ normal }) => normal),
      ),
      uvs: extended(
        mesh.uvs,
        copies.flatMap(({ vertex }) => [mesh.uvs[2 * vertex], mesh.uvs[2 * vertex + 1]]),
      ),
    },
    sources: Uint32Array.from(
      { length: count + copies.length },
      (_, k) => sources[copies[k - count]?.vertex ?? k],
    ),
    twins,
  };
}

const overhanging = (): LupasError =>
  new LupasError(
    "a base needs a surface that can be seen whole from above, and this one overhangs its rim; give it walls, or cap it",
  );

function turnedOver(welded: Welded): Welded {
  const { mesh } = welded;
  return {
    ...welded,
    mesh: { ...mesh, indices: mesh.indices.toReversed(), normals: mesh.normals.map((value) => 0 - value) },
  };
}

/** The loops of open sides, as places. An outer one runs anticlockwise as seen from above. */
function rimsOf(welded: Welded, places: Uint32Array): number[][] {
  const leaving = new Map<number, number[]>();
  for (const [from, to] of pairSides(welded).open) addTo(leaving, places[from], places[to]);
  const rims: number[][] = [];
  for (const [start, ways] of leaving) {
    while (ways.length > 0) {
      const rim = [start];
      for (let next = ways.pop(); next !== start && next !== undefined; next = leaving.get(next)?.pop())
        rim.push(next);
      rims.push(rim);
    }
  }
  return rims;
}

/** Each anticlockwise outline, with the clockwise ones whose smallest surround it is. */
function facesOf(outlines: readonly (readonly Point2[])[]): number[][] {
  const areas = outlines.map((outline) => vectorAreaOf(outline.map(([x, y]): Vec3 => [x, y, 0]))[2]);
  const faces = [...outlines.keys()]
    .filter((k) => areas[k] > 0)
    .sort((a, b) => areas[a] - areas[b])
    .map((k) => [k]);
  outlines.forEach((outline, k) => {
    if (areas[k] > 0) return;
    const face = faces.find(([outer]) => areas[outer] > -areas[k] && surrounds(outlines[outer], outline[0]));
    if (!face) throw overhanging();
    face.push(k);
  });
  return faces;
}

/** An undercut is harmless, unless the upright sides would pass through it. */
function checkSidesClear(solid: Welded, firstAdded: number): void {
  const { positions, indices } = solid.mesh;
  const tree = new TriangleTree(positions, indices);
  const places = placesIn(solid);
  let crossings = 0;
  for (let triangle = firstAdded; triangle < indices.length / 3; triangle++)
    tree.crossing(
      triangle,
      places,
      () => crossings++,
      (other) => other < firstAdded,
    );
  if (crossings > 0) throw overhanging();
}
