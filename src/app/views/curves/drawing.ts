// Drawing a spline, one click for each control point.

import { BEZIER } from "../../../basis/basis.ts";
import { openSpline } from "../../../geometry/operations/new-splines.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { insertPoint, currentCurveSet, changeCurveSet, changePolygon } from "./editing.ts";
import { useEditor } from "./navigation.ts";
import { withClosed } from "./polygon-edits.ts";
import { SAMPLE } from "./curve-set.ts";
import { pointFromView } from "./view-axes.ts";

export function startDrawing(): void {
  useEditor.setState({ drawing: { count: 0 } });
}

export function stopDrawing(): void {
  useEditor.setState({ drawing: null });
}

/** The point is one of the picture. There is a curve from the second point on. It takes the place of the sample, and otherwise joins what is there. */
export function drawPoint(point: Vec3): void {
  const { drawing } = useEditor.getState();
  if (!drawing) return;
  const { first, count } = drawing;
  if (!first) return useEditor.setState({ drawing: { first: point, count: 1 } });
  if (count > 1) insertPoint(currentCurveSet().curve.points.length, pointFromView(point));
  else if (!addSpline([first, point].map(pointFromView))) return;
  useEditor.setState({ drawing: { first, count: count + 1 }, point: count });
}

function addSpline(points: readonly Vec3[]): boolean {
  const curve = { basis: BEZIER, points, splineDirection: openSpline(points.length) };
  return changeCurveSet(
    (curveSet) => {
      const others = curveSet.curve === SAMPLE.curve ? [] : curveSet.all;
      return { all: [...others, curve], index: others.length, variants: [], chosen: 0 };
    },
    { construction: "none" },
  );
}

/** A click on the first point closes the spline, and one on any other ends it. */
export function endDrawingAt(place: number): void {
  if (place === 0 && currentCurveSet().curve.points.length > 2)
    changePolygon((curve) => withClosed(curve, true));
  stopDrawing();
}
