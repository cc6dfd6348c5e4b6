// Measures how far a patch lies from its triangles, cell by cell, and blames each error on the segments that bend.
// A sag is the squared distance by which a cell's side leaves its chord. A cell is in doubt if it passes at its
// checkpoints but is uneven enough to hide more between them; `lookCloser` samples those again, more densely.

import { isSameBasis, type Basis } from "../../basis/basis.ts";
import { cached } from "../../geometry/collections.ts";
import { edgeKey, edgesOf } from "../../geometry/edges.ts";
import { basesOf, type Model } from "../../geometry/model.ts";
import type { Join } from "../../geometry/seams/gaps.ts";
import { inSpans } from "../../geometry/spans.ts";
import type { Grid, Layout } from "../layout.ts";
import { type Net, netOf } from "../net.ts";
import type { Table } from "../tables.ts";
import { blockEvaluator } from "./blocks.ts";
import { emptyCell, innerError, rimError, roofError, sag } from "./cell-error.ts";
import { inspectQuad, type QuadShape, toSegment } from "./cell.ts";
import { checkpointPlacer, type Checkpoints } from "./checkpoints.ts";
import { foldedError } from "./notch.ts";
import { foldSlack, hasEvenCorners, mostHidden } from "./unevenness.ts";

/** How far one patch lies from its triangles, and which segments are to blame. */
export interface Measurement {
  error: number;
  /** For each segment, the largest error that shortening it would cure. */
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** As in a layout: for each cell, which way it is cut. */
  readonly diagonals: Uint8Array;
  /** Whether every cell was taken to be even. */
  readonly isRough: boolean;
  /** Takes a closer look at the cells in doubt, once, and adds what it finds to the errors. */
  lookCloser(): void;
}

/** What a cell's checkpoints show, in units of the net's size. */
interface Finding {
  /** The cell's segments in u and in v. */
  readonly i: number;
  readonly j: number;
  /** The largest distance from a checkpoint to the triangles. */
  readonly seen: number;
  /** How far vertices that are inserted on the rim may move the triangles. */
  readonly moved: number;
  /** How much the cell bends in each direction, which decides its share of the blame. */
  readonly bendU: number;
  readonly bendV: number;
}

/** With a `limit`, uneven cells that seem to be within it, but might not be, are held in doubt. With Infinity, all uneven cells are. */
export type Measurer = (patch: number, grid: Grid, limit?: number) => Measurement;

/**
 * Measures patches of the model. With `chooseCuts`, each cell is cut along its better diagonal. Two `leastSteps` along
 * a segment show where the shape bends, and four are needed to trust the error.
 */
export function measurer(
  model: Model,
  chooseCuts: boolean,
  zipped: readonly Join[] = [],
  leastSteps = 4,
): Measurer {
  const fanned = new Set(zipped.flatMap(({ a, b }) => [edgeKey(a), edgeKey(b)]));
  const placerFor = cached((basis: Basis) => checkpointPlacer(basis, leastSteps));
  // Equal bases share their tables.
  const usual = isSameBasis(model.u, model.v) ? { u: model.u, v: model.u } : model;
  return (patch, grid, limit) => {
    const net = netOf(model.patches[patch]);
    const bases = basesOf(usual, model.patches[patch]);
    const [placeU, placeV] = [placerFor(bases.u), placerFor(bases.v)];
    const [u, v] = [placeU(net.m, grid.u, net.weightSpan), placeV(net.n, grid.v, net.weightSpan)];
    return measure(
      net,
      u,
      v,
      chooseCuts,
      edgesOf(patch).map((edge) => fanned.has(edgeKey(edge))),
      limit,
    );
  };
}

/** The largest distance found from the surface to the layout's triangles. */
export function layoutError(model: Model, layout: Layout): number {
  if (layout.error !== undefined) return layout.error;
  const measurePatch = measurer(inSpans(model), false);
  return layout.grids.reduce((largest, grid, patch) => {
    const measurement = measurePatch(patch, grid, Infinity);
    measurement.lookCloser();
    return Math.max(largest, measurement.error);
  }, 0);
}

const shape: QuadShape = { twist: 0, cutBD: false };
const cell = emptyCell();
const closeUp = emptyCell();
const [prepareBands, prepareCloseUp] = [cell, closeUp].map(blockEvaluator);

/** `fans` tells for each edge, in the order of `edgesOf`, whether it may get inserted vertices. */
function measure(
  net: Net,
  u: Checkpoints,
  v: Checkpoints,
  chooseCuts: boolean,
  fans: readonly boolean[],
  limit?: number,
): Measurement {
  const [rows, columns] = [u.middles.length, v.middles.length];
  const diagonals = new Uint8Array(rows * columns);
  if (sags.length < 3 * (columns + 1)) sags = new Float64Array(6 * (columns + 1));
  const doubts: Finding[] = [];
  const measurement = emptyMeasurement(net, u, v, diagonals, doubts, limit === undefined);
  const tallest = u.middles.reduce((most, _, i) => Math.max(most, u.samples[i + 1] - u.samples[i]), 0);
  const evaluateBand = prepareBands(net, u.table, v.table, tallest + 1);

  for (let i = 0; i < rows; i++) {
    // One band of cells at a time, so that memory does not grow with the mesh.
    evaluateBand(u.samples[i], u.samples[i + 1]);
    const { points, stride, b: last } = cell;
    const down = (u.middles[i] - u.samples[i]) * stride;
    fillSags(v.samples, i === 0);
    for (let j = 0; j < columns; j++) {
      const a = (cell.a = 3 * v.samples[j]);
      const d = (cell.d = 3 * v.samples[j + 1]);
      const b = (cell.b = a + last);
      const c = (cell.c = d + last);
      const over = 3 * v.middles[j] - a;
      const middle = a + down + over;
      const sagU = Math.max(sags[3 * j], sags[3 * j + 3]);
      const sagV = Math.max(sags[3 * j + 1], sags[3 * j + 2]);
      inspectQuad(points, middle, a, b, c, d, shape);
      cell.cutBD = chooseCuts && shape.cutBD;
      const isEven = limit === undefined || hasEvenCorners(cell);
      const seen = Math.sqrt((isEven ? roofError : innerError)(cell, Math.max(sagU, sagV)));
      // A vertex that is inserted on the rim moves the triangles there by up to the rim's sag.
      const movesU = (j === 0 && fans[0]) || (j === columns - 1 && fans[1]);
      const movesV = (i === 0 && fans[2]) || (i === rows - 1 && fans[3]);
      const moved = movesU || movesV ? Math.sqrt(Math.max(movesU ? sagU : 0, movesV ? sagV : 0)) : 0;
      const error = (seen + moved) * net.size;
      const isInDoubt =
        !isEven &&
        seen * net.size <= limit &&
        (limit === Infinity || !(error + mostHidden(cell) * net.size <= limit));
      diagonals[i * columns + j] = cell.cutBD ? 1 : 0;
      if (!isInDoubt && error <= measurement.u[i] && error <= measurement.v[j]) continue;
      // Twist is the fault of both directions.
      const bendU =
        Math.sqrt(Math.max(sagU, toSegment(points, middle, a + over, b + over))) + shape.twist / 2;
      const bendV =
        Math.sqrt(Math.max(sagV, toSegment(points, middle, a + down, d + down))) + shape.twist / 2;
      blame(measurement, net.size, { i, j, seen, moved, bendU, bendV }, 0);
      if (isInDoubt) doubts.push({ i, j, seen, moved, bendU, bendV });
    }
  }
  return measurement;
}

/** A measurement with no error yet. Its `lookCloser` works through whatever has been added to `doubts` by then. */
function emptyMeasurement(
  net: Net,
  u: Checkpoints,
  v: Checkpoints,
  diagonals: Uint8Array,
  doubts: Finding[],
  isRough: boolean,
): Measurement {
  const [rows, columns] = [u.middles.length, v.middles.length];
  const measurement: Measurement = {
    error: 0,
    u: new Float64Array(rows),
    v: new Float64Array(columns),
    diagonals,
    isRough,
    lookCloser() {
      for (const doubt of doubts.splice(0)) {
        const { i, j, seen } = doubt;
        const hidden = closerError(net, u.closer(i), v.closer(j), diagonals[i * columns + j] === 1) - seen;
        if (!(hidden <= 0)) blame(measurement, net.size, doubt, hidden);
      }
    },
  };
  return measurement;
}

/** For each sample in v, the sag of three sides in the present band: the one along u, and the two that start at its ends. */
let sags = new Float64Array(0);

function fillSags(samples: readonly number[], isFirstBand: boolean): void {
  const { points, stride, b: last } = cell;
  for (let j = 0; j < samples.length; j++) {
    const a = 3 * samples[j];
    sags[3 * j] = sag(points, a, a + last, stride);
    if (j === samples.length - 1) break;
    const d = 3 * samples[j + 1];
    sags[3 * j + 1] = isFirstBand ? sag(points, a, d, 3) : sags[3 * j + 2];
    sags[3 * j + 2] = sag(points, a + last, d + last, 3);
  }
}

/** Blames a cell's error on its two segments, by how much each bends. What is `hidden` is the fault of both. */
function blame(measurement: Measurement, size: number, finding: Finding, hidden: number): void {
  const { i, j, seen, moved } = finding;
  const error = (seen + hidden + moved) * size;
  const bendU = finding.bendU + hidden;
  const bendV = finding.bendV + hidden;
  measurement.u[i] = Math.max(measurement.u[i], bendU >= bendV ? error : (error * bendU) / bendV);
  measurement.v[j] = Math.max(measurement.v[j], bendV >= bendU ? error : (error * bendV) / bendU);
  measurement.error = Math.max(measurement.error, error);
}

function closerError(net: Net, u: Table, v: Table, cutBD: boolean): number {
  prepareCloseUp(net, u, v, u.positions.length)(0, u.positions.length - 1);
  closeUp.cutBD = cutBD;
  const slack = foldSlack(closeUp);
  return Math.sqrt((slack > 0 ? foldedError : roofError)(closeUp, rimError(closeUp))) + slack;
}
