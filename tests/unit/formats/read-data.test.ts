import { encode } from "fast-png";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { flatten } from "../../../src/fitting/flatten.ts";
import { withoutNoData } from "../../../src/formats/read/data/no-data.ts";
import { readData, writeModel } from "../../../src/index.ts";
import { fileOf } from "../../support/nets.ts";
import { range } from "../../support/papers.ts";
import { example, gridOf } from "../../support/shapes.ts";

const matrix = gridOf(3, 4, (j, i) => 1.5 * i - j * j);
const plain = ({ surface: { heights, x, y } }) => ({
  heights: heights.map((row) => [...row]),
  x: [...x],
  y: [...y],
});

describe("heights", () => {
  it.each([
    ["bare", fileOf(matrix.map((row) => row.join(" ")))],
    [
      "R's names",
      fileOf(
        '"","V1","V2","V3","V4","V5"',
        matrix.map((row, j) => `"${j + 1}",${row}`),
      ),
    ],
    ["decimal commas", fileOf(matrix.map((row) => row.join(";").replaceAll(".", ",")))],
    ["JSON", JSON.stringify(matrix)],
  ])("are read from a matrix: %s", (_, text) =>
    expect(plain(readData(text, { spacing: [2, 3] }))).toEqual({
      heights: matrix,
      x: [0, 2, 4, 6, 8],
      y: [0, 3, 6, 9],
    }),
  );

  it("keep their gaps, and take x and y from the margins", () => {
    expect(plain(readData(",10,20,40,50\n1,,2,3,4\n2,5,NA,7,\n3,1,1,1,1"))).toEqual({
      heights: [
        [NaN, 2, 3, 4],
        [5, NaN, 7, NaN],
        [1, 1, 1, 1],
      ],
      x: [10, 20, 40, 50],
      y: [1, 2, 3],
    });
    expect(plain(readData("1,2,3,4,5\n,,,,\n1,2,3,4,5\n5,4,3,2,1")).heights[1]).toEqual(Array(5).fill(NaN));
  });

  it("of an ESRI grid start in the north, at the cells' centres", () => {
    const text =
      "NCOLS 3\nNROWS 2\nXLLCORNER 500000\nYLLCORNER 4000000\nCELLSIZE 10\nNODATA_VALUE 0\n1 2 0\n4 5 6";
    expect(plain(readData(text))).toEqual({
      heights: [
        [1, 2, NaN],
        [4, 5, 6],
      ],
      x: [500005, 500015, 500025],
      y: [4000015, 4000005],
    });
    expect(() => readData(text.slice(0, -2))).toThrow("the grid ends after 5 of its 6 heights");
  });

  it.each([
    [8, Uint8Array, 200],
    [16, Uint16Array, 60_001],
  ])("of a %d-bit PNG keep every bit", (depth, Type, top) => {
    const png = encode({ width: 2, height: 2, channels: 2, depth, data: Type.of(top, 9, 1, 9, 2, 9, 3, 0) });
    expect(plain(readData(png))).toEqual({
      heights: [
        [top, 1],
        [2, NaN],
      ],
      x: [0, 1],
      y: [1, 0],
    });
  });
});

describe("points", () => {
  const survey = fileOf(
    "site,lon,lat,zinc,elev",
    range(6).map((k) => `A${k},${k},${(k * k) % 5},${k ? 7 : "NA"},${k / 2}`),
  );

  it("take their columns by name, or as asked", () => {
    expect(readData(survey).surface.points[3]).toEqual([3, 4, 1.5]);
    expect(readData(survey, { columns: ["LAT", 2, "zinc"] })).toMatchObject({
      surface: { points: { length: 5 } },
      warnings: ["Left out 1 point whose zinc is empty, the first on line 2."],
    });
    expect(() => readData(survey, { columns: [1, 2, 3] })).toThrow(
      'line 2: site is "A0", not a finite number',
    );
    expect(() => readData(survey, { columns: ["x", 2, 3] })).toThrow(
      'there is no column "x"; its columns are site, lon',
    );
  });

  it("are told apart: a grid, a curve, or scattered", () => {
    const summaryOf = (points) => readData(fileOf(points.map((point) => point.join(" ")))).summary;
    const random = seededRandom(1);
    expect(summaryOf(gridOf(9, 19, (j, i) => [Math.cos(i / 4), Math.sin(i / 4), j / 3]).flat())).toBe(
      "a grid of 10 × 20 points",
    );
    expect(
      summaryOf(range(200).map((k) => [Math.cos((k * Math.PI) / 10), Math.sin((k * Math.PI) / 10), k / 50])),
    ).toBe("200 points along a curve");
    expect(summaryOf(range(200).map(() => range(3).map(random)))).toBe("200 scattered points");
  });

  it("of an airfoil come in Selig's order from either layout", () => {
    expect(readData("Foil 12\n 2. 3.\n\n0 0\n1 .1\n\n0 0\n.5 -.1\n1 0").curve.map(([x]) => x)).toEqual([
      1, 0, 0, 0.5, 1,
    ]);
  });

  it.each([
    ["1,2,3,4,5\n1,2,oops,4,5\n1,2,3,4,5", 'line 2: column 3 is "oops"'],
    ["x,y,z\n0,0,1\n1,,2\n1,1,1", "line 3: y is empty"],
    ["1 2 3 4 5\n1 2 3 4\n1 2 3 4 5", "line 2: 4 cells, where the lines above have 5"],
    ["z = sin(x", "z: "],
  ])("with a slip are refused at its place: %j", (text, cause) =>
    expect(() => readData(text)).toThrow(cause),
  );
});

describe("a mesh", () => {
  it.each(["obj", "stl"])("is read from our own %s", async (format) => {
    const { surface } = readData(await writeModel(example("dome"), format, { segments: 4 }));
    expect(flatten(surface.positions, surface.indices).points).toHaveLength(25);
  });
});

describe("a binary PLY", () => {
  it.each([
    ["little", true],
    ["big", false],
  ])("is read in %s-endian order", (order, isLittle) => {
    const positions = [0, 0, 0, 1.5, 0, 0.25, 0, 300, -2];
    const body = new DataView(new ArrayBuffer(4 * 9 + 1 + 2 * 3));
    positions.forEach((value, k) => body.setFloat32(4 * k, value, isLittle));
    body.setUint8(36, 3);
    [0, 1, 2].forEach((vertex) => body.setUint16(37 + 2 * vertex, vertex, isLittle));
    const header = `ply\nformat binary_${order}_endian 1.0\nelement vertex 3\n${[..."xyz"].map((axis) => `property float ${axis}\n`).join("")}element face 1\nproperty list uchar ushort vertex_indices\nend_header\n`;
    const { surface } = readData(Buffer.concat([Buffer.from(header), Buffer.from(body.buffer)]));
    expect([[...surface.positions], [...surface.indices]]).toEqual([positions, [0, 1, 2]]);
  });
});

describe("data as people save it", () => {
  it("has a 32-bit mark for no data left out as readily as the exact one", () => {
    for (const mark of [-9999.9, Math.fround(-9999.9)]) {
      expect(withoutNoData([[-4000, 0, 4000, mark]]).rows).toEqual([[-4000, 0, 4000, NaN]]);
    }
  });

  it("may have comments and blank lines in the header of an ESRI grid", () => {
    const clean = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4";
    expect(plain(readData(clean.replace("\nyll", "\n# surveyed\n\nyll")))).toEqual(plain(readData(clean)));
  });

  it("is told which coordinate of a parametric surface has no formula", () =>
    expect(() => readData("x = u; z = u*v")).toThrow("needs a formula for y"));
});
