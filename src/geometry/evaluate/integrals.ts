// Area and volume by Gauss quadrature over the positions of each patch. By the divergence theorem, a closed shell's
// volume is the sum of the cones from any one point to its patches.

import { LIMITS } from "../../basis/arguments.ts";
import { type Basis, kernelOf } from "../../basis/basis.ts";
import type { BasisJet } from "../../basis/kernel.ts";
import type { Interval } from "../../basis/numbers.ts";
import { cached } from "../collections.ts";
import { basesOf, degreeOf, isClassical, type Model, type Patch } from "../model.ts";
import { boundsOfRows, diagonalOf, dot, subtract, type Vec3 } from "../vector.ts";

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

/** A Gauss–Legendre rule on [0, 1], from its nodes and weights on the positive half of [−1, 1]. */
const ruleOf = (half: readonly number[][]): Rule =>
  half.flatMap(([offset, weight]) =>
    [-1, 1].map((side) => ({ at: (1 + side * offset) / 2, weight: weight / 2 })),
  );

type Rule = readonly { readonly at: number; readonly weight: number }[];

/** The eight-point rule, which is exact up to degree 15. */
export const GAUSS_RULE = ruleOf([
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
]);

/** The four-point rule, which is exact up to degree 7, and so for the vector area of a classical bicubic patch. */
const SHORT_RULE = ruleOf([
  [0.3399810435848563, 0.6521451548625461],
  [0.8611363115940526, 0.3478548451374538],
]);

/** Along a fold the area's integrand has a kink, and halving converges slowly. This many cells reach about 1e-7. */
const MOST_CELLS = 4000;

/** Area, the three parts of the vector area, and the moment. */
type Sums = readonly number[];

/** Returns a function that gives a patch's integrals over any cell of its positions. */
function cellIntegrator(model: Model, rule: Rule): (patch: Patch) => (u: Interval, v: Interval) => Sums {
  const jetsIn = cached((basis: Basis) => gaussJets(basis, rule));
  return (patch) => {
    const bases = basesOf(model, patch);
    const net = homogeneous(patch);
    return (u, v) =>
      sumCell(net, jetsIn(bases.u)(degreeOf(patch, "u"), u), jetsIn(bases.v)(degreeOf(patch, "v"), v));
  };
}

const integralsOf = (sums: Sums): Integrals => ({
  area: sums[0],
  vectorArea: [sums[1], sums[2], sums[3]],
  moment: sums[4],
});

/** The integrals of every patch, each taken as one cell. That is enough to tell which side of a shell is out. */
export function roughIntegrals(model: Model): Integrals[] {
  const [usual, short] = [GAUSS_RULE, SHORT_RULE].map((rule) => cellIntegrator(model, rule));
  const isPolynomial = isClassical(model);
  return model.patches.map((patch) => {
    const isSimple =
      isPolynomial &&
      basesOf(model, patch) === model &&
      !patch.weights &&
      Math.max(degreeOf(patch, "u"), degreeOf(patch, "v")) <= 3;
    return integralsOf((isSimple ? short : usual)(patch)([0, 1], [0, 1]));
  });
}

/**
 * Returns a function that integrates over one patch of the model. A cell is halved, in the direction that changes
 * its sums more, until that is less than `accuracy` of the patch's area.
 */
export function integrator(model: Model, accuracy: number): (patch: number) => Integrals {
  const cellsOf = cellIntegrator(model, GAUSS_RULE);
  return (index) => {
    const patch = model.patches[index];
    const sumsOver = cellsOf(patch);
    const over = (u: Interval, v: Interval) => ({ u, v, sums: sumsOver(u, v) });
    const cells = [over([0, 1], [0, 1])];
    const size = diagonalOf(boundsOfRows(patch.points)) || 1;
    // The second part keeps a patch without area from chasing its rounding.
    const allowed = accuracy * cells[0].sums[0] + 1e-14 * size * size;
    let total: Sums = [0, 0, 0, 0, 0];
    for (const { u, v, sums } of cells) {
      if (cells.length > MOST_CELLS) {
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
    return integralsOf(total);
  };
}

const plus = (a: Sums, b: Sums): Sums => a.map((value, k) => value + b[k]);
const halves = ([from, to]: Interval): Interval[] => [
  [from, (from + to) / 2],
  [(from + to) / 2, to],
];

type WeightedJet = BasisJet & { readonly weight: number };

function gaussJets(basis: Basis, rule: Rule): (degree: number, span: Interval) => WeightedJet[] {
  const kernel = kernelOf(basis);
  const known: Map<number, WeightedJet[]>[] = [];
  return (degree, [from, to]) => {
    // Cells come from halving [0, 1], so no two stretches have the same middle.
    const byMiddle = (known[degree] ??= new Map());
    const jets =
      byMiddle.get(from + to) ??
      rule.map(({ at, weight }) => ({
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
  const corner = points[0][0];
  points.forEach((row, i) =>
    row.forEach((point, j) => {
      const w = weights?.[i][j] ?? 1;
      net.push(w * (point[0] - corner[0]), w * (point[1] - corner[1]), w * (point[2] - corner[2]), w);
    }),
  );
  return net;
}

const [curve, slope] = [0, 1].map(() => new Float64Array(4 * (LIMITS.degree + 1)));

/** The integrals over one cell, from the basis at its Gauss points in u (`across`) and in v (`along`). */
// prettier-ignore
function sumCell(net: readonly number[], across: readonly WeightedJet[], along: readonly WeightedJet[]): Sums {
  let area = 0, areaX = 0, areaY = 0, areaZ = 0, moment = 0;
  const width = 4 * along[0].values.length;
  for (let i = 0; i < across.length; i++) {
    blend(net, width, across[i].values, curve);
    blend(net, width, across[i].first, slope);
    for (let j = 0; j < along.length; j++) {
      const { values, first, weight } = along[j];
      // The homogeneous point, and its derivatives in u and in v.
      let x = 0, y = 0, z = 0, w = 0, xu = 0, yu = 0, zu = 0, wu = 0, xv = 0, yv = 0, zv = 0, wv = 0;
      for (let k = 0, c = 0; c < width; k++, c += 4) {
        const b = values[k], db = first[k];
        x += b * curve[c]; y += b * curve[c + 1]; z += b * curve[c + 2]; w += b * curve[c + 3];
        xu += b * slope[c]; yu += b * slope[c + 1]; zu += b * slope[c + 2]; wu += b * slope[c + 3];
        xv += db * curve[c]; yv += db * curve[c + 1]; zv += db * curve[c + 2]; wv += db * curve[c + 3];
      }
      x /= w; y /= w; z /= w;
      const stepU = across[i].weight / w, stepV = weight / w;
      xu = (xu - wu * x) * stepU; yu = (yu - wu * y) * stepU; zu = (zu - wu * z) * stepU;
      xv = (xv - wv * x) * stepV; yv = (yv - wv * y) * stepV; zv = (zv - wv * z) * stepV;
      const nx = yu * zv - zu * yv, ny = zu * xv - xu * zv, nz = xu * yv - yu * xv;
      area += Math.sqrt(nx * nx + ny * ny + nz * nz);
      areaX += nx; areaY += ny; areaZ += nz;
      moment += nx * x + ny * y + nz * z;
    }
  }
  return [area, areaX, areaY, areaZ, moment];
}

function blend(rows: ArrayLike<number>, width: number, factors: Float64Array, into: Float64Array): void {
  for (let c = 0; c < width; c++) {
    let sum = 0;
    for (let k = 0; k < factors.length; k++) sum += factors[k] * rows[k * width + c];
    into[c] = sum;
  }
}
