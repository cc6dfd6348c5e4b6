// A patch's control net in the form that the inner loops read. To contract a net is to blend it along one direction.

import { LupasError } from "../basis/errors.ts";
import { extentOfValues } from "../basis/numbers.ts";
import { withPolesClosed } from "../geometry/coincidence.ts";
import { remembered } from "../geometry/collections.ts";
import { degreeOf, pointsOf, type Patch } from "../geometry/model.ts";
import { boundsOfRows, centreOf, diagonalOf, type Vec3 } from "../geometry/vector.ts";

/** A patch made ready for contraction: centred, of size 1, and with its largest weight 1. */
export interface Net {
  /** The degrees in u and in v. */
  readonly m: number;
  readonly n: number;
  readonly centre: Vec3;
  readonly size: number;
  /** The largest weight before scaling. */
  readonly heaviest: number;
  /** (wx, wy, wz, w) for each point, v fastest. */
  readonly points: Float64Array;
  /** The largest weight over the smallest one above zero; at least {@link ZERO_SPAN} if any is zero. */
  readonly weightSpan: number;
  /** Whether its weights are even enough for the smallest basis functions to be left out. */
  readonly isBanded: boolean;
}

/** A weight of zero sharpens the bends around it much as a small one does. */
const ZERO_SPAN = 16;

/** What a net is scaled by. */
export function extentOfNet(net: Patch): Pick<Net, "centre" | "size" | "heaviest"> {
  const bounds = boundsOfRows(net.points);
  const heaviest = net.weights ? extentOfValues(net.weights.flat())[1] : 1;
  return { centre: centreOf(bounds), size: diagonalOf(bounds) || 1, heaviest };
}

/** Where weights span more, a heavy one could make a negligible basis function count. */
const MOST_BANDED_SPAN = 1000;

/** The patch as the inner loops read it. The result is remembered. */
export const netOf = remembered((patch: Patch): Net => {
  const closed = withPolesClosed(patch);
  const flat = pointsOf([closed]);
  const weights = patch.weights?.flat() ?? [];
  const { centre, size, heaviest } = extentOfNet(closed);
  const points = new Float64Array(4 * flat.length);
  let lightest = heaviest;
  for (let k = 0; k < flat.length; k++) {
    const weight = weights[k] ?? 1;
    if (weight > 0 && weight < lightest) lightest = weight;
    points[4 * k + 3] = weight / heaviest;
    for (let c = 0; c < 3; c++) points[4 * k + c] = (points[4 * k + 3] * (flat[k][c] - centre[c])) / size;
  }
  const weightSpan = Math.max(heaviest / lightest, weights.includes(0) ? ZERO_SPAN : 1);
  return {
    m: degreeOf(patch, "u"),
    n: degreeOf(patch, "v"),
    centre,
    size,
    heaviest,
    points,
    weightSpan,
    isBanded: weightSpan <= MOST_BANDED_SPAN && !weights.includes(0),
  };
});

/** Only weights can do this: the model's check bounds coordinates and bases. */
export const notFinite = (): LupasError =>
  new LupasError("the surface is not finite everywhere: its weights span too much");

/** Blends the net's rows by one row of a u table, which leaves a curve in v. */
export function contract(
  { m, n, points }: Net,
  factors: Float64Array,
  bands: Int32Array,
  row: number,
  curve: Float64Array,
): void {
  const width = 4 * (n + 1);
  for (let c = 0; c < width; c += 4) {
    // prettier-ignore
    let x = 0, y = 0, z = 0, w = 0;
    for (let i = bands[2 * row], at = c + i * width; i < bands[2 * row + 1]; i++, at += width) {
      const factor = factors[row * (m + 1) + i];
      x += factor * points[at];
      y += factor * points[at + 1];
      z += factor * points[at + 2];
      w += factor * points[at + 3];
    }
    curve[c] = x;
    curve[c + 1] = y;
    curve[c + 2] = z;
    curve[c + 3] = w;
  }
}
