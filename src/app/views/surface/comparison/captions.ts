import { create } from "zustand";
import {
  captionsOf,
  describeDistance,
  gridOfPanels,
  type Rectangle,
} from "../../../../figures/surface/panels.ts";
import type { Size } from "../../../../figures/surface/projection.ts";
import { wrap } from "../../../../figures/text.ts";
import type { Comparison } from "../../../state/comparison.ts";
import { getState } from "../../../state/store.ts";

/** The distances from the first panel, and the comparison that they were measured for. */
export const useDistances = create<{ comparison?: Comparison; distances?: readonly number[] }>(() => ({}));

/** Clear of the view's tools on the left and of the status line below. */
const MARGIN = { left: 52, top: 10, right: 8, bottom: 58 };
/** A stage of at most this many pixels across keeps no room for the tools. */
const NARROW_WIDTH = 640;

/** The rectangle of one panel, and the lines of its caption. */
export interface PanelPlace extends Rectangle {
  readonly caption: readonly string[];
}

/** Where each panel stands on the stage, and the words below it. */
export function panelPlaces(comparison: Comparison, { width, height }: Size): PanelPlace[] {
  const { models, columns } = comparison;
  const left = width > NARROW_WIDTH ? MARGIN.left : MARGIN.right;
  const room = { width: width - left - MARGIN.right, height: height - MARGIN.top - MARGIN.bottom };

  const withDistances = getState().work.figures.comparison.distances;
  const captions = captionsOf(models).captions.map((caption, k) => [
    ...wrap(caption, room.width / columns),
    ...(withDistances ? [distanceLine(comparison, k)] : []),
  ]);
  return gridOfPanels(models.length, columns, room, Math.max(...captions.map(({ length }) => length))).map(
    (place, k) => ({ ...place, x: place.x + left, y: place.y + MARGIN.top, caption: captions[k] }),
  );
}

/** The first panel is what the others are measured from, so its line is empty. */
function distanceLine(comparison: Comparison, panel: number): string {
  if (panel === 0) return "";
  const { comparison: measured, distances } = useDistances.getState();
  return measured === comparison && distances ? describeDistance(distances[panel]) : "…";
}
