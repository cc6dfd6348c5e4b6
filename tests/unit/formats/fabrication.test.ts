import { Triangle, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { writerFor } from "../../../src/formats/write-model.ts";
import { previewExport } from "../../../src/formats/write/export-mesh.ts";
import { flipPatches } from "../../../src/geometry/seams/align.ts";
import { add, boundsOf, subtract } from "../../../src/geometry/vector.ts";
import {
  capOpenings,
  extrude,
  measureModel,
  readModel,
  revolve,
  seamReport,
  writeModel,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { gltfProblems, textOf } from "../../support/exports.ts";
import { inspectStl } from "../../support/admesh.ts";
import { describeWith, describeWithCorpus, scratchFolders } from "../../support/judges.ts";
import { range } from "../../support/papers.ts";
import { corpusBytes } from "../../support/corpus.ts";
import { crossingCount } from "../../support/crossings.ts";
import { caseBytes, example, lupas, mapPoints } from "../../support/shapes.ts";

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

  it.each([{ thickness: 0.2 }, { base: 0.5 }])(
    "of a ramp with %j has the normals of its flat faces",
    async (options) => {
      const ramp = {
        ...example("dome"),
        patches: [{ points: [0, 4].map((x) => [0, 3].map((y) => [x, y, x / 2])) }],
      };
      const obj = textOf(await writeModel(ramp, "obj", { segments: 1, ...options }));
      const rowsOf = (kind) =>
        [...obj.matchAll(new RegExp(`^${kind} (.*)`, "gm"))].map(([, row]) => row.split(" "));
      const [positions, normals] = ["v", "vn"].map((kind) => rowsOf(kind).map((row) => row.map(Number)));
      expect(rowsOf("f")).toHaveLength(6 * 2);
      for (const face of rowsOf("f")) {
        const corners = face.map((corner) => corner.split("/").map((number) => number - 1));
        const triangle = new Triangle(...corners.map(([position]) => new Vector3(...positions[position])));
        for (const [, , normal] of corners)
          expectClose(normals[normal], triangle.getNormal(new Vector3()).toArray(), 1e-5);
      }
    },
  );

  it("has its isoparametric lines as an object of their own in glTF", async () => {
    const { nodes, meshes } = JSON.parse(textOf(await writeModel(example("dome"), "gltf", { isolines: 3 })));
    expect(nodes.map(({ name, mesh }) => [name, meshes[mesh].primitives.map(({ mode }) => mode)])).toEqual([
      ["Dome", [4]],
      ["Isoparametric lines", [1]],
    ]);
  });

  it("says whether it is a closed solid, and why not", async () => {
    const tube = revolve(profile([2, 0], [2, 5]));
    expect(await notesOf(tube, { thickness: 1.9 })).toMatch(/a closed solid\.$/);
    expect(await notesOf(tube, { scale: 2 })).toMatch(/8 × 10 × 8 .* not a closed solid: it has open edges/);
    expect(await notesOf(example("vase"), { height: 150, thickness: 1.2 })).toMatch(/and a closed solid\.$/);

    const plate = extrude(profile([0, 0], [3, 0]), [0, 0, 2]);
    const doubled = { ...plate, patches: [...plate.patches, ...flipPatches(plate, new Set([0])).patches] };
    const fins = [
      [3, 1],
      [0, 3],
      [-3, 1],
    ].flatMap((tip) => extrude(profile([0, 0], tip), [0, 0, 2]).patches);
    expect(await notesOf(doubled, { scale: 1 })).toMatch(/not a closed solid/);
    expect(await notesOf({ ...plate, patches: fins }, { thickness: 0.1 })).toMatch(
      /not a closed solid: more than two/,
    );
    for (const model of [doubled, mapPoints(example("sphere"), () => [0, 0, 0])])
      expect([seamReport(model).closed, measureModel(model).volume]).toEqual([false, null]);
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

describe("walls that have no room", () => {
  const wing = readModel(caseBytes("walls/wall-naca.igs")).model;
  const box = revolve(profile([0, 0], [6, 0], [6, 1], [0, 1]));

  it.each([
    ["a wing", wing, { thickness: 0.8 }],
    ["a capped wing", capOpenings(wing), { thickness: 0.8 }],
    ["a wing that is thinner than its wall", wing, { thickness: 30 }],
    ["a narrow tube", revolve(profile([2, 0], [2, 5])), { thickness: 2.1 }],
    ["a flat box", box, { thickness: 0.7, tolerance: 0.01 }],
    ["a boat's bow", example("boat"), { thickness: 0.08, tolerance: 0.005 }],
  ])("are thinner in %s, cross nowhere, and leave the outside as it is", async (_, model, options) => {
    const [walled, bare] = await Promise.all(
      [options, { tolerance: options.tolerance }].map((each) => writeModel(model, "stl", each)),
    );
    expect(crossingCount(walled)).toBe(0);
    const [all, outside] = [walled, bare].map(verticesOf);
    expect(all.slice(0, outside.length)).toEqual(outside);
    expect(sizeOf(all)[0]).toBeLessThanOrEqual(sizeOf(outside)[0] * (1 + 1e-6));
    expect(await notesOf(model, options)).toMatch(
      /a closed solid\. The walls have no room on .* unchanged\.$/,
    );
  });

  it("are said to cross where the outside itself does, as at this wing's trailing edge when finely meshed", async () => {
    expect(crossingCount(await writeModel(wing, "stl", { tolerance: 0.005 }))).toBeGreaterThan(0);
    expect(await notesOf(wing, { thickness: 3, tolerance: 0.005 })).toMatch(/runs through itself/);
  });

  it("are told apart from walls that cross", async () => {
    const overlapping = {
      ...box,
      patches: [...box.patches, ...mapPoints(box, (point) => add(point, [3, 0.5, 1])).patches],
    };
    expect(
      crossingCount(await writeModel(overlapping, "stl", { thickness: 0.1, tolerance: 0.05 })),
    ).toBeGreaterThan(0);
    expect(await notesOf(overlapping, { thickness: 0.1, tolerance: 0.05 })).toMatch(/runs through itself/);
  });

  it("keep their full thickness round the tight edges of a faceted shape", async () => {
    const [vase, options] = [example("faceted-vase"), { thickness: 0.05, tolerance: 0.004 }];
    expect(crossingCount(await writeModel(vase, "stl", options))).toBe(0);
    expect(await notesOf(vase, options)).toMatch(/and a closed solid\.$/);
  });
});

describeWithCorpus("the walls of a hull", () => {
  it.each([0.95, 3])("cross nowhere at a thickness of %d", async (thickness) => {
    const { model } = readModel(corpusBytes("iges/hullmod_hull.igs"));
    expect(crossingCount(await writeModel(model, "stl", { thickness }))).toBe(0);
  });
});

describeWith("admesh", "a base", () => {
  const ramp = {
    ...example("dome"),
    patches: [{ points: [0, 4].map((x) => [0, 3].map((y) => [x, y, 5 + x / 2])) }],
  };
  const washer = { ...revolve(profile([1, 0], [3, 1])), up: "y" };

  it.each([
    ["a ramp", ramp, {}, 12 * (1 + 0.5)],
    ["a ramp that faces down", flipPatches(ramp, new Set([0])), { segments: 7 }, 12 * (1 + 0.5)],
    ["a washer, which has a hole", washer, { toUp: "z" }, 8 * Math.PI * 0.5 + (14 * Math.PI) / 3],
  ])("makes %s a solid that rests on 0", async (_, model, options, volume) => {
    const stl = await writeModel(model, "stl", { base: 0.5, ...options });
    const found = inspectStl(scratch(), stl);
    expect([found.open, found.backwards, boundsOf(verticesOf(stl)).min[2]]).toEqual([0, 0, 0]);
    expectClose(found.volume / volume, 1, 2e-3);
  });

  it("counts in the height, and is suggested for a landscape", async () => {
    const stl = await writeModel(example("crater"), "stl", { base: 2, height: 20, tolerance: 1 });
    expectClose([boundsOf(verticesOf(stl)).min[2], sizeOf(verticesOf(stl))[2]], [0, 20], 1e-6);
    expect([inspectStl(scratch(), stl).open, crossingCount(stl)]).toEqual([0, 0]);
    expect(previewExport(example("crater"), "stl", { thickness: 1 }).join()).toMatch(/on a base/);
    expect(previewExport(example("vase"), "stl", {}).join()).not.toMatch(/on a base/);
  });

  it("is refused under a closed or overhanging shape", async () => {
    await expect(writeModel(example("sphere"), "stl", { base: 1 })).rejects.toThrow(/closed/);
    await expect(writeModel(example("faceted-vase"), "stl", { base: 1 })).rejects.toThrow(/overhangs/);
  });
});
