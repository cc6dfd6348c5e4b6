import type { Model } from "../../../geometry/model.ts";
import { fieldOn, fieldRange, isSigned, type Field } from "../../../mesh/analysis.ts";
import { colorOf } from "../../../mesh/color-scale.ts";
import { vertexStarts, type Layout } from "../../../mesh/layout.ts";

/** The field's colour at each vertex of a welded mesh. `sources` lists their places in the layout, ascending. */
export function vertexColors(model: Model, layout: Layout, field: Field, sources: Uint32Array): Float32Array {
  const range = fieldRange(model, field);
  const starts = vertexStarts(layout);
  const colors = new Float32Array(3 * sources.length);
  let vertex = 0;
  layout.grids.forEach(({ u, v }, patch) => {
    const valueAt = fieldOn(model, patch, field);
    for (; vertex < sources.length && sources[vertex] < starts[patch + 1]; vertex++) {
      const own = sources[vertex] - starts[patch];
      const value = valueAt(u[Math.floor(own / v.length)], v[own % v.length]);
      colors.set(colorOf(value, range, isSigned(field)), 3 * vertex);
    }
  });
  return colors;
}
