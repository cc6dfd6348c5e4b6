import { type ReactNode, useState } from "react";
import { refuseValue } from "../../../../basis/arguments.ts";
import { describeBasis, familyOf } from "../../../../basis/basis.ts";
import { LupasError, outcomeOf } from "../../../../basis/errors.ts";
import { between, evenSteps } from "../../../../basis/numbers.ts";
import { parseTyped } from "../../../../formats/text/number.ts";
import { DIRECTIONS, type Model } from "../../../../geometry/model.ts";
import { MOST_PANELS, variableNames, variedBases } from "../../../../figures/surface/panels.ts";
import { actionOf } from "../../../commands/commands.ts";
import { sweepFor, usualSweep } from "../../../commands/shaping.ts";
import { comparisonOf, hasSameBases } from "../../../state/comparison.ts";
import type { Figures } from "../../../state/figures.ts";
import { changeSettings } from "../../../state/history.ts";
import { attempt } from "../../../state/notices.ts";
import type { Display } from "../../../state/settings.ts";
import { getState, setDisplay, useDisplay, useSettings, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { actions, button, choice, content, type Controls, note, toggle } from "../../../ui/control.ts";

/** The values that the numerator of a ratio, such as q, starts with in a comparison. */
const USUAL_RATIOS = [1, 0.5, 0.2];

const MODES = { off: "Off", varied: "Vary parameters", pinned: "Pinned settings" };
/** The menu's value for rows in which nothing varies. */
const FIXED = "";

type Settings = Figures["comparison"];

/** Refuses settings that make no comparison. */
function compare(change: Partial<Settings>): boolean {
  const { work } = getState();
  const { problem } = comparisonOf({
    ...work,
    figures: { ...work.figures, comparison: { ...work.figures.comparison, ...change } },
  });
  if (problem) throw new LupasError(problem);
  return changeSettings("comparison", change);
}

/**
 * Three values of a parameter, or two, from the classical one to where a sweep usually ends. `name` is the
 * parameter's key, followed by 1 for u or 2 for v if it varies in one direction only.
 */
function usualVariation(model: Model, name: string, count: number): Settings["variations"][number] {
  const { parameters } = familyOf(model[name.endsWith("2") ? "v" : "u"]);
  if (parameters.length === 0)
    throw new LupasError("this family has no parameter to vary; pin settings to compare them instead");
  const { neutral, sweepTo, inRatio } =
    parameters.find(({ key }) => key === name.replace(/\d$/, "")) ?? parameters[0];
  const values =
    inRatio === "numerator"
      ? USUAL_RATIOS
      : evenSteps(2).map((share) => Number(between([neutral, sweepTo], share).toPrecision(2)));
  return { name, values: count === 3 ? [...values] : [values[0], values[2]] };
}

/** Reads a typed list of numbers. "1, 0.5, 0.1", "1,0.5,0.1" and "1; 0,5; 0,1" are the same. */
function valuesIn(text: string): number[] {
  const words = text
    .trim()
    .split(/\s*;\s*|,\s+|\s+/)
    .filter(Boolean);
  return words
    .flatMap((word) =>
      words.length > 1 && parseTyped(word) !== undefined ? [word] : word.split(",").filter(Boolean),
    )
    .map((word) => parseTyped(word) ?? refuseValue("each value", "a number", word));
}

function ValuesField({
  label,
  values,
  onChange,
}: {
  label: string;
  values: readonly number[];
  onChange: (values: number[]) => unknown;
}): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const commit = (): void => {
    if (draft !== null) attempt(() => onChange(valuesIn(draft)));
    setDraft(null);
  };
  return (
    <label className="field">
      {label}
      <input
        type="text"
        autoComplete="off"
        value={draft ?? values.join(", ")}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === "Enter" && commit()}
      />
    </label>
  );
}

/** Which parameter varies across the columns and which down the rows, and their values. */
function variationControls(model: Model, { variations }: Settings): Controls {
  const names = variableNames(model);
  const put = (k: number, variation?: Settings["variations"][number]): boolean =>
    compare({ variations: variation ? variations.toSpliced(k, 1, variation) : variations.slice(0, k) });
  return Object.fromEntries(
    ["Columns", "Rows"].flatMap((label, k) => {
      const own = variations.at(k);
      return [
        [
          label,
          choice<string>(
            `${label} vary`,
            own?.name ?? FIXED,
            { ...(k > 0 && { [FIXED]: "nothing" }), ...(own && { [own.name]: own.name }), ...names },
            (name) => put(k, name === FIXED ? undefined : usualVariation(model, name, 3 - k)),
          ),
        ],
        [
          `${label}Values`,
          own &&
            content(
              <ValuesField
                label={`Values of ${own.name}`}
                values={own.values}
                onChange={(values) => put(k, { ...own, values })}
              />,
            ),
        ],
      ];
    }),
  ) as Controls;
}

function pinControls(model: Model, { pins }: Settings): Controls {
  const at = pins.findIndex((pin) => hasSameBases(pin, model));
  return {
    pins: actions([
      {
        label: "Pin this setting",
        disabled: at >= 0 || pins.length === MOST_PANELS.all,
        run: () => compare({ pins: [...pins, { u: model.u, v: model.v }] }),
      },
      { label: "Unpin", disabled: at < 0, run: () => compare({ pins: pins.toSpliced(at, 1) }) },
    ]),
    hint: note("Change the family or the sliders, and pin again."),
  };
}

/**
 * Switches the kind of comparison, and gives it something to show if what it last had does not suit the
 * model.
 */
function setMode(mode: Settings["mode"]): boolean {
  const { model, figures } = getState().work;
  const { variations, pins } = figures.comparison;
  const suits = outcomeOf(() => variedBases(model, variations)).problem === undefined;
  return compare({
    mode,
    ...(mode === "varied" &&
      !suits && {
        variations: [usualVariation(model, `${familyOf(model.u).parameters.at(-1)?.key}1`, 3)],
      }),
    ...(mode === "pinned" && pins.length === 0 && { pins: [{ u: model.u, v: model.v }] }),
  });
}

/** The controls of a side-by-side comparison, and without one those of the ghost and the sweep. */
export default function CompareControls(): ReactNode {
  const settings = useSettings("comparison");
  const isOn = settings.mode !== "off";
  const display = useDisplay();
  // During a drag or a sweep, the controls keep to the model as it was when that began.
  const model = useStore(({ gesture, work }) => (gesture ?? work).model);
  const pinned = useStore((state) => state.pinned);
  const playing = useStore((state) => state.playing);
  return (
    <ControlPanel
      controls={{
        mode: choice("Side by side", settings.mode, MODES, setMode),
        ...(settings.mode === "varied" && variationControls(model, settings)),
        ...(settings.mode === "pinned" && pinControls(model, settings)),
        distances:
          isOn &&
          toggle("Distance from the first", settings.distances, (distances) => compare({ distances })),
        ...(!isOn && {
          pin: button(actionOf("pin", pinned ? "Unpin the ghost" : "Pin this shape as a ghost")),
          pinned:
            pinned &&
            content(
              <p className="note">
                Pinned: u is {describeBasis(pinned.u)}; v is {describeBasis(pinned.v)}.
              </p>,
            ),
          ...sweepControls(model, display),
          play: button(actionOf("sweep", playing ? "Stop" : "Play the sweep")),
        }),
      }}
    />
  );
}

/** The sweep that Play previews and that glTF exports as an animation. */
export function sweepControls(model: Model, display: Display): Controls {
  const sweep = sweepFor(model, display.sweep);
  const choices = DIRECTIONS.flatMap((direction, k) =>
    familyOf(model[direction]).parameters.map((parameter) => ({
      direction,
      parameter,
      name: `${parameter.symbol}${k + 1}`,
    })),
  );
  const current = choices.find(
    ({ direction, parameter }) => direction === sweep.direction && parameter.key === sweep.parameter,
  );
  const choose = (name: string): void => {
    const { direction, parameter } = choices.find((each) => each.name === name) ?? choices[0];
    setDisplay({
      sweep: parameter.key === sweep.parameter ? { ...sweep, direction } : usualSweep(direction, parameter),
    });
  };
  return {
    parameter: choice(
      "Sweep",
      current?.name ?? "",
      Object.fromEntries(choices.map(({ name }) => [name, name])),
      choose,
    ),
    from: {
      kind: "number",
      label: "From",
      value: sweep.from,
      onChange: (from) => setDisplay({ sweep: { ...sweep, from } }),
    },
    to: {
      kind: "number",
      label: "To",
      value: sweep.to,
      onChange: (to) => setDisplay({ sweep: { ...sweep, to } }),
    },
  };
}
