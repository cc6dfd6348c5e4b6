import { Maximize, ZoomIn, ZoomOut } from "lucide-react";
import type { ReactNode } from "react";
import type { Plot } from "../../plot/drawing/figure.ts";
import { fitWindow } from "./editor-state.ts";
import { zoomWindow } from "./navigation.ts";

const ZOOM_STEP = 1.4;

export function ZoomButtons({ plot }: { plot: Plot }): ReactNode {
  return [
    { label: "Zoom in", Icon: ZoomIn, run: () => zoomWindow(plot, ZOOM_STEP) },
    { label: "Zoom out", Icon: ZoomOut, run: () => zoomWindow(plot, 1 / ZOOM_STEP) },
    { label: "Fit the curves", Icon: Maximize, run: fitWindow },
  ].map(({ label, Icon, run }) => (
    <button key={label} className="quiet icon" aria-label={label} title={label} onClick={run}>
      <Icon />
    </button>
  ));
}
