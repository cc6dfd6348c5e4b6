// Names the sides and corners of patches, and reads and replaces the control points along them.

import {
  basesOf,
  type Curve,
  degreeOf,
  type Direction,
  type Model,
  otherDirection,
  type Patch,
} from "./model.ts";
import { mapLines, type Polygon } from "./polygon.ts";

/** One of the four sides of a patch. */
export interface Edge {
  readonly patch: number;
  /** The direction in which the edge runs. */
  readonly along: Direction;
  /** Whether the other parameter is at its start (0) or its end (1). */
  readonly end: 0 | 1;
}

export function edgesOf(patch: number): Edge[] {
  return [
    { patch, along: "u", end: 0 },
    { patch, along: "u", end: 1 },
    { patch, along: "v", end: 0 },
    { patch, along: "v", end: 1 },
  ];
}

/** A number that is unique to the edge within its model. */
export const edgeKey = ({ patch, along, end }: Edge): number => 4 * patch + (along === "u" ? 0 : 2) + end;

/** The control points and weights along an edge. */
export function edgePolygon(patches: readonly Patch[], { patch, along, end }: Edge): Polygon {
  const side = <T>(grid: readonly (readonly T[])[]): readonly T[] =>
    along === "u" ? grid.map((row) => row[end * (row.length - 1)]) : grid[end * (grid.length - 1)];
  const { points, weights } = patches[patch];
  return { points: side(points), weights: weights && side(weights) };
}

/** The boundary curve of a patch along an edge. */
export function edgeCurve(model: Model, edge: Edge): Curve {
  return {
    basis: basesOf(model, model.patches[edge.patch])[edge.along],
    ...edgePolygon(model.patches, edge),
  };
}

/** The patch's positions (x, y) at position `at` along the edge. */
export function onEdge({ along, end }: Edge, at: number): [number, number] {
  return along === "u" ? [at, end] : [end, at];
}

/** Whether the edge runs anticlockwise round its patch, seen from the side the normal points to. */
export const runsAnticlockwise = ({ along, end }: Edge): boolean => (along === "u") === (end === 0);

/** A number that is unique, within its model, to the corner of the patch at one end of the edge. */
export function cornerKey(edge: Edge, end: number): number {
  const [x, y] = onEdge(edge, end);
  return 4 * edge.patch + 2 * x + y;
}

/** The patch with other points and weights along one edge. */
export function withEdge<P extends Patch>(patch: P, { along, end }: Edge, polygon: Polygon): P {
  const place = end * degreeOf(patch, otherDirection(along));
  return mapLines(patch, along, (line, k) => (k === place ? polygon : line));
}
