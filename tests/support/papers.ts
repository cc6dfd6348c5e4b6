// The papers' closed forms, sharing no code with the library, so that tests have something to judge it by.

export const range = (count) => Array.from({ length: count }, (_, k) => k);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
const product = (count, factor) => range(count).reduce((total, k) => total * factor(k), 1);

export const integer = (k, r) => sum(range(k).map((j) => r ** j));
export const binomial = (n, k, r) => product(k, (j) => integer(n - j, r) / integer(j + 1, r));
export const intervalOf = (basis) => basis.interval ?? [0, 1];

/** The Lupaş basis as a function of the logit ln(t / (1 − t)), in logarithms so that any ratio fits. */
function lupasByLogit({ p, q }, n) {
  const logIntegers = range(n + 1).map((k) => Math.log(integer(k, q / p)));
  const logs = range(n + 1).map(
    (k) =>
      sum(range(k).map((j) => logIntegers[n - j] - logIntegers[j + 1])) +
      ((k * (k - 1)) / 2) * Math.log(q / p),
  );
  return (logit) => {
    if (!Number.isFinite(logit)) return logs.map((_, k) => Number(k === (logit < 0 ? 0 : n)));
    const exponents = logs.map((log, k) => log + k * logit);
    const largest = Math.max(...exponents);
    const terms = exponents.map((exponent) => Math.exp(exponent - largest));
    const total = sum(terms);
    return terms.map((term) => term / total);
  };
}

function polynomialByShare(basis, n) {
  const [a, b] = intervalOf(basis);
  const [z, eta] = {
    "pq-bernstein": [basis.q / basis.p, 0],
    "q-gamma": [basis.q, (basis.gamma * (1 - basis.q)) / (b - a)],
    "h-bernstein": [1, basis.h / (b - a)],
  }[basis.family];
  const shifts = range(n).map((i) => eta * integer(i, z));
  const factors = range(n + 1).map((k) => binomial(n, k, z) / product(n, (i) => 1 + shifts[i]));
  return (s) => {
    const [rising, falling] = [[1], [1]];
    shifts.forEach((shift, i) => {
      rising.push(rising[i] * (s + shift));
      falling.push(falling[i] * (1 - s * z ** i + shift));
    });
    return factors.map((factor, k) => factor * rising[k] * falling[n - k]);
  };
}

export function paperBasis(basis, n, t) {
  const [a, b] = intervalOf(basis);
  return basis.family === "lupas"
    ? lupasByLogit(basis, n)(Math.log(t / (1 - t)))
    : polynomialByShare(basis, n)((t - a) / (b - a));
}

/**
 * The basis along a sweep from 0 to 1 that lingers wherever the shape can bend: over all the logits at which
 * a Lupaş curve turns, and for `margin` more at both ends, where weights squeeze bends.
 */
export function basisAlong(basis, n, margin = 6) {
  const isLupas = basis.family === "lupas";
  const shift = isLupas ? -(n - 1) * Math.log(basis.q / basis.p) : 0;
  const [from, to] = [Math.min(shift, 0) - margin, Math.max(shift, 0) + margin];
  const values = isLupas ? lupasByLogit(basis, n) : polynomialByShare(basis, n);
  return (sweep) => {
    const logit = sweep <= 0 ? -Infinity : sweep >= 1 ? Infinity : from + sweep * (to - from);
    return values(isLupas ? logit : 1 / (1 + Math.exp(-logit)));
  };
}

export function blendNet({ points, weights }, across, along) {
  let [x, y, z, total] = [0, 0, 0, 0];
  for (let i = 0; i < across.length; i++) {
    for (let j = 0; j < along.length; j++) {
      const share = across[i] * along[j] * (weights ? weights[i][j] : 1);
      x += share * points[i][j][0];
      y += share * points[i][j][1];
      z += share * points[i][j][2];
      total += share;
    }
  }
  return [x / total, y / total, z / total];
}

export const blendPolygon = ({ points, weights }, values) =>
  blendNet({ points: [points], weights: weights && [weights] }, [1], values);

export const paperCurve = (curve, t) =>
  blendPolygon(curve, paperBasis(curve.basis, curve.points.length - 1, t));

export function paperSurface(surface, u, v) {
  const [m, n] = [surface.points.length - 1, surface.points[0].length - 1];
  return blendNet(surface, paperBasis(surface.u, m, u), paperBasis(surface.v, n, v));
}

/** The parameter that lies `share` of the way through the basis's interval. */
export function parameter(basis, share) {
  const [a, b] = intervalOf(basis);
  return Math.min(a + share * (b - a), b);
}
