// Decides when two control points are in the same place, which is how seams and poles are recognised.

import { addTo, remembered } from "./collections.ts";
import { DIRECTIONS, type Model, netBounds, netsOf, type Patch } from "./model.ts";
import { linesOf, mapLines } from "./polygon.ts";
import { boundsOf, boundsOfRows, diagonalOf, distance, type Vec3 } from "./vector.ts";

/** As a share of the nets' size, this is about the rounding of a file written in single precision. */
const SINGLE_PRECISION = 1e-7;
/** Far from the origin, the rounding of the coordinates themselves counts too. This is a few units in their last place. */
const DOUBLE_ROUNDING = 8 * Number.EPSILON;
/** A cell of the spatial hash is this many tolerances wide, so that most points need a look into only one. */
const CELL_WIDTH = 100;

/** Points of these patches that are closer than this count as one. */
export const coincidenceTolerance = remembered((patches: readonly Patch[]): number => {
  const bounds = netBounds(patches);
  const reach = Math.max(...bounds.min.map(Math.abs), ...bounds.max.map(Math.abs));
  return SINGLE_PRECISION * diagonalOf(bounds) + DOUBLE_ROUNDING * reach;
});

/** Whether two points are within the tolerance in each coordinate. */
export function coincide(a: Vec3, b: Vec3, tolerance: number): boolean {
  return (
    Math.abs(a[0] - b[0]) <= tolerance &&
    Math.abs(a[1] - b[1]) <= tolerance &&
    Math.abs(a[2] - b[2]) <= tolerance
  );
}

/** Returns a function that gives coincident points of these patches the same number. */
export function pointNumberer(patches: readonly Patch[]): (point: Vec3) => number {
  const tolerance = coincidenceTolerance(patches);
  const { min } = netBounds(patches);
  const cellSize = CELL_WIDTH * tolerance || 1;
  const cells = new Map<number, { point: Vec3; id: number }[]>();
  // The half cell keeps points on the lower faces of the box, as all of a flat net are, away from the cells' borders.
  const cell = (point: Vec3, axis: number, shift: number): number =>
    Math.floor((point[axis] - min[axis] + shift) / cellSize + 1.5);
  // Small integers are the quickest keys, and cells that share one are told apart by their points.
  const keyOf = (i: number, j: number, k: number): number =>
    (Math.imul(i, 73856093) ^ Math.imul(j, 19349663) ^ Math.imul(k, 83492791)) >> 2;
  let count = 0;
  return (point) => {
    for (let i = cell(point, 0, -tolerance); i <= cell(point, 0, tolerance); i++) {
      for (let j = cell(point, 1, -tolerance); j <= cell(point, 1, tolerance); j++) {
        for (let k = cell(point, 2, -tolerance); k <= cell(point, 2, tolerance); k++) {
          const known = cells.get(keyOf(i, j, k))?.find((entry) => coincide(entry.point, point, tolerance));
          if (known) return known.id;
        }
      }
    }
    addTo(cells, keyOf(cell(point, 0, 0), cell(point, 1, 0), cell(point, 2, 0)), { point, id: count });
    return count++;
  };
}

/** The least distance between neighbouring corners, as a share of the net's size. It rules out a pole quickly. */
export function narrowestSideOf(patch: Patch): number {
  const first = patch.points[0];
  const last = patch.points[patch.points.length - 1];
  const end = first.length - 1;
  const narrowest = Math.min(
    distance(first[0], first[end]),
    distance(last[0], last[end]),
    distance(first[0], last[0]),
    distance(first[end], last[end]),
  );
  return narrowest / diagonalOf(boundsOfRows(patch.points));
}

/** An edge this much shorter than the net's widest line was meant to be a point. */
const POLE = 1e-6;

/**
 * The patch with every edge that is a point but for rounding made exactly one. Otherwise the tangent along
 * that edge, and with it the normal, would be all noise.
 */
export function withPolesClosed<P extends Patch>(patch: P): P {
  if (narrowestSideOf(patch) >= POLE) return patch;
  return DIRECTIONS.reduce((net, direction) => {
    const lines = linesOf(net, direction);
    const sizes = lines.map((line) => diagonalOf(boundsOf(line.points)));
    const poles = [0, lines.length - 1].filter((k) => sizes[k] > 0 && sizes[k] < POLE * Math.max(...sizes));
    if (poles.length === 0) return net;
    return mapLines(net, direction, (line, k) =>
      poles.includes(k) ? { ...line, points: line.points.map(() => line.points[0]) } : line,
    );
  }, patch);
}

/** A seam with no wider gap than this is closed. Points that coincide may be √3 tolerances apart. */
export const closedWithin = (model: Model): number => 2 * coincidenceTolerance(netsOf(model));
