import { Triangle, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { edgeCurve } from "../../../src/geometry/edges.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import {
  deletePatches,
  elevatePatches,
  flatPatch,
  reducePatches,
  splitPatches,
} from "../../../src/geometry/operations/edit-patches.ts";
import { placePoints, weighPoints, withShared } from "../../../src/geometry/operations/edit-points.ts";
import { seamAngle } from "../../../src/geometry/seams/gaps.ts";
import { isFlipped, topologyOf } from "../../../src/geometry/seams/topology.ts";
import { add } from "../../../src/geometry/vector.ts";
import { alignPatches, readModel, seamReport, tessellate } from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes, hasCorpus } from "../../support/corpus.ts";
import { unmatchedSides, volumeOf } from "../../support/mesh-checks.ts";
import { denseError, distanceToMesh } from "../../support/mesh-distance.ts";
import { paperCurve, range } from "../../support/papers.ts";
import { cube, example, gridOf, lupas, phillips, sheet, turn } from "../../support/shapes.ts";

const flip = ({ points, weights }) => ({ points: points.toReversed(), weights: weights?.toReversed() });
const isCrossed = ({ a, b }) => a.along !== b.along;
const expectWatertight = (model) => expect(unmatchedSides(tessellate(model, { segments: 3 }))).toEqual([]);

/** The furthest that either edge gets from the other, between fine polylines of the papers' curves. */
function denseGap(model, { a, b }) {
  const lines = [a, b].map((edge) => range(601).map((k) => paperCurve(edgeCurve(model, edge), k / 600)));
  const indices = range(600).flatMap((k) => [k, k + 1, k + 1]);
  return Math.max(
    ...lines.flatMap((line, k) => line.map(distanceToMesh({ positions: lines[1 - k].flat(), indices }))),
  );
}

describe("the seam report", () => {
  const [left, , right] = sheet(2);

  it.each([
    ["same", right, lupas(0.3), lupas(0.7), null],
    ["reversed", turn(turn(right)), lupas(0.3), lupas(0.7), null],
    ["reversed", turn(turn(right)), phillips(0.5), phillips(0.5), "reversed"],
    ["crossed", turn(right), lupas(0.25), lupas(4), null],
    ["crossed", turn(right), lupas(0.3), lupas(0.7), "crossed"],
    ["reweighted", { ...right, weights: gridOf(3, 3, () => 5) }, lupas(1), lupas(0.5), null],
    [
      "reweighted",
      { ...right, weights: gridOf(3, 3, (_, j) => 1 + (j === 1)) },
      lupas(1),
      lupas(1),
      "different",
    ],
  ])("judges a %s neighbour (%#)", (_, neighbour, u, v, fault) => {
    const model = modelOf({
      u,
      v,
      patches: [{ ...left }, neighbour].map(({ points, weights }) => ({
        points: points.map((row) => row.map(([x, y, z]) => [x, y, z + y * y * 0.2])),
        weights,
      })),
    });
    const { seams, open, largestGap, advice } = seamReport(model);
    expect(seams).toMatchObject([{ fault }]);
    expect([open, advice.length]).toEqual(fault ? [1, 1] : [0, 0]);
    expectClose(largestGap, denseGap(model, seams[0]), 1e-5);
  });

  it("does not take the two rims of a hole for a seam", () => {
    const side = (sign) => ({ points: gridOf(2, 1, (i, j) => [i, sign * (2 * j + (i % 2)), 0]) });
    expect(topologyOf([side(1), side(-1)]).seams).toEqual([]);
  });

  it("measures the angle across a seam", () => {
    for (const [model, angle] of [
      [modelOf({ patches: cube(0) }), 90],
      [example("sphere"), 0],
    ])
      for (const seam of topologyOf(model.patches).seams) expectClose(seamAngle(model, seam), angle, 1e-6);
  });
});

describe("aligning", () => {
  const scramble = (patches) =>
    patches.map((patch, k) => range((k * k + 1) % 5).reduce(turn, k % 3 ? patch : flip(patch)));

  it.each(["sphere", "torus"])("restores a scrambled %s, facing outwards", (name) => {
    const model = { ...example(name), u: phillips(0.5), v: lupas(0.2) };
    const scrambled = { ...model, patches: scramble(model.patches) };
    expect(seamReport(scrambled).open).toBeGreaterThan(0);
    for (const patches of [scrambled.patches, model.patches.map(flip)]) {
      const aligned = alignPatches({ ...model, patches });
      expectWatertight(aligned);
      expect(volumeOf(tessellate(aligned, { segments: 3 }))).toBeGreaterThan(0);
    }
  });

  it("leaves a cube the fewest u-to-v seams that any choice of turns does", () => {
    const crossed = (patches) => topologyOf(patches).seams.filter(isCrossed).length;
    const choices = range(64).map((bits) =>
      cube(0.4).map((face, k) => ((bits >> k) & 1 ? turn(face) : face)),
    );
    expect(crossed(alignPatches(modelOf({ patches: scramble(cube(0.4)) })).patches)).toBe(
      Math.min(...choices.map(crossed)),
    );
  });

  it("returns an aligned model as it is", () => {
    const model = modelOf({ patches: sheet(4) });
    expect(alignPatches(model)).toBe(model);
  });
});

describe("editing", () => {
  const sphere = { ...example("sphere"), u: lupas(0.4) };

  it("moves and weighs shared points together, and touches no other patch", () => {
    const model = modelOf({ patches: cube(0.4) });
    const refs = withShared(model, [{ patch: 0, i: 0, j: 0 }]);
    const edited = weighPoints(
      placePoints(model, refs, (point) => add(point, [0.3, 0.2, 0.1])),
      refs,
      (weight) => 3 * weight,
    );
    expect(edited.patches.filter((patch, k) => patch !== model.patches[k])).toHaveLength(3);
    expectClose(
      edited.patches[0].points[0][0],
      model.patches[0].points[0][0].map((c, axis) => c + [0.3, 0.2, 0.1][axis]),
    );
    expect(edited.patches[0].weights[0]).toEqual([3, 1, 1, 1]);
    expectWatertight(edited);
  });

  it.each([elevatePatches, splitPatches])("keeps the shape and the shared rows (%#)", (operate) => {
    const box = modelOf({
      u: lupas(0.4),
      v: lupas(2.5),
      patches: cube(0.4).map((patch, k) => range(k).reduce(turn, patch)),
    });
    for (const model of [sphere, box]) {
      for (const direction of ["u", "v"]) {
        const edit = operate(model, [0], direction);
        expect(edit.changed).toBeGreaterThan(1);
        expect(topologyOf(edit.model.patches).seams.filter(({ sharedRow }) => !sharedRow)).toEqual([]);
        expectWatertight(edit.model);
        expect(denseError(model, tessellate(edit.model, { tolerance: 0.01 }), 12)).toBeLessThan(0.01);
      }
    }
  });

  it("reduces a whole strip, which stays closed", () => {
    const box = modelOf({
      u: lupas(0.4),
      v: lupas(2.5),
      patches: cube(0.4).map((patch, k) => range(k).reduce(turn, patch)),
    });
    const { model, changed, error } = reducePatches(box, [0], "u");
    expect(changed).toBe(4);
    expect(error).toBeGreaterThan(0.01);
    expectWatertight(model);
  });

  it("adds and deletes patches", () => {
    expect(flatPatch(1, 2).points).toEqual(gridOf(1, 2, (i, j) => [2 * i - 1, j - 1, 0]));
    expect(deletePatches(sphere, [0, 2]).patches).toEqual(sphere.patches.toSpliced(2, 1).slice(1));
  });
});

describe.skipIf(!hasCorpus)("well-known models", () => {
  const read = (name, bases) => ({ ...readModel(corpusBytes(`bpt/${name}`)).model, ...bases });

  it("the teapot opens 4 reversed seams in a polynomial family, until it is aligned", () => {
    const teapot = read("mkeeter_teapot.bpt", { u: phillips(0.5), v: phillips(0.7) });
    expect(seamReport(teapot).seams.flatMap(({ fault }) => fault ?? [])).toEqual(Array(4).fill("reversed"));
    expect(seamReport({ ...teapot, u: lupas(0.5), v: lupas(0.7) }).open).toBe(0);
    const aligned = alignPatches(teapot);
    expect(seamReport(aligned).open).toBe(0);
    expect(volumeOf(tessellate(aligned, { segments: 4 }))).toBeGreaterThan(0);
  });

  it("Gumbo's u-to-v seams open unless they are straight, and aligning closes many", () => {
    const gumbo = read("geonum2016_gumbo.bpt", { u: lupas(0.3), v: lupas(1) });
    const crossed = seamReport(gumbo).seams.filter(isCrossed);
    expect(crossed).toHaveLength(54);
    for (const { a, fault } of crossed) {
      const [first, ...rest] = edgeCurve(gumbo, a).points.map((point) => new Vector3(...point));
      const bends = rest.map((point) => new Triangle(first, point, rest[2]).getArea() > 1e-9);
      expect(fault).toBe(bends.includes(true) ? "crossed" : null);
    }
    expect(seamReport(gumbo).open).toBe(38);

    const aligned = alignPatches(gumbo);
    const { open, seams } = seamReport(aligned);
    expect(open).toBeLessThanOrEqual(17);
    expect(seams.filter(isFlipped)).toEqual([]);
    expect(volumeOf(tessellate(aligned, { segments: 4 }))).toBeGreaterThan(0);
  });
});
