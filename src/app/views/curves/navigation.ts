// The editor's passing state (the window, the selected point, a spline being drawn), and panning and zooming.

import { create } from "zustand";
import type { Interval } from "../../../basis/numbers.ts";
import type { Plot } from "../../../figures/flat/figure.ts";
import type { Pane } from "../../../figures/flat/page.ts";
import type { Vec3 } from "../../../geometry/vector.ts";

/** The part of the plane that is in sight. */
export interface Window {
  readonly x: Interval;
  readonly y: Interval;
  /** The user panned or zoomed to it. Otherwise it only holds the picture still after an edit. */
  readonly isChosen: boolean;
}

interface EditorState {
  /** Without one, the view shows all the curves. */
  readonly window: Window | null;
  /** The opening of a model that the window belongs to. */
  readonly opened: number;
  /** The index of the selected control point. */
  readonly point: number;
  /** While a spline is being drawn, its first point and how many it has. */
  readonly drawing: { readonly first?: Vec3; readonly count: number } | null;
}

/** The editor's own store. Like the camera, it is no part of undo. */
export const useEditor = create<EditorState>(() => ({ window: null, opened: 0, point: 1, drawing: null }));

/** Selects the control point with this index. */
export const selectPoint = (point: number): void => useEditor.setState({ point });
/** Goes back to showing all the curves. */
export const resetWindow = (): void => useEditor.setState({ window: null });

/** The index of the selected control point, kept within a polygon of `count` points. */
export function useSelectedPoint(count: number): number {
  return useEditor(({ point }) => Math.min(point, count - 1));
}

/** Resets the window if `work.opened` has changed, so that another model is shown whole. */
export function followOpening(opened: number): void {
  useEditor.setState((state) => (state.opened === opened ? state : { opened, window: null }));
}

/** Pixels from the pane's top left corner. */
export type Spot = readonly [number, number];

/** The direction of each arrow key on screen, where y runs down. */
export const ARROWS: Record<string, Spot> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Relative to its distance from the origin, a narrower window would show only rounding errors. */
const NARROWEST = 1e-11;
/** No window is wider than this, or narrower than its inverse. */
const WIDEST = 1e26;

function windowOf({ x, y }: Pane, isChosen: boolean): Window {
  const [[left, right], [bottom, top]] = [x.domain(), y.domain()];
  return { x: [left, right], y: [bottom, top], isChosen };
}

/** Keeps the picture from refitting under the pointer. */
export function holdWindow(pane: Pane): void {
  useEditor.setState(({ window }) => ({ window: windowOf(pane, window?.isChosen ?? false) }));
}

/** Magnifies what the pane showed by `zoom`, and carries what lay under one spot to the other. */
export function moveWindow(pane: Pane, from: Spot, to: Spot, zoom: number): void {
  const { x, y } = windowOf(pane, true);
  chooseWindow(
    zoomedInterval(x, zoom, from[0] / pane.width, to[0] / pane.width),
    zoomedInterval(y, zoom, 1 - from[1] / pane.height, 1 - to[1] / pane.height),
  );
}

/** Magnifies the plot about its middle. */
export function zoomWindow({ x, y }: Plot, zoom: number): void {
  chooseWindow(zoomedInterval(x.domain, zoom, 0.5, 0.5), zoomedInterval(y.domain, zoom, 0.5, 0.5));
}

/** Shrinks an interval by `zoom`, so that the value at one share of its length comes to lie at the other. */
function zoomedInterval(
  [low, high]: Interval,
  zoom: number,
  shareBefore: number,
  shareAfter: number,
): Interval {
  const anchor = low + shareBefore * (high - low);
  const span = (high - low) / zoom;
  return [anchor - shareAfter * span, anchor + (1 - shareAfter) * span];
}

function chooseWindow(x: Interval, y: Interval): void {
  const isUsable = ([low, high]: Interval): boolean =>
    high - low > NARROWEST * Math.abs(low) + 1 / WIDEST && high - low < WIDEST;
  if (isUsable(x) && isUsable(y)) useEditor.setState({ window: { x, y, isChosen: true } });
}

/** The coordinates at a spot, with no more digits than a pixel can tell apart. */
export function coordinatesAt({ x, y, left, top }: Pane, [across, down]: Spot): [number, number] {
  const tidy = (scale: Pane["x"], pixel: number): number => {
    const power = Math.floor(Math.log10(Math.abs(scale.invert(1) - scale.invert(0))));
    return Number(`${Math.round(scale.invert(pixel) / 10 ** power)}e${power}`);
  };
  return [tidy(x, left + across), tidy(y, top + down)];
}
