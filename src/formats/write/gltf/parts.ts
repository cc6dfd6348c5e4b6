import type { Model } from "../../../geometry/model.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { checkTriangleCount } from "../../../mesh/layout.ts";
import { buildMesh } from "../../../mesh/mesh.ts";
import { triangleBudget } from "../../../mesh/triangles.ts";
import { weld } from "../../../mesh/weld.ts";
import { describeMesh, exportLayout, exportLines, exportOrigin } from "../export-mesh.ts";
import { sweepFrames } from "../sweep.ts";
import type { WriteOptions } from "../writer.ts";
import { vertexColors } from "./vertex-colors.ts";

/** Vertex data by its glTF name, such as POSITION. */
export type Attributes = Readonly<Record<string, Float32Array>>;

export interface Part {
  readonly name: string;
  readonly kind: "triangles" | "lines";
  readonly indices: Uint32Array;
  readonly attributes: Attributes;
  /** For each frame of a sweep, how far the attributes have moved. */
  readonly targets: readonly Attributes[];
}

export interface Parts {
  readonly parts: readonly Part[];
  readonly frameNames: readonly string[];
  readonly origin: Vec3;
  readonly notes: string[];
}

/** Colours and morph targets need vertices even where the present shape is flat. */
const SHADED_SEGMENTS = 16;

/** The arrays that a glTF export holds: the surface, then any lines. */
export function buildParts(model: Model, options: WriteOptions): Parts {
  const { colors, sweep } = options;
  const frames = sweep ? sweepFrames(model, sweep) : [];
  const origin = exportOrigin(model);
  const layout = exportLayout(model, options, origin, colors || sweep ? SHADED_SEGMENTS : 1);
  checkTriangleCount(frames.length * triangleBudget(layout), `a sweep of ${frames.length} shapes`);
  // A sweep may open seams, so its patches keep their own vertices.
  const { mesh, sources } = weld(buildMesh(model, layout, origin), sweep ? { ...layout, joins: [] } : layout);
  const lines = exportLines(model, layout, options, origin);
  const notes = describeMesh(mesh, lines);
  options.onProgress?.(0.8);

  const surface: Part = {
    name: "Surface",
    kind: "triangles",
    indices: mesh.indices,
    attributes: {
      POSITION: mesh.positions,
      NORMAL: mesh.normals,
      TEXCOORD_0: mesh.uvs,
      ...(colors && { COLOR_0: vertexColors(model, layout, colors, sources) }),
    },
    targets: frames.map((frame) => {
      const { positions, normals } = buildMesh(frame.model, layout, origin);
      return {
        POSITION: offsets(mesh.positions, positions, sources),
        NORMAL: offsets(mesh.normals, normals, sources),
      };
    }),
  };
  const movedLines = frames.map((frame) => exportLines(frame.model, layout, options, origin));
  const lineParts = lines.map(({ name, positions, indices }, k): Part => ({
    name,
    kind: "lines",
    indices,
    attributes: { POSITION: positions },
    targets: movedLines.map((moved) => ({ POSITION: offsets(positions, moved[k].positions) })),
  }));
  return {
    parts: [surface, ...lineParts].filter(({ indices }) => indices.length > 0),
    frameNames: frames.map(({ name }) => name),
    origin,
    notes,
  };
}

/** From each vertex at rest to where it has moved. `sources` says which of the moved vertices it is. */
function offsets(still: Float32Array, moved: Float32Array, sources?: Uint32Array): Float32Array {
  return still.map((value, k) => moved[sources ? 3 * sources[Math.floor(k / 3)] + (k % 3) : k] - value);
}
