import { Command } from "commander";
import { checkWhole, LIMITS } from "../basis/arguments.ts";
import { describeBasis } from "../basis/basis.ts";
import { checkFamily, describeCheck, listedChecks } from "../basis/checks.ts";
import { namedOperatorOf } from "../figures/approximation/inputs.ts";
import { wholeArgument } from "./arguments.ts";
import { type ChosenFamily, USUAL_DEGREE, usualDegreeOf } from "./family.ts";
import { addFamilyOptions, operatorFrom, type OperatorOptions } from "./operator-options.ts";
import { printable } from "./terminal.ts";

export function checkCommand(): Command {
  return addFamilyOptions(new Command("check"))
    .summary("test a basis or operator for the usual properties, and for its own claims")
    .description("Test a family on samples. A failure comes with a witness, and the exit status is still 0.")
    .option("--degree <n>", `the degree (default: ${USUAL_DEGREE})`, wholeArgument)
    .option("--json", "print JSON")
    .addHelpText("after", "\nExample:\n  lupas check pq-bernstein --q 1.2 --degree 6")
    .action(check);
}

function check(family: ChosenFamily, options: OperatorOptions & { readonly degree?: number }): void {
  const { degree = usualDegreeOf(family) } = options;
  checkWhole("the degree", degree, 1, LIMITS.operatorDegree);
  const basis = namedOperatorOf(operatorFrom(family, options)).at(degree);
  const checks = checkFamily(basis, degree);
  if (options.json)
    return void process.stdout.write(
      `${JSON.stringify({ family: describeBasis(basis), degree, checks }, null, 2)}\n`,
    );
  const lines = listedChecks(checks).map(
    ([label, each]) =>
      `${each.holds === null ? "-   " : each.holds ? "ok  " : "FAIL"}  ${printable(`${label}: ${describeCheck(each)}`)}`,
  );
  process.stdout.write(`${[printable(`${describeBasis(basis)}, degree ${degree}`), ...lines].join("\n")}\n`);
}
