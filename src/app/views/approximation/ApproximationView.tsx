import { useEffect, useState, type ReactNode } from "react";
import { FigureStage } from "../../plot/FigureStage.tsx";
import type { Figure } from "../../plot/drawing/figure.ts";
import { presetItems } from "../../plot/presets.ts";
import { changeSettings } from "../../state/history.ts";
import { useSettings } from "../../state/store.ts";
import { TaskError } from "../../tasks/client.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { ApproximationPanel } from "./ApproximationPanel.tsx";
import { TwoVariables, VariablesSwitch } from "./TwoVariables.tsx";
import { plotClient } from "./client.ts";
import type { Fault, Settings } from "./inputs.ts";
import { APPROXIMATION_PRESETS } from "./presets.ts";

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

  return (
    <ViewLayout panel={<ApproximationPanel fault={fault} />}>
      <FigureStage
        name="approximation"
        tools={<VariablesSwitch />}
        figure={figure}
        problem={fault?.field && figure ? undefined : fault?.message}
        stale={!!fault}
        busy={answered !== settings}
        presets={() =>
          presetItems(APPROXIMATION_PRESETS, (preset) => changeSettings("approximation", preset))
        }
      />
    </ViewLayout>
  );
}
