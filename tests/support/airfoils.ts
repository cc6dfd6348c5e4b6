import { range } from "./papers.ts";

/** A NACA four-digit section in Selig's layout: from the trailing edge over the top and back. Its trailing edge is blunt unless `isSharp`. */
export function nacaPoints({ camber = 0, thickness = 0.12, isSharp = false, count = 40 } = {}) {
  return range(2 * count + 1).map((k) => {
    const x = (1 + Math.cos((Math.PI * k) / count)) / 2;
    const half =
      5 *
      thickness *
      (0.2969 * Math.sqrt(x) -
        0.126 * x -
        0.3516 * x ** 2 +
        0.2843 * x ** 3 -
        (isSharp ? 0.1036 : 0.1015) * x ** 4);
    const middle = x < 0.4 ? (camber / 0.16) * (0.8 * x - x * x) : (camber / 0.36) * (0.2 + 0.8 * x - x * x);
    return [x, middle + (k < count ? half : -half)].map((value) => Number(value.toFixed(6)));
  });
}

export const seligFile = (name, options) =>
  [name, ...nacaPoints(options).map((point) => ` ${point.map((value) => value.toFixed(6)).join("  ")}`)].join(
    "\n",
  );
