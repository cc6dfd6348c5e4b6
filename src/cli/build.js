// Bundles the command, and stores its bytecode for launch.ts. Node compiles a function when it is first called, so
// typical jobs are run to collect it. Bytecode for every function would take as long to load as the source does.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "vite";

const BYTECODE = "dist/lib/command.cjs.bytecode";
const RUN_AND_STORE = `
  const { writeFileSync } = await import("node:fs");
  const { script } = await import("./dist/lib/cli.js");
  process.on("exit", () => writeFileSync("${BYTECODE}", script.createCachedData()));`;

rmSync(BYTECODE, { force: true });
await build({ mode: "command", logLevel: "warn" });
if (/\bimport\(/.test(readFileSync("dist/lib/command.cjs", "utf8")))
  throw new Error("Stored bytecode cannot import a package. Do so in a module that loads on demand.");

const folder = mkdtempSync(join(tmpdir(), "lupas-build-"));
const [step, stl] = [join(folder, "vase.step"), join(folder, "vase.stl")];
try {
  for (const job of [
    ["convert", "public/examples/vase.lupas.json", step, "--cap"],
    ["convert", step, stl],
  ])
    execFileSync(process.execPath, ["--input-type=module", "--eval", RUN_AND_STORE, ...job], {
      stdio: "pipe",
    });
} finally {
  rmSync(folder, { recursive: true });
}
