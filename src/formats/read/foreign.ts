import { LupasError } from "../../basis/errors.ts";
import { lineAt, refuse } from "../text/refusal.ts";
import { Source } from "./source.ts";

const NO_SPLINES =
  "is not read: its surfaces are B-splines with knots; export each Bézier control net as a table or .bpt instead";
const NO_NET = "an ordinary mesh, which has triangles but no control net";

type Signature = readonly [pattern: RegExp, cause: string];

const MERGE_CONFLICT: Signature = [
  /(?<![^\n])(<{7}|>{7})( |$)/m,
  "an unresolved merge conflict; keep one version and delete the markers",
];

/** Signatures of text that is not a control net, each with what to tell the user. The first match counts. */
const SIGNATURES: readonly Signature[] = [
  MERGE_CONFLICT,
  [/^version https:\/\/git-lfs/m, "a Git LFS pointer, not the file itself; run git lfs pull"],
  [/^[ \t]*ISO-10303-21[ \t]*;/m, `STEP input ${NO_SPLINES}`],
  [/^.{72}[SG][ 0]{6}1$/m, `IGES input ${NO_SPLINES}`],
  [
    /^[ \t]*(cstype[ \t]+[a-z]|(surf|curv)([ \t]+[-\d.]+){4})/m,
    `free-form (B-spline) OBJ input ${NO_SPLINES}`,
  ],
  [/^[ \t]*f[ \t]+-?\d+(\/|[ \t]+-?\d+[ \t]+-?\d)/m, `this OBJ is ${NO_NET}`],
  [/^[ \t]*facet[ \t]+normal/m, `this STL is ${NO_NET}`],
  [/^ply\n/, `this PLY is ${NO_NET}`],
  [/^(ST)?C?N?4?OFF\b/m, `this OFF is ${NO_NET}`],
  [
    /^[ \t]*<(!doctype|html|\?xml|svg)/im,
    "this is a web page or XML, not a control net; download the raw file",
  ],
];

/** Refuses, by name, the files that people try but that hold no control net. */
export function refuseForeign(source: Source): void {
  const { bytes } = source;
  const triangles = bytes.length >= 84 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true) : 0;
  if (triangles > 0 && bytes.length === 84 + 50 * triangles)
    throw new LupasError(`this binary STL is ${NO_NET}`);
  if (/^(PK\p{Cc}|\xD0\xCF)/u.test(String.fromCharCode(...bytes.subarray(0, 3))) && bytes.includes(0)) {
    throw new LupasError("this is a zip archive or a workbook; save the sheet as CSV, or paste its cells");
  }
  const { text } = source;
  if (text.trim() === "") throw new LupasError("the file is empty");
  for (const [signature, cause] of source.isJson ? [MERGE_CONFLICT] : SIGNATURES) {
    const found = text.search(signature);
    if (found >= 0) refuse(lineAt(text, found), cause);
  }
  if (text.slice(0, 4096).includes("\0"))
    throw new LupasError("this is a binary file of no known kind, not a control net");
}
