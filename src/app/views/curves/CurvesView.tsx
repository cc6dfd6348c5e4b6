import type { ReactNode } from "react";
import { FigureStage } from "../../plot/FigureStage.tsx";
import { presetItems } from "../../plot/presets.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import "./curves.css";
import { changeSheet } from "./editing.ts";
import { fitWindow } from "./editor-state.ts";
import { Editor } from "./Editor.tsx";
import { CurvesPanel } from "./panel/CurvesPanel.tsx";
import { CURVE_PRESETS, type CurvePreset } from "./presets.ts";
import { useCurvesFigure } from "./use-curves-figure.ts";
import { ZoomButtons } from "./ZoomButtons.tsx";

function loadPreset({ curve, variants, settings }: CurvePreset): void {
  if (changeSheet(() => ({ curve, variants, chosen: 0 }), settings)) fitWindow();
}

export default function CurvesView(): ReactNode {
  const { figure, printed, problem } = useCurvesFigure();
  return (
    <ViewLayout panel={<CurvesPanel />}>
      <FigureStage
        name="curves"
        figure={figure}
        printed={printed}
        problem={problem}
        tools={figure && <ZoomButtons plot={figure.plots[0]} />}
        presets={() => presetItems(CURVE_PRESETS, loadPreset)}
        hint="Drag a point, or double-click to add one."
        overlay={(frame) => <Editor frame={frame} />}
      />
    </ViewLayout>
  );
}
