// A figure is a 3D figure drawn as vectors, without the GPU. Each panel's subject (subject.ts) is projected
// (projection.ts) and drawn with its hidden parts left out (panel-picture.ts). This file puts the panels in a
// grid, with their captions and a legend.

import { clamp, extentOfValues, type Interval } from "../../basis/numbers.ts";
import { type Model } from "../../geometry/model.ts";
import { add } from "../../geometry/vector.ts";
import type { ColorLegend } from "../../mesh/color-scale.ts";
import { tripleOf } from "../../mesh/mesh.ts";
import { type Inks, PAPER_INKS } from "./axes.ts";
import { type Camera, cornersOf, SAFE_ASPECT } from "./camera.ts";
import { group, label, type Markup, pathOf } from "../markup.ts";
import { BACK_COLOR, CURVE_COLOR, litColor, type Look, NET_DASHES, panelPicture } from "./panel-picture.ts";
import { CAPTION_LINE, captionMarkup } from "./panels.ts";
import { type Projection, projectionOf } from "./projection.ts";
import type { Subject } from "./subject.ts";
import { FONT_SIZE, wrap } from "../text.ts";
import { legendRows, LEGEND_ROW, legendMarkup, KEY_WIDTH } from "../legend.ts";
import { type PrintSize, layoutWidth } from "../print.ts";

/** A 3D figure: one or more panels that share a camera, with their captions and a legend. */
export interface SurfaceFigure {
  readonly title: string;
  /** Each makes its subject for a mesh error, in the model's units. */
  readonly panels: readonly {
    readonly caption: readonly string[];
    subjectWithin(tolerance: number): Subject;
  }[];
  readonly columns: number;
  readonly camera: Camera;
  readonly up: Model["up"];
  readonly isOrthographic: boolean;
  /** What holds for every panel. */
  readonly note?: string;
  readonly scale?: ColorLegend;
  /** Whether a legend names the surface and its net. The default is true. */
  readonly hasKeys?: boolean;
}

/** As wide as the flat figures, or wider so that each panel has room for its axes. */
const printWidthOf = ({ columns }: SurfaceFigure): number => Math.max(720, 320 * columns);

/** In pixels: how far the mesh may be from the surface. */
const MESH_ERROR = 0.1;

/** The whole figure at this width, and as high as it needs. `isCropped` cuts off the empty paper above and below the pictures. */
export function surfaceFigureMarkup(
  figure: SurfaceFigure,
  width: number,
  look: Look,
  isCropped = false,
): Markup {
  const { panels, columns, camera, scale, hasKeys = true } = figure;
  const { inks } = look;
  const captions = panels.map(({ caption }) => caption.flatMap((line) => wrap(line, width / columns - 8)));
  const lines = Math.max(...captions.map(({ length }) => length));
  const notes = figure.note ? wrap(figure.note, width - 20) : [];
  const view = {
    width: Math.floor(width / columns),
    height: Math.ceil(Math.min(width / columns / SAFE_ASPECT, 540)),
  };
  const projection = projectionOf(camera, figure.up, figure.isOrthographic, view);
  const tolerance = Math.max(
    MESH_ERROR * Math.abs(projection.unitsPerPixel(camera.origin)),
    1e-5 * camera.unit,
  );

  const subjects = panels.map(({ subjectWithin }) => subjectWithin(tolerance));
  const [top, bottom] = isCropped ? usedHeights(subjects, projection, view.height) : [0, view.height];
  const row = bottom - top + CAPTION_LINE * lines + 8;
  const height = Math.ceil(panels.length / columns) * row;

  const keys = new Map<string, Markup>();
  const pictures = subjects.flatMap((subject, k) => {
    const place = {
      x: (k % columns) * view.width,
      y: Math.floor(k / columns) * row,
      width: view.width,
      height: bottom - top,
    };
    const { picture, showsBack } = panelPicture(subject, projection, view, look);
    for (const [name, key] of keysOf(subject, showsBack, look)) keys.set(name, key);
    // An inner svg clips what a close camera puts outside the panel.
    return [
      {
        tag: "svg",
        attributes: { ...place, viewBox: `0 ${top} ${place.width} ${place.height}` },
        children: picture,
      },
      ...captionMarkup(captions[k], place),
    ];
  });
  const entries = hasKeys ? [...keys].map(([name, key]) => ({ name, key })) : [];
  const keyRows = legendRows(
    entries.map(({ name }) => name),
    width,
  );
  const below = LEGEND_ROW * (notes.length + keyRows.length + (scale ? 2 : 0)) + 8;
  const rowAt = (k: number): number => height + LEGEND_ROW * (k + 0.5);
  return {
    tag: "svg",
    attributes: {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height: height + below,
      viewBox: `0 0 ${width} ${height + below}`,
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": FONT_SIZE,
      fill: inks.ink,
    },
    children: [
      { tag: "title", children: [figure.title] },
      { tag: "rect", attributes: { width, height: height + below, fill: inks.background } },
      ...pictures,
      ...notes.map((line, k) => label(line, { x: width / 2, y: rowAt(k) })),
      legendMarkup(entries, keyRows, rowAt(notes.length), (used) => (width - used) / 2 + 12),
      ...(scale ? [scaleMarkup(scale, width / 2, rowAt(notes.length + keyRows.length), inks)] : []),
    ],
  };
}

/** On white, with the empty paper above and below it cut off. */
export const printedSurfaceFigure = (
  figure: SurfaceFigure,
  look: Omit<Look, "inks">,
  size: PrintSize = {},
): Markup =>
  surfaceFigureMarkup(figure, layoutWidth(size, printWidthOf(figure)), { ...look, inks: PAPER_INKS }, true);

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
): [string, Markup][] {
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
  const keys: [string, Markup | false | undefined | 0][] = [
    ["surface", !values && mesh.indices.length && swatch(color)],
    ["its back", showsBack && swatch(BACK_COLOR)],
    ["control net", netLines?.length && net],
    ["curve", curves?.length && pathOf([[0, 0, KEY_WIDTH, 0]], { stroke: CURVE_COLOR, "stroke-width": 1.8 })],
  ];
  return keys.flatMap(([name, key]) => (key ? [[name, key]] : []));
}

function scaleMarkup({ title, stops, ticks }: ColorLegend, middle: number, y: number, inks: Inks): Markup {
  const [length, left] = [Math.min(180, middle), middle - 30];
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
