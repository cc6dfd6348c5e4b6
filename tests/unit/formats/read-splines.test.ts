import { readdirSync } from "node:fs";
import { Vector3, Vector4 } from "three";
import { NURBSCurve } from "three/addons/curves/NURBSCurve.js";
import { NURBSSurface } from "three/addons/curves/NURBSSurface.js";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { onEdge } from "../../../src/geometry/edges.ts";
import { netBounds } from "../../../src/geometry/model.ts";
import { MILLIMETRES } from "../../../src/geometry/units.ts";
import { diagonalOf, distance, holds, scale } from "../../../src/geometry/vector.ts";
import {
  closestPoint,
  evaluateCurve,
  evaluateSurface,
  fromBSpline,
  healPatches,
  measureModel,
  readModel,
  seamReport,
  surfaceOf,
  writeModel,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes, corpusPath } from "../../support/corpus.ts";
import { textOf, truePoints } from "../../support/exports.ts";
import { describeWith, describeWithCorpus, scratchFolders } from "../../support/judges.ts";
import { inspectFile, inspectStep } from "../../support/opencascade.ts";
import { range, sum } from "../../support/papers.ts";
import { bumpyNet, example, lupas } from "../../support/shapes.ts";
import { igesFile, SPLINE_FILES, STEP_TUBE, stepFile } from "../../support/splines.ts";

const scratch = scratchFolders();
const tensioned = (model, q) => ({ ...model, u: lupas(q), v: lupas(q) });
const distanceTo = (model, point) =>
  Math.min(
    ...[...model.patches.keys()]
      .filter((k) => holds(grown(netBounds([model.patches[k]])), point))
      .map((k) => closestPoint(surfaceOf(model, k), point).distance),
  );
const grown = ({ min, max }, by = 0.05 * distance(min, max)) => ({
  min: min.map((c) => c - by),
  max: max.map((c) => c + by),
});
const EXAMPLES = readdirSync(new URL("../../../public/examples", import.meta.url)).flatMap(
  (name) => name.match(/.*(?=\.lupas\.json)/) ?? [],
);

describe("fromBSpline", () => {
  const random = seededRandom(3);
  const points = bumpyNet(5, 4).map((row) => row.map((point) => new Vector4(...point, 0.5 + random())));

  it.each([
    ["clamped", [0, 0, 0, 0, 1, 2.5, 3, 3, 3, 3], [0, 0, 0, 1, 1, 2, 2, 2]],
    ["unclamped", [0, 1, 2, 3, 4.5, 5, 6, 7, 8, 9], [0, 1, 2, 3, 3.5, 5, 6, 7]],
  ])("gives the surface that three does, on %s knots", (_, uKnots, vKnots) => {
    const model = fromBSpline({ degrees: [3, 2], knots: [uKnots, vKnots], points });
    const theirs = new NURBSSurface(3, 2, uKnots, vKnots, points);
    const [us, vs] = [uKnots.slice(3, -3), vKnots.slice(2, -2)].map((knots) => [...new Set(knots)]);
    expect(model.patches).toHaveLength((us.length - 1) * (vs.length - 1));
    for (const index of model.patches.keys()) {
      const [i, j, target] = [Math.floor(index / (vs.length - 1)), index % (vs.length - 1), new Vector3()];
      theirs.getPoint(
        (us[i] + 0.3 * (us[i + 1] - us[i])) / uKnots.at(-1),
        (vs[j] + 0.8 * (vs[j + 1] - vs[j])) / vKnots.at(-1),
        target,
      );
      expectClose(evaluateSurface(surfaceOf(model, index), 0.3, 0.8).point, target.toArray());
    }
  });

  it("gives the curve that three does", () => {
    const knots = [0, 0, 0, 1, 2, 3, 3, 3];
    const { curves } = fromBSpline({ degree: 2, knots, points: points[1] });
    expectClose(
      evaluateCurve(curves[1], 0.5).point,
      new NURBSCurve(2, knots, points[1]).getPoint(0.5).toArray(),
    );
  });

  it("names knots that do not fit", () =>
    expect(() => fromBSpline({ degree: 2, knots: [0, 0, 1], points: points[1] })).toThrow(/knots/));
});

describe("a tube", () => {
  it.each(Object.entries(SPLINE_FILES))("in %s is exact, and faces outwards", (name, text) => {
    const { model, warnings } = readModel(text);
    expect([warnings, model.unit]).toEqual([[], /step|iges/.test(name) ? "cm" : undefined]);
    expectClose(measureModel(model).area, 12 * Math.PI, 1e-6);
    for (const index of model.patches.keys()) {
      const {
        point: [x, y, z],
        normal,
      } = evaluateSurface(surfaceOf(model, index), 0.5, 0.5);
      expectClose([Math.hypot(x, y), z, normal], [2, 1.5, [x / 2, y / 2, 0]]);
    }
  });

  it("faces inwards where its face says so", () => {
    const turned = STEP_TUBE.replace("#20,.T.", "#20,.F.").replaceAll(/(#1[67]),\.T\./g, "$1,.F.");
    const { point, normal } = evaluateSurface(surfaceOf(readModel(stepFile(turned)).model), 0.5, 0.5);
    expectClose(normal, [-point[0] / 2, -point[1] / 2, 0]);
  });

  it("keeps its unit in a model file, in STEP and in glTF", async () => {
    const { model } = readModel(SPLINE_FILES.step);
    for (const format of ["lupas.json", "step", "glb"])
      expect(readModel(await writeModel(model, format)).model.unit).toBe("cm");
  });

  it("with a lid has the lid as a cap", () => {
    const lid = "#30=PLANE('',#5);#31=FACE_BOUND('',#17,.F.);#32=ADVANCED_FACE('',(#31),#30,.T.);";
    const { model, warnings } = readModel(stepFile(STEP_TUBE.replace("(#21)", "(#21,#32)") + lid));
    expect([warnings, model.caps.length, model.curves]).toEqual([[], 1, []]);
    expectClose(measureModel(model).area, 16 * Math.PI, 1e-5);
  });

  it("leaves a lone disc, which is trimmed and keeps its outline", () => {
    const lid = "#30=PLANE('',#5);#31=FACE_BOUND('',#17,.F.);#32=ADVANCED_FACE('',(#31),#30,.T.);";
    const { model, warnings } = readModel(stepFile(STEP_TUBE.replace("(#21)", "(#32)") + lid));
    expect(warnings).toEqual([expect.stringMatching(/^1 of 1 faces? is trimmed/)]);
    expectClose(measureModel(model).area, 16, 1e-5);
    expectClose(
      model.curves.map((curve) => Math.hypot(...evaluateCurve(curve, 0.3).point)),
      range(4).map(() => Math.hypot(2, 3)),
    );
  });
});

describe("a CAD file", () => {
  const uses = (level) =>
    `#${100 + level}=SHAPE_REPRESENTATION('',(#${200 + level},#${300 + level}),#25);#${400 + level}=REPRESENTATION_MAP(#4,#${level ? 99 + level : 26});` +
    [200, 300].map((base) => `#${base + level}=MAPPED_ITEM('',#${400 + level},#5);`).join("");

  it.each([
    [
      stepFile(STEP_TUBE.replace("#10=CIRCLE('',#4,2.)", "#10=SURFACE_CURVE('',#10,(),.CURVE_3D.)")),
      /refers to itself/,
    ],
    [stepFile(STEP_TUBE.replace("#20,.T.", "#99,.T.")), /#99/],
    [stepFile(STEP_TUBE + range(40).map(uses).join("")), /past the limit/],
    [
      stepFile(STEP_TUBE.replace("CYLINDRICAL_SURFACE('',#4,2.)", "OFFSET_SURFACE('',#4,2.,.F.)")),
      /1 × OFFSET_SURFACE; export/,
    ],
    [igesFile([{ values: [102, 1, 1] }]), /refers to itself/],
    [igesFile([{ values: [126, 1e9, 3, 0, 0, 0, 0] }]), /entity 1/],
  ])("that cannot be read is refused for its cause, case %#", (text, cause) =>
    expect(() => readModel(text)).toThrow(cause),
  );

  it.each(EXAMPLES)("that holds the %s at q1 = 0.3 reads back as the same shape", async (name) => {
    const model = { ...example(name), u: lupas(0.3) };
    const { model: back, warnings } = readModel(await writeModel(model, "step"));
    expect(warnings).toEqual([]);
    expectClose(measureModel(back).area / measureModel(model).area, 1, 1e-5);
    for (const point of truePoints(model, 8))
      expect(distanceTo(back, point)).toBeLessThan(1e-7 * (1 + Math.hypot(...point)));
  });
});

/** How many of each file's faces are trimmed, as OpenCascade's edges show, and cannot be caps. */
const TRIMMED = {
  "step/axom_sliced_cylinder.step": "5 of 5",
  "step/caxif_as1_pe_203.stp": "28 of 160",
  "step/caxif_dm1.stp": "15 of 48",
  "step/dealii_goteborg.step": "1 of 3",
  "step/occt_screw.step": "7 of 10",
  "iges/wavebem_kvlcc2m.iges": "1 of 14",
};
const WHOLE = [
  "step/foxtrot_cube_hole.step",
  "iges/bladex_shaft.iges",
  "iges/dealii_wing.iges",
  "iges/pygem_pipe_hollow.iges",
  "step/afem_777.stp",
  "step/axom_revolved_sphere.step",
  "step/nurbsjl_sphere.stp",
  "iges/hullmod_hull.igs",
  "iges/pyocc_sunglasses.igs",
  "iges/sem_rounded_cube.iges",
];

describeWithCorpus("other people's splines", () => {
  const modelIn = (name) => readModel(corpusBytes(name)).model;

  it.each([
    ["obj/nomospline_cylinder.obj", 20 * Math.PI],
    ["g2/splipy_torus.g2", 16 * Math.PI ** 2],
  ])("%s has the area of its shape", (name, area) =>
    expectClose(measureModel(modelIn(name)).area / area, 1, 1e-5),
  );

  it("put the GoTools patch on its sphere", () => {
    for (const point of truePoints(modelIn("g2/ifem_hemisphere72.g2"), 20))
      expectClose(Math.hypot(...point), 10);
  });

  it.each(["g2/splipy_winglet.g2", "geomdl/nurbsdiff_hammer.json"])(
    "%s has its outlines on its surfaces",
    (name) => {
      const { model, warnings } = readModel(corpusBytes(name));
      expect(warnings).toEqual([expect.stringMatching(/faces are trimmed/)]);
      const size = diagonalOf(netBounds(model.patches));
      for (const curve of someOf(model.curves, 20))
        expect(distanceTo(model, evaluateCurve(curve, 0.4).point)).toBeLessThan(1e-4 * size);
    },
  );

  const objKnots = (text) => [...text.matchAll(/^parm u (.*)/gm)].map(([, knots]) => knots.trim().split(" "));
  /** Entity 126 has its last point's index, its degree and four flags, and then its knots. */
  const igesKnots = (text) =>
    text
      .split("\n")
      .filter((line) => line[72] === "P")
      .map((line) => line.slice(0, 64).trim())
      .join("")
      .split(";")
      .map((entity) => entity.split(","))
      .filter(([type]) => type === "126")
      .map(([, last, degree, ...rest]) => rest.slice(4, Number(last) + Number(degree) + 6));

  it.each([
    ["obj/tinynurbs_curve.obj", objKnots],
    ["iges/hullmod_sections.igs", igesKnots],
  ])("%s holds only curves, one between each two knots", (name, knotsIn) => {
    const spans = sum(knotsIn(textOf(corpusBytes(name))).map((knots) => new Set(knots).size - 1));
    expect([modelIn(name).patches.length, modelIn(name).curves.length]).toEqual([0, spans]);
  });

  it("keep the hull's normals and curvature continuous under tension", () => {
    const jumps = (q) => {
      const model = tensioned(modelIn("iges/hullmod_hull.igs"), q);
      return seamReport(model).seams.map(({ a, b }) => {
        const [here, there] = [a, b].map((edge) =>
          evaluateSurface(surfaceOf(model, edge.patch), ...onEdge(edge, 0.4)),
        );
        return [
          distance(here.normal, there.normal),
          Math.abs(here.mean - there.mean),
          Math.abs(here.gaussian - there.gaussian),
        ];
      });
    };
    const [before, after] = [jumps(1), jumps(0.3)];
    const smooth = after.filter((_, k) => Math.max(...before[k]) < 1e-7);
    expect(smooth.length).toBeGreaterThan(60);
    expect(Math.max(...smooth.flat())).toBeLessThan(1e-6);
  });

  it("part where their knots differ, until they are healed", () => {
    for (const model of ["step/dealii_goteborg.step"].map(modelIn)) {
      const healed = healPatches(model);
      expect(seamReport(tensioned(model, 0.3)).open).toBeGreaterThan(0);
      expect(healed.left).toBe(0);
      expect(seamReport(tensioned(healed.model, 0.3)).open).toBe(0);
    }
  });

  describeWith("occt-draw", "judged by OpenCascade", () => {
    const inMillimetres = (model, points) => points.map((point) => scale(point, MILLIMETRES[model.unit]));
    const sizeOf = (model) => MILLIMETRES[model.unit] * diagonalOf(netBounds(model.patches));

    it.each(WHOLE)("%s has the same area and points", (name) => {
      const { model, warnings } = readModel(corpusBytes(name));
      const points = someOf([...model.patches.keys()], 6).map(
        (index) => evaluateSurface(surfaceOf(model, index), 0.3, 0.6).point,
      );
      const theirs = inspectFile(corpusPath(name), scratch(), inMillimetres(model, points));
      expect(warnings).toEqual([]);
      expectClose((measureModel(model).area * MILLIMETRES[model.unit] ** 2) / theirs.area, 1, 1e-4);
      expect(theirs.distance).toBeLessThan(1e-6 * sizeOf(model));
    });

    it.each(Object.entries(TRIMMED))("%s has %s faces trimmed, with outlines on its edges", (name, count) => {
      const { model, warnings } = readModel(corpusBytes(name));
      expect(warnings).toEqual([expect.stringMatching(`^${count} faces`)]);
      const points = someOf(model.curves, 8).map((curve) => evaluateCurve(curve, 0.4).point);
      const theirs = inspectFile(corpusPath(name), scratch(), inMillimetres(model, points), "E");
      expect(theirs.distance).toBeLessThan(1e-6 * sizeOf(model));
    });

    it.each([...WHOLE, ...Object.keys(TRIMMED)])("%s goes back as valid STEP", async (name) =>
      expect(inspectStep(scratch(), await writeModel(modelIn(name), "step")).isValid).toBe(true),
    );

    it.each(["step/afem_777.stp", "iges/hullmod_hull.igs"])(
      "%s goes back under tension, valid, sewn and in its unit",
      async (name) => {
        const model = tensioned(healPatches(modelIn(name)).model, 0.5);
        const theirs = inspectStep(scratch(), await writeModel(model, "step"));
        // The airliner's wings meet in caps that lie on one another, which no shell can hold.
        expect([theirs.isValid, name.includes("777") ? theirs.solids : theirs.shells]).toEqual([
          true,
          name.includes("777") ? 3 : 1,
        ]);
        expectClose((measureModel(model).area * MILLIMETRES[model.unit] ** 2) / theirs.area, 1, 1e-4);
      },
    );
  });
});

const someOf = (items, count) => items.filter((_, k) => k % Math.ceil(items.length / count) === 0);
