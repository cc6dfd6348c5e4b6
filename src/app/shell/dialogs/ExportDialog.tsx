import { useState, type ReactNode } from "react";
import { WRITERS } from "../../../formats/write-model.ts";
import { UNITS, type Unit, type WriteOption, type WriteOptions } from "../../../formats/write/writer.ts";
import { modelSize } from "../../../geometry/model.ts";
import { exportModel } from "../../commands/files.ts";
import { sweepFor } from "../../commands/shaping.ts";
import { SAMPLINGS, SHADINGS } from "../../state/settings.ts";
import { useDisplay, useModel } from "../../state/store.ts";
import { choice, content, count, toggle, type Controls } from "../../ui/control.ts";
import { isolinesOf, useField } from "../../views/surface/field.ts";
import { sweepControls } from "../../views/surface/panel/CompareControls.tsx";
import { exportPicture } from "../../views/surface/picture.ts";
import { Dialog } from "./Dialog.tsx";

const PICTURE = "png";
/** Meshes first, then exact surfaces, then control nets. */
const FORMATS = Object.fromEntries([
  ...WRITERS.toSorted((a, b) => b.options.length - a.options.length).map(({ name, label, extensions }) => [
    name,
    `${label} (.${extensions[0]})`,
  ]),
  [PICTURE, "Picture of the 3D view (.png)"],
]) as Record<string, string>;
const UNIT_LABELS = Object.fromEntries(UNITS.map((unit) => [unit, unit])) as Record<Unit, string>;
const PICTURE_SIDE = [16, 8192] as const;

/** The choices made last time, apart from those that follow the model. */
let remembered = {
  format: "glb",
  unit: "mm" as Unit,
  lines: false,
  colors: false,
  sweep: false,
  width: 1920,
  height: 1200,
  transparent: false,
};

export default function ExportDialog(): ReactNode {
  const model = useModel();
  const display = useDisplay();
  const field = useField();
  const [choices, setChoices] = useState({
    ...remembered,
    sampling: display.sampling,
    segments: display.segments,
    tolerance: Number((display.tolerance * modelSize(model)).toPrecision(3)),
  });
  const setter =
    <Key extends keyof typeof choices>(key: Key) =>
    (value: (typeof choices)[Key]): void =>
      setChoices((now) => ({ ...now, [key]: value }));
  const { format, sampling, segments, tolerance, unit, lines, colors, sweep, width, height, transparent } =
    choices;
  const takes = (option: WriteOption): boolean =>
    WRITERS.some(({ name, options }) => name === format && options.includes(option));
  const isMesh = takes("tolerance");

  const controls: Controls = {
    format: choice("Format", format, FORMATS, setter("format")),
    sampling: isMesh && choice("Sampling", sampling, SAMPLINGS, setter("sampling")),
    tolerance: isMesh &&
      sampling === "tolerance" && {
        kind: "number",
        label: "Tolerance",
        value: tolerance,
        onChange: setter("tolerance"),
      },
    meaning:
      isMesh &&
      sampling === "tolerance" &&
      content(<p className="note">The furthest the mesh may be from the surface, in model units.</p>),
    segments:
      isMesh && sampling === "segments" && count("Segments", segments, [1, 100_000], setter("segments"), 256),
    lines: takes("isolines") && toggle("Isoparametric lines", lines, setter("lines")),
    colors:
      takes("colors") &&
      (field
        ? toggle(`Vertex colours: ${SHADINGS[field.kind]}`, colors, setter("colors"))
        : content(<p className="note">Choose an analysis shading to export it as vertex colours.</p>)),
    animate: takes("sweep") && toggle("Parameter sweep as an animation", sweep, setter("sweep")),
    ...(takes("sweep") && sweep && sweepControls(model, display)),
    unit: takes("unit") && choice("One unit is", unit, UNIT_LABELS, setter("unit")),
    width: format === PICTURE && count("Width", width, PICTURE_SIDE, setter("width"), 4096),
    height: format === PICTURE && count("Height", height, PICTURE_SIDE, setter("height"), 4096),
    transparent: format === PICTURE && toggle("Transparent background", transparent, setter("transparent")),
  };

  const run = (): Promise<void> => {
    remembered = choices;
    if (format === PICTURE) return exportPicture(width, height, transparent);
    const options: WriteOptions = {
      ...(sampling === "segments" ? { segments } : { tolerance }),
      isolines: lines ? isolinesOf({ ...display, isolines: true }) : undefined,
      colors: colors ? field : undefined,
      sweep: sweep ? sweepFor(model, display.sweep) : undefined,
      unit,
    };
    return exportModel(format, options);
  };
  return <Dialog title="Export" controls={controls} confirm={{ label: "Export", run }} />;
}
