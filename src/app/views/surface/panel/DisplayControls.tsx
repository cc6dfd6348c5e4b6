import type { ReactNode } from "react";
import { MAX_ISOLINES } from "../../../../mesh/lines.ts";
import { SHADINGS, type Display, type Flag } from "../../../state/settings.ts";
import { setDisplay, useDisplay } from "../../../state/store.ts";
import { choice, count, toggle, type Control } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";

const SPACINGS = { shape: "along the shape", parameter: "in the parameter" };

export function DisplayControls(): ReactNode {
  const display = useDisplay();
  const { isolines } = display;
  return (
    <ControlPanel
      controls={{
        shading: choice("Shading", display.shading, SHADINGS, (shading) =>
          setDisplay({ shading, ...(shading === "influence" && { net: true }) }),
        ),
        net: displayToggle("Control net", display, "net"),
        ghost: displayToggle("Bézier ghost", display, "ghost"),
        wireframe: displayToggle("Wireframe", display, "wireframe"),
        isolines: displayToggle("Isoparametric lines", display, "isolines"),
        isolinesU:
          isolines &&
          count(
            "u lines",
            display.isolinesU,
            [0, MAX_ISOLINES],
            (isolinesU) => setDisplay({ isolinesU }),
            50,
          ),
        isolinesV:
          isolines &&
          count(
            "v lines",
            display.isolinesV,
            [0, MAX_ISOLINES],
            (isolinesV) => setDisplay({ isolinesV }),
            50,
          ),
        spacing:
          isolines &&
          choice("Spaced evenly", display.spacing, SPACINGS, (spacing) => setDisplay({ spacing })),
      }}
    />
  );
}

export function displayToggle(label: string, display: Display, name: Flag): Control {
  return toggle(label, display[name], (value) => setDisplay({ [name]: value }));
}
