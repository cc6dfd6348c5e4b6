// Reads measured data, to be fitted. `byFormat` tells the format from the content and calls its reader, most of
// which are in read/data. `withCommonChecks` then does what is the same for all. Control nets are read by
// read-model.ts.

import {
  acceptOptions,
  checkChoice,
  checkNumbers,
  finiteNumber,
  isList,
  refuseValue,
} from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { areDegrees } from "../fitting/axes.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { readableLength } from "./read-model.ts";
import {
  DATA_MEANINGS,
  type DataFindings,
  type DataOptions,
  type DataReading,
  describeHeights,
  LABELLED_SIDES,
} from "./read/data/data.ts";
import { isEsri, readEsri } from "./read/data/esri.ts";
import { isFormula, readFormula } from "./read/data/formulas.ts";
import { readMesh } from "./read/data/meshes.ts";
import { withoutNoData } from "./read/data/no-data.ts";
import { readPng } from "./read/data/png.ts";
import { refuseForeign } from "./read/foreign.ts";
import type { Arrays } from "./read/scripts/arrays.ts";
import { isPng, isTiff } from "./read/signatures.ts";
import { bytesOf, Source } from "./read/source.ts";
import { readMeasurements } from "./read/tables/read-measurements.ts";
import { readTable, tableOfBlocks } from "./read/tables/table.ts";

/**
 * Reads data for `fitSurface`, `fitCurve` or `fitFunction`: a table or matrix, an ESRI ASCII grid, a PNG, a PLY, STL or
 * OBJ mesh, an airfoil, or a formula such as "z = sin(x) y; x = 0..pi". Show its `assumptions` and `warnings` to the user.
 *
 * @example
 * const { surface, curve } = readData(bytes, { columns: ["x", "y", "elev"] });
 * const fit = surface ? fitSurface(surface) : fitCurve(curve);
 */
export function readData(content: Uint8Array | ArrayBuffer | string, options: DataOptions = {}): DataReading {
  const source = sourceOf(bytesOf(content));
  const accepted = acceptDataOptions(options);
  if (isTiff(source.bytes))
    throw new LupasError("a GeoTIFF takes a library that must load first: use readDataAsync");
  return readingOf(withCommonChecks(byFormat(source, accepted), accepted));
}

/** {@link readData} for GeoTIFF too, whose library loads when it is first needed. */
export async function readDataAsync(
  content: Uint8Array | ArrayBuffer | string,
  options: DataOptions = {},
): Promise<DataReading> {
  return readingOf(await findData(bytesOf(content), options));
}

/**
 * {@link readDataAsync} with all that the reader found, such as a table's columns, for the viewer and the
 * command line.
 */
export async function findData(bytes: Uint8Array, options: DataOptions): Promise<DataFindings> {
  const source = sourceOf(bytes);
  const accepted = acceptDataOptions(options);
  if (!isTiff(bytes)) return withCommonChecks(byFormat(source, accepted), accepted);
  const { readGeoTiff } = await import("./read/data/geotiff.ts");
  return withCommonChecks(await readGeoTiff(source.bytes, accepted), accepted);
}

const sourceOf = (bytes: Uint8Array): Source =>
  new Source(bytes.subarray(0, readableLength(bytes.length, bytes)));

/** The public part of the findings. */
function readingOf({
  surface,
  curve,
  isFunction,
  names,
  summary,
  assumptions = [],
  warnings = [],
}: DataFindings): DataReading {
  return {
    ...(surface ? { surface } : { curve }),
    ...(isFunction && { isFunction }),
    ...(names && { names }),
    summary,
    assumptions,
    warnings,
  };
}

function acceptDataOptions(given: DataOptions): DataOptions {
  const options = acceptOptions(given);
  const { as, columns, spacing, axes, nodata } = options;
  if (as !== undefined) checkChoice("as", as, DATA_MEANINGS);
  if (axes !== undefined) checkChoice("axes", axes, LABELLED_SIDES);
  if (columns !== undefined && !(isList(columns) && [2, 3].includes(columns.length)))
    refuseValue("columns", "two or three names or numbers", columns);
  if (spacing !== undefined) checkNumbers("spacing", spacing, 2);
  if (spacing?.includes(0)) refuseValue("spacing", "two numbers other than 0", spacing);
  return nodata === undefined ? options : { ...options, nodata: finiteNumber("nodata", nodata) };
}

/** Refuses the options that the data has no use for, and adds the notes that hold for every format. */
function withCommonChecks(
  findings: DataFindings,
  { as, columns, spacing, axes, nodata }: DataOptions,
): DataFindings {
  const { surface, curve, summary, table, names, unspaced = [], assumptions = [], warnings = [] } = findings;
  const isGrid = surface !== undefined && "heights" in surface;
  if (spacing && !isGrid) throw new LupasError(`a spacing is for a grid of heights, and this is ${summary}`);
  if (columns && !table?.taken)
    throw new LupasError(`columns are for a table of points, and this is ${summary}`);
  if (axes && !findings.axes)
    throw new LupasError(`axes are for a matrix in a table, and this is ${summary}`);
  if (nodata !== undefined && !isGrid && !table)
    throw new LupasError(`no-data marks are for tables and grids, and this is ${summary}`);
  if ((as === "curve" || as === "function") && !curve)
    throw new LupasError(`this is ${summary}, which makes no ${as}`);

  const spacingNote =
    unspaced.length > 0 && !spacing
      ? [`Assumed a grid spacing of 1 in ${unspaced.join(" and ")} (--spacing).`]
      : [];
  const remedy = isGrid ? "give the spacing in the heights' unit (--spacing)" : "project the points first";
  const degreesNote = `x and y are in degrees, and the heights are not, so slopes and exported shapes are out of proportion. For a true shape, ${remedy}.`;
  return {
    ...findings,
    assumptions: [...assumptions, ...spacingNote],
    warnings: surface && areDegrees(names) ? [...warnings, degreesNote] : warnings,
  };
}

/** Tries the formats that can be recognised, and takes what is left for a table. */
function byFormat(source: Source, options: DataOptions): DataFindings {
  if (isPng(source.bytes)) return readPng(source.bytes, options);
  const mesh = readMesh(source);
  if (mesh) return mesh;
  if (isEsri(source.text)) return readEsri(source.text, options);
  refuseForeign(source);
  if (isFormula(source.text)) return readFormula(source.text);
  const arrays = source.arrays();
  if (!arrays) return readMeasurements(readTable(source.text, source.tableHead()), options);
  const findings = fromArrays(arrays, options);
  return {
    ...findings,
    assumptions: [...(findings.assumptions ?? []), ...arrays.assumptions],
    warnings: [...(findings.warnings ?? []), ...arrays.warnings],
  };
}

/** The data in arrays that were found in a script or in JSON. */
function fromArrays(arrays: Arrays, options: DataOptions): DataFindings {
  const { line } = arrays;
  if (arrays.kind === "fault") throw arrays.fault;
  if (arrays.kind === "table") return readMeasurements(tableOfBlocks(arrays.blocks, line), options);
  if (arrays.kind === "curves") return readMeasurements(tableOfBlocks(arrays.lists, line), options);
  if (arrays.kind === "heights") {
    const { x, y } = arrays;
    if (!x || options.spacing)
      return readMeasurements(tableOfBlocks([arrays.heights], line), {
        axes: "none",
        ...options,
        as: "heights",
      });
    const { rows: heights, warnings } = withoutNoData(
      arrays.heights.map((row) => [...row]),
      options.nodata,
    );
    return { surface: { heights, x, y }, summary: describeHeights(heights), warnings };
  }
  const rows = arrays.kind === "nets" ? arrays.nets[0] : arrays.lists;
  const grid = rows.map((row) => row.map(([x, y, z = 0]): Vec3 => [x, y, z]));
  return { surface: { grid }, summary: `a grid of ${grid.length} × ${grid[0].length} points` };
}
