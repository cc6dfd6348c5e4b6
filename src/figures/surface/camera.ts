// The camera as plain data, and where to put it so that a model is in view. The viewer and exported figures
// share it.
//
// The camera stands on the "stage": the world space in which the model is centred, of size 1, and has y up. So
// the same numbers serve a model of any size, place and up axis.

import { clamp, evenSteps } from "../../basis/numbers.ts";
import { PLAIN_AXES, axesOf, stretchedModel, isStretched } from "../../geometry/axes.ts";
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import { surfaceAlong } from "../../geometry/evaluate/surface.ts";
import {
  type Model,
  modelBounds,
  netsOf,
  pointsOf,
  splineSurfacesOf,
  surfaceAt,
} from "../../geometry/model.ts";
import { patchCountOf, inSpans, curvesWithSpans } from "../../geometry/spans.ts";
import {
  add,
  type Bounds,
  boundsOf,
  centreOf,
  cross,
  diagonalOf,
  dot,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from "../../geometry/vector.ts";

/**
 * Where the model is on the stage, and where the eye is. Model point p is at (stretch · p − origin) / unit,
 * turned so that y is up.
 */
export interface Camera {
  /** A factor for each coordinate, where they are different quantities. */
  readonly stretch?: Vec3;
  /** The point of the stretched model that is at the middle of the stage. */
  readonly origin: Vec3;
  /** The length in the stretched model that is 1 on the stage. */
  readonly unit: number;
  /** The eye and the point that it looks at, both on the stage. */
  readonly position: Vec3;
  readonly target: Vec3;
}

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

/** How much larger the picture is than a model, and than a box of axes, which needs room for its labels. */
export const MARGINS = { plain: 1.2, axes: 1.36 };

/** The direction to a camera that is so many degrees round from the front, and so many above the floor. */
export function viewAt(azimuth: number, elevation: number): Vec3 {
  const [round, up] = [azimuth, clamp(elevation, -89.99, 89.99)].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.sin(round) * Math.cos(up), Math.sin(up), Math.cos(round) * Math.cos(up)];
}

/** Turns a direction of the model into one on the stage, where y is up. */
export function upright([x, y, z]: Vec3, up: Model["up"]): Vec3 {
  return up === "z" ? [x, z, -y] : [x, y, z];
}

/** Turns a direction on the stage back into one of the model. It is the inverse of {@link upright}. */
export function unturned([x, y, z]: Vec3, up: Model["up"]): Vec3 {
  return up === "z" ? [x, -z, y] : [x, y, z];
}

/** Centres the stage on the model, and backs off along `direction` until all of it is in view. */
export function overviewCamera(
  given: Model,
  { net, axes, trueScale }: { net: boolean; axes: boolean; trueScale?: boolean },
  direction: Vec3 = VIEWS.home,
): Camera {
  const { stretch } = trueScale ? PLAIN_AXES : axesOf(given);
  const model = stretchedModel(given, stretch);
  const points = axes ? cornersOf(modelBounds(model)) : outline(model, net);
  const margin = axes ? MARGINS.axes : MARGINS.plain;
  const camera = cameraAround(points, model.up, direction, margin, diagonalOf(modelBounds(model)));
  return isStretched(stretch) ? { ...camera, stretch } : camera;
}

/** The usual direction, unless that would show mostly the back of an open surface, as of half a hull. */
export function frontView(model: Model): Vec3 {
  // The sum of the cells' normals, each weighted by its area, is the way that the surface faces as a whole.
  let facing = ORIGIN;
  let area = 0;
  for (const { points } of netsOf(model)) {
    for (let i = 1; i < points.length; i++) {
      for (let j = 1; j < points[i].length; j++) {
        const cell = cross(
          subtract(points[i][j], points[i - 1][j - 1]),
          subtract(points[i - 1][j], points[i][j - 1]),
        );
        facing = add(facing, cell);
        area += Math.hypot(...cell);
      }
    }
  }
  const [x, y, z] = VIEWS.home;
  const towards = upright(facing, model.up);
  // A shape that is nearly closed faces every way about equally.
  if (dot(towards, VIEWS.home) >= -0.1 * area) return VIEWS.home;
  // The camera goes round to the side that the surface faces. If that is downwards, it is only lowered.
  return [
    towards[0] < -Math.abs(towards[2]) / 2 ? -x : x,
    towards[1] < 0 ? y / 4 : y,
    towards[2] < 0 ? -z : z,
  ];
}

/** The eight corners of a box. */
export const cornersOf = ({ min, max }: Bounds): Vec3[] =>
  Array.from({ length: 8 }, (_, k) => [
    (k & 1 ? max : min)[0],
    (k & 2 ? max : min)[1],
    (k & 4 ? max : min)[2],
  ]);

/**
 * A camera that looks from `direction` and has all the points in view, with a margin as in {@link MARGINS}.
 * `size` stands in for that of the points, if they are all in one place.
 */
export function cameraAround(
  points: readonly Vec3[],
  up: Model["up"],
  direction: Vec3,
  margin: number,
  size = 1,
): Camera {
  const bounds = boundsOf(points);
  const origin = centreOf(bounds);
  const unit = diagonalOf(bounds) || size || 1;
  const back = normalize(direction);
  const right = normalize(cross([0, 1, 0], back));
  const above = cross(back, right);
  const staged = points.map((point) => upright(scale(subtract(point, origin), 1 / unit), up));
  // Along each axis of the picture, the eye stands where two planes that just touch the model meet.
  const [across, upward] = [right, above].map((axis) => {
    const slope = ((axis === right ? SAFE_ASPECT : 1) * HALF_VIEW) / margin;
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

/** More patches than this lie so close to their nets that the nets tell the extent. */
const MOST_SAMPLED_PATCHES = 500;
/** About so many steps are taken each way over the whole model, however many patches share them. */
const OUTLINE_STEPS = 24;

/** Enough points of the model to tell its extent. */
function outline(given: Model, withNet: boolean): Vec3[] {
  const count = patchCountOf(given);
  const isDense = count > MOST_SAMPLED_PATCHES;
  const model = isDense ? given : inSpans(given);
  const steps = evenSteps(Math.ceil(OUTLINE_STEPS / Math.sqrt(count || 1)));
  const samples = (isDense ? [] : model.patches).flatMap((_, patch) => {
    const along = surfaceAlong(surfaceAt(model, patch));
    return steps.flatMap((x) => steps.map((y) => along(x, y).point));
  });
  const patches = [...samples, ...(withNet || isDense ? pointsOf(netsOf(given)) : [])];
  const curves = curvesWithSpans(given).flatMap((curve) => [
    ...evenSteps(8)
      .map(curveAlong(curve))
      .map(({ point }) => point),
    ...curve.points,
  ]);
  return [...patches, ...curves];
}

/** A net of more patches would bury its surface. */
const MOST_PATCHES_WITH_NET = 2;
/** The same for the points of splines. */
const MOST_SPLINE_POINTS_WITH_NET = 200;

/** Whether the control net explains the shape, and so is shown at first. */
export const hasCoarseNet = (model: Model): boolean =>
  model.patches.length <= MOST_PATCHES_WITH_NET &&
  pointsOf(splineSurfacesOf(model)).length <= MOST_SPLINE_POINTS_WITH_NET;
