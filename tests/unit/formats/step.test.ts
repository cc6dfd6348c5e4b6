import { readdirSync } from "node:fs";
import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { readModel } from "../../../src/formats/read-model.ts";
import { writeModel, writerFor } from "../../../src/formats/write-model.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { corpusBytes, hasCorpus } from "../../support/corpus.ts";
import { FULL_MODEL, ODD_NAME, textOf, truePoints } from "../../support/exports.ts";
import { describeWith, scratchFolders } from "../../support/judges.ts";
import { inspectStep } from "../../support/opencascade.ts";
import { paperSurface, sum } from "../../support/papers.ts";
import {
  bumpyModel,
  bumpyNet,
  caseBytes,
  example,
  FAMILY_SAMPLES,
  gridOf,
  lupas,
  mapPoints,
} from "../../support/shapes.ts";

const folder = scratchFolders();
const EXAMPLES = readdirSync(new URL("../../../public/examples", import.meta.url)).flatMap(
  (name) => name.match(/.*(?=\.lupas\.json)/) ?? [],
);

/** The file is valid, needed no mending of its edges, and holds the true shape. */
async function expectExact(model, probes = 24, within = 1e-6) {
  const found = inspectStep(
    folder(),
    await writeModel(model, "step", { unit: "mm" }),
    truePoints(model, probes),
  );
  expect(found.isValid).toBe(true);
  expect(found.tolerance).toBeLessThan(1e-5);
  expect(found.distance).toBeLessThan(within);
  return found;
}

/** By the divergence theorem, over a grid of triangles on each patch. */
function facetedVolume(model, steps) {
  const cones = model.patches.flatMap((patch) => {
    const grid = gridOf(
      steps,
      steps,
      (i, j) => new Vector3(...paperSurface({ ...model, ...patch }, i / steps, j / steps)),
    );
    const cone = (a, b, c) => a.dot(b.clone().cross(c)) / 6;
    return gridOf(steps - 1, steps - 1, (i, j) => {
      const [a, b, c, d] = [grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]];
      return cone(a, b, c) + cone(a, c, d);
    }).flat();
  });
  return sum(cones);
}

describeWith("occt-draw", "STEP, read by OpenCascade", () => {
  // OpenCascade's search for the nearest point stops early in the boat's tight chine.
  it.each(EXAMPLES)("holds the example %s", (name) =>
    expectExact(example(name), 24, name === "boat" ? 1e-4 : 1e-6),
  );

  it.each([
    ["sphere", (4 / 3) * Math.PI],
    ["torus", 2 * Math.PI ** 2 * 2 * 0.75 ** 2],
  ])("makes the %s a solid of the right volume", async (name, volume) => {
    const found = inspectStep(folder(), await writeModel(example(name), "step"));
    expect(found).toMatchObject({ isValid: true, solids: 1, shells: 1 });
    expect(found.volume / volume).toBeCloseTo(1, 6);
  });

  it("makes the vase a solid of the volume that the papers' surface encloses", async () => {
    const vase = example("vase");
    const found = inspectStep(folder(), await writeModel(vase, "step"));
    expect(found).toMatchObject({ isValid: true, solids: 1, shells: 1 });
    // The error of flat facets falls with the square of their size, which two sizes cancel.
    const volume = (4 * facetedVolume(vase, 24) - facetedVolume(vase, 12)) / 3;
    expect(found.volume / volume).toBeCloseTo(1, 4);
  });

  it("turns patches that face inwards or different ways", async () => {
    const sphere = example("sphere");
    const patches = sphere.patches.map((patch, k) =>
      k === 2 ? patch : { points: patch.points.toReversed(), weights: patch.weights.toReversed() },
    );
    expect((await expectExact({ ...sphere, patches })).volume).toBeCloseTo((4 / 3) * Math.PI, 5);
  });

  it("keeps a closed model one solid when its patches are split", async () => {
    const torus = example("torus");
    const patches = torus.patches.map(({ points, weights }) => ({
      points,
      weights: weights.with(
        1,
        weights[1].map((weight) => 1000 * weight),
      ),
    }));
    const found = await expectExact({ ...torus, patches }, 6);
    expect(found.faces).toBeGreaterThan(16);
    expect(found).toMatchObject({ solids: 1, shells: 1 });
  });

  it("holds degree 7 at q/p = 0.1", async () => {
    const found = await expectExact(bumpyModel(7, 7, lupas(0.1)), 60);
    expect(found.faces).toBeGreaterThan(1);
    expect(found.shells).toBe(1);
  });

  it.each([
    [7, 3, 0.1, 1],
    [5, 5, 0.2, 0.2],
    [3, 3, 0.001, 0.001],
    [10, 10, 0.3, 3],
  ])("holds degree %d × %d at the ratios %d and %d", (m, n, first, second) =>
    expectExact(bumpyModel(m, n, lupas(first), lupas(second)), 60),
  );

  it.each([...FAMILY_SAMPLES, lupas(40), { family: "q-gamma", q: 1.05, gamma: 0 }])(
    "holds a weighted patch in the family $family, q = $q",
    (basis) => {
      const weights = gridOf(4, 3, (i, j) => 1 + ((i + 2 * j) % 3));
      return expectExact(modelOf({ u: basis, v: basis, patches: [{ points: bumpyNet(4, 3), weights }] }));
    },
  );

  it("holds inner weights of 0 and of 250", () => {
    const weights = gridOf(3, 3, (i, j) => (i === 1 ? 0 : i === 2 && j === 2 ? 250 : 1));
    return expectExact(modelOf({ patches: [{ points: bumpyNet(3, 3), weights }] }));
  });

  it("holds a patch that closes on itself", async () => {
    const loop = [
      [0, 0],
      [3, -2],
      [3, 2],
      [0, 0],
    ];
    const points = loop.map(([x, y]) => [0, 1].map((z) => [x, y, z]));
    expect((await expectExact(modelOf({ patches: [{ points }] }))).shells).toBe(1);
  });

  it("holds a model far from the origin", () =>
    expectExact(mapPoints(example("sphere"), ([x, y, z]) => [x + 1e6, y, z])));

  it("holds patches and curves under an odd name", () => expectExact(FULL_MODEL, 18));

  it("holds curves alone, split where they are steep", async () => {
    const steep = { basis: lupas(0.05), points: bumpyNet(8, 1).map(([point]) => point) };
    const found = await expectExact(modelOf({ curves: [steep, ...FULL_MODEL.curves] }), 30);
    expect(found.faces).toBe(0);
  });

  it.each([
    ["cm", 10],
    ["m", 1000],
    ["in", 25.4],
  ])("takes the unit %s as %d mm", async (unit, millimetres) => {
    const { volume } = inspectStep(folder(), await writeModel(example("sphere"), "step", { unit }));
    expect(volume / millimetres ** 3).toBeCloseTo((4 / 3) * Math.PI, 5);
  });

  describe("the teapot (needs the corpus)", () => {
    it.skipIf(!hasCorpus).each([lupas(1), lupas(0.3), FAMILY_SAMPLES[1]])(
      "is exact at $family, q = $q",
      async (basis) => {
        const { model } = readModel(corpusBytes("bpt/mkeeter_teapot.bpt"));
        const found = await expectExact({ ...model, u: basis, v: basis }, 16);
        expect(found.faces).toBeLessThanOrEqual(basis.family === "lupas" ? 10 : 32);
        expect(found.shells).toBeLessThan(8);
      },
    );
  });
});

describe("a STEP file", () => {
  it("is ASCII, with the name coded so that it reads back as text", async () => {
    const text = textOf(await writeModel(FULL_MODEL, "step"));
    expect(text).toMatch(/^[ -~\n]+$/);
    expect(text.match(/ENDSEC;/g)).toHaveLength(2);
    const name = /=PRODUCT\('([^']*)'/.exec(text)[1];
    const decoded = name.replace(/\\X[24]\\([0-9A-F]+)\\X0\\/g, (_, hex) =>
      String.fromCodePoint(parseInt(hex, 16)),
    );
    expect(decoded).toBe(ODD_NAME);
  });

  it.each([
    ["um", ".MICRO."],
    ["dm", ".DECI."],
    ["km", ".KILO."],
  ])("names the unit %s by the SI prefix %s", async (unit, prefix) =>
    expect(textOf(await writeModel(example("dome"), "step", { unit }))).toContain(
      `SI_UNIT(${prefix},.METRE.)`,
    ),
  );

  // OpenCascade turns a cavity the right way by itself, so it cannot judge this.
  it("uses a cavity's shell reversed, as the standard requires of a void", async () => {
    const { model: cube } = readModel(caseBytes("seams/inward-cube.bpt"));
    const outer = mapPoints(cube, (point) => point.map((value) => 3 * value - 1));
    const text = textOf(await writeModel({ ...cube, patches: [...outer.patches, ...cube.patches] }, "step"));
    expect(text.match(/ORIENTED_CLOSED_SHELL.*/g)).toEqual([expect.stringMatching(/,\.F\.\);$/)]);
  });

  it("keeps the weights of every piece within a factor of 10", async () => {
    const text = textOf(await writeModel(bumpyModel(10, 5, lupas(0.01)), "step"));
    const nets = [...text.matchAll(/RATIONAL_B_SPLINE_SURFACE\(([^A-DF-Z]*)/g)];
    expect(nets.length).toBeGreaterThan(1);
    for (const [, net] of nets) {
      const weights = net.match(/\d[\d.E+-]*/g).map(Number);
      expect(Math.max(...weights) / Math.min(...weights)).toBeLessThanOrEqual(10);
    }
  });

  it("comes with a caution where CAD systems will not follow", () => {
    const notesOn = (model) => writerFor("step").write(model, {}).notes.join(" ");
    expect(notesOn(bumpyModel(26, 1, lupas(1)))).toMatch(/degrees only up to 25/);
    expect(notesOn(mapPoints(example("dome"), (point) => point.map((x) => x * 1e-9)))).toMatch(
      /too small for CAD/,
    );
    expect(notesOn(example("dome"))).toBe("1 open surface of 1 face, in mm.");
  });

  it("is refused when the pieces would be too many", async () => {
    await expect(writeModel(bumpyModel(30, 30, lupas(0.001)), "step")).rejects.toThrow(
      /limit of 1,000,000 control/,
    );
  });
});
