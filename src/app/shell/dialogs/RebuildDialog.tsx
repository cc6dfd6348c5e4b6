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

async function rebuildChosen(points: readonly [number, number]): Promise<void> {
  const { work, selection } = getState();
  const { model } = work;
  const nets = selection.patch === null && netsOf(model).length > 1 ? undefined : chosenPatches();
  const rebuilt = await runTask("Rebuilding", "rebuild", { model, points, nets });
  if (!takeSurfaces(model, rebuilt?.model, rebuilt?.note ?? "")) return;
  const lines = usualIsolines(getState().work.model);
  setDisplay({ net: true, isolinesU: lines, isolinesV: lines });
}

export default function RebuildDialog(): ReactNode {
  const [rows, setRows] = useState(8);
  const [columns, setColumns] = useState(6);
  const isOne = useStore(
    ({ selection, work }) => selection.patch !== null || netsOf(work.model).length === 1,
  );
  const limits = [4, LIMITS.rebuiltPoints] as const;
  return (
    <Dialog
      title="Rebuild"
      controls={{
        rows: count("Points in u", rows, limits, setRows, 24),
        columns: count("Points in v", columns, limits, setColumns, 24),
      }}
      confirm={{ label: "Rebuild", run: () => rebuildChosen([rows, columns]) }}
    >
      <p className="note">
        Replaces {isOne ? "this surface" : "each free-form surface"} by the nearest cubic spline with so many
        points, and says how far it moved. A coarse net is easier to edit, and q acts on it more.
      </p>
    </Dialog>
  );
}
