import type { ReactNode } from "react";
import { refuseValue } from "../../../../basis/arguments.ts";
import { MAX_ISOLINES } from "../../../../mesh/lines.ts";
import { exportView } from "../../../commands/exporting.ts";
import { lookFrom } from "../../../commands/looking.ts";
import { useField } from "../../../state/field.ts";
import { type Display, type Flag, SHADINGS } from "../../../state/settings.ts";
import { setDisplay, useDisplay, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { actions, button, choice, content, type Control, count, toggle } from "../../../ui/control.ts";
import { isStretched, axesOf } from "../../../../geometry/axes.ts";

/** The sliders end here. More lines can be typed. */
const ISOLINES_SLIDER_END = 50;

const SPACINGS = { shape: "along the shape", parameter: "in the parameter" };

/** The shading with its colour scale, and what is drawn on and around the surface. */
export function DisplayControls(): ReactNode {
  const display = useDisplay();
  const { isolines } = display;
  const lineCount = (label: string, key: "isolinesU" | "isolinesV"): Control =>
    count(
      label,
      display[key],
      [0, MAX_ISOLINES],
      (value) => setDisplay({ [key]: value }),
      ISOLINES_SLIDER_END,
    );
  const field = useField();
  const isGraph = useStore(({ work }) => isStretched(axesOf(work.model).stretch));
  const isFitted = useStore(({ work }) => work.fitting !== undefined);
  return (
    <ControlPanel
      controls={{
        shading: choice("Shading", display.shading, SHADINGS, (shading) =>
          setDisplay({ shading, range: undefined, ...(shading === "influence" && { net: true }) }),
        ),
        range: field &&
          field.kind !== "influence" && {
            kind: "number",
            label: "Scale ends at",
            value: Number(field.range.toPrecision(display.range ? 12 : 2)),
            onChange: (range) => setDisplay({ range: positive(range) }),
          },
        rangeSteps:
          field &&
          field.kind !== "influence" &&
          actions([
            { label: "Narrower", run: () => setDisplay({ range: Number((field.range / 2).toPrecision(2)) }) },
            { label: "Wider", run: () => setDisplay({ range: Number((field.range * 2).toPrecision(2)) }) },
            { label: "Automatic", disabled: !display.range, run: () => setDisplay({ range: undefined }) },
          ]),
        net: !isFitted && displayToggle("Control net", display, "net"),
        trueScale:
          isGraph &&
          toggle("True proportions", display.trueScale, (trueScale) => {
            setDisplay({ trueScale });
            lookFrom();
          }),
        ghost: displayToggle("Bézier ghost", display, "ghost"),
        wireframe: displayToggle("Wireframe", display, "wireframe"),
        isolines: displayToggle("Isoparametric lines", display, "isolines"),
        isolinesU: isolines && lineCount("u lines", "isolinesU"),
        isolinesV: isolines && lineCount("v lines", "isolinesV"),
        spacing:
          isolines &&
          choice("Spaced evenly", display.spacing, SPACINGS, (spacing) => setDisplay({ spacing })),
      }}
    />
  );
}

/** Describes a checkbox for one of the display's flags. */
export function displayToggle(label: string, display: Display, name: Flag): Control {
  return toggle(label, display[name], (value) => setDisplay({ [name]: value }));
}

const positive = (range: number): number =>
  range > 0 ? range : refuseValue("the end of the scale", "above 0", range);

/** The settings that turn the 3D view into a figure for print, and its export. */
export function FigureControls(): ReactNode {
  const display = useDisplay();
  const showAxes = (axes: boolean): void => {
    setDisplay({ axes });
    lookFrom();
  };
  return (
    <ControlPanel
      controls={{
        axes: toggle("Axes", display.axes, showAxes),
        labels: toggle("Point labels", display.labels, (labels) =>
          setDisplay({ labels, net: display.net || labels }),
        ),
        paper: displayToggle("White paper", display, "paper"),
        color: content(
          <label className="field">
            Colour
            <input
              type="color"
              value={display.color}
              onChange={({ target }) => setDisplay({ color: target.value })}
            />
          </label>,
        ),
        opacity: {
          kind: "number",
          label: "Opacity",
          value: display.opacity,
          limits: [0, 1],
          slider: { range: [0, 1] },
          onChange: (opacity) => setDisplay({ opacity }),
        },
        export: button({ label: "Export this view as SVG", run: exportView }),
      }}
    />
  );
}
