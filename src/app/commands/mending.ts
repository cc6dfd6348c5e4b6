// The commands that mend seams, normals and openings. Most run in a worker, while the user may go on editing,
// so a result is taken only if the nets are still those that it was made from.

import { withFamily } from "../../basis/basis.ts";
import { counted } from "../../basis/phrases.ts";
import { capsOf, netsOf, splinesOf, withCaps, withVersion2, type Model } from "../../geometry/model.ts";
import type { PointRef } from "../../geometry/operations/edit-points.ts";
import type { Remedy } from "../../geometry/seams/advice.ts";
import { changeModel } from "../state/history.ts";
import { notify } from "../state/notices.ts";
import { getState, NO_SELECTION, setState } from "../state/store.ts";
import { runTask } from "../tasks/foreground.ts";
import type { Action } from "../ui/control.ts";
import { resetToBezier, setLinked } from "./shaping.ts";

/** Puts in the surfaces that a task made, unless the model's have changed meanwhile. */
export function takeSurfaces(before: Model, after: Model | undefined, note: string): boolean {
  if (!after || netsOf(getState().work.model) !== netsOf(before)) return false;
  const isChanged = changeModel((model) =>
    withVersion2({ ...model, patches: after.patches }, { splines: splinesOf(after), caps: capsOf(after) }),
  );
  if (!isChanged) return false;
  setState({ selection: NO_SELECTION, probe: null });
  notify(note);
  return true;
}

/** Turns patches so that their normals face one way and their seams agree, where that is possible. */
export async function alignModel(): Promise<void> {
  const { model } = getState().work;
  const aligned = await runTask("Aligning patches", "align", { model });
  if (aligned === null) return notify("The patches are already aligned as well as they can be.");
  takeSurfaces(
    model,
    aligned,
    "Aligned the patches: normals face one way, and seams agree wherever turning patches allows.",
  );
}

/** Closes open seams. The healed patches are remembered, so that the seam report knows that healing was tried. */
export async function healModel(): Promise<void> {
  const { model } = getState().work;
  const healed = await runTask("Healing seams", "heal", { model });
  if (takeSurfaces(model, healed?.model, healed?.note ?? "")) setState({ healed: healed?.model.patches });
}

/** Caps the flat openings. With `points`, only those whose rims they lie on. */
export async function capModel(points: readonly PointRef[] = []): Promise<void> {
  const { model } = getState().work;
  const capped = await runTask("Capping", "cap", { model, points });
  if (!capped || netsOf(getState().work.model) !== netsOf(model)) return;
  const isChanged = changeModel((now) => withCaps(now, capsOf(capped)));
  if (!isChanged) return;
  notify(`Capped ${counted(capsOf(capped).length - capsOf(model).length, "opening")}.`);
}

/** Opens every capped opening again. */
export function removeCaps(): void {
  changeModel((model) => withCaps(model, []));
}

/** Turns these patches over, or else those that face inwards. */
export async function flipModel(patches?: readonly number[]): Promise<void> {
  const { model } = getState().work;
  takeSurfaces(
    model,
    await runTask("Flipping", "flip", { model, patches }),
    "Flipped the normals. The shape is unchanged.",
  );
}

/** The button for each remedy that the seam report can name. */
export const REMEDY_ACTIONS: Record<Remedy, Action> = {
  heal: { label: "Heal", run: healModel },
  align: { label: "Align patches", run: alignModel },
  link: { label: "Link u and v", run: () => setLinked(true) },
  lupas: {
    label: "Use Lupaş",
    run: () =>
      changeModel((model) => ({
        ...model,
        u: withFamily(model.u, "lupas"),
        v: withFamily(model.v, "lupas"),
      })),
  },
  reset: { label: "Reset to Bézier", run: resetToBezier },
};
