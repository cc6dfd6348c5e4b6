// Each bundles one file for a browser with no configuration, and returns the code and any warnings.
import esbuild from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build, createLogger } from "vite";
import webpack from "webpack";

export const BUNDLERS = {
  async esbuild(cwd, entry) {
    const { outputFiles, warnings } = await esbuild.build({
      absWorkingDir: cwd,
      entryPoints: [entry],
      bundle: true,
      minify: true,
      write: false,
    });
    return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text) };
  },
  async webpack(cwd, entry) {
    const path = join(cwd, `bundled-${entry}`);
    const { compilation } = await promisify(webpack)({
      mode: "production",
      context: cwd,
      entry: `./${entry}`,
      output: { path },
    });
    return {
      code: readFileSync(join(path, "main.js")),
      warnings: [...compilation.errors, ...compilation.warnings].map(({ message }) => message),
    };
  },
  async vite(cwd, entry) {
    const warnings = [];
    const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) };
    const { output } = await build({
      root: cwd,
      configFile: false,
      customLogger,
      build: { write: false, rolldownOptions: { input: join(cwd, entry) } },
    });
    return { code: output.map(({ code }) => code).join(""), warnings };
  },
};
