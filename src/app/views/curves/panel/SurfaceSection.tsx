import { type ReactNode, useState } from "react";
import { LupasError } from "../../../../basis/errors.ts";
import { changeSettings } from "../../../state/history.ts";
import { useSettings, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { actions, choice, type Controls, count, toggle } from "../../../ui/control.ts";
import { currentCurveSet } from "../editing.ts";
import { extrudeChosen, loftAll, revolveChosen } from "../make-surface.ts";
import { chainOf, type Settings } from "../curve-set.ts";
import { USUAL_RING_POINTS } from "../../../../geometry/operations/from-curve.ts";
import { useCurveSet } from "../use-curves-figure.ts";
import { hasSurface } from "../../../../geometry/model.ts";

const change = (fields: Partial<Settings>): boolean => changeSettings("curves", fields);

function setDepth(depth: number): boolean {
  if (depth === 0) throw new LupasError("a depth of 0 would leave no surface");
  return change({ depth });
}

/** The commands that make a surface from the curves, and their settings. */
export function SurfaceSection(): ReactNode {
  const isSpline = useCurveSet().curve.splineDirection !== undefined;
  const settings = useSettings("curves");
  const { depth, axis, addsSurface = false } = settings;
  const hasSections = useStore(() => chainOf(currentCurveSet()).length < currentCurveSet().all.length);
  const hasModel = useStore(({ work }) => hasSurface(work.model));
  const [loftsSpline, setLoftsSpline] = useState(true);
  return (
    <Section title="Make a surface" open>
      <ControlPanel
        controls={{
          make: actions([
            { label: "Revolve", title: `Turn the curve about the ${axis} axis`, run: revolveChosen },
            { label: "Extrude", title: "Drag the curve towards the eye", run: extrudeChosen },
            ...(hasSections
              ? [
                  {
                    label: "Loft",
                    title: "A smooth surface through all the curves, in their order",
                    run: () => loftAll(loftsSpline),
                  },
                ]
              : []),
          ]),
          asSpline: hasSections && toggle("Loft as a spline", loftsSpline, setLoftsSpline),
          adds: hasModel && toggle("Add to the model", addsSurface, (next) => change({ addsSurface: next })),
          ...revolveControls(settings, isSpline),
          depth: {
            kind: "number",
            label: hasSections ? "Depth, or spacing" : "Extrusion depth",
            value: depth,
            onChange: setDepth,
          },
        }}
      />
    </Section>
  );
}

function revolveControls(
  { angle, axis, offset, ringPoints = USUAL_RING_POINTS }: Settings,
  isSpline: boolean,
): Controls {
  return {
    axis: choice("Revolve about", axis, { x: "x", y: "y", z: "z" }, (next) => change({ axis: next })),
    offset: {
      kind: "number",
      label: `Axis at ${axis === "x" ? "y" : "x"}`,
      value: offset,
      onChange: (next) => change({ offset: next }),
    },
    angle: {
      kind: "number",
      label: "Angle",
      value: angle,
      limits: [-360, 360],
      slider: { range: [15, 360] },
      whole: true,
      onChange: (next) => change({ angle: next }),
    },
    ring:
      isSpline &&
      Math.abs(angle) === 360 &&
      count("Points in a ring", ringPoints, [3, 100], (next) => change({ ringPoints: next }), 24),
  };
}
