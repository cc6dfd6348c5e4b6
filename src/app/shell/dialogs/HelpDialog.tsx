import type { ReactNode } from "react";
import { COMMANDS, keyNames, type Command } from "../../commands/commands.ts";
import { Dialog } from "../../ui/Dialog.tsx";

const POINTER = {
  Orbit: "drag",
  Pan: "right-drag, or two fingers",
  Zoom: "wheel, or pinch",
  "Select a point or patch": "click",
  "Add a point to the selection": "Shift-click",
  "Move points": "drag one, or a gizmo arrow",
  "Open a file or table": "drop or paste it",
};

const CURVE_POINTS = {
  "Add a point": "double-click",
  "Move the focused point": "arrow keys",
  "Change its weight": "+ and −",
  "Delete it": "Delete",
};

/** Lists the pointer's gestures and every command with its shortcut. */
export default function HelpDialog(): ReactNode {
  const groups = new Map<string, [string, ReactNode][]>([["Pointer", Object.entries(POINTER)]]);
  for (const { group, label, keys } of Object.values<Command>(COMMANDS)) {
    const shortcut = keys && keyNames(keys[0]).map((key) => <kbd key={key}>{key}</kbd>);
    groups.set(group, [...(groups.get(group) ?? []), [label, shortcut]]);
  }
  groups.set("Curves view", Object.entries(CURVE_POINTS));
  return (
    <Dialog title="Commands and shortcuts" wide>
      {/* Focusable, so that a long sheet opens at its top and scrolls from the keyboard. */}
      <div className="help" tabIndex={0} role="group" aria-label="Shortcuts">
        {[...groups].map(([group, rows]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {rows.map(([label, how]) => (
                <div key={label}>
                  <dt>{label}</dt>
                  <dd>{how}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
