import type { ReactNode } from "react";
import { FONT_SIZE } from "../../../plate/text.ts";
import { Label, MarkShape } from "./MarkShape.tsx";
import type { Mark } from "./figure.ts";
import type { Pane } from "./page.ts";
import type { Theme } from "./pens.ts";

/** The middle of a pixel, where a hairline is sharp. */
const crisp = (pixels: number): number => Math.floor(pixels + 1e-6) + 0.5;

/** One plot: its grid, axes and marks. */
export function PlotShape({ pane, id, theme }: { pane: Pane; id: string; theme: Theme }): ReactNode {
  const { plot, left, top, width, height, x, y, xTicks, yTicks, gutter } = pane;
  const bottom = top + height;
  const rules = (xs: number[], ys: number[]): string =>
    xs.map((value) => `M${crisp(x(value))} ${top}v${height}`).join("") +
    ys.map((value) => `M${left} ${crisp(y(value))}h${width}`).join("");
  const [xs, ys] = [xTicks, yTicks].map((ticks) => ticks.map(({ value }) => value));
  const [xZero, yZero] = [xs, ys].map((values) => values.filter((value) => value === 0));
  const notches =
    xs.map((value) => `M${crisp(x(value))} ${bottom}v5`).join("") +
    ys.map((value) => `M${left} ${crisp(y(value))}h-4`).join("");
  const tints = theme.hasTints ? plot.marks.filter(({ tinted }) => tinted).map(areaUnder) : [];
  return (
    <g>
      <clipPath id={id}>
        <rect x={left} y={top} width={width} height={height} />
      </clipPath>
      <path d={rules(xs, ys)} fill="none" stroke={theme.grid} />
      <path d={rules(xZero, yZero)} fill="none" stroke={theme.muted} strokeOpacity={0.3} />
      <path
        d={`M${crisp(left)} ${top}V${crisp(bottom)}h${width}${notches}`}
        fill="none"
        stroke={theme.muted}
      />
      <g fill={theme.muted} fontSize={FONT_SIZE - 1}>
        {xTicks.map(({ value, label }, k) => (
          <text key={`x${k}`} x={crisp(x(value))} y={bottom + 19} textAnchor="middle">
            {label}
          </text>
        ))}
        {yTicks.map(({ value, label }, k) => (
          <text key={`y${k}`} x={left - 8} y={crisp(y(value)) + 4} textAnchor="end">
            {label}
          </text>
        ))}
      </g>
      <g textAnchor="middle">
        <Label text={plot.x.label} x={left + width / 2} y={bottom + 37} />
        <Label
          text={plot.y.label}
          transform={`translate(${left - gutter} ${top + height / 2}) rotate(-90)`}
        />
      </g>
      <g clipPath={`url(#${id})`}>
        {[...tints, ...plot.marks].map((mark, k) => (
          <MarkShape key={k} mark={mark} canvas={pane} theme={theme} />
        ))}
      </g>
    </g>
  );
}

function areaUnder({ x, y, pen }: Mark): Mark {
  return { kind: "area", x: [x[0], ...x, x[x.length - 1]], y: [0, ...y, 0], pen: { ...pen, width: 0 } };
}
