import { LIMITS } from "../../../basis/arguments.ts";
import { counted } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { modelOf } from "../../../geometry/model.ts";
import { refuse } from "../../text/refusal.ts";
import { NumberStream } from "../../text/stream.ts";
import type { Line } from "../../text/tokens.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { Source } from "../source.ts";
import { patchOf } from "./patches.ts";

/** A vertex takes at least six bytes. */
const MOST_VERTICES = Math.floor(LIMITS.fileBytes / 6);

interface IndexedPatch {
  readonly line: number;
  readonly indices: readonly number[];
}

/** A patch count, the vertex indices of each patch, a vertex count and the vertices. */
export const newell: Reader = {
  name: "newell",
  label: "Newell indexed patches",
  claim(source) {
    if (nauFlag(source)) return CLAIM.signature;
    const [first, second, third] = source.shape;
    const hasIndices = second === 16 || third === 16 || (second === 4 && third === 4);
    return first === 1 && hasIndices ? CLAIM.layout : CLAIM.none;
  },
  read(source) {
    // Nau's dialect starts with the points per patch, and says with y or n whether there are indices.
    const flag = nauFlag(source);
    const stream = new NumberStream(without(source.lines(), flag));
    const side = flag ? takeSide(stream) : 4;
    const count = stream.takeWhole("the number of patches", 1, LIMITS.patches);
    const listed = flag?.text.toLowerCase() === "n" ? undefined : takeIndices(stream, count, side);

    stream.skipLabels();
    const { line } = stream;
    if (stream.leftOnLine > 1)
      refuse(line, `expected the number of vertices after ${counted(count, "patch")}`);
    const vertexCount = stream.takeWhole(
      "the number of vertices",
      listed ? 1 : count * side ** 2,
      MOST_VERTICES,
    );
    const vertices = chunk(stream.takePoints(vertexCount, 3, "the vertex list"), 3);

    const base = flag || listed?.some(({ indices }) => indices.includes(0)) ? 0 : 1;
    const patches = listed
      ? listed.map((patch) => patchOf(chunk(lookUp(patch, vertices, base), side), "u", patch.line))
      : chunk(vertices.slice(0, count * side ** 2), side ** 2).map((net) =>
          patchOf(chunk(net, side), "u", line),
        );
    const unused = listed ? 0 : vertexCount - count * side ** 2;
    return {
      model: modelOf({ patches }),
      assumptions: listed ? [`Vertex indices start at ${base}.`] : [],
      warnings: [
        ...stream.finish(),
        ...(unused > 0 ? [`Skipped ${counted(unused, "point")} that no patch uses.`] : []),
      ],
    };
  },
};

/** The line with y or n that follows the two counts in Nau's dialect, if there is one. */
function nauFlag(source: Source): Line | undefined {
  const [first, second] = source.headData();
  const next = second && source.head().find(({ number }) => number > second.number);
  return next && first.tokens.length === 1 && second.tokens.length === 1 && /^[yn]$/i.test(next.text)
    ? next
    : undefined;
}

function* without(lines: Iterable<Line>, omitted?: Line): Generator<Line> {
  for (const line of lines) if (line.number !== omitted?.number) yield line;
}

function takeSide(stream: NumberStream): number {
  const { line } = stream;
  const points = stream.takeWhole("the number of points per patch", 4, (LIMITS.degree + 1) ** 2);
  const side = Math.sqrt(points);
  return Number.isInteger(side) ? side : refuse(line, `${points} points do not make a square patch`);
}

function takeIndices(stream: NumberStream, count: number, side: number): IndexedPatch[] {
  return Array.from({ length: count }, (_, k) => {
    stream.skipLabels();
    return { line: stream.line, indices: stream.takePoints(side, side, `the index list of patch ${k}`) };
  });
}

function lookUp({ line, indices }: IndexedPatch, vertices: readonly number[][], base: number): number[][] {
  return indices.map(
    (index) =>
      vertices[index - base] ??
      refuse(line, `there is no vertex ${index}: they run from ${base} to ${vertices.length - 1 + base}`),
  );
}
