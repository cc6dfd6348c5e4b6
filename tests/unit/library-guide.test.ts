import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import * as core from "../../src/index.ts";
import * as three from "../../src/three/index.ts";

const ROOT = resolve(import.meta.dirname, "../..");
const guide = readFileSync(join(ROOT, "docs/library.md"), "utf8");

describe("the public API", () => {
  it("is all in the guide", () => {
    const names = Object.keys({ ...core, ...three });
    expect(names.filter((name) => !new RegExp(`\`${name}\\b`).test(guide))).toEqual([]);
  });
});

describe("the guide's examples", () => {
  // Inside the project, so that the examples find three and React; ignored by git, as all of dist is.
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, "dist/guide-"));
  afterAll(() => rmSync(folder, { recursive: true }));

  function extract(language) {
    const blocks = [...guide.matchAll(new RegExp(`^\`\`\`${language}\r?\n(.*?)^\`\`\``, "gms"))];
    expect(blocks.length).toBeGreaterThan(0);
    const code = blocks.map((block) => block[1]).join("\n");
    const file = join(folder, `${language}-examples.${language}`);
    writeFileSync(file, code.replace(/from "lupas(\/three)?"/g, 'from "../../src$1/index.ts"'));
    return file;
  }

  it("pass their assertions", async () => {
    await expect(import(extract("ts"))).resolves.toBeDefined();
  });

  it("have sound types", () => {
    const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
    const files = [extract("ts"), extract("tsx")];
    const program = ts.createProgram(files, options);
    const faults = files.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)));
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  });
});
