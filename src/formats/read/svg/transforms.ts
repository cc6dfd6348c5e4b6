// Lengths, transforms and viewports, as a browser works them out.

import type { Vec3 } from "../../../geometry/vector.ts";

/** The matrix(a, b, c, d, e, f) of SVG. */
export type Affine = readonly [number, number, number, number, number, number];
export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
/** Applies a transform to a point of the plane. */
export const moved = ([a, b, c, d, e, f]: Affine, [x, y]: Vec3): Vec3 => [
  a * x + c * y + e,
  b * x + d * y + f,
  0,
];

/** The product of these transforms, of which the last acts first. */
export function composed(...transforms: readonly Affine[]): Affine {
  return transforms.reduce(
    ([a, b, c, d, e, f], [g, h, i, j, k, l]) => [
      a * g + c * h,
      b * g + d * h,
      a * i + c * j,
      b * i + d * j,
      a * k + c * l + e,
      b * k + d * l + f,
    ],
    IDENTITY,
  );
}

/** A number ends where the next can only begin, as in "60-5" and ".5.5". */
const QUANTITY = /([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)([a-z%]*)/gi;

/** Pixels in each of CSS's units. Text is taken to be of the usual size. */
export const PIXELS: Readonly<Record<string, number>> = {
  "": 1,
  px: 1,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  q: 96 / 101.6,
  in: 96,
  pt: 96 / 72,
  pc: 16,
  em: 16,
  rem: 16,
  ex: 8,
};
const DEGREES: Readonly<Record<string, number>> = { "": 1, deg: 1, rad: 180 / Math.PI, grad: 0.9, turn: 360 };

interface Quantity {
  readonly value: number;
  readonly unit: string;
}

/** A list of numbers with their units, or undefined if anything else stands among them. */
export function quantitiesIn(text = ""): Quantity[] | undefined {
  if (/[^\s,]/.test(text.replace(QUANTITY, ""))) return undefined;
  return [...text.matchAll(QUANTITY)].map(([, number, unit]) => ({
    value: Number(number),
    unit: unit.toLowerCase(),
  }));
}

const pixelsOf = ({ value, unit }: Quantity, whole: number): number =>
  unit === "%" ? (value * whole) / 100 : value * PIXELS[unit];

/** A length in user units, where 100 % is `whole`. It is undefined for "auto", and for what is no length. */
export function lengthIn(text: string | undefined, whole: number): number | undefined {
  const [length, ...more] = quantitiesIn(text) ?? [];
  const pixels = length && more.length === 0 ? pixelsOf(length, whole) : NaN;
  return Number.isNaN(pixels) ? undefined : pixels;
}

/** A list of transforms from the attribute or from CSS, whose per cents refer to `box`. Undefined if it is not valid. */
export function transformIn(text: string, isCss: boolean, box: () => Box): Affine | undefined {
  const FUNCTION = /([a-z3]+)\s*\(([^()]*)\)/gi;
  if (/[^\s,]/.test(text.replace(FUNCTION, "").replace(/^\s*none\s*$/, ""))) return undefined;
  let transform = IDENTITY;
  for (const [, name, list] of text.matchAll(FUNCTION)) {
    const given = quantitiesIn(list) ?? [];
    const step = isCss ? cssStep(name.toLowerCase(), given, box) : attributeStep(name, given);
    if (!step?.every(Number.isFinite)) return undefined;
    transform = composed(transform, step);
  }
  return transform;
}

/** One function of a `transform` attribute, which is known by its name and its number of arguments. */
function attributeStep(name: string, given: readonly Quantity[]): Affine | undefined {
  if (given.some(({ unit }) => unit !== "")) return undefined;
  const [a, b, c, d, e, f] = given.map(({ value }) => value);
  const steps: Readonly<Record<string, Affine>> = {
    "matrix 6": [a, b, c, d, e, f],
    "translate 1": translation(a, 0),
    "translate 2": translation(a, b),
    "scale 1": [a, 0, 0, a, 0, 0],
    "scale 2": [a, 0, 0, b, 0, 0],
    "rotate 1": rotation(a),
    "rotate 3": composed(translation(b, c), rotation(a), translation(-b, -c)),
    "skewX 1": skew(a, 0),
    "skewY 1": skew(0, a),
  };
  return steps[`${name} ${given.length}`];
}

/** One function of a transform in CSS. An argument with a wrong unit leaves NaN in the matrix. */
function cssStep(name: string, given: readonly Quantity[], box: () => Box): Affine | undefined {
  // In CSS, only 0 may go without its unit.
  const hasUnit = (k: number): boolean => given[k].unit !== "" || given[k].value === 0;
  const length = (k: number, side: "width" | "height"): number => {
    if (!given[k]) return 0;
    return hasUnit(k) ? pixelsOf(given[k], box()[side]) : NaN;
  };
  const angle = (k: number): number => {
    if (!given[k]) return 0;
    return hasUnit(k) ? given[k].value * DEGREES[given[k].unit] : NaN;
  };
  const [first, second = first] = given.map(({ value, unit }) => (unit === "%" ? value / 100 : value));
  if (name === "matrix") return attributeStep(name, given);
  if (/^translate(x|3d)?$/.test(name)) return translation(length(0, "width"), length(1, "height"));
  if (name === "translatey") return translation(0, length(0, "height"));
  if (/^scale([xy]|3d)?$/.test(name))
    return [name === "scaley" ? 1 : first, 0, 0, name === "scalex" ? 1 : second, 0, 0];
  if (/^rotatez?$/.test(name)) return given.length === 1 ? rotation(angle(0)) : undefined;
  if (/^skewx?$/.test(name)) return skew(angle(0), angle(1));
  return name === "skewy" ? skew(0, angle(0)) : undefined;
}

function rotation(degrees: number): Affine {
  // Quarter turns stay exact, and adding 0 turns −0 into 0.
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value) + 0;
  const cos = exact(Math.cos((degrees * Math.PI) / 180));
  const sin = exact(Math.sin((degrees * Math.PI) / 180));
  return [cos, sin, -sin, cos, 0, 0];
}

const skew = (x: number, y: number): Affine => [
  1,
  Math.tan((y * Math.PI) / 180),
  Math.tan((x * Math.PI) / 180),
  1,
  0,
  0,
];

const EDGES: Readonly<Record<string, string>> = {
  left: "0%",
  top: "0%",
  center: "50%",
  right: "100%",
  bottom: "100%",
};

/** The point that a `transform-origin` names in a box. */
export function originIn(text: string, box: Box): [number, number] {
  const words = text.trim().toLowerCase().split(/\s+/);
  const isSwapped = ["top", "bottom"].includes(words[0]) || ["left", "right"].includes(words[1]);
  const [first, second = "center"] = words;
  const [across, down] = (isSwapped ? [second, first] : [first, second]).map((word) => EDGES[word] ?? word);
  return [box.x + (lengthIn(across, box.width) ?? 0), box.y + (lengthIn(down, box.height) ?? 0)];
}

/** The box of a `viewBox` attribute, or undefined if that is missing or has no area. */
export function viewBoxIn(text?: string): Box | undefined {
  const [x, y, width, height] = quantitiesIn(text)?.map(({ value }) => value) ?? [];
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** Takes a view box into a viewport, by the rule of `preserveAspectRatio`. */
export function fitted(view: Box, port: Box, rule = ""): Affine {
  const factors = [port.width / view.width, port.height / view.height];
  const uniform = rule.includes("slice") ? Math.max(...factors) : Math.min(...factors);
  const [across, down] = rule.includes("none") ? factors : [uniform, uniform];
  const [, alongX = "Mid", alongY = "Mid"] = /x(Min|Mid|Max)Y(Min|Mid|Max)/.exec(rule) ?? [];
  const [shareX, shareY] = [alongX, alongY].map((word) => ["Min", "Mid", "Max"].indexOf(word) / 2);
  const x = port.x + shareX * (port.width - across * view.width) - across * view.x;
  const y = port.y + shareY * (port.height - down * view.height) - down * view.y;
  return [across, 0, 0, down, x, y];
}
