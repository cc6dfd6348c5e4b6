import { BEZIER, kernelOf, type Basis } from "../../basis/basis.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { acceptCurve, copyModel } from "../accept.ts";
import { checkPoint } from "../check.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { modelOf, type Curve, type Model, type Patch } from "../model.ts";
import { add, type Vec3 } from "../vector.ts";
import { conicSegment } from "./conics.ts";

/**
 * Turns a curve about the y axis into a model of four patches, with u along the curve and normals outwards.
 * The weights make it exactly round in the basis `around`, which becomes the model's v.
 *
 * @example
 * const vase = revolve({ basis: presets.lupasQ(0.5), points: [[0, 0, 0], [2, 0, 0], [0.5, 3, 0]] });
 */
export function revolve(curve: Curve, around: Basis = BEZIER): Model {
  acceptCurve(curve);
  const quarter = conicSegment(
    [
      [1, 0, 0],
      [1, 1, 0],
      [0, 1, 0],
    ],
    Math.SQRT2 - 1,
    around,
  );
  const turn = enclosesToTheLeft(curve) ? 1 : -1;
  const weights = curve.points.map((_, i) =>
    quarter.points.map((_, j) => (curve.weights?.[i] ?? 1) * (quarter.weights?.[j] ?? 1)),
  );
  // Quarter turns are applied as swaps, so that neighbours share their points to the last bit.
  const patches = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ].map(([cos, sin]): Patch => ({
    points: curve.points.map(([x, y, z]) =>
      quarter.points.map(([a, b]): Vec3 => {
        const [c, s] = [cos * a - sin * b, turn * (sin * a + cos * b)];
        return [x * c - z * s + 0, y, x * s + z * c + 0];
      }),
    ),
    weights,
  }));
  return copyModel(modelOf({ up: "y", u: curve.basis, v: around, patches }));
}

/** Drags a curve along the vector `offset` into a model of one patch, with u along the curve. */
export function extrude(curve: Curve, offset: Vec3): Model {
  acceptCurve(curve);
  checkPoint(offset, "offset");
  const patch: Patch = {
    points: curve.points.map((point) => [point, add(point, offset)]),
    ...(curve.weights && { weights: curve.weights.map((weight) => [weight, weight]) }),
  };
  return copyModel(modelOf({ up: "y", u: curve.basis, patches: [patch] }));
}

/** The sign of the volume ∫ r² dy inside the turned curve. Its control polygon may enclose the opposite. */
function enclosesToTheLeft(curve: Curve): boolean {
  // Fine enough that only a volume of under a thousandth of the curve's box could get the wrong sign.
  const steps = 64 * Math.ceil(kernelOf(curve.basis).detail(curve.points.length - 1));
  const points = evenSteps(steps)
    .map(curveAlong(curve))
    .map(({ point }) => point);
  const radii = points.map(([x, , z]) => Math.hypot(x, z));
  const slices = points
    .slice(1)
    .map(
      (point, i) => (radii[i] ** 2 + radii[i] * radii[i + 1] + radii[i + 1] ** 2) * (point[1] - points[i][1]),
    );
  return slices.reduce((sum, slice) => sum + slice) >= 0;
}
