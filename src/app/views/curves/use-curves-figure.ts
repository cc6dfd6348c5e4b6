import { useMemo } from "react";
import { outcomeOf } from "../../../basis/errors.ts";
import { clamp } from "../../../basis/numbers.ts";
import { remembered } from "../../../geometry/collections.ts";
import { boundsOf, diagonalOf } from "../../../geometry/vector.ts";
import type { Figure } from "../../../figures/flat/figure.ts";
import { useSettings, useStore } from "../../state/store.ts";
import { curvesFigure } from "./curves-figure.ts";
import { useEditor, type Window } from "./navigation.ts";
import { chainOf, curvesOf, SAMPLE, type CurveSet, curveSetOf } from "./curve-set.ts";
import { type Trace, traceOf } from "./trace.ts";
import { PLAIN_AXES, axesOf } from "../../../geometry/axes.ts";
import type { DrawnCurve } from "./drawn-curve.ts";
import { inView, curveInView } from "./view-axes.ts";

/** Tracing more of the model's other curves would slow every drag. */
const MOST_OTHERS = 1000;
/**
 * Curves are traced for a zoom that is a power of this, so that panning and most zooming trace nothing anew.
 */
const ZOOM_BASE = 4;
const MOST_ZOOM_POWER = 4;

const traceOther = remembered((curve: DrawnCurve) => traceOf(curve));

/** The curves that the view is editing. */
export function useCurveSet(): CurveSet {
  return curveSetOf(useStore((state) => state.work));
}

/** A fit opens without its control points, which would hide it. */
export const useHidesPolygon = (): boolean =>
  useStore(
    ({ work, display }) => work.fitting !== undefined && work.model.patches.length === 0 && !display.net,
  );

/** The sample curve makes way for a spline that is being drawn, from before its first point. */
export function useIsBlank(): boolean {
  const isSample = useCurveSet().curve === SAMPLE.curve;
  return useEditor(({ drawing }) => drawing !== null) && isSample;
}

/** The figure on screen, and the one to export: that is cropped only if the user panned or zoomed. */
export function useCurvesFigure(): { figure?: Figure; printed?: Figure; problem?: string } {
  const { all, index, curve, variants, chosen, isSketch } = useCurveSet();
  const ownAxes = useStore(({ work }) => (isSketch ? PLAIN_AXES : axesOf(work.model)));
  const hidesPolygon = useHidesPolygon();
  const settings = useSettings("curves");
  const { along } = settings;
  const axes = useMemo(
    () => ({ names: inView(ownAxes.names, along), stretch: inView(ownAxes.stretch, along) }),
    [ownAxes, along],
  );
  const data = useStore(({ work }) =>
    work.model.patches.length === 0 ? work.fitting?.data.shown : undefined,
  );
  const window = useEditor((state) => state.window);

  const magnification = window ? diagonalOf(boundsOf(curve.points)) / (window.x[1] - window.x[0]) : 1;
  const zoom =
    ZOOM_BASE ** clamp(Math.round(Math.log(magnification) / Math.log(ZOOM_BASE)), 0, MOST_ZOOM_POWER);
  const curves = useMemo(
    () => curvesOf({ curve: curveInView(curve, along), variants }),
    [curve, variants, along],
  );
  const traces = useMemo(() => curves.map((each) => outcomeOf(() => traceOf(each, zoom))), [curves, zoom]);
  const { value: overview, problem } = useMemo(
    () =>
      outcomeOf(() => {
        const chain = new Set(chainOf({ all, index }));
        const traced = (isLinked: boolean): Trace[] =>
          all
            .filter((_, k) => k !== index && chain.has(k) === isLinked)
            .slice(0, MOST_OTHERS)
            .map((other) => traceOther(curveInView(other, along)));
        return curvesFigure(
          { curves, traces, chosen, linked: traced(true), others: traced(false), data, axes, hidesPolygon },
          data ? { ...settings, construction: "none" } : settings,
        );
      }),
    [all, index, curves, traces, chosen, settings, data, axes, along, hidesPolygon],
  );
  const isBlank = useIsBlank();
  const figure = useMemo(() => {
    const shown =
      overview && isBlank
        ? { ...overview, title: "A new spline", plots: [{ ...overview.plots[0], marks: [] }] }
        : overview;
    return shown && window ? cropped(shown, window) : shown;
  }, [overview, window, isBlank]);
  return {
    figure,
    printed: window?.isChosen ? figure : overview,
    problem: problem ?? traces.find((trace) => trace.problem)?.problem,
  };
}

function cropped(figure: Figure, { x, y }: Window): Figure {
  const [plot] = figure.plots;
  return { ...figure, plots: [{ ...plot, x: { ...plot.x, domain: x }, y: { ...plot.y, domain: y } }] };
}
