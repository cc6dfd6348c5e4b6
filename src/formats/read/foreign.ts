import { LupasError } from "../../basis/errors.ts";
import { lineAt, refuse } from "../text/refusal.ts";
import { isBinaryStl } from "./data/meshes.ts";
import { isPng } from "./data/rasters.ts";
import { Source } from "./source.ts";
import { isFreeForm } from "./splines/wavefront.ts";
import { isSvg } from "./svg/svg.ts";

const EXPORT_STEP = "which is not read; export it as STEP or IGES";
const NO_NET =
  "an ordinary mesh, which has triangles but no control net; if it is a disc, fit a surface to it (lupas fit)";

type Signature = readonly [pattern: RegExp, cause: string];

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
  [/^[ \t]*f[ \t]+-?\d+(\/|[ \t]+-?\d+[ \t]+-?\d)/m, `this OBJ is ${NO_NET}`],
  [/^[ \t]*facet[ \t]+normal/m, `this STL is ${NO_NET}`],
  [/^ply\n/, `this PLY is ${NO_NET}`],
  [/^(ST)?C?N?4?OFF\b/m, `this OFF is ${NO_NET}`],
  [
    /^[ \t]*patchDef[23]\b/m,
    "this is a Quake map, which is not read; export its patches from the level editor as a mesh, or copy their points into a table",
  ],
  [/^[ \t]*ncols[ \t]+\d/im, "this is a grid of heights, not a control net; fit a surface to it (lupas fit)"],
  WEB_PAGE,
];

/** Refuses, by name, the files that people try but that hold no control net. */
export function refuseForeign(source: Source): void {
  const { bytes } = source;
  if (isBinaryStl(bytes)) throw new LupasError(`this binary STL is ${NO_NET}`);
  const start = String.fromCharCode(...bytes.subarray(0, 50));
  if (start.startsWith("3D Geometry File Format"))
    throw new LupasError(`this is a Rhino .3dm file, ${EXPORT_STEP}`);
  if (start.includes("Document.xml")) throw new LupasError(`this is a FreeCAD file, ${EXPORT_STEP}`);
  if (isPng(bytes))
    throw new LupasError(
      "this is a picture, not a control net; if it shows heights, fit a surface to it (lupas fit)",
    );
  if (/^(PK\p{Cc}|\xD0\xCF)/u.test(String.fromCharCode(...bytes.subarray(0, 3))) && bytes.includes(0)) {
    throw new LupasError("this is a zip archive or a workbook; save the sheet as CSV, or paste its cells");
  }

  const { text } = source;
  if (text.trim() === "") throw new LupasError("the file is empty");
  for (const [signature, cause] of isSvg(text) ||
  isFreeForm(text) ||
  (source.isJson && !text.includes("patchDef"))
    ? [MERGE_CONFLICT]
    : SIGNATURES) {
    const found = text.search(signature);
    if (found >= 0) refuse(lineAt(text, found), cause);
  }
  if (text.slice(0, 4096).includes("\0"))
    throw new LupasError("this is a binary file of no known kind, not a control net");
}
