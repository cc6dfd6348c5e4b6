import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { modelOf, withSplines } from "../../../geometry/model.ts";
import { flatPatch } from "../../../geometry/operations/edit-patches.ts";
import { showModel } from "../../commands/files.ts";
import { notify } from "../../state/notices.ts";
import { choice, content, count } from "../../ui/control.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { STARTERS, starterSpline } from "../../../geometry/operations/new-splines.ts";
import { setDisplay } from "../../state/store.ts";

const KINDS = { ...STARTERS, patch: "One patch" };
type Kind = keyof typeof KINDS;

/** The numbers of points in u and v that show each kind well, and what they are called. */
const SIZES: Record<Kind, { usual: [number, number]; least: [number, number]; labels: [string, string] }> = {
  sheet: { usual: [6, 6], least: [2, 2], labels: ["Points in u", "Points in v"] },
  tube: { usual: [7, 6], least: [2, 3], labels: ["Rings", "Points in a ring"] },
  ring: { usual: [4, 8], least: [3, 3], labels: ["Points round the tube", "Points round the ring"] },
  patch: { usual: [3, 3], least: [1, 1], labels: ["Degree in u", "Degree in v"] },
};

/** 100 × 100 points make half as many spans as a model may have. */
const MOST_POINTS = 100;

const NOTES: Record<Kind, string> = {
  sheet: "A flat spline",
  tube: "A spline that is closed round its axis",
  ring: "A spline that is closed both ways",
  patch: "A flat patch",
};

export default function NewDialog(): ReactNode {
  const [kind, setKind] = useState<Kind>("sheet");
  const [[m, n], setSize] = useState(SIZES.sheet.usual);
  const [formula, setFormula] = useState("");
  const create = async (): Promise<void> => {
    if (formula.trim())
      return (await import("../../commands/fitting.ts")).fitFile(
        new File([formula.includes("=") ? formula : `z = ${formula}`], "Formula"),
      );
    const model = modelOf({ name: "Untitled" });
    const made =
      kind === "patch"
        ? { ...model, patches: [flatPatch(m, n)] }
        : withSplines(model, [starterSpline(kind, m, n)]);
    if (!showModel(made)) return;
    setDisplay({ net: true });
    notify("Drag a control point to shape the surface.");
  };
  const { least, labels } = SIZES[kind];
  const [most, extra] = kind === "patch" ? [LIMITS.degree, 1] : [MOST_POINTS, 0];
  return (
    <Dialog
      title="New surface"
      controls={{
        kind: !formula && choice("Kind", kind, KINDS, (next) => (setKind(next), setSize(SIZES[next].usual))),
        [`${kind}M`]: !formula && count(labels[0], m, [least[0], most], (next) => setSize([next, n]), 30),
        [`${kind}N`]: !formula && count(labels[1], n, [least[1], most], (next) => setSize([m, next]), 30),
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
        {NOTES[kind]}, with {m + extra} × {n + extra} control points. The present model is kept in the
        Examples menu.
      </p>
    </Dialog>
  );
}
