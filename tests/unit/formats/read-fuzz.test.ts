import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { LupasError } from "../../../src/basis/errors.ts";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { parseModel, stringifyModel } from "../../../src/formats/model-file.ts";
import { READERS, readModel } from "../../../src/formats/read-model.ts";
import { fileOf, LAYOUTS, netRows, netsOf, pointLines, premultiplied } from "../../support/nets.ts";
import { range } from "../../support/papers.ts";

const frozen = (extension) =>
  readFileSync(new URL(`../../fixtures/v1/everything.${extension}`, import.meta.url), "latin1");
const weighted = premultiplied(netRows(3, 3));

const SAMPLES = {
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
  lupas: frozen("lupas.json"),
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

describe("damaged files", () => {
  it("are tried on every reader", () => {
    const formats = Object.values(SAMPLES).map((text) => readModel(Buffer.from(text, "latin1")).format);
    expect(new Set(formats)).toEqual(new Set(READERS.map(({ name }) => name)));
  });

  it.each(Object.entries(SAMPLES))("in the layout %s end in a model or a refusal", (name, sample) => {
    const random = seededRandom(name.length + sample.length);
    const outcomes = range(300).flatMap((run) => {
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

  // A pattern that backtracks would take hours over these.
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
  ])("of half a million %j are refused", (piece) => {
    const run = piece.repeat(500_000 / piece.length);
    const texts = [
      `${run}!`,
      `1\n3 3\n1${run}!`,
      `x,y,z\n1,2,3\n"1,5",${run}!,1`,
      `1,5 2,5 1${run}!`,
      `{"a":${run}!`,
    ];
    expect(texts.filter((text) => opens(text))).toEqual([]);
  });
});
