// A typed basis as geometry sees it.
//
// Usually the position is just the share of the interval. Where the functions crowd into one end, as Lupaş's do at a small q,
// it is the mean of that share and of Σ (k/n) b_k. That rises wherever the curve moves, and never more slowly than half the share.

import { LupasError, outcomeOf } from "../errors.ts";
import { type BasisJet, constantJet, type Kernel } from "../kernel.ts";
import { dotRows, leastSquares, type Matrix, multiply } from "../matrix.ts";
import { between, clamp, evenSteps } from "../numbers.ts";
import { formatNumber } from "../phrases.ts";
import { polynomialKernel } from "../polynomial-kernel.ts";
import { LIMITS } from "../arguments.ts";
import type { Instance } from "./instance.ts";

/** A basis of a shape must sum to 1 and meet its end points to within this. */
export const EXACT_ENOUGH = 1e-9;

/** Above this slope of Σ (k/n) b_k, even shares of the interval would step over a bend. */
const CROWDED = 5;
/** At this slope, the doubles next to an end are a millionth of the curve apart. */
const TOO_CROWDED = 1e10;

/** More than the samples along one side of a fine mesh, and a few megabytes at most. */
const MOST_JETS = 2000;

/** Newton's method stops here at the latest, and takes the share that it has reached. */
const MOST_NEWTON_ROUNDS = 100;
/** Test points are moved by this share of a step. Any number would do that is no simple fraction. */
const SURVEY_OFFSET = 0.137;
/** A basis counts as polynomial if its Bézier form gives its values back to within this. */
const POLYNOMIAL_MISFIT = 1e-11;

/** What sampling a basis at one degree has shown. */
interface Survey {
  /** Whether positions differ from shares of the interval, as the overview describes. */
  readonly isCrowded: boolean;
  /** Why no shape can be built on it. */
  readonly fault?: string;
}

/**
 * Makes the kernel of a typed basis. Its `interval` is that at `usualDegree`. Each degree is surveyed when geometry
 * first asks for it, so a basis that cannot shape a curve can still be plotted.
 */
export function typedKernel(
  instanceAt: (degree: number) => Instance,
  usualDegree: number,
  shapeKey: string,
  fault: Kernel["fault"],
): Kernel {
  const surveys: Survey[] = [];
  const surveyAt = (degree: number): Survey => (surveys[degree] ??= survey(instanceAt(degree), degree));
  const forms: (Matrix | undefined)[] = [];
  const jetsByDegree: Map<number, BasisJet>[] = [];

  const jetAt = (degree: number, x: number): BasisJet => {
    const { isCrowded, fault: unfit } = surveyAt(degree);
    if (unfit) throw new LupasError(unfit);
    const instance = instanceAt(degree);
    const jet = isCrowded ? crowdedJet(instance, degree, x).jet : shareJet(instance, x);
    // The ends interpolate exactly, so that patches with a common row of points have a common edge.
    if (x === 0 || x === 1) jet.values.fill(0)[x * degree] = 1;
    return jet;
  };
  return {
    interval: instanceAt(usualDegree).interval,
    // Either may hold at one degree and fail at the next, so neither is relied on.
    symmetric: false,
    nonNegative: false,
    shapeKey,
    atParameter: (degree, t) => instanceAt(degree).jet(t),
    atPosition(degree, x, into = constantJet(degree)) {
      // Meshing asks for the same few positions again for every patch.
      const known = (jetsByDegree[degree] ??= new Map());
      const jet = known.get(x) ?? jetAt(degree, x);
      if (known.size > MOST_JETS) known.clear();
      known.set(x, jet);
      for (const row of ["values", "first", "second"] as const) into[row].set(jet[row]);
      return into;
    },
    values: (degree, t) => instanceAt(degree).values(t),
    parameterAt: (degree, x) =>
      between(
        instanceAt(degree).interval,
        surveyAt(degree).isCrowded ? crowdedJet(instanceAt(degree), degree, x).share : x,
      ),
    positionOf(degree, t) {
      const [start, end] = instanceAt(degree).interval;
      const share = (t - start) / (end - start);
      if (!surveyAt(degree).isCrowded || share === 0 || share === 1) return share;
      return clamp((share + dotRows(instanceAt(degree).values(t), evenSteps(degree))) / 2, 0, 1);
    },
    nodes: (degree) => Float64Array.from(evenSteps(degree)),
    lastTurn: () => 0,
    fault,
    shapeFault: (degree) => surveyAt(degree).fault,
    polynomialForm: (degree) => (forms[degree] ??= polynomialForm(instanceAt(degree))),
    // Nothing is known of where its bends are, and even a basis of degree 1 may be curved.
    detail: (degree) => 6 * (degree + 1),
  };
}

/** Places to test a basis of this degree at: crowded towards the ends, and off the simple fractions where faults cancel. */
export const surveyShares = (steps: number): number[] =>
  evenSteps(steps).map((share) =>
    share % 1 === 0 ? share : Math.sin((Math.PI / 2) * (share + SURVEY_OFFSET / steps)) ** 2,
  );

/** Tests that the basis sums to 1, meets its end points and has derivatives there, and finds whether it is crowded. */
function survey(instance: Instance, degree: number): Survey {
  const shares = surveyShares(2 * degree + 6);
  const places = shares.map((share) => between(instance.interval, share));
  const rows = places.map((t) => instance.values(t));
  const misfit = (why: string): Survey => ({
    isCrowded: false,
    fault: `at degree ${degree} it cannot shape a curve or surface, because ${why}`,
  });
  const sums = rows.map((row) => row.reduce((sum, value) => sum + value));
  const worst = sums.reduce((best, sum, k) => (Math.abs(sum - 1) > Math.abs(sums[best] - 1) ? k : best), 0);
  if (Math.abs(sums[worst] - 1) > EXACT_ENOUGH)
    return misfit(
      `its functions sum to ${formatNumber(sums[worst], 10)} at t = ${formatNumber(places[worst])}, and not to 1`,
    );
  for (const end of [0, 1]) {
    const row = rows[end * (rows.length - 1)];
    const k = row.findIndex((value, j) => Math.abs(value - Number(j === end * degree)) > EXACT_ENOUGH);
    if (k >= 0)
      return misfit(
        `it misses an end point: b(${degree},${k},${formatNumber(instance.interval[end])}) is ${formatNumber(row[k], 10)}, and not ${Number(k === end * degree)}`,
      );
  }
  // Slopes are steepest at the ends, and formulas cancel most beside them.
  const slopes = [0, 1, shares[1], shares[shares.length - 2]].map((share) =>
    outcomeOf(() => dotRows(shareJet(instance, share, true).first, evenSteps(degree))),
  );
  const failure = slopes.find(({ problem }) => problem);
  if (failure) return misfit(failure.problem ?? "");
  const steepest = Math.max(...slopes.slice(0, 2).map(({ value = 0 }) => value));
  if (steepest > TOO_CROWDED)
    return misfit("its functions crowd into less of the interval than a double resolves");
  const means = rows.map((row) => dotRows(row, evenSteps(degree)));
  return { isCrowded: steepest > CROWDED && means.every((mean, k) => k === 0 || mean >= means[k - 1]) };
}

/** Gives the jet at a share of the interval, with derivatives with respect to that share. */
function shareJet(instance: Instance, share: number, tracksErrors = false): BasisJet {
  const [start, end] = instance.interval;
  const { values, first, second } = instance.jet(between(instance.interval, share), tracksErrors);
  return {
    values,
    first: first.map((slope) => slope * (end - start)),
    second: second.map((bend) => bend * (end - start) ** 2),
  };
}

/** Finds the share at a position by Newton's method, kept within a bracket, and applies the chain rule. */
function crowdedJet(instance: Instance, degree: number, x: number): { share: number; jet: BasisJet } {
  const nodes = evenSteps(degree);
  // The position is the mean of the share and of a number in [0, 1], which brackets the share.
  let low = Math.max(2 * x - 1, 0);
  let high = Math.min(2 * x, 1);
  let share = x;
  for (let round = 0; ; round++) {
    const { values, first, second } = shareJet(instance, share);
    const miss = (share + dotRows(values, nodes)) / 2 - x;
    const rate = (1 + dotRows(first, nodes)) / 2;
    const next = share - miss / rate;
    const isEnd = x % 1 === 0;
    const hasConverged =
      Math.abs(next - share) <= Number.EPSILON * share || Math.abs(miss) < 2 * Number.EPSILON * x;
    if (isEnd || hasConverged || round === MOST_NEWTON_ROUNDS) {
      const turn = dotRows(second, nodes) / 2 / rate;
      const jet = {
        values,
        first: first.map((slope) => slope / rate),
        second: second.map((bend, k) => (bend - first[k] * turn) / rate ** 2),
      };
      return { share, jet };
    }
    if (miss < 0) low = share;
    else high = share;
    share = next > low && next < high ? next : (low + high) / 2;
  }
}

/** Fits each function in Bernstein's basis by least squares, and keeps the matrix only if the fit is exact. */
function polynomialForm(instance: Instance): Matrix | undefined {
  const degree = instance.polynomialDegree(LIMITS.degree);
  if (!degree) return undefined;
  const shares = surveyShares(4 * degree + 8);
  const bernstein = shares.map((share) => [...polynomialKernel(1, 0).values(degree, share)]);
  const own = shares.map((share) => [...instance.values(between(instance.interval, share))]);
  const matrix = leastSquares(bernstein, own);
  // The series at the start says nothing of a function that is defined in pieces.
  const isSame = multiply(bernstein, matrix).every((row, j) =>
    row.every((value, k) => Math.abs(value - own[j][k]) < POLYNOMIAL_MISFIT),
  );
  // The end rows are set exactly, so that shared edges stay shared.
  const unit = (k: number): number[] => own[0].map((_, j) => Number(j === k));
  return isSame ? matrix.with(0, unit(0)).with(degree, unit(own[0].length - 1)) : undefined;
}
