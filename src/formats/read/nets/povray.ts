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
const DECLARATION = /#(?:declare|local)\s+(\w+)\s*=\s*([^;#{}]{0,300});?/g;
/** The points are followed by the patch's end, or by what changes its place or look. */
const BODY_END =
  /\w*\s*\{|\}|\b(?:translate|rotate|scale|matrix|transform|uv_mapping|no_\w+|hollow|inverse|double_illuminate)\b/;
/** What may stand before a patch's points, and has no effect on its shape. */
const SETTING =
  /\b(?:type|flatness|[uv]_steps|accuracy)\s+(?:\([^()]*\)|[-+]?[\w.]+(?:e[-+]\d+)?)|uv_vectors(\s*,?\s*<[^<>]*>){4}/g;
const BUILT_IN_NAMES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], pi: [Math.PI, Math.PI, Math.PI] };
const TRANSFORM = /\b(translate|rotate|scale|matrix|transform)\b/;

/** The `bicubic_patch` objects of a scene: 16 points each, u fastest. */
export const povray: Reader = {
  name: "povray",
  label: "POV-Ray bicubic_patch (.pov, .inc)",
  claim: ({ text }) => (text.search(PATCH) >= 0 ? CLAIM.signature : CLAIM.none),

  read({ text }) {
    const code = text.replace(/\/\*[^]*?(?:\*\/|$)|\/\/.*/g, (comment) => comment.replace(/[^\n]/g, ""));
    const lineOf = lineCounter(code);
    const declarations = [...code.matchAll(DECLARATION)];
    const names = new Map<string, readonly number[] | undefined>(Object.entries(BUILT_IN_NAMES));
    let declared = 0;
    const starts = firstOf(code.matchAll(PATCH), LIMITS.patches + 1);
    checkPatchCount(starts.length);
    if (starts.length === 0) refuse(1, "there is no bicubic_patch outside the comments");
    const patches = starts.map(({ index, 0: opening }, k) => {
      const line = lineOf(index);
      // A name means what was last declared above the patch.
      for (; declarations[declared]?.index < index; declared++) {
        const [, name, expression] = declarations[declared];
        names.set(name, vectorIn(expression, names));
      }
      const [body] = code.slice(index + opening.length, starts[k + 1]?.index).split(BODY_END, 1);
      const points = expressionsIn(body).map(
        (expression) =>
          vectorIn(expression, names) ??
          refuse(
            line,
            `in this bicubic_patch, ${quote(expression)} is no vector of finite numbers, and code is never run`,
          ),
      );
      if (points.length !== 16)
        refuse(line, `this bicubic_patch has ${counted(points.length, "point")}, and needs 16`);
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

/** The body's vector expressions. Commas part them, and may be left out where one ends and another plainly begins. */
function expressionsIn(body: string): string[] {
  const expressions = [""];
  let depth = 0;
  for (const [token] of body.replace(SETTING, "").matchAll(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[\w.]+|\S/gi)) {
    const last = expressions[expressions.length - 1];
    const startsAnother = /[\w>)]$/.test(last) && /^[\w<]/.test(token);
    if (depth === 0 && (token === "," || startsAnother)) expressions.push("");
    depth += Number("<(".includes(token)) - Number(">)".includes(token));
    if (depth > 0 || token !== ",") expressions[expressions.length - 1] += token;
  }
  return expressions.filter(Boolean);
}

/**
 * The value of a vector expression, or undefined if it is not constant. POV-Ray works on each coordinate alone, and a
 * number stands for three equal ones. So names and vectors are replaced by one coordinate at a time, which leaves a
 * formula of numbers.
 */
function vectorIn(
  expression: string,
  names: ReadonlyMap<string, readonly number[] | undefined>,
): number[] | undefined {
  const vector = [0, 1, 2].map((c) => {
    const numeric = expression
      .replace(/\s/g, "")
      .replace(/(?<![\w.])([A-Za-z_]\w*)(?:\.([xyz]))?(?![\w(])/g, (whole, name: string, axis?: string) => {
        const value = names.get(name)?.[axis ? "xyz".indexOf(axis) : c];
        return value === undefined ? whole : `(${value})`;
      })
      .replace(/<([^<>]*)>/g, (whole, list: string) =>
        list.split(",").length === 3 ? `(${list.split(",")[c]})` : whole,
      );
    return constantIn(numeric.replace(/^\(([^()]*)\)$/, "$1"));
  });
  return vector.every((value) => value !== undefined) ? vector : undefined;
}
