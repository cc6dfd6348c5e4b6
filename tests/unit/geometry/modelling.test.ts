import { describe, expect, it } from "vitest";
import { extentOfValues } from "../../../src/basis/numbers.ts";
import { edgesOf } from "../../../src/geometry/edges.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { flatPatch, freeEdgesAt, growPatches } from "../../../src/geometry/operations/edit-patches.ts";
import { allRefs, linesThrough, pointAt, refOn } from "../../../src/geometry/operations/edit-points.ts";
import { pointEditor } from "../../../src/geometry/operations/edit-rules.ts";
import { mirrorPatches } from "../../../src/geometry/operations/mirror.ts";
import { coordinatePlane } from "../../../src/geometry/plane.ts";
import { seamAngle } from "../../../src/geometry/seams/gaps.ts";
import { isFlipped } from "../../../src/geometry/seams/topology.ts";
import { add } from "../../../src/geometry/vector.ts";
import {
  arcLength,
  circularArcs,
  closestPoint,
  evaluateCurve,
  evaluateSurface,
  evenPoints,
  fromBSpline,
  loft,
  measureModel,
  seamReport,
  surfaceOf,
  tessellate,
  tightBounds,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { range } from "../../support/papers.ts";
import { bumpyModel, bumpyNet, example, gridOf, lupas, phillips, sheet, turn } from "../../support/shapes.ts";

const circle = (radius, z = 0, basis = undefined) =>
  circularArcs({ radius, startAngle: 0, endAngle: 2 * Math.PI, center: [0, 0, z] }, basis);
const parabola = {
  basis: lupas(1),
  points: [
    [0, 0, 0],
    [0.5, 0, 0],
    [1, 1, 0],
  ],
};
const largestAngle = (model) => Math.max(...seamReport(model).seams.map((seam) => seamAngle(model, seam)));

describe("arcs and lengths", () => {
  it.each([lupas(1), lupas(0.01), phillips(0.8)])(
    "a circle in %j closes, and has even points and the length 2πr",
    (basis) => {
      const arcs = circle(3, 0, basis);
      expect(arcs[3].points[2]).toEqual(arcs[0].points[0]);
      expectClose(arcLength(arcs), 6 * Math.PI, 1e-11);
      const points = evenPoints(arcs, 8);
      expectClose(
        points.map(({ point }) => point),
        range(8).map((k) => [3 * Math.cos((2 * Math.PI * k) / 7), 3 * Math.sin((2 * Math.PI * k) / 7), 0]),
        1e-10,
      );
      for (const { point, curve, t } of points) expectClose(evaluateCurve(arcs[curve], t).point, point, 1e-9);
    },
  );

  it("a parabola has its closed form, and a heavy weight pulls it to its polygon", () => {
    expectClose(arcLength(parabola), Math.sqrt(5) / 2 + Math.asinh(2) / 4, 1e-12);
    expectClose(arcLength({ ...parabola, weights: [1, 1e9, 1] }), 0.5 + Math.hypot(0.5, 1), 1e-6);
  });

  it("a curve that runs back on itself counts both ways", () =>
    expectClose(
      arcLength({
        basis: lupas(1),
        points: [
          [0, 0, 0],
          [2, 0, 0],
          [1, 0, 0],
        ],
      }),
      5 / 3,
      1e-10,
    ));
});

describe("tight bounds", () => {
  it("of round shapes are exact", () => {
    expectClose(Object.values(tightBounds(example("torus"))), [
      [-2.75, -2.75, -0.75],
      [2.75, 2.75, 0.75],
    ]);
    expectClose(tightBounds(circularArcs({ radius: 1, startAngle: 1, endAngle: 2.2 })[0]).max[1], 1);
  });

  it.each([lupas(0.05), lupas(1), phillips(1.2)])("in %j just hold a fine mesh", (basis) => {
    const model = bumpyModel(6, 5, basis);
    const { positions } = tessellate(model, { tolerance: 2e-5 });
    const { min, max } = tightBounds(model);
    const heights = extentOfValues(positions.filter((_, k) => k % 3 === 2));
    expectClose([min[2], max[2]], heights, 2.1e-5);
    expect(min[2]).toBeLessThanOrEqual(heights[0] + 1e-7);
    expect(max[2]).toBeGreaterThanOrEqual(heights[1] - 1e-7);
  });
});

describe("a loft", () => {
  it("of two circles is their cone, whichever way and from wherever they run", () => {
    const backwards = circularArcs({ radius: 1, startAngle: Math.PI, endAngle: -Math.PI, center: [0, 0, 3] });
    const cone = loft([circle(2), backwards]);
    expectClose(measureModel(cone).area, 3 * Math.PI * Math.sqrt(10), 1e-6);
    const { point, normal } = evaluateSurface(surfaceOf(cone), 0.5, 0.5);
    expect(point[0] * normal[0] + point[1] * normal[1]).toBeGreaterThan(0);
  });

  it("passes smoothly through unlike sections, also under tension", () => {
    const lifted = (curve, z) => ({ ...curve, points: curve.points.map(([x, y]) => [x, y, z]) });
    const sections = [
      [parabola],
      circularArcs({ radius: 1.5, startAngle: -1.5, endAngle: 0.5, center: [0, 1, 1] }),
      [
        lifted(
          {
            basis: lupas(0.3),
            points: [
              [0, 0],
              [1, -1],
              [2, 0],
              [1, 2],
            ],
          },
          3,
        ),
      ],
      [lifted(parabola, 3.5)],
    ];
    const model = { ...loft(sections), v: lupas(0.2) };
    for (const { point } of sections.flatMap((section) => evenPoints(section, 4)))
      expect(
        Math.min(...model.patches.map((_, k) => closestPoint(surfaceOf(model, k), point).distance)),
      ).toBeLessThan(1e-8);
    const { seams, open } = seamReport(model);
    // Three rows of patches, each joined to its neighbours along the row and across.
    const columns = model.patches.length / 3;
    expect([seams.length, open]).toEqual([3 * (columns - 1) + 2 * columns, 0]);
    expect(
      Math.max(...seams.filter(({ a }) => a.along === "u").map((seam) => seamAngle(model, seam))),
    ).toBeLessThan(1e-6);
  });

  it("crosses uneven gaps as the natural cubic spline over their lengths", () => {
    const sections = [
      [0, 0],
      [3, 4],
      [3, 14],
    ].map(([y, z]) => ({ basis: lupas(1), points: [0, 1].map((x) => [x, y, z]) }));
    const model = loft(sections);
    // The gaps are 5 and 10. Between them, the second derivative is 6 / (2 × 15) times the change of slope, and the middle
    // of a gap h lies h² / 16 times that from its chord.
    const [bendY, bendZ] = [(0 - 3 / 5) / 5, (1 - 4 / 5) / 5];
    expectClose(
      [0, 1].map((patch) => evaluateSurface(surfaceOf(model, patch), 0.5, 0.5).point),
      [
        [0.5, 1.5 - (25 / 16) * bendY, 2 - (25 / 16) * bendZ],
        [0.5, 3 - (100 / 16) * bendY, 9 - (100 / 16) * bendZ],
      ],
    );
  });

  it("does not twist between closed splines that start at different corners", () => {
    const corners = [
      [0, 0],
      [2, 0],
      [2, 2],
      [0, 2],
    ];
    const square = (z, start) => ({
      points: range(4).map((k) => [...corners[(start + k) % 4], z]),
      u: { degree: 1, closed: true },
    });
    expectClose(measureModel(loft([square(0, 0), square(3, 1)], { splines: true })).area, 4 * 2 * 3, 1e-9);
  });

  it("names a section that is repeated", () =>
    expect(() => loft([parabola, parabola])).toThrow(/sections\[0\] and sections\[1\]/));
});

describe("editing", () => {
  const vase = example("vase");
  const ring = linesThrough(vase.patches, [{ patch: 9, i: 1, j: 0 }], "v");

  it("follows a row round a ring, and across a patch that is turned", () => {
    expect(new Set(ring.map((ref) => pointAt(vase, ref)[2])).size).toBe(1);
    expect(ring).toHaveLength(12);
    const patches = sheet(2).map((patch, k) => (k % 2 ? turn(patch) : patch));
    const line = linesThrough(patches, [{ patch: 0, i: 1, j: 1 }], "v").map((ref) =>
      pointAt({ patches }, ref),
    );
    expect([line.length, new Set(line.map(([x]) => x)).size]).toEqual([8, 1]);
  });

  it("keeps a smooth model smooth, whichever point moves", () => {
    const smooth = fromBSpline({
      degrees: [3, 3],
      knots: [
        [0, 0, 0, 0, 1, 3, 3, 3, 3],
        [0, 0, 0, 0, 2, 3, 3, 3, 3],
      ],
      points: bumpyNet(4, 4),
    });
    const lift = (point) => add(point, [0.02, 0.01, 0.1]);
    for (const ref of allRefs(smooth).slice(0, 16)) {
      const moved = pointEditor(smooth, [ref], { keepsSmooth: true }).moved(lift);
      expect(pointAt(moved, ref)).toEqual(lift(pointAt(smooth, ref)));
      expect(seamReport(moved).seams).toHaveLength(4);
      expect(largestAngle(moved)).toBeLessThan(1e-6);
    }
    expect(largestAngle(pointEditor(smooth, [{ patch: 0, i: 2, j: 1 }], {}).moved(lift))).toBeGreaterThan(1);
  });

  it("widens a ring of the vase without a crease", () => {
    const wider = pointEditor(vase, ring, { keepsSmooth: true }).moved(([x, y, z]) => [1.2 * x, 1.2 * y, z]);
    expect(seamReport(wider).open).toBe(0);
    expect(largestAngle(wider)).toBeLessThan(largestAngle(vase) + 1e-6);
  });

  it("moves a point's mirror image, and holds one on the plane there", () => {
    const flat = modelOf({ patches: [flatPatch(2, 1)] });
    const { moved, unmirrored } = pointEditor(
      flat,
      [
        { patch: 0, i: 1, j: 0 },
        { patch: 0, i: 2, j: 0 },
      ],
      { mirror: 0 },
    );
    expect([
      unmirrored,
      moved((point) => add(point, [0.5, 0, 1])).patches[0].points.map(([point]) => point),
    ]).toEqual([
      0,
      [
        [-1.5, -1, 1],
        [0, -1, 1],
        [1.5, -1, 1],
      ],
    ]);
  });

  it.each(edgesOf(0))("grows smoothly from the edge %j of a weighted patch", (edge) => {
    const model = modelOf({
      u: lupas(0.3),
      v: phillips(0.7),
      patches: [{ points: bumpyNet(4, 2), weights: gridOf(4, 2, (i, j) => 1 + ((3 * i + 2 * j) % 5)) }],
    });
    expect(freeEdgesAt(model, [refOn(model.patches, edge, 1)])).toEqual([edge]);
    const grown = growPatches(model, [edge]).model;
    const { seams, open } = seamReport(grown);
    expect({ flipped: seams.map(isFlipped), open }).toEqual({ flipped: [false], open: 0 });
    expect(largestAngle(grown)).toBeLessThan(1e-6);
  });

  it("mirrors an octant into a sphere, once", () => {
    const all = (model) => [...model.patches.keys()];
    const sphere = [0, 1, 2].reduce(
      (model, axis) => mirrorPatches(model, all(model), coordinatePlane(axis)).model,
      {
        ...example("sphere"),
        patches: example("sphere").patches.slice(0, 1),
      },
    );
    expectClose(measureModel(sphere).volume, (4 * Math.PI) / 3, 1e-6);
    expect(seamReport(sphere).seams.filter(isFlipped)).toEqual([]);
    expect(mirrorPatches(sphere, all(sphere), coordinatePlane(0)).changed).toBe(0);
  });
});
