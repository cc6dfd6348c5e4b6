// Clips lines to the neighbourhood of a plot's box.

import type { Box } from "./page.ts";

export type PagePoint = readonly [number, number];

/** Lines are cut this far outside their box, so that the cut does not show. */
const BLEED = 20;

/** Whether a point is in the box, or close enough for its mark to reach into it. */
export function isNear([x, y]: PagePoint, { left, top, width, height }: Box): boolean {
  return x >= left - BLEED && x <= left + width + BLEED && y >= top - BLEED && y <= top + height + BLEED;
}

/** The parts of a polyline near the box, as x, y, x, y, … each. Renderers stall on dashes that run on for millions of pixels unseen. */
export function linesNear(points: readonly PagePoint[], box: Box): number[][] {
  const lines: number[][] = [];
  let lastEnd: PagePoint | undefined;
  for (let k = 1; k < points.length; k++) {
    const [from, to] = clipped(points[k - 1], points[k], box);
    if (!from) continue;
    // A segment that does not start where the last one ended begins a new line.
    if (!lastEnd || Math.hypot(from[0] - lastEnd[0], from[1] - lastEnd[1]) > 0.01) lines.push([...from]);
    lines[lines.length - 1].push(...to);
    lastEnd = to;
  }
  return lines;
}

/** Both ends of what is left of a segment, or none (Liang and Barsky). */
function clipped(from: PagePoint, to: PagePoint, box: Box): PagePoint[] {
  if (isNear(from, box) && isNear(to, box)) return [from, to];
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const crossings = (start: number, step: number, low: number, size: number): number[] =>
    [low - BLEED, low + size + BLEED].map((side) => (side - start) / step);
  const [xs, ys] = [crossings(from[0], dx, box.left, box.width), crossings(from[1], dy, box.top, box.height)];
  const enter = Math.max(0, Math.min(...xs), Math.min(...ys));
  const leave = Math.min(1, Math.max(...xs), Math.max(...ys));
  return enter < leave ? [enter, leave].map((share) => [from[0] + share * dx, from[1] + share * dy]) : [];
}
