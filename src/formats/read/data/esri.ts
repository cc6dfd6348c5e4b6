import { checkWhole, LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { counted, formatCount, quote } from "../../../basis/phrases.ts";
import { checkPointCount } from "../../../fitting/data.ts";
import { rawLines } from "../../text/lines.ts";
import { parseNumber } from "../../text/number.ts";
import { refuse } from "../../text/refusal.ts";
import { type DataFindings, type DataOptions, stepsFrom } from "./data.ts";
import { rasterFindings } from "./raster.ts";

export const isEsri = (text: string): boolean => /^\s*n(cols|rows)[ \t]+\d/i.test(text);

/** The format's mark of no data, where the header names none. */
const USUAL_NO_DATA = -9999;
/** A mark such as −3.4e38 is often written with other digits in the header than in the rows, so it need only be near. */
const HUGE_MARK = { above: 1e30, tolerance: 1e-4 };

/** The header's values, by their names in lower case. */
type Header = ReadonlyMap<string, number>;

const neededIn = (header: Header, key: string): number =>
  header.get(key) ?? refuse(1, `the grid's header has no ${key}`);

/** The header, and all the heights in one run, since lines may break anywhere. */
function headerAndCells(text: string): { header: Header; cells: Float64Array } {
  const header = new Map<string, number>();
  let cells = new Float64Array(0);
  let count = 0;
  const needed = (key: string): number => neededIn(header, key);
  const numberIn = (token: string, line: number): number =>
    parseNumber(token.replace(",", ".")) ??
    (/^[-+]?nan$/i.test(token) ? NaN : refuse(line, `${quote(token)} is not a finite number`));
  for (const { number, text: line } of rawLines(text)) {
    const tokens = line.replace(/#.*/, "").split(/\s+/).filter(Boolean);
    if (tokens.length === 0) continue;
    if (count === 0 && /^(?!nan\b)[a-z_]+$/i.test(tokens[0] ?? "")) {
      header.set(tokens[0].toLowerCase(), numberIn(tokens[1] ?? "", number));
      continue;
    }
    if (cells.length === 0) {
      for (const key of ["ncols", "nrows"]) checkWhole(key, needed(key), 1, LIMITS.gridCells);
      checkPointCount(needed("ncols") * needed("nrows"), LIMITS.gridCells);
      cells = new Float64Array(needed("ncols") * needed("nrows"));
    }
    if (count + tokens.length > cells.length)
      refuse(
        number,
        `there are more than the ${needed("ncols")} × ${needed("nrows")} heights that the header gives`,
      );
    for (const token of tokens) cells[count++] = numberIn(token, number);
  }
  if (count === 0 || count < cells.length)
    throw new LupasError(
      `the grid ends after ${formatCount(count)} of its ${counted(needed("ncols") * needed("nrows"), "height")}`,
    );
  return { header, cells };
}

/** Reads an ESRI ASCII grid: header lines, then the rows from north to south. */
export function readEsri(text: string, { spacing, nodata }: DataOptions): DataFindings {
  const { header, cells } = headerAndCells(text);
  const needed = (key: string): number => neededIn(header, key);
  const [columns, rows] = [needed("ncols"), needed("nrows")];
  const missing = header.get("nodata_value") ?? USUAL_NO_DATA;
  const isMissing = (value: number): boolean =>
    value === missing ||
    (Math.abs(missing) > HUGE_MARK.above && Math.abs(value / missing - 1) < HUGE_MARK.tolerance);
  const heights = Array.from({ length: rows }, (_, j) =>
    cells.subarray(j * columns, (j + 1) * columns).map((value) => (isMissing(value) ? NaN : value)),
  );
  const [dx, dy] = spacing ?? ["dx", "dy"].map((key) => header.get(key) ?? needed("cellsize"));
  // A height belongs to the centre of its cell, and the header places either that or the cell's corner.
  const [left, bottom] = [dx, dy].map(
    (step, k) => header.get(`${"xy"[k]}llcenter`) ?? (header.get(`${"xy"[k]}llcorner`) ?? 0) + step / 2,
  );
  // A grid from the origin is more likely a drawing than a place off Africa.
  const startsAtOrigin = left * bottom === (dx * dy) / 4;
  const isOnGlobe = Math.abs(left) <= 360 && Math.abs(bottom) <= 90 && bottom + (rows - 1) * dy <= 90;
  // Cells of whole metres are common, and cells of whole degrees rare.
  const isInDegrees = !spacing && dx < 1 && isOnGlobe && !startsAtOrigin;
  const grid = {
    heights,
    x: stepsFrom(left, dx, columns),
    y: stepsFrom(bottom + (rows - 1) * dy, -dy, rows),
  };
  return rasterFindings(grid, nodata, isInDegrees);
}
