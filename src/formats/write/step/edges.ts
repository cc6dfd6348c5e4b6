// The faces, edges and vertices of one shell. Curves that follow one another between the same two faces become one edge.

import { Groups, addTo } from "../../../geometry/collections.ts";
import { joinCurves } from "../../../geometry/operations/joining.ts";
import { type Polygon, reversePolygon, endOf } from "../../../geometry/polygon.ts";
import { StepFile, logical, list } from "./file.ts";

/** A face runs along a curve. Two faces that meet have the very same polygon. */
export interface CurveUse {
  readonly curve: Polygon;
  readonly forwards: boolean;
  /** Whether the face has a corner where this begins. */
  readonly startsSide?: boolean;
}

/** A face that is ready to be written: its bounds, and the way to add its surface. */
export interface ShellFace {
  /** The outer one first, anticlockwise about the normal that the face has unless it `isTurned`. */
  readonly loops: readonly (readonly CurveUse[])[];
  readonly isTurned: boolean;
  addSurface(file: StepFile): string;
}

/** The places where curves end. Where one use ends the next begins, which says what is one place without comparing any points. */
class Junctions {
  /** Each curve has an even number for its start, and the next for its end. */
  private readonly numbers = new Map<Polygon, number>();
  private readonly places = new Groups();
  /** The places where an edge must end: at a face's corner, where curves branch, or where the degree changes. */
  private readonly vertices = new Set<number>();

  constructor(loops: readonly (readonly CurveUse[])[]) {
    for (const { curve } of loops.flat())
      if (!this.numbers.has(curve)) this.numbers.set(curve, 2 * this.numbers.size);
    for (const loop of loops)
      loop.forEach((use, k) =>
        this.places.unite(this.endKey(use, 0), this.endKey(loop.at(k - 1) as CurveUse, 1)),
      );
    const endsAt = new Map<number, number[]>();
    for (const start of this.numbers.values())
      for (const end of [start, start + 1]) addTo(endsAt, this.places.leaderOf(end), end);
    for (const loop of loops) {
      loop.forEach((use, k) => {
        const place = this.placeOf(use, 0);
        const before = loop.at(k - 1) as CurveUse;
        const goesOn =
          endsAt.get(place)?.length === 2 &&
          before.curve !== use.curve &&
          before.curve.points.length === use.curve.points.length;
        if (use.startsSide === true || !goesOn) this.vertices.add(place);
      });
    }
  }

  /** Where a use begins (0) or ends (1). */
  placeOf(use: CurveUse, end: number): number {
    return this.places.leaderOf(this.endKey(use, end));
  }

  /** The loop in runs, each from one vertex to the next. */
  runsOf(loop: readonly CurveUse[]): CurveUse[][] {
    const first = Math.max(
      loop.findIndex((use) => this.vertices.has(this.placeOf(use, 0))),
      0,
    );
    const runs: CurveUse[][] = [];
    for (const use of [...loop.slice(first), ...loop.slice(0, first)]) {
      if (runs.length === 0 || this.vertices.has(this.placeOf(use, 0))) runs.push([]);
      runs[runs.length - 1].push(use);
    }
    return runs;
  }

  private endKey({ curve, forwards }: CurveUse, end: number): number {
    return (this.numbers.get(curve) ?? 0) + (forwards ? end : 1 - end);
  }
}

const polygonOf = ({ curve, forwards }: CurveUse): Polygon => (forwards ? curve : reversePolygon(curve));

/** Adds the faces of one shell, with each edge and vertex once. Returns the faces' references. */
export function addFaces(file: StepFile, faces: readonly ShellFace[]): string[] {
  const junctions = new Junctions(faces.flatMap(({ loops }) => loops));
  const vertices: string[] = [];
  const vertexAt = (use: CurveUse, end: number): string =>
    (vertices[junctions.placeOf(use, end)] ??= file.add(
      `VERTEX_POINT('',${file.point(endOf(polygonOf(use), end))})`,
    ));
  /** For each curve, its edge, and whether that runs the curve's way. */
  const edges = new Map<Polygon, { reference: string; forwards: boolean }>();
  const edgeOf = (run: readonly CurveUse[]): { reference: string; forwards: boolean } => {
    const known = edges.get(run[0].curve);
    if (known) return { reference: known.reference, forwards: known.forwards === run[0].forwards };
    const ends = [vertexAt(run[0], 0), vertexAt(run[run.length - 1], 1)];
    const reference = file.add(
      `EDGE_CURVE('',${ends.join(",")},${file.curve(joinCurves(run.map(polygonOf)))},.T.)`,
    );
    for (const { curve, forwards } of run) edges.set(curve, { reference, forwards });
    return { reference, forwards: true };
  };
  return faces.map((face) => {
    const bounds = face.loops.map((loop, k) => {
      const own = junctions.runsOf(loop).map(edgeOf);
      const oriented = (face.isTurned ? own.reverse() : own).map(({ reference, forwards }) =>
        file.add(`ORIENTED_EDGE('',*,*,${reference},${logical(forwards !== face.isTurned)})`),
      );
      return file.add(
        `${k === 0 ? "FACE_OUTER_BOUND" : "FACE_BOUND"}('',${file.add(`EDGE_LOOP('',${list(oriented)})`)},.T.)`,
      );
    });
    return file.add(`ADVANCED_FACE('',${list(bounds)},${face.addSurface(file)},.T.)`);
  });
}
