import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { outputOf } from "./programs.ts";

/** What admesh makes of an STL file, with no repairs. */
export function inspectStl(folder, bytes) {
  writeFileSync(join(folder, "model.stl"), bytes);
  const log = outputOf("admesh", ["--exact", "--normal-directions", "model.stl"], { cwd: folder });
  const number = (label) => Number(new RegExp(`${label} *: +(\\S+)`).exec(log)[1]);
  return {
    open: number("Total disconnected facets"),
    backwards: number("Backwards edges") + number("Facets reversed"),
    volume: number("Volume"),
  };
}
