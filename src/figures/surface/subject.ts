// Turns a model, or a grid of heights, into the mesh and the lines in space that one panel draws.

import { transpose } from "../../basis/matrix.ts";
import { clamp } from "../../basis/numbers.ts";
import { PLAIN_AXES, stretchedModel } from "../../geometry/axes.ts";
import { edgeCurve } from "../../geometry/edges.ts";
import { type Curve, type Model, modelBounds, type Patch, withCaps } from "../../geometry/model.ts";
import { connectionsOf } from "../../geometry/seams/find.ts";
import { inSpans } from "../../geometry/spans.ts";
import { add, centreOf, cross, normalize, ORIGIN, subtract, type Vec3 } from "../../geometry/vector.ts";
import { type Field, fieldAtVertices, isSigned } from "../../mesh/analysis.ts";
import { shareOfScale } from "../../mesh/color-scale.ts";
import { evenPositions, segmentsFor } from "../../mesh/layout.ts";
import { type Isolines, traceCurve, traceIsolines } from "../../mesh/lines.ts";
import { buildMesh, type Mesh, tripleOf } from "../../mesh/mesh.ts";
import { chooseLayout } from "../../mesh/tessellate.ts";
import { fillIndices } from "../../mesh/triangles.ts";
import type { AxesBox } from "./axes.ts";

/** What one panel of a figure shows. */
export interface Subject {
  readonly mesh: Mesh;
  /** For each vertex, its place on a colour scale from 0 to 1. Without them, the surface is lit. */
  readonly values?: { readonly shares: ArrayLike<number>; readonly isSigned: boolean };
  readonly isolines: readonly (readonly Vec3[])[];
  /** Its free edges, and those of its caps. */
  readonly rims: readonly (readonly Vec3[])[];
  readonly curves?: readonly (readonly Vec3[])[];
  /** The lines of the control nets. */
  readonly netLines?: readonly (readonly Vec3[])[];
  /** The net whose points are named. */
  readonly labelled?: Patch;
  readonly axes?: AxesBox;
}

/** Shading and lines need samples where the shape is flat too: about so many cells on the whole model. */
const SMOOTH_CELLS = 12_000;
/** No patch gets more segments a side than this for their sake. */
const MOST_SMOOTH_SEGMENTS = 80;

/** A model's surface and lines, to within `tolerance`. A stretch moves them, but the colours are those of the true shape. */
export function subjectOf(
  given: Model,
  tolerance: number,
  isolines: Isolines,
  colors?: { field: Field; range: number },
  stretch: Vec3 = PLAIN_AXES.stretch,
): Subject {
  const model = stretchedModel(given, stretch);
  const spans = inSpans(model);
  const layout = chooseLayout(
    model,
    { tolerance },
    { minSegments: segmentsFor(model, SMOOTH_CELLS, MOST_SMOOTH_SEGMENTS) },
  );
  const origin = centreOf(modelBounds(model));
  const { positions, indices } = traceIsolines(model, layout, isolines, origin);
  const lines: Vec3[][] = [];
  // The lines come as separate segments. One that starts where the last ended continues its polyline.
  for (let k = 0; k < indices.length; k += 2) {
    if (indices[k] !== indices[k - 1]) lines.push([add(origin, tripleOf(positions, indices[k]))]);
    lines[lines.length - 1].push(add(origin, tripleOf(positions, indices[k + 1])));
  }
  const trace = (curve: Curve): Vec3[] => traceCurve(curve, tolerance / 2).map(({ point }) => point);
  const values = colors && {
    isSigned: isSigned(colors.field),
    shares: fieldAtVertices(given, layout, colors.field).map((value) =>
      shareOfScale(value, colors.range, isSigned(colors.field)),
    ),
  };
  return {
    mesh: buildMesh(model, layout, origin),
    values,
    isolines: lines,
    rims: connectionsOf(withCaps(spans, [])).free.map((edge) => trace(edgeCurve(spans, edge))),
    curves: spans.curves.map(trace),
  };
}

/** The graph of heights over a grid, with a line along every so many rows and columns. */
export function graphOf(grid: readonly (readonly Vec3[])[], lineStep: number): Subject {
  const [rows, columns] = [grid.length, grid[0].length];
  const at = (i: number, j: number): Vec3 => grid[clamp(i, 0, rows - 1)][clamp(j, 0, columns - 1)];
  // The normals come from central differences, which are one-sided at the edges.
  const normals = grid.flatMap((row, i) =>
    row.flatMap((_, j) =>
      normalize(cross(subtract(at(i + 1, j), at(i - 1, j)), subtract(at(i, j + 1), at(i, j - 1)))),
    ),
  );
  const indices = new Uint32Array(6 * (rows - 1) * (columns - 1));
  fillIndices(
    {
      grids: [{ u: evenPositions(rows - 1), v: evenPositions(columns - 1) }],
      joins: [],
      collapsed: new Set(),
    },
    indices,
  );
  const both = [grid, transpose(grid)];
  return {
    mesh: {
      positions: Float32Array.from(grid.flat(2)),
      normals: Float32Array.from(normals),
      uvs: new Float32Array(0),
      indices,
      origin: ORIGIN,
      error: null,
    },
    isolines: both.flatMap((lines) => lines.filter((_, k) => k % lineStep === 0)),
    rims: both.flatMap((lines) => [lines[0], lines[lines.length - 1]]),
  };
}
