import type { ReactNode } from "react";
import { formatNumber } from "../../../../basis/phrases.ts";
import { modelSize } from "../../../../geometry/model.ts";
import { MAX_SEGMENTS, SAMPLINGS, TOLERANCE_RANGE } from "../../../state/settings.ts";
import { setDisplay, useDisplay, useStore } from "../../../state/store.ts";
import { choice, content, count } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";

/** The slider ends here. More segments can be typed. */
const SEGMENTS_SLIDER_END = 128;

/** Chooses where the surface is tessellated, and how finely. */
export function MeshControls(): ReactNode {
  const { path, sampling, tolerance, segments } = useDisplay();
  const size = useStore((state) => modelSize(state.work.model));
  const byTolerance = sampling === "tolerance";
  return (
    <ControlPanel
      controls={{
        path: choice("Tessellation", path, { shader: "Vertex shader", cpu: "CPU" }, (value) =>
          setDisplay({ path: value }),
        ),
        sampling: choice("Sampling", sampling, SAMPLINGS, (value) => setDisplay({ sampling: value })),
        tolerance: byTolerance && {
          kind: "number",
          label: "Tolerance",
          value: tolerance,
          limits: TOLERANCE_RANGE,
          slider: { range: [1e-5, 1e-2], log: true },
          onChange: (value) => setDisplay({ tolerance: value }),
        },
        note:
          byTolerance &&
          content(
            <p className="note">
              A share of the model’s size: {formatNumber(tolerance * size, 3)} in its units.
            </p>,
          ),
        segments:
          !byTolerance &&
          count(
            "Segments",
            segments,
            [1, MAX_SEGMENTS],
            (value) => setDisplay({ segments: value }),
            SEGMENTS_SLIDER_END,
          ),
      }}
    />
  );
}
