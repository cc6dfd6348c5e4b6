import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseModel, stringifyModel } from "../../../src/formats/model-file.ts";
import { readModel } from "../../../src/formats/read-model.ts";
import { FULL_MODEL } from "../../support/exports.ts";

/** These files were written by version 1 and stand for those that users keep. Never regenerate them. */
const frozen = (extension) =>
  readFileSync(new URL(`../../fixtures/v1/everything.${extension}`, import.meta.url));
const everything = JSON.parse(frozen("lupas.json"));
const BARE = { format: "lupas", version: 1 };
const square = [
  [
    [0, 0, 0],
    [0, 1, 0],
  ],
  [
    [1, 0, 0],
    [1, 1, 1],
  ],
];

describe("files of version 2", () => {
  const stored = (extension) =>
    readFileSync(new URL(`../../fixtures/v2/everything.${extension}`, import.meta.url));

  it.each(["lupas.json", "glb", "csv", "html"])("open whole as .%s", (extension) => {
    expect(readModel(stored(extension)).model).toEqual({ curves: [], ...JSON.parse(stored("lupas.json")) });
  });
});

describe("a file of version 2 with typed bases", () => {
  it("opens whole", () => {
    const bytes = readFileSync(new URL("../../fixtures/v2/typed.lupas.json", import.meta.url));
    expect(readModel(bytes).model).toEqual({ curves: [], ...JSON.parse(bytes) });
  });
});

describe("files of version 1", () => {
  it.each(["lupas.json", "glb", "csv"])("open whole as .%s", (extension) => {
    expect(readModel(frozen(extension)).model).toEqual(everything);
  });

  it("open from a GLB that was cut off after its JSON, but not within it", () => {
    const glb = frozen("glb");
    const end = 20 + glb.readUInt32LE(12);
    expect(readModel(glb.subarray(0, end)).model).toEqual(everything);
    expect(() => readModel(glb.subarray(0, end - 1))).toThrow(/the GLB is cut off/);
  });
});

describe("the model file", () => {
  it("has defaults for all but its format and version", () => {
    const bezier = { family: "lupas", p: 1, q: 1 };
    expect(parseModel(BARE)).toEqual({ ...BARE, up: "z", u: bezier, v: bezier, patches: [], curves: [] });
  });

  it("keeps unknown fields through a save, and names them", () => {
    const { model, warnings } = readModel(stringifyModel(FULL_MODEL));
    expect(model).toEqual(FULL_MODEL);
    expect(warnings).toEqual(['Kept, but did not use: "author", "label", "colour".']);
  });

  it("is saved with one row of a net on each line", () => {
    const lines = stringifyModel(parseModel({ ...BARE, patches: [{ points: square }] })).split("\n");
    expect(lines.filter((line) => line.includes("[[")).map((line) => line.trim())).toEqual([
      "[[0,0,0],[0,1,0]],",
      "[[1,0,0],[1,1,1]]",
    ]);
  });

  it("may have comments and trailing commas", () => {
    const text = '// mine\n{ "format": "lupas", /* v */ "version": 1, "name": "a // b", }';
    expect(readModel(text).model.name).toBe("a // b");
  });

  it.each([
    ['{\n"format": "lupas"\n"version": 1}', "line 3: not valid JSON: comma expected at column 1"],
    ['{\n"format": "lupas", "patches": [', /^line 2: not valid JSON: .* where the file ends/],
  ])("names the line of broken JSON", (text, message) => expect(() => readModel(text)).toThrow(message));

  it.each([
    [{ version: 3 }, "version 3 of the model file is newer than this Lupas"],
    [{ format: undefined }, "format is missing"],
    [{ name: 5 }, "name must be text, not 5"],
    [{ up: "x" }, 'up must be "z" or "y", not "x"'],
    [{ u: { family: "spline" } }, /^u.family must be "lupas" or .*, not "spline"/],
    [{ v: { family: "lupas", p: 1 } }, "v.q is missing"],
    [{ u: { family: "lupas", p: 1, q: 1e4 } }, /^u: q\/p is 10000 .*past the limit/],
    [{ patches: [{ points: [[[0, 0, "1"]]] }] }, 'patches[0].points[0][0][2] must be a number, not "1"'],
    [{ patches: [{ points: [[[0, 0, 0, 1]]] }] }, "patches[0].points[0][0][3] is one entry too many"],
    [{ patches: [{ points: square, weights: [[1, 1]] }] }, /^patches\[0\]: weights has length 1/],
    [{ curves: [{ points: square[0], weights: [0, 1] }] }, /^curves\[0\]: weights\[0\] must be/],
    [{ extra: JSON.parse("[".repeat(5000) + "]".repeat(5000)) }, "nested past the limit of 100 levels"],
  ])("names the field at fault (%#)", (fields, message) => {
    expect(() => parseModel({ ...BARE, ...fields })).toThrow(message);
  });

  it.each([null, [], "{}", 1])("is not %j", (json) => expect(() => parseModel(json)).toThrow(/object/));
});
