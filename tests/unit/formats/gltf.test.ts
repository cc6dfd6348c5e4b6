import { Matrix4, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { readModel } from "../../../src/formats/read-model.ts";
import { writeModel } from "../../../src/formats/write-model.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { expectClose } from "../../support/close.ts";
import { elementsOf, FULL_MODEL, gltfProblems, readGlb, textOf } from "../../support/exports.ts";
import { paperSurface } from "../../support/papers.ts";
import { bumpyModel, example, gridOf, lupas, mapPoints } from "../../support/shapes.ts";

const sweep = { direction: "u", parameter: "q", from: 1, to: 0.1 };
const sphere = example("sphere");
const farOff = mapPoints(sphere, ([x, y, z]) => [x + 1e6, y - 2e6, z + 3e6]);
const withFlatPatch = { ...sphere, patches: [{ points: gridOf(1, 2, () => [2, 0, 0]) }, ...sphere.patches] };

/** The height of a bumpy net's surface above (x, y). There x depends on u alone and y on v, so bisection finds both. */
function heightAt(model, x, y) {
  const surface = { ...model, ...model.patches[0] };
  const solve = (coordinateAt, target) => {
    let [low, high] = [0, 1];
    for (let step = 0; step < 45; step++) {
      if (coordinateAt((low + high) / 2) < target) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    return low;
  };
  const [u, v] = [
    solve((t) => paperSurface(surface, t, 0)[0], x),
    solve((t) => paperSurface(surface, 0, t)[1], y),
  ];
  return paperSurface(surface, u, v)[2];
}

function expectOnSurface(model, points) {
  expect(points.length).toBeGreaterThan(20);
  for (const [x, y, z] of points) expectClose(z, heightAt(model, x, y), 2e-6);
}

const inWorld = (node, primitive) =>
  elementsOf(primitive.getAttribute("POSITION")).map((point) =>
    new Vector3(...point).applyMatrix4(new Matrix4().fromArray(node.getWorldMatrix())),
  );

describe.each(["glb", "gltf"])("a .%s export", (format) => {
  const everything = { segments: 5, isolines: 3, colors: { kind: "mean" }, sweep };
  it.each([
    ["the defaults", example("vase"), {}],
    ["lines", sphere, { tolerance: 0.01, isolines: 4 }],
    ["lines in one direction", sphere, { segments: 3, isolines: { u: 0, v: 1, spacing: "shape" } }],
    ["Gaussian curvature", sphere, { segments: 4, colors: { kind: "gaussian" } }],
    ["the distance from Bézier", example("wave"), { tolerance: 0.05, colors: { kind: "distance" } }],
    ["a sweep", sphere, { tolerance: 0.05, sweep }],
    ["curves and every extra", FULL_MODEL, everything],
    ["curves alone", modelOf({ curves: FULL_MODEL.curves }), {}],
    ["curves alone and every extra", modelOf({ curves: FULL_MODEL.curves }), everything],
    ["a far-off model", farOff, everything],
    ["a patch without area", withFlatPatch, everything],
    ["indices past 16 bits", example("dome"), { segments: 255 }],
  ])("with %s passes the validator and reads back whole", async (_, model, options) => {
    const bytes = await writeModel(model, format, options);
    expect(await gltfProblems(bytes)).toEqual([]);
    expect(readModel(bytes)).toEqual({ model, format: "gltf", assumptions: [], warnings: [] });
  });
});

describe("the content of a GLB", () => {
  const model = bumpyModel(4, 3, lupas(0.3), lupas(2));

  it("has its vertices and lines on the surface", async () => {
    const { primitives } = await readGlb(await writeModel(model, "glb", { tolerance: 0.01, isolines: 3 }));
    expect(primitives.map((primitive) => primitive.getMode())).toEqual([4, 1]);
    expect(primitives[0].listSemantics()).toEqual(["POSITION", "NORMAL", "TEXCOORD_0"]);
    for (const primitive of primitives)
      expectOnSurface(model, elementsOf(primitive.getAttribute("POSITION")));
  });

  it("counts the texture's v from the top, where OBJ counts from the bottom", async () => {
    const square = modelOf({ patches: [{ points: gridOf(1, 1, (i, j) => [i, j, 0]) }] });
    const [primitive] = (await readGlb(await writeModel(square, "glb"))).primitives;
    const [points, uvs] = ["POSITION", "TEXCOORD_0"].map((name) => elementsOf(primitive.getAttribute(name)));
    expect(uvs).toEqual(points.map(([x, y]) => [x, 1 - y]));
    expect(textOf(await writeModel(square, "obj"))).toContain("v 0 1 0\nvt 0 1\n");
  });

  it("has morph targets that are the swept surfaces, played there and back", async () => {
    const { root, primitives } = await readGlb(
      await writeModel(model, "glb", { segments: 4, isolines: 3, sweep }),
    );
    for (const primitive of primitives) {
      const still = elementsOf(primitive.getAttribute("POSITION"));
      expect(primitive.listTargets()).toHaveLength(9);
      primitive.listTargets().forEach((target, frame) => {
        const offsets = elementsOf(target.getAttribute("POSITION"));
        const moved = still.map((point, k) => point.map((value, c) => value + offsets[k][c]));
        expectOnSurface({ ...model, u: lupas(0.1 ** (frame / 8)) }, moved);
      });
    }
    const weights = Array.from(root.listAnimations()[0].listSamplers()[0].getOutput().getArray());
    const played = weights.flatMap((weight, k) => (weight === 1 ? [k % 9] : []));
    expect(played).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 7, 6, 5, 4, 3, 2, 1, 0]);
  });

  it("morphs positions and normals of the right vertices where some were dropped", async () => {
    const start = { ...withFlatPatch, u: lupas(0.1) };
    const [primitive] = (await readGlb(await writeModel(start, "glb", { segments: 4, sweep }))).primitives;
    const [positions, normals] = ["POSITION", "NORMAL"].map((semantic) => {
      const offsets = elementsOf(primitive.listTargets()[0].getAttribute(semantic));
      return elementsOf(primitive.getAttribute(semantic)).map((value, k) =>
        value.map((x, c) => x + offsets[k][c]),
      );
    });
    for (const point of positions) expectClose(Math.hypot(...point), 1, 1e-6);
    expectClose(normals, positions, 1e-5);
  });

  it("colours the two signs of curvature apart", async () => {
    const redness = async (name) => {
      const bytes = await writeModel(example(name), "glb", { segments: 4, colors: { kind: "gaussian" } });
      const colors = elementsOf((await readGlb(bytes)).primitives[0].getAttribute("COLOR_0"));
      return new Set(colors.map(([red, , blue]) => Math.sign(red - blue)));
    };
    expect(await redness("sphere")).toEqual(new Set([1]));
    expect(await redness("saddle")).toContain(-1);
  });

  it.each([
    ["z", 1, [1e6, 3e6, 2e6]],
    ["y", 1, [1e6, -2e6, 3e6]],
    ["z", 1e-12, [1e6, 3e6, 2e6]],
  ])("places a far-off %s-up sphere of radius %d exactly", async (up, radius, centre) => {
    const scaled = mapPoints({ ...farOff, up }, (point) => point.map((value) => value * radius));
    const { node, primitives } = await readGlb(await writeModel(scaled, "glb", { segments: 3 }));
    for (const point of inWorld(node, primitives[0])) {
      expectClose(point.divideScalar(radius).distanceTo(new Vector3(...centre)), 1, 1e-6);
    }
  });

  it("turns z-up to glTF's y-up", async () => {
    const { node, primitives } = await readGlb(await writeModel(example("dome"), "glb", { segments: 2 }));
    expectClose(Math.max(...inWorld(node, primitives[0]).map(({ y }) => y)), 1.6, 1e-6);
  });
});

describe("a sweep", () => {
  it.each([
    [{ parameter: "gamma" }, /has no parameter gamma/],
    [{ to: 1e-5 }, /the sweep: .*past the limit of 0.001/],
    [{ from: -1 }, /the sweep: .*positive/],
  ])("with %o is refused", async (change, cause) => {
    await expect(writeModel(sphere, "glb", { sweep: { ...sweep, ...change } })).rejects.toThrow(cause);
  });
});
