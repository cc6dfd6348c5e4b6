import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import { dirname, join, relative, sep } from "node:path";
import typescript from "typescript-eslint";

const REACT = ["react", "react-dom", "@react-three/*", "leva", "zustand"];
const HOSTS = [...REACT, "three", "three/*", "node:*"];
const HOST_GLOBALS = ["window", "document", "navigator", "localStorage", "fetch", "process", "Buffer"];

/**
 * Imports run one way. In each folder named here, a part may import from the parts listed after it, and not
 * from those before it or beside it in the same brackets. "." stands for the folder's own files.
 */
const ORDER = {
  src: [
    ".",
    ["app", "cli", "page"],
    ["three", "formats"],
    ["fitting", "figures"],
    "mesh",
    ["geometry", "simd"],
    "basis",
  ],
  "src/app": [".", "shell", "views", "plot", "commands", "ui", "tasks", ["state", "styles"]],
  "src/app/views": [["surface", "curves", "basis", "approximation"]],
  "src/geometry": ["operations", "seams", "evaluate", "."],
};

/** The packages and globals that a layer must do without. */
const BARRED = {
  basis: HOSTS,
  geometry: HOSTS,
  mesh: HOSTS,
  fitting: HOSTS,
  figures: HOSTS,
  formats: HOSTS,
  three: [...REACT, "node:*"],
  app: ["node:*"],
  cli: [...REACT, "three", "three/*"],
};

function partOf(file, folder) {
  const [first, ...rest] = relative(join(import.meta.dirname, folder), file).split(sep);
  return first === ".." ? undefined : rest.length > 0 ? first : ".";
}

function faultOf(file, target) {
  if (partOf(file, "src") === "cli" && partOf(target, "src") === "three") return "cli must not import three.";
  for (const [folder, order] of Object.entries(ORDER)) {
    const [from, to] = [partOf(file, folder), partOf(target, folder)];
    if (!from || !to || from === to) continue;
    const ranks = [from, to].map((part) => order.findIndex((rank) => [rank].flat().includes(part)));
    if (ranks.includes(-1)) return `Give ${ranks[0] < 0 ? from : to} its place in the order of ${folder}.`;
    if (ranks[1] <= ranks[0]) return `In ${folder}, ${from} must not import ${to}: imports run one way.`;
  }
  return undefined;
}

const oneWay = {
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration"({ source }) {
      if (!source?.value?.startsWith(".")) return;
      const message = faultOf(context.filename, join(dirname(context.filename), source.value));
      if (message) context.report({ node: source, message });
    },
  }),
};

export default defineConfig(
  {
    ignores: [
      "dist",
      "test-results",
      "src/simd/binary.ts",
      "src/figures/font.ts",
      "src/formats/write/page-script.ts",
    ],
  },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["tests/**", "*.config.*", "src/**/build*.js"], rules: { "no-undef": "off" } },
  {
    files: ["src/**"],
    plugins: { layout: { rules: { "one-way": oneWay } } },
    rules: {
      "layout/one-way": "error",
      "no-console": "error",
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  { files: ["src/app/**"], ...reactHooks.configs.flat.recommended },
  Object.entries(BARRED).map(([layer, packages]) => ({
    files: [`src/${layer}/**/*.{ts,tsx}`],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: `^(${packages.join("|").replaceAll("*", ".*")})$`, message: `Not for src/${layer}.` },
          ],
        },
      ],
      "no-restricted-globals": packages === HOSTS ? ["error", ...HOST_GLOBALS] : "off",
    },
  })),
);
