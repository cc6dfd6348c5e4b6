// What a written mesh comes to, whatever its triangles and their order.

import { trianglesOf, volumeOf } from "../support/mesh-checks.ts";
import { sum } from "../support/papers.ts";

function mesh({ positions, indices }) {
  const axes = [0, 1, 2].map((axis) => positions.filter((_, k) => k % 3 === axis));
  return {
    area: sum(trianglesOf({ positions, indices }).map((triangle) => triangle.getArea())),
    volume: volumeOf({ positions, indices }),
    min: axes.map((values) => values.reduce((a, b) => Math.min(a, b), Infinity)),
    max: axes.map((values) => values.reduce((a, b) => Math.max(a, b), -Infinity)),
  };
}

function obj(text) {
  const fieldsOf = (kind) =>
    text
      .split("\n")
      .filter((line) => line.startsWith(`${kind} `))
      .flatMap((line) => line.split(" ").slice(1));
  const positions = Float64Array.from(fieldsOf("v"));
  return {
    ...mesh({ positions, indices: fieldsOf("f").map((corner) => parseInt(corner) - 1) }),
    hasLines: fieldsOf("l").length > 0,
  };
}

function stl(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const count = 3 * view.getUint32(80, true);
  const coordinate = (k) => view.getFloat32(96 + 50 * Math.floor(k / 9) + 4 * (k % 9), true);
  return mesh({
    positions: new Float64Array(3 * count).map((_, k) => coordinate(k)),
    indices: new Uint32Array(count).map((_, k) => k),
  });
}

export const contentOf = { mesh, obj, stl };
