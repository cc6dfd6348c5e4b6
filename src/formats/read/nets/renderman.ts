import { counted, quote } from "../../../basis/phrases.ts";
import { modelOf } from "../../../geometry/model.ts";
import { parseNumber } from "../../text/number.ts";
import { refuse } from "../../text/refusal.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { lineCounter } from "../scripts/literals.ts";
import { PremultipliedPatches, type Rows, rowsOf } from "./patches.ts";

/** A request's name, a string, or a number. Brackets only group, and the sizes follow from the request. */
const TOKEN = /#.*|"[^"\n]*"|[^\s"#[\]]+/g;
const TRANSFORMS = /^(Translate|Rotate|Scale|Skew|(Concat)?Transform)$/;
const OTHER_SHAPES =
  /^(NuPatch|Sphere|Cone|Cylinder|Hyperboloid|Paraboloid|Disk|Torus|\w*Polygons?|SubdivisionMesh|Curves|ObjectInstance|ReadArchive)$/;
/** A `Basis` request may give this matrix in place of the name "bezier". */
const BEZIER_MATRIX = "-1,3,-3,1,3,-6,3,0,-3,3,0,0,1,0,0,0";

/** One statement of a RIB file, with its arguments. */
interface Request {
  readonly name: string;
  readonly line: number;
  readonly values: (string | number)[];
}

/** `Patch` and `PatchMesh` requests in the Bézier basis, u fastest. */
export const renderman: Reader = {
  name: "rib",
  label: "RenderMan patches (.rib)",
  claim: ({ text }) => (/\bPatch(Mesh)?\s+"bi(cubic|linear)"/.test(text) ? CLAIM.signature : CLAIM.none),

  read({ text }) {
    const nets = new PremultipliedPatches();
    // The last `Basis` request in each open block, since a block's end restores the one before.
    const bases: (Request | undefined)[] = [undefined];
    const ignored = new Set<string>();
    for (const request of requestsIn(text)) {
      const { name, line, values } = request;
      if (/^(Attribute|World|Frame)Begin$/.test(name)) bases.push(bases.at(-1));
      if (/^(Attribute|World|Frame)End$/.test(name) && bases.length > 1) bases.pop();
      if (name === "Basis") bases[bases.length - 1] = request;
      if (TRANSFORMS.test(name) || OTHER_SHAPES.test(name)) ignored.add(name);
      if (name !== "Patch" && name !== "PatchMesh") continue;
      if (values[0] === "bicubic") checkBezier(bases.at(-1));
      for (const net of netsOf(request)) nets.add(net, "u", line);
    }
    if (nets.patches.length === 0) refuse(1, "there is no Patch outside the comments");
    return {
      model: modelOf({ patches: nets.patches }),
      rounding: nets.rounding,
      assumptions: nets.assumptions,
      warnings: ignored.size > 0 ? [`Ignored every ${[...ignored].slice(0, 8).join(", ")}.`] : [],
    };
  },
};

function* requestsIn(text: string): Generator<Request> {
  const lineOf = lineCounter(text);
  let request: Request = { name: "", line: 1, values: [] };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token[0] === "#") continue;
    if (/^[A-Z][a-z]/.test(token) && token !== "NaN") {
      yield request;
      request = { name: token, line: lineOf(index), values: [] };
    } else if (token[0] === '"') {
      request.values.push(token.slice(1, -1));
    } else {
      const value = parseNumber(token);
      if (value === undefined && request.name.startsWith("Patch"))
        refuse(lineOf(index), `${quote(token)} is not a finite number`);
      request.values.push(value ?? token);
    }
  }
  yield request;
}

function checkBezier(basis?: Request): void {
  const given = basis?.values.join().replaceAll(BEZIER_MATRIX, "bezier") ?? "bezier,3,bezier,3";
  if (basis && given !== "bezier,3,bezier,3")
    refuse(
      basis.line,
      `the basis ${quote(given.replace(/bezier,|,\d+\b/g, ""))} is not read; only "bezier" with a step of 3 is, so convert the patches to that`,
    );
}

/** The net of a `Patch`, or those of a `PatchMesh`, whose neighbouring patches share a row of points. */
function netsOf({ name, line, values }: Request): Rows[] {
  const degree = values[0] === "bicubic" ? 3 : 1;
  const [columns, rows] =
    name === "Patch" ? [degree + 1, degree + 1] : [Number(values[1]), Number(values[3])];
  const key = values.findIndex((value) => /^(.* )?P[wz]?$/.test(String(value)));
  if (key < 0) refuse(line, `this ${name} has no "P"`);
  // "P" has x, y and z, "Pw" adds a weight, and "Pz" has only heights over the unit square.
  const width = { w: 4, z: 1 }[String(values[key]).slice(-1)] ?? 3;
  const end = values.findIndex((value, k) => k > key && typeof value === "string");
  const numbers = values.slice(key + 1, end < 0 ? undefined : end) as number[];
  if (
    numbers.length !== rows * columns * width ||
    !(Math.min(rows, columns) > 1) ||
    !Number.isInteger(rows) ||
    !Number.isInteger(columns)
  )
    refuse(
      line,
      `this ${name} has ${counted(numbers.length, "number")}, and needs ${rows} × ${columns} points of ${width}`,
    );
  const grid = rowsOf(numbers, width, columns).map((row, j) =>
    row.map((point, i) => (width === 1 ? [i / (columns - 1), j / (rows - 1), point[0]] : point)),
  );
  const [across, down] = [columns, rows].map((count, k) => {
    const legs = name === "PatchMesh" && values[2 + 2 * k] === "periodic" ? count : count - 1;
    if (legs % degree !== 0) refuse(line, `${count} points a side make no whole number of bicubic patches`);
    return Array.from({ length: legs / degree }, (_, patch) =>
      Array.from({ length: degree + 1 }, (_, j) => (patch * degree + j) % count),
    );
  });
  return down.flatMap((js) => across.map((is) => js.map((j) => is.map((i) => grid[j][i]))));
}
