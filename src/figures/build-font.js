// Writes font.ts, the font that PDFs embed. As text in a module, it needs no loader in any bundler.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateRawSync } from "node:zlib";

const read = (file) => readFileSync(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/${file}`));
// It has Greek, Cyrillic and mathematical signs, and is about as wide as the Helvetica that figures are laid out for.
const font = deflateRawSync(read("ttf/DejaVuSansCondensed.ttf")).toString("base64");
writeFileSync(
  new URL("font.ts", import.meta.url),
  `/*! DejaVu Sans Condensed\n${read("LICENSE")}*/\n// Made by build-font.js.\nexport const FONT: string = "${font}";\n`,
);
