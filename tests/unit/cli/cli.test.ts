import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it, vi } from "vitest";
import vectors from "../../fixtures/vectors.json";
import { readModel } from "../../../src/formats/read-model.ts";
import { surfaceOf } from "../../../src/index.ts";
import { expectClose } from "../../support/close.ts";
import { CLI, examplePath, lupasCommand, start } from "../../support/command.ts";
import { FULL_MODEL, gltfProblems, readGlb, textOf } from "../../support/exports.ts";
import { describeOnLinuxWith, scratchFolders } from "../../support/judges.ts";
import { outputOf } from "../../support/programs.ts";
import { fileOf, LAYOUTS, netRows, pointLines } from "../../support/nets.ts";
import { paperCurve, paperSurface, range } from "../../support/papers.ts";
import { caseBytes, gridOf, lupas } from "../../support/shapes.ts";

/** It has no file modes, signals or shell of the kind that some tests need. */
const isWindows = process.platform === "win32";
const folder = scratchFolders();
const [WAVE, SPHERE] = ["wave", "sphere"].map(examplePath);

/** A folder with these files in it, in which to run the command. */
function folderWith(files) {
  const cwd = folder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

function printed(args, input) {
  const { status, stdout, stderr } = lupasCommand(args, { input: input && JSON.stringify(input) });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe("lupas --help", () => {
  it("lists the commands", () => {
    const { status, stdout } = lupasCommand(["--help"]);
    expect([status, ...stdout.match(/(?<=^ {2})[a-z]+(?= \[options)/gm)]).toEqual([
      0,
      "view",
      "convert",
      "fit",
      "eval",
      "info",
      "plot",
      "table",
      "check",
    ]);
  });

  it.each(["view", "convert", "eval", "info"])("for %s has the shape options and an example", (command) => {
    const { stdout } = lupasCommand([command, "--help"]);
    for (const text of ["--family", "--p1", "--q2", "--gamma1", "--size", `Examples:\n  lupas ${command}`]) {
      expect(stdout).toContain(text);
    }
  });
});

describe("lupas eval", () => {
  it.each([0, vectors.surfaces.length - 1])("prints the exact values of surface %d", (index) => {
    const { model, samples } = vectors.surfaces[index];
    const at = samples.flatMap(({ u, v }) => ["--at", `${u},${v}`]);
    const results = printed(["eval", "-", ...at], { format: "lupas", version: 1, ...model });
    expect(results).toHaveLength(samples.length);
    results.forEach((result, k) => {
      expect(Object.keys(result)).toEqual(["point", "du", "dv", "normal", "gaussian", "mean"]);
      for (const key in result) expectClose(result[key], samples[k][key], 1e-8);
    });
  });

  it("gives a sphere with outward normals a negative mean curvature", () => {
    const [{ point, normal, gaussian, mean }] = printed(["eval", SPHERE, "--patch", "7", "--at", "0.3,1/3"]);
    expectClose([normal, gaussian, mean], [point, 1, -1], 1e-8);
  });

  it("evaluates a curve, with the parameters given for u", () => {
    const [result] = printed(["eval", "-", "--curve", "1", "--at", "0.25", "--q1", "0.5"], FULL_MODEL);
    const curve = FULL_MODEL.curves[1];
    expect(Object.keys(result)).toEqual(["point", "derivative", "curvature"]);
    expectClose(result.point, paperCurve({ ...curve, basis: { ...curve.basis, q: 0.5 } }, 0.25));
  });
});

describe("lupas info", () => {
  it("counts patches and curves, and bounds the control points", () => {
    expect(printed(["info", SPHERE, "--json"])).toMatchObject({
      patches: 8,
      curves: 0,
      bounds: { min: [-1, -1, -1], max: [1, 1, 1] },
      seams: { count: 12, open: 0 },
    });
  });

  it("takes each family's parameters, for one direction or both", () => {
    const shape = (...flags) => printed(["info", SPHERE, "--json", ...flags]);
    expect(shape("--p1", "2", "--q", "0,5", "--q2", "3")).toMatchObject({ u: lupas(0.5, 2), v: lupas(3) });
    expect(
      shape("--family1", "q-gamma", "--q1", "-0.5", "--gamma", "1", "--interval1", "-2,5"),
    ).toMatchObject({
      u: { family: "q-gamma", q: -0.5, gamma: 1, interval: [-2, 5] },
      v: lupas(1),
    });
  });

  it("reports an open seam, which --align closes", () => {
    const point = (i, j) => [i, j, (j * j * j) % 5];
    const patches = [{ points: gridOf(3, 3, point) }, { points: gridOf(3, 3, (j, i) => point(i + 3, j)) }];
    const input = JSON.stringify({ format: "lupas", version: 1, u: lupas(0.2), patches });
    expect(lupasCommand(["info", "-"], { input }).stdout).toMatch(
      /1 open; largest gap 0\.\d+\n.*u-edge and a v-edge/,
    );
    expect(lupasCommand(["info", "-", "--align"], { input }).stdout).toMatch(/Seams +1, all closed/);
  });

  it("gives area and volume, and heals before it reshapes", () => {
    const input = JSON.parse(textOf(caseBytes("seams/sphere-one-patch-split.lupas.json")));
    const info = (...flags) => printed(["info", "-", "--json", ...flags], input);
    expect(info()).toMatchObject({
      closed: true,
      freeEdges: 0,
      area: expect.closeTo(4 * Math.PI, 7),
      volume: expect.closeTo((4 * Math.PI) / 3, 7),
    });
    expect(info("--q1", "0.3")).toMatchObject({ closed: false, volume: null });
    expect(info("--heal", "--q1", "0.3")).toMatchObject({
      closed: true,
      assumptions: ["Healed: 9 patches became 12, and the shape is unchanged."],
    });
  });

  it("prints a name as one harmless line", () => {
    const { stdout } = lupasCommand(["info", "-"], {
      input: JSON.stringify({ ...FULL_MODEL, name: "a\x1b[2J\nb" }),
    });
    expect(stdout).toMatch(/^Name +a \[2J b\nFormat/);
  });
});

describe("lupas convert", () => {
  it("writes a GLB with the options given, and says what it assumed", async () => {
    const cwd = folderWith({ net: LAYOUTS.bpt([netRows()]) });
    const flags = "--segments 4 --isolines 3 --colors mean --sweep q2=1,0.1 --q1 0.5 --up y".split(" ");
    expect(lupasCommand(["convert", "net", "Net.GLB", ...flags], { cwd })).toEqual({
      status: 0,
      stdout: "Wrote Net.GLB. 32 triangles.\n",
      stderr: "lupas: net: Read as: Bézier patch list (.bpt).\n",
    });
    const bytes = new Uint8Array(readFileSync(join(cwd, "Net.GLB")));
    expect(await gltfProblems(bytes)).toEqual([]);
    expect(readModel(bytes).model).toMatchObject({ u: lupas(0.5), up: "y" });
    const [surface, lines] = (await readGlb(bytes)).primitives;
    expect(surface.listSemantics()).toContain("COLOR_0");
    expect([surface.listTargets().length, lines.getIndices().getCount()]).toEqual([9, 2 * 2 * 3 * 4]);
  });

  it.each([
    ["a.gltf", /^\{"asset"/],
    ["a.obj", /^f \d+\/\d+\/\d+ /m],
    ["a.stl", /^Lupas, z up\0/],
    ["a.stp", /^ISO-10303-21;/],
    ["a.csv", /^patch,curve,i,j,x,y,z,w/],
    ["a.lupas.json", /^\{\n {2}"format": "lupas"/],
  ])("picks the format of %s by its extension", (name, content) => {
    const cwd = folder();
    expect(lupasCommand(["convert", WAVE, name], { cwd }).status).toBe(0);
    expect(readdirSync(cwd)).toEqual([name]);
    expect(readFileSync(join(cwd, name), "latin1")).toMatch(content);
  });

  it("says when an option has no effect", () => {
    const { stderr } = lupasCommand(["convert", WAVE, "a.step", "--segments", "4"], { cwd: folder() });
    expect(stderr).toBe("lupas: a.step: --segments has no effect on this format.\n");
  });

  it.skipIf(isWindows).each([0o600, 0o664])("replaces a file through its link, and keeps mode %d", (mode) => {
    const cwd = folderWith({ "real.csv": "old" });
    chmodSync(join(cwd, "real.csv"), mode);
    symlinkSync("real.csv", join(cwd, "link.csv"));
    lupasCommand(["convert", WAVE, "link.csv"], { cwd });
    expect(lstatSync(join(cwd, "link.csv")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "real.csv")).mode & 0o777).toBe(mode);
    expect(readFileSync(join(cwd, "real.csv"), "utf8")).toMatch(/^patch,/);
  });

  const expectUntouched = (cwd) => {
    expect(readdirSync(cwd)).toEqual(["out.obj"]);
    expect(readFileSync(join(cwd, "out.obj"), "utf8")).toBe("old");
  };

  it.skipIf(isWindows).each(["SIGINT", "SIGTERM"])(
    "leaves the old output and no draft when %s comes as it writes",
    async (signal) => {
      const cwd = folderWith({ "out.obj": "old" });
      const { child, ended } = start(
        process.execPath,
        [CLI, "convert", WAVE, "out.obj", "--segments", "1000"],
        { cwd },
      );
      await vi.waitUntil(() => readdirSync(cwd).length > 1, { timeout: 60_000, interval: 5 });
      child.kill(signal);
      expect(await ended).toEqual([null, signal]);
      expectUntouched(cwd);
    },
  );

  it.skipIf(isWindows)("leaves the old output and no draft when the file cannot grow", () => {
    const cwd = folderWith({ "out.obj": "old" });
    const args = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, CLI, "convert", WAVE, "out.obj"];
    expect(() => outputOf("sh", args, { cwd })).toThrow(/\nlupas: out.obj: file too large\n$/);
    expectUntouched(cwd);
  });
});

describe("lupas fit", () => {
  it("fits a formula or a table, and prints its errors", () => {
    const cwd = folderWith({
      "a.csv": fileOf(
        "n,east,north,depth",
        range(30).map((k) => [k, (7 * k) % 11, k % 7, 2 * (k % 7)].join()),
      ),
    });
    const fit = (...args) => JSON.parse(lupasCommand(["fit", ...args, "--json"], { cwd }).stdout);
    expect(fit("z = x y; x = 0..2", "a.json", "--degree", "1x2", "--q2", "0.5")).toMatchObject({
      rms: expect.closeTo(0, 12),
      degree: [1, 2],
      v: lupas(0.5),
    });
    expectClose(paperSurface(surfaceOf(readModel(readFileSync(join(cwd, "a.json"))).model), 1, 1), [2, 1, 2]);
    expect(
      fit("a.csv", "a.glb", "--columns", "2,north,depth", "--degree", "1", "--smooth", "0").max,
    ).toBeLessThan(1e-9);
  });
});

describeOnLinuxWith("script", "on a terminal", () => {
  it("convert draws its progress and then clears it", () => {
    const env = { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, CLI, WAVE };
    const screen = outputOf("script", ["-qec", '"$NODE" "$CLI" convert "$WAVE" a.stl', "typescript"], {
      cwd: folder(),
      env,
    });
    const shares = [...screen.matchAll(/[█░]{30} (\d+)%/g)].map(([, share]) => Number(share));
    expect(shares.length).toBeGreaterThan(2);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(screen.split("\r\x1b[K").at(-1)).toMatch(/^Wrote a.stl/);
  });
});

describe("an error", () => {
  const files = {
    "out.glb": "old",
    "net.bpt": LAYOUTS.bpt([netRows()]),
    "typo.bpt": LAYOUTS.bpt([netRows()]).replace("3.5", "3.S"),
    "points.txt": fileOf(pointLines(netRows(3, 4))),
    "huge.bpt": "",
  };

  it.each([
    ["convert typo.bpt out.glb", 'typo.bpt: line 7: "3.S" is not a finite number'],
    ["convert absent.bpt out.glb", "absent.bpt: no such file or directory"],
    ["convert huge.bpt out.glb", "huge.bpt: the file is 100.0 MB, past the limit of 64 MB"],
    ["convert points.txt out.glb", "choose one, such as --size 3x4"],
    ["convert net.bpt out.fbx", "out.fbx: cannot write .fbx; the formats are"],
    ["convert net.bpt absent/out.glb", "absent/out.glb: no such file or directory"],
    ["convert net.bpt out.glb --segments 4000", "past the limit of 20,000,000"],
    ["convert net.bpt out.glb --segments 4 --tolerance 1", "cannot be used with"],
    ["convert net.bpt out.glb --tolerance 0", "the tolerance must be a positive"],
    ["convert net.bpt out.glb --q1 3abc", "'3abc' is invalid"],
    ["convert net.bpt out.glb --q1 1,000", "a decimal point or no comma"],
    ["convert net.bpt out.glb --q2 1001", "net.bpt: v: q/p is 1001"],
    ["convert net.bpt out.glb --gamma1 1", "--gamma1 is no parameter of the family lupas"],
    ["convert net.bpt out.glb --size 4x4", "--size is for tables"],
    ["convert net.bpt out.glb --segmnts 4", "Did you mean --segments?"],
    ["eval net.bpt --at 0.5,0.5 --at 2,0", "net.bpt: --at 2,0: u must lie in [0, 1]"],
    ["eval net.bpt --at 0,0 --patch 1", "there is no patch 1"],
    ["eval net.bpt --at 0.5", "for a curve add --curve"],
    ["fit typo.bpt out.glb", "typo.bpt: line"],
    ["fit points.txt out.glb --degree 20", "12 points are too few for degree 20 × 20"],
    ["convert net.bpt out.glb --as curve", "--as is for tables"],
    ["view typo.bpt --no-open --port 0", "typo.bpt: line 7"],
  ])("in lupas %s is one line, and changes no file", (line, cause) => {
    const cwd = folderWith(files);
    truncateSync(join(cwd, "huge.bpt"), 100 * 2 ** 20);
    const { status, stdout, stderr } = lupasCommand(line.split(" "), { cwd });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^lupas: .+\n$/);
    expect(stderr).toContain(cause);
    expect(readdirSync(cwd)).toEqual(Object.keys(files).sort());
    expect(readFileSync(join(cwd, "out.glb"), "utf8")).toBe("old");
  });

  it("comes without running out of memory from millions of short lines", () => {
    const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=200" };
    const { stderr } = lupasCommand(["info", "-"], { input: "7\n".repeat(2 ** 23), env });
    expect(stderr).toMatch(/^lupas: -: line 4: .+\n$/);
  });
});

describe("a fit's answers", () => {
  const casePath = (name) => fileURLToPath(new URL(`../../fixtures/cases/data/${name}`, import.meta.url));

  it("are a labelled table's values, its residuals and its error on held-out points", () => {
    const cwd = folder();
    const args = [
      "fit",
      casePath("map-header-short.txt"),
      "map.lupas.json",
      "--residuals",
      "misses.csv",
      "--json",
    ];
    expect(JSON.parse(lupasCommand(args, { cwd }).stdout).heldOut).toBeLessThan(1e-6);
    const { stdout } = lupasCommand(["eval", "map.lupas.json", "--xy", "2400,50", "--xy", "0,0"], { cwd });
    const [inside, outside] = JSON.parse(stdout);
    expectClose([inside.point, inside.slope], [2400, 50, 68.5, 1 / 400, 1 / 20], 1e-7);
    expect(outside).toBeNull();
    const [header, first] = readFileSync(join(cwd, "misses.csv"), "utf8").split("\n");
    expect(header).toBe("x,y,z,fitted,residual");
    expectClose(first.split(",").map(Number), [800, 10, 62.5, 62.5, 0], 1e-7);
  });

  it("are a function's values, and never overwrite the data", () => {
    const cwd = folder();
    lupasCommand(["fit", casePath("curve-rownames.csv"), "f.lupas.json"], { cwd });
    expectClose(
      JSON.parse(lupasCommand(["eval", "f.lupas.json", "--x", "2"], { cwd }).stdout)[0].point,
      [2, Math.sin(2), 0],
      5e-3,
    );
    writeFileSync(join(cwd, "data.csv"), "0,0\n1,1\n2,4\n");
    expect(lupasCommand(["fit", "data.csv", "f.glb", "--residuals", "./data.csv"], { cwd }).stderr).toContain(
      "would overwrite",
    );
  });

  it("come from a GeoTIFF too", () =>
    expect(lupasCommand(["fit", casePath("dem.tif"), "dem.glb"], { cwd: folder() }).stderr).toContain(
      "5 × 6 heights",
    ));
});
