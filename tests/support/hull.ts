import { range, sum } from "./papers.ts";
import { igesFile } from "./splines.ts";

/** Half a ship, 100 long, for `along` and `up` from 0 to 1. */
export function hullPoint(along, up) {
  const fullness = 0.05 + Math.sin(Math.PI * along) ** 0.7;
  const angle = (Math.PI / 2) * up;
  return [
    100 * along + 3 * up * along ** 4,
    8 * fullness * Math.sin(angle) ** 0.8,
    9 * (1 - Math.cos(angle)) + up * (2 * along - 1) ** 2,
  ];
}

/** The hull as cubic B-spline faces that meet edge to edge, each with so many spans. */
export function hullIges({ faces = [10, 5], spans = [10, 5] } = {}) {
  const knots = spans.map((count) => [0, 0, 0, ...range(count + 1), count, count, count]);
  // A control point stands where the mean of its three knots says.
  const [across, down] = knots.map((own, k) =>
    range(spans[k] + 3).map((i) => sum(own.slice(i + 1, i + 4)) / 3 / spans[k]),
  );
  const face = (a, b) => {
    const points = down.flatMap((v) => across.map((u) => hullPoint((a + u) / faces[0], (b + v) / faces[1])));
    const coordinates = points.flat().map((value) => Number(value.toFixed(9)));
    const sizes = [across.length - 1, down.length - 1, 3, 3, 0, 0, 1, 0, 0];
    return {
      values: [
        128,
        ...sizes,
        ...knots.flat(),
        ...points.map(() => 1),
        ...coordinates,
        0,
        spans[0],
        0,
        spans[1],
      ],
    };
  };
  return igesFile(range(faces[0]).flatMap((a) => range(faces[1]).map((b) => face(a, b))));
}
