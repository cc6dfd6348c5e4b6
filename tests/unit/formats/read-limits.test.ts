import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readModel } from "../../../src/formats/read-model.ts";
import { writeModel } from "../../../src/formats/write-model.ts";
import { fileOf, LAYOUTS, netRows, pointLines } from "../../support/nets.ts";
import { range } from "../../support/papers.ts";

const MB = 2 ** 20;
const BILINEAR = pointLines(netRows(2, 2));
const modelFile = (patches) => JSON.stringify({ format: "lupas", version: 1, patches });

describe("the limit of 20,000 patches", () => {
  it.each([
    [
      "bpt",
      (count) =>
        fileOf(
          count,
          range(count).map(() => ["1 1", BILINEAR]),
        ),
    ],
    ["bv", (count) => fileOf(range(count).map(() => [4, 1, BILINEAR]))],
    [
      "geomview",
      (count) =>
        fileOf(
          "BEZ113",
          range(count).map(() => BILINEAR),
        ),
    ],
    [
      "newell",
      (count) =>
        fileOf(
          4,
          count,
          "y",
          range(count).map(() => "0 1 2 3"),
          4,
          BILINEAR,
        ),
    ],
    [
      "csv",
      (count) =>
        fileOf(
          "patch x y z",
          range(count).map((k) => BILINEAR.map((line) => `${k} ${line}`)),
        ),
    ],
    ["table", (count) => fileOf(range(count).map(() => BILINEAR)), { size: [2, 2] }],
    ["lupas", (count) => modelFile(range(count).map(() => ({ points: netRows(2, 2) })))],
  ])("is met and then named in %s", (_, write, options = {}) => {
    expect(readModel(write(20_000), options).model.patches).toHaveLength(20_000);
    expect(() => readModel(write(20_001), options)).toThrow(/20,001.* past the limit of 20,000/);
  });

  it.each(["bpt", "cs184", "newell"])("stops a %s header that claims a billion", (layout) => {
    const text = LAYOUTS[layout]([netRows()]).replace("1", "1000000000");
    expect(() => readModel(text)).toThrow(
      "line 1: the number of patches is 1,000,000,000, past the limit of 20,000",
    );
  });
});

describe("the limit of 20,000 curves", () => {
  it("is met and then named", () => {
    const curves = (count) => range(count).map(() => ({ points: netRows(1, 2)[0] }));
    const write = (count) => JSON.stringify({ format: "lupas", version: 1, curves: curves(count) });
    expect(readModel(write(20_000)).model.curves).toHaveLength(20_000);
    expect(() => readModel(write(20_001))).toThrow("20,001 curves are past the limit of 20,000");
  });
});

describe("the limit of degree 30", () => {
  it.each([
    ["bpt", (degree) => fileOf(1, `${degree} 1`, pointLines(netRows(2, degree + 1)))],
    ["bv", (degree) => fileOf("Group 1 a", 5, `${degree} 1`, pointLines(netRows(degree + 1, 2)))],
    ["geomdl", (degree) => fileOf(netRows(degree + 1, 2).map((row) => row.join(";")))],
    ["table", (degree) => fileOf(netRows(2, degree + 1).map((row) => row.join(" ")))],
    [
      "csv",
      (degree) =>
        fileOf(
          "i,j,x,y,z",
          netRows(degree + 1, 2).map((row, i) => row.map((point, j) => [i, j, point].join())),
        ),
    ],
    ["lupas", (degree) => modelFile([{ points: netRows(degree + 1, 2) }])],
  ])("is met and then named in %s", (_, write) => {
    expect(readModel(write(30)).model.patches[0].points).toHaveLength(31);
    expect(() => readModel(write(31))).toThrow(/limit.* 30/);
  });
});

describe("the limit of 64 MB", () => {
  const padded = (start, length) => {
    const bytes = Buffer.alloc(length, " ");
    bytes.set(Buffer.from(start));
    return bytes;
  };

  it("is met and then named", () => {
    const text = LAYOUTS.bpt([netRows()]);
    expect(readModel(padded(text, 64 * MB)).model.patches).toHaveLength(1);
    expect(() => readModel(padded(text, 64 * MB + 1))).toThrow(
      "the file is 64.1 MB, past the limit of 64 MB",
    );
  });

  it("does not keep a large exported .gltf from opening", async () => {
    const { model } = readModel(readFileSync(new URL("../../fixtures/v1/everything.glb", import.meta.url)));
    const decoy = { ...model, buffers: [{ byteLength: 1 }] };
    const text = new TextDecoder().decode(await writeModel(decoy, "gltf", { segments: 2 }));
    expect(readModel(text.replace("base64,", `base64,${"A".repeat(65 * MB)}`)).model).toEqual(decoy);
  });

  it("does not keep a large exported GLB from opening", () => {
    const glb = readFileSync(new URL("../../fixtures/v1/everything.glb", import.meta.url));
    expect(readModel(padded(glb, 65 * MB)).model.patches).toHaveLength(2);
  });
});
