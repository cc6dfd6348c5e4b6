import { create } from "zustand";
import type { Interval } from "../../../basis/kernel.ts";
import { useStore } from "../../state/store.ts";

export interface Window {
  readonly x: Interval;
  readonly y: Interval;
  /** The user panned or zoomed to it. Otherwise it only holds the picture still after an edit. */
  readonly isChosen: boolean;
}

/** Like the camera, these are no part of undo. Without a window, the view fits the curves. */
export const useEditor = create<{ window: Window | null; point: number }>(() => ({ window: null, point: 1 }));

export const selectPoint = (point: number): void => useEditor.setState({ point });
export const fitWindow = (): void => useEditor.setState({ window: null });

export function useSelectedPoint(count: number): number {
  return useEditor(({ point }) => Math.min(point, count - 1));
}

useStore.subscribe(({ work }, { work: before }) => {
  if (work.opened !== before.opened || work.figures.curves.index !== before.figures.curves.index) fitWindow();
});
