// `lupas table` prints the errors of an operator, and of any rivals that it is compared with.

import { Command, Option } from "commander";
import { errorTableOf } from "../figures/approximation/errors.ts";
import { type Table, tableLatex } from "../figures/table.ts";
import { asWritten } from "../figures/text.ts";
import { columnsCsv } from "../formats/write/columns.ts";
import type { ChosenFamily } from "./family.ts";
import {
  addComparisonOptions,
  addFamilyOptions,
  approximationFrom,
  degreesIn,
  type OperatorOptions,
} from "./operator-options.ts";

/** Declares `lupas table`. */
export function tableCommand(): Command {
  const command = new Command("table")
    .summary("print an operator's errors as CSV, JSON or LaTeX")
    .description(
      "Print the largest error of a family's operator at each degree, or its error at chosen points.",
    )
    .requiredOption("--f <formula>", "the function of x")
    .addOption(new Option("--at <x,…>", "give the error at these points").conflicts("points"))
    .addOption(new Option("--json", "print JSON").conflicts("latex"))
    .option("--latex", "print a LaTeX tabular")
    .addHelpText(
      "after",
      '\nExample:\n  lupas table kantorovich --f "sin(2pi x)" --degrees 10,20,50 --points 1001 --versus "lupas;q=1-1/n"',
    )
    .action(printTable);
  return addComparisonOptions(addFamilyOptions(command));
}

function printTable(family: ChosenFamily, options: OperatorOptions & { readonly at?: string }): void {
  const table = errorTableOf(
    { ...approximationFrom(family, options), places: options.at },
    degreesIn(options),
  );
  if (options.latex) {
    process.stdout.write(tableLatex(table));
    return;
  }
  const [[, own], ...rivals] = table.results;
  const errorName = options.at ? "error" : "max";
  process.stdout.write(
    options.json
      ? `${JSON.stringify(rowsOf(table, errorName), null, 2)}\n`
      : columnsCsv([...table.inputs, ...(rivals.length > 0 ? table.results : [[errorName, own] as const])]),
  );
}

/** The rows that --json prints. The first column of results is the family's own, and the rest go under `versus`. */
function rowsOf({ inputs, results: [[, own], ...rivals] }: Table, errorName: string): object[] {
  return own.map((value, k) => ({
    ...Object.fromEntries(inputs.map(([name, values]) => [name, values[k]])),
    [errorName]: value,
    ...(rivals.length > 0 && {
      versus: Object.fromEntries(rivals.map(([name, values]) => [asWritten(name), values[k]])),
    }),
  }));
}
