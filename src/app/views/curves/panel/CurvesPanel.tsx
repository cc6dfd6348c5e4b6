import type { ReactNode } from "react";
import { LupasError } from "../../../../basis/errors.ts";
import { counted } from "../../../../basis/phrases.ts";
import { add, boundsOf, diagonalOf } from "../../../../geometry/vector.ts";
import { changeSettings, changeWork } from "../../../state/history.ts";
import { useSettings, useStore } from "../../../state/store.ts";
import { actions, button, count, note } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { changeSheet } from "../editing.ts";
import { extrudeChosen, revolveChosen } from "../make-surface.ts";
import { resetWindow } from "../navigation.ts";
import { chosenCurve } from "../sheet.ts";
import { useSheet } from "../use-curves-figure.ts";
import { CompareSection } from "./CompareSection.tsx";
import { ConicSection } from "./ConicSection.tsx";
import { ConstructionSection } from "./ConstructionSection.tsx";
import { PointsSection } from "./PointsSection.tsx";

/** The sketch itself, or a copy of one of the model's curves, set a little aside. */
function addCurve(total: number): void {
  changeSheet(({ index, curve }) => {
    const shift = index !== null ? diagonalOf(boundsOf(curve.points)) / 10 : 0;
    const offset = Number(shift.toPrecision(1));
    return {
      index: total,
      curve: { ...curve, points: curve.points.map((point) => add(point, [offset, -offset, 0])) },
    };
  });
}

function deleteCurve(index: number): void {
  changeWork(({ model, figures, opened }) => ({
    opened,
    model: { ...model, curves: model.curves.toSpliced(index, 1) },
    figures: { ...figures, curves: { ...figures.curves, index: Math.max(index - 1, 0) } },
  }));
  resetWindow();
}

function showModelCurves(): void {
  changeSettings("curves", { sketch: undefined, variants: undefined, chosen: 0 });
  resetWindow();
}

function setDepth(depth: number): boolean {
  if (depth === 0) throw new LupasError("a depth of 0 would leave no surface");
  return changeSettings("curves", { depth });
}

export function CurvesPanel(): ReactNode {
  const sheet = useSheet();
  const curve = chosenCurve(sheet);
  const { depth } = useSettings("curves");
  const total = useStore((state) => state.work.model.curves.length);
  const { index } = sheet;
  return (
    <>
      <CompareSection sheet={sheet} />

      {curve.points.length === 3 && <ConicSection curve={curve} />}
      <PointsSection sheet={sheet} />
      <ConstructionSection curve={curve} />
      <Section title="Make a surface" open>
        <ControlPanel
          controls={{
            make: actions([
              { label: "Revolve", title: "Turn the curve about the y axis", run: revolveChosen },
              { label: "Extrude", title: "Drag the curve along z", run: extrudeChosen },
            ]),
            depth: { kind: "number", label: "Extrusion depth", value: depth, onChange: setDepth },
          }}
        />
      </Section>
      {index === null && (
        <Section title="Sketch" open>
          <ControlPanel
            controls={{
              what: note("This curve is saved with the figure. It is not in the 3D model or its exports."),
              add: button({ label: "Add to the model", run: () => addCurve(total) }),
              back: total > 0 && button({ label: "Back to the model's curves", run: showModelCurves }),
            }}
          />
        </Section>
      )}
      {index !== null && (
        <Section title="Curves in the model" open={total > 1}>
          <ControlPanel
            controls={{
              holdings: note(`The model has ${counted(total, "curve")}.`),
              index:
                total > 1 &&
                count("Curve", index, [0, total - 1], (next) => changeSettings("curves", { index: next })),
              edit: actions([
                { label: "Add curve", run: () => addCurve(total) },
                { label: "Delete curve", run: () => deleteCurve(index) },
              ]),
            }}
          />
        </Section>
      )}
    </>
  );
}
