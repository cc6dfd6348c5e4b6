import type { ReactNode } from "react";
import { LIMITS } from "../../../../basis/arguments.ts";
import { ratioOf } from "../../../../basis/basis.ts";
import { capitalised, counted } from "../../../../basis/phrases.ts";
import { splineAt, otherDirection } from "../../../../geometry/model.ts";
import { canTighten, ownRatioOf } from "../../../../geometry/operations/edit-splines.ts";
import { actionOf } from "../../../commands/commands.ts";
import { selectedLines, nameOfLine, tightenSelectedLines } from "../../../commands/spline-lines.ts";
import { useModel, useStore } from "../../../state/store.ts";
import { button, actions } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";

/** The tension and the tools of the selected rows or columns of a spline. */
export function LineControls(): ReactNode {
  const model = useModel();
  const lines = useStore(selectedLines);
  const net = useStore(({ selection }) => selection.patch ?? -1);
  const line = lines.at(-1);
  if (!line)
    return (
      splineAt(model, net) && (
        <p className="note">Select a whole row or column to tension it, or to add or delete one.</p>
      )
    );
  const name = nameOfLine(model, line.net, otherDirection(line.direction));
  const tightenable = lines.findLast((each) => canTighten(model, each));
  const own = tightenable ? ownRatioOf(model, tightenable) : null;
  const usual = ratioOf(model[line.direction]);
  const slider = line.direction === "u" ? "q1" : "q2";
  const extending = actionOf("extendEdge", "Extend");
  return (
    <ControlPanel
      className="tension"
      controls={{
        ratio: tightenable && {
          kind: "number",
          label: `${capitalised(name)}’s own q`,
          // A ratio and its inverse give the same shape.
          value: own ?? Math.min(usual, 1 / usual),
          limits: [LIMITS.minRatio, LIMITS.maxRatio],
          slider: { range: [LIMITS.minRatio, 1], log: true },
          onChange: tightenSelectedLines,
        },
        follow:
          own !== null && button({ label: `Follow ${slider} again`, run: () => tightenSelectedLines(null) }),
        edit: actions(
          [
            actionOf("insertLine", "Insert"),
            actionOf("deleteLine", "Delete"),
            ...(extending.disabled ? [] : [extending]),
          ],
          lines.length > 1 ? counted(lines.length, name) : capitalised(name),
        ),
      }}
    />
  );
}
