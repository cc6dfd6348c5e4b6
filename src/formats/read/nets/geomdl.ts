import { LIMITS } from "../../../basis/arguments.ts";
import { counted } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { modelOf } from "../../../geometry/model.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { isWords, valuesOf, type Line } from "../../text/tokens.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { PremultipliedPatches } from "./patches.ts";

/** One line per u index, with semicolons between points and commas inside them; weights premultiplied. */
export const geomdl: Reader = {
  name: "geomdl",
  label: "geomdl control points (.cpt, .cptw)",
  claim: (source) => (source.headData().slice(0, 2).some(widthOf) ? CLAIM.layout : CLAIM.none),
  read(source) {
    const pattern = source.headData().find(widthOf);
    const width = pattern && widthOf(pattern);
    if (!pattern || !width) refuse(source.headData()[0]?.number ?? 1, "expected points such as 0,0,0;1,0,0");
    const columns = pattern.text.split(";").filter((point) => point.trim()).length;
    const rows: number[][][] = [];
    const labels: number[] = [];
    for (const line of source.lines()) {
      if (isWords(line) && !line.text.includes(";")) {
        labels.push(line.number);
        continue;
      }
      const values = valuesOf(line);
      if (values.length !== width * columns || widthOf(line) !== width) {
        refuse(
          line.number,
          `expected ${counted(columns, "point")} of ${width} numbers, with a semicolon between points`,
        );
      }
      if (rows.length > LIMITS.degree)
        refuse(line.number, `this row is past the limit of degree ${LIMITS.degree}`);
      rows.push(chunk(values, width));
    }
    const nets = new PremultipliedPatches();
    nets.add(rows, "v", source.headData()[0].number);
    return {
      model: modelOf({ patches: nets.patches }),
      rounding: nets.rounding,
      assumptions: [
        `The file gives no degrees or knots, so the net is one patch of degree ${rows.length - 1} × ${columns - 1}.`,
        ...nets.assumptions,
      ],
      warnings: skippedText(labels),
    };
  },
};

/** 3 or 4, if the line is several points of that many numbers. */
function widthOf({ text }: Line): number | undefined {
  const widths = text
    .split(";")
    .filter((point) => point.trim())
    .map((point) => point.trim().replace(/,$/, "").split(",").length);
  return widths.length > 1 ? [3, 4].find((width) => widths.every((each) => each === width)) : undefined;
}
