import { PLAIN_AXES } from "../../../../geometry/axes.ts";
import type { Model } from "../../../../geometry/model.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";

/** Takes model points to the stage, three numbers each. */
export type Stager = (points: readonly Vec3[]) => Float32Array;

export function stagerOf(origin: Vec3, unit: number, up: Model["up"], stretch = PLAIN_AXES.stretch): Stager {
  // `upright`, without an array for each of what may be half a million points.
  const [high, deep, sign] = up === "z" ? [2, 1, -1] : [1, 2, 1];
  return (points) => {
    const staged = new Float32Array(3 * points.length);
    for (let k = 0; k < points.length; k++) {
      staged[3 * k] = (stretch[0] * points[k][0] - origin[0]) / unit;
      staged[3 * k + 1] = (stretch[high] * points[k][high] - origin[high]) / unit;
      staged[3 * k + 2] = (sign * (stretch[deep] * points[k][deep] - origin[deep])) / unit;
    }
    return staged;
  };
}

export const AXES: readonly { name: string; direction: Vec3; color: string }[] = [
  { name: "x", direction: [1, 0, 0], color: "#d92d3a" },
  { name: "y", direction: [0, 1, 0], color: "#237c36" },
  { name: "z", direction: [0, 0, 1], color: "#2666d9" },
];
