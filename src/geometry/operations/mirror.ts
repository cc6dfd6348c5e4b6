// Completes a symmetric model from one half of it.

import { pointNumberer } from "../coincidence.ts";
import { type Edge, edgePolygon } from "../edges.ts";
import {
  type Model,
  netsOf,
  netBounds,
  type Patch,
  pointsOf,
  splineAt,
  type SplineSurface,
  withCaps,
  withSplines,
  splinesOf,
} from "../model.ts";
import { type Plane, heightOver, planeThrough, liesIn } from "../plane.ts";
import { endOf } from "../polygon.ts";
import { flipPatches } from "../seams/align.ts";
import { capOutlinesOf, withCapsAt } from "../seams/caps.ts";
import { cross, diagonalOf, length, meanOf, normalize, scale, subtract, type Vec3 } from "../vector.ts";
import type { PatchEdit } from "./edit-patches.ts";
import { refsOn, pointAt, refOn } from "./edit-points.ts";
import { flippedSpline } from "./edit-splines.ts";

/** Points within this share of the model's size of a plane lie in it, which allows for a file's rounding. */
const ON_PLANE = 1e-5;

/** Adds the mirror images of patches and splines, with their caps and facing the same way out, except where an image is there already. */
export function mirrorPatches(model: Model, chosen: readonly number[], plane: Plane): PatchEdit {
  const nets = netsOf(model);
  const numberOf = pointNumberer(nets);
  const onPlane = ON_PLANE * diagonalOf(netBounds(nets));
  const imageOf = (point: Vec3): Vec3 => {
    const height = heightOver(plane, point);
    // A rim that a file's rounding has left beside the plane must still meet its image.
    return Math.abs(height) <= onPlane ? point : subtract(point, scale(plane.normal, 2 * height));
  };
  // Nets with the same points in any order get the same key.
  const keyOf = (net: Patch): string => String(pointsOf([net]).map(numberOf).sort());
  const present = new Set(nets.map(keyOf));
  const imagesOf = (indices: readonly number[]): Patch[] =>
    indices
      .map((net) => ({ ...nets[net], points: nets[net].points.map((row) => row.map(imageOf)) }))
      .filter((image) => !present.has(keyOf(image)));
  const patches = imagesOf(chosen.filter((net) => !splineAt(model, net)));
  const splines = imagesOf(chosen.filter((net) => splineAt(model, net))) as SplineSurface[];
  const turned = flipPatches({ ...model, patches }, new Set(patches.keys())).patches;
  const open = { ...withCaps(model, []), patches: [...model.patches, ...turned] };
  const outlines = capOutlinesOf(model);
  const images = outlines.map((loops) => loops.map((outline) => outline.map(imageOf)));
  return {
    model: withCapsAt(withSplines(open, [...splinesOf(model), ...splines.map(flippedSpline)]), [
      ...outlines,
      ...images,
    ]),
    changed: patches.length + splines.length,
  };
}

/** The plane of these sides, if they are flat. For straight ones it is the plane that the surface meets squarely. */
export function planeOfRims(model: Model, rims: readonly Edge[]): Plane | undefined {
  if (rims.length === 0) return undefined;
  const nets = netsOf(model);
  const tolerance = ON_PLANE * diagonalOf(netBounds(nets));
  const points = rims.flatMap((edge) => edgePolygon(nets, edge).points);
  const plane = planeThrough(points, tolerance);
  if (plane) return liesIn(plane, points, tolerance) ? plane : undefined;
  const [rim] = rims;
  const along = normalize(subtract(endOf(edgePolygon(nets, rim), 1), points[0]));
  const legs = refsOn(nets, rim).map((ref, k) =>
    subtract(pointAt(model, refOn(nets, rim, k, 1)), pointAt(model, ref)),
  );
  const across = cross(along, cross(along, meanOf(legs)));
  return length(across) > tolerance ? { point: points[0], normal: normalize(across) } : undefined;
}
