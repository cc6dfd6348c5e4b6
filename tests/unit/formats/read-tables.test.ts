import { describe, expect, it } from "vitest";
import { readModel } from "../../../src/formats/read-model.ts";
import { AmbiguousSizeError } from "../../../src/formats/read/reader.ts";
import { csvLine } from "../../../src/formats/text/cells.ts";
import { parseTyped } from "../../../src/formats/text/number.ts";
import { writeModel } from "../../../src/formats/write-model.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { FULL_MODEL, textOf } from "../../support/exports.ts";
import { fileOf, netRows, netsOf, pointLines, uFastest, weightAt } from "../../support/nets.ts";
import { range } from "../../support/papers.ts";
import { example, gridOf } from "../../support/shapes.ts";

const net = netRows();
const points = net.flat();
const patchesIn = (text, options) => readModel(text, options).model.patches;
const patchOf = (rows) => ({ points: uFastest(rows) });
const each = (line) => points.map(line);

function sizesOffered(text) {
  try {
    return readModel(text);
  } catch (error) {
    if (!(error instanceof AmbiguousSizeError)) throw error;
    return error.sizes.map((size) => size.join("x"));
  }
}

describe("a table of points", () => {
  it.each([
    ["tabs, as pasted from a spreadsheet", fileOf(pointLines(net, "\t"))],
    ["commas and spaces", fileOf(pointLines(net, ", "))],
    ["semicolons, some trailing", fileOf(each((point) => `${point.join("; ")};`))],
    [
      "quoted cells with decimal commas",
      fileOf(each((point) => `"${point.join('","').replaceAll(".", ",")}"`)),
    ],
    ["spaces and decimal commas", fileOf(pointLines(net)).replaceAll(".", ",")],
    ["a blank line after every point", fileOf(each((point) => [point.join(" "), ""]))],
    ["a blank line after every row", fileOf(net.map((row) => [pointLines([row]), ""]))],
    ["a blank line halfway", fileOf(pointLines(net).toSpliced(8, 0, ""))],
    ["rows of bare separators below", fileOf(pointLines(net, ","), ",,", ",,")],
    ["a count above", fileOf(16, pointLines(net))],
    ["degrees above", fileOf("3 3", pointLines(net))],
    ["point counts above", fileOf("4 4", pointLines(net))],
    ["numbered lines", fileOf(each((point, k) => [k + 1, ...point].join(" ")))],
    ["named lines", fileOf(each((point, k) => `P${k}: ${point.join(" ")}`))],
    ["OBJ's vertex lines", fileOf(each((point) => `v ${point.join(" ")}`))],
    ["a row a line", fileOf(net.map((row) => row.join(" ")))],
    [
      "a row a line under a header",
      fileOf(
        "x1,y1,z1 x2,y2,z2 x3,y3,z3 x4,y4,z4",
        net.map((row) => row.join(" ")),
      ),
    ],
    ["a net a line", fileOf(points.flat().join(","))],
    ["a JSON array", JSON.stringify(net)],
    ["a NumPy array", `net = np.array([\n${net.map((row) => JSON.stringify(row)).join(",\n")}\n])`],
    [
      "C",
      fileOf(
        "float net[16][3] = {",
        each((point) => `{${point.map((x) => `${x.toFixed(3)}f`).join(", ")}},`),
        "};",
      ),
    ],
    ["three.js vectors", fileOf(each((point) => `new THREE.Vector3(${point.join(", ")}),`))],
    [
      "Fortran exponents",
      fileOf(each((point) => point.map((x) => x.toExponential().replace("e", "D")).join(" "))),
    ],
    [
      "a printed data frame",
      fileOf(
        "   z  y  x",
        each((point, k) => [k, ...point.toReversed()].join("  ")),
      ),
    ],
    ["quotes round decimal commas only", fileOf(pointLines(net, ",")).replace(/(-?\d+)\.(\d+)/g, '"$1,$2"')],
    ["a header", fileOf("x,y,z", pointLines(net, ","))],
    [
      "a header in another order and case",
      fileOf(
        "Z;X;Y",
        each(([x, y, z]) => [z, x, y].join(";")),
      ),
    ],
    [
      "a header with units",
      fileOf(
        "Y (mm)\tX (mm)\tZ [mm]",
        each(([x, y, z]) => [y, x, z].join("\t")),
      ),
    ],
    [
      "a header with numbered names",
      fileOf(
        "y1 x1 z1",
        each(([x, y, z]) => [y, x, z].join(" ")),
      ),
    ],
    [
      "a header in a comment",
      fileOf(
        "# z y x",
        each((point) => point.toReversed().join(",")),
      ),
    ],
    [
      "a header and a data frame's index",
      fileOf(
        ",x,y,z",
        each((point, k) => [k, ...point].join()),
      ),
    ],
    [
      "indices from 1, in any order",
      fileOf(
        "j,i,x,y,z",
        each((point, k) => [1 + (k >> 2), 1 + (k % 4), ...point].join())
          .sort()
          .reverse(),
      ),
    ],
  ])("is read without a warning from %s", (_, text) => {
    expect(readModel(text)).toMatchObject({ model: { patches: [patchOf(net)] }, warnings: [] });
  });

  it("reports titles, rows of units and other columns", () => {
    const rows = each((point) => ["corner #1", ...point, 0, "ok"].join());
    const { model, warnings } = readModel(
      fileOf("Scan of x y z", "name,x,y,z,normal x,note", ",mm,mm,mm,,", rows),
    );
    expect(model.patches).toEqual([patchOf(net)]);
    expect(warnings).toEqual([
      "Skipped the text on lines 1, 3.",
      'Skipped the columns "name", "normal x", "note".',
    ]);
  });

  it("takes a fourth number for a weight that is not premultiplied", () => {
    const rows = net.map((row, r) => row.map((point, c) => [...point, weightAt(r, c)]));
    const weighted = [{ ...patchOf(net), weights: uFastest(gridOf(3, 3, weightAt)) }];
    expect(patchesIn(fileOf(pointLines(rows)))).toEqual(weighted);
    expect(patchesIn(fileOf(rows.map((row) => row.join(" "))))).toEqual(weighted);
    expect(patchesIn(JSON.stringify(rows))).toEqual(weighted);
    expect(
      patchesIn(
        fileOf(
          "Weight,x,y,z",
          rows.flat().map(([x, y, z, w]) => [w, x, y, z].join()),
        ),
      ),
    ).toEqual(weighted);
  });

  it.each([
    [
      "a first row with two slips",
      fileOf("1.O 2.O 0", pointLines(net).slice(1)),
      'line 1: "1.O" is not a finite number',
    ],
    ["a row of NA", fileOf(pointLines(net).with(5, "NA NA NA")), 'line 6: "NA" is not'],
    ["a row of NA under a header", fileOf("x y z", pointLines(net).with(5, "NA NA NA")), 'line 7: x is "NA"'],
    ["an accountant's negative", fileOf(pointLines(net).with(2, "1 (2.5) 3")), 'line 3: "(2.5)" is not'],
    ["an empty cell", fileOf("x,y,z", pointLines(net, ",").with(3, "1,,2")), "line 5: y is empty"],
    ["an overflow", fileOf(pointLines(net).with(1, "1e999 0 0")), 'line 2: "1e999" is not a finite number'],
    [
      "an empty cell without a header",
      fileOf(pointLines(net, ",").with(0, "1,1,")),
      "line 1: column 3 (z) is empty",
    ],
    [
      "a corner of weight 0",
      fileOf(each((point) => [...point, 0].join(" "))),
      "line 1: in the net that starts here, weights[0][0]",
    ],
    [
      "coordinates in groups",
      fileOf("x1 x2 y1 y2 z1 z2", "0 1 0 0 0 0", "0 1 1 1 0 1"),
      "line 1: each point must come as x, y, z",
    ],
    [
      "premultiplied columns",
      fileOf(
        "wx wy wz w",
        each((point) => [...point, 2].join(" ")),
      ),
      "line 1: each point must",
    ],
    ["a word in place of a point", fileOf(pointLines(net).with(5, "oops")), "; line 6 was skipped as text"],
    ["17 points", fileOf(pointLines(net), "0 0 0"), "the 17 points on lines 1 to 17 make no grid"],
    [
      "an index twice",
      fileOf("i,j,x,y,z", "0,0,0,0,0", "1,1,0,0,0", "1,1,0,0,0"),
      "line 4: the point i = 1, j = 1 is given twice",
    ],
  ])("refuses %s", (_, text, message) => expect(() => readModel(text)).toThrow(message));
});

describe("thousands separators", () => {
  const large = net.map((row) => row.map(([x, y, z]) => [1000 * x + 0.5, y, z]));
  const written = (locale, between) =>
    large.flat().map((point) => point.map((x) => `"${x.toLocaleString(locale)}"`).join(between));

  it.each(["en-US", "de-DE", "fr-FR", "de-CH"])("are understood as %s writes them", (locale) => {
    expect(patchesIn(fileOf(written(locale, ",")))).toEqual([patchOf(large)]);
    expect(patchesIn(fileOf(written(locale, ",")).replace(/"([-\d.]+)"/g, "$1"))).toEqual([patchOf(large)]);
    expect(patchesIn(fileOf(written(locale, "\t")).replaceAll('"', ""))).toEqual([patchOf(large)]);
    expect(patchesIn(fileOf("x;y;z", written(locale, ";")).replaceAll('"', ""))).toEqual([patchOf(large)]);
  });

  it("are refused where they could be decimal commas, or the styles are mixed", () => {
    const rows = ["0\t0\t0", "1,250\t0\t0", "0\t1\t0", "1\t1\t1"];
    expect(() => readModel(fileOf(rows))).toThrow(
      /^line 2: "1,250" could have a decimal or a thousands comma/,
    );
    expect(() => readModel(fileOf(rows.with(2, "0,5\t1.5\t0")))).toThrow(
      /^line 3: "0,5" has a decimal comma, but "1.5"/,
    );
  });
});

describe("a table's grid", () => {
  const smooth = (rows, columns, height = 0) =>
    gridOf(rows - 1, columns - 1, (r, c) => [c, 10 * r, height + ((r - c) * (r + c)) / 64]);

  it.each([2, 3, 6, 8, 31])("is square for %d² points", (side) => {
    expect(patchesIn(fileOf(pointLines(smooth(side, side))))).toEqual([patchOf(smooth(side, side))]);
  });

  it.each([
    [3, 5],
    [8, 4],
    [5, 9],
    [9, 9],
  ])("follows blank lines or line ends after %d rows of %d", (rows, columns) => {
    const grid = smooth(rows, columns);
    expect(patchesIn(fileOf(grid.map((row) => [pointLines([row]), ""])))).toEqual([patchOf(grid)]);
    expect(patchesIn(fileOf(grid.map((row) => row.join(" "))))).toEqual([patchOf(grid)]);
  });

  it("may differ from block to block", () => {
    const grids = [smooth(4, 4), smooth(3, 3, 50)];
    expect(patchesIn(fileOf(grids.map((grid) => [pointLines(grid), ""])))).toEqual(grids.map(patchOf));
    expect(patchesIn(fileOf(pointLines(smooth(5, 5)).toSpliced(16, 0, "")))).toEqual([patchOf(smooth(5, 5))]);
  });

  it.each([
    ["3x4", pointLines(smooth(3, 4))],
    ["4x9", pointLines(smooth(4, 9))],
    ["2x8", pointLines(smooth(2, 8))],
    ["4x4", netsOf(4).map((rows) => pointLines(rows))],
  ])("is asked for where it is in doubt, with the true %s first", (size, lines) => {
    const offered = sizesOffered(fileOf(lines));
    expect(offered[0]).toBe(size);
    expect(offered.length).toBeGreaterThan(1);
  });

  it("can be given", () => {
    const text = fileOf(pointLines(netRows(3, 4)));
    expect(readModel(text, { size: [3, 4] })).toMatchObject({
      model: { patches: [patchOf(netRows(3, 4))] },
      size: [3, 4],
    });
    expect(() => readModel(text, { size: [5, 2] })).toThrow(
      "the 12 points on lines 1 to 12 do not fill grids of 5x2",
    );
    expect(() => readModel(text, { size: [1, 12] })).toThrow(/past the limit of 2 to 31/);
  });
});

describe("an exported CSV", () => {
  const cellsOf = (line) =>
    [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map(
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    );
  const sheetOf = async (model) =>
    textOf(await writeModel(model, "csv"))
      .trimEnd()
      .split("\n")
      .map(cellsOf);
  const save = (rows, between, cell = (text) => text) =>
    rows
      .map(
        (row) =>
          `${row.map((text) => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : cell(text))).join(between)}\r\n`,
      )
      .join("");
  const decimalComma = (text) => text.replace(".", ",");

  it.each([FULL_MODEL, example("torus"), modelOf({ curves: FULL_MODEL.curves })])(
    "reads back whole",
    async (model) => {
      expect(readModel(await writeModel(model, "csv"))).toEqual({
        model,
        format: "csv",
        assumptions: [],
        warnings: [],
      });
    },
  );

  it.each([
    ["semicolons and decimal commas", (rows) => Buffer.from(save(rows, ";", decimalComma), "latin1")],
    ["tabs in UTF-16", (rows) => Buffer.from(`\uFEFF${save(rows, "\t", decimalComma)}`, "utf16le")],
    ["every cell quoted", (rows) => save(rows, ",", (text) => `"${decimalComma(text)}"`)],
    ["its rows sorted", ([header, ...rows]) => save([header, ...rows.toSorted((a, b) => a[6] - b[6])], ",")],
    [
      "its columns reversed",
      (rows) =>
        save(
          rows.map((row) => row.toReversed()),
          ",",
        ),
    ],
    ["empty cells dropped from the ends", (rows) => save(rows, ",").replace(/,+\r/g, "\r")],
    ["indices as decimals", (rows) => save(rows, ",", (text) => text.replace(/^\d+$/, "$&.0"))],
  ])("reads back whole after a spreadsheet saved it with %s", async (_, resave) => {
    expect(readModel(resave(await sheetOf(FULL_MODEL)))).toMatchObject({ model: FULL_MODEL, warnings: [] });
  });

  it("holds nothing that a spreadsheet would run or cut short", async () => {
    const curves = range(2000).map(() => FULL_MODEL.curves[1]);
    const cells = (await sheetOf({ ...FULL_MODEL, curves })).flat();
    expect(cells.filter((cell) => /^[=+@-]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
    expect(cells.filter((cell) => cell.length > 32_767)).toEqual([]);
    expect(csvLine(["=1+1", -2, 'a "b", c'])).toBe(`'=1+1,-2,"a ""b"", c"\n`);
  });

  it("is reported when it was cut off, even between two rows of a net", async () => {
    const { warnings } = readModel(save((await sheetOf(example("dome"))).slice(0, -3), ","));
    expect(warnings).toEqual(["The export had 9 points and this file has 6: it was edited or cut off."]);
  });

  it("is refused when its model cell was damaged", async () => {
    const text = textOf(await writeModel(example("dome"), "csv"));
    expect(() => readModel(text.replace('""up"":', '""up""'))).toThrow(/^line 2: the model cell/);
  });
});

describe("a typed number", () => {
  it.each([
    ["0,5", 0.5],
    [" 1/4 ", 0.25],
    ["−2e-3", -0.002],
    ["3abc"],
    ["Infinity"],
    ["1/0"],
    [""],
    ["0x10"],
  ])("%j is %d", (text, value = undefined) => expect(parseTyped(text)).toBe(value));
});
