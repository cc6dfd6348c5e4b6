import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { lupasCommand } from "../support/command.ts";
import { scratchFolders } from "../support/judges.ts";

const root = join(import.meta.dirname, "../..");
const scratch = scratchFolders();
const recipes = readFileSync(join(root, "docs/recipes.md"), "utf8")
  .split(/^## /m)
  .map((recipe) => [recipe.split(/\r?\n/)[0], recipe.match(/(?<=^lupas ).*/gm)])
  .filter(([, commands]) => commands);

it.each(recipes)("the recipe “%s” runs as written", (_, commands) => {
  const cwd = scratch();
  for (const folder of ["docs/samples", "public/examples"])
    cpSync(join(root, folder), join(cwd, folder), { recursive: true });
  for (const command of commands) {
    const args = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    const { status, stdout, stderr } = lupasCommand(args, { cwd });
    expect(status, `${command}\n${stderr}`).toBe(0);
    if (/--(thickness|base)/.test(command)) expect(stdout).toContain("a closed solid");
    // The table was made from 94 − 9((speed − 2600)/1600)² − 11 ln²(torque/75), to one decimal.
    if (command.startsWith("eval"))
      expect(Math.abs(JSON.parse(stdout)[0].point[2] - 93.91)).toBeLessThan(0.3);
  }
});
