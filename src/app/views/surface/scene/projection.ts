import type { Model } from "../../../../geometry/model.ts";
import {
  add,
  cross,
  distance,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../../geometry/vector.ts";
import { HALF_VIEW, SAFE_ASPECT, unturned } from "../../../state/camera.ts";
import type { Camera } from "../../../state/settings.ts";
import type { Size } from "../../../ui/ViewLayout.tsx";

export interface Pixel {
  readonly x: number;
  readonly y: number;
}

/** Takes model points to the stage, three numbers each. */
export type Stager = (points: readonly Vec3[]) => Float32Array;

export function stagerOf(origin: Vec3, unit: number, up: Model["up"]): Stager {
  // `upright`, without an array for each of what may be half a million points.
  const [high, deep, sign] = up === "z" ? [2, 1, -1] : [1, 2, 1];
  return (points) => {
    const staged = new Float32Array(3 * points.length);
    for (let k = 0; k < points.length; k++) {
      staged[3 * k] = (points[k][0] - origin[0]) / unit;
      staged[3 * k + 1] = (points[k][high] - origin[high]) / unit;
      staged[3 * k + 2] = (sign * (points[k][deep] - origin[deep])) / unit;
    }
    return staged;
  };
}

/** The tangent of half the vertical field of view, widened in a narrow window. */
export const halfViewOf = ({ width, height }: Size): number =>
  HALF_VIEW * Math.max(1, (SAFE_ASPECT * height) / width);

/** The camera's right, up and backward directions, in the model's axes. */
export function cameraAxes({ position, target }: Camera, up: Model["up"]): Vec3[] {
  const back = normalize(subtract(position, target));
  const right = normalize(cross([0, 1, 0], back));
  return [right, cross(back, right), back].map((axis) => unturned(axis, up));
}

/** Between model coordinates and CSS pixels of the picture. */
export interface Projection {
  /** `depth` is in model units, and not above 0 for what a perspective camera has behind it. */
  project(point: Vec3): Pixel & { readonly depth: number };
  /** How much of the model one pixel covers at a point. */
  unitsPerPixel(point: Vec3): number;
  readonly axes: readonly Vec3[];
}

export function projectionOf(camera: Camera, up: Model["up"], orthographic: boolean, size: Size): Projection {
  const axes = cameraAxes(camera, up);
  const [right, above, back] = axes;
  const focus = distance(camera.position, camera.target) * camera.unit;
  // An orthographic camera also sees what lies behind it.
  const setback = orthographic ? 100 * camera.unit : 0;
  const eye = add(
    add(camera.origin, scale(unturned(camera.position, up), camera.unit)),
    scale(back, setback),
  );
  const perPixelAt = (depth: number): number =>
    ((orthographic ? focus : depth) * halfViewOf(size)) / (size.height / 2);
  return {
    axes,
    project(point) {
      const offset = subtract(point, eye);
      const depth = -dot(offset, back);
      const perPixel = perPixelAt(depth);
      return {
        x: size.width / 2 + dot(offset, right) / perPixel,
        y: size.height / 2 - dot(offset, above) / perPixel,
        depth,
      };
    },
    unitsPerPixel: (point) => perPixelAt(dot(subtract(eye, point), back)),
  };
}

export const AXES: readonly { name: string; direction: Vec3; color: string }[] = [
  { name: "x", direction: [1, 0, 0], color: "#d92d3a" },
  { name: "y", direction: [0, 1, 0], color: "#237c36" },
  { name: "z", direction: [0, 0, 1], color: "#2666d9" },
];
