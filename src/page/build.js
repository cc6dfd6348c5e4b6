// Bundles main.ts into the script of an exported page, as text in a module for the HTML writer.
import { writeFileSync } from "node:fs";
import { build } from "vite";

const [{ output }] = await build({ mode: "page", logLevel: "warn" });
writeFileSync(
  new URL("../formats/write/page-script.ts", import.meta.url),
  `// Made by src/page/build.js.\nexport const PAGE_SCRIPT: string = ${JSON.stringify(output[0].code)};\n`,
);
