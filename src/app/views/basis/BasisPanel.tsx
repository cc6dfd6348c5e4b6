import type { ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import type { Basis } from "../../../basis/basis.ts";
import { degreeOf, DIRECTIONS, hasSurface, splineAt, type Direction } from "../../../geometry/model.ts";
import type { Figures } from "../../state/figures.ts";
import { changeModel, changeSettings } from "../../state/history.ts";
import { attempt } from "../../state/notices.ts";
import { getState, setState, useSettings, useStore } from "../../state/store.ts";
import { BasisFacts, familyControl, parameterControls } from "../../ui/basis-controls.tsx";
import { actions, button, choice, content, count, toggle, weightControl } from "../../ui/control.ts";
import { ControlPanel } from "../../ui/ControlPanel.tsx";
import { Section } from "../../ui/Section.tsx";
import { checkBlending } from "../../../figures/basis/blending.ts";
import { ChecksSection } from "../../plot/ChecksSection.tsx";

/** What can be drawn, by the order of the derivative. */
const DERIVATIVES: Record<string, string> = {
  0: "The functions",
  1: "First derivatives",
  2: "Second derivatives",
};

/** Changes the settings, unless they would make no basis. Returns whether it did. */
function change(fields: Partial<Figures["basis"]>): boolean {
  const next = { ...getState().work.figures.basis, ...fields };
  const isValid = attempt(() => checkBlending(next));
  return isValid && changeSettings("basis", fields);
}

/** Plots the surface's basis in one direction, at the degree of the selected patch, or else of the first. */
function showSurfaceBasis(direction: Direction): void {
  const { work, selection } = getState();
  const net = selection.patch ?? 0;
  const degree =
    splineAt(work.model, net)?.[direction].degree ?? degreeOf(work.model.patches[net], direction);
  change({ basis: work.model[direction], degree, weights: undefined });
}

function shapeSurfaceWith(basis: Basis): void {
  const isAccepted = changeModel((model) => ({ ...model, u: basis, v: basis }));
  if (isAccepted) setState({ tab: "Surface" });
}

/** Inner weights may be 0, but one that becomes the last may not. */
function resized(weights: readonly number[], degree: number): number[] {
  return Array.from({ length: degree + 1 }, (_, k) => (k === degree ? weights[k] || 1 : (weights[k] ?? 1)));
}

/** The panel of the Basis view. */
export function BasisPanel(): ReactNode {
  const { basis, degree, weights } = useSettings("basis");
  const hasNets = useStore((state) => hasSurface(state.work.model));
  const weightControls = (weights ?? []).map((weight, k, all) => [
    `w${k}`,
    weightControl(`w${k}`, weight, (value) => change({ weights: all.with(k, value) })),
  ]);
  return (
    <>
      <Section title="Functions" open>
        <ControlPanel
          controls={{
            family: familyControl("Family", basis, (next) => change({ basis: next })),
            ...parameterControls(basis, "", (next) => change({ basis: next }), degree),
            degree: count("Degree", degree, [1, LIMITS.degree], (next) =>
              change({ degree: next, weights: weights && resized(weights, next) }),
            ),
            facts: content(<BasisFacts basis={basis} degree={degree} />),
            use:
              basis.family === "formula" &&
              button({
                label: "Shape the surface with it",
                disabled: !hasNets,
                run: () => shapeSurfaceWith(basis),
              }),
            surface:
              basis.family !== "formula" &&
              actions(
                DIRECTIONS.map((direction) => ({
                  label: `Surface's ${direction} basis`,
                  disabled: !hasNets,
                  run: () => showSurfaceBasis(direction),
                })),
              ),
          }}
        />
      </Section>
      <ChecksSection basis={basis} degree={degree} />
      <PlotSection />
      <Section title="Weights" open>
        <ControlPanel
          controls={{
            weighted: toggle("Weighted", !!weights, (on) =>
              change({ weights: on ? resized([], degree) : undefined }),
            ),
            ...Object.fromEntries(weightControls),
          }}
        />
      </Section>
    </>
  );
}

function PlotSection(): ReactNode {
  const { logit, classical, derivative } = useSettings("basis");
  return (
    <Section title="Plot" open>
      <ControlPanel
        controls={{
          derivative: choice("Draw", String(derivative ?? 0), DERIVATIVES, (order) =>
            changeSettings("basis", { derivative: (Number(order) as 1 | 2) || undefined }),
          ),
          logit: toggle("Logit axis", logit, (on) => changeSettings("basis", { logit: on })),
          classical: toggle("Classical basis in grey", classical, (on) =>
            changeSettings("basis", { classical: on }),
          ),
        }}
      />
    </Section>
  );
}
