// The functions that a fit chooses from in one direction.
//
// Up to degree 30 they are one Lupaş basis, in the position x. Evenly spaced control points then give a coordinate
// that is linear in x, so heights can be fitted by linear least squares. Beyond 30 there are several segments, with
// legs of equal length. Each joint is the midpoint of its two neighbours, which makes it smooth and is no unknown.
// A leg is the step from one control point to the next.
//
//      unknowns    0   1   2       3   4   5
//      net         o---o---o---+---o---o---o        + is the joint

import { LIMITS } from "../basis/arguments.ts";
import { lupasValuesAlong } from "../basis/lupas-kernel.ts";
import { clamp, evenSteps } from "../basis/numbers.ts";

/** The segments of one direction. */
export interface Space {
  /** Of each segment. */
  readonly degrees: readonly number[];
  /** The number of unknowns. */
  readonly size: number;
  /** The number of legs in all the segments together. */
  readonly legs: number;
}

/** The highest degree of one of several segments. CAD systems read up to 25. */
const SEGMENT_DEGREE = 24;

/** The space with as many unknowns as one segment of this degree would have. */
export function spaceOf(degree: number): Space {
  const count = degree <= LIMITS.degree ? 1 : Math.ceil((degree - 1) / (SEGMENT_DEGREE - 1));
  const legs = degree + count - 1;
  const degrees = Array.from({ length: count }, (_, k) => Math.floor((legs + k) / count));
  return { degrees, size: degree + 1, legs };
}

/** The segment that holds a position, the legs before it, and the position within it. */
export function locate({ degrees, legs }: Space, x: number): { segment: number; before: number; at: number } {
  let segment = 0;
  let before = 0;
  while (segment < degrees.length - 1 && x * legs > before + degrees[segment]) {
    before += degrees[segment];
    segment++;
  }
  return {
    segment,
    before,
    at: degrees.length === 1 ? x : clamp((x * legs - before) / degrees[segment], 0, 1),
  };
}

/** For each position, the `width` functions that matter there, from number `starts[k]` on. */
export interface Band {
  readonly width: number;
  readonly starts: Uint32Array;
  readonly values: Float64Array;
}

/** Away from q = 1, most functions are below this at any one place. */
const NEGLIGIBLE = 1e-14;

/** Evaluates the unknowns' functions at these positions, and keeps only the run of them that is not negligible. */
export function bandOf(space: Space, q: number, positions: ArrayLike<number>): Band {
  const byDegree = new Map(
    space.degrees.map((degree) => [
      degree,
      { fill: lupasValuesAlong(q, degree), row: new Float64Array(degree + 1) },
    ]),
  );
  const rows = space.degrees.map(
    (degree) => byDegree.get(degree) as { fill: ReturnType<typeof lupasValuesAlong>; row: Float64Array },
  );
  const { fill, row: sample } = rows[rows.length - 1];
  // The width is found by counting the functions that matter along one leg in the middle of a segment.
  const counts = evenSteps(16).map((step) => {
    fill(0.5 - step / sample.length, sample);
    return sample.filter((value) => value > NEGLIGIBLE).length;
  });
  // One more on each side for the joints, and for places between those looked at.
  const width = Math.min(Math.max(...counts) + 2, sample.length);
  const starts = new Uint32Array(positions.length);
  const values = new Float64Array(positions.length * width);
  for (let k = 0; k < positions.length; k++) {
    const { segment, before, at } = locate(space, positions[k]);
    const { row } = rows[segment];
    const last = row.length - 1;
    rows[segment].fill(at, row);
    // A joint's function goes half to each of its neighbours. The end of the row then stands for the one beyond it.
    if (segment > 0) {
      row[0] /= 2;
      row[1] += row[0];
    }
    if (segment < rows.length - 1) {
      row[last] /= 2;
      row[last - 1] += row[last];
    }
    let first = 0;
    while (first + width <= last && row[first] <= row[first + width]) first++;
    starts[k] = before - segment + first;
    for (let j = 0; j < width && first + j <= last; j++) values[k * width + j] = row[first + j];
  }
  return { width, starts, values };
}

/** The band as one column for each function. */
export function columnsOf({ width, starts, values }: Band, size: number): Float64Array[] {
  const columns = Array.from({ length: size }, () => new Float64Array(starts.length));
  starts.forEach((start, k) => {
    for (let j = 0; j < width; j++) columns[start + j][k] = values[k * width + j];
  });
  return columns;
}

/** The reverse of {@link columnsOf}. */
export function denseBand(columns: readonly Float64Array[]): Band {
  const [width, count] = [columns.length, columns[0].length];
  const values = new Float64Array(count * width);
  columns.forEach((column, j) => column.forEach((value, k) => (values[k * width + j] = value)));
  return { width, starts: new Uint32Array(count), values };
}

/** A line of the net, from its unknowns. */
export function withJoints({ degrees }: Space, unknowns: ArrayLike<number>): number[] {
  const line = [unknowns[0]];
  let next = 1;
  degrees.forEach((degree, segment) => {
    for (let k = 1; k < degree; k++) line.push(unknowns[next++]);
    line.push(segment === degrees.length - 1 ? unknowns[next] : (unknowns[next - 1] + unknowns[next]) / 2);
  });
  return line;
}

/** A line of the net, cut into its segments. */
export function segmentsOf<T>({ degrees }: Space, line: readonly T[]): T[][] {
  let end = 0;
  return degrees.map((degree) => {
    const start = end;
    end += degree;
    return line.slice(start, end + 1);
  });
}

/** For each unknown, what it adds to the differences of this order along the net. */
export function differenceColumns(space: Space, order: number): number[][] {
  return Array.from({ length: space.size }, (_, unknown) => {
    let line = withJoints(
      space,
      Array.from({ length: space.size }, (_, k) => Number(k === unknown)),
    );
    for (let round = 0; round < order; round++) line = line.slice(1).map((value, k) => value - line[k]);
    return line;
  });
}

/** Control points for each point to pass through, where a joint puts the two out of step. */
export const SPARE_FOR_JOINTS = 1.35;

/**
 * The degree that can pass through so many points in a line. A joint takes one control point out of step with them,
 * which would make the exact answer oscillate, so several segments get spare ones and the smoothest answer.
 */
export const degreeThrough = (count: number): number =>
  count - 1 <= LIMITS.degree ? count - 1 : Math.ceil(SPARE_FOR_JOINTS * count);
