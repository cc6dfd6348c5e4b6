import { LIMITS } from "../../../basis/arguments.ts";
import { counted } from "../../../basis/phrases.ts";
import { modelOf, type Patch } from "../../../geometry/model.ts";
import { refuse } from "../../text/refusal.ts";
import { NumberStream } from "../../text/stream.ts";
import { CLAIM, firstToSucceed, type Findings, type Reader } from "../reader.ts";
import { Source } from "../source.ts";
import { patchOf, rowsOf } from "./patches.ts";

/** What the two numbers above each patch are. */
type Sizes = "degrees" | "counts" | "absent";

const ASSUMPTIONS: Record<Sizes, string[]> = {
  degrees: [],
  counts: ["The size lines give point counts, not degrees."],
  absent: ["There are no size lines, so the patches are bicubic."],
};

/** A patch count, then for each patch two sizes and its points, u fastest. */
export const bpt: Reader = {
  name: "bpt",
  label: "Bézier patch list (.bpt)",
  claim({ shape: [first, second] }) {
    if (first !== 1) return CLAIM.none;
    return second === 2 || second === 3 ? CLAIM.layout : CLAIM.possible;
  },
  read(source) {
    const lacksSizes = (source.shape[1] ?? 1) % 3 === 0;
    // "4 4" means degrees in some files and point counts in others; only one reading uses the numbers up.
    const readings: Sizes[] = lacksSizes ? ["absent"] : ["degrees", "counts"];
    return firstToSucceed(readings, (sizes) => ({
      ...readPatchList(source, sizes),
      assumptions: ASSUMPTIONS[sizes],
    }));
  },
};

function readPatchList(source: Source, sizes: Sizes): Findings {
  const stream = new NumberStream(source.lines());
  const count = stream.takeWhole("the number of patches", 1, LIMITS.patches);
  const patches: Patch[] = [];
  while (patches.length < count) {
    stream.skipLabels();
    const { line } = stream;
    const what = count === 1 ? "the patch" : `patch ${patches.length} (of 0 to ${count - 1})`;
    const [columns, rows] = sizes === "absent" ? [4, 4] : takeSizes(stream, sizes, what);
    patches.push(patchOf(rowsOf(stream.takePoints(rows * columns, 3, what), 3, columns), "u", line));
  }
  // With points to spare, this is more likely a file of degrees that was cut off.
  if (sizes === "counts" && stream.skipLabels() && stream.leftOnLine >= 3) {
    refuse(1, "the size lines are neither degrees nor point counts");
  }
  return { model: modelOf({ patches }), warnings: stream.finish() };
}

function takeSizes(stream: NumberStream, sizes: Sizes, what: string): number[] {
  const found = stream.leftOnLine;
  if (found > 1 && found % 3 !== 2) {
    refuse(stream.line, `${counted(found, "number")}, where ${what} should start with its two sizes`);
  }
  return ["u", "v"].map((direction) =>
    sizes === "degrees"
      ? 1 + stream.takeWhole(`the degree in ${direction} of ${what}`, 1, LIMITS.degree)
      : stream.takeWhole(`the point count in ${direction} of ${what}`, 2, LIMITS.degree + 1),
  );
}

/** A patch count, then four lines of four points for each bicubic patch. */
export const cs184: Reader = {
  name: "cs184",
  label: "CS184 patch file (.bez)",
  claim: ({ shape: [first, second, third] }) =>
    first === 1 && second !== 2 && (second === 12 || third === 12) ? CLAIM.layout : CLAIM.none,
  read: (source) => readPatchList(source, "absent"),
};
