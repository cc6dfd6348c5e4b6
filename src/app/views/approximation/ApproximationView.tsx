// The view of how operators approximate a function of one or two variables.
//
// For one variable, a worker makes the figure, and the stage is busy until the answer belongs to the present
// settings; ApproximationPanel.tsx holds the controls. TwoVariables.tsx is the view for two, with its 3D
// graphs in Graphs.tsx. A "fault" is an error as plain data, with the field that caused it if there is one.
// The figures themselves are computed in src/figures/approximation.

import { useEffect, useState, type ReactNode } from "react";
import { FigureStage } from "../../plot/FigureStage.tsx";
import type { Figure, Mark } from "../../../figures/flat/figure.ts";
import { presetItems } from "../../plot/presets.ts";
import { changeSettings } from "../../state/history.ts";
import { useSettings } from "../../state/store.ts";
import { TaskError } from "../../tasks/client.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { ApproximationPanel } from "./ApproximationPanel.tsx";
import { TwoVariables, VariablesSwitch } from "./TwoVariables.tsx";
import { plotClient } from "../../plot/client.ts";
import type { Fault, Settings } from "../../../figures/approximation/inputs.ts";
import { APPROXIMATION_PRESETS } from "./presets.ts";
import type { Witness } from "../../../basis/checks.ts";
import { typeOperator } from "../../commands/typed-families.ts";
import { useWitnesses } from "../../plot/ChecksSection.tsx";
import { FamilyEditor } from "../../plot/FamilyEditor.tsx";

/** The Approximation tab, for one variable or for two. */
export default function ApproximationView(): ReactNode {
  return useSettings("approximation").variables === 2 ? <TwoVariables /> : <OneVariable />;
}

function OneVariable(): ReactNode {
  const settings = useSettings("approximation");
  const [{ answered, figure, fault }, setAnswer] = useState<{
    answered?: Settings;
    figure?: Figure;
    fault?: Fault;
  }>({});
  const witnesses = useWitnesses((state) => state.witnesses);
  const isTyped = settings.family === "formula";
  useEffect(() => {
    plotClient.run("plot", settings).then(
      (drawn) => drawn && setAnswer({ answered: settings, figure: drawn }),
      // A fault leaves the last good figure in place, so that typing does not blank the stage.
      ({ message, details }: TaskError) =>
        setAnswer((before) => ({
          answered: settings,
          figure: before.figure,
          fault: { ...details, message },
        })),
    );
  }, [settings]);
  useEffect(() => () => plotClient.cancel(), []);
  // A fault is shown under its field, or else in the family editor. The stage shows one that has neither, and
  // a field's fault while there is no figure.
  const isFaultOnStage = fault?.field ? !figure : !isTyped;

  return (
    <ViewLayout panel={<ApproximationPanel fault={fault} />}>
      <FigureStage
        name="approximation"
        tools={<VariablesSwitch />}
        figure={figure && withPlacesMarked(figure, witnesses)}
        printed={figure}
        beside={
          isTyped && (
            <FamilyEditor
              takesOperators
              text={settings.text ?? ""}
              fault={fault?.field ? undefined : fault}
              onChange={typeOperator}
            />
          )
        }
        problem={isFaultOnStage ? fault?.message : undefined}
        stale={!!fault}
        busy={answered !== settings}
        presets={() =>
          presetItems(APPROXIMATION_PRESETS, (preset) => changeSettings("approximation", preset))
        }
      />
    </ViewLayout>
  );
}

/** A rule across the first plot at each place where a check fails. */
function withPlacesMarked(figure: Figure, witnesses: readonly (readonly [string, Witness])[]): Figure {
  const [main, ...others] = figure.plots;
  const rules = witnesses.flatMap(([, { places }]) =>
    places.map((x): Mark => ({
      kind: "line",
      x: [x, x],
      y: main.y.domain,
      pen: { color: 4, width: 2, dash: "3 3" },
    })),
  );
  return { ...figure, plots: [{ ...main, marks: [...main.marks, ...rules] }, ...others] };
}
