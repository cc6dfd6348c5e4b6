// Normals and curvatures. Both are undefined where a tangent vanishes, as at a pole. There they are taken a small step
// inside the patch, and the step grows until the tangents stand clear of rounding.

import { kernelOf } from "../../basis/basis.ts";
import { constantJet, mirrorJet, type BasisJet } from "../../basis/kernel.ts";
import { once } from "../collections.ts";
import { degreeOf, DIRECTIONS, type Direction, type Surface } from "../model.ts";
import { linesOf } from "../polygon.ts";
import {
  boundsOfRows,
  cross,
  diagonalOf,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../vector.ts";
import { surfaceJet, type SurfaceJet } from "./surface-jet.ts";

/** The normal and curvatures at a point. At a collapsed edge they are the limits from inside the patch. */
export interface SurfaceShape {
  /** The unit vector along ∂u × ∂v; null where the patch has no area, as when its net is a line. */
  readonly normal: Vec3 | null;
  readonly gaussian: number | null;
  /** Positive where the surface bends towards its normal. */
  readonly mean: number | null;
  /** The larger first. */
  readonly principal: readonly [number, number] | null;
}

/** A surface's normal and curvatures by position. Where a tangent vanishes, they are taken just inside. */
export interface ShapeAlong {
  normalAt(x: number, y: number): Vec3 | null;
  shapeAt(x: number, y: number): SurfaceShape;
}

/** How far inside to look, in turn. Each further row of the net that has collapsed takes a longer step. */
const NORMAL_STEPS = [0, 1e-9, 1e-6, 1e-3];
/** Curvature divides by the vanishing tangent twice, so it needs a longer step than the normal. */
const CURVATURE_STEPS = [0, 1e-6, 1e-3];
/** Points that were meant to coincide may differ by this share of the net's size. */
const NOISE = 1e-11;

/** Tangents whose angle has a smaller sine count as parallel, and give no normal. */
const PARALLEL = 1e-8;

/** The normal and curvatures of a surface as functions of its positions. */
export function shapeAlong(surface: Surface): ShapeAlong {
  const [across, along] = DIRECTIONS.map((direction) => basisInside(surface, direction));
  const size = once(() => diagonalOf(boundsOfRows(surface.points)));
  const firstRegular = (x: number, y: number, steps: readonly number[]) => {
    for (const step of steps) {
      const [u, v] = [across(x, step), along(y, step)];
      const jet = surfaceJet(surface, u, v);
      const normal = cross(normalize(jet.du), normalize(jet.dv));
      const isNoise = looksLikeNoise(jet) && isWithinNoise(jet, surface, u, v, size());
      if (!isNoise && length(normal) > PARALLEL) return { step, jet, normal: normalize(normal) };
    }
    return undefined;
  };
  const normalAt = (x: number, y: number): Vec3 | null => firstRegular(x, y, NORMAL_STEPS)?.normal ?? null;
  return {
    normalAt,
    shapeAt(x, y) {
      const found = firstRegular(x, y, CURVATURE_STEPS);
      if (!found) return { normal: null, gaussian: null, mean: null, principal: null };
      return {
        normal: found.step === 0 ? found.normal : normalAt(x, y),
        ...curvaturesOf(found.jet, found.normal),
      };
    },
  };
}

/** One direction's basis, a step from a position towards the middle. The step shrinks where weights speed the surface up. */
function basisInside(surface: Surface, direction: Direction): (x: number, step: number) => BasisJet {
  const degree = degreeOf(surface, direction);
  const kernel = kernelOf(surface[direction], degree);
  const jet = constantJet(degree);
  const speeds = once(() => {
    const lines = linesOf(surface, direction).map(({ weights = [1] }) => weights);
    return [lines, lines.map((line) => line.toReversed())].map((rows) =>
      Math.max(1, ...rows.map(steepestRise)),
    );
  });
  return (x, step) => {
    if (step === 0) return kernel.atPosition(degree, x, jet);
    if (x <= 0.5) return kernel.atPosition(degree, x + step / speeds()[0], jet);
    // Next to 1 a double has no room for a short step, but next to 0 it has.
    return kernel.symmetric
      ? mirrorJet(kernel.atPosition(degree, 1 - x + step / speeds()[1], jet))
      : kernel.atPosition(degree, x - Math.max(step / speeds()[1], Number.EPSILON), jet);
  };
}

/** The largest factor by which weights grow per point, counted from the first. */
function steepestRise([first, ...rest]: readonly number[]): number {
  return first > 0
    ? Math.max(1, ...rest.map((weight, k) => Math.exp((Math.log(weight) - Math.log(first)) / (k + 1))))
    : 1;
}

/** A quick sign: a tangent that is tiny beside its own rate of change. */
function looksLikeNoise({ du, dv, duu, duv, dvv }: SurfaceJet): boolean {
  const twist = length(duv);
  return length(du) <= NOISE * (twist + length(duu)) || length(dv) <= NOISE * (twist + length(dvv));
}

/**
 * Steep weights give that sign too. What settles it is whether moving each control point by mere noise could
 * change a tangent by its whole length.
 */
function isWithinNoise(
  { du, dv }: SurfaceJet,
  { weights }: Surface,
  u: BasisJet,
  v: BasisJet,
  size: number,
): boolean {
  const sumOver = (term: (i: number, j: number) => number): number => {
    let sum = 0;
    for (let i = 0; i < u.values.length; i++)
      for (let j = 0; j < v.values.length; j++) sum += term(i, j) * (weights?.[i][j] ?? 1);
    return sum;
  };
  const total = sumOver((i, j) => u.values[i] * v.values[j]);
  const [speedU, speedV] = [
    [u.first, v.values],
    [u.values, v.first],
  ].map(([across, along]) => {
    const growth = sumOver((i, j) => across[i] * along[j]) / total;
    return sumOver((i, j) => Math.abs(across[i] * along[j] - growth * u.values[i] * v.values[j])) / total;
  });
  return length(du) <= NOISE * size * speedU || length(dv) <= NOISE * size * speedV;
}

function curvaturesOf(jet: SurfaceJet, normal: Vec3): Omit<SurfaceShape, "normal"> {
  // The second fundamental form in an orthonormal frame: ∂u = a e₁ and ∂v = b e₁ + c e₂.
  const tangent = normalize(jet.du);
  const a = length(jet.du);
  const b = dot(jet.dv, tangent);
  const c = length(subtract(jet.dv, scale(tangent, b)));
  const along = dot(jet.duu, normal) / a / a;
  const mixed = dot(jet.duv, normal) / a;
  const twist = (mixed - b * along) / c;
  const across = (dot(jet.dvv, normal) - 2 * b * mixed + b * b * along) / c / c;
  const mean = (along + across) / 2;
  const spread = Math.hypot((along - across) / 2, twist);
  return { gaussian: along * across - twist * twist, mean, principal: [mean + spread, mean - spread] };
}
