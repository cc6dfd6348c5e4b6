// Prepares an exported mesh for 3D printing or milling. `prepareMesh` turns it the right way up, scales it, and
// then gives it walls or a base. Those come last because their thickness is in output units. The solids
// themselves are built in mesh/solid.

import { LupasError } from "../../basis/errors.ts";
import type { Interval } from "../../basis/numbers.ts";
import { counted, formatNumber } from "../../basis/phrases.ts";
import { type Model, modelBounds, modelSize } from "../../geometry/model.ts";
import { orientationOf } from "../../geometry/seams/orient.ts";
import { inSpans } from "../../geometry/spans.ts";
import { centreOf, length, scale, subtract, withCoordinate, type Vec3 } from "../../geometry/vector.ts";
import { capLayoutsOf } from "../../mesh/cap-layout.ts";
import type { Layout } from "../../mesh/layout.ts";
import { tripleOf, type Mesh } from "../../mesh/mesh.ts";
import { withBase } from "../../mesh/solid/base.ts";
import { roomForWalls, type Room } from "../../mesh/solid/room.ts";
import { solidFault } from "../../mesh/solid/sides.ts";
import { wallSteps, withWalls } from "../../mesh/solid/walls.ts";
import type { Welded } from "../../mesh/weld.ts";
import { unturned, upright } from "../../figures/surface/camera.ts";
import type { WriteOption, WriteOptions } from "./options.ts";

/** The options of every mesh format that size, turn and thicken its output. */
export const FABRICATION_OPTIONS: readonly WriteOption[] = [
  {
    key: "height",
    kind: "amount",
    label: "Height",
    switchLabel: "Scale to a height",
    help: "scale the output, walls or base included, to this height",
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
    key: "base",
    kind: "amount",
    label: "Base thickness",
    switchLabel: "Stand it on a base",
    help: "make a solid down to a flat base this far below the lowest point, in output units, resting on 0",
    usual: 2,
    insteadOf: "thickness",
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

/** A mesh as it will be written, with the means to bring lines and morph targets into line with it. */
export interface PreparedMesh extends Welded {
  /** Scales and turns other points of the model in the same way, in place. */
  place(vectors: Float32Array): Float32Array;
  /** Turns normals, in place. */
  turn(vectors: Float32Array): Float32Array;
  /** The axis that is up in the output. */
  readonly up: Model["up"];
  readonly notes: readonly string[];
}

/** Whether the options ask for a size or a thickness, and so for a physical object. */
export const isResized = ({ height, scale, thickness, base }: WriteOptions): boolean =>
  [height, scale, thickness, base].some((value) => value !== undefined);

/** Walls go behind the surface, so with them every piece must face one way, and outwards. */
export function facingOneWay(model: Model, layout: Layout, { thickness, base }: WriteOptions): Layout {
  if ((thickness ?? base) === undefined) return layout;
  const spans = inSpans(model);
  const { flips } = orientationOf(spans);
  const flipped = new Set([...spans.patches.keys()].filter((patch) => flips[patch]));
  return { ...layout, flipped, caps: capLayoutsOf(spans, layout.grids, flipped) };
}

/**
 * Turns, scales and thickens a mesh, changing its arrays in place. One model unit is `unit` output units,
 * unless a height says otherwise.
 */
export function prepareMesh(model: Model, welded: Welded, options: WriteOptions, unit = 1): PreparedMesh {
  const { height, thickness, base, toUp: up = model.up } = options;
  checkFabrication(welded, options);
  const turned = (vector: Vec3): Vec3 => {
    if (up === model.up) return vector;
    return up === "y" ? upright(vector, "z") : unturned(vector, "z");
  };
  const turn = (vectors: Float32Array): Float32Array => {
    if (up === model.up) return vectors;
    for (let k = 0; k < vectors.length; k += 3) vectors.set(turned(tripleOf(vectors, k / 3)), k);
    return vectors;
  };
  turn(welded.mesh.positions);
  turn(welded.mesh.normals);

  const axis = "xyz".indexOf(up);
  const steps = thickness === undefined ? undefined : wallSteps(welded);
  const factor =
    height === undefined ? unit * (options.scale ?? 1) : factorFor(welded, axis, height, options, steps);
  checkDigits(
    factor * (modelSize(model) + length(subtract(centreOf(modelBounds(model)), welded.mesh.origin))),
    options,
  );
  // The bottom of a base rests on 0, so the surface is raised until its lowest point is that thickness above
  // it.
  const lift = base === undefined ? 0 : base - factor * rangeAlong(welded.mesh.positions, axis, 1)[0];
  const resize = (points: Float32Array): Float32Array => {
    if (factor === 1 && lift === 0) return points;
    for (let k = 0; k < points.length; k++) points[k] = factor * points[k] + (k % 3 === axis ? lift : 0);
    return points;
  };
  const origin = scale(turned(welded.mesh.origin), factor);
  const mesh = {
    ...welded.mesh,
    positions: resize(welded.mesh.positions),
    origin: base === undefined ? origin : withCoordinate(origin, axis, 0),
    error: welded.mesh.error && factor * welded.mesh.error,
  };
  const { solid, room } = thickened({ ...welded, mesh }, axis, options, steps);
  return {
    ...solid,
    turn,
    place: (points) => resize(turn(points)),
    up,
    notes: isResized(options) ? [...describeSolid(solid), ...(room ? describeRoom(room, mesh) : [])] : [],
  };
}

/** Adds the walls or the base, if either is asked for. `room` says where walls had to be thinner. */
function thickened(
  surface: Welded,
  axis: number,
  { thickness, base }: WriteOptions,
  steps?: Float32Array,
): { solid: Welded; room?: Room } {
  if (steps && thickness) {
    const room = roomForWalls(surface, steps, thickness);
    return { solid: withWalls(surface, room.steps, thickness), room };
  }
  return { solid: base ? withBase(surface, axis, 0) : surface };
}

function checkFabrication({ mesh }: Welded, { height, scale: factor, thickness, base }: WriteOptions): void {
  if (height !== undefined && factor !== undefined)
    throw new LupasError("give either a height or a scale, not both");
  if (thickness !== undefined && base !== undefined)
    throw new LupasError("give either walls or a base, not both");
  if ((height ?? thickness ?? base) !== undefined && mesh.indices.length === 0)
    throw new LupasError("a height, walls and a base need a surface, and the model has none");
}

/** A 32-bit number has about seven digits, so a length below this share of the size is lost in rounding. */
const ROUNDING_SHARE = 1e-6;

/** Refuses what 32-bit vertices cannot hold. `reach` is how far they lie from the output's origin. */
function checkDigits(reach: number, options: WriteOptions): void {
  const depth = options.thickness ?? options.base;
  if (isResized(options) && !(reach < 1e30 && reach > 1e-30 && (depth ?? 0) < 1e30))
    throw new LupasError("32-bit vertices cannot hold an output of this size");
  if (depth !== undefined && depth < ROUNDING_SHARE * reach)
    throw new LupasError(
      `a thickness of ${formatNumber(depth)} is too thin for 32-bit vertices on an output of this size`,
    );
}

const sizeOf = ({ positions }: Mesh): number[] => [0, 1, 2].map((axis) => extentAlong(positions, axis, 1));

/** What is only rounding beside the mesh's size reads as 0. */
function listed(values: readonly number[], separator: string, mesh: Mesh): string {
  const least = ROUNDING_SHARE * Math.max(...sizeOf(mesh));
  return values.map((value) => formatNumber(Math.abs(value) < least ? 0 : value, 4)).join(separator);
}

/** The note that gives a mesh's size, and says whether it is closed. */
export function describeSolid(solid: Welded): string[] {
  if (solid.mesh.indices.length === 0) return [];
  const fault = solidFault(solid);
  const closure = fault ? `not a closed solid: ${fault}` : "a closed solid";
  return [`It is ${listed(sizeOf(solid.mesh), " × ", solid.mesh)} along x, y and z, and ${closure}.`];
}

/** Notes on the places where the walls did not fit. */
function describeRoom({ thin, overlaps, crossings }: Room, mesh: Mesh): string[] {
  const share = thin && (thin.share < 0.001 ? "under 0.1" : formatNumber(100 * thin.share, 2));
  return [
    thin &&
      `The walls have no room on ${share} % of the surface, as near (${listed(thin.point, ", ", mesh)}). They are thinner there, and the outside is unchanged.`,
    overlaps &&
      "The surface itself runs through itself in places, and there its walls do too. Slicers merge them.",
    crossings > 0 &&
      `The walls still cross at ${counted(crossings, "triangle")}; try a finer mesh or thinner walls.`,
  ].filter((line) => typeof line === "string");
}

const extentAlong = (...given: Parameters<typeof rangeAlong>): number => {
  const [low, high] = rangeAlong(...given);
  return high - low;
};

/** The lowest and the highest of the scaled vertices, and of those behind them on a wall. */
function rangeAlong(
  positions: Float32Array,
  axis: number,
  factor: number,
  steps?: Float32Array,
  thickness = 0,
): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (let k = axis; k < positions.length; k += 3) {
    const behind = steps ? thickness * steps[k] : 0;
    low = Math.min(low, factor * positions[k] + Math.min(behind, 0));
    high = Math.max(high, factor * positions[k] + Math.max(behind, 0));
  }
  return [low, high];
}

/**
 * The factor that gives the output this height, with its walls or base. `fullSteps` are the walls' steps,
 * before any is shortened for lack of room.
 */
function factorFor(
  welded: Welded,
  axis: number,
  height: number,
  { thickness = 0, base = 0 }: WriteOptions,
  fullSteps?: Float32Array,
): number {
  const { positions } = welded.mesh;
  const own = extentAlong(positions, axis, 1);
  if (!(own > ROUNDING_SHARE * Math.max(...sizeOf(welded.mesh))))
    throw new LupasError("the surface is flat and level, so it has no height to scale; give a scale instead");
  const tooThick = (): LupasError =>
    new LupasError(
      `${base ? `a base of ${formatNumber(base)} does` : `walls of ${formatNumber(thickness)} do`} not fit in a height of ${formatNumber(height)}`,
    );
  if (base >= height) throw tooThick();
  const withoutWalls = (height - base) / own;
  const excessHeight = (factor: number, steps: Float32Array): number =>
    extentAlong(positions, axis, factor, steps, thickness) - height;
  if (!fullSteps || excessHeight(withoutWalls, fullSteps) < 1e-9 * height) return withoutWalls;
  // Walls that would come out on the far side are shortened later, and add nothing.
  const { steps } = roomForWalls(welded, fullSteps, thickness / withoutWalls);
  let factor = withoutWalls;
  // The walls add a height that hardly depends on the factor, so this settles in a few rounds.
  for (let round = 0; round < 20 && excessHeight(factor, steps) >= 1e-9 * height; round++) {
    factor -= excessHeight(factor, steps) / own;
    if (!(factor > 0)) throw tooThick();
  }
  return factor;
}
