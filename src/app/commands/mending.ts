import { withFamily } from "../../basis/basis.ts";
import { netsOf, splinesOf, withSplines, type Model } from "../../geometry/model.ts";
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
  if (!changeModel((model) => withSplines({ ...model, patches: after.patches }, splinesOf(after))))
    return false;
  setState({ selection: NO_SELECTION, probe: null });
  notify(note);
  return true;
}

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

export async function healModel(): Promise<void> {
  const { model } = getState().work;
  const healed = await runTask("Healing seams", "heal", { model });
  takeSurfaces(model, healed?.model, healed?.note ?? "");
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
