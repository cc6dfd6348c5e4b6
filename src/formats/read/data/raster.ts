// What grids of heights have in common, whichever format they come in.

import { type DataFindings, describeHeights } from "./data.ts";
import { withoutNoData } from "./no-data.ts";

interface Raster {
  readonly heights: readonly Float64Array[];
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Clears a grid's marks of no data, and names its axes if they are longitude and latitude. */
export function rasterFindings(grid: Raster, nodata: number | undefined, isInDegrees: boolean): DataFindings {
  const { rows: heights, warnings } = withoutNoData(grid.heights, nodata);
  return {
    surface: { ...grid, heights },
    summary: describeHeights(heights),
    names: isInDegrees ? ["longitude", "latitude", "height"] : undefined,
    warnings,
  };
}
