// Least squares for points that lie anyhow, or on a grid with gaps, by the normal equations.

import { clamp, evenSteps, seededRandom } from "../basis/numbers.ts";
import {
  addAt,
  BandMatrix,
  dotAt,
  dotOf,
  flipRows,
  qrOf,
  sandwich,
  solveUpper,
  squaredGap,
} from "./factor.ts";
import {
  type Bands,
  condensed,
  type Lattice,
  picked,
  positionsOf,
  scattered,
  someOf,
  sumsOf,
  thinned,
  valuesAt,
} from "./lattice.ts";
import { normalMatrix, productSums, roughnessFor } from "./normal-equations.ts";
import {
  LEAST_SMOOTHING,
  predictedError,
  rangeGauge,
  type Setting,
  type Solver,
  type SurfaceTrial,
} from "./search.ts";
import { type Band, bandOf, columnsOf, type Space } from "./space.ts";

/** Up to this many points go into the equations one by one. More are condensed first. */
const MOST_DIRECT = { scattered: 1500, gridded: 60_000 };

/** A trial's error is measured on at most the square of this many points. */
const CHECKED_SIDE = 80;

/** With this many points for each unknown, all unknowns count as used, and smoothing cannot matter. */
const PLENTY = 40;

/** Above this ratio the normal equations would lose most digits, so a lone patch's basis is made orthogonal first. */
const ILL_CONDITIONED = 0.45;

/** An unknown with less than this share of the average weight of points lies in a gap. */
const GAP = 0.02;

export interface ScatterSolver extends Solver<SurfaceTrial> {
  /** Solves again, against every point itself. With `exactly`, the smoothing then only decides what the points do not. */
  finish(setting: Setting, exactly?: boolean): SurfaceTrial;
}

export function scatterSolver(
  lattice: Lattice,
  spaces: readonly Space[],
  aspect: number,
  isDirect = false,
): ScatterSolver {
  const count = lattice.places.length;
  const [across, down] = spaces.map((space) => space.size);
  const total = across * down;
  const { size, rangeOf } = rangeGauge(lattice.values);
  const roughness = roughnessFor(spaces, aspect);

  // How much of random data a fit reproduces tells how many unknowns it really uses.
  const random = seededRandom(3);
  const probes = Array.from(
    { length: count > PLENTY * total ? 0 : clamp(Math.round(8000 / count), 3, 24) },
    () => lattice.values[0].map(() => (random() < 0.5 ? -1 : 1)),
  );
  const all = { ...lattice, values: [...lattice.values, ...probes] };
  isDirect ||= count <= MOST_DIRECT[lattice.ys.length < count / 4 ? "gridded" : "scattered"];
  const source = isDirect ? all : condensed(all, spaces);
  const checked = thinned(lattice, CHECKED_SIDE);

  const [onSource, onChecked, onAll] = [source, checked, lattice].map((each) => bandMaker(each, spaces));
  const support = sumsOf(
    source,
    onSource([0.1, 0.1], false),
    source.weights ?? source.values[0].map(() => 1),
    total,
  );
  const isUnderdetermined = count < 2 * total || support.some((weight) => weight < (GAP * count) / total);

  let last: { key: string; sums: Float64Array; rights: Float64Array[] } | undefined;
  const solved = ({ q, smoothing }: Setting) => {
    const weight = (Math.max(smoothing, isUnderdetermined ? LEAST_SMOOTHING : 0) * count) / total;
    const isWhitened =
      weight === 0 &&
      Math.max(...q.map((each) => Math.min(each, 1 / each))) > ILL_CONDITIONED &&
      spaces.every(({ degrees }) => degrees.length === 1);
    const bands = onSource(q, isWhitened);
    const key = `${q.join()} ${isWhitened}`;
    if (last?.key !== key)
      last = {
        key,
        sums: productSums(source, bands, down),
        rights: source.values.map((values) => sumsOf(source, bands, values, total)),
      };
    const matrix = normalMatrix(last.sums, bands, down, roughness, weight);
    const { rights } = last;
    const solutions = rights.map((right) => matrix.solve(right));
    const own = solutions.splice(0, lattice.values.length);
    const used =
      probes.length === 0 || weight === 0
        ? total
        : solutions.reduce((sum, each, k) => sum + dotOf(each, rights[own.length + k]), 0) / probes.length;
    return { own, used, matrix, weight, isWhitened };
  };
  const trialOf = (
    { q, smoothing }: Setting,
    { own, used, isWhitened, matrix }: ReturnType<typeof solved>,
  ): SurfaceTrial => {
    const missed = own.reduce(
      (sum, each, c) =>
        sum + squaredGap(valuesAt(checked, onChecked(q, isWhitened), each), checked.values[c]),
      0,
    );
    const rms = Math.sqrt(missed / checked.places.length);
    const unknowns = isWhitened ? own.map((each) => unwhitened(each, spaces, q)) : own;
    return {
      q,
      smoothing,
      unknowns,
      rms,
      predicted: predictedError(rms, used, count, 1.3),
      netRange: rangeOf(unknowns),
      ideal: () => own.map((each) => valuesAt(lattice, onAll(q, isWhitened), each)),
      leverages: () => leveragesOf(lattice, matrix, (some) => bandMaker(some, spaces)(q, isWhitened)),
    };
  };

  const width = Math.min(down, 17);
  return {
    cost:
      total * (across * width) ** 2 +
      (source.places.length * width ** 2) / 2 +
      (source.ys.length * width ** 4) / 2 +
      checked.places.length * 2000,
    isUnderdetermined,
    noise: 1e-12 * size,
    solve: (setting) => trialOf(setting, solved(setting)),
    finish(setting, exactly = false) {
      const solution = solved(setting);
      const bands = onAll(setting.q, solution.isWhitened);
      const missOf = (unknowns: Float64Array, c: number): Float64Array =>
        valuesAt(lattice, bands, unknowns).map((value, k) => lattice.values[c][k] - value);
      // Solving for what is still missed takes out the condensing's error and the rounding's. It takes out the smoothing too.
      const rounds = exactly ? 40 : setting.smoothing === 0 && !isUnderdetermined ? 1 : 0;
      const own = solution.own.map((unknowns, c) => {
        for (let round = 0, miss = rounds > 0 && missOf(unknowns, c); miss && round < rounds; round++) {
          const next = solution.matrix
            .solve(sumsOf(lattice, bands, miss, total))
            .map((step, k) => unknowns[k] + step);
          const left = missOf(next, c);
          if (!(dotOf(left, left) < 0.999 * dotOf(miss, miss))) break;
          [unknowns, miss] = [next, left];
        }
        return unknowns;
      });
      return trialOf(setting, { ...solution, own });
    },
  };
}

/** About a tenth of a second's multiplications, so that a drag stays smooth. */
const LEVERAGE_WORK = 1e8;

/** bᵀ A⁻¹ b for the functions' values b at each of some entries. */
function leveragesOf(
  lattice: Lattice,
  matrix: BandMatrix,
  bandsFor: (some: Lattice) => Bands,
): { leverages: Float64Array; entries: Uint32Array } {
  const entries = someOf(
    lattice.places.length,
    clamp(Math.round(LEVERAGE_WORK / (matrix.size * matrix.reach)), 100, 5000),
  );
  const [xs, ys] = positionsOf(lattice).map((positions) => picked(positions, entries));
  const { u, v, across } = bandsFor(scattered(xs, ys, []));
  const leverages = xs.map((_, k) => {
    const values = new Float64Array(matrix.size);
    for (let j = 0; j < v.width; j++)
      addAt(
        values,
        (v.starts[k] + j) * across + u.starts[k],
        v.values[k * v.width + j],
        u.values,
        k * u.width,
        u.width,
      );
    const half = matrix.solveLower(values);
    return dotOf(half, half);
  });
  return { leverages, entries };
}

/** Returns a function that gives the bands at two ratios. It keeps each direction's last one, since a search moves one at a time. */
export function bandMaker(
  { xs, ys }: Lattice,
  spaces: readonly Space[],
): (q: readonly number[], isWhitened: boolean) => Bands {
  const last: { key: string; band: Band }[] = [];
  return (q, isWhitened) => {
    const [u, v] = [xs, ys].map((positions, k) => {
      const key = `${q[k]} ${isWhitened}`;
      if (last[k]?.key === key) return last[k].band;
      const plain = bandOf(spaces[k], q[k], positions);
      return (last[k] = { key, band: isWhitened ? whitened(plain, whitener(spaces[k], q[k])) : plain }).band;
    });
    return { u, v, across: spaces[0].size };
  };
}

/** R⁻¹ by columns, for the R that makes the basis orthonormal over [0, 1]. */
function whitener(space: Space, q: number): Float64Array[] {
  const { r } = qrOf(columnsOf(bandOf(space, q, evenSteps(8 * space.size)), space.size));
  return r.map((_, k) => solveUpper(r, new Float64Array(space.size).fill(1, k, k + 1)));
}

function whitened({ width, starts, values }: Band, inverse: readonly Float64Array[]): Band {
  const size = inverse.length;
  const dense = new Float64Array(starts.length * size);
  starts.forEach((start, k) => {
    for (let j = start; j < size; j++)
      dense[k * size + j] = dotAt(values, k * width, inverse[j], start, Math.min(width, j + 1 - start));
  });
  return { width: size, starts: new Uint32Array(starts.length), values: dense };
}

function unwhitened(unknowns: Float64Array, spaces: readonly Space[], q: readonly number[]): Float64Array {
  const [u, v] = spaces.map((space, k) => flipRows(whitener(space, q[k])));
  return sandwich(v, flipRows(v.map((_, j) => unknowns.subarray(j * u.length, (j + 1) * u.length))), u);
}
