// The commands that change a model's bases, and leave its control points where they are.

import { type Basis, familyOf, isSameBasis, neutralBasis } from "../../basis/basis.ts";
import type { Parameter } from "../../basis/family.ts";
import { type Sweep, SWEEP_SECONDS, sweptModel } from "../../formats/write/sweep.ts";
import type { Bases, Direction, Model } from "../../geometry/model.ts";
import { withoutLocalTension, hasLocalTension } from "../../geometry/spans.ts";
import { hasSameBases } from "../state/comparison.ts";
import { cancelGesture, changeModel, endGesture, KEPT_NOTICE, undo } from "../state/history.ts";
import { attempt, notify } from "../state/notices.ts";
import { getState, setDisplay, setState, type State } from "../state/store.ts";

/** Whether u and v change together. Undo, or another model, can make the two bases differ; that unlinks them. */
export function isLinked({ display, work: { model } }: State): boolean {
  return display.linked && isSameBasis(model.u, model.v);
}

/** Sets one direction's basis, or both while they are linked. False if the model refuses it. */
export function setBasis(direction: Direction, basis: Basis): boolean {
  return changeModel((model) =>
    isLinked(getState()) ? { ...model, u: basis, v: basis } : { ...model, [direction]: basis },
  );
}

/** Linking gives v the basis of u. */
export function setLinked(linked: boolean): void {
  if (linked && !changeModel((model) => ({ ...model, v: model.u }))) return;
  setDisplay({ linked });
}

/** One key does this, and the sliders may be out of sight, so it says what it did. */
export function resetToBezier(): void {
  const { model, fitting } = getState().work;
  const reset = { ...withoutLocalTension(model), u: neutralBasis(model.u), v: neutralBasis(model.v) };
  if (hasSameBases(model, reset) && !hasLocalTension(model)) return;
  const isChanged = changeModel(() => reset);
  if (!isChanged) return;
  notify(`Reset the shape parameters to classical Bézier.${fitting ? ` ${KEPT_NOTICE}` : ""}`, {
    label: "Undo",
    run: undo,
  });
}

/** The chosen sweep, or the usual one of the first parameter if the family no longer has the chosen parameter. */
export function sweepFor(model: Model, chosen: Sweep): Sweep {
  const { parameters } = familyOf(model[chosen.direction]);
  return parameters.length === 0 || parameters.some(({ key }) => key === chosen.parameter)
    ? chosen
    : usualSweep(chosen.direction, parameters[0]);
}

/** The sweep that a parameter's family suggests, starting from its neutral value. */
export function usualSweep(direction: Direction, { key, neutral, sweepTo }: Parameter): Sweep {
  return { direction, parameter: key, from: neutral, to: sweepTo };
}

/** Plays the sweep to and fro. It is a preview: stopping returns to the model as it was. */
export function toggleSweep(): void {
  if (getState().playing) return cancelGesture();
  endGesture();
  const { work } = getState();
  const linked = isLinked(getState());
  const began = performance.now();
  setState({ playing: true, gesture: work });
  const advance = (): void => {
    const { playing, gesture, display, tab } = getState();
    if (!playing || gesture !== work) return;
    // A cosine slows the sweep at each end, where it turns back.
    const share = (1 - Math.cos((2 * Math.PI * (performance.now() - began)) / 1000 / SWEEP_SECONDS)) / 2;
    const sweep = sweepFor(work.model, display.sweep);
    const show = (): void => {
      const model = sweptModel(work.model, sweep, share);
      const basis = model[sweep.direction];
      setState({ work: { ...work, model: linked ? { ...model, u: basis, v: basis } : model } });
    };
    if (tab === "Surface" && attempt(show)) requestAnimationFrame(advance);
    else cancelGesture();
  };
  advance();
}

/** Gives the model the setting of a comparison's panel. */
export function adopt({ u, v }: Bases): void {
  changeModel((model) => (hasSameBases(model, { u, v }) ? model : { ...model, u, v }));
}
