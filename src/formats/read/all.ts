// Every format that can be read. Each says for itself how sure it is of a file.
export { bezierview } from "./nets/bezierview.ts";
export { bpt, cs184 } from "./nets/bpt.ts";
export { geomdl } from "./nets/geomdl.ts";
export { geomview } from "./nets/geomview.ts";
export { newell } from "./nets/newell.ts";
export { gltf, html, lupas } from "./own-files.ts";
export { columns, table } from "./tables/readers.ts";
export { povray } from "./nets/povray.ts";
export { renderman } from "./nets/renderman.ts";
export { svg } from "./svg/svg.ts";
export { geomdlJson } from "./splines/geomdl-json.ts";
export { gotools } from "./splines/gotools.ts";
export { iges } from "./splines/iges/iges.ts";
export { step } from "./splines/step/step.ts";
export { wavefront } from "./splines/wavefront.ts";
