import type { ReactNode } from "react";
import { netDegrees } from "../../../../geometry/model.ts";
import { actionOf } from "../../../commands/commands.ts";
import { addMirrored } from "../../../commands/editing.ts";
import { changeModel } from "../../../state/history.ts";
import { useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { actions, choice, note } from "../../../ui/control.ts";

export function PatchControls(): ReactNode {
  const patches = useStore((state) => state.work.model.patches);
  const up = useStore((state) => state.work.model.up);
  const selected = useStore((state) => state.selection.patch);
  const { u, v } = netDegrees(selected === null ? patches : [patches[selected]]);
  const degree = `degree ${u.join(", ")} × ${v.join(", ")}`;
  const scope =
    selected !== null
      ? `Patch ${selected}, ${degree}.`
      : patches.length > 0
        ? `All patches, ${degree}. Click one to work on it alone.`
        : "The model has no patches.";
  return (
    <ControlPanel
      controls={{
        scope: note(scope),
        elevate: actions([actionOf("elevateU"), actionOf("elevateV")]),
        reduce: actions([actionOf("reduceU"), actionOf("reduceV")]),
        split: actions([actionOf("splitU"), actionOf("splitV")]),
        whole: actions([actionOf("delete"), actionOf("flip")]),
        mirror: actions(
          ["x", "y", "z"].map((name, axis) => ({
            label: `${name} = 0`,
            title: `Add the mirror image in the plane ${name} = 0`,
            disabled: patches.length === 0,
            run: () => addMirrored(axis),
          })),
          "Mirror",
        ),
        seams: actions([actionOf("heal"), actionOf("align")]),
        up: choice("Up axis", up, { z: "z", y: "y" }, (axis) =>
          changeModel((model) => ({ ...model, up: axis })),
        ),
      }}
    />
  );
}
