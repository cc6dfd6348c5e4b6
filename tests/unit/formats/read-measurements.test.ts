// Measured data, in the tables and files that people really have.

import { encode } from "fast-png";
import { writeArrayBuffer } from "geotiff";
import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readData, readDataAsync, readModel } from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { textOf } from "../../support/exports.ts";
import { fileOf } from "../../support/nets.ts";
import { range } from "../../support/papers.ts";
import { caseBytes } from "../../support/shapes.ts";

const read = (name, options) => readData(caseBytes(`data/${name}`), options);
const gridIn = ({ surface: { heights, x, y } }) => ({
  heights: heights.map((row) => [...row]),
  x: [...x],
  y: [...y],
});
const expectPlane = (points, heightAt) =>
  expectClose(
    points.map(([, , z]) => z),
    points.map(([x, y]) => heightAt(x, y)),
    4e-3,
  );
const pointsOf = ({ heights, x, y }) => heights.flatMap((row, j) => row.map((z, i) => [x[i], y[j], z]));
const efficiency = (rpm, torque) => 60 + rpm / 400 + torque / 20;

describe("a matrix's labels", () => {
  it("are its axes: stations beside numbered waterlines", () => {
    const reading = read("hull-offsets.csv");
    const { heights, x, y } = gridIn(reading);
    expect([x, y[1], y.at(-1), Math.max(...heights.flat())]).toEqual([[0, 1, 2, 3, 4], 2.5, 50, 4]);
    expect(reading.names).toEqual(["WL", "Station", "z"]);
  });

  it("may be dates, which are spaced in days", () => {
    const reading = read("vol-dates.csv");
    expect(gridIn(reading)).toMatchObject({ x: [0, 35, 63, 154, 336], y: { 0: 50, 7: 160 } });
    expect(reading.names[0]).toBe("days since 2027-01-15");
  });

  it.each(["map-corner-zero.csv", "map-header-short.txt"])("are told from the numbers in %s", (name) => {
    const grid = gridIn(read(name));
    expect([grid.x[0], grid.x.at(-1), grid.y[0]]).toEqual([800, 6000, 10]);
    expectPlane(pointsOf(grid), efficiency);
  });

  it("are not what only looks like them, and can be overridden either way", () => {
    for (const options of [{}, { axes: "none" }])
      expect(read("matrix-first-cell-missing.csv", options).summary).toBe("6 × 6 heights, 1 of them missing");
    expect(read("matrix-first-cell-missing.csv").warnings).toEqual([expect.stringContaining("--axes both")]);
    expect(gridIn(read("matrix-first-cell-missing.csv", { axes: "both" })).x[0]).toBe(102);
    expect(read("map-corner-zero.csv").warnings).toEqual([expect.stringContaining("--axes none")]);
    expect(gridIn(read("map-corner-zero.csv", { axes: "none" })).heights[0][1]).toBe(800);
  });

  const body = ["1.5,2.5,3", "2,3.5,4", "2.5,4,5.5", "3,4.5,7"];
  const labelled = (top, side) =>
    fileOf(
      top,
      body.map((row, j) => `${side[j]},${row}`),
    );
  it.each([
    [
      "units",
      "load,800 rpm,1200 rpm,2500 rpm",
      ["10 Nm", "20 Nm", "40 Nm", "80 Nm"],
      [800, 1200, 2500],
      [10, 20, 40, 80],
    ],
    ["terms", "strike,6M,1Y,2Y", ["80%", "90%", "100%", "120%"], [0.5, 1, 2], [80, 90, 100, 120]],
    ["months", "year,Nov,Dec,Jan", [2020, 2021, 2022, 2024], [11, 12, 13], [2020, 2021, 2022, 2024]],
    ["words", "station,keel,bilge,deck", [0, 5, 10, 20], [0, 1, 2], [0, 5, 10, 20]],
    [
      "years beside names",
      "region,2019,2020,2022",
      ["north", "east", "south", "west"],
      [2019, 2020, 2022],
      [0, 1, 2, 3],
    ],
    [
      "dates down the side",
      "Date,10,20,50",
      ["30/12/2026", "31/12/2026", "02/01/2027", "09/01/2027"],
      [10, 20, 50],
      [0, 1, 3, 10],
    ],
    ["American dates", ",1/15/2027,2/1/2027,3/1/2027", [1, 2, 3, 5], [0, 17, 45], [1, 2, 3, 5]],
    [
      "named dates",
      "t,15-Jan-27,1-Feb-27,1-Mar-27",
      ["00:00", "06:00", "12:30", "18:00"],
      [0, 17, 45],
      [0, 6, 12.5, 18],
    ],
    [
      "quarters",
      "t,2026-Q4,2027-Q1,2027-Q2",
      [1, 2, 3, 5],
      [0, 31 + 30 + 31, 92 + 31 + 28 + 31],
      [1, 2, 3, 5],
    ],
    [
      "times before and after noon",
      "t,10,20,50",
      ["12:30 am", "9:00 am", "12:15 pm", "6:00 pm"],
      [10, 20, 50],
      [0.5, 9, 12.25, 18],
    ],
    [
      "times in several zones",
      "t,10,20,50",
      ["2027-03-01T00:00Z", "2027-03-01T08:00+02:00", "2027-03-01T07:00-05:00", "2027-03-01T23:30+05:30"],
      [10, 20, 50],
      [0, 0.25, 0.5, 0.75],
    ],
    [
      "units with thousands commas",
      'load,800 rpm,"1,200 rpm","2,500 rpm"',
      [1, 2, 3, 5],
      [800, 1200, 2500],
      [1, 2, 3, 5],
    ],
    ["a corner with both names", "y\\x,-1,0,2", [4, 3, 2, 0], [-1, 0, 2], [4, 3, 2, 0]],
  ])("may be %s", (_, top, side, x, y) =>
    expect(gridIn(readData(labelled(top, side)))).toEqual({
      heights: body.map((row) => row.split(",").map(Number)),
      x,
      y,
    }),
  );

  it("are sorted, and refused where they repeat or leave the month in doubt", () => {
    expect(gridIn(readData(labelled("s,3 m,1 m,2 m", [0, 1, 2, 3])))).toMatchObject({
      x: [1, 2, 3],
      heights: { 0: [2.5, 3, 1.5] },
    });
    expect(() => readData(labelled("s,1,2,3", [0, 1, 1, 3]))).toThrow("two rows have the label 1");
    expect(() => readData(labelled("s,01/02/2027,01/03/2027,01/04/2027", [0, 1, 2, 3]))).toThrow(
      "its day or its month first",
    );
  });

  it("keep it from opening as a control net, with a code that says so", () =>
    expect(() => readModel(caseBytes("data/hull-offsets.csv"))).toThrow(
      expect.objectContaining({ code: "looks-like-data" }),
    ));

  it("are missed where there are none, by saying what spacing was assumed", () =>
    expect(readData("1 5 2 8 3\n2 6 1 7 4\n3 4 2 9 1").assumptions).toContainEqual(
      expect.stringMatching(/spacing of 1 in x and y/),
    ));
});

describe("a table of points", () => {
  it("leaves out marks for no data, with a note, unless another is named", () => {
    const { surface, warnings } = read("xyz-nodata.xyz");
    expectPlane(surface.points, (x, y) => 100 + x + 2 * y);
    expect(warnings).toEqual([expect.stringMatching(/^Left out 3 values of -32768/)]);
    expect(read("xyz-nodata.xyz", { nodata: 0.5 }).surface.points).toHaveLength(surface.points.length + 3);
  });

  it("keeps a −9999 that lies among the other depths", () =>
    expect(readData("0 0 -10900\n1 0 -9999\n0 1 -8000\n1 1 -9000").surface.points).toHaveLength(4));

  it("may have per cents, remarks and a row of units", () => {
    expectPlane(read("percent.csv").surface.points, efficiency);
    expect(read("survey-description.csv").surface.points).toHaveLength(16);
    expectPlane(read("survey-description.csv").surface.points, (x, y) => x + y);
    const withUnits = textOf(caseBytes("data/percent.csv")).replace("\n", "\n1/min,Nm,%\n");
    expect(readData(withUnits)).toMatchObject({
      names: ["rpm (1/min)", "torque (Nm)", "efficiency (%)"],
      warnings: [],
    });
  });

  it("offers its columns by their whole names, and takes them so", () => {
    expect(() => read("long-column-names.csv")).toThrow(
      expect.objectContaining({
        code: "ambiguous-columns",
        message: expect.stringContaining("air_temperature_c"),
      }),
    );
    expect(
      read("long-column-names.csv", { columns: ["longitude", "latitude", "air_temperature_c"] }).surface
        .points[0],
    ).toEqual([6.84, 4.64, 11.48]);
  });

  it.each(["lonlat-soundings.csv", "esri-coarse-degrees.asc"])("in degrees, as %s is, says so", (name) =>
    expect(read(name).warnings).toEqual([expect.stringContaining("in degrees")]),
  );

  it.each(["curve-rownames.csv", "unsorted-xy.csv", "noisy-y-of-x.csv"])("such as %s is a function", (name) =>
    expect(read(name)).toMatchObject({ isFunction: true }),
  );

  it.each(["closed-outline.txt", "three-collinear.txt", "aerodyn-foil.txt"])(
    "such as %s is a curve",
    (name) => expect(read(name).summary).toMatch(/along a curve/),
  );

  it("may have dates for x", () =>
    expect(readData("date;price\n01.02.2027;1.250,5\n03.02.2027;1.260\n01.03.2027;990,25").curve).toEqual([
      [0, 1250.5, 0],
      [2, 1260, 0],
      [28, 990.25, 0],
    ]));

  it.each(["aerodyn-foil.txt", "aerodyn-foil-comment.txt"])(
    "of AeroDyn's, %s, loses its reference point",
    (name) => expect(read(name).curve).toMatchObject({ length: 21, 0: [1, 0, 0] }),
  );

  it("that is an airfoil opens as control points only with a doubt", () => {
    const selig = fileOf(
      "NACA 0012",
      read("aerodyn-foil.txt").curve.map(([x, y]) => `${x} ${y}`),
    );
    expect(readModel(selig)).toMatchObject({ doubt: { looksMeasured: true } });
  });
});

describe.each([
  "hull-offsets.csv",
  "vol-dates.csv",
  "percent.csv",
  "survey-description.csv",
  "noisy-y-of-x.csv",
  "closed-outline.txt",
])("%s reads the same", (name) => {
  const rows = textOf(caseBytes(`data/${name}`))
    .trim()
    .split("\n")
    .map((line) => line.split(name.endsWith("csv") ? "," : " "));
  const saved = (between, cell = (text) => text, end = "") =>
    fileOf(rows.map((row) => row.map(cell).join(between) + end));
  const comma = (text) => text.replace(".", ",");
  const dataIn = (text) => ({ ...readData(text), assumptions: [], warnings: [] });
  it.each([
    ["with semicolons and decimal commas", saved(";", comma)],
    ["with tabs and decimal commas", saved("\t", comma)],
    ["quoted, with decimal commas", saved(",", (text) => `"${comma(text)}"`)],
    [
      "with spaces and decimal commas",
      saved("  ", (text) => (text.includes(" ") ? `"${text}"` : comma(text))),
    ],
    [
      "under a title, with empty cells round it",
      `Measured in 2026,,,\n\n${saved(",", undefined, ",,").replace(/^(?=.)/gm, ",")},,,\n`,
    ],
    ["with German dates", saved(";", (text) => comma(text).replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$3.$2.$1"))],
  ])("%s", (_, text) => expect(dataIn(text)).toEqual(dataIn(saved(","))));
});

describe("a GeoTIFF", () => {
  it("gives its heights at their places, without those that it lacks", async () => {
    const reading = await readDataAsync(caseBytes("data/dem.tif"));
    const { x, y } = gridIn(reading);
    expect([reading.summary, x[1] - x[0], y[1] - y[0]]).toEqual([
      "5 × 6 heights, 1 of them missing",
      2.5,
      -2.5,
    ]);
    expect(() => read("dem.tif")).toThrow("readDataAsync");
  });

  it("in degrees has its cells' centres, and says so", async () => {
    const tags = {
      width: 2,
      height: 2,
      ModelPixelScale: [0.5, 0.25, 0],
      ModelTiepoint: [0, 0, 0, 10, 50, 0],
      GTModelTypeGeoKey: 2,
      GeographicTypeGeoKey: 4326,
    };
    const reading = await readDataAsync(writeArrayBuffer(Float32Array.of(1.5, -2, 3, 4), tags));
    expect(gridIn(reading)).toEqual({
      heights: [
        [1.5, -2],
        [3, 4],
      ],
      x: [10.25, 10.75],
      y: [49.875, 49.625],
    });
    expect(reading.warnings).toEqual([expect.stringContaining("in degrees")]);
  });

  it("that is cut off is refused", () =>
    expect(readDataAsync(caseBytes("data/dem.tif").subarray(0, 60))).rejects.toThrow(/damaged, cut off/));
});

describe("other files", () => {
  it.each([
    ["surfer.grd", /Surfer grid.*GeoTIFF/],
    ["cloud.pcd", /PCD point cloud.*PLY/],
    ["heights.npy", /NumPy array.*savetxt/],
    ["png-interlaced-4bit.png", /interlaced PNG of 4 bits/],
  ])("such as %s are refused by name, with the way on", (name, cause) =>
    expect(() => read(name)).toThrow(cause),
  );

  it("such as LAS are too", () => expect(() => readData(`LASF${"\0".repeat(300)}`)).toThrow(/LAS or LAZ/));

  it("read despite a transparent colour, a field without a value, or padding", () => {
    expect(gridIn(read("png-rgb-trns.png")).heights[0].filter(Number.isNaN)).toHaveLength(2);
    expect(read("ply-nan-field.ply").summary).toBe("4 scattered points");
    expect(read("stl-padded.stl").summary).toBe("a mesh of 2 triangles");
  });

  it("are refused where a small PNG unpacks to far more than its pixels", () => {
    const start = encode({ width: 2, height: 2, channels: 1, data: new Uint8Array(4) }).subarray(0, 33);
    const body = Buffer.concat([Buffer.from("IDAT"), deflateSync(Buffer.alloc(5e7))]);
    const word = (value) => Buffer.from(range(4).map((k) => (value >>> (24 - 8 * k)) & 255));
    expect(() => readData(Buffer.concat([start, word(body.length - 4), body, word(crc32(body))]))).toThrow(
      "unpacks to more than its 2 × 2 pixels",
    );
  });

  it("are refused by the limit of cells where a matrix is too large", () =>
    expect(() => readData(`${"1,".repeat(2099)}1\n`.repeat(2100))).toThrow(
      "past the limit of 4,000,000 cells",
    ));
});

describe("a first line of words and numbers", () => {
  const BY_DATE =
    "t,1,2,4\n2027-03-01,1.5,2.5,3\n2027-03-02,2,3.5,4\n2027-03-04,2.5,4,5.5\n2027-03-09,3,4.5,7";

  it("labels the columns where its word stands above dates", () => {
    const { x, y } = readData(BY_DATE).surface;
    expect([[...x], [...y]]).toEqual([
      [1, 2, 4],
      [0, 1, 3, 8],
    ]);
  });

  it("marks a matrix as data when it is opened as a model", () =>
    expect(() => readModel(readFileSync("docs/samples/efficiency.csv"))).toThrow(
      expect.objectContaining({ code: "looks-like-data" }),
    ));

  it("is a title above an airfoil, and names no columns", () => {
    const { curve, names, warnings } = readData(readFileSync("docs/samples/root.dat"));
    expect([curve.length, names, warnings]).toEqual([81, undefined, []]);
  });
});
