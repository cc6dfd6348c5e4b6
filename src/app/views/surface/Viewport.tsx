import { useRef, type PointerEvent, type ReactNode } from "react";
import { pointAt, refKey, type PointRef } from "../../../geometry/operations/edit-points.ts";
import { add, scale } from "../../../geometry/vector.ts";
import { selectPoints, togglePoint } from "../../commands/editing.ts";
import { getState, setState } from "../../state/store.ts";
import { useSize } from "../../ui/ViewLayout.tsx";
import { CLICK_SLOP, dragSelection, pointNear } from "./dragging.ts";
import { MoveGizmo } from "./MoveGizmo.tsx";
import { sceneHandles } from "./scene/hooks.ts";
import { projectionOf, type Pixel, type Projection } from "./scene/projection.ts";

/** Beyond this many patches, points are looked for on a press only, not on every move. */
const MOST_HOVER_PATCHES = 1000;
const UNMEASURED = { width: 1, height: 1 };

/** Turns the pointer into selections, drags and probes. What it leaves alone reaches the orbit controls. */
export function Viewport({ children }: { children: ReactNode }): ReactNode {
  const pressed = useRef<Pixel | null>(null);
  const [element, size = UNMEASURED] = useSize();

  const projection = (): Projection => {
    const { camera, work, display } = getState();
    return projectionOf(camera, work.model.up, display.orthographic, size);
  };
  const pointUnder = (event: PointerEvent): PointRef | undefined => {
    const { work, display } = getState();
    return display.net
      ? pointNear(work.model.patches, projection(), pixelOf(event), event.pointerType === "touch" ? 20 : 11)
      : undefined;
  };

  const onPress = (event: PointerEvent): void => {
    pressed.current = null;
    if (event.button !== 0 || !event.isPrimary || (event.target as Element).closest(".move-gizmo")) return;
    // Otherwise a slider would keep the arrow keys.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    const ref = pointUnder(event);
    if (!ref) return void (pressed.current = pixelOf(event));
    if (event.shiftKey) {
      event.stopPropagation();
      return togglePoint(ref);
    }
    const { work, selection } = getState();
    if (!selection.points.some((each) => refKey(each) === refKey(ref))) selectPoints([ref]);
    const { axes, unitsPerPixel } = projection();
    const perPixel = unitsPerPixel(pointAt(work.model, ref));
    dragSelection(
      event,
      ({ x, y }) => add(scale(axes[0], x * perPixel), scale(axes[1], -y * perPixel)),
      () => selectPoints([ref]),
    );
  };

  const onMove = (event: PointerEvent<HTMLElement>): void => {
    const { work, display } = getState();
    if (event.buttons !== 0) return;
    const isOverPoint = work.model.patches.length <= MOST_HOVER_PATCHES && pointUnder(event) !== undefined;
    event.currentTarget.style.cursor = isOverPoint ? "move" : display.probe ? "crosshair" : "";
    const probe = display.probe && sceneHandles.surfaceAt?.(pixelOf(event));
    if (probe) setState({ probe });
  };

  const onRelease = (event: PointerEvent): void => {
    const [from, to] = [pressed.current, pixelOf(event)];
    pressed.current = null;
    if (!from || Math.hypot(to.x - from.x, to.y - from.y) >= CLICK_SLOP || event.shiftKey) return;
    const hit = sceneHandles.surfaceAt?.(to);
    if (hit && getState().display.probe) setState({ probe: hit });
    else setState({ selection: { points: [], patch: hit?.patch ?? null } });
  };

  return (
    <div
      ref={element}
      className="viewport"
      onPointerDownCapture={onPress}
      onPointerMove={onMove}
      onPointerUp={onRelease}
    >
      {children}
      <MoveGizmo size={size} />
    </div>
  );
}

function pixelOf({ clientX, clientY, currentTarget }: PointerEvent): Pixel {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}
