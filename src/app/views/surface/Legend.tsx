import type { ReactNode } from "react";
import { formatNumber } from "../../../basis/phrases.ts";
import { isSigned } from "../../../mesh/analysis.ts";
import { colorScale } from "../../../mesh/color-scale.ts";
import { residualRange } from "../../state/fitting.ts";
import { SHADINGS } from "../../state/settings.ts";
import { type State, useDisplay, useStore } from "../../state/store.ts";
import { colouredFit, fieldOf, rangeOf } from "./field.ts";

export interface ColorLegend {
  readonly title: string;
  readonly stops: readonly string[];
  readonly ticks: readonly string[];
}

/** The colour scale of what is on screen, if it has one. */
export function legendOf(state: Pick<State, "work" | "display" | "selection">): ColorLegend | undefined {
  const { work, display, selection } = state;
  const [fit, field] = [colouredFit(state), fieldOf(work.model, display.shading, selection)];
  if (fit) return scaleFor("Residual: data minus surface", residualRange(fit), true);
  if (!field) return undefined;
  const isEmpty = field.kind === "influence" && field.points.length === 0;
  return scaleFor(
    isEmpty ? "Select a control point to see its influence" : SHADINGS[field.kind],
    rangeOf(work.model, field),
    isSigned(field),
  );
}

function scaleFor(title: string, range: number, signed: boolean): ColorLegend {
  const [half, end] = [range / 2, range].map((value) => formatNumber(value, 2));
  return {
    title,
    stops: colorScale(signed).stops,
    ticks: signed ? [`≤ −${end}`, "0", `≥ ${end}`] : ["0", half, end],
  };
}

export function Legend(): ReactNode {
  const legend = legendOf({
    work: useStore((state) => state.work),
    display: useDisplay(),
    selection: useStore((state) => state.selection),
  });
  if (!legend) return null;
  const { title, stops, ticks } = legend;
  return (
    <figure className="card legend">
      <figcaption>{title}</figcaption>
      <div className="scale" style={{ background: `linear-gradient(to right in srgb, ${stops.join()})` }} />
      <div className="ticks">
        {ticks.map((tick, k) => (
          <span key={k}>{tick}</span>
        ))}
      </div>
    </figure>
  );
}
