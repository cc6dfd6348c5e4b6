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
/** The sliders end here. Larger sizes can be typed. */
const SLIDER_END = 30;

const NOTES: Record<Kind, string> = {
  sheet: "A flat spline",
  tube: "A spline that is closed round its axis",
  ring: "A spline that is closed both ways",
  patch: "A flat patch",
};

/** Starts a new model from a simple spline, a flat patch or a fit to a typed formula. */
export default function NewDialog(): ReactNode {
  const [kind, setKind] = useState<Kind>("sheet");
  const [[m, n], setSize] = useState(SIZES.sheet.usual);
  const [formula, setFormula] = useState("");
  const create = async (): Promise<void> => {
    if (formula.trim()) {
      const { fitFile } = await import("../../commands/fitting.ts");
      const equation = formula.includes("=") ? formula : `z = ${formula}`;
      return fitFile(new File([equation], "Formula"));
    }
    const model = modelOf({ name: "Untitled" });
    const starter =
      kind === "patch"
        ? { ...model, patches: [flatPatch(m, n)] }
        : withSplines(model, [starterSpline(kind, m, n)]);
    if (!showModel(starter)) return;
    setDisplay({ net: true });
    notify("Drag a control point to shape the surface.");
  };
  const { least, labels } = SIZES[kind];
  const most = kind === "patch" ? LIMITS.degree : MOST_POINTS;
  // A patch is sized by its degree, which is one less than its number of points.
  const extraPoints = kind === "patch" ? 1 : 0;
  const chooseKind = (next: Kind): void => {
    setKind(next);
    setSize(SIZES[next].usual);
  };
  return (
    <Dialog
      title="New surface"
      controls={{
        kind: !formula && choice("Kind", kind, KINDS, chooseKind),
        [`${kind}M`]:
          !formula && count(labels[0], m, [least[0], most], (next) => setSize([next, n]), SLIDER_END),
        [`${kind}N`]:
          !formula && count(labels[1], n, [least[1], most], (next) => setSize([m, next]), SLIDER_END),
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
        {NOTES[kind]}, with {m + extraPoints} × {n + extraPoints} control points. The present model is kept in
        the Examples menu.
      </p>
    </Dialog>
  );
}
