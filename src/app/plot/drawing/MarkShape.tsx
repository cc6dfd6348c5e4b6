import type { ReactNode } from "react";
import type { Mark } from "./figure.ts";
import { Label } from "./Label.tsx";
import type { Box } from "./page.ts";
import { isNear, linePath, outlinePath, rounded, type Pixel } from "./path.ts";
import { colorOf, dashOf, type Theme } from "./pens.ts";

/** Where marks are drawn, and how their coordinates become pixels. */
interface Canvas extends Box {
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
}

export function MarkShape({ mark, canvas, theme }: { mark: Mark; canvas: Canvas; theme: Theme }): ReactNode {
  const { kind, pen, texts } = mark;
  const color = colorOf(pen, theme);
  const points = mark.x.map((value, k): Pixel => [canvas.x(value), canvas.y(mark.y[k])]);
  if (kind === "line" || kind === "area") {
    return (
      <path
        d={kind === "area" ? outlinePath(points) : linePath(points, canvas)}
        fill={kind === "area" ? color : "none"}
        fillOpacity={kind === "area" ? 0.07 : undefined}
        stroke={color}
        strokeWidth={pen.width}
        strokeOpacity={pen.opacity}
        strokeDasharray={dashOf(pen, theme) || undefined}
        strokeLinejoin="round"
      />
    );
  }
  const outline = kind === "rings" && { fill: theme.background, stroke: color, strokeWidth: 1.6 };
  return (
    <g fill={color} opacity={pen.opacity} textAnchor={texts && "middle"} {...outline}>
      {points.map(
        ([x, y], k) =>
          isNear([x, y], canvas) &&
          (texts ? (
            <Label
              key={k}
              text={texts[k].text}
              x={rounded(x + texts[k].dx)}
              y={rounded(y + texts[k].dy + 4)}
            />
          ) : (
            <circle key={k} cx={rounded(x)} cy={rounded(y)} r={pen.width} />
          )),
      )}
    </g>
  );
}
