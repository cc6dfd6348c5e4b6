// One line per format that can be written. The export dialog and the command line derive from these.
export { csv } from "./csv.ts";
export { glb, gltf } from "./gltf/gltf.ts";
export { lupas } from "./lupas.ts";
export { obj } from "./obj.ts";
export { step } from "./step/step.ts";
export { stl } from "./stl.ts";
