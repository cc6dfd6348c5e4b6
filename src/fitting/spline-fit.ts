// Fits a spline's net to points whose places on it are not known.
//
// It goes round by round. Each point finds its foot, the nearest place on the present spline. Then least squares moves the
// net, so that those places come to the points. An error along the surface counts far less than one across it, since the next
// round's feet take it away; that makes a few rounds do the work of a hundred.

import { type Basis, kernelOf, ratioOf } from "../basis/basis.ts";
import { constantJet, type BasisJet } from "../basis/kernel.ts";
import { transpose, dotRows } from "../basis/matrix.ts";
import { clamp } from "../basis/numbers.ts";
import { type SplineDirection, spanMatrices } from "../basis/spline.ts";
import { type SurfaceFoot, descend } from "../geometry/evaluate/closest.ts";
import type { SurfaceJet } from "../geometry/evaluate/surface-jet.ts";
import type { SurfaceAlong } from "../geometry/evaluate/surface.ts";
import { type Vec3, normalize, cross, ORIGIN } from "../geometry/vector.ts";
import { dotOf, addAt } from "./factor.ts";

/** The functions of one direction at one place: the points that they belong to, with values and two derivatives. */
interface Stencil extends BasisJet {
  readonly points: Int32Array;
}

/** One direction of a net, over [0, 1]. */
export interface Axis {
  readonly count: number;
  readonly isClosed: boolean;
  /** The result is overwritten by the next call. */
  stencilAt(x: number): Stencil;
}

const CONSTANT: Stencil = { points: Int32Array.of(0), ...constantJet(0) };

/** The second direction of a curve. */
export const NO_AXIS: Axis = { count: 1, isClosed: false, stencilAt: () => CONSTANT };

/** The axis of a spline with `count` points and even knots. */
export function axisOf(direction: SplineDirection, count: number, basis: Basis): Axis {
  const { degree, closed = false } = direction;
  const kernel = kernelOf(basis);
  const shares = spanMatrices(direction, count, ratioOf(basis)).map(transpose);
  const jet = constantJet(degree);
  const stencil = { points: new Int32Array(degree + 1), ...constantJet(degree) };
  return {
    count,
    isClosed: closed,
    stencilAt(x) {
      const place = (closed ? x - Math.floor(x) : x) * shares.length;
      const span = clamp(Math.floor(place), 0, shares.length - 1);
      kernel.atPosition(degree, clamp(place - span, 0, 1), jet);
      for (let k = 0; k <= degree; k++) {
        stencil.points[k] = (span + k) % count;
        stencil.values[k] = dotRows(shares[span][k], jet.values);
        stencil.first[k] = dotRows(shares[span][k], jet.first) * shares.length;
        stencil.second[k] = dotRows(shares[span][k], jet.second) * shares.length ** 2;
      }
      return stencil;
    },
  };
}

/** A net as three numbers a point, v fastest. */
export interface FlatNet {
  readonly u: Axis;
  readonly v: Axis;
  readonly coordinates: Float64Array;
}

/** The net as a surface. It reads the coordinates at each call, so it follows a fit in progress. */
export function alongNet({ u, v, coordinates }: FlatNet): SurfaceAlong {
  const sums = new Float64Array(18);
  const sumAt = (at: number): Vec3 => [sums[at], sums[at + 1], sums[at + 2]];
  return (x, y) => {
    const [across, along] = [u.stencilAt(x), v.stencilAt(y)];
    // The point and its derivatives, in the order of a jet's fields.
    sums.fill(0);
    for (let i = 0; i < across.points.length; i++) {
      for (let c = 0; c < 3; c++) {
        let [value, slope, bend] = [0, 0, 0];
        for (let j = 0; j < along.points.length; j++) {
          const coordinate = coordinates[3 * (across.points[i] * v.count + along.points[j]) + c];
          value += along.values[j] * coordinate;
          slope += along.first[j] * coordinate;
          bend += along.second[j] * coordinate;
        }
        sums[c] += across.values[i] * value;
        sums[3 + c] += across.first[i] * value;
        sums[6 + c] += across.values[i] * slope;
        sums[9 + c] += across.second[i] * value;
        sums[12 + c] += across.first[i] * slope;
        sums[15 + c] += across.values[i] * bend;
      }
    }
    return { point: sumAt(0), du: sumAt(3), dv: sumAt(6), duu: sumAt(9), duv: sumAt(12), dvv: sumAt(15) };
  };
}

/** {@link descend} on a surface that may be closed, where the way downhill can lead over the seam. */
export function footFinder(
  along: SurfaceAlong,
  closed: readonly boolean[],
): (target: Vec3, x: number, y: number, rounds: number) => SurfaceFoot & { readonly jet: SurfaceJet } {
  return (target, x, y, rounds) => {
    // The search's square is moved so that it starts in the middle.
    const [left, bottom] = [x, y].map((start, k) => (closed[k] ? start - 0.5 : 0));
    const foot = descend((a, b) => along(left + a, bottom + b), target, x - left, y - bottom, rounds);
    return { ...foot, x: left + foot.x, y: bottom + foot.y };
  };
}

/** A point to come near, with its present place on the spline. */
export interface Target {
  readonly point: Vec3;
  x: number;
  y: number;
}

/** Later rounds gain under a tenth on the hulls and wings that were tried, and make the net less even. */
const ROUNDS = 10;
/** How much an error along the surface counts. With less, the points of the net wander for little gain. */
const ALONG_WEIGHT = 0.03;
/** Each round starts from the last one's net, so it needs few steps. */
const MOST_STEPS = 40;
/** The steps end early once the scaled gradient's square has fallen to this share of its first value. */
const CONVERGED = 1e-5;

/** Moves the points of the net that are not fixed, and the targets' places. */
export function fitNet(net: FlatNet, isFixed: (point: number) => boolean, targets: readonly Target[]): void {
  const findFoot = footFinder(alongNet(net), [net.u.isClosed, net.v.isClosed]);
  // The first guesses of the places are trusted in full, as there is no spline yet to find feet on.
  relax(net, isFixed, targets, []);
  for (let round = 0; round < ROUNDS; round++) {
    const tangents = targets.map((target) => {
      const { x, y, jet } = findFoot(target.point, target.x, target.y, 3);
      Object.assign(target, { x, y });
      const first = normalize(jet.du);
      return [first, normalize(cross(cross(first, jet.dv), first))];
    });
    relax(net, isFixed, targets, tangents);
  }
}

/** A target's row of the least-squares matrix: where its control points start among the coordinates, and their weights. */
function rowAt(u: Axis, v: Axis, { x, y }: Target): { places: number[]; factors: number[] } {
  const [across, along] = [u.stencilAt(x), v.stencilAt(y)];
  const places: number[] = [];
  const factors: number[] = [];
  for (let i = 0; i < across.points.length; i++) {
    for (let j = 0; j < along.points.length; j++) {
      places.push(3 * (across.points[i] * v.count + along.points[j]));
      factors.push(across.values[i] * along.values[j]);
    }
  }
  return { places, factors };
}

/** Least squares by conjugate gradients, each unknown scaled by how much the targets depend on it. */
function relax(
  { u, v, coordinates }: FlatNet,
  isFixed: (point: number) => boolean,
  targets: readonly Target[],
  tangents: readonly (readonly Vec3[])[],
): void {
  const rows = targets.map((target) => rowAt(u, v, target));
  const diagonal = new Float64Array(coordinates.length / 3);
  for (const { places, factors } of rows) places.forEach((at, k) => (diagonal[at / 3] += factors[k] ** 2));
  const scales = coordinates.map((_, k) => {
    const point = Math.floor(k / 3);
    return isFixed(point) || diagonal[point] === 0 ? 0 : 1 / diagonal[point];
  });
  /** The gradient of the weighted squares for a net; without `withTargets`, for a change of the net. */
  const gradientOf = (values: Float64Array, withTargets: boolean): Float64Array => {
    const gradient = new Float64Array(values.length);
    rows.forEach(({ places, factors }, row) => {
      const aim = withTargets ? targets[row].point : ORIGIN;
      let [x, y, z] = [-aim[0], -aim[1], -aim[2]];
      for (let k = 0; k < places.length; k++) {
        x += factors[k] * values[places[k]];
        y += factors[k] * values[places[k] + 1];
        z += factors[k] * values[places[k] + 2];
      }
      for (const tangent of tangents[row] ?? []) {
        const discounted = (1 - ALONG_WEIGHT) * (x * tangent[0] + y * tangent[1] + z * tangent[2]);
        x -= discounted * tangent[0];
        y -= discounted * tangent[1];
        z -= discounted * tangent[2];
      }
      for (let k = 0; k < places.length; k++) {
        gradient[places[k]] += factors[k] * x;
        gradient[places[k] + 1] += factors[k] * y;
        gradient[places[k] + 2] += factors[k] * z;
      }
    });
    return gradient;
  };
  const gradient = gradientOf(coordinates, true);
  let step: Float64Array = new Float64Array(coordinates.length);
  let size = Infinity;
  let firstSize = NaN;
  for (let count = 0; count < MOST_STEPS; count++) {
    const scaled = gradient.map((value, k) => value * scales[k]);
    const nextSize = dotOf(scaled, gradient);
    if (count === 0) firstSize = nextSize;
    if (!(nextSize > CONVERGED * firstSize)) return;
    const keep = nextSize / size;
    step = step.map((value, k) => keep * value - scaled[k]);
    size = nextSize;
    const change = gradientOf(step, false);
    const reach = size / dotOf(step, change);
    addAt(coordinates, 0, reach, step, 0, step.length);
    addAt(gradient, 0, reach, change, 0, step.length);
  }
}
