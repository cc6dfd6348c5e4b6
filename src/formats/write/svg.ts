import { LupasError } from "../../basis/errors.ts";
import { counted } from "../../basis/phrases.ts";
import { largestDistance } from "../../geometry/evaluate/distance.ts";
import { hasSurface, isEmpty, modelBounds, netsOf } from "../../geometry/model.ts";
import { FIELD_LABELS, fieldRange, isSigned } from "../../mesh/analysis.ts";
import { scaleFor, SURFACE_COLOR } from "../../mesh/color-scale.ts";
import { isolinesFrom, usualIsolines } from "../../mesh/lines.ts";
import { subjectOf } from "../../plate/subject.ts";
import { hasCoarseNet, overviewCamera, viewAt } from "../../plate/camera.ts";
import { captionsOf, describeDistance, variedBases } from "../../plate/panels.ts";
import { plateFile } from "../../plate/plate.ts";
import { COLORS, FIGURE_PARTS, ISOLINES } from "./options.ts";
import { encodeText, type Writer } from "./writer.ts";
import type { Interval } from "../../basis/numbers.ts";
import { axesOf, PLAIN_AXES, stretchedModel } from "../../geometry/axes.ts";
import { netLinesOf } from "../../geometry/spans.ts";

/** A figure for a paper: the model in 3D, or its net under several settings side by side. */
export const svg: Writer = {
  name: "svg",
  extensions: ["svg"],
  label: "Vector figure",
  mediaType: "image/svg+xml",
  options: [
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
  ],
  write(model, { vary = {}, view, screen, colors, onProgress, ...options }) {
    if (isEmpty(model)) throw new LupasError("there is nothing to export: the model is empty");
    // The net of a graph would only hide it.
    const isGraph = axesOf(model) !== PLAIN_AXES;
    const show = options.show ?? (isGraph || !hasCoarseNet(model) ? ["axes"] : ["axes", "net"]);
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
      screen?.camera ??
      overviewCamera(model, { net: net || models.length > 1, axes }, view && viewAt(...view));
    const [shown, { min, max }] = [stretchedModel(model, stretch), modelBounds(model)];
    const box = {
      bounds: modelBounds(shown),
      up: model.up,
      names: axesOf(model).names,
      ranges: min.map((low, c): Interval => [low, max[c]]),
    };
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
    const plate = {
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
    return {
      chunks: encodeText([plateFile(plate, screen ?? { color: SURFACE_COLOR, opacity: 1 })]),
      notes: [`${counted(panels.length, "panel")}.`],
    };
  },
};
