// Least squares for points that lie anyhow, or on a grid with gaps, by the normal equations.
//
// A trial solves (BᵀB + weight · roughness) x = Bᵀz, where B holds the basis functions' values at the points. To keep
// trials cheap, many points are condensed into fewer weighted ones, and the error is measured on a sample. The last
// solution is then refined against every point. To whiten a basis is to make it orthonormal, which saves digits.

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

/** Its trials are quick and approximate, so the chosen setting is solved once more by `finish`. */
export interface ScatterSolver extends Solver<SurfaceTrial> {
  /** Solves again, against every point itself. With `exactly`, the smoothing then only decides what the points do not. */
  finish(setting: Setting, exactly?: boolean): SurfaceTrial;
}

/** See {@link predictedError}. */
const CAUTION = 1.3;

/** Iterative refinement ends after so many rounds, or once a round leaves this share of the squared error. */
const REFINEMENT = { mostRounds: 40, stalled: 0.999 };

/** With `isDirect`, the points are never condensed. `aspect` is as for {@link roughnessFor}. */
export function scatterSolver(
  lattice: Lattice,
  spaces: readonly Space[],
  aspect: number,
  isDirect = false,
): ScatterSolver {
  const count = lattice.places.length;
  const { size, rangeOf } = rangeGauge(lattice.values);
  const { source, isUnderdetermined, solve } = normalEquations(lattice, spaces, aspect, isDirect);
  const checked = thinned(lattice, CHECKED_SIDE);
  const [onChecked, onAll] = [checked, lattice].map((each) => bandMaker(each, spaces));

  const trialOf = ({ q, smoothing }: Setting, { own, used, isWhitened, matrix }: Solution): SurfaceTrial => {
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
      predicted: predictedError(rms, used, count, CAUTION),
      netRange: rangeOf(unknowns),
      ideal: () => own.map((each) => valuesAt(lattice, onAll(q, isWhitened), each)),
      leverages: () => leveragesOf(lattice, matrix, (some) => bandMaker(some, spaces)(q, isWhitened)),
    };
  };

  return {
    cost: trialCost(spaces, source, checked),
    isUnderdetermined,
    noise: 1e-12 * size,
    solve: (setting) => trialOf(setting, solve(setting)),
    finish(setting, exactly = false) {
      const solution = solve(setting);
      const bands = onAll(setting.q, solution.isWhitened);
      // Refining takes out the smoothing too, so a smoothed fit is refined only if it is to pass through the points.
      const isUnsmoothed = setting.smoothing === 0 && !isUnderdetermined;
      const usualRounds = isUnsmoothed ? 1 : 0;
      const rounds = exactly ? REFINEMENT.mostRounds : usualRounds;
      return trialOf(setting, rounds > 0 ? refined(solution, lattice, bands, rounds) : solution);
    },
  };
}

interface Solution {
  /** The unknowns of each coordinate, in the whitened basis if `isWhitened`. */
  readonly own: readonly Float64Array[];
  readonly isWhitened: boolean;
  /** The degrees of freedom that the fit uses. */
  readonly used: number;
  /** The normal matrix, already factored. */
  readonly matrix: BandMatrix;
}

/** Prepares all that no setting changes. In the result, `source` holds the points that go into the equations. */
function normalEquations(
  lattice: Lattice,
  spaces: readonly Space[],
  aspect: number,
  isDirect: boolean,
): { source: Lattice; isUnderdetermined: boolean; solve: (setting: Setting) => Solution } {
  const count = lattice.places.length;
  const [across, down] = spaces.map((space) => space.size);
  const total = across * down;
  const roughness = roughnessFor(spaces, aspect);
  const probes = probesFor(lattice, total);
  const all = { ...lattice, values: [...lattice.values, ...probes] };
  isDirect ||= count <= MOST_DIRECT[lattice.ys.length < count / 4 ? "gridded" : "scattered"];
  const source = isDirect ? all : condensed(all, spaces);

  const onSource = bandMaker(source, spaces);
  // At a low ratio each function is concentrated near its own control point, so its sum tells how much data lies there.
  const support = sumsOf(
    source,
    onSource([0.1, 0.1], false),
    source.weights ?? source.values[0].map(() => 1),
    total,
  );
  const isUnderdetermined = count < 2 * total || support.some((weight) => weight < (GAP * count) / total);

  // The sums do not depend on the smoothing, so they are kept while only that changes.
  let last: { key: string; sums: Float64Array; rights: Float64Array[] } | undefined;
  const solve = ({ q, smoothing }: Setting): Solution => {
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
    return { own, used, matrix, isWhitened };
  };
  return { source, isUnderdetermined, solve };
}

/**
 * Random signs, to be fitted beside the data. How much of them a fit reproduces tells how many degrees of freedom it
 * uses: this is Hutchinson's estimate of a trace. Fewer points get more probes to average over.
 */
function probesFor({ places, values }: Lattice, unknownCount: number): Float64Array[] {
  const random = seededRandom(3);
  const length = places.length > PLENTY * unknownCount ? 0 : clamp(Math.round(8000 / places.length), 3, 24);
  return Array.from({ length }, () => values[0].map(() => (random() < 0.5 ? -1 : 1)));
}

/** Iterative refinement: solving for what is still missed takes out the errors of condensing and of rounding. */
function refined(solution: Solution, lattice: Lattice, bands: Bands, rounds: number): Solution {
  const own = solution.own.map((unknowns, c) => {
    const missOf = (each: Float64Array): Float64Array =>
      valuesAt(lattice, bands, each).map((value, k) => lattice.values[c][k] - value);
    let miss = missOf(unknowns);
    for (let round = 0; round < rounds; round++) {
      const next = solution.matrix
        .solve(sumsOf(lattice, bands, miss, unknowns.length))
        .map((step, k) => unknowns[k] + step);
      const left = missOf(next);
      if (!(dotOf(left, left) < REFINEMENT.stalled * dotOf(miss, miss))) break;
      [unknowns, miss] = [next, left];
    }
    return unknowns;
  });
  return { ...solution, own };
}

/** About how many multiplications it takes to factor the matrix, to sum its entries and to measure the error. */
function trialCost(spaces: readonly Space[], source: Lattice, checked: Lattice): number {
  const [across, down] = spaces.map((space) => space.size);
  const width = Math.min(down, 17);
  return (
    across * down * (across * width) ** 2 +
    (source.places.length * width ** 2) / 2 +
    (source.ys.length * width ** 4) / 2 +
    checked.places.length * 2000
  );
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
      if (last[k]?.key !== key) {
        const plain = bandOf(spaces[k], q[k], positions);
        last[k] = { key, band: isWhitened ? whitened(plain, whitener(spaces[k], q[k])) : plain };
      }
      return last[k].band;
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

/** Takes a solution in the whitened basis back to control values. */
function unwhitened(unknowns: Float64Array, spaces: readonly Space[], q: readonly number[]): Float64Array {
  const [u, v] = spaces.map((space, k) => flipRows(whitener(space, q[k])));
  return sandwich(v, flipRows(v.map((_, j) => unknowns.subarray(j * u.length, (j + 1) * u.length))), u);
}
