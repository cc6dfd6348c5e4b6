import type { Figures } from "../state/figures.ts";
import { changeFigures } from "../state/history.ts";
import { useStore } from "../state/store.ts";

export function useSettings<View extends keyof Figures>(view: View): Figures[View] {
  return useStore((state) => state.work.figures[view]);
}

/** One undoable step, unless nothing differs. */
export function changeSettings<View extends keyof Figures>(
  view: View,
  change: Partial<Figures[View]>,
): boolean {
  return changeFigures((figures) => {
    const next = { ...figures[view], ...change };
    return JSON.stringify(next) === JSON.stringify(figures[view]) ? figures : { ...figures, [view]: next };
  });
}
