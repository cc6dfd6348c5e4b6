import { describe, expect, it } from "vitest";
import { writerFor } from "../../../src/formats/write-model.ts";
import { flipPatches } from "../../../src/geometry/seams/align.ts";
import { add, boundsOf, subtract } from "../../../src/geometry/vector.ts";
import { extrude, measureModel, revolve, writeModel } from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { gltfProblems, textOf } from "../../support/exports.ts";
import { describeWith, inspectStl, scratchFolders } from "../../support/judges.ts";
import { range } from "../../support/papers.ts";
import { example, lupas, mapPoints } from "../../support/shapes.ts";

const scratch = scratchFolders();

const verticesOf = (stl) => {
  const view = new DataView(stl.buffer);
  return range(3 * view.getUint32(80, true)).map((k) =>
    range(3).map((c) => view.getFloat32(96 + 50 * Math.floor(k / 3) + 12 * (k % 3) + 4 * c, true)),
  );
};
const sizeOf = (points) => subtract(boundsOf(points).max, boundsOf(points).min);
const profile = (...points) =>
  points.slice(1).map((point, k) => ({
    basis: lupas(1),
    points: [
      [...points[k], 0],
      [...point, 0],
    ],
  }));
const cup = revolve(profile([0, 0], [2, 0], [2, 5]));
const notesOf = async (model, options) => (await writerFor("stl").write(model, options)).notes.join(" ");

describe("a mesh export", () => {
  it("is scaled to a height, and stood on an axis", async () => {
    expectClose(
      sizeOf(verticesOf(await writeModel(cup, "stl", { height: 100, toUp: "z" }))),
      [80, 80, 100],
      1e-6,
    );
    expectClose(sizeOf(verticesOf(await writeModel(cup, "stl", { scale: 2 }))), [8, 10, 8], 1e-6);
    const obj = textOf(
      await writeModel(example("vase"), "obj", { height: 10, toUp: "y", thickness: 0.1, isolines: 2 }),
    );
    expectClose(
      sizeOf([...obj.matchAll(/^v (.*)/gm)].map(([, line]) => line.split(" ").map(Number)))[1],
      10,
      1e-6,
    );
  });

  it("has that height with its walls", async () =>
    expectClose(
      sizeOf(verticesOf(await writeModel(example("wave"), "stl", { height: 30, thickness: 3 })))[2],
      30,
      1e-6,
    ));

  it("is valid glTF with walls, colours and lines, and with a sweep", async () => {
    for (const options of [
      { thickness: 0.002, colors: { kind: "mean" } },
      { sweep: { direction: "u", parameter: "q", from: 1, to: 0.1 }, toUp: "y" },
    ])
      expect(
        await gltfProblems(
          await writeModel(example("vase"), "glb", { height: 0.2, isolines: 3, segments: 4, ...options }),
        ),
      ).toEqual([]);
  });

  it("has its isoparametric lines as an object of their own in glTF", async () => {
    const { nodes, meshes } = JSON.parse(textOf(await writeModel(example("dome"), "gltf", { isolines: 3 })));
    expect(nodes.map(({ name, mesh }) => [name, meshes[mesh].primitives.map(({ mode }) => mode)])).toEqual([
      ["Dome", [4]],
      ["Isoparametric lines", [1]],
    ]);
  });

  it("warns where a wall folds, and says how thick it may be", async () => {
    const tube = revolve(profile([2, 0], [2, 5]));
    expect(await notesOf(tube, { thickness: 1.9 })).toMatch(/a closed solid\.$/);
    expect(await notesOf(tube, { thickness: 2.1 })).toMatch(/folds near .* at most 2 thick/);
    expect(await notesOf(tube, { scale: 2 })).toMatch(/8 × 10 × 8 .* not a closed solid/);
    expect(await notesOf(example("vase"), { height: 150, thickness: 1.2 })).not.toMatch(/folds/);
  });

  it("brings a survey to the origin", async () => {
    const far = mapPoints(example("dome"), (point) => add(point, [5e5, 4e6, 0]));
    expectClose(sizeOf(verticesOf(await writeModel(far, "stl", { scale: 10 }))).slice(0, 2), [40, 40], 1e-6);
  });

  it.each([
    [{ height: 0 }, /height must be above 0/],
    [{ height: 1, scale: 2 }, /not both/],
    [{ height: 1, thickness: 5 }, /do not fit/],
    [{ thickness: 1e-9 }, /too thin/],
    [{ toUp: "x" }, /"y" or "z"/],
  ])("refuses %j", (options, cause) =>
    expect(writeModel(example("dome"), "stl", options)).rejects.toThrow(cause),
  );

  it("of the vase has a flat foot", async () => {
    const floor = verticesOf(await writeModel(example("vase"), "stl")).filter(([, , z]) => z === 0);
    expect(sizeOf(floor)[0]).toBeGreaterThan(0.9);
  });
});

describeWith("admesh", "walls, judged by admesh", () => {
  const inspect = async (model, options) => inspectStl(scratch(), await writeModel(model, "stl", options));

  it.each([
    ["a cup with a crease", cup, 0.5, Math.PI * (4 * 5 - 1.5 ** 2 * 4.5)],
    [
      "a cup that is inside out",
      flipPatches(cup, new Set([0, 1, 2, 3, 5, 6])),
      0.5,
      Math.PI * (4 * 5 - 1.5 ** 2 * 4.5),
    ],
    ["a sphere", example("sphere"), 0.25, (4 / 3) * Math.PI * (1 - 0.75 ** 3)],
    ["a plate", extrude(profile([0, 0], [3, 0]), [0, 0, 2]), 0.1, 0.6],
  ])("make %s a solid of the exact volume", async (_, model, thickness, volume) => {
    const { open, backwards, volume: found } = await inspect(model, { thickness });
    expect([open, backwards]).toEqual([0, 0]);
    expectClose(found / volume, 1, 2e-3);
  });

  it.each([
    ["vase", 25],
    ["wave", 20],
    ["crater", 0.3],
  ])("close the %s, with the volume of its area", async (name, scale) => {
    const { open, backwards, volume } = await inspect(example(name), { scale, thickness: 0.3, toUp: "z" });
    expect([open, backwards]).toEqual([0, 0]);
    expectClose(volume / (0.3 * scale ** 2 * measureModel(example(name)).area), 1, 0.01);
  });
});
