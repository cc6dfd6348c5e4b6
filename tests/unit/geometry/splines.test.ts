import fc from "fast-check";
import { readFileSync } from "node:fs";
import { Vector4 } from "three";
import { NURBSCurve } from "three/addons/curves/NURBSCurve.js";
import { describe, expect, it } from "vitest";
import { spanMatrices, splineSpans } from "../../../src/basis/spline.ts";
import { netsOf } from "../../../src/geometry/model.ts";
import { mirrorPatches } from "../../../src/geometry/operations/mirror.ts";
import { coordinatePlane } from "../../../src/geometry/plane.ts";
import { pointEditor } from "../../../src/geometry/operations/edit-rules.ts";
import {
  deleteLines,
  extendEdges,
  flippedSpline,
  insertLines,
  tightenLines,
  tightLines,
} from "../../../src/geometry/operations/edit-splines.ts";
import { starterSpline } from "../../../src/geometry/operations/new-splines.ts";
import { seamAngle } from "../../../src/geometry/seams/gaps.ts";
import { inSpans, patchCountOf } from "../../../src/geometry/spans.ts";
import {
  closestPoint,
  evaluateSurface,
  extrude,
  fromBSpline,
  healPatches,
  measureModel,
  parseModel,
  readModel,
  revolve,
  seamReport,
  splitSplines,
  stringifyModel,
  surfaceOf,
  tessellate,
  tightBounds,
  toRationalBezier,
  writeModel,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { corpusPath } from "../../support/corpus.ts";
import { describeWith, describeWithCorpus, scratchFolders } from "../../support/judges.ts";
import { directions, peerSurface, ratios, ringSplines, splineModel } from "../../support/lupas-splines.ts";
import { expectSound, unmatchedSides, volumeOf } from "../../support/mesh-checks.ts";
import { denseError } from "../../support/mesh-distance.ts";
import { inspectStep } from "../../support/opencascade.ts";
import { paperCurve, paperSurface, range } from "../../support/papers.ts";
import { between, example, forAll, innerShares, lupas, phillips } from "../../support/shapes.ts";

const newFolder = scratchFolders();
const cubic = fc.constant(3);
const withoutRatios = { own: fc.constant(null), mayRepeat: true };
const spansIn = (model) => range(patchCountOf(model)).map((patch) => surfaceOf(model, patch));
const distanceTo = (model, point) =>
  Math.min(...spansIn(model).map((span) => closestPoint(span, point).distance));

describeWithCorpus("the spans of a spline", () => {
  it("match the exact cases", () => {
    const { cases } = JSON.parse(readFileSync(corpusPath("../reference/splines.json"), "utf8"));
    expect(cases.length).toBeGreaterThan(4);
    for (const { shares, ...direction } of cases) {
      const [count, { degree }] = [shares.length, direction];
      spanMatrices(direction, count, 1).forEach((matrix, span) => {
        const { first } = splineSpans(direction, count)[span];
        matrix.forEach((row, k) => {
          const found = range(count).map((j) =>
            row.reduce((sum, share, own) => sum + ((first + own) % count === j ? share : 0), 0),
          );
          expectClose(
            found,
            shares.map((own) => own[(degree * span + k) % own.length]),
            1e-12,
          );
        });
      });
    }
  });
});

describe("a Lupaş spline", () => {
  it("is the NURBS surface of three.js at q = 1", () =>
    forAll(
      [ringSplines(directions(withoutRatios), directions(withoutRatios)), innerShares, innerShares],
      (spline, x, y) => {
        const [model, peer] = [splineModel([spline]), peerSurface(spline)];
        spansIn(model).forEach((span, k) =>
          expectClose(
            evaluateSurface(span, x, y).point,
            peer.pointAt(Math.floor(k / peer.spans[1]), k % peer.spans[1], x, y),
            1e-12,
          ),
        );
      },
    ));

  it("has one normal and one curvature on both sides of a knot, whatever the ratios", () => {
    const [own, degree] = [between(-2, 2).map((power) => 10 ** power), cubic];
    forAll(
      [ringSplines(directions({ degree, own }), directions({ degree, own })), own, own, innerShares],
      (spline, q1, q2, t) => {
        const spans = spansIn(splineModel([spline], q1, q2));
        const [rows, columns] = [spline.u.ratios.length, spline.v.ratios.length];
        const at = (i, j, u, v) => evaluateSurface(spans[(i % rows) * columns + (j % columns)], u, v);
        const pairs = [
          ...range(spline.u.closed ? rows : rows - 1).map((i) => [at(i, 1, 1, t), at(i + 1, 1, 0, t)]),
          ...range(spline.v.closed ? columns : columns - 1).map((j) => [at(1, j, t, 1), at(1, j + 1, t, 0)]),
        ];
        for (const [a, b] of pairs) {
          expectClose([...a.point, ...a.normal], [...b.point, ...b.normal], 1e-9);
          expectClose(a.principal, b.principal, 1e-6 * Math.max(1, ...a.principal.map(Math.abs)));
        }
      },
    );
  });

  it("goes all the way to its net as q falls", () => {
    const spline = starterSpline("tube", 7, 4);
    const corner = spline.points[3][1];
    const gaps = [1, 0.05, 0.001].map((q) => distanceTo(splineModel([spline], q, q), corner));
    // At q = 1 the ring is round with a radius of 0.5, and its corners are at 0.75.
    expect(gaps[0]).toBeCloseTo(0.25, 12);
    expect(gaps[1]).toBeCloseTo(0.75 / 21.05, 12);
    expect(gaps[2]).toBeLessThan(0.001);
  });

  it("follows a change of the ratio in v alone", () => {
    const model = splineModel([starterSpline("tube", 7, 4)]);
    const gaps = [1, 0.05].map((q) =>
      distanceTo(inSpans({ ...model, v: lupas(q) }), model.splines[0].points[3][1]),
    );
    expectClose(gaps, [0.25, 0.75 / 21.05]);
  });

  it("that is a curve with a basis of its own ignores the model's", () => {
    const points = starterSpline("tube", 7, 4).points[3];
    const { curves } = inSpans(splineModel([{ points, basis: lupas(0.05), u: { degree: 3, closed: true } }]));
    expectClose(Math.min(...curves.map((curve) => closestPoint(curve, points[1]).distance)), 0.75 / 21.05);
  });

  it("gives watertight meshes within the tolerance", () => {
    const closed = directions({ closed: fc.constant(true), mayRepeat: true });
    forAll(
      [ringSplines(closed, closed), ratios, ratios],
      (spline, q1, q2) => {
        const model = splineModel([spline], q1, q2);
        const mesh = tessellate(model, { tolerance: 0.02, weld: true });
        expectSound(mesh);
        expect(unmatchedSides(mesh)).toEqual([]);
        expect(seamReport(model).closed).toBe(true);
        const { area, volume } = measureModel(model);
        expect(Math.abs(volumeOf(mesh) - volume)).toBeLessThan(0.02 * area);
        for (const span of spansIn(model).filter((_, k) => k % 7 === 0))
          expect(denseError({ u: span.u, v: span.v, patches: [span] }, mesh, 12)).toBeLessThanOrEqual(0.02);
      },
      8,
    );
  });

  it("splits into patches of the same shape", () =>
    forAll(
      [ringSplines(directions(), directions()), ratios, innerShares],
      (spline, q, t) => {
        const model = splineModel([spline], q, 0.5);
        const split = splitSplines(model);
        expect([split.version, split.splines, seamReport(split).open]).toEqual([1, undefined, 0]);
        for (const patch of [0, 5, 9]) {
          const [before, after] = [model, split].map((each) =>
            toRationalBezier(surfaceOf(each, patch), { balanced: true }),
          );
          expectClose(paperSurface(after, t, 1 - t), paperSurface(before, t, 1 - t), 1e-10);
        }
      },
      15,
    ));

  it("reports the seam that tension opens between splines with different knots", () => {
    const arch = (y, points) =>
      points.map(([x, z]) => [
        [x, 0, z],
        [x, y, z],
      ]);
    const first = {
      points: arch(1, [
        [0, 0],
        [1, 2],
        [2, 2],
        [3, 1],
        [4, 0],
      ]),
      u: { degree: 3 },
      v: { degree: 1 },
    };
    const other = { ...first, points: first.points.map(([near]) => [[near[0], -1, near[2]], near]) };
    const model = insertLines(splineModel([first, other]), [{ net: 1, direction: "u", index: 1 }]).model;
    expect(seamReport(model).open).toBe(0);
    const report = seamReport({ ...model, u: lupas(0.05) });
    expect(report.largestGap).toBeGreaterThan(0.05);
    expect(report.advice[0]).toMatch(/differ in their knots/);
  });
});

describeWith("occt-draw", "a spline as STEP", () => {
  it("is a valid solid on the surface", async () => {
    const closed = directions({
      closed: fc.constant(true),
      degree: fc.integer({ min: 2, max: 3 }),
      own: between(-2, 1).map((power) => 10 ** power),
    });
    for (const spline of fc.sample(ringSplines(closed, closed), { seed: 3, numRuns: 3 })) {
      const model = splineModel([spline], 0.2, 1);
      const points = [0, 7, 13].map((patch) => paperSurface(surfaceOf(model, patch), 0.37, 0.61));
      const found = inspectStep(newFolder(), await writeModel(model, "step"), points);
      expect(found).toMatchObject({ isValid: true, solids: 1 });
      expect(found.distance).toBeLessThan(1e-6);
      // OpenCascade's integral of a rational face is good to about four digits, and that of two meshes, extrapolated, to six.
      expect(found.volume / measureModel(model).volume).toBeCloseTo(1, 3);
      const [coarse, fine] = [25, 50].map((segments) => volumeOf(tessellate(model, { segments })));
      expect((4 * fine - coarse) / 3 / measureModel(model).volume).toBeCloseTo(1, 5);
    }
  });
});

describe("editing a spline", () => {
  const lineIn = (spline, direction, share) => ({
    net: 0,
    direction,
    index: Math.floor(share * (direction === "u" ? spline.points.length : spline.points[0].length)),
  });
  const anySpline = ringSplines(directions(withoutRatios), directions(withoutRatios));
  const anyLine = [fc.constantFrom("u", "v"), between(0, 0.999)];

  it("inserts a line, and turns it over, without changing its shape at q = 1", () =>
    forAll(
      [anySpline, ...anyLine],
      (spline, direction, share) => {
        const { model } = insertLines(splineModel([spline]), [lineIn(spline, direction, share)]);
        const [after] = parseModel(model).splines;
        expect(after.points.flat().length).toBeGreaterThan(spline.points.flat().length);
        const peer = peerSurface(spline);
        for (const shown of [model, splineModel([flippedSpline(after)])]) {
          expect(measureModel(shown).area / measureModel(splineModel([spline])).area).toBeCloseTo(1, 6);
          expect(distanceTo(shown, peer.pointAt(1, 2, 0.3, 0.6))).toBeLessThan(1e-7);
        }
      },
      25,
    ));

  it("deletes any line down to the fewest, and leaves the other points where they are", () =>
    forAll(
      [ringSplines(directions({ mayRepeat: true }), directions()), between(0, 0.999)],
      (spline, share) => {
        let model = splineModel([spline]);
        while (model.splines[0].points.length > (spline.u.closed ? 3 : 2)) {
          const [before, line] = [model.splines[0], lineIn(model.splines[0], "u", share)];
          model = parseModel(deleteLines(model, [line]).model);
          expect(model.splines[0].points).toEqual(before.points.toSpliced(line.index, 1));
        }
        expect(() => deleteLines(model, [{ net: 0, direction: "u", index: 0 }])).toThrow(/at least/);
      },
    ));

  it("extends an edge by one leg", () => {
    const model = splineModel([starterSpline("sheet", 5, 4)]);
    const extended = parseModel(extendEdges(model, [{ net: 0, direction: "u", index: 0 }]).model);
    expectClose(tightBounds(extended).min, [-1.5, -1, 0]);
    expect(measureModel(extended).area).toBeCloseTo(5, 9);
  });

  it("extends the far edge outwards too", () => {
    const model = splineModel([starterSpline("sheet", 5, 4)]);
    const extended = extendEdges(model, [{ net: 0, direction: "u", index: 4 }]).model;
    expectClose(Object.values(tightBounds(extended)), [
      [-1, -1, 0],
      [1.5, 1, 0],
    ]);
  });

  it("inserts several lines at once, each after its own, and names the new ones", () => {
    const points = range(4).map((x) => range(2).map((y) => [x, y, 0]));
    const { model, lines } = insertLines(
      splineModel([{ points, u: { degree: 1 }, v: { degree: 1 } }]),
      [0, 2].map((index) => ({ net: 0, direction: "u", index })),
    );
    expect(model.splines[0].points.map(([[x]]) => x)).toEqual([0, 0.5, 1, 2, 2.5, 3]);
    expect(lines.map(({ index }) => index).sort()).toEqual([1, 4]);
  });

  it("makes a ridge at a tight ring, and leaves the far rings as they were", () => {
    const tube = starterSpline("tube", 11, 6);
    const points = tube.points.map((ring, i) =>
      ring.map(([x, y, z]) => (i === 5 ? [2 * x, 2 * y, z] : [x, y, z])),
    );
    const [loose, line] = [splineModel([{ ...tube, points }]), { net: 0, direction: "u", index: 5 }];
    const tight = tightenLines(loose, [line], 0.001);
    expect(tightLines(tight)).toEqual([line]);
    // At a knot, an even cubic B-spline is (1, 4, 1) / 6 of three rings, whose radii are 0.5, 1 and 0.5.
    expect(tightBounds(loose).max[0]).toBeCloseTo(5 / 6, 9);
    expect(tightBounds(tight).max[0]).toBeCloseTo(1, 2);
    expect(surfaceOf(tight, 0)).toEqual(surfaceOf(loose, 0));
    expect(tightenLines(tight, [line], null)).toEqual(loose);
  });

  it("cannot crease it, even at the double knots of a circle from CAD", () => {
    const arc = {
      basis: lupas(1),
      points: [
        [1, 0, 0],
        [2, 1, 0],
        [1, 2, 0],
      ],
    };
    const model = revolve(arc, lupas(1), { splines: true, angle: 1.5 * Math.PI });
    const moved = pointEditor(model, [{ patch: 0, i: 1, j: 2 }], { keepsSmooth: true }).moved(([x, y, z]) => [
      x + 0.3,
      y,
      z + 0.2,
    ]);
    expect(netsOf(moved)[0].points).not.toEqual(netsOf(model)[0].points);
    const end = (patch, v) => evaluateSurface(surfaceOf(moved, patch), 0.5, v).normal;
    expect(Math.hypot(...end(0, 1).map((value, c) => value - end(1, 0)[c]))).toBeLessThan(0.01);
  });

  it("mirrors it with its normals outwards", () => {
    const half = extrude(
      {
        points: [
          [0, 0, 0],
          [1, 0, 0],
          [2, 1, 0],
          [1, 2, 0],
          [0, 2, 0],
        ],
        u: { degree: 3 },
      },
      [0, 0, 1],
      { splines: true },
    );
    const { model } = mirrorPatches(half, [0], coordinatePlane(0));
    const { seams } = seamReport(model);
    expect([model.splines.length, seams.length]).toEqual([2, 4]);
    for (const seam of seams) expect(seamAngle(inSpans(model), seam)).toBeLessThan(1e-6);
    expect(evaluateSurface(surfaceOf(model, 2), 1, 0.5).normal[0]).toBeCloseTo(
      -evaluateSurface(surfaceOf(model, 0), 1, 0.5).normal[0],
      9,
    );
  });
});

describe("splines from other shapes", () => {
  it("keep the net of a periodic or unclamped B-spline", () => {
    const spline = fc.sample(
      ringSplines(
        directions({ ...withoutRatios, closed: fc.constant(false), degree: cubic }),
        directions({ ...withoutRatios, degree: cubic }),
      ),
      { seed: 2, numRuns: 1 },
    )[0];
    const points = spline.points.map((row) => [...row, ...row.slice(0, 3)]);
    const given = { degrees: [2, 3], knots: [range(points.length + 3), range(points[0].length + 4)], points };
    const [kept, cut] = [fromBSpline(given, { splines: true }), fromBSpline(given)];
    expect(kept.splines[0].v).toEqual({ degree: 3, closed: true });
    expectClose(kept.splines[0].points[2].flat(), spline.points[2].flat(), 0);
    cut.patches.forEach((patch, k) => expectClose(surfaceOf(kept, k).points.flat(2), patch.points.flat(2)));
  });

  /** Once round a square, and on to its second corner. */
  const lap = [
    [1, 1, 0],
    [-1, 1, 0],
    [-1, -1, 0],
    [1, -1, 0],
    [1, 1, 0],
    [-1, 1, 0],
  ];

  it.each([
    ["knots", [0, 1, 2, 3, 4, 5, 6, 9, 10], [1, 1, 1, 1, 1, 1]],
    ["weights", range(9), [1, 1, 1, 1, 1, 4]],
  ])("stay open where the points of a B-spline repeat but its %s do not", (_, knots, weights) => {
    const { curves } = inSpans(fromBSpline({ degree: 2, knots, points: lap, weights }, { splines: true }));
    const peer = new NURBSCurve(
      2,
      knots,
      lap.map((point, k) => new Vector4(...point, weights[k])),
    );
    expectClose(
      curves.map((curve) => paperCurve(curve, 0.5)),
      [2.5, 3.5, 4.5, 5.5].map((t) => peer.getPoint(t / knots[8]).toArray()),
    );
  });

  it("keep only the part of a periodic B-spline that its file uses", () => {
    const obj = [
      ...lap.map((point) => `v ${point.join(" ")}`),
      "cstype bspline",
      "deg 2",
      "curv 3 5 1 2 3 4 5 6",
      `parm u ${range(9).join(" ")}`,
      "end",
    ].join("\n");
    // At its knots, an even quadratic passes through the middles of its legs.
    expectClose(readModel(obj, { splines: true }).model.splines[0].points, [
      [-1, 0, 0],
      lap[2],
      lap[3],
      [1, 0, 0],
    ]);
  });

  it("are revolved round to 0.12 %, facing outwards", () => {
    const profile = {
      points: [
        [0, 0, 0],
        [2, 0, 0],
        [2, 1, 0],
        [2, 2, 0],
        [2, 3, 0],
        [0, 3, 0],
      ],
      u: { degree: 2 },
    };
    for (const points of [profile.points, profile.points.toReversed()]) {
      const model = revolve({ ...profile, points }, undefined, { splines: true });
      const { point, normal } = evaluateSurface(surfaceOf(model, 9), 0.5, 0.5);
      expect(Math.abs(Math.hypot(point[0], point[2]) / 2 - 1)).toBeLessThan(0.0012);
      expect(normal[0] * point[0] + normal[2] * point[2]).toBeGreaterThan(1.9);
      expect(seamReport(model).closed).toBe(true);
    }
  });
});

describe("a model with splines", () => {
  const sheet = starterSpline("sheet", 5, 4);
  const curve = { points: sheet.points[0], weights: [1, 2, 3, 1], u: { degree: 2, ratios: [0.1, null] } };

  it("opens again from its model file, glTF and CSV", async () => {
    const large = { ...starterSpline("ring", 40, 4), note: "mine" };
    const model = { ...splineModel([curve, large, sheet], 0.3), patches: example("dome").patches };
    for (const format of ["lupas", "glb", "csv"])
      expect(readModel(await writeModel(model, format, { segments: 2 })).model).toEqual(model);
  });

  it("is version 1 again once they are gone, and in version 1 the name is the user's", () => {
    expect(JSON.parse(stringifyModel({ ...example("dome"), version: 2, splines: [] }))).toEqual(
      JSON.parse(stringifyModel(example("dome"))),
    );
    const own = parseModel({ ...example("dome"), splines: [sheet] });
    expect([own.version, own.splines, patchCountOf(own)]).toEqual([1, [sheet], 1]);
  });

  it("sees edits in place", () => {
    const model = splineModel([structuredClone(sheet)]);
    expect(tightBounds(model).max[2]).toBe(0);
    model.splines[0].points[0][0][2] = 3;
    expect(tightBounds(model).max[2]).toBe(3);
    model.splines[0].u.degree = 7;
    expect(() => tightBounds(model)).toThrow(/splines\[0\]: u: degree/);
  });

  it.each([
    [{ u: { degree: 4 } }, /u: degree must be/],
    [{ u: { degree: 3, knots: [0, 0, 0, 0, 1, 2, 2, 2] } }, /need 9 knots, not 8/],
    [{ u: { degree: 3, knots: [0, 1, 2, 3, 4, 5, 6, 7, 8] } }, /exactly 4 times/],
    [{ u: { degree: 1, knots: [0, 0, 1, 1, 2, 3, 3] } }, /tears/],
    [{ u: { degree: 3, knots: [0, 0, 0, 0, 3, 2, 2, 2, 2] } }, /must not decrease/],
    [{ u: { degree: 2, closed: true, knots: [0, 0, 1, 2, 3, 3] } }, /tears/],
    [{ u: { degree: 3, ratios: [1] } }, /there are 2 spans/],
    [{ v: { degree: 3, ratios: [0] } }, /v: ratios\[0\]/],
    [{ v: { degree: 3, ratios: [1e-5] } }, /limit/],
    [{ v: undefined }, /splines\[0\].v is missing/],
    [{ weights: sheet.points.map((row, i) => row.map(() => Math.sign(i))) }, /are 0/],
  ])("refuses %j", (fields, message) =>
    expect(() => splineModel([{ ...sheet, ...fields }])).toThrow(message),
  );

  it("names splitting as the way to another family, and to healing", () => {
    const model = splineModel([sheet]);
    for (const call of [() => tessellate({ ...model, u: phillips(0.5) }), () => healPatches(model)])
      expect(call).toThrow(expect.objectContaining({ code: "needs-patches" }));
  });
});
