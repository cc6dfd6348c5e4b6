// Turns an exported mesh into a thing to make: at a size, the right way up, and with walls.

import { LupasError } from "../../basis/errors.ts";
import { formatNumber } from "../../basis/phrases.ts";
import { type Model, modelBounds, modelSize } from "../../geometry/model.ts";
import { orientationOf } from "../../geometry/seams/orient.ts";
import { inSpans } from "../../geometry/spans.ts";
import { centreOf, length, scale, subtract, type Vec3 } from "../../geometry/vector.ts";
import type { Layout } from "../../mesh/layout.ts";
import { tripleOf } from "../../mesh/mesh.ts";
import { openSides, type Walled, wallSteps, withWalls } from "../../mesh/walls.ts";
import type { Welded } from "../../mesh/weld.ts";
import { unturned, upright } from "../../plate/camera.ts";
import type { WriteOption, WriteOptions } from "./options.ts";

export const MAKING: readonly WriteOption[] = [
  {
    key: "height",
    kind: "amount",
    label: "Height",
    switchLabel: "Scale to a height",
    help: "scale the output, walls included, to this height",
    usual: 100,
  },
  {
    key: "scale",
    kind: "amount",
    label: "Factor",
    switchLabel: "Scale by a factor",
    help: "scale the output by this factor, instead of to a height",
    usual: 10,
    insteadOf: "height",
  },
  {
    key: "thickness",
    kind: "amount",
    label: "Thickness",
    switchLabel: "Give it walls",
    help: "make a solid with walls this thick, in output units, behind the surface",
    usual: 2,
  },
  {
    key: "toUp",
    kind: "choice",
    choices: ["y", "z"],
    label: "Up axis",
    help: "turn the output so that this axis is up",
    otherwise: "the model's own, and y in glTF",
    usual: (_, format) => (format === "stl" ? "z" : "y"),
  },
];

export interface Made extends Walled {
  /** Scales and turns other points or offsets of the model in the same way, in place. */
  place(vectors: Float32Array): Float32Array;
  /** Turns normals, in place. */
  turn(vectors: Float32Array): Float32Array;
  readonly up: Model["up"];
  readonly notes: readonly string[];
}

export const isResized = ({ height, scale, thickness }: WriteOptions): boolean =>
  [height, scale, thickness].some((value) => value !== undefined);

/** Walls go behind the surface, so with them every piece must face one way, and outwards. */
export function facingOneWay(model: Model, layout: Layout, { thickness }: WriteOptions): Layout {
  if (thickness === undefined) return layout;
  const { flips } = orientationOf(inSpans(model));
  return { ...layout, flipped: new Set([...flips.keys()].filter((patch) => flips[patch])) };
}

/** It works in place. One model unit is `unit` output units, unless a height says otherwise. */
export function made(model: Model, welded: Welded, options: WriteOptions, unit = 1): Made {
  const { height, thickness, toUp: up = model.up } = options;
  const turn = (vectors: Float32Array): Float32Array => {
    for (let k = 0; up !== model.up && k < vectors.length; k += 3)
      vectors.set(turned(tripleOf(vectors, k / 3)), k);
    return vectors;
  };
  const turned = (vector: Vec3): Vec3 =>
    up === model.up ? vector : up === "y" ? upright(vector, "z") : unturned(vector, "z");
  if (height !== undefined && options.scale !== undefined)
    throw new LupasError("give either a height or a scale, not both");
  if ((height ?? thickness) !== undefined && welded.mesh.indices.length === 0)
    throw new LupasError("a height and walls need a surface, and the model has none");

  turn(welded.mesh.positions);
  turn(welded.mesh.normals);
  const steps = thickness === undefined ? undefined : wallSteps(welded);
  const factor =
    height === undefined
      ? unit * (options.scale ?? 1)
      : factorFor(welded.mesh.positions, steps, "xyz".indexOf(up), height, thickness);
  const resize = (vectors: Float32Array): Float32Array => {
    for (let k = 0; factor !== 1 && k < vectors.length; k++) vectors[k] *= factor;
    return vectors;
  };
  const mesh = {
    ...welded.mesh,
    positions: resize(welded.mesh.positions),
    origin: scale(turned(welded.mesh.origin), factor),
    error: welded.mesh.error && factor * welded.mesh.error,
  };
  const reach =
    factor * (modelSize(model) + length(subtract(centreOf(modelBounds(model)), welded.mesh.origin)));
  if (isResized(options) && !(reach < 1e30 && reach > 1e-30 && (thickness ?? 0) < 1e30))
    throw new LupasError("32-bit vertices cannot hold an output of this size");
  if (thickness !== undefined && thickness < 1e-6 * reach)
    throw new LupasError(
      `walls of ${formatNumber(thickness)} are too thin for 32-bit vertices on an output of this size`,
    );
  const result: Walled =
    steps && thickness ? withWalls({ ...welded, mesh }, steps, thickness) : { ...welded, mesh };
  return {
    ...result,
    turn,
    place: (vectors) => resize(turn(vectors)),
    up,
    notes: isResized(options) ? describeSolid(result) : [],
  };
}

/** Its size, whether it is closed, and where its wall folds. */
export function describeSolid(solid: Walled): string[] {
  const { mesh, fold } = solid;
  if (mesh.indices.length === 0) return [];
  const size = [0, 1, 2].map((axis) => extentAlong(mesh.positions, axis, 1));
  const open = openSides(solid).length;
  const digits = (values: readonly number[], separator: string): string =>
    values
      .map((value) => formatNumber(Math.abs(value) < 1e-6 * Math.max(...size) ? 0 : value, 4))
      .join(separator);
  return [
    `It is ${digits(size, " × ")} along x, y and z, and ${open > 0 ? "not a closed solid" : "a closed solid"}.`,
    ...(fold
      ? [
          `The wall folds near (${digits(fold.point, ", ")}), where the surface bends too tightly: it can be at most ${formatNumber(fold.thickest, 2)} thick at this size.`,
        ]
      : []),
  ];
}

/** From the lowest to the highest of the scaled vertices, and of those behind them on a wall. */
function extentAlong(
  positions: Float32Array,
  axis: number,
  factor: number,
  steps?: Float32Array,
  thickness = 0,
): number {
  let [low, high] = [Infinity, -Infinity];
  for (let k = axis; k < positions.length; k += 3) {
    const behind = steps ? thickness * steps[k] : 0;
    low = Math.min(low, factor * positions[k] + Math.min(behind, 0));
    high = Math.max(high, factor * positions[k] + Math.max(behind, 0));
  }
  return high - low;
}

function factorFor(
  positions: Float32Array,
  steps: Float32Array | undefined,
  axis: number,
  height: number,
  thickness = 0,
): number {
  const own = extentAlong(positions, axis, 1);
  if (!(own > 1e-6 * Math.max(...[0, 1, 2].map((each) => extentAlong(positions, each, 1)))))
    throw new LupasError("the surface is flat and level, so it has no height to scale; give a scale instead");
  let factor = height / own;
  // The walls add a height that hardly depends on the factor, so this settles in a few rounds.
  for (let round = 0; steps && round < 20; round++) {
    const excess = extentAlong(positions, axis, factor, steps, thickness) - height;
    if (excess < 1e-9 * height) break;
    factor -= excess / own;
    if (!(factor > 0))
      throw new LupasError(
        `walls of ${formatNumber(thickness)} do not fit in a height of ${formatNumber(height)}`,
      );
  }
  return factor;
}
