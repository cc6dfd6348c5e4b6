// Cuts a list of points into the control nets of patches.

import { LIMITS } from "../../../../basis/arguments.ts";
import { LupasError } from "../../../../basis/errors.ts";
import { checkPatchCount } from "../../../../geometry/check.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { degreeOf, modelOf, type Patch } from "../../../../geometry/model.ts";
import { LineError } from "../../../text/refusal.ts";
import { patchOf } from "../../nets/patches.ts";
import type { Findings, GridSize } from "../../reader.ts";
import {
  blockLengths,
  cutInto,
  describePoints,
  impliedSize,
  isSquare,
  isWithinLimit,
  roughnessOf,
  squareOf,
  type ListedPoint,
} from "./grid-size.ts";

/** Cuts a list of points into nets, u fastest: by the given size, or else by the one the list implies. */
export function arrange(points: readonly ListedPoint[], given?: GridSize, rowLength?: number): Patch[] {
  const mixed = given || rowLength ? undefined : mixedSquares(points);
  if (mixed) return mixed.flatMap((net) => arrange(net, squareOf(net.length)));
  const size = given ?? impliedSize(points, rowLength);
  const [rows, columns] = size;
  if (!isWithinLimit(size)) {
    throw new LupasError(
      `a grid of ${rows}x${columns} is past the limit of 2 to ${LIMITS.degree + 1} points a side (degree 1 to ${LIMITS.degree})`,
    );
  }
  if (points.length % (rows * columns) !== 0) {
    throw new LupasError(`${describePoints(points)} do not fill grids of ${rows}x${columns}`);
  }
  checkPatchCount(points.length / (rows * columns));
  return chunk(points, rows * columns).map((net) => {
    const coordinates = net.map(({ point }) => point);
    return patchOf(chunk(coordinates, columns), "u", net[0].line);
  });
}

/**
 * Runs `work`, and adds the last line that was skipped as text to its refusal, since that may be the point that a
 * grid lacks.
 */
export function namingSkippedLine(labels: readonly number[], work: () => Patch[]): Patch[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof LupasError && !(error instanceof LineError) && labels.length > 0) {
      error.message += `; line ${labels[labels.length - 1]} was skipped as text`;
    }
    throw error;
  }
}

/** The model of arranged patches, saying how they were cut. */
export function gridFindings(patches: readonly Patch[]): Findings {
  const sizes = patches.map((patch): GridSize => [degreeOf(patch, "v") + 1, degreeOf(patch, "u") + 1]);
  const distinct = [...new Set(sizes.map((size) => size.join("x")))].slice(0, 5).join(" and ");
  const grids = patches.length > 1 ? `There are ${patches.length} grids of` : "The grid is";
  return {
    model: modelOf({ patches }),
    size: sizes[0],
    assumptions: [`${grids} ${distinct} (rows x points a row), with u along each row.`],
  };
}

/** The blocks, if they are square nets of different degrees. */
function mixedSquares(points: readonly ListedPoint[]): ListedPoint[][] | undefined {
  const lengths = blockLengths(points);
  if (new Set(lengths).size === 1 || !lengths.every((length) => length > 4 && isSquare(length)))
    return undefined;
  checkPatchCount(lengths.length);
  const nets = cutInto(points, lengths);
  // 16 and 9 points may as well be 25 with a stray blank line.
  const asOne = isSquare(points.length) ? roughnessOf(points, squareOf(points.length)) : Infinity;
  return nets.every((net) => roughnessOf(net, squareOf(net.length)) < asOne) ? nets : undefined;
}
