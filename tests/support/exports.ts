import { WebIO } from "@gltf-transform/core";
import validator from "gltf-validator";
import { seededRandom } from "../../src/basis/numbers.ts";
import { modelOf, surfaceAt } from "../../src/geometry/model.ts";
import { inSpans } from "../../src/geometry/spans.ts";
import { basisAlong, blendNet, blendPolygon, range } from "./papers.ts";
import { bumpyNet, FAMILY_SAMPLES, gridOf } from "./shapes.ts";

export const textOf = (bytes) => new TextDecoder().decode(bytes);

/** A name that would break any format which took it for syntax. */
export const ODD_NAME = "=Lupaş's \"x;y;z\", 1,5 # \\ /* 曲面 🫖\nv 1 2 3\u2028f 1 2 3'); ENDSEC;";

/** Uses every field of the model file, and some that no version knows. */
export const FULL_MODEL = modelOf({
  name: ODD_NAME,
  up: "y",
  u: { ...FAMILY_SAMPLES[0], note: "kept" },
  v: FAMILY_SAMPLES[2],
  patches: [
    { points: bumpyNet(2, 3), weights: gridOf(2, 3, (i, j) => 1 + (i * j) / 7), label: "top, left" },
    {
      points: bumpyNet(1, 1).map((row) => row.map(([x, y, z]) => [x + 2, y, z])),
      weights: gridOf(1, 1, () => 1),
    },
  ],
  curves: FAMILY_SAMPLES.map((basis, k) => ({
    basis,
    points: range(k + 2).map((i) => [i / 3, 2 + k, Math.cos(2 * i)]),
    ...(k % 2 === 1 && { weights: range(k + 2).map((i) => 1 + i / 4), colour: [k, "red"] }),
  })),
  author: { names: ["A", "B"], year: 1987, reviewed: null },
});

/** Seeded points on the papers' surfaces and curves. */
export function truePoints(model, count) {
  const random = seededRandom(3);
  const basisAt = (basis, points) => basisAlong(basis, points.length - 1, 2)(random());
  const spans = inSpans(model);
  const shapes = [...spans.patches.map((_, patch) => surfaceAt(spans, patch)), ...spans.curves];
  return range(count).map((k) => {
    const shape = shapes[Math.floor((k * shapes.length) / count)];
    return shape.basis
      ? blendPolygon(shape, basisAt(shape.basis, shape.points))
      : blendNet(shape, basisAt(shape.u, shape.points), basisAt(shape.v, shape.points[0]));
  });
}

/** The errors and warnings of Khronos's validator. */
export async function gltfProblems(bytes) {
  const { issues } = await validator.validateBytes(bytes, { maxIssues: 50 });
  return issues.messages
    .filter(({ severity }) => severity <= 1)
    .map(({ code, pointer }) => `${code} ${pointer}`);
}

export async function readGlb(bytes) {
  const root = (await new WebIO().readBinary(bytes)).getRoot();
  return {
    root,
    node: root.listNodes()[0],
    primitives: root.listMeshes().flatMap((mesh) => mesh.listPrimitives()),
  };
}

export const elementsOf = (accessor) => range(accessor.getCount()).map((k) => accessor.getElement(k, []));
