import type { ReactNode } from "react";
import { describeBasis, familyNamed } from "../../../../basis/basis.ts";
import { DIRECTIONS, type Model } from "../../../../geometry/model.ts";
import { actionOf } from "../../../commands/commands.ts";
import { sweepFor, usualSweep } from "../../../commands/shaping.ts";
import type { Display } from "../../../state/settings.ts";
import { setDisplay, useDisplay, useStore } from "../../../state/store.ts";
import { button, choice, content, type Controls } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";

export function CompareControls(): ReactNode {
  const model = useStore(({ gesture, work }) => (gesture ?? work).model);
  const pinned = useStore((state) => state.pinned);
  const playing = useStore((state) => state.playing);
  return (
    <ControlPanel
      controls={{
        pin: button(actionOf("pin", pinned ? "Unpin the ghost" : "Pin this shape as a ghost")),
        pinned:
          pinned &&
          content(
            <p className="note">
              Pinned: u is {describeBasis(pinned.u)}; v is {describeBasis(pinned.v)}.
            </p>,
          ),
        ...sweepControls(model, useDisplay()),
        play: button(actionOf("sweep", playing ? "Stop" : "Play the sweep")),
      }}
    />
  );
}

/** The sweep that Play previews and that glTF exports as an animation. */
export function sweepControls(model: Model, display: Display): Controls {
  const sweep = sweepFor(model, display.sweep);
  const choices = DIRECTIONS.flatMap((direction, k) =>
    familyNamed(model[direction].family).parameters.map((parameter) => ({
      direction,
      parameter,
      name: `${parameter.symbol}${k + 1}`,
    })),
  );
  const current = choices.find(
    ({ direction, parameter }) => direction === sweep.direction && parameter.key === sweep.parameter,
  );
  const choose = (name: string): void => {
    const { direction, parameter } = choices.find((each) => each.name === name) ?? choices[0];
    setDisplay({
      sweep: parameter.key === sweep.parameter ? { ...sweep, direction } : usualSweep(direction, parameter),
    });
  };
  return {
    parameter: choice(
      "Sweep",
      current?.name ?? "",
      Object.fromEntries(choices.map(({ name }) => [name, name])),
      choose,
    ),
    from: {
      kind: "number",
      label: "From",
      value: sweep.from,
      onChange: (from) => setDisplay({ sweep: { ...sweep, from } }),
    },
    to: {
      kind: "number",
      label: "To",
      value: sweep.to,
      onChange: (to) => setDisplay({ sweep: { ...sweep, to } }),
    },
  };
}
