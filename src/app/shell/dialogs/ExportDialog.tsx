// The dialog has no list of options for each format. Every writer declares its own, and `rowFor` turns each
// into controls and a value. The PNG picture has no writer, so its controls are written out here.

import { useEffect, useState, type ReactNode } from "react";
import { refuseValue } from "../../../basis/arguments.ts";
import { messageOf } from "../../../basis/errors.ts";
import { writerFor, WRITERS } from "../../../formats/write-model.ts";
import { FABRICATION_OPTIONS } from "../../../formats/write/fabrication.ts";
import { QUALITY, type WriteOption, type WriteOptions } from "../../../formats/write/options.ts";
import type { Writer } from "../../../formats/write/writer.ts";
import { hasSurface, type Model, modelSize } from "../../../geometry/model.ts";
import { unitOf } from "../../../geometry/units.ts";
import type { Field } from "../../../mesh/analysis.ts";
import { exportModel, exportView } from "../../commands/exporting.ts";
import { sweepFor } from "../../commands/shaping.ts";
import { isolinesOf, useField } from "../../state/field.ts";
import { sentence } from "../../state/notices.ts";
import { type Display, SAMPLINGS, SHADINGS } from "../../state/settings.ts";
import { getState, useDisplay, useModel, useSeams } from "../../state/store.ts";
import { modelTaskClient } from "../../tasks/client.ts";
import { choice, content, type Controls, count, note, toggle } from "../../ui/control.ts";
import { sweepControls } from "../../views/surface/panel/CompareControls.tsx";
import { exportPicture } from "../../views/surface/picture.ts";
import { Dialog } from "../../ui/Dialog.tsx";

const PICTURE = "png";
/** Meshes first, then exact surfaces and figures, then the rest. */
const FORMAT_ORDER = ["glb", "gltf", "obj", "stl", "step", "pdf", "svg", "html"];
const rankOf = ({ name }: Writer): number =>
  FORMAT_ORDER.includes(name) ? FORMAT_ORDER.indexOf(name) : FORMAT_ORDER.length;
const FORMATS = Object.fromEntries([
  ...WRITERS.toSorted((a, b) => rankOf(a) - rankOf(b)).map(({ name, label, extensions }) => [
    name,
    `${label} (.${extensions[0]})`,
  ]),
  [PICTURE, "Picture of the 3D view (.png)"],
]) as Record<string, string>;
/** In pixels. Sizes beyond the end of the slider can be typed. */
const PICTURE_SIDE_LIMITS = [16, 8192] as const;
const PICTURE_SLIDER_END = 4096;

/** By the key of a writer's option, or of one of the dialog's own. */
type Choices = Readonly<Record<string, string | number | boolean | undefined>>;

/** The choices made last time. */
let lastChoices: Choices = { format: "glb", pixelsWide: 1920, pixelsHigh: 1200, transparent: false };
/** The `work.opened` of the model that they were made for. */
let lastOpened: number | undefined;

/** What the viewer shows, which the options for lines, colours and a sweep take over. */
interface Screen {
  readonly model: Model;
  readonly display: Display;
  readonly field?: Field;
  readonly format: string;
}

/** Asks for a format and its options, and exports the model, a figure of it or a picture. */
export default function ExportDialog(): ReactNode {
  const screen = { model: useModel(), display: useDisplay(), field: useField() };
  const { model, display } = screen;
  const seams = useSeams();
  const [choices, setChoices] = useState<Choices>(openingChoices(model, display));
  const setter = (key: string) => (value: Choices[string]) => {
    setChoices((now) => withChoice(now, key, value));
  };
  const format = String(choices.format);
  const width = Number(choices.pixelsWide);
  const height = Number(choices.pixelsHigh);
  const transparent = Boolean(choices.transparent);

  // A figure takes all its options but its size from the screen.
  const isFigure = format === "svg" || format === "pdf";
  const declared =
    format === PICTURE ? [] : writerFor(format).options.filter(({ kind }) => !isFigure || kind === "amount");
  const rows = declared
    // Of the ways to set the mesh's quality, only the chosen one is shown.
    .filter((option) => !QUALITY.includes(option) || option.key === choices.sampling)
    // glTF has y up by its own rule.
    .filter(({ key }) => key !== "toUp" || !format.startsWith("gl"))
    .map((option) => ({
      key: option.key,
      ...rowFor(option, choices[option.key], setter(option.key), { ...screen, format }),
    }));
  const options: WriteOptions = Object.fromEntries(rows.map(({ key, value }) => [key, value]));
  const isMesh = declared.includes(QUALITY[0]) && hasSurface(model);
  const forecast = useForecast(isMesh ? model : undefined, format, options);
  const controls: Controls = {
    format: choice("Format", format, FORMATS, setter("format")),
    sampling:
      declared.includes(QUALITY[0]) &&
      choice<string>("Sampling", String(choices.sampling), SAMPLINGS, setter("sampling")),
    ...Object.fromEntries(rows.flatMap((row) => Object.entries(row.controls))),
    closure:
      declared.length > 0 &&
      !isFigure &&
      hasSurface(model) &&
      seams?.model === model &&
      (options.thickness ?? options.base) === undefined &&
      note(`The surface is ${seams.closure}.`),
    forecast: isMesh && content(forecastLines(forecast)),
    ...formatNotes(format, isFigure),
    ...(format === PICTURE && {
      width: count("Width", width, PICTURE_SIDE_LIMITS, setter("pixelsWide"), PICTURE_SLIDER_END),
      height: count("Height", height, PICTURE_SIDE_LIMITS, setter("pixelsHigh"), PICTURE_SLIDER_END),
      transparent: toggle("Transparent background", transparent, setter("transparent")),
    }),
  };

  const run = (): Promise<void> => {
    lastChoices = choices;
    lastOpened = getState().work.opened;
    if (isFigure) return exportView(format, options);
    return format === PICTURE ? exportPicture(width, height, transparent) : exportModel(format, options);
  };
  return <Dialog title="Export" controls={controls} confirm={{ label: "Export", run }} />;
}

/** The choices of last time, with the unit and the mesh quality of what is on screen now. */
function openingChoices(model: Model, display: Display): Choices {
  return {
    ...lastChoices,
    // A size suits one model, and must not pass to the next unnoticed.
    ...(lastOpened !== getState().work.opened && {
      height: undefined,
      scale: undefined,
      thickness: undefined,
      base: undefined,
    }),
    unit: unitOf(model) ?? lastChoices.unit,
    sampling: display.sampling,
    segments: display.segments,
    tolerance: Number((display.tolerance * modelSize(model)).toPrecision(3)),
  };
}

/** Each format offers its own up axis, and an option switches off the one that it stands instead of. */
function withChoice(now: Choices, key: string, value: Choices[string]): Choices {
  const cleared = key === "format" ? ["toUp"] : [];
  for (const option of FABRICATION_OPTIONS) {
    if (option.key === key && option.insteadOf) cleared.push(option.insteadOf);
    else if (option.insteadOf === key) cleared.push(option.key);
  }
  return { ...now, ...Object.fromEntries(cleared.map((each) => [each, undefined])), [key]: value };
}

function formatNotes(format: string, isFigure: boolean): Controls {
  return {
    page:
      format === "html" &&
      note(
        "One file that shows this model live, with its sliders. It opens on a double-click, with nothing installed.",
      ),
    figure:
      isFigure &&
      note(
        "The 3D view as it is now, on white, with hidden parts left out. The Figure and Display folders set its axes, labels and colour.",
      ),
  };
}

/** The first line describes the mesh, and any others are warnings. */
function forecastLines(forecast: readonly string[]): ReactNode {
  return (
    <div className="forecast" role="status">
      {forecast.map((line, k) => (
        <p key={k} className={k > 0 ? "note warning" : "note"}>
          {line}
        </p>
      ))}
    </div>
  );
}

const client = modelTaskClient();

/**
 * Has a worker describe the mesh that an export would make: first its size and closure, and then what is
 * wrong with it. Without a model it asks nothing.
 */
function useForecast(
  model: Model | undefined,
  format: string,
  { height, scale, thickness, base, toUp }: WriteOptions,
): readonly string[] {
  const inputs = JSON.stringify([format, height, scale, thickness, base, toUp]);
  const [answer, setAnswer] = useState<{ inputs?: string; lines: readonly string[] }>({ lines: [] });
  useEffect(() => {
    if (!model) return;
    client.run("previewExport", { model, format, options: { height, scale, thickness, base, toUp } }).then(
      (lines) => lines && setAnswer({ inputs, lines }),
      (error: unknown) => setAnswer({ inputs, lines: ["", sentence(messageOf(error))] }),
    );
  }, [model, format, height, scale, thickness, base, toUp, inputs]);
  useEffect(() => () => client.cancel(), []);
  return answer.inputs === inputs ? answer.lines : ["Measuring…"];
}

/** The controls for one option of a writer, and the value that they give it. */
function rowFor(
  option: WriteOption,
  chosen: Choices[string],
  choose: (value: Choices[string]) => void,
  { model, display, field, format }: Screen,
): { controls: Controls; value: unknown } {
  const { key, label, help } = option;
  const isOn = Boolean(chosen);
  switch (option.kind) {
    case "amount":
      return { controls: amountControls(option, chosen, choose), value: chosen };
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
      const value = String(chosen ?? option.usual(model, format));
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

/** An optional amount has a switch, and a field while the switch is on. */
function amountControls(
  { key, label, switchLabel, usual }: Extract<WriteOption, { kind: "amount" }>,
  chosen: Choices[string],
  choose: (value: Choices[string]) => void,
): Controls {
  const isOn = Boolean(chosen);
  return {
    [`${key}On`]: toggle(switchLabel, isOn, (on) => choose(on ? usual : undefined)),
    [key]: isOn && {
      kind: "number",
      label,
      value: Number(chosen),
      onChange: (value) => choose(value > 0 ? value : refuseValue(label, "above 0", value)),
    },
  };
}
