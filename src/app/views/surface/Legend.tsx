import type { ReactNode } from "react";
import { isSigned } from "../../../mesh/analysis.ts";
import { type ColorLegend, scaleFor } from "../../../mesh/color-scale.ts";
import { colouredFit, fieldOf } from "../../state/field.ts";
import { residualRange } from "../../state/fitting.ts";
import { SHADINGS } from "../../state/settings.ts";
import { type State, useDisplay, useStore } from "../../state/store.ts";

/** The colour scale of what is on screen, if it has one. */
export function legendOf(state: Pick<State, "work" | "display" | "selection">): ColorLegend | undefined {
  const fit = colouredFit(state);
  const field = fieldOf(state);
  if (fit) return scaleFor("Residual: data minus surface", residualRange(fit), true);
  if (!field) return undefined;
  const isEmpty = field.kind === "influence" && field.points.length === 0;
  return scaleFor(
    isEmpty ? "Select a control point to see its influence" : SHADINGS[field.kind],
    field.range,
    isSigned(field),
  );
}

/** The card that shows the colour scale, while the surface is coloured by one. */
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

/** Names the lines that light up on the surface while a slider is pointed at. */
export function DirectionKey(): ReactNode {
  const pointed = useStore((state) => state.pointed);
  return (
    pointed && (
      <p className="card direction-key" aria-hidden>
        <span className={`direction-${pointed}`}>
          <b>―</b> The lit lines run along <i>{pointed}</i>.
        </span>
      </p>
    )
  );
}
