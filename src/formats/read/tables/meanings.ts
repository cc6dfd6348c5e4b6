// The three things that a table can be, and how one is chosen.

import { LIMITS } from "../../../basis/arguments.ts";
import { BEZIER } from "../../../basis/basis.ts";
import { LupasError, outcomeOf } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { counted } from "../../../basis/phrases.ts";
import { checkCount, checkPolygon } from "../../../geometry/check.ts";
import { chunk, once } from "../../../geometry/collections.ts";
import { type Curve, modelOf } from "../../../geometry/model.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { LineError, refuse } from "../../text/refusal.ts";
import { patchOf } from "../nets/patches.ts";
import {
  AmbiguousMeaningError,
  AmbiguousSizeError,
  type Findings,
  type GridSize,
  type Meaning,
  type ReadOptions,
} from "../reader.ts";
import {
  blockLengths,
  describePoints,
  FIT_INSTEAD,
  isSquare,
  isWithinLimit,
  type ListedPoint,
} from "./grid-size.ts";
import { arrange, gridFindings, mentioning } from "./grid.ts";
import { isChain, type Look, lookOf } from "./net-or-curve.ts";

export type Readings = Partial<Record<Meaning, () => Findings>>;

const NOUNS: Record<Meaning, string> = {
  curve: "curves",
  surface: "a surface's net",
  heights: "control heights",
};

/** The reading that was asked for, or else the `clear` one. With neither, the user must choose among those that work. */
export function choose(readings: Readings, { as, size }: ReadOptions, clear?: Meaning): Findings {
  const wanted = as ?? (size ? "surface" : clear);
  const offered = Object.keys(readings) as Meaning[];
  if (wanted) {
    const read = readings[wanted];
    if (!read)
      throw new LupasError(
        `these numbers cannot be ${NOUNS[wanted]}, only ${offered.map((each) => NOUNS[each]).join(" or ")}`,
      );
    return { ...read(), as: wanted };
  }
  const failures: LupasError[] = [];
  const choices = offered.filter((meaning) => {
    try {
      return readings[meaning]?.();
    } catch (error) {
      if (!(error instanceof LupasError)) throw error;
      return error instanceof AmbiguousSizeError || !failures.push(error);
    }
  });
  if (choices.length === 0) throw failures[0];
  if (choices.length === 1) return choose(readings, { as: choices[0] });
  throw new AmbiguousMeaningError(
    `the numbers could be ${choices.map((each) => NOUNS[each]).join(" or ")}`,
    choices,
  );
}

const MOST = LIMITS.degree + 1;

/** Points of two to four numbers. With `mayJoin`, a list that is too long for one curve becomes cubics that share their ends. */
export function curveFindings(lists: readonly (readonly ListedPoint[])[], mayJoin: boolean): Findings {
  checkCount("curves", lists.length);
  const pieces = lists.flatMap((points) => {
    if (points.length < 2) refuse(points[0]?.line ?? 1, "a curve needs at least 2 points, and this has 1");
    const fours = chunk(points, 4);
    if (points.length % 4 === 0 && isChain(fours.map((four) => four.map(({ point }) => point)))) return fours;
    if (points.length <= MOST) return [points];
    const tooMany = `${describePoints(points)} are more than the ${MOST} that one curve can have`;
    if (points.length % 3 !== 1)
      throw new LupasError(`${tooMany}, and make no run of cubics; ${FIT_INSTEAD}`);
    if (!mayJoin)
      throw new AmbiguousMeaningError(
        `${tooMany}. They could be ${(points.length - 1) / 3} joined cubics, or points to fit a curve to (lupas fit)`,
        ["curve"],
      );
    return Array.from({ length: (points.length - 1) / 3 }, (_, k) => points.slice(3 * k, 3 * k + 4));
  });
  const curves = pieces.map((points): Curve => {
    const weights = points.map(({ point }) => point[3] ?? 1);
    const curve = {
      basis: { ...BEZIER },
      points: points.map(({ point: [x, y, z = 0] }): Vec3 => [x, y, z]),
      ...(weights.some((weight) => weight !== 1) && { weights }),
    };
    const { problem } = outcomeOf(() => checkPolygon(curve));
    return problem ? refuse(points[0].line, `in the curve that starts here, ${problem}`) : curve;
  });
  const degrees = [...new Set(curves.map(({ points }) => points.length - 1))].slice(0, 5).join(", ");
  return {
    model: modelOf({ up: "y", curves }),
    assumptions: [
      `Took the numbers for the control points of ${curves.length === 1 ? "one curve" : counted(curves.length, "curve")} of degree ${degrees}.`,
    ],
  };
}

export function heightsFindings(
  heights: readonly (readonly number[])[],
  line: number,
  x?: readonly number[],
  y?: readonly number[],
): Findings {
  const size: GridSize = [heights.length, heights[0].length];
  if (!isWithinLimit(size))
    throw new LupasError(
      `a matrix of ${size.join(" × ")} is past the limit of 2 to ${MOST} control heights a side; ${FIT_INSTEAD}`,
    );
  const ragged = heights.findIndex((row) => row.length !== size[1]);
  if (ragged >= 0)
    refuse(
      line,
      `row ${ragged + 1} of this matrix has ${counted(heights[ragged].length, "number")}, where the first has ${size[1]}`,
    );
  const patch = patchOf(
    heights.map((row, j) => row.map((z, i) => [x?.[i] ?? i, y?.[j] ?? j, z])),
    "u",
    line,
  );
  return {
    model: modelOf({ patches: [patch] }),
    assumptions: [
      `Took the numbers for ${size.join(" × ")} control heights, with x along each row${x ? "" : " and a spacing of 1"}.`,
    ],
  };
}

/** The runs between blank lines and labels. One point is no curve, so blank lines that leave one alone part nothing. */
function blocksIn(points: readonly ListedPoint[]): (readonly ListedPoint[])[] {
  const lengths = blockLengths(points);
  let end = 0;
  return lengths.includes(1) ? [points] : lengths.map((count) => points.slice(end, (end += count)));
}

export interface PointList {
  readonly points: readonly ListedPoint[];
  /** The size that the file declares. */
  readonly size?: GridSize;
  /** The lines that were skipped as text. */
  readonly labels?: readonly number[];
}

/** The ways to read a list of points, and which of them their geometry makes clear. */
export function pointReadings(
  { points, size, labels = [] }: PointList,
  options: ReadOptions,
): { readings: Readings; clear?: Meaning } {
  const blocks = blocksIn(points);
  const nets = once(() => mentioning(labels, () => arrange(points, options.size ?? size)));
  const curve = (): Findings => curveFindings(blocks, options.as === "curve");
  const readings = { curve, surface: () => gridFindings(nets()) };
  if (size) return { readings, clear: "surface" };
  if (points[0].point.length === 2) return { readings, clear: "curve" };
  if (options.as ?? options.size) return { readings };

  // A word in place of one of a net's points would part it into two curves.
  const inner = labels.filter((line) => line > points[0].line && line < points[points.length - 1].line);
  if (inner.length === 1 && labels.length === 1 && points.length > 8 && isSquare(points.length + 1))
    return { readings, clear: "surface" };
  const coordinates = points.map(({ point }) => point);
  const isCurveSized = blocks.every((block) => block.length > 1 && block.length <= MOST);
  let looks: Look[];
  try {
    looks = nets()
      .slice(0, 50)
      .map((patch) => lookOf(transpose(patch.points)));
  } catch (error) {
    if (!(error instanceof LupasError) || error instanceof LineError) return { readings, clear: "surface" };
    // Without a size, any way of cutting it into rows that looks like a net is a sign of one, perhaps with a point lost.
    const widths =
      error instanceof AmbiguousSizeError
        ? error.sizes.slice(0, 3).map(([, width]) => width)
        : [3, 4, 5, 6].filter((width) => points.length >= 3 * width - 1);
    const isNet = widths.some(
      (width) =>
        lookOf(
          chunk(coordinates, width)
            .filter((row) => row.length === width)
            .slice(0, Math.max(width, 4)),
        ) === "surface",
    );
    return {
      readings,
      clear: isNet && !isChain(blocks.map((block) => block.map(({ point }) => point))) ? "surface" : "curve",
    };
  }
  if (looks.includes("surface")) return { readings, clear: "surface" };
  if (looks.every((look) => look === "curve")) return { readings, clear: "curve" };
  return { readings, clear: isCurveSized ? undefined : "surface" };
}
