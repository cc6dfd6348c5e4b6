// Patches, curves and splines from a table in which each point gives its own indices i and j, as in the net that
// Lupas exports. The rows may be in any order. The results have the form of a model file, and are then checked as
// one.

import { isRecord, LIMITS } from "../../../../basis/arguments.ts";
import { LupasError } from "../../../../basis/errors.ts";
import { counted } from "../../../../basis/phrases.ts";
import { SPLINE_PLACE } from "../../../model-file.ts";
import { parseJson } from "../../../text/json.ts";
import { refuse } from "../../../text/refusal.ts";
import { patchOf } from "../../nets/patches.ts";
import type { ListedPoint } from "./grid-size.ts";

/** One row of a table with named columns. */
export interface PointRecord extends ListedPoint {
  readonly patch: string;
  readonly curve: string;
  readonly i: number;
  readonly j: number;
  /** The cells in which an export keeps what is not a point. */
  readonly notes?: Readonly<Record<"fields" | "model" | "rows", string>>;
}

/** The patch whose points say their own i and j, as it would stand in a model file. */
export function indexedPatch(records: readonly PointRecord[]): object {
  const [i, j] = [rangeOf(records, "i"), rangeOf(records, "j")];
  const grid = Array.from({ length: i.count }, () => new Array<readonly number[]>(j.count));
  for (const record of records) {
    const row = grid[record.i - i.first];
    if (row[record.j - j.first])
      refuse(record.line, `the point i = ${record.i}, j = ${record.j} is given twice`);
    row[record.j - j.first] = record.point;
  }
  const { line } = records[0];
  if (records.length < i.count * j.count) {
    refuse(line, `the net that starts here has ${records.length} of its ${i.count} × ${j.count} points`);
  }
  const fields = jsonInColumn(records, "fields");
  // An export notes `weights` where the model has them written out, so they are kept even if they are all 1.
  const ones = fields?.weights !== undefined && { weights: grid.map((row) => row.map(() => 1)) };
  if (fields?.[SPLINE_PLACE] === undefined) return { ...fields, ...ones, ...patchOf(grid, "v", line) };
  // A spline's net may be larger than a patch's, so it is not checked as one.
  const isWeighted = ones || records.some(({ point: [, , , weight = 1] }) => weight !== 1);
  return {
    ...fields,
    points: grid.map((row) => row.map(([x, y, z = 0]) => [x, y, z])),
    ...(isWeighted && { weights: grid.map((row) => row.map(([, , , weight = 1]) => weight)) }),
  };
}

/** The model's lists, with the nets and curves that are marked as splines taken out into their own. */
export function shapeListsOf(nets: readonly object[], curves: readonly object[]): object {
  const placeOf = (shape: object): number => Number(Reflect.get(shape, SPLINE_PLACE));
  const isPlain = (shape: object): boolean => !(SPLINE_PLACE in shape);
  const splines = [...nets, ...curves]
    .filter((shape) => !isPlain(shape))
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((shape) => Object.fromEntries(Object.entries(shape).filter(([key]) => key !== SPLINE_PLACE)));
  return {
    patches: nets.filter(isPlain),
    curves: curves.filter(isPlain),
    ...(splines.length > 0 && { version: 2, splines }),
  };
}

/** The curve whose points say their own i, as it would stand in a model file. */
export function indexedCurve(records: readonly PointRecord[]): object {
  const { count } = rangeOf(records, "i");
  if (count !== records.length) {
    refuse(
      records[0].line,
      `the curve that starts here has ${counted(records.length, "point")} for ${count} values of i`,
    );
  }
  const points = records.toSorted((a, b) => a.i - b.i).map(({ point }) => point);
  const fields = jsonInColumn(records, "fields");
  const isWeighted = fields?.weights !== undefined || points.some(([, , , weight = 1]) => weight !== 1);
  return {
    ...fields,
    points: points.map(([x, y, z = 0]) => [x, y, z]),
    ...(isWeighted && { weights: points.map((point) => point[3]) }),
  };
}

/** The object that an export keeps in a column, on whichever row a spreadsheet has sorted it to. */
export function jsonInColumn(
  records: readonly PointRecord[],
  column: "fields" | "model",
): Record<string, unknown> | undefined {
  const record = records.find(({ notes }) => notes?.[column].includes("{"));
  if (!record?.notes) return undefined;
  try {
    const value = parseJson(record.notes[column]);
    if (isRecord(value)) return value;
  } catch (error) {
    if (!(error instanceof LupasError)) throw error;
  }
  return refuse(
    record.line,
    `the ${column} cell is no longer the JSON object that Lupas wrote; restore it or empty it`,
  );
}

/** The values that an index takes. It may count from 0 or from 1, but may leave no gap. */
function rangeOf(records: readonly PointRecord[], index: "i" | "j"): { first: number; count: number } {
  const broken = records.find((record) => !Number.isSafeInteger(record[index]));
  if (broken) refuse(broken.line, `${index} is ${broken[index]}, not a whole number`);
  const distinct = [...new Set(records.map((record) => record[index]))].sort((a, b) => a - b);
  const [first] = distinct;
  const gap = distinct.findIndex((value, k) => value !== first + k);
  const lineOf = (value: number): number => records.find((record) => record[index] === value)?.line ?? 1;
  if (gap >= 0)
    refuse(lineOf(distinct[gap]), `${index} is ${distinct[gap]}, but no point has ${index} = ${first + gap}`);
  if (distinct.length > LIMITS.degree + 1 && jsonInColumn(records, "fields")?.[SPLINE_PLACE] === undefined) {
    refuse(
      records[0].line,
      `${index} takes ${distinct.length} values, past the limit of degree ${LIMITS.degree}`,
    );
  }
  return { first, count: distinct.length };
}
