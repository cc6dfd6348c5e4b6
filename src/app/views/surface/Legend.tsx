import type { ReactNode } from "react";
import { formatNumber } from "../../../basis/phrases.ts";
import type { Model } from "../../../geometry/model.ts";
import { isSigned, type Field } from "../../../mesh/analysis.ts";
import { colorScale } from "../../../mesh/color-scale.ts";
import { SHADINGS } from "../../state/settings.ts";
import { useModel } from "../../state/store.ts";
import { rangeOf, useField } from "./field.ts";

export function legendOf(
  model: Model,
  field: Field,
): { title: string; stops: readonly string[]; ticks: string[] } {
  const range = rangeOf(model, field);
  const [half, end] = [range / 2, range].map((value) => formatNumber(value, 2));
  const signed = isSigned(field);
  const ticks = signed ? [`≤ −${end}`, "0", `≥ ${end}`] : ["0", half, end];
  return { title: SHADINGS[field.kind], stops: colorScale(signed).stops, ticks };
}

export function Legend(): ReactNode {
  const model = useModel();
  const field = useField();
  if (!field) return null;
  const { title, stops, ticks } = legendOf(model, field);
  return (
    <figure className="card legend">
      <figcaption>
        {field.kind === "influence" && field.points.length === 0
          ? "Select a control point to see its influence"
          : title}
      </figcaption>
      <div className="scale" style={{ background: `linear-gradient(to right in srgb, ${stops.join()})` }} />
      <div className="ticks">
        {ticks.map((tick, k) => (
          <span key={k}>{tick}</span>
        ))}
      </div>
    </figure>
  );
}
