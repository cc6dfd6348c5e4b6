import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { modelOf } from "../../../geometry/model.ts";
import { flatPatch } from "../../../geometry/operations/edit-patches.ts";
import { showModel } from "../../commands/files.ts";
import { notify } from "../../state/notices.ts";
import { content, count } from "../../ui/control.ts";
import { Dialog } from "./Dialog.tsx";

export default function NewDialog(): ReactNode {
  const [m, setM] = useState(3);
  const [n, setN] = useState(3);
  const [formula, setFormula] = useState("");
  const create = async (): Promise<void> => {
    if (formula.trim())
      return (await import("../../commands/fitting.ts")).fitFile(
        new File([formula.includes("=") ? formula : `z = ${formula}`], "Formula"),
      );
    showModel(modelOf({ name: "Untitled", patches: [flatPatch(m, n)] }));
    notify("Drag a control point to shape the surface.");
  };
  return (
    <Dialog
      title="New surface"
      controls={{
        m: !formula && count("Degree in u", m, [1, LIMITS.degree], setM),
        n: !formula && count("Degree in v", n, [1, LIMITS.degree], setN),
        formula: content(
          <label className="stacked">
            Or fit a formula
            <input
              type="text"
              autoComplete="off"
              spellCheck={false}
              placeholder="z = sin(x) cos(y); x = 0..2pi; y = 0..pi"
              onChange={({ target }) => setFormula(target.value)}
            />
          </label>,
        ),
      }}
      confirm={{ label: "Create", run: create }}
    >
      <p className="note">
        A flat net of {m + 1} × {n + 1} control points. The present model is kept in the Examples menu.
      </p>
    </Dialog>
  );
}
