import type { ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { type Basis, kernelOf } from "../../../basis/basis.ts";
import { type Direction, DIRECTIONS } from "../../../geometry/model.ts";
import { showModel } from "../../commands/files.ts";
import { changeSettings } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import { getState, useSettings } from "../../state/store.ts";
import { ControlPanel } from "../../ui/ControlPanel.tsx";
import { Section } from "../../ui/Section.tsx";
import { DirectionControls } from "../../ui/basis-controls.tsx";
import { button, content, type Control, count } from "../../ui/control.ts";
import { FormulaField } from "../../plot/FormulaField.tsx";
import {
  bases2Of,
  type Fault,
  operatorSurface,
  type SettingsInTwoVariables as Settings,
} from "../../../figures/approximation/inputs.ts";

function openAsSurface(settings: Settings): void {
  if (showModel(operatorSurface(settings), getState().work.figures))
    notify(
      "This net holds the samples of f. Once a slider moves, the surface is no longer the operator, which would sample f elsewhere.",
    );
}

/** The panel for a function of two variables, with a degree and a basis for each. */
export function TwoVariablesPanel({ fault }: { fault?: Fault }): ReactNode {
  const settings = useSettings("approximation");
  const bases = bases2Of(settings);
  const formula = (field: "f2" | "degrees", label: string): Control =>
    content(
      <FormulaField
        label={label}
        text={settings[field]}
        fault={fault?.field === field ? fault : undefined}
        onChange={(text) => changeSettings("approximation", { [field]: text })}
      />,
    );
  const setBasis = (direction: Direction, basis: Basis): boolean => {
    // This throws for parameters that make no basis, which refuses them.
    kernelOf(basis);
    return changeSettings("approximation", { ...bases, [direction]: basis });
  };
  return (
    <>
      <Section title="Operator" open>
        <ControlPanel
          controls={{
            f2: formula("f2", "f(x,y)"),
            degreeX: count("Degree in x", settings.degreeX, [1, LIMITS.degree], (degreeX) =>
              changeSettings("approximation", { degreeX }),
            ),
            degreeY: count("Degree in y", settings.degreeY, [1, LIMITS.degree], (degreeY) =>
              changeSettings("approximation", { degreeY }),
            ),
          }}
        />
        {DIRECTIONS.map((direction, k) => (
          <DirectionControls
            key={direction}
            direction={direction}
            name={"xy"[k]}
            basis={bases[direction]}
            onChange={(basis) => setBasis(direction, basis)}
          />
        ))}
        <ControlPanel
          controls={{ open: button({ label: "Open as surface", run: () => openAsSurface(settings) }) }}
        />
      </Section>
      <Section title="Table" open>
        <ControlPanel controls={{ degrees: formula("degrees", "Degrees") }} />
      </Section>
    </>
  );
}
