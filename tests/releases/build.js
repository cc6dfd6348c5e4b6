// Builds each release's library and command from the git history, with the packages that it was locked to.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RELEASES } from "./releases.js";

for (const { number, commit, folder } of RELEASES) {
  const doneMark = join(folder, "built");
  if (existsSync(doneMark)) continue;
  console.log(`Building release ${number} (${commit})`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = join(folder, "source.tar");
  execFileSync("git", ["archive", "--output", archive, commit]);
  const run = (program, ...args) => execFileSync(program, args, { cwd: folder, stdio: "pipe" });
  run("tar", "-xf", archive);
  run("npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit");
  run("npm", "run", "--if-present", "build:simd");
  run("npm", "run", "build:lib");
  writeFileSync(doneMark, "");
}
