import { useMemo } from "react";
import { remembered, type Curve } from "../../../geometry/model.ts";
import { boundsOf, clamp, diagonalOf } from "../../../geometry/vector.ts";
import type { Figure } from "../../plot/drawing/figure.ts";
import { outcomeOf } from "../../plot/outcome.ts";
import { useSettings } from "../../plot/settings.ts";
import { useStore } from "../../state/store.ts";
import { curvesFigure } from "./curves-figure.ts";
import { useEditor, type Window } from "./editor-state.ts";
import { curvesOf, sheetOf, type Sheet } from "./sheet.ts";
import { traceOf } from "./trace.ts";

/** Tracing more of the model's other curves would slow every drag. */
const MOST_OTHERS = 100;
const traceOther = remembered((curve: Curve) => traceOf(curve));

export function useSheet(): Sheet {
  return sheetOf(useStore((state) => state.work));
}

/** The figure on screen, and the one to export: that is cropped only if the user panned or zoomed. */
export function useCurvesFigure(): { figure?: Figure; printed?: Figure; problem?: string } {
  const { index, curve, variants, chosen } = useSheet();
  const settings = useSettings("curves");
  const all = useStore((state) => state.work.model.curves);
  const window = useEditor((state) => state.window);

  const magnification = window ? diagonalOf(boundsOf(curve.points)) / (window.x[1] - window.x[0]) : 1;
  // In steps, so that panning and most zooming trace nothing anew.
  const zoom = 4 ** clamp(Math.round(Math.log(magnification) / Math.log(4)), 0, 4);
  const curves = useMemo(() => curvesOf({ curve, variants }), [curve, variants]);
  const traces = useMemo(() => curves.map((each) => outcomeOf(() => traceOf(each, zoom))), [curves, zoom]);
  const { value: fitted, problem } = useMemo(
    () =>
      outcomeOf(() => {
        const others = all.toSpliced(index, 1).slice(0, MOST_OTHERS).map(traceOther);
        return curvesFigure({ curves, traces, chosen, others }, settings);
      }),
    [all, index, curves, traces, chosen, settings],
  );
  const figure = useMemo(() => (fitted && window ? cropped(fitted, window) : fitted), [fitted, window]);
  return {
    figure,
    printed: window?.isChosen ? figure : fitted,
    problem: problem ?? traces.find((trace) => trace.problem)?.problem,
  };
}

function cropped(figure: Figure, { x, y }: Window): Figure {
  const [plot] = figure.plots;
  return { ...figure, plots: [{ ...plot, x: { ...plot.x, domain: x }, y: { ...plot.y, domain: y } }] };
}
