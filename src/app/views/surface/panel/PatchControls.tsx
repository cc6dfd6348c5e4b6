import type { ReactNode } from "react";
import {
  hasSurface,
  netDegrees,
  netsOf,
  splineAt,
  splineSurfacesOf,
  type Model,
} from "../../../../geometry/model.ts";
import { actionOf } from "../../../commands/commands.ts";
import { addMirrored, describeNets } from "../../../commands/editing.ts";
import { changeModel } from "../../../state/history.ts";
import { useModel, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { actions, choice, note } from "../../../ui/control.ts";
import { patchDegreesOf } from "../../../../geometry/spans.ts";
import { coordinatePlane } from "../../../../geometry/plane.ts";

/** Says which surfaces the commands will act on. */
function describeScope(model: Model, selected: number | null): string {
  const nets = netsOf(model);
  if (nets.length === 0) return "The model has no surface.";
  const net = selected ?? (nets.length === 1 ? 0 : null);
  const spline = net === null ? undefined : splineAt(model, net);
  if (spline)
    return `A spline of ${spline.points.length} × ${spline.points[0].length} points, of degree ${spline.u.degree} × ${spline.v.degree}.`;
  const { u, v } = net === null ? patchDegreesOf(model) : netDegrees([nets[net]]);
  const degree = `degree ${u.join(", ")} × ${v.join(", ")}`;
  return net === null
    ? `All ${describeNets(model, [...nets.keys()])}, ${degree}. Click one to work on it alone.`
    : `Patch ${net}, ${degree}.`;
}

/** The commands that act on whole surfaces: on the selected one, or else on all. */
export function PatchControls(): ReactNode {
  const model = useModel();
  const selected = useStore((state) => state.selection.patch);
  const hasSplines =
    selected === null ? splineSurfacesOf(model).length > 0 : splineAt(model, selected) !== undefined;
  return (
    <ControlPanel
      controls={{
        scope: note(describeScope(model, selected)),
        splines: actions([actionOf("rebuild"), ...(hasSplines ? [actionOf("splitSplines")] : [])]),
        elevate: !hasSplines && actions([actionOf("elevateU"), actionOf("elevateV")]),
        reduce: !hasSplines && actions([actionOf("reduceU"), actionOf("reduceV")]),
        split: !hasSplines && actions([actionOf("splitU"), actionOf("splitV")]),
        whole: actions([actionOf("delete", hasSplines ? "Delete spline" : undefined), actionOf("flip")]),
        caps: actions([actionOf("cap", "Cap openings"), actionOf("uncap", "Remove caps")]),
        mirror: actions(
          ["x", "y", "z"].map((name, axis) => ({
            label: `${name} = 0`,
            title: `Add the mirror image in the plane ${name} = 0`,
            disabled: !hasSurface(model),
            run: () => addMirrored(coordinatePlane(axis), `the plane ${name} = 0`),
          })),
          "Mirror",
        ),
        seams: actions([actionOf("heal"), actionOf("align")]),
        up: choice("Up axis", model.up, { z: "z", y: "y" }, (axis) =>
          changeModel((now) => ({ ...now, up: axis })),
        ),
      }}
    />
  );
}
