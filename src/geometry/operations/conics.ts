// Conics as weighted quadratics. Each is built or classified as a classical rational Bézier curve in standard form,
// with end weights of 1. Its middle weight then gives the kind: below 1 an ellipse, at 1 a parabola, above a hyperbola.

import { checkList, checkObject, describeValue, finiteNumber } from "../../basis/arguments.ts";
import { type Basis, BEZIER, fullKernelOf } from "../../basis/basis.ts";
import { LupasError } from "../../basis/errors.ts";
import { between, evenSteps } from "../../basis/numbers.ts";
import { acceptCurve } from "../accept.ts";
import { checkPoint } from "../check.ts";
import type { Curve } from "../model.ts";
import { type Polygon, transform } from "../polygon.ts";
import {
  add,
  cross,
  distance,
  dot,
  length,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from "../vector.ts";
import { convertCurve } from "./convert.ts";

export type ConicType = "ellipse" | "parabola" | "hyperbola" | "segment";

/** A sine, a weight or a relative length below this is rounding, and counts as zero. */
const TOLERANCE = 1e-10;
/** A circular arc has equal legs, and the cosine of their angle to the chord as its middle weight, each to within this. */
const CIRCLE_TOLERANCE = 1e-9;
const TYPICAL_FULLNESS = { ellipse: 1 / 3, parabola: 1 / 2, hyperbola: 2 / 3 } as const;

/** Which conic a quadratic of any family lies on. A circle is an ellipse, and a curve of another degree is refused. */
export function classifyConic(curve: Curve): ConicType {
  const { points, middleWeight } = standardForm(curve);
  const [first, second] = [
    normalize(subtract(points[1], points[0])),
    normalize(subtract(points[2], points[1])),
  ];
  if (middleWeight === 0 || length(cross(first, second)) < TOLERANCE) return "segment";
  const excess = middleWeight * middleWeight - 1;
  if (Math.abs(excess) < TOLERANCE) return "parabola";
  return excess < 0 ? "ellipse" : "hyperbola";
}

/** Whether a quadratic is an arc of a circle. */
export function isCircular(curve: Curve): boolean {
  const { points, middleWeight } = standardForm(curve);
  const leg = distance(points[0], points[1]);
  return (
    classifyConic(curve) === "ellipse" &&
    Math.abs(distance(points[1], points[2]) / leg - 1) < CIRCLE_TOLERANCE &&
    Math.abs(distance(points[0], points[2]) / (2 * leg) - middleWeight) < CIRCLE_TOLERANCE
  );
}

/**
 * The conic from the first point to the last, with tangents that meet in the middle one.
 * A number is the fullness ρ: the curve's shoulder lies that share of the way from the chord to the
 * middle point. Below 1/2 it is an ellipse, at 1/2 a parabola, above a hyperbola.
 */
export function conicSegment(
  points: readonly [Vec3, Vec3, Vec3],
  shape: "ellipse" | "parabola" | "hyperbola" | number,
  basis: Basis = BEZIER,
): Curve {
  checkList("points", points, 3);
  const fullness = fullnessOf(shape);
  if (!(fullness > 0 && fullness < 1)) {
    throw new LupasError(
      `a conic's shape is "ellipse", "parabola", "hyperbola" or a number between 0 and 1, not ${describeValue(shape)}`,
    );
  }
  const bezier = { basis: BEZIER, points, weights: [1, fullness / (1 - fullness), 1] };
  return convertCurve(bezier, basis, { balanced: true });
}

/** NaN for a name that is not known. */
function fullnessOf(shape: keyof typeof TYPICAL_FULLNESS | number): number {
  if (typeof shape === "number") return shape;
  return Object.hasOwn(TYPICAL_FULLNESS, shape) ? TYPICAL_FULLNESS[shape] : NaN;
}

export interface Arc {
  readonly radius: number;
  /** Radians from the x axis towards the y axis. */
  readonly startAngle: number;
  readonly endAngle: number;
  readonly center?: Vec3;
}

/**
 * An exact circular arc in a plane of constant z, as one weighted quadratic in this basis. It must span less than π.
 *
 * @example
 * circularArc({ radius: 2, startAngle: 0, endAngle: Math.PI / 2 }, presets.lupasQ(0.3));
 */
export function circularArc(arc: Arc, basis: Basis = BEZIER): Curve {
  checkObject("the arc", arc);
  const [radius, startAngle, endAngle] = (["radius", "startAngle", "endAngle"] as const).map((key) =>
    finiteNumber(key, arc[key]),
  );
  const { center = ORIGIN } = arc;
  checkPoint(center, "center");
  const half = (endAngle - startAngle) / 2;
  if (!(half !== 0 && Math.abs(half) < Math.PI / 2)) {
    throw new LupasError(
      `one quadratic spans more than 0 and less than π radians, not ${Math.abs(2 * half)}`,
    );
  }
  if (!(radius > 0)) throw new LupasError(`the radius must be above 0, not ${radius}`);
  const at = (angle: number, reach: number): Vec3 =>
    add(center, [reach * Math.cos(angle), reach * Math.sin(angle), 0]);
  const cos = Math.cos(half);
  return conicSegment(
    [at(startAngle, radius), at(startAngle + half, radius / cos), at(endAngle, radius)],
    cos / (1 + cos),
    basis,
  );
}

/** An arc within this share of a full turn is a full circle, since the difference of its angles rounds. */
export const TURN_ROUNDING = 1e-12;

/** An arc that rounding leaves just over a whole number of quarter turns gets no extra piece. */
const QUARTER_ROUNDING = 1e-9;

/** An exact arc of up to a full circle, as a chain of quadratics of a quarter turn at most. A full circle closes exactly. */
export function circularArcs(arc: Arc, basis: Basis = BEZIER): Curve[] {
  checkObject("the arc", arc);
  const [start, end] = (["startAngle", "endAngle"] as const).map((key) => finiteNumber(key, arc[key]));
  const turns = Math.abs(end - start) / (2 * Math.PI);
  if (!(turns > 0 && turns <= 1 + TURN_ROUNDING))
    throw new LupasError(`an arc spans more than 0 and at most 2π radians, not ${Math.abs(end - start)}`);
  const angles = evenSteps(Math.max(Math.ceil(4 * turns - QUARTER_ROUNDING), 1)).map((share) =>
    between([start, end], share),
  );
  const arcs = angles
    .slice(1)
    .map((endAngle, k) => circularArc({ ...arc, startAngle: angles[k], endAngle }, basis));
  return arcs.map((own, k) => {
    const next = arcs[k + 1] ?? (turns > 1 - TURN_ROUNDING ? arcs[0] : undefined);
    return next ? { ...own, points: own.points.with(2, [...next.points[0]]) } : own;
  });
}

/** The circular arc between a quadratic's ends that bulges as far: its middle point slides to make the legs equal. */
export function nearestCircularArc(curve: Curve): Curve {
  const [start, corner, end] = standardForm(curve).points;
  const middle = scale(add(start, end), 0.5);
  const chord = normalize(subtract(end, start));
  const apex = subtract(corner, scale(chord, dot(subtract(corner, middle), chord)));
  if (!(distance(start, end) > 0 && distance(apex, middle) > TOLERANCE * distance(start, end))) {
    throw new LupasError("an arc needs three control points that are not in line");
  }
  const cos = distance(start, middle) / distance(start, apex);
  return { ...curve, ...conicSegment([start, apex, end], cos / (1 + cos), curve.basis) };
}

/** The rest of a quadratic's conic, as polylines that break where it passes through infinity. */
export function conicComplement(curve: Curve, steps: number): Vec3[][] {
  const { points, middleWeight } = standardForm(curve);
  const branches: Vec3[][] = [];
  for (let i = 0, side = 0; i <= steps; i++) {
    const t = i / steps;
    // Negating the middle weight gives the other part of the same conic.
    const rest = transform({ points, weights: [1, -middleWeight, 1] }, [
      [(1 - t) ** 2, 2 * t * (1 - t), t * t],
    ]);
    const total = rest.weights?.[0] ?? 1;
    const sign = Math.abs(total) < TOLERANCE ? 0 : Math.sign(total);
    if (sign !== 0 && sign !== side) branches.push([]);
    if (sign !== 0) branches[branches.length - 1].push(rest.points[0]);
    side = sign;
  }
  return branches;
}

/** The Bézier points, and the middle weight once both end weights are 1. */
export function standardForm(curve: Curve): { points: Polygon["points"]; middleWeight: number } {
  acceptCurve(curve);
  if (curve.points.length !== 3)
    throw new LupasError(`a conic has 3 control points, not ${curve.points.length}`);
  const { points, weights = [1, 1, 1] } = transform(
    curve,
    fullKernelOf(curve.basis, "classifying a conic", 2).bezierMatrix(2, 0, 1),
  );
  return { points, middleWeight: weights[1] / Math.sqrt(weights[0]) / Math.sqrt(weights[2]) };
}

/** An arc of the unit circle as classical quadratics of a quarter turn at most. Those on the axes have exact points. */
export function unitArcs(startAngle: number, endAngle: number): Required<Polygon>[] {
  const count = Math.max(Math.ceil(Math.abs(endAngle - startAngle) / (Math.PI / 2) - QUARTER_ROUNDING), 1);
  const half = (endAngle - startAngle) / count / 2;
  const exact = (value: number): number =>
    Math.abs(value - Math.round(value)) < 1e-15 ? Math.round(value) + 0 : value;
  const at = (step: number, reach = 1): Vec3 => [
    exact(reach * Math.cos(startAngle + step * half)),
    exact(reach * Math.sin(startAngle + step * half)),
    0,
  ];
  return Array.from({ length: count }, (_, k) => ({
    points: [at(2 * k), at(2 * k + 1, 1 / Math.cos(half)), at(2 * k + 2)],
    weights: [1, Math.cos(half), 1],
  }));
}
