import { describe, expect, it } from "vitest";
import { readModel } from "../../../src/formats/read-model.ts";
import { writeModel } from "../../../src/formats/write-model.ts";
import { expectClose } from "../../support/close.ts";
import {
  fileOf,
  LAYOUTS,
  netRows,
  netsOf,
  pointLines,
  premultiplied,
  uFastest,
  weightAt,
} from "../../support/nets.ts";
import { paperSurface, range } from "../../support/papers.ts";
import { example, gridOf } from "../../support/shapes.ts";

const pointsIn = (content) => readModel(content).model.patches.map(({ points }) => points);
const utf16 = (text) => Buffer.from(text, "utf16le");
const wide = netRows(3, 2);

describe.each(Object.entries(LAYOUTS))("the layout %s", (name, write) => {
  // Counts of 1, 3, 4, 5 and 8 to 11 are also kinds of BezierView record.
  it.each([2, 3, 4, 5, 8, 9, 10, 11, 17])("is recognised with %d patches", (count) => {
    const { format, model, warnings } = readModel(write(netsOf(count)));
    expect(format).toBe(name.split(" ")[0]);
    expect(model.patches).toEqual(netsOf(count).map((net) => ({ points: uFastest(net) })));
    expect(warnings).toEqual([]);
  });

  const text = write(netsOf(2));
  it.each([
    ["a byte-order mark", `\uFEFF${text}`],
    ["UTF-16", utf16(`\uFEFF${text}`)],
    ["UTF-16 without a mark", utf16(text)],
    ["big-endian UTF-16", utf16(`\uFEFF${text}`).swap16()],
    ["a Windows-1252 comment", Buffer.from(`# théière\n${text}`, "latin1")],
    ["Windows line ends and Ctrl-Z", `${text.replaceAll("\n", "\r\n")}\x1a`],
    ["old Mac line ends", text.replaceAll("\n", "\r")],
    ["no last line end", text.trimEnd()],
    ["comments", `% by hand\n# x y z\n${text.replace(/(?<=\d)\n/g, " # ok, 1,5\n// next\n")}`],
    ["indents and trailing blanks", text.replace(/^.+$/gm, "  $& \t")],
    ["a title", `Two patches, made 2024-01-05\n\n${text}`],
    ["a closing word", `${text}end\n`],
    ["a code fence", `\`\`\`text\n${text}\`\`\`\n`],
    ["exponents", text.replace(/\d+\.\d+/g, (number) => Number(number).toExponential().toUpperCase())],
    ["a typeset minus", text.replaceAll("-", "−")],
    [
      "semicolons and decimal commas",
      text.replace(/(?<=[\dxyh])[ ,\t]+(?=[-\dpxyz])(?!.*sheet)/g, ";").replaceAll(".", ","),
    ],
  ])("is read with %s", (_, content) => expect(pointsIn(content)).toEqual(netsOf(2).map(uFastest)));

  describe.each([1, 3, 5, 8])("with %d patches and one slip", (count) => {
    const lines = write(netsOf(count)).split("\n");
    const pointRows = range(lines.length).filter((k) => lines[k].includes("."));
    it.each([
      ["a letter for a digit", (line) => line.replace(/\d(?=[^\d]*$)/, "O")],
      ["a number too few", (line) => line.replace(/[ ,][^ ,]+$/, "")],
      ["a number too many", (line) => line.replace(/[ ,][^ ,]+$/, "$&$&")],
      ["a failed formula", (line) => line.replace(/^[^ ,]+/, "#REF!")],
      ["a failed number", (line) => line.replace(/[^ ,]+$/, "1.#QNAN")],
    ])("names the line of %s", (_, damage) => {
      for (const k of [pointRows[0], pointRows[1], pointRows.at(-1)]) {
        const damaged = lines.with(k, damage(lines[k])).join("\n");
        // Two whole numbers under a count are a pair of sizes, by any reading.
        if (k === 1 && name === "bpt without sizes" && damaged.includes("\n1 2\n")) continue;
        expect(() => readModel(damaged), lines[k]).toThrow(new RegExp(`^line ${k + 1}: `));
      }
    });
  });

  it("never loses patches in silence when it is cut off", () => {
    const lines = write(netsOf(3)).trimEnd().split("\n");
    const hasCount = /^(bpt|cs184|newell)/.test(name);
    for (const kept of range(lines.length)) {
      let reading;
      try {
        reading = readModel(fileOf(lines.slice(0, kept)));
      } catch (error) {
        expect(error.name).toBe("LupasError");
        continue;
      }
      // Without a count, what is left may be a whole file; a table then says what size it took.
      if (hasCount) expect.fail(`${kept} lines open, though the file has a count`);
      const sizes = reading.model.patches.map(({ points }) => points.flat().length);
      if (reading.size === undefined) expect(sizes, `${kept} lines`).toEqual(sizes.map(() => 16));
    }
  });
});

describe("bpt", () => {
  it("has u fastest, and patches of different degrees", () => {
    expect(pointsIn(fileOf(2, "1 2", pointLines(wide), "4, 4", pointLines(netRows(5, 5), ", ")))).toEqual(
      [wide, netRows(5, 5)].map(uFastest),
    );
  });

  it("reports labels, and numbers beyond its count", () => {
    const { warnings } = readModel(fileOf(1, "Patch 1", "1 2", pointLines(wide), "0.5 0.5"));
    expect(warnings).toEqual(["Skipped the text on line 2.", "Skipped 2 stray numbers from line 10 on."]);
  });

  it.each([
    [
      "a point left out",
      fileOf(2, "1 2", pointLines(wide).slice(1), "1 2", pointLines(wide)),
      /^line 8: 2 numbers/,
    ],
    [
      "a point twice",
      fileOf(2, "1 2", pointLines(wide), "1 2 3", "1 2", pointLines(wide)),
      /^line 9: 3 numbers/,
    ],
    ["weights", fileOf(1, "3 3", pointLines(premultiplied(netRows()))), /^line 3: 4 numbers/],
    [
      "its end missing",
      fileOf(1, "3 3", pointLines(netRows()).slice(0, 12)),
      /^line 14: the file ends within/,
    ],
    ["a degree of 0", fileOf(1, "0 3", pointLines(netRows(1))), /^line 2: the degree in u/],
  ])("refuses %s", (_, text, message) => expect(() => readModel(text)).toThrow(message));

  it("says so when five patches cut to one read as a BezierView record", () => {
    expect(readModel(fileOf(5, "3 3", pointLines(netRows()))).assumptions.join()).toMatch(
      /the file is cut off/,
    );
  });
});

describe("Newell's layout", () => {
  it("names an index that has no vertex", () => {
    expect(() => readModel(LAYOUTS.newell(netsOf(2)).replace(",32\n", ",33\n"))).toThrow(
      "line 3: there is no vertex 33: they run from 1 to 32",
    );
  });

  it("names the line of a wrong patch count", () => {
    expect(() => readModel(LAYOUTS.newell(netsOf(3)).replace("3", "2"))).toThrow(
      /^line 4: expected the number of vertices/,
    );
  });
});

describe("weights that are premultiplied", () => {
  const weights = gridOf(2, 1, weightAt);
  const lines = pointLines(premultiplied(wide));

  it("are divided out of BezierView and geomdl files, which have v fastest", () => {
    const cptw = fileOf(premultiplied(wide).map((row) => row.join(";")));
    for (const text of [fileOf(8, "2 1", lines), cptw]) {
      expect(readModel(text).model.patches).toEqual([{ points: wide, weights }]);
    }
  });

  it("are divided out of Geomview files, which have u fastest", () => {
    expect(readModel(fileOf("# x y z w", "BEZ124", lines)).model.patches).toEqual([
      { points: uFastest(wide), weights: uFastest(weights) },
    ]);
  });

  it("may be 0, for a point at infinity", () => {
    const halfCylinder = fileOf(
      "BEZ214",
      [0, 1].map((z) => `1 0 ${z} 1   0 1 0 0   -1 0 ${z} 1`),
    );
    const { model, assumptions } = readModel(halfCylinder);
    for (const u of [0.1, 0.5, 0.8]) {
      const [x, y, z] = paperSurface({ ...model, ...model.patches[0] }, u, 0.25);
      expectClose([Math.hypot(x, y), z], [1, 0.25]);
    }
    expect(assumptions.join()).toMatch(/control points at infinity/);
  });

  it("are refused where the surface itself reaches infinity", () => {
    expect(() => readModel(fileOf("BEZ114", "0 0 0 1", "1 0 0 0", "0 1 0 1", "1 1 0 1"))).toThrow(
      /^line 2: .*infinity/,
    );
  });
});

describe("Geomview's layout", () => {
  it("skips colours and texture coordinates, and says so", () => {
    const extras = ["0 0 1 0 0 1 1 1", range(4).map(() => ".3 1 .3 1")];
    const { model, warnings } = readModel(
      fileOf(
        "CBEZ123_ST",
        range(2).map(() => [pointLines(wide), extras]),
      ),
    );
    expect(model.patches).toEqual(range(2).map(() => ({ points: uFastest(wide) })));
    expect(warnings).toEqual(["Skipped the patches' colours and texture coordinates."]);
  });

  it("reads a list of objects", () => {
    const objects = netsOf(2).map((net) => `{ = BBP ${pointLines(net).join("\n")} }`);
    expect(pointsIn(fileOf("LIST", objects))).toEqual(netsOf(2).map(uFastest));
  });
});

describe("BezierView's layout", () => {
  const triangle = pointLines(wide);
  const tetrahedron = [1, "4 2", pointLines(netRows(2, 2)), "3 0 1 2", "3 1 2 3"];

  it("reads the tensor-product kinds and reports the rest", () => {
    const { model, warnings } = readModel(
      fileOf(
        ["group 2 first #3", 3, 2, triangle, tetrahedron, "5 2 1", pointLines(wide)],
        ["Group 7 12", 10, "2 1 1 0", pointLines(wide), "0 0 1", "0 0 1"],
        [9, "2 0", triangle, "0 0 1", 11, 2, pointLines(premultiplied(wide))],
      ),
    );
    expect(model.patches).toEqual([{ points: wide }, { points: wide }]);
    expect(warnings).toEqual([
      "Skipped 3 triangular patches.",
      "Skipped 1 polygon mesh.",
      "Skipped 1 normal field.",
    ]);
  });

  it("lets lines break anywhere", () => {
    const numbers = [5, 2, 1, wide].flat(3);
    expect(pointsIn(numbers.join(" "))).toEqual([wide]);
    expect(pointsIn(numbers.join("\n"))).toEqual([wide]);
  });

  it("is not taken for a bpt when it starts with a polygon mesh", () => {
    expect(pointsIn(fileOf(tetrahedron, 5, "3 3", pointLines(netRows())))).toEqual([netRows()]);
  });

  it("refuses triangles alone, and unknown kinds", () => {
    expect(() => readModel(fileOf(3, 2, triangle))).toThrow(
      /no tensor-product patch, only 1 triangular patch/,
    );
    expect(() => readModel(fileOf("Group 1 a", 5, "2 1", triangle, 6))).toThrow(/^line 10: 6 is not a kind/);
  });
});

describe("geomdl's layout", () => {
  const text = fileOf(netRows(3, 5).map((row) => row.join(";")));

  it("is one patch, and says so", () => {
    const { format, model, assumptions } = readModel(text);
    expect([format, model.patches]).toEqual(["geomdl", [{ points: netRows(3, 5) }]]);
    expect(assumptions.join()).toMatch(/one patch of degree 2 × 4/);
  });

  it("names a row that differs", () => {
    expect(() => readModel(text.replace(",2,", ","))).toThrow(/^line 1: expected 5 points of 3 numbers/);
    expect(() => readModel(text.replace(/;[^;]*$/, ""))).toThrow(/^line 3: expected 5 points/);
  });
});

describe("what was assumed", () => {
  const text = LAYOUTS.bpt(netsOf(1));

  it("is said, and can be overridden", () => {
    expect(readModel(text).assumptions).toEqual(["Read as: Bézier patch list (.bpt).", "The z axis is up."]);
    expect(readModel(text, { format: "bpt", up: "y" })).toMatchObject({
      model: { up: "y" },
      assumptions: [],
    });
    expect(() => readModel(text, { format: "geomview" })).toThrow(/starts with a header/);
    expect(() => readModel(text, { format: "dwg" })).toThrow(/unknown format "dwg"; the formats are .*bpt/);
  });
});

describe("a file without a control net", () => {
  it.each([
    ["", /the file is empty/],
    ["Dear reader,\nthere is none.", /^line 1: no control points found/],
    ["1\n<<<<<<< HEAD\n3 3", /^line 2: an unresolved merge conflict/],
    ['{\n<<<<<<< HEAD\n"a": 1}', /^line 2: an unresolved merge conflict/],
    ["version https://git-lfs.example/spec/v1", /Git LFS pointer/],
    ["<!DOCTYPE html>", /web page/],
    ["v 0 0 0\ncstype rat bspline", /no surface or curve/],
    ["3D Geometry File Format        70\x01\0\0\0", /Rhino.*STEP/],
    ["ply\nformat ascii 1.0", /PLY is an ordinary mesh/],
    ["OFF\n4 4 6", /OFF is an ordinary mesh/],
    ["solid a\n facet normal 0 0 1", /STL is an ordinary mesh/],
    ['{"asset": {"version": "2.0"}}', /glTF is an ordinary mesh/],
    ["PK\x03\x04\0\0", /workbook; save the sheet as CSV/],
    ["\x7fELF\0\0\x01", /binary file of no known kind/],
  ])("is refused by name: %j", (text, cause) => expect(() => readModel(text)).toThrow(cause));

  it.each([
    ["obj", /OBJ is an ordinary mesh/],
    ["stl", /binary STL is an ordinary mesh/],
  ])("is refused even if Lupas wrote it as .%s", async (format, cause) => {
    const bytes = await writeModel(example("dome"), format, { segments: 3 });
    expect(() => readModel(bytes)).toThrow(cause);
  });
});
