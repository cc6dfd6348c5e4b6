// Curves, scripts and drawings, as people write them.

import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/basis/numbers.ts";
import {
  AmbiguousMeaningError,
  measureModel,
  readModel,
  revolve,
  surfaceOf,
  tightBounds,
} from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { textOf } from "../../support/exports.ts";
import { fileOf, netRows, pointLines, uFastest } from "../../support/nets.ts";
import { paperCurve, paperSurface, range } from "../../support/papers.ts";
import { caseBytes, gridOf } from "../../support/shapes.ts";

const CUBIC = [
  [0, 0, 0],
  [1, 2, 0],
  [3, 2, 0],
  [4, 0, 0],
];
const SPATIAL = [
  [0, 0, 0],
  [1, 2, 0],
  [3, 2, 1],
  [4, 0, 1],
];
const fromCase = (name, options) => readModel(caseBytes(`files/${name}`), options);
const curvesIn = (content, options) => readModel(content, options).model.curves.map(({ points }) => points);
const plane = (between = " ", points = CUBIC) => points.map(([x, y]) => `${x}${between}${y}`);
const net = netRows(3, 4);
const matrix = (c, between, rowsBetween, wrap = (row) => row) =>
  net.map((row) => wrap(row.map((point) => point[c]).join(between))).join(rowsBetween);

describe("a table of a curve", () => {
  it.each(["curve-xy.csv", "curve-xy.txt", "curve-degree-xy.txt", "curve-curve-i-xy.csv", "curve-ixy.csv"])(
    "%s is the cubic",
    (name) =>
      expect(fromCase(name)).toMatchObject({
        as: "curve",
        model: { patches: [], curves: [{ points: CUBIC }] },
      }),
  );

  it.each([
    ["curve4-xyz.txt", [3]],
    ["curve5-xyz.txt", [4]],
    ["curve9-xyz.csv", [8]],
    ["curve-two-rows.txt", [5]],
    ["curve-quadratic-segments.txt", [2, 2, 2]],
  ])("%s has the degrees %j", (name, degrees) =>
    expect(fromCase(name).model.curves.map(({ points }) => points.length - 1)).toEqual(degrees),
  );

  it.each([
    ["a title and a count", fileOf("My curve", 4, plane())],
    ["names", fileOf(plane().map((line, k) => `P${k} ${line}`))],
    [
      "names under a header",
      fileOf(
        "point,X,Y",
        plane(",").map((line, k) => `P${k},${line}`),
      ),
    ],
    [
      "y before x",
      fileOf(
        "y;x",
        CUBIC.map(([x, y]) => `${y};${x}`),
      ),
    ],
    [
      "an index beside decimals",
      fileOf(CUBIC.map(([x, y], k) => `${k + 1} ${x.toFixed(1)} ${y.toFixed(1)}`)),
    ],
    ["pairs in brackets", fileOf(plane(", ").map((line) => `(${line})`))],
    ["one line of pairs", plane(", ").join("; ")],
    ["a row of x over a row of y", "0 1 3 4\n0 2 2 0"],
    ["MATLAB vectors", "t = 0:0.01:1;\nx = [0 1 3 4]; % the points\ny = [0, 2, 2, 0];\nplot(x, y)"],
    ["a MATLAB matrix", "P = [0 0; 1 2; 3 2; 4 0];"],
    ["a MATLAB matrix of two rows", "P = [0 1 3 4\n     0 2 2 0];"],
    ["Python tuples", "import numpy as np\npts = [(0, 0), (1, 2), (3, 2), (4, 0)]\nn = len(pts) - 1"],
    [
      "JSON objects inside another",
      JSON.stringify({ name: "c", controlPoints: CUBIC.map(([x, y], id) => ({ id, x, y })) }),
    ],
  ])("is read from %s", (_, text) => expect(curvesIn(text)).toEqual([CUBIC]));

  it("keeps its weights", () => {
    for (const text of [
      fileOf(
        "x,y,w",
        plane(",").map((line, k) => `${line},${[1, 2, 3, 1][k]}`),
      ),
      fileOf(CUBIC.map((point, k) => [...point, [1, 2, 3, 1][k]].join(" "))),
    ])
      expect(readModel(text).model.curves).toMatchObject([{ points: CUBIC, weights: [1, 2, 3, 1] }]);
  });

  it("may be several, parted by blank lines or counts", () => {
    const next = SPATIAL.map(([x, y, z]) => [x + 4, y, z + 1]);
    const lines = (points) => points.map((point) => point.join(" "));
    expect(curvesIn(fileOf(plane(), "", plane().slice(1)))).toEqual([CUBIC, CUBIC.slice(1)]);
    expect(curvesIn(fileOf(lines(SPATIAL), "", lines(next)))).toEqual([SPATIAL, next]);
    expect(curvesIn(fileOf(2, 3, lines(SPATIAL), 2, lines(next).slice(1)))).toEqual([SPATIAL, next.slice(1)]);
  });

  it("of more than 31 points is offered as cubics, or for fitting", () => {
    const long = (count) => fileOf(range(count).map((k) => `${k} ${k % 3}`));
    expect(() => readModel(long(34))).toThrow(AmbiguousMeaningError);
    expect(curvesIn(long(34), { as: "curve" })).toHaveLength(11);
    expect(() => readModel(long(35))).toThrow(/more than the 31 .* fit them/);
  });

  it.each([
    ["empty-first-z.csv", "line 2: z is empty"],
    ["empty-x.csv", "line 2: x is empty"],
    ["patch.map", "Quake map"],
  ])("%s is refused for its true cause", (name, cause) => expect(() => fromCase(name)).toThrow(cause));
});

describe("a table that release 1 opened as a net", () => {
  it.each([
    ["weighted-rows.txt", [1, 1, 1]],
    ["skew-2x2.txt", [1.5, 0.5, 0.25]],
    ["tangled-3x3.txt", [3.875, 6.3125, 5.125]],
  ])("%s still is one, with a warning that it could be curves", (name, centre) => {
    const { model, warnings } = readModel(caseBytes(`released/${name}`));
    expectClose(paperSurface(surfaceOf(model), 0.5, 0.5), centre);
    expect(warnings).toEqual([expect.stringContaining("--as curve")]);
    expect(readModel(caseBytes(`released/${name}`), { as: "curve" }).model.curves.length).toBeGreaterThan(1);
  });

  it("is no curve if it may be a list of patches that was cut off, unless it is said to be", () => {
    const text = fileOf(
      3,
      SPATIAL.map((point) => point.join(" ")),
    );
    expect(() => readModel(text)).toThrow("a list of 3 patches that is cut off after 4 points");
    expect(curvesIn(text, { as: "curve" })).toEqual([SPATIAL]);
  });
});

describe("a script's net", () => {
  const numpy = (c) => `np.array([${matrix(c, ", ", ",\n    ", (row) => `[${row}]`)}], dtype=float)`;
  it.each([
    [
      "MATLAB",
      fileOf(
        "clear; n = 3; % X = [9 9; 9 9]",
        [..."xyz"].map((axis, c) => `B${axis} = [${matrix(c, " ", "; ...\n")}];`),
        "surf(Bx, By, Bz)",
      ),
    ],
    ["Octave, z first", fileOf([2, 0, 1].map((c) => `${"XYZ"[c]}cp = [${matrix(c, ", ", "\n")}\n];`))],
    ["pages", fileOf([0, 1, 2].map((c) => `P(:,:,${c + 1}) = [${matrix(c, " ", ";")}];`))],
    [
      "NumPy",
      fileOf(
        "import numpy as np",
        "knots = [0, 0, 1, 1]",
        [..."xyz"].map((axis, c) => `self.${axis}_ctrl = ${numpy(c)}`),
        "print(1 + 2)",
      ),
    ],
    ["a flat array and its sizes", `double p[3][4][3] = {\n${net.flat(2).join(",\n")}\n};`],
    ["a reshaped array", `p = np.array([${net.flat(2)}]).reshape(3, 4, 3)`],
    ["JSON objects", JSON.stringify(net.map((row) => row.map(([x, y, z]) => ({ x, y, z }))))],
  ])("is read from %s", (_, text) =>
    expect(readModel(text)).toMatchObject({ model: { patches: [{ points: uFastest(net) }] }, warnings: [] }),
  );

  it.each([
    ["matlab-xyz-3x3.m", [1, 1, 1.25]],
    ["matlab-xyz-3x4.m", [1.5, 1, 1.625]],
  ])("%s has its centre at %j", (name, centre) =>
    expectClose(paperSurface(surfaceOf(fromCase(name).model), 0.5, 0.5), centre),
  );

  it.each(["matlab-xyz-4x4.m", "c-wrapped.c", "heights-4x4.txt", "patch.pov", "patch.rib"])(
    "%s is the patch of objs.json",
    (name) => expect(fromCase(name).model.patches).toEqual(fromCase("objs.json").model.patches),
  );

  it("works out constants and meshgrid, and runs nothing", () => {
    const { model, warnings } = readModel(
      "[X, Y] = meshgrid(0:2:4, linspace(1, 2, 2));\nZ = [0 1/4 sqrt(4); 1 -1 1 - 3];\nZ(1,1) = 7;",
    );
    expect(model.patches[0].points).toEqual([
      [
        [0, 1, 0],
        [0, 2, 1],
      ],
      [
        [2, 1, 0.25],
        [2, 2, -1],
      ],
      [
        [4, 1, 2],
        [4, 2, -2],
      ],
    ]);
    expect(warnings).toEqual(["Line 3 changes Z. Code is never run, so that change is missing."]);
    expect(() => readModel("X = [0 1; 0 1];\nY = [0 0; 1 1];\nZ = [0 1;\n 2 h];")).toThrow(
      'line 4: "h" is not a finite number',
    );
    expect(() => readModel("X = [0 1; 0 1];\nY = [0 0; 1 1];\nZ = [0 1 2; 2 3 4];")).toThrow(
      "line 3: Z is 2 × 3, but X is 2 × 2",
    );
    expect(() => readModel("X = [0 1; 0 1];\nY = [0 0; 1 1];\nZ = 2 * [0 1; 2 3];")).toThrow(
      "line 3: the script computes Z",
    );
  });

  it("is warned of where it could be heights", () => {
    expect(fromCase("heights-6x6.txt")).toMatchObject({
      as: "surface",
      warnings: [expect.stringContaining("--as heights")],
    });
    expect(fromCase("heights-6x6.txt", { as: "heights" }).model.patches[0].points[2][3]).toEqual([2, 3, 5]);
  });

  it("may follow a count of its points", () =>
    expect(fromCase("point-count-1024.txt").model.patches).toHaveLength(64));

  it("of any height over a grid stays a net", () => {
    const random = seededRandom(1);
    for (const side of [2, 3, 4, 5].flatMap((each) => Array(25).fill(each))) {
      const rows = gridOf(side - 1, side - 1, (r, c) => [c, r, (Math.round(2000 * random()) - 1000) / 100]);
      expect(readModel(fileOf(pointLines(rows))).model.patches, JSON.stringify(rows)).toEqual([
        { points: uFastest(rows) },
      ]);
    }
  });
});

it.each([
  ["x,y\n,0\n1,2\n3,1\n", /^line 2: x is empty/],
  ['[{"x": null, "y": 0, "z": 0}, {"x": 1, "y": 1, "z": 0}]', /"null" is not a finite number/],
])("a fault in the first point of %j is named", (text, cause) =>
  expect(() => readModel(text)).toThrow(cause),
);

describe("a renderer's scene", () => {
  it("says what was ignored, and refuses another basis", () => {
    const [pov, rib] = ["pov", "rib"].map((extension) => textOf(caseBytes(`files/patch.${extension}`)));
    expect(readModel(pov.replace("}", "pigment { rgb <1, 0, 0> } translate <1, 2, 3> }")).warnings).toEqual([
      "Ignored all transforms, such as the translate on line 6.",
    ]);
    expect(readModel(`Rotate 90 1 0 0\n${rib}`).warnings).toEqual(["Ignored every Rotate."]);
    expect(() => readModel(rib.replaceAll('"bezier" 3', '"b-spline" 1'))).toThrow(
      /^line 1: the basis "b-spline/,
    );
  });
});

describe("a POV-Ray patch", () => {
  const netOf = (name) => readModel(caseBytes(`drawings/${name}`)).model.patches[0].points;

  it("takes what was declared above it", () => expect(netOf("pov-redeclared.pov")[0][0]).toEqual([0, 0, 0]));

  it("works out its vectors' arithmetic", () => {
    const points = netOf("pov-arithmetic.pov");
    expectClose(
      [points[0][0], points[1][1], points[3][3]],
      [
        [-1, 0, -1],
        [1, 5, 1],
        [6, 0, 6],
      ],
    );
  });
});

describe("an exported CSV", () => {
  it("warns when its basis was deleted", () =>
    expect(fromCase("export-first-patch-deleted.csv").warnings).toEqual([
      expect.stringMatching(/^The basis is missing/),
    ]));
});

describe("an SVG", () => {
  it("is the same way up as in a browser", () =>
    expect(curvesIn(caseBytes("files/path.svg"))).toEqual([
      [
        [0, 20, 0],
        [10, 0, 0],
        [30, 0, 0],
        [40, 20, 0],
      ],
    ]));

  it("takes relative and smooth commands, and the transforms of groups", () => {
    const drawing =
      '<?xml version="1.0"?><svg><defs><path d="M0 0L9 9"/></defs><g transform="translate(10) scale(2,-1)"><path d="m0 0h1q1 0 1 1t1 1z"/></g></svg>';
    expect(curvesIn(drawing).map((points) => points.map(([x, y]) => [x, y]).join(" "))).toEqual([
      "10,0 12,0",
      "12,0 14,0 14,1",
      "14,1 14,2 16,2",
      "16,2 10,0",
    ]);
  });

  it.each([
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ])("has exact arcs, with the flags %d and %d", (isLarge, isPositive) => {
    // From (2, 0) to (0, 1), on an ellipse round the origin or round (2, 1).
    const { curves } = readModel(`M2 0A2 1 0 ${isLarge} ${isPositive} 0 1`).model;
    const centre = isLarge === isPositive ? [2, 1] : [0, 0];
    expect(curves).toHaveLength(isLarge ? 3 : 1);
    for (const [x, y] of curves.map((curve) => paperCurve(curve, 0.3)))
      expectClose(((x - centre[0]) / 2) ** 2 + (-y - centre[1]) ** 2, 1);
  });

  it("revolves into a solid", () =>
    expectClose(
      measureModel(revolve(readModel("M0 0a1 1 0 0 1 0 2").model.curves)).volume,
      (4 * Math.PI) / 3,
      1e-8,
    ));

  it("that refers to itself is refused", () =>
    expect(() => readModel('<svg><g id="a"><use href="#a"/></g></svg>')).toThrow("refers to itself"));
});

describe("an SVG's page and style", () => {
  const boxOf = (name) => tightBounds(readModel(caseBytes(`drawings/${name}`)).model);

  it("give its physical size", () => {
    expect(readModel(caseBytes("drawings/svg-units.svg")).model.unit).toBe("mm");
    expectClose(boxOf("svg-units.svg").max, [100, 50, 0], 1e-6);
  });

  it.each([
    ["svg-transform-packed.svg", 60],
    ["svg-origin.svg", 45],
    ["svg-percent.svg", 80],
  ])("put %s at x = %d", (name, left) => expectClose(boxOf(name).min[0], left, 1e-9));

  it("hide what CSS hides, and leave corners square that have a radius of 0", () => {
    expect(readModel(caseBytes("drawings/svg-css-hidden.svg"))).toMatchObject({
      model: { curves: { length: 1 } },
      warnings: ["Skipped what is hidden."],
    });
    expect(curvesIn(caseBytes("drawings/svg-rx0.svg")).map(({ length }) => length)).toEqual([2, 2, 2, 2]);
  });

  it("name the limit of curves for a path of megabytes", () =>
    expect(() => readModel(`<svg><path d="M0 0${"l1 1".repeat(2e6)}"/></svg>`)).toThrow(
      "past the limit of 20,000 curves",
    ));
});
