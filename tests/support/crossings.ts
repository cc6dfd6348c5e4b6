// An independent count of the triangles of an STL file that pass through one another, by three.js's own ray test.
import { Box3, Ray, Vector3 } from "three";
import { range } from "./papers.ts";

export function trianglesOfStl(stl) {
  const view = new DataView(stl.buffer, stl.byteOffset);
  return range(view.getUint32(80, true)).map((k) =>
    range(3).map(
      (corner) =>
        new Vector3(...range(3).map((c) => view.getFloat32(96 + 50 * k + 12 * corner + 4 * c, true))),
    ),
  );
}

const pierces = (own, other) =>
  own.some((from, k) => {
    const to = own[(k + 1) % 3];
    if (other.some((corner) => corner.equals(from) || corner.equals(to))) return false;
    const ray = new Ray(from, to.clone().sub(from).normalize());
    const across = other[1].clone().sub(other[0]).cross(other[2].clone().sub(other[0])).normalize();
    const hit =
      Math.abs(ray.direction.dot(across)) > 1e-9 && ray.intersectTriangle(...other, false, new Vector3());
    return hit && hit.distanceTo(from) < from.distanceTo(to);
  });

export function crossingCount(stl) {
  const all = trianglesOfStl(stl).map((corners) => ({ corners, box: new Box3().setFromPoints(corners) }));
  const size = all
    .reduce((whole, { box }) => whole.union(box), new Box3())
    .getSize(new Vector3())
    .toArray();
  const axis = "xyz"[size.indexOf(Math.max(...size))];
  all.sort((a, b) => a.box.min[axis] - b.box.min[axis]);
  let count = 0;
  all.forEach(({ corners, box }, k) => {
    for (let j = k + 1; j < all.length && all[j].box.min[axis] <= box.max[axis]; j++)
      if (
        box.intersectsBox(all[j].box) &&
        (pierces(corners, all[j].corners) || pierces(all[j].corners, corners))
      )
        count++;
  });
  return count;
}
