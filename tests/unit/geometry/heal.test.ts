import fc from "fast-check";
import { Line3, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { edgeCurve } from "../../../src/geometry/edges.ts";
import { curveProjector } from "../../../src/geometry/evaluate/search.ts";
import { modelOf, reverseNet } from "../../../src/geometry/model.ts";
import { connectionsOf } from "../../../src/geometry/seams/find.ts";
import { measureSeams } from "../../../src/geometry/seams/report.ts";
import {
  alignPatches,
  elevateSurface,
  healPatches,
  measureModel,
  readModel,
  seamReport,
  splitSurface,
  surfaceOf,
  tessellate,
  writeModel,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes } from "../../support/corpus.ts";
import { textOf } from "../../support/exports.ts";
import { inspectStl } from "../../support/admesh.ts";
import { describeWith, describeWithCorpus, scratchFolders } from "../../support/judges.ts";
import { trianglesOf, tripleAt, unmatchedSides, volumeOf } from "../../support/mesh-checks.ts";
import { denseError } from "../../support/mesh-distance.ts";
import { LAYOUTS } from "../../support/nets.ts";
import { inspectStep } from "../../support/opencascade.ts";
import { paperSurface, range, sum } from "../../support/papers.ts";
import { caseBytes, example, forAll, gridOf, lupas, mapPoints } from "../../support/shapes.ts";

const folder = scratchFolders();
const open = (name) => readModel(caseBytes(`seams/${name}`));
const at = (model, q1, q2 = q1) => ({ ...model, u: lupas(q1), v: lupas(q2) });
const openSides = (model, quality = { segments: 3 }) =>
  unmatchedSides(tessellate(model, { ...quality, weld: true }));
const netOnly = ({ points, weights }) => ({ points, ...(weights && { weights }) });
const replace = (model, patch, change) => ({
  ...model,
  patches: model.patches.toSpliced(patch, 1, ...change(surfaceOf(model, patch)).map(netOnly)),
});
const rounded = (digits) => (point) => point.map((value) => Number(value.toFixed(digits)));
const square = (x0, x1, y0, y1, height = () => 0) => ({
  points: gridOf(2, 2, (i, j) => [x0 + ((x1 - x0) * i) / 2, y0 + ((y1 - y0) * j) / 2, height(i, j)]),
});

function expectClosedAtEveryRatio(model) {
  for (const q of [1, 0.2, 30]) {
    expect(seamReport(at(model, q))).toMatchObject({ open: 0, closed: true });
    expect(openSides(at(model, q))).toEqual([]);
  }
}

describe("a T-junction", () => {
  const { model } = open("sphere-one-patch-split.lupas.json");

  it("is watertight where it is closed, within the tolerance", () => {
    expect(seamReport(model)).toMatchObject({ open: 0, closed: true, freeEdges: [] });
    for (const quality of [{ segments: 1 }, { segments: 5 }, { tolerance: 0.003 }])
      expect(openSides(model, quality)).toEqual([]);
    expect(denseError(model, tessellate(model, { tolerance: 0.003 }), 24)).toBeLessThan(0.003);
  });

  it("is reported with its gap where it is open", () => {
    const { open, largestGap, closed, advice } = seamReport(at(model, 0.3, 1));
    expect([open, closed, advice]).toEqual([4, false, ["4 open seams at T-junctions: heal the model."]]);
    // Patches 0 and 1 are the halves, and end on the meridian that patch 2 starts from.
    const meridian = (patch, v) =>
      range(301).map(
        (k) =>
          new Vector3(...paperSurface({ u: lupas(0.3), v: lupas(1), ...model.patches[patch] }, k / 300, v)),
      );
    const whole = meridian(2, 0);
    const chords = range(300).map((k) => new Line3(whole[k], whole[k + 1]));
    const foot = new Vector3();
    const gaps = [...meridian(0, 1), ...meridian(1, 1)].map((point) =>
      Math.min(...chords.map((chord) => chord.closestPointToPoint(point, true, foot).distanceTo(point))),
    );
    expectClose(largestGap, Math.max(...gaps), 2e-5);
  });

  it("heals without moving", () => {
    const healing = healPatches(model);
    expect(healing).toMatchObject({ distance: 0, left: 0 });
    expect(seamReport(healing.model).seams.filter(({ sharedRow }) => !sharedRow)).toEqual([]);
    expectClose(measureModel(healing.model).volume, (4 * Math.PI) / 3, 1e-8);
    expectClosedAtEveryRatio(healing.model);
  });

  it("heals where it is open, and moves no further than it says", () => {
    const parted = at(model, 0.3);
    const { model: healed, distance } = healPatches(parted);
    expectClosedAtEveryRatio(healed);
    expect(denseError(healed, tessellate(parted, { tolerance: 1e-4 }), 16)).toBeLessThan(distance);
    expect(distance).toBeLessThan(3 * seamReport(parted).largestGap);
  });

  it("is found at any ratio when the patch was split at another", () => {
    const split = replace(at(example("torus"), 0.3), 5, (surface) => splitSurface(surface, "u", 0.6));
    expect(seamReport(split)).toMatchObject({ open: 0, closed: true });
    for (const q of [1, 0.1]) expect(seamReport(at(split, q))).toMatchObject({ open: 4, freeEdges: [] });
  });

  it("is found where patches lie like bricks, and no end is shared", () => {
    const bricks = modelOf({ patches: [square(0, 2, 0, 1), square(2, 4, 0, 1), square(1, 3, 1, 2)] });
    const { seams, freeEdges } = seamReport(bricks);
    expect([seams.length, freeEdges.length]).toEqual([3, 9]);
    expectClose(sum(openSides(bricks).map(([a, b]) => Math.hypot(...a.map((x, c) => x - b[c])))), 12, 1e-6);
  });

  it("stays, and is counted, where its cut would spiral", () => {
    // A tube of two flat patches, one shifted along the axis by an amount that never comes round.
    const shear = (i, j) => [1 - j, j * (2 - j), 10 * i + (j / 2) * 0.3183];
    const tube = modelOf({
      patches: [
        gridOf(1, 2, shear),
        gridOf(1, 2, (i, j) => [j - 1, -j * (2 - j), 10 * i + 0.3183 + (j / 2) * 0.3183]),
      ].map((points) => ({ points })),
    });
    const { model: healed, left } = healPatches(tube);
    expect([left, healed.patches.length]).toEqual([1, 2]);
  });
});

describe("a near miss", () => {
  it("in a model file is reported and left, until it is healed", () => {
    const { model } = open("sphere-last-digit.lupas.json");
    expect(model.patches).toEqual(
      JSON.parse(textOf(caseBytes("seams/sphere-last-digit.lupas.json"))).patches,
    );
    expect(seamReport(model)).toMatchObject({ open: 12, closed: false, freeEdges: [] });
    const healing = healPatches(model);
    expect(healing.distance).toBeLessThan(3e-6);
    expect(seamReport(healing.model).seams).toHaveLength(12);
    expectClosedAtEveryRatio(healing.model);
  });

  it("in another format is joined, and counted", () => {
    const { model, assumptions } = open("sphere-4-decimals.bez");
    expect(assumptions).toContain(
      "Joined 8 control points that the file's rounding had parted, by up to 7.1e-5.",
    );
    expect(seamReport(model).seams).toHaveLength(12);
    expectClose(measureModel(model).volume, (4 / 3) * Math.PI * 1.5 ** 3, 1e-4);
    expectClosedAtEveryRatio(model);
  });

  it.each([
    ["whole numbers", (i) => 10_000 * i, 1, 0],
    ["typed tenths", (i) => i, 0.1, 0],
    ["four decimals", (i) => Number((1.2345 * i).toFixed(4)), 0.0001, 1],
  ])("among %s is told from a gap", (_, place, gap, seams) => {
    const net = (shift, from) =>
      gridOf(3, 3, (j, i) => [Number((place(i + from) + shift).toFixed(4)), place(j), place(j % 2)]);
    const { model } = readModel(LAYOUTS.bpt([net(0, 0), net(gap, 3)]));
    expect(seamReport(model).seams).toMatchObject(Array(seams).fill({ sharedRow: true }));
  });

  it("is not what an opening is", () => {
    expect(seamReport(open("slot.lupas.json").model)).toMatchObject({ seams: [], freeEdges: { length: 8 } });
  });
});

describe("a closed shell", () => {
  const { model: cube } = open("inward-cube.bpt");
  const meshVolume = (model) => volumeOf(tessellate(model, { segments: 2 }));

  it("faces outwards, with its normals, however its patches do", () => {
    const mixed = replace(cube, 2, (surface) => [{ points: surface.points.toReversed() }]);
    for (const model of [cube, mixed]) {
      const mesh = tessellate(model, { segments: 1 });
      expectClose([volumeOf(mesh), measureModel(model).volume], [1, 1], 1e-6);
      trianglesOf(mesh).forEach((triangle, k) =>
        expectClose(
          triangle.getNormal(triangle.a.clone()).toArray(),
          tripleAt(mesh.normals, mesh.indices[3 * k]),
        ),
      );
    }
  });

  it("that faces inwards inside another is a cavity", () => {
    const outer = mapPoints(cube, (point) => point.map((value) => 3 * value - 1));
    const hollow = { ...cube, patches: [...outer.patches, ...cube.patches] };
    expectClose([meshVolume(hollow), measureModel(hollow).volume], [26, 26], 1e-6);
  });

  it("may share an edge with another", () => {
    const pair = {
      ...cube,
      patches: [...cube.patches, ...mapPoints(cube, ([x, y, z]) => [x + 1, y + 1, z]).patches],
    };
    expectClose([meshVolume(pair), measureModel(pair).volume], [2, 2], 1e-6);
  });

  it("has the area and volume of its formula", () => {
    expectClose(Object.values(measureModel(example("sphere"))), [4 * Math.PI, (4 * Math.PI) / 3], 1e-9);
    expectClose(Object.values(measureModel(example("torus"))), [6 * Math.PI ** 2, 2.25 * Math.PI ** 2], 1e-9);
    const steep = {
      points: square(0, 1, 0, 1).points,
      weights: gridOf(2, 2, (i, j) => (i + j === 0 ? 1e6 : 1)),
    };
    expect(measureModel(at(modelOf({ patches: [steep] }), 0.01))).toEqual({
      area: expect.closeTo(1, 7),
      volume: null,
    });
  });
});

describe("elevating one side of a seam", () => {
  it.each([1, 0.3])("heals exactly at q = %d, from either end", (q) => {
    const backwards = (surface) => ({
      ...surface,
      points: surface.points.toReversed(),
      weights: surface.weights.toReversed(),
    });
    for (const face of [(surface) => surface, backwards]) {
      const model = replace(at(example("torus"), q), 3, (surface) => [
        elevateSurface(elevateSurface(face(surface), "u"), "u"),
      ]);
      const healing = healPatches(model);
      expect(healing.distance).toBeLessThan(1e-9);
      expectClosedAtEveryRatio(healing.model);
    }
  });
});

/** The sphere, torus and vase, with patches split, elevated, reversed and rounded. */
const spoiledModels = fc
  .tuple(
    fc.constantFrom("sphere", "torus", "vase"),
    fc.array(
      fc.tuple(
        fc.constantFrom("split", "elevate", "reverse"),
        fc.nat(1000),
        fc.constantFrom("u", "v"),
        fc.constantFrom(0.23, 0.4, 0.5, 0.77),
      ),
      { minLength: 1, maxLength: 6 },
    ),
    fc.array(fc.tuple(fc.nat(1000), fc.integer({ min: 3, max: 6 })), { maxLength: 3 }),
  )
  .map(([name, edits, roundings]) => {
    let model = at(example(name), 1);
    for (const [kind, patch, direction, t] of edits) {
      model = replace(model, patch % model.patches.length, (surface) =>
        kind === "split"
          ? splitSurface(surface, direction, t)
          : [kind === "elevate" ? elevateSurface(surface, direction) : reverseNet(surface, direction)],
      );
    }
    for (const [patch, digits] of roundings)
      model = replace(model, patch % model.patches.length, (surface) => [
        { ...surface, points: surface.points.map((row) => row.map(rounded(digits))) },
      ]);
    return model;
  });

describe("on spoiled models", () => {
  it("the report agrees with the mesh's open sides, and Heal closes them", () => {
    forAll(
      [spoiledModels],
      (model) => {
        for (const shape of [model, at(model, 0.2)]) {
          const { closed, freeEdges, seams } = seamReport(shape);
          const sides = openSides(shape, { segments: 4 });
          expect(closed, `the mesh has ${sides.length} open sides`).toBe(sides.length === 0);
          expect(freeEdges).toEqual([]);
          // Each open side starts on an edge that the report names.
          const edges = [
            ...seams.filter(({ fault }) => fault).flatMap(({ a, b }) => [a, b]),
            ...connectionsOf(shape).poles,
          ];
          const projectors = edges.map((edge) => curveProjector(edgeCurve(shape, edge)));
          expect(
            sides.filter(([from]) => !projectors.some((project) => project(from, 1e-5).gap < 1e-5)),
          ).toEqual([]);
        }
        const healing = healPatches(model);
        expect(healing.left).toBe(0);
        expect(healing.distance).toBeLessThan(0.01);
        expectClosedAtEveryRatio(healing.model);
      },
      40,
    );
  });
});

describeWith("admesh", "admesh", () => {
  it("finds healed models closed, at q = 1 and 0.2", async () => {
    for (const model of fc.sample(spoiledModels, { seed: 2, numRuns: 8 })) {
      for (const shape of [1, 0.2].map((q) => at(healPatches(model).model, q))) {
        const { open, backwards, volume } = inspectStl(folder(), await writeModel(shape, "stl"));
        expect([open, backwards]).toEqual([0, 0]);
        expectClose(volume / measureModel(shape).volume, 1, 0.01);
      }
    }
  });
});

describeWith("occt-draw", "OpenCascade", () => {
  async function expectSolids(model, solids = 1) {
    const found = inspectStep(folder(), await writeModel(model, "step"));
    const { area, volume } = measureModel(model);
    expect(found).toMatchObject({ isValid: true, solids });
    expectClose([found.area / area, found.volume / volume], [1, 1], 1e-4);
  }

  it("finds healed models valid solids", async () => {
    for (const [k, model] of fc.sample(spoiledModels, { seed: 2, numRuns: 6 }).entries())
      await expectSolids(at(healPatches(model).model, k % 2 ? 0.2 : 1));
  });

  it.each([
    "sphere-one-patch-split.lupas.json",
    "sphere-4-decimals.bez",
    "inward-cube.bpt",
    "drop.lupas.json",
  ])("finds %s a valid solid as it is", (name) => expectSolids(open(name).model));

  it("finds a cavity, and solids that share an edge", async () => {
    const { model: cube } = open("inward-cube.bpt");
    const withCube = (move) => ({ ...cube, patches: [...mapPoints(cube, move).patches, ...cube.patches] });
    await expectSolids(withCube((point) => point.map((value) => 3 * value - 1)));
    await expectSolids(
      withCube(([x, y, z]) => [x + 1, y + 1, z]),
      2,
    );
  });
});

describeWithCorpus("Gumbo", () => {
  const gumbo = () => readModel(corpusBytes("bpt/geonum2016_gumbo.bpt")).model;

  it("exports outwards, with its free edges counted and its open parts noted", () => {
    expect(volumeOf(tessellate(gumbo(), { segments: 6 }))).toBeGreaterThan(2000);
    expect(measureSeams(gumbo())).toMatchObject({ closed: false, freeEdges: { length: 8 }, insideOut: true });
    expect(openSides(gumbo())).toHaveLength(8 * 3);
    expect(measureSeams(alignPatches(gumbo())).insideOut).toBe(false);
  });

  it("is advised to link u and v, which works, and not to align", () => {
    for (const model of [gumbo(), alignPatches(gumbo())])
      expect(measureSeams(at(model, 0.2, 1)).remedy).toBe("link");
    expect(seamReport(at(gumbo(), 0.2)).open).toBe(0);
  });
});
