import { modelOf } from "../../../geometry/model.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { NumberStream } from "../../text/stream.ts";
import { numbersIn, type Line } from "../../text/tokens.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { Source } from "../source.ts";
import { PremultipliedPatches, rowsOf } from "./patches.ts";

/**
 * BEZ is followed by the two degrees and the numbers in a point, and BBP means BEZ333. C adds colours, and ST texture
 * coordinates.
 */
const KEYWORD = /^(?:(C?)BEZ(\d)(\d)(\d)(_ST)?|(ST)?BBP)$/;
/** Each of a patch's four corners has two texture coordinates, and a colour of four numbers. */
const TEXTURE_NUMBERS = 8;
const COLOR_NUMBERS = 16;

/** A keyword such as BEZ334, then patches to the end of the file: u fastest, weights premultiplied. */
export const geomview: Reader = {
  name: "geomview",
  label: "Geomview BEZ",
  claim: (source) => (headerOf(source) ? CLAIM.signature : CLAIM.none),
  read(source) {
    const header =
      headerOf(source) ?? refuse(1, "a Geomview file starts with a header such as BEZ333 or BBP");
    const [, colored, m = "3", n = "3", dimension = "3", ...textured] =
      KEYWORD.exec(keywordOf(header) ?? "") ?? [];
    const [columns, rows, width] = [Number(m) + 1, Number(n) + 1, Number(dimension)];
    if (columns < 2 || rows < 2 || (width !== 3 && width !== 4)) {
      refuse(header.number, "the header needs degrees from 1 and points of 3 or 4 numbers");
    }
    if (header.tokens.includes("BINARY"))
      refuse(header.number, "binary Geomview files are not read; save it as text");
    const extras = (textured.some(Boolean) ? TEXTURE_NUMBERS : 0) + (colored ? COLOR_NUMBERS : 0);

    const stream = new NumberStream(linesAfter(header, source), true);
    const nets = new PremultipliedPatches();
    while (stream.skipLabels()) {
      const { line } = stream;
      const what = `patch ${nets.patches.length}`;
      nets.add(rowsOf(stream.takePoints(rows * columns, width, what), width, columns), "u", line);
      stream.take(extras, what);
    }
    if (nets.patches.length === 0) refuse(header.number, "no patch follows the header");
    const above = source.head().flatMap(({ number }) => (number < header.number ? [number] : []));
    return {
      model: modelOf({ patches: nets.patches }),
      rounding: nets.rounding,
      assumptions: nets.assumptions,
      warnings: [
        ...skippedText(above),
        ...(extras > 0 ? ["Skipped the patches' colours and texture coordinates."] : []),
        ...stream.finish(),
      ],
    };
  },
};

/** An object may be written as `{ = BEZ333 … }`. */
function keywordOf({ tokens }: Line): string | undefined {
  const first = tokens[tokens[0] === "=" ? 1 : 0];
  return KEYWORD.test(first ?? "") ? first : undefined;
}

const headerOf = (source: Source): Line | undefined => source.head().find(keywordOf);

/** The patches may start on the header's own line, and the header may be repeated. */
function* linesAfter(header: Line, source: Source): Generator<Line> {
  for (const line of source.lines()) {
    if (line.number < header.number) continue;
    const keyword = keywordOf(line);
    if (keyword === undefined) {
      yield line;
    } else if (keyword === keywordOf(header)) {
      const tokens = line.tokens.slice(line.tokens.indexOf(keyword) + 1);
      if (tokens.length > 0) yield { ...line, tokens, values: numbersIn(tokens) };
    } else {
      refuse(line.number, `${keyword} starts a second kind of object; put it in a file of its own`);
    }
  }
}
