// The formats that hold the control points themselves, and read back as the same model: CSV and the model file.

import { LupasError } from "../../basis/errors.ts";
import {
  netsOf,
  pointsOf,
  splineCurvesOf,
  splinesOf,
  splineSurfacesOf,
  type Model,
  type Patch,
  type Spline,
} from "../../geometry/model.ts";
import type { Polygon } from "../../geometry/polygon.ts";
import { modelText, SPLINE_PLACE } from "../model-file.ts";
import { csvLine } from "../text/cells.ts";
import { encodeText, type Writer } from "./writer.ts";

const HEADER = ["patch", "curve", "i", "j", "x", "y", "z", "w", "fields", "model", "rows"];

type Row = (string | number)[];

/**
 * One control point a row. What is not a point goes in cells of JSON: each shape's other fields on its first
 * row, and the model's on the first of all. So the file is plain CSV, and still reads back whole.
 */
export const csv: Writer = {
  name: "csv",
  extensions: ["csv"],
  label: "Control net as CSV",
  mediaType: "text/csv",
  options: [],
  write(model) {
    const count =
      pointsOf(netsOf(model)).length +
      [...model.curves, ...splineCurvesOf(model)].reduce((sum, { points }) => sum + points.length, 0);
    if (count === 0) throw new LupasError("there is nothing to export: the model has no control points");
    function* lines(): Generator<string> {
      yield csvLine(HEADER);
      const shapes = {
        patches: undefined,
        curves: undefined,
        ...(model.version === 2 && { splines: undefined }),
      };
      let modelCells: Row = [asciiJson({ ...model, ...shapes }), count];
      for (const row of rowsOf(model)) {
        yield csvLine([...row, ...modelCells]);
        modelCells = ["", ""];
      }
    }
    return { chunks: encodeText(lines()), notes: [] };
  },
};

/** Splines follow the patches and the curves, and a field gives their place in the model's list. */
function* rowsOf(model: Model): Generator<Row> {
  const marked = <Own extends Spline>(spline: Own): Own => ({
    ...spline,
    [SPLINE_PLACE]: splinesOf(model).indexOf(spline),
  });
  const patches = [...model.patches, ...splineSurfacesOf(model).map(marked)];
  const curves = [...model.curves, ...splineCurvesOf(model).map(marked)];
  for (const [index, patch] of patches.entries()) {
    for (const [i, row] of patch.points.entries()) {
      for (const [j, point] of row.entries()) {
        yield [index, "", i, j, ...point, patch.weights?.[i][j] ?? 1, i + j === 0 ? otherFields(patch) : ""];
      }
    }
  }
  for (const [index, curve] of curves.entries()) {
    for (const [i, point] of curve.points.entries()) {
      yield ["", index, i, "", ...point, curve.weights?.[i] ?? 1, i === 0 ? otherFields(curve) : ""];
    }
  }
}

/** All of a shape but its points and weights, as JSON, or nothing if there is no more to it. */
function otherFields(shape: Patch | Polygon): string {
  // The columns cannot tell weights of 1 from none, so an empty list marks them.
  const weights = shape.weights?.flat().every((weight) => weight === 1) ? [] : undefined;
  const json = asciiJson({ ...shape, points: undefined, weights });
  return json === "{}" ? "" : json;
}

/** ASCII survives whichever code page a spreadsheet opens and saves the file in. */
function asciiJson(value: object): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export const lupas: Writer = {
  name: "lupas",
  extensions: ["lupas.json", "json"],
  label: "Lupas model",
  mediaType: "application/json",
  options: [],
  write: (model) => ({ chunks: encodeText([modelText(model)]), notes: [] }),
};
