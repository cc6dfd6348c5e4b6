import { formatNumber } from "../basis/phrases.ts";
import { latexNumber, latexText } from "./latex.ts";

/** A named list of numbers, in a table or in a figure's CSV. */
export type Column = readonly [name: string, values: readonly number[]];

/** A table of results, such as an operator's errors by degree. */
export interface Table {
  readonly caption: string;
  /** The columns that say what each row is about, such as n, and then those of results. NaN is no value. */
  readonly inputs: readonly Column[];
  readonly results: readonly Column[];
}

/** A `tabular` that needs no package, under its caption as a comment. */
export function tableLatex({ caption, inputs, results }: Table): string {
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const rows = inputs[0][1].map((_, k) =>
    line([
      ...inputs.map(([, values]) => `$${formatNumber(values[k], 6)}$`),
      ...results.map(([, values]) => latexNumber(values[k])),
    ]),
  );
  return [
    `% ${latexText(caption)}`,
    `\\begin{tabular}{${"r".repeat(inputs.length)}${"c".repeat(results.length)}}`,
    "\\hline",
    line([...inputs.map(([name]) => `$${name}$`), ...results.map(([name]) => latexText(name))]),
    "\\hline",
    ...rows,
    "\\hline",
    "\\end{tabular}\n",
  ].join("\n");
}
