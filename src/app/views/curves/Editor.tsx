import {
  useEffect,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type PointerEvent,
  type ReactNode,
} from "react";
import { flushSync } from "react-dom";
import { clamp } from "../../../basis/numbers.ts";
import { curveProjector } from "../../../geometry/evaluate/search.ts";
import type { Pane } from "../../../figures/flat/page.ts";
import { changeSettings } from "../../state/history.ts";
import { PointHandle } from "./PointHandle.tsx";
import { currentCurveSet, insertPoint } from "./editing.ts";
import {
  ARROWS,
  coordinatesAt,
  holdWindow,
  moveWindow,
  type Spot,
  useEditor,
  useSelectedPoint,
} from "./navigation.ts";
import { insertionAt } from "./polygon-edits.ts";
import { chosenCurve, type Settings } from "./curve-set.ts";
import { useHidesPolygon, useCurveSet } from "./use-curves-figure.ts";
import type { Curve } from "../../../geometry/model.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { endDrawingAt, drawPoint, stopDrawing } from "./drawing.ts";
import { type DrawnCurve, polygonOfDrawn, piecesOfDrawn } from "./drawn-curve.ts";
import { useSettings } from "../../state/store.ts";
import { curveInView, fromView } from "./view-axes.ts";

const PAN_PIXELS = 40;
const PICK_PIXELS = 8;
/** A click that wobbles by fewer pixels does not pan. */
const SLACK = 3;

/** The pointers that are down, where they started, and the pane as it was then. */
interface Grip {
  readonly pane: Pane;
  readonly from: ReadonlyMap<number, Spot>;
  readonly now: Map<number, Spot>;
}

function spotOf({ clientX, clientY, currentTarget }: MouseEvent | WheelEvent): Spot {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** The middle of one or two fingers, and how far apart they are. */
function spreadOf(spots: ReadonlyMap<number, Spot>): { middle: Spot; gap: number } {
  const [a, b = a] = spots.values();
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gap: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
}

/** Lies over the plot: its background pans and zooms, and its handles edit the control points. */
export function Editor({ pane }: { pane: Pane }): ReactNode {
  const { along } = useSettings("curves");
  const curve = curveInView(chosenCurve(useCurveSet()), along);
  const { points, weights } = curve;
  const selected = useSelectedPoint(points.length);
  const hidesPolygon = useHidesPolygon();
  const element = useRef<HTMLDivElement>(null);
  const grip = useRef<Grip>(null);
  const pressedAt = useRef<Spot>([0, 0]);
  const drawing = useEditor((state) => state.drawing);

  // React's own wheel listener is passive, so it could not keep a pinch from zooming the page.
  useEffect(() => {
    const listening = new AbortController();
    const zoom = (event: WheelEvent): void => zoomByWheel(event, pane);
    element.current?.addEventListener("wheel", zoom, { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, [pane]);

  const regrip = (event: PointerEvent, isDown: boolean): void => {
    const now = new Map(grip.current?.now);
    if (isDown) now.set(event.pointerId, spotOf(event));
    else now.delete(event.pointerId);
    grip.current = { pane, from: new Map(now), now };
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!grip.current?.now.has(event.pointerId)) return;
    followGrip(grip.current, event);
  };
  const onDoubleClick = (event: MouseEvent): void => {
    if (event.target !== event.currentTarget || hidesPolygon || drawing) return;
    insertAt(pane, spotOf(event), curve, along);
  };
  const onDrawingClick = (event: MouseEvent): void => {
    const spot = spotOf(event);
    if (Math.hypot(spot[0] - pressedAt.current[0], spot[1] - pressedAt.current[1]) >= SLACK) return;
    const drawn = drawing && drawing.count > 1 ? points : drawing?.first ? [drawing.first] : [];
    drawAt(pane, spot, drawn);
  };
  const onClick = (event: MouseEvent): void => {
    if (drawing) return onDrawingClick(event);
    if (event.target === event.currentTarget) chooseCurveAt(pane, spotOf(event), along);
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
      onPointerDown={(event) => {
        if (event.button === 2) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        pressedAt.current = spotOf(event);
        regrip(event, true);
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={(event) => regrip(event, false)}
      onClick={onClick}
      onDoubleClick={onDoubleClick}
      onKeyDown={onKeyDown}
    >
      {drawing?.first && drawing.count === 1 && (
        <span
          className="first-point"
          style={{ left: pane.x(drawing.first[0]) - pane.left, top: pane.y(drawing.first[1]) - pane.top }}
        />
      )}
      {!hidesPolygon &&
        !drawing &&
        points.map((point, k) => (
          <PointHandle
            key={k}
            pane={pane}
            place={k}
            point={point}
            weight={weights?.[k] ?? 1}
            isSelected={k === selected}
          />
        ))}
    </div>
  );
}

function zoomByWheel(event: WheelEvent, pane: Pane): void {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30) * (event.ctrlKey ? 5 : 1);
  flushSync(() => moveWindow(pane, spotOf(event), spotOf(event), Math.exp(-clamp(pixels, -300, 300) / 500)));
}

function panByKey(event: KeyboardEvent, pane: Pane): void {
  if (event.target !== event.currentTarget || !(event.key in ARROWS)) return;
  event.preventDefault();
  const [dx, dy] = ARROWS[event.key];
  moveWindow(pane, [PAN_PIXELS * dx, PAN_PIXELS * dy], [0, 0], 1);
}

/** Measures from where the grip began, so that the pane's own movement does not feed back into it. */
function followGrip({ pane: start, from, now }: Grip, event: PointerEvent): void {
  const before = spreadOf(from);
  const hasLeft = ({ middle }: typeof before): boolean =>
    Math.hypot(middle[0] - before.middle[0], middle[1] - before.middle[1]) >= SLACK;
  const wasAway = hasLeft(spreadOf(now));
  now.set(event.pointerId, spotOf(event));
  const after = spreadOf(now);
  if (now.size > 1 || wasAway || hasLeft(after))
    moveWindow(start, before.middle, after.middle, after.gap / before.gap);
}

function pixelsBetween(pane: Pane, [x, y]: Vec3, spot: Spot): number {
  return Math.hypot(pane.x(x) - pane.left - spot[0], pane.y(y) - pane.top - spot[1]);
}

function insertAt(pane: Pane, spot: Spot, curve: DrawnCurve, along: Settings["along"]): void {
  const { points } = curve;
  // The second click of a pair may have ended a drawing, on a point that is there already.
  if (points.some((each) => pixelsBetween(pane, each, spot) < SLACK)) return;
  const { place, point } = insertionAt(polygonOfDrawn(curve), ...coordinatesAt(pane, spot));
  holdWindow(pane);
  insertPoint(Math.min(place, points.length), fromView(point, along));
}

/** A click on a point that is already drawn ends the drawing, and any other adds a point. */
function drawAt(pane: Pane, spot: Spot, drawn: readonly Vec3[]): void {
  const hit = drawn.findIndex((each) => pixelsBetween(pane, each, spot) < PICK_PIXELS);
  if (hit >= 0) return drawn.length > 1 ? endDrawingAt(hit) : undefined;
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
