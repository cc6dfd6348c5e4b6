import { useState, lazy, Suspense, useRef, type PointerEvent, type ReactNode } from "react";
import { surfaceAlong } from "../../../geometry/evaluate/surface.ts";
import { netsOf, surfaceAt } from "../../../geometry/model.ts";
import { allRefs, pointAt, type PointRef, refKey } from "../../../geometry/operations/edit-points.ts";
import { add, scale, type Vec3 } from "../../../geometry/vector.ts";
import type { Rectangle } from "../../../figures/surface/panels.ts";
import { type Pixel, type Projection, projectionOf, type Size } from "../../../figures/surface/projection.ts";
import { addPoints, selectPoints, shifting, togglePoint } from "../../commands/editing.ts";
import { isComparing } from "../../state/comparison.ts";
import { getState, setState, useStore } from "../../state/store.ts";
import { useSize } from "../../ui/ViewLayout.tsx";
import { Gizmo } from "./Gizmo.tsx";
import { CLICK_SLOP, dragBox, dragSelection, isGrab, pointsNear } from "./dragging.ts";
import { isLargeNet } from "./scene/ControlNet.tsx";
import { sceneHandles } from "./scene/hooks.ts";
import { unstretched } from "../../../geometry/axes.ts";
import { patchCountOf, netOfPatch, inSpans } from "../../../geometry/spans.ts";

/** Beyond this many patches, points are looked for on a press only, not on every move. */
const MOST_HOVER_PATCHES = 1000;
/** In a dense net, this many points under the pointer are enough to find one in front. */
const MOST_RAYS = 24;
/** A control point within this many pixels is under the pointer. A finger is less exact than a mouse. */
const PICK_PIXELS = { touch: 20, other: 11 };

const Annotations = lazy(() => import("./comparison/Annotations.tsx"));

const UNMEASURED = { width: 1, height: 1 };

/** Turns the pointer into selections, drags and probes. What it leaves alone reaches the orbit controls. */
export function Viewport({ children }: { children: ReactNode }): ReactNode {
  // A press that may yet become a click, with the hidden point that such a click would select.
  const pressed = useRef<(Pixel & { hidden?: PointRef }) | null>(null);
  const [element, size = UNMEASURED] = useSize();

  const comparing = useStore(isComparing);
  const [box, setBox] = useState<Rectangle | null>(null);
  const isAnnotated = useStore(({ display }) => display.axes || display.labels) || comparing;

  const onPress = (event: PointerEvent): void => {
    pressed.current = null;
    if (!isGrab(event) || (event.target as Element).closest(".gizmo")) return;
    // Otherwise a slider would keep the arrow keys.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    const { ref, hidden } = pointUnder(event, size, comparing);
    const { isBoxing, display } = getState();
    if (display.net && !comparing && (isBoxing || (event.shiftKey && !ref)))
      return dragBox(event, pixelOf(event), setBox, (area) =>
        selectIn(area, size, event.shiftKey, ref ?? hidden),
      );
    if (!ref) {
      pressed.current = { ...pixelOf(event), hidden };
      return;
    }
    if (event.shiftKey) {
      event.stopPropagation();
      return togglePoint(ref);
    }
    dragPoint(event, ref, size);
  };

  const onRelease = (event: PointerEvent): void => {
    const from = pressed.current;
    const to = pixelOf(event);
    pressed.current = null;
    if (!from || Math.hypot(to.x - from.x, to.y - from.y) >= CLICK_SLOP) return;
    if (comparing) return sceneHandles.adoptAt?.(to);
    clickAt(to, event.shiftKey, from.hidden);
  };

  return (
    <div
      ref={element}
      className="viewport"
      onPointerDownCapture={onPress}
      onPointerMove={(event) => hover(event, size, comparing)}
      onPointerUp={onRelease}
    >
      {children}
      <Suspense>{isAnnotated && size.width > 1 && <Annotations size={size} />}</Suspense>
      {!comparing && <Gizmo size={size} />}
      {box && (
        <div
          className="selection-box"
          style={{ left: box.x, top: box.y, width: box.width, height: box.height }}
        />
      )}
    </div>
  );
}

function currentProjection(size: Size): Projection {
  const { camera, work, display } = getState();
  return projectionOf(camera, work.model.up, display.orthographic, size);
}

/**
 * `ref` is the point that a drag would move: one that can be seen or is selected. `hidden` is the nearest
 * point, seen or not, which a click selects if there is no `ref`.
 */
function pointUnder(
  event: PointerEvent,
  size: Size,
  comparing: boolean,
): { ref?: PointRef; hidden?: PointRef } {
  const { work, display, selection } = getState();
  if (!display.net || comparing) return {};
  const view = currentProjection(size);
  const reach = event.pointerType === "touch" ? PICK_PIXELS.touch : PICK_PIXELS.other;
  const near = pointsNear(netsOf(work.model), view, pixelOf(event), reach);
  const selected = new Set(selection.points.map(refKey));
  const ref = near.find(
    (each, k) => selected.has(refKey(each)) || (k < MOST_RAYS && isVisible(pointAt(work.model, each), view)),
  );
  return { ref, hidden: isLargeNet(netsOf(work.model)) ? undefined : near[0] };
}

/**
 * Points behind the surface count too, so that a box takes a whole ring. One too small for a drag was a
 * click.
 */
function selectIn({ x, y, width, height }: Rectangle, size: Size, adds: boolean, clicked?: PointRef): void {
  setState({ isBoxing: false });
  if (Math.hypot(width, height) < CLICK_SLOP) return clicked && clickPoint(clicked, adds);
  const { model } = getState().work;
  const { project } = currentProjection(size);
  const inside = allRefs(model).filter((ref) => {
    const place = project(pointAt(model, ref));
    return place.depth > 0 && place.x >= x && place.x <= x + width && place.y >= y && place.y <= y + height;
  });
  if (adds) addPoints(inside);
  else selectPoints(inside);
}

function clickPoint(ref: PointRef, adds: boolean): void {
  if (adds) togglePoint(ref);
  else selectPoints([ref]);
}

/** Moves the selection parallel to the screen, at the rate that keeps this point under the pointer. */
function dragPoint(event: PointerEvent, ref: PointRef, size: Size): void {
  const { work, selection } = getState();
  if (!selection.points.some((each) => refKey(each) === refKey(ref))) selectPoints([ref]);
  const { axes, unitsPerPixel } = currentProjection(size);
  const perPixel = unitsPerPixel(pointAt(work.model, ref));
  dragSelection(
    event,
    ({ x, y }) =>
      shifting(
        unstretched(
          add(scale(axes[0], x * perPixel), scale(axes[1], -y * perPixel)),
          getState().camera.stretch,
        ),
      ),
    () => selectPoints([ref]),
  );
}

/** Sets the cursor for what lies under the pointer, and moves the probe there. */
function hover(event: PointerEvent<HTMLElement>, size: Size, comparing: boolean): void {
  const { work, display } = getState();
  if (event.buttons !== 0) return;
  const isOverPoint =
    patchCountOf(work.model) <= MOST_HOVER_PATCHES && pointUnder(event, size, comparing).ref !== undefined;
  const backgroundCursor = display.probe || getState().isBoxing ? "crosshair" : "";
  event.currentTarget.style.cursor = isOverPoint ? "move" : backgroundCursor;
  const probe = display.probe && sceneHandles.placeUnder?.(pixelOf(event));
  if (probe) setState({ probe });
}

/** A click that missed every visible point selects a hidden one, places the probe or selects a patch. */
function clickAt(pixel: Pixel, adds: boolean, hidden?: PointRef): void {
  if (hidden && !getState().display.probe) return clickPoint(hidden, adds);
  if (adds) return;
  const hit = sceneHandles.placeUnder?.(pixel);
  if (hit && getState().display.probe) setState({ probe: hit });
  else
    setState({
      selection: { points: [], patch: hit ? netOfPatch(getState().work.model, hit.patch) : null },
    });
}

function pixelOf({ clientX, clientY, currentTarget }: PointerEvent): Pixel {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** A marker is drawn a hundredth of the way towards the eye, so one that lies in the surface shows. */
function isVisible(point: Vec3, { project }: Projection): boolean {
  const pixel = project(point);
  const { camera, work, display } = getState();
  const hit = sceneHandles.placeUnder?.(pixel);
  if (!hit) return true;
  const { depth } = project(surfaceAlong(surfaceAt(inSpans(work.model), hit.patch))(hit.x, hit.y).point);
  return depth >= pixel.depth - (display.orthographic ? 0.02 * camera.unit : 0.01 * pixel.depth);
}
