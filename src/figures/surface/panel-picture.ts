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

export interface Look {
  readonly inks: Inks;
  /** As #rrggbb. */
  readonly color: string;
  readonly opacity: number;
  /** Coarse and quick, for while it is being dragged. */
  readonly isDraft?: boolean;
}

/** With 40 bands, neighbours differ by less than the eye notices. */
const DETAIL = { final: { fineness: 3, levels: 40 }, draft: { fineness: 1, levels: 12 } };

export const BACK_COLOR = "#f2c48a";
export const CURVE_COLOR = "#c2255c";
export const NET_DASHES = "4 2";

/** From the upper left, in the camera's axes. */
const LIGHT = normalize([-0.55, 0.6, 0.58]);

/** The lit colour of a tone. It stays light, so that black lines show on it, in grey too. */
export function litColor(color: string, tone: number): string {
  return hexOf(
    channelsOf(color).map((channel) => between([0.62 * channel + 0.06, 0.4 * channel + 0.6], tone)),
  );
}

export function panelPicture(
  subject: Subject,
  projection: Projection,
  size: Size,
  { inks, color, opacity, isDraft }: Look,
): { picture: Markup[]; showsBack: boolean } {
  const { mesh, values, netLines: legs = [] } = subject;
  const { fineness, levels } = DETAIL[isDraft ? "draft" : "final"];
  const light = projection.axes.map((axis, k) => scale(axis, LIGHT[k])).reduce(add);
  const toneOf = (vertex: number, isBack: boolean): number =>
    values
      ? values.shares[vertex]
      : Math.max(0.5 + (isBack ? -0.5 : 0.5) * dot(tripleOf(mesh.normals, vertex), light), 0) ** 1.7;
  const raster = new Raster(mesh, toneOf, projection, size, fineness);

  const bands = (onlyBacks: boolean, colorAt: (tone: number) => string): Markup[] =>
    toneOutlines(raster, levels, onlyBacks).flatMap((loops, level) =>
      loops.length > 0 ? [pathOf(loops, { fill: colorAt((level + 0.5) / levels) }, 1)] : [],
    );
  const fronts = bands(false, (tone) =>
    values ? hexOf(scaleChannels(tone, values.isSigned)) : litColor(color, tone),
  );
  const backs = values ? [] : bands(true, (tone) => litColor(BACK_COLOR, tone));

  // Half a pixel of depth: more than the mesh is off the surface.
  const slack = 0.5 * projection.unitsPerPixel(mesh.origin);
  const facing = (vertex: number): number =>
    dot(
      tripleOf(mesh.normals, vertex),
      projection.towardsEye(add(mesh.origin, tripleOf(mesh.positions, vertex))),
    );
  const points = [...new Map(legs.flat().map((point) => [String(point), point])).values()];
  const netMarkup = (lines: number[][], dots: readonly Vec3[]): Markup[] =>
    legs.length === 0
      ? []
      : [
          pathOf(lines, { stroke: inks.ink, "stroke-width": 0.7, "stroke-dasharray": NET_DASHES }),
          group(
            { fill: inks.background, stroke: inks.ink, "stroke-width": 0.9 },
            dots.map(projection.project).map(({ x, y }) => ({
              tag: "circle",
              attributes: { cx: rounded(x), cy: rounded(y), r: points.length > 150 ? 1.4 : 2.4 },
            })),
          ),
        ];
  const isInFront = (point: Vec3): boolean => projection.project(point).depth > 0;
  const isSeen = (point: Vec3): boolean => raster.shows(projection.project(point), 4 * slack);
  const stroked = (lines: readonly (readonly Vec3[])[], stroke: string, width: number): Markup =>
    pathOf(seenParts(lines, raster, slack), { stroke, "stroke-width": width });
  const lineStyle = { fill: "none", "stroke-linejoin": "round" };
  const wholeLegs = (): number[][] =>
    legs
      .filter((leg) => leg.every(isInFront))
      .map((leg) => leg.map(projection.project).flatMap(({ x, y }) => [x, y]));

  const picture = [
    ...(subject.axes ? [axesMarkup(subject.axes, projection, inks)] : []),
    // What lies behind a surface that is not opaque shows through it.
    ...(opacity < 1 ? [group(lineStyle, netMarkup(wholeLegs(), points.filter(isInFront)))] : []),
    group({ "fill-rule": "evenodd", opacity: opacity < 1 ? opacity : undefined }, [...fronts, ...backs]),
    group(lineStyle, [
      stroked(subject.isolines, "#2b3a42", 0.45),
      group({ "stroke-linecap": "round" }, [
        stroked([...silhouettes(mesh, facing), ...subject.rims], "#111a1f", 1.1),
        stroked(subject.curves ?? [], CURVE_COLOR, 1.8),
      ]),
      ...netMarkup(seenParts(legs, raster, slack), points.filter(isSeen)),
    ]),
    ...(subject.labelled
      ? [pointLabels(subject.labelled, projection, inks, opacity < 1 ? undefined : isSeen)]
      : []),
  ];
  return { picture, showsBack: backs.length > 0 };
}
