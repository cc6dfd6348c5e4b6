import { type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { FAMILIES, familyNamed } from "../../../basis/basis.ts";
import { changeSettings } from "../../state/history.ts";
import { useSettings } from "../../state/store.ts";
import { ControlPanel } from "../../ui/ControlPanel.tsx";
import { Section } from "../../ui/Section.tsx";
import { choice, content, type Control, count, toggle } from "../../ui/control.ts";
import { FormulaField } from "./FormulaField.tsx";
import { type Fault, parameterText, type Settings } from "./inputs.ts";
import "./approximation.css";

const FAMILY_LABELS = Object.fromEntries(FAMILIES.map(({ name, label }) => [name, label])) as Record<
  Settings["family"],
  string
>;

export function ApproximationPanel({ fault }: { fault?: Fault }): ReactNode {
  const settings = useSettings("approximation");
  const { family, parameters, interval } = settings;

  const formula = (
    field: string,
    label: string,
    text: string,
    onChange: (text: string) => unknown,
  ): Control => {
    return content(
      <FormulaField
        label={label}
        text={text}
        fault={fault?.field === field ? fault : undefined}
        onChange={onChange}
      />,
    );
  };
  const parameterFields = familyNamed(family).parameters.map((parameter) => [
    parameter.key,
    formula(parameter.key, parameter.symbol, parameterText(settings, parameter), (text) =>
      changeSettings("approximation", { parameters: { ...parameters, [parameter.key]: text } }),
    ),
  ]);
  const intervalEnd = (symbol: string, end: 0 | 1): Control | false =>
    familyNamed(family).hasInterval && {
      kind: "number",
      label: `Interval ${symbol}`,
      value: interval[end],
      onChange: (value) =>
        changeSettings("approximation", {
          interval: end === 0 ? [value, interval[1]] : [interval[0], value],
        }),
    };
  return (
    <>
      <Section title="Operator" open>
        <ControlPanel
          controls={{
            f: formula("f", "f(x)", settings.f, (f) => changeSettings("approximation", { f })),
            degrees: formula("degrees", "Degrees", settings.degrees, (degrees) =>
              changeSettings("approximation", { degrees }),
            ),
            family: choice("Family", family, FAMILY_LABELS, (next) =>
              changeSettings("approximation", { family: next }),
            ),
            ...Object.fromEntries(parameterFields),
            a: intervalEnd("a", 0),
            b: intervalEnd("b", 1),
            hint: content(
              <p className="note">
                A parameter may be a formula in the degree n, such as 1&nbsp;−&nbsp;1/n.
              </p>,
            ),
          }}
        />
      </Section>
      <Section title="Plots" open>
        <ControlPanel
          controls={{
            limit:
              family === "lupas" &&
              toggle("Limit operator, for fixed p ≠ q", settings.limit, (limit) =>
                changeSettings("approximation", { limit }),
              ),
            error: toggle("Error curves", settings.error, (error) =>
              changeSettings("approximation", { error }),
            ),
            convergence: toggle("Largest error against n", settings.convergence, (convergence) =>
              changeSettings("approximation", { convergence }),
            ),
            largest:
              settings.convergence &&
              count("Up to n", settings.largestDegree, [4, LIMITS.operatorDegree], (largestDegree) =>
                changeSettings("approximation", { largestDegree }),
              ),
          }}
        />
      </Section>
    </>
  );
}
