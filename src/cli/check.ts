// `lupas check` tests a family at one degree, and prints a line for each property.

import { Command } from "commander";
import { checkWhole, LIMITS } from "../basis/arguments.ts";
import { describeBasis } from "../basis/basis.ts";
import { checkFamily, describeCheck, listedChecks } from "../basis/checks.ts";
import { namedOperatorOf } from "../figures/approximation/inputs.ts";
import { wholeArgument } from "./arguments.ts";
import { type ChosenFamily, USUAL_DEGREE, usualDegreeOf } from "./family.ts";
import { addFamilyOptions, operatorFrom, type OperatorOptions } from "./operator-options.ts";
import { printable } from "./terminal.ts";

/** Declares `lupas check`. */
export function checkCommand(): Command {
  return addFamilyOptions(new Command("check"))
    .summary("test a basis or operator for the usual properties, and for its own claims")
    .description("Test a family on samples. A failure comes with a witness, and the exit status is still 0.")
    .option("--degree <n>", `the degree (default: ${USUAL_DEGREE})`, wholeArgument)
    .option("--json", "print JSON")
    .addHelpText("after", "\nExample:\n  lupas check pq-bernstein --q 1.2 --degree 6")
    .action(check);
}

/** All three are of one width, so that the lines align. */
function verdictOf(holds: boolean | null): string {
  if (holds === null) return "-   ";
  return holds ? "ok  " : "FAIL";
}

function check(family: ChosenFamily, options: OperatorOptions & { readonly degree?: number }): void {
  const { degree = usualDegreeOf(family) } = options;
  checkWhole("the degree", degree, 1, LIMITS.operatorDegree);
  const basis = namedOperatorOf(operatorFrom(family, options)).at(degree);
  const checks = checkFamily(basis, degree);
  if (options.json) {
    process.stdout.write(`${JSON.stringify({ family: describeBasis(basis), degree, checks }, null, 2)}\n`);
    return;
  }
  const lines = listedChecks(checks).map(
    ([label, each]) => `${verdictOf(each.holds)}  ${printable(`${label}: ${describeCheck(each)}`)}`,
  );
  process.stdout.write(`${[printable(`${describeBasis(basis)}, degree ${degree}`), ...lines].join("\n")}\n`);
}
