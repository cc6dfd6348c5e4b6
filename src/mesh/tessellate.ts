// Turns a model into triangles, in three stages.
//
//   1. A layout says at which positions each patch is sampled: evenly (ties.ts), or to a tolerance
//      (tolerance/sampler.ts). Where the two sides of a seam have different samples, zip.ts inserts vertices.
//   2. mesh.ts evaluates the vertices, makes those on closed seams coincide (stitch.ts), and lists the triangles.
//   3. On request, weld.ts shares vertices across smooth seams. solid/ adds walls or a base to a welded mesh.

import { acceptOptions, finiteNumber, refuseValue } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { acceptModel } from "../geometry/accept.ts";
import { checkPoint } from "../geometry/check.ts";
import { type Model, modelSize } from "../geometry/model.ts";
import { ORIGIN, type Vec3 } from "../geometry/vector.ts";
import type { Layout } from "./layout.ts";
import { buildMesh, type Mesh } from "./mesh.ts";
import { roundingOf } from "./stitch.ts";
import { evenLayout } from "./ties.ts";
import { type SamplingOptions, toleranceLayout } from "./tolerance/sampler.ts";
import { weld } from "./weld.ts";

/** How fine a mesh is. Give one of the two; with neither, the tolerance is 1/5,000 of the model's size. */
export interface Quality {
  /** Segments on every side of every patch, spaced evenly along the shape. */
  readonly segments?: number;
  /** No point of the surface is further than this from the mesh, in model units. */
  readonly tolerance?: number;
}

/** How fine a mesh is, and how it is stored. */
export interface TessellateOptions extends Quality {
  /** An earlier mesh, whose memory is reused and overwritten. */
  readonly into?: Mesh;
  /** Positions are measured from here. A point near a far-off model saves the digits that 32 bits would lose. */
  readonly origin?: Vec3;
  /** Shares vertices across smooth seams and lays all patches out in one texture, as the exports do. */
  readonly weld?: boolean;
}

/** The default tolerance, as a share of the model's size. */
const DEFAULT_RELATIVE_TOLERANCE = 2e-4;

/**
 * Triangulates the model's patches, to a tolerance or with fixed segments. Closed seams have the same vertex
 * positions on both sides. A mesh of more than 20 million triangles is refused before it is made.
 *
 * @example
 * const { positions, normals, indices } = tessellate(model, { tolerance: 0.001 });
 */
export function tessellate(model: Model, options: TessellateOptions = {}): Mesh {
  model = acceptModel(model);
  options = acceptOptions(options);
  const { into, origin = ORIGIN } = options;
  checkPoint(origin, "origin");
  if (into && !isMesh(into)) refuseValue("into", "an earlier mesh", into);
  const layout = chooseLayout(model, options, {
    rounding: roundingOf(model, { origin, unit: 1 }),
  });
  // A tolerance is a promise about every vertex, and welding tells flat triangles by their last bit.
  const mesh = buildMesh(model, layout, [...origin], into, options.segments !== undefined && !options.weld);
  return options.weld ? weld(mesh, layout).mesh : mesh;
}

/** The samples for a quality: even ones for `segments`, and otherwise those that meet the tolerance. */
export function chooseLayout(model: Model, quality: Quality, options?: SamplingOptions): Layout {
  if (quality.segments === undefined) return toleranceLayout(model, toleranceOf(model, quality), options);
  if (quality.tolerance !== undefined) throw new LupasError("give either segments or a tolerance, not both");
  return evenLayout(model, quality.segments);
}

/** The given tolerance or the default one, in model units. */
export function toleranceOf(model: Model, { tolerance }: Quality): number {
  return typeof tolerance === "number"
    ? tolerance
    : finiteNumber("the tolerance", tolerance ?? DEFAULT_RELATIVE_TOLERANCE * modelSize(model));
}

function isMesh({ positions, normals, uvs, indices }: Mesh): boolean {
  return (
    [positions, normals, uvs].every((array) => array instanceof Float32Array) &&
    indices instanceof Uint32Array
  );
}
