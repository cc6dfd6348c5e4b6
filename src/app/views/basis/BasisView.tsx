import { useDeferredValue, useMemo, type ReactNode } from "react";
import { outcomeOf } from "../../../basis/errors.ts";
import { FigureStage } from "../../plot/FigureStage.tsx";
import { presetItems } from "../../plot/presets.ts";
import type { Figures } from "../../state/figures.ts";
import { changeSettings } from "../../state/history.ts";
import { useSettings } from "../../state/store.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { basisFigure } from "./basis-figure.ts";
import { BasisPanel } from "./BasisPanel.tsx";
import { lastTurnOf } from "./blending.ts";
import { BASIS_PRESETS } from "./presets.ts";

/** Further out than this logit, t is within a thousandth of an end. */
const LAST_VISIBLE_LOGIT = 7;

const isCrowded = (settings: Figures["basis"]): boolean =>
  !settings.logit && Math.abs(lastTurnOf(settings)) > LAST_VISIBLE_LOGIT;

export default function BasisView(): ReactNode {
  const latest = useSettings("basis");
  const settings = useDeferredValue(latest);
  const { value: figure, problem } = useMemo(() => outcomeOf(() => basisFigure(settings)), [settings]);
  return (
    <ViewLayout panel={<BasisPanel />}>
      <FigureStage
        name="basis"
        figure={figure}
        problem={problem}
        hint={
          figure && isCrowded(settings) ? "Some functions crowd into one end. Try the logit axis." : undefined
        }
        busy={settings !== latest}
        presets={() => presetItems(BASIS_PRESETS, (preset) => changeSettings("basis", preset))}
      />
    </ViewLayout>
  );
}
