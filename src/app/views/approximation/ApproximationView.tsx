import { useEffect, useState, type ReactNode } from "react";
import { FigureStage } from "../../plot/FigureStage.tsx";
import { presetItems } from "../../plot/presets.ts";
import { changeSettings, useSettings } from "../../plot/settings.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { ApproximationPanel } from "./ApproximationPanel.tsx";
import type { Settings } from "./inputs.ts";
import { createPlotter } from "./plotter.ts";
import { APPROXIMATION_PRESETS } from "./presets.ts";
import type { Reply } from "./worker.ts";

export default function ApproximationView(): ReactNode {
  const settings = useSettings("approximation");
  const [{ answered, figure, fault }, setReply] = useState<Reply & { answered?: Settings }>({});
  // A fault leaves the last good figure in place, so that typing does not blank the stage.
  const [plotter] = useState(() =>
    createPlotter((asked, reply) =>
      setReply((before) => ({ figure: before.figure, ...reply, answered: asked })),
    ),
  );
  useEffect(() => plotter.plot(settings), [plotter, settings]);
  useEffect(() => plotter.stop, [plotter]);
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
