// Refines the viewer's mesh where the camera is near, so that zooming in shows no facets.
//
// Each round finds the part of every patch that is in view, measures its error in pixels, and cuts up the
// segments whose error is too large. What is out of view keeps its coarse samples.

import { extentOfValues, type Interval } from "../../basis/numbers.ts";
import { type Direction, DIRECTIONS, type Model } from "../../geometry/model.ts";
import { inSpans } from "../../geometry/spans.ts";
import { add } from "../../geometry/vector.ts";
import { cellCountOf, type Grid, type Layout, vertexCountOf } from "../../mesh/layout.ts";
import { tripleOf } from "../../mesh/mesh.ts";
import { layoutOf, spread, tiesOf } from "../../mesh/ties.ts";
import { measurer } from "../../mesh/tolerance/measure.ts";
import { blameOf } from "../../mesh/tolerance/sampler.ts";
import { subdivide } from "../../mesh/tolerance/spacing.ts";
import { fillVertices } from "../../mesh/vertices.ts";
import type { Camera } from "./camera.ts";
import { CLOSE_UP_ERROR, type Pixel, type Projection, projectionOf, type Size } from "./projection.ts";

/** The camera, and the size in pixels of the picture that it makes. */
export interface View {
  readonly camera: Camera;
  readonly isOrthographic: boolean;
  readonly size: Size;
}

/** Each round cuts a segment into at most eight, and then looks again at which parts are in view. */
const ROUNDS = 4;

/**
 * Cuts up the cells that are in view until their error is under {@link CLOSE_UP_ERROR}, or the next round would pass `most`
 * triangles. Cuts run on through seams, so no crack opens. Null if no cell needs it.
 */
export function closeUpLayout(
  given: Model,
  coarse: readonly Grid[],
  view: View,
  most: number,
): Layout | null {
  const model = inSpans(given);
  const ties = tiesOf(model);
  const projection = projectionOf(view.camera, model.up, view.isOrthographic, view.size);
  const measure = measurer(model, false);
  let grids: readonly Grid[] = coarse.map(({ u, v }) => ({ u, v }));
  let isFiner = false;
  for (let round = 0; round < ROUNDS; round++) {
    const demands = grids.map((grid, patch) => {
      const demand = { u: new Float64Array(grid.u.length - 1), v: new Float64Array(grid.v.length - 1) };
      const seen = partInView(model, patch, grid, projection, view);
      if (!seen) return demand;
      const errors = measure(patch, {
        u: grid.u.slice(seen.u[0], seen.u[1] + 2),
        v: grid.v.slice(seen.v[0], seen.v[1] + 2),
      });
      for (const direction of DIRECTIONS)
        demand[direction].set(
          // A chord's error goes with the square of its length, so this is the number of parts that a segment
          // needs.
          errors[direction].map((error) => Math.sqrt(error / seen.pixel / CLOSE_UP_ERROR)),
          seen[direction][0],
        );
      return demand;
    });
    if (demands.every(({ u, v }) => [...u, ...v].every((parts) => !(parts > 1)))) break;
    const finer: Grid[] = [];
    for (const strip of ties.strips) {
      const [{ patch, direction }] = strip.members;
      spread(model, strip, subdivide(grids[patch][direction], blameOf(strip, demands)), finer);
    }
    if (finer.reduce((sum, grid) => sum + 2 * cellCountOf(grid), 0) > most) break;
    grids = finer;
    isFiner = true;
  }
  return isFiner ? layoutOf(model, grids, ties) : null;
}

/** A bit for each side of the picture that a vertex can lie beyond, as in Cohen and Sutherland's clipping. */
const BEYOND = { left: 1, right: 2, top: 4, bottom: 8 };
const ALL_SIDES = 15;
const BEHIND_CAMERA = 16;
/** A cell may bulge into the picture though its corners are outside, so each side is moved out by this share. */
const BULGE = 0.1;

function outcodeOf({ x, y, depth }: Pixel & { depth: number }, { width, height }: Size): number {
  if (depth <= 0) return BEHIND_CAMERA;
  let code = 0;
  if (x < -BULGE * width) code |= BEYOND.left;
  if (x > (1 + BULGE) * width) code |= BEYOND.right;
  if (y < -BULGE * height) code |= BEYOND.top;
  if (y > (1 + BULGE) * height) code |= BEYOND.bottom;
  return code;
}

/** The first and last segment each way that have a cell in view, and the least that a pixel covers on those cells. */
function partInView(
  model: Model,
  patch: number,
  grid: Grid,
  { project, unitsPerPixel }: Projection,
  { camera, size }: View,
): (Record<Direction, Interval> & { pixel: number }) | undefined {
  const count = 3 * vertexCountOf(grid);
  const out = { positions: new Float32Array(count), normals: new Float32Array(count) };
  fillVertices(
    { ...model, patches: [model.patches[patch]] },
    { grids: [grid], joins: [], collapsed: new Set() },
    { origin: camera.origin, unit: 1 },
    out,
  );
  const points = Array.from({ length: count / 3 }, (_, k) => add(camera.origin, tripleOf(out.positions, k)));
  const outcodes = points.map((point) => outcodeOf(project(point), size));
  const rows: number[] = [];
  const columns: number[] = [];
  let pixel = Infinity;
  for (let i = 0, width = grid.v.length; i < grid.u.length - 1; i++) {
    for (let j = 0, k = i * width; j < width - 1; j++, k++) {
      const corners = [k, k + 1, k + width, k + width + 1].filter(
        (corner) => outcodes[corner] !== BEHIND_CAMERA,
      );
      // A cell is out of view if all its corners are beyond the same side, or all are behind the camera.
      const sharedSides = corners.reduce((sides, corner) => sides & outcodes[corner], ALL_SIDES);
      if (sharedSides !== 0) continue;
      rows.push(i);
      columns.push(j);
      pixel = Math.min(pixel, Math.max(...corners.map((corner) => unitsPerPixel(points[corner]))));
    }
  }
  return rows.length > 0 ? { u: extentOfValues(rows), v: extentOfValues(columns), pixel } : undefined;
}
