import type { ReactNode } from "react";
import { intervalOf } from "../../../../basis/basis.ts";
import { outcomeOf } from "../../../../basis/errors.ts";
import { typeset } from "../../../../basis/phrases.ts";
import { evaluateCurve } from "../../../../geometry/evaluate/curve.ts";
import { changeSettings } from "../../../state/history.ts";
import { useSettings } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Readout, Section } from "../../../ui/Section.tsx";
import { choice, note, content, toggle } from "../../../ui/control.ts";
import { between } from "../../../../basis/numbers.ts";
import { type DrawnCurve, placeAlong } from "../drawn-curve.ts";

const FORMS = { none: "Hidden", first: "First form (affine)", second: "Second form" };

/**
 * The parameter t with the point and curvature there, and the switches for the overlays. The settings hold t
 * as a share of its interval, so that it suits curves on different intervals.
 */
export function ConstructionSection({ curve }: { curve: DrawnCurve }): ReactNode {
  const { share, construction, comb, hull } = useSettings("curves");
  const range = intervalOf(curve.basis, curve.points.length - 1);
  const t = between(range, share);
  const { value: here } = outcomeOf(() => {
    const place = placeAlong(curve, share);
    return evaluateCurve(place.piece, place.t);
  });
  const isFlat = curve.points.every(([, , z]) => z === 0);
  const rows = here && {
    "Point at t": here.point
      .slice(0, isFlat ? 2 : 3)
      .map((value) => typeset(value))
      .join(", "),
    Curvature: here.curvature === null ? "undefined" : typeset(here.curvature),
  };
  return (
    <Section title="Construction" open={!curve.splineDirection}>
      <ControlPanel
        controls={{
          t: {
            kind: "number",
            label: "t",
            value: t,
            limits: range,
            slider: { range },
            onChange: (value) =>
              changeSettings("curves", { share: (value - range[0]) / (range[1] - range[0]) }),
          },
          form:
            curve.basis.family === "formula"
              ? note("A typed basis may not have a de Casteljau construction, so none is drawn.")
              : choice("de Casteljau", construction, FORMS, (form) =>
                  changeSettings("curves", { construction: form }),
                ),
          comb: toggle("Curvature comb", comb, (on) => changeSettings("curves", { comb: on })),
          hull: toggle("Convex hull", hull, (on) => changeSettings("curves", { hull: on })),
          here: rows && content(<Readout rows={rows} />),
        }}
      />
    </Section>
  );
}
