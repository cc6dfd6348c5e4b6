import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { counted } from "../../../basis/phrases.ts";
import { modelOf } from "../../../geometry/model.ts";
import { refuse } from "../../text/refusal.ts";
import { NumberStream } from "../../text/stream.ts";
import type { Line } from "../../text/tokens.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { Source } from "../source.ts";
import { PremultipliedPatches, rowsOf } from "./patches.ts";

interface Kind {
  readonly shape: "tensor" | "triangle" | "polygons";
  /** How many numbers give its size, and how many each point has. */
  readonly sizes: 1 | 2;
  readonly width: 3 | 4;
  /** Whether a net of normals follows, with sizes of its own. */
  readonly hasNormals?: boolean;
}

/** The kinds of record, by the number that starts each. Only tensor-product patches are kept. */
const KINDS = new Map<number | undefined, Kind>([
  [1, { shape: "polygons", sizes: 2, width: 3 }],
  [3, { shape: "triangle", sizes: 1, width: 3 }],
  [4, { shape: "tensor", sizes: 1, width: 3 }],
  [5, { shape: "tensor", sizes: 2, width: 3 }],
  [8, { shape: "tensor", sizes: 2, width: 4 }],
  [9, { shape: "triangle", sizes: 1, width: 3, hasNormals: true }],
  [10, { shape: "tensor", sizes: 2, width: 3, hasNormals: true }],
  [11, { shape: "triangle", sizes: 1, width: 4 }],
]);

/** Whether a line only names a group of records, as "Group 1 lid" does. */
const isGroup = ({ tokens }: Line): boolean => /^group$/i.test(tokens[0]);
const hasGroups = ({ text }: Source): boolean => /^[ \t]*group[ \t]+-?\d+[ \t]+\S/im.test(text);

/** Records that each start with a kind: v fastest, weights premultiplied. */
export const bezierview: Reader = {
  name: "bv",
  label: "BezierView (.bv)",
  claim(source) {
    const [first, ...rest] = source.headData().filter((line) => !isGroup(line));
    const kind = KINDS.get(first?.values?.[0]);
    if (!kind) return CLAIM.none;
    if (hasGroups(source)) return CLAIM.signature;
    // A table's first coordinate, or a count of patches, may equal a kind by chance.
    if (first.tokens.length > 1) return opensWithRecord(source, false) ? CLAIM.possible : CLAIM.none;
    return isUnlikePatchList(kind, rest) || opensWithRecord(source, rest[0]?.tokens.length !== 1)
      ? CLAIM.layout
      : CLAIM.none;
  },
  read(source) {
    const stream = new NumberStream(withoutGroups(source.lines()), true);
    const nets = new PremultipliedPatches();
    const skipped = new Map<string, number>();
    while (stream.skipLabels()) {
      const omission = readRecord(stream, nets);
      if (omission) skipped.set(omission, (skipped.get(omission) ?? 0) + 1);
    }
    const omissions = [...skipped].map(([noun, count]) => counted(count, noun));
    if (nets.patches.length === 0) {
      throw new LupasError(
        `this BezierView file has no tensor-product patch, only ${omissions.join(" and ") || "names"}`,
      );
    }
    const [first, second] = source.shape;
    const mayBeCutOff = nets.patches.length === 1 && first === 1 && second === 2 && !hasGroups(source);
    return {
      model: modelOf({ patches: nets.patches }),
      rounding: nets.rounding,
      assumptions: [
        ...nets.assumptions,
        ...(mayBeCutOff
          ? ["The first number is a record's kind. If it counts patches, the file is cut off."]
          : []),
      ],
      warnings: [...omissions.map((omission) => `Skipped ${omission}.`), ...stream.finish()],
    };
  },
};

/** Whether the lines after the kind fit it, and would not fit a .bpt's two sizes and points of three. */
function isUnlikePatchList(kind: Kind, [sizes, ...points]: readonly Line[]): boolean {
  const count = kind.sizes * (kind.hasNormals ? 2 : 1);
  if (sizes?.tokens.length !== count) return false;
  return count !== 2 || (kind.width === 4 && points.slice(0, 2).every(({ tokens }) => tokens.length === 4));
}

/**
 * Whether one record reads whole, and the end or another kind follows.
 * A file that could start with a count must also keep its points and kinds to lines of their own.
 */
function opensWithRecord(source: Source, mayBeCounted: boolean): boolean {
  try {
    const stream = new NumberStream(withoutGroups(source.lines()), !mayBeCounted);
    readRecord(stream, new PremultipliedPatches());
    return (
      !stream.skipLabels() ||
      ((!mayBeCounted || stream.leftOnLine === 1) && KINDS.has(stream.take(1, "a record")[0]))
    );
  } catch (error) {
    if (error instanceof LupasError) return false;
    throw error;
  }
}

function* withoutGroups(lines: Iterable<Line>): Generator<Line> {
  for (const line of lines) if (!isGroup(line)) yield line;
}

/** Reads one record, and returns what of it was skipped. */
function readRecord(stream: NumberStream, nets: PremultipliedPatches): string | undefined {
  const { line } = stream;
  const [code] = stream.take(1, "a record");
  const kind = KINDS.get(code) ?? refuse(line, `${code} is not a kind of BezierView record that can be read`);
  if (kind.shape === "polygons") {
    skipPolygons(stream);
    return "polygon mesh";
  }
  const { count, columns } = takeSize(stream, kind, 1);
  const normals = kind.hasNormals ? takeSize(stream, kind, 0).count : 0;
  const what = kind.shape === "tensor" ? `patch ${nets.patches.length}` : "a triangular patch";
  const numbers = stream.takePoints(count, kind.width, what);
  stream.takePoints(normals, 3, `the normals of ${what}`);
  if (kind.shape === "triangle") return "triangular patch";
  nets.add(rowsOf(numbers, kind.width, columns), "v", line);
  return normals > 0 ? "normal field" : undefined;
}

function takeSize(
  stream: NumberStream,
  kind: Kind,
  lowestDegree: number,
): { count: number; columns: number } {
  const side = (): number => 1 + stream.takeWhole("a degree", lowestDegree, LIMITS.degree);
  const rows = side();
  const columns = kind.sizes === 2 ? side() : rows;
  return { count: kind.shape === "triangle" ? (rows * (rows + 1)) / 2 : rows * columns, columns };
}

function skipPolygons(stream: NumberStream): void {
  const vertices = stream.takeWhole("the number of vertices", 3, LIMITS.fileBytes);
  const faces = stream.takeWhole("the number of faces", 1, LIMITS.fileBytes);
  stream.takePoints(vertices, 3, "a polygon mesh");
  for (let face = 0; face < faces; face++) {
    const corners = stream.takeWhole("the number of corners of a face", 3, vertices);
    for (let k = 0; k < corners; k++) stream.takeWhole("a vertex index", 0, vertices - 1);
  }
}
