// Models from the control points of curves, and from control heights.

import { LIMITS } from "../../../../basis/arguments.ts";
import { BEZIER } from "../../../../basis/basis.ts";
import { outcomeOf } from "../../../../basis/errors.ts";
import { counted } from "../../../../basis/phrases.ts";
import { checkCount, checkPolygon } from "../../../../geometry/check.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { type Curve, modelOf } from "../../../../geometry/model.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { refuse } from "../../../text/refusal.ts";
import { patchOf } from "../../nets/patches.ts";
import { AmbiguousMeaningError, type Findings, type GridSize } from "../../reader.ts";
import { describePoints, refuseAsData, isWithinLimit, type ListedPoint } from "./grid-size.ts";
import { isChain } from "./net-or-curve.ts";

const MOST_POINTS_A_SIDE = LIMITS.degree + 1;

/**
 * Makes a curve of each list of points, which have two to four numbers. With `mayJoin`, a list that is too long for
 * one curve becomes cubics that share their ends.
 */
export function curveFindings(lists: readonly (readonly ListedPoint[])[], mayJoin: boolean): Findings {
  checkCount("curves", lists.length);
  const pieces = lists.flatMap((points) => {
    if (points.length < 2) refuse(points[0]?.line ?? 1, "a curve needs at least 2 points, and this has 1");
    // Cubics are often listed one after another, with each joint twice.
    const fours = chunk(points, 4);
    if (points.length % 4 === 0 && isChain(fours.map((four) => four.map(({ point }) => point)))) return fours;
    if (points.length <= MOST_POINTS_A_SIDE) return [points];
    const tooMany = `${describePoints(points)} are more than the ${MOST_POINTS_A_SIDE} that one curve can have`;
    if (points.length % 3 !== 1) refuseAsData(`${tooMany}, and make no run of cubics`);
    if (!mayJoin)
      throw new AmbiguousMeaningError(
        `${tooMany}. They could be ${(points.length - 1) / 3} joined cubics, or points to fit a curve to`,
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

/** Makes one patch whose control points have these heights, over `x` and `y` or else over 0, 1, 2, … */
export function heightsFindings(
  heights: readonly (readonly number[])[],
  line: number,
  x?: readonly number[],
  y?: readonly number[],
): Findings {
  const size: GridSize = [heights.length, heights[0].length];
  if (!isWithinLimit(size))
    refuseAsData(
      `a matrix of ${size.join(" × ")} is past the limit of 2 to ${MOST_POINTS_A_SIDE} control heights a side`,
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
