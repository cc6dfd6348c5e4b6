import { Triangle, Vector3 } from "three";
import { expect } from "vitest";
import { range, sum } from "./papers.ts";

export const tripleAt = (array, index) => Array.from(array.subarray(3 * index, 3 * index + 3));
export const triangleCount = (mesh) => mesh.indices.length / 3;

export function trianglesOf({ positions, indices }) {
  const corner = (k) => new Vector3().fromArray(positions, 3 * indices[k]);
  return range(indices.length / 3).map(
    (k) => new Triangle(corner(3 * k), corner(3 * k + 1), corner(3 * k + 2)),
  );
}

/** The sides, as pairs of points, that no other triangle runs back along with exactly the same coordinates. */
export function unmatchedSides(mesh) {
  const open = new Map();
  for (const { a, b, c } of trianglesOf(mesh)) {
    for (const [from, to] of [
      [a, b],
      [b, c],
      [c, a],
    ].map((side) => side.map((point) => point.toArray()))) {
      const [forth, back] = [`${from} ${to}`, `${to} ${from}`];
      if (open.get(back)?.pop()) continue;
      open.set(forth, [...(open.get(forth) ?? []), [from, to]]);
    }
  }
  return [...open.values()].flat();
}

/** Positive for a closed mesh that faces outwards. */
export const volumeOf = (mesh) => sum(trianglesOf(mesh).map(({ a, b, c }) => a.dot(b.cross(c)) / 6));

/** Finite numbers, unit normals, and indices in range. */
export function expectSound({ positions, normals, uvs, indices }) {
  const count = positions.length / 3;
  expect([normals.length, uvs.length]).toEqual([3 * count, 2 * count]);
  expect([...positions.filter((value) => !Number.isFinite(value))], "positions").toEqual([]);
  expect([...uvs.filter((uv) => !(uv >= 0 && uv <= 1))], "uvs").toEqual([]);
  expect([...indices.filter((index) => !(index < count))], `indices of ${count} vertices`).toEqual([]);
  expect(range(count).filter((k) => !(Math.abs(Math.hypot(...tripleAt(normals, k)) - 1) < 1e-6))).toEqual([]);
}
