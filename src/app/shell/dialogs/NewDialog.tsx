import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { modelOf } from "../../../geometry/model.ts";
import { flatPatch } from "../../../geometry/operations/edit-patches.ts";
import { showModel } from "../../commands/files.ts";
import { notify } from "../../state/notices.ts";
import { count } from "../../ui/control.ts";
import { Dialog } from "./Dialog.tsx";

export default function NewDialog(): ReactNode {
  const [m, setM] = useState(3);
  const [n, setN] = useState(3);
  const create = (): void => {
    showModel(modelOf({ name: "Untitled", patches: [flatPatch(m, n)] }));
    notify("Drag a control point to shape the surface.");
  };
  return (
    <Dialog
      title="New surface"
      controls={{
        m: count("Degree in u", m, [1, LIMITS.degree], setM),
        n: count("Degree in v", n, [1, LIMITS.degree], setN),
      }}
      confirm={{ label: "Create", run: create }}
    >
      <p className="note">
        A flat net of {m + 1} × {n + 1} control points. The present model is kept in the Examples menu.
      </p>
    </Dialog>
  );
}
