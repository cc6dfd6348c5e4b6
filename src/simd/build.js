// Compiles rows.as.ts into binary.ts. As text in a module, it needs no loader in any bundler.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const baseDir = fileURLToPath(new URL(".", import.meta.url));
const flags = "-O3 --enable simd --runtime stub --noAssert --initialMemory 2 --outFile rows.wasm".split(" ");
const { error, stderr } = await asc.main(["rows.as.ts", "--baseDir", baseDir, ...flags], {
  writeFile: (_, bytes) =>
    writeFileSync(
      `${baseDir}binary.ts`,
      `// Made by build.js.\nexport const BINARY: string = "${btoa(String.fromCharCode(...bytes))}";\n`,
    ),
});
if (error) throw new Error(stderr.toString());
