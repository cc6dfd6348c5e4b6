import { encode } from "fast-png";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { LupasError, outcomeOf } from "../../../src/basis/errors.ts";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { pathOf } from "../../../src/fitting/fit-curve.ts";
import { samplesOf } from "../../../src/fitting/samples.ts";
import { parseModel, stringifyModel } from "../../../src/formats/model-file.ts";
import { READERS, readModel } from "../../../src/formats/read-model.ts";
import { readData } from "../../../src/index.ts";
import { textOf } from "../../support/exports.ts";
import { fileOf, LAYOUTS, netRows, netsOf, pointLines, premultiplied } from "../../support/nets.ts";
import { range } from "../../support/papers.ts";
import { SPLINE_FILES } from "../../support/splines.ts";
import { caseBytes, gridOf } from "../../support/shapes.ts";

const frozen = (extension) =>
  readFileSync(new URL(`../../fixtures/v1/everything.${extension}`, import.meta.url), "latin1");
const weighted = premultiplied(netRows(3, 3));

const SAMPLES = {
  html: readFileSync(new URL("../../fixtures/v2/everything.html", import.meta.url), "latin1"),
  "typed model": readFileSync(new URL("../../fixtures/v2/typed.lupas.json", import.meta.url), "latin1"),
  ...Object.fromEntries(Object.entries(LAYOUTS).map(([name, write]) => [name, write(netsOf(2))])),
  "bv of every kind": fileOf(
    "Group 1 a",
    1,
    "3 1",
    pointLines(netRows(1, 3)),
    "3 0 1 2",
    3,
    2,
    pointLines(netRows(2, 3)),
    8,
    "2 2",
    pointLines(weighted),
  ),
  "geomview with weights": fileOf("BEZ224_ST", pointLines(weighted), "0 0 1 0 0 1 1 1"),
  "table of rows": fileOf(
    "x1 y1 z1 x2 y2 z2",
    netRows(3, 2).map((row) => row.flat().join(";").replaceAll(".", ",")),
  ),
  "table with degrees": fileOf("1 1", pointLines(netRows(2, 2)), "0.5 0.5"),
  "csv exported": frozen("csv"),
  geomdl: fileOf(weighted.map((row) => row.join(";"))),
  gltf: frozen("glb"),
  ...Object.fromEntries(
    [
      "c-wrapped.c",
      "curve-degree-xy.txt",
      "curve-ixy.csv",
      "matlab-xyz-3x4.m",
      "objs.json",
      "patch.pov",
      "patch.rib",
      "heights-4x4.txt",
    ].map((name) => [name, textOf(caseBytes(`files/${name}`))]),
  ),
  svg: '<svg viewBox="0 0 9 9"><g id="a" transform="scale(2)"><path d="m1 1c1 2 3 2 4 0a2 1 30 1 0 1 1z"/><rect width="2" height="3" rx="1"/></g><use href="#a" x="1"/></svg>',
  lupas: frozen("lupas.json"),
  ...SPLINE_FILES,
};

const SPLINTERS = [
  ...[
    "0",
    "1",
    "-1",
    "31",
    "1000000000",
    "4294967296",
    "1e308",
    "-1e308",
    "1e-320",
    "1e999",
    "0.5",
    "NaN",
    "1,000",
    "null",
  ],
  ...[
    "",
    " ",
    "\n",
    "\n\n",
    "\r",
    "\t",
    ",",
    ";",
    '"',
    "#",
    "//",
    "[",
    "]",
    "{",
    "}",
    "(",
    "\0",
    "\xff\xfe",
    "\\",
  ],
  ...[
    "y\n",
    "n\n",
    "group 1 a\n",
    "BEZ004\n",
    "BBP\n",
    "x,y,z\n",
    "curve",
    "__proto__",
    "constructor",
    "[]",
    "{}",
  ],
];

function mutate(text, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const pieces = text.split(pick([/(?<=\n)/, /([-\w.]+)/, /([-\w.]+)/, ""]));
  // Headers decide the most, so they are hit the most.
  const at = Math.floor(random() ** pick([1, 4]) * pieces.length);
  return (
    pick([
      () => pieces.with(at, pick(SPLINTERS)),
      () => pieces.with(at, pick(SPLINTERS)),
      () => pieces.toSpliced(at, 0, pick(SPLINTERS)),
      () => pieces.toSpliced(at, 0, pick(pieces)),
      () => pieces.toSpliced(at, 1),
      () => pieces.slice(0, at + 1),
    ])().join("") || " "
  );
}

/** Whether it opened. A model must survive a save, and a refusal must be one short line of ours. */
function opens(content, options) {
  let model;
  try {
    ({ model } = readModel(content, options));
  } catch (error) {
    if (!(error instanceof LupasError) || !/^.{10,400}$/.test(error.message)) {
      throw new Error(`${error.stack}\nfor ${JSON.stringify([options, String(content).slice(0, 3000)])}`, {
        cause: error,
      });
    }
    return false;
  }
  expect(parseModel(JSON.parse(stringifyModel(model))).patches).toHaveLength(model.patches.length);
  return true;
}

const heights = gridOf(4, 5, (j, i) => i * j + 0.5);
const square = ["0 0 0", "1 0 0", "1 1 1", "0 1 0"];
const DATA_SAMPLES = {
  matrix: fileOf(
    "V1,V2,V3,V4,V5,V6",
    heights.map((row) => row.join()),
  ),
  esri: fileOf(
    "ncols 6",
    "nrows 5",
    "xllcorner 1",
    "yllcorner 2",
    "cellsize 3",
    "NODATA_value 0.5",
    heights.map((row) => row.join(" ")),
  ),
  points: fileOf(
    "id,x,y,elev",
    range(9).map((k) => [k, k % 4, (k * k) % 7, k / 2].join()),
  ),
  airfoil: fileOf("Foil", "2. 2.", "", "0 0", "1 0.1", "", "0 0", "1 -0.1"),
  ply: fileOf(
    "ply",
    "format ascii 1.0",
    "element vertex 4",
    [..."xyz"].map((axis) => `property float ${axis}`),
    "element face 1",
    "property list uchar int vertex_indices",
    "end_header",
    square,
    "4 0 1 2 3",
  ),
  obj: fileOf(
    square.map((point) => `v ${point}`),
    "f 1 2 3 4",
  ),
  formula: "x = u cos(v); y = u sin(v); z = u; v = 0..pi",
  png: Buffer.from(
    encode({ width: 3, height: 2, channels: 1, data: Uint8Array.of(1, 2, 3, 4, 5, 7) }),
  ).toString("latin1"),
};

describe("damaged data", () => {
  it.each(Object.entries(DATA_SAMPLES))("as %s ends in samples or a refusal", (name, sample) => {
    const random = seededRandom(name.length);
    const outcomes = range(name === "formula" ? 40 : 300).map((run) => {
      const text = range(run % 4).reduce((damaged) => mutate(damaged, random), sample);
      const { problem } = outcomeOf(() => {
        const { surface, curve } = readData(Buffer.from(text, "latin1"));
        const values = surface ? samplesOf(surface).lattice.values : pathOf(curve).points;
        expect(
          values.flatMap((each) => [...each].filter((value) => !Number.isFinite(value))),
          text,
        ).toEqual([]);
      });
      return problem === undefined;
    });
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });
});

describe("damaged files", () => {
  it("are tried on every reader", () => {
    const formats = Object.values(SAMPLES).map((text) => readModel(Buffer.from(text, "latin1")).format);
    expect(new Set(formats)).toEqual(new Set(READERS.map(({ name }) => name)));
  });

  it.each(Object.entries(SAMPLES))("in the layout %s end in a model or a refusal", (name, sample) => {
    const random = seededRandom(name.length + sample.length);
    const outcomes = range(160).flatMap((run) => {
      const text = range(1 + (run % 4)).reduce((damaged) => mutate(damaged, random), sample);
      const bytes = Buffer.from(text, "latin1");
      const forced = { format: READERS[run % READERS.length].name, ...(run % 3 === 0 && { size: [2, 2] }) };
      return [opens(bytes), opens(bytes, forced)];
    });
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });

  it("of random bytes are refused", () => {
    const random = seededRandom(5);
    const files = range(300).map((length) =>
      Uint8Array.from({ length }, () => 256 * random() ** (1 + (length % 4))),
    );
    expect(files.filter((bytes) => opens(bytes))).toEqual([]);
  });

  // A pattern that backtracks would take many minutes over these.
  it.each([
    ..."1 \t,;.-e(['\"#/*=x\n",
    "1,",
    "1.",
    ",000",
    "1 ",
    "x ",
    "a=",
    "/*",
    "1'",
    "{}",
    '"1',
    "1;",
    "\u00a0",
  ])("of 200,000 %j are refused", (piece) => {
    const run = piece.repeat(200_000 / piece.length);
    const texts = [
      `${run}!`,
      `1\n3 3\n1${run}!`,
      `x,y,z\n1,2,3\n"1,5",${run}!,1`,
      `1,5 2,5 1${run}!`,
      `{"a":${run}!`,
      `X = [1 2 3\n${run}!`,
      `<svg>${run}`,
    ];
    expect(texts.filter((text) => opens(text))).toEqual([]);
  });
});
