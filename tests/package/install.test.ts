import { gzipSync } from "node:zlib";
import { BUNDLERS } from "./bundlers.ts";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { examplePath, startViewer } from "../support/command.ts";
import { gltfProblems } from "../support/exports.ts";
import { judgesAreRequired, scratchFolders } from "../support/judges.ts";
import { outputOf } from "../support/programs.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const INSTALL_TIMEOUT = 600_000;
const folder = scratchFolders();

/** A user's program. The misuse proves that the types are there and not `any`. */
const PROGRAM = `
import { parseModel, tessellate, writeModel, type Model } from "lupas";
import { LupasSurface } from "lupas/three";
import { Box3, Scene } from "three";

const model: Model = parseModel(${readFileSync(examplePath("sphere"), "utf8")});
const surface = new LupasSurface(model);
const scene = new Scene().add(surface);
surface.update({ ...model, u: { family: "lupas", p: 1, q: 0.5 } });
const isPlaced = new Box3().setFromObject(scene).max.x > 0.9;
surface.dispose();
const glb = await writeModel(model, "glb", { segments: 2 });
console.log(tessellate(model, { segments: 2 }).indices.length / 3, isPlaced, String.fromCharCode(...glb.subarray(0, 4)));

// @ts-expect-error
export const misuse = () => new LupasSurface("sphere");
// @ts-expect-error
export const otherMisuse = () => tessellate(model, { segments: "2" });
`;

// Without the settings that `npm test` hands down, which would tie the inner npm to this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV$)/.test(name),
  ),
);
const npm = (cwd, ...args) =>
  outputOf("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], {
    cwd,
    env,
    timeout: INSTALL_TIMEOUT,
  });

/** Packing rebuilds dist/, which other tests are using, so it works on a copy. */
function pack() {
  const copy = folder();
  const listed = outputOf("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: ROOT,
  });
  for (const name of listed.split("\0")) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(copy, name));
  }
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  return join(copy, npm(copy, "pack").trim().split("\n").at(-1));
}

describe.skipIf(!judgesAreRequired).each([
  ["npm pack", pack],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s (needs LUPAS_REQUIRE_JUDGES=1)", (_, source) => {
  let cwd, command;
  beforeAll(() => {
    cwd = folder();
    command = join(cwd, "node_modules/.bin/lupas");
    writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
    npm(cwd, "install", source());
  }, INSTALL_TIMEOUT);

  it("converts a model to a valid GLB", async () => {
    outputOf(command, ["convert", examplePath("sphere"), "sphere.glb", "--segments", "4"], { cwd });
    expect(await gltfProblems(new Uint8Array(readFileSync(join(cwd, "sphere.glb"))))).toEqual([]);
  });

  it("serves the viewer", async () => {
    const address = await startViewer([examplePath("sphere")], [command]);
    const page = await (await fetch(address)).text();
    expect(page).toContain('name="lupas-model"');
    expect((await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], address))).status).toBe(200);
  });

  it.each(source === pack ? Object.entries(BUNDLERS) : [])(
    "is bundled for a browser by %s, small and without a word",
    async (_, bundle) => {
      writeFileSync(
        join(cwd, "small.js"),
        'import { evaluateSurface } from "lupas"; globalThis.kept = evaluateSurface;',
      );
      writeFileSync(join(cwd, "whole.js"), 'import * as lupas from "lupas"; globalThis.kept = lupas;');
      const [small, whole] = [await bundle(cwd, "small.js"), await bundle(cwd, "whole.js")];
      expect([
        small.warnings,
        whole.warnings.filter((text) => !/size limit|performance/i.test(text)),
      ]).toEqual([[], []]);
      expect(gzipSync(small.code).length).toBeLessThan(10_000);
    },
  );

  it("does not bring React", () => {
    const { packages } = JSON.parse(readFileSync(join(cwd, "package-lock.json"), "utf8"));
    expect(Object.keys(packages)).toContain("node_modules/three");
    expect(Object.keys(packages).filter((path) => /react|leva/.test(path))).toEqual([]);
  });

  it("compiles and runs a strict TypeScript program that uses both entry points", () => {
    writeFileSync(join(cwd, "main.ts"), PROGRAM);
    const flags = "--strict --module nodenext --moduleResolution nodenext --target es2023".split(" ");
    const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
    // The compiler reports on standard output, which a thrown error would not show.
    const report = spawnSync(process.execPath, [compiler, ...flags, "main.ts"], { cwd, encoding: "utf8" });
    expect([report.stdout, report.status]).toEqual(["", 0]);
    expect(outputOf(process.execPath, ["main.js"], { cwd })).toBe("48 true glTF\n");
  });
});
