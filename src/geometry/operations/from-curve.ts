import { acceptOptions, checkChoice, finiteNumber, refuseValue } from "../../basis/arguments.ts";
import { type Basis, BEZIER, kernelOf } from "../../basis/basis.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { copyModel } from "../accept.ts";
import { checkPatchCount, checkPoint } from "../check.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { chainFrom } from "../evaluate/lengths.ts";
import { type Curve, type Model, modelOf, type Patch } from "../model.ts";
import { add, type Vec3 } from "../vector.ts";
import { unitArcs } from "./conics.ts";
import { convertCurve } from "./convert.ts";

export interface RevolveOptions {
  /** In radians; the default is a whole turn. */
  readonly angle?: number;
  /** The default is "y". */
  readonly axis?: "x" | "y" | "z";
}

/**
 * Turns a curve, or a chain of them, about a coordinate axis. Each curve gives a patch for each quarter turn or part
 * of one, with u along the curve and normals outwards. The weights make it exactly round in the basis `around`, which
 * becomes the model's v.
 *
 * @example
 * const vase = revolve({ basis: presets.lupasQ(0.5), points: [[0, 0, 0], [2, 0, 0], [0.5, 3, 0]] });
 */
export function revolve(
  profile: Curve | readonly Curve[],
  around: Basis = BEZIER,
  options: RevolveOptions = {},
): Model {
  const chain = inOneBasis(profile);
  options = acceptOptions(options);
  const { axis = "y" } = options;
  checkChoice("axis", axis, ["x", "y", "z"]);
  const angle = finiteNumber("angle", options.angle ?? 2 * Math.PI);
  if (!(angle !== 0 && Math.abs(angle) <= 2 * Math.PI * (1 + 1e-12)))
    refuseValue("angle", "more than 0 and at most 2π radians, either way", angle);
  const along = "xyz".indexOf(axis);
  // A positive angle turns the second of these towards the first, as the right hand does.
  const [first, second] = [(along + 2) % 3, (along + 1) % 3];
  const isWhole = Math.abs(angle) >= 2 * Math.PI;
  const way = enclosesToTheLeft(chain, along) ? 1 : -1;
  const ends = isWhole ? [0, 2 * Math.PI * way] : angle * way < 0 ? [0, -angle] : [-angle, 0];
  const arcs = unitArcs(ends[0], ends[1]).map((arc) =>
    convertCurve({ basis: BEZIER, ...arc }, around, { balanced: true }),
  );
  const turned = (point: Vec3, [cos, sin]: Vec3): Vec3 => {
    const moved: [number, number, number] = [...point];
    moved[first] = point[first] * cos - point[second] * sin + 0;
    moved[second] = point[first] * sin + point[second] * cos + 0;
    return moved;
  };
  // A stretch along the axis itself has no area.
  const offAxis = chain.filter(({ points }) =>
    points.some((point) => point[first] !== 0 || point[second] !== 0),
  );
  const patches = (offAxis.length > 0 ? offAxis : chain).flatMap((curve) =>
    arcs.map((arc): Patch => ({
      points: curve.points.map((point) => arc.points.map((corner) => turned(point, corner))),
      weights: curve.points.map((_, i) =>
        arc.points.map((_, j) => (curve.weights?.[i] ?? 1) * (arc.weights?.[j] ?? 1)),
      ),
    })),
  );
  checkPatchCount(patches.length);
  return copyModel(modelOf({ up: axis === "z" ? "z" : "y", u: chain[0].basis, v: around, patches }));
}

/** A model has one basis along u, so the curves are converted to that of the first. */
function inOneBasis(given: Curve | readonly Curve[]): Curve[] {
  const curves = chainFrom(given);
  return curves.map((curve) => {
    return kernelOf(curve.basis).shapeKey === kernelOf(curves[0].basis).shapeKey
      ? curve
      : convertCurve(curve, curves[0].basis, { balanced: true });
  });
}

/** Drags a curve, or a chain of them, along the vector `offset`. Each gives one patch, with u along the curve. */
export function extrude(profile: Curve | readonly Curve[], offset: Vec3): Model {
  const chain = inOneBasis(profile);
  checkPoint(offset, "offset");
  const patches = chain.map(({ points, weights }): Patch => ({
    points: points.map((point) => [point, add(point, offset)]),
    ...(weights && { weights: weights.map((weight) => [weight, weight]) }),
  }));
  return copyModel(modelOf({ up: "y", u: chain[0].basis, patches }));
}

/** The sign of the volume ∫ r² dy inside the turned curve. Its control polygon may enclose the opposite. */
function enclosesToTheLeft(chain: readonly Curve[], axis: number): boolean {
  return chain.reduce((sum, curve) => sum + turnedVolume(curve, axis), 0) >= 0;
}

function turnedVolume(curve: Curve, axis: number): number {
  // Fine enough that only a volume of under a thousandth of the curve's box could get the wrong sign.
  const steps = 64 * Math.ceil(kernelOf(curve.basis).detail(curve.points.length - 1));
  const points = evenSteps(steps)
    .map(curveAlong(curve))
    .map(({ point }) => point);
  const radii = points.map((point) => Math.hypot(...point.toSpliced(axis, 1)));
  const slices = points
    .slice(1)
    .map(
      (point, i) =>
        (radii[i] ** 2 + radii[i] * radii[i + 1] + radii[i + 1] ** 2) * (point[axis] - points[i][axis]),
    );
  return slices.reduce((sum, slice) => sum + slice);
}
