import type { ReactNode } from "react";
import { FONT_SIZE } from "../../../plate/text.ts";
import { Label, MarkShape } from "./MarkShape.tsx";
import { PlotShape } from "./PlotShape.tsx";
import type { Mark } from "./figure.ts";
import { KEY_WIDTH, type LegendEntry, LINE_HEIGHT, MARGIN, type Page } from "./page.ts";
import type { Theme } from "./pens.ts";

/** A whole figure. All its styling is in attributes, so that the same markup can stand alone as a file. */
export function Drawing({ page, theme }: { page: Page; theme: Theme }): ReactNode {
  const { width, height, title, legend, panes } = page;
  const paper = { left: 0, top: 0, width, height, x: Number, y: Number };
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={title.join(" ")}
      fontFamily={theme.font}
      fontSize={FONT_SIZE}
      fill={theme.ink}
    >
      <rect width={width} height={height} fill={theme.background} />
      {title.map((line, k) => (
        <Label key={k} text={line} x={MARGIN} y={MARGIN + 8 + k * LINE_HEIGHT} fontWeight={600} />
      ))}
      <g className="legend">
        {legend.map((entry) => (
          <g key={entry.label}>
            <MarkShape mark={keyOf(entry)} canvas={paper} theme={theme} />
            <Label text={entry.label} x={entry.left + KEY_WIDTH + 6} y={entry.top + 4.5} />
          </g>
        ))}
      </g>
      {panes.map((pane, k) => (
        <PlotShape key={k} pane={pane} id={`lupas-plot-${k}`} theme={theme} />
      ))}
    </svg>
  );
}

/** A sample of the mark, in pixels. */
function keyOf({ mark, left, top }: LegendEntry): Mark {
  const right = left + KEY_WIDTH;
  if (mark.kind === "line") return { ...mark, x: [left, right], y: [top, top] };
  if (mark.kind !== "area") return { ...mark, x: [right - 8], y: [top] };
  return { ...mark, x: [left, right, right, left], y: [top - 5, top - 5, top + 5, top + 5] };
}
