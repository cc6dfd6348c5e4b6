import { acceptOptions, checkChoice, checkNumbers, isList, refuseValue } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { readableLength } from "./read-model.ts";
import { type DataFindings, type DataOptions, type DataReading, describeHeights } from "./read/data/data.ts";
import { isFormula, readFormula } from "./read/data/formulas.ts";
import { readMesh } from "./read/data/meshes.ts";
import { isEsri, isPng, readEsri, readPng } from "./read/data/rasters.ts";
import { sheetIn, sheetOfRows } from "./read/data/sheet.ts";
import { fromSheet } from "./read/data/tables.ts";
import { refuseForeign } from "./read/foreign.ts";
import { MEANINGS } from "./read/reader.ts";
import { bytesOf, Source } from "./read/source.ts";

/**
 * Reads data for `fitSurface` or `fitCurve`: a table or matrix, an ESRI ASCII grid, a PNG, a PLY, STL or OBJ mesh, an
 * airfoil, or a formula such as "z = sin(x) y; x = 0..pi". Show its `assumptions` and `warnings` to the user.
 *
 * @example
 * const { surface, curve } = readData(bytes, { columns: ["x", "y", "elev"] });
 * const fit = surface ? fitSurface(surface) : fitCurve(curve);
 */
export function readData(content: Uint8Array | ArrayBuffer | string, options: DataOptions = {}): DataReading {
  const { surface, curve, summary, assumptions = [], warnings = [] } = findData(bytesOf(content), options);
  return { ...(surface ? { surface } : { curve }), summary, assumptions, warnings };
}

export function findData(bytes: Uint8Array, options: DataOptions): DataFindings {
  options = acceptOptions(options);
  const { as, columns, spacing } = options;
  if (as !== undefined) checkChoice("as", as, MEANINGS);
  if (columns !== undefined && !(isList(columns) && [2, 3].includes(columns.length)))
    refuseValue("columns", "two or three names or numbers", columns);
  if (spacing !== undefined) checkNumbers("spacing", spacing, 2);
  if (spacing?.includes(0)) refuseValue("spacing", "two numbers other than 0", spacing);

  const findings = byFormat(new Source(bytes.subarray(0, readableLength(bytes.length, bytes))), options);
  if (spacing && !(findings.surface && "heights" in findings.surface))
    throw new LupasError(`a spacing is for a grid of heights, and this is ${findings.summary}`);
  if (columns && !findings.table?.taken)
    throw new LupasError(`columns are for a table of points, and this is ${findings.summary}`);
  if (as === "curve" && !findings.curve)
    throw new LupasError(`this is ${findings.summary}, which makes no curve`);
  return findings;
}

function byFormat(source: Source, options: DataOptions): DataFindings {
  if (isPng(source.bytes)) return readPng(source.bytes, options);
  const mesh = readMesh(source);
  if (mesh) return mesh;
  if (isEsri(source.text)) return readEsri(source.text, options);
  refuseForeign(source);
  if (isFormula(source.text)) return readFormula(source.text);

  const arrays = source.arrays();
  if (!arrays) return fromSheet(sheetIn(source), options);
  if (arrays.kind === "fault") throw arrays.fault;
  const { line, assumptions, warnings } = arrays;
  if (arrays.kind === "table")
    return fromSheet({ ...sheetOfRows(arrays.blocks, line), assumptions, warnings }, options);
  if (arrays.kind === "curves")
    return fromSheet({ ...sheetOfRows(arrays.lists, line), assumptions, warnings }, options);
  if (arrays.kind === "heights") {
    const { heights, x, y } = arrays;
    if (!x || options.spacing)
      return fromSheet(
        { ...sheetOfRows([heights], line), assumptions, warnings },
        { ...options, as: "heights" },
      );
    return { surface: { heights, x, y }, summary: describeHeights(heights), assumptions, warnings };
  }
  const rows = arrays.kind === "nets" ? arrays.nets[0] : arrays.lists;
  const grid = rows.map((row) => row.map(([x, y, z = 0]): Vec3 => [x, y, z]));
  return {
    surface: { grid },
    summary: `a grid of ${grid.length} × ${grid[0].length} points`,
    assumptions,
    warnings,
  };
}
