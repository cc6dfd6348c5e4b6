import { LIMITS } from "../../basis/arguments.ts";
import { type Basis, kernelOf } from "../../basis/basis.ts";
import type { BasisJet } from "../../basis/kernel.ts";
import type { Interval } from "../../basis/numbers.ts";
import { cached } from "../collections.ts";
import { basesOf, degreeOf, type Model, type Patch, pointsOf } from "../model.ts";
import { boundsOf, diagonalOf, dot, subtract, type Vec3 } from "../vector.ts";

/** What a patch adds to its model's area and volume. */
export interface Integrals {
  readonly area: number;
  /** ∫ n dA, which sums to zero over a closed shell. */
  readonly vectorArea: Vec3;
  /** ∫ (P − P_00) · n dA. */
  readonly moment: number;
}

/** The volume of the cone from `apex` to a patch; positive where the patch faces away. */
export function coneVolume({ points }: Patch, { vectorArea, moment }: Integrals, apex: Vec3): number {
  return (moment + dot(subtract(points[0][0], apex), vectorArea)) / 3;
}

/** The eight-point Gauss–Legendre rule on [0, 1], which is exact up to degree 15. */
const HALF_RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];
export const GAUSS_RULE = HALF_RULE.flatMap(([offset, weight]) =>
  [-1, 1].map((side) => ({ at: (1 + side * offset) / 2, weight: weight / 2 })),
);

/** Along a fold the area's integrand has a kink, and halving converges slowly. This many cells reach about 1e-7. */
const MOST_CELLS = 4000;

/** Area, the three parts of the vector area, and the moment. */
type Sums = readonly number[];

/**
 * Returns a function that integrates over one patch of the model. A cell is halved, in the direction that changes
 * its sums more, until that is less than `accuracy` of the patch's area. With an accuracy of 1, nothing is.
 */
export function integrator(model: Model, accuracy: number): (patch: number) => Integrals {
  const jetsIn = cached(gaussJets);
  return (index) => {
    const patch = model.patches[index];
    const [jetsU, jetsV] = [jetsIn(basesOf(model, patch).u), jetsIn(basesOf(model, patch).v)];
    const [m, n] = [degreeOf(patch, "u"), degreeOf(patch, "v")];
    const net = homogeneous(patch);
    const over = (u: Interval, v: Interval) => ({ u, v, sums: sumCell(net, jetsU(m, u), jetsV(n, v)) });
    const cells = [over([0, 1], [0, 1])];
    const size = accuracy < 1 ? diagonalOf(boundsOf(pointsOf([patch]))) || 1 : 1;
    // The second part keeps a patch without area from chasing its rounding.
    const allowed = accuracy * cells[0].sums[0] + 1e-14 * size * size;
    let total: Sums = [0, 0, 0, 0, 0];
    for (const { u, v, sums } of cells) {
      if (accuracy >= 1 || cells.length > MOST_CELLS) {
        total = plus(total, sums);
        continue;
      }
      const ways = [halves(u).map((half) => over(half, v)), halves(v).map((half) => over(u, half))];
      const finer = ways.map(([first, second]) => plus(first.sums, second.sums));
      const changes = finer.map((each) => Math.abs(each[0] - sums[0]) + Math.abs(each[4] - sums[4]) / size);
      if (changes[0] + changes[1] > allowed) cells.push(...ways[Number(changes[1] > changes[0])]);
      else
        total = plus(
          total,
          sums.map((sum, k) => finer[0][k] + finer[1][k] - sum),
        );
    }
    return { area: total[0], vectorArea: [total[1], total[2], total[3]], moment: total[4] };
  };
}

const plus = (a: Sums, b: Sums): Sums => a.map((value, k) => value + b[k]);
const halves = ([from, to]: Interval): Interval[] => [
  [from, (from + to) / 2],
  [(from + to) / 2, to],
];

type WeightedJet = BasisJet & { readonly weight: number };

function gaussJets(basis: Basis): (degree: number, span: Interval) => WeightedJet[] {
  const kernel = kernelOf(basis);
  const known: Map<number, WeightedJet[]>[] = [];
  return (degree, [from, to]) => {
    const byMiddle = (known[degree] ??= new Map());
    const jets =
      byMiddle.get(from + to) ??
      GAUSS_RULE.map(({ at, weight }) => ({
        ...kernel.atPosition(degree, from + at * (to - from)),
        weight: weight * (to - from),
      }));
    byMiddle.set(from + to, jets);
    return jets;
  };
}

/** Four numbers a point, measured from P_00. */
function homogeneous({ points, weights }: Patch): number[] {
  const net: number[] = [];
  const [[[x0, y0, z0]]] = points;
  points.forEach((row, i) =>
    row.forEach(([x, y, z], j) => {
      const w = weights?.[i][j] ?? 1;
      net.push(w * (x - x0), w * (y - y0), w * (z - z0), w);
    }),
  );
  return net;
}

const [curve, slope] = [0, 1].map(() => new Float64Array(4 * (LIMITS.degree + 1)));
const [point, du, dv] = [0, 1, 2].map(() => new Float64Array(4));

function sumCell(
  net: readonly number[],
  across: readonly WeightedJet[],
  along: readonly WeightedJet[],
): Sums {
  const sums = [0, 0, 0, 0, 0];
  const width = 4 * along[0].values.length;
  for (const u of across) {
    blend(net, width, u.values, curve);
    blend(net, width, u.first, slope);
    for (const v of along) {
      blend(curve, 4, v.values, point);
      blend(slope, 4, v.values, du);
      blend(curve, 4, v.first, dv);
      const inverse = 1 / point[3];
      for (let c = 0; c < 3; c++) {
        point[c] *= inverse;
        du[c] = (du[c] - du[3] * point[c]) * inverse * u.weight;
        dv[c] = (dv[c] - dv[3] * point[c]) * inverse * v.weight;
      }
      const x = du[1] * dv[2] - du[2] * dv[1];
      const y = du[2] * dv[0] - du[0] * dv[2];
      const z = du[0] * dv[1] - du[1] * dv[0];
      sums[0] += Math.sqrt(x * x + y * y + z * z);
      sums[1] += x;
      sums[2] += y;
      sums[3] += z;
      sums[4] += x * point[0] + y * point[1] + z * point[2];
    }
  }
  return sums;
}

function blend(rows: ArrayLike<number>, width: number, factors: Float64Array, into: Float64Array): void {
  for (let c = 0; c < width; c++) {
    let sum = 0;
    for (let k = 0; k < factors.length; k++) sum += factors[k] * rows[k * width + c];
    into[c] = sum;
  }
}
