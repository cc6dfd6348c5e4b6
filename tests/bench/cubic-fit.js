// The peer for fits: a least-squares cubic B-spline with even knots, in one or two parameters from 0 to 1.
import { range } from "./support.js";

/** Holds down control points that no data reaches, and is too small to move the others. */
const RIDGE = 1e-9;

/** The four basis functions that are not zero at t, as [index, value]. */
function basisAt(count, t) {
  const spans = count - 3;
  const knot = (k) => Math.min(Math.max(k - 3, 0), spans) / spans;
  const first = Math.min(Math.floor(t * spans), spans - 1);
  let values = [1];
  for (const degree of [1, 2, 3]) {
    const start = first + 3 - degree;
    const rise = (k) => (t - knot(k)) / (knot(k + degree) - knot(k));
    values = range(degree + 1).map(
      (j) =>
        (j > 0 ? rise(start + j) * values[j - 1] : 0) +
        (j < degree ? (1 - rise(start + j + 1)) * values[j] : 0),
    );
  }
  return values.map((value, j) => [first + j, value]);
}

const termsAt = (count, place) =>
  place.reduce(
    (terms, t) => terms.flatMap(([i, a]) => basisAt(count, t).map(([j, b]) => [i * count + j, a * b])),
    [[0, 1]],
  );

/** The fitted spline, as a function of a place. */
export function cubicFit(count, places, points) {
  const size = count ** places[0].length;
  const rows = range(size).map((k) => new Float64Array(size + points[0].length).fill(RIDGE, k, k + 1));
  places.forEach((place, n) => {
    const terms = termsAt(count, place);
    for (const [i, a] of terms) {
      for (const [j, b] of terms) rows[i][j] += a * b;
      points[n].forEach((value, c) => (rows[i][size + c] += a * value));
    }
  });
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      if (factor) for (let j = k; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  });
  const net = rows.map((row, k) => row.subarray(size).map((value) => value / row[k]));
  return (place) =>
    termsAt(count, place).reduce(
      (sum, [i, a]) => sum.map((value, c) => value + a * net[i][c]),
      points[0].map(() => 0),
    );
}

/** The place near `start` whose point is closest, by a compass search. */
function closest(spline, start, point) {
  const missAt = (place) => Math.hypot(...spline(place).map((value, c) => value - point[c]));
  let best = { place: start, miss: missAt(start) };
  for (let step = 0.01; step > 1e-6;) {
    const moves = start.flatMap((_, k) =>
      [-step, step].map((by) => best.place.with(k, Math.min(Math.max(best.place[k] + by, 0), 1))),
    );
    const next = moves.map((place) => ({ place, miss: missAt(place) })).find(({ miss }) => miss < best.miss);
    if (next) best = next;
    else step /= 4;
  }
  return best;
}

/** The RMS error with `count` control points a side. With `corrections`, places move to their closest points so many times. */
export function cubicError(count, places, points, corrections = 0) {
  const spline = cubicFit(count, places, points);
  const feet = places.map((place, n) =>
    corrections > 0 ? closest(spline, place, points[n]) : { miss: spline(place)[0] - points[n][0] },
  );
  if (corrections > 1)
    return cubicError(
      count,
      feet.map(({ place }) => place),
      points,
      corrections - 1,
    );
  return Math.sqrt(feet.reduce((sum, { miss }) => sum + miss ** 2, 0) / feet.length);
}
