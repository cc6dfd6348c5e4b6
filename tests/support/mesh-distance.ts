import { Box3, Line3, Triangle, Vector3 } from "three";
import { basisAlong, blendNet, range } from "./papers.ts";

/** Returns a function that gives the distance from a point to the nearest of all the mesh's triangles. */
export function distanceToMesh({ positions, indices, origin = [0, 0, 0] }) {
  const shift = new Vector3(...origin);
  const corner = (k) => new Vector3().fromArray(positions, 3 * indices[k]).add(shift);
  const root = boxTree(
    range(indices.length / 3).map((k) => new Triangle(corner(3 * k), corner(3 * k + 1), corner(3 * k + 2))),
  );
  const [target, foot, side] = [new Vector3(), new Vector3(), new Line3()];
  const toSide = (a, b) => side.set(a, b).closestPointToPoint(target, true, foot).distanceTo(target);
  const toTriangle = (triangle) => {
    const { a, b, c } = triangle;
    // Three's search needs a triangle with area, and a segment with length.
    if (triangle.getArea() > 1e-7 * a.distanceTo(b) * a.distanceTo(c) + 1e-7 * b.distanceToSquared(c))
      return triangle.closestPointToPoint(target, foot).distanceTo(target);
    return Math.min(...[toSide(a, b), toSide(b, c), toSide(c, a), a.distanceTo(target)].filter(isFinite));
  };
  const search = ({ box, leaves, halves }, best) => {
    if (box.distanceToPoint(target) >= best) return best;
    if (leaves) return leaves.reduce((least, triangle) => Math.min(least, toTriangle(triangle)), best);
    const near = Number(halves[1].box.distanceToPoint(target) < halves[0].box.distanceToPoint(target));
    return search(halves[1 - near], search(halves[near], best));
  };
  return (point) => (target.fromArray(point), search(root, Infinity));
}

function boxTree(triangles) {
  const box = new Box3();
  for (const { a, b, c } of triangles) box.expandByPoint(a).expandByPoint(b).expandByPoint(c);
  if (triangles.length <= 8) return { box, leaves: triangles };
  const sizes = box.getSize(new Vector3()).toArray();
  const axis = "xyz"[sizes.indexOf(Math.max(...sizes))];
  const centre = ({ a, b, c }) => a[axis] + b[axis] + c[axis];
  triangles.sort((first, second) => centre(first) - centre(second));
  const half = triangles.length >> 1;
  return { box, halves: [boxTree(triangles.slice(0, half)), boxTree(triangles.slice(half))] };
}

/** The furthest that the papers' surface gets from a mesh: a dense sweep, then a climb from its worst points. */
export function denseError(model, mesh, steps = 60) {
  const distance = distanceToMesh(mesh);
  const errors = model.patches.map((patch) => {
    const weights = patch.weights?.flat().filter((weight) => weight > 0) ?? [1];
    const margin = 5 + Math.log(Math.max(...weights) / Math.min(...weights));
    const across = basisAlong(model.u, patch.points.length - 1, margin);
    const along = basisAlong(model.v, patch.points[0].length - 1, margin);
    const probe = (x, y, u = across(x), v = along(y)) => ({ x, y, error: distance(blendNet(patch, u, v)) });
    const lines = (values) => range(steps + 1).map((k) => ({ at: k / steps, values: values(k / steps) }));
    const columns = lines(along);
    const found = lines(across).flatMap((u) => columns.map((v) => probe(u.at, v.at, u.values, v.values)));
    found.sort((a, b) => b.error - a.error);
    return Math.max(...found.slice(0, steps / 4).map((start) => climb(probe, start, 0.5 / steps)));
  });
  return Math.max(...errors);
}

function climb(probe, start, reach) {
  let best = start;
  for (let step = reach; step > reach / 100; step *= 0.6) {
    for (const move of [step, -step]) {
      for (const next of [probe(best.x + move, best.y), probe(best.x, best.y + move)]) {
        if (next.error > best.error) best = next;
      }
    }
  }
  return best.error;
}
