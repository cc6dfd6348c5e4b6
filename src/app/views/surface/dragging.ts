import type { PointerEvent as ReactPointerEvent } from "react";
import type { Patch } from "../../../geometry/model.ts";
import type { PointRef } from "../../../geometry/operations/edit-points.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { selectionMover } from "../../commands/editing.ts";
import { beginGesture, endGesture } from "../../state/history.ts";
import { getState } from "../../state/store.ts";
import type { Pixel, Projection } from "./scene/projection.ts";

/** In pixels: a press that moves less is a click. */
export const CLICK_SLOP = 4;

/** The control point within `reach` pixels of the pointer; of several about as close, the one in front. */
export function pointNear(
  patches: readonly Patch[],
  projection: Projection,
  pixel: Pixel,
  reach: number,
): PointRef | undefined {
  let best: { ref: PointRef; away: number; depth: number } | undefined;
  patches.forEach(({ points }, patch) =>
    points.forEach((row, i) =>
      row.forEach((point, j) => {
        const { x, y, depth } = projection.project(point);
        if (depth <= 0 || Math.abs(x - pixel.x) > reach) return;
        const away = Math.hypot(x - pixel.x, y - pixel.y);
        const isBetter = !best || (Math.abs(away - best.away) < 2 ? depth < best.depth : away < best.away);
        if (away <= reach && isBetter) best = { ref: { patch, i, j }, away, depth };
      }),
    ),
  );
  return best?.ref;
}

/** Moves the selection with the pointer, as one undo step. `offsetOf` turns pixels travelled into a model offset. */
export function dragSelection(
  press: ReactPointerEvent,
  offsetOf: (travel: Pixel) => Vec3,
  onClick?: () => void,
): void {
  // The orbit controls never hear of this press, so the camera stays still.
  press.stopPropagation();
  const listening = new AbortController();
  let moveTo: ((offset: Vec3) => void) | undefined;
  const onMove = ({ pointerId, clientX, clientY }: PointerEvent): void => {
    const travel = { x: clientX - press.clientX, y: clientY - press.clientY };
    if (pointerId !== press.pointerId || (!moveTo && Math.hypot(travel.x, travel.y) < CLICK_SLOP)) return;
    // Escape has cancelled the gesture.
    if (moveTo && !getState().gesture) return listening.abort();
    if (!moveTo) beginGesture();
    (moveTo ??= selectionMover())(offsetOf(travel));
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
