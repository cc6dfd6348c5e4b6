import { evenSteps } from "../../basis/numbers.ts";
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import { surfaceAlong } from "../../geometry/evaluate/surface.ts";
import { modelBounds, surfaceAt, type Model } from "../../geometry/model.ts";
import {
  add,
  boundsOf,
  centreOf,
  cross,
  diagonalOf,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../geometry/vector.ts";
import type { Camera } from "./settings.ts";

/** The tangent of half the vertical field of view. */
export const HALF_VIEW = Math.tan((15 * Math.PI) / 180);
/** A window of any shape shows at least a region this much wider than high, so an overview needs no window size. */
export const SAFE_ASPECT = 1.2;
/** Directions from the target to the camera, on the stage. Straight up would leave the roll undefined. */
export const VIEWS = {
  home: [0.5, 0.56, 1],
  front: [0, 0, 1],
  right: [1, 0, 0],
  top: [0, 1, 1e-4],
} as const satisfies Record<string, Vec3>;

const MARGIN = 1.2;

/** A direction of the model, on the stage. */
export function upright([x, y, z]: Vec3, up: Model["up"]): Vec3 {
  return up === "z" ? [x, z, -y] : [x, y, z];
}

/** A direction on the stage, in the model. */
export function unturned([x, y, z]: Vec3, up: Model["up"]): Vec3 {
  return up === "z" ? [x, -z, y] : [x, y, z];
}

/** Centres the stage on the model, and backs off along `direction` until all of it is in view. */
export function overviewCamera(model: Model, withNet: boolean, direction: Vec3 = VIEWS.home): Camera {
  const points = outline(model, withNet);
  const bounds = boundsOf(points);
  const [origin, unit] = [centreOf(bounds), diagonalOf(bounds) || diagonalOf(modelBounds(model)) || 1];
  const back = normalize(direction);
  const right = normalize(cross([0, 1, 0], back));
  const above = cross(back, right);
  const staged = points.map((point) => upright(scale(subtract(point, origin), 1 / unit), model.up));
  // Along each axis of the picture, the eye stands where two planes that just touch the model meet.
  const [across, upward] = [right, above].map((axis) => {
    const slope = ((axis === right ? SAFE_ASPECT : 1) * HALF_VIEW) / MARGIN;
    const [high, low] = [1, -1].map((side) =>
      staged.reduce(
        (most, point) => Math.max(most, side * dot(point, axis) + slope * dot(point, back)),
        staged.length > 0 ? -Infinity : 0,
      ),
    );
    return { shift: scale(axis, (high - low) / 2), distance: (high + low) / 2 / slope };
  });
  const target = add(across.shift, upward.shift);
  const position = add(target, scale(back, Math.max(across.distance, upward.distance, 1)));
  return { origin: [...origin], unit, position: [...position], target: [...target] };
}

/** Enough points of the model to tell its extent. */
function outline(model: Model, withNet: boolean): Vec3[] {
  const steps = evenSteps(Math.ceil(24 / Math.sqrt(model.patches.length || 1)));
  const patches = model.patches.flatMap(({ points }, patch) => {
    if (model.patches.length > 500) return points.flat();
    const along = surfaceAlong(surfaceAt(model, patch));
    return [...steps.flatMap((x) => steps.map((y) => along(x, y).point)), ...(withNet ? points.flat() : [])];
  });
  const curves = model.curves.flatMap((curve) => [
    ...evenSteps(8)
      .map(curveAlong(curve))
      .map(({ point }) => point),
    ...curve.points,
  ]);
  return [...patches, ...curves];
}
