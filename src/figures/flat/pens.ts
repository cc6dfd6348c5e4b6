// How marks look. A pen names a colour by its role, and a theme says what that is on screen or on paper.

export interface Pen {
  /** A number picks one of the series colours, and on paper one of the dash patterns. */
  readonly color: number | "ink" | "muted";
  /** In pixels: the width of a line, or the radius of a dot. */
  readonly width: number;
  /** As SVG's stroke-dasharray. It overrides the theme's pattern. */
  readonly dash?: string;
  readonly opacity?: number;
}

export interface Theme {
  readonly background: string;
  readonly grid: string;
  readonly ink: string;
  readonly muted: string;
  readonly series: readonly string[];
  readonly dashes: readonly (string | undefined)[];
  readonly font: string;
  /** Whether the area under a line may be tinted. Overlapping tints turn to mud in print. */
  readonly hasTints: boolean;
}

/** Areas are filled faintly, so that lines and other areas show through them. */
export const AREA_OPACITY = 0.07;

/** Each series has its own dashes as well as its colour, so that it can be told apart in grey. */
export const PAPER: Theme = {
  background: "#ffffff",
  grid: "#e8e8e8",
  ink: "#111111",
  muted: "#555555",
  series: ["#0b7285", "#d9480f", "#6741d9", "#2b8a3e", "#c2255c", "#1864ab", "#a87400", "#795548"],
  dashes: [undefined, "8 4", "2 3", "10 3 2 3", "16 4", "8 3 2 3 2 3", "12 3 5 3", "2 2 2 7"],
  font: "Helvetica, Arial, sans-serif",
  hasTints: false,
};

/** Its colours are the viewer's CSS variables, so that a figure follows the light or dark theme. */
export const SCREEN: Theme = {
  background: "var(--surface)",
  grid: "var(--grid)",
  ink: "var(--text)",
  muted: "var(--muted)",
  series: PAPER.series.map((_, k) => `var(--series-${k})`),
  dashes: [undefined],
  font: "inherit",
  hasTints: true,
};

/** The pen of the series with this index. */
export const seriesPen = (color: number, width = 2): Pen => ({ color, width });

/** A pen's colour in a theme. The series colours repeat when they run out. */
export function colorOf({ color }: Pen, theme: Theme): string {
  return typeof color === "number" ? theme.series[color % theme.series.length] : theme[color];
}

/** A pen's dash pattern in a theme, or undefined for a solid line. */
export function dashOf({ color, dash }: Pen, theme: Theme): string | undefined {
  return dash ?? (typeof color === "number" ? theme.dashes[color % theme.dashes.length] : undefined);
}
