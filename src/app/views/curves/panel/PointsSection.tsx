import type { ReactNode } from "react";
import { typeset } from "../../../../basis/phrases.ts";
import { elevateCurve } from "../../../../geometry/operations/elevate.ts";
import { reduceCurve } from "../../../../geometry/operations/reduce.ts";
import { notify } from "../../../state/notices.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { actions, button, type Control, type Controls, toggle, weightControl } from "../../../ui/control.ts";
import {
  changePolygon,
  currentCurveSet,
  deletePoint,
  insertPoint,
  movePoint,
  setWeight,
} from "../editing.ts";
import { useSelectedPoint } from "../navigation.ts";
import { midpoint, withClosed } from "../polygon-edits.ts";
import { chosenCurve, type CurveSet } from "../curve-set.ts";
import { LIMITS } from "../../../../basis/arguments.ts";
import { ratioOf } from "../../../../basis/basis.ts";
import type { SplineDirection } from "../../../../basis/spline.ts";
import { ownRatioAt, withOwnRatio, spansAtPoint } from "../../../../geometry/operations/knots.ts";

function reduceDegree(): void {
  const { error } = reduceCurve(currentCurveSet().curve);
  if (changePolygon((curve) => reduceCurve(curve).curve))
    notify(`The curve moved by at most ${typeset(error, 3)}.`);
}

/** The selected point's own ratio q, which tightens the spline near it, and whether the spline is closed. */
function splineControls(curveSet: CurveSet, direction: SplineDirection, place: number): Controls {
  const { points, basis } = chosenCurve(curveSet);
  const own = ownRatioAt(direction, points.length, place);
  const usual = ratioOf(basis);
  const tighten = (ratio: number | null): boolean =>
    changePolygon((curve) => ({
      ...curve,
      splineDirection: withOwnRatio(direction, points.length, [place], ratio),
    }));
  return {
    ratio: spansAtPoint(direction, points.length, place).length > 0 && {
      kind: "number",
      label: "Point’s own q",
      // A ratio and its inverse give the same shape.
      value: own ?? Math.min(usual, 1 / usual),
      limits: [LIMITS.minRatio, LIMITS.maxRatio],
      slider: { range: [LIMITS.minRatio, 1], log: true },
      onChange: tighten,
    },
    follow: own !== null && button({ label: "Follow q again", run: () => tighten(null) }),
    closed: toggle("Closed", direction.closed ?? false, (closed) =>
      changePolygon((curve) => withClosed(curve, closed)),
    ),
  };
}

/** The selected control point, and the commands that change the number of points. */
export function PointsSection({ curveSet }: { curveSet: CurveSet }): ReactNode {
  const { points, weights, splineDirection } = chosenCurve(curveSet);
  const place = useSelectedPoint(points.length);
  const point = points[place];
  // A new point goes after the selected one, or before it if that is the last.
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
          ...(splineDirection && splineControls(curveSet, splineDirection, place)),
          degree:
            !splineDirection &&
            actions(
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
