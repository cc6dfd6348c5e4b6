// The controls for the selected control points: their coordinates and weight, the tool that moves them, and what can be
// done at a free edge.

import { type ReactNode, useState } from "react";
import { LupasError } from "../../../../basis/errors.ts";
import { capitalised, counted } from "../../../../basis/phrases.ts";
import { DIRECTIONS, netsOf, splineAt, type Model } from "../../../../geometry/model.ts";
import {
  pointAt,
  weighPoints,
  weightAt,
  withShared,
  type PointRef,
} from "../../../../geometry/operations/edit-points.ts";
import { mirrorFinder } from "../../../../geometry/operations/edit-rules.ts";
import { ORIGIN, withCoordinate } from "../../../../geometry/vector.ts";
import { actionOf } from "../../../commands/commands.ts";
import {
  mirrorAboutRim,
  mirrorAxisOf,
  type Move,
  pivotOf,
  selectedRimPlane,
  selectionMover,
  shifting,
  stretching,
  turning,
} from "../../../commands/editing.ts";
import { changeModel } from "../../../state/history.ts";
import { getState, setDisplay, useDisplay, useModel, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import {
  actions,
  button,
  choice,
  note,
  weightControl,
  type Control,
  type Controls,
} from "../../../ui/control.ts";
import { AXES } from "../scene/scene-space.ts";
import { displayToggle } from "./DisplayControls.tsx";
import { nameOfLine, placeCount } from "../../../commands/spline-lines.ts";
import { capModel } from "../../../commands/mending.ts";

const TOOLS = { move: "Move", rotate: "Rotate", scale: "Scale" };
const AMOUNT_LABELS = { move: "Move by", rotate: "Degrees", scale: "Scale by" };
const SCALE_AXES = { xyz: "all axes", xy: "x and y", xz: "x and z", yz: "y and z", x: "x", y: "y", z: "z" };
const MIRROR_PLANES = { none: "Off", x: "in x = 0", y: "in y = 0", z: "in z = 0" };

/**
 * Gives the selected points, and their mirror images, this weight. Points in the same place keep their
 * proportion, which is what keeps a weighted seam closed.
 */
function weighSelection(model: Model, weight: number): Model {
  if (weight < 0) throw new LupasError(`a weight cannot be negative, as ${weight} is`);
  const {
    display,
    selection: { points },
  } = getState();
  const mirror = mirrorAxisOf(display);
  const imageOf = mirror === undefined ? undefined : mirrorFinder(model, mirror);
  const mirrorImages = points.flatMap((ref) => imageOf?.([ref])?.[0] ?? []);
  return [...points, ...mirrorImages].reduce((edited, ref) => {
    const before = weightAt(edited, ref);
    return weighPoints(edited, withShared(model, [ref]), (each) =>
      before > 0 ? weight * (each / before) : weight,
    );
  }, model);
}

/** Shows the point selected last. A typed value is given to every selected point. */
export function PointControls(): ReactNode {
  const model = useModel();
  const points = useStore((state) => state.selection.points);
  const tools = useToolControls();
  const last = points.at(-1);
  if (!last) return null;
  const coordinate = (axis: number): Control => ({
    kind: "number",
    label: AXES[axis].name,
    value: pointAt(model, last)[axis],
    onChange: (value) => selectionMover()((point) => withCoordinate(point, axis, value)),
  });
  const count = placeCount(model, points);
  const owner = splineAt(model, last.patch)
    ? `spline ${last.patch - model.patches.length}`
    : `patch ${last.patch}`;
  const which = `P(${last.i}, ${last.j}) of ${owner}`;
  const [row, column] = DIRECTIONS.map((direction) => nameOfLine(model, last.patch, direction));
  const [rowLabel, columnLabel] =
    row === column ? ["Ring in u", "Ring in v"] : [row, column].map(capitalised);
  return (
    <ControlPanel
      controls={{
        which: note(count > 1 ? `${counted(count, "point")}, the last ${which}` : which),
        lines: actions(
          [
            actionOf("row", rowLabel),
            actionOf("column", columnLabel),
            actionOf("all", "All"),
            actionOf("deselect", "None"),
          ],
          "Select",
        ),
        x: coordinate(0),
        y: coordinate(1),
        z: coordinate(2),
        weight: weightControl("Weight", weightAt(model, last), (weight) =>
          changeModel((now) => weighSelection(now, weight)),
        ),
        ...tools,
        ...edgeControls(points),
      }}
    />
  );
}

/** The tool that moves, turns or scales the selection, and the rules that it follows. */
function useToolControls(): Controls {
  const model = useModel();
  const display = useDisplay();
  const lastNet = useStore(({ selection }) => selection.points.at(-1)?.patch ?? -1);
  const spline = splineAt(model, lastNet);
  const [along, setAlong] = useState({ move: "x", rotate: "z", scale: "xyz" });
  const { tool } = display;
  const axes = [...along[tool]].map((name) => "xyz".indexOf(name));
  const moveBy = (amount: number): Move => {
    if (tool === "move") return shifting(withCoordinate(ORIGIN, axes[0], amount));
    return tool === "rotate"
      ? turning(pivotOf(getState()), axes[0], amount)
      : stretching(pivotOf(getState()), axes, amount);
  };
  // A spline of evenly spaced knots is smooth whatever its points do. Seams and repeated knots can crease.
  const canCrease = netsOf(model).length > 1 || (spline?.u.knots ?? spline?.v.knots) !== undefined;
  return {
    tool: choice("Tool", tool, TOOLS, (next) => setDisplay({ tool: next })),
    along: choice<string>(
      tool === "rotate" ? "About" : "Along",
      along[tool],
      tool === "scale" ? SCALE_AXES : { x: "x", y: "y", z: "z" },
      (next) => setAlong({ ...along, [tool]: next }),
    ),
    // It acts once, and goes back to the value that does nothing.
    [`${tool}By`]: {
      kind: "number",
      label: AMOUNT_LABELS[tool],
      value: tool === "scale" ? 1 : 0,
      onChange: (amount) => selectionMover()(moveBy(amount)),
    },
    mirror: choice("Mirror editing", display.mirror, MIRROR_PLANES, (mirror) => setDisplay({ mirror })),
    smooth: canCrease && displayToggle("Keep smooth", display, "keepsSmooth"),
  };
}

/** What applies to a selection on a free edge. */
function edgeControls(points: readonly PointRef[]): Controls {
  const growing = actionOf("grow");
  return {
    rim:
      selectedRimPlane(getState()) &&
      actions(
        [
          { label: "Cap", title: "Fill this opening with a flat face", run: () => capModel(points) },
          {
            label: "Mirror here",
            title: "Add the model's mirror image in the plane of this edge",
            run: mirrorAboutRim,
          },
        ],
        "Flat edge",
      ),
    grow: !growing.disabled && button(growing),
  };
}
