import type { ReactNode } from "react";
import { typeset } from "../../../../basis/phrases.ts";
import { elevateCurve } from "../../../../geometry/operations/elevate.ts";
import { reduceCurve } from "../../../../geometry/operations/reduce.ts";
import { notify } from "../../../state/notices.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { actions, type Control, weightControl } from "../../../ui/control.ts";
import { changePolygon, currentSheet, deletePoint, insertPoint, movePoint, setWeight } from "../editing.ts";
import { useSelectedPoint } from "../navigation.ts";
import { midpoint } from "../polygon-edits.ts";
import { chosenCurve, type Sheet } from "../sheet.ts";

function reduceDegree(): void {
  const { error } = reduceCurve(currentSheet().curve);
  if (changePolygon((curve) => reduceCurve(curve).curve))
    notify(`The curve moved by at most ${typeset(error, 3)}.`);
}

export function PointsSection({ sheet }: { sheet: Sheet }): ReactNode {
  const { points, weights } = chosenCurve(sheet);
  const place = useSelectedPoint(points.length);
  const point = points[place];
  const leg = Math.min(place + 1, points.length - 1);
  const coordinate = (label: string, axis: number): Control => ({
    kind: "number",
    label,
    value: point[axis],
    onChange: (value) => {
      const [x, y, z] = point.with(axis, value);
      return movePoint(place, [x, y, z]);
    },
  });
  return (
    <Section title="Control points" open>
      <div role="group" aria-label={`Coordinates of point ${place}`}>
        <ControlPanel
          className="point-coordinates"
          controls={{ x: coordinate("x", 0), y: coordinate("y", 1), z: coordinate("z", 2) }}
        />
      </div>
      <ControlPanel
        controls={{
          weight: weightControl("Weight", weights?.[place] ?? 1, (weight) => setWeight(place, weight)),
          point: actions(
            [
              { label: "Add point", run: () => insertPoint(leg, midpoint(points[leg - 1], points[leg])) },
              { label: "Delete point", disabled: points.length === 2, run: () => deletePoint(place) },
            ],
            `Point ${place}`,
          ),
          degree: actions(
            [
              {
                label: "Elevate",
                title: "One more point, and the same curve",
                run: () => changePolygon(elevateCurve),
              },
              {
                label: "Reduce",
                title: "The nearest curve with one point fewer",
                disabled: points.length === 2,
                run: reduceDegree,
              },
            ],
            "Degree",
          ),
        }}
      />
    </Section>
  );
}
