// Finds the control points near the pointer, and follows a drag from its press to its release.

import type { PointerEvent as ReactPointerEvent } from "react";
import type { Patch } from "../../../geometry/model.ts";
import type { PointRef } from "../../../geometry/operations/edit-points.ts";
import type { Rectangle } from "../../../figures/surface/panels.ts";
import type { Pixel, Projection } from "../../../figures/surface/projection.ts";
import { type Move, selectionMover } from "../../commands/editing.ts";
import { beginGesture, endGesture } from "../../state/history.ts";
import { getState } from "../../state/store.ts";

/** In pixels: a press that moves less is a click. */
export const CLICK_SLOP = 4;
/**
 * Distances from the pointer are rounded to this many pixels, so that points about as near are sorted by
 * depth.
 */
const TIE_PIXELS = 2;

/**
 * The control points within `reach` pixels of the pointer, the nearest first; of two about as near, the one
 * in front.
 */
export function pointsNear(
  patches: readonly Patch[],
  projection: Projection,
  pixel: Pixel,
  reach: number,
): PointRef[] {
  const found: { ref: PointRef; away: number; depth: number }[] = [];
  patches.forEach(({ points }, patch) =>
    points.forEach((row, i) =>
      row.forEach((point, j) => {
        const { x, y, depth } = projection.project(point);
        if (depth <= 0 || Math.abs(x - pixel.x) > reach) return;
        const away = Math.hypot(x - pixel.x, y - pixel.y);
        if (away <= reach) found.push({ ref: { patch, i, j }, away: Math.round(away / TIE_PIXELS), depth });
      }),
    ),
  );
  return found.sort((a, b) => a.away - b.away || a.depth - b.depth).map(({ ref }) => ref);
}

/** Whether a press may move points. Any other button, or Ctrl or ⌘, is the camera's. */
export function isGrab({ button, isPrimary, ctrlKey, metaKey }: ReactPointerEvent): boolean {
  return button === 0 && isPrimary && !ctrlKey && !metaKey;
}

/**
 * Moves the selection with the pointer, as one undo step. `moveFor` turns the pixels travelled into a move.
 */
export function dragSelection(
  press: ReactPointerEvent,
  moveFor: (travel: Pixel) => Move,
  onClick?: () => void,
): void {
  // The orbit controls never hear of this press, so the camera stays still.
  press.stopPropagation();
  const listening = new AbortController();
  let moveTo: ((move: Move) => unknown) | undefined;
  const onMove = ({ pointerId, clientX, clientY }: PointerEvent): void => {
    const travel = { x: clientX - press.clientX, y: clientY - press.clientY };
    if (pointerId !== press.pointerId || (!moveTo && Math.hypot(travel.x, travel.y) < CLICK_SLOP)) return;
    // Escape has cancelled the gesture.
    if (moveTo && !getState().gesture) return listening.abort();
    if (!moveTo) {
      beginGesture();
      moveTo = selectionMover();
    }
    moveTo(moveFor(travel));
  };
  const onRelease = ({ pointerId }: PointerEvent): void => {
    if (pointerId !== press.pointerId) return;
    listening.abort();
    if (moveTo) endGesture();
    else onClick?.();
  };
  addEventListener("pointermove", onMove, listening);
  addEventListener("pointerup", onRelease, listening);
  addEventListener("pointercancel", onRelease, listening);
}

/** Shows a box from the press to the pointer, and hands it over when the pointer is let go. */
export function dragBox(
  press: ReactPointerEvent,
  start: Pixel,
  show: (box: Rectangle | null) => void,
  onDone: (box: Rectangle) => void,
): void {
  press.stopPropagation();
  const listening = new AbortController();
  const boxTo = ({ clientX, clientY }: PointerEvent): Rectangle => {
    const [dx, dy] = [clientX - press.clientX, clientY - press.clientY];
    return {
      x: start.x + Math.min(dx, 0),
      y: start.y + Math.min(dy, 0),
      width: Math.abs(dx),
      height: Math.abs(dy),
    };
  };
  const end = (): void => {
    listening.abort();
    show(null);
  };
  const onRelease = (event: PointerEvent): void => {
    end();
    onDone(boxTo(event));
  };
  addEventListener("pointermove", (event) => show(boxTo(event)), listening);
  addEventListener("pointerup", onRelease, listening);
  addEventListener("pointercancel", end, listening);
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), listening);
}
