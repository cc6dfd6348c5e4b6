import { kernelOf } from "../../basis/basis.ts";
import { constantJet } from "../../basis/kernel.ts";
import { checkParameter } from "../../basis/limits.ts";
import { checkNet } from "../check.ts";
import { degreeOf, type Surface } from "../model.ts";
import { cross, dot, length, normalize, scale, subtract, type Vec3 } from "../vector.ts";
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

export type SurfacePoint = SurfaceJet & SurfaceShape;

/** A surface as a function of its positions (x, y) in [0, 1]²; derivatives are with respect to those. */
export type SurfaceAlong = (x: number, y: number) => SurfaceJet;

/** The point, derivatives, normal and curvatures at the parameters (u, v). */
export function evaluateSurface(surface: Surface, u: number, v: number): SurfacePoint {
  checkNet(surface);
  const [m, n] = [degreeOf(surface, "u"), degreeOf(surface, "v")];
  const [uKernel, vKernel] = [kernelOf(surface.u, m), kernelOf(surface.v, n)];
  checkParameter("u", u, uKernel.interval);
  checkParameter("v", v, vKernel.interval);
  return {
    ...surfaceJet(surface, uKernel.atParameter(m, u), vKernel.atParameter(n, v)),
    // Derivatives in u and v can differ in size by 1e87; those along the shape stay comparable.
    ...shapeAt(surfaceAlong(surface), uKernel.positionOf(m, u), vKernel.positionOf(n, v)),
  };
}

export function surfaceAlong(surface: Surface): SurfaceAlong {
  const [m, n] = [degreeOf(surface, "u"), degreeOf(surface, "v")];
  const [uKernel, vKernel] = [kernelOf(surface.u, m), kernelOf(surface.v, n)];
  const [uJet, vJet] = [constantJet(m), constantJet(n)];
  return (x, y) => surfaceJet(surface, uKernel.atPosition(m, x, uJet), vKernel.atPosition(n, y, vJet));
}

/** Moves a position towards the middle of its range. */
export function nudge(x: number, step: number): number {
  return x <= 0.5 ? x + step : x - step;
}

/** The normal at (x, y), or its limit where a tangent vanishes. */
export function normalAt(along: SurfaceAlong, x: number, y: number): Vec3 | null {
  for (const step of [0, 1e-9, 1e-6, 1e-3]) {
    const normal = normalOf(along(nudge(x, step), nudge(y, step)));
    if (normal) return normal;
  }
  return null;
}

export function shapeAt(along: SurfaceAlong, x: number, y: number): SurfaceShape {
  // Curvature divides by the vanishing tangent twice, so it needs a longer step than the normal.
  for (const step of [0, 1e-6, 1e-3]) {
    const shape = shapeOf(along(nudge(x, step), nudge(y, step)));
    if (shape) return step === 0 ? shape : { ...shape, normal: normalAt(along, x, y) };
  }
  return { normal: null, gaussian: null, mean: null, principal: null };
}

/** Null where the tangents are too short or too nearly parallel to trust. */
function normalOf({ du, dv, duu, duv, dvv }: SurfaceJet): Vec3 | null {
  // Points that were meant to coincide but differ by rounding give a tangent that is all noise.
  const noise = 1e-11 * length(duv);
  if (length(du) <= noise + 1e-11 * length(duu) || length(dv) <= noise + 1e-11 * length(dvv)) return null;
  const normal = cross(normalize(du), normalize(dv));
  return length(normal) > 1e-8 ? normalize(normal) : null;
}

function shapeOf(jet: SurfaceJet): SurfaceShape | null {
  const normal = normalOf(jet);
  if (!normal) return null;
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
  return {
    normal,
    gaussian: along * across - twist * twist,
    mean,
    principal: [mean + spread, mean - spread],
  };
}
