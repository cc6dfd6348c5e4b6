import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from "react";
import { typeset } from "../../../basis/phrases.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import type { Pane } from "../../../figures/flat/page.ts";
import { beginGesture, endGesture } from "../../state/history.ts";
import { getState } from "../../state/store.ts";
import { SHIFT_FACTOR } from "../../ui/control.ts";
import { deletePoint, movePoint, setWeight } from "./editing.ts";
import { ARROWS, coordinatesAt, holdWindow, selectPoint, type Spot } from "./navigation.ts";
import { pointFromView } from "./view-axes.ts";

/** A click that wobbles by fewer pixels selects without moving. */
const CLICK_SLOP = 3;
/** An arrow key moves the point by this many pixels. */
const KEY_PIXELS = 4;
/** What a key multiplies the weight by. On many keyboards "=" is "+" without Shift. */
const WEIGHT_FACTORS: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };
/** No factor would change a weight of 0, so it counts as this, which "+" takes to 0.1. */
const WEIGHT_FOR_ZERO = 0.08;

interface Props {
  readonly pane: Pane;
  /** The index of the control point. */
  readonly place: number;
  /** In the picture's coordinates. */
  readonly point: Vec3;
  readonly weight: number;
  readonly isSelected: boolean;
}

const spotOfPoint = (pane: Pane, [x, y]: Vec3): Spot => [pane.x(x) - pane.left, pane.y(y) - pane.top];

/** An invisible button over a control point, by which the pointer and the keyboard edit it. */
export function PointHandle(props: Props): ReactNode {
  const { pane, place, point, weight, isSelected } = props;
  const spot = spotOfPoint(pane, point);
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
      if (Math.hypot(dx, dy) < CLICK_SLOP) return;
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
      onKeyDown={(event) => editByKey(event, props)}
    />
  );
}

/** Arrows move the point, + and − change its weight, and Delete removes it. */
function editByKey(event: KeyboardEvent, { pane, place, point, weight }: Props): void {
  const spot = spotOfPoint(pane, point);
  const { key, shiftKey, currentTarget } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key in ARROWS) {
    const [dx, dy] = ARROWS[key].map((step) => step * KEY_PIXELS * (shiftKey ? SHIFT_FACTOR : 1));
    const [x, y] = coordinatesAt(pane, [spot[0] + dx, spot[1] + dy]);
    holdWindow(pane);
    // The shortcuts' listener ends this when the key is let go.
    beginGesture();
    // The other coordinate is kept as it is, and not rounded to a pixel.
    movePoint(place, pointFromView([dx ? x : point[0], dy ? y : point[1], point[2]]));
  } else if (key in WEIGHT_FACTORS) {
    setWeight(place, Number(((weight || WEIGHT_FOR_ZERO) * WEIGHT_FACTORS[key]).toPrecision(3)));
  } else if (key === "Delete" || key === "Backspace") {
    holdWindow(pane);
    deletePoint(place);
    (currentTarget.previousElementSibling as HTMLElement | null)?.focus();
  } else {
    return;
  }
  event.preventDefault();
}
