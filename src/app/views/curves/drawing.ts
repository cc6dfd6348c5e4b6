// Drawing a spline, one click for each control point.

import { BEZIER } from "../../../basis/basis.ts";
import { openSpline } from "../../../geometry/operations/new-splines.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { insertPoint, currentCurveSet, changeCurveSet, changePolygon } from "./editing.ts";
import { useEditor } from "./navigation.ts";
import { withClosed } from "./polygon-edits.ts";
import { SAMPLE } from "./curve-set.ts";
import { pointFromView } from "./view-axes.ts";

/** From now on, each click in the editor adds a control point to a new spline. */
export function startDrawing(): void {
  useEditor.setState({ drawing: { count: 0 } });
}

/** Ends the drawing, and keeps what has been drawn. */
export function stopDrawing(): void {
  useEditor.setState({ drawing: null });
}

/** Adds a point, given in the picture's coordinates. The spline exists from the second point on. */
export function drawPoint(point: Vec3): void {
  const { drawing } = useEditor.getState();
  if (!drawing) return;
  const { first, count } = drawing;
  if (!first) return useEditor.setState({ drawing: { first: point, count: 1 } });
  if (count > 1) {
    insertPoint(currentCurveSet().curve.points.length, pointFromView(point));
  } else {
    const isAdded = addSpline([first, point].map(pointFromView));
    if (!isAdded) return;
  }
  useEditor.setState({ drawing: { first, count: count + 1 }, point: count });
}

/** The new spline takes the place of the sample curve, and otherwise joins the curves that are there. */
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
