// A surface figure is a 3D picture drawn as vectors, without the GPU. It is made in these steps:
//
// 1. panels.ts chooses each panel's bases and caption, and camera.ts one camera for all of them.
// 2. subject.ts meshes a panel's model and traces its lines.
// 3. raster.ts draws the mesh into a depth buffer, through projection.ts, to learn what is hidden.
// 4. panel-picture.ts draws what is seen, with outlines from contours.ts and axes from axes.ts.
// 5. This file puts the panels in a grid, with their captions and a legend.
//
// The viewer's 3D view uses the same camera, projection and axes. close-up.ts serves that view alone.

import { clamp, extentOfValues, type Interval } from "../../basis/numbers.ts";
import { type Model } from "../../geometry/model.ts";
import { add } from "../../geometry/vector.ts";
import type { ColorLegend } from "../../mesh/color-scale.ts";
import { tripleOf } from "../../mesh/mesh.ts";
import { type Inks, PAPER_INKS } from "./axes.ts";
import { type Camera, cornersOf, SAFE_ASPECT } from "./camera.ts";
import { documentAttributes, group, label, type Markup, pathOf } from "../markup.ts";
import { BACK_COLOR, CURVE_COLOR, litColor, type Look, NET_DASHES, panelPicture } from "./panel-picture.ts";
import { CAPTION_LINE, captionMarkup } from "./panels.ts";
import { type Projection, projectionOf } from "./projection.ts";
import type { Subject } from "./subject.ts";
import { FONT_SIZE, wrap } from "../text.ts";
import { type LegendEntry, legendRows, LEGEND_ROW, legendMarkup, KEY_WIDTH } from "../legend.ts";
import { type PrintSize, layoutWidth } from "../print.ts";

/** A 3D figure: one or more panels that share a camera, with their captions and a legend. */
export interface SurfaceFigure {
  readonly title: string;
  readonly panels: readonly {
    readonly caption: readonly string[];
    /** Meshes the panel to this error, in the model's units, which is known only once the figure has a size. */
    subjectWithin(tolerance: number): Subject;
  }[];
  readonly columns: number;
  readonly camera: Camera;
  readonly up: Model["up"];
  readonly isOrthographic: boolean;
  /** What holds for every panel. */
  readonly note?: string;
  /** The colour scale, if the surface is coloured by an analysis. */
  readonly scale?: ColorLegend;
  /** Whether a legend names the surface and its net. The default is true. */
  readonly hasKeys?: boolean;
}

/** As wide as the flat figures, or wider so that each panel has room for its axes. */
const printWidthOf = ({ columns }: SurfaceFigure): number => Math.max(720, 320 * columns);

/** In pixels: how far the mesh may be from the surface. */
const MESH_ERROR = 0.1;

/** As a share of the model's size: the finest that the mesh is made, however close the camera is. */
const LEAST_TOLERANCE = 1e-5;
/** In pixels. A wide panel grows no taller than this. */
const MOST_PANEL_HEIGHT = 540;

/** A part of the figure, and the height that it takes. */
interface Block {
  readonly parts: readonly Markup[];
  readonly height: number;
}

/** The whole figure at this width, and as high as it needs. `isCropped` cuts off the empty paper above and below the pictures. */
export function surfaceFigureMarkup(
  figure: SurfaceFigure,
  width: number,
  look: Look,
  isCropped = false,
): Markup {
  const { inks } = look;
  const grid = panelGrid(figure, width, look, isCropped);
  const footer = footerOf(figure, grid.entries, width, grid.height, inks);
  const height = grid.height + footer.height;
  return {
    tag: "svg",
    attributes: {
      ...documentAttributes(width, height),
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": FONT_SIZE,
      fill: inks.ink,
    },
    children: [
      { tag: "title", children: [figure.title] },
      { tag: "rect", attributes: { width, height, fill: inks.background } },
      ...grid.parts,
      ...footer.parts,
    ],
  };
}

/** The panels with their captions, and a legend entry for each kind of thing that they turned out to show. */
function panelGrid(
  figure: SurfaceFigure,
  width: number,
  look: Look,
  isCropped: boolean,
): Block & { entries: LegendEntry[] } {
  const { panels, columns, camera } = figure;
  const captions = panels.map(({ caption }) => caption.flatMap((line) => wrap(line, width / columns - 8)));
  const captionLines = Math.max(...captions.map(({ length }) => length));
  const view = {
    width: Math.floor(width / columns),
    height: Math.ceil(Math.min(width / columns / SAFE_ASPECT, MOST_PANEL_HEIGHT)),
  };
  const projection = projectionOf(camera, figure.up, figure.isOrthographic, view);
  const tolerance = Math.max(
    MESH_ERROR * Math.abs(projection.unitsPerPixel(camera.origin)),
    LEAST_TOLERANCE * camera.unit,
  );

  const subjects = panels.map(({ subjectWithin }) => subjectWithin(tolerance));
  const [top, bottom] = isCropped ? usedHeights(subjects, projection, view.height) : [0, view.height];
  const rowHeight = bottom - top + CAPTION_LINE * captionLines + 8;

  const keys = new Map<string, LegendEntry>();
  const parts = subjects.flatMap((subject, k) => {
    const place = {
      x: (k % columns) * view.width,
      y: Math.floor(k / columns) * rowHeight,
      width: view.width,
      height: bottom - top,
    };
    const { picture, showsBack } = panelPicture(subject, projection, view, look);
    for (const entry of keysOf(subject, showsBack, look)) keys.set(entry.name, entry);
    // An inner svg clips what a close camera puts outside the panel.
    const viewBox = `0 ${top} ${place.width} ${place.height}`;
    return [
      { tag: "svg", attributes: { ...place, viewBox }, children: picture },
      ...captionMarkup(captions[k], place),
    ];
  });
  return { parts, height: Math.ceil(panels.length / columns) * rowHeight, entries: [...keys.values()] };
}

/** What stands below the panels, from `top` down: the note, the legend and the colour scale. */
function footerOf(
  { note, scale, hasKeys = true }: SurfaceFigure,
  allEntries: readonly LegendEntry[],
  width: number,
  top: number,
  inks: Inks,
): Block {
  const notes = note ? wrap(note, width - 20) : [];
  const entries = hasKeys ? allEntries : [];
  const keyRows = legendRows(
    entries.map(({ name }) => name),
    width,
  );
  const rowAt = (k: number): number => top + LEGEND_ROW * (k + 0.5);
  return {
    parts: [
      ...notes.map((line, k) => label(line, { x: width / 2, y: rowAt(k) })),
      legendMarkup(entries, keyRows, rowAt(notes.length), (used) => (width - used) / 2 + 12),
      ...(scale ? [scaleMarkup(scale, width / 2, rowAt(notes.length + keyRows.length), inks)] : []),
    ],
    height: LEGEND_ROW * (notes.length + keyRows.length + (scale ? 2 : 0)) + 8,
  };
}

/** The figure as a file holds it: on white, with the empty paper above and below it cut off. */
export const printedSurfaceFigure = (
  figure: SurfaceFigure,
  look: Omit<Look, "inks">,
  size: PrintSize = {},
): Markup =>
  surfaceFigureMarkup(figure, layoutWidth(size, printWidthOf(figure)), { ...look, inks: PAPER_INKS }, true);

/**
 * The range of y, in pixels, that any panel draws in. All panels are cropped alike, so that they stay
 * comparable.
 */
function usedHeights(subjects: readonly Subject[], { project }: Projection, height: number): Interval {
  const heights = subjects.flatMap(({ mesh, netLines = [], labelled, curves = [], axes }) => {
    const vertices = Array.from({ length: mesh.positions.length / 3 }, (_, k) =>
      add(mesh.origin, tripleOf(mesh.positions, k)),
    );
    const points = [
      ...vertices,
      ...(labelled?.points ?? []).flat(),
      ...netLines.flat(),
      ...curves.flat(),
      ...(axes ? cornersOf(axes.bounds) : []),
    ];
    const [low, high] = extentOfValues(
      points.map(project).flatMap(({ y, depth }) => (depth > 0 ? [y] : [0, height])),
    );
    // Room for a point's label above, and for an axis's below.
    return [low - 22, high + (axes ? 36 : 10)];
  });
  const [top, bottom] = extentOfValues(heights).map((y) => Math.round(clamp(y, 0, height)));
  return top < bottom ? [top, bottom] : [0, height];
}

/** The legend's entries for one subject. */
function keysOf(
  { mesh, values, netLines, curves }: Subject,
  showsBack: boolean,
  { inks, color }: Look,
): LegendEntry[] {
  const swatch = (own: string): Markup => ({
    tag: "rect",
    attributes: {
      y: -5,
      width: KEY_WIDTH,
      height: 10,
      fill: litColor(own, 0.7),
      stroke: inks.ink,
      "stroke-width": 0.7,
    },
  });
  const net = group({ stroke: inks.ink, "stroke-width": 0.8 }, [
    pathOf([[0, 0, KEY_WIDTH, 0]], { "stroke-dasharray": NET_DASHES }),
    { tag: "circle", attributes: { cx: KEY_WIDTH / 2, r: 2.4, fill: inks.background } },
  ]);
  const curve = pathOf([[0, 0, KEY_WIDTH, 0]], { stroke: CURVE_COLOR, "stroke-width": 1.8 });
  const entries: LegendEntry[] = [];
  if (!values && mesh.indices.length > 0) entries.push({ name: "surface", key: swatch(color) });
  if (showsBack) entries.push({ name: "back of the surface", key: swatch(BACK_COLOR) });
  if (netLines?.length) entries.push({ name: "control net", key: net });
  if (curves?.length) entries.push({ name: "curve", key: curve });
  return entries;
}

/** The colour bar, with its title on the left and its three ticks below. */
function scaleMarkup({ title, stops, ticks }: ColorLegend, middle: number, y: number, inks: Inks): Markup {
  const length = Math.min(180, middle);
  const left = middle - 30;
  const gradient = {
    tag: "linearGradient",
    attributes: { id: "scale" },
    children: stops.map((stop, k) => ({
      tag: "stop",
      attributes: { offset: k / (stops.length - 1), "stop-color": stop },
    })),
  };
  return group({ "font-size": 12 }, [
    gradient,
    label(title, { x: left - 10, y }, { "text-anchor": "end" }),
    {
      tag: "rect",
      attributes: {
        x: left,
        y: y - 5,
        width: length,
        height: 10,
        fill: "url(#scale)",
        stroke: inks.ink,
        "stroke-width": 0.5,
      },
    },
    ...ticks.map((tick, k) => label(tick, { x: left + (k * length) / 2, y: y + 15 }, { "font-size": 11 })),
  ]);
}
