import { build } from "vite";

/** tests/browser/shader-harness.ts as one script, with this package as three.js. */
export async function harnessWith(three) {
  const [{ output }] = await build({
    configFile: false,
    publicDir: false,
    logLevel: "silent",
    resolve: { alias: [{ find: /^three(?=$|\/)/, replacement: three }] },
    build: {
      write: false,
      minify: false,
      lib: { entry: "tests/browser/shader-harness.ts", formats: ["iife"], name: "harness" },
    },
  });
  return output[0].code;
}
