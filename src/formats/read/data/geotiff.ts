import { fromArrayBuffer, type GeoTIFFImage } from "geotiff";
import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError, messageOf } from "../../../basis/errors.ts";
import { checkPointCount } from "../../../fitting/data.ts";
import { type DataFindings, type DataOptions, stepsFrom } from "./data.ts";
import { rasterFindings } from "./raster.ts";

/** Codes of the TIFF and GeoTIFF standards. */
const CODES = { rgb: 2, palette: 3, yCbCr: 6, geographic: 2, pixelIsPoint: 2 };

/** The first band of the first image, as heights at the centres of its cells. */
export async function readGeoTiff(bytes: Uint8Array, options: DataOptions): Promise<DataFindings> {
  try {
    // A copy, since the bytes may be a view of a larger buffer.
    const image = await (await fromArrayBuffer(Uint8Array.from(bytes).buffer)).getImage();
    return await readImage(image, options);
  } catch (error) {
    if (error instanceof LupasError) throw error;
    throw new LupasError(`the TIFF is damaged, cut off or of a kind that is not read: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

async function readImage(image: GeoTIFFImage, { spacing, nodata }: DataOptions): Promise<DataFindings> {
  const [width, height] = [image.getWidth(), image.getHeight()];
  checkPointCount(width * height, LIMITS.gridCells);
  const colours = image.getFileDirectory().getValue("PhotometricInterpretation") ?? 1;
  if ([CODES.rgb, CODES.palette, CODES.yCbCr].includes(colours))
    throw new LupasError(
      "this TIFF is a picture in colour, and holds no heights; export the elevation band itself",
    );

  const [band] = await image.readRasters({ samples: [0] });
  const missing = image.getGDALNoData() ?? NaN;
  // GDAL may store heights as whole numbers, with a scale and an offset beside them.
  const metadata = (await image.getGDALMetadata(0)) ?? {};
  const [factor, offset] = [Number(metadata.SCALE ?? 1), Number(metadata.OFFSET ?? 0)];
  const heightOf = (value: number): number =>
    value === missing || value === Math.fround(missing) || !Number.isFinite(value)
      ? NaN
      : factor * value + offset;
  const heights = Array.from({ length: height }, (_, j) =>
    Float64Array.from(band.subarray(j * width, (j + 1) * width), heightOf),
  );

  const keys = image.getGeoKeys() ?? {};
  const place = placeOf(image);
  const [dx, dy] = spacing ? [spacing[0], -spacing[1]] : (place?.steps ?? [1, -1]);
  // The origin is a corner of the first cell, unless the file says that its pixels are points.
  const half = place && keys.GTRasterTypeGeoKey !== CODES.pixelIsPoint ? 0.5 : 0;
  const [left, top] = place?.origin ?? [0, -(height - 1) * dy];
  const grid = {
    heights,
    x: stepsFrom(left + half * dx, dx, width),
    y: stepsFrom(top + half * dy, dy, height),
  };
  const bands = image.getSamplesPerPixel();
  return {
    ...rasterFindings(grid, nodata, !spacing && keys.GTModelTypeGeoKey === CODES.geographic),
    assumptions: bands > 1 ? [`Took the first of its ${bands} bands.`] : [],
    unspaced: place ? [] : ["x", "y"],
  };
}

/** Where the first cell lies, and the steps to the next column and row. Undefined for a plain TIFF. */
function placeOf(image: GeoTIFFImage): { origin: number[]; steps: number[] } | undefined {
  const directory = image.getFileDirectory();
  const matrix = directory.getValue("ModelTransformation");
  if (matrix) {
    if (matrix[1] !== 0 || matrix[4] !== 0)
      throw new LupasError(
        "this GeoTIFF's grid is turned against north; resample it first, as gdalwarp does",
      );
    return { origin: [matrix[3], matrix[7]], steps: [matrix[0], matrix[5]] };
  }
  const scale = directory.getValue("ModelPixelScale");
  if (!scale) return undefined;
  const [column, row, , x, y] = directory.getValue("ModelTiepoint") ?? [0, 0, 0, 0, 0];
  return { origin: [x - column * scale[0], y + row * scale[1]], steps: [scale[0], -scale[1]] };
}
