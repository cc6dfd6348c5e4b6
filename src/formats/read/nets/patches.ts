// What the readers of control nets share: turning rows of numbers into checked patches, and dividing out weights.
//
// Each other file in this folder is the `Reader` of a format that lists Bézier patches. Its `claim` says from the
// first lines how likely a file is to be in that format, and its `read` collects the numbers as rows of points.
//
// The formats differ in two conventions. "u fastest" means that consecutive points run along u, and "v fastest" along
// v. "Premultiplied" means that a weighted point is written as (wx, wy, wz, w).

import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { checkNet, checkPatchCount } from "../../../geometry/check.ts";
import { chunk } from "../../../geometry/collections.ts";
import { type Direction, netBounds, type Patch } from "../../../geometry/model.ts";
import { type Rounding, ROUNDING_STEPS, roundingStep } from "../../../geometry/rounding.ts";
import { diagonalOf, length, type Vec3 } from "../../../geometry/vector.ts";
import { refuse } from "../../text/refusal.ts";

/** Rows of points as a file lists them: x, y, z and perhaps a weight. */
export type Rows = readonly (readonly (readonly number[])[])[];

/** Degree elevation cannot make every weight positive, so it is given up after this many steps. */
const MOST_ELEVATIONS = 4;

/** Cuts a run of numbers into rows of `columns` points. */
export function rowsOf(numbers: readonly number[], width: number, columns: number): Rows {
  return chunk(chunk(numbers, width), columns);
}

/** The patch whose direction `fastest` runs along each row. A fourth number is a weight, not premultiplied. */
export function patchOf(rows: Rows, fastest: Direction, line: number): Patch {
  const grid = fastest === "u" ? transpose(rows) : rows;
  const points = grid.map((row) => row.map(([x, y, z = 0]): Vec3 => [x, y, z]));
  const isWeighted = grid.some((row) => row.some(([, , , weight = 1]) => weight !== 1));
  const patch = isWeighted
    ? { points, weights: grid.map((row) => row.map((point) => point[3] ?? 1)) }
    : { points };
  try {
    checkNet(patch);
  } catch (error) {
    if (error instanceof LupasError) refuse(line, `in the net that starts here, ${error.message}`);
    throw error;
  }
  return patch;
}

/** Collects patches of points that are premultiplied (wx, wy, wz, w) if they have a weight. */
export class PremultipliedPatches {
  readonly patches: Patch[] = [];
  /** Whether any patch had its degree raised to make its weights positive. */
  private raised = false;
  /** The premultiplied numbers as the file gave them, whose digits show how they were rounded. */
  private readonly numbers: number[] = [];

  /**
   * How far the file's rounding may have moved weighted points. Dividing by a weight magnifies the rounding of both
   * numbers.
   */
  get rounding(): Rounding | undefined {
    const { min, max } = netBounds(this.patches);
    const step = roundingStep(this.numbers, diagonalOf({ min, max }));
    if (step === 0) return undefined;
    const lightest = this.patches.reduce((least, { weights = [] }) => Math.min(least, ...weights.flat()), 1);
    const reach = Math.max(length(min), length(max));
    return {
      point: (ROUNDING_STEPS.point * step * (1 + reach)) / lightest,
      weight: ROUNDING_STEPS.weight * step,
    };
  }

  get assumptions(): string[] {
    return this.raised
      ? [
          "Raised the degree of patches with control points at infinity or negative weights, which keeps their shape exactly.",
        ]
      : [];
  }

  add(rows: Rows, fastest: Direction, line: number): void {
    const plain = rows[0][0].length === 4 ? withWeightsDividedOut(rows, line) : rows;
    if (plain !== rows) this.numbers.push(...rows.flat(2));
    this.raised ||= plain.length > rows.length;
    this.patches.push(patchOf(plain, fastest, line));
    checkPatchCount(this.patches.length);
  }
}

/**
 * Turns (wx, wy, wz, w) into (x, y, z, w). Where weights are zero or negative, classical degree elevation is tried
 * first, which keeps the shape and may make them positive.
 */
function withWeightsDividedOut(rows: Rows, line: number): Rows {
  const sign = rows[0][0][3] < 0 ? -1 : 1;
  let grid = rows;
  for (let elevations = 0; elevations <= MOST_ELEVATIONS; elevations++) {
    if (grid.every((row) => row.every((point) => sign * point[3] > 0))) {
      return grid.map((row) => row.map(([x, y, z, w]) => [x / w + 0, y / w + 0, z / w + 0, sign * w]));
    }
    if (Math.max(grid.length, grid[0].length) > LIMITS.degree) break;
    grid = transpose(transpose(grid.map(elevateRow)).map(elevateRow));
  }
  return refuse(
    line,
    "this patch has control points at infinity (weight 0) or negative weights that cannot be removed exactly",
  );
}

function elevateRow(row: Rows[0]): number[][] {
  return [...row, row[0]].map((_, k) => {
    const share = k / row.length;
    return row[0].map((_, c) => share * (row[k - 1]?.[c] ?? 0) + (1 - share) * (row[k]?.[c] ?? 0));
  });
}
