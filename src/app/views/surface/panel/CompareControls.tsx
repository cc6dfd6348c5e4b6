import type { ReactNode } from "react";
import { describeBasis } from "../../../../basis/basis.ts";
import { actionOf } from "../../../commands/commands.ts";
import { useDisplay, useStore } from "../../../state/store.ts";
import { actions, content } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/Section.tsx";
import { sweepControls } from "./sweep-controls.ts";

export function CompareControls(): ReactNode {
  const model = useStore(({ gesture, work }) => (gesture ?? work).model);
  const pinned = useStore((state) => state.pinned);
  const playing = useStore((state) => state.playing);
  return (
    <ControlPanel
      controls={{
        pin: actions([actionOf("pin", pinned ? "Unpin the ghost" : "Pin this shape as a ghost")]),
        pinned:
          pinned &&
          content(
            <p className="note">
              Pinned: u is {describeBasis(pinned.u)}; v is {describeBasis(pinned.v)}.
            </p>,
          ),
        ...sweepControls(model, useDisplay()),
        play: actions([actionOf("sweep", playing ? "Stop" : "Play the sweep")]),
      }}
    />
  );
}
