// What the readers of control nets share: turning rows of numbers into checked patches, and dividing out weights.

import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { checkNet, checkPatchCount } from "../../../geometry/check.ts";
import { chunk } from "../../../geometry/collections.ts";
import { type Direction, netBounds, type Patch } from "../../../geometry/model.ts";
import { type Rounding, roundingStep } from "../../../geometry/rounding.ts";
import { diagonalOf, length, type Vec3 } from "../../../geometry/vector.ts";
import { refuse } from "../../text/refusal.ts";

/** Rows of points as a file lists them: x, y, z and perhaps a weight. */
export type Rows = readonly (readonly (readonly number[])[])[];

/** Degree elevation cannot make every weight positive, so it is given up after this many steps. */
const MOST_RAISES = 4;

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
  private raised = false;
  private readonly numbers: number[] = [];

  /** Dividing by a weight magnifies the rounding of both numbers. */
  get rounding(): Rounding | undefined {
    const { min, max } = netBounds(this.patches);
    const step = roundingStep(this.numbers, diagonalOf({ min, max }));
    if (step === 0) return undefined;
    const lightest = this.patches.reduce((least, { weights = [] }) => Math.min(least, ...weights.flat()), 1);
    return { point: (1.75 * step * (1 + Math.max(length(min), length(max)))) / lightest, weight: 3 * step };
  }

  get assumptions(): string[] {
    return this.raised
      ? [
          "Raised the degree of patches with control points at infinity or negative weights, which keeps their shape exactly.",
        ]
      : [];
  }

  add(rows: Rows, fastest: Direction, line: number): void {
    const plain = rows[0][0].length === 4 ? divide(rows, line) : rows;
    if (plain !== rows) this.numbers.push(...rows.flat(2));
    this.raised ||= plain.length > rows.length;
    checkPatchCount(this.patches.push(patchOf(plain, fastest, line)));
  }
}

/** Classical degree elevation makes zero and negative weights positive where it can. */
function divide(rows: Rows, line: number): Rows {
  const sign = rows[0][0][3] < 0 ? -1 : 1;
  let grid = rows;
  for (let raises = 0; raises <= MOST_RAISES; raises++) {
    if (grid.every((row) => row.every((point) => sign * point[3] > 0))) {
      return grid.map((row) => row.map(([x, y, z, w]) => [x / w + 0, y / w + 0, z / w + 0, sign * w]));
    }
    if (Math.max(grid.length, grid[0].length) > LIMITS.degree) break;
    grid = transpose(transpose(grid.map(raise)).map(raise));
  }
  return refuse(
    line,
    "this patch has control points at infinity (weight 0) or negative weights that cannot be removed exactly",
  );
}

function raise(row: Rows[0]): number[][] {
  return [...row, row[0]].map((_, k) => {
    const share = k / row.length;
    return row[0].map((_, c) => share * (row[k - 1]?.[c] ?? 0) + (1 - share) * (row[k]?.[c] ?? 0));
  });
}
