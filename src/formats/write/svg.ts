// Writes a model as a 3D figure in SVG or PDF. This file turns the options into a `SurfaceFigure`, which
// figures/surface draws.

import { LupasError } from "../../basis/errors.ts";
import { counted } from "../../basis/phrases.ts";
import { largestDistance } from "../../geometry/evaluate/distance.ts";
import { hasSurface, isEmpty, modelBounds, netsOf, type Model } from "../../geometry/model.ts";
import { FIELD_LABELS, fieldRange, isSigned } from "../../mesh/analysis.ts";
import { scaleFor, SURFACE_COLOR } from "../../mesh/color-scale.ts";
import { isolinesFrom, usualIsolines } from "../../mesh/lines.ts";
import type { AxesBox } from "../../figures/surface/axes.ts";
import { subjectOf } from "../../figures/surface/subject.ts";
import { hasCoarseNet, overviewCamera, viewAt } from "../../figures/surface/camera.ts";
import { captionsOf, describeDistance, variedBases } from "../../figures/surface/panels.ts";
import {
  COLORS,
  FIGURE_PARTS,
  type FigurePart,
  ISOLINES,
  type WriteOption,
  type WriteOptions,
} from "./options.ts";
import { type Writer } from "./writer.ts";
import type { Interval } from "../../basis/numbers.ts";
import { axesOf, PLAIN_AXES, stretchedModel } from "../../geometry/axes.ts";
import { netLinesOf } from "../../geometry/spans.ts";
import { printedSurfaceFigure, type SurfaceFigure } from "../../figures/surface/surface-figure.ts";
import { USUAL_TYPE_SIZE } from "../../figures/print.ts";
import { writeMarkup } from "./figure-files.ts";

const OPTIONS: readonly WriteOption[] = [
  ISOLINES,
  COLORS,
  {
    key: "vary",
    kind: "variations",
    label: "Vary",
    help: "a panel for each value, such as q1=1,0.5,0.1; given twice, a grid",
  },
  {
    key: "show",
    kind: "parts",
    parts: FIGURE_PARTS,
    label: "Show",
    help: `any of ${FIGURE_PARTS.join(", ")}, or none`,
    otherwise: "axes, and the net of one or two patches",
  },
  {
    key: "view",
    kind: "angles",
    label: "View",
    help: "the camera's degrees round from the front, and above the floor",
    otherwise: "27,27",
  },
  {
    key: "width",
    kind: "amount",
    switchLabel: "Set the width",
    usual: 8.5,
    label: "Width in cm",
    help: "the figure's width in centimetres",
  },
  {
    key: "typeSize",
    kind: "amount",
    switchLabel: "Set the type size",
    usual: USUAL_TYPE_SIZE,
    label: "Type size in points",
    help: "the size of the figure's letters in points",
    otherwise: String(USUAL_TYPE_SIZE),
  },
];

/** A figure for a paper: the model in 3D, or its net under several settings side by side. */
const figureWriter = (name: "svg" | "pdf", label: string, mediaType: string): Writer => ({
  name,
  extensions: [name],
  label,
  mediaType,
  options: OPTIONS,
  async write(model, options) {
    const figure = surfaceFigureOf(model, options);
    const { chunks, notes } = await writeMarkup(
      printedSurfaceFigure(figure, options.screen ?? { color: SURFACE_COLOR, opacity: 1 }, options),
      name,
      options,
    );
    return { chunks, notes: [`${counted(figure.panels.length, "panel")}.`, ...notes] };
  },
});

export const svg = /* @__PURE__ */ figureWriter("svg", "Vector figure", "image/svg+xml");
export const pdf = /* @__PURE__ */ figureWriter("pdf", "Figure for a paper", "application/pdf");

/** The parts that are drawn unless others are asked for. The net of a graph would only hide it. */
function usualParts(model: Model): FigurePart[] {
  const isGraph = axesOf(model) !== PLAIN_AXES;
  return isGraph || !hasCoarseNet(model) ? ["axes"] : ["axes", "net"];
}

/** The box of axes round the model as it is shown, which may be stretched. Its scales read the true coordinates. */
function axesBoxOf(model: Model, shown: Model): AxesBox {
  const { min, max } = modelBounds(model);
  return {
    bounds: modelBounds(shown),
    up: model.up,
    names: axesOf(model).names,
    ranges: min.map((low, c): Interval => [low, max[c]]),
  };
}

/** The figure that the options describe. What the viewer has on `screen` takes the place of `vary` and `view`. */
function surfaceFigureOf(
  model: Model,
  { vary = {}, view, screen, colors, onProgress, ...options }: WriteOptions,
): SurfaceFigure {
  if (isEmpty(model)) throw new LupasError("there is nothing to export: the model is empty");
  const show = options.show ?? usualParts(model);
  const [net, axes, labels, distances] = FIGURE_PARTS.map((part) => show.includes(part));
  const { settings, columns } =
    screen?.comparison ??
    variedBases(
      model,
      Object.entries(vary).map(([name, values]) => ({ name, values })),
    );
  const models = settings.map((bases) => ({ ...model, ...bases }));
  const { captions, common } = captionsOf(settings);
  const count = usualIsolines(model);
  const isolines = isolinesFrom(options.isolines ?? { u: count, v: count, spacing: "shape" });
  // One scale for all panels, or equal colours would stand for unequal numbers.
  const scale = colors && {
    field: colors,
    range: Math.max(...models.map((each) => fieldRange(each, colors))),
  };
  // With its net, the camera has room for the surface at every setting.
  const { stretch = PLAIN_AXES.stretch, ...camera } =
    screen?.camera ?? overviewCamera(model, { net: net || models.length > 1, axes }, view && viewAt(...view));
  const shown = stretchedModel(model, stretch);
  const box = axesBoxOf(model, shown);
  const panels = models.map((own, k) => ({
    caption: [
      ...(hasSurface(model) ? [captions[k]] : []),
      ...(distances && k > 0 ? [describeDistance(largestDistance(own, models[0]))] : []),
    ],
    subjectWithin(tolerance: number) {
      onProgress?.(k / models.length);
      return {
        ...subjectOf(own, tolerance, isolines, scale, stretch),
        netLines: net ? netLinesOf(shown) : [],
        labelled: labels ? netsOf(shown)[screen?.labelledPatch ?? 0] : undefined,
        axes: axes ? box : undefined,
      };
    },
  }));
  return {
    title: model.name ?? "Surface",
    panels,
    columns,
    camera,
    up: model.up,
    isOrthographic: screen?.isOrthographic ?? false,
    note: [common, distances && models.length > 1 && "distances are from the first panel"]
      .filter(Boolean)
      .join("; "),
    scale: scale && scaleFor(FIELD_LABELS[scale.field.kind], scale.range, isSigned(scale.field)),
  };
}
