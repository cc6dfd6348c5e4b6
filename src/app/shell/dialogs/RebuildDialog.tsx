import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { netsOf } from "../../../geometry/model.ts";
import { usualIsolines } from "../../../mesh/lines.ts";
import { chosenPatches } from "../../commands/editing.ts";
import { takeSurfaces } from "../../commands/mending.ts";
import { getState, setDisplay, useStore } from "../../state/store.ts";
import { runTask } from "../../tasks/foreground.ts";
import { count } from "../../ui/control.ts";
import { Dialog } from "../../ui/Dialog.tsx";

/** The sliders end here. Larger counts can be typed. */
const SLIDER_MOST_POINTS = 24;

/** Rebuilds the selected surface, or all of them if none is selected, with so many points in u and v. */
async function rebuildChosen(points: readonly [number, number]): Promise<void> {
  const { work, selection } = getState();
  const { model } = work;
  const nets = selection.patch === null && netsOf(model).length > 1 ? undefined : chosenPatches();
  const rebuilt = await runTask("Rebuilding", "rebuild", { model, points, nets });
  if (!takeSurfaces(model, rebuilt?.model, rebuilt?.note ?? "")) return;
  const lines = usualIsolines(getState().work.model);
  setDisplay({ net: true, isolinesU: lines, isolinesV: lines });
}

/** Asks for the size of the control net that is to replace the present one. */
export default function RebuildDialog(): ReactNode {
  const [rows, setRows] = useState(8);
  const [columns, setColumns] = useState(6);
  const isOneSurface = useStore(
    ({ selection, work }) => selection.patch !== null || netsOf(work.model).length === 1,
  );
  // A cubic needs four points.
  const limits = [4, LIMITS.rebuiltPoints] as const;
  return (
    <Dialog
      title="Rebuild"
      controls={{
        rows: count("Points in u", rows, limits, setRows, SLIDER_MOST_POINTS),
        columns: count("Points in v", columns, limits, setColumns, SLIDER_MOST_POINTS),
      }}
      confirm={{ label: "Rebuild", run: () => rebuildChosen([rows, columns]) }}
    >
      <p className="note">
        Replaces {isOneSurface ? "this surface" : "each free-form surface"} by the nearest cubic spline with
        so many points, and says how far it moved. A coarse net is easier to edit, and q acts on it more.
      </p>
    </Dialog>
  );
}
