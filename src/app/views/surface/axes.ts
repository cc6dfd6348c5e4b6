import type { Vec3 } from "../../../geometry/vector.ts";

export const AXES: readonly { name: string; direction: Vec3; color: string }[] = [
  { name: "x", direction: [1, 0, 0], color: "#d92d3a" },
  { name: "y", direction: [0, 1, 0], color: "#237c36" },
  { name: "z", direction: [0, 0, 1], color: "#2666d9" },
];
