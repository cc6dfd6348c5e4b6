// Each entity and unit of STEP and IGES in a small file, judged by the area or length that a formula gives.
import { describe, expect, it } from "vitest";
import { arcLength, measureModel, readModel, tightBounds, writeModel } from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes, hasCorpus } from "../../support/corpus.ts";
import { caseBytes, example } from "../../support/shapes.ts";
import { textOf } from "../../support/exports.ts";
import { hullIges } from "../../support/hull.ts";
import { describeWith, scratchFolders } from "../../support/judges.ts";
import { inspectStep } from "../../support/opencascade.ts";
import { range, sum } from "../../support/papers.ts";
import { igesFile, stepFile } from "../../support/splines.ts";

const { PI, SQRT2, acos, asin, asinh, cos, hypot, sin, sqrt } = Math;
const scratch = scratchFolders();
const areaOf = (file) => measureModel(readModel(file).model).area;
const lengthOf = (file) => sum(readModel(file).model.curves.map((curve) => arcLength(curve)));
const cadCase = (name) => readModel(caseBytes(`cad/${name}`));
/** Of y = x² from x = 0 to 1. */
const PARABOLA_LENGTH = sqrt(5) / 2 + asinh(2) / 4;
/** Of a quarter of the ellipse with radii 2 and 1. The midpoint rule is exact to rounding on a smooth periodic function. */
const ELLIPSE_LENGTH = sum(
  range(50)
    .map((k) => ((k + 0.5) * PI) / 100)
    .map((angle) => (hypot(2 * sin(angle), cos(angle)) * PI) / 100),
);
/** Of a torus with a tube of radius 5, once round its axis, from its equator to a latitude of the tube. */
const torusZone = (major, latitude) => 2 * PI * 5 * (major * latitude + 5 * sin(latitude));

describe("an awkward CAD file", () => {
  it.each([
    ["mapped-root-dropped.step", 101],
    ["mapped-root-refused.step", 100],
    ["step-rts-wrap.step", 5 * PI],
    ["step-rts-trimmed-profile.step", 2.5 * PI],
    ["step-hemisphere-skew.step", 2 * PI],
    ["iges-two-groups.igs", 100],
    ["flat-caps.step", 600 * PI],
  ])("%s has the area %d", (name, area) =>
    expectClose(measureModel(cadCase(name).model).area / area, 1, 1e-5),
  );

  it.each([
    ["step-lemon-barrel.step", 2 * torusZone(-2, asin(3 / 5))],
    ["step-negmajor-half-ogive.step", torusZone(-2, acos(2 / 5)) / 2],
    ["step-apple-half.step", torusZone(2, acos(-2 / 5))],
  ])("%s is the right part of its torus", (name, area) => {
    const { model } = cadCase(name);
    const curved = model.patches.filter(({ weights }) => weights);
    expectClose(measureModel({ ...model, patches: curved, caps: [] }).area, area, 1e-5);
  });

  it.each([
    ["step-swapped-items.step", 90],
    ["iges-108-matrix.igs", 100 - 1e-9],
  ])("%s stands beyond x = %d", (name, least) =>
    expect(tightBounds(cadCase(name).model).min[0]).toBeGreaterThan(least),
  );

  it.each(["step-hyperbola.step", "iges-hyperbola.igs"])("%s loses no face", (name) =>
    expect(cadCase(name).warnings).toEqual([expect.stringMatching(/ of 6 faces (is|are) trimmed/)]),
  );

  it.each(["iges-blanked.igs", "step-invisible.step"])("%s says what is hidden", (name) => {
    const { assumptions, warnings } = cadCase(name);
    expect([...assumptions, ...warnings].join()).toMatch(/hidden/);
  });

  it("has every member of an array, and a curve in powers", () => {
    expect(cadCase("iges-412-array.igs").model.patches).toHaveLength(5);
    expect(cadCase("iges-112.igs").model.curves.map(({ points }) => points.length)).toEqual([4]);
  });

  describeWith("occt-draw", "written again", () => {
    it.each(["sliver-false-solids.igs", "sliver-slow.igs"])("%s is one valid open shell", async (name) =>
      expect(inspectStep(scratch(), await writeModel(cadCase(name).model, "step"))).toMatchObject({
        isValid: true,
        solids: 0,
        shells: 1,
      }),
    );
  });
});

describe("a STEP file", () => {
  const COMMON = `#1=CARTESIAN_POINT('',(0.,0.,0.));#2=DIRECTION('',(0.,0.,1.));#3=DIRECTION('',(1.,0.,0.));
    #4=AXIS2_PLACEMENT_3D('',#1,#2,#3);#5=CARTESIAN_POINT('',(2.,0.,0.));#6=VECTOR('',#2,1.);#7=LINE('',#5,#6);
    #8=CIRCLE('',#4,2.);#9=CARTESIAN_POINT('',(2.,3.,0.));
    #80=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#81=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
    #82=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329),#81);
    #83=(CONVERSION_BASED_UNIT('DEGREE',#82)NAMED_UNIT(*)PLANE_ANGLE_UNIT());
    #84=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#80);#85=(CONVERSION_BASED_UNIT('INCH',#84)LENGTH_UNIT()NAMED_UNIT(*));
    #86=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));`;
  const context = (id, units) =>
    `#${id}=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${units}))REPRESENTATION_CONTEXT('',''));`;
  /** The shape is entity 20. */
  const fileOf = (entities, units = "#80,#81", more = "") =>
    stepFile(`${COMMON}${entities}${context(90, units)}#91=SHAPE_REPRESENTATION('',(#20),#90);${more}`);
  const rectangle = (surface, ...ranges) =>
    `#10=${surface};#20=RECTANGULAR_TRIMMED_SURFACE('',#10,${ranges.map((each) => each.toFixed(12))},.T.,.T.);`;
  const trimmed = (curve, from, to) =>
    `#10=${curve};#20=TRIMMED_CURVE('',#10,(PARAMETER_VALUE(${from})),(PARAMETER_VALUE(${to})),.T.,.PARAMETER.);`;

  describe.each([
    ["radians", "#80,#81", PI],
    ["degrees", "#80,#83", 180],
  ])("in %s", (_, units, half) => {
    it.each([
      ["plane", rectangle("PLANE('',#4)", 0, 2, 0, 3), 6],
      ["cylinder", rectangle("CYLINDRICAL_SURFACE('',#4,2.)", 0, half / 2, 0, 3), 3 * PI],
      ["cone", rectangle(`CONICAL_SURFACE('',#4,1.,${half / 4})`, 0, half, 0, 1), 1.5 * SQRT2 * PI],
      ["sphere", rectangle("SPHERICAL_SURFACE('',#4,2.)", 0, half, 0, half / 6), 2 * PI],
      ["torus", rectangle("TOROIDAL_SURFACE('',#4,3.,1.)", 0, half, 0, half), 3 * PI ** 2],
      [
        "revolved line",
        `#11=AXIS1_PLACEMENT('',#1,#2);${rectangle("SURFACE_OF_REVOLUTION('',#7,#11)", 0, half, 0, 3)}`,
        6 * PI,
      ],
      ["extruded circle", rectangle("SURFACE_OF_LINEAR_EXTRUSION('',#8,#6)", 0, half, 0, 3), 6 * PI],
    ])("holds a %s", (_, entities, area) => expectClose(areaOf(fileOf(entities, units)) / area, 1, 1e-6));

    it.each([
      ["circle", trimmed("CIRCLE('',#4,2.)", 0, half / 2), PI],
      [
        "circle that is trimmed the long way round",
        trimmed("CIRCLE('',#4,2.)", 0, half / 2).replace(".T.", ".F."),
        3 * PI,
      ],
      ["ellipse", trimmed("ELLIPSE('',#4,2.,1.)", 0, half / 2), ELLIPSE_LENGTH],
      ["parabola", trimmed("PARABOLA('',#4,0.25)", 0, 2), PARABOLA_LENGTH],
      ["line", trimmed("LINE('',#5,#6)", 1, 4), 3],
      ["polyline", "#20=POLYLINE('',(#1,#5,#9));", 5],
      ["uniform spline", "#20=UNIFORM_CURVE('',1,(#1,#5,#9),.UNSPECIFIED.,.F.,.F.);", 5],
    ])("holds a %s", (_, entities, length) =>
      expectClose(lengthOf(fileOf(entities, units)) / length, 1, 1e-6),
    );
  });

  it.each([
    ["#80", "mm"],
    ["#85", "in"],
    ["#86", "m"],
  ])("names its unit %s as %s", (unit, name) =>
    expect(readModel(fileOf(rectangle("PLANE('',#4)", 0, 1, 0, 1), unit)).model.unit).toBe(name),
  );

  it("scales a part in inches into an assembly in millimetres", () => {
    const assembly = `${context(92, "#80")}#93=REPRESENTATION_MAP(#4,#91);#94=MAPPED_ITEM('',#93,#4);#95=SHAPE_REPRESENTATION('',(#94),#92);`;
    const { model } = readModel(fileOf(rectangle("PLANE('',#4)", 0, 1, 0, 1), "#85", assembly));
    expect(model.unit).toBe("mm");
    expectClose(measureModel(model).area, 25.4 ** 2, 1e-6);
  });

  it("comes back with as many faces as it had, and no more points", async () => {
    const counts = (bytes) =>
      [/ADVANCED_FACE/g, /CARTESIAN_POINT/g].map((word) => textOf(bytes).match(word).length);
    const first = await writeModel(readModel(hullIges()).model, "step");
    const { model } = readModel(first);
    // Of its 50 faces, those that run on smoothly are joined too.
    expect(model.patches).toHaveLength(2500);
    expect(counts(first)[0]).toBeLessThanOrEqual(50);
    expect(counts(await writeModel(model, "step"))).toEqual(counts(first));
  });

  // The faces are those that OpenCascade counts in each file. A closed one comes back in halves.
  it.skipIf(!hasCorpus).each([
    ["iges/bladex_shaft.iges", 7],
    ["iges/hullmod_hull.igs", 1],
    ["iges/wavebem_kvlcc2m.iges", 14],
    ["step/nurbsjl_sphere.stp", 6],
    ["step/occt_screw.step", 10],
  ])("comes back from %s with about its %d faces and its size (needs the corpus)", async (name, faces) => {
    const given = corpusBytes(name);
    const written = await writeModel(readModel(given).model, "step");
    expect(textOf(written).match(/ADVANCED_FACE/g).length).toBeLessThanOrEqual(1.3 * faces);
    expect(written.length).toBeLessThan(1.5 * given.length);
  });

  it.each(["boat", "faceted-vase"])(
    "keeps the %s in a few faces, though its tight spans are halved",
    async (name) => {
      expect(textOf(await writeModel(example(name), "step")).match(/ADVANCED_FACE/g).length).toBeLessThan(16);
    },
  );
});

describe("an IGES file", () => {
  const fileOf = (...entities) =>
    igesFile(entities.map((each) => (Array.isArray(each) ? { values: each } : each)));
  const [ORIGIN, UP] = [
    [116, 0, 0, 0],
    [123, 0, 0, 1],
  ];
  /** A ruled rectangle of 2 × 3, as entities 1, 3 and 5. */
  const SHEET = [
    [110, 0, 0, 0, 2, 0, 0],
    [110, 0, 3, 0, 2, 3, 0],
    [118, 1, 3, 0, 0],
  ];
  const powers = (places) => Array.from({ length: 16 }, (_, k) => places[k] ?? 0);
  const SHIFT = [124, 1, 0, 0, 10, 0, 1, 0, 0, 0, 0, 1, 0];

  it("warns of a ruled surface by length whose curves do not keep pace", () => {
    // A straight quadratic that covers three quarters of its length in half of its parameter.
    const hurried = [126, 2, 2, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 3, 0, 2, 3, 0, 2, 3, 0, 0, 1];
    const warningsOn = (rail, form) => readModel(fileOf(SHEET[0], rail, { values: SHEET[2], form })).warnings;
    expect(warningsOn(hurried, 0)).toEqual([expect.stringMatching(/at equal lengths/)]);
    expect([warningsOn(hurried, 1), warningsOn(SHEET[1], 0)]).toEqual([[], []]);
  });

  it.each([
    ["ruled surface", SHEET, 6],
    [
      "ruled surface whose rails run opposite ways",
      [SHEET[0], [110, 2, 3, 0, 0, 3, 0], [118, 1, 3, 1, 0]],
      6,
    ],
    [
      "extruded arc",
      [
        [100, 0, 0, 0, 2, 0, 0, 2],
        [122, 1, 2, 0, 3],
      ],
      3 * PI,
    ],
    [
      "surface in powers",
      [[114, 3, 1, 1, 1, 0, 2, 0, 3, ...powers({ 1: 1 }), ...powers({ 4: 1 }), ...powers({})]],
      6,
    ],
    [
      "cone of 45°, between circles at two heights",
      [
        ORIGIN,
        UP,
        [194, 1, 3, 1, 45],
        [100, 0, 0, 0, 1, 0, 1, 0],
        [100, 1, 0, 0, 2, 0, 2, 0],
        [142, 0, 5, 0, 7, 2],
        [142, 0, 5, 0, 9, 2],
        [144, 5, 1, 1, 11, 13],
      ],
      3 * SQRT2 * PI,
    ],
    ["sphere", [ORIGIN, [196, 1, 2]], 16 * PI],
    ["torus", [ORIGIN, UP, [198, 1, 3, 3, 1]], 12 * PI ** 2],
    ["subfigure at twice its size", [...SHEET, [308, 0, "1HA", 1, 5], [408, 7, 10, 0, 0, 2]], 24],
    ["solid instance", [...SHEET, [430, 5]], 6],
    ["assembly", [...SHEET, SHIFT, [184, 2, 5, 5, 0, 7]], 12],
  ])("holds a %s", (_, entities, area) => expectClose(areaOf(fileOf(...entities)) / area, 1, 1e-6));

  it.each([
    ["arc", [[100, 0, 0, 0, 2, 0, -2, 0]], 2 * PI],
    ["ellipse", [[104, 1, 0, 4, 0, 0, -4, 0, 2, 0, 0, 1]], ELLIPSE_LENGTH],
    ["parabola", [[104, 1, 0, 0, 0, -1, 0, 0, 0, 0, 1, 1]], PARABOLA_LENGTH],
    ["parabola in powers", [[112, 3, 1, 3, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0]], PARABOLA_LENGTH],
    ["polyline", [{ values: [106, 2, 3, 0, 0, 0, 2, 0, 0, 2, 3, 0], form: 12 }], 5],
    ["composite curve", [SHEET[0], [110, 2, 0, 0, 2, 3, 0], [102, 2, 1, 3]], 5],
  ])("holds a %s", (_, entities, length) => expectClose(lengthOf(fileOf(...entities)) / length, 1, 1e-6));

  it.each([
    ["1,2HIN", "in"],
    [" 2,2HMM", "mm"],
    [" 4,2HFT", "ft"],
    [" 6,1HM ", "m"],
  ])("names its unit %s as %s", (fields, unit) =>
    expect(readModel(fileOf(...SHEET).replace("10,2HCM", fields.padStart(7))).model.unit).toBe(unit),
  );

  it("names what it leaves out", () =>
    expect(readModel(fileOf(...SHEET, [150, 1, 1, 1])).warnings.join()).toMatch(/a solid without faces/));
});
