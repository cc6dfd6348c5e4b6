import type { ReactNode, SVGProps } from "react";
import { FONT_SIZE, splitSubscripts } from "../../../plate/text.ts";
import type { Mark } from "./figure.ts";
import type { Box } from "./page.ts";
import { isNear, linePath, outlinePath, type PagePoint, rounded } from "./path.ts";
import { colorOf, dashOf, type Theme } from "./pens.ts";

/** Where marks are drawn, and how their coordinates become pixels. */
interface Canvas extends Box {
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
}

export function MarkShape({ mark, canvas, theme }: { mark: Mark; canvas: Canvas; theme: Theme }): ReactNode {
  const { kind, pen, texts } = mark;
  const color = colorOf(pen, theme);
  const points = mark.x.map((value, k): PagePoint => [canvas.x(value), canvas.y(mark.y[k])]);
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

const DROP = 3;

/** SVG text with its subscripts lowered. They move by `dy`, which drawing programs know better than baseline-shift. */
export function Label({ text, ...rest }: { text: string } & SVGProps<SVGTextElement>): ReactNode {
  const [first, ...parts] = splitSubscripts(text);
  return (
    <text {...rest}>
      {first}
      {parts.map((part, k) =>
        k % 2 === 0 ? (
          <tspan key={k} dy={DROP} fontSize={FONT_SIZE - 3}>
            {part}
          </tspan>
        ) : (
          part && (
            <tspan key={k} dy={-DROP}>
              {part}
            </tspan>
          )
        ),
      )}
    </text>
  );
}
