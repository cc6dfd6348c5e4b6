// The camera's projection on the CPU, for vector figures and for whatever the viewer draws over its 3D picture.

import { stretched } from "../../geometry/axes.ts";
import type { Model } from "../../geometry/model.ts";
import { add, cross, distance, dot, normalize, scale, subtract, type Vec3 } from "../../geometry/vector.ts";
import { type Camera, HALF_VIEW, SAFE_ASPECT, unturned } from "./camera.ts";

/** A place in a picture, in CSS pixels from its top left corner. */
export interface Pixel {
  readonly x: number;
  readonly y: number;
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

/** From model coordinates to CSS pixels of the picture. Under a stretch, its lengths and directions are stretched ones. */
export interface Projection {
  /** `depth` is in model units, and not above 0 for what a perspective camera has behind it. */
  project(point: Vec3): Pixel & { readonly depth: number };
  /** How much of the model one pixel covers at a point. */
  unitsPerPixel(point: Vec3): number;
  /** The direction from a point to the eye, of any length. */
  towardsEye(point: Vec3): Vec3;
  /** The camera's right, up and backward directions, in the model's axes. */
  readonly axes: readonly Vec3[];
  readonly isOrthographic: boolean;
}

/** In model sizes. An orthographic camera also sees what lies behind it, so depths are measured from this far back. */
const ORTHOGRAPHIC_SETBACK = 100;

/** The projection onto a picture of this size. An orthographic one has the scale that perspective has at the target. */
export function projectionOf(camera: Camera, up: Model["up"], orthographic: boolean, size: Size): Projection {
  const axes = cameraAxes(camera, up);
  const [right, above, back] = axes;
  const focus = distance(camera.position, camera.target) * camera.unit;
  const setback = orthographic ? ORTHOGRAPHIC_SETBACK * camera.unit : 0;
  const eye = add(
    add(camera.origin, scale(unturned(camera.position, up), camera.unit)),
    scale(back, setback),
  );
  const perPixelAt = (depth: number): number =>
    ((orthographic ? focus : depth) * halfViewOf(size)) / (size.height / 2);
  return {
    axes,
    isOrthographic: orthographic,
    towardsEye: (point) => (orthographic ? back : subtract(eye, stretched(point, camera.stretch))),
    project(point) {
      const offset = subtract(stretched(point, camera.stretch), eye);
      const depth = -dot(offset, back);
      const perPixel = perPixelAt(depth);
      return {
        x: size.width / 2 + dot(offset, right) / perPixel,
        y: size.height / 2 - dot(offset, above) / perPixel,
        depth,
      };
    },
    unitsPerPixel: (point) => perPixelAt(dot(subtract(eye, stretched(point, camera.stretch)), back)),
  };
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** In pixels: how far the mesh on screen may be from the surface, once the camera is at rest. */
export const CLOSE_UP_ERROR = 0.45;
