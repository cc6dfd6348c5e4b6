import { X } from "lucide-react";
import type { ReactNode } from "react";
import {
  describeParameters,
  familyOf,
  neutralBasis,
  parameterOf,
  ratioParts,
  withParameters,
  type Basis,
} from "../../../../basis/basis.ts";
import { seriesPen } from "../../../../figures/flat/pens.ts";
import { Subscripted, Swatch } from "../../../plot/legend-parts.tsx";
import { MOST_VARIANTS } from "../../../state/figures.ts";
import { changeSettings } from "../../../state/history.ts";
import { BasisFacts, familyControl, parameterControls } from "../../../ui/basis-controls.tsx";
import { button, content } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { describeCurves } from "../describe.ts";
import { changeCurveSet, setBasis } from "../editing.ts";
import { chosenCurve, curvesOf, type CurveSet } from "../curve-set.ts";

/** A parameter whose classical value is 0 cannot be halved, so each new variant adds this to it. */
const PARAMETER_STEP = 0.25;

/**
 * The classical basis if it is not yet shown, or else a step further from it: a copy would hide under its
 * original.
 */
function freshBasis(curveSet: CurveSet): Basis {
  const shown = curvesOf(curveSet).map(({ basis }) => describeParameters(basis));
  let basis = neutralBasis(chosenCurve(curveSet).basis, chosenCurve(curveSet).points.length - 1);
  const { key, neutral } = ratioParts(basis).numerator ?? familyOf(basis).parameters[0];
  while (shown.includes(describeParameters(basis))) {
    const value = parameterOf(basis, key);
    basis = withParameters(basis, { [key]: neutral === 0 ? value + PARAMETER_STEP : value / 2 });
  }
  return basis;
}

function addVariant(): void {
  changeCurveSet((curveSet) => ({
    variants: [...curveSet.variants, { basis: freshBasis(curveSet) }],
    chosen: curveSet.variants.length + 1,
  }));
}

/** `line` counts the lines of the legend, in which the curve itself is 0. */
function removeVariant(line: number): void {
  const shiftedDown = (other: number): number => (other > line ? other - 1 : other);
  changeCurveSet(({ variants, chosen }) => ({
    variants: variants.toSpliced(line - 1, 1),
    chosen: chosen === line ? 0 : shiftedDown(chosen),
  }));
}

/** The basis of the chosen curve, and the list of the variants that are compared with it. */
export function CompareSection({ curveSet }: { curveSet: CurveSet }): ReactNode {
  const { basis, points, splineDirection } = chosenCurve(curveSet);
  const { labels } = describeCurves(curvesOf(curveSet));
  const list = (
    <div className="curve-list" role="group" aria-label="Curves over this polygon">
      {labels.map((label, k) => (
        <div key={k}>
          <button
            className="quiet"
            aria-pressed={k === curveSet.chosen}
            onClick={() => changeSettings("curves", { chosen: k })}
          >
            <Swatch pen={seriesPen(k)} />
            <Subscripted text={label} />
          </button>
          {k > 0 && (
            <button
              className="quiet icon"
              aria-label={`Remove comparison ${k}`}
              onClick={() => removeVariant(k)}
            >
              <X />
            </button>
          )}
        </div>
      ))}
    </div>
  );
  return (
    <Section title="Curve" open>
      <ControlPanel
        controls={{
          family: !splineDirection && familyControl("Family", basis, setBasis),
          ...parameterControls(basis, "", setBasis),
          facts: content(<BasisFacts basis={basis} degree={splineDirection?.degree ?? points.length - 1} />),
          list: labels.length > 1 && content(list),
          add: button({
            label: "Add a comparison",
            disabled: curveSet.variants.length === MOST_VARIANTS,
            run: addVariant,
          }),
        }}
      />
    </Section>
  );
}
