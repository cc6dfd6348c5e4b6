// Surfaces that a profile curve sweeps out, by turning about an axis or by moving along a line.

import {
  acceptOptions,
  checkChoice,
  checkWhole,
  finiteNumber,
  isRecord,
  LIMITS,
  refuseValue,
} from "../../basis/arguments.ts";
import { type Basis, BEZIER, kernelOf } from "../../basis/basis.ts";
import { within } from "../../basis/errors.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { copyModel } from "../accept.ts";
import { checkModel, checkPatchCount, checkPoint, checkSpline } from "../check.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { chainFrom } from "../evaluate/lengths.ts";
import {
  type Curve,
  type Model,
  modelOf,
  type Patch,
  type SplineCurve,
  type SplineOption,
  withSplines,
} from "../model.ts";
import type { Polygon } from "../polygon.ts";
import { curvesOfSpline } from "../spans.ts";
import { add, type Vec3 } from "../vector.ts";
import { TURN_ROUNDING, unitArcs } from "./conics.ts";
import { convertCurve } from "./convert.ts";
import { roundPolygon, CLOSED_CUBIC, splineOfChain } from "./new-splines.ts";

export const USUAL_RING_POINTS = 8;

export interface RevolveOptions extends SplineOption {
  /** In radians; the default is a whole turn. */
  readonly angle?: number;
  /** The default is "y". */
  readonly axis?: "x" | "y" | "z";
  /** For a spline that makes a whole turn, the points in each ring. The default is 8. */
  readonly ringPoints?: number;
}

/**
 * Turns a curve, or a chain of them, about a coordinate axis. Each curve gives a patch for each quarter turn or part
 * of one, with u along the curve and normals outwards. The weights make it exactly round in the basis `around`, which
 * becomes the model's v.
 *
 * With `splines`, the result is one spline, and the profile may be a spline curve. A whole turn is then a closed cubic, which
 * at p = q is round to 0.12 % with 8 points in a ring, and which q2 turns into as many facets.
 *
 * @example
 * const vase = revolve({ basis: presets.lupasQ(0.5), points: [[0, 0, 0], [2, 0, 0], [0.5, 3, 0]] });
 */
export function revolve(profile: Profile, around: Basis = BEZIER, options: RevolveOptions = {}): Model {
  options = acceptOptions(options);
  const { axis = "y", splines, ringPoints = USUAL_RING_POINTS } = options;
  const spline = splines ? splineFrom(profile) : undefined;
  const chain = spline ? curvesOfSpline(spline, BEZIER) : inOneBasis(profile);
  checkChoice("axis", axis, ["x", "y", "z"]);
  const angle = finiteNumber("angle", options.angle ?? 2 * Math.PI);
  if (!(angle !== 0 && Math.abs(angle) <= 2 * Math.PI * (1 + TURN_ROUNDING)))
    refuseValue("angle", "more than 0 and at most 2π radians, either way", angle);
  const along = "xyz".indexOf(axis);
  const isWhole = Math.abs(angle) >= 2 * Math.PI;
  // The ring is run in the sense that makes the normals point outwards.
  const sense = enclosesToTheLeft(chain, along) ? 1 : -1;
  let ends = [-angle, 0];
  if (isWhole) ends = [0, 2 * Math.PI * sense];
  else if (angle * sense < 0) ends = [0, -angle];
  const arcs = unitArcs(ends[0], ends[1]).map((arc) =>
    convertCurve({ basis: BEZIER, ...arc }, around, { balanced: true }),
  );
  const model = modelOf({ up: axis === "z" ? "z" : "y", u: chain[0].basis, v: around });
  if (spline) {
    checkWhole("ringPoints", ringPoints, 3, LIMITS.patches);
    const ring = isWhole
      ? {
          points: roundPolygon(ringPoints).map(([cos, sin]): Vec3 => [cos, sense * sin + 0, 0]),
          u: CLOSED_CUBIC,
        }
      : splineOfChain(arcs);
    const surface = { ...turnedNet(spline, ring, along), u: spline.u, v: ring.u };
    return copyModel(checkModel(withSplines({ ...model, u: spline.basis ?? BEZIER }, [surface])));
  }
  // A stretch along the axis itself has no area.
  const offAxis = chain.filter(({ points }) =>
    points.some((point) => point.some((value, c) => c !== along && value !== 0)),
  );
  const patches = (offAxis.length > 0 ? offAxis : chain).flatMap((curve) =>
    arcs.map((arc) => turnedNet(curve, arc, along)),
  );
  checkPatchCount(patches.length);
  return copyModel({ ...model, patches });
}

/** The net of a profile that is turned about an axis by each point of a ring, as a cosine and a sine. */
function turnedNet(profile: Polygon, ring: Polygon, axis: number): Patch {
  // A positive angle turns the second of these towards the first, as the right hand does.
  const [first, second] = [(axis + 2) % 3, (axis + 1) % 3];
  const turned = (point: Vec3, [cos, sin]: Vec3): Vec3 => {
    const moved: [number, number, number] = [...point];
    moved[first] = point[first] * cos - point[second] * sin + 0;
    moved[second] = point[first] * sin + point[second] * cos + 0;
    return moved;
  };
  const weights = profile.points.map((_, i) =>
    ring.points.map((_, j) => (profile.weights?.[i] ?? 1) * (ring.weights?.[j] ?? 1)),
  );
  return {
    points: profile.points.map((point) => ring.points.map((corner) => turned(point, corner))),
    ...((profile.weights ?? ring.weights) && { weights }),
  };
}

/** A curve, a chain of them, or with the option `splines` a spline curve. */
export type Profile = Curve | readonly Curve[] | SplineCurve;

/** The profile as one checked spline curve. */
export function splineFrom(profile: Profile): SplineCurve {
  if (!isSplineCurve(profile)) return splineOfChain(inOneBasis(profile));
  within("the spline", () => checkSpline(profile));
  return profile;
}

export const isSplineCurve = (profile: Profile): profile is SplineCurve =>
  isRecord(profile) && isRecord(profile.u) && "degree" in profile.u;

/** A model has one basis along u, so the curves are converted to that of the first. */
function inOneBasis(given: Profile): Curve[] {
  const curves = chainFrom(given as Curve | readonly Curve[]);
  return curves.map((curve) => {
    return kernelOf(curve.basis).shapeKey === kernelOf(curves[0].basis).shapeKey
      ? curve
      : convertCurve(curve, curves[0].basis, { balanced: true });
  });
}

/**
 * Drags a curve, or a chain of them, along the vector `offset`. Each gives one patch, with u along the curve. With
 * `splines`, the result is one spline, and the profile may be a spline curve.
 */
export function extrude(profile: Profile, offset: Vec3, options: SplineOption = {}): Model {
  const spline = acceptOptions(options).splines ? splineFrom(profile) : undefined;
  const chain = spline ? [] : inOneBasis(profile);
  checkPoint(offset, "offset");
  const dragged = ({ points, weights }: Polygon): Patch => ({
    points: points.map((point) => [point, add(point, offset)]),
    ...(weights && { weights: weights.map((weight) => [weight, weight]) }),
  });
  const model = modelOf({ up: "y", u: (spline ?? chain[0]).basis ?? BEZIER, patches: chain.map(dragged) });
  return copyModel(
    spline ? withSplines(model, [{ ...dragged(spline), u: spline.u, v: { degree: 1 } }]) : model,
  );
}

/**
 * Whether the volume ∫ r² dy inside the turned curve is positive or zero. Its control polygon may enclose the
 * opposite.
 */
function enclosesToTheLeft(chain: readonly Curve[], axis: number): boolean {
  return chain.reduce((sum, curve) => sum + turnedVolume(curve, axis), 0) >= 0;
}

/** The signed volume inside a turned curve, as a sum of cone frustums without their common factor of π/3. */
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
