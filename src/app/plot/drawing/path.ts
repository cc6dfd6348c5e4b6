import type { Box } from "./page.ts";

export type PagePoint = readonly [number, number];

/** Lines are cut this far outside their box, so that the cut does not show. */
const BLEED = 20;

export const rounded = (pixels: number): number => Math.round(100 * pixels) / 100;

export function isNear([x, y]: PagePoint, { left, top, width, height }: Box): boolean {
  return x >= left - BLEED && x <= left + width + BLEED && y >= top - BLEED && y <= top + height + BLEED;
}

export function outlinePath(points: readonly PagePoint[]): string {
  return `M${points.map(written).join("L")}Z`;
}

/** The parts of a polyline near the box. Renderers stall on dashes that run on for millions of pixels unseen. */
export function linePath(points: readonly PagePoint[], box: Box): string {
  let [path, pen] = ["", ""];
  for (let k = 1; k < points.length; k++) {
    const [from, to] = clipped(points[k - 1], points[k], box).map(written);
    if (!from) continue;
    path += from === pen ? `L${to}` : `M${from}L${to}`;
    pen = to;
  }
  return path;
}

const written = ([x, y]: PagePoint): string => `${rounded(x)} ${rounded(y)}`;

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
