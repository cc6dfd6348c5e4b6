import { useMemo, useState, type ReactNode } from "react";
import { kernelOf } from "../../basis/basis.ts";
import { typeset } from "../../basis/phrases.ts";
import { axesOf } from "../../geometry/axes.ts";
import { curveHeight, surfaceHeight } from "../../geometry/evaluate/height.ts";
import { degreeOf, modelBounds, surfaceAt } from "../../geometry/model.ts";
import { centreOf } from "../../geometry/vector.ts";
import { setDisplay, setState, useModel } from "../state/store.ts";
import { ControlPanel } from "../ui/ControlPanel.tsx";
import { Readout } from "../ui/Section.tsx";
import { content, type Control } from "../ui/control.ts";
import { inSpans } from "../../geometry/spans.ts";

/** The significant digits of a height, and of the place that is read until one is typed. */
const SHOWN_DIGITS = 7;

/**
 * Reads the height of the model's surface, or of its curves, at a place that is typed. On a surface the probe
 * goes there.
 */
export default function HeightControls({ of }: { of: "surface" | "curves" }): ReactNode {
  const given = useModel();
  const model = useMemo(() => inSpans(given), [given]);
  const [typed, setTyped] = useState<readonly number[]>();
  const place =
    typed ?? centreOf(modelBounds(model)).map((middle) => Number(middle.toPrecision(SHOWN_DIGITS)));
  const [x, y] = place;
  const found = useMemo(
    () => (of === "surface" ? surfaceHeight(model, x, y) : curveHeight(model.curves, x)),
    [model, of, x, y],
  );
  const { names } = axesOf(model);
  const heightAxis = of === "surface" ? 2 : 1;

  const moveTo = (next: readonly number[]): void => {
    setTyped(next);
    const hit = of === "surface" && surfaceHeight(model, next[0], next[1]);
    if (!hit) return;
    // The probe is placed by positions along the shape, not by parameters.
    const [across, along] = (["u", "v"] as const).map((direction) =>
      kernelOf(surfaceAt(model, hit.patch)[direction]).positionOf(
        degreeOf(model.patches[hit.patch], direction),
        hit[direction],
      ),
    );
    setState({ probe: { patch: hit.patch, x: across, y: along } });
    setDisplay({ probe: true });
  };
  const coordinate = (k: number): Control => ({
    kind: "number",
    label: `At ${names[k]}`,
    value: place[k],
    onChange: (value) => moveTo(place.with(k, value)),
  });
  const heights = found
    ? [found.point[heightAxis], ...found.below].map((height) => typeset(height, SHOWN_DIGITS)).join(", ")
    : "outside the model";
  return (
    <ControlPanel
      controls={{
        x: coordinate(0),
        y: of === "surface" && coordinate(1),
        height: content(
          <output aria-label="Height at the place">
            <Readout rows={{ [names[heightAxis]]: heights }} />
          </output>,
        ),
      }}
    />
  );
}
