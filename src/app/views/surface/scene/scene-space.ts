// The scene has coordinates of its own, in which y is up and the camera's origin and unit are 0 and 1. Points
// are converted in double precision, before they are rounded to 32 bits for the GPU.

import { PLAIN_AXES } from "../../../../geometry/axes.ts";
import type { Model } from "../../../../geometry/model.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";

/** Takes points of the model to the scene's coordinates, three numbers each. */
export type ToScene = (points: readonly Vec3[]) => Float32Array;

/** Makes the conversion for a camera's origin, unit and stretch, and for the model's up axis. */
export function sceneTransform(
  origin: Vec3,
  unit: number,
  up: Model["up"],
  stretch = PLAIN_AXES.stretch,
): ToScene {
  // This does what `upright` does, but without an array for each of what may be half a million points.
  const [high, deep, sign] = up === "z" ? [2, 1, -1] : [1, 2, 1];
  return (points) => {
    const coordinates = new Float32Array(3 * points.length);
    for (let k = 0; k < points.length; k++) {
      coordinates[3 * k] = (stretch[0] * points[k][0] - origin[0]) / unit;
      coordinates[3 * k + 1] = (stretch[high] * points[k][high] - origin[high]) / unit;
      coordinates[3 * k + 2] = (sign * (stretch[deep] * points[k][deep] - origin[deep])) / unit;
    }
    return coordinates;
  };
}

/** The model's axes, with the colours that the gizmos give them. */
export const AXES: readonly { name: string; direction: Vec3; color: string }[] = [
  { name: "x", direction: [1, 0, 0], color: "#d92d3a" },
  { name: "y", direction: [0, 1, 0], color: "#237c36" },
  { name: "z", direction: [0, 0, 1], color: "#2666d9" },
];
