// Writes SVG's basic shapes as paths, so that one parser serves them all.

import type { Style } from "./css.ts";
import { type Box, lengthIn } from "./transforms.ts";

/** Any shape as a path's `d`; nothing for an element that is no shape, or has no size. Per cents refer to `viewport`. */
export function outlineOf(tag: string, style: Style, viewport: Box): string {
  const across = (name: string): number | undefined => lengthIn(style[name], viewport.width);
  const down = (name: string): number | undefined => lengthIn(style[name], viewport.height);
  const pointAt = (x: string, y: string): [number, number] => [across(x) ?? 0, down(y) ?? 0];
  // A radius that is missing, or below 0, is like the other.
  const [givenX, givenY] = [across("rx"), down("ry")].map((radius) =>
    radius !== undefined && radius >= 0 ? radius : undefined,
  );
  const radii = [givenX ?? givenY ?? 0, givenY ?? givenX ?? 0];
  const points = style.points?.trim();
  switch (tag) {
    case "path":
      return style.d?.replace(/^path\(\s*["']|["']\s*\)$|^none$/g, "") ?? "";
    case "line":
      return `M${pointAt("x1", "y1")}L${pointAt("x2", "y2")}`;
    case "polyline":
      return points ? `M${points}` : "";
    case "polygon":
      return points ? `M${points}Z` : "";
    case "circle": {
      const radius = lengthIn(style.r, Math.hypot(viewport.width, viewport.height) / Math.SQRT2) ?? 0;
      return ellipse(pointAt("cx", "cy"), [radius, radius]);
    }
    case "ellipse":
      return ellipse(pointAt("cx", "cy"), radii);
    case "rect": {
      // A rectangle that fills the page is its background, and no part of the drawing.
      const isBackground = style.width === "100%" && style.height === "100%";
      return isBackground ? "" : rectangle(pointAt("x", "y"), pointAt("width", "height"), radii);
    }
    default:
      return "";
  }
}

function ellipse([x, y]: readonly number[], [a, b]: readonly number[]): string {
  return a > 0 && b > 0 ? `M${x + a} ${y}A${a} ${b} 0 0 1 ${x - a} ${y}A${a} ${b} 0 0 1 ${x + a} ${y}` : "";
}

function rectangle(
  [x, y]: readonly number[],
  [width, height]: readonly number[],
  radii: readonly number[],
): string {
  if (!(width > 0 && height > 0)) return "";
  const [a, b] = radii.includes(0) ? [0, 0] : [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)];
  const corner = (toX: number, toY: number): string => `A${a} ${b} 0 0 1 ${toX} ${toY}`;
  const [right, bottom] = [x + width, y + height];
  return `M${x + a} ${y}H${right - a}${corner(right, y + b)}V${bottom - b}${corner(right - a, bottom)}H${x + a}${corner(x, bottom - b)}V${y + b}${corner(x + a, y)}`;
}
