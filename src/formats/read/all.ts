// Every format that can be read. Each says for itself how sure it is of a file.
export { bezierview } from "./nets/bezierview.ts";
export { bpt, cs184 } from "./nets/bpt.ts";
export { geomdl } from "./nets/geomdl.ts";
export { geomview } from "./nets/geomview.ts";
export { newell } from "./nets/newell.ts";
export { gltf, lupas } from "./own-files.ts";
export { columns } from "./tables/columns.ts";
export { table } from "./tables/table.ts";
