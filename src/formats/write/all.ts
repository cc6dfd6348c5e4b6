// Every format that can be written. The export dialog and the command line derive from these.
export { csv, lupas } from "./nets.ts";
export { glb, gltf } from "./gltf/gltf.ts";
export { obj } from "./obj.ts";
export { step } from "./step/step.ts";
export { stl } from "./stl.ts";
export { html } from "./html.ts";
export { pdf, svg } from "./svg.ts";
