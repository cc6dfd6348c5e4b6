// The view of a basis's blending functions. The figure follows deferred settings, so that sliders stay quick.
// While a typed formula has a fault, the last good figure stays on the stage.

import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { outcomeOf } from "../../../basis/errors.ts";
import { basisFigure } from "../../../figures/basis/basis-figure.ts";
import { lastTurnOf } from "../../../figures/basis/blending.ts";
import { typeBasis } from "../../commands/typed-families.ts";
import { useWitnesses } from "../../plot/ChecksSection.tsx";
import { FamilyEditor } from "../../plot/FamilyEditor.tsx";
import { FigureStage } from "../../plot/FigureStage.tsx";
import { presetItems } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";
import { changeSettings } from "../../state/history.ts";
import { useSettings } from "../../state/store.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { BasisPanel } from "./BasisPanel.tsx";
import { BASIS_PRESETS } from "./presets.ts";

/** Further out than this logit, t is within a thousandth of an end. */
const LAST_VISIBLE_LOGIT = 7;

/** Whether some functions lie so near to an end that only the logit axis would show them. */
const isCrowded = (settings: Figures["basis"]): boolean =>
  !settings.logit && Math.abs(lastTurnOf(settings)) > LAST_VISIBLE_LOGIT;

/** The Basis tab: the plot of the blending functions, and the editor if the family is a typed one. */
export default function BasisView(): ReactNode {
  const latest = useSettings("basis");
  const settings = useDeferredValue(latest);
  const witnesses = useWitnesses((state) => state.witnesses);
  const {
    value: figure,
    problem,
    error,
  } = useMemo(() => outcomeOf(() => basisFigure(settings, witnesses)), [settings, witnesses]);
  const [lastGood, setLastGood] = useState(figure);
  if (figure && figure !== lastGood) setLastGood(figure);
  const { basis } = latest;
  return (
    <ViewLayout panel={<BasisPanel />}>
      <FigureStage
        name="basis"
        figure={basis.family === "formula" ? lastGood : figure}
        problem={basis.family === "formula" ? undefined : problem}
        stale={!figure}
        beside={
          basis.family === "formula" && <FamilyEditor text={basis.text} fault={error} onChange={typeBasis} />
        }
        hint={
          figure && isCrowded(settings) ? "Some functions crowd into one end. Try the logit axis." : undefined
        }
        busy={settings !== latest}
        presets={() => presetItems(BASIS_PRESETS, (preset) => changeSettings("basis", preset))}
      />
    </ViewLayout>
  );
}
