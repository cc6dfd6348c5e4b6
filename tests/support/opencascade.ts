import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { outputOf } from "./programs.ts";

/** What OpenCascade makes of a STEP file, in millimetres, and how far the furthest of `points` is from it. */
export function inspectStep(folder, bytes, points = []) {
  writeFileSync(join(folder, "model.step"), bytes);
  return inspectFile(join(folder, "model.step"), folder, points);
}

/** The same for a STEP or IGES file on disk. The distance is to `parts`: F for faces and E for edges. */
export function inspectFile(path, folder, points = [], parts = "F E") {
  const read = /\.ig/.test(path)
    ? `igesbrep {${path}} shape *`
    : `stepread {${path}} read *\n renamevar read_1 shape`;
  const script = `
    pload MODELING DATAEXCHANGE
    ${read}
    puts [checkshape shape]
    puts [nbshapes shape]
    puts [tolerance shape]
    compound solids
    foreach solid [explode shape So] { add $solid solids }
    if {[regexp SOLID [whatis shape]]} { add shape solids }
    puts "area [lindex [sprops shape 1e-7 -full] 2]"
puts [vprops solids 1e-9 -full]
    # A point inside a solid is at distance 0 from it, so measure to the faces and the free curves.
    compound skin
    foreach kind {${parts}} { foreach part [explode shape $kind] { add $part skin } }
    if {[regexp FACE|EDGE [whatis shape]]} { add shape skin }
    foreach {x y z} {${points.flat().join(" ")}} {
      vertex probe $x $y $z
      distmini gap probe skin
      puts "distance [dval gap_val]"
    }`;
  writeFileSync(join(folder, "inspect.tcl"), script);
  const log = outputOf("occt-draw", ["-b", "-f", "inspect.tcl"], { cwd: folder });
  const number = (pattern) => Number(pattern.exec(log)?.[1]);
  const distances = [...log.matchAll(/^distance (\S+)/gm)].map((match) => Number(match[1]));
  if (distances.length !== points.length) throw new Error(`OpenCascade stopped early:\n${log}`);
  return {
    isValid: log.includes("This shape seems to be valid") && !/\bERR\b|Fails? Count/i.test(log),
    faces: number(/FACE +: (\d+)/),
    shells: number(/SHELL +: (\d+)/),
    solids: number(/SOLID +: (\d+)/),
    volume: number(/Mass : +(\S+)/),
    area: number(/^area (\S+)/m),
    tolerance: number(/Tolerance MAX=(\S+)/),
    distance: Math.max(0, ...distances),
  };
}
