// Every change of the work goes through this file, which keeps the steps for undo and redo.
//
// A step is a whole `Work`. That is cheap, since an edit shares whatever it leaves alone. A gesture, such as a drag,
// makes many changes but one step: the store keeps the work from before it, which is recorded when the gesture ends and
// restored if it is cancelled. A playing sweep is a gesture that is always cancelled.

import { axesOf, PLAIN_AXES } from "../../geometry/axes.ts";
import { checkModel } from "../../geometry/check.ts";
import { netsOf, type Model } from "../../geometry/model.ts";
import { patchCountOf } from "../../geometry/spans.ts";
import { frontView, hasCoarseNet, overviewCamera } from "../../figures/surface/camera.ts";
import type { Figures } from "./figures.ts";
import type { FitRecipe } from "./fitting.ts";
import { attempt, notify } from "./notices.ts";
import { getState, NO_SELECTION, setState, type State, type Work } from "./store.ts";

const MOST_STEPS = 200;
/** Earlier steps are kept until they hold this many control points that later ones do not: about 150 MB. */
const MOST_POINTS = 2_000_000;

/** Shown when a fitted model is parted from its data. */
export const KEPT_NOTICE = "Kept the fit as an ordinary model. Undo attaches the data again.";

const WORK_PARTS = ["model", "figures", "opened", "fitting", "awaitedFit"] as const;

let openings = 0;

/** One undoable step, or part of the present gesture. If `edit` throws, the problem is shown and nothing changes. */
export function changeWork(edit: (work: Work) => Work): boolean {
  if (getState().playing) cancelGesture();
  return attempt(() => {
    const state = getState();
    const asked = edit(state.work);
    if (WORK_PARTS.every((part) => asked[part] === state.work[part])) return;
    const isReshaped = asked.model !== state.work.model;
    const edited = isReshaped ? { ...asked, model: checkModel(asked.model) } : asked;
    // Editing a fitted model detaches its data, or the next fit would undo the edit.
    const recipe = fitRecipeOf(edited);
    const detachesData = isReshaped && recipe !== undefined && recipe === fitRecipeOf(state.work);
    const work = detachesData ? { ...edited, fitting: undefined, awaitedFit: undefined } : edited;
    if (detachesData) notify(KEPT_NOTICE);
    setState({
      ...moveTo(state, work),
      problem: null,
      ...(!state.gesture && recorded(state, state.work, work)),
    });
  });
}

/** {@link changeWork} for an edit of the model alone. */
export function changeModel(edit: (model: Model) => Model): boolean {
  return changeWork((work) => ({ ...work, model: edit(work.model) }));
}

/** Changes what one of the flat views, or the comparison, shows. */
export function changeSettings<View extends keyof Figures>(
  view: View,
  change: Partial<Figures[View]>,
): boolean {
  return changeWork((work) => {
    const next = { ...work.figures[view], ...change };
    const isSame = JSON.stringify(next) === JSON.stringify(work.figures[view]);
    return isSame ? work : { ...work, figures: { ...work.figures, [view]: next } };
  });
}

/** Replaces the model, undoably, and brings all of it into view. */
export function openModel(
  model: Model,
  figures?: Figures,
  fit?: Pick<Work, "fitting" | "awaitedFit">,
): boolean {
  endGesture();
  return changeWork((work) => ({ model, ...fit, figures: figures ?? work.figures, opened: ++openings }));
}

/** How to make the work's fit again, if it is a fit. */
export const fitRecipeOf = ({ fitting, awaitedFit }: Work): FitRecipe | undefined => fitting ?? awaitedFit;

/** Completes the present step with what took a while to work out. */
export function amendWork(work: Work): void {
  setState((state) => moveTo(state, work));
}

/** Until the gesture ends, all changes are one step. */
export function beginGesture(): void {
  if (getState().playing) cancelGesture();
  setState(({ gesture, work }) => ({ gesture: gesture ?? work }));
}

/** Records all that the gesture changed as one step. */
export function endGesture(): void {
  const state = getState();
  if (!state.gesture || state.playing) return;
  setState({
    gesture: null,
    ...(state.gesture !== state.work && recorded(state, state.gesture, state.work)),
  });
}

/** Goes back to where the gesture or sweep began. */
export function cancelGesture(): void {
  setState((state) => ({ ...moveTo(state, state.gesture ?? state.work), gesture: null, playing: false }));
}

/** Goes back one step. During a gesture, it cancels that instead. */
export function undo(): void {
  if (getState().gesture) return cancelGesture();
  setState((state) => {
    const work = state.past.at(-1);
    return work
      ? { ...moveTo(state, work), past: state.past.slice(0, -1), future: [state.work, ...state.future] }
      : state;
  });
}

/** Goes forward one step, after cancelling any gesture. */
export function redo(): void {
  cancelGesture();
  setState((state) => {
    const [work, ...future] = state.future;
    return work ? { ...moveTo(state, work), past: [...state.past, state.work], future } : state;
  });
}

/** The history with `before` as its latest step, and without the oldest steps that are past the limits. */
function recorded({ past }: State, before: Work, after: Work): Partial<State> {
  const steps = [...past.slice(1 - MOST_STEPS), before];
  // The step just left is always kept, however large.
  let first = steps.length - 1;
  let points = pointsOnlyIn(before, after);
  while (first > 0) {
    points += pointsOnlyIn(steps[first - 1], steps[first]);
    if (points > MOST_POINTS) break;
    first--;
  }
  return { past: steps.slice(first), future: [] };
}

const costs = new WeakMap<Work, { next: WeakRef<Work>; points: number }>();

/** What keeping a step costs, given that the next is kept anyway. Edits share the patches that they leave alone. */
function pointsOnlyIn(work: Work, next: Work): number {
  const known = costs.get(work);
  if (known?.next.deref() === next) return known.points;
  const count = <Shape>(
    own: readonly Shape[],
    kept: readonly Shape[],
    size: (shape: Shape) => number,
  ): number => {
    if (own === kept) return 0;
    const shared = new Set(kept);
    // The list itself takes about a ninth of a point for each entry.
    return own.reduce((sum, shape) => sum + (shared.has(shape) ? 0 : size(shape)), own.length / 9);
  };
  const points =
    count(netsOf(work.model), netsOf(next.model), ({ points: net }) => net.length * net[0].length) +
    count(work.model.curves, next.model.curves, (curve) => curve.points.length);
  costs.set(work, { next: new WeakRef(next), points });
  return points;
}

/** The new work, with whatever pointed into the old one put right. */
function moveTo(state: State, work: Work): Partial<State> {
  const [before, after] = [netsOf(state.work.model), netsOf(work.model)];
  if (work.opened !== state.work.opened) {
    // The net explains a single patch, but would bury a teapot or a fit.
    const [isGraph, wasGraph] = [work, state.work].map(({ model }) => axesOf(model) !== PLAIN_AXES);
    const net = hasCoarseNet(work.model) && !isGraph && !fitRecipeOf(work);
    // A graph cannot be read without its axes.
    const axes = isGraph || (state.display.axes && !wasGraph);
    const fresh = { range: undefined, keepsSmooth: true, trueScale: false, data: false, residuals: false };
    const display = { ...state.display, ...fresh, net, axes };
    return {
      work,
      display,
      camera: overviewCamera(work.model, display, frontView(work.model)),
      selection: NO_SELECTION,
      probe: null,
      pinned: null,
      notice: null,
      caution: null,
    };
  }
  if (before === after) return { work };
  if (before.length !== after.length) return { work, selection: NO_SELECTION, probe: null };
  const points = state.selection.points.filter(({ patch, i, j }) => after[patch].points[i]?.[j]);
  return {
    work,
    ...(state.probe && state.probe.patch >= patchCountOf(work.model) && { probe: null }),
    selection:
      points.length === state.selection.points.length ? state.selection : { ...state.selection, points },
  };
}
