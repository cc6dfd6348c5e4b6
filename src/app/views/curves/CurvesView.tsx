// The view that edits curves in a plane.
//
// curve-set.ts works out which curves are being edited, and defines the words for them (sketch, variant,
// chain). `useCurvesFigure` traces them (trace.ts) and makes the picture (curves-figure.ts, overlays.ts).
// `Editor` lies over the picture to take the pointer and keys, and panel/ holds the controls. Changes to the
// curves go through editing.ts, as undoable steps. The "window" is the part of the plane that is in sight
// (navigation.ts).

import { type ReactNode, useEffect } from "react";
import { Maximize, PenTool, ZoomIn, ZoomOut } from "lucide-react";
import type { Plot } from "../../../figures/flat/figure.ts";
import { FigureStage } from "../../plot/FigureStage.tsx";
import { presetItems } from "../../plot/presets.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import "./curves.css";
import { changeCurveSet } from "./editing.ts";
import { Editor } from "./Editor.tsx";
import { followOpening, resetWindow, useEditor, zoomWindow } from "./navigation.ts";
import { CurvesPanel } from "./panel/CurvesPanel.tsx";
import { CURVE_PRESETS, type CurvePreset } from "./presets.ts";
import { useCurvesFigure, useHidesPolygon } from "./use-curves-figure.ts";
import { useStore } from "../../state/store.ts";
import { stopDrawing, startDrawing } from "./drawing.ts";

/** A preset is a sketch, so it never takes the place of one of the model's curves. */
function loadPreset({ curve, lead, variants, settings }: CurvePreset): void {
  const isLoaded = changeCurveSet(
    () => ({
      all: lead ? [lead, curve] : [curve],
      isSketch: true,
      index: lead ? 1 : 0,
      variants,
      chosen: 0,
    }),
    settings,
  );
  if (isLoaded) resetWindow();
}

const HINTS = {
  editing: "Drag a point, or double-click to add one.",
  drawing: "Click to add points. Click the last to finish, or the first to close.",
};

/** The Curves tab: the figure with its editor, and the panel beside it. */
export default function CurvesView(): ReactNode {
  const { figure, printed, problem } = useCurvesFigure();
  const hidesPolygon = useHidesPolygon();
  const isDrawing = useEditor(({ drawing }) => drawing !== null);
  const opened = useStore(({ work }) => work.opened);
  const curveCount = useStore(({ work }) => work.model.curves.length);
  const hint = isDrawing ? HINTS.drawing : HINTS.editing;
  useEffect(() => {
    followOpening(opened);
    return stopDrawing;
  }, [opened]);
  // An added curve may lie anywhere.
  useEffect(resetWindow, [curveCount]);
  return (
    <ViewLayout panel={<CurvesPanel />}>
      <FigureStage
        name="curves"
        figure={figure}
        printed={printed}
        problem={problem}
        tools={
          figure && (
            <>
              {!hidesPolygon && (
                <button
                  className="quiet"
                  aria-label={isDrawing ? "Finish" : "Draw a spline"}
                  aria-pressed={isDrawing}
                  onClick={isDrawing ? stopDrawing : startDrawing}
                >
                  <PenTool />
                  {isDrawing ? (
                    "Finish"
                  ) : (
                    <span>
                      Draw<span className="roomy"> a spline</span>
                    </span>
                  )}
                </button>
              )}
              <ZoomButtons plot={figure.plots[0]} />
            </>
          )
        }
        presets={() => presetItems(CURVE_PRESETS, loadPreset)}
        hint={hidesPolygon ? undefined : hint}
        overlay={(pane) => <Editor pane={pane} />}
      />
    </ViewLayout>
  );
}

/** One press of a zoom button magnifies by this factor. */
const ZOOM_STEP = 1.4;

function ZoomButtons({ plot }: { plot: Plot }): ReactNode {
  return [
    { label: "Zoom in", Icon: ZoomIn, run: () => zoomWindow(plot, ZOOM_STEP) },
    { label: "Zoom out", Icon: ZoomOut, run: () => zoomWindow(plot, 1 / ZOOM_STEP) },
    { label: "Fit the curves", Icon: Maximize, run: resetWindow },
  ].map(({ label, Icon, run }) => (
    <button key={label} className="quiet icon" aria-label={label} title={label} onClick={run}>
      <Icon />
    </button>
  ));
}
