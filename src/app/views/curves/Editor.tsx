// What the pointer and the keys do on the plot of the Curves view. While a spline is being drawn, a click adds its next
// point. Otherwise a click chooses a curve, and a double click inserts a control point.

import { useRef, type KeyboardEvent, type MouseEvent, type PointerEvent, type ReactNode } from "react";
import { curveProjector } from "../../../geometry/evaluate/search.ts";
import type { Pane } from "../../../figures/flat/page.ts";
import { changeSettings } from "../../state/history.ts";
import { PointHandle } from "./PointHandle.tsx";
import { currentCurveSet, insertPoint } from "./editing.ts";
import { coordinatesAt, holdWindow, type Spot, useEditor, useSelectedPoint } from "./navigation.ts";
import { CLICK_SLOP, panByKey, spotOf, usePanAndZoom } from "./pan-and-zoom.ts";
import { insertionAt } from "./polygon-edits.ts";
import { chosenCurve, type Settings } from "./curve-set.ts";
import { useHidesPolygon, useCurveSet } from "./use-curves-figure.ts";
import type { Curve } from "../../../geometry/model.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { endDrawingAt, drawPoint, stopDrawing } from "./drawing.ts";
import { type DrawnCurve, polygonOfDrawn, piecesOfDrawn } from "./drawn-curve.ts";
import { useSettings } from "../../state/store.ts";
import { curveInView, fromView } from "./view-axes.ts";

/** A click this near to a point or a curve hits it. */
const PICK_PIXELS = 8;

/** Lies over the plot: its background pans and zooms, and its handles edit the control points. */
export function Editor({ pane }: { pane: Pane }): ReactNode {
  const { along } = useSettings("curves");
  const curve = curveInView(chosenCurve(useCurveSet()), along);
  const hidesPolygon = useHidesPolygon();
  const { element, updateGrip, onPointerMove } = usePanAndZoom(pane);
  const pressedAt = useRef<Spot>([0, 0]);
  const drawing = useEditor((state) => state.drawing);

  const onPointerDown = (event: PointerEvent): void => {
    if (event.button === 2) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    pressedAt.current = spotOf(event);
    updateGrip(event, true);
  };
  const onDoubleClick = (event: MouseEvent): void => {
    if (event.target !== event.currentTarget || hidesPolygon || drawing) return;
    insertAt(pane, spotOf(event), curve, along);
  };
  const onClick = (event: MouseEvent): void => {
    const spot = spotOf(event);
    if (drawing) {
      const travel = Math.hypot(spot[0] - pressedAt.current[0], spot[1] - pressedAt.current[1]);
      if (travel < CLICK_SLOP) drawAt(pane, spot, pointsDrawn(drawing, curve.points));
    } else if (event.target === event.currentTarget) chooseCurveAt(pane, spot, along);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (drawing && ["Enter", "Escape"].includes(event.key)) return stopDrawing();
    panByKey(event, pane);
  };
  return (
    <div
      ref={element}
      className={drawing ? "curve-editor drawing" : "curve-editor"}
      role="group"
      aria-label="Curve editor. Arrow keys pan, or move the control point in focus."
      tabIndex={0}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={(event) => updateGrip(event, false)}
      onClick={onClick}
      onDoubleClick={onDoubleClick}
      onKeyDown={onKeyDown}
    >
      {drawing?.first && drawing.count === 1 && <FirstPoint pane={pane} point={drawing.first} />}
      {!hidesPolygon && !drawing && <PointHandles pane={pane} curve={curve} />}
    </div>
  );
}

/** Marks the first point of a drawing, while there is no curve yet to show it. */
function FirstPoint({ pane, point: [x, y] }: { pane: Pane; point: Vec3 }): ReactNode {
  return <span className="first-point" style={{ left: pane.x(x) - pane.left, top: pane.y(y) - pane.top }} />;
}

function PointHandles({ pane, curve: { points, weights } }: { pane: Pane; curve: DrawnCurve }): ReactNode {
  const selected = useSelectedPoint(points.length);
  return points.map((point, k) => (
    <PointHandle
      key={k}
      pane={pane}
      place={k}
      point={point}
      weight={weights?.[k] ?? 1}
      isSelected={k === selected}
    />
  ));
}

/** Until a drawing has its second point, `points` are still those of another curve. */
function pointsDrawn(
  { first, count }: { first?: Vec3; count: number },
  points: readonly Vec3[],
): readonly Vec3[] {
  if (count > 1) return points;
  return first ? [first] : [];
}

function pixelsBetween(pane: Pane, [x, y]: Vec3, spot: Spot): number {
  return Math.hypot(pane.x(x) - pane.left - spot[0], pane.y(y) - pane.top - spot[1]);
}

function insertAt(pane: Pane, spot: Spot, curve: DrawnCurve, along: Settings["along"]): void {
  const { points } = curve;
  // The second click of a pair may have ended a drawing, on a point that is there already.
  if (points.some((each) => pixelsBetween(pane, each, spot) < CLICK_SLOP)) return;
  const { place, point } = insertionAt(polygonOfDrawn(curve), ...coordinatesAt(pane, spot));
  holdWindow(pane);
  insertPoint(Math.min(place, points.length), fromView(point, along));
}

/** A click on a point that is already drawn ends the drawing, and any other adds a point. */
function drawAt(pane: Pane, spot: Spot, drawn: readonly Vec3[]): void {
  const hit = drawn.findIndex((each) => pixelsBetween(pane, each, spot) < PICK_PIXELS);
  if (hit >= 0) {
    if (drawn.length > 1) endDrawingAt(hit);
    return;
  }
  holdWindow(pane);
  drawPoint([...coordinatesAt(pane, spot), 0]);
}

/** Depth is ignored, so that the nearest curve is the one that looks nearest. */
function chooseCurveAt(pane: Pane, spot: Spot, along: Settings["along"]): void {
  const { all, index } = currentCurveSet();
  if (all.length === 1) return;
  const [x, y] = coordinatesAt(pane, spot);
  const gapTo = (piece: Curve): number =>
    curveProjector({ ...piece, points: piece.points.map(([a, b]) => [a, b, 0]) })([x, y, 0]).gap;
  const gaps = all.map((each) => Math.min(...piecesOfDrawn(curveInView(each, along)).map(gapTo)));
  const nearest = gaps.indexOf(Math.min(...gaps));
  if (nearest !== index && pane.x(x + gaps[nearest]) - pane.x(x) < PICK_PIXELS)
    changeSettings("curves", { index: nearest });
}
