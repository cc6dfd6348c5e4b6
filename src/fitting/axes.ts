// Decides whether a fit's x, y and z are different quantities, and so how pictures should stretch them.

import { PLAIN_AXES, withAxes } from "../geometry/axes.ts";
import { type Model, modelBounds } from "../geometry/model.ts";
import { centreOf, subtract } from "../geometry/vector.ts";

/** The usual names of a column of longitudes. */
export const LONGITUDE = /^(lon|lng|long|longitude)(?![a-z])/i;
/** The usual names of a column of latitudes. */
export const LATITUDE = /^(lat|latitude)(?![a-z])/i;
/** Names of lengths, which may be compared with one another. */
const LENGTH =
  /^(.*[ _.])?[xyz](?![a-z])|^(east(ing)?|north(ing)?|elev(ation)?|height|alt(itude)?|depth|h)(?![a-z])/i;

/** The height of a readable picture over its width: of a graph, of a surface, and of a landscape. */
const READABLE = { graph: 0.6, surface: 0.6, landscape: 0.3 };
/** Lengths are left as they are while their proportions stay within these. */
const TRUE_PROPORTIONS = { plan: [1 / 15, 15], relief: [1 / 200, 3], graph: [1 / 8, 3] };

/** Whether these names of x and y are longitude and latitude. */
export const areDegrees = ([x = "", y = ""]: readonly string[] = []): boolean =>
  LONGITUDE.test(x) && LATITUDE.test(y);

const isWithin = (value: number, [low, high]: readonly number[]): boolean => value >= low && value <= high;

/** The model of a height field or of a function's graph, with the names of its axes and a stretch that makes it readable. */
export function withReadableAxes(model: Model, given?: readonly string[]): Model {
  const names = PLAIN_AXES.names.map((usual, c) => given?.[c] ?? usual);
  const bounds = modelBounds(model);
  const [width, depth, height] = subtract(bounds.max, bounds.min);
  const areLengths = names.map((name) => LENGTH.test(name));
  let [alongY, alongZ] = [1, 1];
  if (model.patches.length === 0) {
    if (!(areLengths[0] && areLengths[1] && isWithin(depth / width, TRUE_PROPORTIONS.graph)))
      alongY = (READABLE.graph * width) / depth;
  } else {
    const isMap = areDegrees(names);
    const isPlan = areLengths[0] && areLengths[1] && isWithin(depth / width, TRUE_PROPORTIONS.plan);
    // Towards the poles a degree of longitude shrinks.
    if (isMap) alongY = 1 / Math.max(Math.cos((centreOf(bounds)[1] * Math.PI) / 180), 0.1);
    else if (!isPlan) alongY = width / depth;
    const side = Math.max(width, alongY * depth);
    if (!(isPlan && areLengths[2] && isWithin(height / side, TRUE_PROPORTIONS.relief)))
      alongZ = (READABLE[isMap || isPlan ? "landscape" : "surface"] * side) / height;
  }
  // A constant has no range to fill the picture with, and its rounding must not.
  const [y, z] = [alongY, alongZ].map((factor, k) =>
    [depth, height][k] > 1e-9 * Math.abs(centreOf(bounds)[k + 1]) && factor < 1e50
      ? Number(factor.toPrecision(3))
      : 1,
  );
  return given || y !== 1 || z !== 1 ? withAxes(model, { names, stretch: [1, y, z] }) : model;
}
