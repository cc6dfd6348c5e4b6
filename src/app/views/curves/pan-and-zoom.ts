// Turns drags, pinches, the wheel and the arrow keys into movements of the editor's window.

import {
  useEffect,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type PointerEvent,
  type RefObject,
} from "react";
import { flushSync } from "react-dom";
import { clamp } from "../../../basis/numbers.ts";
import type { Pane } from "../../../figures/flat/page.ts";
import { ARROWS, moveWindow, type Spot } from "./navigation.ts";

/** An arrow key pans by this many pixels. */
const PAN_PIXELS = 40;
/** A click that wobbles by fewer pixels does not pan. */
export const CLICK_SLOP = 3;
/** How the wheel zooms. All its movements are first converted to pixels. */
const WHEEL = {
  /** For a browser that reports lines. */
  pixelsPerLine: 30,
  /** A pinch on a trackpad arrives as small wheel movements with Ctrl held. */
  pinchGain: 5,
  /** One event counts for no more than this. */
  mostPixels: 300,
  /** This many pixels zoom by a factor of e. */
  pixelsPerE: 500,
};

/** The pointers that are down, where they started, and the pane as it was then. */
interface Grip {
  readonly pane: Pane;
  readonly from: ReadonlyMap<number, Spot>;
  readonly now: Map<number, Spot>;
}

/** Where an event happened, within the element that is listening for it. */
export function spotOf({ clientX, clientY, currentTarget }: MouseEvent | WheelEvent): Spot {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** The middle of one or two fingers, and how far apart they are. */
function spreadOf(spots: ReadonlyMap<number, Spot>): { middle: Spot; gap: number } {
  const [a, b = a] = spots.values();
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gap: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
}

/** Pans with one pointer, and zooms with two or with the wheel, over the element that is given the ref. */
export function usePanAndZoom(pane: Pane): {
  element: RefObject<HTMLDivElement | null>;
  /** Starts the grip anew, as a pointer goes down or comes up. */
  updateGrip(event: PointerEvent, isDown: boolean): void;
  onPointerMove(event: PointerEvent): void;
} {
  const element = useRef<HTMLDivElement>(null);
  const grip = useRef<Grip>(null);

  // React's own wheel listener is passive, so it could not keep a pinch from zooming the page.
  useEffect(() => {
    const listening = new AbortController();
    const zoom = (event: WheelEvent): void => zoomByWheel(event, pane);
    element.current?.addEventListener("wheel", zoom, { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, [pane]);

  const updateGrip = (event: PointerEvent, isDown: boolean): void => {
    const now = new Map(grip.current?.now);
    if (isDown) now.set(event.pointerId, spotOf(event));
    else now.delete(event.pointerId);
    grip.current = { pane, from: new Map(now), now };
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!grip.current?.now.has(event.pointerId)) return;
    followGrip(grip.current, event);
  };
  return { element, updateGrip, onPointerMove };
}

function zoomByWheel(event: WheelEvent, pane: Pane): void {
  event.preventDefault();
  const pixels =
    event.deltaY * (event.deltaMode === 0 ? 1 : WHEEL.pixelsPerLine) * (event.ctrlKey ? WHEEL.pinchGain : 1);
  const zoom = Math.exp(-clamp(pixels, -WHEEL.mostPixels, WHEEL.mostPixels) / WHEEL.pixelsPerE);
  // Rendered at once, so that the next wheel event starts from the new pane.
  flushSync(() => moveWindow(pane, spotOf(event), spotOf(event), zoom));
}

/** Pans if an arrow key was pressed on the editor itself, and not on one of its handles. */
export function panByKey(event: KeyboardEvent, pane: Pane): void {
  if (event.target !== event.currentTarget || !(event.key in ARROWS)) return;
  event.preventDefault();
  const [dx, dy] = ARROWS[event.key];
  moveWindow(pane, [PAN_PIXELS * dx, PAN_PIXELS * dy], [0, 0], 1);
}

/** Measures from where the grip began, so that the pane's own movement does not feed back into it. */
function followGrip({ pane: start, from, now }: Grip, event: PointerEvent): void {
  const before = spreadOf(from);
  const hasLeft = ({ middle }: typeof before): boolean =>
    Math.hypot(middle[0] - before.middle[0], middle[1] - before.middle[1]) >= CLICK_SLOP;
  const wasAway = hasLeft(spreadOf(now));
  now.set(event.pointerId, spotOf(event));
  const after = spreadOf(now);
  if (now.size > 1 || wasAway || hasLeft(after))
    moveWindow(start, before.middle, after.middle, after.gap / before.gap);
}
