// The panel of the Approximation view. Its settings are kept as the text that the user typed, since a parameter may be a
// formula in n. Text with a mistake is stored too, so whatever is read from it here may be missing, and `fault` says why.

import { type ReactNode, useState } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { FAMILIES } from "../../../basis/basis.ts";
import { outcomeOf } from "../../../basis/errors.ts";
import type { Parameter } from "../../../basis/family.ts";
import {
  namedOperatorOf,
  degreesOf,
  familyIn,
  type Fault,
  parameterText,
} from "../../../figures/approximation/inputs.ts";
import { asWritten } from "../../../figures/text.ts";
import { STARTING_FAMILY, typeOperator } from "../../commands/typed-families.ts";
import { ChecksSection } from "../../plot/ChecksSection.tsx";
import { FormulaField } from "../../plot/FormulaField.tsx";
import { type Figures, MOST_RIVALS } from "../../state/figures.ts";
import { changeSettings } from "../../state/history.ts";
import { getState, useSettings } from "../../state/store.ts";
import { button, choice, content, type Control, count, note, toggle } from "../../ui/control.ts";
import { ControlPanel } from "../../ui/ControlPanel.tsx";
import { Section } from "../../ui/Section.tsx";
import "./approximation.css";

/** A grid starts with this many points, which are 0.01 apart on [0, 1]. */
const USUAL_GRID_POINTS = 101;
/** The slider ends here. Finer grids can be typed. */
const GRID_SLIDER_END = 1001;

type Settings = Figures["approximation"];

const change = (fields: Partial<Settings>): boolean => changeSettings("approximation", fields);

/** A field for a formula. It shows the fault only if that belongs to this `field`. */
const formulaControl = (
  fault: Fault | undefined,
  field: string,
  label: string,
  text: string,
  onChange: (text: string) => unknown,
): Control =>
  content(
    <FormulaField
      label={label}
      text={text}
      fault={fault?.field === field ? fault : undefined}
      onChange={onChange}
    />,
  );

/** The panel for a function of one variable. Its checks are made at the first degree in the list. */
export function ApproximationPanel({ fault }: { fault?: Fault }): ReactNode {
  const settings = useSettings("approximation");
  const basisToCheck = outcomeOf(() => {
    const [degree] = degreesOf(settings);
    return { degree, basis: namedOperatorOf(settings).at(degree) };
  }).value;
  return (
    <>
      <Section title="Operator" open>
        <OperatorControls fault={fault} />
      </Section>
      <Section title="Compare operators">
        <RivalControls />
      </Section>
      <Section title="Plots" open>
        <PlotControls />
      </Section>
      <Section title="Table of errors">
        <TableControls fault={fault} />
      </Section>
      {basisToCheck && <ChecksSection {...basisToCheck} />}
    </>
  );
}

/** The editor starts from the last typed operator, or else from the typed basis. */
function chooseFamily(family: Settings["family"]): void {
  const {
    basis: { basis },
    approximation,
  } = getState().work.figures;
  if (family === "formula")
    typeOperator(approximation.text ?? (basis.family === "formula" ? basis.text : STARTING_FAMILY));
  else change({ family, ...(approximation.family === "formula" && { parameters: {} }) });
}

function OperatorControls({ fault }: { fault?: Fault }): ReactNode {
  const settings = useSettings("approximation");
  const [wantsFormulas, setWantsFormulas] = useState(false);
  const { family, parameters, interval } = settings;
  const definition = outcomeOf(() => familyIn(settings)).value;
  const isTyped = family === "formula";
  const parameterControl = (parameter: Parameter): Control => {
    const { key, symbol, slider, neutral } = parameter;
    const text = parameterText(settings, parameter);
    const set = (next: string): boolean => change({ parameters: { ...parameters, [key]: next } });
    return isTyped && !wantsFormulas && Number.isFinite(Number(text))
      ? {
          kind: "number",
          label: symbol,
          value: Number(text),
          slider: { range: slider, detent: neutral },
          onChange: (value) => set(String(value)),
        }
      : formulaControl(fault, key, symbol, text, set);
  };
  const intervalEnd = (symbol: string, end: 0 | 1): Control | undefined =>
    definition?.hasInterval
      ? {
          kind: "number",
          label: `Interval ${symbol}`,
          value: interval[end],
          onChange: (value) => change({ interval: end === 0 ? [value, interval[1]] : [interval[0], value] }),
        }
      : undefined;
  const labels = {
    ...Object.fromEntries(FAMILIES.map(({ name, label }) => [name, label])),
    formula: isTyped ? `Typed: ${definition?.label}` : "Type your own…",
  };
  return (
    <ControlPanel
      controls={{
        f: formulaControl(fault, "f", "f(x)", settings.f, (f) => change({ f })),
        degrees: formulaControl(fault, "degrees", "Degrees", settings.degrees, (degrees) =>
          change({ degrees }),
        ),
        family: choice("Family", family, labels as Record<Settings["family"], string>, chooseFamily),
        ...Object.fromEntries(
          definition?.parameters.map((parameter) => [
            `parameter ${parameter.key}`,
            parameterControl(parameter),
          ]) ?? [],
        ),
        a: intervalEnd("a", 0),
        b: intervalEnd("b", 1),
        formulas:
          isTyped &&
          !!definition?.parameters.length &&
          toggle("Parameters as formulas in n", wantsFormulas, setWantsFormulas),
        hint:
          (!isTyped || wantsFormulas) &&
          note("A parameter may be a formula in the degree n, such as 1\u00a0−\u00a01/n."),
      }}
    />
  );
}

/** Rivals are operators that the user has kept, to plot beside the present one. */
function RivalControls(): ReactNode {
  const { family, text, parameters, interval, rivals = [] } = useSettings("approximation");
  const kept = { family, text: family === "formula" ? text : undefined, parameters, interval };
  return (
    <>
      <ul className="rivals">
        {rivals.map((rival, k) => {
          const name = asWritten(
            outcomeOf(() => namedOperatorOf(rival).name).value ?? "An operator with a mistake",
          );
          return (
            <li key={k}>
              <span>{name}</span>
              <button
                className="link"
                aria-label={`Remove ${name}`}
                onClick={() => change({ rivals: rivals.toSpliced(k, 1) })}
              >
                Remove
              </button>
            </li>
          );
        })}
      </ul>
      <ControlPanel
        controls={{
          keep: button({
            label: "Keep this one to compare with",
            disabled: rivals.length >= MOST_RIVALS,
            run: () => change({ rivals: [...rivals, kept], table: true }),
          }),
          hint: note(
            "Then change the family or its parameters. The plots show every operator at the highest degree.",
          ),
        }}
      />
    </>
  );
}

function PlotControls(): ReactNode {
  const settings = useSettings("approximation");
  return (
    <ControlPanel
      controls={{
        limit:
          settings.family === "lupas" &&
          !settings.rivals?.length &&
          toggle("Limit operator, for fixed p ≠ q", settings.limit, (limit) => change({ limit })),
        error: toggle("Error curves", settings.error, (error) => change({ error })),
        moments: toggle("Central moments", settings.moments ?? false, (moments) => change({ moments })),
        convergence: toggle("Largest error against n", settings.convergence, (convergence) =>
          change({ convergence }),
        ),
        largest:
          settings.convergence &&
          count("Up to n", settings.largestDegree, [4, LIMITS.operatorDegree], (largestDegree) =>
            change({ largestDegree }),
          ),
      }}
    />
  );
}

function TableControls({ fault }: { fault?: Fault }): ReactNode {
  const { table = false, grid, places = "" } = useSettings("approximation");
  return (
    <ControlPanel
      controls={{
        table: toggle("Show the table", table, (on) => change({ table: on })),
        hasGrid: toggle("Largest error on a grid", grid !== undefined, (on) =>
          change({ grid: on ? USUAL_GRID_POINTS : undefined }),
        ),
        grid:
          grid !== undefined &&
          count(
            "Grid points",
            grid,
            [2, LIMITS.gridPoints],
            (next) => change({ grid: next }),
            GRID_SLIDER_END,
          ),
        places:
          table && formulaControl(fault, "places", "At x =", places, (next) => change({ places: next })),
        hint:
          table && note("List points, such as 0.1, 0.5, to see the error at each in place of the largest."),
      }}
    />
  );
}
