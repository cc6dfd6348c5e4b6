import type { ReactNode } from "react";
import { LupasError } from "../../../../basis/errors.ts";
import { counted } from "../../../../basis/phrases.ts";
import type { Model } from "../../../../geometry/model.ts";
import {
  placePoints,
  pointAt,
  weighPoints,
  weightAt,
  withShared,
} from "../../../../geometry/operations/edit-points.ts";
import { actionOf } from "../../../commands/commands.ts";
import { changeModel } from "../../../state/history.ts";
import { useModel, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { actions, content, type Control } from "../../../ui/control.ts";
import { AXES } from "../scene/stage.ts";

/** Shows the point selected last. A typed value is given to every selected point. */
export function PointControls(): ReactNode {
  const model = useModel();
  const points = useStore((state) => state.selection.points);
  const last = points.at(-1);
  if (!last) return null;
  const coordinate = (axis: number): Control => ({
    kind: "number",
    label: AXES[axis].name,
    value: pointAt(model, last)[axis],
    onChange: (value) =>
      changeModel((now) =>
        placePoints(now, withShared(now, points), ([x, y, z]) => [
          axis === 0 ? value : x,
          axis === 1 ? value : y,
          axis === 2 ? value : z,
        ]),
      ),
  });
  const reweigh = (now: Model, weight: number): Model => {
    if (weight < 0) throw new LupasError(`a weight cannot be negative, as ${weight} is`);
    // Points in the same place keep their proportion, which is what keeps a weighted seam closed.
    return points.reduce((edited, ref) => {
      const before = weightAt(edited, ref);
      return weighPoints(edited, withShared(now, [ref]), (each) =>
        before > 0 ? weight * (each / before) : weight,
      );
    }, now);
  };
  const which = `P(${last.i}, ${last.j}) of patch ${last.patch}`;
  return (
    <ControlPanel
      controls={{
        which: content(
          <p className="note">
            {points.length > 1 ? `${counted(points.length, "point")}; values are those of ${which}` : which}
          </p>,
        ),
        x: coordinate(0),
        y: coordinate(1),
        z: coordinate(2),
        weight: {
          kind: "number",
          label: "Weight",
          value: weightAt(model, last),
          slider: { range: [0.01, 100], log: true, detent: 1 },
          onChange: (weight) => changeModel((now) => reweigh(now, weight)),
        },
        lines: actions(
          [actionOf("row", "Row"), actionOf("column", "Column"), actionOf("deselect", "None")],
          "Select",
        ),
      }}
    />
  );
}
