// One 3D picture as vectors, with its hidden parts left out.
//
// The mesh is drawn into a depth buffer. From that come the outlines of bands of equal tone, which shade it, and the
// stretches of each line that can be seen. So a file's size follows the picture, not the number of triangles.

import { between } from "../../basis/numbers.ts";
import { add, dot, normalize, scale, type Vec3 } from "../../geometry/vector.ts";
import { channelsOf, hexOf, scaleChannels } from "../../mesh/color-scale.ts";
import { tripleOf } from "../../mesh/mesh.ts";
import { axesMarkup, type Inks, pointLabels } from "./axes.ts";
import { silhouettes, toneOutlines } from "./contours.ts";
import { group, type Markup, pathOf, rounded } from "../markup.ts";
import type { Projection, Size } from "./projection.ts";
import { Raster, seenParts } from "./raster.ts";
import type { Subject } from "./subject.ts";

/** The colours that a surface figure is drawn in, and how carefully. */
export interface Look {
  readonly inks: Inks;
  /** The colour of the surface's front, as #rrggbb. */
  readonly color: string;
  readonly opacity: number;
  /** Whether to draw coarsely and quickly, as during a drag. */
  readonly isDraft?: boolean;
}

/**
 * The raster's cells to a pixel, and the number of bands of tone. With 40, neighbours differ by less than the
 * eye notices.
 */
const DETAIL = { final: { fineness: 3, levels: 40 }, draft: { fineness: 1, levels: 12 } };

export const BACK_COLOR = "#f2c48a";
export const CURVE_COLOR = "#c2255c";
export const NET_DASHES = "4 2";

/** The direction to the light, at the upper left, in the camera's axes. */
const LIGHT = normalize([-0.55, 0.6, 0.58]);

/**
 * The colour at a tone from 0, in shadow, to 1. It stays light, so that black lines show on it, also when
 * printed in grey.
 */
export function litColor(color: string, tone: number): string {
  return hexOf(
    channelsOf(color).map((channel) => between([0.62 * channel + 0.06, 0.4 * channel + 0.6], tone)),
  );
}

/** In pixels: how far behind the mesh a line may lie and still be seen. It is more than the mesh is off the surface. */
const DEPTH_SLACK = 0.5;
/** A net with more points than this gets smaller dots. */
const MOST_LARGE_DOTS = 150;
const LINE_STYLE = { fill: "none", "stroke-linejoin": "round" };

/** Draws one panel, from back to front. `showsBack` tells the legend whether any of the surface's back is seen. */
export function panelPicture(
  subject: Subject,
  projection: Projection,
  size: Size,
  { inks, color, opacity, isDraft }: Look,
): { picture: Markup[]; showsBack: boolean } {
  const { mesh, netLines = [] } = subject;
  const { fineness, levels } = DETAIL[isDraft ? "draft" : "final"];
  const raster = new Raster(mesh, tonesOf(subject, projection), projection, size, fineness);
  const { fronts, backs } = shadingBands(subject, raster, levels, color);
  const isTranslucent = opacity < 1;

  const slack = DEPTH_SLACK * projection.unitsPerPixel(mesh.origin);
  const isInFront = (point: Vec3): boolean => projection.project(point).depth > 0;
  const isSeen = (point: Vec3): boolean => raster.shows(projection.project(point), 4 * slack);
  const stroked = (lines: readonly (readonly Vec3[])[], stroke: string, width: number): Markup =>
    pathOf(seenParts(lines, raster, slack), { stroke, "stroke-width": width });

  const picture: Markup[] = [];
  if (subject.axes) picture.push(axesMarkup(subject.axes, projection, inks));
  if (isTranslucent) {
    // The whole net goes under the surface, so that its hidden parts show through.
    const wholeLines = netLines
      .filter((line) => line.every(isInFront))
      .map((line) => line.map(projection.project).flatMap(({ x, y }) => [x, y]));
    picture.push(group(LINE_STYLE, netMarkup(netLines, wholeLines, isInFront, projection, inks)));
  }
  picture.push(
    group({ "fill-rule": "evenodd", opacity: isTranslucent ? opacity : undefined }, [...fronts, ...backs]),
    group(LINE_STYLE, [
      stroked(subject.isolines, "#2b3a42", 0.45),
      group({ "stroke-linecap": "round" }, [
        stroked([...silhouettesOf(subject, projection), ...subject.rims], "#111a1f", 1.1),
        stroked(subject.curves ?? [], CURVE_COLOR, 1.8),
      ]),
      ...netMarkup(netLines, seenParts(netLines, raster, slack), isSeen, projection, inks),
    ]),
  );
  if (subject.labelled)
    picture.push(pointLabels(subject.labelled, projection, inks, isTranslucent ? undefined : isSeen));
  return { picture, showsBack: backs.length > 0 };
}

/** Returns a function that gives a vertex's tone: its place on the colour scale, or else how brightly it is lit. */
function tonesOf(
  { mesh, values }: Subject,
  projection: Projection,
): (vertex: number, isBack: boolean) => number {
  if (values) return (vertex) => values.shares[vertex];
  const light = projection.axes.map((axis, k) => scale(axis, LIGHT[k])).reduce(add);
  // This is half-Lambert lighting, under which the side away from the light still shows its shape.
  return (vertex, isBack) =>
    Math.max(0.5 + (isBack ? -0.5 : 0.5) * dot(tripleOf(mesh.normals, vertex), light), 0) ** 1.7;
}

/** The filled bands that shade all that is seen, and those that paint the back over them. A colour scale has no back. */
function shadingBands(
  { values }: Subject,
  raster: Raster,
  levels: number,
  color: string,
): { fronts: Markup[]; backs: Markup[] } {
  const bands = (onlyBacks: boolean, colorAt: (tone: number) => string): Markup[] =>
    toneOutlines(raster, levels, onlyBacks).flatMap((loops, level) =>
      loops.length > 0 ? [pathOf(loops, { fill: colorAt((level + 0.5) / levels) }, 1)] : [],
    );
  if (values)
    return { fronts: bands(false, (tone) => hexOf(scaleChannels(tone, values.isSigned))), backs: [] };
  return {
    fronts: bands(false, (tone) => litColor(color, tone)),
    backs: bands(true, (tone) => litColor(BACK_COLOR, tone)),
  };
}

function silhouettesOf({ mesh }: Subject, { towardsEye }: Projection): Vec3[][] {
  return silhouettes(mesh, (vertex) =>
    dot(tripleOf(mesh.normals, vertex), towardsEye(add(mesh.origin, tripleOf(mesh.positions, vertex)))),
  );
}

/** A control net: `shownLines`, which are in pixels, as dashes, and a dot on each of its points that is shown. */
function netMarkup(
  netLines: readonly (readonly Vec3[])[],
  shownLines: number[][],
  isShown: (point: Vec3) => boolean,
  { project }: Projection,
  inks: Inks,
): Markup[] {
  if (netLines.length === 0) return [];
  // A point lies on several lines, and gets one dot.
  const points = [...new Map(netLines.flat().map((point) => [String(point), point])).values()];
  const r = points.length > MOST_LARGE_DOTS ? 1.4 : 2.4;
  const dots = points
    .filter(isShown)
    .map(project)
    .map(({ x, y }) => ({ tag: "circle", attributes: { cx: rounded(x), cy: rounded(y), r } }));
  return [
    pathOf(shownLines, { stroke: inks.ink, "stroke-width": 0.7, "stroke-dasharray": NET_DASHES }),
    group({ fill: inks.background, stroke: inks.ink, "stroke-width": 0.9 }, dots),
  ];
}
