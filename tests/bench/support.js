// The tests' shapes and independent checks. They are TypeScript, which Node 20 needs Vite to load.
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

export const load = async (name) =>
  (await runnerImport(fileURLToPath(new URL(`../support/${name}.ts`, import.meta.url)))).module;

export const { denseError, distanceToMesh } = await load("mesh-distance");
export const { paperSurface, range } = await load("papers");
export const { bumpyNet, franke, gridOf, lupas, sheet } = await load("shapes");
export const { corpusBytes, corpusPath, hasCorpus } = await load("corpus");
