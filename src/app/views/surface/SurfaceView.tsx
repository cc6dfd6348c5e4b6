// The 3D view. `Scene` (scene/) draws the model, `Viewport` wraps it and turns the pointer into edits, and
// `SurfacePanel` (panel/) holds the controls. They share the store, and `sceneHandles` answers what only the
// canvas knows, such as what lies under a pixel.
//
// The gizmos, the legend, the probe's card and the status bar are HTML or SVG over the canvas. comparison/
// shows several settings side by side, and picture.ts exports the view as a PNG. This view is part of the
// first load, so what few users need at once is imported lazily.

import type { ReactNode } from "react";
import { hasCoarseNet } from "../../../figures/surface/camera.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { useStore } from "../../state/store.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { DirectionKey, Legend } from "./Legend.tsx";
import { OrientationGizmo } from "./OrientationGizmo.tsx";
import { ProbeCard } from "./ProbeCard.tsx";
import { StatusBar } from "./StatusBar.tsx";
import { Viewport } from "./Viewport.tsx";
import { SurfacePanel } from "./panel/SurfacePanel.tsx";
import { Scene } from "./scene/Scene.tsx";

const hasWebGl2 = document.createElement("canvas").getContext("webgl2") !== null;

/** The Surface tab. Without WebGL2 it explains why there is no picture, and keeps its panel. */
export function SurfaceView({ hidden }: { hidden: boolean }): ReactNode {
  const isEditing = useStore(
    (state) =>
      state.display.net &&
      (state.selection.points.length > 0 || state.isBoxing || !hasCoarseNet(state.work.model)),
  );
  const isPaper = useStore((state) => state.display.paper);
  return (
    <ViewLayout hidden={hidden} isPaper={isPaper} panel={<SurfacePanel />}>
      {hasWebGl2 ? (
        <Viewport>
          <Scene hidden={hidden} />
        </Viewport>
      ) : (
        <div className="explanation">
          <h2>The 3D picture needs WebGL2</h2>
          <p>
            This browser does not offer it; turning on hardware acceleration in its settings usually helps.
            The sliders, Open, Save, the exports and the other three views all work without it.
          </p>
        </div>
      )}
      {hasWebGl2 && !hidden && (
        <>
          <div className="view-tools" role="group" aria-label="View tools">
            <CommandButton id="overview" />
            <CommandButton id="orthographic" />
            <CommandButton id="net" />
            <CommandButton id="probe" />
            {isEditing && <CommandButton id="box" />}
          </div>
          <OrientationGizmo />
        </>
      )}
      {!hidden && (
        <div className="readings">
          <DirectionKey />
          <ProbeCard />
          {hasWebGl2 && <Legend />}
          <StatusBar />
        </div>
      )}
    </ViewLayout>
  );
}
