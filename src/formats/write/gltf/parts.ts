// Meshes a model into the plain arrays of a glTF export. It needs no glTF library.

import { LupasError } from "../../../basis/errors.ts";
import type { Model } from "../../../geometry/model.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { type Field, fieldAtVertices, fieldRange, isSigned } from "../../../mesh/analysis.ts";
import { colorOf } from "../../../mesh/color-scale.ts";
import { checkTriangleCount, type Layout } from "../../../mesh/layout.ts";
import { buildMesh } from "../../../mesh/mesh.ts";
import { triangleBudget } from "../../../mesh/triangles.ts";
import { weld } from "../../../mesh/weld.ts";
import { describeMesh, exportLayout, exportLines, exportOrigin, metresOf } from "../export-mesh.ts";
import { isResized, prepareMesh } from "../fabrication.ts";
import type { WriteOptions } from "../options.ts";
import { sweepKeyframes } from "../sweep.ts";

/** Vertex data by its glTF name, such as POSITION. */
export type Attributes = Readonly<Record<string, Float32Array>>;

/** What becomes one glTF node: the surface, or one kind of line. */
export interface Part {
  readonly name: string;
  readonly kind: "triangles" | "lines";
  readonly indices: Uint32Array;
  readonly attributes: Attributes;
  /** For each keyframe of a sweep, how far the attributes have moved. */
  readonly targets: readonly Attributes[];
}

/** All the parts, and how their nodes place them. */
export interface Parts {
  readonly parts: readonly Part[];
  readonly keyframeNames: readonly string[];
  readonly origin: Vec3;
  /** What the nodes have still to do: turn z up to y up, and scale to metres. */
  readonly isTurned: boolean;
  readonly metres: number;
  readonly notes: string[];
}

type Lines = ReturnType<typeof exportLines>;

/** Colours and morph targets need vertices even where the present shape is flat. */
const SHADED_SEGMENTS = 16;

/** The arrays that a glTF export holds: the surface, then any lines. */
export function buildParts(model: Model, options: WriteOptions): Parts {
  const { colors, sweep } = options;
  if (sweep && (options.thickness ?? options.base) !== undefined)
    throw new LupasError("a sweep cannot have walls or a base; export one or the other");
  const keyframes = sweep ? sweepKeyframes(model, sweep) : [];
  const origin = exportOrigin(model);
  const layout = exportLayout(model, options, origin, colors || sweep ? SHADED_SEGMENTS : 1);
  checkTriangleCount(keyframes.length * triangleBudget(layout), `a sweep of ${keyframes.length} shapes`);
  const metres = metresOf(model);
  // A sweep may open seams, so its patches keep their own vertices.
  const welded = weld(buildMesh(model, layout, origin), sweep ? { ...layout, joins: [], twins: [] } : layout);
  // A resized mesh has the unit in its vertices. Any other keeps the model's numbers, and its nodes scale it.
  const unit = isResized(options) ? metres : 1;
  const { mesh, sources, place, turn, up, notes: findings } = prepareMesh(model, welded, options, unit);
  const linesOf = (shape: Model): Lines =>
    exportLines(shape, layout, options, origin).map((line) => ({
      ...line,
      positions: place(line.positions),
    }));
  const lines = linesOf(model);
  const notes = [...describeMesh(mesh, lines), ...findings];
  options.onProgress?.(0.8);

  const surface: Part = {
    name: "Surface",
    kind: "triangles",
    indices: mesh.indices,
    attributes: {
      POSITION: mesh.positions,
      NORMAL: mesh.normals,
      TEXCOORD_0: withVDownwards(mesh.uvs),
      ...(colors && { COLOR_0: vertexColors(model, layout, colors, sources) }),
    },
    targets: keyframes.map((keyframe) => {
      const { positions, normals } = buildMesh(keyframe.model, layout, origin);
      return {
        POSITION: offsets(mesh.positions, place(positions), sources),
        NORMAL: offsets(mesh.normals, turn(normals), sources),
      };
    }),
  };
  const lineParts = linePartsOf(
    lines,
    keyframes.map((keyframe) => linesOf(keyframe.model)),
  );
  return {
    parts: [surface, ...lineParts].filter(({ indices }) => indices.length > 0),
    keyframeNames: keyframes.map(({ name }) => name),
    origin: mesh.origin,
    isTurned: up === "z" && !options.toUp,
    metres: isResized(options) ? 1 : metres,
    notes,
  };
}

/** `movedLines` holds the same lines again for each keyframe. */
function linePartsOf(lines: Lines, movedLines: readonly Lines[]): Part[] {
  return lines.map(({ name, positions, indices }, k) => ({
    name,
    kind: "lines",
    indices,
    attributes: { POSITION: positions },
    targets: movedLines.map((moved) => ({ POSITION: offsets(positions, moved[k].positions) })),
  }));
}

/** From each vertex at rest to where it has moved. `sources` says which of the moved vertices it is. */
function offsets(still: Float32Array, moved: Float32Array, sources?: Uint32Array): Float32Array {
  return still.map((value, k) => moved[sources ? 3 * sources[Math.floor(k / 3)] + (k % 3) : k] - value);
}

/** The field's colour at each vertex of a welded mesh. `sources` lists their places in the layout. */
function vertexColors(model: Model, layout: Layout, field: Field, sources: Uint32Array): Float32Array {
  const range = fieldRange(model, field);
  const values = fieldAtVertices(model, layout, field);
  const colors = new Float32Array(3 * sources.length);
  sources.forEach((source, vertex) =>
    colors.set(colorOf(values[source], range, isSigned(field)), 3 * vertex),
  );
  return colors;
}

/** glTF counts v from the top of a picture, where OBJ and three.js count from the bottom. In place, to spare memory. */
function withVDownwards(uvs: Float32Array): Float32Array {
  for (let k = 1; k < uvs.length; k += 2) uvs[k] = 1 - uvs[k];
  return uvs;
}
