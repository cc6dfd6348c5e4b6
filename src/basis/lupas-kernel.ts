import {
  bezierMatrixOf,
  CLASSICAL_SHAPE,
  constantJet,
  mirrorJet,
  valuesFromRatios,
  type BasisJet,
  type FullKernel,
  type Shares,
} from "./kernel.ts";
import type { Matrix } from "./matrix.ts";
import { qElevationMatrix, qFractions, qIntegers } from "./q-calculus.ts";

/**
 * The Lupaş basis in the ratio r = q/p.
 *
 * b_k is the chance of k successes in n trials whose odds are r^j t/(1 − t). Building it trial by trial
 * adds only positive terms, where the closed form overflows. The position x is the expected share of
 * successes: it is the same for r and 1/r, and symmetric under reversal.
 */
export function lupasKernel(r: number): FullKernel {
  const spread = Math.abs(Math.log(r));
  const ratioUpTo1 = Math.min(r, 1 / r);
  return {
    interval: [0, 1],

    symmetric: true,
    nonNegative: true,
    shapeKey: r === 1 ? CLASSICAL_SHAPE : `lupas ${spread.toFixed(13)}`,
    atParameter: (degree, t) => atParameter(r, degree, t),
    atPosition(degree, x, into) {
      const jet = atPosition(ratioUpTo1, degree, Math.min(x, 1 - x), constantJet(degree, into));
      return x > 0.5 ? mirrorJet(jet) : jet;
    },
    values: (degree, t) =>
      r > 1 ? values(ratioUpTo1, degree, (1 - t) / t).reverse() : values(r, degree, t / (1 - t)),
    parameterAt(degree, x) {
      if (r === 1 || x <= 0 || x >= 1) return x;
      // The likeliest trial is the first when r < 1 and the last when r > 1; the far half mirrors both.
      const odds = likeliestOdds(ratioUpTo1, degree, Math.min(x, 1 - x));
      const lastTrial = r ** (degree - 1);
      return x <= 0.5 ? odds / (odds + Math.max(1, lastTrial)) : 1 / (1 + odds * Math.min(1, lastTrial));
    },
    positionOf(degree, t) {
      if (r === 1) return t;
      let successes = 0;
      for (let j = 0; j < degree; j++) successes += (r ** j * t) / (1 - t + r ** j * t);
      return successes / degree;
    },
    casteljauStep(degree, level, i, t, form) {
      const power = r ** (degree - level);
      const total = 1 - t + power * t;
      return form === "first"
        ? [(1 - t) / total, (power * t) / total]
        : [(r ** i * (1 - t)) / total, (r ** i * t) / total];
    },
    bezierMatrix: (degree, from, to) => bezierMatrix(ratioUpTo1, degree, from, to),
    bezierSkew: (degree) => r ** ((degree - 1) / 2),
    elevationMatrix: (degree) => qElevationMatrix(degree, r),
    nodes: (degree) => qFractions(degree, r),
    lastTurn: (degree) => (1 - degree) * Math.log(r),
    fault: () => undefined,
    // Two places to each leg of the polygon, and more as the ratio sharpens the corners between them.
    detail: (degree) => (degree === 1 ? 1 : degree * (2 + 2 * spread)),
  };
}

/** Returns a function that writes the values alone at a position, in linear time: a fit asks for them at a million places. */
export function lupasValuesAlong(r: number, degree: number): (x: number, into: Float64Array) => void {
  const ratioUpTo1 = Math.min(r, 1 / r);
  const integers = qIntegers(degree, ratioUpTo1);
  // b_(k+1) / b_k is growth[k] times the odds.
  const growth = Float64Array.from(
    { length: degree },
    (_, k) => (integers[degree - k] / integers[k + 1]) * ratioUpTo1 ** k,
  );
  return (x, into) => {
    const odds = likeliestOdds(ratioUpTo1, degree, Math.min(x, 1 - x));
    // Outwards from the mean, where the largest value is, so that nothing overflows.
    const middle = Math.floor(Math.min(x, 1 - x) * degree);
    into[middle] = 1;
    let total = 1;
    for (let k = middle; k < degree; k++) {
      into[k + 1] = into[k] * growth[k] * odds;
      total += into[k + 1];
    }
    for (let k = middle; k > 0; k--) {
      into[k - 1] = into[k] / (growth[k - 1] * odds);
      total += into[k - 1];
    }
    for (let k = 0; k <= degree; k++) into[k] /= total;
    if (x > 0.5) into.reverse();
  };
}

/** Raises the jet from degree j by a trial that succeeds with chance `hit`; `rate` and `bend` are its derivatives. */
function addTrial(jet: BasisJet, j: number, hit: number, miss: number, rate: number, bend: number): void {
  const { values, first, second } = jet;
  // The jet is overwritten in place, so these keep what entry k − 1 was.
  let previous = 0;
  let previousFirst = 0;
  let previousSecond = 0;
  for (let k = 0; k <= j + 1; k++) {
    const b = values[k];
    const db = first[k];
    const ddb = second[k];
    values[k] = hit * previous + miss * b;
    first[k] = hit * previousFirst + miss * db + rate * (previous - b);
    second[k] = hit * previousSecond + miss * ddb + 2 * rate * (previousFirst - db) + bend * (previous - b);
    previous = b;
    previousFirst = db;
    previousSecond = ddb;
  }
}

/** Only operators reach powers of r beyond a double, and there the trial is long since certain. */
const SMALLEST_POWER = 1e-300;
const LARGEST_POWER = 1e300;

function atParameter(r: number, degree: number, t: number): BasisJet {
  const jet = constantJet(degree);
  for (let j = 0; j < degree; j++) {
    const power = Math.min(Math.max(r ** j, SMALLEST_POWER), LARGEST_POWER);
    const total = 1 - t + power * t;
    const rate = power / total / total;
    addTrial(jet, j, (power * t) / total, (1 - t) / total, rate, (2 * rate * (1 - power)) / total);
  }
  return jet;
}

/** Raises a constant jet to this degree, for r ≤ 1 and x ≤ 1/2. */
function atPosition(r: number, degree: number, x: number, jet: BasisJet): BasisJet {
  // Chances are written as odds × share, so that the odds cancel and the derivatives hold at x = 0.
  const odds = likeliestOdds(r, degree, x);
  // The first pass finds how the odds move with x, and the second applies the chain rule to each trial.
  let variance = 0;
  let skew = 0;
  for (let j = 0, power = 1; j < degree; j++, power *= r) {
    const miss = 1 / (1 + odds * power);
    variance += power * miss * miss;
    skew += power * miss * miss * (power * miss);
  }
  for (let j = 0, power = 1; j < degree; j++, power *= r) {
    const miss = 1 / (1 + odds * power);
    const share = power * miss;
    const rate = (degree * share * miss) / variance;
    addTrial(jet, j, odds * share, miss, rate, (2 * degree * rate * (skew / variance - share)) / variance);
  }
  return jet;
}

/** Computes the values alone in linear time, for r ≤ 1 and the odds t/(1 − t). */
function values(r: number, degree: number, odds: number): Float64Array {
  if (odds === Infinity) return constantJet(degree).values.reverse();
  const integers = qIntegers(degree, r);
  const ratios = new Float64Array(degree);
  for (let k = 0, power = 1; k < degree; k++, power *= r) {
    ratios[k] = (integers[degree - k] / integers[k + 1]) * power * odds;
  }
  return valuesFromRatios(ratios);
}

/**
 * Each trial's chances are a ratio of linear functions along the piece, so their numerators at its ends give the
 * net.
 */
function bezierMatrix(r: number, degree: number, from: number, to: number): Matrix {
  const middle = (degree - 1) / 2;
  const [start, end] = [from, to].map((x) => {
    const odds = likeliestOdds(r, degree, Math.min(x, 1 - x)) * r ** middle;
    const [miss, hit] = x <= 0.5 ? [1, odds] : [odds, 1];
    const trials = Array.from({ length: degree }, (_, j): Shares => [miss, hit * r ** (j - middle)]);
    // Scaling the trials to a geometric mean of 1 gives both ends of the piece the weight 1.
    const mean = Math.exp(
      trials.reduce((sum, [stay, advance]) => sum + Math.log(stay + advance), 0) / degree,
    );
    return trials.map(([stay, advance]): Shares => [stay / mean, advance / mean]);
  });
  return bezierMatrixOf(degree, (j) => {
    // These sizes multiply to 1 over all trials; dividing by them keeps the partial products in range.
    const size = Math.sqrt((start[j][0] + start[j][1]) * (end[j][0] + end[j][1]));
    return [
      [start[j][0] / size, start[j][1] / size],
      [end[j][0] / size, end[j][1] / size],
    ];
  });
}

/** Convergence is quadratic, so a step of this share of the odds leaves only rounding. */
const LAST_NEWTON_STEP = 1e-9;
/** This only guards against an endless loop, and is never reached. */
const MOST_NEWTON_STEPS = 200;

/** The odds λ at which trials with odds λ r^j (r ≤ 1) succeed x·n times on average, for x ≤ 1/2. */
function likeliestOdds(r: number, degree: number, x: number): number {
  if (r === 1 || x === 0) return x / (1 - x);
  const target = x * degree;
  // The mean is concave in λ, so Newton's method climbs to the root from any λ below it.
  // The classical odds are always below it. For a small r, where the root is near r^(−target), there is a closer start.
  let odds = r < 0.5 && target > 3 ? r ** (3 - target) : x / (1 - x);
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    let mean = 0;
    let slope = 0;
    for (let j = 0, power = 1; j < degree; j++, power *= r) {
      const miss = 1 / (1 + odds * power);
      mean += odds * power * miss;
      slope += power * miss * miss;
    }
    const change = (target - mean) / slope;
    odds += change;
    if (Math.abs(change) <= LAST_NEWTON_STEP * odds) break;
  }
  return odds;
}
