// Files that people try to open but that hold no control net. Each is refused with what it is and what to do instead.

import { LupasError, type ErrorCode } from "../../basis/errors.ts";
import { lineAt, refuse } from "../text/refusal.ts";
import { isBinaryStl, isPng, isTiff, startOf } from "./signatures.ts";
import { Source } from "./source.ts";
import { isFreeForm } from "./splines/wavefront.ts";
import { isSvg } from "./svg/svg.ts";

const EXPORT_STEP = "which is not read; export it as STEP or IGES";
const NO_NET =
  "an ordinary mesh, which has triangles but no control net; if it is a disc, fit a surface to it";
const GRID = "this is a grid of heights, not a control net; fit a surface to it";
const SAVE_POINTS = "which is not read; save its points as PLY or as x, y, z text, as CloudCompare does";
const SURFER =
  "this is a Surfer grid, which is not read; save it as GeoTIFF or as an ESRI ASCII grid, as gdal_translate does";

/** A file with a null among this many first characters is binary. */
const BINARY_PROBE = 4096;

type Signature = readonly [pattern: RegExp, cause: string, code?: ErrorCode];

/** Formats that are told by their first bytes. */
const STARTS: readonly Signature[] = [
  [/^3D Geometry File Format/, `this is a Rhino .3dm file, ${EXPORT_STEP}`],
  [/Document\.xml/, `this is a FreeCAD file, ${EXPORT_STEP}`],
  [/^LASF/, `this is a LAS or LAZ point cloud, ${SAVE_POINTS}`],
  [/^ASTM-E57/, `this is an E57 point cloud, ${SAVE_POINTS}`],
  [/^(# ?\.PCD|VERSION [.\d]+\s+FIELDS)/, `this is a PCD point cloud, ${SAVE_POINTS}`],
  [/^DS(AA\s|BB|RB)/, SURFER],
  [
    /^\x93NUMPY|^PK[^]{28,}\.npy/,
    'this is a NumPy array, which is not read; save it as text, with numpy.savetxt("heights.csv", array, delimiter=",")',
  ],
  [
    /^MATLAB \d\.\d MAT-file/,
    "this is a MATLAB data file, which is not read; save the matrix as CSV, with writematrix",
  ],
  [
    /^(CDF\p{Cc}|\x89HDF)/u,
    "this is a NetCDF or HDF file, which is not read; save it as GeoTIFF, as gdal_translate does",
  ],
];

const MERGE_CONFLICT: Signature = [
  /(?<![^\n])(<{7}|>{7})( |$)/m,
  "an unresolved merge conflict; keep one version and delete the markers",
];

const WEB_PAGE: Signature = [
  /^[ \t]*<(!doctype|html|\?xml)/im,
  "this is a web page or XML, not a control net; download the raw file",
];

/** Signatures of text that is not a control net, each with what to tell the user. The first match counts. */
const SIGNATURES: readonly Signature[] = [
  MERGE_CONFLICT,
  [/^version https:\/\/git-lfs/m, "a Git LFS pointer, not the file itself; run git lfs pull"],
  [/^\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ/, `this is a Parasolid file, ${EXPORT_STEP}`],
  [/^\d+ \d+ \d+ \d+ *\n.*ACIS/, `this is an ACIS file, ${EXPORT_STEP}`],
  [/^(DBRep_DrawableShape|\n?CASCADE Topology)/, `this is an OpenCascade BREP file, ${EXPORT_STEP}`],
  [/^ *0\nSECTION\n/m, "this is a DXF drawing, which is not read; export it as SVG, STEP or IGES"],
  [/^[ \t]*f[ \t]+-?\d+(\/|[ \t]+-?\d+[ \t]+-?\d)/m, `this OBJ is ${NO_NET}`, "looks-like-data"],
  [/^[ \t]*facet[ \t]+normal/m, `this STL is ${NO_NET}`, "looks-like-data"],
  [/^ply\n/, `this PLY is ${NO_NET}`, "looks-like-data"],
  [/^(ST)?C?N?4?OFF\b/m, `this OFF is ${NO_NET}`, "looks-like-data"],
  [
    /^[ \t]*patchDef[23]\b/m,
    "this is a Quake map, which is not read; export its patches from the level editor as a mesh, or copy their points into a table",
  ],
  [/^[ \t]*ncols[ \t]+\d/im, GRID, "looks-like-data"],
  WEB_PAGE,
];

/** Refuses, by name, the files that people try but that hold no control net. */
export function refuseForeign(source: Source): void {
  const { bytes } = source;
  const asData = { code: "looks-like-data" } as const;
  const [, cause] = STARTS.find(([pattern]) => pattern.test(startOf(bytes, 60))) ?? [];
  if (cause) throw new LupasError(cause);
  if (isBinaryStl(bytes)) throw new LupasError(`this binary STL is ${NO_NET}`, asData);
  if (isTiff(bytes)) throw new LupasError(GRID, asData);
  if (isPng(bytes))
    throw new LupasError(
      "this is a picture, not a control net; if it shows heights, fit a surface to it",
      asData,
    );
  if (/^(PK\p{Cc}|\xD0\xCF)/u.test(startOf(bytes, 3)) && bytes.includes(0)) {
    throw new LupasError("this is a zip archive or a workbook; save the sheet as CSV, or paste its cells");
  }

  const { text } = source;
  if (text.trim() === "") throw new LupasError("the file is empty");
  // SVG, free-form OBJ and JSON are read, although they may match a signature, as SVG matches that of XML.
  const isKnown = isSvg(text) || isFreeForm(text) || (source.isJson && !text.includes("patchDef"));
  for (const [signature, cause, code] of isKnown ? [MERGE_CONFLICT] : SIGNATURES) {
    const found = text.search(signature);
    if (found >= 0) refuse(lineAt(text, found), cause, code);
  }
  if (text.slice(0, BINARY_PROBE).includes("\0"))
    throw new LupasError("this is a binary file of no known kind, not a control net");
}
