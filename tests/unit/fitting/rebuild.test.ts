import { describe, expect, it } from "vitest";
import { patchCountOf } from "../../../src/geometry/spans.ts";
import {
  closestPoint,
  evaluateSurface,
  measureModel,
  readModel,
  rebuild,
  seamReport,
  surfaceOf,
  tessellate,
} from "../../../src/index.ts";
import { starterSpline } from "../../../src/geometry/operations/new-splines.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes } from "../../support/corpus.ts";
import { hullIges } from "../../support/hull.ts";
import { describeWithCorpus } from "../../support/judges.ts";
import { splineModel } from "../../support/lupas-splines.ts";
import { distanceToMesh } from "../../support/mesh-distance.ts";
import { paperSurface, range } from "../../support/papers.ts";
import { bumpyModel, lupas } from "../../support/shapes.ts";

/** Both ways, from a grid on every span to a fine mesh of the other. */
function distanceBetween(a, b, tolerance, steps = 8) {
  const from = (model, other) => {
    const distance = distanceToMesh(tessellate(other, { tolerance }));
    const shares = range(steps + 1).map((k) => k / steps);
    return range(patchCountOf(model)).reduce((most, patch) => {
      const span = surfaceOf(model, patch);
      return Math.max(
        most,
        ...shares.flatMap((u) => shares.map((v) => distance(evaluateSurface(span, u, v).point))),
      );
    }, 0);
  };
  return Math.max(from(a, b), from(b, a));
}

describe("rebuilding", () => {
  it("gives a cubic of the size asked for, and says truly how far it moved", () => {
    const model = bumpyModel(7, 6, lupas(1));
    const distances = [
      [5, 4],
      [9, 8],
    ].map((points) => {
      const rebuilt = rebuild(model, points);
      const [spline] = rebuilt.model.splines;
      expect([
        rebuilt.model.patches.length,
        spline.points.length,
        spline.points[0].length,
        spline.u.degree,
      ]).toEqual([0, ...points, 3]);
      const measured = distanceBetween(model, rebuilt.model, 3e-5, 24);
      expect(rebuilt.distance).toBeGreaterThan(measured - 3e-5);
      expect(rebuilt.distance).toBeLessThan(1.15 * measured + 3e-5);
      return rebuilt.distance;
    });
    expect(distances[1]).toBeLessThan(distances[0] / 4);
  });

  it("keeps a closed surface closed", () => {
    const ring = splineModel([starterSpline("ring", 12, 20)]);
    const { model, distance } = rebuild(ring, [6, 9]);
    expect([model.splines[0].u.closed, model.splines[0].v.closed]).toEqual([true, true]);
    expect(distance).toBeLessThan(0.002);
    expect(measureModel(model).volume / measureModel(ring).volume).toBeCloseTo(1, 2);
  });

  it("keeps the seams between surfaces closed, at every q", () => {
    const { model } = readModel(hullIges({ faces: [2, 2], spans: [6, 5] }), { splines: true });
    const rebuilt = rebuild(model, [5, 5]).model;
    const { seams, open, freeEdges } = seamReport({ ...rebuilt, u: lupas(0.1), v: lupas(0.3) });
    expect([rebuilt.splines.length, seams.length, open, freeEdges.length]).toEqual([4, 24, 0, 16]);
  });

  /** The furthest that some points of a model's first patch lie from the first span of another. */
  const gapBetween = (model, other) =>
    Math.max(
      ...[0.1, 0.5, 0.9].flatMap((u) =>
        [0.1, 0.5, 0.9].map(
          (v) => closestPoint(surfaceOf(other), paperSurface(surfaceOf(model), u, v)).distance,
        ),
      ),
    );

  it("fits each direction at its own ratio", () => {
    const model = bumpyModel(3, 3, lupas(1), lupas(0.1));
    const rebuilt = rebuild(model, [4, 4]);
    expect(gapBetween(model, rebuilt.model)).toBeLessThan(rebuilt.distance + 1e-9);
  });

  it("keeps a seam along which two surfaces run opposite ways, and reports the one that moved most", () => {
    const top = bumpyModel(4, 4, lupas(1));
    const rim = top.patches[0].points[4].toReversed();
    const skirt = { points: range(2).map((i) => rim.map(([x, y, z]) => [x, y, z - i])) };
    const both = { ...top, patches: [...top.patches, skirt] };
    const cornersOf = ({ points }) => [points[0], points.at(-1)].map((row) => [row[0], row.at(-1)]);
    const { model, distance } = rebuild(both, [4, 4]);
    expectClose(model.splines.map(cornersOf), both.patches.map(cornersOf), 1e-9);
    expect(model.splines[1].points[0]).toEqual(model.splines[0].points[3].toReversed());
    expect(distance).toBeGreaterThan(gapBetween(both, model));
  });

  it("refuses what it cannot do", () => {
    expect(() => rebuild(bumpyModel(2, 2, lupas(1)), [5, 5])).toThrow(/no spline surface/);
    expect(() => rebuild(bumpyModel(4, 4, lupas(1)), [3, 5])).toThrow(/4 to 100/);
  });
});

describeWithCorpus("a hull from CAD", () => {
  it("keeps its net and its shape as a spline, and answers q once it is rebuilt", () => {
    const bytes = corpusBytes("iges/hullmod_hull.igs");
    const [{ model }, cut] = [readModel(bytes, { splines: true }), readModel(bytes).model];
    expect(measureModel(model).area / measureModel(cut).area).toBeCloseTo(1, 9);
    const rebuilt = rebuild(model, [8, 6]);
    expect(rebuilt.distance).toBeGreaterThan(distanceBetween(cut, rebuilt.model, 0.003) - 0.003);
    const { point } = evaluateSurface(
      surfaceOf({ ...rebuilt.model, u: lupas(0.02), v: lupas(0.02) }, 7),
      0,
      0,
    );
    expect(
      Math.min(...range(15).map((patch) => closestPoint(surfaceOf(rebuilt.model, patch), point).distance)),
    ).toBeGreaterThan(0.05);
  });

  it.each([
    "iges/dealii_wing.iges",
    "iges/wavebem_kvlcc2m.iges",
    "iges/pyocc_sunglasses.igs",
    "step/afem_777.stp",
    "step/dealii_goteborg.step",
    "step/caxif_dm1.stp",
  ])("%s has one area as splines and as patches", (name) => {
    const [kept, cut] = [true, false].map((splines) => readModel(corpusBytes(name), { splines }).model);
    const [a, b] = [kept, cut].map((model) => measureModel(model).area);
    expect(a / b).toBeCloseTo(1, 5);
  });
});
