// One line per format that can be read. Each says for itself how sure it is of a file.
export { bezierview } from "./nets/bezierview.ts";
export { bpt } from "./nets/bpt.ts";
export { columns } from "./tables/columns.ts";
export { cs184 } from "./nets/cs184.ts";
export { geomdl } from "./nets/geomdl.ts";
export { geomview } from "./nets/geomview.ts";
export { gltf } from "./gltf.ts";
export { lupas } from "./lupas.ts";
export { newell } from "./nets/newell.ts";
export { table } from "./tables/table.ts";
