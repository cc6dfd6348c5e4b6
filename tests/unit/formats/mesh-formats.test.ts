import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { LupasError } from "../../../src/basis/errors.ts";
import { fileNameFor, nameFromFile } from "../../../src/formats/model-file.ts";
import { writeModel, WRITERS } from "../../../src/formats/write-model.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { expectClose } from "../../support/close.ts";
import { FULL_MODEL, gltfProblems, ODD_NAME, textOf } from "../../support/exports.ts";
import { describeWith, scratchFolders } from "../../support/judges.ts";
import { outputOf } from "../../support/programs.ts";
import { range } from "../../support/papers.ts";
import { bumpyModel, bumpyNet, example, gridOf, lupas, mapPoints } from "../../support/shapes.ts";

const folder = scratchFolders();
const sphere = example("sphere");
const scaled = (factor) => mapPoints(sphere, (point) => point.map((value) => value * factor));

async function exported(model, format, options) {
  const file = join(folder(), `model.${format}`);
  writeFileSync(file, await writeModel(model, format, options));
  return file;
}

/** The lines of an OBJ that start with `keyword`, as lists of words. */
const statements = (bytes, keyword) =>
  textOf(bytes)
    .split("\n")
    .map((line) => line.split(" "))
    .filter(([first]) => first === keyword)
    .map((words) => words.slice(1));

/** Each facet of an STL: its normal, then its corners. */
function facetsOf(bytes) {
  const view = new DataView(bytes.buffer);
  expect(bytes.length).toBe(84 + 50 * view.getUint32(80, true));
  return gridOf(view.getUint32(80, true) - 1, 3, (facet, k) =>
    range(3).map((c) => view.getFloat32(84 + 50 * facet + 12 * k + 4 * c, true)),
  );
}

describeWith("assimp", "meshes, read by assimp", () => {
  it.each(["glb", "gltf", "obj", "stl"])("are the whole sphere in .%s", async (format) => {
    const log = outputOf("assimp", ["info", await exported(sphere, format, { segments: 6 }), "--raw"]);
    // Six triangles of each patch collapse at its pole.
    expect(log).toMatch(new RegExp(`Faces: +${8 * (2 * 36 - 6)}\n`));
    expect(log).toMatch(/Minimum point +\(-1.000000 -1.000000 -1.000000\)/);
    expect(log).toMatch(/Maximum point +\(1.000000 1.000000 1.000000\)/);
  });

  it.each(["glb", "gltf", "obj"])("keep lines and curves in .%s, under an odd name", async (format) => {
    const log = outputOf("assimp", [
      "info",
      await exported(FULL_MODEL, format, { segments: 5, isolines: 2 }),
      "--raw",
    ]);
    const counts = [...log.matchAll(/\/ (\d+) \| (triangle|line)\]/g)].map(
      ([, faces, kind]) => `${faces} ${kind}`,
    );
    expect(counts).toEqual(["100 triangle", "40 line", "20 line"]);
  });
});

describeWith("admesh", "STL, read by admesh", () => {
  it.each([
    ["sphere", (4 / 3) * Math.PI, 4 * Math.PI],
    ["torus", 2 * Math.PI ** 2 * 2 * 0.75 ** 2, 4 * Math.PI ** 2 * 2 * 0.75],
  ])("has the %s closed, with the right volume", async (name, volume, area) => {
    const tolerance = 1e-3;
    const log = outputOf("admesh", [await exported(example(name), "stl", { tolerance })]);
    const figure = (label) => Number(new RegExp(`${label} +: +(\\S+)`).exec(log)[1]);
    const faults = [
      "Total disconnected facets",
      "Degenerate facets",
      "Facets reversed",
      "Backwards edges",
      "Normals fixed",
    ];
    expect(faults.map(figure)).toEqual([0, 0, 0, 0, 0]);
    expect(figure("Number of parts")).toBe(1);
    expect(Math.abs(figure("Volume") - volume)).toBeLessThan(area * tolerance);
  });
});

describe("an OBJ", () => {
  it("has a true normal and a texture coordinate at every corner, and a closed surface", async () => {
    const bytes = await writeModel(sphere, "obj", { segments: 4 });
    const [points, uvs, normals] = ["v", "vt", "vn"].map((keyword) =>
      statements(bytes, keyword).map((words) => words.map(Number)),
    );
    const faces = statements(bytes, "f").map((face) =>
      face.map((corner) => corner.split("/").map((index) => index - 1)),
    );
    for (const [point, uv, normal] of faces.flat()) {
      expectClose(normals[normal], points[point], 1e-5);
      expect(uvs[uv].filter((value) => value >= 0 && value <= 1)).toHaveLength(2);
    }
    // Euler's formula for a sphere of triangles.
    expect(points.length - faces.length / 2).toBe(2);
  });

  it("keeps a far-off model's digits", async () => {
    const bytes = await writeModel(
      mapPoints(sphere, ([x, y, z]) => [x + 1e9, y, z]),
      "obj",
      { segments: 3 },
    );
    for (const [x, y, z] of statements(bytes, "v")) expectClose(Math.hypot(x - 1e9, y, z), 1, 1e-6);
  });

  it("keeps a name on its own line", async () => {
    const write = (name) => writeModel({ ...sphere, name }, "obj", { segments: 2 });
    const [plain, odd] = [await write("Plain"), await write(ODD_NAME)].map((bytes) =>
      textOf(bytes).split(/[\n\u2028]/),
    );
    expect(odd[1]).toMatch(/^o [^\s#\\]*Lupaş[^\s#\\]*$/);
    expect(odd.slice(2)).toEqual(plain.slice(2));
  });
});

describe("an STL", () => {
  it("is refused where 32 bits cannot hold the shape", async () => {
    const farOff = mapPoints(sphere, ([x, y, z]) => [x + 1e6, y, z]);
    await expect(writeModel(farOff, "stl", { segments: 8 })).rejects.toThrow(/32-bit coordinates round by/);
  });

  it("is refused for curves alone", async () => {
    await expect(writeModel(modelOf({ curves: FULL_MODEL.curves }), "stl")).rejects.toThrow(/only triangles/);
  });
});

describe.each([1e-9, 1e9])("a sphere of radius %d", (radius) => {
  it("is that sphere in STL and OBJ", async () => {
    const options = { tolerance: radius / 50 };
    const facets = facetsOf(await writeModel(scaled(radius), "stl", options));
    const vertices = statements(await writeModel(scaled(radius), "obj", options), "v");
    for (const point of [...facets.flatMap((facet) => facet.slice(1)), ...vertices]) {
      expectClose(Math.hypot(...point) / radius, 1, 1e-6);
    }
    for (const [normal] of facets) expectClose(Math.hypot(...normal), 1, 1e-6);
    expect(vertices.length - facets.length / 2).toBe(2);
  });

  it("is a solid in STEP", async () => {
    const text = textOf(await writeModel(scaled(radius), "step"));
    expect(text.match(/MANIFOLD_SOLID_BREP|ADVANCED_FACE/g)).toEqual([
      "ADVANCED_FACE",
      "ADVANCED_FACE",
      "MANIFOLD_SOLID_BREP",
    ]);
    const coordinates = [...text.matchAll(/CARTESIAN_POINT\('',\((.*?)\)/g)].flatMap(([, list]) =>
      list.split(","),
    );
    for (const real of coordinates) expect(real).toMatch(/^-?\d+\.\d*(E[-+]\d+)?$/);
    expectClose(Math.max(...coordinates) / radius, 1);
  });
});

describe.each(WRITERS.map(({ name }) => name))("the %s writer", (format) => {
  const net = (points) => modelOf({ u: lupas(0.3), patches: [{ points }] });
  const rows = bumpyNet(2, 2);
  const options = {
    isolines: 2,
    colors: { kind: "gaussian" },
    sweep: { direction: "v", parameter: "q", from: 1, to: 5 },
  };

  async function expectSound(model, quality = { segments: 6 }) {
    const bytes = await writeModel(model, format, { ...options, ...quality });
    if (format.startsWith("gl")) expect(await gltfProblems(bytes)).toEqual([]);
    else if (format === "stl")
      expect(
        facetsOf(bytes)
          .flat(2)
          .filter((value) => !Number.isFinite(value)),
      ).toEqual([]);
    // A page's script is no part of the model.
    else expect(textOf(bytes).split("<script>")[0]).not.toMatch(/NaN|Infinity|undefined|null/);
  }

  it.each([
    ["repeated rows", net([rows[0], rows[0], rows[1], rows[2], rows[2]])],
    ["a net folded flat on itself", net([rows[0], rows[1], rows[0]])],
    ["a size of 1e-9", scaled(1e-9)],
    ["a size of 1e9", scaled(1e9)],
    ["degree 30", bumpyModel(30, 2, lupas(0.9))],
    [
      "a curve that is one point",
      { ...sphere, curves: [{ basis: lupas(1), points: [rows[0][0], rows[0][0]] }] },
    ],
  ])("writes finite numbers for %s", (_, model) => expectSound(model));

  it.each([
    ["one point", net(gridOf(2, 2, () => [1, 2, 3]))],
    ["a line", net(gridOf(2, 2, (i, j) => [i + j, 0, 0]))],
    ["nothing", modelOf({})],
  ])("writes finite numbers for %s, or says there is nothing to write", async (_, model) => {
    await expectSound(model, {}).catch((error) => {
      if (!(error instanceof LupasError)) throw error;
      expect(error.message).toMatch(/nothing to export|has no patch/);
    });
  });
});

describe("the triangle limit", () => {
  it.each(["glb", "obj", "stl"])("is named when a .%s would pass it", async (format) => {
    for (const options of [{ segments: 1119 }, { tolerance: 3e-7 }]) {
      await expect(writeModel(sphere, format, options)).rejects.toThrow(/past the limit of 20,000,000/);
    }
  });
});

describe("file names", () => {
  it.each([
    ["Lupaş vase (2)", "Lupaş-vase-2.glb"],
    ["../../.profile", "profile.glb"],
    ["-rf *", "rf.glb"],
    ["NUL", "NUL-model.glb"],
    ["?", "model.glb"],
    [undefined, "model.glb"],
  ])("make %s safe", (name, expected) => expect(fileNameFor(name, "glb")).toBe(expected));

  it("fit in 255 bytes", () => {
    expect(Buffer.byteLength(fileNameFor("𝒜".repeat(500), "lupas.json"))).toBeLessThanOrEqual(255);
  });

  it("give a model its name", () => {
    expect(["tea.pot.bpt", "vase.lupas.json", "teapot", ".bv"].map(nameFromFile)).toEqual([
      "tea.pot",
      "vase",
      "teapot",
      ".bv",
    ]);
  });
});
