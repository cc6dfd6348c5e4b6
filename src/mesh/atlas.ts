// Lays the patches out in one texture, a unit square for each. Those joined by seams make an island, and the islands
// are packed left to right on shelves.

import { addTo } from "../geometry/collections.ts";
import type { Layout } from "./layout.ts";
import type { Atlas } from "./triangles.ts";

type Cell = readonly [number, number];

/**
 * Unfolds the patches into one texture without overlap. Neighbours that run the same way stay side by
 * side, so a texture flows across their seam and their vertices can be shared.
 */
export function unfold({ grids, joins, caps = [] }: Layout): Atlas {
  const steps = new Map<number, { patch: number; step: Cell }[]>();
  for (const { a, b, reversed, rigid } of joins) {
    if (!rigid || reversed || a.along !== b.along || a.end === b.end) continue;
    const sign = a.end - b.end;
    addTo(steps, a.patch, { patch: b.patch, step: a.along === "u" ? [0, sign] : [sign, 0] });
    addTo(steps, b.patch, { patch: a.patch, step: a.along === "u" ? [0, -sign] : [-sign, 0] });
  }

  const corners = new Array<Cell>(grids.length);
  const shelfWidth = Math.ceil(Math.sqrt(grids.length));
  let left = 0;
  let bottom = 0;
  let width = 1;
  let height = 1;
  [...grids, ...caps].forEach((_, start) => {
    if (start in corners) return;
    corners[start] = [0, 0];
    const island = [start];
    const taken = new Set(["0,0"]);
    for (const patch of island) {
      for (const { patch: next, step } of steps.get(patch) ?? []) {
        const cell: Cell = [corners[patch][0] + step[0], corners[patch][1] + step[1]];
        if (next in corners || taken.has(cell.join())) continue;
        taken.add(cell.join());
        corners[next] = cell;
        island.push(next);
      }
    }
    if (left >= shelfWidth) [left, bottom] = [0, height];
    const [minX, minY] = [0, 1].map((axis) => Math.min(...island.map((patch) => corners[patch][axis])));
    for (const patch of island)
      corners[patch] = [corners[patch][0] - minX + left, corners[patch][1] - minY + bottom];
    left = Math.max(0, ...island.map((patch) => corners[patch][0] + 1));
    height = Math.max(height, ...island.map((patch) => corners[patch][1] + 1));
    width = Math.max(width, left);
  });
  return { corners, extent: [width, height] };
}
