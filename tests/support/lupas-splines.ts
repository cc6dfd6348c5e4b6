import fc from "fast-check";
import { NURBSSurface } from "three/addons/curves/NURBSSurface.js";
import { Vector3, Vector4 } from "three";
import { parseModel } from "../../src/index.ts";
import { range } from "./papers.ts";
import { between, lupas } from "./shapes.ts";

export const splineModel = (splines, u = 1, v = 1) =>
  parseModel({ format: "lupas", version: 2, u: lupas(u), v: lupas(v), splines });

export const ratios = between(-3, 3).map((power) => 10 ** power);

/** Uneven knots and mixed ratios, for a net with `count` points that way. With `mayRepeat`, some knots stand twice. */
export const directions = ({
  closed = fc.boolean(),
  degree = fc.integer({ min: 1, max: 3 }),
  mayRepeat = false,
  own = ratios,
} = {}) =>
  fc
    .tuple(
      degree,
      closed,
      fc.array(fc.tuple(between(0.2, 3), fc.option(own, { freq: 2 }), fc.boolean()), {
        minLength: 4,
        maxLength: 6,
      }),
    )
    .map(([degree, closed, spans]) => {
      const breaks = [0];
      spans.forEach(([length, , repeats], k) => {
        if (mayRepeat && repeats && degree > 1 && k > 0) breaks.push(breaks.at(-1));
        breaks.push(breaks.at(-1) + length);
      });
      const ends = (knot) => range(closed ? 0 : degree).map(() => knot);
      const knots = [...ends(0), ...breaks, ...ends(breaks.at(-1))];
      const count = breaks.length - 1 + (closed ? 0 : degree);
      return { count, direction: { degree, closed, knots, ratios: spans.map(([, ratio]) => ratio) } };
    });

/** A bumpy piece of a ring, which closes up wherever its directions do. */
export const ringSplines = (u, v) =>
  fc.tuple(u, v, fc.boolean(), fc.integer({ min: 0, max: 1000 })).map(([u, v, isWeighted, seed]) => {
    const angle = ({ count, direction }, k) => ((direction.closed ? 2 : 1.2) * Math.PI * k) / count;
    const wobble = (i, j) => Math.sin(seed + 12.9 * i + 7.3 * j * j);
    const grid = (entry) => range(u.count).map((i) => range(v.count).map((j) => entry(i, j)));
    const points = grid((i, j) => {
      const [tube, round] = [angle(u, i), -angle(v, j)];
      const radius = 3 + (1 + 0.2 * wobble(i, j)) * Math.cos(tube);
      return [radius * Math.cos(round), radius * Math.sin(round), Math.sin(tube) + 0.1 * wobble(j, i)];
    });
    return {
      points,
      ...(isWeighted && { weights: grid((i, j) => 1.5 + wobble(i + 1, j) / 2) }),
      u: u.direction,
      v: v.direction,
    };
  });

/** The B-spline of a spline's net by three.js, as a function of a span each way and shares of them. */
export function peerSurface({ points, weights, u, v }) {
  const [across, along] = [
    [u, points.length],
    [v, points[0].length],
  ].map(([{ degree, closed, knots }, count]) => {
    const breaks = knots
      ? closed
        ? knots
        : knots.slice(degree, -degree)
      : range(closed ? count + 1 : count - degree + 1);
    const period = breaks.at(-1) - breaks[0];
    const outer = (k) =>
      closed
        ? breaks[(k + count) % count] + Math.floor(k / count) * period
        : breaks[k < 0 ? 0 : breaks.length - 1];
    const whole = [
      ...range(degree).map((k) => outer(k - degree)),
      ...breaks,
      ...range(degree).map((k) => outer(breaks.length + k)),
    ];
    return {
      whole,
      ends: [...new Set(breaks)],
      indices: range(count + (closed ? degree : 0)).map((k) => k % count),
    };
  });
  const net = across.indices.map((i) =>
    along.indices.map((j) => new Vector4(...points[i][j], weights?.[i][j] ?? 1)),
  );
  const surface = new NURBSSurface(u.degree, v.degree, across.whole, along.whole, net);
  const share = ({ whole, ends }, span, x) =>
    (ends[span] + x * (ends[span + 1] - ends[span]) - whole[0]) / (whole.at(-1) - whole[0]);
  const pointAt = (i, j, x, y) => {
    const point = new Vector3();
    surface.getPoint(share(across, i, x), share(along, j, y), point);
    return point.toArray();
  };
  return { pointAt, spans: [across, along].map(({ ends }) => ends.length - 1) };
}
