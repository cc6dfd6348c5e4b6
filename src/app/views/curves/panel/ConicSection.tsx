import type { ReactNode } from "react";
import { outcomeOf } from "../../../../basis/errors.ts";
import type { Curve } from "../../../../geometry/model.ts";
import { conicSegment, nearestCircularArc, standardForm } from "../../../../geometry/operations/conics.ts";
import { actions, content } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Readout, Section } from "../../../ui/Section.tsx";
import { conicName } from "../curves-figure.ts";
import { changeChosen } from "../editing.ts";

function asParabola(curve: Curve): Curve {
  const [start, corner, end] = standardForm(curve).points;
  const { points, weights } = conicSegment([start, corner, end], "parabola", curve.basis);
  return { ...curve, points, weights };
}

/** Names the conic that a quadratic curve lies on, and offers to make it a parabola or a circular arc. */
export function ConicSection({ curve }: { curve: Curve }): ReactNode {
  const { value: name = "undefined" } = outcomeOf(() => conicName(curve));
  return (
    <Section title="Conic" open>
      <ControlPanel
        controls={{
          type: content(<Readout rows={{ "Conic type": name }} />),
          make: actions([
            { label: "Make parabola", run: () => changeChosen(asParabola) },
            { label: "Make circular arc", run: () => changeChosen(nearestCircularArc) },
          ]),
        }}
      />
    </Section>
  );
}
