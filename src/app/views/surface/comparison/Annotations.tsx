import type { ReactNode } from "react";
import { modelBounds, netsOf } from "../../../../geometry/model.ts";
import { axesMarkup, type Inks, pointLabels } from "../../../../figures/surface/axes.ts";
import { label, type Markup } from "../../../../figures/markup.ts";
import { CAPTION_LINE, captionMarkup, captionsOf } from "../../../../figures/surface/panels.ts";
import { projectionOf, type Size } from "../../../../figures/surface/projection.ts";
import { FONT_SIZE } from "../../../../figures/text.ts";
import { adopt } from "../../../commands/shaping.ts";
import { MarkupView, SCREEN_INKS } from "../../../plot/MarkupView.tsx";
import { comparisonOf, hasSameBases, useComparison } from "../../../state/comparison.ts";
import { type State, useDisplay, useStore } from "../../../state/store.ts";
import { panelPlaces, useDistances } from "./captions.ts";
import { axesOf } from "../../../../geometry/axes.ts";

/** What all panels have in common is written this many pixels above the bottom, in the margin below them. */
const COMMON_CAPTION_RISE = 46;

/**
 * The axes, point labels and captions, as two SVG layers: the one behind the 3D picture, and the one over it.
 */
export function annotationsOf(
  { work, display, camera, selection }: Pick<State, "work" | "display" | "camera" | "selection">,
  size: Size,
  inks: Inks,
): Markup[] {
  const { model } = work;
  const comparison = comparisonOf(work).value;
  const places = comparison ? panelPlaces(comparison, size) : [{ x: 0, y: 0, ...size, caption: [] }];
  const projection = projectionOf(camera, model.up, display.orthographic, places[0]);
  const labelled = display.labels && netsOf(model)[selection.patch ?? 0];
  const inEach = (shown: Markup | false | undefined): Markup[] =>
    shown
      ? places.map(({ x, y, width, height }) => ({
          tag: "svg",
          attributes: { x, y, width, height },
          children: [shown],
        }))
      : [];
  const behind = inEach(
    display.axes &&
      axesMarkup({ bounds: modelBounds(model), up: model.up, names: axesOf(model).names }, projection, inks),
  );
  const over = [
    ...inEach(labelled && pointLabels(labelled, projection, inks)),
    ...places.flatMap((place) => captionMarkup(place.caption, place)),
    ...(comparison
      ? [
          label(
            captionsOf(comparison.models).common,
            { x: size.width / 2, y: size.height - COMMON_CAPTION_RISE },
            { fill: inks.muted },
          ),
        ]
      : []),
  ];
  return [behind, over].map((children) => ({
    tag: "svg",
    attributes: {
      xmlns: "http://www.w3.org/2000/svg",
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      fill: inks.ink,
      "font-size": FONT_SIZE,
    },
    children,
  }));
}

/** Shows the two layers, and a frame round each panel of a comparison that adopts its setting. */
export default function Annotations({ size }: { size: Size }): ReactNode {
  const work = useStore((state) => state.work);
  const display = useDisplay();
  const camera = useStore((state) => state.camera);
  const selection = useStore((state) => state.selection);
  // The captions read the distances, so they must be drawn again when those arrive.
  useDistances();
  const comparison = useComparison();
  const [behind, over] = annotationsOf({ work, display, camera, selection }, size, SCREEN_INKS);
  return (
    <>
      <MarkupView className="annotations behind" markup={behind} />
      <MarkupView className="annotations" markup={over} />
      {comparison &&
        panelPlaces(comparison, size).map(({ x, y, width, height, caption }, k) => (
          // The pointer goes through to the camera, and a click is told from a drag there. This is for the
          // keyboard.
          <button
            key={k}
            className="panel-frame"
            style={{ left: x, top: y, width, height: height + CAPTION_LINE * caption.length + 4 }}
            aria-label={`Adopt ${caption.join(" ").replaceAll("_", "")}`}
            aria-pressed={hasSameBases(comparison.models[k], work.model)}
            onClick={() => adopt(comparison.models[k])}
          />
        ))}
    </>
  );
}
