// Lines that hold no point, but count the points below or give their degree.

import { counted } from "../../../../basis/phrases.ts";
import { refuse } from "../../../text/refusal.ts";
import type { GridSize } from "../../reader.ts";
import type { ListedPoint } from "./grid-size.ts";

/** Whether a first line gives this number of points: as a count, or as two degrees or two counts. */
export function declares([m, n]: readonly number[], count: number): boolean {
  return n === undefined ? m === count : (m + 1) * (n + 1) === count || (m > 1 && n > 1 && m * n === count);
}

/**
 * The grid size that a first line of two degrees or two counts gives, which has u first. A first line that does not
 * fit the `count` of points is refused.
 */
export function declaredSize(
  heading: ListedPoint | undefined,
  count: number,
  given?: GridSize,
): GridSize | undefined {
  if (!heading) return undefined;
  const [m, n] = heading.point;
  if (!declares(heading.point, count) && !(given && n !== undefined)) {
    const claim =
      n === undefined ? `${m} is not the count` : `${m} and ${n} are neither the degrees nor the size`;
    refuse(heading.line, `${claim} of the ${counted(count, "point")} below, nor a point like them`);
  }
  if (n === undefined) return undefined;
  return m * n === count ? [n, m] : [n + 1, m + 1];
}

/**
 * Blocks of points that each stand under their count or their degree, perhaps all under the number of blocks.
 * With `isPart`, more blocks follow these rows.
 */
export function countedBlocks(
  all: readonly ListedPoint[],
  isPart = false,
): { rows: ListedPoint[]; areDegrees: boolean } | undefined {
  const hasTotal = all[0].point.length === 1 && all[1]?.point.length === 1;
  const heads = [...all.keys()].filter((k) => all[k].point.length === 1).slice(Number(hasTotal));
  if (heads[0] !== Number(hasTotal) || (hasTotal && !isPart && all[0].point[0] !== heads.length))
    return undefined;
  // A block has no more points than its count, or one more than its degree.
  const surpluses = new Set(
    heads.map((head, k) => (heads[k + 1] ?? all.length) - head - 1 - all[head].point[0]),
  );
  const rows = all.flatMap((row, k) =>
    row.point.length === 1 ? [] : [{ ...row, startsBlock: row.startsBlock || all[k - 1].point.length === 1 }],
  );
  const [surplus] = surpluses;
  const arePoints =
    rows.length > 1 && rows.every(({ point }) => point.length === rows[0].point.length && point.length <= 5);
  return surpluses.size === 1 && [0, 1].includes(surplus) && arePoints
    ? { rows, areDegrees: surplus === 1 }
    : undefined;
}
