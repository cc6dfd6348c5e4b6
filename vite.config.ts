import react from "@vitejs/plugin-react";
import { readdirSync, readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import type { Plugin } from "vite";
import { defineConfig, type ViteUserConfig } from "vitest/config";

/** The glTF library names Node's modules in code that Lupas never runs, and that bundlers for browsers cannot resolve. */
const gltfWithoutNode: Plugin = {
  name: "gltf-without-node",
  enforce: "pre",
  apply: "build",
  transform: (code, id) =>
    id.includes("@gltf-transform") ? code.replaceAll(/import\("node:\w+"\)/g, "undefined") : null,
};

/** Leva loads a tooltip library for its hints, which the viewer does not use. Without it the first load is 20 kB smaller. */
const levaWithoutTooltips: Plugin = {
  name: "leva-without-tooltips",
  enforce: "pre",
  apply: "build",
  resolveId: (id) => (id === "@radix-ui/react-tooltip" ? "\0no-tooltips" : null),
  load: (id) =>
    id === "\0no-tooltips"
      ? "const inner = ({ children }) => children, none = () => null; export { inner as Provider, inner as Root, inner as Trigger, none as Content, none as Arrow };"
      : null,
};

/** These sequences would upset the HTML parser. They occur only in strings and patterns, where the escape means the same. */
const safeInScriptTag = (code: string): string => code.replace(/<(?=\/?script|!--)/gi, "\\x3c");

/** An exported page holds its script in a tag. */
const forScriptTag: Plugin = {
  name: "for-script-tag",
  generateBundle(_, bundle) {
    for (const file of Object.values(bundle))
      if (file.type === "chunk") file.code = safeInScriptTag(file.code);
  },
};

/** The tests that replace modules or globals. */
const MOCKING = "tests/unit/{app/*,basis/new-family,mesh/simd}.test.ts";

const viewer: ViteUserConfig = {
  base: "./",
  plugins: [react(), levaWithoutTooltips, gltfWithoutNode],
  worker: { format: "es", plugins: () => [gltfWithoutNode] },
  preview: { port: 5173 },
  build: {
    outDir: "dist/app",
    chunkSizeWarningLimit: 1800,
    // What start-up needs anyway compresses best as one file.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: "viewer", tags: ["$initial"] }] } } },
  },
  test: {
    testTimeout: 120_000,
    maxWorkers: "100%",
    projects: [
      // Installing takes minutes, so `npm test` leaves it to `npm run test:package`.
      { extends: true, test: { name: "package", include: ["tests/package/*.test.ts"] } },
      // Loading the library afresh for each file would add a quarter to the time.
      {
        extends: true,
        test: {
          name: "shared",
          include: ["tests/unit/**/*.test.ts"],
          exclude: [MOCKING],
          isolate: false,
        },
      },
      { extends: true, test: { name: "mocking", include: [MOCKING] } },
    ],
  },
};

/** The glTF library is built in, so that users get it as mended above. */
const isPackage = (id: string): boolean =>
  !/^(\.|src\/|@gltf-transform\/|property-graph)/.test(id) && !isAbsolute(id);

/** Loading a package's many small files takes longer than most commands do, so the command has all but these built in. */
const isLeftOutOfCommand = (id: string): boolean => /^(node:|geotiff$|open$|pdfkit$)/.test(id);

/** Spares each start of the command two things that take Node 10 ms each. */
const quickStart: Plugin = {
  name: "quick-start",
  // Commander loads this module for commands that are programs of their own, which ours are not.
  transform: (code, id) =>
    id.includes("/commander/") ? code.replace("require('node:child_process')", "undefined") : null,
  // A file with anything but ASCII in it is decoded slowly.
  generateBundle(_, bundle) {
    const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(bundle))
      if (file.type === "chunk") file.code = file.code.replace(/[\x80-\uffff]/g, escaped);
  },
};

const FOR_NODE = { outDir: "dist/lib", target: "es2023" };

/**
 * The whole viewer as one file. A page from a disk may load no module, start no worker by its address and fetch nothing,
 * so scripts, styles, workers and examples all go inside it.
 */
const singleFile: Plugin = {
  name: "single-file",
  transform: {
    order: "pre",
    handler(code) {
      const worker = /new Worker\(new URL\("(.*?)", import\.meta\.url\), \{ type: "module" \}\)/;
      const path = worker.exec(code)?.[1];
      return (
        path &&
        `import InlineWorker from "${path}?worker&inline";\n${code.replace(worker, "new InlineWorker()")}`
      );
    },
  },
  generateBundle: {
    order: "post",
    handler(_, bundle) {
      const [html, script, style] = [".html", ".js", ".css"].map((extension) => {
        const file = bundle[Object.keys(bundle).find((name) => name.endsWith(extension)) as string];
        return file.type === "chunk" ? file.code : String(file.source);
      });
      for (const name of Object.keys(bundle)) Reflect.deleteProperty(bundle, name);
      const icon = `data:image/svg+xml;base64,${readFileSync("public/icon.svg", "base64")}`;
      const examples = readdirSync("public/examples").map(
        (name) =>
          `<script type="text/plain" id="examples/${name}">${readFileSync(`public/examples/${name}`, "utf8")}</script>`,
      );
      const source = html
        .replace(/<script.*<\/script>|<link rel="stylesheet".*>/g, "")
        .replace(/[./]*icon\.svg/, icon)
        .replace(
          "</body>",
          () =>
            `<style>${style}</style>${examples.join("")}<script type="module">${safeInScriptTag(script.replaceAll("icon.svg", icon))}</script></body>`,
        );
      this.emitFile({ type: "asset", fileName: "lupas.html", source });
    },
  },
};

const MODES: Record<string, ViteUserConfig> = {
  // A file for each module, so that a user's bundler can leave out all that is not used.
  library: {
    publicDir: false,
    plugins: [gltfWithoutNode],
    build: {
      ...FOR_NODE,
      minify: false,
      license: { fileName: "LICENSES.md" },
      lib: {
        entry: { index: "src/index.ts", three: "src/three/index.ts", cli: "src/cli/launch.ts" },
        formats: ["es"],
      },
      rolldownOptions: {
        external: isPackage,
        output: {
          preserveModules: true,
          entryFileNames: ({ name }) => `${name.replace("node_modules", "vendor")}.js`,
        },
      },
    },
  },
  // The script of an exported page.
  page: {
    publicDir: false,
    plugins: [gltfWithoutNode, forScriptTag],
    build: { write: false, lib: { entry: "src/page/main.ts", formats: ["iife"], name: "page" } },
  },
  single: {
    base: "./",
    publicDir: false,
    plugins: [react(), levaWithoutTooltips, gltfWithoutNode, singleFile],
    worker: { format: "iife", plugins: () => [gltfWithoutNode] },
    build: {
      outDir: "dist",
      emptyOutDir: false,
      cssCodeSplit: false,
      modulePreload: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { output: { codeSplitting: false } },
    },
  },
  // All that every command needs is one file, so that it starts quickly.
  command: {
    publicDir: false,
    plugins: [gltfWithoutNode, quickStart],
    build: {
      ...FOR_NODE,
      emptyOutDir: false,
      license: { fileName: "LICENSES.md" },
      lib: { entry: { main: "src/cli/main.ts" }, formats: ["cjs"] },
      rolldownOptions: {
        external: isLeftOutOfCommand,
        platform: "node",
        output: {
          chunkFileNames: ({ name }) => (name === "command" ? "command.cjs" : "command-[name]-[hash].cjs"),
          codeSplitting: { groups: [{ name: "command", tags: ["$initial"] }] },
        },
      },
    },
  },
};

export default defineConfig(({ mode }) => MODES[mode] ?? viewer);
