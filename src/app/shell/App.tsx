// The frame of the viewer: the toolbar, the view of the current tab and at most one dialog. The store says
// which are shown.
//
// startup.ts opens the first model and keeps the browser's history in step. FileIntake.tsx takes in files,
// and Guard.tsx keeps an error from spreading beyond one view or dialog. The flat (2D) views and the dialogs
// (dialogs/) load on first use, so nothing here may import them statically.

import { createElement, lazy, useEffect, type ComponentType, type ReactNode } from "react";
import type { Tab } from "../state/settings.ts";
import { useStore, type DialogName } from "../state/store.ts";
import { SurfaceView } from "../views/surface/SurfaceView.tsx";
import { FileIntake } from "./FileIntake.tsx";
import { Guard } from "./Guard.tsx";
import { Toolbar } from "./Toolbar.tsx";

const FLAT_VIEWS: Partial<Record<Tab, ComponentType>> = {
  Curves: lazy(() => import("../views/curves/CurvesView.tsx")),
  Basis: lazy(() => import("../views/basis/BasisView.tsx")),
  Approximation: lazy(() => import("../views/approximation/ApproximationView.tsx")),
};

const DIALOGS: Record<DialogName, ComponentType> = {
  export: lazy(() => import("./dialogs/ExportDialog.tsx")),
  import: lazy(() => import("./dialogs/ImportDialog.tsx")),
  new: lazy(() => import("./dialogs/NewDialog.tsx")),
  rebuild: lazy(() => import("./dialogs/RebuildDialog.tsx")),
  help: lazy(() => import("./dialogs/HelpDialog.tsx")),
  saved: lazy(() => import("./dialogs/SavedDialog.tsx")),
  share: lazy(() => import("./dialogs/ShareDialog.tsx")),
};

/** The root component of the viewer. */
export function App(): ReactNode {
  const tab = useStore((state) => state.tab);
  const dialog = useStore((state) => state.dialog);
  const name = useStore((state) => state.work.model.name);
  useEffect(() => {
    document.title = name ? `${name} – Lupas` : "Lupas";
  }, [name]);
  const FlatView = FLAT_VIEWS[tab];
  return (
    <>
      <Toolbar />
      <main>
        {/* It stays mounted, so that coming back does not rebuild the GPU's state. */}
        <Guard name="The Surface view" hidden={tab !== "Surface"}>
          <SurfaceView hidden={tab !== "Surface"} />
        </Guard>
        {FlatView && (
          <Guard key={tab} name={`The ${tab} view`}>
            <FlatView />
          </Guard>
        )}
        {dialog && (
          <Guard key={dialog} name="The dialog">
            {createElement(DIALOGS[dialog])}
          </Guard>
        )}
      </main>
      <FileIntake />
    </>
  );
}
