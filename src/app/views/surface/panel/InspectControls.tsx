import type { ReactNode } from "react";
import { formatNumber } from "../../../../basis/phrases.ts";
import { unitOf } from "../../../../geometry/units.ts";
import {
  getState,
  setDisplay,
  setState,
  useDisplay,
  useModel,
  useSeams,
  useStore,
} from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Readout } from "../../../ui/Section.tsx";
import { content, count, toggle } from "../../../ui/control.ts";
import { displayToggle } from "./DisplayControls.tsx";
import { SeamTable } from "./SeamTable.tsx";
import { firstPatches, patchDegreesOf } from "../../../../geometry/spans.ts";

/**
 * The area and volume, and the switches for the probe, the construction, the hull, the floor and the seams.
 */
export function InspectControls(): ReactNode {
  const display = useDisplay();
  const { u, v } = patchDegreesOf(useModel());
  const seams = useSeams();
  const unit = useStore((state) => unitOf(state.work.model));
  const measure = (value: number, power: string): string =>
    formatNumber(value, 6) + (unit ? ` ${unit}${power}` : "");
  const levels = Math.max(...u, ...v, 2);
  const showConstruction = (construction: boolean): void => {
    const { probe, selection, work } = getState();
    setDisplay({ construction, probe: display.probe || construction });
    // The construction is drawn at the probe, so one that has no place yet starts in the middle of a patch.
    if (construction && !probe && u.length > 0)
      setState({ probe: { patch: firstPatches(work.model)[selection.patch ?? 0], x: 0.5, y: 0.5 } });
  };
  return (
    <ControlPanel
      controls={{
        measures:
          seams &&
          seams.area > 0 &&
          content(
            <Readout
              rows={{
                Area: measure(seams.area, "²"),
                Volume: seams.volume === null ? "not closed" : measure(seams.volume, "³"),
              }}
            />,
          ),
        probe: displayToggle("Probe", display, "probe"),
        construction: toggle(
          "De Casteljau construction",
          display.construction && display.probe,
          showConstruction,
        ),
        level:
          display.construction &&
          display.probe &&
          count("Level", Math.min(display.constructionLevel, levels), [1, levels], (constructionLevel) =>
            setDisplay({ constructionLevel }),
          ),
        hull: displayToggle("Convex hull", display, "hull"),
        floor: displayToggle("Floor", display, "floor"),
        seams: displayToggle("Seam continuity", display, "seams"),
        table: display.seams && content(<SeamTable />),
      }}
    />
  );
}
