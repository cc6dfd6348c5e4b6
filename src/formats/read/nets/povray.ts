import { LIMITS } from "../../../basis/arguments.ts";
import { counted, quote } from "../../../basis/phrases.ts";
import { checkPatchCount } from "../../../geometry/check.ts";
import { chunk, firstOf } from "../../../geometry/collections.ts";
import { modelOf } from "../../../geometry/model.ts";
import { refuse } from "../../text/refusal.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { constantIn, lineCounter } from "../scripts/literals.ts";
import { patchOf } from "./patches.ts";

const PATCH = /\bbicubic_patch\s*\{/g;
const TRANSFORM = /\b(translate|rotate|scale|matrix|transform)\b/;

/** The `bicubic_patch` objects of a scene: 16 points each, u fastest. */
export const povray: Reader = {
  name: "povray",
  label: "POV-Ray bicubic_patch (.pov, .inc)",
  claim: ({ text }) => (text.search(PATCH) >= 0 ? CLAIM.signature : CLAIM.none),

  read({ text }) {
    const code = text.replace(/\/\*[^]*?(?:\*\/|$)|\/\/.*/g, (comment) => comment.replace(/[^\n]/g, ""));
    const lineOf = lineCounter(code);
    const declared = new Map(
      [...code.matchAll(/#(?:declare|local)\s+(\w+)\s*=\s*(<[^<>]{0,300}>)\s*;/g)].map(([, name, vector]) => [
        name,
        vector,
      ]),
    );
    const starts = firstOf(code.matchAll(PATCH), LIMITS.patches + 1);
    checkPatchCount(starts.length);
    if (starts.length === 0) refuse(1, "there is no bicubic_patch outside the comments");
    const patches = starts.map(({ index, 0: opening }, k) => {
      const line = lineOf(index);
      const [body] = code
        .slice(index + opening.length, starts[k + 1]?.index)
        .split(/[{}]|\b(?:translate|rotate|scale|matrix|transform)\b/, 1);
      const vectors =
        body
          .replace(/\b[A-Za-z_]\w*/g, (name) => declared.get(name) ?? name)
          .replace(/uv_vectors(\s*,?\s*<[^<>]*>){4}/, "")
          .match(/<[^<>]*>/g) ?? [];
      const points = vectors.map((vector) =>
        vector
          .slice(1, -1)
          .split(",")
          .map(
            (part) =>
              constantIn(part.replace(/\s/g, "")) ??
              refuse(
                line,
                `in this bicubic_patch, ${quote(part.trim())} is not a finite number, and code is never run`,
              ),
          ),
      );
      if (points.length !== 16 || points.some((point) => point.length !== 3))
        refuse(
          line,
          `this bicubic_patch has ${counted(points.filter((point) => point.length === 3).length, "point")} written out as <x, y, z>, and needs 16`,
        );
      return patchOf(chunk(points, 4), "u", line);
    });
    const moved = TRANSFORM.exec(code);
    return {
      model: modelOf({ patches, up: "y" }),
      assumptions: ["POV-Ray's axes are left-handed, so it shows the mirror image."],
      warnings: [
        ...(moved ? [`Ignored all transforms, such as the ${moved[1]} on line ${lineOf(moved.index)}.`] : []),
        ...(/#(while|for|macro)\b/.test(code) ? ["Ignored loops and macros: each patch is read once."] : []),
      ],
    };
  },
};
