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

/** The stage shows model point p at (stretch · p − origin) / unit, turned so that y is up; the camera stands on the stage. */
export interface Camera {
  /** A factor for each coordinate, where they are different quantities. */
  readonly stretch?: Vec3;
  readonly origin: Vec3;
  readonly unit: number;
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

/** The room round a model, and round a box of axes with its labels. */
export const MARGINS = { plain: 1.2, axes: 1.36 };

/** The direction to a camera that is so many degrees round from the front, and so many above the floor. */
export function viewAt(azimuth: number, elevation: number): Vec3 {
  const [round, up] = [azimuth, clamp(elevation, -89.99, 89.99)].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.sin(round) * Math.cos(up), Math.sin(up), Math.cos(round) * Math.cos(up)];
}

/** A direction of the model, on the stage. */
export function upright([x, y, z]: Vec3, up: Model["up"]): Vec3 {
  return up === "z" ? [x, z, -y] : [x, y, z];
}

/** A direction on the stage, in the model. */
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
  let [facing, area] = [ORIGIN, 0];
  for (const { points } of netsOf(model)) {
    for (let i = 1; i < points.length; i++) {
      for (let j = 1; j < points[i].length; j++) {
        const cell = cross(
          subtract(points[i][j], points[i - 1][j - 1]),
          subtract(points[i - 1][j], points[i][j - 1]),
        );
        [facing, area] = [add(facing, cell), area + Math.hypot(...cell)];
      }
    }
  }
  const [[x, y, z], towards] = [VIEWS.home, upright(facing, model.up)];
  // A shape that is nearly closed faces every way about equally.
  if (dot(towards, VIEWS.home) >= -0.1 * area) return VIEWS.home;
  return [
    towards[0] < -Math.abs(towards[2]) / 2 ? -x : x,
    towards[1] < 0 ? y / 4 : y,
    towards[2] < 0 ? -z : z,
  ];
}

export const cornersOf = ({ min, max }: Bounds): Vec3[] =>
  Array.from({ length: 8 }, (_, k) => [
    (k & 1 ? max : min)[0],
    (k & 2 ? max : min)[1],
    (k & 4 ? max : min)[2],
  ]);

/** `size` stands in for that of the points, if they are all in one place. */
export function cameraAround(
  points: readonly Vec3[],
  up: Model["up"],
  direction: Vec3,
  margin: number,
  size = 1,
): Camera {
  const bounds = boundsOf(points);
  const [origin, unit] = [centreOf(bounds), diagonalOf(bounds) || size || 1];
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

/** Enough points of the model to tell its extent. */
function outline(given: Model, withNet: boolean): Vec3[] {
  const count = patchCountOf(given);
  // So many patches lie close to their nets.
  const isDense = count > 500;
  const model = isDense ? given : inSpans(given);
  const steps = evenSteps(Math.ceil(24 / Math.sqrt(count || 1)));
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
