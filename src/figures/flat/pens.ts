export interface Pen {
  /** A number picks one of the series colours, and on paper one of the dash patterns. */
  readonly color: number | "ink" | "muted";
  readonly width: number;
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
  /** Overlapping tints turn to mud in print. */
  readonly hasTints: boolean;
}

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

export const seriesPen = (color: number, width = 2): Pen => ({ color, width });

export function colorOf({ color }: Pen, theme: Theme): string {
  return typeof color === "number" ? theme.series[color % theme.series.length] : theme[color];
}

export function dashOf({ color, dash }: Pen, theme: Theme): string | undefined {
  return dash ?? (typeof color === "number" ? theme.dashes[color % theme.dashes.length] : undefined);
}
