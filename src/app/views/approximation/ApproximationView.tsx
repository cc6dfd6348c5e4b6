import { useEffect, useState, type ReactNode } from "react";
import type { Figure } from "../../plot/drawing/figure.ts";
import { FigureStage } from "../../plot/FigureStage.tsx";
import { presetItems } from "../../plot/presets.ts";
import { changeSettings } from "../../state/history.ts";
import { useSettings } from "../../state/store.ts";
import { TaskClient, TaskError } from "../../tasks/client.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { ApproximationPanel } from "./ApproximationPanel.tsx";
import type { Fault, Settings } from "./inputs.ts";
import { APPROXIMATION_PRESETS } from "./presets.ts";
import type { PlotTasks } from "./worker.ts";

/** About what it costs to start a new worker. */
const PATIENCE_MS = 400;

// Degree 1,000 can take seconds.
const client = new TaskClient<PlotTasks>(
  () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  PATIENCE_MS,
);

export default function ApproximationView(): ReactNode {
  const settings = useSettings("approximation");
  const [{ answered, figure, fault }, setAnswer] = useState<{
    answered?: Settings;
    figure?: Figure;
    fault?: Fault;
  }>({});
  useEffect(() => {
    client.run("plot", settings).then(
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
  useEffect(() => () => client.cancel(), []);

  return (
    <ViewLayout panel={<ApproximationPanel fault={fault} />}>
      <FigureStage
        name="approximation"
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
