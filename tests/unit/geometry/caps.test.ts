import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { modelOf } from "../../../src/geometry/model.ts";
import { combineModels } from "../../../src/geometry/operations/combine.ts";
import {
  deletePatches,
  elevatePatches,
  flipNets,
  splitPatches,
} from "../../../src/geometry/operations/edit-patches.ts";
import { placePoints, refsOf, rimsAt } from "../../../src/geometry/operations/edit-points.ts";
import { mirrorPatches, planeOfRims } from "../../../src/geometry/operations/mirror.ts";
import { starterSpline } from "../../../src/geometry/operations/new-splines.ts";
import { triangulate } from "../../../src/mesh/polygons.ts";
import {
  alignPatches,
  capOpenings,
  circularArcs,
  closestPoint,
  evaluateCurve,
  evaluateSurface,
  extrude,
  fitCurve,
  healPatches,
  loft,
  measureModel,
  readModel,
  rebuild,
  revolve,
  seamReport,
  splitCurve,
  splitSplines,
  surfaceOf,
  tessellate,
  writeModel,
} from "../../../src/index.ts";
import { patchCountOf } from "../../../src/geometry/spans.ts";
import { nacaPoints } from "../../support/airfoils.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes } from "../../support/corpus.ts";
import { gltfProblems } from "../../support/exports.ts";
import { inspectStl } from "../../support/admesh.ts";
import { describeWith, describeWithCorpus, scratchFolders } from "../../support/judges.ts";
import { splineModel } from "../../support/lupas-splines.ts";
import { expectSound, unmatchedSides, volumeOf } from "../../support/mesh-checks.ts";
import { distanceToMesh } from "../../support/mesh-distance.ts";
import { inspectStep } from "../../support/opencascade.ts";
import { range, sum } from "../../support/papers.ts";
import { between, caseBytes, forAll, lupas, mapPoints, phillips, sheet } from "../../support/shapes.ts";

const scratch = scratchFolders();
const circle = (radius, center = [0, 0, 0]) =>
  circularArcs({ radius, startAngle: 0, endAngle: 2 * Math.PI, center });
const polygon = (corners) =>
  corners.map((corner, k) => ({
    basis: lupas(1),
    points: [corner, corners[(k + 1) % corners.length]].map(([x, y, z = 0]) => [x, y, z]),
  }));
const prisms = (...chains) =>
  modelOf({ patches: chains.flatMap((chain) => extrude(chain, [0, 0, 2]).patches) });
const cylinder = capOpenings(prisms(circle(1)));
const volumeIn = (model) => measureModel(model).volume;

describe("a cap", () => {
  it("makes a tube a solid, and counts in its area and volume", () => {
    expect([cylinder.version, cylinder.caps.length, seamReport(cylinder).closed]).toEqual([2, 2, true]);
    expectClose(Object.values(measureModel(cylinder)), [6 * Math.PI, 2 * Math.PI], 1e-9);
  });

  it("takes the loops inside it as holes, and those inside a hole as openings again", () => {
    const nested = capOpenings(
      prisms(
        circle(4),
        circle(2, [1, 0, 0]),
        circle(1, [1, 0, 0]),
        polygon([
          [-3, 0],
          [-2, 0],
          [-2, 1],
        ]),
      ),
    );
    expect(nested.caps.map(({ loops }) => loops.length).sort()).toEqual([1, 1, 3, 3]);
    expectClose(volumeIn(nested), 2 * (Math.PI * (16 - 4 + 1) - 0.5), 1e-9);
    expect(unmatchedSides(tessellate(nested, { weld: true }))).toEqual([]);
  });

  it("is no hole in a larger one that lies in another plane, however near", () => {
    const frustum = loft([circle(4), circle(1, [0, 0, 0.5])]);
    const tilted = mapPoints(frustum, ([x, y, z]) => [0.6 * x + 0.8 * z, y, 0.6 * z - 0.8 * x]);
    expectClose(volumeIn(capOpenings(tilted)), (Math.PI * 0.5 * (16 + 4 + 1)) / 3, 1e-9);
  });

  it("closes both ends of a spline that goes round in u and has several spans in v", () => {
    const points = [
      [0, 0],
      [2, 0],
      [2, 2],
      [0, 2],
    ].map(([x, y]) => [0, 1, 3].map((z) => [x, y, z]));
    const tube = splineModel([{ points, u: { degree: 1, closed: true }, v: { degree: 1 } }]);
    expectClose(volumeIn(capOpenings(tube)), 2 * 2 * 3, 1e-9);
  });

  it("is not put on an opening that has one", () => expect(capOpenings(cylinder)).toEqual(cylinder));

  it("is not put on a flat sheet", () => {
    const flat = mapPoints(modelOf({ patches: sheet(2) }), ([x, y]) => [x, y, 0]);
    expect(capOpenings(flat)).toEqual(flat);
  });

  it("follows its edges at every q, in a watertight mesh that faces outwards", () =>
    forAll(
      [between(-3, 0), between(-3, 0), fc.constantFrom({ segments: 5 }, { tolerance: 0.003 }), fc.boolean()],
      (u, v, quality, isTurned) => {
        const capped = capOpenings(splineModel([starterSpline("tube", 5, 5)]));
        const model = {
          ...(isTurned ? flipNets(capped, new Set([0])) : capped),
          u: lupas(10 ** u),
          v: lupas(10 ** v),
        };
        const mesh = tessellate(model, { ...quality, weld: true });
        expectSound(mesh);
        expect(unmatchedSides(mesh)).toEqual([]);
        expectClose(volumeOf(mesh) / volumeIn(model), 1, 0.02);
      },
      20,
    ));

  it("works in the polynomial families too", () => {
    const model = { ...cylinder, u: phillips(0.5) };
    expectClose(volumeOf(tessellate(model, { segments: 200 })) / volumeIn(model), 1, 1e-4);
  });

  it("follows its points, and is left open with a warning once they bend it or cross", () => {
    const top = cylinder.patches.flatMap((_, patch) =>
      refsOf(cylinder.patches, patch).filter(({ j }) => j === 1),
    );
    expectClose(
      volumeIn(placePoints(cylinder, top, ([x, y, z]) => [x, y, z + 1 + x / 2])),
      3 * Math.PI,
      1e-9,
    );
    const bent = seamReport(placePoints(cylinder, [top[1]], ([x, y, z]) => [x, y, z + 0.1]));
    expect([bent.closed, bent.advice]).toEqual([
      false,
      [expect.stringMatching(/1 cap left open.*no longer flat/)],
    ]);
    const crossed = seamReport(placePoints(cylinder, [top[1]], ([, , z]) => [-9, -7, z]));
    expect(crossed.advice).toEqual([expect.stringMatching(/crossing itself/)]);
  });

  it("stays through every edit that renumbers the patches", () => {
    const two = combineModels(capOpenings(prisms(circle(1, [5, 0, 0]))), cylinder).model;
    const spline = capOpenings(splineModel([starterSpline("tube", 5, 12)]));
    const edits = [
      [cylinder, splitPatches(splitPatches(cylinder, [0], "v").model, [0], "u").model],
      [cylinder, elevatePatches(cylinder, [1], "v").model],
      [cylinder, alignPatches(flipNets(cylinder, new Set([0, 2])))],
      [cylinder, healPatches(cylinder).model],
      [cylinder, deletePatches(two, [0, 1, 2, 3])],
      [spline, splitSplines(spline)],
      [spline, rebuild(spline, [4, 16]).model],
    ];
    expectClose(volumeIn(two), 4 * Math.PI, 1e-9);
    for (const [before, after] of edits) {
      expect(after.caps).toHaveLength(2);
      expectClose(volumeIn(after) / volumeIn(before), 1, 1e-3);
    }
  });

  it("gives way where the model is mirrored about its rim, and is mirrored elsewhere", () => {
    const tilted = mapPoints(cylinder, ([x, y, z]) => [0.6 * x + 0.8 * z, y, 0.6 * z - 0.8 * x]);
    const plane = planeOfRims(tilted, rimsAt(tilted, [{ patch: 0, i: 1, j: 1 }]));
    const { model } = mirrorPatches(tilted, [0, 1, 2, 3], plane);
    expect([model.caps.length, seamReport(model).closed]).toEqual([2, true]);
    expectClose(volumeIn(model), 4 * Math.PI, 1e-9);
  });

  it("opens again from every file that holds the model, and shows in a figure", async () => {
    for (const format of ["lupas", "glb", "csv"])
      expect(readModel(await writeModel(cylinder, format)).model).toEqual(cylinder);
    expect(
      await gltfProblems(
        await writeModel(cylinder, "glb", {
          isolines: 3,
          colors: { kind: "mean" },
          sweep: { direction: "u", parameter: "q", from: 1, to: 0.1 },
        }),
      ),
    ).toEqual([]);
    const [open, closed] = await Promise.all(
      [prisms(circle(1)), cylinder].map(async (model) =>
        new TextDecoder().decode(await writeModel(model, "svg")),
      ),
    );
    expect(open).toMatch(/back/i);
    expect(closed).not.toMatch(/back/i);
  });

  it("is refused if it names an edge that is not there", () =>
    expect(() => tessellate({ ...cylinder, caps: [{ loops: [{ patch: 9, along: "u", end: 0 }] }] })).toThrow(
      /caps\[0\]: there is no patch 9/,
    ));
});

describe("the triangles of a flat polygon", () => {
  it("use every corner, also those on a line, and cover its area once", () =>
    forAll(
      [
        fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 3, maxLength: 8 }),
        fc.integer({ min: 1, max: 4 }),
      ],
      (heights, steps) => {
        const cut = (corners) =>
          corners.flatMap(([x, y], k) => {
            const [nextX, nextY] = corners[(k + 1) % corners.length];
            return x === nextX && y === nextY
              ? []
              : range(steps).map((step) => [
                  x + ((nextX - x) * step) / steps,
                  y + ((nextY - y) * step) / steps,
                ]);
          });
        const skyline = [
          [0, 0],
          [heights.length, 0],
          ...heights
            .flatMap((height, k) => [
              [k, height],
              [k + 1, height],
            ])
            .reverse(),
        ];
        const loops = [
          cut(skyline),
          cut([
            [1, 0.5],
            [1, 1],
            [2, 1],
            [2, 0.5],
          ]),
        ];
        const [corners, indices] = [loops.flat(), triangulate(loops)];
        const areas = range(indices.length / 3).map((k) => {
          const [[ax, ay], [bx, by], [cx, cy]] = indices
            .slice(3 * k, 3 * k + 3)
            .map((corner) => corners[corner]);
          return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
        });
        expect(areas).toHaveLength(corners.length);
        expect(Math.min(...areas)).toBeGreaterThan(1e-9);
        expectClose(sum(areas), sum(heights) - 0.5, 1e-9);
      },
      200,
    ));
});

describe("a loft", () => {
  const onSurface = (model, point) =>
    Math.min(
      ...range(patchCountOf(model)).map((patch) => closestPoint(surfaceOf(model, patch), point).distance),
    );

  it.each([false, true])("matches sections by length, however they are cut (splines: %s)", (splines) => {
    const half = (z, cuts) => {
      const [first, second] = circularArcs({
        radius: 1,
        startAngle: 0,
        endAngle: Math.PI,
        center: [0, 0, z],
      });
      return [
        first,
        ...cuts.reduce((pieces, t) => [...pieces.slice(0, -1), ...splitCurve(pieces.at(-1), t)], [second]),
      ];
    };
    const model = loft([half(0, []), half(1, [0.1, 0.2, 0.3]), half(2, [0.9])], { splines });
    const { positions } = tessellate(model, { segments: 6 });
    for (let k = 0; k < positions.length; k += 3)
      expect(Math.abs(Math.hypot(positions[k], positions[k + 1]) - 1)).toBeLessThan(5e-4);
    expect(onSurface(model, evaluateCurve(half(1, [])[1], 0.4).point)).toBeLessThan(splines ? 4e-4 : 1e-9);
  });

  it.each([false, true])("joins corners to corners (splines: %s)", (splines) => {
    const [low, high] = [
      polygon([
        [0, 0, 0],
        [4, 0, 0],
        [4, 1, 0],
        [0, 1, 0],
      ]),
      polygon([
        [1, 3, 2],
        [0, 3, 2],
        [0, 1, 2],
        [0, 0, 2],
        [1, 0, 2],
      ]),
    ];
    // The prismatoid's ends have areas of 4 and 3, and its middle is 2.5 by 2.
    expectClose(volumeIn(capOpenings(loft([low, high], { splines }))), (2 * (4 + 4 * 5 + 3)) / 6, 1e-6);
  });

  it("of circles is a closed spline that faces outwards", () => {
    const model = loft([circle(1), circle(2, [0, 0, 1]), circle(1, [0, 0, 2])], { splines: true });
    const { point, normal } = evaluateSurface(surfaceOf(model, 0), 0, 1);
    expect(model.splines[0].u.closed).toBe(true);
    expectClose([Math.hypot(point[0], point[1]), normal[0] * point[0] + normal[1] * point[1]], [2, 2], 1e-3);
  });
});

describeWithCorpus("a loft through a hull's sections", () => {
  it.each([false, true])("lies on that hull between them (splines: %s)", (splines) => {
    const { curves } = readModel(corpusBytes("iges/hullmod_sections.igs")).model;
    const stations = [...new Set(curves.map(({ points }) => Math.round(points[0][0])))];
    const model = loft(
      stations.map((x) => curves.filter(({ points }) => Math.round(points[0][0]) === x)),
      { splines },
    );
    const distance = distanceToMesh(
      tessellate(readModel(corpusBytes("iges/hullmod_hull.igs")).model, { tolerance: 0.002 }),
    );
    const { positions } = tessellate(model, { segments: 2 });
    const points = range(positions.length / 3).map((k) => [...positions.subarray(3 * k, 3 * k + 3)]);
    expect(Math.max(...points.filter(([x]) => x >= 50 && x <= 90).map(distance))).toBeLessThan(0.01);
  });
});

describeWith("occt-draw", "capped shapes in OpenCascade and admesh", () => {
  const airfoil = (options, size, z) =>
    fitCurve(nacaPoints(options)).model.curves.map((curve) => ({
      ...curve,
      points: curve.points.map(([x, y]) => [size * x, size * y, z]),
    }));
  const wing = (splines, isSharp) =>
    capOpenings(
      loft([airfoil({ camber: 0.02 }, 100, 0), airfoil({ thickness: 0.09, isSharp }, 60, 200)], {
        splines,
        closed: true,
      }),
    );

  it.each([
    ["a pipe", () => capOpenings(prisms(circle(2), circle(1))), 1],
    [
      "a cone",
      () =>
        capOpenings(
          revolve({
            basis: lupas(1),
            points: [
              [2, 0, 0],
              [0, 3, 0],
            ],
          }),
        ),
      0.3,
    ],
    ["a wing of patches", () => wing(false, false), 1],
    ["a wing that is a spline", () => wing(true, false), 0.3],
    ["a wing with a sharp tip", () => wing(true, true), 0.3],
  ])("find %s a valid solid", async (_, make, q) => {
    const model = { ...make(), u: lupas(q), v: lupas(q) };
    const step = await writeModel(model, "step");
    const [cad, mesh] = [inspectStep(scratch(), step), inspectStl(scratch(), await writeModel(model, "stl"))];
    expect([cad.isValid, cad.solids, mesh.open, mesh.backwards]).toEqual([true, 1, 0, 0]);
    expect(new TextDecoder().decode(step).match(/=PLANE\(/g)).toHaveLength(model.caps.length);
    expectClose([cad.volume / volumeIn(model), mesh.volume / volumeIn(model)], [1, 1], 0.01);
    expectClose(volumeIn(readModel(step).model) / volumeIn(model), 1, 1e-6);
  });

  it("find the flat faces of a CAD file to be caps of the same volume", () => {
    const { model, warnings } = readModel(caseBytes("cad/flat-caps.step"));
    expect([model.caps.length, model.curves, warnings]).toEqual([2, [], []]);
    expectClose(volumeIn(model) / inspectStep(scratch(), caseBytes("cad/flat-caps.step")).volume, 1, 1e-7);
  });
});
