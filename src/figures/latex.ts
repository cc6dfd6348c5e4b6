// Text and numbers for pdflatex, with no package. Users' text stays text.

import { splitSubscripts } from "./text.ts";

/** The small letters in Unicode's order, from α. LaTeX has no omicron, so "_" holds its place. */
const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi _ pi rho varsigma sigma tau upsilon varphi chi psi omega".split(
    " ",
  );
const GREEK_CAPITALS = {
  Γ: "Gamma",
  Δ: "Delta",
  Θ: "Theta",
  Λ: "Lambda",
  Ξ: "Xi",
  Π: "Pi",
  Σ: "Sigma",
  Φ: "Phi",
  Ψ: "Psi",
  Ω: "Omega",
};

const inMath = (code: string): string => `\\ensuremath{${code}}`;

/** LaTeX for each character that cannot stand for itself. */
const SIGNS = new Map<string, string>([
  ...GREEK.map((name, k): [string, string] => [
    String.fromCharCode(0x3b1 + k),
    name === "_" ? "o" : inMath(`\\${name}`),
  ]),
  ...Object.entries(GREEK_CAPITALS).map(([sign, name]): [string, string] => [sign, inMath(`\\${name}`)]),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((sign, k): [string, string] => [sign, inMath(`{}^${k}`)]),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((sign, k): [string, string] => [sign, inMath(`{}_${k}`)]),
  ...[..."#%&_"].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...Object.entries({
    "\\": "\\backslash",
    "{": "\\{",
    "}": "\\}",
    $: "\\$",
    "<": "<",
    ">": ">",
    "|": "|",
    "~": "\\sim",
    "−": "-",
    "×": "\\times",
    "·": "\\cdot",
    "⋅": "\\cdot",
    "÷": "\\div",
    "≤": "\\le",
    "≥": "\\ge",
    "≠": "\\ne",
    "±": "\\pm",
    "∞": "\\infty",
    "√": "\\surd",
    "°": "{}^\\circ",
    "′": "{}'",
    "″": "{}''",
    '"': "{}''",
  }).map(([sign, code]): [string, string] => [sign, inMath(code)]),
  ...Object.entries({
    "^": "\\^{}",
    "`": "{`}",
    "-": "{-}",
    "[": "{[}",
    "]": "{]}",
    "–": "--",
    "—": "---",
    "…": "\\dots{}",
    "’": "'",
    "\u00a0": "~",
    ß: "\\ss{}",
    ø: "\\o{}",
    ł: "\\l{}",
  }),
]);

/** LaTeX's accent command for each of Unicode's combining marks. */
const ACCENTS = new Map(
  Object.entries({
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0326": "c",
    "\u0327": "c",
  }),
);

/** A letter that plain LaTeX lacks is written as its code, such as [U+4E2D]. */
function escaped(text: string): string {
  return [...text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ").normalize()]
    .map((sign) => {
      const [letter, mark, ...more] = sign.normalize("NFD");
      const accent = /[a-z]/i.test(letter) && more.length === 0 && ACCENTS.get(mark);
      if (accent) return `{\\${accent}{${letter}}}`;
      return (
        SIGNS.get(sign) ??
        (/[ -~]/.test(sign) ? sign : `{[U+${sign.codePointAt(0)?.toString(16).toUpperCase()}]}`)
      );
    })
    .join("");
}

/** A figure's label, with its subscripts. */
export const latexText = (text: string): string =>
  splitSubscripts(text)
    .map((part, k) =>
      k % 2 === 1 ? `\\textsubscript{${escaped(part.replace(/[{}]/g, ""))}}` : escaped(part),
    )
    .join("");

/** A number in scientific notation with four digits, or a dash if it is not finite. */
export function latexNumber(value: number): string {
  if (!Number.isFinite(value)) return "--";
  const [digits, power] = value.toExponential(3).split("e");
  return `$${digits}${Number(power) ? ` \\times 10^{${Number(power)}}` : ""}$`;
}
