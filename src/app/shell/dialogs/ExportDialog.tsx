import { useState, type ReactNode } from "react";
import { writerFor, WRITERS } from "../../../formats/write-model.ts";
import { QUALITY, type WriteOption } from "../../../formats/write/options.ts";
import type { Writer } from "../../../formats/write/writer.ts";
import { type Model, modelSize } from "../../../geometry/model.ts";
import { unitOf } from "../../../geometry/units.ts";
import type { Field } from "../../../mesh/analysis.ts";
import { exportModel, exportView } from "../../commands/files.ts";
import { sweepFor } from "../../commands/shaping.ts";
import { isolinesOf, useField } from "../../state/field.ts";
import { sentence } from "../../state/notices.ts";
import { type Display, SAMPLINGS, SHADINGS } from "../../state/settings.ts";
import { useDisplay, useModel, useSeams } from "../../state/store.ts";
import { choice, type Controls, count, note, toggle } from "../../ui/control.ts";
import { sweepControls } from "../../views/surface/panel/CompareControls.tsx";
import { exportPicture } from "../../views/surface/picture.ts";
import { Dialog } from "./Dialog.tsx";

const PICTURE = "png";
/** Meshes first, then exact surfaces and figures, then the rest. */
const ORDER = ["glb", "gltf", "obj", "stl", "step", "svg"];
const rankOf = ({ name }: Writer): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);
const FORMATS = Object.fromEntries([
  ...WRITERS.toSorted((a, b) => rankOf(a) - rankOf(b)).map(({ name, label, extensions }) => [
    name,
    `${label} (.${extensions[0]})`,
  ]),
  [PICTURE, "Picture of the 3D view (.png)"],
]) as Record<string, string>;
const PICTURE_SIDE = [16, 8192] as const;

/** By the key of a writer's option, or of one of the dialog's own. */
type Choices = Readonly<Record<string, string | number | boolean | undefined>>;

/** The choices made last time. */
let remembered: Choices = { format: "glb", width: 1920, height: 1200, transparent: false };

/** What the viewer shows, which the options for lines, colours and a sweep take over. */
interface Screen {
  readonly model: Model;
  readonly display: Display;
  readonly field?: Field;
}

export default function ExportDialog(): ReactNode {
  const screen = { model: useModel(), display: useDisplay(), field: useField() };
  const { model, display } = screen;
  const seams = useSeams();
  const [choices, setChoices] = useState<Choices>({
    ...remembered,
    unit: unitOf(model) ?? remembered.unit,
    sampling: display.sampling,
    segments: display.segments,
    tolerance: Number((display.tolerance * modelSize(model)).toPrecision(3)),
  });
  const setter = (key: string) => (value: Choices[string]) => setChoices((now) => ({ ...now, [key]: value }));
  const [format, width, height] = [String(choices.format), Number(choices.width), Number(choices.height)];
  const transparent = Boolean(choices.transparent);

  // A figure takes all its options from the screen.
  const declared = format === PICTURE || format === "svg" ? [] : writerFor(format).options;
  const rows = declared
    .filter((option) => !QUALITY.includes(option) || option.key === choices.sampling)
    .map((option) => ({
      key: option.key,
      ...rowFor(option, choices[option.key], setter(option.key), screen),
    }));
  const controls: Controls = {
    format: choice("Format", format, FORMATS, setter("format")),
    sampling:
      declared.includes(QUALITY[0]) &&
      choice<string>("Sampling", String(choices.sampling), SAMPLINGS, setter("sampling")),
    ...Object.fromEntries(rows.flatMap((row) => Object.entries(row.controls))),
    closure:
      declared.length > 0 &&
      model.patches.length > 0 &&
      seams?.model === model &&
      note(`The surface is ${seams.closure}.`),
    figure:
      format === "svg" &&
      note(
        "The 3D view as it is now, on white, with hidden parts left out. Display sets its axes, labels and colour.",
      ),
    ...(format === PICTURE && {
      width: count("Width", width, PICTURE_SIDE, setter("width"), 4096),
      height: count("Height", height, PICTURE_SIDE, setter("height"), 4096),
      transparent: toggle("Transparent background", transparent, setter("transparent")),
    }),
  };

  const run = (): Promise<void> => {
    remembered = choices;
    if (format === "svg") return exportView();
    return format === PICTURE
      ? exportPicture(width, height, transparent)
      : exportModel(format, Object.fromEntries(rows.map(({ key, value }) => [key, value])));
  };
  return <Dialog title="Export" controls={controls} confirm={{ label: "Export", run }} />;
}

/** The controls for one option of a writer, and the value that they give it. */
function rowFor(
  option: WriteOption,
  chosen: Choices[string],
  choose: (value: Choices[string]) => void,
  { model, display, field }: Screen,
): { controls: Controls; value: unknown } {
  const { key, label, help } = option;
  const isOn = Boolean(chosen);
  switch (option.kind) {
    case "length":
      return {
        controls: {
          [key]: { kind: "number", label, value: Number(chosen), onChange: choose },
          [`${key}Help`]: note(sentence(help)),
        },
        value: chosen,
      };
    case "count":
      return {
        controls: { [key]: count(label, Number(chosen), option.limits, choose, option.usualMost) },
        value: chosen,
      };
    case "choice": {
      const value = String(chosen ?? option.usual(model));
      const labels = Object.fromEntries(option.choices.map((each) => [each, each]));
      return { controls: { [key]: choice(label, value, labels, choose) }, value };
    }
    case "isolines":
      return {
        controls: { [key]: toggle(label, isOn, choose) },
        value: isOn ? isolinesOf({ ...display, isolines: true }) : undefined,
      };
    case "field":
      return {
        controls: {
          [key]: field
            ? toggle(`${label}: ${SHADINGS[field.kind]}`, isOn, choose)
            : note("Choose an analysis shading to export it as vertex colours."),
        },
        value: isOn ? field : undefined,
      };
    case "sweep":
      return {
        controls: { [key]: toggle(label, isOn, choose), ...(isOn && sweepControls(model, display)) },
        value: isOn ? sweepFor(model, display.sweep) : undefined,
      };
    default:
      return { controls: {}, value: undefined };
  }
}
