import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from "react";
import { typeset } from "../../../basis/phrases.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import type { Pane } from "../../../figures/flat/page.ts";
import { beginGesture, endGesture } from "../../state/history.ts";
import { getState } from "../../state/store.ts";
import { deletePoint, movePoint, setWeight } from "./editing.ts";
import { ARROWS, coordinatesAt, holdWindow, selectPoint, type Spot } from "./navigation.ts";
import { pointFromView } from "./view-axes.ts";

/** A click that wobbles by fewer pixels selects without moving. */
const SLACK = 3;
const KEY_PIXELS = 4;
const WEIGHT_FACTORS: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };

interface Props {
  readonly pane: Pane;
  readonly place: number;
  readonly point: Vec3;
  readonly weight: number;
  readonly isSelected: boolean;
}

export function PointHandle({ pane, place, point, weight, isSelected }: Props): ReactNode {
  const spot: Spot = [pane.x(point[0]) - pane.left, pane.y(point[1]) - pane.top];
  const drag = useRef<{ pointer: Spot; spot: Spot; hasMoved: boolean }>(null);

  const onPointerDown = (event: PointerEvent): void => {
    event.stopPropagation();
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { pointer: [event.clientX, event.clientY], spot, hasMoved: false };
    selectPoint(place);
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!drag.current) return;
    const { pointer, spot: from, hasMoved } = drag.current;
    const [dx, dy] = [event.clientX - pointer[0], event.clientY - pointer[1]];
    if (!hasMoved) {
      if (Math.hypot(dx, dy) < SLACK) return;
      drag.current.hasMoved = true;
      holdWindow(pane);
      beginGesture();
    }
    // Undo during a drag cancels its gesture.
    if (getState().gesture)
      movePoint(place, pointFromView([...coordinatesAt(pane, [from[0] + dx, from[1] + dy]), point[2]]));
  };
  const endDrag = (): void => {
    drag.current = null;
    endGesture();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, currentTarget } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) {
      const [dx, dy] = ARROWS[key].map((step) => step * KEY_PIXELS * (shiftKey ? 10 : 1));
      const [x, y] = coordinatesAt(pane, [spot[0] + dx, spot[1] + dy]);
      holdWindow(pane);
      // The shortcuts' listener ends this when the key is let go.
      beginGesture();
      movePoint(place, pointFromView([dx ? x : point[0], dy ? y : point[1], point[2]]));
    } else if (key in WEIGHT_FACTORS) {
      setWeight(place, Number(((weight || 0.08) * WEIGHT_FACTORS[key]).toPrecision(3)));
    } else if (key === "Delete" || key === "Backspace") {
      holdWindow(pane);
      deletePoint(place);
      (currentTarget.previousElementSibling as HTMLElement | null)?.focus();
    } else {
      return;
    }
    event.preventDefault();
  };
  return (
    <button
      className="point-handle"
      style={{ left: spot[0], top: spot[1] }}
      aria-label={`Control point ${place}`}
      aria-current={isSelected}
      title={`(${typeset(point[0])}, ${typeset(point[1])}), weight ${typeset(weight)}`}
      onFocus={() => selectPoint(place)}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={endDrag}
      onKeyDown={onKeyDown}
    />
  );
}
